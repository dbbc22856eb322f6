"""An empty room as furniture sees it: the floor, the walls to stand against, and what must stay clear."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, islice

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.furnishing.items import TOUCH_M, Item
from solver_core.geometry.segments import segments_of
from solver_core.geometry.shapes import Floats, edges_of, grown, polygons_of, straight_runs, strip
from solver_core.model.elements import Door, Room, Window
from solver_core.model.values import Segment
from solver_core.parts.headroom import Headroom
from solver_core.parts.walls import Walls

PERSON_RADIUS_M = 0.275
"""Half the narrowest way that furniture may leave."""
PLAYER_MARGIN_M = 0.1
"""What a navigation mesh loses to its cells on each side."""
MARKER_CLEAR_M = 0.5
WALL_GAP_M = 0.004
CENTRE_LINE_GAP_M = 0.03
"""Furniture keeps this far from fixed elements, and from the centre-line of even the thinnest wall."""
DOORWAY_DEPTH_M = 0.6
FRAME_DEPTH_M = 0.1
WIDE_OPENING_M = 1.1
OPENING_END_M = 0.65
"""How much of each end of a wide opening furniture may stand before."""
APPROACH_M = 1.1
ROUTE_WIDTH_M = 0.8
MAX_ROUTES = 28
WINDOW_DEPTH_M = 0.5
TALL_M = 1.2
"""Nothing that reaches above this, and above the sill, stands before a window."""
STANDING_CLEARANCE_M, STOOPING_M = 0.5, 1.75
"""A piece that needs the first before it is used standing, so an attic must be as high as the second there."""
MIN_WALL_M = 0.3
BACKING_M = 0.01


@dataclass(frozen=True)
class Doorway:
    door: Door
    inward: Floats
    face: float
    """From the door's segment to the face of the wall in this room."""
    beyond: Room | None
    """The room on the other side; None is outdoors."""

    def zone(self, depth: float, trim: float = 0.0) -> Polygon:
        """The floor before it, less `trim` at each end."""
        start, end = np.asarray(self.door.segment)
        step = (end - start) * min(trim / math.dist(start, end), 0.4)
        return strip((start + step, end - step), self.inward, self.face - 0.01, self.face + depth)

    @property
    def threshold(self) -> Polygon:
        """Where the middle of a person is who has just come in."""
        return self.threshold_for(PERSON_RADIUS_M)

    def threshold_for(self, radius: float) -> Polygon:
        return self.zone(radius + 0.08, self._open_ends + 0.1)

    @property
    def keep_clear(self) -> Polygon:
        return self.zone(DOORWAY_DEPTH_M, self._open_ends)

    @property
    def least_clear(self) -> BaseGeometry:
        """What stays clear even in a room that is short of floor: the frame, and one person's way in."""
        spare = math.dist(*self.door.segment) - 2 * PERSON_RADIUS_M
        return self.zone(FRAME_DEPTH_M, self._open_ends) | self.zone(2 * PERSON_RADIUS_M, max(spare / 2, 0))

    @property
    def _open_ends(self) -> float:
        spare = math.dist(*self.door.segment) - WIDE_OPENING_M
        return min(max(spare / 2, 0), OPENING_END_M) if self.door.kind == "opening" else 0


@dataclass(frozen=True)
class Glazing:
    zone: Polygon
    """The floor before the window."""
    sill: float

    def is_covered_by(self, item: Item) -> bool:
        return item.top > max(TALL_M, self.sill) and self.zone.intersects(item.core)


@dataclass(frozen=True)
class Faces:
    """The straight stretches of wall without a door, each directed so that the room is on its right."""

    starts: Floats
    directions: Floats
    lengths: Floats

    @cached_property
    def normals(self) -> Floats:
        """Into the room."""
        return self.directions[:, ::-1] * (1, -1)

    @cached_property
    def angles(self) -> Floats:
        """The turn of a piece that stands with its back to each."""
        return np.array([math.atan2(y, x) for x, y in self.directions])


