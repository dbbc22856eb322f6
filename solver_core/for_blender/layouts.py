"""Libraries of layouts, and the means to suggest rooms for a brief or to complete its list."""

from solver_core.graphs.graph import LayoutGraph, graphs_of
from solver_core.graphs.library import SHIPPED, add_to_library, graphs_in
from solver_core.graphs.retrieval import Index, Match
from solver_core.graphs.rplan import MAX_PIXELS, Pixels
from solver_core.graphs.suggesting import index_of, matches_for, suggested
from solver_core.graphs.transfer import transferred
from solver_core.layout.problem.completion import completed
from solver_core.priors.stocking import is_compact, stocked

__all__ = [
    "MAX_PIXELS",
    "SHIPPED",
    "Index",
    "LayoutGraph",
    "Match",
    "Pixels",
    "add_to_library",
    "completed",
    "graphs_in",
    "graphs_of",
    "index_of",
    "is_compact",
    "matches_for",
    "stocked",
    "suggested",
    "transferred",
]
