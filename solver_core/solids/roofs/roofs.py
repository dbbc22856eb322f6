"""Roofs over whatever part of a storey the next one leaves open."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import compress
from typing import get_args

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import grown, polygons_of
from solver_core.geometry.welding import wider_than
from solver_core.model.plan import Plan
from solver_core.parts.roofs import slopes
from solver_core.solids.finishes import Finish
from solver_core.solids.form import Form, RoofShape
from solver_core.solids.levels import COVERING_M, Level
from solver_core.solids.meshes.cells import Tiling
from solver_core.solids.meshes.extrusion import Coat, sheet, slab
from solver_core.solids.meshes.hulls import convex_rings, hull, prism_hulls
from solver_core.solids.meshes.mesh import Mesh, joined
from solver_core.solids.parts import Part
from solver_core.solids.roofs.fittings import fitting_parts, mansard_dormers
from solver_core.solids.roofs.shapes import MAX_RISE_M, ROOF_THICKNESS_M, VERGE_M, Pitched, pitched
from solver_core.solids.roofs.surfaces import surface

ROOFS = (*get_args(RoofShape), "none", "auto")
"""These are the kinds of roof that a user can ask for."""
MAX_PITCHED_M2 = 1000
"""A house that covers more than this gets the roof of a large building, unless another is asked for."""

PARAPET_M = 0.45
"""The parapet round a flat roof is this high."""
COPING_M = 0.04
"""The coping on a parapet is this thick."""
COPING_REACH_M = 0.03
"""The coping overhangs each side of its parapet by this much."""
MIN_ROOF_M = 0.7
"""Where an upper storey is set back by less than this, the storey below gets a plain ledge and no roof."""
LEVEL_DEGREES = 1
"""A part of a pitched roof that slopes less than this is covered like a flat one."""
MIN_RISE_M = 0.15
"""A lower roof that could rise less than this is made flat."""
EAVES_SPARE_M = 0.05
"""A lower roof is cut this far beyond its eaves, so that the cut takes nothing off them."""
NARROWEST_COVERING_M = 0.1
"""Strips of a lower roof's covering that are narrower than this are left out."""
UNDER_CEILING_M = 0.4
"""A lower roof stays this far under the ceiling of the storey that it leans on, to clear that storey's eaves."""
UNDER_SILL_M = 0.06
"""A lower roof leaves this much wall under the sills and eaves above it."""


def usual_roof(plan: Plan, form: Form) -> str:
    """Return the kind of roof that "auto" stands for."""
    is_house = (
        plan.brief.use_at(len(plan.storeys) - 1).home and plan.storeys[plan.brief.ground].polygon.area <= MAX_PITCHED_M2
    )
    return form.roof if is_house else form.large_roof


def roof_parts(level: Level, above: Level | None, roof: str, warn: Callable[[str], None]) -> Iterator[Part]:
    exposed = wider_than(level.footprint - above.extent) if above else level.footprint
    if roof == "none" or exposed.is_empty:
        return
    if level.above_ground < 0:
        # What a basement has beyond the storey above lies under the ground, or level with it.
        lid = slab(exposed, level.wall_top, level.height - COVERING_M, Coat(Finish.DECK, Finish.PLINTH, Finish.CEILING))
        yield Part("roof", "Roof", lid, hulls=partial(prism_hulls, exposed, level.wall_top, level.height))
        return
    shells, flat, is_pitched = [], exposed, roof != "flat"
    wide = polygons_of(wider_than(exposed, MIN_ROOF_M) & exposed if above else exposed) if is_pitched else []
    region = shapely.MultiPolygon([part for part in wide if _allowed_rise(above, part) >= MIN_RISE_M])
    if shape := None if region.is_empty else _pitched(level, above, region, roof):
        shells.append(_pitched_mesh(level, shape, region))
        shells += mansard_dormers(level, shape) if roof == "mansard" and not above else ()
        flat = wider_than(flat - region)
    elif not region.is_empty:
        warn(f"storey {level.level + 1}: no {roof} roof could be fitted to the outline, so it is flat.")
    if not flat.is_empty:
        shells.append(_flat(level, above, flat))

    def hulls() -> Iterator[Mesh]:
        yield from prism_hulls(exposed, level.wall_top, level.height)
        yield from prism_hulls(_parapet(level, flat), level.height, level.height + PARAPET_M + COPING_M)
        yield from _slope_hulls(shells[0], level.height) if flat is not exposed else ()

    yield Part("roof", "Roof", joined(shells), facts={"shape": roof if shape else "flat"}, hulls=hulls)
    if shape:
        yield from fitting_parts(level, shape, is_top=above is None)


