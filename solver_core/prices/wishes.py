"""The rules that wish a room onto a stretch of the outline, or beside another room.

Most are the house rules of Laignel et al. (2021), which a brief's `rules` switch on and off. The search pursues every
wish, and a plan's notes report those that gave way.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations

import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import edges_of, left_of, polygons_of
from solver_core.model.brief import ON_OUTLINE_M
from solver_core.model.limits import DUCT_REACH_M, MIN_WINDOW_M
from solver_core.model.room_list import RoomBrief
from solver_core.model.site import Site
from solver_core.parts.ways_out import least_apart
from solver_core.prices.table import RULES, Subject, rule

ADJOINING_M = 0.6
"""Two rooms adjoin when they share this much wall."""
OUTDOOR_DOOR_M = 1.1
"""A door to a terrace takes this much facade, with its frame."""
BESIDE_VEHICLE_DOOR_M = 0.5
"""A wall must be this much longer than a vehicle's door to take it."""
SHOP_FRONT_M = 2.4
"""A shop wishes for at least this much wall on the street."""
GALLERY_M = 2.0
"""A landing wishes for this much railing towards a void."""
DUCT_CONTACT_M = 0.15
DUCT_REACH_SHARE = 0.8
"""The search keeps within this share of the reach that the validator allows, so that rounding cannot break it."""
SHORTEST_BEARING_WALL_M = 1.0
"""A shorter piece of bearing wall is a pier, and may stand in a room."""
LOWEST_WINDOW_M = 0.5
PIERS_M = 0.6
"""The facade that a room needs beside its glass."""
FACADE_SHARE = 0.85
"""No room wishes for more facade than this share of the side of a square of its area."""
WELL_GLAZED = 0.1
"""A type with more glazing than this, such as a kitchen, minds losing its window half as much as one that needs it."""


@dataclass(frozen=True)
class Wishing:
    """A storey whose rooms are about to be laid out."""

    site: Site
    rooms: Sequence[RoomBrief]
    aims: Mapping[str, float] = field(default_factory=dict)
    """The area that the search aims at for each room. It is empty when a finished plan is reported on."""
    drawn: Collection[str] = ()
    """The circulation that the solver draws out to rooms of its own choice."""


@dataclass(frozen=True)
class LineWish:
    """One of the rooms has `length` of these lines; or, with no length, the room has none of them."""

    rooms: tuple[str, ...]
    lines: BaseGeometry | None
    """None stands for the facade that has a free view."""
    length: float | None
    unmet: str = ""
    """What a note says of the first room when the wish gives way. Without it there is no note."""
    amount: float = 1.0
    firm: bool = False
    """The first attempts at a building require it, and only later ones let it give way."""


@dataclass(frozen=True)
class NeighbourWish:
    """The room adjoins one of the others; or, when not `together`, none of them."""

    room: str
    others: tuple[str, ...]
    together: bool
    unmet: str = ""
    amount: float = 1.0


def every_wish(storey: Wishing) -> Iterator[LineWish | NeighbourWish]:
    """The wishes of all rules, whatever their prices."""
    for one in RULES.values():
        yield from one.measure(storey) if one.subject is Subject.WISH else ()


@rule(Subject.WISH, "daylight", 0.3)
def short_facade(storey: Wishing) -> Iterator[LineWish]:
    """The share that a room lacks of the facade for its usual windows."""
    for room in storey.rooms if storey.aims else ():
        if wants_windows(storey.site, room) and room.kind.glazing and not room.kind.circulation:
            area = storey.aims[room.name]
            length = min(
                _glass_length(storey, room, room.kind.glazing * area) + PIERS_M, FACADE_SHARE * math.sqrt(area)
            )
            amount = 1 if room.needs_daylight else 0.5 if room.kind.glazing > WELL_GLAZED else 0.1
            yield LineWish((room.name,), None, length, amount=amount)


