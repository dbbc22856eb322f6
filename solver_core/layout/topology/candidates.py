"""Chooses the boxes that could become a room, allowing for what sliding its walls can still mend."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver_core.geometry.segments import Bools, Ints, shared_lengths
from solver_core.geometry.shapes import Floats
from solver_core.layout.assessment.measures import FACE_M
from solver_core.layout.problem.problem import Contact, Problem, RoomSpec
from solver_core.layout.topology.boxes import Boxes
from solver_core.layout.topology.grid import Grid
from solver_core.model.limits import COVER_REACH_M, SHARED_WALL_M
from solver_core.prices.shapes import Form, corridor_area
from solver_core.prices.table import Subject

SLIDE_M = 0.35
"""How far a side is expected to slide for the sake of a width."""
UNMENDED_SHARE = 0.8
"""Sliding mends some of what is wrong with a box, so it pays this share of the price of a room of its shape."""
STUBBORN_SHARE = 0.4
"""Mending an area moves the neighbours' walls too, so this share of a miss counts although sliding could mend it."""
LEAST_WEIGHT = 0.3
"""A room whose size matters less than this gets no more latitude for that."""
LARGEST_BOX, LARGEST_BOX_M2 = 1.6, 4
"""No box is measured that has more than this many times the largest room's area, and this many square metres."""
SMALL_M2 = 7
"""A room below this size has more places, and its own box matters less, so it keeps twice as many boxes."""
BOX_NOISE, CORE_NOISE = 0.1, 0.4
"""Each try ranks a room's boxes, and the main boxes of a room of several, with this much noise."""
LARGEST_CORE = 1.15
"""A main box has at most this share of its room's area."""
FULL_CORE, SMALL_CORE = 0.9, 0.7
"""Below the first share of that area, each share that it lacks costs the second."""
TIP_SHARE = 0.3
"""Where the outline cuts a box, this share of the missing area is taken to be left too narrow to furnish."""
OPENING_PART_M = 0.3
"""A cell has a fair part of a door or window when it has this much of it."""
SHAFT_CELL_SHARE, ROOM_CELL_SHARE = 0.8, 0.4
"""A shaft, and any other room, may take a cell that has this share of its floor in the region that it is held to."""
CONTACT_SHARE = 0.6
"""The part of a contact that the grid must already show."""
REMOTENESS = 0.04
"""Circulation with many doors must reach far, so for each door beyond two it pays this much for each metre of its mean
distance from the floor. This guides the search and is no part of a layout's price.
"""
CROWDING = 0.04
"""A box ranks this much lower for each better one in the same place, so that a room keeps a choice everywhere."""


@dataclass(frozen=True)
class Latitude:
    """How far from its wishes a room may be on the coarse grid."""

    area: float
    """The share of its target by which its area may be off."""
    slide: float
    """Each free side may be expected to move this many metres."""
    boxes: int
    """Only this many of the best boxes are kept."""


class Tables:
    """What each cell offers, worked out once for a grid."""

    def __init__(self, problem: Problem, grid: Grid) -> None:
        self.problem = problem
        self.grid = grid
        self.boxes = Boxes(
            grid,
            LARGEST_BOX * max(max(room.target + room.stretch, room.low) for room in problem.rooms) + LARGEST_BOX_M2,
        )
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
        return (self._on_lines[:, self._columns[id(self.problem.unbroken)]] > OPENING_PART_M).T.reshape(
            -1, *self.grid.shape
        )

    def cells_meeting(self, contact: Contact) -> Bools:
        lengths = self.length_on(contact.lines)
        return lengths >= max(min(0.5 * contact.length, 0.75, 0.9 * lengths.max()), 1e-6)

    def allowed_cells(self, room: RoomSpec) -> Bools:
        if room.name not in self._allowed:
            self._allowed[room.name] = self._find_allowed(room)
        return self._allowed[room.name]

    def allowed_boxes(self, room: RoomSpec) -> Bools:
        forbidden = self.grid.live & ~self.allowed_cells(room)
        return self._undivided & (self.boxes.sum(forbidden) == 0) if forbidden.any() else self._undivided

    @cached_property
    def _undivided(self) -> Bools:
        """The boxes that no kept wall runs through."""
        boxes, grid = self.boxes, self.grid
        free = np.ones(len(boxes.area), dtype=bool)
        for wall in self.problem.partitions:
            (left, bottom), (right, top) = wall.min(axis=0) + SLIDE_M, wall.max(axis=0) - SLIDE_M
            across = (grid.xs[boxes.i0] < right) & (grid.xs[boxes.i1] > left)
            free &= ~(across & (grid.ys[boxes.j0] < top) & (grid.ys[boxes.j1] > bottom))
        return free

    def usable_boxes(self, room: RoomSpec) -> Bools:
        return (self.boxes.clear_width >= room.kind.min_width - SLIDE_M) & self.allowed_boxes(room)

    def _find_allowed(self, room: RoomSpec) -> Bools:
        allowed = self.grid.live.copy()
        if room.within is not None:
            allowed &= self.grid.share_in(room.within) > (SHAFT_CELL_SHARE if room.kind.shaft else ROOM_CELL_SHARE)
        for shunned in self.problem.shunned:
            if shunned.room == room.name and shunned.weight is None:
                allowed &= self.length_on(shunned.lines) < SHARED_WALL_M
        return allowed

    def cell_costs(self, room: RoomSpec) -> Floats:
        """What the room pays for each cell: for shunned lines, for regions that pull or push, and for its length."""
        costs = self.problem.prices[corridor_area] * self.grid.area * bool(room.stretch)
        for shunned in self.problem.shunned:
            if shunned.room == room.name and shunned.weight:
                costs = costs + shunned.weight * np.minimum(self.length_on(shunned.lines), 1)
        for region, cost in room.pulls:
            costs = costs + cost * self.grid.share_in(region) * self.grid.area / room.target
        return costs

    def box_costs(self, room: RoomSpec) -> Floats:
        costs = self.cell_costs(room)
        return self.boxes.sum(costs) if costs.any() else np.zeros(len(self.boxes.area))

    @cached_property
    def bearing_walls(self) -> Floats:
        """For each box, the bearing walls of which it has both faces."""
        counts = np.zeros(len(self.boxes.area))
        for faces in self.problem.bearing:
            counts += np.all([self.boxes_on(face) > FACE_M for face in faces], axis=0)
        return counts

    def form_of(self, chosen: Ints) -> Form:
        """The measures of these boxes, as if each had the area that its room asks for."""
        boxes = self.boxes
        area, width, depth = boxes.area[chosen], boxes.width[chosen], boxes.depth[chosen]
        form = Form(area, boxes.clear_width[chosen], (width, depth), tuple(boxes.centre[chosen].T))
        form.unfilled = np.maximum(1 - area / (width * depth), 0)
        form.islands, form.bearing_walls = boxes.holes[chosen], self.bearing_walls[chosen]
        form.tail = TIP_SHARE * form.unfilled * area
        return form


