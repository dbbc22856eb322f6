"""`solve` and `alternatives`: a brief in, valid plans or a named failure out."""

import math
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import TypeVar

from solver_core.errors import FloorplanError, InfeasibleError, InputError, NoPlanError
from solver_core.large.building import solve_large
from solver_core.layout.problem.likeness import best_of_each_cluster
from solver_core.layout.search.job import Job, first_layout_of
from solver_core.model.areas import target_of
from solver_core.model.blocks import Circulation
from solver_core.model.brief import Brief, StoreyBrief
from solver_core.model.listing import without_keep
from solver_core.model.plan import Plan
from solver_core.model.site import Site
from solver_core.priors.stocking import is_compact
from solver_core.proofs.kept import refute_kept
from solver_core.revising.building import Revision
from solver_core.revising.drawn_plans import on_centre_lines, with_stairs_cut
from solver_core.revising.matching import Earlier
from solver_core.runtime.budget import Budget, budget_for
from solver_core.runtime.effort import DEFAULT_SOLVER
from solver_core.runtime.progress import Progress
from solver_core.runtime.refusal import Refusal
from solver_core.scoring.score import score, with_weights

SMALL_STOREY_ROOMS = 14
"""A storey with no more rooms than this is laid out as a house first, whatever the building."""
LARGE_HOUSE_ROOMS = 26
"""A dwelling with more rooms than this on a storey is laid out along corridors first."""
MOST_HOUSE_BEDROOMS = 10
"""So is one with more bedrooms than this on a storey, which is more like a hostel."""
MOST_HOUSE_ROOMS = 40
"""A storey with up to this many rooms may be laid out either way, and each way stands in when the other fails."""
MIN_FILLED_SHARE = 0.6
"""A storey whose rooms ask for less than this share of its floor is laid out along corridors."""
ROOMY_FACTOR = 1.5
"""So is one with this many times the floor of the largest compact storey of its kind."""
STAND_IN_WORK = 2
"""The second way gets this many times the effort's patience, and no more."""
LARGEST_BARE_HOME_M2, LARGEST_BARE_FLOOR_M2 = 20_000, 100_000
"""A storey that lists no rooms is refused above the first area in a home, and above the second elsewhere."""
STAND_IN_FLOORS = 3
"""A bare storey is laid out like a house only up to this many times the floor for which that comes first."""
POLISH_FROM_START = 0.18
"""A solve that starts from a plan gets this share of the usual polish."""
MAX_ALTERNATIVES = 50
WORK_FOR_EACH_FURTHER, LEAST_WORK_FOR_EACH_FURTHER = 0.9, 0.3
"""Each further alternative gets this share of the work that the first plan took, and at least that much work."""
POLISH_OF_FURTHER = 0.6
"""Each further alternative gets this share of the usual polish."""

T = TypeVar("T")


def solve(
    brief: Brief,
    seed: int = 0,
    *,
    effort: str = "normal",
    solver: str = DEFAULT_SOLVER,
    time_limit: float | None = None,
    progress: Progress | None = None,
    start: Plan | None = None,
    workers: int = 1,
) -> Plan:
    """Lay out a brief. The same brief, seed, effort and solver give the same plan.

    `time_limit` is a safety net in seconds; a plan that it cut short says so in its notes. `progress` is called
    with a share from 0 to 1 and a few words; an exception that it raises cancels the solve. With `start`, the result
    is that plan with the least change that meets the brief. `workers` processes solve the flats of a large
    building; the plan is the same for any number, and a script that asks for more than one needs a main guard.

    Raises InfeasibleError when no plan can exist, and NoPlanError when none was found.
    """
    if start is not None and not isinstance(start, Plan):
        raise InputError(f"start takes a Plan, not a {type(start).__name__}.")
    budget = budget_for(seed, effort, time_limit)
    _check_arguments(brief, solver, workers)

    def solved(brief: Brief) -> list[Plan]:
        earlier: list[Earlier | None] = []
        if start is not None:
            revision = Revision(brief, start, seed, budget, solver, progress)
            with suppress(Refusal):
                return [revision.plan()]
            earlier = revision.earlier

        def as_house() -> Plan:
            job = Job(brief, seed, budget, solver, progress, plans=1)
            if any(earlier):
                job.before = [one.storey if one else None for one in earlier]
                budget.effort = replace(budget.effort, polish=POLISH_FROM_START * budget.effort.polish, stair_places=1)
            return job.finished(job.first())

        def as_large() -> Plan:
            return _large(brief, seed, effort, solver, budget, progress, workers)

        return [_either(brief, budget, as_house, as_large)]

    return _done(_as_drawn(brief, solved, start)[0], progress)


