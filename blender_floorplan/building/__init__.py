"""Builds plans and street maps as Blender objects. Importing this does not import bpy; calling its functions does."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from bpy.types import Collection

    from solver_core import Plan, StreetMap


def build_streets(street_map: StreetMap, *, name: str | None = None) -> Collection:
    """Build the roads, pavements, land and footprints in the current scene, and return their collection.

    Streets of the same `name` (by default the spec's) get new meshes, and keep their objects and materials.
    """
    from .roads import build_roads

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
    from .options import Options

    options = Options.checked(plan, name, style, roof, lights, open_doors, libraries)

    from .builder import build_in_scene

    return build_in_scene(plan, options, warn)
