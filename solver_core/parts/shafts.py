"""How large lifts and stair rooms are. All sizes are between the centre-lines of their walls."""

from solver_core.model.dimensions import Dimensions
from solver_core.model.room_list import StairShape
from solver_core.parts.flights import clear_size, lobby_depth

LIFT_M = 1.6
"""A lift's shaft is a square with sides this long."""
LARGE_LIFT_M = 2.0
"""A lift in the core of a large building has a bigger car, and so a shaft with sides this long."""
LIFT_DOOR_M = 0.9
"""A lift's doorway is at least this wide."""
STAIR_TOLERANCE_M = 0.02
"""A stair room is this much larger each way than its flight needs, so that rounding cannot make it too small."""
STAIRWELL_SPARE_M = 0.03
"""A stairwell of whole cells needs this much more each way, since its walls cannot slide to make the flight fit."""


def stair_room_size(shape: StairShape, height: float, dimensions: Dimensions, own_landing: bool) -> tuple[float, float]:
    """Return the least extent across and along the way in, allowing for one outer wall each way.

    A room with its own landing has floor before the ends of its flight, so that doors can be in any of three sides.
    """
    half = dimensions.inner_wall / 2
    walls = half + max(half, dimensions.wall_inside) + STAIR_TOLERANCE_M
    across, along = clear_size(shape, height, dimensions)
    return across + walls, along + walls + own_landing * lobby_depth(dimensions)


def stairwell_size(dimensions: Dimensions) -> tuple[float, float]:
    """Return the size of a U with its own landing, which is entered from the same side on every storey."""
    across, along = stair_room_size("U", dimensions.storey_height, dimensions, own_landing=True)
    return across + STAIRWELL_SPARE_M, along + STAIRWELL_SPARE_M
