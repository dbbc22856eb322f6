"""Stairs and lifts: laid out as rooms on their lowest storey, then held in that place on all their storeys."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial, reduce

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.cleaning import Layout, squared
from solver_core.geometry.frame import Frame
from solver_core.geometry.segments import boundary_segments, lengths_of, shared_lengths, shared_segments
from solver_core.geometry.shapes import Floats, grown, left_of, normal_into, polygons_of, strip
from solver_core.layout.problem.posing import NO_LINES, Shaft
from solver_core.layout.problem.problem import Extent, Link, Problem, RoomSpec
from solver_core.model.areas import hard_range, target_of
from solver_core.model.brief import Brief, RoomBrief, StairShape
from solver_core.model.site import Site
from solver_core.parts.flights import flights_in
from solver_core.parts.shafts import LIFT_DOOR_M, LIFT_M, stair_room_size


@dataclass(frozen=True, eq=False)
class ShaftBrief:
    """A shaft over all its storeys."""

    brief: Brief
    room: RoomBrief
    """Its wishes on all storeys, merged."""
    levels: range
    doors: int
    """The most that it has on any storey."""

    @property
    def own_landing(self) -> bool:
        """The end of a flight takes one door only."""
        return self.doors > 1 and self.room.kind.flight

    @property
    def height(self) -> float:
        return max(self.brief.height_of(level) for level in self.levels[:-1])

    def size(self, shape: StairShape) -> tuple[float, float]:
        """The least extent between wall centre-lines, across and along the way in, with one outer wall each way."""
        if self.room.kind.lift_car:
            return LIFT_M, LIFT_M
        return stair_room_size(shape, self.height, self.brief.dimensions, self.own_landing)

    @property
    def shapes(self) -> list[StairShape]:
        """The flights that suit its wishes, the best first."""
        if self.room.stair or self.own_landing:
            return [self.room.stair or "U"]
        across, along = self.size("U")
        most = min(hard_range(self.room)[1], 1.25 * (target_of(self.room) or np.inf))
        narrow = min(
            [*(self.room.size or ()), *(span[1] for span in (self.room.width, self.room.depth) if span)], default=np.inf
        )
        return ["straight", "U"] if most < across * along or narrow < 0.85 * across else ["U", "U", "straight"]


def shafts_of(brief: Brief, links: Sequence[Sequence[Link]]) -> list[ShaftBrief]:
    """Every run of consecutive storeys that share a shaft's name. `links` are each storey's doors."""
    rooms = [Site(brief, level).rooms for level in range(len(brief.storeys))]
    found = []
    for level, listed in enumerate(rooms):
        for name, room in listed.items():
            if not room.kind.shaft or (level and name in rooms[level - 1]):
                continue
            top = next((above for above in range(level, len(rooms)) if name not in rooms[above]), len(rooms))
            wishes: dict[str, object] = {}
            for above in reversed(range(level, top)):
                wishes |= rooms[above][name].model_dump(exclude_defaults=True, exclude={"edges"})
            doors = max(sum(name in (link.room, *link.others) for link in links[at]) for at in range(level, top))
            if top > level + 1:
                found.append(ShaftBrief(brief, room.model_copy(update=wishes), range(level, top), doors))
    return found


def with_free_shaft(problem: Problem, shaft: ShaftBrief, frame: Frame, shape: StairShape, axis: int) -> Problem:
    """Have the shaft's room hold a flight that starts along this axis, under all its storeys."""
    name = shaft.room.name
    across, along = shaft.size(shape)
    within = _common([frame.shape_in(Site(shaft.brief, level).floor) for level in shaft.levels])

    def sized(room: RoomSpec) -> RoomSpec:
        axes = np.eye(2)
        extents = Extent(axes[1 - axis], across, across + 1.2), Extent(axes[axis], along, along + 2)
        return replace(
            room,
            extents=room.extents + extents,
            within=within,
            weight=max(room.weight, 0.4),
        )

    return replace(
        problem,
        rooms=tuple(sized(room) if room.name == name else room for room in problem.rooms),
        links=tuple(
            replace(link, axis=axis) if name in (link.room, *link.others) and not shaft.own_landing else link
            for link in problem.links
        ),
    )


def sized_room(shaft: ShaftBrief, shape: StairShape) -> RoomBrief:
    """The shaft's wishes, with a target area that a flight fits in."""
    across, along = shaft.size(shape)
    if isinstance(shaft.room.area, tuple):
        return (
            shaft.room.model_copy(update={"size": (across * 1.02, along * 1.02)}) if not shaft.room.size else shaft.room
        )
    return shaft.room.model_copy(update={"area": max(target_of(shaft.room) or 0, 1.03 * across * along)})


