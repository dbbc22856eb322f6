"""Points, rings and the few operations on shapes that the drawing tools need."""

from solver_core.geometry.shapes import DECIMALS, Floats, polygons_of, ring_of, rounded
from solver_core.model.values import XY, Ring, Segment

__all__ = ["DECIMALS", "XY", "Floats", "Ring", "Segment", "polygons_of", "ring_of", "rounded"]
