"""The user's own room types, and their furniture rules."""

from typing import Any

from ..scene.buildings import active_of
from ..scene.own_types import is_own_piece
from .sidebar import BuildingPanel, listed, paragraph


class FLOORPLAN_PT_room_types(BuildingPanel):
    bl_label = "Room Types"
    bl_parent_id = "FLOORPLAN_PT_rooms"

    def draw_building(self, layout: Any, context: Any, building: Any) -> None:
        buttons = listed(layout, building, "room_types")
        buttons.operator_menu_enum("floorplan.add_room_type", "like", text="", icon="ADD")
        buttons.operator("floorplan.remove_room_type", text="", icon="REMOVE")
        row = layout.row(align=True)
        row.operator("floorplan.import_room_types", text="Import", icon="IMPORT")
        row.operator("floorplan.export_room_types", text="Export", icon="EXPORT")
        if not (own := active_of(building.room_types, building.room_type_index)):
            paragraph(layout, context, "Add a type that takes after a built-in one, and change what differs.")
            return
        layout.operator("floorplan.add_named_room", text="Add a Room of This Type", icon="ADD").name = own.name
        column = layout.column()
        column.use_property_split = True
        for name in "like", "usual_area_shown", "min_width_shown", "daylight", "through", "finish", "use_furniture":
            column.prop(own, name)
        if own.use_furniture:
            _draw_rules(layout, own)


def _draw_rules(layout: Any, own: Any) -> None:
    buttons = listed(layout, own, "furniture_rules")
    buttons.operator("floorplan.edit_furniture_rules", text="", icon="ADD")
    buttons.operator("floorplan.edit_furniture_rules", text="", icon="REMOVE").remove = True
    if rule := active_of(own.furniture_rules, own.furniture_rule_index):
        column = layout.column()
        column.use_property_split = True
        details = ["size_shown", "asset"] if is_own_piece(rule) else []
        for name in "model", *details, "place", "count", "per_area_shown", "seats", "essential":
            column.prop(rule, name)


CLASSES = [FLOORPLAN_PT_room_types]
