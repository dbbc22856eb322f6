"""The search for one storey: fresh layouts until one is nearly right, then sub-domains of the best."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from shapely.errors import GEOSException

from solver_core.geometry.cleaning import Layout
from solver_core.geometry.segments import boundary_segments
from solver_core.layout.assessment.assessment import Assessment, Breach, assess
from solver_core.layout.assessment.meetings import Meetings
from solver_core.layout.openings.finished_storey import finish_storey
from solver_core.layout.problem.posing import Stage
from solver_core.layout.problem.problem import Problem
from solver_core.layout.problem.programme import Programme
from solver_core.layout.problem.wings import rooms_by_wing
from solver_core.layout.search.subdomain import Subdomain, around_worst_room, with_hubs
from solver_core.layout.walls.pushing import pushed
from solver_core.layout.walls.settling import settle
from solver_core.model.plan import Storey
from solver_core.prices.finished_rooms import FinishedStorey
from solver_core.runtime.budget import Budget
from solver_core.runtime.refusal import Obstacle
from solver_core.validation.check import OBSTACLES, storey_faults
from solver_core.validation.survey import Survey

FirstLayout = Callable[[Problem, float, Budget, np.random.Generator], Layout | None]
"""A back end: given a problem and a looseness from 0 to 1, it tries once to tile the floor."""

REFINEMENT_RANGE_M = 3.0
FRESH_SHARE = 0.7
"""Of the steps, those that start from nothing rather than refine."""
MENDING_SHARE, MENDING_FROM = 0.55, 0.1
"""While no layout is sound, refinements get this share of the work beyond the first so much.

On a hard floor a fresh start costs as much as several of them, and seldom comes closer than the best near miss.
"""
PUSHING_SHARE = 0.35
"""Of the refinements of a layout that misses a requirement. A sound one gains too little to pay for the corner."""
WING_SHARE = 0.4
"""A layout's first refinement turns to a wing whose rooms are skewed, and so does this share of the later ones."""
MOST_REFINEMENTS = 18
NEAR_MISSES = 4
"""So many of a failed search's layouts are handed to the next."""
FATIGUE = 0.08
"""Each refinement that fails makes a layout look this much costlier, so that others get their turn."""
USUAL_EXCESS = 0.095
"""The cost a room, above what is good enough, that earns the effort's nominal polish."""
MOST_POLISH = 3.5
REFOUND = 0.7
"""Each time that a fresh start leads to the best layout again, this share of the polish is still worth it."""
WORK_PER_FINISH = 0.002
"""For each room."""


@dataclass(frozen=True, eq=False)
class Setting:
    """One way of posing the storey."""

    stage: Stage
    programme: Programme
    problem: Problem
    handicap: float = 0.0


@dataclass(eq=False)
class Candidate:
    setting: Setting
    assessment: Assessment
    refinements: int = 0
    """Sub-domains tried on it since it last improved."""
    storey: Storey | None = None
    refound: int = 0
    """How often a fresh start has led to it again."""

    @property
    def cost(self) -> float:
        return self.assessment.cost + self.setting.handicap

    @property
    def flaws(self) -> float:
        """The cost without the seed's taste."""
        return self.cost - self.assessment.leaning


