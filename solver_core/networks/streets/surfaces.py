"""The ground of a street map as meshes."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.segments import boundary_segments
from solver_core.geometry.shapes import Floats, polygons_of
from solver_core.networks.streets.street_map import StreetMap

KERB_M = 0.12
"""Pavements and land lie this far above the roads."""
BELOW_FLOORS_M = 0.03
"""The land lies this far below the floors of the houses, which are at 0."""
GRID_M = 0.001
"""The corners of roads and pavements snap to this grid, so that they meet exactly."""


@dataclass(frozen=True)
class Surface:
    part: str
    vertices: Floats
    faces: list[list[int]]
    """Each face lists its vertices anticlockwise, seen from outside."""


def surfaces_of(street_map: StreetMap) -> list[Surface]:
    """Return the roads and, a kerb higher, the pavements and the blocks. They meet without gaps or overlaps."""
    ground = -BELOW_FLOORS_M
    road = shapely.set_precision(street_map.carriageway, GRID_M)
    pavement = shapely.difference(street_map.paved, road, grid_size=GRID_M)
    return [
        _slab("road", road, ground - KERB_M, 0),
        _slab("pavement", pavement, ground, KERB_M),
        _slab("land", shapely.MultiPolygon(street_map.blocks), ground, KERB_M),
    ]


def _slab(part: str, shape: BaseGeometry, height: float, depth: float) -> Surface:
    """Make a level top over the shape, with sides that go down by `depth`."""
    polygons = polygons_of(shape)
    triangles = shapely.orient_polygons(shapely.get_parts(shapely.constrained_delaunay_triangles(polygons)))
    numbers: dict[tuple[float, ...], int] = {}

    def face(*corners: tuple[float, ...]) -> list[int]:
        return [numbers.setdefault(corner, len(numbers)) for corner in corners]

    tops = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3].tolist()
    faces = [face(*((x, y, height) for x, y in top)) for top in tops]
    for start, end in boundary_segments(polygons)[0].tolist() if depth and polygons else ():
        faces.append(face((*start, height - depth), (*end, height - depth), (*end, height), (*start, height)))
    return Surface(part, np.array(list(numbers)).reshape(-1, 3), faces)
