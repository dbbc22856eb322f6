"""One solve of a level, a facility or streets: its randomness, its budget and its progress."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from solver_core.errors import InputError
from solver_core.runtime.budget import Budget, budget_for, generator
from solver_core.runtime.progress import Progress

SCALES = {"draft": 0.25, "normal": 1.0, "thorough": 4.0}
"""Each effort's work, against the usual."""
ALMOST = 0.99


@dataclass(frozen=True)
class Run:
    rng: np.random.Generator
    budget: Budget
    scale: float
    progress: Progress | None = None

    @classmethod
    def of(
        cls, spec: object, kind: type, seed: int, effort: str, time_limit: float | None, progress: Progress | None
    ) -> Self:
        """Raises InputError for a bad argument."""
        if not isinstance(spec, kind):
            raise InputError(f"This takes a {kind.__name__}, not a {type(spec).__name__}.")
        budget = budget_for(seed, effort, time_limit)
        return cls(generator(seed), budget, SCALES[effort], progress)

    def stage(self, words: str, number: int, stages: int, work: float) -> None:
        """From now on, report this stage, which should take about this much work."""
        if progress := self.progress:
            start = self.budget.spent
            self.budget.on_work = lambda spent: progress((number + min((spent - start) / work, ALMOST)) / stages, words)
            self.budget.spend(0)

    @property
    def way_out(self) -> str:
        """Of a search that found nothing."""
        return "try another seed or a higher effort" if self.budget.seconds_left else "raise the time limit"