def alternatives(
    brief: Brief,
    count: int = 3,
    seed: int = 0,
    *,
    effort: str = "normal",
    solver: str = DEFAULT_SOLVER,
    time_limit: float | None = None,
    progress: Progress | None = None,
    weights: Mapping[str, float] | None = None,
    workers: int = 1,
) -> list[Plan]:
    """Up to `count` really different plans, the best score first. There are fewer when no more were found.

    `weights` override the brief's, in the search and in the ranking. The other arguments, and the errors, are those
    of `solve`.
    """
    if not isinstance(count, int) or not 1 <= count <= MAX_ALTERNATIVES:
        raise InputError(f"The number of alternatives must be from 1 to {MAX_ALTERNATIVES}, not {count!r}.")
    budget = budget_for(seed, effort, time_limit)

    _check_arguments(brief, solver, workers)

    def as_large(brief: Brief) -> list[Plan]:
        plans: list[Plan] = []
        for number in range(count):

            def tell(share: float, words: str, number: int = number) -> None:
                if progress:
                    progress((number + share) / count, f"variant {number + 1}, {words}")

            with suppress(*[NoPlanError] * bool(plans)):
                plans.append(_large(with_weights(brief, weights), seed + number, effort, solver, budget, tell, workers))
        return _ranked({plan.storeys: plan for plan in plans}.values())

    def as_house(brief: Brief) -> list[Plan]:
        return _house_alternatives(Job(with_weights(brief, weights), seed, budget, solver, progress, count), count)

    found = _as_drawn(brief, lambda one: _either(one, budget, partial(as_house, one), partial(as_large, one)))
    # Each plan holds the brief as it was given, since the weights are only for this call.
    return _done(
        [plan.model_copy(update={"brief": with_weights(plan.brief, dict(brief.weights))}) for plan in found], progress
    )


def _check_arguments(brief: Brief, solver: str, workers: int) -> None:
    if not isinstance(brief, Brief):
        raise InputError(f"Expected a Brief, not a {type(brief).__name__}. Use read_brief or Brief.model_validate.")
    if not isinstance(workers, int) or isinstance(workers, bool) or workers < 1:
        raise InputError(f"The number of workers must be a whole number from 1 up, not {workers!r}.")
    first_layout_of(solver)


def _as_drawn(brief: Brief, solved: Callable[[Brief], list[Plan]], start: Plan | None = None) -> list[Plan]:
    """The plans of the brief, after what the user has drawn in it has been understood, with notes that say how."""
    traced, notes = on_centre_lines(brief, start)
    errors: list[FloorplanError] = []
    for whole, more in with_stairs_cut(traced):
        try:
            plans = solved(whole)
        except (NoPlanError, InfeasibleError) as error:
            errors.append(error)
        else:
            return [
                plan.model_copy(update={"notes": tuple(dict.fromkeys([*plan.notes, *notes, *more]))})
                if notes or more
                else plan
                for plan in plans
            ]
    raise next(iter(errors), NoPlanError("The kept rooms leave no place for stairs. Draw them as a room."))


def _large(
    brief: Brief, seed: int, effort: str, solver: str, budget: Budget, progress: Progress | None, workers: int
) -> Plan:
    """Corridors and rows are laid out as if nothing were kept, and that draft is then revised round what is."""
    if not any(storey.keep for storey in brief.storeys):
        return solve_large(brief, seed, effort, solver, budget, progress, workers)
    refute_kept(brief)
    draft = solve_large(without_keep(brief), seed, effort, solver, budget, progress, workers)
    revision = Revision(brief, draft, seed, budget, solver)
    try:
        return revision.plan()
    except Refusal as refusal:
        raise revision.failure(refusal) from None


def _done(result: T, progress: Progress | None) -> T:
    if progress:
        progress(1.0, "done")
    return result


