"""The form of a building's outside: its roof, openings, trim and entrance. A style has one, beside its finishes."""

from typing import Annotated, Literal

from pydantic import Field

from solver_core.model.opening_types import WindowType
from solver_core.model.room_list import Compass
from solver_core.model.values import Flag, Limited, Record
from solver_core.parts.roofs.slopes import EAVES_M

RoofShape = Literal["hipped", "gabled", "shed", "mansard", "flat"]
Ridge = Literal["auto", "along", "across"]
Leaf = Literal["flush", "panelled", "glazed"]
Pitch = Annotated[Limited, Field(ge=3, le=65)]
Overhang = Annotated[Limited, Field(ge=0.05, le=1.5)]

GROUND_M = 0.24
"""The ground lies this far below the floor of the ground storey."""


class Form(Record):
    """Lengths are metres. The defaults are a plain building with no trim."""

    roof: RoofShape = "hipped"
    """The roof of a house."""
    large_roof: RoofShape = "flat"
    """The roof of any other building."""
    pitch: Pitch | None = None
    """In degrees. By default it is 33, and less on a deep building."""
    overhang: Overhang = EAVES_M
    ridge: Ridge = "auto"
    """Along the street, or across it. By default each wing has a ridge along its length."""
    gables: tuple[Compass, ...] = ()
    """The ends of a hipped roof that face these ways get gables."""
    gutters: Flag = False
    chimney: Flag = False

    window: WindowType = "casement"
    front_window: WindowType | None = None
    """The wide windows of the day rooms on the ground are of this type towards the street. A room gets one bay."""
    bars: Limited = Field(0, ge=0, le=2)
    """Glazing bars are about this far apart. With 0 there are none."""
    door: Leaf = "panelled"
    front_door: Leaf = "panelled"
    entrance: Literal["plain", "canopy", "hood", "porch", "surround"] = "plain"
    steps: Flag = False
    curtains: Flag = False

    plinth: Limited = Field(0, ge=0, le=1.2)
    """Its height above the floor. With 0 there is none."""
    lintels: Flag = False
    surrounds: Flag = False
    bands: Flag = False
    corners: Literal["plain", "quoins", "boards"] = "plain"
    shutters: Flag = False
    cornice: Flag = False
    timbers: Flag = False

    boundary: Literal["hedge", "fence", "wall"] = "hedge"
    """What runs round the site."""


PLAIN = Form()
