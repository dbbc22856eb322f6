"""Wings that stand at an angle to the main grid: finding their rooms, and posing them in the wing's own direction."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solver_core.geometry.cleaning import Layout, squared
from solver_core.geometry.frame import Frame, square_to
from solver_core.geometry.segments import boundary_segments, lengths_of, shared_lengths
from solver_core.layout.problem.problem import Problem

LEAST_FACADE_M = 1.5
"""A room belongs to a wing only if it has more than this of the wing's facade."""


def rooms_by_wing(problem: Problem, layout: Layout) -> Iterator[tuple[float, list[str]]]:
    """For each wing's angle, the rooms that lie mainly on its facade, unless they are square to it already."""
    edges, owner = boundary_segments([layout[room.name] for room in problem.rooms])

    walls = shared_lengths(edges, problem.edges).sum(axis=1) < 0.5 * lengths_of(edges)

    def facade(angle: float) -> np.ndarray:
        return np.bincount(owner, shared_lengths(edges, problem.facade[square_to(problem.facade, angle)]).sum(axis=1))

    for angle in problem.wings:
        own = facade(angle) > np.maximum(facade(0), LEAST_FACADE_M)
        skewed = own[owner] & walls & ~square_to(edges, angle)
        names = [room.name for room, inside in zip(problem.rooms, own) if inside and not room.kind.shaft]
        if len(names) > 1 and skewed.any():
            yield angle, names


def turned(problem: Problem, frame: Frame) -> Problem:
    """The same problem in a frame turned about the origin."""
    points, shape = frame.points_in, frame.shape_in
    rooms = tuple(
        replace(
            room,
            extents=tuple(replace(extent, direction=points(extent.direction)) for extent in room.extents),
            covers=tuple(map(points, room.covers)),
            near=None if room.near is None else points(room.near),
            within=room.within and shape(room.within),
            leaning=tuple(points(room.leaning)),
            pulls=tuple((shape(region), cost) for region, cost in room.pulls),
        )
        for room in problem.rooms
    )
    return replace(
        problem,
        floor=squared([shape(problem.floor)])[0],
        rooms=rooms,
        contacts=tuple(replace(contact, lines=points(contact.lines)) for contact in problem.contacts),
        shunned=tuple(replace(shunned, lines=points(shunned.lines)) for shunned in problem.shunned),
        unbroken=points(problem.unbroken),
        partitions=points(problem.partitions),
        light=points(problem.light),
        bearing=tuple((points(front), points(back)) for front, back in problem.bearing),
    )
