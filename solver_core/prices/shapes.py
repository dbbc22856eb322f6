"""The rules on the size, shape and place of each room."""

import math
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any

import numpy as np
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import Floats, opened
from solver_core.model.vocabulary.needs import RoomType
from solver_core.model.vocabulary.room_types import room_type
from solver_core.prices.table import Subject, rule

Amount = Any
"""One number, or an array with a number for each of many candidate shapes. Rules on a Form must take either."""

BEST_SQUARENESS = 0.85
"""A room's squareness is its width squared over its area. Beyond this much it gets no better."""
VERY_OBLONG_SHARE = 0.6
"""A room with less than this share of its best squareness is priced twice."""
WIDEST_SHARE = 0.97
"""A small room is not expected to be wider than this share of the side of a square of its area."""
HALLWAY_NOTCH_SHARE = 0.375
"""A corner in a hall or corridor counts for this share of one in another room."""
PLACE_RADIUS_SHARE, PLACE_RADIUS_M = 0.35, 0.4
"""A room is at its `near` while its centre is within this share of its side, and this many metres more."""
DAYLIGHT_REACH_M = 6.0
SMALL_ROOM_M2 = 12
"""A room of this size or less cannot run beyond the reach of daylight."""
NIGHT_WALK_M = 2.5
USABLE_WIDTH_M, USABLE_WIDTH_SHARE = 2.1, 0.7
"""Floor can be furnished where it is this wide, or has this share of the room's width."""


@dataclass(frozen=True, eq=False)
class Demand:
    """What is asked of one room."""

    name: str
    type: str
    target: float
    """The area to aim for."""
    _: KW_ONLY
    weight: float = 1.0
    """How much its size matters: 1 if the brief states one, and less if the solver chose it."""
    size: tuple[float, float] | None = None
    near: Floats | None = None
    least_area: float = 0
    """The area below which its essential pieces seldom fit, or its stated target if that is less."""
    stretch: float = 0
    """The square metres that circulation may add to reach rooms of the solver's choice. Other rooms have 0."""

    @cached_property
    def kind(self) -> RoomType:
        return room_type(self.type)

    @cached_property
    def good_width(self) -> float:
        """The width below which the room is cramped, given the size that it is asked to have."""
        return min(self.kind.good_width, WIDEST_SHARE * self.target**0.5, *(self.size or ()))

    @cached_property
    def good_squareness(self) -> float:
        """The squareness beyond which the room gets no better. Circulation may be as long as it likes."""
        if self.kind.circulation:
            return 0.0
        return min(BEST_SQUARENESS, min(self.size) / max(self.size)) if self.size else BEST_SQUARENESS


@dataclass(eq=False, slots=True)
class Form:
    """The measures of a shape that a room could have. A stage leaves at zero those that it cannot see."""

    area: Amount
    width: Amount
    """The diameter of the largest circle inside."""
    sides: tuple[Amount, Amount]
    """Its extents along x and y."""
    centre: tuple[Amount, Amount]
    area_error: Amount = 0.0
    """The share of its target by which it is too large or too small."""
    unfilled: Amount = 0.0
    """The share of its bounding rectangle that it leaves out."""
    notches: Amount = 0.0
    """The inward corners that partitions give it."""
    tail: Amount = 0.0
    """The square metres that are too narrow to furnish."""
    islands: Amount = 0.0
    """The ducts and pillars that stand free in it."""
    bearing_walls: Amount = 0.0
    """The bearing walls of which it has both faces."""


@dataclass(eq=False, slots=True)
class PlacedRoom:
    """A room in a layout whose walls are in place, in the solver's frame."""

    demand: Demand
    form: Form
    shape: Polygon
    storey: "list[PlacedRoom]"
    """All the rooms of the layout, this one among them."""
    jogs: float = 0.0
    skews: float = 0.0
    """Its partitions that meet the facade askew, each counted up to four times where it cuts a sharp tip."""
    from_facade: float = 0.0
    """The distance from its furthest corner to its own facade, if it has one and needs daylight."""
    arm: float = 0.0
    """The square metres that lie in arms too thin to use as part of the room."""
    reaches_by_arm: bool = False
    """Whether it has its window, or the wall that it asks for, only at the end of such an arm."""
    beyond_doors: float = 0.0
    """The square metres past its last door, if it is circulation that the solver draws."""


def excess(amount: Amount, limit: Amount) -> Amount:
    """How far the amount is above the limit, or 0. This is quick for numbers and for arrays."""
    over = amount - limit
    return (over + abs(over)) / 2


def unfilled_share(shape: BaseGeometry) -> float:
    return max(1 - shape.area / shape.oriented_envelope.area, 0)


def tail_area(shape: Polygon, width: float) -> float:
    return max(shape.area - opened(shape, min(USABLE_WIDTH_M, USABLE_WIDTH_SHARE * width)).area, 0)


@rule(Subject.FORM, "areas", 1.6, worst=0.5)
def area_miss(room: Demand, form: Form) -> Amount:
    """The share of its target by which a room's area is off."""
    return 0.0 if room.stretch else room.weight * form.area_error


@rule(Subject.FORM, "areas", 3.0)
def large_area_miss(room: Demand, form: Form) -> Amount:
    """The square of that share, so that several small misses beat one large one."""
    return 0.0 if room.stretch else room.weight * (form.area_error - excess(form.area_error, 1)) ** 2


@rule(Subject.FORM, "areas", 0.045)
def corridor_area(room: Demand, form: Form) -> Amount:
    """Each square metre by which a corridor that the solver draws is off its share of the floor."""
    return room.target * form.area_error if room.stretch else 0.0


