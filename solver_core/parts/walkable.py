"""Finds the floor of a room that a person can use, and gives the rest to its neighbours."""

import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.cleaning import CRUMB_M2, Layout, join_piece, squared, whole_rooms
from solver_core.geometry.shapes import opened, polygons_of
from solver_core.model.limits import SAFE_SLIVER_M, SAFE_WALKER_M

LEAST_SLIVER_M2 = 0.005
"""Less thin floor than this is only the rounding of a corner."""


def without_slivers(layout: Layout, floor: BaseGeometry) -> Layout:
    """Hand each thin tail of a room to the neighbour that it runs along."""
    result = dict(layout)
    for name in layout:
        if shapely.get_num_coordinates(result[name]) <= 5:
            continue
        for tail in thin_parts(result[name]):
            rest = polygons_of(squared([result[name] - tail], floor)[0])
            if not rest or sum(part.area for part in rest[1:]) > CRUMB_M2:
                continue
            trial = result | {name: rest[0]}
            if join_piece(trial, tail, refused=name) and _wall_length(trial) < _wall_length(result) - 0.01:
                result = trial
    return result if result == layout else whole_rooms(dict(result), floor) or layout


def thin_parts(shape: Polygon) -> list[Polygon]:
    """The parts of a room that are too narrow to stand in."""
    wide = opened(shape, SAFE_SLIVER_M)
    if shape.area - wide.area < LEAST_SLIVER_M2:
        return []
    return [
        part for part in polygons_of(shapely.difference(shape, wide, grid_size=1e-6)) if part.area > LEAST_SLIVER_M2
    ]


def walkable_parts(shape: Polygon) -> list[Polygon]:
    """Where the middle of a person can be, the largest part first."""
    return polygons_of(shape.buffer(-SAFE_WALKER_M / 2, quad_segs=3))


def _wall_length(layout: Layout) -> float:
    return sum(shape.length for shape in layout.values())