def _ranked(plans: Iterable[Plan]) -> list[Plan]:
    return sorted(plans, key=lambda plan: -score(plan).total)


def _house_alternatives(job: Job, count: int) -> list[Plan]:
    budget = job.budget
    found = [job.first()]
    budget.ceiling = budget.spent + (count - 1) * max(WORK_FOR_EACH_FURTHER * budget.spent, LEAST_WORK_FOR_EACH_FURTHER)
    budget.effort = replace(budget.effort, polish=POLISH_OF_FURTHER * budget.effort.polish)
    while len(found) < count and budget.lasts:
        job.reporter.plan = len(found)
        job.search.earlier = [solved.storeys[job.brief.ground] for solved in found]
        found += filter(None, [job.search.attempt(found[0].attempt, found[0].relaxed, found[0].lenient)])
    return best_of_each_cluster(_ranked(map(job.finished, found)))


def _either(brief: Brief, budget: Budget, as_house: Callable[[], T], as_large: Callable[[], T]) -> T:
    """The result of the way that suits the brief, or else of the other. The first way's error is the one raised."""
    if not brief.rooms and all(_is_nearly_drawn(Site(brief, level)) for level in range(len(brief.storeys))):
        return as_house()
    shared = math.ceil(sum(room.total for room in brief.rooms) / len(brief.storeys))
    sites = [Site(brief, level) for level in range(len(brief.storeys))]
    counts = [shared + sum(room.total for room in storey.rooms) for storey in brief.storeys]
    bare = [site for site, count in zip(sites, counts) if not count]
    listed = [site for site, count in zip(sites, counts) if count]
    _refuse_wrong_units(bare)
    most = SMALL_STOREY_ROOMS if any(site.use.shelving for site in listed) else MOST_HOUSE_ROOMS
    if max(counts) > most or not all(is_compact(site) or site.use.compact for site in bare):
        return as_large()
    if brief.is_home and (max(counts) <= SMALL_STOREY_ROOMS or bare):
        return as_house()
    large = max(counts) > (LARGE_HOUSE_ROOMS if brief.is_home else SMALL_STOREY_ROOMS)
    large |= any(sum(room.kind.sleeping for room in site.rooms.values()) > MOST_HOUSE_BEDROOMS for site in listed)
    large |= not all(map(is_compact, bare)) or brief.circulation != Circulation()
    large |= any(site.floor.area > ROOMY_FACTOR * site.use.compact_below > 0 for site in listed)
    large |= any(site.use.shelving or site.use.indoor_shops for site in listed)
    large |= any(not site.use.home and not site.is_basement and _has_floor_to_spare(site.storey) for site in listed)
    first, second = (as_large, as_house) if large else (as_house, as_large)
    try:
        return first()
    except (NoPlanError, InfeasibleError):
        if not large or all(site.floor.area < STAND_IN_FLOORS * site.use.compact_below for site in bare):
            budget.ceiling = budget.spent + STAND_IN_WORK * budget.effort.patience * len(bare or [None])
            with suppress(NoPlanError, InfeasibleError):
                return second()
        raise


def _refuse_wrong_units(bare: list[Site]) -> None:
    """Choosing rooms for such a floor would take minutes, before any time limit could stop it."""
    for site in bare:
        is_home = site.use.home and "bedroom" not in site.brief.counts
        if site.outline.area > (LARGEST_BARE_HOME_M2 if is_home else LARGEST_BARE_FLOOR_M2):
            raise NoPlanError(
                f"{site.label}: {site.outline.area:.0f} m² are too many to propose rooms for. "
                "Is the outline in centimetres or millimetres? Lengths are metres."
            )


def _has_floor_to_spare(storey: StoreyBrief) -> bool:
    """The house search would stretch its rooms far past their targets, where the other way leaves open floor."""
    targets = [target_of(room) for room in storey.leaves() if not room.kind.circulation]
    return bool(targets) and all(targets) and sum(filter(None, targets)) < MIN_FILLED_SHARE * storey.polygon.area


def _is_nearly_drawn(site: Site) -> bool:
    """Whether kept rooms leave so little to lay out that the house search will do, however large the storey."""
    few = site.storey.rooms and len(site.rooms) - len(site.kept) <= SMALL_STOREY_ROOMS
    return bool(site.kept) and bool(few or site.open_floor.is_empty)
