"""Rules on stairs, lifts and tall rooms, which tie a storey to the one below."""

from collections.abc import Iterator

import shapely

from solver_core.model.plan import Plan
from solver_core.model.spans import LEAST_VOID_M2, tall_rooms_under
from solver_core.parts.flights import fit_flight
from solver_core.validation.survey import Finding

SAME_PLACE_M2 = 0.04


def shafts_line_up(plan: Plan, level: int) -> Iterator[Finding]:
    """Stairs that rise to this storey stand over their foot, and hold a flight that meets a door at each end."""
    if level == 0:
        return
    below = {room.name: room for room in plan.storeys[level - 1].rooms if room.kind.shaft}
    rising = [room for room in plan.storeys[level].rooms if room.kind.shaft]
    if not any(room.kind.flight and room.name in below for room in rising):
        yield None, "no stairs lead up to it."
    for room in rising:
        if room.name not in below:
            if not any(
                other.name == room.name for storey in plan.storeys[level + 1 : level + 2] for other in storey.rooms
            ):
                yield room.name, f'"{room.name}" is on neither the storey below nor the one above.'
        elif (room.shape ^ below[room.name].shape).area > SAME_PLACE_M2:
            yield room.name, f'"{room.name}" is not in the same place as on the storey below.'
        elif room.kind.flight:
            flight = fit_flight(plan, level - 1, room.name)
            if flight is None or not flight.connected:
                yield room.name, f'"{room.name}" holds no flight that fits the height and meets a door at both ends.'


def voids_lie_over_tall_rooms(plan: Plan, level: int) -> Iterator[Finding]:
    """The storey has no floor over a room that rises into it, and a void over no other."""
    storey = plan.storeys[level]
    voids = {room.name: room.shape for room in storey.rooms if room.kind.void}
    tall = {
        (below, room.name): room.shape
        for below, asked in tall_rooms_under(plan.brief, level)
        for room in plan.storeys[below].rooms
        if room.name == asked.name
    }
    for (_, name), shape in tall.items():
        if ((shape & storey.polygon) - shapely.union_all(list(voids.values()))).area > LEAST_VOID_M2:
            yield None, f'it has a floor over "{name}", which should rise through it.'
    for name, shape in voids.items():
        if (shape - shapely.union_all(list(tall.values()))).area > LEAST_VOID_M2:
            yield name, f'"{name}" is over no tall room.'
