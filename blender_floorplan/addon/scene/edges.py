"""Finds the edge of an outline that lies nearest to a point. This needs no bpy."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import shapely

from solver_core.for_blender.geometry import XY, Segment, rounded

if TYPE_CHECKING:
    from .outlines import Footprint


@dataclass(frozen=True)
class Edge:
    number: int | None
    """This is the edge's place in the outline, or None for an edge of a hole."""
    line: shapely.LineString

    def between(self, first: XY, second: XY) -> Segment:
        """Return the part of the edge that lies beside two points."""
        return self._span(*sorted(self.line.project(shapely.Point(point)) for point in (first, second)))

    def about(self, point: XY, length: float) -> Segment:
        """Return a part of this length beside the point, pushed clear of the edge's ends."""
        length = min(length, self.line.length)
        start = min(max(self.line.project(shapely.Point(point)) - length / 2, 0), self.line.length - length)
        return self._span(start, start + length)

    def _span(self, low: float, high: float) -> Segment:
        return rounded(self.line.interpolate(low).coords[0]), rounded(self.line.interpolate(high).coords[0])


def nearest_edge(footprint: "Footprint", point: XY) -> Edge:
    edges = [
        Edge(None if hole else at, shapely.LineString([ring[at], ring[(at + 1) % len(ring)]]))
        for hole, ring in enumerate((footprint.outline, *footprint.holes))
        for at in range(len(ring))
    ]
    return edges[int(shapely.distance([edge.line for edge in edges], shapely.Point(point)).argmin())]