def _common(shapes: list[BaseGeometry]) -> BaseGeometry:
    common = reduce(partial(shapely.intersection, grid_size=1e-6), squared(shapes))
    return shapely.MultiPolygon(polygons_of(common))


def settle_shaft(
    shaft: ShaftBrief, frame: Frame, layout: Layout, entered_from: Sequence[str], shape: StairShape
) -> dict[int, Shaft] | None:
    """Hold the shaft where the layout has it, turned so that it is entered from those rooms and can be left above."""
    name, polygon = shaft.room.name, layout[shaft.room.name]
    sites = [Site(shaft.brief, level) for level in shaft.levels]
    floors = [squared([frame.shape_in(site.floor)])[0] - polygon for site in sites]
    entry = boundary_segments([layout[room] for room in entered_from])[0]
    options = _lift_ends(polygon, entry) if shaft.room.kind.lift_car else _flight_ends(shaft, frame, polygon, shape)

    def merit(option: tuple[Floats, Floats, Floats]) -> float:
        foot, head, landing = option
        if len(landing):
            open_sides = min(shared_lengths(landing, boundary_segments([floor])[0]).sum() for floor in floors)
            enough = open_sides >= 0.95 * min(1.3 * shaft.doors, lengths_of(landing).sum()) or shaft.doors > 3
            return float(enough * shared_lengths(landing, entry).sum())
        ends = [(foot, floor) for floor in floors[:-1]] + [(head, floor) for floor in floors[1:]]
        fronts = [(strip(end, -normal_into(end, polygon), 0.01, 0.9), floor) for end, floor in ends]
        if any((front - floor).area > 0.05 for front, floor in fronts):
            return 0.0
        room_above = (LineString(head).buffer(2.5) & floors[-1]).area
        return float(shared_lengths(foot[None], entry).sum() / lengths_of(foot[None])[0]) * (1 + 0.002 * room_above)

    best = max(options, key=lambda option: round(merit(option), 3), default=None)
    if best is None or merit(best) < 0.1:
        return None
    foot, head, landing = best
    settled = {}
    for level in shaft.levels:
        ends = [head] * (level != shaft.levels[0]) + [foot] * (level != shaft.levels[-1])
        settled[level] = Shaft(
            name, polygon, np.array(ends[:1] if foot is head else ends), landing if len(landing) else NO_LINES
        )
    return settled


def _lift_ends(polygon: Polygon, entry: Floats) -> list[tuple[Floats, Floats, Floats]]:
    doors = []
    for run in shared_segments(boundary_segments([polygon])[0], entry):
        along = (run[1] - run[0]) / lengths_of(run[None])[0]
        if lengths_of(run[None])[0] >= LIFT_DOOR_M:
            doors.append(run.mean(axis=0) + np.outer((-0.5, 0.5), along * LIFT_DOOR_M))
    return [(door, door, NO_LINES) for door in doors]


def _flight_ends(
    shaft: ShaftBrief, frame: Frame, polygon: Polygon, shape: StairShape
) -> list[tuple[Floats, Floats, Floats]]:
    """For each flight that fits: its foot, its head and its landing's sides, moved out to the room's boundary."""
    dimensions = shaft.brief.dimensions
    inside = [
        frame.shape_in(grown(Site(shaft.brief, level).outline, -dimensions.wall_inside)) for level in shaft.levels
    ]
    net = _common([grown(polygon, -dimensions.inner_wall / 2), *inside])
    sides = boundary_segments([polygon])[0]

    def facing(end: Floats) -> Floats:
        return shared_lengths(sides, end[None], dimensions.outer_wall + dimensions.inner_wall)

    def on_boundary(end: Floats) -> Floats:
        nearest = sides[facing(end).argmax()]
        normal = left_of(*nearest)
        return end - np.outer((end - nearest[0]) @ normal, normal)

    return [
        (
            on_boundary(flight.foot),
            on_boundary(flight.head),
            np.array([on_boundary(side) for side in flight.lobby if shaft.own_landing]),
        )
        for flight in flights_in(net, shaft.height, dimensions)
        if flight.connected and flight.shape == shape and (flight.lobby or not shaft.own_landing)
        if all(facing(end).max() > 0.95 * math.dist(*end) for end in (flight.foot, flight.head, *flight.lobby))
    ]
