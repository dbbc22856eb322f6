"""One storey of a brief as geometry: its floor, its facade and the edges that its rooms ask for."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import get_args

import shapely
from shapely import LineString, MultiLineString, Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import grown
from solver_core.model.brief import ON_OUTLINE_M, Brief, Compass, Outdoor, RoomBrief, StoreyBrief
from solver_core.model.limits import MIN_DOOR_M
from solver_core.model.values import Segment

OUTDOOR_GAP_M = 0.1
"""An outdoor space that is drawn this close to the outline lies against it."""
FACING_SPREAD_DEGREES = 45.001


@dataclass(frozen=True)
class Site:
    brief: Brief
    level: int

    @property
    def storey(self) -> StoreyBrief:
        return self.brief.storeys[self.level]

    @property
    def label(self) -> str:
        """How messages name the storey."""
        return f"storey {self.level + 1}"

    @cached_property
    def rooms(self) -> dict[str, RoomBrief]:
        return {room.name: room for room in self.storey.leaves()}

    @cached_property
    def outline(self) -> Polygon:
        return self.storey.polygon

    @cached_property
    def fixed(self) -> BaseGeometry:
        return shapely.union_all([Polygon(item.polygon) for item in self.storey.fixed])

    @cached_property
    def ducts(self) -> BaseGeometry:
        return shapely.union_all([Polygon(item.polygon) for item in self.storey.fixed if item.type == "duct"])

    @cached_property
    def floor(self) -> BaseGeometry:
        return self.outline - self.fixed if self.storey.fixed else self.outline

    @cached_property
    def facade(self) -> BaseGeometry:
        """The part of the outline that is no party wall."""
        return self.outline.boundary - _around(self.storey.party_walls)

    @cached_property
    def glazable(self) -> BaseGeometry:
        """Where daylight comes from: the existing windows, or else the facade beside the entrance."""
        if self.storey.windows:
            return MultiLineString(self.storey.windows)
        return self.facade - _around((self.storey.entrance,) if self.storey.entrance else ())

    @cached_property
    def doorable(self) -> BaseGeometry:
        """Where a front door could go."""
        return self.outline.exterior - _around(self.storey.party_walls + self.storey.windows)

    @cached_property
    def entrance(self) -> Segment | None:
        """The front door, widened about its middle if the brief draws it too narrow to pass."""
        given = self.storey.entrance
        if given is None or (length := math.dist(*given)) >= MIN_DOOR_M:
            return given
        (x0, y0), (x1, y1) = given
        share = (MIN_DOOR_M / length - 1) / 2
        dx, dy = share * (x1 - x0), share * (y1 - y0)
        return (x0 - dx, y0 - dy), (x1 + dx, y1 + dy)

    def facade_beside(self, outdoor: Outdoor) -> BaseGeometry:
        """Where a door could lead onto a balcony or terrace."""
        return self.facade & grown(Polygon(outdoor.polygon), OUTDOOR_GAP_M)

    def with_storey(self, **changes: object) -> "Site":
        """The site of a brief whose storey differs in these keys."""
        storeys = list(self.brief.storeys)
        storeys[self.level] = self.storey.model_copy(update=changes)
        return Site(self.brief.model_copy(update={"storeys": tuple(storeys)}), self.level)

    def edge(self, index: int) -> LineString:
        corners = self.storey.outline
        return LineString([corners[index], corners[(index + 1) % len(corners)]])

    def edges_facing(self, directions: tuple[Compass, ...]) -> list[int]:
        outward = 1 if self.outline.exterior.is_ccw else -1
        wanted = [45 * get_args(Compass).index(direction) + self.brief.north for direction in directions]
        found = []
        for index in range(len(self.storey.outline)):
            (x0, y0), (x1, y1) = self.edge(index).coords
            bearing = math.degrees(math.atan2(outward * (y1 - y0), outward * (x0 - x1)))
            if (x0, y0) != (x1, y1) and any(
                abs(math.remainder(bearing - way, 360)) <= FACING_SPREAD_DEGREES for way in wanted
            ):
                found.append(index)
        return found

    def edge_wishes(self, room: RoomBrief) -> dict[str, list[LineString]]:
        """For each of the room's `edges` and `facing`, in words, the edges that would satisfy it."""
        wishes = {}
        if room.edges:
            wishes[f"lie on edge {' or '.join(map(str, room.edges))}"] = [self.edge(index) for index in room.edges]
        if room.facing:
            wishes[f"face {' or '.join(room.facing)}"] = [self.edge(index) for index in self.edges_facing(room.facing)]
        return wishes


def _around(segments: tuple[Segment, ...]) -> BaseGeometry:
    return shapely.union_all([LineString(segment).buffer(ON_OUTLINE_M, cap_style="square") for segment in segments])
