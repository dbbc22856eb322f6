"""L- and T-shaped candidates for a room: a core box, and an annex that adjoins it."""

import numpy as np

from solver_core.geometry.segments import Ints
from solver_core.geometry.shapes import Floats
from solver_core.layout.problem.problem import RoomSpec
from solver_core.layout.topology.candidates import REMOTENESS, Latitude, Tables, best_of, fit_and_cost, shape_cost

CORES = 48
JOINT_M = 0.8
NARROW_ANNEX_M, NARROW_ANNEX = 1.9, 0.05
"""For each square metre of an annex that is too narrow to furnish."""


def box_pairs(
    tables: Tables, room: RoomSpec, latitude: Latitude, core_share: float, random: np.random.Generator
) -> tuple[Ints, Floats]:
    """The best pairs of boxes, and the cost of each, comparable to those of single boxes."""
    boxes, way = tables.boxes, room.kind.circulation
    own, allowed = shape_cost(tables, room), tables.allowed_boxes(room) & (boxes.holes == 0)
    share, most = core_share * (0.6 if way else 1), room.target + room.stretch
    fit = tables.usable_boxes(room) & (boxes.area >= share * room.target) & (boxes.area <= 1.05 * most)
    cores = best_of(boxes, fit, own + 0.3 * np.maximum(0.8 - boxes.area / room.target, 0), CORES, 0.25, random)
    annexes = np.flatnonzero(allowed & (boxes.area <= most - 0.85 * share * room.target))
    core, annex, notches = boxes.joints(cores, annexes, JOINT_M)
    kept = boxes.area[annex] <= boxes.area[core]
    core, annex, notches = core[kept], annex[kept], notches[kept]
    fit, cost = fit_and_cost(tables, room, latitude, lambda values: values[core] + values[annex])
    cost += own[core] + notches * room.notch_cost
    if way and not room.size:
        nearer = boxes.remoteness[core] - boxes.joint_remoteness(core, annex)
        cost -= REMOTENESS * max(tables.problem.doors[room.name] - 2, 0) * nearer
    if not way:
        cost += NARROW_ANNEX * boxes.area[annex] * (boxes.clear_width[annex] < NARROW_ANNEX_M)
    chosen = np.flatnonzero(fit)
    chosen = chosen[
        np.argsort(cost[chosen] + random.uniform(0, 0.15, len(chosen)), kind="stable")[: 3 * latitude.boxes]
    ]
    return np.stack([core[chosen], annex[chosen]], axis=1), cost[chosen]
