"""Edits of a storey's room list that keep its links sound, and the sums that the panel shows."""

import json
from collections.abc import Sequence
from typing import Any

import shapely

from solver_core import InputError
from solver_core.for_blender.edits import with_listed_rooms
from solver_core.for_blender.layouts import completed, is_compact, stocked
from solver_core.for_blender.records import Site, room_type, unused_name

from ..properties.room_types import building_of
from ..properties.storey import FIXED_MARKS, ZONE, leaf_names
from .buildings import active_storey, storey_footprint
from .gathering import brief_of
from .loading import drop_kept, load_changes, load_programme, set_points, set_type
from .showing import shown_plan
from .zones import branch_of, dissolve


def new_room(storey: Any, kind: str, name: str = "") -> Any:
    """By default it is named after its type. It is selected."""
    taken = [name for room in storey.rooms for name in (room.name, *leaf_names(room))]
    room = storey.rooms.add()
    room.name = unused_name(name or kind.replace("_", " "), taken)
    set_type(room, kind)
    storey.room_index = len(storey.rooms) - 1
    return room


def list_proposed_rooms(building: Any) -> None:
    """Before the list is first edited, put into it the rooms that the solver chose, lest the edit replace them all."""
    if building.variants and not active_storey(building).rooms:
        brief = brief_of(building)
        load_changes(building, brief, with_listed_rooms(brief, shown_plan(building)))


def suggest_rooms(building: Any, levels: Sequence[int]) -> None:
    """Replace the rooms of these storeys with those that the solver would choose for them."""
    brief = brief_of(building)
    empty = {"rooms": (), "connect": (), "open": (), "apart": ()}
    storeys = tuple(one.model_copy(update=empty) if level in levels else one for level, one in enumerate(brief.storeys))
    bare = brief.model_copy(update={"storeys": storeys})
    if any(bare.use_at(level).units for level in levels):
        raise InputError(
            "Flats and hotel rooms are not suggested one by one. Leave the list empty to get the mix of units."
        )
    for site in (Site(bare, level) for level in levels):
        if not is_compact(site):
            bare = bare.with_storey(site.level, **dict(stocked(site, 1, compact=False)))
    whole = completed(bare) if any(not bare.storeys[level].rooms for level in levels) else bare
    for level in levels:
        load_programme(building.storeys[level], whole.storeys[level])


def remove_room(storey: Any, index: int) -> None:
    """With its links. A zone's rooms stay."""
    gone = set(leaf_names(storey.rooms[index]))
    dissolve(storey.rooms, index)
    storey.rooms.remove(index)
    storey.room_index = max(min(index, len(storey.rooms) - 1), 0)
    gone -= {name for room in storey.rooms for name in leaf_names(room)}
    drop_kept(storey, gone)
    for number, link in reversed(list(enumerate(storey.links))):
        for at in reversed(range(1, len(link.ends))):
            if link.ends[at].room in gone:
                link.ends.remove(at)
        if link.ends[0].room in gone or len(link.ends) < 2:
            storey.links.remove(number)


def singled_out(storey: Any, name: str) -> Any:
    """The selected entry of that one room. An entry with a count is first split, and its rooms keep their names."""
    index = next(at for at, room in enumerate(storey.rooms) if name in leaf_names(room))
    names = leaf_names(storey.rooms[index])
    if names != [storey.rooms[index].name]:
        for number, leaf in enumerate(names):
            storey.rooms.add()
            _copy_as(storey.rooms[index], storey.rooms[-1], leaf)
            storey.rooms.move(len(storey.rooms) - 1, index + 1 + number)
        storey.rooms.remove(index)
    storey.room_index = index + names.index(name)
    return storey.rooms[storey.room_index]


def area_of(room: Any) -> float:
    """What one room of the entry asks for, or else what is usual for its type."""
    if room.use_area_range:
        return (room.area_range[0] + max(room.area_range)) / 2
    own = building_of(room).room_types.get(room.own_type or room.type)
    usual = (own and own.usual_area) or room_type(own.like if own else room.type).usual_area
    return room.area or room.size[0] * room.size[1] or usual


def area_asked(storey: Any) -> float:
    return sum(room.count * area_of(room) for room in storey.rooms if room.type != ZONE)


def zone_totals(rooms: Any, index: int) -> tuple[int, float]:
    """How many rooms a zone holds, and the area that they ask for."""
    branch = branch_of(rooms, index)
    leaves = [room for room in rooms[branch.start : branch.stop] if room.type != ZONE]
    return sum(room.count for room in leaves), sum(room.count * area_of(room) for room in leaves)


def area_available(building: Any, level: int) -> float:
    """Raises InputError if the storey has no outline."""
    footprint = storey_footprint(building, level)
    taken = [
        shapely.make_valid(shapely.Polygon([point.xy[:] for point in mark.points]))
        for mark in building.storeys[level].marks
        if mark.kind in FIXED_MARKS and len(mark.points) > 2
    ]
    return (shapely.make_valid(shapely.Polygon(footprint.outline, footprint.holes)) - shapely.union_all(taken)).area


def _copy_as(source: Any, target: Any, name: str) -> None:
    for key in source.bl_rna.properties.keys():  # noqa: SIM118
        if key not in ("rna_type", "name", "linked_name", "count", "covers", "kept", "own_type") and not key.endswith(
            "_shown"
        ):
            setattr(target, key, getattr(source, key))
    set_points(target.covers, [point.xy[:] for point in source.covers])
    target.own_type = source.own_type
    target.name, target.kept = name, json.dumps({k: v for k, v in json.loads(source.kept).items() if k != "count"})
