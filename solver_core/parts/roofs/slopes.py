"""The surface of a pitched roof: planes that rise from the eaves, with gables and a flat top where wanted."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import Floats, grown, left_of, polygons_of
from solver_core.geometry.welding import welded
from solver_core.parts.roofs.skeleton import HEIGHT_TOLERANCE_M, MERGE_M, Face

EAVES_M = 0.45
"""A pitched roof overhangs the outer walls by this much."""
NICHE_M = 1.2
"""Eaves run straight past a recess that is narrower than this between them."""
MAX_EAVE_CORNERS = 150
"""Eaves with more corners than this are simplified, since the skeleton slows with each corner."""
EAVE_TOLERANCE_M, EAVE_TOLERANCE_GROWTH = 0.02, 1.5
"""Eaves are first simplified by this much, and then by this factor more until they have few enough corners."""
MIN_GABLE_M = 2.0
"""An end of a roof that is narrower than this stays hipped."""
MAX_GABLE_SKEW_DEGREES = 30
"""The two corners of a gable end may be this far from square."""


@dataclass(frozen=True, eq=False)
class Facet:
    """A plane over part of the roof. Its run at a point is the distance from its eave, in plan."""

    shape: BaseGeometry
    gradient: Floats
    offset: float

    def run(self, points: Floats) -> Floats:
        return points @ self.gradient + self.offset


def eaves_of(footprint: BaseGeometry, overhang: float = EAVES_M) -> Polygon:
    """Return the outline of a roof over these walls."""
    eaves = grown(grown(footprint, overhang + NICHE_M / 2), -NICHE_M / 2) | grown(footprint, overhang - 0.01)
    tolerance = EAVE_TOLERANCE_M
    while (
        shapely.get_num_coordinates(simple := eaves.simplify(tolerance)) > MAX_EAVE_CORNERS and tolerance < overhang / 2
    ):
        tolerance *= EAVE_TOLERANCE_GROWTH
    return polygons_of(simple)[0]


def hipped(faces: Sequence[Face]) -> list[Facet]:
    return [_facet(face) for face in faces]


def gabled(faces: Sequence[Face], wanted: Callable[[Floats], bool] = lambda outward: True) -> list[Facet]:
    """Each hip end that its two neighbours can cover without a step gives way to them, the narrowest first.

    `wanted` is told which way an end faces.
    """
    starting = {tuple(face.start): face for face in faces}
    ending = {tuple(face.end): face for face in faces}
    pieces: dict[Face, list[BaseGeometry]] = {face: [face.shape] for face in faces}
    for face in sorted(faces, key=lambda face: round(math.dist(face.start, face.end), 3)):
        before, after = ending[tuple(face.start)], starting[tuple(face.end)]
        if before in pieces and after in pieces and wanted(-_facet(face).gradient) and _is_hip_end(before, face, after):
            first, second = _facet(before), _facet(after)
            ridge = Facet(face.shape, first.gradient - second.gradient, first.offset - second.offset)
            for neighbour, half in zip((before, after), _parted(ridge, 0)):
                pieces[neighbour].append(half)
            del pieces[face]
    return [replace(_facet(face), shape=welded(shapes)) for face, shapes in pieces.items()]


def rising_from(region: Polygon, eaves: Sequence[tuple[Floats, Floats]]) -> list[Facet]:
    """Return the roof over a convex region that rises from these of its edges alone. The others get gables."""
    planes = [_facet(Face(region, start, end)) for start, end in eaves]
    facets = []
    for plane in planes:
        shape: BaseGeometry = region
        for other in (other for other in planes if not np.allclose(other.gradient, plane.gradient)):
            if not shape.is_empty:
                shape = _parted(Facet(shape, plane.gradient - other.gradient, plane.offset - other.offset), 0)[0]
        facets += [] if shape.is_empty else [replace(plane, shape=shape)]
    return facets


def ridged(region: BaseGeometry, across: Floats, sides: Sequence[int] = (1, -1)) -> list[Facet]:
    """Return a roof with one ridge, square to a unit vector, over any region. With one side, it is a single slope."""
    hull = region.convex_hull
    planes = [
        Facet(hull, side * across, -float((shapely.get_coordinates(hull) @ across * side).min())) for side in sides
    ]
    if len(planes) == 1:
        return planes
    first, second = planes
    halves = _parted(Facet(hull, first.gradient - second.gradient, first.offset - second.offset), 0)
    return [replace(plane, shape=half) for plane, half in zip(planes, halves)]


def kinked(facets: Sequence[Facet], run: float) -> list[Facet]:
    """Return the same roof with each slope cut in two at a run, so that it can bend there."""
    parts = [
        (facet, part)
        for facet in facets
        for part in (_parted(facet, run) if longest_run([facet]) > run else [facet.shape])
    ]
    return [replace(facet, shape=part) for facet, part in parts if not part.is_empty]


def beyond(facets: Sequence[Facet], run: float) -> BaseGeometry:
    """Return the part of the roof whose run is at least this."""
    high = [
        _parted(facet, run)[1] if facet.gradient.any() else facet.shape
        for facet in facets
        if longest_run([facet]) > run
    ]
    return welded(high)


def truncated(facets: Sequence[Facet], run: float) -> list[Facet]:
    """Return the same slopes up to a run, and level beyond it."""
    found = []
    for facet in facets:
        if longest_run([facet]) <= run + HEIGHT_TOLERANCE_M:
            found.append(facet)
        else:
            low, high = _parted(facet, run)
            found += [replace(facet, shape=low), Facet(high, np.zeros(2), run)]
    return found


def clipped(facets: Sequence[Facet], region: BaseGeometry) -> list[Facet]:
    found = [replace(facet, shape=shapely.MultiPolygon(polygons_of(facet.shape & region))) for facet in facets]
    return [facet for facet in found if not facet.shape.is_empty]


def longest_run(facets: Sequence[Facet]) -> float:
    return max((float(facet.run(shapely.get_coordinates(facet.shape)).max(initial=0)) for facet in facets), default=0)


def _facet(face: Face) -> Facet:
    normal = left_of(face.start, face.end)
    return Facet(face.shape, normal, -float(face.start @ normal))


def _is_hip_end(before: Face, face: Face, after: Face) -> bool:
    along = (face.end - face.start) / math.dist(face.start, face.end)
    square = math.cos(math.radians(MAX_GABLE_SKEW_DEGREES))
    if left_of(before.start, before.end) @ along < square or left_of(after.start, after.end) @ along > -square:
        return False
    points = shapely.get_coordinates(face.shape)
    first, second = before.distance(points), after.distance(points)
    has_apex = np.abs(first - second).min(initial=np.inf) < 2 * MERGE_M
    has_step = np.abs(np.minimum(first, second) - face.distance(points)).max(initial=0) > 2 * MERGE_M
    return math.dist(face.start, face.end) >= MIN_GABLE_M and has_apex and not has_step


def _parted(facet: Facet, run: float) -> tuple[BaseGeometry, BaseGeometry]:
    """Return the facet's shape where its run is below a value, and where it is above."""
    steepness = float(np.linalg.norm(facet.gradient))
    up, centre = facet.gradient / steepness, shapely.get_coordinates(facet.shape)[0]
    beyond = (run - float(facet.run(centre))) / steepness
    size = facet.shape.length + abs(beyond)
    side = np.array([-up[1], up[0]]) * size
    on = centre + up * beyond
    lower = Polygon([on - side, on + side, on + side - 2 * size * up, on - side - 2 * size * up])
    low, high = (shapely.MultiPolygon(polygons_of(part)) for part in (facet.shape & lower, facet.shape - lower))
    return low, high
