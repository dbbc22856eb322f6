"""The modal tool that draws a room as a polygon, with or without a plan."""

from contextlib import suppress
from typing import Any

import shapely
from bpy.props import EnumProperty
from mathutils import Matrix

from solver_core import InputError
from solver_core.for_blender.edits import DrawRoom
from solver_core.for_blender.geometry import XY

from ..operators.edits import hand_over
from ..operators.scene_operator import Result
from ..properties.building import STOREY
from ..properties.kept import keep_of
from ..properties.room_types import ROOM_MENU
from ..scene.buildings import active_building, active_level, active_storey, floor_matrix
from ..scene.sketch import sketch_of
from .corner_tool import CornerTool
from .snapping import on_walls

CATCH_STEPS = 0.6
"""A wall catches a corner from this many steps of the grid away."""
LEAST_CATCH_M = 0.12
"""It catches from at least this far, so that a click on its face means the wall."""


class FLOORPLAN_OT_trace_room(CornerTool):
    """Draw a room corner by corner. It is kept there, and the solver lays out the rest"""

    bl_idname = "floorplan.trace_room"
    bl_label = "Draw Room"
    bl_property = "type"
    subject, prompt = "A room", "Click the corners of the room"

    type: EnumProperty(name="Type", description="The type of room", items=ROOM_MENU, default="bedroom")

    @classmethod
    def poll(cls, context: Any) -> bool:
        return super().poll(context) and active_building(context.scene) is not None

    def plane(self, context: Any) -> Matrix:
        building = active_building(context.scene)
        self._level, self._walls = active_level(building), shapely.MultiLineString()
        if building.variants and building.view != STOREY:
            building.view = STOREY
        with suppress(InputError):  # Finishing explains it.
            sketch = sketch_of(building, self._level)
            rooms = sketch.planned.rooms if sketch.planned else keep_of(active_storey(building)).rooms
            rings = [sketch.footprint.outline, *sketch.footprint.holes, *(room.polygon for room in rooms)]
            self._walls = shapely.MultiLineString([[*ring, ring[0]] for ring in rings])
        return floor_matrix(building, self._level)

    def caught(self, point: XY, step: float) -> XY:
        return on_walls(self._corners, point, step, self._walls, max(CATCH_STEPS * step, LEAST_CATCH_M))

    def drawn(self, context: Any, corners: list[XY]) -> Result:
        return hand_over(self, DrawRoom(storey=self._level, polygon=tuple(corners), type=self.type))


CLASSES = [FLOORPLAN_OT_trace_room]
