"""The operators that define the user's own room types, and share them as files."""

from pathlib import Path
from typing import Any

import bpy
from bpy.props import BoolProperty, EnumProperty

from solver_core import InputError
from solver_core.for_blender.records import ROOM_TYPES, read_room_types, unused_name

from ..properties.kept import retype_in_keep
from ..properties.room_types import ROOM_MENU
from ..scene.buildings import active_of
from ..scene.own_types import load_types, types_of
from .files import JsonFile, SavedFile
from .scene_operator import BuildingOperator


class TypeOperator(BuildingOperator):
    """Acts on a building that has room types of its own."""

    @classmethod
    def obstacle(cls, building: Any) -> str | None:
        return None if building.room_types else "Add a room type first"


class FLOORPLAN_OT_add_room_type(BuildingOperator):
    """Add a room type of your own, which takes after a built-in one"""

    bl_idname = "floorplan.add_room_type"
    bl_label = "Add Room Type"
    bl_property = "like"

    like: EnumProperty(name="Like", description="The type that it takes after", items=ROOM_MENU, default="storage")

    def act(self, context: Any, building: Any) -> None:
        name = unused_name(f"my {self.like.replace('_', ' ')}", building.room_types.keys())
        own = building.room_types.add()
        own.name, own.like, building.room_type_index = name, self.like, len(building.room_types) - 1


class FLOORPLAN_OT_remove_room_type(TypeOperator):
    """Remove the selected room type. Its rooms get the type that it was like"""

    bl_idname = "floorplan.remove_room_type"
    bl_label = "Remove Room Type"

    def act(self, context: Any, building: Any) -> None:
        index = min(building.room_type_index, len(building.room_types) - 1)
        own = building.room_types[index]
        for storey in building.storeys if own.name not in ROOM_TYPES else ():
            for room in (room for room in storey.rooms if room.own_type == own.name):
                room.type = own.like
            retype_in_keep(storey, own.name, own.like)
        building.room_types.remove(index)
        building.room_type_index = max(index - 1, 0)


class FLOORPLAN_OT_edit_furniture_rules(TypeOperator):
    """Add a furniture rule to the selected room type, or remove the selected rule"""

    bl_idname = "floorplan.edit_furniture_rules"
    bl_label = "Edit Furniture Rules"

    remove: BoolProperty(name="Remove", description="Remove the selected rule", options={"SKIP_SAVE"})

    def act(self, context: Any, building: Any) -> None:
        own = active_of(building.room_types, building.room_type_index)
        rules, own.use_furniture = own.furniture_rules, True
        if not self.remove:
            rules.add().model = "small_table"
        elif rules:
            rules.remove(min(own.furniture_rule_index, len(rules) - 1))
        own.furniture_rule_index = max(len(rules) - 1, 0)


class FLOORPLAN_OT_import_room_types(JsonFile, BuildingOperator):
    """Add the room types of a file of types, or of a brief. Each replaces one of the same name"""

    bl_idname = "floorplan.import_room_types"
    bl_label = "Import Room Types"

    def act(self, context: Any, building: Any) -> None:
        path = Path(bpy.path.abspath(self.filepath))
        if not (types := read_room_types(path)):
            raise InputError(f"{path}: it defines no room types.")
        load_types(building, types)
        self.report({"INFO"}, f"Read {len(types)} room type{'s' * (len(types) > 1)}")


class FLOORPLAN_OT_export_room_types(SavedFile, TypeOperator):
    """Write the building's own room types to a file, to use them in other briefs"""

    bl_idname = "floorplan.export_room_types"
    bl_label = "Export Room Types"
    suffix = ".types.json"

    def act(self, context: Any, building: Any) -> None:
        self.write(types_of(building).to_json())


CLASSES = [
    FLOORPLAN_OT_add_room_type,
    FLOORPLAN_OT_remove_room_type,
    FLOORPLAN_OT_edit_furniture_rules,
    FLOORPLAN_OT_import_room_types,
    FLOORPLAN_OT_export_room_types,
]
