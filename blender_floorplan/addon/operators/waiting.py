"""The base of the operators that wait for the worker: blocking from a script, and modal from a button."""

from collections.abc import Sequence
from typing import Any

import bpy

from solver_core import FloorplanError, Plan
from solver_core.for_blender.jobs import Done, Edited, Failed, Job, Refine, Task, Working

from ...worker.client import WORKER
from ..scene.buildings import active_building
from ..scene.showing import furnishing_of, furniture_settings, keep_plans, show, style_of
from ..status import Status, add_warnings, building_at, key_of, set_failure, set_status, status_of
from .scene_operator import BuildingOperator, Result, warm_worker

POLL_EVERY_S = 0.01

_timers: list[Any] = []


def remove_timers() -> None:
    """Blender drops a running operator without a word when its class is unregistered."""
    context: Any = bpy.context
    while _timers:
        context.window_manager.event_timer_remove(_timers.pop())


def other_modal_runs(context: Any, own: Any = None) -> bool:
    """Whether the user is in the middle of moving or drawing something, which a rebuild would pull away."""
    return any(
        operator.bl_idname.startswith(("TRANSFORM_OT", "MESH_OT", "CURVE_OT", "GREASE_PENCIL_OT", "FLOORPLAN_OT"))
        for window in context.window_manager.windows
        for operator in window.modal_operators
        if operator != own
    )


class WorkerOperator(BuildingOperator):
    """While it waits it holds the building's key and no reference, since an undo frees all data."""

    def task(self, context: Any, building: Any) -> Task:
        raise NotImplementedError

    def keep(self, building: Any, plans: Sequence[Plan]) -> None:
        """Store the result among the building's variants."""
        keep_plans(building, plans, self._settings)

    def shown(self, building: Any) -> None:
        """This is called once the result has been built."""

    @classmethod
    def obstacle(cls, building: Any) -> str | None:
        return "The solver is busy. Esc cancels it" if WORKER.job else None

    def act(self, context: Any, building: Any) -> None:
        try:
            self._finish(building, WORKER.run(self._job_for(context, building)))
        except FloorplanError as error:
            set_failure(key_of(building), error)
            raise

    def invoke(self, context: Any, event: Any) -> Result:
        building = active_building(context.scene)
        self._key = key_of(building)
        self._plans: Sequence[Plan] | None = None
        try:
            self._job = self._job_for(context, building)
            WORKER.submit(self._job)
        except FloorplanError as error:
            return self._fail(error)
        set_status(self._key, Status(0.0, "starting"))
        self._timer = context.window_manager.event_timer_add(POLL_EVERY_S, window=context.window)
        _timers.append(self._timer)
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: Any, event: Any) -> Result:
        # Undo, redo, loading a file, the Cancel button and disabling the add-on all take the job away.
        given_up = self._plans is None and WORKER.job is not self._job
        if given_up or (event.type == "ESC" and event.value == "PRESS") or not building_at(self._key):
            self.cancel(context)
            warm_worker()
            return {"CANCELLED", "PASS_THROUGH"} if given_up else {"CANCELLED"}
        if event.type != "TIMER":
            return {"PASS_THROUGH"}
        match WORKER.poll():
            case Working(share, words):
                set_status(self._key, Status(share, words))
            case Failed(error):
                self.cancel(context)
                return self._fail(error)
            case Done(plans):
                self._plans = plans
        if self._plans is None or other_modal_runs(context, self):
            return {"PASS_THROUGH"}
        self.cancel(context)
        try:
            self._finish(building_at(self._key), self._plans)
        except FloorplanError as error:
            self._fail(error)
        return {"FINISHED"}

    def cancel(self, context: Any) -> None:
        if self._timer in _timers:
            _timers.remove(self._timer)
            context.window_manager.event_timer_remove(self._timer)
        if WORKER.job is self._job:
            WORKER.cancel()
        set_status(self._key, Status())

    def _job_for(self, context: Any, building: Any) -> Job:
        context.view_layer.update()
        style_of(building)
        task = self.task(context, building)
        self._settings = furniture_settings(building)
        warm_worker()
        if isinstance(task, Edited):  # An edit looks after the furniture itself.
            return Job(task)
        if isinstance(task, Refine):
            return Job(task, furnishing_of(building, task.plan.seed, task.plan))
        return Job(task, furnishing_of(building, task.seed, task.options.get("start")))

    def _finish(self, building: Any, plans: Sequence[Plan]) -> None:
        set_status(key_of(building), Status())
        self.keep(building, plans)
        remarks = status_of(building).warnings
        show(building)
        add_warnings(building, remarks)
        self.shown(building)

    def _fail(self, error: FloorplanError) -> Result:
        """The panel has the whole explanation, so the status bar needs no pop-up."""
        set_failure(self._key, error)
        self.report({"WARNING"}, str(error).splitlines()[0])
        return {"CANCELLED"}
