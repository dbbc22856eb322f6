"""A tenant takes one stretch of a row. It is a single room, or a suite that is laid out like a small home."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import networkx as nx
import numpy as np

from solver_core.geometry.shapes import Floats
from solver_core.large.rows.row import Row
from solver_core.layout.problem.posing import WINDOW_CONTACT_M, Stage
from solver_core.layout.problem.problem import door_contact
from solver_core.model.areas import hard_range, target_of, tolerance_of
from solver_core.model.room_list import RoomBrief
from solver_core.prices.wishes import BESIDE_VEHICLE_DOOR_M, near_ducts

FRONTAGE_M = 1.2
"""A tenant needs this much wall along a corridor, for a door and the wall beside it."""
MOST_SLENDER = 3.2
"""A single room is at most this many times as deep as it is wide."""
SMALL_ZONE_ROOMS = 6
"""A zone with no more rooms than this keeps them side by side in one row."""
LARGEST_NEIGHBOUR_M2 = 110
"""A larger room may be too deep for a row, so no other is tied to it unasked."""
LARGEST_SUITE = 20
"""A zone with more rooms than this is never laid out as a suite."""
MOST_BEDROOMS_WITHOUT_LIVING = 3
"""A zone with more bedrooms than this and no living room is a wing of a hotel or hostel, and no home."""
SUITE_HALL_SHARE = 0.1
"""A suite that lists no circulation gets this share more floor, for a hall."""
SUITE_WIDTH_M = 4.2
"""A suite is at least this wide along its row, unless it is very small."""
ELASTIC_WEIGHT = 0.08
"""A room without a target minds missing its usual area this much, where a room with one minds by 1."""
DEEP_ENOUGH_M = 2.9
"""A row this deep is not too shallow for any tenant."""
SUITE_OVERSIZE_FACTOR = 1.1
"""A listed suite does not fit a row from which it would take more than this many times its greatest area."""
TOLERANCE_SHARE = 0.96
"""Cuts use only this share of a target's tolerance, so that rounding cannot take a room outside it."""
ELASTIC_LOW_FACTOR = 0.7
"""A room without a target may shrink to this many times its usual area."""
ELASTIC_HIGH_FACTOR = 1.5
"""A room without a target may grow to this many times its usual area."""
NEW_WINDOW_MARGIN_M = 0.7
"""A room that needs daylight takes this much more facade if the brief places no windows."""
EDGE_WISH_M = 1.0
"""A room runs this far along each part of the outline that it asks for."""
DUCT_CONTACT_M = 0.2
"""A room that needs a duct has this much wall near one."""
LEAST_FREE_SCALE = 0.5
"""A zone's area shrinks its rooms without an area to no less than this share of their usual one."""
SUITE_FACADE_MARGIN_M = 0.25
"""Each room of a suite that needs daylight takes this much more facade than its least width."""
SUITE_LOW_FACTOR = 0.9
"""A listed suite may shrink to this many times the area of its rooms and hall."""
SUITE_HIGH_FACTOR = 1.2
"""A listed suite may grow to this many times the area of its rooms and hall."""
SMALL_SUITE_WIDTH_SHARE = 0.65
"""A very small suite needs only this share of the width of a square of its area."""


