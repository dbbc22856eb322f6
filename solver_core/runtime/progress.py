"""Turns work spent into a share for a progress bar."""

from collections.abc import Callable

from solver_core.runtime.budget import Budget

HALFWAY_POLISH_SHARE, HALFWAY_WORK = 0.5, 0.05
"""A storey shows as half done after this share of the effort's polish, plus this much work."""
ALMOST_DONE_SHARE = 0.99
"""Progress goes no higher than this while there is work left."""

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
        halfway = HALFWAY_POLISH_SHARE * self.budget.effort.polish + HALFWAY_WORK
        step = self.plan * self.storeys + self.level + done / (done + halfway)
        self.share = max(self.share, min(step / (self.plans * self.storeys), ALMOST_DONE_SHARE))
        words = f"storey {self.level + 1} of {self.storeys}"
        self.progress(self.share, words if self.plans == 1 else f"variant {self.plan + 1}, {words}")
