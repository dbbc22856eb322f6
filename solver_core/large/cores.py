"""Stair and lift cores: as few as keep every corridor within walking distance, in the same place on all storeys."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import networkx as nx
import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import Floats, grown, polygons_of
from solver_core.large.core_places import CoreNeeds, Place, places_in
from solver_core.large.corridors import Block, CorridorPlan
from solver_core.large.refusal import Refusal
from solver_core.large.routes import graph_of, points_of
from solver_core.large.rows import Row
from solver_core.layout.posing import Shaft
from solver_core.layout.programme import unused_name
from solver_core.layout.shafts import ShaftBrief, settle_shaft, shafts_of
from solver_core.model.brief import Brief, RoomBrief

TALL_STOREYS = 8
MOST_STOPS = 600
WALK, WISH = 0.25, 2.0
"""What a core pays for a metre of mean walk, and for a metre off its wish."""
WRAPPING_M2 = 27
"""Homes of this size can reach round a core to the facade behind it."""
SPARE_M = 0.05


@dataclass(frozen=True, eq=False)
class Core:
    block: Block
    shafts: tuple[tuple[RoomBrief, dict[int, Shaft]], ...]
    """Each shaft's room, and how each of its storeys sees it."""
    lobbies: tuple[Polygon, ...]
    """Floor before the lifts that belongs to the corridor."""


def place_cores(
    brief: Brief, plan: CorridorPlan, rows: Sequence[Row], common: BaseGeometry, least_room: float
) -> list[Core]:
    """Cores in the rows, inside the floor that all storeys have. A remnant under `least_room` m² is of no use."""
    listed = [replace(shaft, doors=2) for shaft in shafts_of(brief, [[]] * len(brief.storeys))]
    stairs, lifts = ([shaft for shaft in listed if shaft.room.type == kind] for kind in ("stairs", "lift"))
    every = range(len(brief.storeys))
    usual = ShaftBrief(brief, RoomBrief(name="stairs", type="stairs"), every, 2)
    each = brief.circulation.lifts if brief.circulation.lifts is not None else 1 + (len(every) > TALL_STOREYS)
    each = math.ceil(len(lifts) / max(len(stairs), 1)) if lifts else each
    across, along = (side + SPARE_M + brief.dimensions.wall_inside for side in usual.size("U"))
    needs = CoreNeeds(across, along, each, least_room, bool(plan.section.reach) and least_room > WRAPPING_M2)
    common = grown(common, 0.01)
    shapely.prepare(common)
    places = [place for row in rows for place in places_in(row, needs) if common.covers(place.whole)]
    if not places:
        raise Refusal("no row of rooms that all storeys share has room for stairs")
    wishes = [
        plan.stage.frame.points_in(point)
        for shaft in stairs
        for point in (shaft.room.covers or [shaft.room.near])[:1]
        if point
    ]
    stairs.sort(key=lambda shaft: not (shaft.room.covers or shaft.room.near))
    # Stairs that reach only some storeys count for nothing in the walk.
    count = len(stairs) + (bool(stairs) and all(shaft.levels != every for shaft in stairs))
    chosen = _chosen(places, plan, brief.circulation.max_walk or plan.use.max_walk, count, wishes)
    taken = [room.name for storey in brief.storeys for room in storey.leaves()]

    def named(waiting: list[ShaftBrief], kind: str) -> ShaftBrief:
        if waiting:
            return waiting.pop(0)
        taken.append(name := unused_name(kind, taken))
        return replace(usual, room=RoomBrief(name=name, type=kind))

    asked = bool(lifts)
    cores = []
    for place in chosen:
        shapes = [(named(stairs, "stairs"), place.stairs)]
        shapes += [(named(lifts, "lift"), lift) for lift in place.lifts if lifts or not asked]
        cores.append(_settled(plan, place, shapes))
    return cores


def _settled(plan: CorridorPlan, place: Place, shafts: list[tuple[ShaftBrief, Polygon]]) -> Core:
    """Turn each flight and lift to face the corridor or the lifts' lobby."""
    taken = shapely.union_all([shape for _, shape in shafts])
    lobbies = [part for part in polygons_of(place.whole - grown(taken, 1e-4)) if part.area > 0.1]
    before = shapely.union_all([shapely.LineString(place.front).buffer(0.5, cap_style="flat"), *lobbies])
    corridor = polygons_of(grown(before, 2e-4) - taken)[0]
    settled = []
    for shaft, shape in shafts:
        levels = settle_shaft(shaft, plan.stage.frame, {shaft.room.name: shape, "": corridor}, [""], "U")
        if levels is None:
            raise Refusal(f'"{shaft.room.name}" holds no flight where the corridors leave room for it')
        settled.append((shaft.room, levels))
    return Core(Block(shafts[0][0].room.name, place.whole, place.front), tuple(settled), tuple(lobbies))


def _chosen(places: list[Place], plan: CorridorPlan, max_walk: float, least: int, wishes: list[Floats]) -> list[Place]:
    """Add the core that brings most corridor within reach until none does, and move each to its best place."""
    total = float(shapely.length(shapely.linestrings(plan.lines)).sum())
    graph = graph_of(plan.lines, max(1.5, total / MOST_STOPS))
    stops = list(graph)
    points = points_of(plan.lines, stops)
    doors = np.array([place.stairs.centroid.coords[0] for place in places])
    fronts = np.array([place.front[0] + (place.front[1] - place.front[0]) * 0.2 for place in places])
    nearest = np.linalg.norm(fronts[:, None] - points, axis=2).argmin(axis=1)
    reach = {}
    for stop in np.unique(nearest).tolist():
        lengths = nx.single_source_dijkstra_path_length(graph, stops[stop], weight="length")
        reach[stop] = [lengths.get(other, 1e4) for other in stops]
    walks = (
        np.array([reach[stop] for stop in nearest.tolist()]) + np.linalg.norm(fronts - points[nearest], axis=1)[:, None]
    )
    costs, shapes = np.array([place.cost for place in places]), [place.whole for place in places]
    reachable = walks.min(axis=0) <= max_walk

    def best(others: list[int], number: int) -> int | None:
        walk = np.minimum(walks, walks[others].min(axis=0, initial=np.inf))
        cost = costs + WALK * walk.mean(axis=1) + 5 * np.maximum(walk - max_walk, 0)[:, reachable].sum(axis=1)
        if number < len(wishes):
            cost = costs + WISH * (
                np.linalg.norm(doors - wishes[number], axis=1)
                + 10 * shapely.distance([place.stairs for place in places], shapely.Point(wishes[number]))
            )
        for other in others:
            cost[shapely.dwithin(shapes[other], shapes, 1.5)] = np.inf
        return int(np.round(cost, 4).argmin()) if np.isfinite(cost).any() else None

    chosen: list[int] = []
    while len(chosen) < max(least, 1) or (walks[chosen].min(axis=0)[reachable] > max_walk).any():
        if (added := best(chosen, len(chosen))) is None:
            if len(chosen) < least:
                raise Refusal(f"the corridors leave room for only {len(chosen)} of the {least} stairs")
            break
        chosen.append(added)
        for number in [*range(len(chosen))] * 2 * (len(chosen) > 1):
            moved = best(chosen[:number] + chosen[number + 1 :], number)
            chosen[number] = chosen[number] if moved is None else moved
    return [places[number] for number in chosen]
