"""Stairs and lifts: laid out as rooms on their lowest storey, then held in that place on all their storeys."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial, reduce

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.affinity import translate
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.cleaning import Layout, floor_between, squared
from solver_core.geometry.frame import Frame
from solver_core.geometry.segments import boundary_segments, lengths_of, shared_lengths, shared_segments
from solver_core.geometry.shapes import Floats, grown, left_of, normal_into, polygons_of, strip, width_of
from solver_core.layout.problem.held_rooms import Held
from solver_core.layout.problem.posing import NO_LINES, Shaft, Stage
from solver_core.layout.problem.problem import Extent, Link, Problem, RoomSpec
from solver_core.model.areas import hard_range, target_of
from solver_core.model.brief import Brief
from solver_core.model.room_list import RoomBrief, StairShape
from solver_core.model.site import Site
from solver_core.parts.flights import MIN_WAY_ON_M, SHAPES, flights_in
from solver_core.parts.roofs.attic import attic_of
from solver_core.parts.shafts import LIFT_DOOR_M, LIFT_M, stair_room_size
from solver_core.priors.proposing import TOWER_M2
from solver_core.runtime.refusal import Obstacle, Refusal

U_AREA_FACTOR = 1.25
"""Straight stairs are tried first if a U would need more than this times the room's target area."""
U_WIDTH_SHARE = 0.85
"""Straight stairs are tried first if the room is asked to be narrower than this share of a U."""
ROUND_TOWER_M2, ROUND_FROM = 80, 0.9
"""A storey of less than this area is one of a tower too, if it is at least so like a circle."""
SPARE_ACROSS_M, SPARE_ALONG_M = 1.2, 2
"""A shaft's room may be this much wider, and this much longer, than it needs to be."""
LEAST_AREA_WEIGHT = 0.4
"""The area of a shaft's room counts at least this much in the cost of a layout."""
SIDE_FACTOR, AREA_FACTOR = 1.02, 1.03
"""A shaft's room aims for its least sides, or its least area, times these."""
WALL_PER_DOOR_M = 1.3
"""A landing needs this much wall towards other rooms for each of its doors."""
MOST_DOORS_CHECKED = 3
"""A landing with more doors than this is accepted whatever wall it has."""
NEARLY_ALL_SHARE = 0.95
"""A wall that gives this share of the length that a flight or a landing needs counts as giving all of it."""
FRONT_DEPTH_M = 0.9
"""Each end of a flight or a lift needs floor this deep before it."""
FRONT_LOSS_M2 = 0.05
"""This much of the floor before an end may be missing."""
ROOM_ABOVE_REACH_M, ROOM_ABOVE_MERIT_PER_M2 = 2.5, 0.002
"""Of two flights that are entered equally well, the one with more floor within this reach of its head wins."""
LEAST_FRONT_SHARE, SERVED_MERIT = 0.75, 2.0
"""An end of a held flight needs the first share of the floor before it. One that has its door has the second merit."""
HINT_MERIT = 0.6
"""An end that lies where the shaft was entered before has twice this much more merit than one that lies opposite."""
LEAST_MERIT = 0.1
"""A shaft cannot be settled if less than about this share of its foot faces the rooms that it is entered from."""


