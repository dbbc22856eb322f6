"""One try at a layout: a fresh grid, a topology on it, and the walls slid into place."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from solver_core.geometry.cleaning import Layout, whole_rooms, without_slivers
from solver_core.geometry.segments import Bools
from solver_core.layout.problem.problem import Problem
from solver_core.layout.topology.attempt import Attempt
from solver_core.layout.topology.candidates import Latitude, Tables
from solver_core.layout.topology.cover_model import Tiling
from solver_core.layout.topology.cp_sat_model import TopologyModel
from solver_core.layout.topology.exact_cover import cheapest_cover
from solver_core.layout.topology.grid import Guide, lay_grid
from solver_core.runtime.budget import Budget
from solver_core.runtime.cp_sat import Search

# Small, loose models win: sliding mends what a coarse grid gets wrong sooner than CP-SAT searches a fine one.
CELLS_PER_ROOM = 6.5
MOST_CELLS = 70
"""Many rooms get fewer cells each."""
LEAST_CELLS_PER_ROOM = 4
FORGIVING_SHARE = 0.2
"""Of the tries on a hard floor, those that may miss a door and leave it to a sub-domain."""
FINEST_STEP_M = 0.8
SEARCH_WORK_PER_ROOM = 0.0055
MORE_BOXES = 500
"""For each room of the direct search, on the loosest try."""
FORGIVEN = 2
"""The doors that such a try may miss."""
STEPS_PER_ROOM = 160
CP_SAT_FROM, CP_SAT_SHARE = 0.55, 0.3
"""Above this looseness, this share of the tries go to CP-SAT, which learns from dead ends and knows more shapes."""
CP_SAT_IN_PARTS = 0.3
"""Its share of the sub-domains, whose models are small."""
WORK_PER_GRID = 0.005
WORK_PER_LITERAL = 4e-7
WORK_PER_CHOICE = 3e-6
WORK_PER_STEP = 1.2e-6
"""For each room."""


def find_topology(
    problem: Problem,
    looseness: float,
    budget: Budget,
    random: np.random.Generator,
    guides: tuple[Sequence[Guide], Sequence[Guide]] = ((), ()),
    decomposed: bool = False,
    notched: Mapping[str, int] | None = None,
) -> Layout | None:
    """Search one grid. `looseness` runs from 0, which asks for a good layout, to 1, which takes any.

    `notched` rooms may have at least so many inward corners.
    """
    forgiving = not decomposed and looseness > 0.45 and random.random() < FORGIVING_SHARE
    effort = len(problem.rooms) * (1 + 2 * looseness)
    thorough = random.random() < (CP_SAT_IN_PARTS if decomposed else CP_SAT_SHARE * (looseness > CP_SAT_FROM))
    cells_per_room = float(np.clip(MOST_CELLS / len(problem.rooms), LEAST_CELLS_PER_ROOM, CELLS_PER_ROOM))
    cells_per_room *= random.uniform(0.8, 1.25 + looseness)
    step = math.sqrt(problem.floor.area / len(problem.rooms) / cells_per_room)
    step = min(max(step, FINEST_STEP_M), 1.2 * math.sqrt(min(room.target for room in problem.rooms)) + 0.3)
    notches = _notches(problem, looseness, random, decomposed)
    for name, corners in (notched or {}).items():
        notches[name] = max(notches.get(name, 0), corners)
        thorough |= corners > 1
    boxes = 55 + 170 * looseness
    if not thorough:
        # The direct search makes light work of many boxes.
        boxes += MORE_BOXES * looseness**2
    attempt = Attempt(
        Latitude(area=0.08 + 0.15 * looseness, slide=0.3 + 0.1 * looseness, boxes=round(boxes)),
        notches,
        core_share=0.62 * (1 - 0.6 * looseness * random.random()),
        forgiven=frozenset(random.permutation(len(problem.links))[: FORGIVEN * forgiving].tolist()),
    )
    leeway = 0.1 if random.random() > looseness + 0.2 else 0.45 if random.random() > looseness else math.inf
    tables = Tables(problem.insisting(leeway), lay_grid(problem, step, random, guides))
    cells = (
        _on_cp_sat(tables, attempt, effort, budget, random)
        if thorough
        else _by_cover(tables, attempt, effort, budget, random)
    )
    layout = cells and whole_rooms({name: tables.grid.shape_of(own) for name, own in cells.items()}, problem.floor)
    return without_slivers(layout, problem.floor) if layout else None


def _by_cover(
    tables: Tables, attempt: Attempt, effort: float, budget: Budget, random: np.random.Generator
) -> dict[str, Bools] | None:
    tiling = Tiling(tables, attempt, random, budget.memory // 4)
    outcome = cheapest_cover(tiling, round(STEPS_PER_ROOM * effort), budget.memory * 3 // 4)
    budget.spend(
        WORK_PER_GRID + WORK_PER_STEP * outcome.steps * len(tiling.rooms) + WORK_PER_CHOICE * len(tiling.costs)
    )
    return None if outcome.taken is None else tiling.cells_of(outcome.taken)


def _on_cp_sat(
    tables: Tables, attempt: Attempt, effort: float, budget: Budget, random: np.random.Generator
) -> dict[str, Bools] | None:
    model = TopologyModel(tables, attempt, random)
    search = Search(SEARCH_WORK_PER_ROOM * effort, int(random.integers(2**31 - 1)), budget.seconds_left)
    outcome = model.sat.solve(search)
    budget.spend(WORK_PER_GRID + WORK_PER_LITERAL * model.sat.size + outcome.work)
    return None if outcome.values is None else model.cells_of(outcome.values)


def _notches(problem: Problem, looseness: float, random: np.random.Generator, decomposed: bool) -> dict[str, int]:
    """Which rooms may be unions of boxes this time, and with how many inward corners."""
    doors = problem.doors
    notches = {}
    hub = max(doors[room.name] for room in problem.rooms)
    for room in problem.rooms:
        if room.rectangular:
            continue
        if room.kind.flowing:
            chance = (0.4 if doors[room.name] == hub else 0.08) + 0.8 * looseness
            corners = round(0.6 + 0.25 * doors[room.name] + 2 * looseness * random.random() + room.kind.circulation)
        else:
            chance = (room.target > 8) * (looseness + 0.3 * decomposed) * (0.7 if doors[room.name] > 1.2 else 0.2)
            corners = 1
        if random.random() < chance * (max(2 * looseness - 1, 0) if room.size else 1):
            notches[room.name] = corners
    return notches
