"""How high an attic is at each place, with the dormers that its windows, doors, stairs and ways need."""

import math
from dataclasses import dataclass
from functools import cached_property

import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import grown, polygons_of, strip
from solver_core.geometry.welding import wider_than
from solver_core.model.elements import Door, Window
from solver_core.parts.walls import Walls

SKYLIGHT_M, UP_SLOPE_M = 1.2, 0.25
"""A roof window is this long up its slope, and starts this far in from the knee wall."""


@dataclass(frozen=True)
class Headroom:
    walls: Walls

    @cached_property
    def dormers(self) -> BaseGeometry:
        walls, storey = self.walls, self.walls.storey
        if not walls.attic:
            return Polygon()
        openings: list[Door | Window] = [
            *(one for one in storey.windows if not walls.is_in_roof(one)),
            *(one for one in storey.doors if not walls.is_wall_less(one)),
        ]
        things: list[BaseGeometry] = [walls.passage(one).footprint() for one in openings]
        for room in storey.rooms:
            floor, doors = walls.net[room.name], [door.segment for door in storey.doors_of(room.name)]
            if room.kind.shaft:
                things.append(floor)
            elif walls.attic.bars_the_way(floor, doors):
                things += polygons_of(floor - walls.attic.standing)
        return walls.attic.dormers(things)

    @cached_property
    def skylights(self) -> dict[Window, BaseGeometry]:
        """This holds the place of each roof window, as seen from above."""
        walls, found = self.walls, {}
        for window in filter(walls.is_in_roof, walls.storey.windows):
            assert walls.attic is not None
            passage, run = walls.passage(window), SKYLIGHT_M / math.hypot(1, walls.attic.slope)
            shape = strip(window.segment, passage.normal, passage.ahead + UP_SLOPE_M, passage.ahead + UP_SLOPE_M + run)
            found[window] = wider_than(
                shape
                & grown(self.sloping, -UP_SLOPE_M / 4)
                & grown(walls.shapes[window.room], -walls.dimensions.inner_wall)
            )
        return found

    @cached_property
    def sloping(self) -> BaseGeometry:
        """Where the roof is lower than the ceiling, outside the dormers."""
        return wider_than(self.walls.attic.sloping - self.dormers) if self.walls.attic else Polygon()

    def lower_than(self, height: float) -> BaseGeometry:
        return wider_than(self.sloping - self.walls.attic.higher_than(height)) if self.walls.attic else Polygon()

    def over(self, shape: BaseGeometry) -> float:
        """Return the least clear height over a shape."""
        attic = self.walls.attic
        if not attic or not len(points := shapely.get_coordinates(shape & self.sloping)):
            return self.walls.ceiling
        return min(float(attic.heights(points).min()), self.walls.ceiling)
