"""A small modelling kit. Every call adds one closed solid whose faces point outwards."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache

import numpy as np
from numpy.typing import NDArray

Point = tuple[float, float, float]
Range = tuple[float, float]


def across(length: float, middle: float = 0.0) -> Range:
    return middle - length / 2, middle + length / 2


def divided(extent: Range, count: int, gap: float = 0.0) -> list[Range]:
    """Equal parts of a range, each with half the gap taken from both ends."""
    step = (extent[1] - extent[0]) / count
    return [(extent[0] + step * at + gap / 2, extent[0] + step * (at + 1) - gap / 2) for at in range(count)]


def corners(width: float, depth: float) -> list[tuple[float, float]]:
    return [(x, y) for x in across(width) for y in across(depth)]


def rounded_ring(x: Range, y: Range, z: float, radius: float, steps: int = 3) -> list[Point]:
    """A level rectangle with round corners, anticlockwise from above."""
    xs, ys = (x[1] - radius, x[0] + radius), (y[1] - radius, y[0] + radius)
    return [(xs[left] + radius * cos, ys[low] + radius * sin, z) for left, low, cos, sin in _corner_arcs(steps)]


@cache
def _corner_arcs(steps: int) -> list[tuple[bool, bool, float, float]]:
    angles = [(quarter, (quarter + step / steps) * math.pi / 2) for quarter in range(4) for step in range(steps + 1)]
    return [(quarter in (1, 2), quarter > 1, math.cos(angle), math.sin(angle)) for quarter, angle in angles]


@cache
def _circle(sides: int) -> list[tuple[float, float]]:
    return [(math.cos(math.tau * at / sides), math.sin(math.tau * at / sides)) for at in range(sides)]


@cache
def _skin(rings: int, sides: int) -> tuple[list[int], list[int]]:
    """The corners and face sizes of a capped tube."""
    loops = [*reversed(range(sides)), *range((rings - 1) * sides, rings * sides)]
    for low in range(0, (rings - 1) * sides, sides):
        for at in range(sides):
            following = (at + 1) % sides
            loops += low + at, low + following, low + sides + following, low + sides + at
    return loops, [sides, sides] + [4] * ((rings - 1) * sides)


@dataclass
class Mesh:
    points: list[Point] = field(default_factory=list)
    loops: list[int] = field(default_factory=list)
    """The corners of all faces, one face after another, as indices into the points."""
    sizes: list[int] = field(default_factory=list)
    """How many corners each face has."""
    finishes: list[str] = field(default_factory=list)
    """The finish of each face."""

    def loft(self, finish: str, rings: Sequence[Sequence[Point]]) -> None:
        """Skin rings of equal length, each anticlockwise as seen from the next, and cap the ends."""
        first = len(self.points)
        loops, sizes = _skin(len(rings), len(rings[0]))
        self.points += [point for ring in rings for point in ring]
        self.loops += [first + index for index in loops]
        self.sizes += sizes
        self.finishes += [finish] * len(sizes)

    def box(self, finish: str, x: Range, y: Range, z: Range) -> None:
        self.loft(finish, [[(x[0], y[0], at), (x[1], y[0], at), (x[1], y[1], at), (x[0], y[1], at)] for at in z])

    def cushion(self, finish: str, x: Range, y: Range, z: Range, bevel: float = 0.03) -> None:
        """A box with soft edges."""
        levels = (z[0], bevel), (z[0] + bevel, 0), (z[1] - bevel, 0), (z[1], bevel)
        self.vessel(finish, x, y, levels, 1.4 * bevel, steps=1)

    def vessel(
        self, finish: str, x: Range, y: Range, profile: Sequence[tuple[float, float]], radius: float, steps: int = 3
    ) -> None:
        """A rounded rectangle swept through (height, inset) pairs, which may turn back down to hollow it."""
        rings = [
            rounded_ring((x[0] + by, x[1] - by), (y[0] + by, y[1] - by), z, max(radius - by, radius / 4), steps)
            for z, by in profile
        ]
        self.loft(finish, rings)

    def lathe(
        self, finish: str, x: float, y: float, profile: Sequence[tuple[float, float]], sides: int = 12, oval: float = 1
    ) -> None:
        """Turn (height, radius) pairs about an upright axis; `oval` stretches the result along y."""
        circle = _circle(sides)
        self.loft(finish, [[(x + r * cos, y + r * oval * sin, z) for cos, sin in circle] for z, r in profile])

    def ball(self, finish: str, centre: Point, radius: float) -> None:
        profile = [(centre[2] + radius * up, radius * out) for up, out in ((-1, 0.4), (-0.4, 1), (0.4, 1), (1, 0.4))]
        self.lathe(finish, centre[0], centre[1], profile, 8)

    def rod(self, finish: str, start: Point, end: Point, radius: float, sides: int = 6) -> None:
        length = math.dist(start, end)
        x, y, z = ((to - at) / length for at, to in zip(start, end))
        level = math.hypot(x, y)
        ux, uy = (-y / level, x / level) if level > 1e-9 else (1.0, 0.0)
        vx, vy, vz = -z * uy, z * ux, x * uy - y * ux
        offsets = [(cos * ux + sin * vx, cos * uy + sin * vy, sin * vz) for cos, sin in _circle(sides)]
        self.loft(
            finish,
            [
                [(px + radius * a, py + radius * b, pz + radius * c) for a, b, c in offsets]
                for px, py, pz in (start, end)
            ],
        )

    def legs(self, finish: str, width: float, depth: float, height: float, radius: float = 0.022) -> None:
        """Four tapered legs at the corners of a rectangle."""
        for x, y in corners(width, depth):
            self.lathe(finish, x, y, [(0, radius * 0.65), (height, radius)], 6)

    @contextmanager
    def turned(self, axis: str, degrees: float, pivot: Point = (0, 0, 0)) -> Iterator[None]:
        """Rotate what the block adds about the axis "x", "y" or "z" through a pivot."""
        first = len(self.points)
        yield
        a, b = {"x": (1, 2), "y": (2, 0), "z": (0, 1)}[axis]
        cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
        for index in range(first, len(self.points)):
            point = list(self.points[index])
            u, v = point[a] - pivot[a], point[b] - pivot[b]
            point[a], point[b] = pivot[a] + u * cos - v * sin, pivot[b] + u * sin + v * cos
            self.points[index] = point[0], point[1], point[2]

    @contextmanager
    def moved(self, x: float, y: float) -> Iterator[None]:
        """Shift what the block adds across the floor."""
        first = len(self.points)
        yield
        self.points[first:] = [(at_x + x, at_y + y, z) for at_x, at_y, z in self.points[first:]]

    def fitted(self, size: Point) -> NDArray[np.float64]:
        """The points, nudged so that their bounds are exactly this size and stand centred on the origin."""
        points = np.array(self.points)
        return ((points - points.min(axis=0)) / np.ptp(points, axis=0) - (0.5, 0.5, 0)) * size

    def uvs(self, points: NDArray[np.float64]) -> NDArray[np.float64]:
        """For each face corner, its place in the plane of its face, in metres."""
        sizes, at = np.array(self.sizes), points[self.loops]
        starts = np.cumsum(sizes) - sizes
        following = np.arange(1, len(at) + 1)
        following[starts + sizes - 1] = starts
        normals = np.add.reduceat(np.cross(at, at[following]), starts)
        normals /= np.linalg.norm(normals, axis=1, keepdims=True)
        level = np.stack([-normals[:, 1], normals[:, 0], np.zeros(len(normals))], axis=1)
        level[np.abs(normals[:, 2]) > 1 - 1e-9] = 1, 0, 0
        level /= np.linalg.norm(level, axis=1, keepdims=True)
        axes = np.repeat(np.stack([level, np.cross(normals, level)], axis=1), sizes, axis=0)
        return np.einsum("ijk,ik->ij", axes, at)
