"""Tiles a coarse grid with boxes by direct search, which finds most layouts several times sooner than CP-SAT.

Every candidate box of every room is one choice. A room of several boxes is a core with a few annexes that adjoin it.
"""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import reduce
from itertools import accumulate
from operator import or_

import numpy as np

from solver_core.geometry.segments import Bools, Ints
from solver_core.geometry.shapes import Floats
from solver_core.layout.candidates import COVER_REACH_M, Tables, annex_boxes, core_boxes, room_boxes
from solver_core.layout.cover import Wish
from solver_core.layout.problem import Layout, Link, RoomSpec
from solver_core.layout.topology import DOOR_EDGE_M, MISSED_DOOR, WISH_WORTH_MODELLING, Attempt, area_range, tiers

HUB_DOORS = 6
SAME_PLACE = 0.7
"""A box that shares this much with a room's present floor is what sliding would reach anyway."""


@dataclass
class _Union:
    room: RoomSpec
    core: int
    annexes: int
    most: int
    low: float
    high: float
    areas: list[float]
    """Of its choices, in rising order."""
    within: list[int]
    """The choices among the first so many of those."""


class Tiling:
    def __init__(self, tables: Tables, attempt: Attempt, random: np.random.Generator) -> None:
        problem, grid = tables.problem, tables.grid
        self.problem, self.grid, self.tables, self.attempt = problem, grid, tables, attempt
        whole = self._keeps_openings_whole()
        offers = [
            (number, annex, *offer)
            for number, room in enumerate(problem.rooms)
            for annex, offer in enumerate(self._offers(room, random))
        ]
        room = np.concatenate([np.full(len(boxes), number) for number, _, boxes, _ in offers])
        annex = np.concatenate([np.full(len(boxes), annex, dtype=bool) for _, annex, boxes, _ in offers])
        box, cost = (np.concatenate([offer[column] for offer in offers]) for column in (2, 3))
        order = np.flatnonzero(whole[box])
        order = order[np.argsort(-np.round(cost[order], 6), kind="stable")]
        room, annex, box = room[order], annex[order], box[order]
        self.costs: list[float] = np.round(cost[order], 6).tolist()
        self.room: list[int] = room.tolist()
        self.areas: list[float] = tables.boxes.area[box].tolist()
        targets = np.array([spec.target for spec in problem.rooms])
        self.excess: list[float] = ((tables.boxes.area[box] - targets[room] * ~annex) / targets.mean()).tolist()
        self.cells = tables.boxes.cells(box)
        self.spans = np.stack([tables.boxes.i0, tables.boxes.i1, tables.boxes.j0, tables.boxes.j1], axis=1)[
            box
        ].tolist()
        self.at = np.reshape(
            np.array(_sets(self.cells.reshape(len(box), grid.area.size).T), dtype=object), grid.shape
        ).tolist()
        """For each cell, the choices that hold it."""
        self.own = _sets(room == np.arange(len(problem.rooms))[:, None])
        self.annexes = _sets(annex[None])[0]
        self.unions = {
            number: self._union(number, np.flatnonzero(room == number))
            for number, spec in enumerate(problem.rooms)
            if spec.name in attempt.notches
        }
        self._edges = grid.east.tolist(), grid.north.tolist()
        self._geometry: dict[tuple[int, ...], tuple[int, int, int, int]] = {}
        self._doors: dict[int, list[tuple[int, float, int | None]]] = defaultdict(list)
        self._partners: dict[int, list[tuple[int, int | None]]] = defaultdict(list)
        self._apart: dict[int, int] = defaultdict(int)
        self._relate()
        self.rooms = [own & ~self.annexes for own in self.own]
        busiest = sorted(problem.doors, key=lambda name: -problem.doors[name])
        self.hubs = [self.rooms[problem.index[name]] for name in busiest if problem.doors[name] >= HUB_DOORS]
        self.parts = reduce(or_, (self.own[number] for number in self.unions), 0)
        self._box = box

    def cells_of(self, taken: int) -> dict[str, Bools]:
        return {
            room.name: self.cells[list(_members(taken & own))].any(axis=0)
            for room, own in zip(self.problem.rooms, self.own)
        }

    def consequences(self, choice: int) -> tuple[int, list[Wish]]:
        number, bit = self.room[choice], 1 << choice
        overlapping, beside_x, beside_y, touching = self._around(choice)
        beside = {None: beside_x | beside_y, 0: beside_x, 1: beside_y}
        own, annex = self.own[number], self.annexes & bit
        barred = overlapping | (self._apart[number] & touching)
        if annex:
            return ~(barred | (own & ~self.annexes & ~beside[None])), []
        barred |= own & ~(self.annexes & beside[None])
        for others, axis in self._partners[number]:
            barred |= others & ~beside[axis]
        return ~barred, [(others & beside[axis], price) for others, price, axis in self._doors[number]]

    def limited(self, choice: int, taken: int) -> int:
        union, own = self.unions[self.room[choice]], self.own[self.room[choice]]
        parts = list(_members(taken & own))
        allowed = union.within[bisect_right(union.areas, union.high - sum([self.areas[part] for part in parts]))]
        if (taken & union.annexes).bit_count() == union.most:
            allowed &= union.core
        return allowed | ~own

    def final_cost(self, taken: int) -> float:
        cost = 0.0
        for number, union in self.unions.items():
            area = sum([self.areas[part] for part in _members(taken & self.own[number])])
            if area < union.low:
                return math.inf
            cost += 0.6 * union.room.weight * abs(area / union.room.target - 1) * (not union.room.stretch)
        return cost

    def _offers(self, room: RoomSpec, random: np.random.Generator) -> Iterator[tuple[Ints, Floats]]:
        latitude = self.attempt.latitude
        if room.name not in self.attempt.notches:
            yield room_boxes(self.tables, room, latitude, random)
        else:
            share = self.attempt.core_share * (0.5 if room.kind.circulation else 1)
            boxes, costs = core_boxes(self.tables, room, share, 2 * latitude.boxes, random)
            yield boxes, costs + self.tables.box_costs(room)[boxes]
            yield annex_boxes(
                self.tables, room, (1.15 - share) * room.target + room.stretch, 4 * latitude.boxes, random
            )

    def _union(self, number: int, choices: Ints) -> _Union:
        room, own = self.problem.rooms[number], self.own[number]
        ordered = sorted(choices.tolist(), key=self.areas.__getitem__)
        return _Union(
            room,
            own & ~self.annexes,
            own & self.annexes,
            min(self.attempt.notches[room.name], 3),
            *area_range(room, self.attempt.latitude),
            [self.areas[choice] for choice in ordered],
            list(accumulate((1 << choice for choice in ordered), or_, initial=0)),
        )

    def _keeps_openings_whole(self) -> Bools:
        """The boxes that hold all or none of the cells that have a fair part of one door or window."""
        whole = np.ones(len(self.tables.boxes.area), dtype=bool)
        for cells in self.tables.opening_cells:
            if cells.sum() > 1:
                whole &= self.tables.boxes.sum(cells) % cells.sum() == 0
        return whole

    def _of(self, names: Iterable[str]) -> int:
        return reduce(or_, (self.own[self.problem.index[name]] for name in names))

    def _holding(self, cells: Bools) -> int:
        return reduce(or_, (self.at[i][j] for i, j in np.argwhere(cells).tolist()), 0)

    def _relate(self) -> None:
        problem, index = self.problem, self.problem.index
        for number, link in enumerate(problem.links):
            missed = MISSED_DOOR if number in self.attempt.forgiven else math.inf
            for names, price in tiers(link.others):
                self._add_door(link, names, min(price, missed))
        for wish in problem.wishes:
            if wish.together and wish.weight >= WISH_WORTH_MODELLING:
                self._add_door(Link(wish.room, {}), wish.others, wish.weight)
        for pair in problem.apart:
            for first, second in pair, pair[::-1]:
                self._apart[index[first]] |= self.own[index[second]]

    def _add_door(self, link: Link, names: tuple[str, ...], price: float) -> None:
        here, there = self.problem.index[link.room], self.problem.index[names[0]]
        if len(names) == 1 and price == math.inf and self.unions.keys().isdisjoint((here, there)):
            self._partners[here].append((self.own[there], link.axis))
            self._partners[there].append((self.own[here], link.axis))
        elif len(names) == 1 and here in self.unions and there not in self.unions:
            self._doors[there].append((self.own[here], price, link.axis))
        else:
            self._doors[here].append((self._of(names), price, link.axis))

    def wishes(self) -> Iterator[Wish]:
        yield from ((self.at[i][j], math.inf) for i, j in np.argwhere(self.grid.live).tolist())
        if self.problem.present:
            yield self._changes(self.problem.present), math.inf
        for contact in self.problem.contacts:
            if len(contact.rooms) > 1 or (
                contact.rooms.keys() <= self.attempt.notches.keys() and contact.weight is None
            ):
                meeting = self._holding(self.tables.cells_meeting(contact))
                for names, price in tiers(contact.rooms):
                    yield self._of(names) & meeting, min(price, contact.weight or math.inf)
        for number, union in self.unions.items():
            for point in union.room.covers:
                yield self.own[number] & self._holding(self.grid.cells_at(point, COVER_REACH_M) > 0), math.inf

    def _changes(self, present: Layout) -> int:
        """The choices that move a room from where it is."""
        moved, owner = np.zeros(len(self.room), dtype=bool), np.array(self.room)
        for number, room in enumerate(self.problem.rooms):
            held = self.grid.area * (self.grid.share_in(present[room.name]) > 0.5)
            kept, area = self.tables.boxes.sum(held)[self._box], self.tables.boxes.area[self._box]
            moved |= (owner == number) & (kept < SAME_PLACE * np.minimum(area, held.sum()))
        return _sets(moved[None])[0]

    def _around(self, choice: int) -> tuple[int, int, int, int]:
        """The choices that overlap it, that a door along x or along y could join it to, and that touch it."""
        if (span := tuple(self.spans[choice])) not in self._geometry:
            (i0, i1, j0, j1), at, (east, north) = span, self.at, self._edges
            overlapping = beside_x = beside_y = touching = 0
            for column in at[i0:i1]:
                overlapping = reduce(or_, column[j0:j1], overlapping)
            for edge, other in (i0 - 1, i0 - 1), (i1 - 1, i1):
                for j in range(j0, j1) if 0 <= other < len(at) else ():
                    touching |= at[other][j] if east[edge][j] > 0.01 else 0
                    beside_x |= at[other][j] if east[edge][j] >= DOOR_EDGE_M else 0
            for edge, other in (j0 - 1, j0 - 1), (j1 - 1, j1):
                for i in range(i0, i1) if 0 <= other < len(at[0]) else ():
                    touching |= at[i][other] if north[i][edge] > 0.01 else 0
                    beside_y |= at[i][other] if north[i][edge] >= DOOR_EDGE_M else 0
            self._geometry[span] = overlapping, beside_x, beside_y, touching
        return self._geometry[span]


def _sets(rows: Bools) -> list[int]:
    """Each row as a bit set."""
    return [int.from_bytes(row.tobytes(), "little") for row in np.packbits(rows, axis=1, bitorder="little")]


def _members(choices: int) -> Iterator[int]:
    while choices:
        yield (choice := choices.bit_length() - 1)
        choices ^= 1 << choice
