"""The edits that move, draw and delete walls."""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.ops import split

from solver_core.editing.draft import Draft, reshaped
from solver_core.errors import InputError, Mark
from solver_core.geometry.cleaning import Layout, floor_between, join_piece, shared_out
from solver_core.geometry.frame import Frame
from solver_core.geometry.segments import (
    boundary_segments,
    directions_of,
    lengths_of,
    offset_corners,
    shared_lengths,
    shared_segments,
)
from solver_core.geometry.shapes import Floats, grown, left_of, polygons_of, rounded, simplified, strip, width_of
from solver_core.model.edits import DeleteWall, DrawWall, MoveWall
from solver_core.model.elements import Room, says_through
from solver_core.model.identity import stamped_storey, with_names
from solver_core.model.keep import NOTHING_KEPT, KeptWall, at, same_place
from solver_core.model.limits import MIN_DOOR_M
from solver_core.model.listing import with_relations_renamed, with_room
from solver_core.model.plan import Storey
from solver_core.model.room_list import RoomBrief
from solver_core.model.site import OUTDOOR_GAP_M
from solver_core.model.values import Ring, Segment, unused_name
from solver_core.parts.wall_runs import ON_WALL_M, Run, chord_through, room_at, runs_near, wall_at
from solver_core.revising.fitting import fitted
from solver_core.runtime.refusal import Obstacle, Refusal

LEAST_MOVE_M = 0.02
"""A shorter move than this is not worth making."""
LEAST_ROOM_M = 0.5
"""No edit leaves a room narrower than this."""


def move_wall(draft: Draft, edit: MoveWall) -> None:
    if (wall := wall_at(draft.storey, edit.start)) is None:
        raise InputError(f"There is no wall {at([edit.start])}.")
    normal = left_of(*wall.ends)
    move = float(normal @ np.subtract(edit.end, edit.start))
    if abs(move) < LEAST_MOVE_M:
        raise InputError("Drag the wall across itself, not along.")
    draft.marks.append(Mark(draft.level, _shifted(wall.segment, move * normal)))
    if wall.sides[1] is None:
        for level, storey in enumerate(draft.start.storeys):
            rim = boundary_segments([storey.polygon])[0]
            for _ in draft.on(level) if any(same_place(wall.segment, edge.tolist()) for edge in rim) else ():
                _move_outer_wall(draft, wall, move * normal)
        return
    rooms = _with_partition_moved(draft.storey, wall, np.sign(move) * normal, abs(move))
    _carry_along(draft, wall, move * normal)
    if not any(room.kind.shaft for room in rooms):
        draft.set_kept(walls=[*draft.keep.walls, KeptWall(segment=_shifted(wall.segment, move * normal))])
    draft.reshape(rooms)
    for shaft in (room for room in rooms if room.kind.shaft):
        keep_shaft(draft, shaft)


def keep_shaft(draft: Draft, shaft: Room) -> None:
    """Keep stairs or a lift in a new shape on all their storeys."""
    for _ in draft.each_storey_of(shaft):
        draft.pinned.discard((draft.level, shaft.name))
        draft.hold(
            draft.room(shaft.name).model_copy(update={"polygon": shaft.polygon, "holes": shaft.holes, "id": None})
        )


def _with_partition_moved(storey: Storey, wall: Run, way: Floats, move: float) -> list[Room]:
    """The rooms ahead of a wall without the floor that it sweeps over, and the rooms behind it with that floor."""
    swept = strip(wall.ends, way, -ON_WALL_M, move)
    band = strip(wall.ends + np.outer((-1, 1), wall.along) * 3 * move, way, -ON_WALL_M, move)
    behind: Layout = {}
    ahead: Layout = {}
    lost: list[Polygon] = []
    for room in storey.rooms:
        faces = shared_segments(boundary_segments([room.shape])[0], wall.ends[None])
        faces = faces[lengths_of(faces) > ON_WALL_M]
        if len(faces) and left_of(*faces[0]) @ way < 0:
            behind[room.name] = room.shape
        elif len(faces):
            # Where the wall ends on a slanted one, it slides along that and cuts off a wedge as well.
            wedges = [
                part
                for part in polygons_of((room.shape & band) - swept)
                if len(simplified(part, 0.003).exterior.coords) == 4
            ]
            taken = shapely.union_all([swept, *(grown(wedge, 1e-4) for wedge in wedges)])
            rest = polygons_of(floor_between(room.shape, [taken]))
            if len(rest) != 1 or width_of(rest[0]) < LEAST_ROOM_M:
                raise Refusal(Obstacle.WIDTH, f'the wall would leave too little of "{room.name}"', [room.name])
            ahead[room.name] = rest[0]
            lost += polygons_of(room.shape & taken)
    frame = Frame.turned(math.atan2(wall.along[1], wall.along[0]), wall.ends[0])
    grown_rooms = shared_out(
        {name: frame.shape_in(shape) for name, shape in behind.items()}, [frame.shape_in(part) for part in lost]
    )
    shapes = ahead | {name: frame.shape_out(simplified(shape, 1e-3)) for name, shape in grown_rooms.items()}
    return [reshaped(storey.room(name), shape) for name, shape in shapes.items()]


