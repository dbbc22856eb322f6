"""Kinds of property that the groups share. Everything is stored in metres, whatever the scene's units."""

import zlib
from collections.abc import Iterable
from typing import Any

import bpy
from bpy.props import FloatProperty, FloatVectorProperty, StringProperty

from solver_core.for_blender.geometry import DECIMALS

from ...datablocks.units import units_per_metre

LENGTH, AREA = 1, 2
"""Powers of the metre."""

EnumItem = tuple[str, str, str, int]


def shown(stored: str, name: str, description: str, power: int = LENGTH, size: int = 1) -> Any:
    """A view of the property `stored` in Blender units, which is what a field with a unit must hold."""

    def read(self: Any) -> Any:
        scale, value = units_per_metre(self.id_data) ** power, getattr(self, stored)
        return value * scale if size == 1 else [part * scale for part in value]

    def write(self: Any, value: Any) -> None:
        scale = units_per_metre(self.id_data) ** power
        setattr(self, stored, value / scale if size == 1 else [part / scale for part in value])

    unit = "LENGTH" if power == LENGTH else "AREA"
    common: dict[str, Any] = {
        "name": name,
        "description": description,
        "unit": unit,
        "step": 10,
        "precision": 4,
        "options": set(),
    }
    return (
        FloatProperty(**common, get=read, set=write)
        if size == 1
        else FloatVectorProperty(**common, size=size, get=read, set=write)
    )


def plain(value: Any) -> Any:
    """Without the noise of 32-bit storage."""
    return round(value, DECIMALS) if isinstance(value, float) else value


def overlaid(kept: dict[str, Any], fields: dict[str, tuple[Any, Any]]) -> dict[str, Any]:
    """The imported keys, with each field's value over them. A default is written only where it was imported."""
    data = dict(kept)
    for key, (value, default) in fields.items():
        if value != default:
            data[key] = value
        elif data.get(key, default) != default:
            del data[key]
    return data


def choices(entries: Iterable[tuple[str, str]]) -> list[EnumItem]:
    """Enum items from names and tooltips. A file stores the number, so it comes from the name and not the order."""
    return [(name, title_of(name), tip, zlib.crc32(name.encode()) >> 8) for name, tip in entries]


def title_of(name: str) -> str:
    return name.replace("_", " ").title()


def kept_keys() -> Any:
    return StringProperty(default="{}", description="The imported entry as JSON, for keys that have no field here")


class FLOORPLAN_PG_point(bpy.types.PropertyGroup):
    xy: FloatVectorProperty(size=2)
    xy_shown: shown("xy", "Point", "Its x and y, from the building's origin", size=2)


CLASSES = [FLOORPLAN_PG_point]
