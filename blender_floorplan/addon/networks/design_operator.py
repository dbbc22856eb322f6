"""The base class of the operators that work on a level, a facility or streets."""

from typing import Any

from ...worker.client import WORKER
from ..operators.scene_operator import SceneOperator
from .settings import FORMAT, active_design

NEWER = "This design was saved by a newer Floorplan. Upgrade the add-on to edit it."
BUSY = "The solver is busy. Esc cancels it"


class DesignOperator(SceneOperator):
    """This operator works on the design of the use that the panel shows."""

    needs_worker = False

    @classmethod
    def poll(cls, context: Any) -> bool:
        design = active_design(context.scene)
        busy = BUSY if cls.needs_worker and WORKER.job else None
        if reason := "Start a design first" if design is None else NEWER if design.format > FORMAT else busy:
            cls.poll_message_set(reason)
        return not reason

    def act(self, context: Any, building: Any) -> None:
        self.change(context, active_design(context.scene))

    def change(self, context: Any, design: Any) -> None:
        """Do the work, or raise FloorplanError."""
        raise NotImplementedError
