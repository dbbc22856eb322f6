"""A solved district: roads, blocks and plots."""

from dataclasses import dataclass
from functools import cached_property

import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import ring_of
from solver_core.model.brief import Brief
from solver_core.model.plan import Note
from solver_core.model.values import XY, Ring, Segment
from solver_core.networks.streets.spec import RoadType, StreetsSpec

TURNING_RADIUS_M = 7
"""The turning circle at a dead end has this radius."""
KERB_RADIUS_M = 4
"""Kerbs are rounded with this radius where roads meet."""
ARC_SEGMENTS = 4
"""A quarter of a circle in a kerb is drawn with this many straight pieces."""
KERB_TOLERANCE_M = 0.02
"""Kerbs are simplified by up to this much."""
LEAST_BLOCK_M2 = 1
"""Land between pavements counts as a block if there is more of it than this."""


@dataclass(frozen=True)
class Road:
    """A road leads from one junction or dead end to the next."""

    level: str
    type: RoadType
    ends: tuple[int, int]
    """These are the numbers of the map's junctions at its two ends. They are never the same."""
    line: tuple[XY, ...]


@dataclass(frozen=True)
class Plot:
    name: str
    shape: Polygon
    footprint: Ring
    entrance: Segment
    """The front door is this segment of the footprint's wall that faces the street."""
    storeys: int

    @property
    def brief(self) -> Brief:
        """This is the brief for the house on the plot. It lists no rooms, so `solve` proposes them."""
        storeys = [{"outline": self.footprint, "entrance": self.entrance}]
        storeys += [{"outline": self.footprint}] * (self.storeys - 1)
        return Brief.model_validate({"name": self.name, "plot": ring_of(self.shape.exterior), "storeys": storeys})


@dataclass(frozen=True)
class StreetMap:
    spec: StreetsSpec
    seed: int
    junctions: tuple[XY, ...]
    roads: tuple[Road, ...]
    plots: tuple[Plot, ...] = ()
    notes: tuple[Note, ...] = ()

    @cached_property
    def dead_ends(self) -> list[XY]:
        """These are the points where a road ends, other than on the outline, where roads lead on."""
        ends = [end for road in self.roads for end in road.ends]
        tips = [point for number, point in enumerate(self.junctions) if ends.count(number) == 1]
        return [tip for tip in tips if not self.spec.polygon.exterior.dwithin(shapely.Point(tip), 0.01)]

    @cached_property
    def carriageway(self) -> BaseGeometry:
        """This is the surface of all roads, with rounded kerbs and a turning circle at each dead end."""
        parts = [shapely.LineString(road.line).buffer(road.type.width / 2, ARC_SEGMENTS) for road in self.roads]
        parts += [
            shapely.Point(tip).buffer(TURNING_RADIUS_M, 2 * ARC_SEGMENTS) - self.spec.barred for tip in self.dead_ends
        ]
        closed = shapely.union_all(parts).buffer(KERB_RADIUS_M, ARC_SEGMENTS).buffer(-KERB_RADIUS_M, ARC_SEGMENTS)
        return closed.simplify(KERB_TOLERANCE_M)

    @cached_property
    def paved(self) -> BaseGeometry:
        """This is the carriageway and its pavements."""
        return self.carriageway.buffer(self.spec.pavement, ARC_SEGMENTS).simplify(KERB_TOLERANCE_M)

    @cached_property
    def blocks(self) -> list[Polygon]:
        """This is the land between the pavements, less the obstacles."""
        land = shapely.set_precision(self.spec.polygon - self.paved - self.spec.barred, 0.001).normalize()
        return [part for part in shapely.get_parts(land) if part.area > LEAST_BLOCK_M2]
