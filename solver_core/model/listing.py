"""Writes the rooms of a plan into a brief's lists, so that those which the solver chose can be edited too."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from solver_core.model.brief import Brief, StoreyBrief
from solver_core.model.elements import Room
from solver_core.model.keep import NOTHING_KEPT
from solver_core.model.plan import JoinedBrief, Plan, Storey
from solver_core.model.room_list import RoomBrief
from solver_core.model.site import Site


def in_zones(rooms: Iterable[RoomBrief], zones: Mapping[str, str | None]) -> tuple[RoomBrief, ...]:
    """The rooms as a storey lists them: those of no zone first, and then each zone with its own."""
    groups: dict[str | None, list[RoomBrief]] = defaultdict(list)
    for room in rooms:
        groups[zones.get(room.name)].append(room)
    return (*groups.pop(None, []), *(RoomBrief(name=zone or "", rooms=tuple(own)) for zone, own in groups.items()))


def as_laid_out(site: Site, storey: Storey) -> tuple[RoomBrief, ...]:
    """A list that asks for the storey's rooms at the sizes that they have."""
    floored = [room for room in storey.rooms if not room.kind.void]
    rooms = [RoomBrief.of(room, None if room.kind.shaft else round(site.area_of(room), 2)) for room in floored]
    return in_zones(rooms, {room.name: room.zone for room in storey.rooms})


def with_listed_rooms(brief: Brief, plan: Plan) -> Brief:
    """The brief in which each storey that lists no rooms lists those of the plan.

    Counts and units then have nothing left to guide, and are dropped.
    """
    if brief.rooms or isinstance(brief, JoinedBrief):
        return brief
    for level, storey in enumerate(plan.storeys[: len(brief.storeys)]):
        if not brief.storeys[level].rooms:
            brief = brief.with_storey(level, rooms=as_laid_out(Site(brief, level), storey))
    return brief.model_copy(update={"counts": {}, "units": ()}) if all(one.rooms for one in brief.storeys) else brief


def with_room(rooms: Sequence[RoomBrief], name: str, *instead: RoomBrief) -> tuple[RoomBrief, ...]:
    """The list with one room replaced by these, in its zone. Rooms listed with a count are spelt out first."""
    result: list[RoomBrief] = []
    for entry in rooms:
        if all(leaf.name != name for leaf in entry.leaves()):
            result.append(entry)
        elif entry.rooms is None:
            result += [one for leaf in entry.leaves() for one in (instead if leaf.name == name else [leaf])]
        elif inner := with_room(entry.rooms, name, *instead):
            result.append(entry.model_copy(update={"rooms": inner}))
    return tuple(result)


def with_entry(site: Site, room: Room, /, **changes: object) -> tuple[RoomBrief, ...]:
    """The storey's list with these changes to a room's entry, which is made if it has none."""
    given = site.storey
    if room.kind.void:
        return given.rooms
    if entry := next((leaf for leaf in given.leaves() if leaf.name == room.name), None):
        return with_room(given.rooms, room.name, entry.model_copy(update=changes)) if changes else given.rooms
    entry = RoomBrief.of(room, None if room.kind.shaft else round(site.area_of(room), 2)).model_copy(update=changes)
    if sibling := next(
        (leaf for leaf in given.leaves() if room.zone and given.zones().get(leaf.name) == room.zone), None
    ):
        return with_room(given.rooms, sibling.name, sibling, entry)
    return (*given.rooms, *in_zones([entry], {entry.name: room.zone}))


def without_keep(brief: Brief) -> Brief:
    """The brief with nothing kept. Where a storey lists rooms, it asks for the kept ones at their sizes and places."""
    for level, storey in enumerate(brief.storeys):
        site, rooms = Site(brief, level), storey.rooms
        listed = {room.name for room in storey.leaves()}
        for name, room in site.kept.items() if rooms else ():
            if room.kind.void:
                continue
            asked = site.rooms[name].model_copy(update={"near": room.shape.centroid.coords[0]})
            rooms = with_room(rooms, name, asked) if name in listed else (*rooms, *in_zones([asked], {name: room.zone}))
        brief = brief.with_storey(level, rooms=rooms, keep=NOTHING_KEPT)
    return brief


def with_relations_renamed(storey: StoreyBrief, names: Mapping[str, str]) -> StoreyBrief:
    """The storey with rooms renamed in `connect`, `open` and `apart`. A wish between a room and itself is dropped."""
    update = {}
    for key in "connect", "open", "apart":
        pairs: list[tuple[str, str | tuple[str, ...]]] = []
        for name, others in getattr(storey, key):
            first = names.get(name, name)
            rest = tuple(
                dict.fromkeys(names.get(one, one) for one in ((others,) if isinstance(others, str) else others))
            )
            if first not in rest:
                pairs.append((first, rest[0] if isinstance(others, str) else rest))
        update[key] = tuple(dict.fromkeys(pairs))
    return storey.model_copy(update=update)