@dataclass(frozen=True)
class Site:
    walls: Walls
    room: Room
    doors: tuple[Door, ...]
    windows: tuple[Window, ...]
    beyond: tuple[Room | None, ...]
    """For each door, the room that it leads to."""

    @property
    def net(self) -> BaseGeometry:
        return self.walls.net[self.room.name]

    @property
    def ceiling(self) -> float:
        return self.walls.ceiling

    @cached_property
    def headroom(self) -> Headroom:
        return Headroom(self.walls)

    def has_headroom(self, item: Item) -> bool:
        """Whether an item stays under the slope of an attic, and someone who stands to use it does too."""
        if not self.walls.attic:
            return True
        if min(item.top, self.ceiling) > self.headroom.over(item.core) + TOUCH_M:
            return False
        before = shapely.Point(item.frame.point(0, -item.size[1] / 2 - PERSON_RADIUS_M))
        return item.kind.clearance < STANDING_CLEARANCE_M or self.headroom.over(before) >= STOOPING_M

    @cached_property
    def floor(self) -> BaseGeometry:
        """Where furniture may be."""
        inside = grown(self.room.shape - self.walls.fixed, -CENTRE_LINE_GAP_M)
        return prepared(grown(self.net & inside, -WALL_GAP_M).simplify(1e-4))

    @cached_property
    def doorways(self) -> list[Doorway]:
        found = []
        for door, beyond in zip(self.doors, self.beyond):
            passage = self.walls.passage(door)
            ahead = next(name for name in door.rooms if name) == self.room.name
            normal, face = (passage.normal, passage.ahead) if ahead else (-passage.normal, passage.behind)
            found.append(Doorway(door, normal, face, beyond))
        return found

    @cached_property
    def front_doors(self) -> Floats:
        """The middle of each door that leads in from outside, or from the rest of the building into its zone."""
        return np.array([np.mean(way.door.segment, axis=0) for way in self.doorways if self.is_front(way)])

    @cached_property
    def swings(self) -> BaseGeometry:
        return prepared(shapely.union_all([leaf.sweep for door in self.doors for leaf in self.walls.leaves(door)]))

    @cached_property
    def keep_clear(self) -> BaseGeometry:
        """The swings, the floor just inside every door, and that round each marker."""
        zones = [grown(self.swings, 0.01), *(way.keep_clear for way in self.doorways), *self.marked]
        return prepared(shapely.union_all(zones))

    @cached_property
    def marked(self) -> list[Polygon]:
        """Where a player starts, or has to stand to pick something up."""
        points = [marker.point for marker in self.walls.storey.markers if marker.room == self.room.name]
        return [shapely.Point(point).buffer(self.player_radius or MARKER_CLEAR_M, quad_segs=2) for point in points]

    @cached_property
    def least_clear(self) -> BaseGeometry:
        return shapely.union_all([grown(self.swings, 0.01), *(way.least_clear for way in self.doorways), *self.marked])

    @cached_property
    def routes(self) -> BaseGeometry:
        """Where people tend to walk: round each leaf, in from each door, and straight on to the others."""
        approaches = [way.zone(APPROACH_M) for way in self.doorways]
        stops = shapely.get_coordinates(shapely.centroid(approaches)) if approaches else ()
        lines = shapely.MultiLineString(list(islice(combinations(stops, 2), MAX_ROUTES)))
        paths = shapely.buffer([lines, self.swings], ROUTE_WIDTH_M / 2, quad_segs=1)
        return prepared(shapely.union_all([*approaches, *paths]))

    @cached_property
    def glazing(self) -> list[Glazing]:
        found = []
        for window in self.windows:
            passage = self.walls.passage(window)
            zone = strip(window.segment, passage.normal, 0, passage.ahead + WINDOW_DEPTH_M)
            found.append(Glazing(zone, self.walls.window_heights(window)[0]))
        return found

    @cached_property
    def before_windows(self) -> BaseGeometry:
        return prepared(shapely.union_all([glazing.zone for glazing in self.glazing]))

    @cached_property
    def open_sides(self) -> BaseGeometry:
        """The lines along which it runs on into other rooms without a wall."""
        floor = self.walls.open_floors.get(self.room.name)
        if floor is None:
            return shapely.MultiLineString()
        return shapely.MultiLineString(straight_runs(self.room.shape.boundary & floor.clear))

    @cached_property
    def faces(self) -> Faces:
        gaps = [(way.door.segment, way.face) for way in self.doorways]
        gaps += [((tuple(start), tuple(end)), 0.0) for start, end in segments_of(self.open_sides)]
        voids = [well.shape for well in self.walls.wells if self.room.name in well.galleries]
        gaps += [((tuple(start), tuple(end)), 0.0) for void in voids for start, end in edges_of(void)]
        stretches = [part for end, start in edges_of(self.floor) for part in _without_gaps(start, end, gaps)]
        table = np.array(stretches).reshape(-1, 5)
        return Faces(table[:, :2], table[:, 2:4], table[:, 4])

    @cached_property
    def angle(self) -> float:
        """The turn that puts a piece's back to the longest of the sides that most of the room is square to."""
        edges = [(math.atan2(*(start - end)[::-1]), math.dist(start, end)) for start, end in edges_of(self.floor)]
        angles, lengths = np.array(edges).T
        square = np.abs(np.sin(2 * (angles - angles[:, None]))) < 0.01
        return float(angles[np.argmax(np.round(square @ lengths + lengths / 100, 3))])

    @cached_property
    def diameter(self) -> float:
        return 2 * float(shapely.minimum_bounding_radius(self.floor))

    def backs(self, item: Item) -> bool:
        """Whether one stretch of wall runs along the whole back of an item."""
        faces = self.faces
        ends = np.array(item.frame.corners(item.bounds)[:2])[:, None] - faces.starts
        along, out = (ends * faces.directions).sum(axis=2), (ends * faces.normals).sum(axis=2)
        close = (np.abs(out) < BACKING_M) & (along > -BACKING_M) & (along < faces.lengths + BACKING_M)
        return bool(close.all(axis=0).any())

    def is_front(self, way: Doorway) -> bool:
        leaves_zone = way.beyond is not None and self.room.zone is not None and way.beyond.zone != self.room.zone
        return way.door.kind == "entrance" or leaves_zone

    @property
    def player_radius(self) -> float | None:
        """Half the way that a game's player needs between the doors, where that is more than a person does."""
        player = self.walls.dimensions.player
        radius = player.radius + PLAYER_MARGIN_M if player else 0
        return radius if radius > PERSON_RADIUS_M else None

    def ways_in(self, walkable: BaseGeometry, radius: float = PERSON_RADIUS_M) -> tuple[BaseGeometry, list[Doorway]]:
        """The part of a walkable area that leads to the most doors, and those doors."""
        thresholds = [way.threshold_for(radius) for way in self.doorways]
        parts = polygons_of(walkable) or [Polygon()]
        best = max(parts, key=lambda part: sum(part.intersects(threshold) for threshold in thresholds))
        return best, [way for way, threshold in zip(self.doorways, thresholds) if best.intersects(threshold)]


