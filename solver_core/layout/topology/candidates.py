"""Chooses the boxes that could become a room, allowing for what sliding its walls can still mend."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solver_core.geometry.segments import Bools, Ints, shared_lengths
from solver_core.geometry.shapes import Floats
from solver_core.layout.problem.problem import BEARING, CORRIDOR, Contact, Problem, RoomSpec
from solver_core.layout.topology.boxes import Boxes
from solver_core.layout.topology.grid import Grid

SLIDE_M = 0.35
"""How far a side is expected to slide for the sake of a width."""
CONTACT_SHARE = 0.6
"""The part of a contact that the grid must already show."""
REMOTENESS = 0.04
"""What circulation pays, for each door beyond two, for a metre of mean distance from the floor."""
CROWDING = 0.04
"""A box ranks this much lower for each better one in the same place, so that a room keeps a choice everywhere."""
COVER_REACH_M = 0.02


@dataclass(frozen=True)
class Latitude:
    """How far from its wishes a room may be on the coarse grid."""

    area: float
    """As a share of the target."""
    slide: float
    """Metres that each free side may be expected to move."""
    boxes: int
    """Only this many of the best boxes are kept."""


class Tables:
    """What each cell offers, worked out once for a grid."""

    def __init__(self, problem: Problem, grid: Grid) -> None:
        self.problem = problem
        self.grid = grid
        self.boxes = Boxes(grid, 1.6 * max(max(room.target + room.stretch, room.low) for room in problem.rooms) + 4)
        self._allowed: dict[str, Bools] = {}
        lines, self._columns = problem.lines
        self._on_lines = np.zeros((grid.area.size, len(lines)))
        np.add.at(self._on_lines, grid.rim_cell, shared_lengths(grid.rim, lines))
        self._along: dict[int, Floats] = {}

    def length_on(self, lines: Floats) -> Floats:
        """How much of these lines of the problem each cell has."""
        return self._on_lines[:, self._columns[id(lines)]].sum(axis=1).reshape(self.grid.shape)

    def boxes_on(self, lines: Floats) -> Floats:
        """The same for each box."""
        if id(lines) not in self._along:
            self._along[id(lines)] = self.boxes.sum(self.length_on(lines))
        return self._along[id(lines)]

    @property
    def opening_cells(self) -> Bools:
        """For each door and window, the cells that have a fair part of it."""
        return (self._on_lines[:, self._columns[id(self.problem.unbroken)]] > 0.3).T.reshape(-1, *self.grid.shape)

    def cells_meeting(self, contact: Contact) -> Bools:
        lengths = self.length_on(contact.lines)
        return lengths >= max(min(0.5 * contact.length, 0.75, 0.9 * lengths.max()), 1e-6)

    def allowed_cells(self, room: RoomSpec) -> Bools:
        if room.name not in self._allowed:
            self._allowed[room.name] = self._find_allowed(room)
        return self._allowed[room.name]

    def allowed_boxes(self, room: RoomSpec) -> Bools:
        forbidden = self.grid.live & ~self.allowed_cells(room)
        return self.boxes.sum(forbidden) == 0 if forbidden.any() else np.ones(len(self.boxes.area), dtype=bool)

    def usable_boxes(self, room: RoomSpec) -> Bools:
        return (self.boxes.clear_width >= room.kind.min_width - SLIDE_M) & self.allowed_boxes(room)

    def _find_allowed(self, room: RoomSpec) -> Bools:
        allowed = self.grid.live.copy()
        if room.within is not None:
            allowed &= self.grid.share_in(room.within) > (0.8 if room.kind.shaft else 0.4)
        for shunned in self.problem.shunned:
            if shunned.room == room.name and shunned.weight is None:
                allowed &= self.length_on(shunned.lines) < 0.1
        return allowed

    def cell_costs(self, room: RoomSpec) -> Floats:
        """What the room pays for each cell: for shunned lines, for regions that pull or push, and for its length."""
        costs = CORRIDOR * self.grid.area * bool(room.stretch)
        for shunned in self.problem.shunned:
            if shunned.room == room.name and shunned.weight:
                costs = costs + shunned.weight * np.minimum(self.length_on(shunned.lines), 1)
        for region, cost in room.pulls:
            costs = costs + cost * self.grid.share_in(region) * self.grid.area / room.target
        return costs

    def box_costs(self, room: RoomSpec) -> Floats:
        costs = self.cell_costs(room)
        return self.boxes.sum(costs) if costs.any() else np.zeros(len(self.boxes.area))


def fit_and_cost(
    tables: Tables, room: RoomSpec, latitude: Latitude, total: Callable[[Floats], Floats]
) -> tuple[Bools, Floats]:
    """Which shapes could become the room, and their costs apart from their proportions.

    `total` turns a value for each box into one for each shape.
    """
    boxes = tables.boxes
    area, mendable = total(boxes.area), latitude.slide * total(boxes.give)
    miss = np.abs(area - room.target)
    slack = latitude.area * room.target / max(room.weight, 0.3) + mendable
    fit = (
        (miss <= slack + room.stretch * (area > room.target))
        & (area + mendable >= room.low)
        & (area - mendable <= room.high)
    )
    for point in room.covers:
        fit &= total(boxes.sum(tables.grid.cells_at(point, COVER_REACH_M))) > 0
    cost = room.weight * (0.5 * miss + np.maximum(miss - mendable, 0)) / room.target + total(tables.box_costs(room))
    for contact in tables.problem.own_contacts[room.name]:
        share = total(tables.boxes_on(contact.lines)) / contact.length
        if contact.weight is None:
            fit &= share >= CONTACT_SHARE
        else:
            cost += contact.weight * np.maximum(1 - share, 0)
    return fit, cost


def room_boxes(tables: Tables, room: RoomSpec, latitude: Latitude, random: np.random.Generator) -> tuple[Ints, Floats]:
    """The best boxes for a room that is one box, and the cost of each."""
    boxes = tables.boxes
    fit, cost = fit_and_cost(tables, room, latitude, lambda values: values)
    fit &= tables.usable_boxes(room) & _keeps_proportions(boxes, room)
    cost += shape_cost(tables, room)
    # The smaller the room, the more places it has and the less its own box matters, so it keeps more of them.
    chosen = best_of(
        boxes, fit, cost, latitude.boxes * (2 if room.kind.circulation or room.target < 7 else 1), 0.1, random
    )
    return chosen, cost[chosen]


def core_boxes(
    tables: Tables, room: RoomSpec, share: float, most: int, random: np.random.Generator
) -> tuple[Ints, Floats]:
    """The best boxes to be the main part, at least this share, of a room of several boxes; and the cost of each."""
    boxes = tables.boxes
    fit = (boxes.area >= share * room.target) & (boxes.area <= 1.15 * room.target) & tables.usable_boxes(room)
    cost = shape_cost(tables, room) + 0.7 * np.maximum(0.9 - boxes.area / room.target, 0)
    for contact in tables.problem.own_contacts[room.name]:
        cost += (contact.weight or 0) * np.maximum(1 - tables.boxes_on(contact.lines) / contact.length, 0)
    chosen = best_of(boxes, fit, cost, most, 0.4, random)
    return chosen, cost[chosen]


def best_of(boxes: Boxes, fit: Bools, cost: Floats, most: int, noise: float, random: np.random.Generator) -> Ints:
    chosen = np.flatnonzero(fit)
    rank = cost[chosen] + random.uniform(0, noise, len(chosen))
    if len(chosen) > most:
        place = boxes.place[chosen]
        order = np.lexsort((rank, place))
        rank[order] += CROWDING * (np.arange(len(place)) - np.searchsorted(place[order], place[order]))
    return chosen[np.argsort(rank, kind="stable")[:most]]


def shape_cost(tables: Tables, room: RoomSpec) -> Floats:
    boxes = tables.boxes
    cost = 0.4 * np.maximum(room.good_width - boxes.clear_width, 0)
    cost += boxes.raggedness
    if not room.kind.circulation:
        cost += 0.7 * np.maximum(room.good_squareness - boxes.squareness, 0)
    if room.kind.circulation and not room.size:
        cost += REMOTENESS * max(tables.problem.doors[room.name] - 2, 0) * boxes.remoteness
    if room.size:
        cost += 0.45 * (np.abs(boxes.width / room.size[0] - 1) + np.abs(boxes.depth / room.size[1] - 1))
    for extent in room.extents:
        span = np.abs(extent.direction[0]) * boxes.width + np.abs(extent.direction[1]) * boxes.depth
        cost += np.maximum(np.maximum(extent.low - span, span - extent.high), 0)
    for faces in tables.problem.bearing:
        cost += BEARING * np.all([tables.boxes_on(face) > 0.5 for face in faces], axis=0)
    cost += boxes.centre @ room.leaning
    if room.near is not None:
        cost += 0.45 * np.hypot(*(boxes.centre - room.near).T)
    return cost


def _keeps_proportions(boxes: Boxes, room: RoomSpec) -> Bools:
    fit = boxes.solid.copy() if room.kind.shaft else np.ones(len(boxes.area), dtype=bool)
    for extent in room.extents:
        span = np.abs(extent.direction[0]) * boxes.width + np.abs(extent.direction[1]) * boxes.depth
        fit &= (span >= extent.low - 1.5 * SLIDE_M) & (span <= extent.high + 1.5 * SLIDE_M)
    if room.aspect:
        long, short = np.maximum(boxes.width, boxes.depth), np.minimum(boxes.width, boxes.depth)
        fit &= long + SLIDE_M >= room.aspect[0] * (short - SLIDE_M / 2)
        fit &= long - SLIDE_M <= room.aspect[1] * (short + SLIDE_M / 2)
    return fit
