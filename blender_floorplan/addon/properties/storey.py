"""One storey of a brief: its outline, the marks on it, its rooms and their links."""

import json
from typing import Any, get_args

import bpy
from bpy.props import (
    BoolProperty,
    CollectionProperty,
    EnumProperty,
    FloatProperty,
    FloatVectorProperty,
    IntProperty,
    PointerProperty,
    StringProperty,
)

from solver_core.for_blender.records import HIGHEST_STOREY_M, MAX_ROOMS, MAX_SPAN, USES, Compass, StairShape

from .fields import AREA, FLOORPLAN_PG_point, choices, kept_keys, shown
from .kept import rename_in_keep
from .room_types import AUTOMATIC, ROOM_MENU, building_of, either

ZONE = "zone"
OUTLINE_TYPES = ("MESH", "CURVE", "GREASEPENCIL")
SEGMENT_MARKS = {
    "entrance": "The front door",
    "window": "An existing window. A storey that has some gets no others",
    "party_wall": "A part of the outline that takes no window",
}
FIXED_MARKS = {
    "duct": "A service shaft, which wet rooms like to reach",
    "pillar": "A column that rooms flow round",
    "wall": "A bearing wall",
    "void": "An opening in the floor",
}
MARKS = {
    **SEGMENT_MARKS,
    "hole": "A courtyard",
    **FIXED_MARKS,
    "outdoor": "A balcony, terrace or garden, outside the outline",
}
LINKS = {
    "connect": "A door joins the room to at least one of the others",
    "open": "A doorless opening joins the two rooms",
    "apart": "The two rooms share no wall",
}


def leaf_names(room: Any, name: str | None = None) -> list[str]:
    """The names that an entry's rooms have in links and plans."""
    name = room.name if name is None else name
    if room.type == ZONE:
        return []
    if room.count == 1 and not json.loads(room.kept).get("count"):
        return [name]
    return [f"{name} {number + 1}" for number in range(room.count)]


def kind_of(building: Any, storey: Any) -> str:
    """The kind of building that a storey is."""
    return str(building.use if storey.use == AUTOMATIC else storey.use)


def has_units(building: Any) -> bool:
    """Whether any storey is one of flats or hotel rooms."""
    return any(USES[kind_of(building, storey)].units for storey in building.storeys)


def storey_of(item: Any) -> Any:
    """The storey that holds a room or link."""
    path = item.path_from_id()
    return item.id_data.path_resolve(path[: path.index("]", path.index("storeys[")) + 1])


def _follow_rename(room: Any, context: Any) -> None:
    old, room.linked_name = room.linked_name, room.name
    storey = storey_of(room)
    if not old or any(other.name == old for other in storey.rooms):
        return
    renamed = dict(zip(leaf_names(room, old), leaf_names(room)))
    for link in storey.links:
        for end in link.ends:
            end.room = renamed.get(end.room, end.room)
    if old != room.name:
        rename_in_keep(storey, renamed)


def _room_names(end: Any, context: Any, text: str) -> list[str]:
    return [name for room in storey_of(end).rooms for name in leaf_names(room)]


