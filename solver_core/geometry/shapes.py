"""Small operations on polygons and segments."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

Floats = NDArray[np.float64]
Pair = tuple[float, float]

DECIMALS = 4
"""Plans store their coordinates to this many decimals of a metre."""
WIDTH_PRECISION_M = 0.005


def polygons_of(shape: BaseGeometry) -> list[Polygon]:
    """The polygons in any geometry, the largest first."""
    if isinstance(shape, Polygon):
        return [] if shape.is_empty else [shape]
    found = [polygon for part in getattr(shape, "geoms", ()) for polygon in polygons_of(part)]
    return sorted(found, key=lambda polygon: -polygon.area)


def areas_of(shape: BaseGeometry) -> shapely.MultiPolygon:
    """Without the lines and points that an overlay may leave, and that the next one would refuse."""
    return shapely.MultiPolygon(polygons_of(shape))


def grown(shape: BaseGeometry, distance: float) -> BaseGeometry:
    """The shape offset with sharp corners; a negative distance shrinks it."""
    # GEOS copes with parallel edges at a mitre, but leaves floating-point flags that numpy would report.
    with np.errstate(divide="ignore", invalid="ignore"):
        return shape.buffer(distance, join_style="mitre")


def opened(shape: BaseGeometry, width: float) -> BaseGeometry:
    """The shape without its parts that are narrower than this."""
    return grown(grown(shape, -width / 2), width / 2)


def closed(shape: BaseGeometry, width: float) -> BaseGeometry:
    """The shape with its gaps and niches that are narrower than this filled in."""
    return grown(grown(shape, width / 2), -width / 2)


def simplified(polygon: Polygon, tolerance: float) -> Polygon:
    return polygons_of(polygon.simplify(tolerance))[0]


def width_of(shape: BaseGeometry) -> float:
    """The diameter of the largest circle inside."""
    return max(
        (2 * shapely.maximum_inscribed_circle(part, WIDTH_PRECISION_M).length for part in polygons_of(shape)),
        default=0.0,
    )


def aspect_of(shape: BaseGeometry) -> float:
    """The long side over the short side of the smallest rectangle round the shape, at any angle."""
    sides = np.hypot(*np.diff(shapely.get_coordinates(shape.oriented_envelope), axis=0).T)
    return float(sides.max() / sides.min())


def circles_in(polygons: Sequence[Polygon], tolerance: float) -> tuple[Floats, Floats]:
    """The centre and the diameter of the largest circle in each. Upright rectangles need no search."""
    shapes = np.array(polygons, dtype=object)
    bounds = shapely.bounds(shapes)
    sides = bounds[:, 2:] - bounds[:, :2]
    centres, widths = bounds[:, :2] + sides / 2, sides.min(axis=1)
    if (ragged := sides.prod(axis=1) - shapely.area(shapes) > 1e-3).any():
        radii = shapely.maximum_inscribed_circle(shapes[ragged], tolerance)
        centres[ragged], widths[ragged] = shapely.get_coordinates(radii)[::2], 2 * shapely.length(radii)
    return centres, widths


def edges_of(shape: BaseGeometry) -> Iterator[tuple[Floats, Floats]]:
    """Every edge of every ring, directed so that the inside is on its left."""
    for polygon in polygons_of(shapely.orient_polygons(shape)):
        for ring in polygon.exterior, *polygon.interiors:
            for start, end in pairwise(shapely.get_coordinates(ring)):
                if math.dist(start, end) > 1e-9:
                    yield start, end


def left_of(start: Floats | Pair, end: Floats | Pair) -> Floats:
    """The unit normal on the left of a directed segment."""
    return np.array([start[1] - end[1], end[0] - start[0]]) / math.dist(start, end)


def normal_into(segment: tuple[Pair, Pair] | Floats, shape: BaseGeometry) -> Floats:
    """The unit normal that points into a shape from a segment on its boundary."""
    normal, middle = left_of(*segment), np.mean(segment, axis=0)
    left, right = shapely.distance(shape, shapely.points([middle + 0.05 * normal, middle - 0.05 * normal]))
    return normal if left <= right else -normal


def strip(segment: tuple[Pair, Pair] | Floats, normal: Floats, near: float, far: float) -> Polygon:
    """The rectangle swept by a segment moving along `normal` from `near` to `far`."""
    start, end = np.asarray(segment)
    return Polygon([start + near * normal, end + near * normal, end + far * normal, start + far * normal])


def straight_runs(lines: BaseGeometry, tolerance: float = 0.005) -> list[LineString]:
    """The longest straight segments that the linear parts of a geometry are made of."""
    parts = [part for part in shapely.get_parts(shapely.get_parts(lines)) if part.length > 1e-9]
    merged = shapely.line_merge(shapely.MultiLineString(parts)).simplify(tolerance)
    return [LineString(pair) for line in shapely.get_parts(merged) for pair in pairwise(line.coords)]


def rounded(point: Floats | tuple[float, ...]) -> Pair:
    """A point as plans store it. Adding zero turns -0.0 into 0.0."""
    return round(float(point[0]), DECIMALS) + 0.0, round(float(point[1]), DECIMALS) + 0.0


def ring_of(line: LineString) -> tuple[Pair, ...]:
    """A closed line as plans store it."""
    return tuple(point for point, following in pairwise(map(rounded, line.coords)) if point != following)


def depth_behind(segment: tuple[Pair, Pair] | Floats, shape: BaseGeometry) -> float:
    """How far the whole of a segment on a shape's boundary can move straight in before it leaves the shape."""
    inward, ends = normal_into(segment, shape), np.asarray(segment)
    narrowed = ends + np.outer((0.02, -0.02), ends[1] - ends[0])
    outside = shapely.get_coordinates(strip(narrowed, inward, 0.05, shape.length) - shape)
    return float(((outside - ends[0]) @ inward).min(initial=shape.length))
