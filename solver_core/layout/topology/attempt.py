"""What the exact cover and the CP-SAT model of one try have in common."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

from solver_core.layout.problem.problem import Options
from solver_core.layout.topology.candidates import Latitude

DOOR_EDGE_M = 0.62
"""A cell edge this long can be slid into a wall that takes a door."""
MISSED_DOOR = 2.0
WISH_WORTH_MODELLING = 0.2


@dataclass(frozen=True)
class Attempt:
    """The choices that make one search differ from the next."""

    latitude: Latitude
    notches: Mapping[str, int]
    """The rooms that may be unions of boxes, and how many inward corners each may have."""
    core_share: float
    """How much of such a room must be one box."""
    forgiven: frozenset[int] = frozenset()
    """The links, by number, whose doors may be missed, at a price, for sub-domains to mend."""


def tiers(options: Options) -> Iterator[tuple[tuple[str, ...], float]]:
    """The options up to each price, with what it costs to pass over all of them."""
    prices = sorted({round(price, 1) for price in options.values()})
    for price, following in pairwise([*prices, math.inf]):
        yield tuple(name for name, cost in options.items() if round(cost, 1) <= price), following - price
