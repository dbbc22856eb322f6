"""Recognises a room that is another one moved, turned or mirrored, so that it can take that one's furniture."""

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

import numpy as np
import shapely

from solver_core.furnishing.items import Frame, Item, axes_at
from solver_core.furnishing.site import Site
from solver_core.geometry.shapes import Floats

SAME_POINT_M = 0.001
"""A quarter of the gap that furniture keeps to walls."""
MAX_DOORS = 8
"""A room with more is a corridor or a hall, which has no twin."""
SQUARE_RADIANS = 0.005
AREA_CLASSES_PER_M2 = math.e
"""Irrational, so that rooms of round sizes do not fall on the edge between two classes."""

Result = TypeVar("Result")


@dataclass(frozen=True)
class Pose:
    """A frame at one end of a door, with y pointing into the room."""

    frame: Frame
    mirrored: bool

    def local(self, features: Floats) -> Floats:
        points = (features[:, :2] - (self.frame.x, self.frame.y)) @ axes_at(self.frame.angle).T
        return np.column_stack([points * (-1 if self.mirrored else 1, 1), features[:, 2]])

    def carry(self, items: Sequence[Item], onto: "Pose") -> tuple[Item, ...]:
        """The items as they stand in the other room."""
        hand, moved = 1 if self.mirrored == onto.mirrored else -1, []
        for item in items:
            x, y = self.frame.local(item.frame.x, item.frame.y)
            frame = Frame(hand * x, y, hand * (item.frame.angle - self.frame.angle))
            moved.append(Item(item.model, frame.within(onto.frame), item.size, item.elevation))
        return tuple(moved)


@dataclass
class Twins(Generic[Result]):
    """What was worked out for each room so far, by its shape."""

    _known: dict[Hashable, list[tuple[Floats, Pose, Result]]] = field(default_factory=dict)

    def find(self, site: Site, use: Hashable) -> tuple[Pose, Pose, Result] | None:
        """An earlier room of this shape and use: its pose, this room's matching pose, and its result."""
        features = _features(site)
        known = self._known.get(_key(site, use, features))
        for pose in _poses(site) if known else ():
            own = pose.local(features)
            for other, its_pose, result in known or ():
                if np.abs(own[:, None] - other).max(axis=2).min(axis=0).max() < SAME_POINT_M:
                    return its_pose, pose, result
        return None

    def add(self, site: Site, use: Hashable, result: Result) -> None:
        if pose := next(_poses(site), None):
            features = _features(site)
            self._known.setdefault(_key(site, use, features), []).append((pose.local(features), pose, result))


def _key(site: Site, use: Hashable, features: Floats) -> Hashable:
    return use, site.room.type, site.ceiling, len(features), math.floor(site.net.area * AREA_CLASSES_PER_M2)


def _features(site: Site) -> Floats:
    """The points that furnishing depends on, each with a number that says what it is."""
    found = [(shapely.get_coordinates(ring)[:-1], 0.0) for ring in shapely.get_rings(shapely.get_parts(site.floor))]
    found.append((shapely.get_coordinates(site.open_sides), 1))
    found.append((shapely.get_coordinates(shapely.centroid(site.marked)), 11))
    found += [(shapely.get_coordinates(pane.zone)[:-1], 100 + pane.sill) for pane in site.glazing]
    for way in site.doorways:
        to_kitchen = way.beyond is not None and way.beyond.kind.cooking
        found.append(
            (np.array(way.door.segment), 2 + 2 * to_kitchen + 4 * site.is_front(way) + (way.door.kind == "opening"))
        )
        for leaf in site.walls.leaves(way.door):
            found.append((np.array([leaf.hinge + leaf.width * leaf.open]), 10))
    return np.concatenate([np.column_stack([points, np.full(len(points), what)]) for points, what in found])


def _poses(site: Site) -> Iterator[Pose]:
    for way in site.doorways if len(site.doorways) <= MAX_DOORS else ():
        angle = math.atan2(-way.inward[0], way.inward[1])
        # A door is too short to give the direction of a large room exactly.
        skew = math.remainder(angle - site.angle, math.pi / 2)
        angle -= skew if abs(skew) < SQUARE_RADIANS else 0
        ends = sorted(way.door.segment, key=lambda end: end @ axes_at(angle)[0])
        for mirrored, (x, y) in zip((False, True), ends):
            yield Pose(Frame(x, y, angle), mirrored)
