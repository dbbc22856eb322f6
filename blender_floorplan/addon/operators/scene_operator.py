"""The base classes of the operators. Each is one undo step, and a failure is a message that changes nothing."""

from contextlib import suppress
from typing import Any

import bpy

from solver_core import BackendError, FloorplanError

from ...worker.client import WORKER
from ..preferences import extra_packages
from ..scene.buildings import FORMAT, NEWER, active_building
from ..status import redraw

Result = set[Any]


def warm_worker() -> None:
    """Let the solver load while the user draws."""
    WORKER.extra_packages = extra_packages()
    if not bpy.app.background:
        with suppress(BackendError):  # Generate meets the same failure, and reports it.
            WORKER.warm()


class SceneOperator(bpy.types.Operator):
    bl_options = {"UNDO"}

    def act(self, context: Any, building: Any) -> None:
        """Do the work, or raise FloorplanError. `building` is the active one, or None."""
        raise NotImplementedError

    def execute(self, context: Any) -> Result:
        context.view_layer.update()
        try:
            self.act(context, active_building(context.scene))
        except FloorplanError as error:
            self.report({"ERROR"}, str(error))
            return {"CANCELLED"}
        redraw()
        return {"FINISHED"}


class BuildingOperator(SceneOperator):
    @classmethod
    def obstacle(cls, building: Any) -> str | None:
        """Return why the operator cannot run on this building now, or None if it can."""
        return None

    @classmethod
    def poll(cls, context: Any) -> bool:
        building = active_building(context.scene)
        reason = (
            "Draw an outline first" if not building else NEWER if building.format > FORMAT else cls.obstacle(building)
        )
        if reason:
            cls.poll_message_set(reason)
        return not reason
