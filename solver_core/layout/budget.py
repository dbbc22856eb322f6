"""Counts work in a way that is the same on every run, so that a seed always reproduces its plan."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field

from solver_core.layout.options import Effort


@dataclass
class Budget:
    effort: Effort
    deadline: float = math.inf
    """On the monotonic clock. It is a safety net: a search that meets it says so."""
    on_work: Callable[[float], None] = field(default=lambda spent: None)
    spent: float = 0.0

    def spend(self, work: float) -> None:
        self.spent += work
        self.on_work(self.spent)

    @property
    def seconds_left(self) -> float:
        return max(self.deadline - time.monotonic(), 0)
