"""The room types that the user defines for a building, with their furniture rules."""

from typing import Any, get_args

import bpy
from bpy.props import (
    BoolProperty,
    CollectionProperty,
    EnumProperty,
    FloatProperty,
    FloatVectorProperty,
    IntProperty,
    StringProperty,
)
from floorplan_assets.catalogue import KINDS, MODELS

from solver_core.for_blender.records import GROUPS, ROOM_TYPES, Finishing, Place, names_of

from .fields import AREA, EnumItem, choices, kept_keys, shown
from .kept import retype_in_keep

AUTOMATIC = "automatic"
NAMES_IN_TIP = 4
"""The tooltip of a type has up to this many of its everyday names."""


def _items(names: dict[str, Any]) -> list[EnumItem]:
    tips = {name: ", ".join(names_of(name)[:NAMES_IN_TIP]) for name in names}
    return choices(
        (name, f"Usually {kind.usual_area:g} m²" + f". Also for {tips[name]}" * bool(tips[name]))
        for name, kind in names.items()
    )


ROOM_CHOICES = [item for group in GROUPS.values() for item in _items(group)]
ROOM_MENU = [item for heading, group in GROUPS.items() for item in (("", heading, "", 0), *_items(group))]
"""The same choices under headings, which lay a menu out in columns."""
YES_OR_NO = {"yes": True, "no": False}


def either(name: str, description: str, yes: str, no: str) -> Any:
    """A choice between two answers, and leaving it to the type."""
    items = choices([(AUTOMATIC, "As its type does"), ("yes", yes), ("no", no)])
    return EnumProperty(name=name, description=description, items=items, default=AUTOMATIC)


def answer_of(value: bool | None) -> str:
    return {None: AUTOMATIC, True: "yes", False: "no"}[value]


def building_of(item: Any) -> Any:
    """The building that holds a storey, room or type."""
    path = item.path_from_id()
    return item.id_data.path_resolve(path[: path.index("]") + 1])


def _follow_rename(own: Any, context: Any) -> None:
    old, own.linked_name = own.linked_name, own.name
    building = building_of(own)
    if old and all(other.name != old for other in building.room_types):
        for storey in building.storeys if old not in ROOM_TYPES else ():
            for room in (room for room in storey.rooms if room.own_type == old):
                room.own_type = own.name
            retype_in_keep(storey, old, own.name)


class FLOORPLAN_PG_furniture_rule(bpy.types.PropertyGroup):
    model: StringProperty(
        name="Piece",
        description="A piece of the catalogue. Any other name is a piece of your own",
        search=lambda self, context, text: sorted({*MODELS, *KINDS}),
        search_options={"SUGGESTION"},
    )
    size: FloatVectorProperty(size=3, min=0.02, max=20, default=(1, 0.6, 0.9))
    size_shown: shown("size", "Size", "The width, depth and height of a piece of your own", size=3)
    asset: StringProperty(
        name="Asset",
        description="Its .blend or glTF file. Without one, the libraries are searched for its name",
        subtype="FILE_PATH",
    )
    place: EnumProperty(
        name="Place", description="Where it stands", items=choices((one, "") for one in get_args(Place)), default="wall"
    )
    count: IntProperty(name="Count", description="How many a room gets", default=1, min=1, max=400)
    per_area: FloatProperty(min=0, max=1000)
    per_area_shown: shown("per_area", "One For Each", "One for each so much floor. With 0 the count decides", AREA)
    seats: IntProperty(name="Seats", description="The chairs that stand at it", min=0, max=20)
    essential: BoolProperty(name="Essential", description="Place it first, and say so if it finds no place")


class FLOORPLAN_PG_room_type(bpy.types.PropertyGroup):
    name: StringProperty(name="Name", description="A built-in name changes that type", update=_follow_rename)
    linked_name: StringProperty(description="The name by which rooms know it")
    like: EnumProperty(
        name="Like", description="The built-in type that it takes after", items=ROOM_MENU, default="storage"
    )
    usual_area: FloatProperty(min=0)
    usual_area_shown: shown("usual_area", "Usual Area", "Of a room that gives no size. With 0 it is inherited", AREA)
    min_width: FloatProperty(min=0)
    min_width_shown: shown("min_width", "Least Width", "A circle this wide must fit. With 0 it is inherited")
    daylight: either("Daylight", "Whether it needs a window", "It needs a window", "It can do without")
    through: either("Walk Through", "Whether it may lead to other rooms", "It is public", "It is private")
    finish: EnumProperty(
        name="Finish",
        description="The finishes of its floor and walls",
        items=choices((one, "") for one in (AUTOMATIC, *get_args(Finishing))),
        default=AUTOMATIC,
    )
    use_furniture: BoolProperty(name="Own Furniture", description="Furnish it by these rules, in place of the usual")
    furniture_rules: CollectionProperty(type=FLOORPLAN_PG_furniture_rule)
    furniture_rule_index: IntProperty(name="Rule", description="The furniture rule to edit", min=0)
    kept: kept_keys()


CLASSES = [FLOORPLAN_PG_furniture_rule, FLOORPLAN_PG_room_type]
