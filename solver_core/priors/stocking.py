"""Proposes the rooms of a storey that is no home, from its floor, its facade and the stock of its kind of building."""

import math

from solver_core.model.brief import StoreyBrief
from solver_core.model.room_list import RoomBrief
from solver_core.model.site import Site
from solver_core.model.vocabulary.building_kinds import Stock
from solver_core.model.vocabulary.room_types import room_type

ROOMS_A_ZONE = 24
"""Along corridors, proposed rooms are divided into zones of about this many at most."""
FACADE_A_ROOM_M, FACADE_A_SIDE = 4.4, 1.1
"""A room that needs daylight is allowed the first of facade, and a large one its side times the second."""
LARGE_ROOM_M2 = 30
"""A room of more than this is large."""
LOW_AREA_FACTOR, HIGH_AREA_FACTOR = 0.75, 1.25
"""A proposed room may have between these many times its usual area."""
COMPACT_HIGH_FACTOR = 1.5
"""Where there are no rows to fill, it may grow to this many times that area."""
HALL_M2_A_DOOR, ROOMS_WITHOUT_HALL = 1.6, 3
"""A compact storey sets aside this much floor for each private room, if it has more rooms than that."""
VAST_M2 = 4000
"""On a larger floor the search's grid is too coarse for stairs, so several such storeys get corridors and cores."""
STAIRS_M2 = 9
"""It sets aside this much for stairs and their landing."""


def is_compact(site: Site) -> bool:
    """Whether the storey, if it lists no rooms, is laid out like a house."""
    is_vast = site.use.stock and len(site.brief.storeys) > 1 and site.floor.area > VAST_M2
    return site.use.home or (site.floor.area < site.use.compact_below and not is_vast)


def stocked(site: Site, fullness: float, *, compact: bool, shafts_m2: float = 0) -> StoreyBrief:
    """Return the storey with rooms. Their areas are ranges, so that they can fill the floor.

    With a `fullness` below 1 it gets the rooms of a floor that is smaller by this factor.
    `shafts_m2` is the floor that stairs and lifts take, where that is known.
    """
    use, floor = site.use, site.open_floor.area
    stock = [one for one in (use.compact if compact else use.stock) if _suits(one, site, fullness * floor)]
    singles = {one: min(one.area + one.grows * floor, one.most) for one in stock if not (one.share or one.rest)}
    left = floor if compact or use.shelving else floor - sum(singles.values()) / use.fill
    counts = {
        one: _count(site, one, fullness, max(left, 0) * (1 if compact else use.fill)) for one in stock if one.share
    }
    if compact:
        rooms = _compact(site, stock, singles, counts, max(shafts_m2, STAIRS_M2 * (len(site.brief.storeys) > 1)))
    else:
        rooms = [room_of_stock(site, one, _name(one), area) for one, area in singles.items()] + _in_zones(site, counts)
    names = {leaf.name for room in rooms for leaf in room.leaves()}
    doors = [(_name(one), one.door_to) for one in singles if {_name(one), one.door_to} <= names]
    doors = [pair for pair in doors if not site.storey.keep.bars(*pair)]
    through = {_name(one) for one in stock if room_type(one.type).reception}
    update = {
        "rooms": tuple(room for room in rooms if not any(leaf.name in site.kept for leaf in room.leaves())),
        "connect": (*site.storey.connect, *(pair for pair in doors if not through.issuperset(pair))),
        "open": (*site.storey.open, *(pair for pair in doors if through.issuperset(pair))),
    }
    return site.storey.model_copy(update=update)


def room_of_stock(
    site: Site, stock: Stock, name: str, area: float, count: int = 1, most: float = HIGH_AREA_FACTOR
) -> RoomBrief:
    span = round(LOW_AREA_FACTOR * area, 2), round(most * area, 2)
    lit = stock.daylight if site.glazable.length > count * FACADE_A_ROOM_M else None
    return site.new_room(name, stock.type, area=span, count=count if count > 1 else None, daylight=lit)


def _name(stock: Stock) -> str:
    return stock.name or stock.type.replace("_", " ")


def _suits(stock: Stock, site: Site, floor: float) -> bool:
    return stock.floors[0] <= floor < stock.floors[1] and stock.ground in (None, site.is_ground)


def _count(site: Site, stock: Stock, fullness: float, floor: float) -> int:
    count = fullness * stock.share * floor / stock.area
    return max(round(min(count, fullness * _lit_rooms(site, stock, stock.area))), stock.least)


def _lit_rooms(site: Site, stock: Stock, area: float) -> float:
    """How many such rooms the facade can light."""
    if not (stock.daylight or room_type(stock.type).daylight):
        return math.inf
    front = FACADE_A_SIDE * math.sqrt(area) if area > LARGE_ROOM_M2 else FACADE_A_ROOM_M
    return float(site.glazable.length / front)


def _compact(
    site: Site, stock: list[Stock], singles: dict[Stock, float], counts: dict[Stock, int], stairs: float
) -> list[RoomBrief]:
    """The first of the stock takes what is left. Where that is too little, the last ones go."""
    main, sizes = stock[0], {one: (area, 1) for one, area in singles.items()}
    sizes |= {one: (one.area, count) for one, count in counts.items() if count}
    others = [one for one in stock if one in sizes]
    while True:
        rest = site.open_floor.area - stairs - sum(math.prod(sizes[one]) for one in others)
        count = max(int(min(math.ceil(rest / main.most), _lit_rooms(site, main, min(main.most, rest)))), 1)
        kinds = [room_type(one.type) for one in others for _ in range(sizes[one][1])] + [room_type(main.type)] * count
        if len(kinds) > ROOMS_WITHOUT_HALL or site.has_homes_above:
            rest -= HALL_M2_A_DOOR * sum(not kind.walk_through for kind in kinds)
        if rest >= main.area or not others:
            break
        others.pop()
    most = max(COMPACT_HIGH_FACTOR, site.open_floor.area / max(rest, main.area) if count == 1 else 0)
    first = room_of_stock(site, main, _name(main), max(rest, site.open_floor.area / 4) / count, count, most)
    return [first, *(room_of_stock(site, one, _name(one), *sizes[one], COMPACT_HIGH_FACTOR) for one in others)]


def _in_zones(site: Site, counts: dict[Stock, int]) -> list[RoomBrief]:
    zones, rooms = math.ceil(sum(counts.values()) / ROOMS_A_ZONE), []
    for number in range(zones):
        zone = f"{site.use.zone_word} {number + 1}"
        shares = {stock: count // zones + (number < count % zones) for stock, count in counts.items()}
        prefix = f"{zone} " * (zones > 1)
        inside = [room_of_stock(site, one, prefix + _name(one), one.area, own) for one, own in shares.items() if own]
        rooms += [RoomBrief(name=zone, rooms=tuple(inside))] if zones > 1 else inside
    return rooms
