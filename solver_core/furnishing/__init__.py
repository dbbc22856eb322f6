"""Puts furniture into the rooms of a plan. `rules` and `groups` say what goes where; the rest finds the places."""

from solver_core.furnishing.furnisher import DEFAULT_DENSITY, NOTE_KIND, furnish

__all__ = ["DEFAULT_DENSITY", "NOTE_KIND", "furnish"]
