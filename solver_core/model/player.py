"""The size of a game's player, and the building dimensions that it needs."""

from pydantic import Field

from solver_core.model.values import Limited, Record

DOOR_MARGIN_M = 0.4
"""Beside the player in a doorway: the open leaf, and what a navigation mesh loses to its cells."""
WAY_MARGIN_M = 0.6
"""Beside the player in a corridor or on stairs, where there are door frames and railings."""
HEAD_MARGIN_M = 0.2
STAIR_HEAD_MARGIN_M = 0.4


class Player(Record):
    """An upright capsule, in metres."""

    radius: Limited = Field(0.35, ge=0.1, le=0.8)
    """Half the player's width."""
    height: Limited = Field(1.8, ge=0.5, le=3.5)
    """From the floor to the top of the head."""
    step: Limited = Field(0.3, ge=0.1, le=1)
    """The highest ledge that the player walks up."""

    def least_dimensions(self) -> dict[str, float]:
        """By their names in Dimensions."""
        width = 2 * self.radius
        return {
            **dict.fromkeys(("door_width", "narrow_door_width", "entrance_width"), width + DOOR_MARGIN_M),
            **dict.fromkeys(("corridor_width", "stair_width"), width + WAY_MARGIN_M),
            **dict.fromkeys(("door_height", "window_head"), self.height + HEAD_MARGIN_M),
            "headroom": self.height + STAIR_HEAD_MARGIN_M,
            "guard_height": self.step + HEAD_MARGIN_M,
        }
