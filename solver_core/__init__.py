"""Floorplan without Blender: read a brief, solve it, furnish, check and draw the plan. Or design a game level,
a large facility or a district's streets.

The names in `__all__` are the public interface. Sub-packages may change between releases.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from solver_core.errors import BackendError, FloorplanError, InfeasibleError, InputError, NoPlanError

if TYPE_CHECKING:
    from solver_core.facilities.solving import solve_facility
    from solver_core.facilities.spec import FacilitySpec
    from solver_core.formats.reading import read_brief, read_plan
    from solver_core.formats.specs import read_facility, read_level, read_streets
    from solver_core.formats.street_files import write_streets
    from solver_core.formats.svg import to_svg
    from solver_core.furnishing import furnish
    from solver_core.layout.refining import refine
    from solver_core.layout.solving import alternatives, solve
    from solver_core.levels.solving import solve_level
    from solver_core.levels.spec import LevelSpec
    from solver_core.model.brief import Brief
    from solver_core.model.plan import Plan
    from solver_core.scoring.score import Score, score
    from solver_core.streets.solving import solve_streets
    from solver_core.streets.spec import StreetsSpec
    from solver_core.streets.street_map import StreetMap
    from solver_core.validation.check import Fault, check

__all__ = [
    "BackendError",
    "Brief",
    "FacilitySpec",
    "Fault",
    "FloorplanError",
    "InfeasibleError",
    "InputError",
    "LevelSpec",
    "NoPlanError",
    "Plan",
    "Score",
    "StreetMap",
    "StreetsSpec",
    "alternatives",
    "check",
    "furnish",
    "read_brief",
    "read_facility",
    "read_level",
    "read_plan",
    "read_streets",
    "refine",
    "score",
    "solve",
    "solve_facility",
    "solve_level",
    "solve_streets",
    "to_svg",
    "write_streets",
]

# Names load on first use, so that Blender can read and build plans without ortools entering its process.
_HOMES = {
    "Brief": "model.brief",
    "FacilitySpec": "facilities.spec",
    "Fault": "validation.check",
    "LevelSpec": "levels.spec",
    "Plan": "model.plan",
    "Score": "scoring.score",
    "StreetMap": "streets.street_map",
    "StreetsSpec": "streets.spec",
    "alternatives": "layout.solving",
    "check": "validation.check",
    "furnish": "furnishing",
    "read_brief": "formats.reading",
    "read_facility": "formats.specs",
    "read_level": "formats.specs",
    "read_plan": "formats.reading",
    "read_streets": "formats.specs",
    "refine": "layout.refining",
    "score": "scoring.score",
    "solve": "layout.solving",
    "solve_facility": "facilities.solving",
    "solve_level": "levels.solving",
    "solve_streets": "streets.solving",
    "to_svg": "formats.svg",
    "write_streets": "formats.street_files",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
