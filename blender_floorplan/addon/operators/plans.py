"""The operators that generate plans, step through them and revise them."""

from collections.abc import Sequence
from typing import Any

import bpy
from bpy.props import BoolProperty, IntProperty

from solver_core import InputError, NoPlanError, Plan
from solver_core.for_blender.jobs import Alternatives, Refine, Solve, Task

from ...worker.client import WORKER
from ..preferences import solver_options
from ..scene.buildings import active_building, active_level
from ..scene.gathering import brief_of
from ..scene.showing import own_objects, show, shown_plan, shown_variant, store_plan
from .scene_operator import BuildingOperator, Result
from .waiting import WorkerOperator

NO_PLAN = "Generate a plan first"
UPDATE = "Change the plan as little as the brief allows. Everything else stays where it is"
SAME_OUTLINE_M = 0.002


def solving_options(building: Any) -> dict[str, Any]:
    return {"effort": building.effort, **solver_options()}


class FLOORPLAN_OT_generate(WorkerOperator):
    """Lay out the rooms, furnish them and build the house. Esc cancels"""

    bl_idname = "floorplan.generate"
    bl_label = "Generate"

    stay_close: BoolProperty(
        name="Stay Close", description="Change the plan on show as little as the brief allows", options={"SKIP_SAVE"}
    )

    @classmethod
    def description(cls, context: Any, properties: Any) -> str:
        return UPDATE if properties.stay_close else cls.__doc__ or ""

    def task(self, context: Any, building: Any) -> Task:
        if self.stay_close and building.variants:
            start = shown_plan(building)
            return Solve(brief_of(building), start.seed, solving_options(building) | {"start": start})
        return Solve(brief_of(building), building.seed, solving_options(building))

    def keep(self, building: Any, plans: Sequence[Plan]) -> None:
        if self.stay_close and building.variants:
            store_plan(shown_variant(building), plans[0], self._settings)
        else:
            super().keep(building, plans)


class NewLayout(WorkerOperator):
    """This operator solves with the next seed, and adds the plan to the variants."""

    def task(self, context: Any, building: Any) -> Task:
        return Solve(brief_of(building), building.seed + 1, solving_options(building))

    def keep(self, building: Any, plans: Sequence[Plan]) -> None:
        store_plan(building.variants.add(), plans[0], self._settings)
        building.variant_index, building.seed = len(building.variants) - 1, plans[0].seed


class FLOORPLAN_OT_new_layout(NewLayout):
    """Lay the rooms out afresh, round what is kept. The plan on show stays among the variants"""

    bl_idname = "floorplan.new_layout"
    bl_label = "New Layout"


class FLOORPLAN_OT_find_variants(WorkerOperator):
    """Look for several plans that really differ, and list them with the best first"""

    bl_idname = "floorplan.find_variants"
    bl_label = "Find Variants"

    def task(self, context: Any, building: Any) -> Task:
        return Alternatives(brief_of(building), building.variants_wanted, building.seed, solving_options(building))


class FLOORPLAN_OT_next_variant(NewLayout):
    """Show the next plan. After the last, solve a new one with another seed"""

    bl_idname = "floorplan.next_variant"
    bl_label = "Next Variant"

    @classmethod
    def obstacle(cls, building: Any) -> str | None:
        return super().obstacle(building) if building.variants else NO_PLAN

    def invoke(self, context: Any, event: Any) -> Result:
        building = active_building(context.scene)
        return self.execute(context) if _has_next(building) else super().invoke(context, event)

    def act(self, context: Any, building: Any) -> None:
        if _has_next(building):
            building.variant_index += 1
            show(building)
        else:
            super().act(context, building)


def _has_next(building: Any) -> bool:
    return building.variant_index + 1 < len(building.variants)


class FLOORPLAN_OT_previous_variant(BuildingOperator):
    """Show the previous plan"""

    bl_idname = "floorplan.previous_variant"
    bl_label = "Previous Variant"

    @classmethod
    def obstacle(cls, building: Any) -> str | None:
        return WorkerOperator.obstacle(building) if building.variant_index else "This is the first plan"

    def act(self, context: Any, building: Any) -> None:
        building.variant_index -= 1
        show(building)


class FLOORPLAN_OT_show_variant(BuildingOperator):
    """Build this plan"""

    bl_idname = "floorplan.show_variant"
    bl_label = "Show Variant"

    index: IntProperty(name="Index", description="Counted from 0", min=0)

    @classmethod
    def obstacle(cls, building: Any) -> str | None:
        return WorkerOperator.obstacle(building)

    def act(self, context: Any, building: Any) -> None:
        if self.index >= len(building.variants):
            raise InputError(f"There is no variant {self.index}: the building has {len(building.variants)}.")
        building.variant_index = self.index
        show(building)


