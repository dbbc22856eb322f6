"""Roofs over whatever part of a storey the next one leaves open."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import compress

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import grown, polygons_of
from solver_core.geometry.welding import wider_than
from solver_core.model.plan import Plan
from solver_core.parts.roofs import slopes
from solver_core.parts.roofs.skeleton import straight_skeleton
from solver_core.parts.roofs.slopes import EAVES_M
from solver_core.solids.finishes import Finish
from solver_core.solids.levels import COVERING_M, Level
from solver_core.solids.meshes.extrusion import Coat, sheet, slab
from solver_core.solids.meshes.hulls import convex_rings, hull, prism_hulls
from solver_core.solids.meshes.mesh import Mesh, joined
from solver_core.solids.parts import Part
from solver_core.solids.roofs.surfaces import surface

ROOFS = ("hipped", "gabled", "flat", "none", "auto")
"""These are the kinds of roof that a user can ask for."""
MAX_PITCHED_M2 = 1000
"""A house that covers more than this gets a flat roof, unless another is asked for."""

PARAPET_M = 0.45
"""The parapet round a flat roof is this high."""
COPING_M = 0.04
"""The coping on a parapet is this thick."""
COPING_REACH_M = 0.03
"""The coping overhangs each side of its parapet by this much."""
MIN_ROOF_M = 0.7
"""Where an upper storey is set back by less than this, the storey below gets a plain ledge and no roof."""
VERGE_M = 0.005
"""A lower roof laps this far over the edge of a terrace."""
ROOF_THICKNESS_M = 0.16
"""The covering of a pitched roof is this thick, measured upright."""
PITCH_DEGREES = 33
"""A roof has this pitch unless it would then rise too high."""
MIN_PITCH_DEGREES = 22
"""A top roof that would rise too high is flattened down to this pitch, and then given a level top."""
MIN_LEAN_TO_DEGREES = 10
"""A roof that leans on an upper storey may be flattened down to this pitch."""
MAX_RISE_M = 4.5
"""A roof rises no more than this above its walls."""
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


def usual_roof(plan: Plan) -> str:
    """Return the kind of roof that "auto" stands for."""
    is_house = (
        plan.brief.use_at(len(plan.storeys) - 1).home and plan.storeys[plan.brief.ground].polygon.area <= MAX_PITCHED_M2
    )
    return "hipped" if is_house else "flat"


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
    if not region.is_empty and (pitched := _pitched(level, above, region, roof, warn)):
        shells.append(pitched)
        flat = wider_than(flat - region)
    if not flat.is_empty:
        shells.append(_flat(level, above, flat))

    def hulls() -> Iterator[Mesh]:
        yield from prism_hulls(exposed, level.wall_top, level.height)
        yield from prism_hulls(_parapet(level, flat), level.height, level.height + PARAPET_M + COPING_M)
        yield from _slope_hulls(shells[0], level.height) if flat is not exposed else ()

    yield Part("roof", "Roof", joined(shells), hulls=hulls)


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


def _pitched(
    level: Level, above: Level | None, region: BaseGeometry, roof: str, warn: Callable[[str], None]
) -> Mesh | None:
    """Return the roof of the whole storey, cut to the region, so that it runs into the walls of the storey above."""
    rise = _allowed_rise(above, region)
    eaves = slopes.eaves_of(level.footprint)
    faces = straight_skeleton(eaves)
    if faces is None:
        warn(f"storey {level.level + 1}: no {roof} roof could be fitted to the outline, so it is flat.")
        return None
    facets = slopes.gabled(faces) if roof == "gabled" else slopes.hipped(faces)
    covered: BaseGeometry = eaves
    if above:
        # The covering laps over the edge of a terrace, so that its cut face and the attic's are not one plane.
        reach = (eaves & grown(region, EAVES_M + EAVES_SPARE_M)) - above.footprint - grown(above.extent, -VERGE_M)
        parts = polygons_of(wider_than(reach, NARROWEST_COVERING_M))
        covered = shapely.union_all([part for part in parts if part.intersects(region)])
    depth = max(slopes.longest_run(slopes.clipped(facets, covered)) - EAVES_M, 0.01)
    least = MIN_LEAN_TO_DEGREES if above else MIN_PITCH_DEGREES
    slope = float(np.clip(rise / depth, math.tan(math.radians(least)), math.tan(math.radians(PITCH_DEGREES))))
    facets = slopes.truncated(facets, EAVES_M + rise / slope)

    tiling, runs = surface(facets, covered)
    underside = level.height + slope * (runs - EAVES_M)
    covering = sheet(tiling, underside, underside + ROOF_THICKNESS_M, Coat(Finish.PITCHED_ROOF, *[Finish.FASCIA] * 2))
    level_top = (covering.finishes == Finish.PITCHED_ROOF) & (
        covering.normals[:, 2] > math.cos(math.radians(least / 2))
    )
    covering = replace(covering, finishes=np.where(level_top, Finish.FLAT_ROOF, covering.finishes))
    # The attic carries the facade up into the covering, which is what closes a gable.
    tiling, runs = surface(facets, region)
    top = level.height + slope * np.maximum(runs - EAVES_M, 0) + ROOF_THICKNESS_M / 4
    return joined([covering, sheet(tiling, level.wall_top, top, Coat(Finish.STRUCTURE, Finish.FACADE, Finish.CEILING))])


def _allowed_rise(above: Level | None, region: BaseGeometry) -> float:
    """A lower roof stays under the windows and eaves of the storey that it leans on."""
    if above is None:
        return MAX_RISE_M
    sills = [hole.bottom for hole in above.apertures if hole.halves[1].intersects(region)]
    if above.attic:
        sills.append(above.dimensions.knee_wall)
    return min([above.ceiling - UNDER_CEILING_M, *sills]) - ROOF_THICKNESS_M - UNDER_SILL_M
