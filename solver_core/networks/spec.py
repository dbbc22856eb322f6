"""What the specs of levels, facilities and streets have in common."""

from typing import Annotated, Any, ClassVar, Literal, Self

import shapely
from pydantic import Discriminator, Field, Tag, model_validator

from solver_core.geometry.shapes import polygons_of
from solver_core.model.values import MAX_CORNERS, XY, Name, NonNegative, Positive, Record, Ring, indented

MAX_CELLS = 2500
"""A spec's mesh may have at most this many cells."""
MAX_MARKS = 200
"""A spec may have at most this many obstacles, and as many routes, sinks or links."""
MAX_WEIGHT = 1000
"""No weight or penalty may be larger than this."""
WELD_M = 1e-4
"""Faces of a user's mesh may overlap by this much, which allows for rounding."""

Weight = Annotated[NonNegative, Field(le=MAX_WEIGHT)]
Treatment = Annotated[
    Annotated[Literal["allowed", "forbidden"], Tag("<word>")] | Annotated[Weight, Tag("<penalty>")],
    Discriminator(lambda value: "<word>" if isinstance(value, str) else "<penalty>"),
]
"""A number is the penalty for each occurrence of a feature, on the scale where an edge of mean length costs `length`.
"""
Route = Annotated[tuple[XY, ...], Field(min_length=2, max_length=MAX_CORNERS)]
Face = Annotated[tuple[Annotated[int, Field(strict=True, ge=0)], ...], Field(min_length=3, max_length=12)]


class NetworkRules(Record):
    """What a network costs. Each local feature is "allowed", "forbidden", or a penalty."""

    length: Weight = 1
    """Each edge of mean length costs this much."""
    travel: Weight = 0
    """Each edge costs this times its distance along the network to the nearest sink, in edges of mean length."""
    dead_ends: Treatment = "forbidden"
    """A dead end is a vertex with one edge that is not a sink."""
    branches: Treatment = "allowed"
    """A branch is a vertex with three edges or more."""
    zigzags: Treatment = 5.0
    """A zigzag is three edges in the shape of a Z."""
    too_close: Treatment = "forbidden"
    """Two edges are too close when they are opposite sides of one quad."""
    t_junctions: Treatment = "allowed"
    """A T-junction has three of the four edges of a crossing."""


class OwnMesh(Record):
    """A flat mesh in one piece."""

    points: tuple[XY, ...] = Field(min_length=3, max_length=4 * MAX_CELLS)
    faces: tuple[Face, ...] = Field(min_length=1, max_length=MAX_CELLS)
    """Each face lists its points in order round it, by their numbers from 0."""

    @property
    def polygons(self) -> list[shapely.Polygon]:
        return [shapely.Polygon([self.points[at] for at in face]) for face in self.faces]

    @model_validator(mode="after")
    def _one_sheet(self) -> Self:
        for index, face in enumerate(self.faces):
            if max(face) >= len(self.points):
                raise ValueError(f"faces[{index}]: there is no point {max(face)}; they are 0 to {len(self.points) - 1}")
        polygons = self.polygons
        for index, (face, polygon) in enumerate(zip(self.faces, polygons)):
            if len({self.points[at] for at in face}) < len(face) or not polygon.is_valid or polygon.area < WELD_M:
                raise ValueError(f"faces[{index}]: seen from above it crosses itself or has no area")
        whole = shapely.union_all(polygons)
        if sum(polygon.area for polygon in polygons) > whole.area + WELD_M * whole.length:
            raise ValueError("seen from above its faces overlap. Use a single flat sheet")
        if (parts := len(polygons_of(whole))) > 1:
            raise ValueError(f"it has {parts} separate parts. Join them, or keep one")
        rim: set[frozenset[int]] = set()
        for face in self.faces:
            rim ^= {frozenset(pair) for pair in zip(face, face[1:] + face[:1])}
        if sum(shapely.LineString([self.points[at] for at in pair]).length for pair in rim) > 1.0001 * whole.length:
            raise ValueError("some faces touch without sharing their points. Merge the points by distance")
        return self


class Ground(Record):
    """Where a network lies. Lengths are metres; x is east and y north."""

    max_extent_m: ClassVar[float]

    schema_address: str | None = Field(None, alias="$schema", exclude=True)
    """Editors find the JSON Schema at this address."""
    version: Literal[1] = 1
    name: Name | None = None
    outline: Ring | None = None
    """A mesh is fitted to this outline."""
    cell: Positive
    """The fitted mesh has cells of this size. They stretch a little to meet the outline."""
    mesh: OwnMesh | None = None
    """Give your own mesh here, instead of an outline."""
    obstacles: tuple[Ring, ...] = Field((), max_length=MAX_MARKS)
    """These polygons stay empty."""
    routes: tuple[Route, ...] = Field((), max_length=MAX_MARKS)
    """The network must follow these lines of points."""

    @property
    def polygon(self) -> shapely.Polygon:
        """This is the whole ground, with the obstacles still in it."""
        return polygons_of(shapely.union_all(self.mesh.polygons))[0] if self.mesh else shapely.Polygon(self.outline)

    @property
    def barred(self) -> Any:
        return shapely.union_all([shapely.Polygon(ring) for ring in self.obstacles])

    def to_json(self) -> str:
        """Return the spec as JSON text, leaving out every value that is the default."""
        return indented({"version": self.version} | self.model_dump(mode="json", exclude_defaults=True)) + "\n"

    def marked_points(self) -> dict[str, XY | None]:
        """Return the points that must lie on the ground, by their places in the file."""
        return {
            f"routes[{index}][{at}]": point for index, route in enumerate(self.routes) for at, point in enumerate(route)
        }

    @model_validator(mode="after")
    def _sound_ground(self) -> Self:
        if (self.outline is None) == (self.mesh is None):
            raise ValueError('give an "outline" or a "mesh"' + ", not both" * bool(self.mesh))
        polygon = self.polygon
        left, bottom, right, top = polygon.bounds
        if (extent := max(right - left, top - bottom)) > self.max_extent_m:
            raise ValueError(f"it is {extent:g} m across, over the limit of {self.max_extent_m:g}. Use metres")
        envelope = polygon.oriented_envelope
        if not self.mesh and max(polygon.area, envelope.area / 8, envelope.length * self.cell / 2) > (
            MAX_CELLS * self.cell**2
        ):
            raise ValueError(f"cell: {self.cell:g} m makes more than the limit of {MAX_CELLS} cells. Use a larger cell")
        for index, ring in enumerate(self.obstacles):
            if not polygon.intersects(shapely.Polygon(ring)):
                raise ValueError(f"obstacles[{index}]: it lies outside the outline")
        if (polygon - self.barred).is_empty:
            raise ValueError("obstacles: they cover the whole outline. Make them smaller")
        for place, point in self.marked_points().items():
            if point and polygon.distance(shapely.Point(point)) > self.cell / 2:
                raise ValueError(f"{place}: ({point[0]:g}, {point[1]:g}) lies outside the outline. Move it inside")
        return self
