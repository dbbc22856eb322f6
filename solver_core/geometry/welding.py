"""Unions and differences of shapes, without the cracks and slivers that rounding leaves."""

from collections.abc import Sequence

import shapely
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import grown, opened

GRID_M = 0.0002
"""Corners snap to this grid, which 32-bit coordinates still resolve a kilometre from the origin."""
HAIRLINE_M = 0.004
"""A sliver or a crack that is narrower than this is taken to come from rounding."""


def welded(shapes: Sequence[BaseGeometry]) -> BaseGeometry:
    """Return the union, without the cracks that rounding leaves where shapes meet."""
    return _valid(grown(shapely.union_all([grown(shape, HAIRLINE_M / 4) for shape in shapes]), -HAIRLINE_M / 4))


def wider_than(shape: BaseGeometry, width: float = HAIRLINE_M) -> BaseGeometry:
    """Return the shape without its narrow parts; by default, the slivers that subtracting a near twin leaves."""
    return _valid(opened(shape, width).simplify(GRID_M))


def _valid(shape: BaseGeometry) -> BaseGeometry:
    """Offsetting a sliver can leave a ring that crosses itself."""
    return shape if shape.is_valid else shapely.make_valid(shape, method="structure", keep_collapsed=False)
