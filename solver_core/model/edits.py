"""The changes that can be made to a finished plan. Each is plain data, which `solver_core.edit` carries out.

Doors, windows and pieces are named by their ids, and rooms by their names. Points are in the plan's coordinates.
"""

from collections.abc import Mapping, Sequence
from typing import Literal, get_args

from pydantic import Field

from solver_core.errors import InputError
from solver_core.model.elements import DoorKind
from solver_core.model.identity import Sort
from solver_core.model.keep import Surface
from solver_core.model.opening_types import AssetPath, DoorType, WindowType
from solver_core.model.reading import parse
from solver_core.model.room_list import StairShape
from solver_core.model.values import XY, Flag, Name, NonNegative, Number, Positive, Record, Ring, Segment, did_you_mean


class Change(Record):
    storey: int = Field(0, strict=True, ge=0)
    """Counted from 0."""


class SetDoor(Change):
    """Move, resize, flip or retype a door, or add one if there is no `id`. What is left out stays as it is."""

    action: Literal["set_door"] = "set_door"
    id: Name | None = None
    segment: Segment | None = None
    """It is moved onto the nearest wall, and the door then joins the two sides of that wall."""
    kind: DoorKind | None = None
    hinge: Literal[0, 1] | None = None
    opens_into: Literal[0, 1] | None = None
    type: Literal[DoorType, "automatic"] | None = None
    """With "automatic", the style decides again."""
    asset: AssetPath | Literal[""] | None = None
    """An empty one gives the built-in leaf again."""


class SetWindow(Change):
    """Move or resize a window, or add one if there is no `id`. What is left out stays as it is."""

    action: Literal["set_window"] = "set_window"
    id: Name | None = None
    segment: Segment | None = None
    """It is moved onto the nearest outer wall."""
    sill: NonNegative | None = None
    head: Positive | None = None
    type: Literal[WindowType, "automatic"] | None = None
    """With "automatic", the style decides again. A curtain wall reaches from floor to ceiling."""
    asset: AssetPath | Literal[""] | None = None
    """An empty one gives the built-in window again."""


class SetPiece(Change):
    """Move, turn, resize or exchange a piece, or add one if there is no `id`. What stands on it goes with it."""

    action: Literal["set_piece"] = "set_piece"
    id: Name | None = None
    model: Name | None = None
    """An entry of the furniture catalogue."""
    centre: XY | None = None
    """The piece belongs to the room that this lies in."""
    facing: Number | None = None
    """Where its front points, in degrees clockwise from +y."""
    size: tuple[Positive, Positive, Positive] | None = None
    """Its width, depth and height."""
    elevation: NonNegative | None = None


class Delete(Change):
    """Delete a door, window or piece for good. A deleted room's floor goes to the room that it is most open to."""

    action: Literal["delete"] = "delete"
    sort: Sort
    id: Name
    """For a room, its name will do."""


class MoveWall(Change):
    """Move the wall at `start` square to itself, towards `end`. It may be a partition, an outer wall or a stair's."""

    action: Literal["move_wall"] = "move_wall"
    start: XY
    end: XY
    yielding: Flag = False
    """Whether it stops short where a room would otherwise offend a default, in place of being kept with a note."""


class DrawWall(Change):
    """Split the room in which the middle of the segment lies. The wall is drawn on until it meets that room's own."""

    action: Literal["draw_wall"] = "draw_wall"
    segment: Segment
    name: Name | None = None
    """The name of the smaller part, which is the new room. By default it follows from the type."""
    type: Name | None = None
    """By default, the type of the room that is split, or storage if the part is too narrow for that."""


class DeleteWall(Change):
    """Merge the two rooms on each side of the partition at this point."""

    action: Literal["delete_wall"] = "delete_wall"
    at: XY
    into: Name | None = None
    """The room that remains. By default it is the larger."""


class DrawRoom(Change):
    """Give a room this polygon, and keep it. A room of a new name is added; the others give way."""

    action: Literal["draw_room"] = "draw_room"
    polygon: Ring
    name: Name | None = None
    type: Name | None = None


class SwapRooms(Change):
    """Let two rooms of one storey change places."""

    action: Literal["swap_rooms"] = "swap_rooms"
    first: Name
    second: Name


class SetRoom(Change):
    """Rename a room, or change its type."""

    action: Literal["set_room"] = "set_room"
    room: Name
    name: Name | None = None
    type: Name | None = None


class SetStairs(Change):
    """Change stairs, or move a lift, on all their storeys."""

    action: Literal["set_stairs"] = "set_stairs"
    room: Name
    shape: StairShape | None = None
    shift: XY | None = None
    """How far to move them, along x and y."""
    flip: Flag = False
    """Whether the flight is turned, so that it starts where it ended."""


class SetFinish(Change):
    """Give a room's floor, walls or ceiling a look of their own, or with no `look` that of the style again."""

    action: Literal["set_finish"] = "set_finish"
    room: Name
    surface: Surface
    look: Name | None = None
    at: XY | None = None
    """For one wall only, a point beside it."""


class AddStorey(Change):
    """Add a storey with the same outline above or below this one. Its rooms are proposed."""

    action: Literal["add_storey"] = "add_storey"
    below: Flag = False
    basement: Flag = False
    """Whether it goes under the lowest storey, below the ground."""


class Lock(Change):
    """Keep a room, door, window or piece as it is, or the partition at a point."""

    action: Literal["lock"] = "lock"
    sort: Sort | Literal["wall"]
    id: Name | None = None
    at: XY | None = None


Releasable = Literal[
    "room", "wall", "door", "window", "piece", "finish", "deleted_door", "deleted_window", "deleted_piece"
]


class Release(Change):
    """Hand things back to the solver. They stay where they are until a solve has a reason to change them."""

    action: Literal["release"] = "release"
    sort: Releasable | None = None
    """With no sort, everything on every storey is released."""
    index: int | None = Field(None, strict=True, ge=0)
    """Its place in that list of the storey's `keep`. With neither this nor an id, the whole list is released."""
    id: Name | None = None


Edit = (
    SetDoor
    | SetWindow
    | SetPiece
    | Delete
    | MoveWall
    | DrawWall
    | DeleteWall
    | DrawRoom
    | SwapRooms
    | SetRoom
    | SetStairs
    | SetFinish
    | AddStorey
    | Lock
    | Release
)
ACTIONS: dict[str, type[Edit]] = {kind.model_fields["action"].default: kind for kind in get_args(Edit)}
"""This gives each kind of edit by the `action` that names it in plain data."""


def edit_from(data: object, source: str = "edit") -> Edit:
    """An edit from plain data, such as {"action": "delete_wall", "at": [3, 2]}. Raises InputError."""
    if isinstance(data, Edit):
        return data
    if not isinstance(data, Mapping) or not isinstance(action := data.get("action"), str):
        raise InputError(f'{source}: expected an object with an "action". Choose from: {", ".join(ACTIONS)}.')
    if action not in ACTIONS:
        raise InputError(f'{source}: unknown action "{action}". {did_you_mean(action, ACTIONS)}')
    return parse(ACTIONS[action], dict(data), source)


def edits_from(data: object, source: str = "edits") -> list[Edit]:
    """One edit, or a list of them, from plain data. Raises InputError."""
    if isinstance(data, Sequence) and not isinstance(data, str):
        return [edit_from(one, f"{source}[{number}]") for number, one in enumerate(data)]
    return [edit_from(data, source)]