@dataclass(frozen=True, eq=False)
class ShaftBrief:
    """A shaft over all its storeys."""

    brief: Brief
    room: RoomBrief
    """This merges the shaft's wishes on all its storeys."""
    levels: range
    doors: int
    """The shaft has this many doors on the storey where it has most."""

    @property
    def own_landing(self) -> bool:
        """The end of a flight takes one door only, so stairs with more need a landing inside their room."""
        return self.doors > 1 and self.room.kind.flight

    @property
    def first(self) -> int:
        """It is laid out on this storey, and held on its others."""
        return next(level for level in order_of(self.brief) if level in self.levels)

    @property
    def height(self) -> float:
        return max(self.brief.height_of(level) for level in self.levels[:-1])

    def size(self, shape: StairShape) -> tuple[float, float]:
        """Return the least extent between wall centre-lines, across and along the way in."""
        if self.room.kind.lift_car:
            return LIFT_M, LIFT_M
        return stair_room_size(shape, self.height, self.brief.dimensions, self.own_landing)

    @property
    def shapes(self) -> list[StairShape]:
        """These are the shapes of flight to try, the best first. A shape that is listed twice is tried more often."""
        if self.room.stair:
            return [self.room.stair]
        # A spiral is for homes. It comes first in a tower, and elsewhere when the other shapes have failed.
        spiral: list[StairShape] = ["spiral"] if self.brief.is_home and not self.brief.dimensions.player else []
        if spiral and self._is_in_tower:
            return ["spiral", "spiral", "U"]
        if self.own_landing:
            return ["U", "U", "U", *spiral]
        across, along = self.size("U")
        most = min(hard_range(self.room)[1], U_AREA_FACTOR * (target_of(self.room) or np.inf))
        narrow = min(
            [*(self.room.size or ()), *(span[1] for span in (self.room.width, self.room.depth) if span)], default=np.inf
        )
        if most < across * along or narrow < U_WIDTH_SHARE * across:
            return ["straight", "U", "straight", *(spiral or ["U"])]
        return ["U", "U", "straight", *spiral]

    @property
    def _is_in_tower(self) -> bool:
        """Whether its storeys are tiny, or small and round."""
        outline = min((self.brief.storeys[level].polygon for level in self.levels), key=lambda one: one.area)
        is_round = 4 * math.pi * outline.area / outline.length**2 > ROUND_FROM
        return bool(outline.area < (ROUND_TOWER_M2 if is_round else TOWER_M2))


def order_of(brief: Brief) -> list[int]:
    """The levels as they are laid out: from the ground up and then down, unless a basement has a tall room."""
    levels, ground = range(len(brief.storeys)), brief.ground
    if any(room.is_tall for storey in brief.storeys[:ground] for room in storey.rooms):
        return list(levels)
    return [*levels[ground:], *reversed(levels[:ground])]


def shafts_of(brief: Brief, links: Sequence[Sequence[Link]]) -> list[ShaftBrief]:
    """Return every run of consecutive storeys that share a shaft's name. `links` are each storey's doors."""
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


