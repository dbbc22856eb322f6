"""The types of door and window, as data. An opening that names none has the one that the style gives it."""

from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

DoorType = Literal["flush", "panelled", "glazed", "double", "sliding", "patio", "garage", "balcony"]
WindowType = Literal["casement", "sash", "fixed", "arched", "bay", "curtain", "roof"]
AssetPath = Annotated[str, Field(strict=True, min_length=1, max_length=1000, pattern=r"^[^\x00]+$")]
"""A .blend or glTF file, or `file.blend#Name` for one asset in it."""


@dataclass(frozen=True)
class DoorMake:
    moves: Literal["hinged", "sliding", "overhead"] = "hinged"
    leaf: Literal["flush", "panelled", "glazed"] | None = None
    """Without one, the leaf is as the style has it."""
    pair: bool = False
    """It has two leaves, however narrow it is."""
    balcony: bool = False
    """A balcony is built before it."""


@dataclass(frozen=True)
class WindowMake:
    pane: float
    """Mullions divide it into lights that are no wider than this many metres."""
    rail: float = 0.0
    """A level rail crosses it at this share of its height."""
    bars: bool = True
    """It takes the style's glazing bars."""
    arched: bool = False
    projection: float = 0.0
    """It stands this many metres out from the wall."""
    spandrels: bool = False
    """Glass panels carry it on over the wall, to the storeys below and above."""


DOOR_TYPES: dict[str | None, DoorMake] = {
    None: DoorMake(),
    "flush": DoorMake(leaf="flush"),
    "panelled": DoorMake(leaf="panelled"),
    "glazed": DoorMake(leaf="glazed"),
    "double": DoorMake(pair=True),
    "sliding": DoorMake("sliding"),
    "patio": DoorMake("sliding", "glazed", pair=True),
    "garage": DoorMake("overhead"),
    "balcony": DoorMake(leaf="glazed", balcony=True),
}
WINDOW_TYPES: dict[str, WindowMake] = {
    "casement": WindowMake(0.75),
    "sash": WindowMake(1.25, rail=0.5),
    "fixed": WindowMake(2.5, bars=False),
    "arched": WindowMake(0.75, arched=True),
    "bay": WindowMake(0.75, rail=0.75, projection=0.5),
    "curtain": WindowMake(1.25, bars=False, spandrels=True),
    "roof": WindowMake(2.5, bars=False),
}