def fitting_shapes(
    tables: Tables, room: RoomSpec, latitude: Latitude, total: Callable[[Floats], Floats]
) -> tuple[Bools, Floats, Floats]:
    """Which shapes could become the room, the area error to expect of each, and what each pays for where it lies.

    `total` turns a value for each box into one for each shape.
    """
    boxes = tables.boxes
    area, mendable = total(boxes.area), latitude.slide * total(boxes.give)
    miss = np.abs(area - room.target)
    slack = latitude.area * room.target / max(room.weight, LEAST_WEIGHT) + mendable
    fit = (
        (miss <= slack + room.stretch * (area > room.target))
        & (area + mendable >= room.low)
        & (area - mendable <= room.high)
    )
    for point in room.covers:
        fit &= total(boxes.sum(tables.grid.cells_at(point, COVER_REACH_M))) > 0
    cost = total(tables.box_costs(room))
    for contact in tables.problem.own_contacts[room.name]:
        share = total(tables.boxes_on(contact.lines)) / contact.length
        if contact.weight is None:
            fit &= share >= CONTACT_SHARE
        else:
            cost = cost + contact.weight * np.maximum(1 - share, 0)
    # A corridor that the solver draws has paid for its area cell by cell, so its miss counts for less.
    error = np.maximum(STUBBORN_SHARE * miss, miss - (1 - STUBBORN_SHARE) * mendable) / room.target
    return fit, error * (STUBBORN_SHARE if room.stretch else 1), cost


def room_boxes(tables: Tables, room: RoomSpec, latitude: Latitude, random: np.random.Generator) -> tuple[Ints, Floats]:
    """The best boxes for a room that is one box, and the cost of each."""
    boxes = tables.boxes
    fit, error, cost = fitting_shapes(tables, room, latitude, lambda values: values)
    fitting = np.flatnonzero(fit & tables.usable_boxes(room) & _keeps_proportions(boxes, room))
    form = tables.form_of(fitting)
    form.area_error = error[fitting]
    cost = cost[fitting] + shape_cost(tables, room, form, boxes.remoteness[fitting])
    most = latitude.boxes * (2 if room.kind.circulation or room.target < SMALL_M2 else 1)
    best = best_of(boxes.place[fitting], cost, most, BOX_NOISE, random)
    return fitting[best], cost[best]


def core_boxes(
    tables: Tables, room: RoomSpec, share: float, most: int, random: np.random.Generator
) -> tuple[Ints, Floats]:
    """The best boxes to be the main part, at least this share, of a room of several boxes; and the cost of each."""
    boxes = tables.boxes
    filled = boxes.area / room.target
    fitting = np.flatnonzero((filled >= share) & (filled <= LARGEST_CORE) & tables.usable_boxes(room))
    cost = shape_cost(tables, room, tables.form_of(fitting), boxes.remoteness[fitting])
    cost += SMALL_CORE * np.maximum(FULL_CORE - filled[fitting], 0)
    for contact in tables.problem.own_contacts[room.name]:
        cost += (contact.weight or 0) * np.maximum(1 - tables.boxes_on(contact.lines)[fitting] / contact.length, 0)
    best = best_of(boxes.place[fitting], cost, most, CORE_NOISE, random)
    return fitting[best], cost[best]


def best_of(place: Ints, cost: Floats, most: int, noise: float, random: np.random.Generator) -> Ints:
    """The positions of the cheapest shapes, ranked with some noise and spread over the places of the floor."""
    rank = cost + random.uniform(0, noise, len(cost))
    if len(cost) > most:
        order = np.lexsort((rank, place))
        rank[order] += CROWDING * (np.arange(len(place)) - np.searchsorted(place[order], place[order]))
    return np.argsort(rank, kind="stable")[:most]


def shape_cost(tables: Tables, room: RoomSpec, form: Form, remoteness: Floats) -> Floats:
    """What the table of prices makes of these shapes, and what steers the search among them."""
    problem = tables.problem
    cost = UNMENDED_SHARE * problem.prices.total(Subject.FORM, room, form) + problem.taste_for(room, form)
    cost = cost + remoteness * (
        REMOTENESS * max(problem.doors[room.name] - 2, 0) * (room.kind.circulation and not room.size)
    )
    for extent in room.extents:
        span = np.abs(extent.direction) @ form.sides
        cost += np.maximum(np.maximum(extent.low - span, span - extent.high), 0)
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
