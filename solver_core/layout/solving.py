"""`solve` and `alternatives`: a brief in, valid plans or a named failure out."""

from collections.abc import Mapping
from dataclasses import replace

from solver_core.errors import InputError, NoPlanError
from solver_core.geometry.shapes import polygons_of
from solver_core.layout.budget import Budget, budget_for, generator
from solver_core.layout.building import BuildingSearch, Solved
from solver_core.layout.coarse import find_topology
from solver_core.layout.completion import completed
from solver_core.layout.duplex import distributed
from solver_core.layout.explaining import no_plan_message
from solver_core.layout.likeness import best_of_each_cluster
from solver_core.layout.notes import added_notes, budget_notes, checked
from solver_core.layout.options import SOLVERS
from solver_core.layout.polishing import polished
from solver_core.layout.posing import POCKET_M2
from solver_core.layout.progress import Progress, Reporter
from solver_core.layout.search import FirstLayout
from solver_core.model.brief import Brief
from solver_core.model.plan import Plan
from solver_core.model.site import Site
from solver_core.model.values import did_you_mean
from solver_core.proofs.counting import refute_by_counting
from solver_core.proofs.relaxation import refute_by_relaxation
from solver_core.scoring.score import score, weights_for

MAX_ROOMS_A_STOREY = 40
RELAXING = (0.0, 0.0, 0.0, 0.0, 0.1, 0.3)
"""For each attempt, the share of a target by which its range is widened."""
SECOND_PLACE_ABOVE = 0.13
"""A building of several storeys that costs more than this a room is worth a try with the stairs elsewhere."""
POLISH_FROM_START = 0.3
MAX_ALTERNATIVES = 50
WORK_FOR_EACH_FURTHER = 0.9
"""As a share of the work that the first plan took."""
LEAST_WORK_FOR_EACH_FURTHER = 0.3


def solve(
    brief: Brief,
    seed: int = 0,
    *,
    effort: str = "normal",
    solver: str = "cpsat",
    time_limit: float | None = None,
    progress: Progress | None = None,
    start: Plan | None = None,
) -> Plan:
    """Lay out a brief. The same brief, seed, effort and solver give the same plan.

    `time_limit` is a safety net in seconds; a plan that it cut short says so in its notes. `progress` is called
    with a share from 0 to 1 and a few words; an exception that it raises cancels the solve. With `start`, the plan
    stays close to that one wherever the brief allows.

    Raises InfeasibleError when no plan can exist, and NoPlanError when none was found.
    """
    if start is not None and not isinstance(start, Plan):
        raise InputError(f"start takes a Plan, not a {type(start).__name__}.")
    job = _Job(brief, seed, budget_for(seed, effort, time_limit), solver, progress, plans=1)
    if start is not None:
        job.search.start, budget = start, job.search.budget
        budget.effort = replace(budget.effort, polish=POLISH_FROM_START * budget.effort.polish, stair_places=1)
    plan = job.finished(job.first(), None)
    job.reporter.progress(1.0, "done")
    return plan


def alternatives(
    brief: Brief,
    count: int = 3,
    seed: int = 0,
    *,
    effort: str = "normal",
    solver: str = "cpsat",
    time_limit: float | None = None,
    progress: Progress | None = None,
    weights: Mapping[str, float] | None = None,
) -> list[Plan]:
    """Up to `count` really different plans, the best score first. There are fewer when no more were found.

    `weights` override the brief's for the ranking. The other arguments, and the errors, are those of `solve`.
    """
    if not isinstance(count, int) or not 1 <= count <= MAX_ALTERNATIVES:
        raise InputError(f"The number of alternatives must be from 1 to {MAX_ALTERNATIVES}, not {count!r}.")
    job = _Job(brief, seed, budget := budget_for(seed, effort, time_limit), solver, progress, count)
    weights_for(brief.weights, weights)
    found = [job.first()]
    budget.ceiling = budget.spent + (count - 1) * max(WORK_FOR_EACH_FURTHER * budget.spent, LEAST_WORK_FOR_EACH_FURTHER)
    budget.effort = replace(budget.effort, polish=0.6 * budget.effort.polish)
    while len(found) < count and budget.lasts:
        job.reporter.plan = len(found)
        job.search.earlier = [solved.storeys[0] for solved in found]
        found += filter(None, [job.search.attempt(found[0].attempt, RELAXING[found[0].attempt])])
    plans = sorted((job.finished(solved, weights) for solved in found), key=lambda plan: -score(plan, weights).total)
    job.reporter.progress(1.0, "done")
    return best_of_each_cluster(plans)


class _Job:
    """A brief made ready for the search, unless it is refuted on the way."""

    def __init__(
        self, brief: Brief, seed: int, budget: Budget, solver: str, progress: Progress | None, plans: int
    ) -> None:
        if not isinstance(brief, Brief):
            raise InputError(f"Expected a Brief, not a {type(brief).__name__}. Use read_brief or Brief.model_validate.")
        first_layout, random = _first_layout(solver), generator(seed)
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

    def finished(self, solved: Solved, weights: Mapping[str, float] | None) -> Plan:
        plan, budget = Plan(brief=self.brief, seed=self.seed, storeys=solved.storeys), self.search.budget
        plan = polished(checked(plan, (*self.notes, *added_notes(plan))), weights, budget, self.search.random)
        return plan.model_copy(update={"notes": (*plan.notes, *budget_notes(budget))})


def _first_layout(solver: str) -> FirstLayout:
    if solver not in SOLVERS:
        raise InputError(f'Unknown solver "{solver}". {did_you_mean(solver, SOLVERS)}')
    if solver == "cpsat":
        return find_topology
    from solver_core.miqp.first_layout import miqp_first_layout

    return miqp_first_layout(solver)


def _refuse_hopeless_storeys(brief: Brief) -> None:
    for level, storey in enumerate(brief.storeys):
        if sum(part.area > POCKET_M2 for part in polygons_of(Site(brief, level).floor)) > 1:
            raise NoPlanError(
                f"storey {level + 1}: its fixed elements cut the floor apart, and no door may pass through one. "
                "Draw the bearing wall with its gap."
            )
        if (rooms := len(storey.leaves())) > MAX_ROOMS_A_STOREY:
            raise NoPlanError(
                f"storey {level + 1}: its {rooms} rooms are over the limit of {MAX_ROOMS_A_STOREY} a storey. "
                "Split the floor into parts and solve each as a brief."
            )


def _best_attempt(search: BuildingSearch) -> Solved | None:
    found: list[Solved] = []
    several = len(search.brief.storeys) > 1
    for number, relaxed in enumerate(RELAXING):
        if not search.budget.seconds_left or (found and relaxed):
            break
        if solved := search.attempt(number, relaxed):
            found.append(solved)
            if not several or solved.cost < SECOND_PLACE_ABOVE or len(found) >= search.budget.effort.stair_places:
                break
        elif number == 0:
            refute_by_relaxation(search.brief)
    return min(found, key=lambda solved: round(solved.cost, 4), default=None)
