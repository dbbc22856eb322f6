"""A storey's room list as a tree. A zone holds the rows after it that are nested more deeply."""

from typing import Any

from solver_core import InputError

from ..properties.storey import ZONE


def parents_of(rooms: Any) -> list[int | None]:
    """For each row, that of the zone that holds it."""
    parents: list[int | None] = []
    zones: list[tuple[int, int]] = []
    for index, room in enumerate(rooms):
        while zones and zones[-1][1] >= room.nesting:
            zones.pop()
        parents.append(zones[-1][0] if zones else None)
        if room.type == ZONE:
            zones.append((index, room.nesting))
    return parents


def branch_of(rooms: Any, index: int) -> range:
    """The row, and all that it holds."""
    end, room = index + 1, rooms[index]
    while room.type == ZONE and end < len(rooms) and rooms[end].nesting > room.nesting:
        end += 1
    return range(index, end)


def folded_away(rooms: Any) -> list[bool]:
    """Whether each row is inside a folded zone."""
    hidden: list[bool] = []
    folded = [room.folded for room in rooms]
    for parent in parents_of(rooms):
        hidden.append(parent is not None and (hidden[parent] or folded[parent]))
    return hidden


def put_in_zone(storey: Any, index: int, zone: int) -> None:
    """At its end. The row is selected."""
    rooms = storey.rooms
    rooms[zone].folded = False
    _move(storey, branch_of(rooms, index), branch_of(rooms, zone).stop, rooms[zone].nesting + 1)


def nest(storey: Any, index: int) -> None:
    """Into the nearest zone above it that is at its own depth."""
    rooms, parents = storey.rooms, parents_of(storey.rooms)
    zones = [at for at in range(index) if parents[at] == parents[index] and rooms[at].type == ZONE]
    if not zones:
        raise InputError(f'There is no zone above "{rooms[index].name}" to put it in. Move it down, or press New Zone.')
    put_in_zone(storey, index, zones[-1])


def unnest(storey: Any, index: int) -> None:
    """Out of its zone, to just after it."""
    rooms = storey.rooms
    if (zone := parents_of(rooms)[index]) is None:
        raise InputError(f'"{rooms[index].name}" is in no zone.')
    _move(storey, branch_of(rooms, index), branch_of(rooms, zone).stop, rooms[zone].nesting)


def enclose(storey: Any, index: int, zone: int) -> None:
    """Put an empty zone from the end of the list in the row's place, with the row inside it. The zone is selected."""
    rooms = storey.rooms
    rooms[zone].nesting = rooms[index].nesting
    _indent(rooms, branch_of(rooms, index), 1)
    rooms.move(zone, index)
    storey.room_index = index


def dissolve(rooms: Any, zone: int) -> None:
    """Bring what a zone holds up to its own depth."""
    if members := branch_of(rooms, zone)[1:]:
        _indent(rooms, members, rooms[zone].nesting - min(rooms[at].nesting for at in members))


def move_branch(storey: Any, index: int, step: int) -> None:
    """Past that many of its neighbours at the same depth, with all that it holds."""
    rooms, parents = storey.rooms, parents_of(storey.rooms)
    siblings = [at for at, parent in enumerate(parents) if parent == parents[index]]
    other = siblings[min(max(siblings.index(index) + step, 0), len(siblings) - 1)]
    before = other if other <= index else branch_of(rooms, other).stop
    _move(storey, branch_of(rooms, index), before, rooms[other].nesting)


def _move(storey: Any, rows: range, before: int, nesting: int) -> None:
    rooms = storey.rooms
    _indent(rooms, rows, nesting - rooms[rows.start].nesting)
    is_down = before > rows.start
    for offset in range(len(rows)):
        rooms.move(*((rows.start, before - 1) if is_down else (rows.start + offset, before + offset)))
    storey.room_index = before - len(rows) if is_down else before


def _indent(rooms: Any, rows: range, by: int) -> None:
    for at in rows:
        rooms[at].nesting += by
