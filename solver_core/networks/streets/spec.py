"""The spec of a street layout."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from solver_core.model.values import XY, Flag, Limited, Name, NonNegative, Number, Positive, Record
from solver_core.networks.spec import MAX_CELLS, MAX_MARKS, Ground, NetworkRules, Treatment

MAX_EXTENT_M = 10_000
MAX_LEVELS = 6
MAX_FINEST_CELLS = 2 * MAX_CELLS
ROAD_SHARE = 0.8
"""The most of a cell's width that a road and its pavements may take."""
RING = "major"

Traffic = Literal["interior-to-boundary", "interior-to-interior", "boundary-to-boundary"]


class RoadType(Record):
    """How roads are built."""

    width: Positive = Field(7, le=60)
    """Of the carriageway."""
    lanes: int = Field(1, strict=True, ge=1, le=6)
    """In each direction."""
    speed: Positive = Field(30, le=200)
    """In km/h."""


class StreetLevel(RoadType, NetworkRules):
    """One rank of streets, which grows from those before it."""

    name: Name
    coverage: int = Field(strict=True, ge=1, le=12)
    """Every vertex of the mesh is within this many edges of a street."""
    subdivide: Flag = False
    """Whether the mesh is cut to half its cell size first."""
    dead_ends: Treatment = 20.0
    """Vertices with one edge, other than sinks. "allowed" makes cul-de-sacs."""
    too_close: Treatment = 30.0
    """Two opposite sides of one quad. A narrow site may leave no choice."""
    smoothing: NonNegative = Field(15, le=200)
    """Corners are rounded over about this many metres. With 0 the streets stay on the mesh."""


class Plots(Record):
    """How blocks are cut up for houses."""

    frontage: Limited = Field(18, ge=10, le=100)
    depth: Limited = Field(26, ge=12, le=200)
    setback: Limited = Field(4, ge=0, le=50)
    """From the pavement to the house."""
    storeys: int = Field(1, strict=True, ge=1, le=3)


LEVELS = (
    StreetLevel(name="collector", coverage=2, travel=0.2, width=10, speed=50, smoothing=24),
    StreetLevel(name="local", coverage=2, subdivide=True, dead_ends=10, smoothing=14),
    StreetLevel(name="cul-de-sac", coverage=1, dead_ends="allowed", width=5.5, speed=20, smoothing=10),
)


class StreetsSpec(Ground):
    """The streets of one district. Lengths are metres; x is east and y north."""

    max_extent_m = MAX_EXTENT_M

    cell: Positive = 60
    """The size of the first level's mesh."""
    ring: RoadType | None = RoadType(width=14, lanes=2, speed=50)
    """The major road along the outline, or null for none."""
    levels: tuple[StreetLevel, ...] = Field(LEVELS, min_length=1, max_length=MAX_LEVELS)
    sinks: tuple[XY, ...] = Field((), max_length=MAX_MARKS)
    """Where traffic goes. Those on the outline are the only ways out. The default is the whole outline."""
    traffic: Traffic = "interior-to-boundary"
    """The second links the parts of the district directly. The third keeps junctions off the routes, or adds one."""
    links: tuple[tuple[XY, XY], ...] = Field((), max_length=MAX_MARKS)
    """Pairs of points that the first level joins with no more than a short detour."""
    pavement: NonNegative = Field(2, le=20)
    """On each side of every road."""
    plots: Plots | None = Plots()
    """null leaves the blocks whole."""
    origin: tuple[Annotated[Number, Field(ge=-180, le=180)], Annotated[Number, Field(ge=-85, le=85)]] | None = None
    """The longitude and latitude of (0, 0). With it, the GeoJSON is in those and not in metres."""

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
