"""Many straight segments at once, as arrays of shape (count, 2 ends, 2 coordinates)."""

import math
from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import Floats, Pair, left_of, rounded

Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]

ON_LINE_M = 0.02


def segments_of(lines: BaseGeometry | Sequence[BaseGeometry]) -> Floats:
    """The segments of linear geometry."""
    return _split(shapely.get_parts(shapely.get_parts(lines)))[0]


def boundary_segments(polygons: Sequence[BaseGeometry] | NDArray[np.object_]) -> tuple[Floats, Ints]:
    """The edges of the polygons, each with the inside on its left, and the index of the polygon that it bounds."""
    oriented = shapely.orient_polygons(polygons)
    if (shapely.get_type_id(oriented) == shapely.GeometryType.POLYGON).all() and not shapely.get_num_interior_rings(
        oriented
    ).any():
        return _split(oriented)
    parts, polygon = shapely.get_parts(oriented, return_index=True)
    rings, part = shapely.get_rings(parts, return_index=True)
    segments, ring = _split(rings)
    return segments, polygon[part[ring]]


def lines_of(segments: Floats) -> NDArray[np.object_]:
    return np.asarray(shapely.linestrings(segments), dtype=object)


def lengths_of(segments: Floats) -> Floats:
    return np.hypot(*(segments[:, 1] - segments[:, 0]).T)


def directions_of(segments: Floats) -> Floats:
    return (segments[:, 1] - segments[:, 0]) / lengths_of(segments)[:, None]


def shared_spans(first: Floats, second: Floats, tolerance: float = ON_LINE_M) -> tuple[Floats, Floats]:
    """Where each of `second` runs along each of `first`: from and to, measured from the start of the first.

    Both are zero for a pair that shares nothing.
    """
    # As complex numbers, one product turns all of `second` into the frames of all of `first`.
    here, there = (np.ascontiguousarray(lines, dtype=float).view(complex)[:, :, 0] for lines in (first, second))
    step = here[:, 1:] - here[:, :1]
    length = np.abs(step)
    turn = step.conj() / length
    start, way = (there[:, 0] - here[:, :1]) * turn, (there[:, 1] - there[:, 0]) * turn
    parallel = np.abs(way.imag) < 0.2 * np.abs(way.real)
    slope = np.divide(way.imag, way.real, out=np.zeros(way.shape), where=parallel)
    u0, u1 = start.real, start.real + way.real
    low, high = np.maximum(np.minimum(u0, u1), 0), np.minimum(np.maximum(u0, u1), length)
    span = high - low
    away = np.abs(start.imag + slope * (low + span / 2 - u0)) + np.abs(slope) * span / 2
    shared = (span > 1e-7) & (away <= tolerance) & parallel
    return low * shared, high * shared


def shared_lengths(first: Floats, second: Floats, tolerance: float = ON_LINE_M) -> Floats:
    low, high = shared_spans(first, second, tolerance)
    return high - low


def shared_segments(first: Floats, second: Floats) -> Floats:
    """The parts of `first` that `second` runs along."""
    low, high = shared_spans(first, second)
    rows, columns = np.nonzero(high - low > 1e-4)
    spans = np.stack([low[rows, columns], high[rows, columns]], axis=1)
    return first[rows, :1] + spans[:, :, None] * directions_of(first)[rows, None]


def _split(lines: NDArray[np.object_]) -> tuple[Floats, Ints]:
    points, line = shapely.get_coordinates(lines, return_index=True)
    kept = (line[1:] == line[:-1]) & (np.abs(points[1:] - points[:-1]).sum(axis=1) > 1e-9)
    return np.stack([points[:-1][kept], points[1:][kept]], axis=1), line[:-1][kept]


def lines_within(segments: Floats, floor: BaseGeometry) -> Floats:
    """The parts of the segments that cross a floor, and do not run along its boundary."""
    if not len(segments):
        return segments
    inside = floor.buffer(-2 * ON_LINE_M, join_style="mitre")
    parts = segments_of(shapely.intersection(lines_of(segments), inside).tolist())
    return parts[lengths_of(parts) > 4 * ON_LINE_M]


def without_spans(runs: Floats, gaps: Floats) -> Floats:
    """The parts of the runs that none of the gaps lies along."""
    parts = []
    for run, along, lows, highs in zip(runs, directions_of(runs), *shared_spans(runs, gaps)):
        at, length = 0.0, math.dist(*run)
        for low, high in [*sorted(zip(lows, highs)), (length, length)]:
            if low > at + 1e-4:
                parts.append([run[0] + at * along, run[0] + low * along])
            at = max(at, high)
    return np.array(parts).reshape(-1, 2, 2)


def onto_nearest(segment: tuple[Pair, Pair], walls: Floats, reach: float) -> tuple[Pair, Pair] | None:
    """The segment laid square onto the wall that runs along most of it within reach, the nearest of equals."""
    ends = np.array(segment, dtype=float)
    lengths = shared_lengths(ends[None], walls, reach)[0]
    if not lengths.any():
        return None
    away = shapely.distance(lines_of(walls), shapely.Point(ends.mean(axis=0)))
    wall = walls[np.argmin(np.where(lengths > 0, away - lengths, np.inf))]
    normal = left_of(*wall)
    first, second = ends - np.outer((ends - wall[0]) @ normal, normal)
    return rounded(first), rounded(second)


def offset_corners(edges: Floats, offsets: Floats) -> list[Floats]:
    """The corners of a ring whose edges have each moved to their right by their own distance."""
    along = directions_of(edges)
    outward = np.stack([along[:, 1], -along[:, 0]], axis=1)
    corners = []
    for number, corner in enumerate(edges[:, 0]):
        pair = [number - 1, number]
        if abs(np.linalg.det(outward[pair])) > 0.1:
            corners.append(corner + np.linalg.solve(outward[pair], offsets[pair]))
        else:
            # Edges that run on in one line make a step if they move apart.
            corners += list(corner + outward[pair] * offsets[pair, None])[: 1 + (np.ptp(offsets[pair]) > 0)]
    return corners
