"""Floorplan without Blender: read a brief, solve it, furnish, check and draw the plan.

The names in `__all__` are the public interface. Sub-packages may change between releases.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from solver_core.errors import BackendError, FloorplanError, InfeasibleError, InputError, NoPlanError

if TYPE_CHECKING:
    from solver_core.formats.reading import read_brief, read_plan
    from solver_core.formats.specs import read_level
    from solver_core.formats.svg import to_svg
    from solver_core.furnishing import furnish
    from solver_core.layout.refining import refine
    from solver_core.layout.solving import alternatives, solve
    from solver_core.levels.solving import solve_level
    from solver_core.levels.spec import LevelSpec
    from solver_core.model.brief import Brief
    from solver_core.model.plan import Plan
    from solver_core.scoring.score import Score, score
    from solver_core.validation.check import Fault, check

__all__ = [
    "BackendError",
    "Brief",
    "Fault",
    "FloorplanError",
    "InfeasibleError",
    "InputError",
    "LevelSpec",
    "NoPlanError",
    "Plan",
    "Score",
    "alternatives",
    "check",
    "furnish",
    "read_brief",
    "read_level",
    "read_plan",
    "refine",
    "score",
    "solve",
    "solve_level",
    "to_svg",
]

# Names load on first use, so that Blender can read and build plans without ortools entering its process.
_HOMES = {
    "Brief": "model.brief",
    "Fault": "validation.check",
    "LevelSpec": "levels.spec",
    "Plan": "model.plan",
    "Score": "scoring.score",
    "alternatives": "layout.solving",
    "check": "validation.check",
    "furnish": "furnishing",
    "read_brief": "formats.reading",
    "read_level": "formats.specs",
    "read_plan": "formats.reading",
    "refine": "layout.refining",
    "score": "scoring.score",
    "solve": "layout.solving",
    "solve_level": "levels.solving",
    "to_svg": "formats.svg",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
