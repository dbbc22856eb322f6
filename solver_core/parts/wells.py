"""Voids in a floor. Landings and other public rooms look into one over a railing, and private rooms have a wall."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.segments import boundary_segments, shared_lengths
from solver_core.geometry.shapes import areas_of, grown
from solver_core.geometry.welding import welded, wider_than
from solver_core.model.elements import Room
from solver_core.parts.open_floors import TOUCHING_M

LEAST_GALLERY_M = 0.5
"""A room that has less than this along a void keeps its wall."""


@dataclass(frozen=True, eq=False)
class Well:
    shape: Polygon
    """This reaches to the centre-lines of its walls."""
    hole: BaseGeometry
    """This lies between their faces, and up to the edge of each gallery's floor."""
    galleries: Mapping[str, BaseGeometry]
    """This holds, for each room that looks into it, its floor along that edge."""
    half_wall: float

    def floor_of(self, room: Room, clear: BaseGeometry) -> BaseGeometry:
        """Return the floor of a room beside the well, given what that would be without one."""
        if room.name not in self.galleries:
            return areas_of(clear - grown(self.shape, self.half_wall))
        return wider_than(welded([clear, self.galleries[room.name]]) - self.hole)


def well_in(
    shape: Polygon, rooms: Sequence[Room], within: Callable[[BaseGeometry], BaseGeometry], half: float, as_drawn: bool
) -> Well:
    """`within` takes the walls off a shape. A well `as_drawn` is open right up to its edge along its galleries."""
    edges, near = boundary_segments([shape])[0], grown(shape, half + TOUCHING_M)
    floors = {
        room.name: floor
        for room in rooms
        if room.kind.walk_through and not room.kind.shaft and room.shape.dwithin(shape, TOUCHING_M)
        if (floor := areas_of(room.shape - shape))
        and shared_lengths(edges, boundary_segments([floor])[0]).sum() >= LEAST_GALLERY_M
    }
    hole = within(welded([shape, *floors.values()])) & shape if as_drawn else within(shape)
    galleries = {
        name: wider_than((within(welded([floor, shape])) & near & grown(floor, half + TOUCHING_M)) - hole)
        for name, floor in floors.items()
    }
    return Well(shape, areas_of(hole), galleries, half)
