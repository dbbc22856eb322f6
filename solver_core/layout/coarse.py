"""One try at a layout: a fresh grid, a topology on it, and the walls slid into place."""

import math
import os
from collections.abc import Sequence

import numpy as np

from solver_core.layout.assess import Assessment, assess
from solver_core.layout.budget import Budget
from solver_core.layout.candidates import Latitude
from solver_core.layout.grid import Guide, lay_grid
from solver_core.layout.problem import Layout, Problem
from solver_core.layout.slide import slide_walls
from solver_core.layout.topology import Attempt, TopologyModel

P = eval(os.environ.get("P", "{}"))
LOG = []
SLIDE_REACHES_M = (0.8, 0.6, 0.3)
WORK_PER_LITERAL = 4e-7
WORK_PER_SLIDE = 0.0007
"""For each room."""
SEARCH_WORK_FACTOR = P.get("f", 2.0)


def find_topology(
    problem: Problem,
    looseness: float,
    budget: Budget,
    random: np.random.Generator,
    guides: tuple[Sequence[Guide], Sequence[Guide]] = ((), ()),
    decomposed: bool = False,
) -> Layout | None:
    """Search one grid. `looseness` runs from 0, which asks for a good layout, to 1, which takes any."""
    cells_per_room = P.get("c", 7) * random.uniform(0.8, 1.25 + P.get("cl", 0.6) * looseness)
    step = math.sqrt(problem.floor.area / len(problem.rooms) / cells_per_room)
    step = min(max(step, P.get("min", 0.8)), 1.2 * math.sqrt(min(room.target for room in problem.rooms)) + 0.3)
    grid = lay_grid(problem, step, random, guides)
    latitude = Latitude(
        P.get("a", 0.08) + P.get("al", 0.15) * looseness,
        P.get("s", 0.17) + P.get("sl", 0.15) * looseness,
        round(P.get("b", 80) + P.get("bl", 200) * looseness),
    )
    attempt = Attempt(
        latitude,
        _notches(problem, looseness, random, decomposed),
        core_share=P.get("core", 0.62) * (1 - 0.6 * looseness * random.random()),
    )
    choosy = problem.insisting(
        0.1 if random.random() > looseness else 0.35 if random.random() > looseness else math.inf
    )
    import time

    t0 = time.process_time()
    model = TopologyModel(choosy, grid, attempt, random)
    t1 = time.process_time()
    limit = P.get("w", 0.005) * len(problem.rooms) * (1 + P.get("wl", 2) * looseness)
    if P.get("OBJ"):
        limit = P.get("ow", 1) * limit
    outcome = model.sat.solve(int(random.integers(2**31 - 1)), limit, budget.seconds_left)
    LOG.append(
        (
            len(problem.rooms),
            round(looseness, 2),
            grid.shape,
            model.sat.size,
            "SAT" if outcome.values else "UNS" if outcome.impossible else "T/O",
            round(outcome.work, 3),
            round(t1 - t0, 3),
            round(time.process_time() - t1, 3),
        )
    )
    budget.spend(0.006 + WORK_PER_LITERAL * model.sat.size + SEARCH_WORK_FACTOR * outcome.work)
    return None if outcome.values is None else model.layout(outcome.values)


def settle(
    problem: Problem, layout: Layout, budget: Budget, reaches: Sequence[float] = SLIDE_REACHES_M, variant: int = 0
) -> Assessment:
    """Slide the walls in a few rounds and price the result."""
    for number, reach in enumerate(reaches):
        slid = slide_walls(problem, layout, reach, variant + number) or slide_walls(
            problem, layout, reach / 3, variant + number + 1
        )
        layout = slid or layout
        budget.spend(WORK_PER_SLIDE * len(problem.rooms))
    return assess(problem, layout)


def _notches(problem: Problem, looseness: float, random: np.random.Generator, decomposed: bool) -> dict[str, int]:
    """Which rooms may be unions of boxes this time, and with how many inward corners."""
    doors = dict.fromkeys(problem.index, 0.0)
    for link in problem.links:
        doors[link.room] += 1
        for name in link.others:
            doors[name] += 1 / len(link.others)
    notches = {}
    hub = max(doors[room.name] for room in problem.rooms)
    for room in problem.rooms:
        if room.rectangular:
            continue
        if room.kind.flowing:
            chance = (P.get("h0", 0.6) if doors[room.name] == hub else P.get("h1", 0.15)) + P.get("hl", 0.8) * looseness
            corners = round(
                P.get("n", 0.6) + 0.25 * doors[room.name] + 2 * looseness * random.random() + room.kind.circulation
            )
        else:
            chance = (
                (room.target > 8)
                * (looseness + P.get("dc", 0.3) * decomposed)
                * (0.7 if doors[room.name] > 1.2 else 0.2)
            )
            corners = 1
        if random.random() < chance * (P.get("sz", 0.3) + 0.7 * looseness if room.size else 1):
            notches[room.name] = corners
    return notches
