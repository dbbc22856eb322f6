"""Floorplan in Blender. Importing this package does not import bpy; calling `build` or `register` does.

The names in `__all__` are the public interface. Sub-packages may change between releases.
"""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, overload

if TYPE_CHECKING:
    from bpy.types import Collection

    from solver_core import Brief, FacilitySpec, LevelSpec, Plan, StreetMap, StreetsSpec

__all__ = ["build", "build_streets", "design", "register", "solve", "unregister"]


def register() -> None:
    """Add the panels, tools, operators and the `floorplan` command to Blender. Enabling the extension calls this."""
    from .addon import registration

    registration.register()


def unregister() -> None:
    from .addon import registration

    registration.unregister()


def solve(brief: Brief, seed: int = 0, **options: Any) -> Plan:
    """`solver_core.solve`, run in a worker process. Use this inside Blender, where ortools must not be loaded."""
    from .worker import solving

    return solving.solve(brief, seed, **options)


@overload
def design(spec: LevelSpec | FacilitySpec, seed: int = 0, **options: Any) -> Plan: ...
@overload
def design(spec: StreetsSpec, seed: int = 0, **options: Any) -> StreetMap: ...
def design(spec: LevelSpec | FacilitySpec | StreetsSpec, seed: int = 0, **options: Any) -> Any:
    """`solver_core.solve_level`, `solve_facility` or `solve_streets`, whichever takes the spec, run in the worker."""
    from .worker import solving

    return solving.design(spec, seed, **options)


def build_streets(street_map: StreetMap, *, name: str | None = None) -> Collection:
    """Build the roads, pavements, land and footprints in the current scene, and return their collection.

    Streets of the same `name` (by default the spec's) get new meshes, and keep their objects and materials.
    """
    from .addon.networks.roads import build_roads

    return build_roads(street_map, name or street_map.spec.name or "Streets")


def build(
    plan: Plan,
    *,
    name: str | None = None,
    style: str | os.PathLike[str] = "modern",
    roof: str = "auto",
    lights: bool = False,
    open_doors: bool = True,
    libraries: Sequence[str | os.PathLike[str]] = (),
    warn: Callable[[str], None] = warnings.warn,
) -> Collection:
    """Build a plan in the current scene, and return the building's collection.

    A building of the same `name` (by default the brief's) is rebuilt in place, and keeps what the user changed.
    `style` is "modern", "brick", "blockout" or the path of a style file; `roof` is "hipped", "gabled", "flat",
    "none" or "auto", which is hipped on a house. `libraries` are searched for furniture. `warn` is told of anything
    that had to give way.
    Raises solver_core.InputError for a bad option, before the scene is touched.
    """
    from .building.options import Options

    options = Options.checked(plan, name, style, roof, lights, open_doors, libraries)

    from .building.builder import build_in_scene

    return build_in_scene(plan, options, warn)
