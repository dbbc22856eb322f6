"""The toolbar tool that edits the plan on show. Each gesture becomes one edit, and so one undo step."""

import math
from functools import partial
from typing import Any, cast

import bpy
from bpy.props import BoolProperty, EnumProperty
from mathutils import Matrix

from solver_core import InputError
from solver_core.for_blender.edits import Door, Edit, MoveWall, SetPiece, SetStairs
from solver_core.for_blender.furniture import item_of
from solver_core.for_blender.geometry import XY
from solver_core.for_blender.records import Piece, Room
from solver_core.for_blender.solids import Walls

from ..drawing import overlay
from ..drawing.overlay import ACCENT
from ..drawing.painter import Painter
from ..drawing.sketch_tool import DRAG_PIXELS, USUAL_TOOL
from ..drawing.snapping import grid_step
from ..drawing.typed_numbers import TypedNumber
from ..drawing.viewport import FloorView, is_imperial
from ..operators.edits import hand_over
from ..operators.plans import NO_PLAN
from ..operators.scene_operator import Result, warm_worker
from ..properties.building import STOREY
from ..scene.buildings import FORMAT, active_building
from ..scene.selection import Picked, Selection, picked, select, selection_of
from ..scene.showing import shown_plan
from ..status import redraw
from .handles import EDIT_TOOL, draw_measures, held_mode
from .modes import MODE_CHOICES, MODES, SELECT
from .opening_grips import flipped
from .picking import grips_of, pick, plane_of, surface_under
from .piece_grips import facing_of
from .pulls import Grip, Proposal, Pull

GRIP_PIXELS = 10
STEP_FINENESS = 3
"""An edit snaps to a grid that is this many times finer on the screen than an outline's."""
HINTS = "Type a value, then Enter  |  Ctrl: no snapping  |  Esc: cancel"
HOW = [
    ("mouse", "Mouse", "Select or add what is under the mouse, and drag it"),
    ("move", "Move", "Move the selection"),
    ("turn", "Turn", "Turn the selected piece"),
]


def _can_edit(cls: Any, context: Any) -> bool:
    building = active_building(context.scene)
    cls.poll_message_set(f"{NO_PLAN}, and be in Object Mode")
    return bool(building and building.variants and building.format <= FORMAT and context.mode == "OBJECT")


