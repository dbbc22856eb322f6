"""Poses the tiling of a coarse grid as an exact cover, which is mostly solved several times sooner than on CP-SAT.

Every candidate shape of every room is one choice. A shape is a box, or for a room that may have a notch, two.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import reduce
from operator import or_

import numpy as np

from solver_core.geometry.cleaning import Layout
from solver_core.geometry.segments import Bools, Ints
from solver_core.geometry.shapes import Floats
from solver_core.layout.problem.problem import Link, RoomSpec
from solver_core.layout.topology.attempt import DOOR_EDGE_M, MISSED_DOOR, WISH_WORTH_MODELLING, Attempt, tiers
from solver_core.layout.topology.box_pairs import box_pairs
from solver_core.layout.topology.candidates import Tables, room_boxes
from solver_core.layout.topology.exact_cover import Wish, set_bytes

HUB_DOORS = 5
"""A room that expects this many doors is a hub, and is placed before the others."""
SAME_PLACE_SHARE = 0.7
"""A shape that has this share in common with a room's present floor is what sliding would reach anyway."""
ANY_WAY = 2
"""This indexes the choices that a door could join to a shape along either axis, after those along x and y."""
TOUCHING = 3
"""This indexes the choices that touch a shape at all, whether or not a door would fit."""
SETS_A_BOX = 5
"""This many bit sets are cached for each box: the choices that overlap it, and those that meet it in each way."""


