"""Counts work in a way that is the same on every run, so that a seed always reproduces its plan."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from solver_core.errors import InputError
from solver_core.model.values import did_you_mean
from solver_core.runtime.effort import EFFORTS, Effort

SEARCH_BYTES = 64 * 2**20


@dataclass
class Budget:
    """The work that one solve has spent, and the limits at which it must stop."""

    effort: Effort
    deadline: float = math.inf
    """Searches stop at this time on the monotonic clock. It is a safety net: a search that meets it says so."""
    on_work: Callable[[float], None] = field(default=lambda spent: None)
    spent: float = 0.0
    ceiling: float = math.inf
    """No search goes on once this much is spent."""
    memory: int = SEARCH_BYTES
    """The bytes that one search may hold. It counts them itself, and forgets its worst partial answers."""

    @property
    def lasts(self) -> bool:
        return self.spent < self.ceiling and self.seconds_left > 0

    def spend(self, work: float) -> None:
        self.spent += work
        self.on_work(self.spent)

    @property
    def seconds_left(self) -> float:
        return max(self.deadline - time.monotonic(), 0)


def budget_for(seed: int, effort: str, time_limit: float | None) -> Budget:
    if not isinstance(seed, int | np.integer) or isinstance(seed, bool):
        raise InputError(f"The seed must be a whole number, not {seed!r}.")
    if effort not in EFFORTS:
        raise InputError(f'Unknown effort "{effort}". {did_you_mean(effort, EFFORTS)}')
    if time_limit is not None and not time_limit > 0:
        raise InputError(f"The time limit must be above 0 seconds, not {time_limit}.")
    return Budget(EFFORTS[effort], time.monotonic() + (time_limit or math.inf))


def generator(seed: int) -> np.random.Generator:
    return np.random.default_rng([abs(seed), int(seed < 0)])
