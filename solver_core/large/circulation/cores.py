"""Stair and lift cores: as few as keep every corridor within walking distance, in the same place on all storeys."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import Floats, grown, opened, polygons_of
from solver_core.large.circulation.core_places import CoreNeeds, Place, places_in
from solver_core.large.circulation.corridors import NECK_M, Block, CorridorPlan
from solver_core.large.circulation.walks import Walks
from solver_core.large.rows.row import Row
from solver_core.layout.problem.posing import Shaft
from solver_core.layout.problem.shafts import ShaftBrief, settle_shaft, shafts_of
from solver_core.model.brief import Brief
from solver_core.model.limits import SAFE_SLIVER_M
from solver_core.model.room_list import RoomBrief
from solver_core.model.site import Site
from solver_core.model.values import unused_name
from solver_core.parts.ways_out import least_apart
from solver_core.runtime.refusal import Obstacle, Refusal

TALL_STOREYS = 8
"""A building with more storeys than this gets two lifts beside each stair, unless the brief says otherwise."""
WALK_COST_PER_M = 0.25
"""A core pays this for each metre of the mean walk to the nearest stairs."""
WISH_COST_PER_M = 2.0
"""A core pays this for each metre between its stairs and the point where the brief wants them."""
WRAPPING_M2 = 27
"""Homes of this size can reach round a core to the facade behind it."""
SPARE_M = 0.05
"""A stair room in a core is this much larger each way than it needs to be. A narrower ledge is ignored."""
LONG_WALK_COST_PER_M = 5
"""A core pays this for each metre by which the walk from a point of the corridors is too long."""
MISSED_WISH_FACTOR = 10
"""Each metre that a wished-for point lies outside the stair room counts this many times more."""
MOST_FOR_DEAD_ENDS = 8
"""No more cores than this are added at the ends of dead ends."""
CORE_GAP_M = 1.5
"""Two cores stand farther apart than this."""
NECK_SPARE_M = 0.1
"""A core that stands clear of a ledge leaves this much more behind it than the narrowest passage."""
LEAST_LOBBY_M2 = 0.1
"""Floor of a core that no shaft takes is a lobby if there is more of it than this."""
CORRIDOR_STRIP_M = 0.5
"""A strip of the corridor this deep stands for all of it when shafts are turned to face it."""


@dataclass(frozen=True, eq=False)
class Core:
    block: Block
    shafts: tuple[tuple[RoomBrief, dict[int, Shaft]], ...]
    """This holds each shaft's room, and how each of its storeys sees it."""
    lobbies: tuple[Polygon, ...]
    """This is the floor before the lifts, which belongs to the corridor."""

    @property
    def front(self) -> Floats:
        assert self.block.front is not None
        return self.block.front

    def has_stairs_on(self, level: int) -> bool:
        return any(room.kind.flight and level in levels for room, levels in self.shafts)


def first_cores(
    brief: Brief, plan: CorridorPlan, rows: Sequence[Row], common: BaseGeometry, least_room: float, frugal: bool
) -> list[Core]:
    """Place cores in the rows, inside the floor that all storeys have. A remnant under `least_room` m² is of no use.

    Unless `frugal`, a storey for many people gets two ways out.
    """
    listed = [replace(shaft, doors=2) for shaft in shafts_of(brief, [[]] * len(brief.storeys))]
    stairs = [shaft for shaft in listed if shaft.room.kind.flight]
    lifts = [shaft for shaft in listed if shaft.room.kind.lift_car]
    usual = _usual_stairs(brief, range(len(brief.storeys)))
    each = math.ceil(len(lifts) / max(len(stairs), 1)) if lifts else _lifts_beside(usual)
    places = _places(usual, each, plan, rows, common, least_room)
    if not places:
        raise Refusal(Obstacle.STAIRS, "no row of rooms that all storeys share has room for stairs")
    wishes = [
        plan.stage.frame.points_in(point)
        for shaft in stairs
        for point in (shaft.room.covers or [shaft.room.near])[:1]
        if point
    ]
    stairs.sort(key=lambda shaft: not (shaft.room.covers or shaft.room.near))
    # Stairs that reach only some storeys count for nothing in the walk.
    count = len(stairs) + (bool(stairs) and all(shaft.levels != usual.levels for shaft in stairs))
    sites = [Site(brief, level) for level in range(len(brief.storeys))]
    crowded = not (frugal or stairs) and any(site.needs_two_ways_out and not site.is_ground for site in sites)
    chosen = _chosen(places, Walks(plan), max(count, 1), wishes, least_apart(plan.stage.site) * crowded)
    return _cores_in(plan, chosen, usual, stairs, lifts, ())


