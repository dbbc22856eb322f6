"""What a worker can be asked to do. Importing this loads no solver; running a task does."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from floorplan_assets.catalogue import Size

import solver_core
from solver_core import Brief, FacilitySpec, LevelSpec, Plan, StreetsSpec
from solver_core.model.edits import Edit

Progress = Callable[[float, str], None]
Spec = LevelSpec | FacilitySpec | StreetsSpec

SOLVERS = {LevelSpec: "solve_level", FacilitySpec: "solve_facility", StreetsSpec: "solve_streets"}
FURNISHING_SHARE = 0.15
"""The part of the progress bar that is kept for furniture."""


@dataclass(frozen=True)
class Solve:
    brief: Brief
    seed: int = 0
    options: Mapping[str, Any] = field(default_factory=dict)
    """Keywords of `solver_core.solve`."""

    def run(self, progress: Progress) -> list[Plan]:
        return [solver_core.solve(self.brief, self.seed, progress=progress, **self.options)]


@dataclass(frozen=True)
class Alternatives:
    brief: Brief
    count: int
    seed: int = 0
    options: Mapping[str, Any] = field(default_factory=dict)
    """Keywords of `solver_core.alternatives`."""

    def run(self, progress: Progress) -> list[Plan]:
        return solver_core.alternatives(self.brief, self.count, self.seed, progress=progress, **self.options)


@dataclass(frozen=True)
class Refine:
    plan: Plan
    rooms: Mapping[int, tuple[str, ...]]
    """By storey."""
    options: Mapping[str, Any] = field(default_factory=dict)
    """Keywords of `solver_core.refine`."""
    anew: bool = False
    """Whether to look for a different layout of the rooms, and not for a better one close by."""

    def run(self, progress: Progress) -> list[Plan]:
        from solver_core.editing.reshuffle import reshuffle

        plan, refine = self.plan, reshuffle if self.anew else solver_core.refine
        for done, (level, names) in enumerate(self.rooms.items()):
            progress(done / len(self.rooms), f"storey {level + 1}")
            plan = refine(plan, names, level, **self.options)
        return [plan]


@dataclass(frozen=True)
class Edited:
    plan: Plan
    edits: tuple[Edit, ...]
    options: Mapping[str, Any] = field(default_factory=dict)
    """Keywords of `solver_core.edit`."""

    def run(self, progress: Progress) -> list[Plan]:
        return [solver_core.edit(self.plan, self.edits, progress=progress, **self.options)]


@dataclass(frozen=True)
class Design:
    spec: Spec
    seed: int = 0
    options: Mapping[str, Any] = field(default_factory=dict)
    """`effort` and `time_limit`."""

    def run(self, progress: Progress) -> list[Any]:
        """One plan, or for streets one map."""
        if type(self.spec) not in SOLVERS:
            raise solver_core.InputError(
                f"This takes a level's, facility's or streets' spec, not a {type(self.spec).__name__}."
            )
        solve = getattr(solver_core, SOLVERS[type(self.spec)])
        return [solve(self.spec, self.seed, progress=progress, **self.options)]


Task = Solve | Alternatives | Refine | Edited | Design


@dataclass(frozen=True)
class Furnishing:
    """The arguments of `solver_core.furnish`."""

    seed: int
    density: float
    sizes: Mapping[str, Size]
    start: Plan | None = None

    def of(self, plan: Plan) -> Plan:
        return solver_core.furnish(plan, self.seed, density=self.density, sizes=self.sizes, start=self.start)


@dataclass(frozen=True)
class Job:
    task: Task
    furnishing: Furnishing | None = None

    def run(self, progress: Progress) -> list[Plan]:
        if self.furnishing is None:
            return self.task.run(progress)
        plans = self.task.run(lambda share, words: progress((1 - FURNISHING_SHARE) * share, words))
        progress(1 - FURNISHING_SHARE, "furnishing")
        return [self.furnishing.of(plan) for plan in plans]
