"""Sliding, resizing, flipping and adding doors and windows."""

import math
from contextlib import suppress
from functools import partial
from typing import Literal

import numpy as np

from solver_core import InputError
from solver_core.for_blender.edits import REACH_M, Door, Edit, SetDoor, SetWindow, Window, place_in_wall, runs_near
from solver_core.for_blender.geometry import Floats, ring_of, rounded
from solver_core.for_blender.solids import Walls

from ..drawing.gestures import WINDOW_M
from .pulls import Grip, Proposal, Pull, closed, gaps_beside, left_normal, segment_of

MEASURED_INSIDE_M = 0.2
"""The gaps beside an opening are measured this far from the face of its wall."""
LEAST_WIDTH_M = 0.3


def opening_grips(walls: Walls, one: str, opening: Door | Window) -> list[Grip]:
    ends = np.array(opening.segment)
    grips = [
        Grip(rounded(ends.mean(axis=0)), "Slide it, or take it to another wall", partial(_slid, walls, one, opening))
    ]
    grips += [
        Grip(opening.segment[end], "Set its width", partial(_resized, walls, one, opening, end)) for end in (0, 1)
    ]
    if isinstance(opening, Door) and (leaves := walls.leaves(opening)):
        tip = rounded(leaves[0].hinge + leaves[0].width * leaves[0].open)
        grips.append(
            Grip(
                tip,
                "Take the leaf to the side and the end that it should swing at",
                partial(_swung, walls, one, opening),
            )
        )
    return grips


def new_opening(walls: Walls, sort: Literal["door", "window"], pull: Pull) -> Proposal:
    """A click puts one of the usual width into the wall, and a drag along the wall gives the width."""
    run = next((run for run in runs_near(walls.storey, pull.start) if sort == "door" or run.sides[1] is None), None)
    if run is None:
        raise InputError("Click on a wall." if sort == "door" else "Click on an outer wall.")
    at, width = pull.snapped(float((pull.start - run.ends[0]) @ run.along)), pull.along(run.along)
    usual = walls.dimensions.door_width if sort == "door" else WINDOW_M
    span = (at, at + width) if abs(width) >= LEAST_WIDTH_M else (at - usual / 2, at + usual / 2)
    return _placed(walls, None, sort, run.ends[0] + np.outer(span, run.along))


def with_width(level: int, one: str, opening: Door | Window, width: float) -> Edit:
    """The edit that gives an opening this width about its middle."""
    ends, along = np.array(opening.segment), _along(opening)
    kind = SetDoor if isinstance(opening, Door) else SetWindow
    return kind(storey=level, id=one, segment=segment_of(ends.mean(axis=0) + np.outer((-width / 2, width / 2), along)))


def flipped(level: int, one: str, door: Door, *, hinge: bool, side: bool) -> SetDoor:
    if door.kind == "opening":
        raise InputError("An opening has no leaf to flip.")
    end, into = door.swing
    return SetDoor.model_validate({"storey": level, "id": one, "hinge": end ^ hinge, "opens_into": into ^ side})


def _along(opening: Door | Window) -> Floats:
    return np.subtract(opening.segment[1], opening.segment[0]) / math.dist(*opening.segment)


def _sort_of(opening: Door | Window) -> Literal["door", "window"]:
    return "door" if isinstance(opening, Door) else "window"


def _slid(walls: Walls, one: str, opening: Door | Window, pull: Pull) -> Proposal:
    """It catches in the middle of its wall. It leaves that wall only for another that the mouse is close to."""
    ends, along = np.array(opening.segment), _along(opening)
    middle, across = ends.mean(axis=0), float(pull.shift @ left_normal(along))
    if pull.typed is None and abs(across) > REACH_M / 2:
        with suppress(InputError):
            return _placed(walls, one, _sort_of(opening), ends + pull.shift)
    centres = [float((run.ends.mean(axis=0) - middle) @ along) for run in runs_near(walls.storey, rounded(middle))[:1]]
    return _placed(walls, one, _sort_of(opening), ends + pull.along(along, centres) * along)


def _resized(walls: Walls, one: str, opening: Door | Window, end: int, pull: Pull) -> Proposal:
    ends, outward = np.array(opening.segment), _along(opening) * (2 * end - 1)
    width = pull.typed or pull.snapped(math.dist(*opening.segment) + float(pull.shift @ outward))
    ends[end] = ends[1 - end] + max(width, LEAST_WIDTH_M) * outward
    return _placed(walls, one, _sort_of(opening), ends)


def _swung(walls: Walls, one: str, door: Door, pull: Pull) -> Proposal:
    away = pull.end - np.mean(door.segment, axis=0)
    first = 0 if door.rooms[0] else 1
    swing = {"hinge": int(away @ _along(door) > 0), "opens_into": first ^ int(away @ walls.passage(door).normal < 0)}
    sweeps = [closed(ring_of(leaf.sweep.exterior)) for leaf in walls.leaves(door.model_copy(update=swing))]
    return Proposal(SetDoor.model_validate({"storey": walls.level, "id": one, **swing}), sweeps)


def _placed(walls: Walls, one: str | None, sort: Literal["door", "window"], ends: Floats) -> Proposal:
    if not (found := place_in_wall(walls.storey, walls.dimensions, segment_of(ends), outer=sort == "window")):
        raise InputError(f"No wall there has room for the {sort}.")
    segment, run = found
    inside = left_normal(run.along) * (walls.dimensions.wall_inside + MEASURED_INSIDE_M)
    gaps = gaps_beside(walls, np.mean(segment, axis=0) + inside, run.along, math.dist(*segment) / 2)
    edit = (SetDoor if sort == "door" else SetWindow)(storey=walls.level, id=one, segment=segment)
    return Proposal(edit, [segment], [segment_of(segment - inside), *gaps])
