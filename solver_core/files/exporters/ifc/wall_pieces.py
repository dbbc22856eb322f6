"""Cuts a storey's one solid of walls into the straight pieces that BIM programs expect."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import Floats, grown, left_of, opened, polygons_of, straight_runs, strip
from solver_core.parts.walls import Walls

SLIVER_M = 0.002
SHARPEST_MITRE = 0.08
"""A mitre is cut short where one plus the cosine of its turn is below this."""
OUTLINE_SLIVERS = 5
"""A line within this many slivers of the outline belongs to an outer wall."""
PARTY_SHARE = 0.9
"""A run is a party wall if walls fill this share of a strip that is as thick as one."""
STEPS_IN_SLIVER = 10
"""Pieces are simplified to a sliver's width divided by this."""


@dataclass(frozen=True)
class WallPiece:
    shape: Polygon
    external: bool


def wall_pieces(walls: Walls) -> list[WallPiece]:
    """Return the walls as pieces that do not overlap and leave the fixed elements out. Outer walls are mitred."""
    outline, dimensions = shapely.orient_polygons(walls.storey.polygon.simplify(SLIVER_M / 2)), walls.dimensions
    inside = grown(outline, -dimensions.wall_inside)
    strips = [
        piece
        for ring in shapely.get_rings(outline)
        for piece in _mitred(shapely.get_coordinates(ring)[:-1], dimensions.wall_inside, dimensions.wall_outside)
    ]
    pieces = [WallPiece(shape, True) for shape in _shared_out(walls.footprint - inside, strips)]
    lines = shapely.union_all([shape.boundary for shape in walls.shapes.values()], grid_size=SLIVER_M / 2)
    runs, half = straight_runs(lines & grown(outline, -OUTLINE_SLIVERS * SLIVER_M)), dimensions.inner_wall / 2
    solid, thick = (walls.solid & inside) - walls.fixed, max(dimensions.party_wall / 2, half)

    def claim(run: LineString) -> BaseGeometry:
        wide = run.buffer(thick, cap_style="flat")
        party = thick > half and (wide & solid).area > PARTY_SHARE * wide.area
        return run.buffer((thick if party else half) + SLIVER_M, cap_style="square")

    strips = [claim(run) for run in sorted(_joined(runs), key=lambda run: -run.length)]
    return pieces + [WallPiece(shape, False) for shape in _shared_out(solid, strips)]


def _joined(runs: list[LineString]) -> list[LineString]:
    """Join the runs that continue one another through a junction."""
    found: list[Floats] = []
    for run in runs:
        ends = shapely.get_coordinates(run)
        for index in reversed(range(len(found))):
            four = np.concatenate([found[index], ends])
            along = four @ (ends[1] - ends[0])
            whole = four[[along.argmin(), along.argmax()]]
            straight = np.abs((four - whole[0]) @ left_of(*whole)).max() < SLIVER_M
            if straight and LineString(found[index]).distance(LineString(ends)) < SLIVER_M:
                ends = whole
                del found[index]
        found.append(ends)
    return [LineString(ends) for ends in found]


def _mitred(corners: Floats, inward: float, outward: float) -> list[BaseGeometry]:
    following = np.roll(corners, -1, axis=0)
    normals = np.array([left_of(start, end) for start, end in zip(corners, following)])
    before = np.roll(normals, 1, axis=0)
    mitres = (normals + before) / np.maximum(1 + (normals * before).sum(axis=1, keepdims=True), SHARPEST_MITRE)
    near, far = corners + (inward + SLIVER_M) * mitres, corners - (outward + SLIVER_M) * mitres
    quads = shapely.polygons(np.stack([near, far, np.roll(far, -1, axis=0), np.roll(near, -1, axis=0)], axis=1))
    return [
        quad if quad.is_valid else strip(np.array([start, end]), normal, -outward, inward)
        for quad, start, end, normal in zip(np.asarray(quads), corners, following, normals)
    ]


def _shared_out(solid: BaseGeometry, claims: list[BaseGeometry]) -> list[Polygon]:
    """Each claim takes what is left of the solid, and what none takes comes last."""
    shares = []
    for claim in claims:
        shares += polygons_of(solid & claim)
        solid = shapely.MultiPolygon(polygons_of(solid - claim))
    stout = [opened(share, 2 * SLIVER_M) for share in [*shares, *polygons_of(solid)]]
    return [polygon for shape in stout for polygon in polygons_of(shape.simplify(SLIVER_M / STEPS_IN_SLIVER))]
