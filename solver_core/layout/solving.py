"""`solve`: a brief in, a valid plan or a named failure out."""

import math
import time
from collections.abc import Callable, Iterator

import numpy as np

from solver_core.errors import InputError, NoPlanError
from solver_core.layout.budget import Budget
from solver_core.layout.building import BuildingSearch, Solved
from solver_core.layout.coarse import find_topology
from solver_core.layout.completion import completed
from solver_core.layout.options import EFFORTS, SOLVERS
from solver_core.layout.search import FirstLayout
from solver_core.model.areas import is_relaxed, target_of
from solver_core.model.brief import Brief
from solver_core.model.plan import Note, Plan
from solver_core.model.site import Site
from solver_core.model.values import did_you_mean
from solver_core.proofs.counting import refute_by_counting
from solver_core.proofs.relaxation import refute_by_relaxation
from solver_core.validation.check import RELAXED, check

Progress = Callable[[float, str], None]

MAX_ROOMS_A_STOREY = 40
RELAXING = (0.0, 0.0, 0.0, 0.0, 0.1, 0.3)
"""For each attempt, the share of a target by which its range is widened."""
SECOND_PLACE_ABOVE = 0.17
"""A building of several storeys that costs more than this a room is worth a try with the stairs elsewhere."""
OBSTACLES = {
    "area": "its area",
    "size": "its size",
    "width": "its least width",
    "extent": "its width or depth",
    "aspect": "its aspect",
    "covers": "the points it must cover",
    "boundary": "its place on the outline",
    "door": "its doors",
    "apart": "keeping it apart",
    "stairs": "room for a flight",
}


def solve(
    brief: Brief,
    seed: int = 0,
    *,
    effort: str = "normal",
    solver: str = "cpsat",
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> Plan:
    """Lay out a brief. The same brief, seed, effort and solver give the same plan.

    `time_limit` is a safety net in seconds; a plan that it cut short says so in its notes. `progress` is called
    with a share from 0 to 1 and a few words; an exception that it raises cancels the solve.

    Raises InfeasibleError when no plan can exist, and NoPlanError when none was found.
    """
    budget = budget_for(seed, effort, time_limit)
    if not isinstance(brief, Brief):
        raise InputError(f"solve takes a Brief, not a {type(brief).__name__}. Use read_brief or Brief.model_validate.")
    first_layout = _first_layout(solver)
    whole = completed(brief)
    refute_by_counting(whole)
    _refuse_large_storeys(whole)
    reporter = _Reporter(progress or (lambda share, words: None), budget, len(brief.storeys))
    budget.on_work = reporter.work
    search = BuildingSearch(whole, budget, generator(seed), first_layout, reporter.storey)
    best = _best_attempt(search)
    if best is None:
        raise NoPlanError(_no_plan_message(search))
    plan = Plan(brief=brief, seed=seed, storeys=best.storeys)
    plan = checked(plan, (*_added_notes(plan), *budget_notes(budget)))
    reporter.progress(1.0, "done")
    return plan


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


def budget_notes(budget: Budget) -> list[Note]:
    text = "The time limit cut the search short, so the seed may not give this plan again."
    return [] if budget.seconds_left else [Note(kind="time_limit", text=text)]


def checked(plan: Plan, notes: tuple[Note, ...]) -> Plan:
    """The plan with these notes and those on its relaxed targets, provided that it is valid."""
    plan = plan.model_copy(update={"notes": (*_relaxed_notes(plan), *notes)})
    if faults := check(plan):
        raise NoPlanError(f"The best plan found breaks a rule: {faults[0]} Try another seed.")
    return plan


def _first_layout(solver: str) -> FirstLayout:
    if solver not in SOLVERS:
        raise InputError(f'Unknown solver "{solver}". {did_you_mean(solver, SOLVERS)}')
    if solver == "cpsat":
        return find_topology
    from solver_core.miqp.first_layout import miqp_first_layout

    return miqp_first_layout(solver)


def _refuse_large_storeys(brief: Brief) -> None:
    for level, storey in enumerate(brief.storeys):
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


def _no_plan_message(search: BuildingSearch) -> str:
    if not search.budget.seconds_left:
        return "No plan was found within the time limit. Allow more time."
    message = f"storey {search.stuck_at + 1}: no plan was found within the budget, though one may exist."
    hardest = [
        f'"{room}" ({OBSTACLES.get(word, "the way through it")})'
        for (level, room, word), _ in search.obstacles.most_common()
        if room and level == search.stuck_at
    ]
    if hardest:
        message += f" Hardest to satisfy: {', '.join(hardest[:3])}."
    return message + "\nTry another seed or a higher effort, drop a door or an edge, widen a range, or remove a room."


def _relaxed_notes(plan: Plan) -> Iterator[Note]:
    for level, storey in enumerate(plan.storeys):
        site = Site(plan.brief, level)
        for name, asked in site.rooms.items():
            if is_relaxed(asked, area := (storey.room(name).shape - site.fixed).area):
                text = f'The target of "{name}" was relaxed from {target_of(asked):g} to {area:.1f} m².'
                yield Note(kind=RELAXED, text=text, storey=level, room=name)


def _added_notes(plan: Plan) -> Iterator[Note]:
    for level, storey in enumerate(plan.storeys):
        asked = Site(plan.brief, level).rooms
        if not asked:
            yield Note(kind="proposed", text="The brief lists no rooms here, so usual ones were chosen.", storey=level)
        for room in storey.rooms if asked else ():
            if room.name not in asked:
                yield Note(kind="added", text=f'"{room.name}" was added.', storey=level, room=room.name)


class _Reporter:
    """The work that a solve needs is not known beforehand, so the share only ever approaches a storey's end."""

    def __init__(self, progress: Progress, budget: Budget, storeys: int) -> None:
        self.progress, self.budget, self.storeys = progress, budget, storeys
        self.level, self.start, self.share = 0, 0.0, 0.0

    def storey(self, level: int) -> None:
        self.level, self.start = level, self.budget.spent
        self.work(self.start)

    def work(self, spent: float) -> None:
        done = spent - self.start
        self.share = max(
            self.share, (self.level + done / (done + 0.5 * self.budget.effort.polish + 0.05)) / self.storeys
        )
        self.progress(self.share, f"storey {self.level + 1} of {self.storeys}")
