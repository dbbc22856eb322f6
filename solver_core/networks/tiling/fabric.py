"""Gives placed rooms their polygons and windows, and finds the walls that could take their doors."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.cleaning import absorb, shared_out, uncovered
from solver_core.geometry.segments import boundary_segments, lengths_of, shared_segments
from solver_core.geometry.shapes import DECIMALS, Floats, polygons_of, ring_of
from solver_core.layout.openings.windows import place_windows
from solver_core.layout.problem.posing import Stage
from solver_core.model.brief import Brief
from solver_core.model.elements import Door, Room, Window
from solver_core.model.room_list import RoomBrief
from solver_core.model.site import Site
from solver_core.model.values import Ring
from solver_core.networks.tiling.floor import Floor
from solver_core.networks.tiling.placements import SHAFT, Placement
from solver_core.networks.tiling.spec import Template
from solver_core.parts.walkable import without_slivers

GRID_M = 1e-6
"""Overlays snap their corners to this grid, so that neighbouring rooms share them exactly."""
STRAIGHT_M = 1e-4
"""A corner that lies no farther than this from a straight wall is dropped."""

Shapes = dict[str, Polygon]


def named(templates: Sequence[Template], placements: Iterable[Placement]) -> dict[str, Placement]:
    """Each room takes its template's name and a number, counted from the first storey's south-west."""
    numbers: Counter[int] = Counter()
    rooms = {}
    for one in sorted(placements, key=lambda one: one.cells[0]):
        numbers[one.template] += 1
        rooms[f"{templates[one.template].name} {numbers[one.template]}"] = one
    return rooms


def plain(shape: BaseGeometry) -> Polygon:
    """Return the largest part of a shape, without the corners that cells left in its straight walls."""
    return polygons_of(polygons_of(shape)[0].normalize().simplify(STRAIGHT_M))[0]


def shapes_of(floor: Floor, rooms: Mapping[str, Placement], ways: Shapes | None = None) -> Shapes:
    """Return the shapes of the rooms less the `ways`, and then those of the ways.

    A way may reach beyond the floor, so as to leave no hairline. Floor that nothing covers, where the outline cuts the
    cells, joins the room beside it, or else a way.
    """
    tiles = {name: shapely.union_all(floor.pieces[sorted(one.faces)], grid_size=GRID_M) for name, one in rooms.items()}
    taken = shapely.union_all([Polygon(), *(ways or {}).values()])
    ways = {name: plain(shapely.intersection(way, floor.shape, grid_size=GRID_M)) for name, way in (ways or {}).items()}
    shapes = {name: plain(shapely.difference(tile, taken, grid_size=GRID_M)) for name, tile in tiles.items()}
    rest = shapely.difference(floor.shape, shapely.union_all([*shapes.values(), *ways.values()]), grid_size=GRID_M)
    growing = {name: shape for name, shape in shapes.items() if rooms[name].template != SHAFT}
    if rest.area > STRAIGHT_M * floor.shape.length:
        cells = shapely.intersection(floor.mesh.polygons, shapely.MultiPolygon(polygons_of(rest)), grid_size=GRID_M)
        scraps = [part for cell in cells for part in polygons_of(cell)]
        growing = shared_out(growing, scraps) | ways
        growing = absorb(growing, uncovered(shapes | growing, floor.shape))
        return shapes | {name: plain(shape) for name, shape in without_slivers(growing, floor.shape).items()}
    return shapes | ways


def envelope_of(floor: Floor) -> dict[str, Ring | tuple[Ring, ...]]:
    return {"outline": ring_of(floor.outline.exterior), "holes": tuple(map(ring_of, floor.outline.interiors))}


def room_of(floor: Floor, name: str, kind: str, shape: Polygon, **more: object) -> Room:
    placed = shapely.orient_polygons(plain(shapely.set_precision(floor.frame.shape_out(shape), 10.0**-DECIMALS)))
    rings = {"polygon": ring_of(placed.exterior), "holes": tuple(map(ring_of, placed.interiors))}
    return Room.model_validate({"name": name, "type": kind} | rings | more)


def dressing_of(floor: Floor, template: Template, placement: Placement) -> dict[str, object]:
    """Return the keys of a room that carries its template's collection."""
    degrees = math.degrees(placement.angle + math.atan2(floor.frame.axes[0, 1], floor.frame.axes[0, 0]))
    return {"dressing": template.dressing, "turn": round(degrees, 3) % 360} if template.dressing else {}


def walls_between(first: BaseGeometry | Floats, second: BaseGeometry | Floats, least: float) -> Floats:
    """Return the shared straight walls of at least this length, the longest first, each with `first` on its left."""
    ours, theirs = (one if isinstance(one, np.ndarray) else boundary_segments([one])[0] for one in (first, second))
    runs = shared_segments(ours, theirs)
    lengths = lengths_of(runs).round(3)
    return np.asarray(runs[np.argsort(-lengths, kind="stable")][: int((lengths >= least).sum())])


def windows_of(
    floor: Floor, brief: Brief, level: int, shapes: Shapes, rooms: Sequence[Room], doors: Sequence[Door]
) -> tuple[Window, ...]:
    """Rooms that need no daylight still get windows where they lie on an outer wall."""
    site = Site(brief, level)
    asked = [RoomBrief.model_construct(name=room.name, type=room.type) for room in rooms]
    asked = [given if (given := site.rooms.get(room.name)) and given.daylight else room for room in asked]
    return tuple(place_windows(Stage(site, floor.frame), asked, shapes, doors))
