"""The properties of the selection in the sidebar. Each reads the plan on show, and writing it is an edit."""

import math
import re
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, cast, get_args

import bpy
import shapely
from bpy.props import EnumProperty, FloatProperty, FloatVectorProperty, StringProperty

from solver_core import InputError
from solver_core.for_blender.edits import (
    DoorKind,
    Edit,
    SetDoor,
    SetFinish,
    SetPiece,
    SetRoom,
    SetStairs,
    SetWindow,
    Surface,
    finished_wall,
)
from solver_core.for_blender.furniture import item_of
from solver_core.for_blender.geometry import DECIMALS
from solver_core.for_blender.records import ON_OUTLINE_M, DoorType, Room, StairShape, WindowType
from solver_core.for_blender.solids import Finish, Level

from ...datablocks.leftovers import AS_MADE
from ...datablocks.units import units_per_metre
from ..operators.edits import start_edits
from ..properties.fields import EnumItem, choices, title_of
from ..properties.room_types import AUTOMATIC, ROOM_CHOICES
from ..scene.buildings import active_building
from ..scene.selection import Picked, Selection, picked
from ..status import set_failure
from .modes import MODEL_CHOICES
from .opening_grips import with_width
from .piece_grips import facing_of
from .wall_grips import clear_widths, with_clear_width

SETTLE_S = 0.3
"""A value becomes an edit once it has stood this long, so that dragging a field makes one edit and not many."""
NO_COLOUR = (0.8, 0.8, 0.8)
Read = Callable[[Any], Any]
"""It gives a field's value from a `Picked`."""
Write = Callable[[Any, Any], Edit]
"""It gives the edit from a `Picked` and a new value."""


@dataclass
class _Typed:
    selection: Selection
    value: Any
    edit: Edit
    since: float


_typed: dict[Read, _Typed] = {}


def settled_edits() -> list[Edit]:
    """The edits that the fields have been given and that have stood long enough. Each is returned once."""
    ready = [read for read, typed in _typed.items() if time.monotonic() - typed.since >= SETTLE_S]
    return [_typed.pop(read).edit for read in ready]


def _access(read: Read, write: Write, default: Any) -> dict[str, Any]:
    """The getter and the setter of a field. One that does not apply to the selection reads as the default."""

    def get(_: Any) -> Any:
        if (held := picked(bpy.context)) is None:
            return default
        if read in _typed and _typed[read].selection == held.selection:
            return _typed[read].value
        try:
            return read(held)
        except (AttributeError, LookupError, ValueError):
            return default

    def put(_: Any, value: Any) -> None:
        if (held := picked(bpy.context)) is None:
            return
        try:
            edit = write(held, value)
        except (AttributeError, LookupError, ValueError):
            set_failure(held.selection.building, InputError("The selection cannot take that value."))
            return
        if bpy.app.background:  # No timer runs, and nothing is being dragged.
            start_edits([edit])
        else:
            _typed[read] = _Typed(held.selection, value, edit, time.monotonic())

    return {"get": get, "set": put, "options": set()}


def _length(name: str, description: str, read: Read, write: Write, least: float = 0.05) -> Any:
    def units() -> float:
        return units_per_metre(cast(Any, bpy.context.scene))

    access = _access(
        lambda held: read(held) * units(),
        lambda held, value: write(held, max(round(value / units(), DECIMALS), least)),
        0.0,
    )
    return FloatProperty(name=name, description=description, unit="LENGTH", min=0, step=5, precision=3, **access)


def _choice(name: str, description: str, items: Sequence[EnumItem], read: Read, write: Write) -> Any:
    numbers, names = {item[0]: item[3] for item in items}, {item[3]: item[0] for item in items}
    access = _access(lambda held: numbers[read(held)], lambda held, number: write(held, names[number]), items[0][3])
    return EnumProperty(name=name, description=description, items=items, **access)


def _own(held: Picked) -> dict[str, Any]:
    return {"storey": held.level, "id": held.id}


