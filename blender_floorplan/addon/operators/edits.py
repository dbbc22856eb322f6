"""The operators that edit the plan on show: one for each kind of edit, and one for several at once."""

import json
from collections.abc import Sequence
from typing import Any, cast

import bpy
from bpy.props import FloatVectorProperty, StringProperty

from solver_core import InputError, Plan
from solver_core.for_blender.edits import (
    LISTS,
    AddStorey,
    DrawRoom,
    DrawWall,
    Edit,
    MoveWall,
    Release,
    SetDoor,
    SetPiece,
    SetWindow,
    Sort,
    edit_from,
    edits_from,
    ids_of,
    released,
)
from solver_core.for_blender.geometry import rounded
from solver_core.for_blender.jobs import Edited, Task
from solver_core.for_blender.records import json_from

from ..properties.fields import plain, title_of
from ..properties.kept import keep_of
from ..scene.buildings import active_building, active_level
from ..scene.drawn import keep_drawn
from ..scene.following import object_edits, put_back
from ..scene.gathering import brief_of
from ..scene.loading import load_changes
from ..scene.selection import Selection, follow_wall, select
from ..scene.showing import furnishing_of, shown_plan, shown_variant, store_plan
from ..status import Status, add_warnings, key_of, set_status
from .edit_fields import DESCRIPTIONS, operator_name, properties_of
from .plans import NO_PLAN, PlanEditor, solving_options
from .scene_operator import BuildingOperator, Result
from .waiting import WorkerOperator

TOLD_NOTES = ("released", "resized")
"""Notes of these kinds tell what an edit has overruled, so the panel shows them at once."""
NEW_ELEMENTS: dict[type, Sort] = {
    SetDoor: "door",
    SetWindow: "window",
    SetPiece: "piece",
    DrawRoom: "room",
    DrawWall: "room",
}


class EditOperator(PlanEditor):
    """It writes edits into the brief, and the plan follows. One that cannot work changes nothing."""

    def edits(self, context: Any, building: Any) -> Sequence[Edit]:
        raise NotImplementedError

    def task(self, context: Any, building: Any) -> Task:
        self._brief, self._before = brief_of(building), shown_plan(building)
        self._edits = tuple(self.edits(context, building))
        options = solving_options(building) | {"brief": self._brief}
        if furnishing := furnishing_of(building, self._before.seed):
            options |= {"density": furnishing.density, "sizes": furnishing.sizes}
        return Edited(self._before, self._edits, options)

    def keep(self, building: Any, plans: Sequence[Plan]) -> None:
        load_changes(building, self._brief, plans[0].brief)
        store_plan(shown_variant(building), plans[0], self._settings)
        put_back(building, self._edits)
        add_warnings(building, (note.text for note in plans[0].notes if note.kind in TOLD_NOTES))
        for edit in self._edits:
            if isinstance(edit, AddStorey):
                building.storey_index = edit.storey + (not edit.below)

    def shown(self, building: Any) -> None:
        """What the last edit has added becomes the selection, and a selected wall stays so."""
        edit = self._edits[-1]
        if isinstance(edit, MoveWall):
            follow_wall(edit.start, edit.end)
        if (
            (sort := NEW_ELEMENTS.get(type(edit)))
            and not getattr(edit, "id", None)
            and edit.storey < len(self._before.storeys)
        ):
            old, new = (
                ids_of(getattr(plan.storeys[edit.storey], LISTS[sort])) for plan in (self._before, shown_plan(building))
            )
            kept = {one.id for one in getattr(keep_of(building.storeys[edit.storey]), LISTS[sort])}
            if added := sorted(set(new) - set(old), key=lambda one: (one not in kept, one)):
                select(bpy.context, Selection(key_of(building), edit.storey, sort, added[0]))


class FLOORPLAN_OT_edit(EditOperator):
    """Make several edits of the plan in one step"""

    bl_idname = "floorplan.edit"
    bl_label = "Edit Plan"
    bl_options = {"UNDO", "INTERNAL"}

    changes: StringProperty(name="Edits", description="A JSON list of edits, as solver_core.edit takes them")

    def edits(self, context: Any, building: Any) -> Sequence[Edit]:
        if not (edits := edits_from(json_from(self.changes, "changes"), "changes")):
            raise InputError("changes: the list has no edit.")
        return edits


class FLOORPLAN_OT_follow_objects(EditOperator):
    """Edit the plan to match the doors, windows and pieces whose objects were moved, turned, scaled or deleted"""

    bl_idname = "floorplan.follow_objects"
    bl_label = "Follow Objects"

    def edits(self, context: Any, building: Any) -> Sequence[Edit]:
        if not (edits := object_edits(building)):
            raise InputError("No generated door, window or piece has been moved or deleted.")
        return edits


