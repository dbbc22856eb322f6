"""Breaks a straight wall where two rooms share it, so that this stretch can slide apart from the rest."""

import numpy as np

from solver_core.geometry.cleaning import Layout, whole_rooms
from solver_core.geometry.segments import lengths_of, shared_segments
from solver_core.geometry.shapes import normal_into, strip
from solver_core.layout.assessment.assessment import Assessment
from solver_core.layout.problem.problem import Problem
from solver_core.model.limits import SAFE_SLIVER_M
from solver_core.parts.walkable import without_slivers

PUSH_M = 0.47
"""A wall is pushed this far, which is a little more than a jog that sliding would close up."""
YIELDING_SHARE = 0.2
"""This share of the pushes go against what the room's area asks for."""
GROWS_BELOW_FACTOR = 1.1
"""A room asks to grow while it has less than this many times its target area."""


def pushed(problem: Problem, current: Assessment, random: np.random.Generator) -> Layout | None:
    """Move a strip of floor between a costly room and one of its neighbours, if the layout allows it."""
    meetings, layout = current.meetings, current.layout
    number = current.draw_room(random)
    others = np.flatnonzero(meetings.shared[number] > SAFE_SLIVER_M)
    if not len(others):
        return None
    room, other = problem.rooms[number], problem.rooms[random.choice(others)]
    if room.rectangular or other.rectangular:
        return None
    walls = shared_segments(meetings.edges[meetings.own[room.name]], meetings.edges[meetings.own[other.name]])
    walls = walls[lengths_of(walls) > SAFE_SLIVER_M]
    if not len(walls):
        return None
    wall = walls[random.integers(len(walls))]
    grows = (layout[room.name].area < GROWS_BELOW_FACTOR * room.target) != (random.random() < YIELDING_SHARE)
    taker, giver = (room.name, other.name) if grows else (other.name, room.name)
    piece = strip(wall, normal_into(wall, layout[giver]), -0.01, PUSH_M)
    moved = {taker: layout[taker] | (piece & layout[giver]), giver: layout[giver] - piece}
    result = whole_rooms({**layout, **moved}, problem.floor)
    return result and without_slivers(result, problem.floor)
