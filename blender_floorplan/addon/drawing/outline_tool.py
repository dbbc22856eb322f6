"""The modal tool that draws an outline corner by corner."""

import math
from typing import Any

import bpy
import shapely
from bpy.props import BoolProperty
from mathutils import Matrix, Quaternion, Vector

from solver_core.for_blender.geometry import XY, rounded

from ...datablocks.units import units_per_metre
from ..operators.scene_operator import Result, warm_worker
from ..scene.buildings import active_building, active_level, active_storey, floor_matrix, new_building, set_outline
from ..status import Status, key_of, redraw, set_status
from . import overlay
from .painter import WHITE, Painter
from .snapping import along, grid_step, heading, next_corner
from .viewport import FloorView, area_text, is_imperial, is_over_drawing, length_text, main_region, typed_length

HINTS = (
    "Click: add a corner  |  Type a length, then Enter  |  Ctrl: no snapping  |  Backspace: remove the last  |  "
    "Enter or click the first corner: finish  |  Esc: cancel"
)
CLOSE_PIXELS = 12
STARTS_A_LENGTH = "0123456789.,"
LENGTH_CHARACTERS = STARTS_A_LENGTH + "'\" /cfikmnt"
SAME_CORNER_M = 0.01
LEAST_VIEW_M = 24
"""From this far a house fits the viewport."""


