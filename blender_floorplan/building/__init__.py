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
    pitch: float | None = None,
    overhang: float | None = None,
    ridge: str | None = None,
    gables: Sequence[str] | None = None,
    variation: int = 0,
    site: bool = False,
    lights: bool = False,
    open_doors: bool = True,
    libraries: Sequence[str | os.PathLike[str]] = (),
    warn: Callable[[str], None] = warnings.warn,
) -> Collection:
    """Build a plan in the current scene, and return the building's collection.

    A building of the same `name` (by default the brief's) is rebuilt in place, and keeps what the user changed.
    `style` is a built-in style or the path of a style file, and `variation` picks among its forms and colours.
    `roof` is "hipped", "gabled", "shed", "mansard", "flat", "none" or "auto", which leaves it to the style. `pitch`,
    `overhang`, `ridge` and `gables` override the style's. `site` adds the land round the building. `libraries` are
    searched for furniture, doors and windows. `warn` is told of anything that had to give way.
    Raises solver_core.InputError for a bad option, before the scene is touched.
    """
    from .options import Options

    shape = {"pitch": pitch, "overhang": overhang, "ridge": ridge, "gables": gables}
    switches = {"lights": lights, "open_doors": open_doors, "site": site}
    options = Options.checked(plan, name, style, roof, libraries, variation=variation, shape=shape, **switches)

    from .builder import build_in_scene

    return build_in_scene(plan, options, warn)
