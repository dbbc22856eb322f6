"""What an architect objects to in a layout that breaks no rule, priced room by room."""

import math
from itertools import combinations

import numpy as np
import shapely

from solver_core.geometry.segments import boundary_segments, lengths_of, shared_spans
from solver_core.geometry.shapes import Floats, normal_into, strip
from solver_core.layout.assessment.meetings import Meetings
from solver_core.model.plan import Storey
from solver_core.model.room_types import room_type

DAYLIGHT_REACH_M = 6.0
DARK = 0.06
"""For each metre by which a room that needs daylight runs on beyond that reach of its facade."""
NIGHT_WALK_M = 2.5
LONG_WALK = 0.04
"""For each further metre between a bedroom and the nearest bathroom."""
CLASH_M2 = 0.1
CLASH, NO_BED_WALL = 0.15, 0.25
CRAMPED = 2.0
"""For each metre that a toilet lacks of that."""


def dark_costs(meetings: Meetings) -> Floats:
    problem = meetings.problem
    costs, lit = np.zeros(len(problem.rooms)), meetings.on(problem.light).sum(axis=1) > 0.5
    for number, room in enumerate(problem.rooms):
        edges, own = meetings.edges[meetings.own[room.name]], lit[meetings.own[room.name]]
        if room.kind.daylight and room.target > 12 and own.any():
            furthest = shapely.distance(shapely.multilinestrings(edges[own]), shapely.points(edges[:, 0])).max()
            costs[number] = DARK * max(furthest - DAYLIGHT_REACH_M, 0)
    return costs


def night_walk_costs(types: list[str], bounds: list[list[float]]) -> list[float]:
    """By the gap between the two rooms' bounding boxes, along x and then y."""
    baths = [box for kind, box in zip(types, bounds) if room_type(kind).bathing]

    def gap(first: list[float], second: list[float]) -> float:
        return sum(max(first[axis] - second[axis + 2], second[axis] - first[axis + 2], 0) for axis in (0, 1))

    return [
        LONG_WALK * max(min(gap(box, bath) for bath in baths) - NIGHT_WALK_M, 0)
        if room_type(kind).sleeping and baths
        else 0
        for kind, box in zip(types, bounds)
    ]


def cramped_costs(types: list[str], sides: list[list[float]]) -> list[float]:
    return [CRAMPED * max(room_type(kind).good_length - max(own), 0) for kind, own in zip(types, sides)]


def snags(storey: Storey) -> dict[str, float]:
    """What only the doors and windows show: leaves that strike each other, and bedrooms with no wall for the bed."""
    costs = {}
    for room in storey.rooms:
        doors = storey.doors_of(room.name)
        swung = [
            door.segment for door in doors if door.opens_into is not None and door.rooms[door.opens_into] == room.name
        ]
        sweeps = (
            [strip(leaf, normal_into(leaf, room.shape), 0, math.dist(*leaf)) for leaf in swung]
            if len(swung) > 1
            else []
        )
        cost = CLASH * sum((first & second).area > CLASH_M2 for first, second in combinations(sweeps, 2))
        if room.kind.sleeping:
            openings = [door.segment for door in doors] + [
                one.segment for one in storey.windows if one.room == room.name
            ]
            cost += NO_BED_WALL * (
                _longest_blank(boundary_segments([room.shape])[0], np.reshape(openings, (-1, 2, 2)))
                < room.kind.blank_wall
            )
        if cost:
            costs[room.name] = cost
    return costs


def _longest_blank(walls: Floats, openings: Floats) -> float:
    low, high = (np.sort(ends, axis=1) for ends in shared_spans(walls, openings))
    return float((np.column_stack([low, lengths_of(walls)]) - np.column_stack([np.zeros(len(walls)), high])).max())
