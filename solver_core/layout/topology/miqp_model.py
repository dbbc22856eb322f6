"""Wu's programme over room rectangles. Numbers in brackets are the paper's equations."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import combinations, compress, product

import shapely
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.segments import lengths_of, shared_lengths
from solver_core.geometry.shapes import Floats
from solver_core.layout.problem.problem import DOOR_CONTACT_M, Contact, Problem, RoomSpec
from solver_core.layout.topology.miqp_engines import Engine, Expression, Limits
from solver_core.layout.topology.miqp_obstacles import SLANTED_M, STEP_M, obstacles_of

APART_M = 0.1
LONGEST_ROOM = 2.0
"""The aspect that a room's size range allows for when only its area is given."""


@dataclass(frozen=True, eq=False)
class Rectangle:
    """Its corner (x, y) and its size (w, d): variables for a room, numbers for an obstacle."""

    corner: tuple[Expression, Expression]
    size: tuple[Expression, Expression]

    def end(self, axis: int) -> Expression:
        return self.corner[axis] + self.size[axis]


class WuModel:
    def __init__(self, engine: Engine, problem: Problem, relaxation: float = 0.1, split: Collection[str] = ()) -> None:
        """Sizes may differ from their targets by the share `relaxation`. Rooms in `split` are two rectangles."""
        self.engine, self.problem, self.relaxation = engine, problem, relaxation
        self.bounds = problem.floor.bounds
        self.big = self.bounds[2] - self.bounds[0] + self.bounds[3] - self.bounds[1]
        self.objective: Expression = problem.floor.area
        self.parts = {room.name: self._add_room(room, 2 if room.name in split else 1) for room in problem.rooms}
        obstacles = [Rectangle((x0, y0), (x1 - x0, y1 - y0)) for x0, y0, x1, y1 in obstacles_of(problem.floor)]
        labelled = [(name, part) for name, parts in self.parts.items() for part in parts]
        apart = set(map(frozenset, problem.apart))
        for (name, first), (other, second) in combinations(labelled, 2):
            self._require_no_overlap(first, second, APART_M if frozenset((name, other)) in apart else 0)
        for (_, part), obstacle in product(labelled, obstacles):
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

    def _add_room(self, room: RoomSpec, count: int) -> list[Rectangle]:
        parts = [
            self._add_rectangle(room, share, main)
            for share, main in ([(1, True)] if count == 1 else [(0.7, True), (0.3, False)])
        ]
        if count > 1:
            self._require_adjacency([(parts[0], parts[1])], None)
        if room.aspect:
            self._require_aspect(parts[0], *room.aspect)
        for point in room.covers:
            for part, off in zip(parts, self._one_of(count)):
                self._require_position(part, point, 0, off)
        if room.near is not None:
            for axis in 0, 1:
                offset = parts[0].corner[axis] + 0.5 * parts[0].size[axis] - float(room.near[axis])
                self.objective += offset * offset
        return parts

    def _add_rectangle(self, room: RoomSpec, share: float, main: bool) -> Rectangle:
        """Inside the domain (1), within its size range (5), and priced by cover (3) and size error (6)."""
        area = share * room.target
        stated = room.size is not None and share == 1
        targets = room.size if room.size and stated else (math.sqrt(area), math.sqrt(area))
        stretch = 1 if stated else math.sqrt(area) if room.kind.circulation or not main else math.sqrt(LONGEST_ROOM)
        corner, size = [], []
        for axis, target in enumerate(targets):
            start, end = self.bounds[axis], self.bounds[axis + 2]
            low = max(
                (1 - self.relaxation) * target / stretch, room.kind.min_width if main else 0, self.problem.passage
            )
            high = max((1 + self.relaxation) * target * stretch, low)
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
        return Rectangle((corner[0], corner[1]), (size[0], size[1]))

    def _one_of(self, count: int) -> list[Expression]:
        """For each of some cases, a slack that is zero when it is chosen and large otherwise. One must be chosen."""
        if count == 1:
            return [0]
        chosen = [self.engine.binary() for _ in range(count)]
        self.engine.add(sum(chosen) >= 1)
        return [self.big * (1 - case) for case in chosen]

    def _require_no_overlap(
        self, first: Rectangle, second: Rectangle, gap: float, ways: Sequence[bool] = (True,) * 4
    ) -> None:
        """The first lies left of, right of, before or behind the second (2), in one of the ways that are open."""
        cases = list(compress(product((0, 1), ((first, second), (second, first))), ways))
        for (axis, (low, high)), off in zip(cases, self._one_of(len(cases))):
            self.engine.add(low.end(axis) + gap <= high.corner[axis] + off)

    def _ways_round(self, obstacle: Rectangle) -> list[bool]:
        """A side of an obstacle that lies on the bounding box has no room beyond it, and needs no binary."""
        spaces = [
            (obstacle.corner[axis] - self.bounds[axis], self.bounds[axis + 2] - obstacle.end(axis)) for axis in (0, 1)
        ]
        return [space > 0.01 for pair in spaces for space in pair]

    def _require_aspect(self, part: Rectangle, least: float, most: float) -> None:
        """Lying or standing, as a binary chooses (7)."""
        standing = self.engine.binary()
        big = self.big * max(least, 1)
        for (long, short), off in (part.size, big * standing), (part.size[::-1], big * (1 - standing)):
            self.engine.add(max(least, 1) * short <= long + off)
            self.engine.add(most * short >= long - off)

    def _require_position(self, part: Rectangle, point: Floats, reach: float, off: Expression) -> None:
        """It covers the point (8)."""
        for axis, at in enumerate(point.tolist()):
            self.engine.add(part.corner[axis] <= at + reach + off)
            self.engine.add(part.end(axis) >= at - reach - off)

    def _require_boundary(self, contact: Contact) -> None:
        """A side lies along one of the lines (9). Unless the line must hold the whole side, a contact is enough."""
        lines = [line for line in contact.lines if math.dist(*line) >= contact.length - 0.01] or list(contact.lines)
        cases = list(product([part for name in contact.rooms for part in self.parts[name]], lines))
        for (part, line), off in zip(cases, self._one_of(len(cases)) if cases else ()):
            run = abs(line[1] - line[0])
            if run.min() > SLANTED_M:
                self._require_position(part, line.mean(axis=0), STEP_M / 2, off)
                continue
            along, across = int(run.argmax()), int(run.argmin())
            (start, end), at = sorted(line[:, along].tolist()), float(line[:, across].mean())
            probe = line.mean(axis=0)
            probe[across] += 0.1
            side = part.corner[across] if shapely.contains_xy(self.problem.floor, *probe) else part.end(across)
            self.engine.add(side <= at + float(run.min()) + off)
            self.engine.add(side >= at - float(run.min()) - off)
            if contact.whole_side:
                self.engine.add(part.corner[along] >= start - off)
                self.engine.add(part.end(along) <= end + off)
            else:
                length = min(contact.length, end - start)
                self.engine.add(part.corner[along] <= end - length + off)
                self.engine.add(part.end(along) >= start + length - off)

    def _require_adjacency(self, pairs: list[tuple[Rectangle, Rectangle]], axis: int | None) -> None:
        """Two rectangles meet along a contact length (10), in at least one of the pairs (11)."""
        for (first, second), off in zip(pairs, self._one_of(len(pairs))):
            vertical = self.engine.binary() if axis is None else axis
            for along, contact in enumerate((DOOR_CONTACT_M * vertical, DOOR_CONTACT_M * (1 - vertical))):
                self.engine.add(first.corner[along] <= second.end(along) - contact + off)
                self.engine.add(first.end(along) >= second.corner[along] + contact - off)


def _implied(contact: Contact, contacts: Sequence[Contact]) -> bool:
    """Whether the room's `edges` already put it on these lines, as they usually do for its daylight."""
    return not contact.whole_side and any(
        other.whole_side
        and other.rooms == contact.rooms
        and (shared_lengths(other.lines, contact.lines).sum(axis=1) > 0.5 * lengths_of(other.lines)).all()
        for other in contacts
    )
