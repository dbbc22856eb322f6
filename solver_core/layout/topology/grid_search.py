"""Makes one try at a layout, by laying a fresh grid and finding which room owns each of its cells."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from solver_core.geometry.cleaning import Layout, whole_rooms
from solver_core.geometry.segments import Bools
from solver_core.layout.problem.problem import Problem
from solver_core.layout.topology.attempt import Attempt
from solver_core.layout.topology.candidates import Latitude, Tables
from solver_core.layout.topology.cover_model import Tiling
from solver_core.layout.topology.cp_sat_model import TopologyModel
from solver_core.layout.topology.exact_cover import cheapest_cover
from solver_core.layout.topology.grid import Guide, lay_grid
from solver_core.parts.walkable import without_slivers
from solver_core.runtime.budget import Budget
from solver_core.runtime.cp_sat import Search

# Small, loose models win: sliding mends what a coarse grid gets wrong sooner than CP-SAT searches a fine one.
CELLS_PER_ROOM = 6.5
"""A grid has about this many cells for each room, if the rooms are few."""
MOST_CELLS = 70
"""Many rooms get fewer cells each, so that the grid has about this many in all."""
LEAST_CELLS_PER_ROOM = 4
"""However many rooms there are, the grid aims at no fewer than this many cells for each."""
FORGIVING_SHARE = 0.2
"""This share of the tries on a hard floor may miss a door and leave it to a sub-domain."""
FINEST_STEP_M = 0.8
"""The grid's step is no finer than this, unless the smallest room needs it."""
SEARCH_WORK_PER_ROOM = 0.0055
"""CP-SAT may do this much work for each room on the strictest try, and more on looser ones."""
MORE_BOXES = 500
"""On the loosest try, the exact cover gets this many more candidate boxes for each room than CP-SAT would."""
FORGIVEN_DOORS = 2
"""A forgiving try may miss this many doors."""
STEPS_PER_ROOM = 160
"""The exact cover may take this many steps for each room on the strictest try, and more on looser ones."""
CP_SAT_FROM = 0.55
"""Above this looseness some tries go to CP-SAT, which learns from dead ends and knows more shapes."""
CP_SAT_SHARE = 0.3
"""CP-SAT gets this share of the tries that are loose enough for it."""
CP_SAT_IN_PARTS = 0.3
"""CP-SAT gets this share of the tries on sub-domains, whose models are small."""
WORK_PER_GRID = 0.005
"""Laying a grid and building its tables spends this much of the budget."""
WORK_PER_LITERAL = 4e-7
"""Each literal of a CP-SAT model spends this much of the budget."""
WORK_PER_CHOICE = 3e-6
"""Each candidate shape of an exact cover spends this much of the budget."""
WORK_PER_STEP = 1.2e-6
"""Each step of the exact cover spends this much of the budget for each room."""
FORGIVING_FROM = 0.45
"""A floor counts as hard once the looseness of its tries is above this."""
STRICT_BOXES = 55
"""Each room has this many candidate boxes on the strictest try."""
LOOSE_BOXES = 170
"""Each room has this many more candidate boxes on the loosest try."""
STRICT_AREA_SHARE = 0.08
"""On the strictest try, a room may miss its area on the grid by this share, beyond what sliding mends."""
LOOSE_AREA_SHARE = 0.15
"""On the loosest try, a room may miss its area by this share more."""
STRICT_SLIDE_M = 0.3
"""The strictest try counts on walls sliding this far afterwards."""
LOOSE_SLIDE_M = 0.1
"""The loosest try counts on walls sliding this much further."""
CORE_SHARE = 0.62
"""On the strictest try, this share of a notched room must be one box."""
CORE_EASING_SHARE = 0.6
"""The loosest try waives up to this share of that box."""
STRICT_LEEWAY = 0.1
"""A strict try considers only the options that cost at most this much more than the best."""
LOOSE_LEEWAY = 0.45
"""A looser try considers the options that cost at most this much more than the best."""
HUB_NOTCH_CHANCE = 0.4
"""On the strictest try, the flowing room with most doors has this chance of being allowed notches."""
FLOWING_NOTCH_CHANCE = 0.08
"""On the strictest try, any other flowing room has this chance of being allowed notches."""
LOOSE_NOTCH_CHANCE = 0.8
"""The loosest try adds this to a flowing room's chance of being allowed notches."""
CORNERS_A_DOOR = 0.25
"""A flowing room may have this many more inward corners for each door that it expects."""
NOTCH_FROM_M2 = 8
"""A room that does not flow may have a notch only if its target is larger than this."""
PASSED_THROUGH_DOORS = 1.2
"""A room that expects more doors than this is likely to be passed through."""
PASSED_NOTCH_CHANCE = 0.7
"""On the loosest try, a closed room that is passed through has this chance of being allowed a notch."""
END_NOTCH_CHANCE = 0.2
"""On the loosest try, any other closed room has this chance of being allowed a notch."""
PART_LOOSENESS = 0.3
"""In a sub-domain, closed rooms are allowed notches as if the try were this much looser."""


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
    forgiving = not decomposed and looseness > FORGIVING_FROM and random.random() < FORGIVING_SHARE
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
    boxes = STRICT_BOXES + LOOSE_BOXES * looseness
    if not thorough:
        # The direct search makes light work of many boxes.
        boxes += MORE_BOXES * looseness**2
    attempt = Attempt(
        Latitude(
            area=STRICT_AREA_SHARE + LOOSE_AREA_SHARE * looseness,
            slide=STRICT_SLIDE_M + LOOSE_SLIDE_M * looseness,
            boxes=round(boxes),
        ),
        notches,
        core_share=CORE_SHARE * (1 - CORE_EASING_SHARE * looseness * random.random()),
        forgiven=frozenset(random.permutation(len(problem.links))[: FORGIVEN_DOORS * forgiving].tolist()),
    )
    leeway = (
        STRICT_LEEWAY
        if random.random() > looseness + 0.2
        else LOOSE_LEEWAY
        if random.random() > looseness
        else math.inf
    )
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
    """Draw the rooms that may be unions of boxes this time, and how many inward corners each may have."""
    doors = problem.doors
    notches = {}
    hub = max(doors[room.name] for room in problem.rooms)
    for room in problem.rooms:
        if room.rectangular:
            continue
        if room.kind.flowing:
            chance = (
                HUB_NOTCH_CHANCE if doors[room.name] == hub else FLOWING_NOTCH_CHANCE
            ) + LOOSE_NOTCH_CHANCE * looseness
            corners = round(
                0.6 + CORNERS_A_DOOR * doors[room.name] + 2 * looseness * random.random() + room.kind.circulation
            )
        else:
            chance = (
                (room.target > NOTCH_FROM_M2)
                * (looseness + PART_LOOSENESS * decomposed)
                * (PASSED_NOTCH_CHANCE if doors[room.name] > PASSED_THROUGH_DOORS else END_NOTCH_CHANCE)
            )
            corners = 1
        if random.random() < chance * (max(2 * looseness - 1, 0) if room.size else 1):
            notches[room.name] = corners
    return notches