class Tiling:
    def __init__(self, tables: Tables, attempt: Attempt, random: np.random.Generator, cache_bytes: int) -> None:
        problem, grid, boxes = tables.problem, tables.grid, tables.boxes
        self.problem, self.grid, self.tables, self.attempt = problem, grid, tables, attempt
        offers = [self._offer(room, random) for room in problem.rooms]
        room = np.repeat(np.arange(len(offers)), [len(costs) for _, costs in offers])
        pairs, cost = (
            np.concatenate([pairs for pairs, _ in offers]),
            np.round(np.concatenate([costs for _, costs in offers]), 6),
        )
        order = np.argsort(-cost, kind="stable")
        self._pairs, self._owner = pairs[order], room[order]
        self.costs: list[float] = cost[order].tolist()
        self.cells = boxes.cells(self._pairs[:, 0])
        two = np.flatnonzero(self._pairs[:, 0] != self._pairs[:, 1])
        self.cells[two] |= boxes.cells(self._pairs[two, 1])
        self._areas = self._total(grid.area)
        targets = np.array([spec.target for spec in problem.rooms])
        self.excess: list[float] = ((self._areas - targets[self._owner]) / targets.mean()).tolist()
        at = _sets(self.cells.reshape(len(order), grid.area.size).T)
        self._at = [at[start : start + grid.shape[1]] for start in range(0, len(at), grid.shape[1])]
        """Each cell has the bit set of the choices that hold it."""
        self.rooms = _sets((self._owner == np.arange(len(offers))[:, None]) & self._keeps_openings_whole())
        busiest = sorted(problem.doors, key=lambda name: -problem.doors[name])
        self.hubs = [self._of([name]) for name in busiest if problem.doors[name] >= HUB_DOORS]
        self._open = grid.east.tolist(), grid.north.tolist()
        self._boxes: dict[int, list[int]] = {}
        self._most_boxes = cache_bytes // (SETS_A_BOX * set_bytes(len(order)))
        self._asked: dict[int, list[tuple[int, float, int]]] = defaultdict(list)
        self._partners: dict[int, list[tuple[int, int]]] = defaultdict(list)
        self._offered: dict[int, list[tuple[int, list[int], int, float]]] = defaultdict(list)
        self._apart: dict[int, int] = defaultdict(int)
        self._relate()
        self.parts = reduce(or_, (self.rooms[number] for number in self._offered), 0)

    def cells_of(self, taken: int) -> dict[str, Bools]:
        return {
            room.name: self.cells[(taken & own).bit_length() - 1] for room, own in zip(self.problem.rooms, self.rooms)
        }

    def wishes(self) -> Iterator[Wish]:
        usable = reduce(or_, self.rooms)
        yield from ((self._at[i][j] & usable, math.inf) for i, j in np.argwhere(self.grid.live).tolist())
        if self.problem.present:
            yield self._changes(self.problem.present) & usable, math.inf
        for contact in self.problem.contacts:
            if len(contact.rooms) > 1:
                cells = np.argwhere(self.tables.cells_meeting(contact)).tolist()
                meeting = reduce(or_, (self._at[i][j] for i, j in cells), 0)
                for names, price in tiers(contact.rooms):
                    yield self._of(names) & meeting, min(price, contact.weight or math.inf)

    def consequences(self, choice: int) -> tuple[int, list[Wish]]:
        number, (overlapping, *beside) = int(self._owner[choice]), self._around(choice)
        barred = overlapping | self.rooms[number] | (self._apart[number] & beside[TOUCHING])
        for others, way in self._partners[number]:
            barred |= others & ~beside[way]
        return ~barred, [(others & beside[way], price) for others, price, way in self._asked[number]]

    def outlook(self, choice: int, taken: int) -> Iterator[tuple[int, int, float]]:
        for room, options, way, price in self._offered[int(self._owner[choice])]:
            if not room & taken and all(placed := [option & taken for option in options]):
                yield room, reduce(or_, [self._around(one.bit_length() - 1)[1 + way] for one in placed]), price

    def _offer(self, room: RoomSpec, random: np.random.Generator) -> tuple[Ints, Floats]:
        """Return the room's shapes and their costs. Each shape is two boxes, which are the same one for a plain box."""
        boxes, costs = room_boxes(self.tables, room, self.attempt.latitude, random)
        pairs = np.stack([boxes, boxes], axis=1)
        if room.name in self.attempt.notches:
            notched, dearer = box_pairs(self.tables, room, self.attempt.latitude, self.attempt.core_share, random)
            pairs, costs = np.concatenate([pairs, notched]), np.concatenate([costs, dearer])
        return pairs, costs - costs.min(initial=np.inf)

    def _total(self, values: Floats | Bools) -> Floats:
        """Return each choice's total of a value that is given for each cell."""
        first, second = self.tables.boxes.sum(values)[self._pairs].T
        return first + second * (self._pairs[:, 0] != self._pairs[:, 1])

    def _keeps_openings_whole(self) -> Bools:
        """Return which choices hold all or none of the cells that have a fair part of one door or window."""
        whole = np.ones(len(self.costs), dtype=bool)
        for cells in self.tables.opening_cells:
            if cells.sum() > 1:
                whole &= self._total(cells) % cells.sum() == 0
        return whole

    def _changes(self, present: Layout) -> int:
        """Return the choices that move a room from where it is."""
        moved = np.zeros(len(self.costs), dtype=bool)
        for number, room in enumerate(self.problem.rooms):
            held = self.grid.area * (self.grid.share_in(present[room.name]) > 0.5)
            moved |= (self._owner == number) & (
                self._total(held) < SAME_PLACE_SHARE * np.maximum(self._areas, held.sum())
            )
        return _sets(moved[None])[0]

    def _of(self, names: Iterable[str]) -> int:
        return reduce(or_, (self.rooms[self.problem.index[name]] for name in names))

    def _relate(self) -> None:
        problem = self.problem
        for number, link in enumerate(problem.links):
            for names, price in tiers(link.others):
                self._add_door(link, names, min(price, MISSED_DOOR if number in self.attempt.forgiven else math.inf))
        for wish in problem.wishes:
            if wish.together and wish.weight >= WISH_WORTH_MODELLING:
                self._add_door(Link(wish.room, {}), wish.others, wish.weight)
        for pair in problem.apart:
            for first, second in pair, pair[::-1]:
                self._apart[problem.index[first]] |= self._of([second])

    def _add_door(self, link: Link, names: tuple[str, ...], price: float) -> None:
        here, way = self.problem.index[link.room], ANY_WAY if link.axis is None else link.axis
        theirs = [self.problem.index[name] for name in names]
        if len(names) == 1 and price == math.inf:
            self._partners[here].append((self._of(names), way))
            self._partners[theirs[0]].append((self.rooms[here], way))
            return
        self._asked[here].append((self._of(names), price, way))
        for there in theirs:
            self._offered[there].append((self.rooms[here], [self.rooms[one] for one in theirs], way, price))

    def _around(self, choice: int) -> list[int]:
        """Return the choices that overlap this one, then those that meet it along x, along y, either way, or at all."""
        first, second = self._pairs[choice].tolist()
        around = self._around_box(first)
        return around if first == second else list(map(or_, around, self._around_box(second)))

    def _around_box(self, box: int) -> list[int]:
        if box not in self._boxes:
            if len(self._boxes) > self._most_boxes:
                self._boxes.clear()
            boxes, at, (east, north) = self.tables.boxes, self._at, self._open
            i0, i1, j0, j1 = int(boxes.i0[box]), int(boxes.i1[box]), int(boxes.j0[box]), int(boxes.j1[box])
            overlapping = along_x = along_y = touching = 0
            for column in at[i0:i1]:
                overlapping = reduce(or_, column[j0:j1], overlapping)
            for edge, other in (i0 - 1, i0 - 1), (i1 - 1, i1):
                for j in range(j0, j1) if 0 <= other < len(at) else ():
                    if east[edge][j] >= DOOR_EDGE_M:
                        along_x |= at[other][j]
                    elif east[edge][j] > 0.01:
                        touching |= at[other][j]
            for edge, other in (j0 - 1, j0 - 1), (j1 - 1, j1):
                for i in range(i0, i1) if 0 <= other < len(at[0]) else ():
                    if north[i][edge] >= DOOR_EDGE_M:
                        along_y |= at[i][other]
                    elif north[i][edge] > 0.01:
                        touching |= at[i][other]
            self._boxes[box] = [overlapping, along_x, along_y, along_x | along_y, along_x | along_y | touching]
        return self._boxes[box]


def _sets(rows: Bools) -> list[int]:
    """Return each row as a bit set."""
    return [int.from_bytes(row.tobytes(), "little") for row in np.packbits(rows, axis=1, bitorder="little")]