def with_free_shaft(problem: Problem, shaft: ShaftBrief, stage: Stage, shape: StairShape, axis: int) -> Problem:
    """Have the shaft's room hold a flight that starts along this axis, under all its storeys."""
    name = shaft.room.name
    across, along = shaft.size(shape)
    floors = [Site(shaft.brief, level).open_floor for level in shaft.levels]
    floors = [stage.frame.shape_in(floor) for floor in floors]
    if (attic := attic_of(shaft.brief, shaft.levels[-1])) and stage.firm and width_of(attic.standing) > across:
        # There must be headroom before the head of the flight too, whichever way it comes to face.
        standing, front = stage.frame.shape_in(attic.standing), FRONT_DEPTH_M * np.eye(2)[axis]
        roomy = _common([translate(standing, *shift) for shift in (front, -front)])
        floors.append(roomy if roomy.area > across * along else standing)
    within = _common(floors)

    def sized(room: RoomSpec) -> RoomSpec:
        axes = np.eye(2)
        extents = (
            Extent(axes[1 - axis], across, across + SPARE_ACROSS_M),
            Extent(axes[axis], along, along + SPARE_ALONG_M),
        )
        return replace(
            room,
            extents=room.extents + extents,
            within=within,
            weight=max(room.weight, LEAST_AREA_WEIGHT),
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
    """Return the shaft's wishes, with a target area that a flight fits in."""
    across, along = shaft.size(shape)
    if isinstance(shaft.room.area, tuple):
        size = across * SIDE_FACTOR, along * SIDE_FACTOR
        return shaft.room if shaft.room.size else shaft.room.model_copy(update={"size": size})
    return shaft.room.model_copy(update={"area": max(target_of(shaft.room) or 0, AREA_FACTOR * across * along)})


def _common(shapes: list[BaseGeometry]) -> BaseGeometry:
    common = reduce(partial(shapely.intersection, grid_size=1e-6), squared(shapes))
    return shapely.MultiPolygon(polygons_of(common))


def settle_shaft(
    shaft: ShaftBrief, frame: Frame, layout: Layout, entered_from: Sequence[str], shape: StairShape
) -> dict[int, Shaft]:
    """Hold the shaft where the layout has it, turned so that it is entered from those rooms and can be left above.

    Raises Refusal if there is no such way to turn it.
    """
    name, polygon = shaft.room.name, layout[shaft.room.name]
    sites = [Site(shaft.brief, level) for level in shaft.levels]
    floors = [squared([frame.shape_in(public_floor(Held(site)))])[0] - polygon for site in sites]
    entry = boundary_segments([layout[room] for room in entered_from])[0]
    options = _lift_ends(polygon, entry) if shaft.room.kind.lift_car else _flight_ends(shaft, frame, polygon, shape)

    def merit(option: tuple[Floats, Floats, Floats]) -> float:
        foot, head, landing = option
        if len(landing):
            open_sides = min(shared_lengths(landing, boundary_segments([floor])[0]).sum() for floor in floors)
            needed = min(WALL_PER_DOOR_M * shaft.doors, lengths_of(landing).sum())
            enough = open_sides >= NEARLY_ALL_SHARE * needed or shaft.doors > MOST_DOORS_CHECKED
            return float(enough * shared_lengths(landing, entry).sum())
        ends = [(foot, floor) for floor in floors[:-1]] + [(head, floor) for floor in floors[1:]]
        fronts = [(strip(end, -normal_into(end, polygon), 0.01, FRONT_DEPTH_M), floor) for end, floor in ends]
        if any((front - floor).area > FRONT_LOSS_M2 for front, floor in fronts):
            return 0.0
        room_above = (LineString(head).buffer(ROOM_ABOVE_REACH_M) & floors[-1]).area
        way_in = (head if shaft.first == shaft.levels[-1] else foot)[None]
        entered = float(shared_lengths(way_in, entry).sum() / lengths_of(way_in)[0])
        return entered * (1 + ROOM_ABOVE_MERIT_PER_M2 * room_above)

    best = max(options, key=lambda option: round(merit(option), 3), default=None)
    if best is None or merit(best) < LEAST_MERIT:
        raise Refusal(Obstacle.STAIRS, f'"{name}" holds no flight that can be entered below and left above', [name])
    return _settled(shaft, polygon, best)


def public_floor(held: Held) -> BaseGeometry:
    """The floor that stairs may lead onto, which is all but the held rooms that are private."""
    return floor_between(held.site.floor, [room.shape for room in held.rooms.values() if not room.kind.walk_through])


def settle_held_shaft(
    shaft: ShaftBrief, stages: Mapping[int, Stage], hints: Mapping[int, Floats] | None = None
) -> dict[int, Shaft]:
    """Turn the flight in a shaft whose room is held so that it meets the doors that it has, or else public floor.

    `hints` say, by storey, in which direction from its middle the shaft was entered before it changed.
    A shaft that has doors on all its storeys needs no more, and gives nothing. Raises Refusal if no flight will do.
    """
    name, frame = shaft.room.name, stages[shaft.levels[0]].frame
    doors = {
        level: frame.points_in(
            np.reshape([door.segment for door in stages[level].pinned_doors if name in door.rooms], (-1, 2, 2))
        )
        for level in shaft.levels
    }
    if all(map(len, doors.values())):
        return {}
    polygon = stages[shaft.levels[0]].held_shapes[name]
    wholes, publics = (
        {level: floor_between(frame.shape_in(floor(stages[level].held)), [polygon]) for level in shaft.levels}
        for floor in (lambda held: held.site.floor, public_floor)
    )
    if shaft.room.kind.lift_car:
        options = _lift_ends(polygon, boundary_segments([polygon])[0])
    else:
        shapes = [shaft.room.stair] if shaft.room.stair else SHAPES
        variants = [replace(shaft, doors=2), replace(shaft, doors=1)]
        options = [ends for one in variants for shape in shapes for ends in _flight_ends(one, frame, polygon, shape)]

    def ways_of(there: Shaft) -> list[Floats]:
        """One door must be in each of these sets of lines."""
        return [there.landing] if len(there.landing) else list(there.ends[:, None])

    def has_door(ways: Floats, level: int) -> bool:
        return bool(shared_lengths(ways, doors[level]).max(initial=0) >= MIN_WAY_ON_M)

    def merit(option: tuple[Floats, Floats, Floats], floors: Mapping[int, BaseGeometry]) -> float:
        """Ends that have their doors count most, then a landing, and then the floor before the other ends."""
        total = float(len(option[2]) > 0)
        for level, there in _settled(shaft, polygon, option).items():
            lacking = [ways for ways in ways_of(there) if not has_door(ways, level)]
            if len(doors[level]) and len(lacking) == len(ways_of(there)):
                return 0.0
            total += SERVED_MERIT * (len(ways_of(there)) - len(lacking))
            for ways in lacking:
                fronts = [strip(way, -normal_into(way, polygon), 0.01, FRONT_DEPTH_M) for way in ways]
                if max((front & floors[level]).area / front.area for front in fronts) < LEAST_FRONT_SHARE:
                    return 0.0
                room = max((LineString(way).buffer(ROOM_ABOVE_REACH_M) & floors[level]).area for way in ways)
                total += ROOM_ABOVE_MERIT_PER_M2 * room
                if hints and level in hints:
                    way = ways.mean(axis=(0, 1)) - polygon.centroid.coords[0]
                    total += HINT_MERIT * (1 + way @ hints[level] / np.hypot(*way))
        return total

    for floors in publics, wholes:
        best = max(options, key=lambda option: round(merit(option, floors), 3), default=None)
        if best is not None and merit(best, floors):
            settled = _settled(shaft, polygon, best).items()
            return {at: there for at, there in settled if not all(has_door(ways, at) for ways in ways_of(there))}
    reason = "no flight that can be entered below and left above" if options else "no flight that fits the height"
    raise Refusal(Obstacle.STAIRS, f'"{name}" holds {reason}', [name], storey=shaft.levels[0])


def _settled(shaft: ShaftBrief, polygon: Polygon, option: tuple[Floats, Floats, Floats]) -> dict[int, Shaft]:
    name, (foot, head, landing) = shaft.room.name, option
    settled = {}
    for level in shaft.levels:
        ends = [head] * (level != shaft.levels[0]) + [foot] * (level != shaft.levels[-1])
        settled[level] = Shaft(
            name,
            polygon,
            np.array(ends[:1] if np.array_equal(foot, head) else ends),
            landing if len(landing) else NO_LINES,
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
    """For each flight that fits, return its foot, its head and its landing's sides, moved out to the walls."""
    dimensions = shaft.brief.dimensions
    inside = [
        frame.shape_in(grown(Site(shaft.brief, level).outline, -dimensions.wall_inside)) for level in shaft.levels
    ]
    net = _common([grown(polygon, -dimensions.inner_wall / 2), *inside])
    sides = boundary_segments([polygon])[0]

    def facing(end: Floats) -> Floats:
        return shared_lengths(sides, end[None], dimensions.outer_wall + dimensions.inner_wall)

    def faces_a_wall(end: Floats) -> bool:
        return bool(facing(end).max() > NEARLY_ALL_SHARE * math.dist(*end))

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
        if all(faces_a_wall(end) for end in (flight.foot, flight.head, *flight.lobby))
    ]
