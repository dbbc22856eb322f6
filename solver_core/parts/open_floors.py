"""Where rooms meet at something other than a plain partition: at no wall at all, or at a shop front."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations

import networkx as nx
import numpy as np
import shapely
from shapely import LineString, Polygon

from solver_core.geometry.segments import boundary_segments, shared_lengths, shared_segments
from solver_core.geometry.shapes import Floats, rounded, straight_runs
from solver_core.model.elements import Window
from solver_core.model.plan import Storey
from solver_core.model.values import Name
from solver_core.model.vocabulary.building_kinds import Use

TOUCHING_M = 0.004
"""Rooms that are no farther apart than this meet, whatever rounding has done to their corners."""
STUBS_M = 0.25
"""An opening takes the whole wall if it leaves less than this of it, measured to the centre-lines."""
PIER_M = 0.25
"""This much wall is left at each end of a shop front, and beside its door."""
POST_M = 0.07
"""This much wall is left at each end of the open side of a flight, as a post."""
MIN_FRONT_M = 0.5
"""A wall that would hold less glass than this gets no shop front."""
STALL_RISER_M = 0.15
"""The glass of a shop front starts this far above the floor."""


class ShopFront(Window):
    """Glazing in the wall between a shop and a walkway, or the open side of a flight."""

    beyond: Name


def wide_open(storey: Storey, shapes: Mapping[str, Polygon]) -> list[tuple[str, str]]:
    """Return the pairs of rooms whose opening leaves so little of the wall between them that none is built."""
    pairs = []
    for door in storey.doors:
        first, second = door.rooms
        if (
            door.kind == "opening"
            and first
            and second
            and not any(storey.room(one).kind.shaft for one in door.rooms if one)
        ):
            wall = shared_lengths(*_edges(shapes[first], shapes[second])).sum()
            pairs += [(first, second)] * bool(wall - math.dist(*door.segment) < STUBS_M)
    return pairs


def walled_apart(names: Sequence[str], storey: Storey, shapes: Mapping[str, Polygon]) -> list[tuple[str, str]]:
    """Return the pairs of these rooms that share a wall which no opening takes away."""
    gone = {frozenset(pair) for pair in wide_open(storey, shapes)}
    return [
        (first, second)
        for first, second in combinations(names, 2)
        if frozenset((first, second)) not in gone
        and shared_lengths(*_edges(shapes[first], shapes[second])).sum() > TOUCHING_M
    ]


def _edges(first: Polygon, second: Polygon) -> tuple[Floats, Floats]:
    return boundary_segments([first])[0], boundary_segments([second])[0]


def open_floors(storey: Storey, use: Use, shapes: Mapping[str, Polygon]) -> list[list[str]]:
    """Return the sets of rooms that no walls divide: open plan, shelves with their aisles, and a corridor's pieces."""
    kinds = {room.name: room.kind for room in storey.rooms}
    in_homes = {room.name for room in storey.rooms if room.zone and use.units}
    ways: nx.Graph[str] = nx.Graph()
    ways.add_edges_from(pair for pair in wide_open(storey, shapes) if use.home or in_homes.issuperset(pair))
    for door in storey.doors if not use.home else ():
        sides = [name for name in door.rooms if name and kinds[name].thoroughfare and not kinds[name].sales_floor]
        if door.kind == "opening" and len(sides) == 2 and in_homes.isdisjoint(sides):
            ways.add_edge(*sides)
    if any(kind.shelving for kind in kinds.values()) or not use.home:
        selling = [name for name, kind in kinds.items() if kind.sales_floor or (kind.walkway and use.shelving)]
        public = [name for name, kind in kinds.items() if kind.sales_floor or kind.walkway]
        for first, second in _touching(shapes, selling, public):
            if use.shelving or kinds[first].shelving or kinds[second].shelving or kinds[second].thoroughfare:
                ways.add_edge(first, second)
    order = {name: index for index, name in enumerate(kinds)}
    return [sorted(names, key=order.__getitem__) for names in nx.connected_components(ways)]


def shop_fronts(storey: Storey, shapes: Mapping[str, Polygon], head: float) -> list[ShopFront]:
    """Return all of each wall that a shop shows to a walkway, but for its doors and piers."""
    doors: dict[str | None, list[LineString]] = {}
    for door in storey.doors:
        for name in door.rooms:
            doors.setdefault(name, []).append(LineString(door.segment))
    fronts = []
    shops = [room.name for room in storey.rooms if room.kind.shop_front]
    for shop, way in _touching(shapes, shops, [room.name for room in storey.rooms if room.kind.walkway]):
        shared = shared_segments(*_edges(shapes[shop], shapes[way]))
        taken = shapely.MultiLineString(doors.get(shop, [])).buffer(TOUCHING_M, cap_style="square")
        for run in straight_runs(shapely.MultiLineString(list(shared)) - taken):
            if run.length >= MIN_FRONT_M + 2 * PIER_M:
                start, end = np.array(run.coords)
                pier = (end - start) * PIER_M / math.dist(start, end)
                segment = rounded(start + pier), rounded(end - pier)
                fronts.append(ShopFront(room=shop, beyond=way, segment=segment, sill=STALL_RISER_M, head=head))
    return fronts


def stair_sides(storey: Storey, pairs: Iterable[tuple[str, str]], shapes: Mapping[str, Polygon]) -> list[ShopFront]:
    """Return the walls that stairs lack towards each room that they are open to, beside their doors."""
    sides, rooms = [], {room.name: room for room in storey.rooms}
    for pair in (pair for pair in pairs if rooms.keys() >= {*pair}):
        name, stairs = sorted(pair, key=lambda one: rooms[one].kind.flight)
        if rooms[stairs].kind.flight and not rooms[name].kind.shaft:
            doors = shapely.MultiLineString([door.segment for door in storey.doors_of(stairs)])
            shared = shapely.MultiLineString(list(shared_segments(*_edges(shapes[name], shapes[stairs]))))
            for run in straight_runs(shared - doors.buffer(TOUCHING_M, cap_style="square")):
                if run.length >= MIN_FRONT_M + 2 * POST_M:
                    segment = rounded(run.interpolate(POST_M).coords[0]), rounded(run.interpolate(-POST_M).coords[0])
                    sides.append(ShopFront(room=name, beyond=stairs, segment=segment, sill=0))
    return sides


def _touching(shapes: Mapping[str, Polygon], firsts: list[str], seconds: list[str]) -> Iterator[tuple[str, str]]:
    """Yield each of the first rooms with each of the second that it meets."""
    if firsts and seconds:
        tree = shapely.STRtree([shapes[name] for name in seconds])
        pairs = tree.query([shapes[name] for name in firsts], "dwithin", TOUCHING_M)
        yield from ((firsts[a], seconds[b]) for a, b in sorted(pairs.T.tolist()) if firsts[a] != seconds[b])
