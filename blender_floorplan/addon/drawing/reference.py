"""A picture of a plan to trace over, and the setting of its scale from two clicks and a length."""

import math
from contextlib import suppress
from pathlib import Path
from typing import Any

import bpy
import shapely
from bpy.props import BoolProperty, FloatProperty, FloatVectorProperty, StringProperty
from mathutils import Matrix, Vector

from solver_core import InputError
from solver_core.for_blender.geometry import XY, rounded

from ..operators.scene_operator import Result, SceneOperator
from ..scene.buildings import active_building, active_level, floor_matrix, ground_matrix, rooted, storey_footprint
from ..status import redraw
from . import overlay
from .corner_tool import SAME_CORNER_M, navigates
from .painter import Painter
from .typed_numbers import TypedNumber
from .viewport import FloorView, is_over_drawing, look_down, main_region

REFERENCE = "floorplan_reference"
"""The custom property that marks the empty which shows a picture."""
FIRST_WIDTH_M = 15.0
OPACITY = 0.5
HINTS = "Click two points  |  Type the length between them, then Enter  |  Backspace: undo a point  |  Esc: cancel"


def references_of(scene: Any) -> list[Any]:
    """The newest comes last."""
    return sorted((obj for obj in scene.objects if REFERENCE in obj), key=lambda obj: obj[REFERENCE])


def _plane(scene: Any) -> Matrix:
    building = active_building(scene)
    return floor_matrix(building, active_level(building)) if building else ground_matrix(scene)


class FLOORPLAN_OT_add_reference(SceneOperator):
    """Lay a picture of a plan on the selected storey, or on the ground, to trace over"""

    bl_idname = "floorplan.add_reference"
    bl_label = "Add Reference Image"

    filepath: StringProperty(name="File", description="A picture of a plan", subtype="FILE_PATH")
    filter_image: BoolProperty(default=True, options={"HIDDEN"})
    filter_folder: BoolProperty(default=True, options={"HIDDEN"})

    def invoke(self, context: Any, event: Any) -> Result:
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def act(self, context: Any, building: Any) -> None:
        path = Path(bpy.path.abspath(self.filepath))
        try:
            image = bpy.data.images.load(str(path))
        except RuntimeError:
            raise InputError(f"{path}: cannot be read.") from None
        if not all(image.size[:]):
            bpy.data.images.remove(image)
            raise InputError(f"{path}: is no picture that Blender can read. Use PNG, JPEG, TIFF or WebP.")
        image.pack()
        obj: Any = bpy.data.objects.new(f"Reference {path.stem}", None)
        obj.empty_display_type, obj.data, obj.empty_display_size = "IMAGE", image, FIRST_WIDTH_M
        obj.empty_image_depth, obj.use_empty_image_alpha, obj.color[3] = "FRONT", True, OPACITY
        obj.hide_select = obj.hide_render = True
        obj[REFERENCE] = max((one[REFERENCE] for one in references_of(context.scene)), default=0) + 1
        context.scene.collection.objects.link(obj)
        middle = rounded((_plane(context.scene).inverted_safe() @ context.scene.cursor.location).xy)
        with suppress(InputError):  # A storey need not have an outline yet.
            if building:
                outline = storey_footprint(building, active_level(building)).outline
                middle = rounded(shapely.Polygon(outline).centroid.coords[0])
        obj.parent = rooted(building) if building else None
        obj.matrix_world = _plane(context.scene) @ Matrix.Translation((*middle, 0))


class FLOORPLAN_OT_scale_reference(SceneOperator):
    """Scale the picture: click two points of it, and type how far apart they really are"""

    bl_idname = "floorplan.scale_reference"
    bl_label = "Set Scale"

    start: FloatVectorProperty(name="Start", description="The point that stays, in metres", size=2)
    end: FloatVectorProperty(name="End", description="Another point of the picture", size=2)
    length: FloatProperty(name="Length", description="The true distance between them, in metres", min=0)

    @classmethod
    def poll(cls, context: Any) -> bool:
        cls.poll_message_set("Add a reference image first")
        return bool(references_of(context.scene))

    def act(self, context: Any, building: Any) -> None:
        if not (self.length and math.dist(self.start, self.end) > SAME_CORNER_M):
            raise InputError("Give two different points, and a length above zero.")
        obj, pivot = references_of(context.scene)[-1], _plane(context.scene) @ Vector((*self.start, 0))
        scale = Matrix.Scale(self.length / math.dist(self.start, self.end), 4)
        obj.matrix_world = Matrix.Translation(pivot) @ scale @ Matrix.Translation(-pivot) @ obj.matrix_world

    def invoke(self, context: Any, event: Any) -> Result:
        if not context.area or context.area.type != "VIEW_3D" or overlay.previews:
            self.report({"WARNING"}, "This works in a 3D viewport, when nothing else is being drawn.")
            return {"CANCELLED"}
        self._points: list[XY] = []
        self._pointer: XY | None = None
        self._typed, self._matrix = TypedNumber(), _plane(context.scene)
        look_down(context)
        overlay.previews.append(self._draw)
        context.workspace.status_text_set(HINTS)
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: Any, event: Any) -> Result:
        pressed = event.value == "PRESS"
        if overlay.is_given_up(context, event):
            self.cancel(context)
            return {"CANCELLED"}
        view = FloorView(main_region(context.area), self._matrix)
        self._pointer = view.point(view.mouse(event))
        redraw()
        if len(self._points) == 2 and self._typed.takes(event):
            pass
        elif pressed and event.type == "BACK_SPACE":
            del self._points[-1:]
        elif pressed and event.type in ("RET", "NUMPAD_ENTER") and (length := self._typed.length(context.scene)):
            self.cancel(context)
            (self.start, self.end), self.length = self._points, abs(length)
            return self.execute(context)
        elif navigates(event) or event.type.startswith("TIMER"):
            return {"PASS_THROUGH"}
        elif pressed and event.type == "LEFTMOUSE" and self._pointer and is_over_drawing(context.area, event):
            self._points = [*self._points[:1], self._pointer]
        return {"RUNNING_MODAL"}

    def cancel(self, context: Any) -> None:
        overlay.end_preview(context)

    def _draw(self, region: Any) -> None:
        painter = Painter(FloorView(region, self._matrix))
        points = [*self._points, *filter(None, [self._pointer])][:2]
        painter.line(points, overlay.ACCENT, 3)
        for point in points:
            painter.dot(point, overlay.ACCENT, 5)
        steps = "Click one end of a known length", "Click its other end", f"Type the length: {self._typed.text}|"
        painter.caption((region.width / 2, overlay.HINT_PIXELS * painter.scale), steps[len(self._points)])


class FLOORPLAN_OT_remove_reference(SceneOperator):
    """Remove the picture"""

    bl_idname = "floorplan.remove_reference"
    bl_label = "Remove Reference Image"

    @classmethod
    def poll(cls, context: Any) -> bool:
        cls.poll_message_set("There is no reference image")
        return bool(references_of(context.scene))

    def act(self, context: Any, building: Any) -> None:
        obj = references_of(context.scene)[-1]
        bpy.data.batch_remove([obj, *[obj.data] * bool(obj.data and obj.data.users == 1)])


CLASSES = [FLOORPLAN_OT_add_reference, FLOORPLAN_OT_scale_reference, FLOORPLAN_OT_remove_reference]
