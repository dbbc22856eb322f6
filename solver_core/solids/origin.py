"""Brings a plan in map coordinates to the origin, where 32-bit vertices are exact enough."""

from typing import Any, TypeVar

import numpy as np

from solver_core.model.plan import Plan
from solver_core.model.values import XY, Record

NEAR_M = 1000
GEOMETRY = {"outline", "holes", "polygon", "segment", "point", "entrance", "party_walls", "covers", "near", "windows"}
GEOMETRY |= {"plot"}
"""The fields of a plan that may hold points."""

R = TypeVar("R", bound=Record)


def origin_of(plan: Plan) -> XY:
    """(0, 0) for a plan near it; otherwise the middle of the lowest storey, in whole metres."""
    corners = np.array(plan.storeys[0].outline)
    if np.abs(corners).max() <= NEAR_M:
        return 0.0, 0.0
    x, y = np.round((corners.min(axis=0) + corners.max(axis=0)) / 2).tolist()
    return x, y


def measured_from(record: R, origin: XY) -> R:
    """A plan, or any record in one, with its points measured from another origin."""

    def moved(value: Any, holds_points: bool) -> Any:
        if isinstance(value, Record):
            return measured_from(value, origin)
        if not isinstance(value, tuple) or not value:
            return value
        if holds_points and isinstance(value[0], int | float):
            return value[0] - origin[0], value[1] - origin[1]
        return tuple(moved(item, holds_points) for item in value)

    if not any(origin):
        return record
    return record.model_copy(update={name: moved(value, name in GEOMETRY) for name, value in record})
