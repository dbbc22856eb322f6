"""Prices a layout room by room, so that the search can rank layouts and find the part most worth solving again."""

import math
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Polygon

from solver_core.geometry.segments import (
    Ints,
    boundary_segments,
    directions_of,
    lengths_of,
    shared_lengths,
    shared_segments,
)
from solver_core.geometry.shapes import Floats, grown, polygons_of
from solver_core.layout.likeness import CLUSTER_RADIUS
from solver_core.layout.problem import (
    BEARING,
    CORRIDOR,
    DOOR_CONTACT_M,
    Contact,
    Layout,
    Problem,
    RoomSpec,
    best_option,
)
from solver_core.model.wishes import ADJOINING_M

BREACH = 1.0
"""The least that a missed requirement costs. An area that is 10% off costs about 0.13."""
NOTCH, CIRCULATION_NOTCH, JOG = 0.09, 0.04, 0.08
SKEW = 0.08
"""For a partition that meets the facade askew, and up to four times that where it cuts a sharp tip."""
DEAD_END_M = 1.3
ISLAND = 0.3
"""For a duct or pillar that stands free in a room."""
TAIL = 0.09
"""For each square metre of a room that is too narrow to furnish."""
USABLE_M = 2.1
WALKER_M = 0.85


@dataclass(frozen=True, eq=False)
class Assessment:
    layout: Layout
    costs: Floats
    """For each room of the problem."""
    breaches: tuple[tuple[str, str], ...]
    """Each requirement missed, as a room and a word for the requirement."""
    shared: Floats
    """The longest straight wall between each two rooms."""
    leaning: float
    """The part of the cost that ranks layouts but is no flaw: the seed's taste, and the pull of places."""

    @property
    def cost(self) -> float:
        return float(self.costs.sum()) + self.leaning


def assess(problem: Problem, layout: Layout) -> Assessment:
    shapes = [layout[room.name] for room in problem.rooms]
    edges, owner = boundary_segments(shapes)
    costs = np.zeros(len(shapes))
    breaches = []

    def require(number: int, word: str, shortfall: float) -> None:
        if shortfall > 1e-3:
            costs[number] += BREACH + min(shortfall, 2)
            breaches.append((problem.rooms[number].name, word))

    widths = 2 * shapely.length(shapely.maximum_inscribed_circle(shapes, 0.01))
    for number, (room, shape) in enumerate(zip(problem.rooms, shapes)):
        costs[number] = _size_cost(room, shape) + _shape_cost(room, shape, widths[number])
        for word, shortfall in _shortfalls(room, shape, widths[number]):
            require(number, word, shortfall)
    costs += _corner_costs(problem, edges, owner)

    touching = shared_lengths(edges, edges, 4e-3)
    shared = np.zeros((len(shapes), len(shapes)))
    np.maximum.at(shared, (owner[:, None], owner[None, :]), touching)
    np.fill_diagonal(shared, 0)
    for link in problem.links:
        here = problem.index[link.room]
        walls = {name: shared[here, problem.index[name]] for name in link.others}
        other = best_option(link.others, walls, DOOR_CONTACT_M)
        costs[here] += link.others[other]
        require(here, "door", DOOR_CONTACT_M - walls[other])
    for first, second in problem.apart:
        require(problem.index[first], "apart", shared[problem.index[first], problem.index[second]] - 0.05)
    for contact in problem.contacts:
        lengths = {name: contact_length(edges[owner == problem.index[name]], contact) for name in contact.rooms}
        name = best_option(contact.rooms, lengths, contact.length - 0.01)
        costs[problem.index[name]] += contact.rooms[name]
        if contact.weight is None:
            require(problem.index[name], "boundary", contact.length - 0.01 - lengths[name])
        else:
            costs[problem.index[name]] += contact.weight * max(1 - lengths[name] / contact.length, 0)
    for shunned in problem.shunned:
        length = shared_lengths(edges[owner == problem.index[shunned.room]], shunned.lines).sum()
        if shunned.weight is None:
            require(problem.index[shunned.room], "apart", length - 0.05)
        else:
            costs[problem.index[shunned.room]] += shunned.weight * min(length / 0.6, 1)
    costs += _house_rule_costs(problem, edges, owner, shared) + _dead_end_costs(problem, layout, edges, owner, touching)
    if problem.unlike:
        cells, earlier = problem.unlike
        uses = cells.uses((room.type, layout[room.name]) for room in problem.rooms)
        if (shortfall := CLUSTER_RADIUS - min(cells.distance(uses, other) for other in earlier) + 0.01) > 0:
            costs += (BREACH + 6 * shortfall) * shapely.area(shapes) / problem.floor.area
            breaches.append(("", "alike"))
    for parts in shared_lengths(edges, problem.unbroken).T:
        shares = np.bincount(owner, parts)
        require(int(shares.argmax()), "boundary", shares.sum() - shares.max() - 0.05)
    centres = shapely.get_coordinates(shapely.centroid(shapes)) - problem.centre
    leaning = sum(float(centre @ room.leaning) for room, centre in zip(problem.rooms, centres))
    leaning += sum(
        cost * (shape & region).area / shape.area
        for room, shape in zip(problem.rooms, shapes)
        for region, cost in room.pulls
    )
    leaning += sum(
        0.15 * math.dist(centre + problem.centre, room.near)
        for room, centre in zip(problem.rooms, centres)
        if room.near is not None
    )
    return Assessment(layout, costs, tuple(breaches), shared, leaning)


def contact_length(edges: Floats, contact: Contact) -> float:
    """The longest straight stretch of the contact's lines that these edges have."""
    return float(shared_lengths(edges, contact.lines).max(initial=0))


