"""`refine`: solves again a sub-domain that the caller names, and leaves every other room as it is."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from solver_core.errors import InputError, NoPlanError
from solver_core.geometry.frame import Frame
from solver_core.layout.access import asked_links, plan_links
from solver_core.layout.assess import assess
from solver_core.layout.coarse import settle
from solver_core.layout.finish import finish_storey
from solver_core.layout.posing import NO_LINES, Shaft, Stage, pose
from solver_core.layout.problem import Layout, Link
from solver_core.layout.programme import Programme
from solver_core.layout.solving import budget_for, budget_notes, checked, generator
from solver_core.layout.subdomain import Subdomain
from solver_core.layout.tidy import whole_rooms
from solver_core.model.brief import RoomBrief
from solver_core.model.plan import Note, Plan, Storey
from solver_core.model.site import Site
from solver_core.model.values import did_you_mean
from solver_core.validation.check import RELAXED, check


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

    One name stands for that room and its neighbours. Stairs and lifts stay. The rooms lose their furniture.
    A valid plan comes back as it is when nothing better is found; an invalid one raises NoPlanError.
    """
    budget, random = budget_for(seed, effort, time_limit), generator(seed)
    if not 0 <= storey < len(plan.storeys):
        raise InputError(f"The plan has storeys 0 to {len(plan.storeys) - 1}, not {storey}.")
    if not 0 < reach < 1000:
        raise InputError(f"The reach must be above 0 and below 1000 metres, not {reach}.")
    before = plan.storeys[storey]
    names = _chosen(before, [rooms] if isinstance(rooms, str) else rooms)
    stage, programme = _staged(plan, storey, names)
    problem = pose(stage, programme)
    layout = whole_rooms(
        {name: stage.frame.shape_in(before.room(name).shape - stage.site.fixed) for name in problem.index}, stage.floor
    )
    if layout is None:
        raise InputError("A room of the plan has no floor.")
    part = Subdomain(problem, layout, names, reach)
    valid = not check(plan)
    best, least = None, assess(problem, layout).cost - 1e-3 if valid else np.inf
    found: Layout | None = {name: layout[name] for name in names}
    while budget.seconds_left and budget.spent < (
        max(budget.effort.polish, 0.1) if best or valid else budget.effort.patience
    ):
        merged = found and part.merged(settle(part.problem, found, budget).layout)
        if merged and not (priced := assess(problem, merged)).breaches and priced.cost < least:
            after = finish_storey(stage, programme, merged)
            try:
                if after:
                    best, least = checked(*_with_storey(plan, storey, _keeping(before, after, names))), priced.cost
            except NoPlanError:
                pass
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
    around = storey.room(rooms[0]).shape.buffer(0.02) if len(set(rooms)) == 1 else shapely.Polygon()
    return [
        room.name
        for room in storey.rooms
        if not room.kind.shaft and (room.name in rooms or (room.shape & around).area > 0.005)
    ]


def _staged(plan: Plan, level: int, names: list[str]) -> tuple[Stage, Programme]:
    """The storey as a problem again, with its entrance and shafts held where the plan has them."""
    storey, given = plan.storeys[level], plan.brief.storeys[level]
    entrance = given.entrance or next((door.segment for door in storey.doors if door.kind == "entrance"), None)
    asked = {room.name: room for room in given.leaves()}
    rooms = [
        asked.get(room.name) or RoomBrief(name=room.name, type=room.type, area=room.shape.area) for room in storey.rooms
    ]
    storeys = (
        *plan.brief.storeys[:level],
        given.model_copy(update={"entrance": entrance}),
        *plan.brief.storeys[level + 1 :],
    )
    site = Site(plan.brief.model_copy(update={"storeys": storeys}), level)
    fitted = Frame.fitted(shapely.MultiPolygon([storey.room(name).shape for name in names] or [site.outline]))
    frame = replace(fitted, origin=Frame.fitted(site.outline).origin)
    links = plan_links(site.storey, rooms) or asked_links(site.storey)
    shafts = []
    for room in (room for room in storey.rooms if room.kind.shaft):
        doors = storey.doors_of(room.name)
        ends = frame.points_in(np.reshape([door.segment for door in doors], (-1, 2, 2)))
        beside = list(dict.fromkeys(other for door in doors for other in door.rooms if other and other != room.name))
        links = [link for link in links if room.name not in (link.room, *link.others)]
        links += [Link(other, {room.name: 0}) for other in beside]
        shafts.append(Shaft(room.name, frame.shape_in(room.shape), ends, ends if len(beside) > 1 else NO_LINES))
    return Stage(site, frame, tuple(shafts)), Programme(tuple(rooms), tuple(links))


def _keeping(before: Storey, after: Storey, names: list[str]) -> Storey:
    """What belongs to the refined rooms from `after`, and the rest from `before`."""
    changed = set(names)
    doors = [door for door in before.doors if changed.isdisjoint(door.rooms)]
    doors += [door for door in after.doors if not changed.isdisjoint(door.rooms)]
    moved = {name for door in doors if door not in before.doors for name in door.rooms}
    return before.model_copy(
        update={
            "rooms": tuple(after.room(room.name) if room.name in changed else room for room in before.rooms),
            "doors": tuple(doors),
            "windows": tuple(
                window
                for source, own in ((before, False), (after, True))
                for window in source.windows
                if (window.room in changed) == own
            ),
            "furniture": tuple(piece for piece in before.furniture if piece.room not in changed | moved),
        }
    )


def _with_storey(plan: Plan, level: int, storey: Storey) -> tuple[Plan, tuple[Note, ...]]:
    storeys = (*plan.storeys[:level], storey, *plan.storeys[level + 1 :])
    return plan.model_copy(update={"storeys": storeys}), tuple(note for note in plan.notes if note.kind != RELAXED)
