"""Wu's programme over room rectangles. Numbers in brackets are the paper's equations."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations, compress, cycle, product

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.segments import lengths_of, shared_lengths
from solver_core.geometry.shapes import Floats
from solver_core.layout.problem.problem import Contact, Problem, RoomSpec
from solver_core.layout.topology.miqp_rectangles import SLANTED_M, STEP_M, Bounds, obstacles_of
from solver_core.model.limits import SHARED_WALL_M
from solver_core.runtime.miqp_engines import Engine, Expression, Limits

LONGEST_ROOM = 2.0
"""The aspect that a room's size range allows for when only its area is given."""
PART_SHARES = (0.7, 0.3)
"""The shares of its area that the two rectangles of a split room aim for, unless a starting layout shows better."""
PROBE_M = 0.1
"""A point this far to one side of an edge tells which side the floor is on."""


@dataclass(frozen=True, eq=False)
class Rectangle:
    """Its corner (x, y) and its size (w, d): variables for a room, numbers for an obstacle."""

    corner: tuple[Expression, Expression]
    size: tuple[Expression, Expression]
    start: "Rectangle | None" = None
    """Where a room's rectangle lies in the starting layout."""

    @classmethod
    def of(cls, bounds: Bounds) -> "Rectangle":
        left, bottom, right, top = bounds
        return cls((left, bottom), (right - left, top - bottom))

    def end(self, axis: int) -> Expression:
        return self.corner[axis] + self.size[axis]


Excesses = Callable[..., list[Expression]]
"""A function of some rectangles whose values must all be zero or less."""
Case = tuple[Excesses, tuple[Rectangle, ...]]
"""One way to meet a requirement: such a function, and its rectangles."""


