"""What the house rules ask of one storey's rooms. The solver pursues these wishes and the notes report on them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import edges_of, grown, left_of
from solver_core.model.brief import RoomBrief
from solver_core.model.site import DUCT_REACH_M, MIN_WINDOW_M, Site

ADJOINING_M = 0.6
OUTDOOR_DOOR_M = 1.1


@dataclass(frozen=True)
class LineWish:
    """One of the rooms has `length` of these lines; or, with no length, the room has none of them."""

    rooms: tuple[str, ...]
    lines: BaseGeometry
    length: float | None
    weight: float
    unmet: str
    """What to say of the first room when the wish gives way."""


@dataclass(frozen=True)
class NeighbourWish:
    """The room adjoins one of the others; or, when not `together`, none of them."""

    room: str
    others: tuple[str, ...]
    together: bool
    weight: float
    unmet: str


def line_wishes(site: Site, rooms: Sequence[RoomBrief]) -> Iterator[LineWish]:
    rules, storey = site.brief.rules, site.storey
    opened = {name for pair in storey.open for name in pair}
    for room in rooms:
        alone = (room.name,)
        window, duct = rules.need("window", room.type), rules.need("duct", room.type)
        if window == "required" and room.daylight is None and not room.needs_daylight and room.name not in opened:
            yield LineWish(alone, site.glazable, MIN_WINDOW_M, 0.2, "has no window")
        if window == "forbidden" and storey.windows and not room.needs_daylight:
            yield LineWish(alone, site.glazable, None, 0.25, "takes a window that it does not need")
        if room.needs_daylight and storey.windows and rules.glazing:
            area = room.area[0] if isinstance(room.area, tuple) else room.area or room.kind.usual_area
            length = rules.glazing * area / max(site.brief.dimensions.window_head - room.kind.sill, 0.5)
            yield LineWish(alone, site.glazable, length, 0.4, f"has glazing below {rules.glazing:.0%} of its floor")
        if not site.ducts.is_empty and not room.duct and duct != "possible":
            lines, required = near_ducts(site), duct == "required"
            yield LineWish(
                alone, lines, 0.15 if required else None, 0.12, f"is {'away from' if required else 'at'} a duct"
            )
    living = tuple(room.name for room in rooms if room.kind.sitting)
    for outdoor in storey.outdoor if living and rules.large_outdoor is not None else ():
        beside = site.facade & grown(Polygon(outdoor.polygon), 0.1)
        if Polygon(outdoor.polygon).area >= (rules.large_outdoor or 0) and beside.length >= OUTDOOR_DOOR_M:
            yield LineWish(living, beside, OUTDOOR_DOOR_M, 0.3, f"does not reach the {outdoor.type}")


def near_ducts(site: Site) -> BaseGeometry:
    """The parts of the floor's boundary from which a duct is within reach."""
    return site.floor.boundary & site.ducts.buffer(0.8 * DUCT_REACH_M, quad_segs=2)


def neighbour_wishes(site: Site, rooms: Sequence[RoomBrief]) -> Iterator[NeighbourWish]:
    rules, apart = site.brief.rules, set(map(frozenset, site.storey.apart))

    def others(room: RoomBrief, among: Sequence[RoomBrief]) -> tuple[str, ...]:
        return tuple(
            other.name for other in among if other is not room and frozenset((room.name, other.name)) not in apart
        )

    block = sorted(
        (room for room in rooms if room.kind.day_block and rules.living_block), key=lambda room: room.kind.day_block
    )
    for number, room in enumerate(block):
        # The kitchen may link the dining room to the living room, but needs a link of its own.
        among = block[:number] + [
            other for other in block[number:] if room.kind.food and not room.kind.cooking and other.kind.cooking
        ]
        if number and (names := others(room, among)):
            yield NeighbourWish(room.name, names, True, 0.3, "is not in one block with the living room")
    group = [room for room in rooms if room.kind.night_group and rules.private_grouped]
    for room in group if any(room.kind.sleeping for room in group) else ():
        if names := others(room, group):
            yield NeighbourWish(room.name, names, True, 0.08, "adjoins no other private room")
    for first, second in combinations(
        [room for room in rooms if room.kind.sanitary and not room.kind.bathing and rules.toilets_apart], 2
    ):
        yield NeighbourWish(first.name, (second.name,), False, 0.3, f'shares a wall with "{second.name}"')


def bearing_faces(site: Site) -> Iterator[tuple[BaseGeometry, BaseGeometry]]:
    """For each bearing wall with floor on both sides, the faces that look one way and those that look the other."""
    for item in site.storey.fixed if site.brief.rules.bearing_walls else ():
        edges = [(LineString(edge), left_of(*edge)) for edge in edges_of(Polygon(item.polygon))]
        longest, normal = max(edges, key=lambda edge: edge[0].length)
        if item.type == "wall" and longest.length > 1:
            front, back = (
                shapely.MultiLineString([line for line, way in edges if side * way @ normal > 0.9]) for side in (1, -1)
            )
            yield front, back
