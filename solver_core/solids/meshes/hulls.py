"""Convex solids, which are what game engines collide with."""

from collections.abc import Iterator

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.segments import directions_of, segments_of
from solver_core.geometry.shapes import Floats, grown, polygons_of
from solver_core.geometry.welding import GRID_M
from solver_core.solids.finishes import Finish
from solver_core.solids.meshes.mesh import Mesh
from solver_core.solids.meshes.primitives import loft

TOLERANCE_M = 0.003
"""A hull may be out by this much, and a thinner piece is left out."""
SHORT_CUT_M = 0.7
"""Most cuts only cross a wall, so this far is searched first."""


def hull(ring: Floats, bottom: ArrayLike, top: ArrayLike) -> Mesh:
    """Return the solid on a convex ring between two planes, each given as one height or as one for each corner."""
    return loft(np.array([np.column_stack([ring, np.full(len(ring), z)]) for z in (bottom, top)]), Finish.STRUCTURE)


def prism_hulls(shape: BaseGeometry, bottom: float, top: float) -> Iterator[Mesh]:
    return (hull(ring, bottom, top) for ring in convex_rings(shape))


def convex_rings(shape: BaseGeometry) -> Iterator[Floats]:
    """Yield the corners of a few convex pieces that tile a shape. Square corners give rectangles."""
    for polygon in polygons_of(shape.simplify(TOLERANCE_M / 3)):
        pieces = [part for cell in _cut_at_inner_corners(polygon) for part in _convex_parts(cell)]
        for piece in _merged(pieces):
            convex = piece.convex_hull.simplify(TOLERANCE_M / 3)
            if not grown(convex, -TOLERANCE_M / 2).is_empty:
                yield shapely.get_coordinates(convex)[:-1]


def _cut_at_inner_corners(polygon: Polygon) -> list[Polygon]:
    """From each inner corner, one of its two edges is carried on to the far side, whichever gets there sooner."""
    rings = [segments_of(ring) for ring in shapely.get_rings(shapely.orient_polygons(polygon))]
    edges = np.concatenate(rings)
    leaving = directions_of(edges)
    arriving = np.concatenate([np.roll(directions_of(ring), 1, axis=0) for ring in rings])
    inner = _cross(arriving, leaving) < -1e-9
    if not inner.any():
        return [polygon]
    starts, ways = edges[inner, 0], np.stack([arriving[inner], -leaving[inner]])
    tree, reach = shapely.STRtree(np.asarray(shapely.linestrings(edges))), np.full((2, len(starts)), np.inf)
    for limit in SHORT_CUT_M, polygon.exterior.length:
        left = np.isinf(reach).all(axis=0)
        for side in 0, 1:
            reach[side, left] = _first_hits(starts[left], ways[side, left], limit, edges, tree)
    side, each = reach.round(3).argmin(axis=0), np.arange(len(starts))
    ends = starts + ways[side, each] * (np.nan_to_num(reach[side, each], posinf=0) + 2 * GRID_M)[:, None]
    cuts = shapely.multilinestrings(shapely.linestrings(np.stack([starts, ends], axis=1)))
    lines = shapely.union_all([polygon.boundary, cuts], grid_size=GRID_M)
    cells = shapely.get_parts(shapely.polygonize(shapely.get_parts(lines)))
    shapely.prepare(polygon)
    return list(cells[shapely.contains(polygon, shapely.point_on_surface(cells))])


def _first_hits(starts: Floats, ways: Floats, limit: float, edges: Floats, tree: shapely.STRtree) -> Floats:
    """Return how far each ray runs before it leaves through an edge; infinite where that is beyond the limit."""
    ray, edge = tree.query(shapely.linestrings(np.stack([starts, starts + limit * ways], axis=1)), "dwithin", GRID_M)
    along, offset = edges[edge, 1] - edges[edge, 0], edges[edge, 0] - starts[ray]
    slant = _cross(ways[ray], along)
    distance = _cross(offset, along) / np.maximum(slant, 1e-12)
    hit = (slant > 1e-3 * np.hypot(*along.T)) & (distance > GRID_M)
    reach = np.full(len(starts), np.inf)
    np.minimum.at(reach, ray[hit], distance[hit])
    return reach


def _cross(first: Floats, second: Floats) -> Floats:
    return first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]


def _convex_parts(cell: Polygon) -> list[Polygon]:
    """Rounding can let a cut miss. A cell that is still not convex is then split into triangles."""
    return [cell] if _is_convex(cell) else polygons_of(shapely.constrained_delaunay_triangles(cell))


def _is_convex(shape: BaseGeometry) -> bool:
    if not isinstance(shape, Polygon) or shape.interiors:
        return False
    return bool(shapely.distance(shape.convex_hull.boundary, shapely.points(shape.exterior.coords)).max() < TOLERANCE_M)


def _merged(pieces: list[Polygon]) -> list[BaseGeometry]:
    """Neighbours are joined wherever the result is still convex."""
    shapes: dict[int, BaseGeometry] = dict(enumerate(pieces))
    owner = list(range(len(pieces)))
    pairs = shapely.STRtree(pieces).query(pieces, "intersects").T.tolist() if pieces else []
    for pair in sorted(pair for pair in pairs if pair[0] < pair[1]):
        first, second = pair
        while owner[first] != first:
            first = owner[first]
        while owner[second] != second:
            second = owner[second]
        if first != second and _is_convex(both := shapes[first] | shapes[second]):
            shapes[first], owner[second] = both, first
            del shapes[second]
    return list(shapes.values())
