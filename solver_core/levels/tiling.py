"""Draws tilings of a level, each different from those before."""

from collections.abc import Sequence

import numpy as np

from solver_core.levels.board import Board
from solver_core.networks.formula import Formula
from solver_core.networks.run import Run
from solver_core.tiling.cover import Choices, cover_cells, keep_counts, sweep
from solver_core.tiling.placements import Placement

STAIRS_TRIED = 3

Tiling = list[Placement]


def draw_tiling(
    board: Board, refused: Sequence[Tiling], run: Run, work: float, in_order: bool
) -> tuple[Tiling | None, bool]:
    """A tiling of all storeys; or None, and whether it is proven that there is none but the refused ones."""
    formula, floor, spec, rng = Formula(), board.floor, board.spec, run.rng
    choices = {one: formula.boolean() for places in (board.rooms, *board.stairs) for one in places}
    cells = [(storey, face) for storey in range(spec.storeys) for face in range(len(floor.mesh.faces))]
    cover_cells(formula, floor, choices, cells)
    keep_counts(formula, spec.templates, choices)
    for places in board.stairs:
        formula.one_of([choices[one] for one in places])
    for tiling in refused:
        formula.any_of([~choices[one] for one in tiling])
    first = _guard_the_end(formula, board, choices, rng) + _spread_stairs(board, rng)
    formula.try_first(sweep(rng, floor, spec.templates, choices, first))
    answer = formula.solve(run, work, first=True, in_order=in_order, lp=int(not in_order))
    if answer.values is None:
        return None, answer.proven
    return [one for one, literal in choices.items() if answer.holds(literal)], False


def _guard_the_end(formula: Formula, board: Board, choices: Choices, rng: np.random.Generator) -> list[Placement]:
    """Where there are boss rooms, one is the end room or lies beside it. Returns a place to try for it."""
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
    return [guards[rng.integers(len(guards))]] if guards else []


def _spread_stairs(board: Board, rng: np.random.Generator) -> list[Placement]:
    """A place to try for each flight: small, and far from the start, the end and the other flights."""
    centres, chosen = board.floor.centres, []
    busy = [board.start, board.end]
    for places in board.stairs:
        others = centres[[face for storey, face in busy if storey in places[0].storeys]]
        drawn = [places[index] for index in rng.integers(len(places), size=4 * STAIRS_TRIED).tolist()]
        small = sorted(drawn, key=lambda one: len(one.faces))[:STAIRS_TRIED]
        chosen.append(max(small, key=lambda one: np.hypot(*(others - centres[min(one.faces)]).T).min().round(3)))
        busy += chosen[-1].cells
    return chosen
