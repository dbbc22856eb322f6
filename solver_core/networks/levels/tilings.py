"""Draws tilings of a level, each different from those before."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from enum import Enum, auto
from itertools import product

import numpy as np

from solver_core.networks.levels.board import Board
from solver_core.networks.run import Run
from solver_core.networks.tiling.cover import Choices, cover_cells, keep_counts
from solver_core.networks.tiling.placements import SHAFT, Placement
from solver_core.runtime.cp_sat import FALSE, Formula
from solver_core.runtime.refusal import Obstacle, Refusal

STAIRS_DRAWN, STAIRS_COMPARED = 12, 3
"""For each flight this many places are drawn at random, and this many of the smallest are compared."""
SCATTER_PARTS = 4
"""Scattered rooms of one template take up at most about one part in this many of the floor."""

Tiling = list[Placement]


class Order(Enum):
    """How much of the search is steered. The more, the better the mix of rooms; the less, the surer an answer."""

    SWEEP = auto()
    SCATTER = auto()
    NONE = auto()


def draw_tiling(board: Board, refused: Sequence[Tiling], kept: Tiling, order: Order, run: Run, work: float) -> Tiling:
    """Return a tiling of all storeys, with the kept rooms where they suit. Raises Refusal if none is found."""
    formula, floor, spec, rng = Formula(), board.floor, board.spec, run.rng
    choices = {one: formula.boolean() for places in (board.rooms, *board.stairs) for one in places}
    cells = [(storey, face) for storey in range(spec.storeys) for face in range(len(floor.mesh.faces))]
    cover_cells(formula, floor, choices, cells)
    keep_counts(formula, spec.templates, choices)
    for places in board.stairs:
        formula.one_of([choices[one] for one in places])
    for tiling in refused:
        formula.any_of([~choices[one] for one in tiling])
    _keep_stairs_open(formula, board, choices)
    guards = _guard_the_end(formula, board, choices)
    if order is not Order.NONE:
        first = kept + [guards[index] for index in rng.permutation(len(guards))[:1].tolist()]
        first += _spread_stairs(board, first, rng)
        first += _scatter(board, first, rng)
        first += _sweep(board, rng) if order is Order.SWEEP else []
        formula.try_first([choices[one] for one in dict.fromkeys(first)])
    answer = run.solve(formula, work, first=True, relax=order is Order.NONE)
    if answer.values is None:
        raise Refusal(Obstacle.TILING, "the templates do not tile the outline", proven=answer.proven)
    return [one for one, literal in choices.items() if answer.holds(literal)]


def _keep_stairs_open(formula: Formula, board: Board, choices: Choices) -> None:
    """Stairs do not open onto other stairs."""
    stairs = [one for places in board.stairs for one in places]
    holders = defaultdict(list)
    for one in stairs:
        for cell in one.cells:
            holders[cell].append(choices[one])
    shut = {cell: formula.either(literals) for cell, literals in holders.items()}
    for one in stairs:
        before = {face for edge in one.front for face in one.mesh.faces_beside[edge]} - one.faces
        for cell in product(one.storeys, sorted(before)):
            formula.any_of([~choices[one], ~shut.get(cell, FALSE)])


def _guard_the_end(formula: Formula, board: Board, choices: Choices) -> list[Placement]:
    """Where there are boss rooms, one is the end room or lies beside it. Return the places for that one."""
    bosses = [one for one in board.rooms if board.is_boss(one)]
    if not bosses:
        return []
    any_boss = formula.either([choices[one] for one in bosses])
    guards = [one for one in bosses if board.end in one.cells]
    for last in board.rooms:
        if board.end in last.cells and not board.is_boss(last):
            beside = [one for one in bosses if one.storeys == last.storeys and one.faces & last.around]
            beside = [one for one in beside if one.faces.isdisjoint(last.faces)]
            formula.any_of([~any_boss, ~choices[last], *(choices[one] for one in beside)])
            guards += beside
    return guards


def _with_margin(placement: Placement) -> set[tuple[int, int]]:
    return {(storey, face) for storey in placement.storeys for face in placement.faces | placement.around}


def _spread_stairs(board: Board, first: Tiling, rng: np.random.Generator) -> Tiling:
    """Choose a place to try for each flight: small, and far from the start, the end and the other flights."""
    centres, chosen = board.floor.centres, []
    busy = [board.start, board.end, *(cell for one in first if one.template == SHAFT for cell in one.cells)]
    for places in (places for places in board.stairs if set(first).isdisjoint(places)):
        others = centres[[face for storey, face in busy if storey in places[0].storeys] or [board.start[1]]]
        drawn = [places[index] for index in rng.integers(len(places), size=STAIRS_DRAWN).tolist()]
        small = sorted(drawn, key=lambda one: len(one.faces))[:STAIRS_COMPARED]
        chosen.append(max(small, key=lambda one: np.hypot(*(others - centres[min(one.faces)]).T).min().round(3)))
        busy += chosen[-1].cells
    return chosen


def _scatter(board: Board, first: Tiling, rng: np.random.Generator) -> Tiling:
    """Choose places to try for the templates that have a count: a random number of each, apart from one another."""
    templates, chosen = board.spec.templates, []
    taken = {cell for one in first for cell in one.cells}
    for number in sorted(range(len(templates)), key=lambda number: -len(templates[number].cells)):
        template, own = templates[number], [one for one in board.rooms if one.template == number]
        most = min(template.most or 0, len(own) // (SCATTER_PARTS * len(template.cells)) + 1)
        wanted = rng.integers(min(template.least, most), most + 1) - sum(one.template == number for one in first)
        for index in rng.permutation(len(own)).tolist():
            if wanted > 0 and taken.isdisjoint(own[index].cells):
                wanted -= 1
                chosen.append(own[index])
                taken |= _with_margin(own[index])
    return chosen


def _sweep(board: Board, rng: np.random.Generator) -> Tiling:
    """Order all rooms so that they fill each storey from one corner with a random mix. A gap then shows at once."""
    along, across = (board.floor.centres * rng.choice((-1, 1), 2)).round(3).T[rng.permutation(2)]
    rank = np.lexsort((along, across)).argsort().tolist()
    # A template with many turns is not to be tried first more often than one with few.
    places = Counter(one.template for one in board.rooms)
    draws = rng.exponential(size=len(board.rooms)) * [places[one.template] for one in board.rooms]
    counted = [template.count is not None for template in board.spec.templates]
    keys = {
        one: (one.storeys, min(rank[face] for face in one.faces), counted[one.template], draw)
        for one, draw in zip(board.rooms, draws.tolist())
    }
    return sorted(keys, key=keys.__getitem__)