def further_cores(
    brief: Brief, plan: CorridorPlan, standing: Sequence[Core], step: float, common: BaseGeometry, least_room: float
) -> list[Core]:
    """Add cores from the ground up to a storey that spreads beyond walking distance of those already standing."""
    level = plan.stage.site.level
    walks = Walks(plan, [core.front for core in standing if core.has_stairs_on(level)])
    if walks.are_short:
        return []
    usual = _usual_stairs(brief, range(level + 1))
    listed = any(room.kind.lift_car for storey in brief.storeys for room in storey.leaves())
    rows = plan.rows(step, least_room)[0]
    places = _places(usual, 0 if listed else _lifts_beside(usual), plan, rows, common, least_room)
    return _cores_in(plan, _chosen(places, walks, 0, []), usual, [], [], standing) if places else []


def _usual_stairs(brief: Brief, levels: range) -> ShaftBrief:
    return ShaftBrief(brief, RoomBrief(name="stairs", type=brief.type_for("stairs")), levels, 2)


def _lifts_beside(stairs: ShaftBrief) -> int:
    asked = stairs.brief.circulation.lifts
    return 1 + (len(stairs.levels) > TALL_STOREYS) if asked is None else asked


def _places(
    stairs: ShaftBrief, lifts: int, plan: CorridorPlan, rows: Sequence[Row], common: BaseGeometry, least_room: float
) -> list[Place]:
    across, along = (side + SPARE_M + stairs.brief.dimensions.wall_inside for side in stairs.size("U"))
    needs = CoreNeeds(across, along, lifts, least_room, bool(plan.section.reach) and least_room > WRAPPING_M2)
    common = grown(common, 0.01)
    shapely.prepare(common)

    def fitting(needs: CoreNeeds) -> list[Place]:
        return [place for row in rows for place in places_in(row, needs) if common.covers(place.whole)]

    def off_ledges(places: list[Place]) -> list[Place]:
        return [place for place in places if not ledges.dwithin(place.whole, SAFE_SLIVER_M)]

    places, ledges = fitting(needs), plan.stage.frame.shape_in(_ledges(stairs))
    set_in = replace(needs, wrapped=True, behind=NECK_M + NECK_SPARE_M)
    return off_ledges(places) or off_ledges(fitting(set_in)) or places


def _ledges(stairs: ShaftBrief) -> BaseGeometry:
    """Return where a storey stands only a little proud of the others. Behind a core, that would be a useless slot."""
    floors = list({stairs.brief.storeys[level].polygon: None for level in stairs.levels})
    shared = shapely.intersection_all(floors)
    extras = [opened(floor - shared, SPARE_M) for floor in floors]
    return shapely.union_all([opened(extra - grown(opened(extra, SAFE_SLIVER_M), 0.01), SPARE_M) for extra in extras])


def _cores_in(
    plan: CorridorPlan,
    places: list[Place],
    usual: ShaftBrief,
    stairs: list[ShaftBrief],
    lifts: list[ShaftBrief],
    standing: Sequence[Core],
) -> list[Core]:
    """Put a core in each place. The listed stairs and lifts are used up first, and listed lifts are the only ones."""
    taken = [room.name for storey in usual.brief.storeys for room in storey.leaves()]
    taken += [room.name for core in standing for room, _ in core.shafts]

    def named(waiting: list[ShaftBrief], kind: str) -> ShaftBrief:
        if waiting:
            return waiting.pop(0)
        taken.append(name := unused_name(kind, taken))
        return replace(usual, room=RoomBrief(name=name, type=usual.brief.type_for(kind)))

    asked = bool(lifts)
    cores = []
    for place in places:
        shapes = [(named(stairs, "stairs"), place.stairs)]
        shapes += [(named(lifts, "lift"), lift) for lift in place.lifts if lifts or not asked]
        cores.append(_settled(plan, place, shapes))
    return cores


