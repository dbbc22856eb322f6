"""The one table of default dimensions, which a brief's `dimensions` overrides. It claims no code compliance."""

from typing import Any, Literal, Self

from pydantic import Field, PrivateAttr, SerializerFunctionWrapHandler, model_serializer, model_validator

from solver_core.model.player import Player
from solver_core.model.values import Limited, Number, Record

MAY_BE_NONE = ("slab", "guard_height", "corridor_width", "headroom")
LOWEST_STOREY_M, HIGHEST_STOREY_M = 2.1, 30
LOWEST_DOOR_M = 1.8
UNDER_CEILING_M = {"door_height": 0.05, "window_head": 0.1}
"""In a low storey, these defaults sink until they are this far under the ceiling."""
OVER_WINDOW_M, HIGHEST_WINDOW_M = 0.8, 3.2
"""In a high storey, windows by default rise to the first distance from the ceiling, but not above the second."""
LINTEL_M = 0.15
"""The wall over the tallest opening, in a storey that has grown for the player."""


class Dimensions(Record):
    """Building dimensions in metres."""

    # Stored briefs may hold any size, so the ranges of the Number fields guide the panel and refuse nothing.

    storey_height: Number = Field(2.8, ge=LOWEST_STOREY_M, le=HIGHEST_STOREY_M)
    """From floor to floor. With the default, a school, shop or warehouse is as high as such buildings usually are."""
    slab: Number = Field(0.25, ge=0.05, le=1)
    """Thickness of the floor between two storeys."""
    outer_wall: Number = Field(0.3, ge=0.05, le=1)
    inner_wall: Number = Field(0.1, ge=0.02, le=0.4)
    party_wall: Limited = Field(0.2, ge=0.02, le=0.6)
    """Between two flats or hotel rooms. It is never thinner than inner_wall."""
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
    """Height of the top of a window above the floor. The default follows the height of its storey."""
    stair_width: Number = Field(0.9, ge=0.7, le=3)
    max_riser: Number = Field(0.196, ge=0.1, le=0.25)
    min_going: Number = Field(0.254, ge=0.2, le=0.45)
    headroom: Number = Field(2.03, ge=1.8, le=4)
    guard_height: Number = Field(0.9, ge=0.7, le=1.5)
    knee_wall: Limited = Field(1.0, ge=0.3, le=2)
    """Height of an attic's outer walls where its roof starts to slope."""
    attic_pitch: Limited = Field(45, ge=25, le=65)
    """The pitch of an attic's roof, in degrees."""
    player: Player | None = None
    """Widens and raises doors, corridors, stairs and storeys where a game's player needs more."""

    _stated: dict[str, float] = PrivateAttr(default_factory=dict)
    """What the brief says of the dimensions that the player has changed."""

    @model_validator(mode="after")
    def _suits_player_and_openings(self) -> Self:
        for key, value in self:
            if isinstance(value, float) and (value < 0 or (value == 0 and key not in MAY_BE_NONE)):
                raise ValueError(f"{key} must be above 0, and is {value:g}")
        if self.player:
            suited = {key: max(getattr(self, key), least) for key, least in self.player.least_dimensions().items()}
            clear = max(suited["door_height"], suited["window_head"], suited["headroom"]) + LINTEL_M
            suited["storey_height"] = max(self.storey_height, clear + self.slab)
            suited["max_riser"] = min(self.max_riser, self.player.step)
            for key, value in suited.items():
                if abs(value - getattr(self, key)) > 1e-6:
                    self._stated[key], vars(self)[key] = getattr(self, key), round(value, 6)
        self.require_room_for_openings(self.storey_height)
        return self

    def stated(self) -> Self:
        """As the brief gives them, before they are suited to the player. This is what files hold."""
        copy = self.model_copy()
        vars(copy).update(self._stated)
        copy._stated = {}
        return copy

    @model_serializer(mode="wrap")
    def _as_stated(self, serialize: SerializerFunctionWrapHandler) -> Any:
        return serialize(self.stated())

    def require_room_for_openings(self, height: float) -> None:
        for key in "door_height", "window_head":
            follows = getattr(self, key) == type(self).model_fields[key].default and not self.player
            least = LOWEST_DOOR_M + UNDER_CEILING_M["door_height"] - 1e-6 if follows else getattr(self, key)
            if least + self.slab >= height:
                if follows:
                    raise ValueError(
                        f"a storey {height:g} m high with a slab of {self.slab:g} m leaves no room for a door of "
                        f"{LOWEST_DOOR_M:g} m. Raise the storey, or make the slab thinner"
                    )
                cause = ". The player needs that: raise the storey, or lower the player" if key in self._stated else ""
                raise ValueError(
                    f"{key} ({getattr(self, key):g} m) does not fit under the ceiling of a storey {height:g} m high "
                    f"with a slab of {self.slab:g} m{cause}"
                )

    def for_height(self, height: float) -> Self:
        """The dimensions in a storey of this height. Doors and windows follow it, unless the brief states them."""
        ceiling, changes = height - self.slab, {}
        for key, gap in UNDER_CEILING_M.items():
            if (usual := getattr(self, key)) == getattr(DEFAULTS, key):
                raised = min(ceiling - OVER_WINDOW_M, HIGHEST_WINDOW_M) if key == "window_head" else 0
                if (value := round(min(max(usual, raised), ceiling - gap), 3)) != usual:
                    changes[key] = value
        return self.model_copy(update=changes) if changes else self

    @property
    def wall_inside(self) -> float:
        """How far the outer wall reaches in from the outline."""
        return self.outer_wall * {"outer": 1.0, "centre": 0.5, "inner": 0.0}[self.outline_at]

    @property
    def wall_outside(self) -> float:
        """How far the outer wall reaches out from the outline."""
        return self.outer_wall - self.wall_inside


DEFAULTS = Dimensions()
