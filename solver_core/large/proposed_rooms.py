"""Proposes the rooms of an office, mall or supermarket from its floor and facade."""

import math
from collections import Counter

from solver_core.model.brief import RoomBrief, StoreyBrief
from solver_core.model.building_kinds import Use
from solver_core.model.room_types import room_type
from solver_core.model.site import Site

ROOMS_A_ZONE = 24
"""Proposed rooms are divided into zones of about this many at most."""
FACADE_A_ROOM_M = 4.4
"""Each room that needs daylight is allowed this much facade, with its share of corners and corridor ends."""
LOBBY_FROM_M2 = 300
"""A ground floor larger than this gets a lobby, unless its corridors are sales floor."""
CHECKOUT_SHARE = 0.05
"""The checkout takes this share of a supermarket's ground floor."""
STOCKROOM_SHARE = 0.06
"""The stockroom takes this share of a supermarket's ground floor."""
SMALLEST_CHECKOUT_M2 = 8
"""A checkout is proposed with at least this area."""
SMALLEST_STOCKROOM_M2 = 6
"""A stockroom is proposed with at least this area."""
LOBBY_SHARE = 0.04
"""A lobby takes this share of the floor, on top of its base area."""
LOBBY_BASE_M2 = 15
"""A lobby has this area before its share of the floor is added."""
LARGEST_LOBBY_M2 = 70
"""A lobby is proposed with at most this area."""
TOILET_FROM_M2 = 100
"""A storey larger than this gets at least one toilet."""
LOW_AREA_FACTOR = 0.75
"""A proposed room may shrink to this many times its usual area."""
HIGH_AREA_FACTOR = 1.25
"""A proposed room may grow to this many times its usual area."""


def proposed_storey(site: Site, use: Use, fullness: float) -> StoreyBrief:
    """Return the storey with rooms in zones. Their areas are ranges, so that they can fill their rows."""
    floor = site.floor.area
    rooms = []
    if use.shelving and not site.level:
        rooms += [
            _room("checkout", "lobby", max(CHECKOUT_SHARE * floor, SMALLEST_CHECKOUT_M2)),
            _room("stockroom", "storage", max(STOCKROOM_SHARE * floor, SMALLEST_STOCKROOM_M2)),
        ]
    elif not room_type(use.way).sales_floor and floor > LOBBY_FROM_M2 and not site.level:
        rooms.append(_room("lobby", "lobby", min(LOBBY_SHARE * floor + LOBBY_BASE_M2, LARGEST_LOBBY_M2)))
    counts = []
    for stock in use.stock:
        count = fullness * use.fill * stock.share * floor / stock.area
        if room_type(stock.type).daylight:
            count = min(count, fullness * site.glazable.length / FACADE_A_ROOM_M)
        counts.append(
            max(round(count), stock is use.stock[0] or (room_type(stock.type).sanitary and floor > TOILET_FROM_M2))
        )
    zones = math.ceil(sum(counts) / ROOMS_A_ZONE)
    for number in range(zones):
        zone, seen, inside = f"{use.zone_word} {number + 1}", Counter[str](), []
        for stock, count in zip(use.stock, counts):
            if own := count // zones + (number < count % zones):
                name = f"{zone} {'large ' * seen[stock.type]}{stock.type}"
                inside.append(_room(name, stock.type, stock.area, own))
            seen[stock.type] += 1
        rooms.append(RoomBrief(name=zone, rooms=tuple(inside)))
    return site.storey.model_copy(update={"rooms": tuple(rooms)})


def _room(name: str, kind: str, area: float, count: int = 1) -> RoomBrief:
    return RoomBrief(
        name=name, type=kind, area=(LOW_AREA_FACTOR * area, HIGH_AREA_FACTOR * area), count=count if count > 1 else None
    )
