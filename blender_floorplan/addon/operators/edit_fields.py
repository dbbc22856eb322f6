"""The names, tooltips and properties by which each kind of edit is an operator."""

from typing import Any

from bpy.props import BoolProperty, FloatProperty, FloatVectorProperty, IntProperty, StringProperty

from solver_core.for_blender.edits import (
    AddStorey,
    Delete,
    DeleteWall,
    DrawRoom,
    DrawWall,
    Edit,
    Lock,
    MoveWall,
    SetDoor,
    SetFinish,
    SetPiece,
    SetRoom,
    SetStairs,
    SetWindow,
    SwapRooms,
)

from ..properties.fields import title_of

DESCRIPTIONS: dict[type[Edit], str] = {
    SetDoor: "Move, resize, flip or retype a door, or add one if no id is given",
    SetWindow: "Move or resize a window, or add one if no id is given",
    SetPiece: "Move, turn, resize or exchange a piece of furniture, or add one if no id is given",
    Delete: "Delete it for good. No later solve brings it back",
    MoveWall: "Move a partition, an outer wall or a wall of the stairs square to itself",
    DrawWall: "Split a room with a partition",
    DeleteWall: "Delete the partition, which merges its two rooms",
    DrawRoom: "Give a room this polygon and keep it there. The other rooms give way",
    SwapRooms: "Let two rooms change places",
    SetRoom: "Rename a room, or change its type",
    SetStairs: "Move or turn the stairs, or change the shape of their flight",
    SetFinish: "Give a room's floor, walls or ceiling a look of their own",
    AddStorey: "Add a storey above or below the selected one, with rooms and stairs. The rest of the plan stays",
    Lock: "Keep it as it is in every later solve",
}
_FIELDS: dict[str, tuple[Any, str, dict[str, Any]]] = {
    "storey": (IntProperty, "Counted from 0. By default it is the selected one", {"min": 0}),
    "id": (StringProperty, "The floorplan_id of its objects", {}),
    "sort": (StringProperty, "Whether it is a room, wall, door, window or piece", {}),
    "index": (IntProperty, "Its place in the list of what is kept", {"min": 0}),
    "segment": (FloatVectorProperty, "Its two ends, in metres", {"size": (2, 2)}),
    "polygon": (StringProperty, "The corners in metres, as a JSON list of pairs", {}),
    "at": (FloatVectorProperty, "A point at the wall, in metres", {"size": 2}),
    "start": (FloatVectorProperty, "A point on the wall, in metres", {"size": 2}),
    "end": (FloatVectorProperty, "Where that point should go", {"size": 2}),
    "centre": (FloatVectorProperty, "The middle of its footprint, in metres", {"size": 2}),
    "shift": (FloatVectorProperty, "How far to move them along x and y, in metres", {"size": 2}),
    "size": (FloatVectorProperty, "Its width, depth and height, in metres", {"size": 3}),
    "kind": (StringProperty, "Whether it is a door, an opening or an entrance", {}),
    "hinge": (IntProperty, "The end of the segment that the leaf hangs on, 0 or 1", {}),
    "opens_into": (IntProperty, "The side that the leaf swings into, 0 or 1", {}),
    "sill": (FloatProperty, "The height of its lower edge, in metres", {}),
    "head": (FloatProperty, "The height of its upper edge, in metres", {}),
    "model": (StringProperty, "An entry of the furniture catalogue", {}),
    "facing": (FloatProperty, "Where its front points, in degrees clockwise from y", {}),
    "elevation": (FloatProperty, "The height of its underside, in metres", {}),
    "yielding": (BoolProperty, "Stop short where a room would offend a default", {}),
    "name": (StringProperty, "The name that the room gets", {}),
    "type": (StringProperty, "The type that it gets", {}),
    "asset": (StringProperty, "A .blend or glTF file with its model. With none, it is built in again", {}),
    "room": (StringProperty, "The room's name", {}),
    "into": (StringProperty, "The room that remains. By default it is the larger", {}),
    "first": (StringProperty, "One room's name", {}),
    "second": (StringProperty, "The other room's name", {}),
    "shape": (StringProperty, "The shape of the flight: straight, L, U or spiral", {}),
    "flip": (BoolProperty, "Turn the flight, so that it starts where it ended", {}),
    "surface": (StringProperty, "Whether it is for the floor, wall or ceiling", {}),
    "look": (StringProperty, "A material, a finish of the style or a colour. With none, the style decides again", {}),
    "basement": (BoolProperty, "Put it under the lowest storey, below the ground", {}),
    "below": (BoolProperty, "Put it below the selected storey", {}),
}


def operator_name(kind: type[Edit]) -> str:
    """The edit's action, except that `add_storey` is the operator that only changes the brief."""
    return "insert_storey" if kind is AddStorey else str(kind.model_fields["action"].default)


def properties_of(kind: type[Edit]) -> dict[str, Any]:
    """A property for each field. None remembers its last value, since one that is not given means no change."""
    fields = {name: _FIELDS[name] for name in kind.model_fields if name != "action"}
    return {
        name: make(name=title_of(name), description=words, options={"SKIP_SAVE"}, **more)
        for name, (make, words, more) in fields.items()
    }