def _size_cost(room: RoomSpec, shape: Polygon) -> float:
    error = abs(shape.area / room.target - 1)
    cost = room.weight * (0.8 * error + 3 * min(error, 1) ** 2)
    if room.stretch:
        cost = CORRIDOR * abs(shape.area - room.target)
    left, bottom, right, top = shape.bounds
    if room.size:
        cost += 0.4 * room.weight * (abs((right - left) / room.size[0] - 1) + abs((top - bottom) / room.size[1] - 1))
    if room.near is not None:
        cost += 0.45 * max(math.dist(shape.centroid.coords[0], room.near) - 0.35 * math.sqrt(room.target) - 0.4, 0)
    return cost


def _shape_cost(room: RoomSpec, shape: Polygon, width: float) -> float:
    cramped = 0.5 * max(room.good_width - width, 0)
    cost = cramped + ISLAND * len(shape.interiors)
    if room.kind.circulation:
        return cost + 0.025 * (shape.length - 4 * math.sqrt(shape.area))
    squareness = width**2 / shape.area
    cost += 0.4 * max(room.good_squareness - squareness, 0) + 0.8 * max(0.6 * room.good_squareness - squareness, 0)
    if shapely.get_num_coordinates(shape) > 5:
        usable = min(USABLE_M, 0.7 * width) / 2
        cost += TAIL * max(shape.area - grown(grown(shape, -usable), usable).area, 0)
    return cost


def _shortfalls(room: RoomSpec, shape: Polygon, width: float) -> list[tuple[str, float]]:
    found = [
        ("area", 3 * max(room.low - shape.area, shape.area - room.high) / room.target),
        ("width", room.kind.min_width + 0.005 - width),
    ]
    points = shapely.get_coordinates(shape)
    for extent in room.extents:
        span = float(np.ptp(points @ extent.direction))
        found.append(("extent", max(extent.low - span, span - extent.high) - 0.004))
    if room.aspect:
        sides = lengths_of(boundary_segments([shape.oriented_envelope])[0])
        aspect = sides.max() / sides.min()
        found.append(("aspect", max(room.aspect[0] - aspect, aspect - room.aspect[1]) - 0.01))
    found += [("covers", shape.distance(shapely.Point(point)) - 0.02) for point in room.covers]
    if room.kind.shaft and room.within is not None:
        found.append(("stairs", (shape - room.within).area - 0.01))
    if len(points) > 5:
        parts = polygons_of(shape.buffer(-WALKER_M / 2, quad_segs=3))
        found.append(("passage", float(len(parts) > 1 and parts[1].area > 0.1)))
    return found


def _house_rule_costs(problem: Problem, edges: Floats, owner: Ints, shared: Floats) -> Floats:
    costs = np.zeros(len(problem.rooms))
    for wish in problem.wishes:
        here = problem.index[wish.room]
        adjoins = shared[here, [problem.index[name] for name in wish.others]].max() >= ADJOINING_M
        costs[here] += wish.weight * (adjoins != wish.together)
    for faces in problem.bearing:
        costs += BEARING * np.all(
            [np.bincount(owner, shared_lengths(edges, face).sum(axis=1)) > 0.5 for face in faces], axis=0
        )
    return costs


def _dead_end_costs(problem: Problem, layout: Layout, edges: Floats, owner: Ints, touching: Floats) -> Floats:
    """A corridor that the solver draws should end at its last door."""
    costs = np.zeros(len(problem.rooms))
    for number, room in enumerate(problem.rooms):
        if not room.stretch:
            continue
        own = edges[owner == number]
        others = [link.room for link in problem.links if room.name in link.others]
        others += [name for link in problem.links if link.room == room.name for name in link.others]
        walls = [edges[(owner == problem.index[name]) & touching[owner == number].any(axis=0)] for name in others]
        walls += [
            contact.lines for contact in problem.contacts if room.name in contact.rooms and contact.weight is None
        ]
        runs = [run.reshape(-1, 2) for wall in walls if len(run := shared_segments(own, wall))]
        if runs:
            # The least box that has a door's width of every one of those walls.
            low = np.min([run.max(axis=0) for run in runs], axis=0) - DEAD_END_M
            high = np.max([run.min(axis=0) for run in runs], axis=0) + DEAD_END_M
            needed = shapely.box(*np.minimum(low, high), *np.maximum(low, high))
            costs[number] = 3 * CORRIDOR * (layout[room.name] - needed).area
    return costs


def _corner_costs(problem: Problem, edges: Floats, owner: Ints) -> Floats:
    """Inward corners and short returns that partitions make, and partitions that are not square to their facade."""
    gaps = np.abs(edges[:, None, 1] - edges[None, :, 0]).sum(axis=2) + (owner[:, None] != owner)
    along = directions_of(edges)
    after = along[gaps.argmin(axis=1)]
    notch = along[:, 0] * after[:, 1] - along[:, 1] * after[:, 0] < -0.3
    inner = ~shapely.dwithin(problem.floor.boundary, shapely.points(edges[:, 1]), 0.05)
    on_floor = shared_lengths(edges, problem.edges, 2e-3).sum(axis=1)
    jog = (lengths_of(edges) < 0.42) & (on_floor < 0.5 * lengths_of(edges))
    price = np.array([CIRCULATION_NOTCH if room.kind.circulation else NOTCH for room in problem.rooms])
    outer = on_floor > 0.5 * lengths_of(edges)
    following = gaps.argmin(axis=1)
    cosine = np.abs((along * after).sum(axis=1))
    skewed = (outer != outer[following]) * (cosine > 0.09) * bool(problem.wings) * (1 + 3 * cosine**4)
    return np.bincount(owner, (notch & inner) * price[owner] + JOG * jog + SKEW * skewed).astype(float)