class WuModel:
    def __init__(
        self,
        engine: Engine,
        problem: Problem,
        relaxation: float = 0.1,
        split: Collection[str] = (),
        start: Mapping[str, Sequence[Bounds]] | None = None,
    ) -> None:
        """Sizes may differ from their targets by the share `relaxation`. Rooms in `split` are two rectangles.

        `start` gives the rectangles of every room in a layout that the solver is to begin from. Each room then has as
        many rectangles as it has there, and its size ranges take them in.
        """
        self.engine, self.problem, self.relaxation, self.started = engine, problem, relaxation, start is not None
        self.bounds = problem.floor.bounds
        self.big = self.bounds[2] - self.bounds[0] + self.bounds[3] - self.bounds[1]
        self.objective: Expression = problem.floor.area
        self.parts = {
            room.name: self._add_room(
                room, [*map(Rectangle.of, start[room.name])] if start else [None] * (1 + (room.name in split))
            )
            for room in problem.rooms
        }
        labelled = [(name, part) for name, parts in self.parts.items() for part in parts]
        apart = set(map(frozenset, problem.apart))
        for (name, first), (other, second) in combinations(labelled, 2):
            self._require_no_overlap(first, second, SHARED_WALL_M if frozenset((name, other)) in apart else 0)
        for (_, part), obstacle in product(labelled, map(Rectangle.of, obstacles_of(problem.floor))):
            self._require_no_overlap(part, obstacle, 0, self._ways_round(obstacle))
        for link in problem.links:
            pairs = [pair for name in link.others for pair in product(self.parts[link.room], self.parts[name])]
            self._require_adjacency(pairs, link.axis)
        for contact in problem.contacts:
            if contact.weight is None and not _implied(contact, problem.contacts):
                self._require_boundary(contact)

    def solve(self, limits: Limits) -> dict[str, BaseGeometry] | None:
        """Each room's rectangles, merged. They may leave floor uncovered."""
        wanted = [value for parts in self.parts.values() for part in parts for value in (*part.corner, *part.size)]
        values = self.engine.minimise(self.objective, limits, wanted)
        if values is None:
            return None
        rows = zip(*[iter(values)] * 4)
        boxes = (shapely.box(*(round(value, 3) for value in (x, y, x + w, y + d))) for x, y, w, d in rows)
        return {name: shapely.union_all([next(boxes) for _ in parts]) for name, parts in self.parts.items()}

    def _add_room(self, room: RoomSpec, starts: Sequence[Rectangle | None]) -> list[Rectangle]:
        areas = np.array(
            [math.prod(start.size) if start else share for start, share in zip(starts, cycle(PART_SHARES))]
        )
        shares = (areas / areas.sum()).tolist()
        parts = [
            self._add_rectangle(room, share, not at, start) for at, (share, start) in enumerate(zip(shares, starts))
        ]
        for at, part in enumerate(parts[1:], 1):
            self._require_adjacency([(earlier, part) for earlier in parts[:at]], None)
        if room.aspect:
            self._require_one([(partial(_aspect, *room.aspect, axis), (parts[0],)) for axis in (0, 1)], room.aspect[1])
        for point in room.covers:
            self._require_one([(partial(_covering, point, 0), (part,)) for part in parts])
        if room.near is not None:
            for axis in 0, 1:
                offset = parts[0].corner[axis] + 0.5 * parts[0].size[axis] - float(room.near[axis])
                self.objective += offset * offset
        return parts

    def _add_rectangle(self, room: RoomSpec, share: float, main: bool, begun: Rectangle | None) -> Rectangle:
        """A rectangle inside the domain (1), within its size range (5), and priced by cover (3) and size error (6)."""
        area = share * room.target
        stated = room.size is not None and share == 1
        targets = room.size if room.size and stated else (math.sqrt(area), math.sqrt(area))
        if begun and not stated:
            aspect = math.sqrt(begun.size[0] / begun.size[1])
            targets = targets[0] * aspect, targets[1] / aspect
        stretch = 1 if stated else math.sqrt(area) if room.kind.circulation or not main else math.sqrt(LONGEST_ROOM)
        corner, size = [], []
        for axis, target in enumerate(targets):
            start, end = self.bounds[axis], self.bounds[axis + 2]
            low = max(
                (1 - self.relaxation) * target / stretch, room.kind.min_width if main else 0, self.problem.passage
            )
            high = max((1 + self.relaxation) * target * stretch, low)
            if begun:
                low, high = min(low, begun.size[axis]), max(high, begun.size[axis])
            for extent in room.extents:
                if abs(extent.direction[axis]) > 0.999:
                    low, high = min(max(low, extent.low), extent.high), max(min(high, extent.high), extent.low)
            if room.kind.shaft and room.within is not None:
                start, end = room.within.bounds[axis], room.within.bounds[axis + 2]
            corner.append(self.engine.real(start, end))
            size.append(self.engine.real(low, high))
            self.engine.add(corner[axis] + size[axis] <= end)
            self.objective += (size[axis] - target) * (size[axis] - target)
        self.objective -= size[0] * size[1]
        return Rectangle((corner[0], corner[1]), (size[0], size[1]), begun)

    def _require_one(self, cases: Sequence[Case], scale: float = 1, judged_by: Excesses | None = None) -> None:
        """One of the cases holds, as binaries choose. The solver starts from the case that the starting layout has.

        Cases that have variables of their own need `judged_by`, to tell how nearly that layout meets them.
        """
        slacks: list[Expression] = [0]
        if len(cases) != 1:
            begun = [(judged_by or excesses, [one.start or one for one in of]) for excesses, of in cases]
            misses = [max(excesses(*of)) for excesses, of in begun] if self.started else []
            first = misses.index(min(misses)) if misses else None
            chosen = [self.engine.binary(None if first is None else at == first) for at in range(len(cases))]
            self.engine.add(sum(chosen) >= 1)
            slacks = [scale * self.big * (1 - case) for case in chosen]
        for (excesses, rectangles), slack in zip(cases, slacks):
            for excess in excesses(*rectangles):
                self.engine.add(excess - slack <= 0)

    def _require_no_overlap(
        self, first: Rectangle, second: Rectangle, gap: float, ways: Sequence[bool] = (True,) * 4
    ) -> None:
        """The first lies left of, right of, before or behind the second (2), in one of the ways that are open."""
        sides = compress(product((0, 1), ((first, second), (second, first))), ways)
        self._require_one([(partial(_before, axis, gap), pair) for axis, pair in sides])

    def _ways_round(self, obstacle: Rectangle) -> list[bool]:
        """A side of an obstacle that lies on the bounding box has no room beyond it, and needs no binary."""
        spaces = [
            (obstacle.corner[axis] - self.bounds[axis], self.bounds[axis + 2] - obstacle.end(axis)) for axis in (0, 1)
        ]
        return [space > 0.01 for pair in spaces for space in pair]

    def _require_adjacency(self, pairs: list[tuple[Rectangle, Rectangle]], axis: int | None) -> None:
        """Two rectangles meet along a door's length (10), in at least one of the pairs (11).

        One walks through the door along `axis`, if that is given.
        """
        length, cases = self.problem.door_contact, list[Case]()
        for pair in pairs:
            begun = [one.start for one in pair if one.start]
            start = max(_meeting(length, 1, *begun)) < max(_meeting(length, 0, *begun)) if begun else None
            cases.append((partial(_meeting, length, self.engine.binary(start) if axis is None else axis), pair))
        self._require_one(cases, judged_by=partial(_meeting_either_way, length))

    def _require_boundary(self, contact: Contact) -> None:
        """A side of one of the contact's rooms lies along one of its lines (9)."""
        lines = [line for line in contact.lines if math.dist(*line) >= contact.length - 0.01] or list(contact.lines)
        parts = [part for name in contact.rooms for part in self.parts[name]]
        if cases := [(self._lying_on(line, contact.length), (part,)) for part, line in product(parts, lines)]:
            self._require_one(cases)

    def _lying_on(self, line: Floats, length: float) -> Excesses:
        run = abs(line[1] - line[0])
        if run.min() > SLANTED_M:
            return partial(_covering, line.mean(axis=0), STEP_M / 2)
        along, across, slant = int(run.argmax()), int(run.argmin()), float(run.min())
        (start, end), at = sorted(line[:, along].tolist()), float(line[:, across].mean())
        probe, length = line.mean(axis=0), min(length, end - start)
        probe[across] += PROBE_M
        floor_beyond = shapely.contains_xy(self.problem.floor, *probe)

        def excesses(part: Rectangle) -> list[Expression]:
            side = part.corner[across] if floor_beyond else part.end(across)
            return [
                side - at - slant,
                at - slant - side,
                part.corner[along] - end + length,
                start + length - part.end(along),
            ]

        return excesses


