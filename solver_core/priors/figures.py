"""The fitted figures, and the file that holds them."""

import math
from functools import cache
from pathlib import Path
from typing import Literal

from solver_core.model.reading import load_json, parse
from solver_core.model.values import Name, NonNegative, Number, Record, Span
from solver_core.model.vocabulary.room_types import room_type

SHIPPED = Path(__file__).with_name("figures.json")
UNFITTED_BAND = (0.65, 1.7)
"""Times the usual area, for a type that the plans do not show."""


class Line(Record):
    intercept: Number
    slope: Number
    spread: NonNegative
    """Half the width of the band that holds 90% of the cases."""

    def at(self, x: float) -> float:
        return self.intercept + self.slope * x


class TypeFigures(Record):
    rooms: int
    """How many were measured."""
    count: Line
    """Rooms of the type in a home, against its floor area."""
    side: Line
    """The square root of a room's area, against that of the home's floor area."""


class DoorFigures(Record):
    types: tuple[Name, Name]
    joined: NonNegative
    """The share of homes with both types in which a door or opening joins them."""
    open: NonNegative
    """Of those, the share in which it is an opening."""


class Figures(Record):
    version: Literal[1] = 1
    credit: str = ""
    homes: int
    floor_area: Span
    """The middle 90% of the homes. No line is followed beyond it."""
    types: dict[str, TypeFigures]
    doors: tuple[DoorFigures, ...]

    def count(self, kind: str, floor_area: float) -> float:
        return self.types[kind].count.at(floor_area) if kind in self.types else 0

    def area(self, kind: str, floor_area: float) -> tuple[float, float, float]:
        """The low end of the band, the expected area and the high end, in a home of this size."""
        if kind not in self.types or room_type(kind).circulation:
            usual = room_type(kind).usual_area
            return UNFITTED_BAND[0] * usual, usual, UNFITTED_BAND[1] * usual
        line, least = self.types[kind].side, 1.1 * room_type(kind).min_width
        side = max(line.at(math.sqrt(min(max(floor_area, self.floor_area[0]), self.floor_area[1]))), least)
        return max(side - line.spread, least) ** 2, side**2, (side + line.spread) ** 2

    def door(self, first: str, second: str) -> DoorFigures:
        none = DoorFigures(types=(first, second), joined=0, open=0)
        return next((door for door in self.doors if sorted(door.types) == sorted((first, second))), none)


@cache
def shipped_figures() -> Figures:
    return parse(Figures, load_json(SHIPPED), str(SHIPPED))
