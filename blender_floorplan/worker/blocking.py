"""Runs the solving functions of solver_core in the worker, and waits for their results."""

from typing import Any

from solver_core import Brief, Plan
from solver_core.for_blender.jobs import Alternatives, Design, Edited, Job, Progress, Solve, Spec

from .client import WORKER


def solve(brief: Brief, seed: int = 0, *, progress: Progress | None = None, **options: Any) -> Plan:
    return WORKER.run(Job(Solve(brief, seed, options)), progress)[0]


def alternatives(
    brief: Brief, count: int, seed: int = 0, *, progress: Progress | None = None, **options: Any
) -> list[Plan]:
    return list(WORKER.run(Job(Alternatives(brief, count, seed, options)), progress))


def edit(plan: Plan, edits: Any, *, progress: Progress | None = None, **options: Any) -> Plan:
    return WORKER.run(Job(Edited(plan, edits, options)), progress)[0]


def design(spec: Spec, seed: int = 0, *, progress: Progress | None = None, **options: Any) -> Any:
    """Run `solve_level`, `solve_facility` or `solve_streets`, whichever takes this spec."""
    return WORKER.run(Job(Design(spec, seed, options)), progress)[0]