class FLOORPLAN_OT_pull(bpy.types.Operator):
    """Select, drag or add a part of the plan"""

    bl_idname = "floorplan.pull"
    bl_label = "Pull"
    bl_options = {"INTERNAL"}

    how: EnumProperty(name="How", description="What starts the gesture", items=HOW, options={"SKIP_SAVE"})

    @classmethod
    def poll(cls, context: Any) -> bool:
        return _can_edit(cls, context) and bool(context.region and context.region.data) and not overlay.previews

    def invoke(self, context: Any, event: Any) -> Result:
        building = active_building(context.scene)
        self._pressed: XY = FloorView(context.region, Matrix()).mouse(event)
        self._typed, self._moved = TypedNumber(), self.how != "mouse"
        self._proposal: Proposal | None = None
        self._objection = ""
        self._adds = self.how == "mouse" and MODES[context.window_manager.floorplan_edit.mode].propose is not None
        try:
            grip = self._grab(context, building) if self.how == "mouse" else self._key_grip(context, building)
        except InputError as error:
            self.report({"WARNING"}, str(error))
            return {"CANCELLED"}
        if grip is None or (start := FloorView(context.region, self._plane).point(self._pressed)) is None:
            return {"CANCELLED"} if self.how == "mouse" else {"PASS_THROUGH"}
        self._grip, self._start = grip, start
        self._aim(context, event)
        overlay.previews.append(self._draw)
        context.workspace.status_text_set(f"{grip.hint}  |  {HINTS}")
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: Any, event: Any) -> Result:
        pressed = event.value == "PRESS"
        if overlay.is_given_up(context, event) or not context.region:
            self.cancel(context)
            return {"CANCELLED"}
        if event.type.startswith("TIMER"):
            return {"PASS_THROUGH"}
        self._typed.takes(event)
        self._aim(context, event)
        lets_go = event.type == "LEFTMOUSE" and pressed == (self.how != "mouse")
        if not (lets_go or (pressed and event.type in ("RET", "NUMPAD_ENTER"))):
            return {"RUNNING_MODAL"}
        self.cancel(context)
        if self._objection:
            self.report({"WARNING"}, self._objection)
        if self._proposal is None or _is_idle(edit := self._proposal.edit):
            return {"CANCELLED"}
        return hand_over(self, edit)

    def cancel(self, context: Any) -> None:
        overlay.end_preview(context)

    def _grab(self, context: Any, building: Any) -> Grip | None:
        """A handle of the selection goes before whatever lies under it."""
        settings, scale = context.window_manager.floorplan_edit, context.preferences.system.ui_scale
        mode = MODES[settings.mode]
        if not mode.propose and (held := picked(context)):
            self._plane = plane_of(building, held)
            view = FloorView(context.region, self._plane)
            away = [(math.dist(view.pixel(grip.point) or (-1e9, 0), self._pressed), grip) for grip in grips_of(held)]
            if close := [pair for pair in away if pair[0] <= GRIP_PIXELS * scale]:
                return min(close, key=lambda pair: pair[0])[1]
        level, self._plane, obj = surface_under(context, building, self._pressed)
        view, plan = FloorView(context.region, self._plane), shown_plan(building)
        if (point := view.point(self._pressed)) is None:
            raise InputError("Look at the building from above.")
        if level >= len(plan.storeys):
            raise InputError("This storey has no plan yet. Press Update.")
        if building.storey_index != level:
            building.storey_index = level
        if mode.propose:
            return Grip(point, mode.hint, partial(mode.propose, Walls(plan, level), settings))
        select(
            context, pick(building, level, obj, point, GRIP_PIXELS / 2 * scale * view.metres_per_pixel(self._pressed))
        )
        return next(iter(grips_of(held)), None) if (held := picked(context)) else None

    def _key_grip(self, context: Any, building: Any) -> Grip | None:
        """With several objects selected, the key is left to Blender."""
        held = picked(context)
        if held is None or not _is_all_that_is_selected(context, held.selection):
            return None
        self._plane = plane_of(building, held)
        if grip := next((grip for grip in grips_of(held) if grip.is_angle == (self.how == "turn")), None):
            return grip
        raise InputError(
            "Only furniture turns." if self.how == "turn" else "Drag the room's walls, or swap it with another."
        )

    def _aim(self, context: Any, event: Any) -> None:
        view, scale = FloorView(context.region, self._plane), context.preferences.system.ui_scale
        mouse, text = view.mouse(event), self._typed.text
        self._moved |= math.dist(mouse, self._pressed) > DRAG_PIXELS * scale
        self._end = (self._moved and view.point(mouse)) or self._start
        typed = (self._typed.angle() if self._grip.is_angle else self._typed.length(context.scene)) if text else None
        step = grid_step(view.metres_per_pixel(self._pressed) / STEP_FINENESS, is_imperial(context.scene))
        self._proposal, self._objection = None, ""
        if text and typed is None:
            self._objection = f'"{text}" is not {"an angle" if self._grip.is_angle else "a length"}.'
        elif self._adds or text or self._end != self._start:
            try:
                self._proposal = self._grip.propose(Pull(self._start, self._end, 0 if event.ctrl else step, typed))
            except InputError as error:
                self._objection = str(error)
        redraw()

    def _draw(self, region: Any) -> None:
        painter, proposal = Painter(FloorView(region, self._plane)), self._proposal
        if proposal:
            painter.lines(proposal.lines, ACCENT, 4)
            draw_measures(painter, proposal.measures)
        if words := f"{self._typed.text}|" if self._typed.text else proposal.words if proposal else self._objection:
            painter.label(self._end, words, ACCENT, line=1.5)


def _is_idle(edit: Edit) -> bool:
    """Whether a wall or a stair has been brought back to where it was."""
    return (isinstance(edit, MoveWall) and edit.start == edit.end) or (
        isinstance(edit, SetStairs) and edit.shift == (0, 0)
    )


def _is_all_that_is_selected(context: Any, selection: Selection) -> bool:
    building = active_building(context.scene)
    return all(selection_of(building, obj) == selection for obj in context.selected_objects)


class SelectionOperator(bpy.types.Operator):
    """It starts an edit of the selection. Its key is left to Blender when other objects are selected too."""

    bl_options = {"INTERNAL"}

    @classmethod
    def poll(cls, context: Any) -> bool:
        held = picked(context) if _can_edit(cls, context) else None
        cls.poll_message_set("Select one door, window, wall, room or piece")
        return held is not None and _is_all_that_is_selected(context, held.selection)

    def edit_of(self, held: Picked) -> Edit:
        raise NotImplementedError

    def execute(self, context: Any) -> Result:
        try:
            return hand_over(self, self.edit_of(cast(Picked, picked(context))))
        except InputError as error:
            self.report({"WARNING"}, str(error))
            return {"CANCELLED"}


