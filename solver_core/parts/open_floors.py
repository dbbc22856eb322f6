"""Where rooms meet at something other than a plain partition: at no wall at all, or at a shop front."""

import math
from collections.abc import Iterator, Mapping

import networkx as nx
import numpy as np
import shapely
from shapely import LineString, Polygon

from solver_core.geometry.segments import boundary_segments, shared_segments
from solver_core.geometry.shapes import rounded, straight_runs
from solver_core.model.plan import Storey, Window
from solver_core.model.values import Name

TOUCHING_M = 0.004
SALES_FLOOR = ("shelf", "aisle")
WALKWAYS = ("corridor", "aisle", "lobby", "hall")
PIER_M = 0.25
"""The wall that is left at each end of a shop front, and beside its door."""
MIN_FRONT_M = 0.5
STALL_RISER_M = 0.15


class ShopFront(Window):
    """Glazing in the wall between a shop and a walkway."""

    beyond: Name


def open_floors(storey: Storey, building: str, shapes: Mapping[str, Polygon]) -> list[list[str]]:
    """The sets of rooms that no walls divide: shelves with their aisles, and the pieces of a shared corridor."""
    rooms = {room.name: room for room in storey.rooms}
    ways: nx.Graph[str] = nx.Graph()
    for door in storey.doors if building != "dwelling" else ():
        sides = [rooms[name] for name in door.rooms if name]
        is_private = building in ("apartments", "hotel") and any(room.zone for room in sides)
        if door.kind == "opening" and not is_private and [room.type for room in sides] == ["corridor"] * 2:
            ways.add_edge(sides[0].name, sides[1].name)
    if any(room.type == "shelf" for room in storey.rooms) or building != "dwelling":
        selling = SALES_FLOOR + WALKWAYS * (building == "supermarket")
        for first, second in _touching(storey, shapes, selling, WALKWAYS + SALES_FLOOR):
            is_sales_floor = building == "supermarket" or "shelf" in (rooms[first].type, rooms[second].type)
            if is_sales_floor or rooms[second].type in ("aisle", "corridor"):
                ways.add_edge(first, second)
    order = {name: index for index, name in enumerate(rooms)}
    return [sorted(names, key=order.__getitem__) for names in nx.connected_components(ways)]


def shop_fronts(storey: Storey, shapes: Mapping[str, Polygon], head: float) -> list[ShopFront]:
    """All of each wall that a shop shows to a walkway, but for its doors and piers."""
    doors: dict[str | None, list[LineString]] = {}
    for door in storey.doors:
        for name in door.rooms:
            doors.setdefault(name, []).append(LineString(door.segment))
    fronts = []
    for shop, way in _touching(storey, shapes, ("shop",), WALKWAYS):
        shared = shared_segments(*(boundary_segments([shapes[name]])[0] for name in (shop, way)))
        taken = shapely.MultiLineString(doors.get(shop, [])).buffer(TOUCHING_M, cap_style="square")
        for run in straight_runs(shapely.MultiLineString(list(shared)) - taken):
            if run.length >= MIN_FRONT_M + 2 * PIER_M:
                start, end = np.array(run.coords)
                pier = (end - start) * PIER_M / math.dist(start, end)
                segment = rounded(start + pier), rounded(end - pier)
                fronts.append(ShopFront(room=shop, beyond=way, segment=segment, sill=STALL_RISER_M, head=head))
    return fronts


def _touching(
    storey: Storey, shapes: Mapping[str, Polygon], types: tuple[str, ...], others: tuple[str, ...]
) -> Iterator[tuple[str, str]]:
    """Each room of the first types with each room of the others that it meets."""
    firsts, seconds = ([room.name for room in storey.rooms if room.type in wanted] for wanted in (types, others))
    if firsts and seconds:
        tree = shapely.STRtree([shapes[name] for name in seconds])
        pairs = tree.query([shapes[name] for name in firsts], "dwithin", TOUCHING_M)
        yield from ((firsts[a], seconds[b]) for a, b in sorted(pairs.T.tolist()) if firsts[a] != seconds[b])
