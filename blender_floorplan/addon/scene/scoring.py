"""A variant's score under the building's present weights."""

from functools import lru_cache
from typing import TYPE_CHECKING, Any

import solver_core
from solver_core.for_blender.records import Weights

from ..properties.fields import plain
from .showing import plan_from

if TYPE_CHECKING:
    from solver_core import Score


def score_of(building: Any, variant: Any) -> "Score":
    """With every weight at zero the plan's own weights count, so that the panel can still offer to change them."""
    weights = tuple((name, plain(getattr(building.weights, name))) for name in Weights.model_fields)
    return _score(variant.plan, weights if any(weight for _, weight in weights) else ())


@lru_cache(maxsize=64)
def _score(plan_text: str, weights: tuple[tuple[str, float], ...]) -> "Score":
    return solver_core.score(plan_from(plan_text), dict(weights))
