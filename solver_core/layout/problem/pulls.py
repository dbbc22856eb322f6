"""Steers a storey's search towards a plan that the user has, or away from plans already found."""

from collections.abc import Sequence
from dataclasses import replace

import shapely

from solver_core.geometry.cleaning import Layout, grown_to, squared, whole_rooms
from solver_core.layout.problem.likeness import Cells, use_of
from solver_core.layout.problem.posing import Stage
from solver_core.layout.problem.problem import Problem, RoomSpec
from solver_core.model.plan import Plan, Storey
from solver_core.model.site import Site

STAYING = 0.5
"""A room pays this much for leaving the floor that it has in the starting plan."""
REPEATING = 1.6
"""All rooms together pay this much for lying where rooms of their type lay in an earlier alternative."""


def towards(problem: Problem, stage: Stage, start: Plan) -> Problem:
    """Rooms whose wishes have not changed are drawn to where they were."""
    level = stage.site.level
    was, asked = {room.name: room for room in start.storeys[level].rooms}, Site(start.brief, level).rooms

    def drawn(room: RoomSpec) -> RoomSpec:
        before, now = asked.get(room.name), stage.site.rooms.get(room.name)
        if room.name not in was or (before and now and before.near != now.near):
            return room
        return replace(room, pulls=((squared([stage.frame.shape_in(was[room.name].shape)])[0], -STAYING),))

    return replace(problem, rooms=tuple(map(drawn, problem.rooms)))


def fitted_layout(problem: Problem, stage: Stage, storey: Storey) -> Layout | None:
    """The storey's rooms cut and grown to the problem's floor. None if the problem has a room that it lacks."""
    if not problem.index.keys() <= {room.name for room in storey.rooms}:
        return None
    shapes = squared([stage.frame.shape_in(storey.room(name).shape) for name in problem.index], problem.floor)
    layout = whole_rooms(
        dict(zip(problem.index, shapely.intersection(shapes, problem.floor, grid_size=1e-6))), problem.floor
    )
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
