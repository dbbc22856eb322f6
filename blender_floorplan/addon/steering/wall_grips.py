"""Moving and drawing walls, moving stairs, and swapping rooms."""

import math
from functools import partial
from itertools import pairwise

import numpy as np

from solver_core import InputError
from solver_core.for_blender.edits import DrawWall, MoveWall, Run, SetStairs, SwapRooms, chord_through, room_at
from solver_core.for_blender.furniture import axes_at
from solver_core.for_blender.geometry import DECIMALS, XY, Floats, rounded
from solver_core.for_blender.records import Room
from solver_core.for_blender.solids import Walls

from ..drawing.snapping import heading
from ..scene.sketch import label_point
from .pulls import Grip, Proposal, Pull, clear_span, closed, gaps_beside, left_normal, segment_of

BESIDE_M = 0.35
"""The rooms on each side of a wall are measured from this far off its line."""
LEAST_DRAWN_M = 0.2


def wall_grips(walls: Walls, at: XY, wall: Run) -> list[Grip]:
    return [Grip(rounded(on_wall(wall, at)), "Move the wall", partial(_moved, walls, at, wall))]


def room_grips(walls: Walls, room: Room) -> list[Grip]:
    """Only stairs and lifts move whole. Other rooms are shaped by their walls."""
    point = label_point(room.polygon, room.holes)
    return [Grip(point, "Move it on all its storeys", partial(_shifted, walls, room))] if room.kind.shaft else []


def on_wall(wall: Run, point: XY) -> Floats:
    return wall.ends[0] + np.clip((point - wall.ends[0]) @ wall.along, 0, wall.length) * wall.along


def clear_widths(walls: Walls, at: XY, wall: Run) -> dict[str, tuple[Floats, float, float]]:
    """For the room on each side of a wall: the way into it, and how far off the wall's line its two faces are."""
    found, point = {}, on_wall(wall, at)
    for way in left_normal(wall.along), -left_normal(wall.along):
        inside = point + (walls.dimensions.wall_inside + BESIDE_M / 2) * way
        if (room := room_at(walls.storey, rounded(inside))) and (span := clear_span(walls, inside, way)):
            off = float((inside - point) @ way)
            found[room.name] = way, off + span[0], off + span[1]
    return found


def with_clear_width(walls: Walls, at: XY, wall: Run, room: str, width: float) -> MoveWall:
    """The edit that moves a wall until the room beside it is that wide between the faces."""
    way, near, far = clear_widths(walls, at, wall)[room]
    point = on_wall(wall, at)
    return MoveWall(storey=walls.level, start=rounded(point), end=rounded(point + (far - near - width) * way))


def new_wall(walls: Walls, pull: Pull) -> Proposal:
    """It runs at a round angle to the room's longest wall. A typed length is the width of the narrower part."""
    middle = np.mean([pull.start, pull.end], axis=0)
    if math.dist(pull.start, pull.end) < LEAST_DRAWN_M or not (room := room_at(walls.storey, rounded(middle))):
        raise InputError("Drag across a room.")
    axes = _axes_of(room)
    along = (
        np.array(heading((0, 0), rounded(axes @ pull.shift))) @ axes
        if pull.step
        else pull.shift / np.hypot(*pull.shift)
    )
    across, half = left_normal(along), walls.dimensions.inner_wall / 2
    point = pull.start + (middle - pull.start) @ along * along
    if span := clear_span(walls, point, across):
        face = min(span, key=abs)
        in_line = [abs(offset - face) - half for offset in _offsets(walls, point, across)]
        width = pull.typed or pull.snapped(abs(face) - half, in_line)
        point = point + (face - math.copysign(width + half, face)) * across
    if not (chord := chord_through(room.shape, segment_of(point + np.outer((-1, 1), along)))):
        raise InputError("That wall would not be in the room.")
    return Proposal(DrawWall(storey=walls.level, segment=chord), [chord], gaps_beside(walls, point, across, half))


def swapped(walls: Walls, pull: Pull) -> Proposal:
    first, second = (room_at(walls.storey, point) for point in (pull.start, pull.end))
    if not (first and second) or first is second:
        raise InputError("Drag from one room to another.")
    edit = SwapRooms(storey=walls.level, first=first.name, second=second.name)
    return Proposal(edit, [closed(first.polygon), closed(second.polygon), (pull.start, pull.end)])


def _axes_of(room: Room) -> Floats:
    start, end = max(pairwise(closed(room.polygon)), key=lambda edge: math.dist(*edge))
    return axes_at(math.atan2(end[1] - start[1], end[0] - start[0]))


def _offsets(walls: Walls, point: Floats, way: Floats) -> list[float]:
    """How far from a point, in a direction, the corners of the storey's rooms are."""
    corners = np.concatenate([room.polygon for room in walls.storey.rooms])
    return [float(offset) for offset in np.unique(((corners - point) @ way).round(DECIMALS))]


def _moved(walls: Walls, at: XY, wall: Run, pull: Pull) -> Proposal:
    """It catches in line with other walls."""
    point, normal = on_wall(wall, at), left_normal(wall.along)
    shift = pull.along(normal, _offsets(walls, point, normal)) * normal
    widths = [
        segment_of(np.array([point + shift + near * way, point + far * way]))
        for way, near, far in clear_widths(walls, at, wall).values()
    ]
    aside = wall.ends[0] + np.outer((0, 1), shift)
    edit = MoveWall(storey=walls.level, start=rounded(point), end=rounded(point + shift))
    return Proposal(edit, [segment_of(wall.ends + shift)], [*widths, *[segment_of(aside)] * bool(shift.any())])


def _shifted(walls: Walls, room: Room, pull: Pull) -> Proposal:
    """Its sides catch in line with the walls."""
    axes, corners = _axes_of(room), np.array(room.polygon)
    shift = np.zeros(2)
    for way in axes if pull.typed is None else axes[[np.abs(axes @ pull.shift).argmax()]]:
        sides = corners[[(corners @ way).argmin(), (corners @ way).argmax()]]
        shift += pull.along(way, [offset for side in sides for offset in _offsets(walls, side, way)]) * way
    edit = SetStairs(storey=walls.level, room=room.name, shift=rounded(shift))
    moved = [rounded(corner) for corner in corners + shift]
    return Proposal(edit, [closed(moved)], [(room.polygon[0], moved[0])] * bool(shift.any()))
