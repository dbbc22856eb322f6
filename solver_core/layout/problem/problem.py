"""What every stage of the search is given: one floor, or a part of one, and the rooms to put on it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate, chain, pairwise

import numpy as np
from shapely import prepare
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.cleaning import Layout
from solver_core.geometry.segments import boundary_segments
from solver_core.geometry.shapes import Floats
from solver_core.layout.problem.likeness import Cells, Uses
from solver_core.model.dimensions import Dimensions
from solver_core.model.limits import MIN_DOOR_M
from solver_core.prices.shapes import Amount, Demand, Form, distance_from, far_from_place
from solver_core.prices.table import Part, Prices

Options = dict[str, float]
"""Rooms that would do, and the cost of settling for each."""

LEANING = 0.45
"""A seed would pay this much to move one of the largest rooms across the floor, in a direction of its own."""
PLACE_PULL_SHARE = 0.36
"""Every metre between a room and its `near` costs this share of that rule's price, though it is no flaw."""
SAME_PRICE = 0.1
"""Options whose prices are this close are taken to be equally likely."""
PLACED_SHARE = 0.7
"""When this share of a storey's rooms have `near`, the points amount to a layout graph."""
DOOR_CONTACT_M = MIN_DOOR_M + 0.25
"""The least shared wall that takes the narrowest door with its frame."""


@dataclass(frozen=True, eq=False)
class Extent:
    """A hard range of a room's extent along a direction."""

    direction: Floats
    low: float
    high: float


@dataclass(frozen=True, eq=False)
class RoomSpec(Demand):
    """What is asked of a room, with the requirements that it must meet and the pulls that steer the search."""

    low: float
    high: float
    """The area must stay from `low` to `high`."""
    extents: tuple[Extent, ...] = ()
    aspect: tuple[float, float] | None = None
    covers: tuple[Floats, ...] = ()
    within: BaseGeometry | None = None
    """A region that the room may not leave."""
    tall: bool = False
    """Whether it rises through several storeys."""
    leaning: tuple[float, float] = (0, 0)
    """A cost for each metre along x and y, by which a seed prefers one of several good layouts."""
    pulls: tuple[tuple[BaseGeometry, float], ...] = ()
    """Regions, each with the cost of lying wholly in it: below zero to stay near a plan, above to differ from one."""

    @property
    def rectangular(self) -> bool:
        """Whether its constraints speak of one box."""
        return bool(self.extents or self.aspect or self.kind.shaft or self.tall)


@dataclass(frozen=True)
class Link:
    """A door or opening from a room to at least one of the others."""

    room: str
    others: Options
    opening: bool = False
    axis: int | None = None
    """When given, one walks through it along this axis."""


@dataclass(frozen=True, eq=False)
class Contact:
    """One of the rooms has a straight stretch of these lines, which lie on the floor's boundary."""

    rooms: Options
    lines: Floats
    length: float
    weight: float | None = None
    """The cost of having none of it. Without a weight the contact is required."""
    stated: bool = False
    """Whether it is from the room's `edges` or `facing`."""
    part: Part = "position"
    """The part of the score that its weight counts under."""


@dataclass(frozen=True, eq=False)
class Shunned:
    """Lines of the boundary that a room keeps off."""

    room: str
    lines: Floats
    weight: float | None = None
    """The cost of lying on them. Without a weight it may not."""
    part: Part = "position"


@dataclass(frozen=True)
class Adjacency:
    """The room should adjoin one of the others; or, when not `together`, none of them."""

    room: str
    others: tuple[str, ...]
    together: bool
    weight: float
    part: Part = "position"