def _settled(plan: CorridorPlan, place: Place, shafts: list[tuple[ShaftBrief, Polygon]]) -> Core:
    """Turn each flight and lift to face the corridor or the lifts' lobby."""
    taken = shapely.union_all([shape for _, shape in shafts])
    lobbies = [part for part in polygons_of(place.whole - grown(taken, 1e-4)) if part.area > LEAST_LOBBY_M2]
    before = shapely.union_all([shapely.LineString(place.front).buffer(CORRIDOR_STRIP_M, cap_style="flat"), *lobbies])
    corridor = polygons_of(grown(before, 2e-4) - taken)[0]
    settled = []
    for shaft, shape in shafts:
        levels = settle_shaft(shaft, plan.stage.frame, {shaft.room.name: shape, "": corridor}, [""], "U")
        settled.append((shaft.room, levels))
    return Core(Block(shafts[0][0].room.name, place.whole, place.front), tuple(settled), tuple(lobbies))


def _chosen(places: list[Place], ways: Walks, least: int, wishes: list[Floats], apart: float = 0) -> list[Place]:
    """Add the core that brings most corridor within reach until none does, and move each to its best place.

    With `apart`, there are two that lie so many metres apart, and one near the end of each long dead end.
    """
    doors = np.array([place.stairs.centroid.coords[0] for place in places])
    walks, max_walk = np.minimum(ways.to([place.front for place in places]), ways.present), ways.longest
    costs, shapes = np.array([place.cost for place in places]), [place.whole for place in places]
    reachable = walks.min(axis=0) <= max_walk

    def best(others: list[int], number: int) -> int | None:
        walk = np.minimum(walks, walks[others].min(axis=0, initial=np.inf))
        cost = costs + WALK_COST_PER_M * walk.mean(axis=1)
        cost += LONG_WALK_COST_PER_M * np.maximum(walk - max_walk, 0)[:, reachable].sum(axis=1)
        if number < len(wishes):
            off_centre = np.linalg.norm(doors - wishes[number], axis=1)
            outside = shapely.distance([place.stairs for place in places], shapely.Point(wishes[number]))
            cost = costs + WISH_COST_PER_M * (off_centre + MISSED_WISH_FACTOR * outside)
        for other in others:
            cost[shapely.dwithin(shapes[other], shapes, CORE_GAP_M)] = np.inf
        return int(np.round(cost, 4).argmin()) if np.isfinite(cost).any() else None

    chosen: list[int] = []
    while len(chosen) < least or (np.vstack([ways.present, *walks[chosen]]).min(axis=0)[reachable] > max_walk).any():
        if (added := best(chosen, len(chosen))) is None:
            if len(chosen) < least:
                raise Refusal(Obstacle.STAIRS, f"the corridors leave room for only {len(chosen)} of the {least} stairs")
            break
        chosen.append(added)
        for number in [*range(len(chosen))] * 2 * (len(chosen) > 1):
            moved = best(chosen[:number] + chosen[number + 1 :], number)
            chosen[number] = chosen[number] if moved is None else moved

    def add(cost: Floats) -> bool:
        for other in chosen:
            cost[shapely.dwithin(shapes[other], shapes, CORE_GAP_M)] = np.inf
        chosen.extend([int(np.round(cost, 4).argmin())] if np.isfinite(cost).any() else [])
        return bool(np.isfinite(cost).any())

    def away(number: int) -> Floats:
        return np.asarray(np.linalg.norm(doors - doors[number], axis=1))

    if apart and all(away(number)[chosen].max() < apart for number in chosen):
        mean_walk = np.minimum(walks, walks[chosen].min(axis=0)).mean(axis=1)
        add(np.where(away(chosen[0]) >= apart, costs + WALK_COST_PER_M * mean_walk, np.inf))
    for _ in range(MOST_FOR_DEAD_ENDS if apart else 0):
        fronts = np.array([places[number].front.mean(axis=0) for number in chosen])
        if (tip := ways.dead_end(fronts)) is None:
            break
        distances = np.array([math.dist(place.front.mean(axis=0), tip) for place in places])
        if not add(np.where(distances < distances[chosen].min() / 2, costs + WISH_COST_PER_M * distances, np.inf)):
            break
    return [places[number] for number in chosen]
