"""Prices a layout room by room, so that the search can rank layouts and find the part most worth solving again."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from solver_core.geometry.cleaning import Layout
from solver_core.geometry.segments import boundary_segments
from solver_core.geometry.shapes import WIDTH_PRECISION_M, Floats, aspect_of, grown
from solver_core.layout.assessment.measures import placed_rooms
from solver_core.layout.assessment.meetings import Meetings
from solver_core.layout.problem.likeness import CLUSTER_RADIUS
from solver_core.layout.problem.problem import Problem, RoomSpec
from solver_core.model.limits import COVER_REACH_M, SHARED_WALL_M, SLACK_M
from solver_core.parts.walkable import walkable_parts
from solver_core.prices.finished_rooms import FinishedStorey
from solver_core.prices.shapes import PlacedRoom
from solver_core.prices.table import PARTS, Part, Subject
from solver_core.prices.wishes import ADJOINING_M
from solver_core.runtime.refusal import Obstacle

BREACH = 1.0
"""A missed requirement costs this much, and its shortfall on top."""
WORST_SHORTFALL = 2.0
"""No shortfall costs more than this."""
AREA_SHORTFALL = 3.0
"""An area outside its range falls short by this many times its share of the target."""
LIKENESS_SHORTFALL = 6.0
"""A layout that is too like an earlier alternative pays this for each share of the floor that it has yet to change."""
TOUCHING_M = SHARED_WALL_M / 2
"""Rooms that must be apart, and a partition and an opening, may share this much."""
FULLY_SHUNNED_M = 0.6
"""A room pays in full for lying on lines that it shuns once it has this much of them."""
SECOND_PART_M2 = 0.1
"""A room is cut in two when a person could stand in a second part of this size and not walk to the first."""

Breach = tuple[str, Obstacle]
"""A requirement that a layout misses, and the room that misses it. No one room is to blame if that is empty."""


@dataclass(frozen=True, eq=False)
class Assessment:
    layout: Layout
    bill: Floats
    """The price of each room of the problem, in a column for each part of the score and one for its breaches."""
    breaches: tuple[Breach, ...]
    meetings: Meetings
    leaning: float
    """The part of the cost that ranks layouts but is no flaw: the seed's taste, and the pull of places."""

    @cached_property
    def costs(self) -> Floats:
        """The whole price of each room."""
        return self.bill.sum(axis=1)

    @cached_property
    def cost(self) -> float:
        return float(self.costs.sum()) + self.leaning

    def draw_room(self, random: np.random.Generator) -> int:
        """The number of a room, most likely of the costliest."""
        weights = np.round(self.costs, 4) ** 2 + 1e-6
        return int(random.choice(len(weights), p=weights / weights.sum()))

    def with_finish(self, floor: FinishedStorey) -> "Assessment":
        """The assessment with the prices that only the layout's doors and windows show."""
        problem, bill = self.meetings.problem, self.bill.copy()
        bill[:, :-1] += [
            problem.prices.by_part(Subject.STOREY, floor, floor.storey.room(name)) for name in problem.index
        ]
        return replace(self, bill=bill)

    def with_breaches(self, breaches: Sequence[Breach]) -> "Assessment":
        """The assessment of a layout that turns out to miss requirements which its price did not show."""
        problem, bill = self.meetings.problem, self.bill.copy()
        blamed = np.array([name in dict(breaches) for name in problem.index]) + 1 / len(problem.rooms)
        bill[:, -1] += BREACH * problem.prices.emphasis * blamed
        return replace(self, bill=bill, breaches=tuple(breaches))


def assess(problem: Problem, layout: Layout) -> Assessment:
    shapes = [layout[room.name] for room in problem.rooms]
    meetings = Meetings(problem, *boundary_segments(shapes))
    placed, prices = placed_rooms(meetings, shapes), problem.prices
    bill = np.zeros((len(shapes), len(PARTS) + 1))
    bill[:, :-1] = [prices.by_part(Subject.FORM, room.demand, room.form) for room in placed]
    bill[:, :-1] += [prices.by_part(Subject.LAYOUT, room) for room in placed]
    for name, part, price in _unmet_wishes(meetings):
        bill[problem.index[name], PARTS.index(part)] += price

    breaches = []
    for name, obstacle, shortfall in _shortfalls(meetings, placed):
        if shortfall > 1e-3:
            bill[problem.index[name], -1] += prices.emphasis * (BREACH + min(shortfall, WORST_SHORTFALL))
            breaches.append((name, obstacle))
    if shortfall := _likeness_shortfall(problem, layout):
        bill[:, -1] += (BREACH + LIKENESS_SHORTFALL * shortfall) * shapely.area(shapes) / problem.floor.area
        breaches.append(("", Obstacle.LIKENESS))

    leaning = sum(problem.taste_for(room, one.form) for room, one in zip(problem.rooms, placed))
    leaning += sum(
        cost * (shape & region).area / shape.area
        for room, shape in zip(problem.rooms, shapes)
        for region, cost in room.pulls
    )
    return Assessment(layout, bill, tuple(breaches), meetings, float(leaning))


