"""Steers a storey's search towards a plan that the user has, or away from plans already found."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import shapely
from shapely import Point

from solver_core.geometry.cleaning import Layout, grown_to, squared, whole_rooms
from solver_core.layout.problem.likeness import Cells, use_of
from solver_core.layout.problem.posing import Stage
from solver_core.layout.problem.problem import Problem, RoomSpec
from solver_core.model.elements import Room
from solver_core.model.plan import Storey

STAYING = 0.5
"""A room pays this much for leaving the floor that it has in the starting plan."""
PLACED_M = 0.3
"""A room is still at its `near` while that lies within this distance of it."""
REPEATING = 1.6
"""All rooms together pay this much for lying where rooms of their type lay in an earlier alternative."""


def towards(problem: Problem, stage: Stage) -> Problem:
    """Rooms are drawn to where they were before, unless the brief has since placed them elsewhere."""
    was = {room.name: room.shape for room in stage.before.rooms} if stage.before else {}

    def drawn(room: RoomSpec) -> RoomSpec:
        if room.name not in was:
            return room
        place = squared([stage.frame.shape_in(was[room.name])])[0]
        if room.near is not None and not place.dwithin(Point(room.near), PLACED_M):
            return room
        return replace(room, pulls=((place, -STAYING),))

    return replace(problem, rooms=tuple(map(drawn, problem.rooms)))


def fitted_layout(problem: Problem, stage: Stage, rooms: Mapping[str, Room]) -> Layout | None:
    """Those of the rooms that the problem has, cut and grown to its floor. None if one of them has no floor there."""
    if not (names := [name for name in problem.index if name in rooms]):
        return None
    shapes = squared([stage.frame.shape_in(rooms[name].shape) for name in names], problem.floor)
    layout = whole_rooms(dict(zip(names, shapely.intersection(shapes, problem.floor, grid_size=1e-6))), problem.floor)
    return layout and grown_to(layout, problem.floor)


def away_from(problem: Problem, stage: Stage, earlier: Sequence[Storey]) -> Problem:
    cells = Cells.of(stage.site)
    uses = tuple(cells.uses((room.type, room.shape) for room in storey.rooms) for storey in earlier)

    def pushed(room: RoomSpec) -> RoomSpec:
        places = ([other.shape for other in storey.rooms if other.type == room.type] for storey in earlier)
        cost = REPEATING * room.target / problem.floor.area
        regions = [
            squared([stage.frame.shape_in(shapely.union_all(shapes))])[0]
            for shapes in places
            if shapes and use_of(room.type)
        ]
        return replace(room, pulls=tuple((region, cost) for region in regions))

    local = replace(cells, points=stage.frame.points_in(cells.points))
    return replace(problem, rooms=tuple(map(pushed, problem.rooms)), unlike=(local, uses))
