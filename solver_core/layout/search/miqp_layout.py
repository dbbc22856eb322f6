"""The MIQP as a back end: its rectangles, with the floor that they leave uncovered refined away."""

import math
from functools import partial

import numpy as np
import shapely

from solver_core.geometry.cleaning import Layout, squared
from solver_core.geometry.shapes import polygons_of
from solver_core.layout.problem.problem import SAME_PRICE, Problem
from solver_core.layout.search.storey import FirstLayout
from solver_core.layout.search.subdomain import cover_gaps
from solver_core.layout.topology.grid_search import find_topology
from solver_core.layout.topology.miqp_model import WuModel
from solver_core.layout.topology.miqp_rectangles import Bounds, parts_of
from solver_core.layout.walls.settling import settle
from solver_core.runtime.budget import Budget
from solver_core.runtime.miqp_engines import ENGINES, Engine, Limits

WORK_PER_SOLVE = 0.3
"""One run of the MIQP is charged this much work."""
NODES = 3000
"""A run from nothing searches this many nodes for each tenth by which its sizes are relaxed."""
STARTED_NODES = 1
"""A run from a starting layout searches this many nodes beyond it."""
MOST_TENTHS = 5
"""The loosest run lets sizes differ from their targets by this many tenths."""
SPLIT_FROM_TENTHS = 3
"""From this many tenths on, a run from nothing makes living rooms and circulation of two rectangles."""
START_TRIES = 6
"""The grid search has this many tries, each looser than the last, to find a layout for the MIQP to start from."""


def miqp_first_layout(solver: str) -> FirstLayout:
    """Raises BackendError at once if the solver's package is missing."""
    ENGINES[solver]()
    return partial(_first_layout, ENGINES[solver])


def _first_layout(
    engine: type[Engine], problem: Problem, looseness: float, budget: Budget, random: np.random.Generator
) -> Layout | None:
    """As in the paper, sizes start within 10% of their targets and are relaxed by tenths while nothing is found."""
    tenths = max(math.ceil(MOST_TENTHS * looseness - 0.1), 1)
    start = _starting_rectangles(problem, looseness, budget, random)
    posed = problem if start else problem.insisting(SAME_PRICE + looseness)
    flowing = [room.name for room in problem.rooms if room.kind.flowing and not room.rectangular]
    model = WuModel(engine(), posed, tenths / 10, flowing if tenths >= SPLIT_FROM_TENTHS else (), start)
    nodes = STARTED_NODES if start else NODES * tenths
    rectangles = model.solve(Limits(int(random.integers(2**20)), nodes, seconds=budget.seconds_left))
    budget.spend(WORK_PER_SOLVE)
    if rectangles is None:
        return None
    clipped = shapely.intersection(squared(list(rectangles.values()), problem.floor), problem.floor, grid_size=1e-6)
    parts = [polygons_of(shape) for shape in clipped]
    if not all(parts):
        return None
    return cover_gaps(problem, {name: found[0] for name, found in zip(rectangles, parts)}, budget, random)


def _starting_rectangles(
    problem: Problem, looseness: float, budget: Budget, random: np.random.Generator
) -> dict[str, list[Bounds]] | None:
    """The rooms of a layout from the grid search, as rectangles. One that meets every requirement is preferred."""
    best = None
    for loose in np.linspace(looseness, 1, START_TRIES).tolist():
        if budget.lasts and (layout := find_topology(problem, loose, budget, random)):
            best = min(filter(None, (best, settle(problem, layout, budget))), key=lambda one: round(one.cost, 4))
            if not best.breaches:
                break
    return {name: parts_of(shape, problem.floor) for name, shape in best.layout.items()} if best else None
