"""Solves a level: tilings are drawn until one has the way through that is asked for."""

from itertools import cycle

from solver_core.errors import InfeasibleError, NoPlanError
from solver_core.model.plan import Plan
from solver_core.networks.finishing import finished
from solver_core.networks.levels.board import Board
from solver_core.networks.levels.counting import require_possible
from solver_core.networks.levels.level_plan import plan_of
from solver_core.networks.levels.locks import set_puzzle
from solver_core.networks.levels.rooms import Rooms
from solver_core.networks.levels.spec import LevelSpec
from solver_core.networks.levels.tilings import Order, Tiling, draw_tiling
from solver_core.networks.levels.ways import choose_ways
from solver_core.networks.run import Run
from solver_core.networks.tiling.floor import floor_of
from solver_core.runtime.progress import Progress
from solver_core.runtime.refusal import Obstacle, Refusal

PATIENCE_WORK = 6.0
"""The search gives up after this much work for each storey."""
USUAL_CELLS = 800
"""A storey with more cells than this gets more work, in proportion."""
FIRST_TILING_WORK = 0.1
"""At first, drawing a tiling gets this much work for each storey."""
TILING_WORK_GROWTH = 1.25
"""Each time that no tiling is found, the next try gets this many times the work."""
WORK_PER_ROOM = 5e-4
"""Working out the geometry of a tiling counts as this much work for each of its rooms."""
ORDERS = (Order.SWEEP, Order.SWEEP, Order.SCATTER, Order.SWEEP, Order.SCATTER, Order.NONE)
"""Tries steer their search in these ways, one after another and round again."""


def solve_level(
    spec: LevelSpec,
    seed: int = 0,
    *,
    effort: str = "normal",
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> Plan:
    """Lay out a game level. The options and errors are those of `solve`."""
    run = Run.of(spec, LevelSpec, seed, effort, time_limit, progress)
    board = Board(spec, floor_of(spec))
    require_possible(board)
    refused: list[Tiling] = []
    reasons: dict[str, None] = {}
    size = spec.storeys * max(len(board.floor.mesh.faces) / USUAL_CELLS, 1)
    work = FIRST_TILING_WORK * size
    run.stage("laying rooms", 0, 1, patience := PATIENCE_WORK * size * max(run.scale, 1))
    kept: Tiling = []
    for order in cycle(ORDERS):
        if run.budget.spent > patience or not run.budget.lasts:
            break
        try:
            tiling = draw_tiling(board, refused, kept, order, run, work)
        except Refusal as failure:
            if failure.proven:
                raise _impossible(board, list(reasons)) from None
            work *= TILING_WORK_GROWTH
            continue
        rooms = Rooms(board, tiling)
        run.budget.spend(WORK_PER_ROOM * len(tiling))
        try:
            ways = choose_ways(rooms, run)
            return finished(plan_of(rooms, ways, set_puzzle(rooms, ways), int(seed)), run)
        except Refusal as failure:
            reasons[failure.reason] = None
            refused += [tiling] * failure.proven
            # Only a storey without a way through says that the rooms of the other storeys are worth keeping.
            blamed = None if failure.obstacle is Obstacle.VALIDITY or order is Order.SCATTER else failure.storey
            kept = [one for one in tiling if blamed not in (None, *one.storeys)]
    found = f"In the tilings tried, {next(iter(reasons))}." if reasons else "No tiling was found."
    raise NoPlanError(f"{found} Add a small template without a count, or {run.way_out}.")


def _impossible(board: Board, reasons: list[str]) -> InfeasibleError:
    if reasons:
        return InfeasibleError(
            f"In every tiling, {', or '.join(reasons)}. Add a template of another size, move an end, "
            "or choose another topology."
        )
    roles = " and roles" * any(template.part for template in board.spec.templates)
    return InfeasibleError(
        f"The templates cannot tile the outline with their counts{roles}, although their areas add up. "
        "Add a smaller template, widen a count, or change the cell size."
    )