def _unmet_wishes(meetings: Meetings) -> Iterator[tuple[str, Part, float]]:
    """What rooms pay for the options that they settle for, and for the wishes that the problem has priced."""
    problem = meetings.problem
    for link in problem.links:
        yield link.room, "position", link.others[meetings.partner(link, problem.door_contact)[0]]
    for contact in problem.contacts:
        name, length = meetings.holder(contact, contact.length - 0.01)
        yield name, contact.part, contact.rooms[name] + (contact.weight or 0) * max(1 - length / contact.length, 0)
    for shunned in problem.shunned:
        if shunned.weight:
            length = meetings.length_on(shunned.room, shunned.lines)
            yield shunned.room, shunned.part, shunned.weight * min(length / FULLY_SHUNNED_M, 1)
    adjoining, index = (meetings.shared >= ADJOINING_M).tolist(), problem.index
    for wish in problem.wishes:
        if any(adjoining[index[wish.room]][index[name]] for name in wish.others) != wish.together:
            yield wish.room, wish.part, wish.weight


def _shortfalls(meetings: Meetings, placed: list[PlacedRoom]) -> Iterator[tuple[str, Obstacle, float]]:
    """Each requirement, with how far the layout is from meeting it. That is zero or less where it does."""
    problem = meetings.problem
    for room, one in zip(problem.rooms, placed):
        for obstacle, shortfall in _own_shortfalls(room, one, meetings.edges[meetings.own[room.name], 0]):
            yield room.name, obstacle, shortfall
    for link in problem.links:
        yield link.room, Obstacle.DOOR, problem.door_contact - meetings.partner(link, problem.door_contact)[1]
    for first, second in problem.apart:
        yield first, Obstacle.APART, meetings.shared[problem.index[first], problem.index[second]] - TOUCHING_M
    for contact in problem.contacts:
        if contact.weight is None:
            name, length = meetings.holder(contact, contact.length - 0.01)
            yield name, Obstacle.BOUNDARY, contact.length - 0.01 - length
    for shunned in problem.shunned:
        if shunned.weight is None:
            yield shunned.room, Obstacle.APART, meetings.length_on(shunned.room, shunned.lines) - TOUCHING_M
    for wall, faces in zip(problem.partitions, meetings.on(problem.partitions).sum(axis=0)):
        line = shapely.LineString(wall)
        crossed = max(placed, key=lambda one: round((line & grown(one.shape, -SLACK_M)).length, 3))
        yield crossed.demand.name, Obstacle.KEPT, line.length - faces / 2 - SLACK_M
    for shares in np.add.reduceat(meetings.on(problem.unbroken), meetings.starts).T.tolist():
        yield problem.rooms[shares.index(max(shares))].name, Obstacle.BOUNDARY, sum(shares) - max(shares) - TOUCHING_M


def _own_shortfalls(room: RoomSpec, placed: PlacedRoom, corners: Floats) -> Iterator[tuple[Obstacle, float]]:
    shape, form = placed.shape, placed.form
    yield Obstacle.AREA, AREA_SHORTFALL * max(room.low - form.area, form.area - room.high) / room.target
    yield Obstacle.WIDTH, room.kind.min_width + WIDTH_PRECISION_M - form.width
    for extent in room.extents:
        span = float(np.ptp(corners @ extent.direction))
        yield Obstacle.EXTENT, max(extent.low - span, span - extent.high) - SLACK_M / 6
    if room.aspect:
        aspect = aspect_of(shape)
        yield Obstacle.ASPECT, max(room.aspect[0] - aspect, aspect - room.aspect[1]) - SLACK_M / 2
    for point in room.covers:
        yield Obstacle.COVERS, shape.distance(shapely.Point(point)) - COVER_REACH_M
    if (room.kind.shaft or room.tall) and room.within is not None:
        yield Obstacle.PLACE if room.tall else Obstacle.STAIRS, (shape - room.within).area - 0.01
    if len(corners) > 5:
        parts = walkable_parts(shape)
        yield Obstacle.PASSAGE, float(len(parts) > 1 and parts[1].area > SECOND_PART_M2)


def _likeness_shortfall(problem: Problem, layout: Layout) -> float:
    if not problem.unlike:
        return 0.0
    cells, earlier = problem.unlike
    uses = cells.uses((room.type, layout[room.name]) for room in problem.rooms)
    return max(CLUSTER_RADIUS - min(cells.distance(uses, other) for other in earlier) + 0.01, 0)
