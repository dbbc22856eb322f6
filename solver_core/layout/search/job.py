"""One home, or another small building, on its way from brief to plan."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from solver_core.errors import InfeasibleError, InputError, NoPlanError
from solver_core.geometry.shapes import polygons_of
from solver_core.layout.openings.facades import with_facades_composed
from solver_core.layout.openings.garden_doors import with_garden_doors
from solver_core.layout.problem.completion import completed, with_second_stairs
from solver_core.layout.problem.posing import POCKET_M2
from solver_core.layout.problem.storey_assignment import distributed
from solver_core.layout.search.building import FIRM_ATTEMPTS, BuildingSearch, Solved
from solver_core.layout.search.failures import no_plan_message
from solver_core.layout.search.genetic_stage import polished
from solver_core.layout.search.miqp_layout import miqp_first_layout
from solver_core.layout.search.storey import FirstLayout
from solver_core.layout.topology.grid_search import find_topology
from solver_core.model.brief import Brief
from solver_core.model.plan import Plan, Storey
from solver_core.model.site import Site
from solver_core.model.values import did_you_mean
from solver_core.proofs.counting import refute_by_counting
from solver_core.proofs.relaxation import refute_by_relaxation
from solver_core.runtime.budget import Budget, generator
from solver_core.runtime.effort import DEFAULT_SOLVER, FORMER_NAMES, SOLVERS
from solver_core.runtime.progress import Progress, Reporter
from solver_core.validation.check import kept_furniture_faults
from solver_core.validation.notes import added_notes, budget_notes, noted

ATTEMPTS = (*[(0.0, False)] * 4, (0.1, False), (0.3, False), (0.3, True))
"""Each attempt widens the range of every target by this share of it, and may be lenient about windows."""
FULLNESS_SHARES, FULL_ATTEMPTS = (0.7, 0.4), 4
"""Proposed rooms that find no layout in so many attempts give way to these shares of their usual number."""
SECOND_PLACE_ABOVE = 0.25
"""A building of several storeys that costs more than this a room is worth a try with the stairs elsewhere."""


class Job:
    """A brief made ready for the search."""

    def __init__(
        self, brief: Brief, seed: int, budget: Budget, solver: str, progress: Progress | None, plans: int
    ) -> None:
        self.first_layout, self.random = first_layout_of(solver), generator(seed)
        self.seed, self.budget = seed, budget
        self.brief, self.notes = distributed(brief, self.random)
        self.reporter = Reporter(progress, budget, len(brief.storeys), plans)
        self.before: Sequence[Storey | None] = ()
        """The search stays close to these earlier storeys."""
        self.whole = completed(self.brief, self.random)

    def searching(self, whole: Brief) -> BuildingSearch:
        """Start a search for a completed brief. Raises InfeasibleError or NoPlanError if that is hopeless."""
        refute_by_counting(whole)
        _refuse_hopeless_storeys(whole)
        self.search = BuildingSearch(whole, self.budget, self.random, self.first_layout, self.reporter.storey)
        self.search.before = self.before
        return self.search

    def first(self) -> Solved:
        """The solver's own additions give way before the user's wishes are found wanting."""
        for whole, attempts in self._easier_briefs():
            with suppress(InfeasibleError):
                if best := _best_attempt(self.searching(whole), attempts):
                    return best
        if best := _best_attempt(self.searching(self.whole), ATTEMPTS):
            return best
        raise NoPlanError(no_plan_message(self.search, bool(self.brief.storeys[self.search.stuck_at].rooms)))

    def _easier_briefs(self) -> Iterator[tuple[Brief, Sequence[tuple[float, bool]]]]:
        """The briefs to try briefly before the leanest, which `whole` is left as."""
        if not any(self.before) and (safer := with_second_stairs(self.whole)) is not self.whole:
            yield safer, ATTEMPTS[:FIRM_ATTEMPTS]
        for fullness in FULLNESS_SHARES if not all(storey.rooms for storey in self.brief.storeys) else ():
            leaner = completed(self.brief, generator(self.seed), fullness)
            if _room_count(leaner) < _room_count(self.whole):
                yield self.whole, ATTEMPTS[:FULL_ATTEMPTS]
                self.whole = leaner

    def finished(self, solved: Solved) -> Plan:
        plan, budget = Plan(brief=self.brief, seed=self.seed, storeys=solved.storeys), self.budget
        for fault in kept_furniture_faults(plan):
            raise NoPlanError(f"{fault}\nMove the kept piece, or release it.")
        if not any(self.before):
            sites = [Site(self.search.brief, level) for level in range(len(plan.storeys))]
            plan = with_garden_doors(with_facades_composed(plan, sites))
        plan = polished(noted(plan, (*self.notes, *added_notes(plan))), budget, self.search.random)
        return plan.model_copy(update={"notes": (*plan.notes, *budget_notes(budget))})


def first_layout_of(solver: str) -> FirstLayout:
    """Raises InputError for an unknown solver, and BackendError at once if its package is missing."""
    solver = FORMER_NAMES.get(solver, solver)
    if solver not in SOLVERS:
        raise InputError(f'Unknown solver "{solver}". {did_you_mean(solver, SOLVERS)}')
    return find_topology if solver == DEFAULT_SOLVER else miqp_first_layout(solver)


def _refuse_hopeless_storeys(brief: Brief) -> None:
    for level in range(len(brief.storeys)):
        if sum(part.area > POCKET_M2 for part in polygons_of(Site(brief, level).floor)) > 1:
            raise NoPlanError(
                f"storey {level + 1}: its fixed elements cut the floor apart, and no door may pass through one. "
                "Draw the bearing wall with its gap."
            )


def _room_count(brief: Brief) -> int:
    return sum(room.total for storey in brief.storeys for room in storey.rooms)


def _best_attempt(search: BuildingSearch, attempts: Sequence[tuple[float, bool]]) -> Solved | None:
    found: list[Solved] = []
    several = len(search.brief.storeys) > 1
    for number, (relaxed, lenient) in enumerate(attempts):
        if not search.budget.lasts or (found and relaxed):
            break
        if solved := search.attempt(number, relaxed, lenient):
            found.append(solved)
            if not several or solved.cost < SECOND_PLACE_ABOVE or len(found) >= search.budget.effort.stair_places:
                break
        elif number == 0 and search.budget.lasts:
            refute_by_relaxation(search.brief)
    return min(found, key=lambda solved: round(solved.cost, 4), default=None)
