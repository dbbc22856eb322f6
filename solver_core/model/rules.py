"""The house rules of Laignel et al. (2021), and the weights of the score. A brief can change or switch off each.

They are defaults: a rule gives way, with a note, where the brief or the envelope leaves no better choice.
"""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from solver_core.model.values import Flag, Name, NonNegative, Record
from solver_core.model.vocabulary.needs import Need
from solver_core.model.vocabulary.room_types import room_type

Element = Literal["front_door", "window", "duct"]


Counts = dict[Name, Annotated[int, Field(strict=True, ge=0, le=40)]]
Column = dict[Name, Need] | None


class Rules(Record):
    """Defaults of good planning. What a room of the brief states overrides them."""

    front_door: Column = Field(default_factory=dict)
    """By room type, changes to which rooms have the front door. null switches the rule off."""
    window: Column = Field(default_factory=dict)
    """By room type, changes to which rooms have a window. "forbidden" spares existing windows only."""
    duct: Column = Field(default_factory=dict)
    """By room type, changes to which rooms reach a duct, where the storey has one."""
    glazing: NonNegative = Field(0.08, le=1)
    """The least glass area over floor area in a room that needs daylight. 0 switches the rule off."""
    living_block: Flag = True
    """Living room, dining room and kitchen adjoin."""
    private_grouped: Flag = True
    """On a storey with a bedroom, each bedroom, bathroom, toilet, laundry and wardrobe adjoins another of them."""
    toilets_apart: Flag = True
    """No two toilets share a wall."""
    large_outdoor: NonNegative | None = 8
    """Outdoor spaces of this many square metres or more are reached from the living room. null switches it off."""
    bearing_walls: Flag = True
    """Partitions run along bearing walls, so that none stands inside a room."""

    def __hash__(self) -> int:
        return hash(self.glazing)

    def need(self, element: Element, kind: str | None) -> Need:
        column: Column = getattr(self, element)
        if column is None:
            return "possible"
        needs = room_type(kind or "")
        usual: Need = getattr(needs, element)
        return column.get(kind or "") or column.get(needs.like, usual)


class Weights(Record):
    """How much each part counts, against the others, in the search and in a plan's score."""

    areas: NonNegative = 1
    corners: NonNegative = 1
    convexity: NonNegative = 1
    dimensions: NonNegative = 1
    position: NonNegative = 1
    daylight: NonNegative = 1

    @model_validator(mode="after")
    def _something_counts(self) -> Self:
        if not any(dict(self).values()):
            raise ValueError("at least one weight must be above 0")
        return self
