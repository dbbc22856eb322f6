"""A grid over a polygon that is square to the axes."""

from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon

from solver_core.geometry.segments import boundary_segments, lengths_of
from solver_core.geometry.shapes import Floats

NARROWEST_SHARE = 0.6
"""Walls that are closer together than this share of a cell do not get a grid line each."""
ALONG_AXIS_M = 1e-3
"""A wall lies along an axis if its ends are no farther than this from one line."""


def lattice_over(shape: Polygon, cell: float) -> tuple[Floats, Floats]:
    """Return the grid's points by row and column, and the share of each cell that is inside the shape."""
    xs, ys = (_lines(shape, axis, cell) for axis in (0, 1))
    boxes = shapely.box(xs[None, :-1], ys[:-1, None], xs[None, 1:], ys[1:, None])
    return np.stack(np.meshgrid(xs, ys), axis=-1), shapely.area(shapely.intersection(boxes, shape)) / shapely.area(
        boxes
    )


def _lines(shape: Polygon, axis: int, cell: float) -> Floats:
    """Return where grid lines cross this axis: at the walls, the longest first, and evenly between them."""
    edges = boundary_segments([shape])[0]
    walls = edges[(np.ptp(edges[:, :, axis], axis=1) < ALONG_AXIS_M) & (lengths_of(edges) >= NARROWEST_SHARE * cell)]
    stops = [shape.bounds[axis], shape.bounds[axis + 2]]
    for value in walls[np.argsort(-lengths_of(walls).round(3), kind="stable"), 0, axis].tolist():
        if all(abs(value - stop) >= NARROWEST_SHARE * cell for stop in stops):
            stops.append(value)
    runs = [
        np.linspace(low, high, max(round((high - low) / cell), 1) + 1)[:-1] for low, high in pairwise(sorted(stops))
    ]
    return np.append(np.concatenate(runs), max(stops)).round(6)
