"""One scene with every building of a batch in its place."""

import math
import zlib
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import bpy
import numpy as np
import shapely
from tqdm import tqdm

from solver_core import InputError, read_plan
from solver_core.for_blender.batch import Result
from solver_core.for_blender.geometry import Floats
from solver_core.for_blender.solids import origin_of

from ..building import build
from .formats import SCENE_STEM, add_models
from .steps import teller, writing_into

OVERLAP_SHARE = 0.01
GAP_M = 6
"""Between buildings that have no place of their own."""


def write_district(
    results: Sequence[Result], folder: Path, formats: Sequence[str], style: str, site: bool, tell: Callable[[str], None]
) -> None:
    """Each building gets a variation of the style that follows from its name."""
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    scene: Any = bpy.context.scene
    district = bpy.data.collections.new(SCENE_STEM)
    scene.collection.children.link(district)
    roots, outlines, origins = [], [], []
    done = [result for result in results if result.status == "done"]
    for result in tqdm(done, desc="scene", unit="building", leave=False, disable=None):
        try:
            plan = read_plan(folder / result.files[0])
        except InputError as error:
            tell(f"left out of the scene: {error}")
            continue
        variation = zlib.crc32(result.name.encode())
        building = build(plan, name=result.name, style=style, variation=variation, site=site, warn=teller(result.name))
        scene.collection.children.unlink(building)
        district.children.link(building)
        root = next(obj for obj in building.objects if obj.parent is None)
        root.location, root.rotation_euler = (*result.at, 0), (0, 0, math.radians(result.turn))
        roots.append(root)
        if not result.on_map:
            outlines.append(plan.storeys[0].polygon)
            origins.append(origin_of(plan))
    if not roots:
        tell("no building was planned, so there is no scene.")
        return
    if outlines:
        for root, place in zip(roots, _places(outlines, np.array(origins), tell)):
            root.location = (*place, 0)
    with writing_into(folder) as delivery:
        add_models(delivery, district, SCENE_STEM, formats)


def _places(outlines: Sequence[shapely.Polygon], origins: Floats, tell: Callable[[str], None]) -> Floats:
    """Briefs keep their own coordinates, unless that puts them on top of one another."""
    if shapely.union_all(outlines).area > (1 - OVERLAP_SHARE) * sum(outline.area for outline in outlines):
        return origins - origins[0]
    tell("the briefs overlap, so the scene has them side by side.")
    bounds = shapely.bounds(outlines)
    rows, columns = np.divmod(np.arange(len(outlines)), math.ceil(math.sqrt(len(outlines))))
    pitch = (bounds[:, 2:] - bounds[:, :2]).max(axis=0) + GAP_M
    return origins - bounds[:, :2] + np.column_stack([columns, rows]) * pitch
