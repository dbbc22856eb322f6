"""Puts furniture into the rooms of a plan. `rules` and `groups` say what goes where; the rest finds the places."""

from solver_core.furnishing.furnisher import NOTE_KIND, furnish
from solver_core.furnishing.vocabulary import DEFAULT_DENSITY

__all__ = ["DEFAULT_DENSITY", "NOTE_KIND", "furnish"]
