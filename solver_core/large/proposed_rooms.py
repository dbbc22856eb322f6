"""Proposes the rooms of an office, mall or supermarket from its floor and facade."""

import math
from collections import Counter

from solver_core.model.brief import RoomBrief, StoreyBrief
from solver_core.model.building_kinds import Use
from solver_core.model.room_types import room_type
from solver_core.model.site import Site

ROOMS_A_ZONE = 24
FACADE_A_ROOM_M = 4.4
"""For each room that needs daylight, with its share of corners and corridor ends."""
LOBBY_FROM_M2 = 300
CHECKOUT_SHARE, STOCKROOM_SHARE = 0.05, 0.06


def proposed_storey(site: Site, use: Use, fullness: float) -> StoreyBrief:
    """The storey with rooms in zones. Their areas are ranges, so that they can fill their rows."""
    floor = site.floor.area
    rooms = []
    if use.shelving and not site.level:
        rooms += [
            _room("checkout", "lobby", max(CHECKOUT_SHARE * floor, 8)),
            _room("stockroom", "storage", max(STOCKROOM_SHARE * floor, 6)),
        ]
    elif not room_type(use.way).sales_floor and floor > LOBBY_FROM_M2 and not site.level:
        rooms.append(_room("lobby", "lobby", min(0.04 * floor + 15, 70)))
    counts = []
    for stock in use.stock:
        count = fullness * use.fill * stock.share * floor / stock.area
        if room_type(stock.type).daylight:
            count = min(count, fullness * site.glazable.length / FACADE_A_ROOM_M)
        counts.append(max(round(count), stock is use.stock[0] or (room_type(stock.type).sanitary and floor > 100)))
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
    return RoomBrief(name=name, type=kind, area=(0.75 * area, 1.25 * area), count=count if count > 1 else None)
