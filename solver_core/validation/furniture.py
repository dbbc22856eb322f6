"""The rules that furniture keeps, whoever placed it."""

from collections.abc import Container, Iterator
from dataclasses import dataclass

import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.furnishing.items import RESTING_M, Item, item_of
from solver_core.furnishing.site import PERSON_RADIUS_M, Site, sites_of
from solver_core.furnishing.space import ARC_LOSS_M
from solver_core.model.elements import Piece
from solver_core.model.plan import Plan
from solver_core.parts.flights import fit_flight
from solver_core.parts.walls import Walls
from solver_core.validation.survey import Finding, finding

OVERLAP_M2 = 0.002
HANGING_M = 0.06


@dataclass(frozen=True)
class Thing:
    piece: Piece
    item: Item
    footprint: Polygon
    kept: bool

    def __str__(self) -> str:
        x, y = self.item.frame.x, self.item.frame.y
        return f"the {self.piece.kind.replace('_', ' ')} at ({x:.1f}, {y:.1f})"

    @property
    def is_flat(self) -> bool:
        return not self.piece.blocks and self.item.top <= RESTING_M

    def overlaps(self, shape: BaseGeometry) -> bool:
        return self.footprint.intersects(shape) and (self.footprint & shape).area > OVERLAP_M2


class _Offence(str):
    """Words against a kept piece that is awkward but possible, which makes them a note and no fault."""


def _against(thing: Thing, words: str) -> str:
    return _Offence(words) if thing.kept else words


def furniture_faults(plan: Plan, level: int, rooms: Container[str] | None = None) -> Iterator[Finding]:
    """Each broken rule on a storey, or in these of its rooms."""
    things: dict[str, list[Thing]] = {}
    keep = plan.brief.storeys[level].keep
    for piece in plan.storeys[level].furniture:
        if rooms is None or piece.room in rooms:
            thing = Thing(piece, item_of(piece), Polygon(piece.polygon), keep.holds(piece))
            things.setdefault(piece.room, []).append(thing)
    for site in sites_of(Walls(plan, level)) if things else ():
        name = site.room.name
        for check in _CHECKS if name in things else ():
            for fault in check(site, things[name]):
                yield finding(name, f'In "{name}", {fault}.', isinstance(fault, _Offence))


def _inside_the_room(site: Site, things: list[Thing]) -> Iterator[str]:
    for thing in things:
        if (thing.footprint - site.net).area > OVERLAP_M2:
            yield f"{thing} stands in a wall"
        if thing.item.top > site.ceiling + RESTING_M:
            yield f"{thing} reaches through the ceiling"
        elif thing.item.top > site.headroom.over(thing.item.core) + RESTING_M:
            yield _against(thing, f"{thing} reaches through the slope of the roof")


def _apart(site: Site, things: list[Thing]) -> Iterator[str]:
    footprints = [thing.footprint for thing in things]
    for one, other in sorted(shapely.STRtree(footprints).query(footprints, "intersects").T.tolist()):
        first, second = things[one], things[other]
        level = first.is_flat == second.is_flat and first.item.shares_height_with(second.item)
        if one < other and (level or (first.piece.blocks and second.piece.blocks)) and first.overlaps(second.footprint):
            words = f"{first} overlaps {second}"
            yield _Offence(words) if first.kept and second.kept else words


def _supported(site: Site, things: list[Thing]) -> Iterator[str]:
    for thing in things:
        elevation = thing.item.elevation
        if elevation > RESTING_M and site.net.boundary.distance(thing.footprint) > HANGING_M:
            below = (other for other in things if abs(other.item.top - elevation) <= RESTING_M and other is not thing)
            if not any(other.footprint.intersects(thing.footprint.centroid) for other in below):
                yield _against(thing, f"{thing} floats {elevation:g} m above the floor")


def _clear_of_doors_and_windows(site: Site, things: list[Thing]) -> Iterator[str]:
    for thing in things:
        if (
            not thing.is_flat
            and thing.item.elevation < site.walls.dimensions.door_height
            and thing.overlaps(site.swings)
        ):
            yield _against(thing, f"{thing} stands in the swing of a door")
        if any(glazing.is_covered_by(thing.item) and thing.overlaps(glazing.zone) for glazing in site.glazing):
            yield _against(thing, f"{thing} covers a window")


def _off_the_stairs(site: Site, things: list[Thing]) -> Iterator[str]:
    if not site.room.kind.shaft:
        return
    plan, level, name = site.walls.plan, site.walls.level, site.room.name
    taken = site.net
    if site.room.kind.flight:
        levels = [
            at for at in (level - 1, level) if at >= 0 and any(one.name == name for one in plan.storeys[at].rooms)
        ]
        taken = shapely.union_all([flight.well for at in levels if (flight := fit_flight(plan, at, name))])
    for thing in things:
        if thing.overlaps(taken):
            yield f"{thing} stands {'on the stairs' if site.room.kind.flight else 'in the lift'}"


def _leaves_a_way(site: Site, things: list[Thing]) -> Iterator[str]:
    solid = [thing for thing in things if thing.piece.blocks]
    _, before = site.ways_in(site.net.buffer(-PERSON_RADIUS_M))
    floor = site.net - shapely.union_all([thing.footprint for thing in solid])
    stops = [(thing, stop) for thing in solid if (stop := thing.item.standing_room()) is not None]
    parts = shapely.get_parts(floor.buffer(-PERSON_RADIUS_M))
    joining = [part for part in parts if all(part.intersects(way.threshold) for way in before)]
    if before and not joining:
        yield f"furniture leaves no way {2 * PERSON_RADIUS_M:g} m wide to every door"
        return
    cut_off = [[thing for thing, stop in stops if not part.intersects(stop)] for part in joining]
    for thing in min(cut_off, key=len, default=[]):
        yield _against(thing, f"nobody can get to {thing} to use it")


def _lets_the_player_through(site: Site, things: list[Thing]) -> Iterator[str]:
    if radius := site.player_radius:
        floor = site.net - shapely.union_all([thing.footprint for thing in things if thing.piece.blocks])
        before, after = (
            site.ways_in(shape.buffer(-radius - loss), radius)[1]
            for shape, loss in ((site.net, ARC_LOSS_M), (floor, 0))
        )
        if len(after) < len(before):
            yield f"furniture leaves the player no way {2 * radius:g} m wide to every door"


_CHECKS = (
    *(_inside_the_room, _apart, _supported, _clear_of_doors_and_windows),
    *(_off_the_stairs, _leaves_a_way, _lets_the_player_through),
)