class FLOORPLAN_OT_draw_outline(bpy.types.Operator):
    """Draw the outer walls of the selected storey, corner by corner"""

    bl_idname = "floorplan.draw_outline"
    bl_label = "Draw Outline"
    bl_options = {"UNDO"}

    new_building: BoolProperty(name="New Building", description="Start another building", options={"SKIP_SAVE"})

    @classmethod
    def poll(cls, context: Any) -> bool:
        cls.poll_message_set("Works in a 3D viewport in Object Mode, when no outline is being drawn")
        return (
            bool(context.area) and context.area.type == "VIEW_3D" and context.mode == "OBJECT" and not overlay.previews
        )

    def invoke(self, context: Any, event: Any) -> Result:
        building = None if self.new_building else active_building(context.scene)
        self._is_new, units = building is None, units_per_metre(context.scene)
        ground = Matrix.Translation((0, 0, context.scene.cursor.location.z)) @ Matrix.Scale(units, 4)
        self._matrix = ground if building is None else floor_matrix(building, active_level(building))
        self._corners: list[XY] = []
        self._pointer: XY | None = None
        self._next: XY | None = None
        self._typed, self._closing = "", False
        view = main_region(context.area).data
        view.view_perspective, view.view_rotation = "ORTHO", Quaternion()
        view.view_distance = max(view.view_distance, LEAST_VIEW_M * units)
        overlay.previews.append(self._draw)
        context.workspace.status_text_set(HINTS)
        context.window.cursor_modal_set("CROSSHAIR")
        context.window_manager.modal_handler_add(self)
        warm_worker()
        redraw()
        return {"RUNNING_MODAL"}

    def modal(self, context: Any, event: Any) -> Result:
        pressed = event.value == "PRESS"
        if not overlay.previews or not context.area or (pressed and event.type in ("ESC", "RIGHTMOUSE")):
            self.cancel(context)
            return {"CANCELLED"}
        inside = is_over_drawing(context.area, event)
        typing = pressed and self._type(event)
        self._aim(context, event)
        redraw()
        if typing:
            return {"RUNNING_MODAL"}
        if pressed and (event.type == "BACK_SPACE" or (event.type == "Z" and (event.ctrl or event.oskey))):
            del self._corners[-1:]
            self._aim(context, event)
        elif pressed and event.type in ("RET", "NUMPAD_ENTER", "SPACE"):
            return self._add_corner(context) if self._typed else self._finish(context)
        elif event.type == "LEFTMOUSE" and inside and not event.alt:
            return self._add_corner(context) if pressed else {"RUNNING_MODAL"}
        elif _navigates(event) or event.type.startswith("TIMER"):
            return {"PASS_THROUGH"}
        return {"RUNNING_MODAL"}

    def cancel(self, context: Any) -> None:
        overlay.previews.clear()
        if context.window:
            context.workspace.status_text_set(None)
            context.window.cursor_modal_restore()
        redraw()

    def _type(self, event: Any) -> bool:
        """Whether the key belongs to a typed length. The numpad navigates until there is a corner to measure from."""
        if self._typed and event.type == "BACK_SPACE":
            self._typed = self._typed[:-1]
            return True
        allowed = LENGTH_CHARACTERS if self._typed else STARTS_A_LENGTH
        if self._corners and event.unicode and event.unicode in allowed and not event.ctrl:
            self._typed += event.unicode
            return True
        return False

    def _aim(self, context: Any, event: Any) -> None:
        view = FloorView(main_region(context.area), self._matrix)
        mouse, corners = view.mouse(event), self._corners
        self._pointer = point = view.point(mouse)
        first = view.pixel(corners[0]) if len(corners) > 2 else None
        reach = CLOSE_PIXELS * context.preferences.system.ui_scale
        if point is None:
            self._next = None
        elif self._typed:
            length, last = typed_length(context.scene, self._typed), corners[-1]
            away = math.dist(point, last)
            free = ((point[0] - last[0]) / away, (point[1] - last[1]) / away) if event.ctrl and away else None
            self._next = along(last, free or heading(last, point), length) if length else None
        elif first and math.dist(first, mouse) <= reach:
            self._next = corners[0]
        elif event.ctrl:
            self._next = rounded(point)
        else:
            self._next = next_corner(
                corners, point, grid_step(view.metres_per_pixel(mouse), is_imperial(context.scene))
            )
        self._closing = bool(first and self._next and math.dist(self._next, corners[0]) < SAME_CORNER_M)

    def _add_corner(self, context: Any) -> Result:
        typed, self._typed = self._typed, ""
        if self._closing:
            return self._finish(context)
        if self._next is None:
            self.report({"WARNING"}, f'"{typed}" is not a length.' if typed else "Point at the ground.")
        elif self._corners and math.dist(self._next, self._corners[-1]) < SAME_CORNER_M:
            pass
        elif self._corners and not shapely.LineString([*self._corners, self._next]).is_simple:
            self.report({"WARNING"}, "An outline cannot cross itself.")
        else:
            self._corners.append(self._next)
        return {"RUNNING_MODAL"}

    def _finish(self, context: Any) -> Result:
        corners = self._corners
        if len(corners) < 3 or not shapely.Polygon(corners).is_valid:
            self.report({"WARNING"}, "An outline needs 3 or more corners, and cannot cross itself.")
            return {"RUNNING_MODAL"}
        self.cancel(context)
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

    def _draw(self, region: Any) -> None:
        painter, scene = Painter(FloorView(region, self._matrix)), bpy.context.scene
        points = [*self._corners, *([self._next] if self._next else [])]
        if len(points) > 2:
            painter.fill(points, overlay.VEIL)
            painter.line([points[-1], points[0]], WHITE, 1, dashed=True)
        painter.line(self._corners, WHITE, 2.5)
        painter.line(points[max(len(self._corners) - 1, 0) :], overlay.ACCENT, 2.5)
        for point in self._corners:
            painter.dot(point, WHITE)
        if self._next:
            painter.dot(self._next, overlay.ACCENT, 8 if self._closing else 5)
        for start, end in zip(points, points[1:]):  # noqa: RUF007
            if length := math.dist(start, end):
                painter.label(((start[0] + end[0]) / 2, (start[1] + end[1]) / 2), length_text(scene, length))
        if self._typed and self._pointer:
            painter.label(self._pointer, f"{self._typed}|", overlay.ACCENT, line=1.5)
        area = f"{area_text(scene, shapely.Polygon(points).area)}. " if len(points) > 2 else ""
        step = "Click the first corner to finish" if len(self._corners) > 2 else "Click the corners of the outer walls"
        painter.caption((region.width / 2, overlay.HINT_PIXELS * painter.scale), area + step)


def _navigates(event: Any) -> bool:
    kinds = ("MIDDLEMOUSE", "WHEEL", "TRACKPAD", "MOUSE", "NDOF", "NUMPAD", "HOME", "INBETWEEN")
    return event.type.startswith(kinds) or (event.type == "LEFTMOUSE" and event.alt)


CLASSES = [FLOORPLAN_OT_draw_outline]
