"""The values that the options of commands can take. This loads no numpy, so that `floorplan --help` is instant."""

from solver_core.files.importers.options import METRES_PER_UNIT, ImportOptions
from solver_core.runtime.effort import DEFAULT_SOLVER, EFFORTS, FORMER_NAMES, SOLVERS

__all__ = ["DEFAULT_SOLVER", "EFFORTS", "FORMER_NAMES", "METRES_PER_UNIT", "SOLVERS", "ImportOptions"]
