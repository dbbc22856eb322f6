"""What only a game level has: a colour for each template, the way through, locks and markers."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solver_core.files.drawing.canvas import INK, MM_PER_M, Canvas, Pen
from solver_core.geometry.shapes import width_of
from solver_core.model.elements import Room
from solver_core.model.plan import Marker, Plan
from solver_core.parts.walls import Walls

ROOM_COLOURS = ("#f3efe4", "#dfe9d8", "#f6e3c3", "#d8e5f0", "#f0dfe9", "#e6e0c8", "#d6ebe7", "#f2cfc6")
"""Templates take these colours from the smallest to the largest, which takes the last."""
LOCK_COLOURS = ("#2f6fb5", "#c98a12", "#8a4bb0", "#1d9a8f", "#c2477f", "#7a5a3a")
END_COLOURS = {"spawn": "#2e8b4f", "goal": "#b5452e"}
MARKER_M = 0.9
WAY = Pen(stroke="#b9a48a", width=1.4, dashes="3 2")
MIDDLE_TOLERANCE_M = 0.05
"""The middle of a room is found to within this distance."""
ON_WALL_M = 0.01
"""A way may stray this far outside its room, since it starts on a wall."""
MARKER_RADII_ACROSS = 6
"""A room is at least this many of its marker's radii wide."""
WAY_CLEARANCE_M = 0.4
"""A label keeps this far from the way through its room."""
LOCK_OVERHANG_M = 0.3
"""A lock's mark is this much larger than its doorway."""
MARKER_RIM_MM = 0.4
MARKER_TEXT_SHARE = 0.7
"""The letters on a marker are at most this share of its radius in size."""
MARKER_TEXT_RADII = 2.4
"""The size of the letters times their number is at most this many radii."""


def room_colours(plan: Plan) -> dict[str, str]:
    """Return the colour of each room type."""
    rooms = [room for storey in plan.storeys for room in storey.rooms]
    by_size = sorted((room for room in rooms if room.on_route), key=lambda room: room.shape.area)
    types = list(dict.fromkeys(room.type for room in by_size))
    colours = {name: ROOM_COLOURS[at % (len(ROOM_COLOURS) - 1)] for at, name in enumerate(types)}
    return {room.type: room.kind.colour for room in rooms} | colours | dict.fromkeys(types[1:][-1:], ROOM_COLOURS[-1])


def _way_in(walls: Walls, room: Room) -> list[shapely.LineString]:
    """Return the lines from each door to the middle of the room."""
    shape = walls.shapes[room.name]
    ends = [np.mean(door.segment, axis=0) for door in walls.storey.doors_of(room.name)]
    for middle in shape.centroid, shapely.Point(shapely.maximum_inscribed_circle(shape, MIDDLE_TOLERANCE_M).coords[0]):
        legs = [shapely.LineString([end, middle.coords[0]]) for end in ends]
        if shape.buffer(ON_WALL_M).covers(shapely.MultiLineString(legs)):
            return legs
    return []


def _disc(walls: Walls, marker: Marker) -> tuple[shapely.Polygon, float]:
    radius = min(MARKER_M, width_of(walls.shapes[marker.room]) / MARKER_RADII_ACROSS)
    return shapely.Point(marker.point).buffer(radius), radius


def game_marks(walls: Walls, room: Room) -> list[BaseGeometry]:
    """Return what a room's label should keep clear of."""
    discs = [_disc(walls, marker)[0].envelope for marker in walls.storey.markers if marker.room == room.name]
    return [*discs, *(leg.buffer(WAY_CLEARANCE_M) for leg in _way_in(walls, room))] if room.on_route else list(discs)


def draw_game(canvas: Canvas, walls: Walls) -> None:
    storey = walls.storey
    keys = [marker.name for level in walls.plan.storeys for marker in level.markers if marker.kind == "key"]
    locks = [door.lock for level in walls.plan.storeys for door in level.doors if door.lock]
    colours = {name: LOCK_COLOURS[at % len(LOCK_COLOURS)] for at, name in enumerate(dict.fromkeys([*keys, *locks]))}
    if legs := [leg for room in storey.rooms if room.on_route for leg in _way_in(walls, room)]:
        way = canvas.group("way")
        for leg in legs:
            way.line(leg.coords, WAY)
    for door in (door for door in storey.doors if door.lock):
        canvas.group("lock").area(walls.passage(door).footprint(LOCK_OVERHANG_M), Pen(colours[door.lock], INK))
    for marker in storey.markers:
        group, (disc, radius) = canvas.group(marker.kind), _disc(walls, marker)
        group.area(disc, Pen(END_COLOURS.get(marker.kind) or colours[marker.name], "white", MARKER_RIM_MM))
        words = marker.name or marker.kind
        size = radius * MM_PER_M * min(MARKER_TEXT_SHARE, MARKER_TEXT_RADII / len(words))
        group.text(words, marker.point, size, bold=True, colour="white")
