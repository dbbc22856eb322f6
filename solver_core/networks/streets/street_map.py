"""A solved district: roads, blocks and plots."""

from dataclasses import dataclass
from functools import cached_property

import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.model.brief import Brief
from solver_core.model.plan import Note
from solver_core.model.values import XY, Ring, Segment
from solver_core.networks.streets.spec import RoadType, StreetsSpec

TURNING_RADIUS_M = 7
KERB_RADIUS_M = 4
ARC_SEGMENTS = 4


@dataclass(frozen=True)
class Road:
    """From one junction or dead end to the next."""

    level: str
    type: RoadType
    ends: tuple[int, int]
    """Numbers of the map's junctions. They are never the same."""
    line: tuple[XY, ...]


@dataclass(frozen=True)
class Plot:
    name: str
    shape: Polygon
    footprint: Ring
    entrance: Segment
    """In the footprint's wall that faces the street."""
    storeys: int

    @property
    def brief(self) -> Brief:
        """For the house on it. It lists no rooms, so `solve` proposes them."""
        storeys = [{"outline": self.footprint, "entrance": self.entrance}]
        storeys += [{"outline": self.footprint}] * (self.storeys - 1)
        return Brief.model_validate({"name": self.name, "storeys": storeys})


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
        """Other than on the outline, where roads lead on."""
        ends = [end for road in self.roads for end in road.ends]
        tips = [point for number, point in enumerate(self.junctions) if ends.count(number) == 1]
        return [tip for tip in tips if not self.spec.polygon.exterior.dwithin(shapely.Point(tip), 0.01)]

    @cached_property
    def carriageway(self) -> BaseGeometry:
        """With rounded kerbs at the junctions, and a turning circle at each dead end."""
        parts = [shapely.LineString(road.line).buffer(road.type.width / 2, ARC_SEGMENTS) for road in self.roads]
        parts += [
            shapely.Point(tip).buffer(TURNING_RADIUS_M, 2 * ARC_SEGMENTS) - self.spec.barred for tip in self.dead_ends
        ]
        closed = shapely.union_all(parts).buffer(KERB_RADIUS_M, ARC_SEGMENTS).buffer(-KERB_RADIUS_M, ARC_SEGMENTS)
        return closed.simplify(0.02)

    @cached_property
    def paved(self) -> BaseGeometry:
        """The carriageway and its pavements."""
        return self.carriageway.buffer(self.spec.pavement, ARC_SEGMENTS).simplify(0.02)

    @cached_property
    def blocks(self) -> list[Polygon]:
        """The land between the pavements, less the obstacles."""
        land = shapely.set_precision(self.spec.polygon - self.paved - self.spec.barred, 0.001).normalize()
        return [part for part in shapely.get_parts(land) if part.area > 1]
