"""Prices a layout room by room, so that the search can rank layouts and find the part most worth solving again."""

import math
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Polygon

from solver_core.geometry.cleaning import Layout, walkable_parts
from solver_core.geometry.segments import (
    boundary_segments,
    directions_of,
    lengths_of,
    shared_lengths,
    shared_spans,
)
from solver_core.geometry.shapes import Floats, circles_in, opened
from solver_core.layout.assessment.comfort import cramped_costs, dark_costs, night_walk_costs
from solver_core.layout.assessment.meetings import Meetings
from solver_core.layout.problem.likeness import CLUSTER_RADIUS
from solver_core.layout.problem.problem import BEARING, CORRIDOR, Problem, RoomSpec
from solver_core.model.wishes import ADJOINING_M

BREACH = 1.0
"""The least that a missed requirement costs. An area that is 10% off costs about 0.2."""
JOG = 0.08
SKEW = 0.13
"""For a partition that meets the facade askew, and up to four times that where it cuts a sharp tip."""
DEAD_END_M = 1.3
ISLAND = 0.3
"""For a duct or pillar that stands free in a room."""
TAIL = 0.09
"""For each square metre of a room that is too narrow to furnish."""
OBLONG = 0.85
"""For a room of no squareness at all."""
SIZE_MISS = 1.6
USABLE_M = 2.1


@dataclass(frozen=True, eq=False)
class Assessment:
    layout: Layout
    costs: Floats
    """For each room of the problem."""
    breaches: tuple[tuple[str, str], ...]
    """Each requirement missed, as a room and a word for the requirement."""
    meetings: Meetings
    leaning: float
    """The part of the cost that ranks layouts but is no flaw: the seed's taste, and the pull of places."""

    @property
    def cost(self) -> float:
        return float(self.costs.sum()) + self.leaning

    def draw_room(self, random: np.random.Generator) -> int:
        """The number of a room, most likely of the costliest."""
        weights = np.round(self.costs, 4) ** 2 + 1e-6
        return int(random.choice(len(weights), p=weights / weights.sum()))


@dataclass(frozen=True, eq=False)
class _Form:
    shape: Polygon
    corners: Floats
    area: float
    perimeter: float
    width: float
    sides: list[float]
    """Its extents along x and y."""
    centre: Floats


def assess(problem: Problem, layout: Layout) -> Assessment:
    shapes = [layout[room.name] for room in problem.rooms]
    edges, owner = boundary_segments(shapes)
    costs = np.zeros(len(shapes))
    breaches = []

    def require(number: int, word: str, shortfall: float) -> None:
        if shortfall > 1e-3:
            costs[number] += BREACH + min(shortfall, 2)
            breaches.append((problem.rooms[number].name, word))

    meetings, index = Meetings(problem, edges, owner), problem.index
    widths, areas, bounds = circles_in(shapes, 0.01)[1].tolist(), shapely.area(shapes).tolist(), shapely.bounds(shapes)
    centres = shapely.get_coordinates(shapely.centroid(shapes))
    perimeters, sides = shapely.length(shapes).tolist(), (bounds[:, 2:] - bounds[:, :2]).tolist()
    for number, room in enumerate(problem.rooms):
        corners = edges[meetings.own[room.name], 0]
        form = _Form(
            shapes[number], corners, areas[number], perimeters[number], widths[number], sides[number], centres[number]
        )
        costs[number] = _size_cost(room, form) + _shape_cost(room, form)
        for word, shortfall in _shortfalls(room, form):
            require(number, word, shortfall)
    costs += _corner_costs(meetings)

    for link in problem.links:
        other, wall = meetings.partner(link, problem.door_contact)
        costs[index[link.room]] += link.others[other]
        require(index[link.room], "door", problem.door_contact - wall)
    for first, second in problem.apart:
        require(index[first], "apart", meetings.shared[index[first], index[second]] - 0.05)
    for contact in problem.contacts:
        name, length = meetings.holder(contact, contact.length - 0.01)
        costs[index[name]] += contact.rooms[name] + (contact.weight or 0) * max(1 - length / contact.length, 0)
        if contact.weight is None:
            require(index[name], "boundary", contact.length - 0.01 - length)
    for shunned in problem.shunned:
        length = meetings.on(shunned.lines)[meetings.own[shunned.room]].sum()
        if shunned.weight is None:
            require(index[shunned.room], "apart", length - 0.05)
        else:
            costs[index[shunned.room]] += shunned.weight * min(length / 0.6, 1)
    costs += _house_rule_costs(meetings) + _dead_end_costs(meetings, layout)
    types = [room.type for room in problem.rooms]
    costs += dark_costs(meetings) + night_walk_costs(types, bounds.tolist()) + cramped_costs(types, sides)
    if problem.unlike:
        cells, earlier = problem.unlike
        uses = cells.uses((room.type, layout[room.name]) for room in problem.rooms)
        if (shortfall := CLUSTER_RADIUS - min(cells.distance(uses, other) for other in earlier) + 0.01) > 0:
            costs += (BREACH + 6 * shortfall) * shapely.area(shapes) / problem.floor.area
            breaches.append(("", "alike"))
    for shares in np.add.reduceat(meetings.on(problem.unbroken), meetings.starts).T.tolist():
        require(shares.index(max(shares)), "boundary", sum(shares) - max(shares) - 0.05)
    centres = centres - problem.centre
    leaning = sum(float(centre @ room.leaning) for room, centre in zip(problem.rooms, centres))
    leaning += sum(
        cost * (shape & region).area / shape.area
        for room, shape in zip(problem.rooms, shapes)
        for region, cost in room.pulls
    )
    leaning += sum(
        0.25 * math.dist(centre + problem.centre, room.near)
        for room, centre in zip(problem.rooms, centres)
        if room.near is not None
    )
    return Assessment(layout, costs, tuple(breaches), meetings, leaning)


