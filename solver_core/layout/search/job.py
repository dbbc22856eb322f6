"""One home, or another small building, on its way from brief to plan."""

from solver_core.errors import InputError, NoPlanError
from solver_core.geometry.shapes import polygons_of
from solver_core.layout.problem.completion import completed
from solver_core.layout.problem.posing import POCKET_M2
from solver_core.layout.problem.storey_assignment import distributed
from solver_core.layout.search.building import BuildingSearch, Solved
from solver_core.layout.search.failures import no_plan_message
from solver_core.layout.search.genetic_stage import polished
from solver_core.layout.search.miqp_layout import miqp_first_layout
from solver_core.layout.search.storey import FirstLayout
from solver_core.layout.topology.grid_search import find_topology
from solver_core.model.brief import Brief
from solver_core.model.plan import Plan
from solver_core.model.site import Site
from solver_core.model.values import did_you_mean
from solver_core.proofs.counting import refute_by_counting
from solver_core.proofs.relaxation import refute_by_relaxation
from solver_core.runtime.budget import Budget, generator
from solver_core.runtime.effort import DEFAULT_SOLVER, FORMER_NAMES, SOLVERS
from solver_core.runtime.progress import Progress, Reporter
from solver_core.validation.check import kept_furniture_faults
from solver_core.validation.notes import added_notes, budget_notes, noted

RELAXING = (0.0, 0.0, 0.0, 0.0, 0.1, 0.3)
"""Each attempt widens the range of every target by this share of it."""
SECOND_PLACE_ABOVE = 0.25
"""A building of several storeys that costs more than this a room is worth a try with the stairs elsewhere."""


class Job:
    """A brief made ready for the search, unless it is refuted on the way."""

    def __init__(
        self, brief: Brief, seed: int, budget: Budget, solver: str, progress: Progress | None, plans: int
    ) -> None:
        first_layout, random = first_layout_of(solver), generator(seed)
        self.seed = seed
        self.brief, self.notes = distributed(brief, random)
        whole = completed(self.brief, random)
        refute_by_counting(whole)
        _refuse_hopeless_storeys(whole)
        self.reporter = Reporter(progress, budget, len(brief.storeys), plans)
        self.search = BuildingSearch(whole, budget, random, first_layout, self.reporter.storey)

    def first(self) -> Solved:
        if best := _best_attempt(self.search):
            return best
        raise NoPlanError(no_plan_message(self.search))

    def finished(self, solved: Solved) -> Plan:
        plan, budget = Plan(brief=self.brief, seed=self.seed, storeys=solved.storeys), self.search.budget
        for fault in kept_furniture_faults(plan):
            raise NoPlanError(f"{fault}\nMove the kept piece, or release it.")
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


def _best_attempt(search: BuildingSearch) -> Solved | None:
    found: list[Solved] = []
    several = len(search.brief.storeys) > 1
    for number, relaxed in enumerate(RELAXING):
        if not search.budget.lasts or (found and relaxed):
            break
        if solved := search.attempt(number, relaxed):
            found.append(solved)
            if not several or solved.cost < SECOND_PLACE_ABOVE or len(found) >= search.budget.effort.stair_places:
                break
        elif number == 0 and search.budget.lasts:
            refute_by_relaxation(search.brief)
    return min(found, key=lambda solved: round(solved.cost, 4), default=None)
