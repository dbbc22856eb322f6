"""Holds what the exact cover and the CP-SAT model of one try have in common."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

from solver_core.layout.problem.problem import Options
from solver_core.layout.topology.candidates import Latitude

DOOR_EDGE_M = 0.62
"""A cell edge this long can be slid into a wall that takes a door."""
MISSED_DOOR = 2.0
"""A try that forgives a door pays this much if it misses that door."""
WISH_WORTH_MODELLING = 0.2
"""A wish that weighs less than this is left out of the model, and counts only when layouts are compared."""


@dataclass(frozen=True)
class Attempt:
    """An attempt holds the choices that make one search differ from the next."""

    latitude: Latitude
    notches: Mapping[str, int]
    """These rooms may be unions of boxes, each with at most so many inward corners."""
    core_share: float
    """At least this share of a room that is a union of boxes must be one box."""
    forgiven: frozenset[int] = frozenset()
    """The doors of the links with these numbers may be missed, at a price, for sub-domains to mend."""


def tiers(options: Options) -> Iterator[tuple[tuple[str, ...], float]]:
    """Yield the options up to each price, with what it costs to pass over all of them."""
    prices = sorted({round(price, 1) for price in options.values()})
    for price, following in pairwise([*prices, math.inf]):
        yield tuple(name for name, cost in options.items() if round(cost, 1) <= price), following - price