class FLOORPLAN_PG_room(bpy.types.PropertyGroup):
    name: StringProperty(name="Name", description="Unique on its storey", update=_follow_rename)
    linked_name: StringProperty(description="The name by which links know it")
    type: EnumProperty(
        name="Type",
        description="Decides its default size, daylight, doors and furniture",
        items=[*ROOM_MENU, *choices([(ZONE, "A group of the rooms that are nested under it")])],
        default="bedroom",
        update=lambda self, context: self.property_unset("own_type"),
    )
    own_type: StringProperty(
        name="Own Type",
        description="One of your own room types, or an everyday word for a built-in one. It overrides the type",
        search=lambda self, context, text: [own.name for own in building_of(self).room_types],
        search_options={"SUGGESTION"},
    )
    nesting: IntProperty(
        name="Nesting", description="Above that of a zone higher in the list, the room belongs to it", min=0
    )
    folded: BoolProperty(name="Folded", description="Hide the zone's rooms in the list")
    count: IntProperty(name="Count", description="That many rooms alike", default=1, min=1, max=MAX_ROOMS, soft_max=12)
    area: FloatProperty(min=0)
    area_shown: shown("area", "Area", "The area to aim for. With 0 the solver chooses", AREA)
    use_area_range: BoolProperty(name="Range", description="Give a hard range of area in place of a target")
    area_range: FloatVectorProperty(size=2, min=0, default=(8, 16))
    area_range_shown: shown("area_range", "Area", "The least and the most area", AREA, 2)
    size: FloatVectorProperty(size=2, min=0)
    size_shown: shown("size", "Size", "The width and depth to aim for. 0 leaves them free", size=2)
    width: FloatVectorProperty(size=2, min=0)
    width_shown: shown("width", "Width", "The least and the most extent along x. 0 sets no limit", size=2)
    depth: FloatVectorProperty(size=2, min=0)
    depth_shown: shown("depth", "Depth", "The least and the most extent along y. 0 sets no limit", size=2)
    aspect: FloatVectorProperty(
        name="Aspect", description="The least and the most long side over short side. 0 sets no limit", size=2, min=0
    )
    use_near: BoolProperty(name="Near", description="Keep its centre close to a point")
    near: FloatVectorProperty(size=2)
    near_shown: shown("near", "Near", "The point that its centre should be close to", size=2)
    covers: CollectionProperty(type=FLOORPLAN_PG_point)
    edges: StringProperty(
        name="Edges", description='It must lie on one of these outline edges, such as "0, 3". The Edges tool picks them'
    )
    facing: EnumProperty(
        name="Facing",
        description="It must lie on an outline edge that faces one of these ways",
        items=[(way, way, f"Facing {way}, within 45°") for way in get_args(Compass)],
        options={"ENUM_FLAG"},
    )
    daylight: either("Daylight", "Whether it needs a window", "It needs a window", "It gets no window")
    span: IntProperty(
        name="Storeys High", description="How many storeys it rises through", default=1, min=1, max=MAX_SPAN, soft_max=4
    )
    duct: BoolProperty(name="Reach a Duct", description="It must lie beside a duct")
    stair: EnumProperty(
        name="Flight",
        description="The shape of the flight",
        items=choices([(AUTOMATIC, "Whichever fits"), *((shape, f"{shape} flight") for shape in get_args(StairShape))]),
        default=AUTOMATIC,
    )
    kept: kept_keys()


class FLOORPLAN_PG_end(bpy.types.PropertyGroup):
    room: StringProperty(name="Room", description="A room of this storey", search=_room_names)


class FLOORPLAN_PG_link(bpy.types.PropertyGroup):
    kind: EnumProperty(name="Link", description="How the rooms relate", items=choices(LINKS.items()), default="connect")
    ends: CollectionProperty(type=FLOORPLAN_PG_end)


class FLOORPLAN_PG_mark(bpy.types.PropertyGroup):
    kind: EnumProperty(name="Kind", description="What is marked", items=choices(MARKS.items()), default="entrance")
    use: StringProperty(name="Use", description="balcony, terrace, garden or the like", default="terrace")
    points: CollectionProperty(type=FLOORPLAN_PG_point)


class FLOORPLAN_PG_planned_room(bpy.types.PropertyGroup):
    """A room of the plan on show."""

    locked: BoolProperty(name="Lock", description="Keep this room as it is in every solve")
    selected: BoolProperty(
        name="Select", description="Refine this room. Selecting its floor or furniture does the same"
    )
    area: FloatProperty()


class FLOORPLAN_PG_storey(bpy.types.PropertyGroup):
    outline: PointerProperty(
        type=bpy.types.Object,
        name="Outline",
        description="A mesh, curve or Grease Pencil object. Without one, the storey has the outline of the one below",
        poll=lambda self, obj: obj.type in OUTLINE_TYPES,
    )
    height: FloatProperty(min=0, max=HIGHEST_STOREY_M)
    height_shown: shown("height", "Height", "From floor to floor. With 0 it is the building's storey height")
    use: EnumProperty(
        name="Kind",
        description="The storey's own kind of building, as for shops under flats",
        items=choices([(AUTOMATIC, "The same as the building"), *((use, "") for use in USES)]),
        default=AUTOMATIC,
    )
    attic: BoolProperty(name="Attic", description="The storey lies inside the roof, between knee walls")
    marks: CollectionProperty(type=FLOORPLAN_PG_mark)
    mark_index: IntProperty(name="Mark", description="The mark to edit", min=0)
    rooms: CollectionProperty(type=FLOORPLAN_PG_room)
    room_index: IntProperty(name="Room", description="The room to edit", min=0)
    links: CollectionProperty(type=FLOORPLAN_PG_link)
    link_index: IntProperty(name="Link", description="The link to edit", min=0)
    planned: CollectionProperty(type=FLOORPLAN_PG_planned_room)
    planned_index: IntProperty(name="Room", description="A room of the plan", min=0)
    kept: kept_keys()


CLASSES = [
    FLOORPLAN_PG_room,
    FLOORPLAN_PG_end,
    FLOORPLAN_PG_link,
    FLOORPLAN_PG_mark,
    FLOORPLAN_PG_planned_room,
    FLOORPLAN_PG_storey,
]