def _slope_hulls(roof: Mesh, base: float) -> Iterator[Mesh]:
    """Yield the roof space under each face of the covering."""
    is_covering = np.isin(roof.finishes, (Finish.PITCHED_ROOF, Finish.FLAT_ROOF))
    for face, normal in compress(zip(roof.faces, roof.normals), is_covering):
        corners = roof.vertices[face]
        for ring in convex_rings(shapely.make_valid(Polygon(corners[:, :2]))):
            tops = corners[0, 2] - (ring - corners[0, :2]) @ normal[:2] / normal[2]
            yield hull(ring, min(base, tops.min() - ROOF_THICKNESS_M), tops)


def _parapet(level: Level, region: BaseGeometry) -> BaseGeometry:
    inside = grown(level.footprint, -level.dimensions.outer_wall)
    return wider_than((wider_than(region, MIN_ROOF_M) & region) - inside)


def _flat(level: Level, above: Level | None, region: BaseGeometry) -> Mesh:
    """Return a slab, with a parapet that continues the outer wall."""
    deck, top = level.height - COVERING_M, level.height + PARAPET_M
    parapet = _parapet(level, region)
    coping = grown(parapet, COPING_REACH_M)
    if above:
        coping = wider_than(coping - above.footprint)
    return joined(
        [
            slab(region, level.wall_top, deck, Coat(Finish.FLAT_ROOF, Finish.FACADE, Finish.CEILING)),
            slab(parapet, deck, top, Finish.FACADE),
            slab(coping, top, top + COPING_M, Finish.COPING),
        ]
    )


def _pitched(level: Level, above: Level | None, region: BaseGeometry, roof: str) -> Pitched | None:
    """Return the roof of the whole storey, cut to the region, so that it runs into the walls of the storey above."""
    if above is None:
        return pitched(level, roof, None, None)
    # The covering laps over the edge of a terrace, so that its cut face and the attic's are not one plane.
    reach = slopes.eaves_of(level.footprint, level.form.overhang) & grown(region, level.form.overhang + EAVES_SPARE_M)
    parts = polygons_of(wider_than(reach - above.footprint - grown(above.extent, -VERGE_M), NARROWEST_COVERING_M))
    covered = shapely.union_all([part for part in parts if part.intersects(region)])
    return pitched(level, roof, covered, _allowed_rise(above, region))


def covering(roof: Pitched, region: BaseGeometry, coat: Coat) -> tuple[Tiling, Mesh]:
    tiling, runs = surface(roof.facets, region)
    mesh = sheet(tiling, roof.underside(runs), roof.underside(runs) + roof.thickness, coat)
    is_level = (mesh.finishes == Finish.PITCHED_ROOF) & (mesh.normals[:, 2] > math.cos(math.radians(LEVEL_DEGREES)))
    return tiling, replace(mesh, finishes=np.where(is_level, Finish.FLAT_ROOF, mesh.finishes))


def _pitched_mesh(level: Level, roof: Pitched, region: BaseGeometry) -> Mesh:
    """The space under the covering carries the facade up into that, which is what closes a gable."""
    _, slope = covering(roof, roof.covered, Coat(Finish.PITCHED_ROOF, Finish.FASCIA, Finish.FASCIA))
    tiling, runs = surface(roof.facets, region)
    top = roof.underside(np.maximum(runs, roof.overhang)) + ROOF_THICKNESS_M / 4
    return joined([slope, sheet(tiling, level.wall_top, top, Coat(Finish.STRUCTURE, Finish.FACADE, Finish.CEILING))])


def _allowed_rise(above: Level | None, region: BaseGeometry) -> float:
    """A lower roof stays under the windows and eaves of the storey that it leans on."""
    if above is None:
        return MAX_RISE_M
    sills = [hole.bottom for hole in above.apertures if hole.halves[1].intersects(region)]
    if above.attic:
        sills.append(above.dimensions.knee_wall)
    return min([above.ceiling - UNDER_CEILING_M, *sills]) - ROOF_THICKNESS_M - UNDER_SILL_M
