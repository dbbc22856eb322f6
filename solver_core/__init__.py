"""Floorplan without Blender: read a brief, solve it, furnish, check and draw the plan. Or design a game level,
a large facility or a district's streets.

The names in `__all__` are the public interface. Sub-packages may change between releases.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from solver_core.errors import BackendError, FloorplanError, InfeasibleError, InputError, NoPlanError

if TYPE_CHECKING:
    from solver_core.editing.edit import edit
    from solver_core.editing.refine import refine
    from solver_core.files.drawing import to_svg
    from solver_core.files.exporters.streets import write_streets
    from solver_core.files.specs import read_facility, read_level, read_streets
    from solver_core.furnishing import furnish
    from solver_core.model.brief import Brief
    from solver_core.model.identity import by_id
    from solver_core.model.plan import Plan
    from solver_core.model.reading import read_brief, read_plan
    from solver_core.networks.facilities.solve_facility import solve_facility
    from solver_core.networks.facilities.spec import FacilitySpec
    from solver_core.networks.levels.solve_level import solve_level
    from solver_core.networks.levels.spec import LevelSpec
    from solver_core.networks.streets.solve_streets import solve_streets
    from solver_core.networks.streets.spec import StreetsSpec
    from solver_core.networks.streets.street_map import StreetMap
    from solver_core.scoring.score import Score, score
    from solver_core.solving import alternatives, solve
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
    "by_id",
    "check",
    "edit",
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
    "FacilitySpec": "networks.facilities.spec",
    "Fault": "validation.check",
    "LevelSpec": "networks.levels.spec",
    "Plan": "model.plan",
    "Score": "scoring.score",
    "StreetMap": "networks.streets.street_map",
    "StreetsSpec": "networks.streets.spec",
    "alternatives": "solving",
    "by_id": "model.identity",
    "check": "validation.check",
    "edit": "editing.edit",
    "furnish": "furnishing",
    "read_brief": "model.reading",
    "read_facility": "files.specs",
    "read_level": "files.specs",
    "read_plan": "model.reading",
    "read_streets": "files.specs",
    "refine": "editing.refine",
    "score": "scoring.score",
    "solve": "solving",
    "solve_facility": "networks.facilities.solve_facility",
    "solve_level": "networks.levels.solve_level",
    "solve_streets": "networks.streets.solve_streets",
    "to_svg": "files.drawing",
    "write_streets": "files.exporters.streets",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
