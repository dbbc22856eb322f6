"""Floorplan without Blender: read a brief, solve it, check and draw the plan.

The names in `__all__` are the public interface. Sub-packages may change between releases.
"""

from solver_core.errors import BackendError, FloorplanError, InfeasibleError, InputError, NoPlanError
from solver_core.formats.reading import read_brief, read_plan
from solver_core.model.brief import Brief
from solver_core.model.plan import Plan

__all__ = [
    "BackendError",
    "Brief",
    "FloorplanError",
    "InfeasibleError",
    "InputError",
    "NoPlanError",
    "Plan",
    "read_brief",
    "read_plan",
]
