"""Gives a storey's centre-line rooms their walls: net floors, openings and door swings, seen from above."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import Floats, grown, normal_into, strip
from solver_core.model.dimensions import Dimensions
from solver_core.model.plan import Door, Plan, Room, Storey, Window
from solver_core.model.values import Segment

DOUBLE_LEAF_FROM_M = 1.3


@dataclass(frozen=True)
class Leaf:
    """A door leaf, hung on the face of the wall that it swings away from."""

    hinge: Floats
    shut: Floats
    """Unit vector from the hinge along the shut leaf."""
    open: Floats
    """Unit vector from the hinge along the leaf when it stands at a right angle."""
    width: float

    @property
    def sweep(self) -> Polygon:
        angles = np.linspace(0, math.pi / 2, 9)[:, None]
        return Polygon(
            [self.hinge, *(self.hinge + self.width * (np.cos(angles) * self.shut + np.sin(angles) * self.open))]
        )


@dataclass(frozen=True)
class Passage:
    """Where a door or window crosses its wall."""

    segment: Segment
    normal: Floats
    """Unit vector across the wall, into the first room that the door or window names."""
    behind: float
    """From the segment back to the far face of the wall."""
    ahead: float
    """From the segment forward to the face in that room."""

    def footprint(self, margin: float = 0.0) -> Polygon:
        return strip(self.segment, self.normal, -self.behind - margin, self.ahead + margin)


@dataclass(frozen=True)
class Walls:
    """The walls of one storey of a plan."""

    plan: Plan
    level: int

    @property
    def storey(self) -> Storey:
        return self.plan.storeys[self.level]

    @property
    def dimensions(self) -> Dimensions:
        return self.plan.brief.dimensions

    @cached_property
    def footprint(self) -> BaseGeometry:
        """Everything within the outer faces."""
        return grown(self.storey.polygon, self.dimensions.wall_outside)

    @cached_property
    def fixed(self) -> BaseGeometry:
        return shapely.union_all([Polygon(item.polygon) for item in self.plan.brief.storeys[self.level].fixed])

    @cached_property
    def rooms(self) -> dict[str, Room]:
        return {room.name: room for room in self.storey.rooms}

    @cached_property
    def shapes(self) -> dict[str, Polygon]:
        """Each room out to the centre-lines of its walls."""
        return {room.name: room.shape for room in self.storey.rooms}

    @cached_property
    def clear(self) -> dict[str, BaseGeometry]:
        """Each room between the wall faces, fixed elements included."""
        outline, half = self.storey.polygon, self.dimensions.inner_wall / 2
        inside = grown(outline, -self.dimensions.wall_inside)
        if self.dimensions.wall_inside >= half:
            return {name: grown(shape, -half) & inside for name, shape in self.shapes.items()}
        # The outer wall takes less from a room than a partition does, so only partitions may shrink it.
        outdoors = grown(outline, 2 * half + 0.1) - grown(outline, -0.002)
        return {
            name: grown(grown(grown(shape | outdoors, -half) & inside & shape, -0.005), 0.005)
            for name, shape in self.shapes.items()
        }

    @cached_property
    def net(self) -> dict[str, BaseGeometry]:
        """Each room's floor between the wall faces, less fixed elements. It may be in several parts, or empty."""
        shapely.prepare(self.fixed)
        return {
            name: floor - self.fixed if self.fixed.intersects(floor) else floor for name, floor in self.clear.items()
        }

    @cached_property
    def solid(self) -> BaseGeometry:
        """The walls and fixed elements, before any opening is cut."""
        return self.footprint - shapely.union_all(list(self.net.values()))

    def passage(self, opening: Door | Window) -> Passage:
        names = [name for name in opening.rooms if name] if isinstance(opening, Door) else [opening.room]
        normal = normal_into(opening.segment, self.shapes[names[0]])
        if len(names) == 1:
            return Passage(opening.segment, normal, self.dimensions.wall_outside, self.dimensions.wall_inside)
        return Passage(opening.segment, normal, self.dimensions.inner_wall / 2, self.dimensions.inner_wall / 2)

    def window_heights(self, window: Window) -> tuple[float, float]:
        """Sill and head above the floor."""
        sill = self.rooms[window.room].kind.sill if window.sill is None else window.sill
        return sill, window.head or self.dimensions.window_head

    def leaves(self, door: Door) -> list[Leaf]:
        """None for an opening, two for a wide door. A door that states no swing opens into its first room."""
        if door.kind == "opening":
            return []
        passage = self.passage(door)
        first = 0 if door.rooms[0] else 1
        forward = door.opens_into in (None, first)
        way = passage.normal if forward else -passage.normal
        ends = np.asarray(door.segment) + way * (passage.ahead if forward else passage.behind)
        width = math.dist(*door.segment)
        hinges = [0, 1] if width >= DOUBLE_LEAF_FROM_M else [door.hinge or 0]
        return [Leaf(ends[end], (ends[1 - end] - ends[end]) / width, way, width / len(hinges)) for end in hinges]