def _sized(axis: int) -> tuple[Read, Write]:
    def write(held: Any, value: float) -> Edit:
        size = [value if at == axis else round(side, DECIMALS) for at, side in enumerate(item_of(held.thing).size)]
        return SetPiece.model_validate(_own(held) | {"size": size})

    return lambda held: item_of(held.thing).size[axis], write


def sides_of(held: Any) -> list[str]:
    """The rooms beside the selected wall."""
    return list(clear_widths(held.walls, held.selection.at, held.thing))


def _clear(side: int) -> Any:
    def read(held: Any) -> float:
        _, near, far = list(clear_widths(held.walls, held.selection.at, held.thing).values())[side]
        return far - near

    def write(held: Any, width: float) -> Edit:
        return with_clear_width(held.walls, held.selection.at, held.thing, sides_of(held)[side], width)

    return _length("Width", "The room's width between the faces of its walls. This wall moves to give it", read, write)


def _finish(surface: Surface, side: int | None = None) -> tuple[Any, Any]:
    """Two fields for one look, by name and as a colour. With a side, it is of the selected wall in that room."""

    def room_of(held: Any) -> Room:
        room: Room = held.thing if side is None else held.walls.rooms[sides_of(held)[side]]
        return room

    def read(held: Any) -> str:
        room, spot = room_of(held), shapely.Point(held.selection.at)
        for one in held.walls.plan.brief.storeys[held.level].keep.finishes:
            if (one.room, one.surface, one.segment is None) == (room.name, surface, side is None):
                wall = finished_wall(room, one.segment) if one.segment else None
                if side is None or (wall and shapely.LineString(wall).dwithin(spot, ON_OUTLINE_M)):
                    return str(one.look)
        return ""

    def write(held: Any, look: str) -> Edit:
        at = None if side is None else held.selection.at
        return SetFinish(storey=held.level, room=room_of(held).name, surface=surface, look=look.strip() or None, at=at)

    def read_colour(held: Any) -> Sequence[float]:
        look = read(held)
        return [part / 255 for part in bytes.fromhex(look[1:])] if re.fullmatch("#[0-9a-fA-F]{6}", look) else NO_COLOUR

    def write_colour(held: Any, colour: Sequence[float]) -> Edit:
        return write(held, "#" + bytes(round(255 * part) for part in colour).hex())

    words = "A material of this file, a finish of the style or a colour such as #c0ffee. If empty, the style decides"
    return (
        StringProperty(name=title_of(surface), description=words, search=_looks, **_access(read, write, "")),
        FloatVectorProperty(
            name="Colour",
            description="Paint it in one colour",
            subtype="COLOR_GAMMA",
            min=0,
            max=1,
            **_access(read_colour, write_colour, NO_COLOUR),
        ),
    )


def _looks(owner: Any, context: Any, text: str) -> list[str]:
    own = [material.name for material in bpy.data.materials if not (material.get(AS_MADE) or material.is_grease_pencil)]
    return [*own, *(finish.name.lower() for finish in Finish)]


def _flight_shape(held: Any) -> str:
    """The top storey has no flight of its own."""
    levels = (Level(held.walls.plan, at) for at in (held.level, held.level - 1) if at >= 0)
    return next((level.flights[held.thing.name].shape for level in levels if held.thing.name in level.flights), "")


def _types(literal: Any) -> Any:
    return choices([(AUTOMATIC, "The style decides"), *((name, "") for name in get_args(literal))])


def _with_asset(held: Any, path: str) -> Edit:
    edit = SetDoor if held.selection.sort == "door" else SetWindow
    return edit(**_own(held), asset=bpy.path.abspath(path) if path.startswith("//") else path)


DOOR_CHOICES = choices(zip(get_args(DoorKind), ("It has a leaf", "It has no leaf", "It is a front door")))
SHAPE_CHOICES = choices((shape, f"{shape} flight") for shape in get_args(StairShape))
_FINISHES = {
    **{surface: _finish(surface) for surface in get_args(Surface)},
    **{f"side_{side}": _finish("wall", side) for side in (0, 1)},
}


