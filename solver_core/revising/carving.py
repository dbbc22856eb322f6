"""Finds room for a new room by cutting it out of a corner of another."""

import math
from collections.abc import Callable, Iterable, Iterator

import numpy as np
from shapely import Point, Polygon

from solver_core.geometry.cleaning import Layout
from solver_core.geometry.segments import boundary_segments, directions_of, lengths_of, shared_lengths
from solver_core.geometry.shapes import Floats, aspect_of, grown, polygons_of, simplified
from solver_core.layout.problem.held_rooms import PLAIN_M
from solver_core.layout.problem.problem import Problem, RoomSpec
from solver_core.model.limits import COVER_REACH_M, SAFE_SLIVER_M

SQUARE_COSINE = 0.2
"""A room is cut only from a corner whose walls meet at an angle with a smaller cosine than this."""
LEAST_FILL = 0.85
"""At least this share of a cut must lie in the room that gives it."""
DONORS = 4
"""So many rooms are considered for giving floor."""
DOOR_COST, WINDOW_COST, NOTCH_COST, ASPECT_COST, MISS_COST, FAR_COST_PER_M, UNMET_COST = (
    0.8,
    0.3,
    0.2,
    0.15,
    2.0,
    0.2,
    3.0,
)
"""A cut is ranked by these costs: for each metre of door and of window that it takes, for the notch that it leaves, for
being oblong, for the share by which the donor then misses its area, for lying far from its `near`, and for each
requirement that it cannot meet.
"""


def corner_boxes(shape: Polygon, sizes: Callable[[float, float], Iterable[tuple[float, float]]]) -> Iterator[Polygon]:
    """Boxes in each square corner of a room. `sizes` gives their sides, from the lengths of the two walls there."""
    edges = boundary_segments([Polygon(simplified(shape, PLAIN_M).exterior)])[0]
    along, lengths = directions_of(edges), lengths_of(edges)
    for number, corner in enumerate(edges[:, 0]):
        ahead, back = along[number], -along[number - 1]
        if abs(ahead @ back) < SQUARE_COSINE and ahead[0] * back[1] - ahead[1] * back[0] > 0:
            for first, second in sizes(lengths[number], lengths[number - 1]):
                yield Polygon(corner + np.array([(0, 0), (first, 0), (first, second), (0, second)]) @ [ahead, back])


def carvings(problem: Problem, layout: Layout, new: RoomSpec, doors: Floats, windows: Floats) -> list[Layout]:
    """The layout with the new room cut out of another in each way that is worth pricing, the likeliest first.

    `doors` and `windows` are those that had better stay.
    """
    specs = {room.name: room for room in problem.rooms}

    def burden(name: str) -> float:
        """What it costs a room to give the floor, and the new room to lie there."""
        room, shape = specs[name], layout[name]
        far = 0 if new.near is None else shape.distance(Point(new.near))
        far += sum(shape.distance(Point(point)) for point in new.covers)
        return MISS_COST * abs(shape.area - new.target - room.target) / room.target + FAR_COST_PER_M * far

    def sizes(first: float, second: float) -> Iterator[tuple[float, float]]:
        least, side = new.kind.min_width + 0.05, math.sqrt(new.target)
        widths = [side, first, new.target / second, *(new.size or (max(new.kind.good_width, side / 1.3),))]
        for width in dict.fromkeys(round(width, 3) for width in [*widths, new.target / widths[-1]]):
            if least <= width <= first + 1e-3 and least <= new.target / width <= second + 1e-3:
                yield (
                    (first if first - width < SAFE_SLIVER_M else width),
                    (second if second - new.target / width < SAFE_SLIVER_M else new.target / width),
                )

    able = [
        name
        for name, shape in layout.items()
        if shape.area > new.target + specs[name].kind.min_width ** 2 and not specs[name].rectangular
    ]
    ranked: list[tuple[float, int, Layout]] = []
    for donor in sorted(able, key=burden)[:DONORS]:
        for box in corner_boxes(layout[donor], sizes):
            piece, rest = (polygons_of(part) for part in (box & layout[donor], layout[donor] - grown(box, 1e-4)))
            if piece and rest and piece[0].area >= LEAST_FILL * box.area and sum(part.area for part in rest[1:]) < 0.01:
                cut = layout | {donor: rest[0], new.name: piece[0]}
                cost = (
                    burden(donor)
                    + _cost(problem, cut, new, doors, windows)
                    + NOTCH_COST * (rest[0].length > layout[donor].length - 0.1)
                )
                ranked.append((round(cost, 4), len(ranked), cut))
    return [cut for *_, cut in sorted(ranked)]


def _cost(problem: Problem, layout: Layout, new: RoomSpec, doors: Floats, windows: Floats) -> float:
    shape = layout[new.name]
    edges = boundary_segments([shape])[0]
    cost = DOOR_COST * shared_lengths(edges, doors).sum() + ASPECT_COST * aspect_of(shape)
    cost += WINDOW_COST * shared_lengths(edges, windows).sum() * (not new.kind.daylight)
    cost += 0 if new.near is None else FAR_COST_PER_M * shape.centroid.distance(Point(new.near))
    cost += UNMET_COST * sum(not shape.dwithin(Point(point), COVER_REACH_M) for point in new.covers)
    for contact in problem.own_contacts[new.name]:
        if shared_lengths(edges, contact.lines).max(initial=0) < contact.length - 0.01:
            cost += contact.weight or UNMET_COST
    for link in (link for link in problem.links if link.room == new.name):
        beside = [name for name in link.others if name in layout and shape.dwithin(layout[name], 0.01)]
        walls = {name: shared_lengths(edges, boundary_segments([layout[name]])[0]).max() for name in beside}
        cost += min((link.others[name] for name in beside if walls[name] >= problem.door_contact), default=UNMET_COST)
    return float(cost)
