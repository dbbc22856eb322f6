"""The roof that an attic lies in, with its dormers, and the tops of the walls that reach up into its slopes."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import grown
from solver_core.geometry.welding import wider_than
from solver_core.parts.roofs.attic import CHEEK_M, Attic
from solver_core.parts.roofs.slopes import EAVES_M
from solver_core.solids.finishes import Finish
from solver_core.solids.levels import COVERING_M, Level
from solver_core.solids.meshes.extrusion import Coat, Prism, sheet, slab
from solver_core.solids.meshes.hulls import convex_rings, hull
from solver_core.solids.meshes.mesh import Mesh, joined
from solver_core.solids.meshes.primitives import placed
from solver_core.solids.parts import Part
from solver_core.solids.roofs.fittings import fitting_parts
from solver_core.solids.roofs.roofs import covering
from solver_core.solids.roofs.shapes import ROOF_THICKNESS_M, of_attic
from solver_core.solids.roofs.surfaces import surface

SKYLIGHT_FRAME_M = 0.06
DORMER_REACH_M = 0.12
"""The roof of a dormer overhangs its walls by this much."""
INTO_ROOF_M = ROOF_THICKNESS_M / 4
"""Walls reach this far into the covering, so that no light comes between them."""
_COVERING = Coat(Finish.PITCHED_ROOF, Finish.FASCIA, Finish.CEILING)


def attic_roof_parts(level: Level, roof: str) -> Iterator[Part]:
    """An attic's headroom depends on the shape of its roof, so the only choice is to leave it off."""
    attic, dormers = level.attic, level.headroom.dormers
    if roof == "none" or attic is None:
        return
    shape = of_attic(level, attic)
    tiling, slope = covering(
        shape, wider_than(shape.covered - shapely.union_all([dormers, *level.headroom.skylights.values()])), _COVERING
    )
    shells = [slope]
    loft = wider_than(level.footprint & attic.higher_than(level.wall_top))
    shells.append(_up_to_roof(attic, loft, level.wall_top, Coat(Finish.STRUCTURE, Finish.FACADE, Finish.CEILING)))
    if not dormers.is_empty:
        lids = grown(dormers & level.footprint, DORMER_REACH_M)
        coat = Coat(Finish.FLAT_ROOF, Finish.FASCIA, Finish.FASCIA)
        shells.append(slab(lids, level.wall_top + COVERING_M, level.wall_top + ROOF_THICKNESS_M * 1.5, coat))

    def hulls() -> Iterator[Mesh]:
        for cell in tiling.cells:
            for ring in convex_rings(cell):
                low = attic.heights(ring)
                yield hull(ring, low, low + ROOF_THICKNESS_M)

    yield Part("roof", "Roof", joined(shells), facts={"shape": "gabled"}, hulls=hulls)
    yield from fitting_parts(level, replace(shape, covered=wider_than(shape.covered - dormers)), is_top=True)


def skylight_parts(level: Level) -> Iterator[Part]:
    """A frame that lines the hole in the roof and stands proud of it, and glass near its top."""
    for window, shape in level.headroom.skylights.items():
        if level.attic and not (pane := grown(shape, -SKYLIGHT_FRAME_M)).is_empty:
            shells, top = [], of_attic(level, level.attic).thickness + SKYLIGHT_FRAME_M
            for region, low, high, finish in (
                (wider_than(shape - pane), 0, top, Finish.WINDOW_FRAME),
                (
                    grown(pane, SKYLIGHT_FRAME_M / 2),
                    top - SKYLIGHT_FRAME_M / 2,
                    top - SKYLIGHT_FRAME_M / 3,
                    Finish.GLASS,
                ),
            ):
                tiling, runs = surface(level.attic.facets, region)
                heights = level.attic.height_at(runs)
                shells.append(sheet(tiling, heights + low, heights + high, Coat(finish, finish, finish)))
            facts = {"room": window.room, "shape": "roof"} | level.identity(window)
            x, y = np.mean(window.segment, axis=0)
            yield Part("window", f"Window {window.room}", placed(joined(shells), (-x, -y, 0)), (x, y, 0), facts=facts)


def wall_steps(level: Level) -> list[Prism]:
    """Return the prisms that an attic's walls are cut from: steps that stay under the slopes of its roof."""
    if not level.attic:
        return [Prism(level.footprint, -COVERING_M, level.wall_top)]
    return [Prism(shape, -COVERING_M, top) for shape, top in _steps(level, level.attic)]


def wall_wedges(level: Level, coat: Coat) -> list[Mesh]:
    """Return what lies between those steps and the roof, and the cheeks of the dormers."""
    if not (attic := level.attic):
        return []
    solid = level.footprint - shapely.union_all(list(level.hollows.values()))
    wedges = [_up_to_roof(attic, wider_than(shape & solid), top, coat) for shape, top in _steps(level, attic)[:-1]]
    dormers = level.headroom.dormers
    cheeks = wider_than(((dormers & grown(level.headroom.sloping, CHEEK_M)) & level.footprint) - solid)
    if not cheeks.is_empty:
        tiling, runs = surface(attic.facets, cheeks)
        low = np.minimum(attic.height_at(runs), level.ceiling - INTO_ROOF_M)
        wedges.append(sheet(tiling, low, level.ceiling, coat))
    return wedges


def wall_under_roof(level: Level, shape: BaseGeometry) -> Mesh:
    """Return one piece of an attic's walls, without its openings, up to the roof or the ceiling."""
    assert level.attic is not None
    coat, sloping = Coat(Finish.WALL_TOP, Finish.FACADE, Finish.FACADE), level.headroom.sloping
    high = slab(wider_than(shape - sloping), 0, level.ceiling, coat)
    return joined([high, _up_to_roof(level.attic, wider_than(shape & sloping), 0, coat)])


def _steps(level: Level, attic: Attic) -> list[tuple[BaseGeometry, float]]:
    sloping, low = level.headroom.sloping, level.headroom.lower_than(attic.standing_height)
    lowest = max(float(attic.height_at(np.array([EAVES_M]))[0]), 0.0)
    steps = [(low, lowest), (sloping - low, attic.standing_height), (level.footprint - sloping, level.wall_top)]
    return [(wider_than(shape & level.footprint), top) for shape, top in steps]


def _up_to_roof(attic: Attic, region: BaseGeometry, base: float, coat: Coat) -> Mesh:
    if region.is_empty:
        return joined([])
    tiling, runs = surface(attic.facets, region)
    return sheet(tiling, base, np.maximum(attic.height_at(runs), base) + INTO_ROOF_M, coat)
