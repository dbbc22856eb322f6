"""The table of rules, from which the command's list and the sidebar's fields are made."""

from solver_core.model.brief import MAX_PRICE
from solver_core.prices.table import PARTS, RULES, Rule

__all__ = ["MAX_PRICE", "PARTS", "RULES", "Rule"]