def wants_windows(site: Site, room: RoomBrief) -> bool:
    """Whether a room gets windows where it has a facade. In a basement, only one that needs daylight does."""
    return room.needs_daylight if site.is_basement else room.daylight is not False


def _glass_length(storey: Wishing, room: RoomBrief, glass: float) -> float:
    return glass / max(storey.site.dimensions.window_head - room.kind.sill, LOWEST_WINDOW_M)


@rule(Subject.WISH, "daylight", 0.2)
def no_window(storey: Wishing) -> Iterator[LineWish]:
    """A room that the house rules give a window, such as a closed kitchen, has none."""
    site = storey.site
    opened = {name for pair in site.storey.open for name in pair}
    for room in storey.rooms:
        unstated = room.daylight is None and not room.needs_daylight and room.name not in opened
        if unstated and not site.is_basement and site.brief.rules.need("window", room.type) == "required":
            yield LineWish((room.name,), site.glazable, MIN_WINDOW_M, "has no window")


@rule(Subject.WISH, "daylight", 0.25)
def wasted_window(storey: Wishing) -> Iterator[LineWish]:
    """An existing window goes to a room that does not need it, or to a corridor that the solver draws."""
    site = storey.site
    for room in storey.rooms if site.storey.windows else ():
        if site.brief.rules.need("window", room.type) == "forbidden" and not room.needs_daylight:
            yield LineWish((room.name,), site.glazable, None, "takes a window that it does not need")
        elif room.name in storey.drawn:
            yield LineWish((room.name,), site.glazable, None)


@rule(Subject.WISH, "daylight", 0.4)
def scant_glazing(storey: Wishing) -> Iterator[LineWish]:
    """The share that a room lacks of the existing windows for the house rule on glazing."""
    site, glazing = storey.site, storey.site.brief.rules.glazing
    for room in storey.rooms if site.storey.windows and glazing else ():
        if room.needs_daylight:
            area = room.area[0] if isinstance(room.area, tuple) else room.area or room.kind.usual_area
            length = _glass_length(storey, room, glazing * area)
            yield LineWish((room.name,), site.glazable, length, f"has glazing below {glazing:.0%} of its floor")


@rule(Subject.WISH, "position", 0.12)
def off_duct(storey: Wishing) -> Iterator[LineWish]:
    """A wet room is away from the ducts, or a room that the house rules keep from them is at one."""
    site = storey.site
    for room in storey.rooms if not site.ducts.is_empty else ():
        need = "possible" if room.duct else site.brief.rules.need("duct", room.type)
        if need == "required":
            yield LineWish((room.name,), near_ducts(site), DUCT_CONTACT_M, "is away from a duct")
        elif need == "forbidden":
            yield LineWish((room.name,), near_ducts(site), None, "is at a duct")


@rule(Subject.WISH, "position", 0.04)
def corridor_at_duct(storey: Wishing) -> Iterator[LineWish]:
    """A corridor that the solver draws takes a wall of a duct, which a wet room could have had."""
    walls = shapely.union_all(shapely.boundary(polygons_of(storey.site.ducts)))
    return (LineWish((name,), walls, None) for name in storey.drawn if not walls.is_empty)


@rule(Subject.WISH, "position", 0.3)
def terrace_apart(storey: Wishing) -> Iterator[LineWish]:
    """A large outdoor space cannot be reached from the living room."""
    site, large = storey.site, storey.site.brief.rules.large_outdoor
    living = tuple(room.name for room in storey.rooms if room.kind.sitting)
    for outdoor in site.storey.outdoor if living and large is not None else ():
        beside = site.facade_beside(outdoor)
        if Polygon(outdoor.polygon).area >= (large or 0) and beside.length >= OUTDOOR_DOOR_M:
            yield LineWish(living, beside, OUTDOOR_DOOR_M, f"does not reach the {outdoor.type}")


