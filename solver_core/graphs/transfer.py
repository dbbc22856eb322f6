"""Carries a retrieved graph over to a storey, as rooms with places, sizes and doors."""

from collections import Counter
from itertools import product

import numpy as np
import shapely
from shapely import Polygon

from solver_core.geometry.frame import Frame
from solver_core.geometry.shapes import Floats, grown
from solver_core.graphs.graph import GRID, cell_of
from solver_core.graphs.retrieval import Match, turned_shares
from solver_core.model.areas import target_of
from solver_core.model.brief import StoreyBrief
from solver_core.model.room_list import RoomBrief
from solver_core.model.site import Site
from solver_core.model.vocabulary.room_types import ROOM_TYPES

INSIDE_M = 0.4


def transferred(site: Site, match: Match, keep_rooms: bool = True, keep_places: bool = True) -> StoreyBrief:
    """The storey following the graph. Rooms that it lists, if they are kept, only gain places."""
    nodes = match.graph.nodes
    places = _places(site, match)
    if site.rooms and keep_rooms:
        return _with_places(site, match, places, keep_places)
    known = [number for number, node in enumerate(nodes) if node.type in ROOM_TYPES]
    totals, seen = Counter(node.type for node in nodes), Counter[str]()
    scale = site.floor.area / sum(nodes[number].size for number in known or [0])
    rooms = {}
    for number in known:
        node = nodes[number]
        seen[node.type] += 1
        name = node.type if totals[node.type] == 1 else f"{node.type} {seen[node.type]}"
        area = None if ROOM_TYPES[node.type].shaft else max(round(node.size * scale, 1), 1.0)
        rooms[number] = RoomBrief(name=name, type=node.type, area=area, near=places[number])

    def pairs(way: str) -> tuple[tuple[str, str], ...]:
        joined = [edge.nodes for edge in match.graph.edges if edge.way == way and rooms.keys() >= set(edge.nodes)]
        return tuple((rooms[first].name, rooms[second].name) for first, second in joined)

    return site.storey.model_copy(
        update={"rooms": tuple(rooms.values()), "connect": pairs("door"), "open": pairs("opening"), "apart": ()}
    )


def _with_places(site: Site, match: Match, places: list[tuple[float, float]], keep_places: bool) -> StoreyBrief:
    """Rooms and nodes of one type pair off by size."""
    nodes = match.graph.nodes
    free = sorted(range(len(nodes)), key=lambda number: -nodes[number].size)
    near = {}
    for room in sorted(site.rooms.values(), key=lambda room: -(target_of(room) or room.kind.usual_area)):
        if (number := next((number for number in free if nodes[number].type == room.type), None)) is not None:
            free.remove(number)
            near[room.name] = room.near if room.covers or (keep_places and room.near) else places[number]

    def placed(entry: RoomBrief) -> list[RoomBrief]:
        if entry.rooms is not None:
            return [entry.model_copy(update={"rooms": tuple(room for inner in entry.rooms for room in placed(inner))})]
        return [leaf.model_copy(update={"near": near.get(leaf.name, leaf.near)}) for leaf in entry.leaves()]

    return site.storey.model_copy(
        update={"rooms": tuple(room for entry in site.storey.rooms for room in placed(entry))}
    )


def _places(site: Site, match: Match) -> list[tuple[float, float]]:
    """Each node at its share of the bounds, or if that is off the floor, in the nearest cell that is on it and free."""
    frame = Frame.fitted(site.outline)
    floor = frame.shape_in(grown(site.floor, -INSIDE_M) or site.floor)
    low, high = np.reshape(frame.shape_in(site.outline).bounds, (2, 2))
    source = np.reshape(Polygon(match.graph.outline).bounds, (2, 2))
    centres = np.array([Polygon(node.polygon).centroid.coords[0] for node in match.graph.nodes])
    shares = turned_shares((centres - source[0]) / (source[1] - source[0]), match.quarters)

    def inside(share: Floats) -> bool:
        return bool(shapely.contains_xy(floor, *(low + share * (high - low))))

    taken = Counter(cell_of(share) for share in shares if inside(share))
    cells = [cell for cell in product(range(GRID), range(GRID)) if inside((np.array(cell) + 0.5) / GRID)]
    for share in shares:
        if not inside(share) and cells:
            middles = (np.array(cells) + 0.5) / GRID
            distances = np.hypot(*(middles - share).T) + np.array([taken[cell] for cell in cells]) / GRID
            share[:] = middles[distances.argmin()]
            taken[cell_of(share)] += 1
    return [(x, y) for x, y in np.round(frame.points_out(low + shares * (high - low)), 2).tolist()]
