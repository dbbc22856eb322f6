"""Coordinates to solve and draw in: near the origin, and turned so that most walls lie along the axes."""

import math
from dataclasses import dataclass
from typing import Self, TypeVar

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.segments import Bools, boundary_segments, directions_of, lengths_of
from solver_core.geometry.shapes import Floats

G = TypeVar("G", bound=BaseGeometry)

SAME_DIRECTION_RADIANS = math.radians(1)


@dataclass(frozen=True)
class Frame:
    origin: Floats
    axes: Floats
    """The frame's x and y axes as rows, in the brief's coordinates."""

    @classmethod
    def fitted(cls, outline: BaseGeometry, rank: int = 0) -> Self:
        """The frame along the outline's main direction, or along a lesser one when `rank` is above 0."""
        angles = main_directions(outline)
        return cls.turned(angles[rank % len(angles)], np.round(outline.bounds[:2], 2))

    @classmethod
    def turned(cls, angle: float, origin: ArrayLike = (0, 0)) -> Self:
        cos, sin = math.cos(angle), math.sin(angle)
        return cls(np.asarray(origin, dtype=float), np.array([[cos, sin], [-sin, cos]]))

    def points_in(self, points: ArrayLike) -> Floats:
        return np.round((np.asarray(points, dtype=float) - self.origin) @ self.axes.T, 6)

    def points_out(self, points: ArrayLike) -> Floats:
        return np.asarray(points, dtype=float) @ self.axes + self.origin

    def shape_in(self, shape: G) -> G:
        return shapely.transform(shape, self.points_in)

    def shape_out(self, shape: G) -> G:
        return shapely.transform(shape, self.points_out)


def main_directions(outline: BaseGeometry, share: float = 0.4) -> list[float]:
    """The angles, within 45 degrees of zero, that the outline is square to, the commonest first.

    Each has at least this share of the length that the commonest has.
    """
    edges = boundary_segments([outline])[0]
    lengths, (dx, dy) = lengths_of(edges), directions_of(edges).T
    angles = _folded(np.arctan2(dy, dx))
    alike = np.abs(_folded(angles[:, None] - angles)) < SAME_DIRECTION_RADIANS
    support = np.round(alike @ lengths, 3)
    found: list[float] = []
    for index in np.lexsort((-np.round(lengths, 3), -support)):
        distinct = all(abs(_folded(angles[index] - other)) > 5 * SAME_DIRECTION_RADIANS for other in found)
        if distinct and support[index] >= share * support.max():
            found.append(float(angles[index]) if abs(angles[index]) > 1e-9 else 0.0)
    return found[:3]


def square_to(segments: Floats, angle: float, tolerance: float = 2 * SAME_DIRECTION_RADIANS) -> Bools:
    """Which segments run along or across a direction."""
    dx, dy = directions_of(segments).T
    return np.abs(_folded(np.arctan2(dy, dx) - angle)) < tolerance


def _folded(angles: Floats) -> Floats:
    return (angles + math.pi / 4) % (math.pi / 2) - math.pi / 4
