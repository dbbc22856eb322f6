"""`drag_partition`: moves one wall of a plan, and places the doors and windows of its rooms again."""

import numpy as np
import shapely

from solver_core.errors import InputError, NoPlanError
from solver_core.geometry.cleaning import whole_rooms
from solver_core.geometry.shapes import Floats
from solver_core.layout.openings.finished_storey import finish_storey
from solver_core.layout.problem.from_plan import layout_of, staged, with_storey
from solver_core.layout.problem.posing import pose
from solver_core.layout.walls.wall_graph import WALL, Partition, partition_of
from solver_core.model.plan import Plan
from solver_core.model.values import XY
from solver_core.runtime.refusal import Refusal
from solver_core.validation.notes import checked

GRAB_M = 0.5
"""A drag takes hold of the nearest partition within this distance."""
LEAST_MOVE_M = 0.02
"""A shorter move than this is not worth making."""
BACK_OFF_M = 0.05
"""When a move leaves the plan invalid, the next try is at least this much shorter."""
MOST_TRIES = 24
"""A long drag is backed off in no more steps than this."""


def drag_partition(plan: Plan, storey: int, start: XY, end: XY) -> Plan:
    """Move the partition at `start` square to itself towards `end`, as far as the plan stays valid.

    The rooms that change lose their furniture. Raises NoPlanError, with the reason, if the wall cannot move at all.
    """
    if not 0 <= storey < len(plan.storeys):
        raise InputError(f"The plan has storeys 0 to {len(plan.storeys) - 1}, not {storey}.")
    before = plan.storeys[storey]
    stage, programme = staged(plan, storey, [room.name for room in before.rooms])
    problem = pose(stage, programme)
    layout = layout_of(stage, before, problem.index)
    if layout is None:
        raise InputError("A room of the plan has no floor.")
    grabbed, dropped = stage.frame.points_in([start, end])
    # Where two walls cross, each variant keeps one of them in one piece. The shorter wall disturbs fewer rooms.
    choices = [_grab(partition_of(problem, layout, variant), grabbed, dropped) for variant in (0, 1)]
    movable = [choice for choice in choices if choice]
    if not movable:
        raise NoPlanError("That wall ends in a corner that holds it, so it cannot be dragged.")
    partition, wall, wanted = min(movable, key=lambda choice: np.count_nonzero(choice[0].wall == choice[1]))

    reason = "it would pass a corner"
    for move in _moves(partition, wall, wanted):
        shapes = partition.moved(move * (np.arange(partition.walls) == wall))
        if moved := whole_rooms(dict(shapes), stage.floor):
            try:
                after = finish_storey(stage, programme, moved)
                return checked(*with_storey(plan, storey, after))
            except Refusal as refusal:
                reason = refusal.reason
    raise NoPlanError(f"The wall cannot move that way: {reason}.")


def _grab(partition: Partition, start: Floats, end: Floats) -> tuple[Partition, int, float] | None:
    """The wall nearest to `start` and the move that takes it to `end`, or None if that wall is held."""
    away = shapely.distance(shapely.linestrings(partition.segments), shapely.Point(start))
    distances = np.where(partition.wall[partition.real] == WALL, np.inf, away)
    if distances.min() > GRAB_M:
        raise InputError("There is no partition there. Outer walls and those of stairs and lifts cannot be dragged.")
    edge = partition.real[distances.argmin()]
    wall, inward = int(partition.wall[edge]), partition.inward[edge]
    gain = float(inward @ partition.corners[edge, :, wall])
    if abs(gain) < 0.5:
        return None
    if abs(move := float(inward @ (end - start)) / gain) < LEAST_MOVE_M:
        raise InputError("Drag the wall across itself, not along.")
    return partition, wall, move


def _moves(partition: Partition, wall: int, wanted: float) -> list[float]:
    """From the longest that turns no edge round, down to the shortest worth making."""
    shrinking = -np.sign(wanted) * partition.lengths[:, wall]
    limits = partition.lengths[shrinking > 1e-6, -1] / shrinking[shrinking > 1e-6]
    longest = min(abs(wanted), limits.min(initial=np.inf))
    lengths = np.arange(longest, LEAST_MOVE_M - 1e-6, -max(BACK_OFF_M, longest / MOST_TRIES))
    return (np.sign(wanted) * lengths).tolist()
