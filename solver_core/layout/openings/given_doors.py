"""Hangs the doors that are known before the solver adds its own: the kept ones, and those of an earlier plan."""

import math
from collections.abc import Container
from contextlib import suppress

import numpy as np
import shapely
from shapely import Point, Polygon

from solver_core.geometry.segments import lines_of, shared_lengths
from solver_core.layout.openings.door_placer import FLUSH_JAMB_M, JAMB_M, ON_WALL_M, DoorPlacer, WantedDoor
from solver_core.layout.problem.posing import Stage
from solver_core.layout.problem.predecessors import is_entrance_of, predecessors
from solver_core.model.elements import Door
from solver_core.model.limits import MIN_DOOR_M, SLACK_M
from solver_core.runtime.refusal import Refusal

KEPT_PIECE_COST, STANDING_PIECE_COST = 20.0, 0.8
"""A new door pays this much for each kept piece of furniture in its way, and that much for any other.
A rug or a picture costs a quarter of that.
"""
SAME_DOOR_M = 2.5
"""A door whose wall has moved is put back unless it would be further than this from where it was."""


def hang_kept_doors(stage: Stage, placer: DoorPlacer) -> None:
    """Keys that a kept door leaves out come from the door that it replaces, or else from the placer."""
    site, before = stage.site, stage.before
    for piece in (*site.storey.keep.furniture, *(before.furniture if before else ())):
        cost = KEPT_PIECE_COST if site.storey.keep.holds(piece) else STANDING_PIECE_COST
        placer.keep_clear(piece.room, stage.frame.shape_in(Polygon(piece.polygon)), cost if piece.blocks else cost / 4)
    for door, old in zip(site.kept_doors, predecessors(site, before.doors if before else ())):
        looks = {"type": door.type, "asset": door.asset}
        placer.keep(placer.hung(like(door, old).model_copy(update=looks) if old else door))


def like(door: Door, old: Door) -> Door:
    """The door with the id of the one that it replaces, and with that one's swing, lock and looks if it has none."""
    taken: dict[str, object] = {"id": old.id, "lock": old.lock, "type": old.type, "asset": old.asset}
    alignment = float(np.diff(door.segment, axis=0)[0] @ np.diff(old.segment, axis=0)[0])
    if door.kind != "opening" and {*door.rooms} == {*old.rooms} and abs(alignment) > 0.1:
        taken["hinge"] = None if old.hinge is None else old.hinge ^ (alignment < 0)
        taken["opens_into"] = None if old.opens_into is None else door.rooms.index(old.rooms[old.opens_into])
    return door.model_copy(update={key: value for key, value in taken.items() if getattr(door, key) is None})


def hang_standing_doors(stage: Stage, placer: DoorPlacer, changed: Container[str]) -> None:
    """Leave each earlier door where it is if it may stay, or else put it as near to that as its rooms now allow."""
    taken = stage.frame.points_in(np.reshape([door.segment for door in placer.doors], (-1, 2, 2)))
    displaced = []
    for door in stage.standing_doors:
        if any(name and name not in placer.edges for name in door.rooms):
            continue
        crowded = len(taken) and shared_lengths(stage.frame.points_in(door.segment)[None], taken).any()
        moved = any(name in changed for name in door.rooms if name)
        unfit = (crowded or moved) and not placer.has_place_for(door)
        if (unfit or math.dist(*door.segment) < MIN_DOOR_M - 0.002) and not _is_bound(stage, placer, door):
            displaced.append(door)
        else:
            placer.keep(door)
    for door in displaced:
        if not is_entrance_of(stage.site, door):
            with suppress(Refusal):
                _put_back(stage, placer, door)


def _is_bound(stage: Stage, placer: DoorPlacer, door: Door) -> bool:
    """A flight's doors and the brief's entrance cannot move, so they stay as long as they are in their wall at all."""
    if door not in stage.pinned_doors and not is_entrance_of(stage.site, door):
        return False
    name, other = door.rooms if door.rooms[0] else door.rooms[::-1]
    shared = shared_lengths(stage.frame.points_in(door.segment)[None], placer.free_walls(name or "", other), ON_WALL_M)
    return bool(shared.sum() >= math.dist(*door.segment) - SLACK_M)


def _put_back(stage: Stage, placer: DoorPlacer, old: Door) -> None:
    name, other = old.rooms if old.rooms[0] else old.rooms[::-1]
    middle = stage.frame.points_in(old.segment).mean(axis=0)
    walls = None if other else stage.lines(stage.site.doorable)
    runs = placer.free_walls(name or "", other, walls)
    if old.kind != "entrance" and not shapely.dwithin(lines_of(runs), Point(middle), SAME_DOOR_M).any():
        return
    jamb = JAMB_M if old.kind != "opening" else FLUSH_JAMB_M
    placer.add(
        WantedDoor(name or "", other, max(math.dist(*old.segment), MIN_DOOR_M), old.kind, walls, middle, jamb=jamb)
    )
    placed = placer.doors[-1]
    same_way = like(placed.model_copy(update={"hinge": None, "opens_into": None}), old)
    swings = placer.hung(same_way)
    placer.doors[-1] = swings if placer.has_place_for(swings) else like(placed, old)
    placer.reserve_wall(placed)
