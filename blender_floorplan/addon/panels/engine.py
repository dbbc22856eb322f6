"""The player's size, and the export for a game engine."""

from typing import Any

import bpy

from ...engines.targets import ENGINES
from ..operators.engine import last_export
from .sidebar import BuildingPanel, draw_table, paragraph


class FLOORPLAN_PT_engine(BuildingPanel):
    bl_label = "Game Engine"
    bl_order = 8

    def draw_building(self, layout: Any, context: Any, building: Any) -> None:
        layout.row().prop(building, "engine", expand=True)
        last, row = last_export(building), layout.row(align=True)
        row.scale_y = 1.4
        text = f"Export {bpy.path.basename(last)} Again" if last else f"Export for {ENGINES[building.engine].name}"
        row.operator("floorplan.export_engine", text=text, icon="EXPORT")
        if last:
            row.operator("floorplan.export_engine", text="", icon="FILE_FOLDER").choose = True
        layout.prop(building, "style")
        layout.prop(building.dimensions, "use_player", text="Suit a Player")
        if building.dimensions.use_player:
            draw_table(layout, building, "player")
            paragraph(layout, context, "Generate widens doors, corridors and stairs to suit.")


CLASSES = [FLOORPLAN_PT_engine]
