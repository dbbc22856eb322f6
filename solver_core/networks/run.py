"""One solve of a level, a facility or streets: its randomness, its budget and its progress."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from solver_core.errors import InputError
from solver_core.runtime.budget import Budget, budget_for, generator
from solver_core.runtime.cp_sat import Answer, Formula, Search
from solver_core.runtime.progress import ALMOST_DONE_SHARE, Progress

WORK_PER_CONSTRAINT = 1.2e-5
"""Writing and loading one constraint counts as this much of CP-SAT's deterministic time."""
WORK_PER_SOLVE = 0.002
"""Starting one search counts as this much of CP-SAT's deterministic time."""


@dataclass(frozen=True)
class Run:
    rng: np.random.Generator
    budget: Budget
    progress: Progress | None = None

    @classmethod
    def of(
        cls, spec: object, kind: type, seed: int, effort: str, time_limit: float | None, progress: Progress | None
    ) -> Self:
        """Start a run for a spec that must be of this kind. Raises InputError for a bad argument."""
        if not isinstance(spec, kind):
            raise InputError(f"This takes a {kind.__name__}, not a {type(spec).__name__}.")
        budget = budget_for(seed, effort, time_limit)
        return cls(generator(seed), budget, progress)

    @property
    def scale(self) -> float:
        """The effort multiplies the usual amounts of work by this."""
        return self.budget.effort.network_scale

    def solve(self, formula: Formula, work: float, *, first: bool = False, relax: bool = False) -> Answer:
        """Search once and pay for it. `first` stops at any answer. `relax` adds the linear relaxation, for proofs."""
        seed = 0 if formula.impossible else int(self.rng.integers(2**30))
        answer = formula.solve(Search(work, seed, self.budget.seconds_left, relax=relax), first=first)
        self.budget.spend(answer.work + WORK_PER_SOLVE + WORK_PER_CONSTRAINT * formula.constraint_count)
        return answer

    def stage(self, words: str, number: int, stages: int, work: float) -> None:
        """From now on, report this stage, which should take about this much work."""
        if progress := self.progress:
            start = self.budget.spent

            def report(spent: float) -> None:
                progress((number + min((spent - start) / work, ALMOST_DONE_SHARE)) / stages, words)

            self.budget.on_work = report
            self.budget.spend(0)

    @property
    def way_out(self) -> str:
        """This advises the user what to try after a search that found nothing."""
        return "try another seed or a higher effort" if self.budget.seconds_left else "raise the time limit"
