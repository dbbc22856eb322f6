"""Describes shapes by rectangles, as Wu's programme needs them: the obstacles round a floor and the parts of a room."""

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.segments import Bools, boundary_segments
from solver_core.geometry.shapes import Floats, polygons_of

STEP_M = 1.2
"""Slanted edges become stairs with treads about this long."""
SLANTED_M = 0.1
"""An edge is slanted when it runs at least this far along both axes."""
THINNEST_PART_M = 0.3
"""What is left of a room is not worth a rectangle if that would be thinner than this."""
MOST_PARTS = 3

Bounds = tuple[float, float, float, float]


def obstacles_of(floor: BaseGeometry) -> list[Bounds]:
    """Rectangles that make up the floor's bounding box less the floor."""
    xs, ys, inside = _cells(floor, floor)
    waiting, found = ~inside, []
    while waiting.any():
        i0, j0 = np.argwhere(waiting)[0]
        i1, j1 = i0 + 1, j0 + 1
        while j1 < inside.shape[1] and not inside[i0, j1]:
            j1 += 1
        while i1 < inside.shape[0] and not inside[i1, j0:j1].any():
            i1 += 1
        waiting[i0:i1, j0:j1] = False
        found.append((float(xs[i0]), float(ys[j0]), float(xs[i1]), float(ys[j1])))
    return found


def parts_of(room: Polygon, floor: BaseGeometry) -> list[Bounds]:
    """A few rectangles that make up most of a room on the stepped floor: the largest, then the largest of the rest."""
    xs, ys, inside = _cells(room, shapely.GeometryCollection([room, floor]))
    found: list[Bounds] = []
    while len(found) < MOST_PARTS and (box := _largest_box(xs, ys, inside)):
        i0, j0, i1, j1 = box
        if found and min(xs[i1] - xs[i0], ys[j1] - ys[j0]) < THINNEST_PART_M:
            break
        inside[i0:i1, j0:j1] = False
        found.append((float(xs[i0]), float(ys[j0]), float(xs[i1]), float(ys[j1])))
    return found or [room.bounds]


def _cells(shape: BaseGeometry, corners_of: BaseGeometry) -> tuple[Floats, Floats, Bools]:
    """Grid lines through corners and along slanted edges, and the cells between them that are mostly in the shape."""
    points = []
    for start, end in boundary_segments(polygons_of(corners_of))[0]:
        run = np.abs(end - start)
        points += list(np.linspace(start, end, 2 + (int(run.max() / STEP_M) if run.min() > SLANTED_M else 0)))
    xs, ys = (np.unique(np.round(values, 4)) for values in np.transpose(points))
    cells = shapely.box(xs[:-1, None], ys[None, :-1], xs[1:, None], ys[None, 1:])
    return xs, ys, shapely.area(shapely.intersection(cells, shape)) >= 0.5 * shapely.area(cells)


def _largest_box(xs: Floats, ys: Floats, inside: Bools) -> tuple[int, int, int, int] | None:
    best, most = None, 0.0
    for i0, j0 in np.argwhere(inside).tolist():
        solid = np.logical_and.accumulate(np.logical_and.accumulate(inside[i0:, j0:], axis=0), axis=1)
        areas = np.round(solid * np.outer(xs[i0 + 1 :] - xs[i0], ys[j0 + 1 :] - ys[j0]), 6)
        if areas.max() > most:
            across, up = np.unravel_index(areas.argmax(), areas.shape)
            best, most = (i0, j0, i0 + 1 + int(across), j0 + 1 + int(up)), float(areas.max())
    return best
