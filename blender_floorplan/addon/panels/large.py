"""What only large buildings have: the mix of flats or hotel rooms, and the shared circulation."""

from typing import Any

from ..properties.storey import has_units
from ..scene.buildings import active_building, active_of
from .sidebar import BuildingPanel, draw_table, listed, paragraph


class FLOORPLAN_PT_large(BuildingPanel):
    bl_label = "Units and Circulation"
    bl_options = set()
    bl_order = 2

    @classmethod
    def poll(cls, context: Any) -> bool:
        building = active_building(context.scene)
        return super().poll(context) and (building.use != "dwelling" or has_units(building))

    def draw_building(self, layout: Any, context: Any, building: Any) -> None:
        layout.prop(building, "use")
        if has_units(building):
            buttons = listed(layout, building, "units")
            buttons.operator("floorplan.add_unit", text="", icon="ADD")
            buttons.operator("floorplan.remove_unit", text="", icon="REMOVE")
            if unit := active_of(building.units, building.unit_index):
                column = layout.column(align=True)
                for name in "area_shown", "bedrooms", "share":
                    column.prop(unit, name)
            else:
                paragraph(layout, context, "Storeys that list no rooms get a usual mix.")
        layout.label(text="Circulation, where not automatic")
        draw_table(layout, building, "circulation")


CLASSES = [FLOORPLAN_PT_large]
