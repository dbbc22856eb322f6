"""Moving, turning, resizing and adding furniture."""

import math
from dataclasses import replace
from functools import partial

import numpy as np
from floorplan_assets.catalogue import MODELS

from solver_core import InputError
from solver_core.for_blender.edits import SetPiece, room_at, runs_near
from solver_core.for_blender.furniture import Frame, Item, axes_at, item_of
from solver_core.for_blender.geometry import DECIMALS, Floats, rounded
from solver_core.for_blender.records import Piece
from solver_core.for_blender.solids import Walls

from ..drawing.snapping import heading
from .pulls import Grip, Proposal, Pull, clear_span, closed, gaps_beside, left_normal, segment_of

TURN_HANDLE_M = 0.35
"""The handle that turns a piece stands this far before its front."""
AGAINST_WALL_M = 0.4
"""A new piece whose back would be this close to a wall is put against it."""
WALL_GAP_M = 0.005
LEAST_SIDE_M = 0.1


def piece_grips(walls: Walls, one: str, piece: Piece) -> list[Grip]:
    item = item_of(piece)
    frame, (width, depth, _) = item.frame, item.size
    return [
        Grip((frame.x, frame.y), "Move it", partial(_moved, walls, one, item)),
        Grip(frame.point(0, -depth / 2 - TURN_HANDLE_M), "Turn it", partial(_turned, walls, one, item), is_angle=True),
        Grip(frame.point(-width / 2, 0), "Set its width", partial(_resized, walls, one, item, 0, -1)),
        Grip(frame.point(width / 2, 0), "Set its width", partial(_resized, walls, one, item, 0, 1)),
        Grip(frame.point(0, -depth / 2), "Set its depth", partial(_resized, walls, one, item, 1, -1)),
    ]


def new_piece(walls: Walls, name: str, pull: Pull) -> Proposal:
    """A click puts its back to the nearest wall, and a drag points its front."""
    model, room = MODELS[name], room_at(walls.storey, pull.start)
    if room is None:
        raise InputError("Click inside a room.")
    run = next(run for run in runs_near(walls.storey, pull.start, room.shape.length) if room.name in run.sides)
    back = left_normal(run.along) * (-1 if run.sides[0] == room.name else 1)
    square, centre = math.atan2(-back[0], back[1]), np.array(pull.start)
    angle = square if pull.is_click else _angle_towards(pull.shift, square, pull)
    if pull.is_click and (span := clear_span(walls, centre, back)) and span[1] < model.size[1] / 2 + AGAINST_WALL_M:
        centre += (span[1] - model.size[1] / 2 - WALL_GAP_M) * back
    item = Item(model, Frame(*rounded(centre), angle), model.size, model.kind.elevation)
    return _shown(
        walls, item, SetPiece(storey=walls.level, model=name, centre=rounded(centre), facing=facing_of(angle))
    )


def facing_of(angle: float) -> float:
    """In degrees clockwise from y, as a plan has it, from the turn of a piece's frame."""
    return round(180 - math.degrees(angle), 2) % 360


def _angle_towards(way: Floats, square: float, pull: Pull) -> float:
    """The turn at which a piece's front points that way, in round steps from the turn `square`."""
    angle = math.atan2(way[0], -way[1])
    if not pull.step:
        return angle
    x, y = heading((0, 0), (math.cos(angle - square), math.sin(angle - square)))
    return square + math.atan2(y, x)


def _moved(walls: Walls, one: str, item: Item, pull: Pull) -> Proposal:
    """It moves in steps along its own sides, and catches at the walls. A typed length goes along one side."""
    centre, axes = np.array([item.frame.x, item.frame.y]), axes_at(item.frame.angle)
    if pull.typed is not None:
        way = axes[np.abs(axes @ pull.shift).argmax()]
        place = centre + pull.along(way) * way
    else:
        place, free = centre.copy(), centre + pull.shift
        for way, side in zip(axes, item.size):
            span, reach = clear_span(walls, free, way), side / 2 + WALL_GAP_M
            flush = [float(pull.shift @ way) + end for end in (span[0] + reach, span[1] - reach)] if span else []
            place += pull.along(way, [0.0, *flush]) * way
    moved = replace(item, frame=Frame(*rounded(place), item.frame.angle))
    return _shown(walls, moved, SetPiece(storey=walls.level, id=one, centre=rounded(place)))


def _turned(walls: Walls, one: str, item: Item, pull: Pull) -> Proposal:
    frame = item.frame
    before, after = (np.subtract(point, (frame.x, frame.y)) for point in (pull.start, pull.end))
    turn = math.atan2(after[1], after[0]) - math.atan2(before[1], before[0])
    front = -axes_at(frame.angle + turn)[1]
    angle = _angle_towards(front, frame.angle, pull) if pull.typed is None else frame.angle + math.radians(pull.typed)
    edit = SetPiece(storey=walls.level, id=one, facing=facing_of(angle))
    degrees = math.degrees(math.remainder(angle - frame.angle, math.tau))
    return replace(
        _shown(walls, replace(item, frame=replace(frame, angle=angle)), edit), measures=(), words=f"{degrees:.0f}°"
    )


def _resized(walls: Walls, one: str, item: Item, axis: int, side: int, pull: Pull) -> Proposal:
    """The opposite side stays where it is."""
    way, size = axes_at(item.frame.angle)[axis] * side, list(item.size)
    length = max(pull.typed or pull.snapped(size[axis] + float(pull.shift @ way)), LEAST_SIDE_M)
    centre = (item.frame.x, item.frame.y) + (length - size[axis]) / 2 * way
    size[axis] = length
    width, depth, height = (round(one, DECIMALS) for one in size)
    resized = replace(item, frame=Frame(*rounded(centre), item.frame.angle), size=(width, depth, height))
    shown = _shown(walls, resized, SetPiece(storey=walls.level, id=one, centre=rounded(centre), size=resized.size))
    return replace(shown, measures=[segment_of(centre + np.outer((-length / 2, length / 2), way))])


def _shown(walls: Walls, item: Item, edit: SetPiece) -> Proposal:
    frame, (_, depth, _) = item.frame, item.size
    centre = np.array([frame.x, frame.y])
    gaps = [
        gap for way, side in zip(axes_at(frame.angle), item.size) for gap in gaps_beside(walls, centre, way, side / 2)
    ]
    nose = frame.point(0, -depth / 2), frame.point(0, -depth / 2 - TURN_HANDLE_M / 2)
    return Proposal(edit, [closed(frame.corners(item.bounds)), nose], gaps)
