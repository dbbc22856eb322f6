"""The modal tool that draws an outline."""

from typing import Any

from bpy.props import BoolProperty
from mathutils import Matrix, Vector

from solver_core.for_blender.geometry import XY

from ...datablocks.units import units_per_metre
from ..operators.scene_operator import Result
from ..scene.buildings import (
    active_building,
    active_level,
    active_storey,
    floor_matrix,
    ground_matrix,
    new_building,
    set_outline,
)
from ..status import Status, key_of, set_status
from .corner_tool import CornerTool
from .viewport import main_region

LEAST_VIEW_M = 24
"""From this far a house fits the viewport."""


class FLOORPLAN_OT_draw_outline(CornerTool):
    """Draw the outer walls of the selected storey, corner by corner"""

    bl_idname = "floorplan.draw_outline"
    bl_label = "Draw Outline"
    bl_options = {"UNDO"}

    new_building: BoolProperty(name="New Building", description="Start another building", options={"SKIP_SAVE"})

    def plane(self, context: Any) -> Matrix:
        building = None if self.new_building else active_building(context.scene)
        self._is_new, view = building is None, main_region(context.area).data
        view.view_distance = max(view.view_distance, LEAST_VIEW_M * units_per_metre(context.scene))
        return ground_matrix(context.scene) if building is None else floor_matrix(building, active_level(building))

    def drawn(self, context: Any, corners: list[XY]) -> Result:
        building = None if self._is_new else active_building(context.scene)
        if building is None:
            x0, y0 = corners[0]
            building = new_building(context.scene, location=self._matrix @ Vector((x0, y0, 0)))
            corners = [(x - x0, y - y0) for x, y in corners]
        set_outline(building, active_level(building), corners)
        for room in active_storey(building).rooms:
            room.edges = ""
        set_status(key_of(building), Status())
        return {"FINISHED"}


CLASSES = [FLOORPLAN_OT_draw_outline]
