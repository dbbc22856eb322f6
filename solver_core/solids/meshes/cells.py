"""Cuts the plane into cells that share their corners exactly, which is what makes extrusions watertight."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import Floats, polygons_of
from solver_core.geometry.welding import GRID_M
from solver_core.solids.meshes.mesh import Ints


@dataclass(frozen=True, eq=False)
class Tiling:
    cells: Sequence[Polygon]
    points: Floats
    edges: Ints
    """This holds the two points of every edge of every cell, ordered so that the cell is on the left."""
    left: Ints
    right: Ints
    """This holds the cell across each edge, or -1 where there is none."""
    caps: list[list[list[int]]]
    """For each cell, this holds anticlockwise faces without holes that cover it."""

    @classmethod
    def cut_by(cls, shapes: Sequence[BaseGeometry]) -> Self:
        """Return the cells that the boundaries of overlapping shapes enclose."""
        rings = shapely.get_rings([polygon for shape in shapes for polygon in polygons_of(shape)] or None)
        lines = shapely.union_all(rings, grid_size=GRID_M)
        return cls.of(list(shapely.get_parts(shapely.polygonize(shapely.get_parts(lines)))))

    @classmethod
    def of(cls, cells: Sequence[Polygon]) -> Self:
        """Make a tiling of cells that already meet corner to corner, or not at all."""
        numbers: dict[tuple[float, ...], int] = {}

        def numbered(ring: BaseGeometry) -> list[int]:
            corners = shapely.get_coordinates(ring)[:-1].tolist()
            return [numbers.setdefault(tuple(corner), len(numbers)) for corner in corners]

        owners: dict[tuple[int, int], int] = {}
        caps = []
        oriented = shapely.orient_polygons(np.array(cells, object))
        for index, (cell, holes) in enumerate(zip(oriented, shapely.get_num_interior_rings(oriented))):
            rings = faces = [numbered(ring) for ring in (shapely.get_rings(cell) if holes else [cell])]
            if holes:
                triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(cell))
                faces = [numbered(triangle) for triangle in shapely.orient_polygons(triangles)]
            owners.update((edge, index) for ring in rings for edge in zip(ring, ring[1:] + ring[:1]))
            caps.append(faces)
        return cls(
            cells,
            np.array(list(numbers), float).reshape(-1, 2),
            np.array(list(owners), np.int64).reshape(-1, 2),
            np.array(list(owners.values()), np.int64),
            np.array([owners.get((end, start), -1) for start, end in owners], np.int64),
            caps,
        )

    @cached_property
    def samples(self) -> NDArray[np.object_]:
        """This holds a point inside each cell."""
        return shapely.point_on_surface(np.array(self.cells, object))


def first_covering(shapes: Sequence[BaseGeometry], points: NDArray[np.object_]) -> Ints:
    """For each point, return the index of the first shape that it lies in, or else the number of shapes."""
    found = np.full(len(points), len(shapes))
    shape, point = shapely.STRtree(points).query(np.array(shapes, object), predicate="intersects")
    np.minimum.at(found, point, shape)
    return found