def _move_outer_wall(draft: Draft, wall: Run, shift: Floats) -> None:
    given = draft.site.storey
    rings = []
    for ring in given.outline, *given.holes:
        edges = np.array([pair for pair in pairwise([*ring, ring[0]]) if pair[0] != pair[1]])
        moved = np.array([same_place(wall.segment, edge.tolist()) for edge in edges])
        offsets = moved * (directions_of(edges)[:, ::-1] * (1, -1) @ shift)
        rings.append(tuple(map(rounded, offset_corners(edges, offsets))) if moved.any() else ring)
    if (
        not (outline := Polygon(rings[0], rings[1:])).is_valid
        or outline.exterior.is_ccw != given.polygon.exterior.is_ccw
    ):
        raise InputError("The outer wall cannot pass another.")
    _carry_along(draft, wall, shift)
    moved_marks = {
        key: tuple(_carried(one, wall, shift) for one in getattr(given, key)) for key in ("party_walls", "windows")
    }
    rim = boundary_segments([outline])[0]
    # A party wall beside the moved one is cut back, or drawn on, with its edge.
    moved_marks["party_walls"] = tuple(
        filter(None, (_refitted(one, given.polygon, rim) for one in moved_marks["party_walls"]))
    )
    outdoor = [
        one.model_copy(update={"polygon": tuple(rounded(point + shift) for point in one.polygon)})
        if (LineString(wall.ends) & grown(Polygon(one.polygon), OUTDOOR_GAP_M)).length > MIN_DOOR_M
        else one
        for one in given.outdoor
    ]
    entrance = given.entrance and _carried(given.entrance, wall, shift)
    draft.ask(outline=rings[0], holes=tuple(rings[1:]), entrance=entrance, outdoor=tuple(outdoor), **moved_marks)
    listed = draft.site.with_storey(keep=NOTHING_KEPT, rooms=tuple(RoomBrief.of(room) for room in draft.storey.rooms))
    rooms = fitted(listed, Frame.turned(math.atan2(wall.along[1], wall.along[0]), wall.ends[0]), draft.storey, {})
    for room in draft.storey.rooms:
        if room.name not in rooms or width_of(rooms[room.name].shape) < LEAST_ROOM_M:
            raise Refusal(
                Obstacle.WIDTH, f'the wall would leave too little of "{room.name}"', [room.name], storey=draft.level
            )
    draft.reshape(
        [reshaped(room, rooms[room.name].shape) for room in draft.storey.rooms if rooms[room.name] is not room]
    )


def _refitted(segment: Segment, before: Polygon, rim: Floats) -> Segment | None:
    """A part of the outline on the edges that it has now. One that took a whole edge still does."""
    lengths = shared_lengths(rim, np.array([segment]))[:, 0]
    if not lengths.any():
        return None
    whole = any(same_place(segment, edge.tolist()) for edge in boundary_segments([before])[0])
    ends = rim[lengths.argmax()] if whole else shared_segments(rim[[lengths.argmax()]], np.array([segment]))[0]
    return (
        segment
        if not whole and lengths.sum() > math.dist(*segment) - ON_WALL_M
        else (rounded(ends[0]), rounded(ends[1]))
    )


def _carry_along(draft: Draft, wall: Run, shift: Floats) -> None:
    """Kept doors and windows, and deleted windows, go with their wall."""

    def carried(things: Iterable[Any]) -> list[Any]:
        return [one.model_copy(update={"segment": _carried(one.segment, wall, shift)}) for one in things]

    draft.set_kept(doors=carried(draft.keep.doors), windows=carried(draft.keep.windows))
    draft.set_deleted(windows=carried(draft.keep.deleted.windows))


def _carried(segment: Segment, wall: Run, shift: Floats) -> Segment:
    in_wall = shared_lengths(np.array([segment]), wall.ends[None], ON_WALL_M)[0, 0] > math.dist(*segment) / 2
    return _shifted(segment, shift) if in_wall else segment


