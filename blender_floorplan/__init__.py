"""Floorplan in Blender. Importing this package does not import bpy; calling `build` or `register` does.

The names in `__all__` are the public interface. Sub-packages may change between releases.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, overload

from .building import build, build_streets

if TYPE_CHECKING:
    from solver_core import Brief, FacilitySpec, LevelSpec, Plan, StreetMap, StreetsSpec

__all__ = ["build", "build_streets", "design", "edit", "register", "solve", "unregister"]


def register() -> None:
    """Add the panels, tools, operators and the `floorplan` command to Blender. Enabling the extension calls this."""
    from .addon import registration

    registration.register()


def unregister() -> None:
    from .addon import registration

    registration.unregister()


def solve(brief: Brief, seed: int = 0, **options: Any) -> Plan:
    """`solver_core.solve`, run in a worker process. Use this inside Blender, where ortools must not be loaded."""
    from .worker import blocking

    return blocking.solve(brief, seed, **options)


def edit(plan: Plan, edits: Any, **options: Any) -> Plan:
    """`solver_core.edit`, run in the worker."""
    from .worker import blocking

    return blocking.edit(plan, edits, **options)


@overload
def design(spec: LevelSpec | FacilitySpec, seed: int = 0, **options: Any) -> Plan: ...
@overload
def design(spec: StreetsSpec, seed: int = 0, **options: Any) -> StreetMap: ...
def design(spec: LevelSpec | FacilitySpec | StreetsSpec, seed: int = 0, **options: Any) -> Any:
    """`solver_core.solve_level`, `solve_facility` or `solve_streets`, whichever takes the spec, run in the worker."""
    from .worker import blocking

    return blocking.design(spec, seed, **options)
