"""The shape of a pitched roof over one storey, from the kind that is asked for and the style's form."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import get_args

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import Floats, edges_of, grown, left_of
from solver_core.geometry.welding import wider_than
from solver_core.model.room_list import Compass
from solver_core.model.site import SAME_WAY_COSINE
from solver_core.parts.roofs import slopes
from solver_core.parts.roofs.attic import Attic
from solver_core.parts.roofs.skeleton import straight_skeleton
from solver_core.parts.roofs.slopes import Facet
from solver_core.solids.levels import Level

ROOF_THICKNESS_M = 0.16
"""The covering of a pitched roof is this thick, measured upright."""
PITCH_DEGREES, SHED_DEGREES = 33, 10
"""A roof, and one of a single slope, have these pitches unless another is asked for."""
MIN_PITCH_DEGREES = 22
"""Such a roof that would rise too high is flattened down to this pitch, and then given a level top."""
MIN_LEAN_TO_DEGREES = 10
"""A roof that leans on an upper storey may be flattened down to this pitch."""
MAX_RISE_M, MAX_ASKED_RISE_M = 4.5, 7.0
"""A roof rises no more than the first above its walls, and one whose pitch is asked for no more than the second."""
MANSARD_RUN_M, MANSARD_RISE_M, MANSARD_EAVES_M, MANSARD_TOP_DEGREES = 0.75, 2.1, 0.08, 14
"""The steep part of a mansard has this run and rise, and this overhang. The part above it has this pitch."""
VERGE_M = 0.005
"""A roof laps this far over the edge of a terrace, and over a party wall."""


@dataclass(frozen=True, eq=False)
class Pitched:
    facets: Sequence[Facet]
    covered: BaseGeometry
    overhang: float
    profile: tuple[Sequence[float], Sequence[float]]
    """These are runs from the eaves, and the heights of the underside there above the storey's floor."""
    thickness: float = ROOF_THICKNESS_M

    def underside(self, runs: Floats) -> Floats:
        return np.interp(runs, *self.profile)


def pitched(level: Level, kind: str, covered: BaseGeometry | None, rise: float | None) -> Pitched | None:
    """A roof that leans on an upper storey has only so much `covered`, and may have only so much `rise`.

    Return None if none can be fitted to the outline.
    """
    form, is_top = level.form, rise is None
    overhang = MANSARD_EAVES_M if kind == "mansard" and is_top else form.overhang
    eaves = slopes.eaves_of(level.footprint, overhang)
    if not (facets := _facets(level, kind if is_top or kind == "gabled" else "hipped", eaves, is_top=is_top)):
        return None
    covered = clear_of_neighbours(level, eaves if covered is None else covered)
    depth = max(slopes.longest_run(slopes.clipped(facets, covered)) - overhang, 0.01)
    if kind == "mansard" and is_top:
        knee, top = overhang + MANSARD_RUN_M, level.height + MANSARD_RISE_M
        end = min(knee + depth, knee + (MAX_RISE_M - MANSARD_RISE_M) / _slope(MANSARD_TOP_DEGREES))
        heights = level.height - overhang * MANSARD_RISE_M / MANSARD_RUN_M, top
        profile = (0, knee, end), (*heights, top + (end - knee) * _slope(MANSARD_TOP_DEGREES))
        return Pitched(slopes.truncated(slopes.kinked(facets, knee), end), covered, overhang, profile)
    most = form.pitch or (SHED_DEGREES if kind == "shed" else PITCH_DEGREES)
    least = min(most, MIN_LEAN_TO_DEGREES if rise is not None else form.pitch or MIN_PITCH_DEGREES)
    rise = rise or (MAX_ASKED_RISE_M if form.pitch else MAX_RISE_M)
    slope = float(np.clip(rise / depth, _slope(least), _slope(most)))
    end = overhang + rise / slope
    profile_ends = (0, end), (level.height - slope * overhang, level.height + rise)
    return Pitched(slopes.truncated(facets, end), covered, overhang, profile_ends)


def of_attic(level: Level, attic: Attic) -> Pitched:
    runs = np.array([0, slopes.longest_run(attic.facets)])
    thickness = ROOF_THICKNESS_M * math.hypot(1, attic.slope)
    profile = runs.tolist(), attic.height_at(runs).tolist()
    return Pitched(attic.facets, clear_of_neighbours(level, attic.eaves), slopes.EAVES_M, profile, thickness)


def clear_of_neighbours(level: Level, eaves: BaseGeometry) -> BaseGeometry:
    """Eaves stop at a party wall."""
    if level.neighbours.is_empty:
        return eaves
    return wider_than(eaves - (level.neighbours - grown(level.footprint, VERGE_M)))


def _facets(level: Level, kind: str, eaves: Polygon, *, is_top: bool) -> list[Facet]:
    form, ahead = level.form, _front_of(level, eaves)
    aside = np.array([-ahead[1], ahead[0]])
    if kind == "shed":
        return slopes.ridged(eaves, aside if form.ridge == "across" else ahead, (1,))
    if is_top and (walls := level.plan.brief.storeys[level.level].party_walls):
        # A roof between neighbours drains to the street and the yard.
        start, end = np.array(max(walls, key=lambda wall: round(math.dist(*wall), 2)))
        return slopes.ridged(eaves, (end - start) / math.dist(start, end))
    if is_top and kind == "gabled" and form.ridge != "auto":
        return slopes.ridged(eaves, ahead if form.ridge == "along" else aside)
    if (faces := straight_skeleton(eaves)) is None:
        return []
    if kind == "gabled":
        return slopes.gabled(faces)
    bearings = [math.radians(45 * get_args(Compass).index(way) + level.plan.brief.north) for way in form.gables]
    ways = [np.array([math.sin(bearing), math.cos(bearing)]) for bearing in bearings]
    if ways and eaves.area > 0.999 * eaves.convex_hull.area:
        edges = [edge for edge in edges_of(eaves) if all(left_of(*edge) @ way > -SAME_WAY_COSINE for way in ways)]
        return slopes.rising_from(eaves, edges) if edges else slopes.gabled(faces)
    return (
        slopes.gabled(faces, lambda outward: any(outward @ way > SAME_WAY_COSINE for way in ways))
        if ways
        else slopes.hipped(faces)
    )


def _front_of(level: Level, eaves: Polygon) -> Floats:
    """The direction, square to the building, that is nearest to that of the street."""
    sides = [left_of(*edge) for edge in edges_of(shapely.oriented_envelope(eaves))]
    return max(sides, key=lambda side: round(float(side @ level.street), 3))


def _slope(degrees: float) -> float:
    return math.tan(math.radians(degrees))
