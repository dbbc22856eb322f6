"""Fills in what a brief leaves out: a room list for an empty storey, and stairs between storeys."""

import math
from itertools import pairwise

import numpy as np
import shapely

from solver_core.errors import InputError
from solver_core.geometry.shapes import rounded
from solver_core.model.brief import Brief
from solver_core.model.keep import KeptRoom
from solver_core.model.listing import with_room
from solver_core.model.room_list import RoomBrief
from solver_core.model.site import Site
from solver_core.model.spans import with_tall_rooms_kept
from solver_core.model.values import did_you_mean, unused_name
from solver_core.model.vocabulary.room_types import room_type
from solver_core.priors.proposing import with_proposed_rooms
from solver_core.priors.stocking import stocked

STAIRS_ALONG = 0.1, 0.9
"""Two flights are drawn to these shares of the way along their building."""


def completed(brief: Brief, random: np.random.Generator | None = None, fullness: float = 1) -> Brief:
    """The brief with rooms on every storey and stairs between each two. Kept rooms are listed too.

    With a `fullness` below 1, fewer rooms are proposed.
    """
    brief = with_proposed_rooms(with_tall_rooms_kept(brief), random or np.random.default_rng(0), fullness)
    for site in (Site(brief, level) for level, storey in enumerate(brief.storeys) if not storey.rooms):
        if site.use.compact and not site.open_floor.is_empty:
            brief = brief.with_storey(site.level, **dict(stocked(site, fullness, compact=True)))
    rooms = [[*storey.rooms, *_unlisted(Site(brief, level))] for level, storey in enumerate(brief.storeys)]
    for level in range(1, len(rooms)):
        _join_by_stairs(rooms[level - 1], rooms[level], level)
    for level in range(1, len(rooms)):
        neighbours = _shafts(rooms[level - 1]) | _shafts(
            [room for above in rooms[level + 1 : level + 2] for room in above]
        )
        for name, room in _shafts(rooms[level]).items():
            if name not in neighbours or neighbours[name].type != room.type:
                raise InputError(
                    f'storey {level + 1}: the {room.type} "{name}" leads nowhere. List it on the storey below too.'
                )
    storeys = tuple(storey.model_copy(update={"rooms": tuple(listed)}) for storey, listed in zip(brief.storeys, rooms))
    return _with_shafts_kept_throughout(brief.model_copy(update={"storeys": storeys}))


def with_second_stairs(brief: Brief) -> Brief:
    """A completed brief with stairs towards each end, if it has one flight and a storey needs two ways out."""
    sites = [Site(brief, level) for level in range(len(brief.storeys))]
    flights = {room.name: room for site in sites for room in site.rooms.values() if room.kind.flight}
    plain = [room for room in flights.values() if room == RoomBrief(name=room.name, type=room.type)]
    crowded = [site.level for site in sites if site.needs_two_ways_out and not site.is_ground]
    if not crowded or len(flights) > 1 or not plain or any(site.storey.keep for site in sites):
        return brief
    served = range(min(*crowded, brief.ground), max(*crowded, brief.ground) + 1)
    corners = shapely.get_coordinates(sites[crowded[0]].outline.oriented_envelope)[:4]
    corners = corners if math.dist(*corners[:2]) < math.dist(*corners[1:3]) else np.roll(corners, 1, axis=0)
    ends = corners[:2].mean(axis=0), corners[2:].mean(axis=0)
    first, second = (rounded(ends[0] + share * (ends[1] - ends[0])) for share in STAIRS_ALONG)
    name = unused_name("stairs", [name for site in sites for name in site.rooms])
    for site in sites:
        walls = [site.edge(index) for index in range(len(site.storey.outline))]
        alike = all(one.outline == site.outline for one in sites)
        places = [
            {"near": near, "edges": (int(shapely.distance(walls, shapely.Point(end)).argmin()),) * alike}
            for near, end in zip((first, second), ends)
        ]
        rooms = with_room(site.storey.rooms, plain[0].name, plain[0].model_copy(update=places[0]))
        more = [site.new_room(name, "stairs", **places[1])] * (site.level in served)
        brief = brief.with_storey(site.level, rooms=(*rooms, *more))
    return brief


def _unlisted(site: Site) -> list[RoomBrief]:
    """The rooms that are not listed but are kept, or hold something that is. Only circulation can be inferred."""
    listed = {room.name for room in site.storey.leaves()}
    rooms = {name: RoomBrief.of(room) for name, room in site.kept.items() if name not in listed}
    for place, name in site.storey.keep.rooms_needed():
        if name not in listed and name not in rooms:
            if not room_type(kind := site.type_told_by(name) or "").circulation:
                raise InputError(f'{site.label}: {place}: no room is named "{name}". {did_you_mean(name, site.rooms)}')
            rooms[name] = RoomBrief(name=name, type=kind)
    return list(rooms.values())


def _with_shafts_kept_throughout(brief: Brief) -> Brief:
    """Stairs or a lift that one storey keeps are kept on all their storeys."""
    upwards = list(pairwise(range(len(brief.storeys))))
    for source, level in [*upwards, *(pair[::-1] for pair in reversed(upwards))]:
        for room in brief.storeys[source].keep.rooms:
            storey = brief.storeys[level]
            if room.name in _shafts(list(storey.rooms)) and room.name not in storey.other_names():
                rooms = (*storey.keep.rooms, KeptRoom(name=room.name, polygon=room.polygon, holes=room.holes))
                brief = brief.with_storey(level, keep=storey.keep.model_copy(update={"rooms": rooms}))
    return brief


def _shafts(rooms: list[RoomBrief]) -> dict[str, RoomBrief]:
    return {leaf.name: leaf for room in rooms for leaf in room.leaves() if leaf.kind.shaft}


def _join_by_stairs(lower: list[RoomBrief], upper: list[RoomBrief], level: int) -> None:
    below, above = ([name for name, room in _shafts(rooms).items() if room.kind.flight] for rooms in (lower, upper))
    if set(below) & set(above):
        return
    taken = [leaf.name for room in lower + upper for leaf in room.leaves()]
    name = (above + below + [unused_name("stairs", taken)])[0]
    if (below and above) or taken.count(name) > 1:
        raise InputError(
            f"storeys {level} and {level + 1}: their stairs have different names. One name makes them one shaft."
        )
    for rooms, present in (lower, below), (upper, above):
        if not present:
            rooms.append(RoomBrief(name=name, type="stairs"))
