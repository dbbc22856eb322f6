"""Property groups made from the brief's tables of settings, so that a new setting shows up without more code.

A setting that null switches off gets a switch named `use_<setting>`. One that is a mapping gets only that switch.
"""

from typing import Any, Literal, get_args, get_origin

import bpy
from bpy.props import BoolProperty, EnumProperty, FloatProperty, IntProperty
from pydantic.fields import FieldInfo

from solver_core.for_blender.records import Circulation, Dimensions, Player, Record, Rules, Weights

from .fields import choices, plain, shown, title_of

TABLES: dict[str, type[Record]] = {
    "dimensions": Dimensions,
    "player": Player,
    "circulation": Circulation,
    "rules": Rules,
    "weights": Weights,
}
"""By their property on a building. That is also their key in a brief, or for the player in its dimensions."""
WEIGHT_TIP = "How much this part counts against the others. It steers the next search as well as the score"
IN_METRES = ("dimensions", "player", "circulation")
WHEN_SWITCHED_ON: dict[tuple[str, str], float] = {
    ("circulation", "width"): 1.8,
    ("circulation", "max_walk"): 30.0,
    ("circulation", "lifts"): 1,
}
"""The first value of each number that is null by default."""


def load_table(table: Any, record: Record) -> None:
    for name, value in record:
        if hasattr(table, f"use_{name}"):
            setattr(table, f"use_{name}", value is not None)
        if hasattr(table, name) and value is not None:
            setattr(table, name, value)


def table_values(table: Any, key: str, kept: dict[str, Any]) -> dict[str, tuple[Any, Any]]:
    """Each setting's value and default. One that has no property is as it was imported."""
    values = {}
    for name, field in TABLES[key].model_fields.items():
        default = field.get_default(call_default_factory=True)
        value = plain(getattr(table, name)) if hasattr(table, name) else kept.get(name) or default
        values[name] = value if getattr(table, f"use_{name}", True) else None, default
    return values


def properties_to_show(table: Any, name: str) -> list[str]:
    value = f"{name}_shown" if hasattr(table, f"{name}_shown") else name
    return [one for one in (f"use_{name}", value) if hasattr(table, one)]


def _group(key: str) -> type:
    properties: dict[str, Any] = {}
    for name, field in TABLES[key].model_fields.items():
        label = title_of(name)
        unexplained = WEIGHT_TIP if key == "weights" else f"The {label.lower()}"
        tip = " ".join((field.description or unexplained).split()).removesuffix(".")
        common: dict[str, Any] = {"name": label, "description": tip, "options": set()}
        if type(None) in get_args(field.annotation):
            properties[f"use_{name}"] = BoolProperty(default=field.default is not None, **common)
        if isinstance(field.default, bool):
            properties[name] = BoolProperty(default=field.default, **common)
        elif get_origin(field.annotation) is Literal:
            items = choices((one, tip) for one in get_args(field.annotation))
            properties[name] = EnumProperty(items=items, default=field.default, **common)
        elif int in get_args(field.annotation) and (key, name) in WHEN_SWITCHED_ON:
            properties[name] = IntProperty(default=int(WHEN_SWITCHED_ON[key, name]), **limits_of(field), **common)
        elif isinstance(default := WHEN_SWITCHED_ON.get((key, name), field.default), int | float):
            properties[name] = FloatProperty(default=default, **limits_of(field), **common)
            if key in IN_METRES:
                properties[f"{name}_shown"] = shown(name, label, tip)
    return type(f"FLOORPLAN_PG_{key}", (bpy.types.PropertyGroup,), {"__annotations__": properties})


def limits_of(field: FieldInfo) -> dict[str, Any]:
    lows = [limit.ge for limit in field.metadata if hasattr(limit, "ge")]
    highs = [limit.le for limit in field.metadata if hasattr(limit, "le")]
    return {"min": max(lows, default=0), "max": min(highs, default=1e6)}


GROUPS = {key: _group(key) for key in TABLES}
CLASSES = list(GROUPS.values())
