"""A storey's outline, and the windows, entrance and structure that stay when it is planned anew."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.files.importers.draft import Draft
from solver_core.files.importers.ifc.survey import Element, Survey, union_of
from solver_core.geometry.segments import boundary_segments, directions_of, lengths_of
from solver_core.geometry.shapes import (
    closed,
    edges_of,
    grown,
    opened,
    polygons_of,
    ring_of,
    rounded,
    straight_runs,
    width_of,
)
from solver_core.model.values import Segment

WALL_BAND_M = (0.3, 1.5)
"""A wall belongs to each storey where it stands between these heights above the floor."""
JOINT_M = 0.06
"""Gaps up to twice this between elements are closed."""
FIN_M = 0.35
"""What sticks out of a building and is under twice this wide is a free wall, not part of its outline."""
LEAST_COURTYARD_M2 = 1
LEAST_OPENING_M = 0.3
LEAST_FIXED_M2 = 0.01
DOOR_SILL_M = 0.5
WINDOW_BAND_M = 0.01
"""Windows are merged as bands that reach this far to each side of their lines."""
DOOR_BAND_M = 0.02
"""The front door's band is wider, so that it takes away the whole of a window over it."""
STRAIGHT_M = 0.002
"""A corner of a fixed element this near a straight line is dropped."""


@dataclass(frozen=True)
class Floor:
    """This is a storey of the model."""

    name: str
    elevation: float
    ceiling: float
    """The next storey starts at this height."""
    spaces: tuple[Element, ...]
    survey: Survey
    stated: Mapping[str, Any]
    """A model that Floorplan wrote states its outline, its kind of building and whether it is an attic."""
    entrance_level: bool

    def standing(self, kind: str) -> list[Element]:
        low, high = (self.elevation + height for height in WALL_BAND_M)
        return [element for element in self.survey[kind] if element.reaches(low, high)]

    def starting(self, kind: str) -> list[Element]:
        low, high = self.elevation - DOOR_SILL_M, self.ceiling - DOOR_SILL_M
        return [element for element in self.survey[kind] if low <= element.bottom < high]


def masses_of(floor: Floor, indoors: Sequence[Element], fin: float) -> list[Polygon]:
    """Return what lies within the outer faces, the largest part first. Only what is open to the sky is a courtyard."""
    solid = closed(union_of([*floor.standing("wall"), *indoors]), 2 * JOINT_M)
    over = [slab for slab in floor.survey["slab"] if slab.top > floor.elevation + WALL_BAND_M[1]]
    cover = union_of(over or floor.survey["slab"])
    parts = []
    for part in polygons_of(solid):
        holes = [Polygon(ring) for ring in part.interiors] if floor.survey["slab"] else []
        yards = [hole for hole in holes if hole.area >= LEAST_COURTYARD_M2 and (hole & cover).area < hole.area / 2]
        whole = Polygon(part.exterior, [yard.exterior for yard in yards])
        parts += polygons_of(opened(whole, 2 * fin))
    return sorted(parts, key=lambda part: -part.area)


def thickness_of(walls: Sequence[Element]) -> float | None:
    """Return the thickness that the walls have along most of their length."""
    if not walls:
        return None
    widths = np.array([width_of(wall.shape) for wall in walls])
    lengths = np.array([wall.shape.area for wall in walls]) / widths
    order = np.argsort(widths)
    return round(float(widths[order][np.searchsorted(np.cumsum(lengths[order]), lengths.sum() / 2)]), 2)


def is_outer(wall: Element, mass: Polygon) -> bool:
    """Return whether the wall runs along the outer face, and does not just end there."""
    return (mass.boundary & grown(wall.shape, JOINT_M / 2)).length > wall.shape.length / 4


def hole_of(filling: Element, survey: Survey) -> BaseGeometry:
    """Return the hole of a filling where the model has it, since its own shape may take in trims or an open leaf."""
    openings = [relation.RelatingOpeningElement for relation in filling.entity.FillsVoids]
    return next((one.shape for one in survey["opening"] if one.entity in openings), filling.shape)


def on_outline(shape: BaseGeometry, outline: Polygon, reach: float) -> Segment | None:
    """Return the stretch of the outline that a door or window stands in, if it does."""
    edges, corners = boundary_segments([outline])[0], shapely.get_coordinates(shape)
    ways = directions_of(edges)
    offsets = corners[None] - edges[:, :1]
    along = np.clip(np.einsum("eci,ei->ec", offsets, ways), 0, lengths_of(edges)[:, None])
    across = np.einsum("eci,ei->ec", offsets, ways[:, ::-1] * (-1, 1))
    spans = np.where(np.abs(across.min(axis=1) + across.max(axis=1)) / 2 <= reach, np.ptp(along, axis=1), 0)
    if spans[best := int(spans.argmax())] < LEAST_OPENING_M:
        return None
    start, end = (edges[best, 0] + ways[best] * distance for distance in (along[best].min(), along[best].max()))
    return rounded(start), rounded(end)


def windows_of(floor: Floor, outline: Polygon, reach: float, entrance: Segment | None) -> list[Segment]:
    """Return the windows on the outline. Those over one another count once, and one over the front door not at all."""
    glass = [hole_of(window, floor.survey) for window in floor.starting("window")]
    glass += [wall.shape for wall in floor.standing("wall") if wall.entity.is_a("IfcCurtainWall")]
    found = [LineString(segment) for shape in glass if (segment := on_outline(shape, outline, reach))]
    band = shapely.union_all([line.buffer(WINDOW_BAND_M, cap_style="flat") for line in found])
    if entrance:
        band -= LineString(entrance).buffer(DOOR_BAND_M, cap_style="square")
    return along_outline(outline, band, LEAST_OPENING_M)


def along_outline(outline: Polygon, region: BaseGeometry, least: float) -> list[Segment]:
    """Return the straight stretches of the outline within a region."""
    runs = [run for edge in edges_of(outline) for run in straight_runs(LineString(edge) & region)]
    return [(rounded(run.coords[0]), rounded(run.coords[-1])) for run in runs if run.length >= least]


def structure_of(floor: Floor, mass: Polygon, inside: BaseGeometry) -> Iterator[Draft]:
    """Return bearing walls less their doorways, pillars and chimneys, as far as they lie inside the outer walls."""
    doorways = [one for one in floor.starting("opening") if one.bottom < floor.elevation + DOOR_SILL_M]
    for wall in floor.standing("wall"):
        if not is_outer(wall, mass) and wall.flag("LoadBearing"):
            own = [relation.RelatedOpeningElement for relation in wall.entity.HasOpenings]
            gaps = grown(union_of(one for one in doorways if one.entity in own), JOINT_M)
            yield from fixed("wall", wall.shape - gaps, inside)
    for kind in "pillar", "duct":
        for element in floor.standing(kind):
            yield from fixed(kind, element.shape, inside)


def fixed(kind: str, shape: BaseGeometry, inside: BaseGeometry) -> Iterator[Draft]:
    for part in polygons_of(shape.simplify(STRAIGHT_M)):
        if (part & inside).area >= LEAST_FIXED_M2:
            pieces = polygons_of(shapely.constrained_delaunay_triangles(part)) if part.interiors else [part]
            yield from ({"type": kind, "polygon": ring_of(piece.exterior)} for piece in pieces)
