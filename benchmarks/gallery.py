"""Renders a gallery: twelve bare outlines, each style, a street, a block of flats and four interiors.

    python benchmarks/gallery.py FOLDER [--only PATTERN] [--width PIXELS] [--samples N] [--icons]

With --icons it renders the sidebar's thumbnails of the styles instead.
"""

import argparse
import math
import re
from collections.abc import Callable, Iterator
from functools import cache, partial
from pathlib import Path
from typing import Any

import bpy
import shapely

import blender_floorplan
import solver_core
from blender_floorplan.building.options import STYLES
from blender_floorplan.building.staging import renderable
from blender_floorplan.render import render_picture
from blender_floorplan.render.views import INSIDE, OUTSIDE, View

EXAMPLES = Path(__file__).parent.parent / "examples"
SHOWN = [style for style in STYLES if style != "blockout"]
ICON_PIXELS = 128
PLOT_M = 17

Shot = tuple[list[Any], View, Any]


def joined(*boxes: tuple[float, float, float, float]) -> list[tuple[float, ...]]:
    return list(shapely.union_all([shapely.box(*box) for box in boxes]).simplify(0).exterior.coords[:-1])  # type: ignore[attr-defined]


OUTLINES: dict[str, list[Any]] = {
    "square": [joined((0, 0, 9, 9))] * 2,
    "long": [joined((0, 0, 15, 7))],
    "l": [joined((0, 2.5, 13, 9.5), (0, 0, 6, 9))] * 2,
    "t": [joined((0, 3, 15, 10), (5, 0, 10.5, 9))],
    "u": [joined((0, 4, 17, 10), (0, 0, 5.5, 9), (11.5, 0, 17, 9))],
    "narrow": [joined((0, 0, 6.5, 11))] * 3,
    "stepped": [joined((0, 0, 14, 8.5)), joined((0, 0, 9, 8.5))],
    "cabin": [joined((0, 0, 7.5, 5.5))],
    "cross": [joined((0, 2, 15, 8.5), (4.5, 0, 10.5, 11))] * 2,
    "skewed": [[(0, 0), (11, 0), (12.5, 8), (1, 9)]] * 2,
    "wide": [joined((0, 0, 16, 9))] * 2,
    "z": [joined((0, 0, 9, 7), (6, 3, 15, 10))],
}


def designed(outlines: list[Any], seed: int = 0, **keys: Any) -> solver_core.Plan:
    brief = solver_core.Brief.model_validate({"storeys": [{"outline": one} for one in outlines]} | keys)
    return solver_core.furnish(solver_core.solve(brief, seed), seed)


@cache
def example(name: str) -> solver_core.Plan:
    return solver_core.furnish(solver_core.solve(solver_core.read_brief(EXAMPLES / f"{name}.json")), density=0.8)


def outside(plan: Callable[[], solver_core.Plan], style: str, variation: int = 0, site: bool = True) -> Shot:
    building = blender_floorplan.build(plan(), style=style, variation=variation, site=site, open_doors=False)
    return renderable(building), OUTSIDE, None


def inside(name: str, style: str, kind: str) -> Shot:
    objects = renderable(blender_floorplan.build(example(name), style=style, site=True, lights=True))
    floors = [obj for obj in objects if obj.get("floorplan_part") == "floor" and obj["floorplan_room_type"] == kind]
    return objects, INSIDE, max(floors, key=lambda obj: obj["floorplan_area"])


def street() -> Shot:
    objects = []
    for number in range(5):
        left, width = number * PLOT_M, 9 + number % 3
        outline = joined((left + 3, 0, left + 3 + width, 8))
        storeys = [{"outline": outline, "entrance": [(left + 7, 0), (left + 8, 0)]}, {"outline": outline}]
        brief = solver_core.Brief.model_validate({"plot": joined((left, -5, left + PLOT_M, 18)), "storeys": storeys})
        plan = solver_core.solve(brief, number, effort="draft")
        house = blender_floorplan.build(
            plan, name=f"House {number}", style="cottage", variation=number, site=True, open_doors=False
        )
        objects += renderable(house)
    return objects, View(bearing=48, elevation=0, sun_elevation=36, sun_strength=2.6, sky_strength=0.8), None


def shots() -> Iterator[tuple[str, Callable[[], Shot]]]:
    for number, (name, outlines) in enumerate(OUTLINES.items()):
        yield f"outline-{name}", partial(outside, partial(designed, outlines), SHOWN[number % len(SHOWN)], number)
    for style in STYLES:
        yield f"style-{style}", partial(outside, partial(example, "two-storey"), style)
    yield "street", street
    yield "block", partial(outside, partial(designed, [joined((0, 0, 28, 14))] * 4, building="apartments"), "townhouse")
    rooms = ("two-storey", "modern", "living"), ("bungalow", "brick", "kitchen"), ("two-storey", "cottage", "bedroom")
    for name, style, kind in (*rooms, ("school", "modern", "classroom")):
        yield f"inside-{kind}", partial(inside, name, style, kind)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", default="", help="a regular expression for the names of the pictures")
    parser.add_argument("--width", type=int, default=960)
    parser.add_argument("--samples", type=int, default=12)
    parser.add_argument("--icons", action="store_true")
    args = parser.parse_args()
    args.folder.mkdir(parents=True, exist_ok=True)
    icons = [(style, partial(outside, partial(example, "two-storey"), style, site=False)) for style in STYLES]
    size = (ICON_PIXELS, ICON_PIXELS) if args.icons else (args.width, math.ceil(args.width * 2 / 3))
    for name, shoot in icons if args.icons else shots():
        if re.search(args.only, name):
            bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
            objects, view, room = shoot()
            bpy.context.view_layer.update()  # type: ignore[union-attr]
            render_picture(objects, view, args.folder / f"{name}.png", size, args.samples, room)
            print(args.folder / f"{name}.png", flush=True)


if __name__ == "__main__":
    main()
