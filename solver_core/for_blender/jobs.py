"""The work that the solver's process can be asked to do, and the mailbox that carries it there and back."""

from solver_core.batch.processes import usable_cores
from solver_core.worker.mailbox import Done, Failed, Mailbox, Reply, Working
from solver_core.worker.tasks import Alternatives, Design, Edited, Furnishing, Job, Progress, Refine, Solve, Spec, Task

__all__ = [
    "Alternatives",
    "Design",
    "Done",
    "Edited",
    "Failed",
    "Furnishing",
    "Job",
    "Mailbox",
    "Progress",
    "Refine",
    "Reply",
    "Solve",
    "Spec",
    "Task",
    "Working",
    "usable_cores",
]