class StoreySearch:
    def __init__(
        self, settings: Sequence[Setting], budget: Budget, random: np.random.Generator, first_layout: FirstLayout
    ) -> None:
        self.settings, self.budget, self.random, self.first_layout = settings, budget, random, first_layout
        self.start = budget.spent
        self.pool: list[Candidate] = []
        self.retired: list[Candidate] = []
        """Layouts that lost to a refinement of themselves, or the reverse."""
        self.obstacles: Counter[Breach] = Counter()
        self.looseness = [0.1] * len(settings)
        self.tries = 0
        self.refining = 0.0
        """The work that went into refinements."""
        self.met: dict[tuple[int, bytes], Candidate] = {}
        """By setting and topology, the sound layouts that sliding has led to."""

    def run(self) -> Candidate | None:
        effort = self.budget.effort
        rooms = len(self.settings[0].problem.rooms)
        size = max(rooms / 8, 0.6)
        # Each try costs more with more rooms, and a usual home of up to a dozen should still come at once.
        breadth = max(min(size, 1.1), size**2 / 2)
        while self.budget.lasts:
            spent = self.budget.spent - self.start
            leader = self._leader()
            excess = (leader.flaws / rooms if leader else np.inf) - effort.good_enough
            wanted = effort.polish * np.clip(excess / USUAL_EXCESS, 0, MOST_POLISH)
            wanted *= REFOUND**leader.refound if leader else 1
            if spent >= min(wanted * breadth, effort.patience * size):
                if best := self.best_valid():
                    return best
                if spent >= effort.patience * size:
                    return None
            try:
                self._step()
            except GEOSException:
                # Nearly coincident edges can defeat the geometry library. That loses one try, not the search.
                self.budget.spend(WORK_PER_FINISH * rooms)
        return self.best_valid()

    def offer(self, setting: Setting, layout: Layout) -> Candidate:
        rival = leader.cost if (leader := self._leader()) else np.inf
        assessment = settle(setting.problem, layout, self.budget, rival - setting.handicap)
        self.obstacles.update(assessment.breaches)
        self.pool.append(candidate := Candidate(setting, assessment))
        return candidate

    def _offer_if_new(self, setting: Setting, layout: Layout, fresh: bool) -> Candidate | None:
        """Sliding leads a topology to the same place every time, so one that is known is not slid again."""
        shapes = [layout[room.name] for room in setting.problem.rooms]
        key = id(setting), Meetings(setting.problem, *boundary_segments(shapes)).topology
        if known := self.met.get(key):
            known.refound += fresh
            return None
        candidate = self.offer(setting, layout)
        if not candidate.assessment.breaches:
            settled = id(setting), candidate.assessment.meetings.topology
            known = self.met.setdefault(settled, candidate)
            self.met[key] = self.met[settled] = candidate if candidate.cost < known.cost - 0.01 else known
            known.refound += fresh and known is not candidate
        return candidate

    def continue_from(self, other: "StoreySearch") -> None:
        """Take over another search of the same storey: how loose it had to be, and every sound layout it met."""
        self.looseness, self.tries = other.looseness, other.tries
        for candidate in other.pool + other.retired:
            if all(obstacle is Obstacle.LIKENESS for _, obstacle in candidate.assessment.breaches):
                setting = self.settings[other.settings.index(candidate.setting)]
                self.pool.append(Candidate(setting, assess(setting.problem, candidate.assessment.layout)))
                self.budget.spend(WORK_PER_FINISH * len(setting.problem.rooms) / 5)

    def retry(self, failed: "StoreySearch") -> None:
        """Begin with the layouts that came closest in another search of the same storey, in the same frame."""
        for candidate in sorted(failed.pool, key=lambda one: round(one.cost, 4))[:NEAR_MISSES]:
            self.offer(self.settings[failed.settings.index(candidate.setting)], candidate.assessment.layout)

    def best_valid(self) -> Candidate | None:
        while (leader := self._leader()) and not leader.storey:
            self._finish(leader)
        return leader

    def _finish(self, candidate: Candidate) -> None:
        """Add the doors and windows, and to the price whatever they show."""
        setting, assessment = candidate.setting, candidate.assessment
        self.budget.spend(WORK_PER_FINISH * len(setting.problem.rooms))
        storey = finish_storey(setting.stage, setting.programme, assessment.layout)
        faults = storey_faults(Survey(setting.stage.site, storey, frozenset(assessment.layout))) if storey else []
        if storey and not faults:
            candidate.storey = storey
            candidate.assessment = assessment.with_finish(FinishedStorey(setting.stage.site, storey))
        else:
            self.reject(
                candidate, [(fault.room or "", OBSTACLES[fault.rule]) for fault in faults] or [("", Obstacle.DOOR)]
            )

    def reject(self, candidate: Candidate, breaches: list[Breach]) -> None:
        """Mark a layout as missing requirements that its price did not show."""
        candidate.assessment = candidate.assessment.with_breaches(breaches)
        self.obstacles.update(breaches)

    def _leader(self) -> Candidate | None:
        """The cheapest layout that misses no requirement, as far as is known."""
        sound = [candidate for candidate in self.pool if not candidate.assessment.breaches]
        return min(sound, key=lambda candidate: round(candidate.cost, 4), default=None)

    def _step(self) -> None:
        hopeful = (
            one
            for one in self.pool
            if one.refinements <= MOST_REFINEMENTS
            and len(one.assessment.breaches) <= max(len(one.assessment.layout) / 3, 2)
        )
        promising = min(
            hopeful, key=lambda one: round(one.cost + FATIGUE * one.flaws * one.refinements, 4), default=None
        )
        before = self.budget.spent
        behind = not self._leader() and self.refining < MENDING_SHARE * (before - self.start - MENDING_FROM)
        if promising and (behind or self.random.random() >= FRESH_SHARE):
            self._refine(promising)
            self.refining += self.budget.spent - before
        else:
            self._start_afresh()

    def _next_setting(self) -> int:
        """The likeliest room list has most tries, and the others a share that grows while it fails."""
        handicaps = sorted({setting.handicap for setting in self.settings})
        if leader := self._leader():
            rank = min(handicaps.index(leader.setting.handicap) + (self.tries % 3 == 0), len(handicaps) - 1)
        else:
            rank = 0 if self.tries <= 5 or self.tries % 2 else (self.tries // 2 - 2) % len(handicaps)
        return int(
            self.random.choice([number for number, one in enumerate(self.settings) if one.handicap == handicaps[rank]])
        )

    def _start_afresh(self) -> None:
        self.tries += 1
        number = self._next_setting()
        setting, looseness = self.settings[number], self.looseness[number]
        layout = self.first_layout(setting.problem, looseness, self.budget, self.random)
        if layout:
            self._offer_if_new(setting, layout, fresh=True)
        looseness += -0.1 if layout else 0.2
        self.looseness[number] = max(looseness, 0) if looseness <= 1 else self.random.uniform(0.4, 1)

    def _refine(self, candidate: Candidate) -> None:
        problem, assessment = candidate.setting.problem, candidate.assessment
        candidate.refinements += 1
        if assessment.breaches and self.random.random() < PUSHING_SHARE:
            layout = pushed(problem, assessment, self.random)
        else:
            layout = self._solve_part(candidate)
        if layout and (refined := self._offer_if_new(candidate.setting, layout, fresh=False)):
            self.pool.remove(loser := candidate if refined.cost < candidate.cost - 1e-3 else refined)
            self.retired.append(loser)

    def _solve_part(self, candidate: Candidate) -> Layout | None:
        problem, assessment = candidate.setting.problem, candidate.assessment
        reach = REFINEMENT_RANGE_M * (1 if self.random.random() < 0.7 else 4)
        looseness = self.random.uniform(0, 1 if assessment.breaches else 0.6)
        wings = (
            list(rooms_by_wing(problem, assessment.layout))
            if candidate.refinements == 1 or self.random.random() < WING_SHARE
            else []
        )
        if wings:
            angle, names = wings[self.random.integers(len(wings))]
            part = Subdomain(
                problem, assessment.layout, with_hubs(problem, assessment, names, self.random), 4 * REFINEMENT_RANGE_M
            )
            found = part.search_turned(angle, looseness / 2, self.budget, self.random)
        else:
            part = Subdomain(problem, assessment.layout, around_worst_room(problem, assessment, self.random), reach)
            found = part.search(looseness, self.budget, self.random, anew=not assessment.breaches)
        return found and part.merged(found)
