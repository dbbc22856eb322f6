"""What a brief's areas mean: how far a room may miss a target, and how far a target may be relaxed."""

import math

from solver_core.model.room_list import RoomBrief

TARGET_SHARE = 0.25
TARGET_M2 = 1.5
"""A room meets its target when it is within this share of it, or this many square metres."""
LEAST_SHARE = 0.5
"""No target is relaxed below this share of itself."""


def target_of(room: RoomBrief) -> float | None:
    """The area asked for, directly or through `size`."""
    if isinstance(room.area, float | int):
        return room.area
    return room.size[0] * room.size[1] if room.size and room.area is None else None


def tolerance_of(target: float) -> float:
    return max(TARGET_SHARE * target, TARGET_M2)


def hard_range(room: RoomBrief) -> tuple[float, float]:
    """The areas that no relaxing goes beyond."""
    low, high = room.area if isinstance(room.area, tuple) else (0, math.inf)
    if not room.kind.circulation and (target := target_of(room)):
        low = min(LEAST_SHARE * target, target - tolerance_of(target))
    return max(low, math.pi / 4 * room.kind.min_width**2), high


def is_relaxed(room: RoomBrief, area: float) -> bool:
    """Whether a room of this area misses its target. Circulation takes what is left, so it cannot."""
    target = target_of(room)
    return target is not None and not room.kind.circulation and abs(area - target) > tolerance_of(target)
