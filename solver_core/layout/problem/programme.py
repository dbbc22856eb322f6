"""Completes a storey's room list with circulation, and shares the floor out among the rooms."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from shapely import LineString

from solver_core.layout.problem.held_rooms import Held
from solver_core.layout.problem.links import asked_links, entry_options, plan_links
from solver_core.layout.problem.problem import Link
from solver_core.model.areas import hard_range, is_relaxed, target_of, tolerance_of
from solver_core.model.brief import ON_OUTLINE_M
from solver_core.model.elements import Door
from solver_core.model.room_list import RoomBrief
from solver_core.model.site import Site
from solver_core.model.values import unused_name
from solver_core.priors.figures import shipped_figures
from solver_core.priors.proposing import home_area
from solver_core.runtime.refusal import Refusal

SPARE_FOR_HALL = 0.05
"""With this share of the floor to spare, a hall is added before trying without one."""
ROOMS_FOR_HALL_ONLY = 7
"""A storey with up to this many rooms tries to do without a hall before it tries a corridor as well."""
ROOMS_FOR_CORRIDOR, DOORS_FOR_CORRIDOR = 11, 8
"""A storey with this many rooms, and that many doors left to the solver, tries a hall and a corridor first."""
HALL_M2_PER_ROOM = 1.1
"""A hall or corridor takes this much floor for each room that it serves."""
SNUG_FACTOR = 1.1
"""No room is squeezed below this many times the square of its least width."""
MOST_WAY_SHARE = 0.2
"""Circulation takes up to this share of a floor that the rooms do not fill, before their targets are relaxed."""
RELAX_AHEAD = 1.3
"""A target is relaxed ahead of the search if this many times the change that the floor forces would miss it."""


@dataclass(frozen=True)
class Programme:
    rooms: tuple[RoomBrief, ...]
    links: tuple[Link, ...]
    sealed: frozenset[str] = frozenset()
    """These rooms stand in for whole flats, and get no door."""


@dataclass(frozen=True)
class Share:
    """The area to aim for, and the range to stay in."""

    aim: float
    low: float
    high: float


def programmes_for(
    site: Site, rooms: Sequence[RoomBrief], held: Held | None = None, standing: Sequence[Door] = ()
) -> list[Programme]:
    """The room lists worth trying, with and without added circulation, the likeliest first."""
    held, found, listed = held or Held(site), [], list(rooms)
    received = any(room.kind.front_room for room in rooms) and not site.has_homes_above
    own_word = "hall" if site.is_ground else "landing" if site.is_upper and site.use.home else "corridor"
    first = "corridor" if received or any(room.kind.hallway for room in rooms) else own_word
    pockets = len(held.pockets) if held.rooms else 1
    empty_pockets = max(pockets - sum(room.name not in held for room in rooms), 0)
    for kind in (None, first, *["corridor"] * max(empty_pockets, 1)) if pockets else (None,):
        if kind:
            listed.append(site.new_room(unused_name(kind, [room.name for room in listed]), kind))
        free = [room for room in listed if room.name not in held]
        # Rooms whose largest areas cannot fill the floor need circulation to take the rest.
        fills = not pockets or (
            len(free) >= pockets and sum(hard_range(room)[1] for room in free) >= held.open_floor.area
        )
        if fills and _can_be_entered(site, listed, held):
            with suppress(Refusal):
                found.append(Programme(tuple(listed), tuple(plan_links(site, listed, held, standing))))
    if len(found) == 3 and _wants_hall(site, found[0], held):
        large = len(rooms) >= ROOMS_FOR_CORRIDOR and len(found[0].links) - len(asked_links(site)) >= DOORS_FOR_CORRIDOR
        found = (
            [found[2], found[1], found[0]]
            if large
            else [found[1], found[2], found[0]]
            if len(rooms) > ROOMS_FOR_HALL_ONLY
            else [found[1], found[0], found[2]]
        )
    elif len(found) == 3 and len(found[0].links) == len(asked_links(site)):
        # The brief's own doors reach every room, so added circulation would lead nowhere.
        return found[:1]
    return found


def _can_be_entered(site: Site, rooms: Sequence[RoomBrief], held: Held) -> bool:
    """Whether one of the rooms may have the front door, on a storey that has one."""
    if any(door.kind == "entrance" for door in site.kept_doors):
        return True
    if site.entrance:
        free = [room for room in rooms if room.name not in held]
        return bool(entry_options(site, free)) or not held.open_floor.dwithin(
            LineString(site.entrance).centroid, ON_OUTLINE_M
        )
    return bool(not site.is_ground or entry_options(site, rooms) or not held.pockets)


def _wants_hall(site: Site, programme: Programme, held: Held) -> bool:
    if any(room.kind.hallway for room in programme.rooms):
        return False
    free = [room for room in programme.rooms if room.name not in held]
    spare = 1 - sum(_wanted(room, 0, home_area(site.brief)) for room in free) / held.open_floor.area
    private = {room.name for room in programme.rooms if not room.kind.walk_through or room.kind.shaft}
    unplaced = sum(link.room in private for link in programme.links[len(asked_links(site)) :])
    return (
        spare > 4 * SPARE_FOR_HALL
        or site.has_homes_above
        or (unplaced >= 2 and spare > SPARE_FOR_HALL)
        or (unplaced >= 2 and len(programme.rooms) > 4 and not all(map(target_of, programme.rooms)))
    )


def _wanted(room: RoomBrief, rooms_served: int, home: float) -> float:
    usual = shipped_figures().area(room.type or "", home)[1]
    if room.kind.hallway:
        usual = max(0.5 * usual, HALL_M2_PER_ROOM * rooms_served)
    if room.size:
        usual = room.size[0] * room.size[1]
    low, high = hard_range(room)
    if room.width and room.depth:
        low, high = max(low, room.width[0] * room.depth[0]), min(high, room.width[1] * room.depth[1])
    return min(max(target_of(room) or usual, low, room.kind.min_width**2), high)


def share_floor(area: float, home: float, rooms: Sequence[RoomBrief], relaxed: float = 0) -> list[Share]:
    """Areas that add up to the floor. Rooms without a target give way first, and targets last.

    `home` is the area of all storeys, from which the size of a room without a target follows.
    `relaxed` widens each target's range by that share of it, as Wu's method does when it finds no layout.
    """
    ways = sum(room.kind.hallway for room in rooms)
    aims = np.array([_wanted(room, len(rooms) // max(ways, 1), home) for room in rooms])
    low, high = np.array([hard_range(room) for room in rooms]).T
    snug = np.minimum(np.maximum(low, [SNUG_FACTOR * room.kind.min_width**2 for room in rooms]), aims)
    stated = np.array([target_of(room) is not None for room in rooms])
    shaft = np.array([room.kind.shaft for room in rooms])
    way = np.array([room.kind.circulation for room in rooms]) & ~shaft
    free, aimed = ~stated & ~way & ~shaft, stated & ~way & ~shaft
    wanted = aims.copy()
    # Each stage lets some rooms range between two multiples of what they want, and later stages give way further.
    stages = (
        (free, 0.75, 1.5),
        (way, 1, 2),
        (aimed, 0.82, 1.18),
        (free | way, 0.6, 2.5),
        (way, 0.6, max(MOST_WAY_SHARE * area / max(wanted[way].sum(), 1), 1)),
        (~shaft, 0.5, 1e3),
    )
    for movable, least, most in stages:
        floor, ceiling = np.maximum(least * wanted, snug), np.minimum(most * wanted, high)
        aims = _scaled(
            aims,
            area,
            np.where(movable, np.minimum(floor, aims), aims),
            np.where(movable, np.maximum(ceiling, aims), aims),
        )

    shares = []
    for room, aim, least, most in zip(rooms, aims.tolist(), low.tolist(), high.tolist()):
        if not room.kind.circulation and (target := target_of(room)):
            centre = aim if is_relaxed(room, target + RELAX_AHEAD * (aim - target)) else target
            leeway = 0.99 * tolerance_of(centre) + relaxed * centre
            least, most = max(least, centre - leeway), centre + leeway
        shares.append(Share(aim, least, min(most, area + 1)))
    return shares


def _scaled(areas: np.ndarray, total: float, low: np.ndarray, high: np.ndarray) -> np.ndarray:
    """The areas times one factor, each clipped to its range, so that they come as near the total as they can."""
    factors = np.sort(np.concatenate([low / areas, high / areas]))
    totals = np.clip(factors[:, None] * areas, low, high).sum(axis=1)
    return np.clip(np.interp(total, totals, factors) * areas, low, high)
