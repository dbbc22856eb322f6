"""Railings: posts, a handrail and balusters, along level edges and up flights."""

import math
from collections.abc import Iterable, Iterator

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import Floats, grown, straight_runs
from solver_core.solids.finishes import Finish
from solver_core.solids.meshes.mesh import Mesh, joined
from solver_core.solids.meshes.primitives import bars

POST_M = 0.044
RAIL_M = 0.036
BALUSTER_M = 0.014
BALUSTER_PITCH_M = 0.11
MAX_SPAN_M = 1.8
BOTTOM_RAIL_M = 0.07
"""Height of the lower rail above the floor or the line of the nosings."""
INSET_M = 0.03
"""From an edge to the middle of the railing along it."""


def railing(spans: Iterable[Floats], height: float, footing: float = 0.0) -> Mesh:
    """Guards along lines of two 3D points each. Lines that meet share a post, which reaches `footing` below them."""
    shells, posts = [], {}
    for start, end in spans:
        length = math.dist(start[:2], end[:2])
        if length < 2 * POST_M:
            continue
        way = (end - start) / length
        stations = np.linspace(start, end, math.ceil(length / MAX_SPAN_M) + 1)
        for station in stations:
            posts[tuple(station.round(3))] = way * (1, 1, 0)
        # Rails stop just inside the posts, so that two of them never overlap at a corner.
        first, last = stations[:-1] + way * RAIL_M / 2, stations[1:] - way * RAIL_M / 2
        top, low = np.array([0, 0, height - RAIL_M]), np.array([0, 0, BOTTOM_RAIL_M])
        shells.append(bars(first + top, last + top, RAIL_M, RAIL_M, Finish.RAILING))
        shells.append(bars(first + low, last + low, RAIL_M * 2 / 3, RAIL_M * 2 / 3, Finish.RAILING))
        gaps = math.ceil(length / len(first) / BALUSTER_PITCH_M)
        feet = np.linspace(stations[:-1], stations[1:], gaps + 1)[1:-1].reshape(-1, 3) + low + (0, 0, RAIL_M / 3)
        half = way * BALUSTER_M / 2
        shells.append(bars(feet - half, feet + half, BALUSTER_M, height - BOTTOM_RAIL_M - RAIL_M, Finish.RAILING))
    if posts:
        feet, halves = np.array(list(posts)) - (0, 0, footing), np.array(list(posts.values())) * POST_M / 2
        shells.append(bars(feet - halves, feet + halves, POST_M, footing + height + RAIL_M, Finish.RAILING))
    return joined(shells)


def railing_hulls(spans: Iterable[Floats], height: float) -> Iterator[Mesh]:
    """A thin wall for each line that `railing` guards."""
    for start, end in spans:
        if math.dist(start[:2], end[:2]) >= 2 * POST_M:
            yield bars(start[None], end[None], POST_M, height, Finish.RAILING)


def handrail(span: Floats, height: float) -> Mesh:
    """A rail alone, for the side of a flight that runs along a wall."""
    start, end = span + np.array([0, 0, height - RAIL_M])
    return bars(start[None], end[None], 2 * INSET_M, RAIL_M, Finish.RAILING)


def level_spans(lines: BaseGeometry, z: float = 0.0) -> list[Floats]:
    return [np.column_stack([shapely.get_coordinates(run), [z, z]]) for run in straight_runs(lines)]


def rim(shape: BaseGeometry, distance: float) -> BaseGeometry:
    """The line that runs round a shape at a distance; inside it if that is negative."""
    offset = grown(shape, distance)
    return offset if offset.is_empty else offset.boundary