class PlanEditor(WorkerOperator):
    """This operator replaces the plan on show, and leaves the other variants."""

    @classmethod
    def obstacle(cls, building: Any) -> str | None:
        return super().obstacle(building) if building.variants else NO_PLAN

    def keep(self, building: Any, plans: Sequence[Plan]) -> None:
        if [storey.rooms for storey in plans[0].storeys] == [storey.rooms for storey in shown_plan(building).storeys]:
            self.report({"INFO"}, "No better layout of those rooms was found.")
        store_plan(shown_variant(building), plans[0], self._settings)

    def refining(self, building: Any, rooms: dict[int, tuple[str, ...]], anew: bool) -> Refine:
        """The plan takes on the edited brief, provided that it still has the outlines and rooms of that."""
        plan, brief = shown_plan(building), brief_of(building)
        if len(plan.storeys) != len(brief.storeys) or any(
            old.polygon.hausdorff_distance(new.polygon) > SAME_OUTLINE_M
            for old, new in zip(plan.storeys, brief.storeys)
        ):
            raise NoPlanError("The outline has changed since this plan was made. Press Update.")
        if brief.rooms:  # The plan's own brief has them shared out among the storeys.
            brief = plan.brief
        for level, (asked, before) in enumerate(zip(brief.storeys, plan.brief.storeys)):
            if {(room.name, room.type) for room in asked.leaves()} != {
                (room.name, room.type) for room in before.leaves()
            }:
                raise NoPlanError(f"The room list of storey {level + 1} has changed since this plan. Press Update.")
        options = {
            "effort": building.effort,
            "seed": building.seed + 1,
            "time_limit": solving_options(building).get("time_limit"),
        }
        return Refine(plan.model_copy(update={"brief": brief}), rooms, options, anew)


class FLOORPLAN_OT_solve_unlocked(PlanEditor):
    """Keep the locked rooms of this storey, and the stairs, and lay out its other rooms afresh"""

    bl_idname = "floorplan.solve_unlocked"
    bl_label = "Re-solve Unlocked"

    def task(self, context: Any, building: Any) -> Task:
        level = active_level(building)
        locked = {room.name for room in building.storeys[level].planned if room.locked}
        rooms = [room for storey in shown_plan(building).storeys[level : level + 1] for room in storey.rooms]
        free = tuple(room.name for room in rooms if room.name not in locked and not room.kind.shaft)
        if len(free) < 2:
            raise InputError("Unlock at least two rooms of this storey: one alone can only keep its place.")
        return self.refining(building, {level: free}, anew=True)

    def keep(self, building: Any, plans: Sequence[Plan]) -> None:
        super().keep(building, plans)
        building.seed += 1


class FLOORPLAN_OT_refine_selected(PlanEditor):
    """Improve the selected rooms about where they are. One room alone is refined with its neighbours"""

    bl_idname = "floorplan.refine_selected"
    bl_label = "Refine Selected"

    def task(self, context: Any, building: Any) -> Task:
        objects = set(context.selected_objects).intersection(own_objects(building))
        picked = {(obj.get("floorplan_storey"), obj.get("floorplan_room")) for obj in objects}
        rooms = {}
        for level, (storey, planned) in enumerate(zip(building.storeys, shown_plan(building).storeys)):
            free = {row.name: row for row in storey.planned if not row.locked}
            chosen = [name for name, row in free.items() if row.selected or (level, name) in picked]
            if len(chosen) == 1:
                # `refine` would add the neighbours itself, locked or not.
                around = planned.room(chosen[0]).shape.buffer(0.02)
                chosen = [name for name in free if (planned.room(name).shape & around).area > 0.005]
            if len(chosen := [name for name in chosen if not planned.room(name).kind.shaft]) > 1:
                rooms[level] = tuple(chosen)
        if not rooms:
            raise InputError("Tick some unlocked rooms in the list, or select their floors in the viewport.")
        return self.refining(building, rooms, anew=False)


class FLOORPLAN_OT_cancel(bpy.types.Operator):
    """Stop the solver, and keep the building as it is"""

    bl_idname = "floorplan.cancel"
    bl_label = "Cancel"

    def execute(self, context: Any) -> Result:
        WORKER.cancel()
        return {"FINISHED"}


CLASSES = [
    FLOORPLAN_OT_generate,
    FLOORPLAN_OT_find_variants,
    FLOORPLAN_OT_next_variant,
    FLOORPLAN_OT_previous_variant,
    FLOORPLAN_OT_show_variant,
    FLOORPLAN_OT_solve_unlocked,
    FLOORPLAN_OT_refine_selected,
    FLOORPLAN_OT_new_layout,
    FLOORPLAN_OT_cancel,
]
