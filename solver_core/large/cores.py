"""Stair and lift cores: as few as keep every corridor within walking distance, in the same place on all storeys."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import networkx as nx
import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import Floats, grown
from solver_core.large.corridors import Block, CorridorPlan
from solver_core.large.refusal import Refusal
from solver_core.large.routes import graph_of, points_of
from solver_core.large.rows import Row
from solver_core.layout.posing import Shaft
from solver_core.layout.programme import unused_name
from solver_core.layout.shafts import ShaftBrief, settle_shaft, shafts_of
from solver_core.model.brief import Brief, RoomBrief

LIFT_M = 2.0
TALL_STOREYS = 8
STRIDE_M = 1.0
MOST_STOPS = 600
LIGHT, FLOOR, WALK, REMNANT, WISH = 1.0, 0.12, 0.25, 6.0, 2.0
"""What a core pays for a metre of facade, a m², a metre of mean walk, a useless remnant and a metre off its wish."""
ROOM_BEHIND_M = 3.8
WRAPPING_M2 = 27
"""Homes of this size can reach round a core to the facade behind it."""
SPARE_M = 0.05


@dataclass(frozen=True, eq=False)
class Core:
    block: Block
    shafts: tuple[tuple[RoomBrief, dict[int, Shaft]], ...]
    """Each shaft's room, and how each of its storeys sees it."""
    lobby: Polygon | None
    """Floor before the lifts that belongs to the corridor."""


@dataclass(frozen=True, eq=False)
class _Place:
    stairs: Polygon
    lifts: list[Polygon]
    whole: Polygon
    front: Floats
    cost: float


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
    size = tuple(side + SPARE_M + brief.dimensions.wall_inside for side in usual.size("U"))
    common = grown(common, 0.01)
    shapely.prepare(common)
    places = [
        place for row in rows for place in _places(row, size, each, plan, least_room) if common.covers(place.whole)
    ]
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
        lobby = place.whole - shapely.union_all([grown(shape, 1e-4) for _, shape in shapes])
        around = grown(shapely.LineString(place.front).buffer(0.5, cap_style="flat") | lobby, 2e-4) - shapely.union_all(
            [shape for _, shape in shapes]
        )
        settled = []
        for shaft, shape in shapes:
            levels = settle_shaft(shaft, plan.stage.frame, {shaft.room.name: shape, "": around}, [""], "U")
            if levels is None:
                raise Refusal(f'"{shaft.room.name}" holds no flight where the corridors leave room for it')
            settled.append((shaft.room, levels))
        cores.append(
            Core(
                Block(shapes[0][0].room.name, place.whole, place.front),
                tuple(settled),
                lobby if lobby.area > 0.1 else None,
            )
        )
    return cores


def _places(row: Row, size: tuple[float, ...], lifts: int, plan: CorridorPlan, least_room: float) -> Iterator[_Place]:
    """Stairs across the row, with lifts beside them; or along it, where the row is shallow or homes wrap round."""
    across, along = size
    wrapped = bool(plan.section.reach) and row.depth >= across + ROOM_BEHIND_M and least_room > WRAPPING_M2
    run = along if wrapped or row.depth < along else across
    length = run + lifts * LIFT_M
    if row.depth < across or row.at[-1] - row.at[0] < length:
        return
    starts = np.append(np.arange(row.at[0], row.at[-1] - length, STRIDE_M), row.at[-1] - length)
    if plan.section.reach:
        fronted = row.at[np.flatnonzero(np.diff(row.frontage) > 0)]
        starts = np.append(starts, [fronted[0], fronted[-1] - length] if len(fronted) else [])
    corridor = row.frame.points_in(row.around.corridor)
    level = np.abs(corridor[:, 0, 1] - corridor[:, 1, 1]) < 2e-3
    level &= np.sign(corridor[:, 1, 0] - corridor[:, 0, 0]) == row.front
    for start in starts.tolist():
        end = start + length
        passing = corridor[
            level & (corridor[:, :, 0].min(axis=1) <= start + 0.01) & (corridor[:, :, 0].max(axis=1) >= end - 0.01),
            0,
            1,
        ]
        fronts = [at for at in passing.tolist() if row.local.dwithin(shapely.Point(start + length / 2, at), 0.01)]
        if not fronts:
            continue
        front, back = fronts[0], fronts[0] - row.front * (across if wrapped else 1.3 * row.depth + 1)
        whole = row.local & shapely.box(start, front + row.front * 0.01, end, back)
        least = grown(shapely.box(start, front, end, front - row.front * (across if run == along else along)), -0.02)
        if not isinstance(whole, Polygon) or not whole.covers(least) or whole.area > length * (row.depth + 0.5):
            continue
        if not wrapped and (row.local & shapely.box(start + 0.1, back, end - 0.1, back - row.front)).area > 0:
            continue
        before, after = np.interp([start, end], row.at, row.area) * (1, -1) + (0, row.area[-1])
        ahead, behind = np.interp([start + 0.04, end - 0.04], row.at, row.frontage) * (1, -1) + (0, row.frontage[-1])
        if (before > 0.5 and ahead < 1.3) or (after > 0.5 and behind < 1.3):
            continue
        light = 0 if wrapped else float(np.diff(np.interp([start, end], row.at, row.light))[0])
        remnants = sum(0.5 < area < least_room for area in (before, after))
        deepest = (
            row.front * max(row.front * shapely.get_coordinates(whole)[:, 1].clip(*sorted((front, back))) * -1) * -1
        )
        mouth = front if abs(front - deepest) < LIFT_M + 1.2 else deepest + row.front * (LIFT_M + 0.2)
        cars = [whole & shapely.box(at, mouth, at + LIFT_M, back) for at in start + run + LIFT_M * np.arange(lifts)]
        if all(isinstance(car, Polygon) and car.area > 0.85 * LIFT_M**2 for car in cars):
            out = row.frame.shape_out
            yield _Place(
                out(whole & shapely.box(start - 1, front + row.front, start + run, back)),
                [out(car) for car in cars],
                out(whole),
                row.frame.points_out([(start, front), (end, front)]),
                LIGHT * light + FLOOR * whole.area + REMNANT * remnants,
            )


def _chosen(
    places: list[_Place], plan: CorridorPlan, max_walk: float, least: int, wishes: list[Floats]
) -> list[_Place]:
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