def _before(axis: int, gap: float, low: Rectangle, high: Rectangle) -> list[Expression]:
    return [low.end(axis) + gap - high.corner[axis]]


def _aspect(least: float, most: float, axis: int, part: Rectangle) -> list[Expression]:
    """The rectangle's long side runs along this axis, and has its aspect (7)."""
    long, short = part.size[axis], part.size[1 - axis]
    return [max(least, 1) * short - long, long - most * short]


def _covering(point: Floats, reach: float, part: Rectangle) -> list[Expression]:
    """The rectangle covers the point (8)."""
    return [
        excess
        for axis, at in enumerate(point.tolist())
        for excess in (part.corner[axis] - at - reach, at - reach - part.end(axis))
    ]


def _meeting(length: float, along_x: Expression, first: Rectangle, second: Rectangle) -> list[Expression]:
    """The two touch, and overlap by this length along x or, where `along_x` is 0, along y."""
    return [
        one.corner[axis] - other.end(axis) + length * share
        for axis, share in enumerate((along_x, 1 - along_x))
        for one, other in ((first, second), (second, first))
    ]


def _meeting_either_way(length: float, first: Rectangle, second: Rectangle) -> list[float]:
    return min((_meeting(length, along_x, first, second) for along_x in (0, 1)), key=max)


def _implied(contact: Contact, contacts: Sequence[Contact]) -> bool:
    """Whether the room's `edges` already put it on these lines, as they usually do for its daylight."""
    return not contact.stated and any(
        other.stated
        and other.rooms == contact.rooms
        and (shared_lengths(other.lines, contact.lines).sum(axis=1) > 0.5 * lengths_of(other.lines)).all()
        for other in contacts
    )
