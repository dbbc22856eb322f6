"""Finds, in the plan that a solve starts from, what has become each storey and room of the new brief."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product

from solver_core.model.areas import target_of
from solver_core.model.brief import Brief
from solver_core.model.elements import Room
from solver_core.model.identity import stamped_storey, with_names
from solver_core.model.keep import same_place
from solver_core.model.plan import Plan, Storey
from solver_core.model.room_list import RoomBrief
from solver_core.model.site import Site

SAME_HOME_RATIO = 1.35
"""Proposed rooms stay while their storey's floor changes by less than this factor."""


@dataclass(frozen=True)
class Earlier:
    """A storey of the starting plan, in the names of the new brief."""

    storey: Storey
    """All its ids are stored. It still has the rooms that the new brief has dropped."""
    wishes: Mapping[str, RoomBrief]
    """This is what its own brief listed."""
    unlisted: tuple[RoomBrief, ...]
    """The solver chose these rooms, and they stay although no brief lists them."""
    untouched: Storey | None
    """This is the storey as the plan has it, if nothing has changed that it depends on."""


def matched(brief: Brief, start: Plan) -> list[Earlier | None]:
    """For each storey of the brief, the one that it follows, or None if it is new."""
    levels = levels_before(brief, start)
    found = [None if old is None else _earlier(Site(brief, level), start, old) for level, old in enumerate(levels)]
    # Stairs that the solver added go with the last storey that they led to.
    for level, earlier in enumerate(found):
        if earlier:
            beside = [other for at, other in enumerate(found) if abs(at - level) == 1]
            led_to = {room.name for other in beside for room in (other or earlier).storey.rooms}
            staying = tuple(
                room
                for room in earlier.unlisted
                if not room.kind.shaft or room.name in led_to or levels == [0] == list(range(len(start.storeys)))
            )
            found[level] = (
                earlier if staying == earlier.unlisted else replace(earlier, unlisted=staying, untouched=None)
            )
    return found


def levels_before(brief: Brief, start: Plan) -> list[int | None]:
    """The level that each storey had. Where storeys have come or gone, the order that keeps most rooms is taken."""
    new, old = len(brief.storeys), len(start.storeys)
    if new == old:
        return list(range(new))

    def likeness(level: int, before: int) -> float:
        names, had = set(Site(brief, level).rooms), {room.name for room in start.storeys[before].rooms}
        same = brief.storeys[level] == start.brief.storeys[before]
        return 1 + same + len(names & had) / len(names | had) + (level == before) / 100

    best: dict[tuple[int, int], tuple[float, tuple[int | None, ...]]] = {
        (0, count): (0, ()) for count in range(old + 1)
    }
    for level, before in product(range(new), range(old + 1)):
        merit, levels = best[level, before]
        options = [(merit, (*levels, None))]
        if before:
            merit, levels = best[level, before - 1]
            options += [(merit + likeness(level, before - 1), (*levels, before - 1)), best[level + 1, before - 1]]
        best[level + 1, before] = max(options, key=lambda option: option[0])
    return list(best[new, old][1])


def _earlier(site: Site, start: Plan, level: int) -> Earlier:
    old, brief = Site(start.brief, level), site.brief
    storey, listed = stamped_storey(start.storeys[level]), {room.name: room for room in old.storey.leaves()}
    chosen = not site.storey.rooms and (brief.counts, brief.units) == (start.brief.counts, start.brief.units)
    chosen &= site.use == old.use and _ratio(site.floor.area, old.floor.area) < SAME_HOME_RATIO
    spare = [room for room in storey.rooms if room.name not in site.rooms]
    names = _renamed(site, listed, spare, {room.name for room in storey.rooms}, by_size=bool(site.storey.rooms))
    storey = with_names(storey, names)
    unlisted = tuple(
        RoomBrief.of(room, None if room.kind.shaft else site.area_of(room))
        for room in storey.rooms
        if room.name not in site.rooms
        and not room.kind.void
        and (chosen or (room.kind.circulation and room.name not in old.rooms and bool(site.storey.rooms)))
    )
    closed = {frozenset(pair) for pair in old.storey.open} - {frozenset(pair) for pair in site.storey.open}
    doors = [
        door
        for door in storey.doors
        if door.kind != "opening" or frozenset(door.rooms) not in closed or site.storey.keep.holds(door)
    ]
    if old.is_ground and not site.is_ground:
        doors = [door for door in doors if None not in door.rooms]
    same_walls = (brief.dimensions, brief.height_of(site.level), site.storey.fixed) == (
        start.brief.dimensions,
        start.brief.height_of(level),
        old.storey.fixed,
    )
    same = (
        same_walls
        and site.storey == old.storey
        and (site.is_ground, site.is_basement) == (old.is_ground, old.is_basement)
        and brief.room_types == start.brief.room_types
        and (chosen or bool(site.storey.rooms))
    )
    released = {names.get(one.room, one.room) for one in old.storey.keep.furniture if not site.storey.keep.holds(one)}
    furniture = tuple(piece for piece in storey.furniture if same_walls and piece.room not in released)
    return Earlier(
        storey.model_copy(update={"doors": tuple(doors), "furniture": furniture}),
        {
            names.get(name, name): room.model_copy(update={"name": names.get(name, name)})
            for name, room in listed.items()
        },
        unlisted,
        start.storeys[level] if same else None,
    )


def _renamed(
    site: Site, listed: Mapping[str, RoomBrief], spare: Sequence[Room], had: set[str], by_size: bool
) -> dict[str, str]:
    """The new name of each room that is gone while another like it has come. The likest pairs are made first."""
    pairs = []
    for (number, new), (place, room) in product(
        enumerate(one for one in site.rooms.values() if one.name not in had), enumerate(spare)
    ):
        kept, asked = site.kept.get(new.name), listed.get(room.name)
        if kept and (kept.id == room.id or (not kept.id and same_place(kept.polygon, room.polygon))):
            pairs.append((0.0, number, place, room.name, new.name))
        elif by_size and new.type == room.type and not (kept and kept.id):
            alike = asked and (asked.area, asked.size) == (new.area, new.size)
            pairs.append(
                (
                    0.5 if alike else _ratio(target_of(new) or room.shape.area, room.shape.area),
                    number,
                    place,
                    room.name,
                    new.name,
                )
            )
    names: dict[str, str] = {}
    for *_, old_name, new_name in sorted(pairs):
        if old_name not in names and new_name not in names.values():
            names[old_name] = new_name
    return names


def _ratio(first: float, second: float) -> float:
    return max(first, second) / min(first, second)
