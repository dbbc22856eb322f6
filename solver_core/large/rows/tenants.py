"""What takes one stretch of a row: a single room, or a suite of rooms that is laid out like a small home."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import networkx as nx
import numpy as np

from solver_core.geometry.shapes import Floats
from solver_core.large.rows.row import Row
from solver_core.layout.problem.posing import WINDOW_CONTACT_M, Stage
from solver_core.layout.problem.problem import door_contact
from solver_core.model.areas import hard_range, target_of, tolerance_of
from solver_core.model.brief import RoomBrief
from solver_core.prices.wishes import near_ducts

FRONTAGE_M = 1.2
"""Along a corridor, for a door and the walls beside it."""
MOST_SLENDER = 3.2
LARGEST_SUITE = 20
MOST_BEDROOMS_WITHOUT_LIVING = 3
"""A zone with more bedrooms than this and no living room is a wing of a hotel or hostel, and no home."""
SUITE_HALL_SHARE = 0.1
SUITE_WIDTH_M = 4.2
ELASTIC = 0.08
"""How much a room without a target minds being larger or smaller than usual."""


@dataclass(frozen=True, eq=False)
class Tenant:
    name: str
    rooms: tuple[RoomBrief, ...]
    zones: tuple[RoomBrief, ...]
    """From the outermost in."""
    area: float
    low: float
    high: float
    width: float
    """The least along the row."""
    light: float = 0
    """Metres of facade that it needs."""
    weight: float = 1
    suite: bool = False
    counts: dict[str, int] = field(default_factory=dict)
    """For a home whose rooms are to be proposed."""
    follows: bool = False
    """Whether a door joins it to the tenant before it."""
    covers: Floats = field(default_factory=lambda: np.zeros((0, 2)))
    near: Floats | None = None
    contacts: tuple[tuple[Floats, float], ...] = ()
    """Lines of the outline, and how much of each it needs."""

    @property
    def label(self) -> str:
        """How messages name it."""
        return f'zone "{self.zones[-1].name}"' if self.zones else f'"{self.name}"'

    def widths(self, row: Row, axes: Floats) -> tuple[float, float]:
        """The range of its extent along a row. `axes` are the brief's x and y."""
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
        """The floor that it takes from a row; infinite if it does not fit.

        A room too small for the row's depth stands at the back, behind a recess of the corridor.
        """
        least, most = self.widths(row, axes)
        demand = max(self.area, (least + row.around.step) * row.depth)
        narrowest = self.width if self.suite else self.rooms[0].kind.min_width
        if (
            row.depth < min(narrowest, 2.9)
            or self.low / row.depth > most
            or demand * self.low / self.area > row.area[-1]
        ):
            return math.inf
        return math.inf if self.suite and self.rooms and demand > 1.1 * self.high else demand


def single(stage: Stage, room: RoomBrief, zones: tuple[RoomBrief, ...], usual: float | None = None) -> Tenant:
    """A room by itself. `usual` is its area if the brief gives none."""
    low, high = hard_range(room)
    if target := target_of(room):
        area, leeway = target, 0.96 * tolerance_of(target)
        low, high = max(low, area - leeway), area + leeway
    else:
        area = (
            min(max(usual or room.kind.usual_area, low), high) if room.area is None else (low + min(high, 2 * low)) / 2
        )
        low, high = max(low, 0.7 * area), min(high, 1.5 * area)
    contacts = [(stage.lines(edges), 1.0) for edges in stage.site.edge_wishes(room).values()]
    contacts += [(stage.lines(near_ducts(stage.site)), 0.2)] if room.duct else []
    return Tenant(
        room.name,
        (room,),
        zones,
        area,
        low,
        high,
        width=max(
            room.kind.min_width + 0.1,
            FRONTAGE_M,
            door_contact(stage.site.brief.dimensions),
            math.sqrt(area / MOST_SLENDER),
        ),
        light=(WINDOW_CONTACT_M + 0.7 * (not stage.site.storey.windows)) * room.needs_daylight,
        weight=1 if target else ELASTIC,
        covers=stage.frame.points_in(np.reshape(room.covers, (-1, 2))),
        near=None if room.near is None else stage.frame.points_in(room.near),
        contacts=tuple(contacts),
    )


def parties_of(stage: Stage, without: set[str]) -> list[tuple[Tenant, ...]]:
    """The storey's rooms in the brief's order, as runs of tenants that doors keep side by side."""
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
    """How much larger than usual its rooms without an area must be for the zone to have its own."""
    area = sum(zone.area) / 2 if isinstance(zone.area, tuple) else zone.area
    rooms = list(zone.leaves())
    free = sum(room.kind.usual_area for room in rooms if room.area is None and room.size is None)
    stated = sum(target_of(room) or hard_range(room)[0] for room in rooms if room.area or room.size)
    return max((area - stated) / free, 0.5) if area and free else None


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
    light = sum(room.kind.min_width + 0.25 for room in rooms if room.needs_daylight)
    nears = [one.near for one in members if one.near is not None]
    return Tenant(
        members[0].zones[-1].name if members[0].zones else members[0].name,
        rooms,
        members[0].zones,
        area,
        0.9 * area,
        1.2 * area,
        width=max(min(SUITE_WIDTH_M, 0.65 * math.sqrt(area)), light),
        light=light,
        suite=True,
        covers=np.concatenate([one.covers for one in members]),
        near=np.mean(nears, axis=0) if nears else None,
        contacts=tuple(contact for one in members for contact in one.contacts),
    )
