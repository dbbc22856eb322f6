"""`refine`: solves again a sub-domain that the caller names, and leaves every other room as it is."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np
import shapely

from solver_core.errors import InputError, NoPlanError
from solver_core.geometry.cleaning import Layout
from solver_core.layout.assessment.assessment import assess
from solver_core.layout.openings.finished_storey import finish_storey
from solver_core.layout.problem.from_plan import layout_of, staged, with_storey
from solver_core.layout.problem.posing import pose
from solver_core.layout.search.storey import WORK_PER_PRICING
from solver_core.layout.search.subdomain import Subdomain
from solver_core.layout.walls.settling import settle
from solver_core.model.plan import Plan, Storey
from solver_core.model.values import did_you_mean
from solver_core.runtime.budget import budget_for, generator
from solver_core.runtime.refusal import Refusal
from solver_core.validation.check import check
from solver_core.validation.notes import budget_notes, checked

MAX_REACH_M = 1000
LEAST_WORK = 0.1
"""Even at the lowest effort, this much work goes into looking for a better layout."""
TOUCH_M, TOUCH_M2 = 0.02, 0.005
"""A room is a neighbour when it has this much floor within that distance."""


def refine(
    plan: Plan,
    rooms: Sequence[str],
    storey: int = 0,
    *,
    reach: float = 2.0,
    seed: int = 0,
    effort: str = "normal",
    time_limit: float | None = None,
) -> Plan:
    """Lay the named rooms of one storey out again, each within `reach` metres of where it is.

    One name stands for that room and its neighbours. Stairs, lifts and all that is kept stay. Rooms that change
    lose their furniture.
    A valid plan comes back as it is when nothing better is found; an invalid one raises NoPlanError.
    """
    budget, random = budget_for(seed, effort, time_limit), generator(seed)
    if not 0 <= storey < len(plan.storeys):
        raise InputError(f"The plan has storeys 0 to {len(plan.storeys) - 1}, not {storey}.")
    if not 0 < reach < MAX_REACH_M:
        raise InputError(f"The reach must be above 0 and below {MAX_REACH_M} metres, not {reach}.")
    before = plan.storeys[storey]
    names = _chosen(before, [rooms] if isinstance(rooms, str) else rooms)
    if not (names := [name for name in names if name not in plan.brief.storeys[storey].other_names()]):
        raise InputError("Those rooms are kept, or are stairs or lifts, so they stay. Release one, or name another.")
    stage, programme = staged(plan, storey, names)
    problem = pose(stage, programme)
    layout = layout_of(stage, before, problem.index)
    if layout is None:
        raise InputError("A room of the plan has no floor.")
    part = Subdomain(problem, layout, names, reach)
    valid = not check(plan)
    present = assess(problem, layout)
    best, least = None, present.cost - 1e-3 if valid else np.inf
    # What the search would mind in the rooms that stay is not for these rooms to mend.
    standing = {breach for breach in present.breaches if breach[0] not in names}
    found: Layout | None = {name: layout[name] for name in names}
    while budget.seconds_left and budget.spent < (
        max(budget.effort.polish, LEAST_WORK) if best or valid else budget.effort.patience
    ):
        merged = found and part.merged(settle(part.problem, found, budget).layout)
        if merged and standing.issuperset((priced := assess(problem, merged)).breaches) and priced.cost < least:
            with suppress(Refusal):
                after = finish_storey(stage, programme, merged)
                best, least = checked(*with_storey(plan, storey, after)), priced.cost
        budget.spend(WORK_PER_PRICING * len(problem.rooms))
        found = part.search(random.random(), budget, random)
    if best is None and not valid:
        raise NoPlanError("No valid layout of those rooms was found. Name more rooms, or allow a longer reach.")
    result = best or plan
    return result.model_copy(update={"notes": (*result.notes, *budget_notes(budget))})


def _chosen(storey: Storey, rooms: Sequence[str]) -> list[str]:
    known = [room.name for room in storey.rooms]
    for name in rooms:
        if name not in known:
            raise InputError(f'No room of that storey is named "{name}". {did_you_mean(name, known)}')
    if not rooms:
        raise InputError("Name at least one room to refine.")
    around = storey.room(rooms[0]).shape.buffer(TOUCH_M) if len(set(rooms)) == 1 else shapely.Polygon()
    return [
        room.name
        for room in storey.rooms
        if not room.kind.shaft and (room.name in rooms or (room.shape & around).area > TOUCH_M2)
    ]
