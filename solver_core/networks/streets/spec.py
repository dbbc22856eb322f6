"""The spec of a street layout."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from solver_core.model.values import XY, Flag, Limited, Name, NonNegative, Number, Positive, Record
from solver_core.networks.spec import MAX_CELLS, MAX_MARKS, Ground, NetworkRules, Treatment

MAX_EXTENT_M = 10_000
"""A district may be at most this far across."""
MAX_LEVELS = 6
"""A district may have at most this many levels of streets."""
MAX_FINEST_CELLS = 2 * MAX_CELLS
"""The mesh may have at most this many cells after all its subdivisions."""
ROAD_SHARE = 0.8
"""A road and its pavements may take at most this share of a cell's width."""
RING = "major"
"""The road along the outline has this in place of the name of a level."""

Traffic = Literal["interior-to-boundary", "interior-to-interior", "boundary-to-boundary"]


class RoadType(Record):
    """How roads are built."""

    width: Positive = Field(7, le=60)
    """The carriageway is this many metres wide."""
    lanes: int = Field(1, strict=True, ge=1, le=6)
    """The road has this many lanes in each direction."""
    speed: Positive = Field(30, le=200)
    """The speed limit is this many km/h."""


class StreetLevel(RoadType, NetworkRules):
    """One rank of streets, which grows from those before it."""

    name: Name
    coverage: int = Field(strict=True, ge=1, le=12)
    """Every vertex of the mesh is within this many edges of a street."""
    subdivide: Flag = False
    """Whether the mesh is cut to half its cell size first."""
    dead_ends: Treatment = 20.0
    """A dead end is a vertex with one edge that is not a sink. "allowed" makes cul-de-sacs."""
    too_close: Treatment = 30.0
    """Two streets are too close when they are opposite sides of one quad. A narrow site may leave no choice."""
    smoothing: NonNegative = Field(15, le=200)
    """Corners are rounded over about this many metres. With 0 the streets stay on the mesh."""


class Plots(Record):
    """How blocks are cut up for houses."""

    frontage: Limited = Field(18, ge=10, le=100)
    depth: Limited = Field(26, ge=12, le=200)
    setback: Limited = Field(4, ge=0, le=50)
    """A house stands this many metres back from the pavement."""
    storeys: int = Field(1, strict=True, ge=1, le=3)


LEVELS = (
    StreetLevel(name="collector", coverage=2, travel=0.2, width=10, speed=50, smoothing=24),
    StreetLevel(name="local", coverage=2, subdivide=True, dead_ends=10, smoothing=14),
    StreetLevel(name="cul-de-sac", coverage=1, dead_ends="allowed", width=5.5, speed=20, smoothing=10),
)
"""A district has these levels of streets unless its spec lists others."""


class StreetsSpec(Ground):
    """The streets of one district. Lengths are metres; x is east and y north."""

    max_extent_m = MAX_EXTENT_M

    cell: Positive = 60
    """The first level's mesh has cells of this size."""
    ring: RoadType | None = RoadType(width=14, lanes=2, speed=50)
    """This major road runs along the outline. With null there is none."""
    levels: tuple[StreetLevel, ...] = Field(LEVELS, min_length=1, max_length=MAX_LEVELS)
    sinks: tuple[XY, ...] = Field((), max_length=MAX_MARKS)
    """Traffic goes to these points. Those on the outline are the only ways out. The default is the whole outline."""
    traffic: Traffic = "interior-to-boundary"
    """"interior-to-interior" links the parts of the district directly.

    "boundary-to-boundary" keeps junctions off the routes, and adds a route if there is none.
    """
    links: tuple[tuple[XY, XY], ...] = Field((), max_length=MAX_MARKS)
    """The first level joins each of these pairs of points with no more than a short detour."""
    pavement: NonNegative = Field(2, le=20)
    """Every road has a pavement this many metres wide on each side."""
    plots: Plots | None = Plots()
    """Blocks are cut into plots by these rules. With null they stay whole."""
    origin: tuple[Annotated[Number, Field(ge=-180, le=180)], Annotated[Number, Field(ge=-85, le=85)]] | None = None
    """This is the longitude and latitude of (0, 0). With it, the GeoJSON is in degrees and not in metres."""

    def marked_points(self) -> dict[str, XY | None]:
        sinks = {f"sinks[{at}]": point for at, point in enumerate(self.sinks)}
        links = {f"links[{at}][{end}]": link[end] for at, link in enumerate(self.links) for end in (0, 1)}
        return super().marked_points() | sinks | links

    @model_validator(mode="after")
    def _levels_fall(self) -> Self:
        area = self.polygon.area
        cell = (area / len(self.mesh.faces)) ** 0.5 if self.mesh else self.cell
        before, names = float("inf"), [RING]
        for index, level in enumerate(self.levels):
            cell /= 1 + level.subdivide
            if level.name in names:
                raise ValueError(f'levels[{index}]: the name "{level.name}" is taken. Rename it')
            if level.coverage * cell >= before:
                raise ValueError(
                    f'levels[{index}]: its range must be below the one before. Lower "coverage", or subdivide'
                )
            if area > MAX_FINEST_CELLS * cell**2:
                raise ValueError(
                    f"levels[{index}]: it has over {MAX_FINEST_CELLS} cells. Use a larger cell, or subdivide less"
                )
            if (width := level.width + 2 * self.pavement) > ROAD_SHARE * cell:
                raise ValueError(
                    f"levels[{index}]: roads {width:g} m wide with their pavements do not fit between cells of "
                    f"{cell:.3g} m. Use a larger cell, or narrower roads"
                )
            before, names = level.coverage * cell, [*names, level.name]
        return self