@rule(Subject.LAYOUT, "areas", 0.135)
def dead_end(room: PlacedRoom) -> float:
    """Each square metre of such a corridor that lies beyond its last door."""
    return room.beyond_doors


@rule(Subject.FORM, "corners", 0.12, worst=4)
def notch(room: Demand, form: Form) -> Amount:
    """Each inward corner that partitions give a room."""
    return form.notches * notch_share(room)


def notch_share(room: Demand) -> float:
    return HALLWAY_NOTCH_SHARE if room.kind.circulation else 1.0


@rule(Subject.LAYOUT, "corners", 0.08)
def jog(room: PlacedRoom) -> float:
    """Each piece of partition that is too short to stand anything against."""
    return room.jogs


@rule(Subject.LAYOUT, "corners", 0.13)
def skewed_partition(room: PlacedRoom) -> float:
    """Each partition that meets the facade of an angled wing askew."""
    return room.skews


@rule(Subject.FORM, "convexity", 0.25, worst=0.5)
def ragged_room(room: Demand, form: Form) -> Amount:
    """The share of its bounding rectangle that a room leaves out."""
    return 0.0 if room.kind.circulation else form.unfilled


@rule(Subject.FORM, "convexity", 0.09)
def tail(room: Demand, form: Form) -> Amount:
    """Each square metre of a room that is too narrow to furnish."""
    return 0.0 if room.kind.circulation else form.tail


@rule(Subject.LAYOUT, "convexity", 0.1)
def thin_arm(room: PlacedRoom) -> float:
    """Each square metre of a room that lies in an arm narrower than 1.5 m."""
    return room.arm


@rule(Subject.LAYOUT, "daylight", 1.2)
def facade_through_arm(room: PlacedRoom) -> float:
    """A room reaches its window, or the wall that it asks for, only through such an arm."""
    return room.reaches_by_arm


@rule(Subject.FORM, "convexity", 0.3)
def island(room: Demand, form: Form) -> Amount:
    """Each duct or pillar that stands free in a room."""
    return form.islands


@rule(Subject.LAYOUT, "convexity", 0.025)
def winding_corridor(room: PlacedRoom) -> float:
    """Each metre of wall that circulation has beyond that of a square of its area."""
    return room.shape.length - 4 * math.sqrt(room.form.area) if room.demand.kind.circulation else 0.0


@rule(Subject.FORM, "dimensions", 0.5, worst=0.03)
def narrow_room(room: Demand, form: Form) -> Amount:
    """Each metre by which a room is narrower than its furniture wants."""
    return excess(room.good_width, form.width)


@rule(Subject.LAYOUT, "dimensions", 2.0)
def cramped_room(room: PlacedRoom) -> float:
    """Each square metre by which a room is too small for its essential pieces, unless it is asked to be."""
    return max(room.demand.least_area - room.form.area, 0)


@rule(Subject.FORM, "dimensions", 2.0)
def short_room(room: Demand, form: Form) -> Amount:
    """Each metre by which a room is too short both ways for its one essential piece, as a toilet or garage can be."""
    if not room.kind.good_length:
        return 0.0
    return excess(room.kind.good_length, form.sides[0] + excess(form.sides[1], form.sides[0]))


@rule(Subject.FORM, "dimensions", 0.85)
def oblong_room(room: Demand, form: Form) -> Amount:
    """The squareness that a room lacks, which is its width squared over its area."""
    return excess(room.good_squareness, form.width**2 / form.area)


@rule(Subject.FORM, "dimensions", 0.8)
def very_oblong_room(room: Demand, form: Form) -> Amount:
    """The same once more, for a room that is over twice as long as it is wide."""
    return excess(VERY_OBLONG_SHARE * room.good_squareness, form.width**2 / form.area)


@rule(Subject.FORM, "dimensions", 0.65)
def size_miss(room: Demand, form: Form) -> Amount:
    """The share by which each side of a room is off its `size`."""
    return room.weight * sum(abs(side / wanted - 1) for side, wanted in zip(form.sides, room.size or ()))


@rule(Subject.FORM, "position", 0.7)
def far_from_place(room: Demand, form: Form) -> Amount:
    """Each metre by which a room would have to move to lie on its `near`."""
    if room.near is None:
        return 0.0
    return excess(distance_from(room.near, form), PLACE_RADIUS_SHARE * math.sqrt(room.target) + PLACE_RADIUS_M)


def distance_from(point: Floats, form: Form) -> Amount:
    return np.hypot(form.centre[0] - point[0], form.centre[1] - point[1])


@rule(Subject.FORM, "position", 0.3)
def bearing_wall_inside(room: Demand, form: Form) -> Amount:
    """Each bearing wall that stands inside a room, where a partition could have run along it."""
    return form.bearing_walls


@rule(Subject.LAYOUT, "position", 0.04)
def night_walk(room: PlacedRoom) -> float:
    """Each metre beyond 2.5 between a bedroom and the nearest bathroom."""
    if not room.demand.kind.sleeping:
        return 0.0
    gaps = (_gap(room.shape, other.shape) for other in room.storey if other.demand.kind.bathing)
    return max(min(gaps, default=0) - NIGHT_WALK_M, 0)


def _gap(first: Polygon, second: Polygon) -> float:
    """The way between two bounding boxes, along x and then y."""
    here, there = first.bounds, second.bounds
    return sum(max(here[axis] - there[axis + 2], there[axis] - here[axis + 2], 0) for axis in (0, 1))


@rule(Subject.LAYOUT, "daylight", 0.06)
def deep_room(room: PlacedRoom) -> float:
    """Each metre by which a room that needs daylight runs on beyond 6 m from its facade."""
    return max(room.from_facade - DAYLIGHT_REACH_M, 0)