@rule(Subject.WISH, "position", 0.3)
def split_living_block(storey: Wishing) -> Iterator[NeighbourWish]:
    """A dining room or kitchen is not in one block with the living room."""
    block = [room for room in storey.rooms if room.kind.day_block and storey.site.brief.rules.living_block]
    block.sort(key=lambda room: room.kind.day_block)
    for number, room in enumerate(block[1:], 1):
        # The kitchen may link the dining room to the living room, but needs a link of its own.
        kitchens = [
            other for other in block[number:] if other.kind.cooking and room.kind.food and not room.kind.cooking
        ]
        if names := _possible_neighbours(storey, room, block[:number] + kitchens):
            yield NeighbourWish(room.name, names, True, "is not in one block with the living room")


@rule(Subject.WISH, "position", 0.08)
def stray_private_room(storey: Wishing) -> Iterator[NeighbourWish]:
    """On a storey with a bedroom, a private room adjoins no other."""
    group = [room for room in storey.rooms if room.kind.night_group and storey.site.brief.rules.private_grouped]
    for room in group if any(room.kind.sleeping for room in group) else ():
        if names := _possible_neighbours(storey, room, group):
            yield NeighbourWish(room.name, names, True, "adjoins no other private room")


@rule(Subject.WISH, "position", 0.3)
def toilets_together(storey: Wishing) -> Iterator[NeighbourWish]:
    """Two toilets share a wall."""
    toilets = [room for room in storey.rooms if room.kind.sanitary and not room.kind.bathing]
    for first, second in combinations(toilets if storey.site.brief.rules.toilets_apart else (), 2):
        yield NeighbourWish(first.name, (second.name,), False, f'shares a wall with "{second.name}"')


@rule(Subject.WISH, "position", 1.5)
def inland_garage(storey: Wishing) -> Iterator[LineWish]:
    """A garage has no outer wall for its vehicle's door. One that is not towards the street costs half as much."""
    site = storey.site
    for room in (room for room in storey.rooms if room.kind.vehicle_door and site.is_ground):
        length = room.kind.vehicle_door + BESIDE_VEHICLE_DOOR_M
        yield LineWish((room.name,), site.doorable, length, "has no outer wall for its vehicle", firm=True)
        if site.entrance:
            yield LineWish((room.name,), site.street, length, "does not lie towards the street", amount=0.5)


@rule(Subject.WISH, "position", 1.0)
def shop_off_street(storey: Wishing) -> Iterator[LineWish]:
    """A shop on the ground has no front on the street, or the homes above it have no way in of their own."""
    site = storey.site
    shops = [room for room in storey.rooms if room.kind.shop_front and site.is_ground and not site.use.indoor_shops]
    for room in shops:
        yield LineWish((room.name,), site.street, SHOP_FRONT_M, "has no front on the street", firm=True)
    halls = tuple(room.name for room in storey.rooms if room.kind.hallway)
    if halls and site.has_homes_above and any(room.kind.front_room for room in storey.rooms):
        yield LineWish(halls, site.doorable, OUTDOOR_DOOR_M, firm=True)


@rule(Subject.WISH, "position", 1.0)
def shut_in_courtyard(storey: Wishing) -> Iterator[LineWish]:
    """No room that people walk through lies on a courtyard, to have its door."""
    site = storey.site
    public = tuple(room.name for room in storey.rooms if room.kind.walk_through and not room.kind.shaft)
    for ring in site.outline.interiors if public and site.is_ground else ():
        yield LineWish(public, ring & site.facade, OUTDOOR_DOOR_M)


@rule(Subject.WISH, "position", 1.0)
def one_way_out(storey: Wishing) -> Iterator[LineWish]:
    """A ground storey for many people has no public room on a wall that is well away from its entrance."""
    site = storey.site
    public = tuple(room.name for room in storey.rooms if room.kind.walk_through and not room.kind.shaft)
    if public and site.is_ground and site.entrance and site.needs_two_ways_out:
        near = LineString(site.entrance).buffer(least_apart(site) + OUTDOOR_DOOR_M)
        yield LineWish(public, site.doorable - near, OUTDOOR_DOOR_M)


