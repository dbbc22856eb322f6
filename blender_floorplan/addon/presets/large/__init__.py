"""Presets for large buildings. They fit another outline by the number of their rooms, and not by their size."""

import math
from functools import cache
from pathlib import Path

from solver_core import Brief
from solver_core.for_blender.records import RoomBrief, StoreyBrief

from .. import LEAST_SCALE, briefs_in


@cache
def large_presets() -> dict[str, Brief]:
    return briefs_in(Path(__file__).parent)


def recounted(storey: StoreyBrief, floor_area: float) -> StoreyBrief:
    """The storey with as many rooms as another floor holds. Single rooms only shrink, on a smaller floor."""
    scale = floor_area / storey.polygon.area

    def scaled(room: RoomBrief) -> RoomBrief:
        if room.rooms is not None:
            return room.model_copy(update={"rooms": tuple(map(scaled, room.rooms))})
        if room.count:
            return room.model_copy(update={"count": max(math.floor(room.count * scale + 1e-6), 1)})
        if isinstance(room.area, float) and scale < 1:
            return room.model_copy(update={"area": round(room.area * max(scale, LEAST_SCALE), 1)})
        return room

    return storey.model_copy(update={"rooms": tuple(map(scaled, storey.rooms))})
