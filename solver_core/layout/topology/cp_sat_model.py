"""Decides on CP-SAT which room owns each cell of a coarse grid.

Most rooms are one box, picked from a table. The others are unions of boxes: any set of cells that is star-shaped
along the grid, holds a wide enough core and has few inward corners. Wu's inside, non-overlap and cover terms
become one rule: exactly one room owns each cell.
"""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise, product

import numpy as np

from solver_core.geometry.segments import Bools, Ints
from solver_core.layout.problem.problem import Contact, Link, Options, RoomSpec
from solver_core.layout.topology.attempt import DOOR_EDGE_M, MISSED_DOOR, WISH_WORTH_MODELLING, Attempt, tiers
from solver_core.layout.topology.boxes import inner_vertices, open_edges
from solver_core.layout.topology.candidates import Latitude, Tables, core_boxes, room_boxes
from solver_core.model.limits import COVER_REACH_M
from solver_core.prices.shapes import notch as notch_rule
from solver_core.prices.shapes import notch_share
from solver_core.runtime.cp_sat import SatModel

ABSENT = -1
"""This stands in for the variable of a cell that a room can never own."""
COST_SCALE = 20
"""Costs are multiplied by this and rounded to integers. Finer steps only slow the search."""
CIRCULATION_SLIDING_SIDES = 3
"""Sliding can mend the area of circulation along this many sides of a square of its area."""
ROOM_SLIDING_SIDES = 1.5
"""Sliding can mend the area of any other room along this many sides of a square of its area."""
LEAST_AREA_WEIGHT = 0.4
"""A room whose area weighs less than this gets no more slack than one of this weight."""
CIRCULATION_CORE_FACTOR = 0.5
"""The core of a hall or corridor needs only this many times the share that other rooms need."""


def area_range(room: RoomSpec, latitude: Latitude) -> tuple[float, float]:
    """Return the range of areas on the grid from which sliding can bring a room of several boxes to its own."""
    mendable = (
        latitude.slide
        * (CIRCULATION_SLIDING_SIDES if room.kind.circulation else ROOM_SLIDING_SIDES)
        * math.sqrt(room.target)
    )
    slack = latitude.area * room.target / max(room.weight, LEAST_AREA_WEIGHT) + mendable
    return max(room.target - slack, room.low - mendable), min(room.target + slack + room.stretch, room.high + mendable)