class FLOORPLAN_PG_selection(bpy.types.PropertyGroup):
    __annotations__ = {
        "opening_width": _length(
            "Width",
            "Its width, about its middle",
            lambda held: math.dist(*held.thing.segment),
            lambda held, width: with_width(held.level, held.id, held.thing, width),
        ),
        "door_kind": _choice(
            "Type",
            "What fills the doorway",
            DOOR_CHOICES,
            lambda held: held.thing.kind,
            lambda held, kind: SetDoor(**_own(held), kind=kind),
        ),
        "door_type": _choice(
            "Make",
            "How it looks and moves",
            _types(DoorType),
            lambda held: held.thing.type or AUTOMATIC,
            lambda held, kind: SetDoor(**_own(held), type=kind),
        ),
        "window_type": _choice(
            "Make",
            "How it looks",
            _types(WindowType),
            lambda held: held.thing.type or AUTOMATIC,
            lambda held, kind: SetWindow(**_own(held), type=kind),
        ),
        "asset": StringProperty(
            name="Model",
            description="A .blend or glTF file with a model of your own for it",
            subtype="FILE_PATH",
            **_access(lambda held: held.thing.asset or "", _with_asset, ""),
        ),
        "sill": _length(
            "Sill",
            "The height of its lower edge",
            lambda held: held.walls.window_heights(held.thing)[0],
            lambda held, sill: SetWindow(**_own(held), sill=sill),
            least=0,
        ),
        "head": _length(
            "Head",
            "The height of its upper edge",
            lambda held: held.walls.window_heights(held.thing)[1],
            lambda held, head: SetWindow(**_own(held), head=head),
        ),
        "model": _choice(
            "Piece",
            "Exchange it for another piece of the catalogue",
            MODEL_CHOICES,
            lambda held: cast(Any, item_of(held.thing).model).name,
            lambda held, model: SetPiece(**_own(held), model=model),
        ),
        "width": _length("Width", "Its size along its front", *_sized(0)),
        "depth": _length("Depth", "Its size from front to back", *_sized(1)),
        "height": _length("Height", "Its size from underside to top", *_sized(2), least=0.005),
        "elevation": _length(
            "Above Floor",
            "The height of its underside",
            lambda held: item_of(held.thing).elevation,
            lambda held, height: SetPiece(**_own(held), elevation=height),
            least=0,
        ),
        "facing": FloatProperty(
            name="Facing",
            description="Where its front points, in degrees clockwise from y",
            step=1500,
            precision=1,
            **_access(
                lambda held: facing_of(item_of(held.thing).frame.angle),
                lambda held, degrees: SetPiece(**_own(held), facing=round(degrees, 2) % 360),
                0.0,
            ),
        ),
        "room_name": StringProperty(
            name="Name",
            description="Its objects, materials and furniture stay when it is renamed",
            **_access(
                lambda held: held.thing.name,
                lambda held, name: SetRoom(storey=held.level, room=held.thing.name, name=name),
                "",
            ),
        ),
        "room_type": _choice(
            "Type",
            "The room is furnished anew for its type",
            ROOM_CHOICES,
            lambda held: held.thing.kind.like,
            lambda held, kind: SetRoom(storey=held.level, room=held.thing.name, type=kind),
        ),
        "own_type": StringProperty(
            name="Own Type",
            description="One of your own room types, or an everyday word for a built-in one",
            search=lambda self, context, text: active_building(context.scene).room_types.keys(),
            search_options={"SUGGESTION"},
            **_access(
                lambda held: "" if held.thing.type == held.thing.kind.like else held.thing.type,
                lambda held, kind: SetRoom(storey=held.level, room=held.thing.name, type=kind or held.thing.kind.like),
                "",
            ),
        ),
        "flight": _choice(
            "Flight",
            "The shape of the flight",
            SHAPE_CHOICES,
            _flight_shape,
            lambda held, shape: SetStairs(storey=held.level, room=held.thing.name, shape=shape),
        ),
        **{f"clear_{side}": _clear(side) for side in (0, 1)},
        **{
            f"{name}_{form}": field for name, pair in _FINISHES.items() for form, field in zip(("look", "colour"), pair)
        },
    }


CLASSES = [FLOORPLAN_PG_selection]
