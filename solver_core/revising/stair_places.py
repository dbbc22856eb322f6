"""Finds places for stairs or a lift among rooms that are laid out already, where they cost those rooms least."""

import math
from collections.abc import Callable, Sequence

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.segments import boundary_segments, lengths_of
from solver_core.geometry.shapes import grown, left_of, opened, polygons_of, ring_of, strip, width_of
from solver_core.layout.problem.shafts import FRONT_DEPTH_M, ShaftBrief
from solver_core.model.areas import target_of
from solver_core.model.brief import ON_OUTLINE_M
from solver_core.model.elements import Door, Room, Window
from solver_core.model.limits import WALKER_M
from solver_core.model.plan import Storey
from solver_core.revising.carving import corner_boxes

MOST_PLACES = 8
TAKEN_COST, THIN_COST_PER_M2, NARROW_COST, OPENING_COST, MOVE_COST_PER_M, HIDDEN_COST = 3.0, 2.0, 3.0, 0.4, 0.4, 2.0
"""A place is ranked by these costs: for the share of each room that it takes, for the slivers that it leaves, for a
room that it leaves too narrow or in two, for each door or window in its way, for lying far from the shaft's earlier
place, and for each storey on which no end of it faces public floor.
"""
PRIVATE_FACTOR = 2.0
"""Floor costs this many times more when it is taken from a private room."""


def places_for(
    shaft: ShaftBrief, storeys: Sequence[Storey], within: BaseGeometry, near: Polygon | None = None
) -> list[Polygon]:
    """Rectangles inside `within` that hold the shaft, each in a corner of a room of these storeys, the best first."""
    sizes = [shaft.size(shape) for shape in dict.fromkeys(shaft.shapes)]
    if (target := target_of(shaft.room)) and target > math.prod(sizes[0]):
        sizes = [
            (across * (factor := math.sqrt(max(target / across / along, 1))), along * factor) for across, along in sizes
        ]
    corners = [room.shape for storey in storeys for room in storey.rooms]
    roomy = grown(within, 0.002)
    boxes = {
        ring_of(polygons_of(box.normalize())[0].exterior): box
        for shape in corners
        for box in corner_boxes(shape, lambda *_: [*sizes, *(size[::-1] for size in sizes)])
        if roomy.covers(box)
    }

    nearby = [_neighbourhoods(storey) for storey in storeys]

    def cost(box: Polygon) -> float:
        away = MOVE_COST_PER_M * box.centroid.distance(near.centroid) if near else 0
        return round(away + sum(_cost(box, *around(box), shaft.room.name) for around in nearby), 3)

    return [Polygon(ring) for ring in sorted(boxes, key=lambda ring: cost(boxes[ring]))[:MOST_PLACES]]


def _neighbourhoods(storey: Storey) -> Callable[[Polygon], tuple[list[Room], list[Door | Window]]]:
    """A function that gives the rooms and the openings that a box could disturb or be entered from."""
    openings: list[Door | Window] = [*storey.doors, *storey.windows]
    rooms, lines = (
        shapely.STRtree([room.shape for room in storey.rooms]),
        shapely.STRtree([LineString(one.segment) for one in openings]),
    )
    return lambda box: (
        [storey.rooms[at] for at in sorted(rooms.query(box, "dwithin", FRONT_DEPTH_M))],
        [openings[at] for at in sorted(lines.query(box, "dwithin", ON_OUTLINE_M))],
    )


def _cost(box: Polygon, rooms: Sequence[Room], openings: Sequence[Door | Window], name: str) -> float:
    cost, public = 0.0, []
    for room in rooms:
        shape = room.shape
        rest = shape - grown(box, 0.002) if shape.intersects(box) else shape
        public += [rest] * room.kind.walk_through
        if room.name != name and (taken := 1 - rest.area / shape.area) > 0.01:
            wide = opened(rest, WALKER_M)
            cost += TAKEN_COST * taken * (1 if room.kind.walk_through else PRIVATE_FACTOR) + THIN_COST_PER_M2 * (
                rest.area - wide.area
            )
            cost += NARROW_COST * (len(polygons_of(wide)) != 1 or width_of(wide) < room.kind.min_width)
    for opening in openings:
        if (LineString(opening.segment) & box.buffer(ON_OUTLINE_M)).length > 0.1 and name not in getattr(
            opening, "rooms", ()
        ):
            cost += (
                math.inf
                if getattr(opening, "kind", None) == "entrance"
                else OPENING_COST * (1 + isinstance(opening, Door))
            )
    sides, floor = boundary_segments([box])[0], shapely.union_all(public)
    fronts = [strip(side, -left_of(*side), 0.01, FRONT_DEPTH_M) for side in sides[np.argsort(lengths_of(sides))[:2]]]
    return cost + HIDDEN_COST * (1 - max((front & floor).area / front.area for front in fronts))
