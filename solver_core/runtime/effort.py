"""The settings of a solve. This module loads no solver, so that the command line and Blender can list them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Effort:
    """Amounts of work for a storey of eight rooms, in units of very roughly a second on one core."""

    polish: float
    """About this much work goes into improving a valid layout; less if it is good, more if it is poor."""
    patience: float
    """One attempt at a layout gives up after this much work."""
    good_enough: float
    """Improving stops at this cost for each room."""
    stair_places: int
    """This many places for the stairs may be followed through to a whole building."""
    generations: int = 0
    """The genetic refinement runs for this many generations."""
    network_scale: float = 1.0
    """Levels, facilities and streets get their usual work times this."""


EFFORTS = {
    "draft": Effort(polish=0, patience=1.2, good_enough=0.14, stair_places=1, network_scale=0.25),
    "normal": Effort(polish=0.1, patience=2, good_enough=0.08, stair_places=2),
    "thorough": Effort(polish=1.0, patience=6, good_enough=0.01, stair_places=4, generations=20, network_scale=4.0),
}
"""This is the only table of what each effort means, by the name that the user gives."""
DEFAULT_SOLVER = "grid"
SOLVERS = (DEFAULT_SOLVER, "miqp", "gurobi", "scip")
"""The grid search, then Wu's MIQP on the SCIP inside OR-Tools, on Gurobi and on the SCIP of pyscipopt."""
FORMER_NAMES = {"cpsat": DEFAULT_SOLVER}
"""Names that released programs use, and the solvers that they stand for."""
