"""Cuts a region of a roof into cells that each lie in one of its planes."""

from collections.abc import Sequence
from itertools import compress

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import Floats
from solver_core.parts.roofs.slopes import Facet
from solver_core.solids.meshes.cells import Tiling


def surface(facets: Sequence[Facet], region: BaseGeometry) -> tuple[Tiling, Floats]:
    """Return the region cut along every hip, valley and ridge, and the run at each of its points."""
    cells = Tiling.cut_by([region, *(facet.shape for facet in facets)])
    tiling = Tiling.of(list(compress(cells.cells, shapely.contains(region, cells.samples))))
    _, owners = shapely.STRtree([facet.shape for facet in facets]).query_nearest(tiling.samples, all_matches=False)
    points = tiling.edges[:, 0]
    runs = [facets[owners[cell]].run(tiling.points[point]) for cell, point in zip(tiling.left, points)]
    return tiling, np.bincount(points, runs) / np.bincount(points)
