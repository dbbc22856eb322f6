"""The rule that whatever a brief keeps is in place, and whatever the user deleted is gone."""

from collections.abc import Iterator, Sequence

import shapely
from shapely import LineString, Polygon

from solver_core.model.elements import Room
from solver_core.model.keep import at, same_place
from solver_core.model.values import Segment
from solver_core.validation.survey import Finding, Survey

SAME_ROOM_M2 = 0.02
ON_WALL_M = 0.03
"""A kept wall or window lies on a boundary that is this close."""


def kept_things_are_in_place(survey: Survey) -> Iterator[Finding]:
    keep, storey = survey.site.storey.keep, survey.storey
    for name, kept in survey.site.kept.items():
        room = survey.rooms.get(name)
        if room and room.polygon != kept.polygon and (room.shape ^ kept.shape).area > SAME_ROOM_M2:
            yield name, f'"{name}" is not where it is kept.'
    for wall in keep.walls:
        if length_off_walls(wall.segment, storey.rooms) > 2 * ON_WALL_M:
            yield None, f"no wall runs along the one that is kept {at(wall.segment)}."
    for door in keep.doors:
        if not any(same_place(door.segment, made.segment) and door.rooms == made.rooms for made in storey.doors):
            yield door.rooms[0] or door.rooms[1], f"the door that is kept {at(door.segment)} is missing."
    for window in keep.windows:
        room = survey.rooms.get(window.room)
        present = any(same_place(window.segment, made.segment) and window.room == made.room for made in storey.windows)
        if not present or not room or length_off_walls(window.segment, [room]) > 2 * ON_WALL_M:
            yield window.room, f'the window that is kept {at(window.segment)} is not in a wall of "{window.room}".'
    yield from _pieces_are_in_place(survey)
    for made in storey.doors:
        if made.kind != "entrance" and keep.bars(*made.rooms) and not keep.holds(made):
            yield made.rooms[0] or made.rooms[1], f"the door {at(made.segment)} was deleted."


def _pieces_are_in_place(survey: Survey) -> Iterator[Finding]:
    """A storey with no furniture at all is not furnished yet, and only needs the floor for its kept pieces."""
    furniture = survey.storey.furniture
    for piece in survey.site.storey.keep.furniture:
        words = f"the {piece.kind.replace('_', ' ')} that is kept {at(piece.polygon)}"
        if piece.room not in survey.rooms or (Polygon(piece.polygon) - survey.floors[piece.room]).area > SAME_ROOM_M2:
            yield piece.room, f'{words} is not inside "{piece.room}".'
        elif furniture and not any(
            one.kind == piece.kind and same_place(one.polygon, piece.polygon) for one in furniture
        ):
            yield piece.room, f"{words} is missing."


def length_off_walls(segment: Segment, rooms: Sequence[Room]) -> float:
    """How much of a segment lies on the boundary of none of these rooms."""
    line = LineString(segment)
    near = [boundary for room in rooms if (boundary := room.shape.boundary).dwithin(line, ON_WALL_M)]
    return float((line - shapely.union_all(shapely.buffer(near, ON_WALL_M))).length)