@dataclass(frozen=True, eq=False)
class Tenant:
    name: str
    rooms: tuple[RoomBrief, ...]
    zones: tuple[RoomBrief, ...]
    """These zones hold the tenant, from the outermost in."""
    area: float
    low: float
    high: float
    width: float
    """The tenant is at least this many metres wide along the row."""
    light: float = 0
    """The tenant needs this many metres of facade."""
    weight: float = 1
    suite: bool = False
    counts: dict[str, int] = field(default_factory=dict)
    """A home whose rooms are to be proposed has so many of each type."""
    follows: bool = False
    """This is true if a door joins the tenant to the one before it."""
    covers: Floats = field(default_factory=lambda: np.zeros((0, 2)))
    near: Floats | None = None
    contacts: tuple[tuple[Floats, float], ...] = ()
    """Each contact holds lines of the outline, and how many metres of them the tenant needs."""

    @property
    def label(self) -> str:
        """Return the words by which messages name the tenant."""
        return f'zone "{self.zones[-1].name}"' if self.zones else f'"{self.name}"'

    def widths(self, row: Row, axes: Floats) -> tuple[float, float]:
        """Return the range of the tenant's extent along a row. `axes` are the brief's x and y."""
        least, most, room = self.width, math.inf, self.rooms[0] if self.rooms and not self.suite else None
        if room and (room.width or room.depth or room.size or room.aspect):
            along = int(np.abs(axes @ row.frame.axes[0]).argmax())
            lengthwise, across = (room.width, room.depth)[:: 1 - 2 * along]
            least = max(least, room.size[along] if room.size else 0, self.area / across[1] if across else 0)
            least = max(least, 1.02 * math.sqrt(self.area / room.aspect[1]) if room.aspect else 0)
            if room.aspect and max(least, self.area / row.depth) ** 2 > self.area / room.aspect[0] / 1.04:
                least = max(least, 1.02 * math.sqrt(self.area * room.aspect[0]))
            most = math.sqrt(self.area * room.aspect[1]) if room.aspect else most
            most = min(most, self.area / across[0] if across and across[0] else math.inf)
            if lengthwise:
                least, most = min(max(least, lengthwise[0]), lengthwise[1] - 0.06), min(most, lengthwise[1])
        return least, most

    def demand(self, row: Row, axes: Floats) -> float:
        """Return the floor that the tenant takes from a row, which is infinite if it does not fit.

        A room too small for the row's depth stands at the back, behind a recess of the corridor.
        """
        least, most = self.widths(row, axes)
        demand = max(self.area, (least + row.around.step) * row.depth)
        narrowest = self.width if self.suite else self.rooms[0].kind.min_width
        if (
            row.depth < min(narrowest, DEEP_ENOUGH_M)
            or self.low / row.depth > most
            or demand * self.low / self.area > row.area[-1]
        ):
            return math.inf
        return math.inf if self.suite and self.rooms and demand > SUITE_OVERSIZE_FACTOR * self.high else demand


def single(stage: Stage, room: RoomBrief, zones: tuple[RoomBrief, ...], usual: float | None = None) -> Tenant:
    """Make a tenant of one room. `usual` is its area if the brief gives none."""
    room = stage.site.eased(room)
    low, high = hard_range(room)
    if target := target_of(room):
        area, leeway = target, TOLERANCE_SHARE * tolerance_of(target)
        low, high = max(low, area - leeway), area + leeway
    else:
        area = (
            min(max(usual or room.kind.usual_area, low), high) if room.area is None else (low + min(high, 2 * low)) / 2
        )
        low, high = max(low, ELASTIC_LOW_FACTOR * area), min(high, ELASTIC_HIGH_FACTOR * area)
    contacts = [(stage.lines(edges), EDGE_WISH_M) for edges in stage.site.edge_wishes(room).values()]
    contacts += [(stage.lines(near_ducts(stage.site)), DUCT_CONTACT_M)] if room.duct else []
    if room.kind.vehicle_door and stage.site.is_ground and len(walls := stage.lines(stage.site.doorable)):
        contacts.append((walls, room.kind.vehicle_door + BESIDE_VEHICLE_DOOR_M))
    return Tenant(
        room.name,
        (room,),
        zones,
        area,
        low,
        high,
        width=max(
            room.kind.min_width + 0.1,
            room.kind.vehicle_door and room.kind.vehicle_door + BESIDE_VEHICLE_DOOR_M,
            FRONTAGE_M,
            door_contact(stage.site.brief.dimensions),
            math.sqrt(area / MOST_SLENDER),
        ),
        light=(WINDOW_CONTACT_M + NEW_WINDOW_MARGIN_M * (not stage.site.storey.windows)) * room.needs_daylight,
        weight=1 if target else ELASTIC_WEIGHT,
        covers=stage.frame.points_in(np.reshape(room.covers, (-1, 2))),
        near=None if room.near is None else stage.frame.points_in(room.near),
        contacts=tuple(contacts),
    )


