"""The one table of default dimensions, which a brief's `dimensions` overrides. It claims no code compliance."""

from typing import Literal, Self

from pydantic import Field, model_validator

from solver_core.model.values import Number, Record


class Dimensions(Record):
    """Building dimensions in metres."""

    storey_height: Number = Field(2.8, ge=2.2, le=12)
    """From floor to floor."""
    slab: Number = Field(0.25, ge=0.05, le=1)
    """Thickness of the floor between two storeys."""
    outer_wall: Number = Field(0.3, ge=0.05, le=1)
    inner_wall: Number = Field(0.1, ge=0.02, le=0.4)
    outline_at: Literal["outer", "centre", "inner"] = "centre"
    """The part of the outer wall that the outline traces: its outer face, centre-line or inner face."""
    corridor_width: Number = Field(0.9, ge=0.8, le=4)
    """Clear between the wall faces."""
    door_width: Number = Field(0.8, ge=0.7, le=2)
    narrow_door_width: Number = Field(0.7, ge=0.7, le=2)
    """For toilets and stores."""
    entrance_width: Number = Field(1.0, ge=0.7, le=4)
    door_height: Number = Field(2.04, ge=1.8, le=5)
    window_head: Number = Field(2.15, ge=1.6, le=11)
    """Height of the top of a window above the floor."""
    stair_width: Number = Field(0.9, ge=0.7, le=3)
    max_riser: Number = Field(0.196, ge=0.1, le=0.25)
    min_going: Number = Field(0.254, ge=0.2, le=0.45)
    headroom: Number = Field(2.03, ge=1.8, le=4)
    guard_height: Number = Field(0.9, ge=0.7, le=1.5)

    @model_validator(mode="after")
    def _openings_fit(self) -> Self:
        self.require_room_for_openings(self.storey_height)
        return self

    def require_room_for_openings(self, height: float) -> None:
        for key in "door_height", "window_head":
            if getattr(self, key) + self.slab >= height:
                raise ValueError(
                    f"{key} ({getattr(self, key):g} m) does not fit under the ceiling of a storey {height:g} m high "
                    f"with a slab of {self.slab:g} m"
                )

    @property
    def wall_inside(self) -> float:
        """How far the outer wall reaches in from the outline."""
        return self.outer_wall * {"outer": 1.0, "centre": 0.5, "inner": 0.0}[self.outline_at]

    @property
    def wall_outside(self) -> float:
        """How far the outer wall reaches out from the outline."""
        return self.outer_wall - self.wall_inside