@dataclass(frozen=True, eq=False)
class Problem:
    floor: BaseGeometry
    dimensions: Dimensions
    prices: Prices
    rooms: tuple[RoomSpec, ...]
    links: tuple[Link, ...]
    contacts: tuple[Contact, ...]
    apart: tuple[tuple[str, str], ...]
    shunned: tuple[Shunned, ...]
    unbroken: Floats
    """Doors and windows on the boundary, in which no partition may end."""

    wishes: tuple[Adjacency, ...] = ()
    bearing: tuple[tuple[Floats, Floats], ...] = ()
    """The two faces of each bearing wall, which one room should not both have."""
    wings: tuple[float, ...] = ()
    """The angles of wings that are not square to the frame."""
    facade: Floats = field(default_factory=lambda: np.zeros((0, 2, 2)))
    light: Floats = field(default_factory=lambda: np.zeros((0, 2, 2)))
    """Where daylight comes in."""
    unlike: tuple[Cells, tuple[Uses, ...]] | None = None
    """Layouts found before, from which this one must differ."""
    present: Layout | None = None
    """The layout that a sub-domain has, and which is not worth finding again."""
    partitions: Floats = field(default_factory=lambda: np.zeros((0, 2, 2)))
    """A wall must run along each of these lines, whichever rooms it divides."""
    inertia: float = 0.0
    """Each square metre that a sliding wall sweeps over costs this much."""

    @cached_property
    def edges(self) -> Floats:
        return boundary_segments([self.floor])[0]

    @cached_property
    def rim(self) -> BaseGeometry:
        prepare(rim := self.floor.boundary)
        return rim

    @cached_property
    def lines(self) -> tuple[Floats, dict[int, slice]]:
        """All lines that rooms meet or shun, and by the identity of each set of them, its place there."""
        sets = [self.unbroken, self.light, self.partitions]
        sets += [*(one.lines for one in self.contacts), *(one.lines for one in self.shunned)]
        distinct = {id(lines): lines for lines in (*sets, *chain(*self.bearing))}
        stops = pairwise(accumulate(map(len, distinct.values()), initial=0))
        return np.concatenate(list(distinct.values())), {key: slice(*span) for key, span in zip(distinct, stops)}

    @cached_property
    def centre(self) -> Floats:
        return np.array(self.floor.centroid.coords[0])

    @cached_property
    def doors(self) -> dict[str, float]:
        """How many doors each room can expect."""
        doors = dict.fromkeys(self.index, 0.0)
        for link in self.links:
            doors[link.room] += 1
            best = [name for name, cost in link.others.items() if cost <= min(link.others.values()) + SAME_PRICE]
            for name in best:
                doors[name] += 1 / len(best)
        return doors

    @cached_property
    def own_contacts(self) -> dict[str, list[Contact]]:
        """For each room, the contacts that no other room could meet instead."""
        return {name: [one for one in self.contacts if list(one.rooms) == [name]] for name in self.index}

    @cached_property
    def index(self) -> dict[str, int]:
        return {room.name: number for number, room in enumerate(self.rooms)}

    @property
    def placed(self) -> bool:
        """Whether so many rooms have `near` that they amount to a layout graph."""
        return sum(room.near is not None for room in self.rooms) >= PLACED_SHARE * len(self.rooms)

    @property
    def passage(self) -> float:
        """The width of a corridor between wall centre-lines."""
        return self.dimensions.corridor_width + self.dimensions.inner_wall

    @property
    def door_contact(self) -> float:
        return door_contact(self.dimensions)

    def taste_for(self, room: RoomSpec, form: Form) -> Amount:
        """The part of a shape's cost that ranks layouts but is no flaw: the seed's taste, and the pull of `near`."""
        cost = sum(slope * (at - middle) for slope, at, middle in zip(room.leaning, form.centre, self.centre) if slope)
        if room.near is None:
            return cost
        return cost + PLACE_PULL_SHARE * self.prices[far_from_place] * distance_from(room.near, form)

    def leaning(self, angles: Floats) -> Problem:
        """The problem with its largest rooms drawn, each, towards one of these directions.

        Without that, the search would lead every seed of a small brief to the same best layout.
        """
        free = [room for room in self.rooms if room.near is None and not room.kind.circulation]
        pull = LEANING / np.sqrt(self.floor.area)
        largest = sorted(free, key=lambda room: -room.target)
        ways = {room.name: (-pull * np.cos(angle), -pull * np.sin(angle)) for room, angle in zip(largest, angles)}
        return replace(self, rooms=tuple(replace(room, leaning=ways.get(room.name, (0, 0))) for room in self.rooms))

    def insisting(self, cost: float) -> Problem:
        """The problem without the options that cost more than this beyond the best."""

        def best(options: Options) -> Options:
            return {name: price for name, price in options.items() if price <= min(options.values()) + cost}

        return replace(
            self,
            links=tuple(replace(link, others=best(link.others)) for link in self.links),
            contacts=tuple(replace(contact, rooms=best(contact.rooms)) for contact in self.contacts),
        )


def door_contact(dimensions: Dimensions) -> float:
    """The least shared wall for a door. A door may be narrowed to fit, but not one that a game's player must pass."""
    return (
        max(DOOR_CONTACT_M, dimensions.door_width + DOOR_CONTACT_M - MIN_DOOR_M)
        if dimensions.player
        else DOOR_CONTACT_M
    )


def best_option(options: Options, lengths: dict[str, float], needed: float) -> str:
    """The cheapest room among those that have the length, or else the one that comes closest."""
    if len(options) == 1:
        return next(iter(options))
    return min(options, key=lambda name: (max(needed - lengths[name], 0), options[name], -round(lengths[name], 3)))
