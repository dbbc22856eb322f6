"""Operators that mark sinks, obstacles and routes in the viewport."""

from typing import Any

import bpy
from bpy.props import CollectionProperty, EnumProperty, FloatVectorProperty
from mathutils import Matrix

from solver_core import InputError
from solver_core.for_blender.geometry import XY

from ...datablocks.units import units_per_metre
from ..drawing.viewport import FloorView, is_over_drawing, main_region
from ..operators.scene_operator import Result
from ..properties.fields import choices
from . import marks
from .design_operator import DesignOperator
from .settings import MARKS, MARKS_OF, active_design

SAME_CLICK_PIXELS = 4


def _require_kind(design: Any, kind: str) -> None:
    if kind not in MARKS_OF[design.name]:
        raise InputError(f'The {design.name} takes no "{kind}". Choose from: {", ".join(MARKS_OF[design.name])}.')


class FLOORPLAN_PG_click(bpy.types.PropertyGroup):
    xy: FloatVectorProperty(size=2)


class FLOORPLAN_OT_place_mark(DesignOperator):
    """Click in the viewport to place it. Enter or a right click ends an obstacle or a route, and Esc cancels"""

    bl_idname = "floorplan.place_mark"
    bl_label = "Place Mark"

    kind: EnumProperty(name="Kind", description="What to mark", items=choices(MARKS.items()))
    points: CollectionProperty(
        name="Points", description="In metres", type=FLOORPLAN_PG_click, options={"HIDDEN", "SKIP_SAVE"}
    )

    @classmethod
    def description(cls, context: Any, properties: Any) -> str:
        return f"{MARKS[properties.kind]}. {cls.__doc__}"

    def change(self, context: Any, design: Any) -> None:
        _require_kind(design, self.kind)
        points, least = [point.xy[:] for point in self.points], marks.LEAST_POINTS.get(self.kind, 1)
        if len(points) < least:
            raise InputError(f"The {self.kind} needs {least} or more points, and has {len(points)}.")
        kept = points if self.kind in ("obstacle", "route") else points[:least]
        marks.add_mark(design, self.kind, marks.new_object(design, self.kind, kept))

    def invoke(self, context: Any, event: Any) -> Result:
        if context.area is None or context.area.type != "VIEW_3D":
            self.report({"ERROR"}, "Marks are placed in the 3D viewport.")
            return {"CANCELLED"}
        self._preview = ""
        context.workspace.status_text_set(f"Click to place the {self.kind}. Enter or right click ends, Esc cancels")
        context.window.cursor_modal_set("CROSSHAIR")
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: Any, event: Any) -> Result:
        pressed = event.type if event.value == "PRESS" else None
        if pressed == "ESC" or context.area is None or active_design(context.scene) is None:
            self.cancel(context)
            return {"CANCELLED"}
        view = FloorView(main_region(context.area), Matrix.Scale(units_per_metre(context.scene), 4))
        mouse = view.mouse(event)
        under = view.point(mouse) if is_over_drawing(context.area, event) else None
        if pressed == "LEFTMOUSE" and under and not self._repeats(under, view.metres_per_pixel(mouse)):
            self.points.add().xy = under
        full = self.kind not in ("obstacle", "route") and len(self.points) == marks.LEAST_POINTS.get(self.kind, 1)
        if full or pressed in ("RET", "NUMPAD_ENTER", "RIGHTMOUSE"):
            self.cancel(context)
            return self.execute(context) if self.points else {"CANCELLED"}
        if event.type == "MOUSEMOVE" and under and self.points:
            self._show(context, [*(point.xy[:] for point in self.points), under])
        navigates = event.type.startswith(("MIDDLEMOUSE", "WHEEL", "TRACKPAD", "NUMPAD_", "NDOF", "TIMER"))
        return {"PASS_THROUGH"} if navigates else {"RUNNING_MODAL"}

    def cancel(self, context: Any) -> None:
        marks.discard(bpy.data.objects.get(self._preview))
        context.workspace.status_text_set(None)
        context.window.cursor_modal_restore()

    def _repeats(self, point: XY, metres_per_pixel: float) -> bool:
        near = SAME_CLICK_PIXELS * metres_per_pixel
        return any(abs(one.xy[0] - point[0]) + abs(one.xy[1] - point[1]) < near for one in self.points)

    def _show(self, context: Any, points: list[XY]) -> None:
        marks.discard(bpy.data.objects.get(self._preview))
        kind = self.kind if len(points) >= marks.LEAST_POINTS[self.kind] else "route"
        self._preview = marks.new_object(active_design(context.scene), kind, points).name


class FLOORPLAN_OT_mark_selected(DesignOperator):
    """Use the selected objects as marks: an obstacle by its shadow, a route by its edges, a point by its origin"""

    bl_idname = "floorplan.mark_selected"
    bl_label = "Mark Selected"

    kind: EnumProperty(name="Kind", description="What the objects mark", items=choices(MARKS.items()))

    def change(self, context: Any, design: Any) -> None:
        _require_kind(design, self.kind)
        objects = sorted((obj for obj in context.selected_objects if obj != design.outline), key=lambda obj: obj.name)
        if not objects or (self.kind in marks.SINGLE and len(objects) > 1):
            raise InputError(
                f"Select {'one object' if self.kind in marks.SINGLE else 'objects'} other than the outline."
            )
        for obj in objects:
            marks.points_of(design, self.kind, obj)
        for obj in objects:
            marks.add_mark(design, self.kind, obj)


class FLOORPLAN_OT_remove_network_mark(DesignOperator):
    """Remove the mark that is selected in the list. An object of your own stays in the scene"""

    bl_idname = "floorplan.remove_network_mark"
    bl_label = "Remove Mark"

    def change(self, context: Any, design: Any) -> None:
        if not 0 <= design.mark_index < len(design.marks):
            raise InputError("Select a mark in the list.")
        marks.remove_mark(design, design.mark_index)


CLASSES = [FLOORPLAN_PG_click, FLOORPLAN_OT_place_mark, FLOORPLAN_OT_mark_selected, FLOORPLAN_OT_remove_network_mark]
