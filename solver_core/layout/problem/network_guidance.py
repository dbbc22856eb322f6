"""Lets the network's boxes guide a storey whose rooms have places."""

from dataclasses import replace

import shapely

from solver_core.geometry.shapes import Floats
from solver_core.graphs.encoding import predicted_boxes
from solver_core.layout.problem.problem import Problem

PULL = 0.8
"""A room gains this much by lying wholly in its box."""


def guided(problem: Problem, door: Floats | None) -> Problem:
    """The solver then does the paper's alignment: it tiles the floor as close to the boxes as a valid plan can."""
    if not problem.placed:
        return problem
    placed = [(room, room.near) for room in problem.rooms if room.near is not None]
    index = {room.name: number for number, (room, _) in enumerate(placed)}
    pairs = [(link.room, *link.others) for link in problem.links if len(link.others) == 1]
    doors = [(index[first], index[second]) for first, second in pairs if first in index and second in index]
    boxes = predicted_boxes(problem.floor, door, [(room.type, near, room.target) for room, near in placed], doors)
    pulls = {name: ((shapely.MultiPoint(boxes[number]).envelope, -PULL),) for name, number in index.items()}
    return replace(problem, rooms=tuple(replace(room, pulls=pulls.get(room.name, ())) for room in problem.rooms))
