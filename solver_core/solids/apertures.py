"""Fits the holes for doors and windows into their walls, clear of the walls that meet them and of each other."""

import math
from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass, replace
from itertools import compress
from typing import Generic, TypeVar

import numpy as np
import shapely
from shapely import LineString, Polygon

from solver_core.geometry.shapes import Floats, strip
from solver_core.model.elements import Door, Window
from solver_core.model.values import Segment
from solver_core.parts.walls import Passage, Walls, sides_of

LINING_M = 0.025
"""A door's hole is larger than its leaf by this on each side and above."""
OVERCUT_M = 0.04
"""How far past the wall faces a hole is cut, since a segment may lie a little off its wall."""
NIB_M = 0.01
"""The least wall left beside or above a hole."""
LOOK_ASIDE_M = 0.2
MIN_HOLE_M = 0.2
STAIR_LINTEL_M = 0.15
VEHICLE_DOOR_SHARE, TALL_SHARE, TALLEST_DOOR_M = 0.875, 0.65, 4.5
"""A vehicle's door is as high as the first share of its width, or as the second of the ceiling, up to that limit."""
WINDOW_SET_BACK = 0.35
"""Where a window stands in its wall, as a fraction of the thickness from the outer face."""

Opening = TypeVar("Opening", Door, Window)


@dataclass(frozen=True)
class Aperture(Generic[Opening]):
    """A hole in a wall. Its own frame has the origin at its middle, x along the wall and y along the normal."""

    opening: Opening
    passage: Passage
    bottom: float
    top: float
    spare: float
    """The free wall on its tighter side."""

    @property
    def rooms(self) -> list[str]:
        return sides_of(self.opening)

    @property
    def width(self) -> float:
        return math.dist(*self.passage.segment)

    @property
    def middle(self) -> Floats:
        return np.mean(self.passage.segment, axis=0)

    @property
    def turn(self) -> float:
        return math.atan2(-self.passage.normal[0], self.passage.normal[1])

    @property
    def divide(self) -> float:
        """The y at which the finishes of the two sides meet."""
        behind, ahead = self.passage.behind, self.passage.ahead
        return 0.0 if len(self.rooms) == 2 else -behind + WINDOW_SET_BACK * (behind + ahead)

    @property
    def halves(self) -> tuple[Polygon, Polygon]:
        """The hole from above: the part towards the first room, and the part away from it."""
        passage = self.passage
        return (
            strip(passage.segment, passage.normal, self.divide, passage.ahead + OVERCUT_M),
            strip(passage.segment, passage.normal, -passage.behind - OVERCUT_M, self.divide),
        )

    @property
    def key(self) -> Hashable:
        """All that decides the shape of what fills the hole."""
        kind = self.opening.kind if isinstance(self.opening, Door) else None
        return (
            kind,
            len(self.rooms),
            self.width,
            self.passage.behind,
            self.passage.ahead,
            self.bottom,
            self.top,
            self.spare,
        )

    def widened(self, extra: float) -> Segment:
        """The segment with each end moved outward."""
        start, end = np.asarray(self.passage.segment)
        step = (end - start) / self.width * extra
        return _segment(start - step, end + step)


def fit_apertures(walls: Walls, ceiling: float) -> tuple[list[Aperture[Door]], list[Aperture[Window]]]:
    """The storey's doors, windows and shop fronts. One that others leave no wall for is left out."""
    taken: dict[str, list[Polygon]] = defaultdict(list)

    def fit(opening: Opening, extra: float, bottom: float, top: float) -> Aperture[Opening] | None:
        passage, rooms = walls.passage(opening), sides_of(opening)
        start, end = np.asarray(opening.segment)
        width = math.dist(start, end)
        along = (end - start) / width
        probe = np.array([start - LOOK_ASIDE_M * along, end + LOOK_ASIDE_M * along])

        def longest(lines: shapely.Geometry) -> tuple[float, float]:
            spans = [(shapely.get_coordinates(line) - start) @ along for line in shapely.get_parts(lines)]
            found = [(float(span.min()), float(span.max())) for span in spans if len(span)]
            return max(found, key=lambda span: min(span[1], width) - max(span[0], 0), default=(0.0, 0.0))

        low, high = -LOOK_ASIDE_M, width + LOOK_ASIDE_M
        for room, face in zip(rooms, (passage.ahead + OVERCUT_M, -passage.behind - OVERCUT_M)):
            near, far = longest(LineString(probe + face * passage.normal) & walls.net[room])
            if min(far, high, width) - max(near, low, 0) >= width / 2:
                low, high = max(near, low), min(far, high)
        line = LineString(probe)
        if others := list(compress(taken[rooms[0]], shapely.intersects(line, taken[rooms[0]] or None).flat)):
            near, far = longest(line - shapely.union_all(others))
            low, high = max(near, low), min(far, high)
        first, last = max(-extra, low + NIB_M), min(width + extra, high - NIB_M)
        if last - first < MIN_HOLE_M:
            return None
        passage = replace(passage, segment=_segment(start + first * along, start + last * along))
        for room in rooms:
            taken[room].append(passage.footprint(NIB_M))
        top = min(top, ceiling - NIB_M)
        return Aperture(opening, passage, min(bottom, top - MIN_HOLE_M), top, min(first - low, high - last))

    def fit_door(door: Door) -> Aperture[Door] | None:
        dimensions = walls.dimensions
        if walls.is_overhead(door):
            usual = VEHICLE_DOOR_SHARE * walls.rooms[sides_of(door)[0]].kind.vehicle_door
            usual = usual or dimensions.door_height
            return fit(door, LINING_M, 0.0, max(usual, min(TALL_SHARE * ceiling, TALLEST_DOOR_M)) + LINING_M)
        if door.kind != "opening":
            return fit(door, LINING_M, 0.0, dimensions.door_height + LINING_M)
        to_stairs = any(walls.rooms[name].kind.flight for name in sides_of(door))
        head = ceiling - STAIR_LINTEL_M if to_stairs and not walls.attic else dimensions.window_head
        return fit(door, 0.0, 0.0, max(head, dimensions.door_height))

    doors = [fit_door(door) for door in walls.storey.doors if not walls.is_wall_less(door)]
    doors += [
        fit_door(Door(rooms=(one.room, one.beyond), segment=one.segment, kind="opening")) for one in walls.stair_sides
    ]
    glazed: list[Window] = [*(one for one in walls.storey.windows if not walls.is_in_roof(one)), *walls.shop_fronts]
    windows = [fit(window, 0.0, *walls.window_heights(window)) for window in glazed]
    return [door for door in doors if door], [window for window in windows if window]


def _segment(start: Floats, end: Floats) -> Segment:
    return (float(start[0]), float(start[1])), (float(end[0]), float(end[1]))