class TopologyModel:
    def __init__(self, tables: Tables, attempt: Attempt, random: np.random.Generator) -> None:
        problem = self.problem = tables.problem
        self.tables, self.grid, self.attempt = tables, tables.grid, attempt
        self.sat = SatModel()
        self.owns: dict[str, Ints] = {}
        """Each room has, for each cell, the variable that says that it owns the cell, or ABSENT."""
        self.picks: dict[str, tuple[range, Bools]] = {}
        """Each room that is one box has a variable for each candidate, with the cells that the candidate holds."""
        self.costs: dict[int, float] = {}
        self._unions: dict[tuple[str, ...], Ints] = {}
        for room in problem.rooms:
            if room.name in attempt.notches:
                self._add_union(room, random)
            else:
                self._add_box(room, random)
            if self.sat.impossible:
                return
        self._own_each_cell_once()
        for contact in problem.contacts:
            self._require_contact(contact)
        for number, link in enumerate(problem.links):
            for names, waived in self._tiers(link.others):
                missed = [self._waiver(MISSED_DOOR)] if number in attempt.forgiven and not waived else []
                self._require_door(link, names, waived + missed)
        for pair in problem.apart:
            self._keep_apart(*pair, [])
        # Lesser wishes would double the clauses. They still count when layouts are compared.
        for wish in (wish for wish in problem.wishes if wish.weight >= WISH_WORTH_MODELLING):
            if wish.together:
                self._require_door(Link(wish.room, {}), wish.others, [self._waiver(wish.weight)])
            else:
                self._keep_apart(wish.room, wish.others[0], [self._waiver(wish.weight)])
        self._keep_openings_whole()
        self.sat.minimise(list(self.costs), [round(COST_SCALE * cost) for cost in self.costs.values()])

    def cells_of(self, values: list[int]) -> dict[str, Bools]:
        solution = np.array(values, dtype=bool)
        return {name: (owns != ABSENT) & solution[owns] for name, owns in self.owns.items()}

    def _variables_at(self, cells: Bools) -> Ints:
        variables = np.full(self.grid.shape, ABSENT, dtype=np.int64)
        variables[cells] = self.sat.booleans(int(cells.sum()))
        return variables

    def _add_box(self, room: RoomSpec, random: np.random.Generator) -> None:
        chosen, costs = room_boxes(self.tables, room, self.attempt.latitude, random)
        picks, cells = self.sat.booleans(len(chosen)), self.tables.boxes.cells(chosen)
        self.sat.one_of(picks)
        self.picks[room.name] = picks, cells
        self.costs |= zip(picks, (costs - costs.min(initial=np.inf)).tolist())
        owns = self.owns[room.name] = self._variables_at(cells.any(axis=0))
        holders = _rows(cells[:, owns != ABSENT].T, np.array(picks))
        for variable, boxes in zip(_present(owns), holders):
            self.sat.one_of([~variable, *boxes])

    def _add_union(self, room: RoomSpec, random: np.random.Generator) -> None:
        owns = self.owns[room.name] = self._variables_at(self.tables.allowed_cells(room))
        self.costs |= zip(_present(owns), self.tables.cell_costs(room)[owns != ABSENT].tolist())
        self._bound_area(room, owns)
        self._require_core(room, owns, random)
        self._require_star_shape(owns)
        self._limit_notches(room, owns)
        for point in room.covers:
            self.sat.any_of(_present(owns[self.grid.cells_at(point, COVER_REACH_M) > 0]))

    def _bound_area(self, room: RoomSpec, owns: Ints) -> None:
        low, high = area_range(room, self.attempt.latitude)
        tenths = np.round(10 * self.grid.area[owns != ABSENT]).astype(int).tolist()
        self.sat.sum_within(_present(owns), tenths, max(round(10 * low), 1), round(10 * high))

    def _require_core(self, room: RoomSpec, owns: Ints, random: np.random.Generator) -> None:
        if room.kind.circulation and room.near is None:
            return
        share = self.attempt.core_share * (CIRCULATION_CORE_FACTOR if room.kind.circulation else 1)
        chosen, costs = core_boxes(self.tables, room, share, 2 * self.attempt.latitude.boxes, random)
        picks, cells = self.sat.booleans(len(chosen)), self.tables.boxes.cells(chosen)
        self.sat.one_of(picks)
        self.costs |= zip(picks, (costs - costs.min(initial=np.inf)).tolist())
        for pick, variables in zip(picks, _rows(cells.reshape(len(chosen), owns.size), owns.ravel())):
            self.sat.implies_all(pick, variables)

    def _require_star_shape(self, owns: Ints) -> None:
        """From every cell of the room, some step within it leads closer to one centre cell."""
        columns, rows = self.grid.shape
        beyond_x, beyond_y = self.sat.booleans(columns - 1), self.sat.booleans(rows - 1)
        for earlier, later in (*pairwise(beyond_x), *pairwise(beyond_y)):
            self.sat.any_of([~later, earlier])
        east, north = (edges.tolist() for edges in open_edges(self.grid))
        own = owns.tolist()

        def ways(at: int, beyond: range, back: int, ahead: int) -> list[list[int]]:
            """Return the literals for a centre level with, before or beyond the cell on one axis.

            Each list holds if the centre is elsewhere, or if the room owns the next cell towards it.
            """
            found = [([~beyond[at - 1]] if at else []) + ([beyond[at]] if at < len(beyond) else [])]
            if at:
                found.append([beyond[at - 1]] + [back] * (back != ABSENT))
            if at < len(beyond):
                found.append([~beyond[at]] + [ahead] * (ahead != ABSENT))
            return found

        for i, j in np.argwhere(owns != ABSENT).tolist():
            along_x = ways(
                i, beyond_x, own[i - 1][j] if east[i - 1][j] else ABSENT, own[i + 1][j] if east[i][j] else ABSENT
            )
            along_y = ways(
                j, beyond_y, own[i][j - 1] if north[i][j - 1] else ABSENT, own[i][j + 1] if north[i][j] else ABSENT
            )
            for first, second in list(product(along_x, along_y))[1:]:
                self.sat.any_of([~own[i][j], *first, *second])

    def _limit_notches(self, room: RoomSpec, owns: Ints) -> None:
        notches = []
        for i, j in np.argwhere(inner_vertices(self.grid)).tolist():
            around = _present(owns[i : i + 2, j : j + 2])
            if len(around) < 3:
                continue
            notches.append(notch := self.sat.boolean())
            if len(around) == 3:
                self.sat.any_of([notch, *(~cell for cell in around)])
            for missing in around if len(around) == 4 else ():
                self.sat.any_of([notch, *(cell if cell == missing else ~cell for cell in around)])
        self.costs |= dict.fromkeys(notches, self.problem.prices[notch_rule] * notch_share(room))
        self.sat.sum_within(notches, [1] * len(notches), 0, self.attempt.notches[room.name])

    def _own_each_cell_once(self) -> None:
        owners = np.stack(list(self.owns.values()), axis=2)[self.grid.live]
        for variables in _rows(owners != ABSENT, owners):
            self.sat.one_of(variables)

    def _any_owns(self, names: tuple[str, ...]) -> Ints:
        """Return a variable for each cell that holds only if one of these rooms owns it."""
        if len(names) == 1:
            return self.owns[names[0]]
        if (key := tuple(sorted(names))) not in self._unions:
            owners = np.stack([self.owns[name] for name in key], axis=2)
            union = self._unions[key] = self._variables_at((owners != ABSENT).any(axis=2))
            owners = owners[union != ABSENT]
            for variable, variables in zip(_present(union), _rows(owners != ABSENT, owners)):
                self.sat.one_of([~variable, *variables])
        return self._unions[key]

    def _waiver(self, cost: float) -> int:
        """Return a variable that lifts a constraint, at a price."""
        self.costs[variable := self.sat.boolean()] = cost
        return variable

    def _tiers(self, options: Options) -> Iterator[tuple[tuple[str, ...], list[int]]]:
        """Yield the options up to each price, with the variable that pays for passing over them, if any may."""
        for names, price in tiers(options):
            yield names, [self._waiver(price)] if price < math.inf else []

    def _require_contact(self, contact: Contact) -> None:
        in_table = len(contact.rooms) == 1 and contact.rooms.keys() <= self.picks.keys()
        if not in_table:
            cells = self.tables.cells_meeting(contact)
            optional = [] if contact.weight is None else [self._waiver(contact.weight)]
            for names, waived in self._tiers(contact.rooms):
                self.sat.any_of(
                    [*optional, *waived, *(own for name in names for own in _present(self.owns[name][cells]))]
                )

    def _neighbours(self, cells: Bools, least: float, axis: int | None = None) -> Bools:
        """Return, for each set of cells, the cells that share an edge of at least this length with it."""
        found = np.zeros_like(cells)
        if axis != 1:
            east = self.grid.east[:-1] >= least
            found[:, 1:] |= cells[:, :-1] & east
            found[:, :-1] |= cells[:, 1:] & east
        if axis != 0:
            north = self.grid.north[:, :-1] >= least
            found[:, :, 1:] |= cells[:, :, :-1] & north
            found[:, :, :-1] |= cells[:, :, 1:] & north
        return found & ~cells

    def _beside(
        self, variables: Iterable[int], cells: Bools, other: Ints, least: float, axis: int | None = None
    ) -> Iterable[tuple[int, list[int]]]:
        """Pair each variable with those of `other` at the neighbours of its cells."""
        around = self._neighbours(cells, least, axis) & (other != ABSENT)
        return zip(variables, _rows(around.reshape(len(cells), other.size), other.ravel()))

    def _single_cells(self, owns: Ints) -> Bools:
        return np.eye(owns.size, dtype=bool)[owns.ravel() != ABSENT].reshape(-1, *owns.shape)

    def _require_door(self, link: Link, names: tuple[str, ...], waived: list[int]) -> None:
        sides = [(link.room, names)] + [(names[0], (link.room,))] * (len(names) == 1 and not waived)
        tabled = [(name, others) for name, others in sides if name in self.picks]
        for name, others in tabled:
            for pick, beside in self._beside(*self.picks[name], self._any_owns(others), DOOR_EDGE_M, link.axis):
                self.sat.any_of([~pick, *beside, *waived])
        if not tabled:
            owns, doors = self.owns[link.room], []
            cells = self._single_cells(owns)
            for own, beside in self._beside(_present(owns), cells, self._any_owns(names), DOOR_EDGE_M, link.axis):
                if beside:
                    doors.append(door := self.sat.boolean())
                    self.sat.any_of([~door, own])
                    self.sat.any_of([~door, *beside])
            self.sat.any_of(doors + waived)

    def _keep_apart(self, first: str, second: str, waived: list[int]) -> None:
        owns = self.owns[first]
        for own, beside in self._beside(_present(owns), self._single_cells(owns), self.owns[second], 0.01):
            for variable in beside:
                self.sat.any_of([~own, ~variable, *waived])

    def _keep_openings_whole(self) -> None:
        """Cells that each have a fair part of one door or window go to one room."""
        for cells in map(np.flatnonzero, self.tables.opening_cells):
            for owns, pair in product(self.owns.values(), pairwise(cells)):
                first, second = owns.ravel()[list(pair)].tolist()
                for here, there in (first, second), (second, first):
                    if here != ABSENT:
                        self.sat.any_of([~here] + [there] * (there != ABSENT))


def _present(variables: Ints) -> list[int]:
    return variables[variables != ABSENT].tolist()


def _rows(mask: Bools, values: Ints) -> list[list[int]]:
    """Return, for each row of the mask, the values where it is true."""
    flat = np.broadcast_to(values, mask.shape)[mask].tolist()
    return [flat[start:end] for start, end in pairwise([0, *np.cumsum(mask.sum(axis=1)).tolist()])]