@rule(Subject.WISH, "position", 0.6)
def no_gallery(storey: Wishing) -> Iterator[LineWish]:
    """No landing or other public room looks into a void."""
    site = storey.site
    public = tuple(room.name for room in storey.rooms if room.kind.walk_through and not room.kind.shaft)
    voids = [room.shape for room in site.kept.values() if room.kind.void]
    voids += [Polygon(item.polygon) for item in site.storey.fixed if item.type == "void"]
    for void in voids if public and storey.aims else ():
        yield LineWish(public, void.boundary - site.outline.boundary.buffer(ON_OUTLINE_M), GALLERY_M)


@rule(Subject.WISH, "position", 0.5)
def tall_room_inland(storey: Wishing) -> Iterator[LineWish]:
    """The share that a tall room lacks of an outer wall. Further in, it may cut the storey above apart."""
    for room in (room for room in storey.rooms if room.span > 1 and storey.aims):
        yield LineWish((room.name,), storey.site.outline.boundary, math.sqrt(storey.aims[room.name]))


@rule(Subject.WISH, "daylight", 1.0)
def stairs_on_scarce_facade(storey: Wishing) -> Iterator[LineWish]:
    """Between party walls, stairs take the little facade that the rooms above need."""
    site = storey.site
    if storey.aims and not site.storey.windows and site.facade.length < site.outline.length / 2:
        yield from (LineWish((room.name,), site.glazable, None) for room in storey.rooms if room.kind.shaft)


@rule(Subject.WISH, "position", 0.7)
def scattered_zone(storey: Wishing) -> Iterator[NeighbourWish]:
    """A room of a zone adjoins none of those that are listed before it."""
    zones, earlier = storey.site.storey.zones(), defaultdict[str, list[RoomBrief]](list)
    for room in (room for room in storey.rooms if room.name in zones):
        if names := _possible_neighbours(storey, room, earlier[zones[room.name]]):
            yield NeighbourWish(room.name, names, True)
        earlier[zones[room.name]].append(room)


@rule(Subject.WISH, "position", 0.4)
def far_from_its_use(storey: Wishing) -> Iterator[NeighbourWish]:
    """A room does not adjoin the one that it serves, as a pantry does the kitchen."""
    for room in (room for room in storey.rooms if room.kind.beside):
        served = [other for other in storey.rooms if other.kind.like in room.kind.beside]
        if names := _possible_neighbours(storey, room, served):
            yield NeighbourWish(room.name, names, True, f'does not adjoin "{names[0]}"')


def _possible_neighbours(storey: Wishing, room: RoomBrief, among: Sequence[RoomBrief]) -> tuple[str, ...]:
    apart = set(map(frozenset, storey.site.storey.apart))
    return tuple(other.name for other in among if other is not room and frozenset((room.name, other.name)) not in apart)


def bearing_faces(site: Site) -> Iterator[tuple[BaseGeometry, BaseGeometry]]:
    """For each bearing wall with floor on both sides, the faces that look one way and those that look the other."""
    for item in site.storey.fixed if site.brief.rules.bearing_walls else ():
        edges = [(LineString(edge), left_of(*edge)) for edge in edges_of(Polygon(item.polygon))]
        longest, normal = max(edges, key=lambda edge: edge[0].length)
        if item.type == "wall" and longest.length > SHORTEST_BEARING_WALL_M:
            front, back = (
                shapely.MultiLineString([line for line, way in edges if side * way @ normal > 0.9]) for side in (1, -1)
            )
            yield front, back


def near_ducts(site: Site) -> BaseGeometry:
    """The parts of the floor's boundary from which a duct is within reach."""
    return site.floor.boundary & site.ducts.buffer(DUCT_REACH_SHARE * DUCT_REACH_M, quad_segs=2)