class FLOORPLAN_OT_drag_partition(EditOperator):
    """Move a wall of the selected storey, no further than its rooms allow"""

    bl_idname = "floorplan.drag_partition"
    bl_label = "Drag Partition"
    bl_options = {"UNDO", "INTERNAL"}

    start: FloatVectorProperty(name="Start", description="A point on the wall, in metres", size=2)
    end: FloatVectorProperty(name="End", description="Where that point should go", size=2)

    def edits(self, context: Any, building: Any) -> Sequence[Edit]:
        return [
            MoveWall(storey=active_level(building), start=rounded(self.start), end=rounded(self.end), yielding=True)
        ]


class OneEdit:
    """An operator whose properties are the fields of one kind of edit. Those that are not given are left out."""

    edit_type: type[Edit]
    properties: Any

    def edits(self, context: Any, building: Any) -> Sequence[Edit]:
        data: dict[str, Any] = {
            "action": self.edit_type.model_fields["action"].default,
            "storey": active_level(building),
        }
        for name in self.edit_type.model_fields:
            if name != "action" and self.properties.is_property_set(name):
                value = getattr(self.properties, name)
                data[name] = json_from(value, name) if name == "polygon" else _plain(value)
        return [edit_from(data, type(self).bl_label)]  # type: ignore[attr-defined]


class OneDrawing(OneEdit):
    """Before there is a plan, what is drawn goes straight into the brief."""

    @classmethod
    def obstacle(cls, building: Any) -> str | None:
        return WorkerOperator.obstacle(building)

    def invoke(self: Any, context: Any, event: Any) -> Result:
        planned = active_building(context.scene).variants
        result: Result = EditOperator.invoke(self, context, event) if planned else self.execute(context)
        return result

    def act(self: Any, context: Any, building: Any) -> None:
        if building.variants:
            EditOperator.act(self, context, building)
        else:
            keep_drawn(building, self.edits(context, building)[0])


class FLOORPLAN_OT_release(OneEdit, BuildingOperator):
    """Hand kept things back to the solver. They stay where they are until a solve has a reason to change them"""

    bl_idname = "floorplan.release"
    bl_label = "Release"
    edit_type = Release
    __annotations__ = properties_of(Release)

    def act(self, context: Any, building: Any) -> None:
        brief, (edit,) = brief_of(building), self.edits(context, building)
        plan = shown_plan(building) if building.variants else None
        load_changes(building, brief, released(brief, cast(Release, edit), plan))
        set_status(key_of(building), Status())


def _plain(value: Any) -> Any:
    return plain(value) if isinstance(value, str | int | float) else [_plain(part) for part in value]


def _operator_for(kind: type[Edit]) -> type:
    name = operator_name(kind)
    members = {
        "__doc__": DESCRIPTIONS[kind],
        "__annotations__": properties_of(kind),
        "bl_idname": f"floorplan.{name}",
        "bl_label": title_of(name),
        "bl_options": {"UNDO", "INTERNAL"},
        "edit_type": kind,
    }
    return type(
        f"FLOORPLAN_OT_{name}", (OneDrawing if kind in (DrawRoom, DrawWall) else OneEdit, EditOperator), members
    )


def start_edits(edits: Sequence[Edit], *, wait: bool = False) -> str | None:
    """Run edits as a button would, as one undo step. Returns why they cannot start, if they cannot.

    With `wait`, as without a window, it returns when they are done, and tells why if they failed.
    """
    operators: Any = bpy.ops
    data = [edit.model_dump(mode="json", exclude_none=True) for edit in edits]
    if len(edits) == 1:
        operator = getattr(operators.floorplan, operator_name(type(edits[0])))
        properties = {key: json.dumps(value) if key == "polygon" else value for key, value in data[0].items()}
        del properties["action"]
    else:
        operator, properties = operators.floorplan.edit, {"changes": json.dumps(data)}
    if not operator.poll():
        return WorkerOperator.obstacle(None) or NO_PLAN
    try:
        operator("EXEC_DEFAULT" if wait or bpy.app.background else "INVOKE_DEFAULT", not wait, **properties)
    except RuntimeError as error:
        return str(error).removeprefix("Error: ").strip()
    return None


def hand_over(operator: Any, edit: Edit) -> Result:
    """End a gesture by starting its edit, whose own operator makes the undo step.

    A failure is only a warning, since an error would open a pop-up under the mouse.
    """
    if reason := start_edits([edit]):
        operator.report({"WARNING"}, reason)
    return {"CANCELLED"}


CLASSES = [
    FLOORPLAN_OT_edit,
    FLOORPLAN_OT_follow_objects,
    FLOORPLAN_OT_drag_partition,
    FLOORPLAN_OT_release,
    *map(_operator_for, DESCRIPTIONS),
]