def sites_of(walls: Walls, *, with_shop_fronts: bool = False) -> list[Site]:
    """Shop fronts and open stairs are kept clear as windows are, but a plan that covers one breaks no rule."""
    storey = walls.storey
    rooms = {room.name: room for room in storey.rooms}
    doors: dict[str | None, list[Door]] = {}
    windows: dict[str, list[Window]] = {}
    for door in storey.doors:
        for name in door.rooms:
            doors.setdefault(name, []).append(door)
    for window in (*storey.windows, *(walls.shop_fronts + walls.stair_sides if with_shop_fronts else ())):
        windows.setdefault(window.room, []).append(window)
    sites = []
    for room in storey.rooms:
        own = tuple(doors.get(room.name, ()))
        beyond = tuple(rooms.get(door.rooms[door.rooms[0] == room.name] or "") for door in own)
        sites.append(Site(walls, room, own, tuple(windows.get(room.name, ())), beyond))
    return sites


def prepared(shape: BaseGeometry) -> BaseGeometry:
    shapely.prepare(shape)
    return shape


def remaining(length: float, taken: list[tuple[float, float]]) -> list[tuple[float, float]]:
    """What is left of the range from 0 to `length`."""
    parts, at = [], 0.0
    for low, high in [*sorted(taken), (length, length)]:
        if min(low, length) > at:
            parts.append((at, min(low, length)))
        at = max(at, high)
    return parts


def _without_gaps(start: Floats, end: Floats, gaps: list[tuple[Segment, float]]) -> list[tuple[float, ...]]:
    """The parts of an edge that no gap lies along, each as start, direction and length."""
    length = math.dist(start, end)
    (x, y), (dx, dy) = start.tolist(), ((end - start) / length).tolist()
    taken = []
    for segment, face in gaps:
        if all(abs((px - x) * dy - (py - y) * dx) < face + 2 * CENTRE_LINE_GAP_M for px, py in segment):
            low, high = sorted((px - x) * dx + (py - y) * dy for px, py in segment)
            taken.append((low, high))
    parts = remaining(length, taken)
    return [(x + low * dx, y + low * dy, dx, dy, high - low) for low, high in parts if high - low >= MIN_WALL_M]
