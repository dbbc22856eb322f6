"""Turns work spent into a share for a progress bar."""

from collections.abc import Callable

from solver_core.runtime.budget import Budget

Progress = Callable[[float, str], None]


class Reporter:
    """The work that a solve needs is not known beforehand, so the share only ever approaches the end of a step."""

    def __init__(self, progress: Progress | None, budget: Budget, storeys: int, plans: int) -> None:
        self.progress = progress or (lambda share, words: None)
        self.budget, self.storeys, self.plans = budget, storeys, plans
        self.plan, self.level, self.start, self.share = 0, 0, 0.0, 0.0
        budget.on_work = self._work

    def storey(self, level: int) -> None:
        self.level, self.start = level, self.budget.spent
        self._work(self.start)

    def _work(self, spent: float) -> None:
        done = spent - self.start
        step = self.plan * self.storeys + self.level + done / (done + 0.5 * self.budget.effort.polish + 0.05)
        self.share = max(self.share, min(step / (self.plans * self.storeys), 0.99))
        words = f"storey {self.level + 1} of {self.storeys}"
        self.progress(self.share, words if self.plans == 1 else f"variant {self.plan + 1}, {words}")
