"""Shows the selection over the viewport, with its handles while the Edit tool is held."""

import math
from collections.abc import Sequence
from typing import Any

import bpy
from mathutils import Matrix

from solver_core.for_blender.geometry import Segment

from ..drawing import overlay
from ..drawing.overlay import HINT_PIXELS, INK
from ..drawing.painter import WHITE, Colour, Painter
from ..drawing.viewport import FloorView, length_text
from ..scene.buildings import active_building
from ..scene.selection import picked
from .modes import MODES, SELECT
from .picking import grips_of, lines_of, plane_of

EDIT_TOOL = "floorplan.edit_tool"
SELECTED: Colour = (1.0, 0.95, 0.35, 1)


def held_mode(context: Any) -> str | None:
    """None unless the viewport's tool is the Edit tool."""
    return context.window_manager.floorplan_edit.mode if overlay.held_tool(context) == EDIT_TOOL else None


def draw() -> None:
    context: Any = bpy.context
    building, mode = active_building(context.scene), held_mode(context)
    if not (mode and building and building.variants) or overlay.previews:
        return
    painter = Painter(FloorView(context.region, Matrix()))
    painter.caption((context.region.width / 2, HINT_PIXELS * painter.scale), MODES[mode].hint)
    if mode == SELECT and (held := picked(context)):
        painter = Painter(FloorView(context.region, plane_of(building, held)))
        painter.lines(lines_of(held), SELECTED, 3)
        for grip in grips_of(held):
            painter.dot(grip.point, INK, 6.5)
            painter.dot(grip.point, WHITE if grip.is_angle else SELECTED, 4.5)


def draw_measures(painter: Painter, measures: Sequence[Segment]) -> None:
    painter.lines(measures, INK, 3)
    painter.lines(measures, WHITE, 1.2)
    for (x0, y0), (x1, y1) in measures:
        painter.label(((x0 + x1) / 2, (y0 + y1) / 2), length_text(bpy.context.scene, math.hypot(x1 - x0, y1 - y0)))
