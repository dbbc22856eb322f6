"""Small pictures of plans, for icons."""

from functools import cache
from typing import Any

import bpy.utils.previews
import numpy as np
import shapely

from solver_core import Plan
from solver_core.for_blender.geometry import Floats

from ...datablocks.fingerprints import digest
from ...materials.style import FOLDER
from ..scene.showing import plan_from

PIXELS = 128
MOST_KEPT = 64
MOST_STOREYS = 4
WALL = (0.12, 0.12, 0.12, 1)
DOOR = (1, 1, 1, 1)
GLASS = (0.2, 0.55, 0.95, 1)


@cache
def _icons() -> Any:
    return bpy.utils.previews.new()


def style_icon(style: str) -> int:
    if (key := f"style {style}") not in _icons():
        _icons().load(key, str(FOLDER / f"{style}.png"), "IMAGE")
    return int(_icons()[key].icon_id)


def icon_of(plan_text: str) -> int:
    icons, key = _icons(), digest(plan_text)
    if key not in icons:
        if len(icons) >= MOST_KEPT:
            icons.clear()
        pixels = picture_of(plan_from(plan_text))
        icon = icons.new(key)
        icon.image_size = PIXELS, PIXELS
        icon.image_pixels_float.foreach_set(pixels.astype(np.float32).ravel())
    return icons[key].icon_id


def release() -> None:
    if _icons.cache_info().currsize:
        bpy.utils.previews.remove(_icons())
        _icons.cache_clear()


def picture_of(plan: Plan) -> Floats:
    """RGBA rows from the bottom up. The lowest storeys share the square."""
    storeys = plan.storeys[:MOST_STOREYS]
    left, bottom, right, top = shapely.total_bounds([storey.polygon for storey in storeys])
    width, depth = 1.06 * (right - left), 1.06 * (top - bottom)
    columns = min(range(1, len(storeys) + 1), key=lambda count: max(count * width, -(-len(storeys) // count) * depth))
    rows = -(-len(storeys) // columns)
    pixel = max(columns * width, rows * depth) / PIXELS
    picture = np.zeros((PIXELS, PIXELS, 4))
    across, up = np.meshgrid(*[(np.arange(PIXELS) + 0.5 - PIXELS / 2) * pixel] * 2)
    for level, storey in enumerate(storeys):
        xs = across + (left + right) / 2 - (level % columns - (columns - 1) / 2) * width
        ys = up + (bottom + top) / 2 - (level // columns - (rows - 1) / 2) * depth
        layers: list[tuple[Any, Any]] = [(storey.polygon.buffer(1.2 * pixel, join_style="mitre"), WALL)]
        for room in storey.rooms:
            colour = [(value / 255) ** 2 for value in bytes.fromhex(room.kind.colour[1:])]
            layers.append((room.shape.buffer(-0.6 * pixel), (*colour, 1)))
        for openings, tint in (storey.doors, DOOR), (storey.windows, GLASS):
            layers += [
                (shapely.LineString(one.segment).buffer(1.2 * pixel, cap_style="flat"), tint) for one in openings
            ]
        for shape, fill in layers:
            x0, y0, x1, y1 = shape.bounds
            near = (xs >= x0) & (xs <= x1) & (ys >= y0) & (ys <= y1)
            near[near] = shapely.contains_xy(shape, xs[near], ys[near])
            picture[near] = fill
    return picture