def parties_of(stage: Stage, without: set[str], together: bool) -> list[tuple[Tenant, ...]]:
    """Return the storey's rooms in the brief's order, as runs of tenants that doors keep side by side.

    With `together`, so are the rooms of a small zone, and each room and the one that it serves.
    """
    storey = stage.site.storey
    tenants = {one.name: one for one in _tenants(stage, storey.rooms, (), None) if one.name not in without}
    doors: nx.Graph[str] = nx.Graph()
    doors.add_nodes_from(tenants)
    pairs = [(name, others[0]) for name, others in storey.door_choices() if without.isdisjoint(others)]
    doors.add_edges_from(pair for pair in (*pairs, *storey.open) if without.isdisjoint(pair))
    innermost = {one.zones[-1].name: one.zones[-1] for one in tenants.values() if one.zones}
    homes = {name: zone for name, zone in innermost.items() if _is_suite(zone)}
    for zone in homes.values():
        nx.add_star(doors, [room.name for room in zone.leaves() if room.name in tenants])
    in_homes = {room.name for zone in homes.values() for room in zone.leaves()}
    for first, second in _neighbours([one for one in tenants.values() if one.name not in in_homes]) if together else ():
        joined = nx.node_connected_component(doors, first) | nx.node_connected_component(doors, second)
        is_chain = all(doors.degree[name] <= 2 - (name in (first, second)) for name in joined)
        if is_chain and not nx.has_path(doors, first, second):
            doors.add_edge(first, second)
    order = {name: number for number, name in enumerate(tenants)}
    parties: list[tuple[Tenant, ...]] = []
    for names in nx.connected_components(doors):
        members = [tenants[name] for name in sorted(names, key=order.__getitem__)]
        ends = [one.name for one in members if doors.degree[one.name] < 2]
        home = any(one.zones and one.zones[-1].name in homes for one in members)
        if home or not ends or any(doors.degree[name] > 2 for name in names):
            parties.append((_suite(members),))
        else:
            chain = enumerate(nx.dfs_preorder_nodes(doors, ends[0]))
            parties.append(tuple(replace(tenants[name], follows=number > 0) for number, name in chain))
    return parties


def _neighbours(tenants: list[Tenant]) -> Iterator[tuple[str, str]]:
    """Yield the pairs that should lie side by side, although no door joins them."""
    zones: dict[str, list[str]] = defaultdict(list)
    for one in tenants:
        if one.zones:
            zones[one.zones[0].name].append(one.name)
        for other in tenants if one.rooms[0].kind.beside else ():
            if other.rooms[0].kind.like in one.rooms[0].kind.beside and other.area < LARGEST_NEIGHBOUR_M2:
                yield one.name, other.name
    for names in (names for names in zones.values() if len(names) <= SMALL_ZONE_ROOMS):
        yield from pairwise(names)


def _tenants(
    stage: Stage, rooms: Sequence[RoomBrief], zones: tuple[RoomBrief, ...], scale: float | None
) -> Iterator[Tenant]:
    for room in rooms:
        if room.rooms is None:
            first, *others = room.leaves()
            yield (tenant := single(stage, first, zones, scale and scale * room.kind.usual_area))
            yield from (replace(tenant, name=leaf.name, rooms=(leaf,)) for leaf in others)
        else:
            yield from _tenants(stage, room.rooms, (*zones, room), _free_scale(room) or scale)


def _free_scale(zone: RoomBrief) -> float | None:
    """Return by what factor a zone's rooms without an area must grow for the zone to have its own."""
    area = sum(zone.area) / 2 if isinstance(zone.area, tuple) else zone.area
    rooms = list(zone.leaves())
    free = sum(room.kind.usual_area for room in rooms if room.area is None and room.size is None)
    stated = sum(target_of(room) or hard_range(room)[0] for room in rooms if room.area or room.size)
    return max((area - stated) / free, LEAST_FREE_SCALE) if area and free else None


def _is_suite(zone: RoomBrief) -> bool:
    """A home, or a small zone with circulation of its own, has one front door."""
    kinds = [room.kind for room in zone.leaves()] if all(room.rooms is None for room in zone.rooms or ()) else []
    if not any(kind.sitting for kind in kinds) and sum(kind.sleeping for kind in kinds) > MOST_BEDROOMS_WITHOUT_LIVING:
        return False
    return 1 < len(kinds) <= LARGEST_SUITE and any(
        kind.sleeping or kind.sitting or (kind.hallway and kind.walkway and not kind.sales_floor) for kind in kinds
    )


def _suite(members: list[Tenant]) -> Tenant:
    rooms = tuple(one.rooms[0] for one in members)
    hall = 0 if any(room.kind.circulation for room in rooms) else SUITE_HALL_SHARE
    area = (1 + hall) * sum(one.area for one in members)
    light = sum(room.kind.min_width + SUITE_FACADE_MARGIN_M for room in rooms if room.needs_daylight)
    nears = [one.near for one in members if one.near is not None]
    return Tenant(
        members[0].zones[-1].name if members[0].zones else members[0].name,
        rooms,
        members[0].zones,
        area,
        SUITE_LOW_FACTOR * area,
        SUITE_HIGH_FACTOR * area,
        width=max(min(SUITE_WIDTH_M, SMALL_SUITE_WIDTH_SHARE * math.sqrt(area)), light),
        light=light,
        suite=True,
        covers=np.concatenate([one.covers for one in members]),
        near=np.mean(nears, axis=0) if nears else None,
        contacts=tuple(contact for one in members for contact in one.contacts),
    )
