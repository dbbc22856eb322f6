"""Joins street edges into roads between junctions, and adds the ring along the outline."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely
from shapely.ops import substring

from solver_core.geometry.shapes import Floats
from solver_core.model.values import XY
from solver_core.networks.streets.ranks import Layout, outer_vertices
from solver_core.networks.streets.snakes import smoothed
from solver_core.networks.streets.spec import RING, RoadType, StreetsSpec
from solver_core.networks.streets.street_map import Road

POINT_DECIMALS = 3
"""The points of a road are rounded to this many decimals, which is to the millimetre."""
STRAIGHT_M = 0.03
"""A point that lies no farther than this from a straight road is dropped."""


def roads_of(spec: StreetsSpec, layout: Layout) -> tuple[tuple[XY, ...], tuple[Road, ...]]:
    """Return the junctions and the roads, the highest rank first."""
    numbers: dict[XY, int] = {}
    roads = []
    for level, kind, whole in (*_ring(spec, layout), *_streets(spec, layout)):
        line = shapely.LineString(shapely.LineString(whole).simplify(STRAIGHT_M).coords)
        halves = [substring(line, at, at + 0.5, normalized=True) for at in (0, 0.5)]
        for part in halves if np.allclose(whole[0], whole[-1], rtol=0, atol=STRAIGHT_M) else [line]:
            points = [(x, y) for x, y in (shapely.get_coordinates(part).round(POINT_DECIMALS) + 0.0).tolist()]
            start, end = (numbers.setdefault(point, len(numbers)) for point in (points[0], points[-1]))
            roads.append(
                Road(level, RoadType(width=kind.width, lanes=kind.lanes, speed=kind.speed), (start, end), tuple(points))
            )
    return tuple(numbers), tuple(roads)


def _ring(spec: StreetsSpec, layout: Layout) -> Iterator[tuple[str, RoadType, Floats]]:
    if spec.ring is None:
        return
    mesh, outline = layout.mesh, spec.polygon.exterior
    gates = mesh.points[sorted(outer_vertices(spec, mesh) & mesh.ends_of(layout.ranks))]
    corners = shapely.get_coordinates(outline)
    stops = sorted(
        (outline.project(shapely.Point(gate)), tuple(gate)) for gate in (gates if len(gates) else corners[:1])
    )
    twice = shapely.LineString([*corners, *corners[1:]])
    for (start, first), (end, last) in pairwise([*stops, (stops[0][0] + outline.length, stops[0][1])]):
        if end - start > STRAIGHT_M:
            yield RING, spec.ring, np.array([first, *substring(twice, start, end).coords[1:-1], last])


def _streets(spec: StreetsSpec, layout: Layout) -> Iterator[tuple[str, RoadType, Floats]]:
    mesh, ranks, lines = layout.mesh, layout.ranks, smoothed(spec, layout)
    at = {vertex: [edge for edge in mesh.edges_at[vertex] if edge in ranks] for vertex in mesh.ends_of(ranks)}
    passed = {vertex for vertex, edges in at.items() if len(edges) == 2 and ranks[edges[0]] == ranks[edges[1]]}
    passed -= outer_vertices(spec, mesh)
    waiting = set(ranks)
    starts = sorted((ranks[edge], vertex in passed, vertex, edge) for vertex, edges in at.items() for edge in edges)
    for rank, _, vertex, edge in starts:
        parts: list[Floats] = []
        while edge in waiting:
            waiting.remove(edge)
            parts.append(lines[edge][:: 1 if mesh.edges[edge][0] == vertex else -1][bool(parts) :])
            vertex = mesh.across(edge, vertex)
            edge = sum(at[vertex]) - edge if vertex in passed else edge
        if parts:
            yield spec.levels[rank].name, spec.levels[rank], np.concatenate(parts)
