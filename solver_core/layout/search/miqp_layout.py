"""The MIQP as a back end: its rectangles, with the floor that they leave uncovered refined away."""

from dataclasses import replace
from functools import partial

import numpy as np
import shapely

from solver_core.geometry.cleaning import Layout, squared
from solver_core.geometry.shapes import polygons_of
from solver_core.layout.problem.problem import Problem
from solver_core.layout.search.storey import FirstLayout
from solver_core.layout.search.subdomain import cover_gaps
from solver_core.layout.topology.miqp_engines import ENGINES, Engine, Limits
from solver_core.layout.topology.miqp_model import WuModel
from solver_core.runtime.budget import Budget

WORK_PER_SOLVE = 0.3
NODES = 3000


def miqp_first_layout(solver: str) -> FirstLayout:
    """Raises BackendError at once if the solver's package is missing."""
    ENGINES[solver]()
    return partial(_first_layout, ENGINES[solver])


def _first_layout(
    engine: type[Engine], problem: Problem, looseness: float, budget: Budget, random: np.random.Generator
) -> Layout | None:
    """As in the paper, sizes start within 10% of their targets and are relaxed by tenths while nothing is found."""
    tenths = max(round(5 * looseness + 0.4), 1)
    posed = problem.insisting(0.1 + looseness)
    if tenths > 1:
        posed = replace(posed, contacts=tuple(replace(contact, whole_side=False) for contact in posed.contacts))
    split = [room.name for room in problem.rooms if tenths > 2 and room.kind.flowing and not room.rectangular]
    limits = Limits(int(random.integers(2**20)), NODES * tenths, seconds=budget.seconds_left)
    rectangles = WuModel(engine(), posed, tenths / 10, split).solve(limits)
    budget.spend(WORK_PER_SOLVE)
    if rectangles is None:
        return None
    clipped = shapely.intersection(squared(list(rectangles.values()), problem.floor), problem.floor, grid_size=1e-6)
    parts = [polygons_of(shape) for shape in clipped]
    if not all(parts):
        return None
    return cover_gaps(problem, {name: found[0] for name, found in zip(rectangles, parts)}, budget, random)
