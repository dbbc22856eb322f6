"""The sizes and frames of a plan's furniture, by which models are put in their places."""

from solver_core.furnishing import DEFAULT_DENSITY
from solver_core.furnishing.furnisher import SIZE_RANGE_M
from solver_core.furnishing.items import Frame, Item, axes_at, item_of, rests_on
from solver_core.furnishing.own_rules import own_model

__all__ = ["DEFAULT_DENSITY", "SIZE_RANGE_M", "Frame", "Item", "axes_at", "item_of", "own_model", "rests_on"]
