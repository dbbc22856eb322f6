"""The toolbar tool that turns each click or drag into a gesture, and so into one undo step."""

import math
from contextlib import suppress
from typing import Any

import bpy
from bpy.props import EnumProperty, FloatVectorProperty

from solver_core import InputError
from solver_core.for_blender.geometry import XY

from ..operators.edits import hand_over, start_edits
from ..operators.scene_operator import BuildingOperator, Result
from ..properties.building import STOREY
from ..properties.room_types import ROOM_MENU
from ..scene.buildings import active_building, active_level, floor_matrix
from ..status import redraw
from . import overlay
from .gestures import GESTURE_CHOICES, GESTURES, PARTITION, Line, Stroke
from .painter import Painter
from .viewport import FloorView, length_text

DRAG_PIXELS = 5
USUAL_TOOL = "builtin.select_box"


class FLOORPLAN_OT_sketch(BuildingOperator):
    """Click or drag on the selected storey with one of the sketching tools"""

    bl_idname = "floorplan.sketch"
    bl_label = "Sketch"

    gesture: EnumProperty(name="Tool", description="What to do", items=GESTURE_CHOICES, default="room")
    start: FloatVectorProperty(name="Start", description="In metres from the building's origin", size=2)
    end: FloatVectorProperty(name="End", description="Where a drag ends", size=2, options={"SKIP_SAVE"})
    room_type: EnumProperty(name="Type", description="Of a new room", items=ROOM_MENU, default="bedroom")

    def act(self, context: Any, building: Any) -> None:
        edit = GESTURES[self.gesture].apply(self._stroke(building))
        if edit and (reason := start_edits([edit], wait=True)):
            raise InputError(reason)

    def invoke(self, context: Any, event: Any) -> Result:
        building, session = active_building(context.scene), context.window_manager.floorplan
        # A wall is grabbed by its top.
        self._matrix = floor_matrix(building, active_level(building) + (session.gesture == PARTITION))
        view = FloorView(context.region, self._matrix)
        self._pressed: XY = view.mouse(event)
        if (point := view.point(self._pressed)) is None:
            self.report({"WARNING"}, "Look at the building from above.")
            return {"CANCELLED"}
        self.gesture, self.room_type, self.start, self.end = session.gesture, session.room_type, point, point
        self._trace: Line = ()
        overlay.previews.append(self._draw)
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: Any, event: Any) -> Result:
        if not overlay.previews or event.type in ("ESC", "RIGHTMOUSE") or not self.poll(context):
            self.cancel(context)
            return {"CANCELLED"}
        view = FloorView(context.region, self._matrix)
        moved = math.dist(view.mouse(event), self._pressed) > DRAG_PIXELS * context.preferences.system.ui_scale
        self.end = (moved and view.point(view.mouse(event))) or self.start
        stroke = self._stroke(active_building(context.scene))
        if event.type == "LEFTMOUSE" and event.value == "RELEASE":
            self.cancel(context)
            return self._release(stroke)
        self._trace = ()
        with suppress(InputError):  # Letting go explains it.
            self._trace = GESTURES[self.gesture].trace(stroke)
        redraw()
        return {"RUNNING_MODAL"}

    def cancel(self, context: Any) -> None:
        overlay.end_preview(context)

    def _release(self, stroke: Stroke) -> Result:
        """A miss is only a warning, since an error would open a pop-up under the mouse."""
        try:
            edit = GESTURES[self.gesture].apply(stroke)
        except InputError as error:
            self.report({"WARNING"}, str(error))
            return {"CANCELLED"}
        return hand_over(self, edit) if edit else {"FINISHED"}

    def _stroke(self, building: Any) -> Stroke:
        end = self.end if self.properties.is_property_set("end") else self.start
        return Stroke(self.gesture, building, self.start[:], end[:], self.room_type)

    def _draw(self, region: Any) -> None:
        painter, trace = Painter(FloorView(region, self._matrix)), self._trace
        painter.line(trace, overlay.ACCENT, 3, closed=len(trace) > 2)
        sides = trace[:3] if len(trace) == 4 else (self.start[:], self.end[:]) if self.gesture == PARTITION else ()
        if lengths := [length_text(bpy.context.scene, math.dist(*pair)) for pair in zip(sides, sides[1:])]:  # noqa: RUF007
            painter.label(self.end[:], " × ".join(lengths), line=1.5)


class FLOORPLAN_OT_pick_tool(bpy.types.Operator):
    bl_idname = "floorplan.pick_tool"
    bl_label = "Pick Tool"
    bl_description = "Take up a sketching tool, or put it away"
    bl_options = {"INTERNAL"}

    gesture: EnumProperty(name="Tool", description="The tool to take up", items=GESTURE_CHOICES, default="room")

    @classmethod
    def description(cls, context: Any, properties: Any) -> str:
        return GESTURES[properties.gesture].hint

    @classmethod
    def poll(cls, context: Any) -> bool:
        cls.poll_message_set("Works on a building, in Object Mode")
        return context.mode == "OBJECT" and active_building(context.scene) is not None

    def execute(self, context: Any) -> Result:
        again = overlay.active_gesture(context) == self.gesture
        context.window_manager.floorplan.gesture = self.gesture
        bpy.ops.wm.tool_set_by_id(name=USUAL_TOOL if again else overlay.TOOL)
        building = active_building(context.scene)
        if not again and building.variants and building.view != STOREY:
            building.view = STOREY
        redraw()
        return {"FINISHED"}


class SketchTool(bpy.types.WorkSpaceTool):
    bl_space_type = "VIEW_3D"
    bl_context_mode = "OBJECT"
    bl_idname = overlay.TOOL
    bl_label = "Floorplan Sketch"
    bl_description = "Place rooms, doors and other wishes on a building's outline"
    bl_icon = "ops.mesh.primitive_grid_add_gizmo"
    bl_cursor = "CROSSHAIR"
    bl_keymap = (
        (FLOORPLAN_OT_sketch.bl_idname, {"type": "LEFTMOUSE", "value": "PRESS"}, None),
        ("wm.tool_set_by_id", {"type": "ESC", "value": "PRESS"}, {"properties": [("name", USUAL_TOOL)]}),
    )

    @staticmethod
    def draw_settings(context: Any, layout: Any, tool: Any) -> None:
        session = context.window_manager.floorplan
        layout.prop(session, "gesture")
        if session.gesture == "room":
            layout.prop(session, "room_type")


CLASSES = [FLOORPLAN_OT_sketch, FLOORPLAN_OT_pick_tool]