def _shifted(segment: Segment, shift: Floats) -> Segment:
    return rounded(segment[0] + shift), rounded(segment[1] + shift)


def draw_wall(draft: Draft, edit: DrawWall) -> None:
    room = room_at(draft.storey, rounded(np.mean(edit.segment, axis=0)))
    if room is None or (chord := chord_through(room.shape, edit.segment)) is None:
        raise InputError("Draw the wall across a room.")
    draft.marks.append(Mark(draft.level, chord))
    if room.kind.shaft:
        raise InputError(f'"{room.name}" rises through several storeys, so it cannot be split.')
    cut = LineString(chord + np.outer((-1, 1), directions_of(np.array([chord]))[0]) * 1e-3)
    parts = polygons_of(split(room.shape, cut))
    if len(parts) != 2 or min(map(width_of, parts)) < LEAST_ROOM_M:
        raise InputError(f'That wall does not part "{room.name}" into two rooms at least {LEAST_ROOM_M:g} m wide.')
    kind = edit.type or (room.type if width_of(parts[1]) >= room.kind.min_width else "storage")
    new = reshaped(new_room(draft, edit.name, kind, room.zone, room.polygon), parts[1])
    draft.list_rooms()
    draft.set_entry(new)
    draft.set_kept(walls=[*draft.keep.walls, KeptWall(segment=chord)])
    kept = draft.keep.holds(room)
    draft.reshape([reshaped(room, parts[0]), new])
    if kept:
        draft.pinned.discard((draft.level, new.name))


def new_room(draft: Draft, name: str | None, kind: str, zone: str | None, polygon: Ring) -> Room:
    """A room that an edit adds, named after its type unless the edit names it."""
    names = {room.name for room in draft.storey.rooms}
    if name in names:
        raise InputError(f'{draft.site.label} has a room named "{name}" already.')
    kind = draft.site.known_type(kind)
    stem = kind.replace("_", " ")
    taken = names | {stem} if f"{stem} 1" in names else names
    return Room(
        name=name or unused_name(stem, taken), type=kind, polygon=polygon, zone=zone, through=says_through(kind)
    )


def delete_wall(draft: Draft, edit: DeleteWall) -> None:
    run = next((run for run in runs_near(draft.storey, edit.at) if run.sides[1]), None)
    if run is None:
        raise InputError(f"There is no wall between two rooms {at([edit.at])}.")
    rooms = sorted(
        (draft.room(name) for name in run.sides if name), key=lambda room: (room.name != edit.into, -room.shape.area)
    )
    if edit.into not in (None, rooms[0].name):
        raise InputError(
            f'That wall is between "{rooms[0].name}" and "{rooms[1].name}", so "{edit.into}" cannot remain.'
        )
    for room in (room for room in rooms if room.kind.shaft or room.kind.void):
        raise InputError(f'"{room.name}" rises through several storeys, so it cannot be merged with another room.')
    merge(draft, *rooms)


def merge(draft: Draft, into: Room, gone: Room) -> None:
    """Give a room's floor, with its doors, windows, furniture and wishes for doors, to its neighbour."""
    layout = {into.name: into.shape}
    if not join_piece(layout, gone.shape):
        raise InputError(f'"{into.name}" and "{gone.name}" share no wall.')
    draft.list_rooms()
    draft.marks.append(draft.site.mark(gone))
    pair, names = {into.name, gone.name}, {gone.name: into.name}
    was_kept = draft.let_go(gone)
    draft.set_kept(
        doors=[door for door in draft.keep.doors if {*door.rooms} != pair],
        finishes=[one for one in draft.keep.finishes if one.room != gone.name],
    )
    draft.set_deleted(doors=[door for door in draft.keep.deleted.doors if gone.name not in door.rooms])
    given = with_relations_renamed(draft.site.storey, names)
    draft.ask(**dict(given) | {"rooms": with_room(given.rooms, gone.name), "keep": with_names(given.keep, names)})
    before = stamped_storey(draft.storey)
    renamed = with_names(
        before.model_copy(update={"doors": tuple(door for door in before.doors if {*door.rooms} != pair)}), names
    )
    draft.restate(
        rooms=[room for room in before.rooms if room.name != gone.name],
        doors=renamed.doors,
        windows=renamed.windows,
        furniture=renamed.furniture,
        markers=renamed.markers,
    )
    draft.reshape([reshaped(into, simplified(layout[into.name], 0.002))])
    if was_kept:
        draft.pinned.discard((draft.level, into.name))
