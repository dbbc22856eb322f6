"""Fits a quad mesh to a district, with its rim on the outline."""

import math
from itertools import pairwise

import numpy as np
import shapely
from shapely import LineString, Polygon

from solver_core.errors import InputError
from solver_core.geometry.frame import Frame
from solver_core.geometry.shapes import Floats
from solver_core.networks.lattice import lattice_over
from solver_core.networks.mesh import QUAD, Mesh
from solver_core.networks.streets.spec import StreetsSpec

CORNER_RADIANS = math.radians(45)
"""The outline has a corner where it turns by more than this."""
MOST_TAPER_RATIO = 1.7
"""An outline is not made one patch if a side is more than this many times as long as the opposite one."""
LEAST_QUAD_SHARE = 0.3
"""An outline is not made one patch if a cell would have less than this share of the mean area."""
INSIDE_SHARE = 0.5
"""A cell of the grid is kept if at least this share of it is inside the outline."""
RELAXATIONS = 3
"""After the grid's rim has moved onto the outline, its inner vertices follow in this many rounds."""


def district_mesh(spec: StreetsSpec) -> Mesh:
    """An outline with four corners is one patch, whose lines follow its sides. Any other gets a grid."""
    if spec.mesh:
        return Mesh.of(spec.mesh.points, spec.mesh.faces)
    outline = shapely.orient_polygons(shapely.remove_repeated_points(spec.polygon))
    mesh = _patch(outline, spec.cell) or _grid(outline, spec.cell)
    if mesh is None:
        raise InputError(f"cell: the outline is too small or narrow for cells of {spec.cell:g} m. Use a smaller cell.")
    return mesh


def refined(mesh: Mesh, outline: Polygon) -> Mesh:
    """Return the mesh subdivided, with the new vertices of its rim on the outline too."""
    finer = mesh.subdivided()
    on_outline = np.asarray(shapely.dwithin(shapely.points(mesh.points), outline.exterior, 1e-3))
    middles = [len(mesh.points) + edge for edge in sorted(mesh.rim_edges) if on_outline[list(mesh.edges[edge])].all()]
    return Mesh(_snapped(finer.points, middles, outline), finer.faces)


def _snapped(points: Floats, vertices: list[int], outline: Polygon) -> Floats:
    moved = points.copy()
    ways = shapely.shortest_line(shapely.points(points[vertices]), outline.exterior)
    moved[vertices] = shapely.get_coordinates(ways)[1::2]
    return moved


def _patch(outline: Polygon, cell: float) -> Mesh | None:
    """Blend the four sides of the outline into a Coons patch. Return None if the outline does not suit one."""
    corners = shapely.get_coordinates(outline.exterior)[:-1]
    dx, dy = (np.roll(corners, -1, axis=0) - corners).T
    turns = (np.arctan2(dy, dx) - np.roll(np.arctan2(dy, dx), 1) + math.pi) % math.tau - math.pi
    sharp = np.flatnonzero(np.abs(turns) > CORNER_RADIANS).tolist()
    if len(sharp) != QUAD or turns[sharp].min() < 0:
        return None
    twice = np.concatenate([corners, corners])
    sides = [LineString(twice[start : end + 1]) for start, end in pairwise([*sharp, sharp[0] + len(corners)])]
    lengths = np.reshape(shapely.length(sides), (2, 2))
    columns, rows = np.round(lengths.mean(axis=0) / cell).astype(int).tolist()
    if min(columns, rows) < 2 or (lengths.max(axis=0) > MOST_TAPER_RATIO * lengths.min(axis=0)).any():
        return None
    u, v = np.linspace(0, 1, columns + 1), np.linspace(0, 1, rows + 1)
    south, east, north, west = (
        shapely.get_coordinates(shapely.line_interpolate_point(side, at, normalized=True))
        for side, at in zip(sides, (u, v, 1 - u, 1 - v))
    )
    across, up = u[None, :, None], v[:, None, None]
    ruled = (1 - up) * south + up * north
    points = ruled + (1 - across) * (west[:, None] - ruled[:, :1]) + across * (east[:, None] - ruled[:, -1:])
    mesh = Mesh.of_lattice(points)
    areas = shapely.area(mesh.polygons)
    sound = shapely.is_valid(mesh.polygons).all() and areas.min() > LEAST_QUAD_SHARE * areas.mean()
    return mesh if sound and areas.sum() < 1.0001 * shapely.union_all(mesh.polygons).area else None


def _grid(outline: Polygon, cell: float) -> Mesh | None:
    frame = Frame.fitted(outline)
    points, inside = lattice_over(frame.shape_in(outline), cell)
    if inside.max() < INSIDE_SHARE:
        return None
    mesh = Mesh.of_lattice(frame.points_out(points), inside >= INSIDE_SHARE)
    inner = sorted(set(range(len(mesh.points))) - mesh.rim)
    start = mesh.points
    moved = _snapped(start, sorted(mesh.rim), outline)
    for _ in range(RELAXATIONS):
        shifts = moved - start
        for vertex in inner:
            moved[vertex] = start[vertex] + shifts[sorted(mesh.within(vertex, 1))].mean(axis=0)
    return Mesh(moved, mesh.faces) if inner else None
