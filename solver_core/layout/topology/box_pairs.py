"""L- and T-shaped candidates for a room: a core box, and an annex that adjoins it."""

import numpy as np

from solver_core.geometry.segments import Ints
from solver_core.geometry.shapes import Floats
from solver_core.layout.problem.problem import RoomSpec
from solver_core.layout.topology.candidates import Latitude, Tables, best_of, fitting_shapes, shape_cost

CORES = 48
"""So many core boxes are tried with every annex."""
JOINT_M = 0.8
"""The two boxes are open to each other for at least this length."""
NARROW_ANNEX_M, ANNEX_TAIL_SHARE = 1.9, 0.7
"""Of an annex that is narrower than this, this share is expected to stay too narrow to furnish."""
HALLWAY_CORE_SHARE = 0.6
"""The core of a hall or corridor may be this much smaller, in proportion, than that of another room."""
LARGEST_PAIRED_CORE, SMALLEST_PAIRED_CORE = 1.05, 0.85
"""A core may be this much above the room's largest area, and an annex may assume one this much below the least."""
GOOD_CORE_SHARE, LESSER_CORE = 0.8, 0.3
"""Below the first share of its room's area, each share that a core lacks costs the second."""
PAIRED_CORE_NOISE, PAIR_NOISE = 0.25, 0.15
"""Each try ranks cores, and pairs, with this much noise."""
PAIRS_A_BOX = 3
"""A room keeps this many times as many pairs as single boxes."""


def box_pairs(
    tables: Tables, room: RoomSpec, latitude: Latitude, core_share: float, random: np.random.Generator
) -> tuple[Ints, Floats]:
    """The best pairs of boxes, and the cost of each, comparable to those of single boxes."""
    boxes = tables.boxes
    least = core_share * (HALLWAY_CORE_SHARE if room.kind.circulation else 1) * room.target
    most = room.target + room.stretch
    cores = np.flatnonzero(
        tables.usable_boxes(room) & (boxes.area >= least) & (boxes.area <= LARGEST_PAIRED_CORE * most)
    )
    own = shape_cost(tables, room, tables.form_of(cores), boxes.remoteness[cores])
    own += LESSER_CORE * np.maximum(GOOD_CORE_SHARE - boxes.area[cores] / room.target, 0)
    cores = cores[best_of(boxes.place[cores], own, CORES, PAIRED_CORE_NOISE, random)]
    small = boxes.area <= most - SMALLEST_PAIRED_CORE * least
    core, annex, notches = boxes.joints(
        cores, np.flatnonzero(tables.allowed_boxes(room) & (boxes.holes == 0) & small), JOINT_M
    )

    fit, error, cost = fitting_shapes(tables, room, latitude, lambda values: values[core] + values[annex])
    fit &= boxes.area[annex] <= boxes.area[core]
    core, annex = core[fit], annex[fit]
    # A pair has the proportions and the place of its core, to which the annex adds corners and perhaps a tail.
    form = tables.form_of(core)
    form.area_error, form.notches = error[fit], notches[fit]
    form.tail = form.tail + ANNEX_TAIL_SHARE * boxes.area[annex] * (boxes.clear_width[annex] < NARROW_ANNEX_M)
    remoteness = boxes.joint_remoteness(core, annex) if room.kind.circulation else boxes.remoteness[core]
    cost = cost[fit] + shape_cost(tables, room, form, remoteness)
    best = np.argsort(cost + random.uniform(0, PAIR_NOISE, len(cost)), kind="stable")[: PAIRS_A_BOX * latitude.boxes]
    return np.stack([core[best], annex[best]], axis=1), cost[best]
