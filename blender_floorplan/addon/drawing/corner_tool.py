"""The base of the modal tools that draw a polygon corner by corner."""

import math
from typing import Any

import bpy
import shapely
from mathutils import Matrix

from solver_core.for_blender.geometry import XY, rounded

from ..operators.scene_operator import Result, warm_worker
from ..status import redraw
from . import overlay
from .painter import WHITE, Painter
from .snapping import along, grid_step, heading, next_corner
from .typed_numbers import TypedNumber
from .viewport import (
    FloorView,
    area_text,
    is_imperial,
    is_over_drawing,
    length_text,
    look_down,
    main_region,
)

HINTS = (
    "Click: add a corner  |  Type a length, then Enter  |  Ctrl: no snapping  |  Backspace: remove the last  |  "
    "Enter or click the first corner: finish  |  Esc: cancel"
)
CLOSE_PIXELS = 12
SAME_CORNER_M = 0.01


class CornerTool(bpy.types.Operator):
    """It takes corners until they close a polygon."""

    subject = "An outline"
    prompt = "Click the corners of the outer walls"

    @classmethod
    def poll(cls, context: Any) -> bool:
        cls.poll_message_set("Works in a 3D viewport in Object Mode, when nothing else is being drawn")
        return (
            bool(context.area) and context.area.type == "VIEW_3D" and context.mode == "OBJECT" and not overlay.previews
        )

    def plane(self, context: Any) -> Matrix:
        """From the metres in which corners are given to the world."""
        raise NotImplementedError

    def caught(self, point: XY, step: float) -> XY:
        """Where a click at this point puts the next corner."""
        return next_corner(self._corners, point, step)

    def drawn(self, context: Any, corners: list[XY]) -> Result:
        raise NotImplementedError

    def invoke(self, context: Any, event: Any) -> Result:
        self._matrix = self.plane(context)
        self._corners: list[XY] = []
        self._pointer: XY | None = None
        self._next: XY | None = None
        self._typed, self._closing = TypedNumber(), False
        look_down(context)
        overlay.previews.append(self._draw)
        context.workspace.status_text_set(HINTS)
        context.window.cursor_modal_set("CROSSHAIR")
        context.window_manager.modal_handler_add(self)
        warm_worker()
        redraw()
        return {"RUNNING_MODAL"}

    def modal(self, context: Any, event: Any) -> Result:
        pressed = event.value == "PRESS"
        if overlay.is_given_up(context, event):
            self.cancel(context)
            return {"CANCELLED"}
        inside = is_over_drawing(context.area, event)
        # The numpad navigates until there is a corner to measure from.
        typing = bool(self._corners) and self._typed.takes(event)
        self._aim(context, event)
        redraw()
        if typing:
            return {"RUNNING_MODAL"}
        if pressed and (event.type == "BACK_SPACE" or (event.type == "Z" and (event.ctrl or event.oskey))):
            del self._corners[-1:]
            self._aim(context, event)
        elif pressed and event.type in ("RET", "NUMPAD_ENTER", "SPACE"):
            return self._add_corner(context) if self._typed.text else self._finish(context)
        elif event.type == "LEFTMOUSE" and inside and not event.alt:
            return self._add_corner(context) if pressed else {"RUNNING_MODAL"}
        elif navigates(event) or event.type.startswith("TIMER"):
            return {"PASS_THROUGH"}
        return {"RUNNING_MODAL"}

    def cancel(self, context: Any) -> None:
        overlay.end_preview(context)
        if context.window:
            context.window.cursor_modal_restore()

    def _aim(self, context: Any, event: Any) -> None:
        view = FloorView(main_region(context.area), self._matrix)
        mouse, corners = view.mouse(event), self._corners
        self._pointer = point = view.point(mouse)
        first = view.pixel(corners[0]) if len(corners) > 2 else None
        reach = CLOSE_PIXELS * context.preferences.system.ui_scale
        if point is None:
            self._next = None
        elif self._typed.text:
            length, last = self._typed.length(context.scene), corners[-1]
            away = math.dist(point, last)
            free = ((point[0] - last[0]) / away, (point[1] - last[1]) / away) if event.ctrl and away else None
            self._next = along(last, free or heading(last, point), length) if length else None
        elif first and math.dist(first, mouse) <= reach:
            self._next = corners[0]
        elif event.ctrl:
            self._next = rounded(point)
        else:
            self._next = self.caught(point, grid_step(view.metres_per_pixel(mouse), is_imperial(context.scene)))
        self._closing = bool(first and self._next and math.dist(self._next, corners[0]) < SAME_CORNER_M)

    def _add_corner(self, context: Any) -> Result:
        typed, self._typed = self._typed.text, TypedNumber()
        if self._closing:
            return self._finish(context)
        if self._next is None:
            self.report({"WARNING"}, f'"{typed}" is not a length.' if typed else "Point at the ground.")
        elif self._corners and math.dist(self._next, self._corners[-1]) < SAME_CORNER_M:
            pass
        elif self._corners and not shapely.LineString([*self._corners, self._next]).is_simple:
            self.report({"WARNING"}, f"{self.subject} cannot cross itself.")
        else:
            self._corners.append(self._next)
        return {"RUNNING_MODAL"}

    def _finish(self, context: Any) -> Result:
        corners = self._corners
        if len(corners) < 3 or not shapely.Polygon(corners).is_valid:
            self.report({"WARNING"}, f"{self.subject} needs 3 or more corners, and cannot cross itself.")
            return {"RUNNING_MODAL"}
        self.cancel(context)
        return self.drawn(context, corners)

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
        if self._typed.text and self._pointer:
            painter.label(self._pointer, f"{self._typed.text}|", overlay.ACCENT, line=1.5)
        area = f"{area_text(scene, shapely.Polygon(points).area)}. " if len(points) > 2 else ""
        step = "Click the first corner to finish" if len(self._corners) > 2 else self.prompt
        painter.caption((region.width / 2, overlay.HINT_PIXELS * painter.scale), area + step)


def navigates(event: Any) -> bool:
    kinds = ("MIDDLEMOUSE", "WHEEL", "TRACKPAD", "MOUSE", "NDOF", "NUMPAD", "HOME", "INBETWEEN")
    return event.type.startswith(kinds) or (event.type == "LEFTMOUSE" and event.alt)
