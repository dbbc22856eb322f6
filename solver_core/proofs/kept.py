"""Refutes a brief whose kept things contradict each other or its lists. Each error marks the things in conflict."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.errors import InfeasibleError
from solver_core.geometry.segments import boundary_segments, shared_lengths
from solver_core.geometry.shapes import Floats, grown
from solver_core.model.areas import hard_range
from solver_core.model.brief import ON_OUTLINE_M, Brief
from solver_core.model.elements import Door, Piece, Room, Window
from solver_core.model.keep import at
from solver_core.model.limits import MIN_DOOR_M, SHARED_WALL_M
from solver_core.model.site import Site
from solver_core.model.values import Segment

OVERLAP_M2 = 0.03
"""Kept rooms may share this much floor, which the rounding of their corners explains."""
OFF_WALL_M, SHARED_M = 0.05, 0.06
"""This much of an opening may miss its wall, and two openings may share the second length."""

Kept = Room | Door | Window | Piece
_Conflict = tuple[str, str, Sequence[Kept]]
"""A cause, a way out, and the things to mark."""


def refute_kept(brief: Brief) -> None:
    """Raise InfeasibleError for the first contradiction found."""
    for level, storey in enumerate(brief.storeys):
        site = Site(brief, level)
        for proof in (_rooms, _openings, _walls, _pieces, _relations, _shafts) if storey.keep else ():
            for cause, way_out, things in proof(site):
                names = [thing.name for thing in things if isinstance(thing, Room)]
                error = InfeasibleError(f"{site.label}: {cause}.\n{way_out}.", [cause], names)
                raise error.marking(map(site.mark, things))


def _rooms(site: Site) -> Iterator[_Conflict]:
    rooms = list(site.kept.values())
    shapes = [room.shape for room in rooms]
    for room, shape in zip(rooms, shapes):
        if (outside := (shape - site.outline).area) > OVERLAP_M2:
            cause = f'{outside:.1f} m² of the kept room "{room.name}" lie outside the outline'
            yield cause, "Release the room, or move the outline back", [room]
    for first, second in sorted(shapely.STRtree(shapes).query(shapes, "intersects").T.tolist()) if shapes else ():
        if first < second and (both := (shapes[first] & shapes[second]).area) > OVERLAP_M2:
            cause = f'the kept rooms "{rooms[first].name}" and "{rooms[second].name}" overlap by {both:.1f} m²'
            yield cause, "Release one of them, or redraw it", [rooms[first], rooms[second]]
    free = {name: hard_range(room)[0] for name, room in site.rooms.items() if name not in site.kept}
    if rooms and 0.997 * sum(free.values()) > site.open_floor.area:
        listed = ", ".join(f'"{name}"' for name in free)
        cause = f"the kept rooms leave {site.open_floor.area:.1f} m², but {listed} would need {sum(free.values()):.1f}"
        yield cause, "Release a room, or remove one from the list", rooms


def _openings(site: Site) -> Iterator[_Conflict]:
    openings: list[Door | Window] = [*site.kept_doors, *site.storey.keep.windows]
    for one in openings:
        line, sides = LineString(one.segment), one.rooms if isinstance(one, Door) else (one.room, None)
        for side in sides:
            if side in site.kept and _off(line, site.kept[side].shape.boundary):
                yield (
                    f'{_named(one)} is not in a wall of "{side}"',
                    "Move it, or release one of them",
                    [one, site.kept[side]],
                )
            elif side and side not in site.kept and _off(line, site.open_floor) and _off(line, site.fixed):
                yield f'{_named(one)} is where "{side}" can have no wall', "Move it, or release the room there", [one]
        if None in sides and _off(line, site.outline.boundary):
            yield f"{_named(one)} is not in an outer wall", "Move it onto the outline, or release it", [one]
        if isinstance(one, Window) and _off(line, site.facade):
            yield f"{_named(one)} is in a party wall", "Move it, or remove the party wall", [one]
        if isinstance(one, Door) and one.kind == "entrance" and None not in sides:
            yield f"{_named(one)} is an entrance between two rooms", 'Give it the kind "door"', [one]
        if isinstance(one, Door) and None not in sides and not _off(line, site.outline.boundary):
            yield f"{_named(one)} is in an outer wall", "Move it, or make one of its sides null", [one]
        entrance = site.storey.entrance
        if entrance and getattr(one, "kind", None) != "entrance" and _shared([one.segment, entrance])[0, 1] > SHARED_M:
            yield f"{_named(one)} overlaps the entrance", "Move one of them", [one]
    for first, second in np.argwhere(np.triu(_shared([one.segment for one in openings]), 1) > SHARED_M).tolist():
        pair = [openings[first], openings[second]]
        yield f"{_named(pair[0])} overlaps {_named(pair[1])}", "Move or delete one of them", pair


def _walls(site: Site) -> Iterator[_Conflict]:
    for wall in site.storey.keep.walls:
        line, words = LineString(wall.segment), f"the wall that is kept {at(wall.segment)}"
        if _off(line, site.outline):
            yield f"{words} leaves the outline", "Release the wall, or move the outline back", []
        for room in site.kept.values():
            if (line & grown(room.shape, -OFF_WALL_M)).length > OFF_WALL_M:
                yield f'{words} runs through the kept room "{room.name}"', "Release one of them", [room]


def _pieces(site: Site) -> Iterator[_Conflict]:
    for piece in site.storey.keep.furniture:
        room = site.kept.get(piece.room)
        if (Polygon(piece.polygon) - (room.shape if room else site.open_floor)).area > OVERLAP_M2:
            cause = (
                f'the {piece.kind.replace("_", " ")} that is kept {at(piece.polygon)} cannot be inside "{piece.room}"'
            )
            yield cause, "Move it, or release it", [piece, *filter(None, [room])]


def _relations(site: Site) -> Iterator[_Conflict]:
    given, kept = site.storey, site.kept
    joined = {frozenset(door.rooms) for door in site.kept_doors}

    def wall(first: str, second: str) -> float:
        """The longest wall that two rooms share, which is unbounded unless both are kept."""
        if first not in kept or second not in kept:
            return math.inf
        here, there = (boundary_segments([kept[name].shape])[0] for name in (first, second))
        return float(shared_lengths(here, there).sum())

    for name, others in [*given.door_choices(), *((first, (second,)) for first, second in given.open)]:
        listed, rooms = '" or "'.join(others), [kept[one] for one in (name, *others) if one in kept]
        if joined.isdisjoint(frozenset((name, other)) for other in others):
            if all(given.keep.bars(name, other) for other in others):
                yield (
                    f'"{name}" must have a door to "{listed}", which was deleted',
                    "Drop the wish, or release the deletion",
                    rooms,
                )
            if all(wall(name, other) < MIN_DOOR_M for other in others):
                yield (
                    f'"{name}" must have a door to "{listed}", but is kept away from it',
                    "Drop the wish, or release a room",
                    rooms,
                )
    for first, second in given.apart:
        if frozenset((first, second)) in joined or SHARED_WALL_M < wall(first, second) < math.inf:
            rooms = [kept[one] for one in (first, second) if one in kept]
            yield (
                f'"{first}" must be apart from "{second}", but is kept beside it',
                'Drop the "apart", or release one',
                rooms,
            )


def _shafts(site: Site) -> Iterator[_Conflict]:
    below = Site(site.brief, site.level - 1).kept if site.level else {}
    for name, room in site.kept.items():
        if room.kind.shaft and name in below and (room.shape ^ below[name].shape).area > OVERLAP_M2:
            yield (
                f'"{name}" is kept in another place on the storey below',
                "Release it on one storey",
                [room, below[name]],
            )


def _off(line: LineString, shape: BaseGeometry) -> bool:
    return bool((line - shape.buffer(ON_OUTLINE_M)).length > OFF_WALL_M)


def _shared(segments: Sequence[Segment]) -> Floats:
    lines = np.array(segments, dtype=float).reshape(-1, 2, 2)
    return shared_lengths(lines, lines)


def _named(opening: Door | Window) -> str:
    return f"the {'door' if isinstance(opening, Door) else 'window'} that is kept {at(opening.segment)}"
