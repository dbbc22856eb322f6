"""Describes a floor as Wu does: its bounding box less rectangles that no room may cover."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.segments import boundary_segments

STEP_M = 1.2
"""Slanted edges become stairs with treads about this long."""
SLANTED_M = 0.1

Bounds = tuple[float, float, float, float]


def obstacles_of(floor: BaseGeometry) -> list[Bounds]:
    points = []
    for start, end in boundary_segments([floor])[0]:
        run = np.abs(end - start)
        points += list(np.linspace(start, end, 2 + (int(run.max() / STEP_M) if run.min() > SLANTED_M else 0)))
    xs, ys = (np.unique(np.round(values, 4)) for values in np.transpose(points))
    cells = shapely.box(xs[:-1, None], ys[None, :-1], xs[1:, None], ys[None, 1:])
    outside = shapely.area(shapely.intersection(cells, floor)) < 0.5 * shapely.area(cells)
    waiting, found = outside.copy(), []
    while waiting.any():
        i0, j0 = np.argwhere(waiting)[0]
        i1, j1 = i0 + 1, j0 + 1
        while j1 < outside.shape[1] and outside[i0, j1]:
            j1 += 1
        while i1 < outside.shape[0] and outside[i1, j0:j1].all():
            i1 += 1
        waiting[i0:i1, j0:j1] = False
        found.append((float(xs[i0]), float(ys[j0]), float(xs[i1]), float(ys[j1])))
    return found