class FLOORPLAN_OT_delete_selection(SelectionOperator):
    """Delete the selection for good. A wall's rooms merge, and a room's floor goes to its neighbour"""

    bl_idname = "floorplan.delete_selection"
    bl_label = "Delete"

    def edit_of(self, held: Picked) -> Edit:
        return held.removal()


class FLOORPLAN_OT_flip_selection(SelectionOperator):
    """Hang the door on its other end or let it swing the other way, turn the piece about, or turn the stairs"""

    bl_idname = "floorplan.flip_selection"
    bl_label = "Flip"

    side: BoolProperty(name="Side", description="Let a door swing into the other room", options={"SKIP_SAVE"})

    def edit_of(self, held: Picked) -> Edit:
        if isinstance(held.thing, Door):
            return flipped(held.level, held.id, held.thing, hinge=not self.side, side=self.side)
        if isinstance(held.thing, Piece):
            return SetPiece(storey=held.level, id=held.id, facing=facing_of(item_of(held.thing).frame.angle + math.pi))
        if isinstance(held.thing, Room) and held.thing.kind.flight:
            return SetStairs(storey=held.level, room=held.thing.name, flip=True)
        raise InputError("Only doors, furniture and stairs can be flipped.")


class FLOORPLAN_OT_pick_edit_tool(bpy.types.Operator):
    bl_idname = "floorplan.pick_edit_tool"
    bl_label = "Pick Edit Tool"
    bl_description = "Take up a tool that edits the plan, or put it away"
    bl_options = {"INTERNAL"}

    mode: EnumProperty(name="Tool", description="The tool to take up", items=MODE_CHOICES, default=SELECT)

    @classmethod
    def description(cls, context: Any, properties: Any) -> str:
        return MODES[properties.mode].hint

    @classmethod
    def poll(cls, context: Any) -> bool:
        return _can_edit(cls, context)

    def execute(self, context: Any) -> Result:
        again, building = held_mode(context) == self.mode, active_building(context.scene)
        context.window_manager.floorplan_edit.mode = self.mode
        bpy.ops.wm.tool_set_by_id(name=USUAL_TOOL if again else EDIT_TOOL)
        if not again and building.view != STOREY:
            building.view = STOREY
        warm_worker()
        redraw()
        return {"FINISHED"}


def _key(operator: Any, key: str, *, shift: bool = False, **properties: Any) -> tuple[Any, ...]:
    return operator.bl_idname, {"type": key, "value": "PRESS", "shift": shift}, {"properties": list(properties.items())}


class EditTool(bpy.types.WorkSpaceTool):
    bl_space_type = "VIEW_3D"
    bl_context_mode = "OBJECT"
    bl_idname = EDIT_TOOL
    bl_label = "Floorplan Edit"
    bl_description = "Move, add and delete the doors, windows, walls, stairs and furniture of a plan"
    bl_icon = "ops.transform.edge_slide"
    bl_keymap = (
        (FLOORPLAN_OT_pull.bl_idname, {"type": "LEFTMOUSE", "value": "PRESS", "ctrl": -1}, None),
        _key(FLOORPLAN_OT_pull, "G", how="move"),
        _key(FLOORPLAN_OT_pull, "R", how="turn"),
        _key(FLOORPLAN_OT_flip_selection, "F"),
        _key(FLOORPLAN_OT_flip_selection, "F", shift=True, side=True),
        _key(FLOORPLAN_OT_delete_selection, "X"),
        _key(FLOORPLAN_OT_delete_selection, "DEL"),
        ("wm.tool_set_by_id", {"type": "ESC", "value": "PRESS"}, {"properties": [("name", USUAL_TOOL)]}),
    )

    @staticmethod
    def draw_settings(context: Any, layout: Any, tool: Any) -> None:
        settings = context.window_manager.floorplan_edit
        layout.prop(settings, "mode")
        if settings.mode == "piece":
            layout.prop(settings, "model")


CLASSES = [FLOORPLAN_OT_pull, FLOORPLAN_OT_delete_selection, FLOORPLAN_OT_flip_selection, FLOORPLAN_OT_pick_edit_tool]
