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
from solver_core.runtime.refusal import Obstacle, Refusal
from solver_core.validation.check import OBSTACLES, storey_faults
from solver_core.validation.survey import Survey

FirstLayout = Callable[[Problem, float, Budget, np.random.Generator], Layout | None]
"""A back end: given a problem and a looseness from 0 to 1, it tries once to tile the floor."""

REFINEMENT_RANGE_M = 3.0
"""The rooms of a sub-domain usually stay within this distance of where they were."""
FAR_SHARE, FAR_FACTOR = 0.3, 4
"""This share of the sub-domains, and every wing, let their rooms go that many times as far."""
FRESH_SHARE = 0.7
"""This share of the steps start from nothing, and the others refine a layout."""
MENDING_SHARE, MENDING_FROM = 0.55, 0.1
"""While no layout is sound, refinements get this share of the work beyond the first so much.

On a hard floor a fresh start costs as much as several of them, and seldom comes closer than the best near miss.
"""
PUSHING_SHARE = 0.35
"""This share of the tries to mend a layout push one wall. A sound layout gains too little to pay for the corner."""
WING_SHARE = 0.4
"""A layout's first refinement turns to a wing whose rooms are skewed, and so does this share of the later ones."""
MOST_REFINEMENTS = 18
"""A layout is given up after this many refinements in a row have not improved it."""
NEAR_MISSES = 4
"""So many of a failed search's layouts are handed to the next."""
FATIGUE = 0.08
"""Each refinement that fails makes a layout look this much costlier, so that others get their turn."""
USUAL_EXCESS = 0.095
"""A layout that costs this much a room above what is good enough gets the effort's nominal polish."""
MOST_POLISH = 3.5
"""The poorest layout gets this many times the nominal polish."""
REFOUND = 0.7
"""Each time that a fresh start leads to the best layout again, this share of the polish is still worth it."""
WORK_PER_FINISH = 0.002
"""Giving a layout its doors and windows, and checking it, is charged this much work for each room."""
WORK_PER_PRICING = WORK_PER_FINISH / 5
"""Pricing a layout is charged this much work for each room."""
USUAL_ROOMS, LEAST_SIZE, HOME_BREADTH = 8, 0.6, 1.1
"""An effort is stated for this many rooms. A smaller storey gets at least that share, and a usual home no more than
the last share of its polish.
"""
TIGHTER, LOOSER = 0.1, 0.2
"""A try that finds a layout lowers the next one's looseness by the first, and a failure raises it by the second."""
LIKELIEST_TRIES = 5
"""So many tries go to the likeliest room list before any other has its turn."""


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
    """This many sub-domains have been tried on it since it last improved."""
    storey: Storey | None = None
    refound: int = 0
    """A fresh start has led to it again this often."""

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
        """These layouts lost to a refinement of themselves, or are refinements that lost."""
        self.obstacles: Counter[Breach] = Counter()
        self.looseness = [0.1] * len(settings)
        self.tries = 0
        self.refining = 0.0
        """This much work has gone into refinements."""
        self.met: dict[tuple[int, bytes], Candidate] = {}
        """These are the sound layouts that sliding has led to, by setting and topology."""

    def run(self) -> Candidate | None:
        effort = self.budget.effort
        rooms = len(self.settings[0].problem.rooms)
        size = max(rooms / USUAL_ROOMS, LEAST_SIZE)
        # Each try costs more with more rooms, and a usual home of up to a dozen should still come at once.
        breadth = max(min(size, HOME_BREADTH), size**2 / 2)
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
                self.budget.spend(WORK_PER_PRICING * len(setting.problem.rooms))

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
        try:
            storey = finish_storey(setting.stage, setting.programme, assessment.layout)
        except Refusal as refusal:
            self.reject(candidate, [(name, refusal.obstacle) for name in refusal.rooms[:1] or ("",)])
            return
        if faults := storey_faults(Survey(setting.stage.site, storey, frozenset(assessment.layout))):
            self.reject(candidate, [(fault.room or "", OBSTACLES[fault.rule]) for fault in faults])
        else:
            candidate.storey = storey
            candidate.assessment = assessment.with_finish(FinishedStorey(setting.stage.site, storey))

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
            rank = 0 if self.tries <= LIKELIEST_TRIES or self.tries % 2 else (self.tries // 2 - 2) % len(handicaps)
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
        looseness += -TIGHTER if layout else LOOSER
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
        reach = REFINEMENT_RANGE_M * (1 if self.random.random() < 1 - FAR_SHARE else FAR_FACTOR)
        looseness = self.random.uniform(0, 1 if assessment.breaches else 0.6)
        wings = (
            list(rooms_by_wing(problem, assessment.layout))
            if candidate.refinements == 1 or self.random.random() < WING_SHARE
            else []
        )
        if wings:
            angle, names = wings[self.random.integers(len(wings))]
            part = Subdomain(
                problem,
                assessment.layout,
                with_hubs(problem, assessment, names, self.random),
                FAR_FACTOR * REFINEMENT_RANGE_M,
            )
            found = part.search_turned(angle, looseness / 2, self.budget, self.random)
        else:
            part = Subdomain(problem, assessment.layout, around_worst_room(problem, assessment, self.random), reach)
            found = part.search(looseness, self.budget, self.random, anew=not assessment.breaches)
        return found and part.merged(found)
