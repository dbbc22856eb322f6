"""The table of rules, and the weights that one brief gives them.

Prices have no unit. A room that misses its area by a tenth costs about 0.2, and a good home about 0.1 a room.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from statistics import fmean
from typing import Any, Literal, TypeVar, get_args

from solver_core.errors import InputError
from solver_core.model.brief import Brief
from solver_core.model.values import did_you_mean

Part = Literal["areas", "corners", "convexity", "dimensions", "position", "daylight"]
PARTS: tuple[Part, ...] = get_args(Part)
"""Every rule belongs to one part of the score, and a brief's `weights` scale it with that part."""

Measure = TypeVar("Measure", bound=Callable[..., Any])


class Subject(Enum):
    """What a rule's function is given, which decides the stages of the search that can price it."""

    FORM = "a room's Demand and Form"
    """The grid's boxes, the sliding walls and the whole layout are all priced by these."""
    LAYOUT = "a PlacedRoom"
    WISH = "a Wishing storey"
    """The function yields wishes, which every stage pursues. A wish that is not met costs the rule's weight."""
    DOOR = "a DoorChoice"
    ENTRANCE = "an EntranceChoice"
    STOREY = "a FinishedRoom"
    """These are priced once a layout has its doors and windows."""
    FINALIST = "a FinishedRoom of a whole plan"
    """These are too slow for the search. They count in the score, which ranks variants and genetic refinements."""


@dataclass(frozen=True)
class Rule:
    name: str
    subject: Subject
    part: Part
    weight: float
    """The price of one unit of what the function returns."""
    measure: Callable[..., Any]
    worst: float | None = None
    """The amount at which a room loses all its marks in this part of the score. The score ignores other rules."""

    @property
    def summary(self) -> str:
        """The first paragraph of the function's docstring, which says what one unit is."""
        return " ".join((self.measure.__doc__ or "").partition("\n\n")[0].split())


RULES: dict[str, Rule] = {}


def rule(subject: Subject, part: Part, weight: float, worst: float | None = None) -> Callable[[Measure], Measure]:
    """Enter the decorated function in the table, under its own name."""

    def enter(measure: Measure) -> Measure:
        RULES[measure.__name__] = Rule(measure.__name__, subject, part, weight, measure, worst)
        return measure

    return enter


class Prices:
    """Each rule's weight for one brief: its `prices` or the default, scaled by its `weights` for the rule's part."""

    def __init__(self, brief: Brief) -> None:
        """Raises InputError if the brief prices a rule that does not exist."""
        for name in brief.prices.keys() - RULES.keys():
            raise InputError(f'prices: unknown rule "{name}". {did_you_mean(name, RULES)}')
        counts = dict(brief.weights)
        mean = fmean(counts.values())
        self._weights = {
            name: brief.prices.get(name, one.weight) * counts[one.part] / mean for name, one in RULES.items()
        }
        self._rules = {
            subject: [
                (one, weight) for one in RULES.values() if one.subject is subject and (weight := self[one.measure])
            ]
            for subject in Subject
        }
        self.emphasis = max(1.0, *(self._weights[name] / one.weight for name, one in RULES.items() if one.weight))
        """The most by which the brief raises any price. The price of a missed requirement rises as much."""

    def __getitem__(self, measure: Callable[..., Any]) -> float:
        """The weight of the rule that has this function."""
        return self._weights[measure.__name__]

    def rules(self, subject: Subject) -> list[tuple[Rule, float]]:
        """The rules on a subject that cost anything, each with its weight."""
        return self._rules[subject]

    def total(self, subject: Subject, *arguments: object) -> Any:
        """The price of one thing under all the rules on its subject. Arrays of measures give an array of prices."""
        return sum(weight * one.measure(*arguments) for one, weight in self._rules[subject])

    def by_part(self, subject: Subject, *arguments: object) -> list[float]:
        """The same price, split in the order of PARTS."""
        parts = dict.fromkeys(PARTS, 0.0)
        for one, weight in self._rules[subject]:
            parts[one.part] += weight * one.measure(*arguments)
        return list(parts.values())