def _size_cost(room: RoomSpec, form: _Form) -> float:
    error = abs(form.area / room.target - 1)
    cost = (
        CORRIDOR * abs(form.area - room.target)
        if room.stretch
        else room.weight * (SIZE_MISS * error + 3 * min(error, 1) ** 2)
    )
    if room.size:
        cost += 0.65 * room.weight * sum(abs(side / wanted - 1) for side, wanted in zip(form.sides, room.size))
    if room.near is not None:
        cost += 0.7 * max(math.dist(form.centre, room.near) - 0.35 * math.sqrt(room.target) - 0.4, 0)
    return cost


def _shape_cost(room: RoomSpec, form: _Form) -> float:
    cost = 0.5 * max(room.good_width - form.width, 0)
    cost += ISLAND * len(form.shape.interiors) if len(form.corners) > 5 else 0
    if room.kind.circulation:
        return cost + 0.025 * (form.perimeter - 4 * math.sqrt(form.area))
    squareness = form.width**2 / form.area
    cost += OBLONG * max(room.good_squareness - squareness, 0) + 0.8 * max(0.6 * room.good_squareness - squareness, 0)
    if len(form.corners) > 4:
        cost += TAIL * max(form.area - opened(form.shape, min(USABLE_M, 0.7 * form.width)).area, 0)
    return cost


def _shortfalls(room: RoomSpec, form: _Form) -> list[tuple[str, float]]:
    shape = form.shape
    found = [
        ("area", 3 * max(room.low - form.area, form.area - room.high) / room.target),
        ("width", room.kind.min_width + 0.005 - form.width),
    ]
    for extent in room.extents:
        span = float(np.ptp(form.corners @ extent.direction))
        found.append(("extent", max(extent.low - span, span - extent.high) - 0.004))
    if room.aspect:
        sides = lengths_of(boundary_segments([shape.oriented_envelope])[0])
        aspect = sides.max() / sides.min()
        found.append(("aspect", max(room.aspect[0] - aspect, aspect - room.aspect[1]) - 0.01))
    found += [("covers", shape.distance(shapely.Point(point)) - 0.02) for point in room.covers]
    if room.kind.shaft and room.within is not None:
        found.append(("stairs", (shape - room.within).area - 0.01))
    if len(form.corners) > 5:
        parts = walkable_parts(shape)
        found.append(("passage", float(len(parts) > 1 and parts[1].area > 0.1)))
    return found


def _house_rule_costs(meetings: Meetings) -> Floats:
    problem = meetings.problem
    costs, adjoining = np.zeros(len(problem.rooms)), (meetings.shared >= ADJOINING_M).tolist()
    for wish in problem.wishes:
        here = problem.index[wish.room]
        if any(adjoining[here][problem.index[name]] for name in wish.others) != wish.together:
            costs[here] += wish.weight
    for faces in problem.bearing:
        costs += BEARING * np.all(
            [np.bincount(meetings.owner, meetings.on(face).sum(axis=1)) > 0.5 for face in faces], axis=0
        )
    return costs


def _dead_end_costs(meetings: Meetings, layout: Layout) -> Floats:
    """A corridor that the solver draws should end at its last door."""
    problem = meetings.problem
    costs = np.zeros(len(problem.rooms))
    for number, room in enumerate(problem.rooms):
        if not room.stretch:
            continue
        others = [link.room for link in problem.links if room.name in link.others]
        others += [name for link in problem.links if link.room == room.name for name in link.others]
        walls = [meetings.edges[meetings.own[name]] for name in others]
        walls += [
            contact.lines for contact in problem.contacts if room.name in contact.rooms and contact.weight is None
        ]
        if not walls:
            continue
        own = meetings.edges[meetings.own[room.name]]
        spans = shared_spans(own, np.concatenate(walls))
        edge, line = np.nonzero(spans[1] - spans[0] > 1e-4)
        runs = own[edge, 0] + np.array([span[edge, line] for span in spans])[:, :, None] * directions_of(own)[edge]
        wall = np.searchsorted(np.cumsum([len(wall) for wall in walls]), line, "right")
        if len(wall):
            # The least box that has a door's width of every one of those walls.
            among = (wall == np.unique(wall)[:, None])[:, :, None]
            low = np.where(among, runs.max(axis=0), -np.inf).max(axis=1).min(axis=0) - DEAD_END_M
            high = np.where(among, runs.min(axis=0), np.inf).min(axis=1).max(axis=0) + DEAD_END_M
            needed = shapely.clip_by_rect(
                layout[room.name], *np.minimum(low, high) - 1e-6, *np.maximum(low, high) + 1e-6
            )
            costs[number] = 3 * CORRIDOR * (layout[room.name].area - needed.area)
    return costs


def _corner_costs(meetings: Meetings) -> Floats:
    """Inward corners and short returns that partitions make, and partitions that are not square to their facade."""
    problem, edges, owner, following = meetings.problem, meetings.edges, meetings.owner, meetings.following
    along, lengths = directions_of(edges), lengths_of(edges)
    on_floor = shared_lengths(edges, problem.edges, 2e-3).sum(axis=1)
    jog = (lengths < 0.42) & (on_floor < 0.5 * lengths)
    notched = meetings.notches(problem.rim) * np.array([room.notch_cost for room in problem.rooms])[owner]
    outer = on_floor > 0.5 * lengths
    cosine = np.abs((along * along[following]).sum(axis=1))
    skewed = (outer != outer[following]) * (cosine > 0.09) * bool(problem.wings) * (1 + 3 * cosine**4)
    return np.bincount(owner, notched + JOG * jog + SKEW * skewed).astype(float)
