"""One storey of a brief as geometry: its floor, its facade and the edges that its rooms ask for."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, get_args

import shapely
from shapely import LineString, MultiLineString, Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.errors import InputError, Mark
from solver_core.geometry.cleaning import floor_between
from solver_core.geometry.shapes import (
    WIDTH_PRECISION_M,
    edges_of,
    grown,
    left_of,
    normal_into,
    polygons_of,
    rounded,
    width_of,
)
from solver_core.model.areas import target_of, tolerance_of
from solver_core.model.brief import ON_OUTLINE_M, Brief, Outdoor, StoreyBrief
from solver_core.model.dimensions import Dimensions
from solver_core.model.elements import Door, Piece, Room, Window
from solver_core.model.keep import place_of
from solver_core.model.limits import MIN_DOOR_M, SAFE_WALKER_M
from solver_core.model.room_list import Compass, RoomBrief
from solver_core.model.typed_rooms import with_type
from solver_core.model.values import Ring, Segment
from solver_core.model.vocabulary.building_kinds import Use
from solver_core.model.vocabulary.needs import TypeName

OUTDOOR_GAP_M = 0.1
"""An outdoor space that is drawn this close to the outline lies against it."""
FACING_SPREAD_DEGREES = 45.001
NARROW_SHARE = 0.9
"""A type's least width gives way to this share of the width that the outline, or the room's own size, leaves it."""
TINY_STOREY_M2, STAIRS_CORNER_M = 30, 2.1
"""On a storey of under this area, that width is what a square of this side, for stairs, leaves."""
MOST_PEOPLE_FOR_ONE_WAY_OUT = 50
LEAST_DOOR_WALL_M = 2
"""A storey with less outer wall than this that is no party wall counts as having none."""
SAME_WAY_COSINE = 0.7
"""Two walls face the same way when the cosine of the angle between them is above this."""
WIDEST_INNER_DOOR_M = 1.6
"""A kept way between two rooms that states no kind is an opening if it is wider than this."""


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

    @property
    def use(self) -> Use:
        return self.brief.use_at(self.level)

    @cached_property
    def dimensions(self) -> Dimensions:
        return self.brief.dimensions_at(self.level)

    @property
    def is_ground(self) -> bool:
        return self.level == self.brief.ground

    @property
    def is_basement(self) -> bool:
        return self.level < self.brief.ground

    @property
    def is_upper(self) -> bool:
        return self.level > self.brief.ground

    @property
    def needs_two_ways_out(self) -> bool:
        return self.outline.area / self.use.area_each > MOST_PEOPLE_FOR_ONE_WAY_OUT

    def type_told_by(self, name: str) -> str | None:
        return self.brief.vocabulary.told_by(name, in_home=self.use.is_lived_in)

    def known_type(self, word: str) -> str:
        """The word as a type that carries its needs. Raises InputError if the brief has no such type."""
        if not (kind := self.brief.vocabulary.find(word)):
            text = self.brief.vocabulary.unknown(word)
            raise InputError(f"{text[0].upper()}{text[1:]}.")
        return kind

    def new_room(self, name: str, kind: str, **wishes: Any) -> RoomBrief:
        """An entry for a room that the solver adds, whose type the brief may have changed."""
        return RoomBrief(name=name, type=self.brief.type_for(kind), **wishes)

    def eased(self, room: RoomBrief) -> RoomBrief:
        """The room with the least width of its type given way to a narrow outline, and to the sizes that it states."""
        widest = _widest(self.storey.outline, self.storey.holes, len(self.brief.storeys) > 1)
        kind, limits = room.kind, [NARROW_SHARE * widest]
        target = target_of(room)
        most = room.area[1] if isinstance(room.area, tuple) else target + tolerance_of(target) if target else math.inf
        if most < kind.min_width**2:
            limits.append(NARROW_SHARE * math.sqrt(target or most))
        limits += [NARROW_SHARE * span[1] for span in (room.width, room.depth) if span and span[1] < kind.min_width]
        if kind.firm_width or (least := max(min(limits), SAFE_WALKER_M)) >= kind.min_width:
            return room
        return with_type(room, TypeName(room.type or "", replace(kind, min_width=least)))

    @cached_property
    def rooms(self) -> dict[str, RoomBrief]:
        """The rooms that are listed or kept. A kept room's polygon takes the place of its sizes."""
        rooms = {room.name: self.eased(room) for room in self.storey.leaves()}
        for name, kept in self.kept.items():
            sizes = dict.fromkeys(("size", "width", "depth", "aspect", "near")) | {"area": self.area_of(kept)}
            rooms[name] = (rooms.get(name) or RoomBrief.of(kept)).model_copy(update=sizes)
        return rooms

    def area_of(self, room: Room) -> float:
        """The room's floor, without the fixed elements in it."""
        return float((room.shape - self.fixed if self.storey.fixed else room.shape).area)

    @cached_property
    def kept(self) -> dict[str, Room]:
        return self.storey.kept_rooms()

    @cached_property
    def open_floor(self) -> BaseGeometry:
        """The floor that no kept room has."""
        return floor_between(self.floor, [room.shape for room in self.kept.values()])

    @cached_property
    def kept_doors(self) -> tuple[Door, ...]:
        """The kept doors, each with a kind. The first outer one that could be the entrance is, if there is no other."""
        given, doors = self.storey, []
        lacking = self.is_ground and not given.entrance and all(door.kind != "entrance" for door in given.keep.doors)
        for door in given.keep.doors:
            kind, inner = door.kind, self.rooms.get(door.rooms[0] or door.rooms[1] or "")
            if kind is None and None in door.rooms:
                given_here = given.entrance and LineString(given.entrance).dwithin(
                    LineString(door.segment).centroid, 0.1
                )
                front = bool(given_here) or (lacking and (inner is None or inner.kind.walk_through))
                kind, lacking = "entrance" if front else "door", lacking and not front
            elif kind is None:
                asked = any({*pair} == {*door.rooms} for pair in given.open)
                kind = "opening" if asked or math.dist(*door.segment) > WIDEST_INNER_DOOR_M else "door"
            fields: dict[str, Any] = dict(door) | {"kind": kind}
            doors.append(Door.model_construct(**fields))
        return tuple(doors)

    def mark(self, element: Room | Door | Window | Piece) -> Mark:
        """Where an element of this storey lies, for an error that names it."""
        points = tuple(place_of(element))
        return Mark(self.level, points + points[:1] * (len(points) > 2))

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
        return self.facade - _around(tuple(filter(None, [self.storey.entrance, *self._outer_doors])))

    @property
    def _outer_doors(self) -> list[Segment]:
        return [door.segment for door in self.storey.keep.doors if None in door.rooms]

    @cached_property
    def doorable(self) -> BaseGeometry:
        """Where a front door could go. Between neighbours on all sides, that is through a party wall."""
        kept = (window.segment for window in self.storey.keep.windows)
        unglazed = self.outline.exterior - _around((*self.storey.windows, *kept))
        free = unglazed - _around(self.storey.party_walls)
        return free if not self.storey.party_walls or free.length >= LEAST_DOOR_WALL_M else unglazed

    @cached_property
    def street(self) -> BaseGeometry:
        """The part of that which faces the way that the entrance does. Without an entrance, it is all of it."""
        if not self.entrance:
            return self.doorable
        inward = normal_into(self.entrance, self.outline)
        edges = edges_of(Polygon(self.storey.outline))
        along = tuple((rounded(a), rounded(b)) for a, b in edges if left_of(a, b) @ inward > SAME_WAY_COSINE)
        return self.doorable & _around(along)

    @property
    def has_homes_above(self) -> bool:
        """Whether it is a ground storey for trade, under a home or a floor of flats."""
        if self.level + 1 == len(self.brief.storeys) or not self.is_ground:
            return False
        return self.brief.use_at(self.level + 1).is_lived_in and (
            not self.use.is_lived_in or any(room.kind.shop_front for room in self.rooms.values())
        )

    @cached_property
    def entrance(self) -> Segment | None:
        """The front door, widened about its middle if the brief draws it too narrow to pass."""
        given = self.storey.entrance
        if given is None:
            return next((door.segment for door in self.kept_doors if door.kind == "entrance"), None)
        if (length := math.dist(*given)) >= MIN_DOOR_M:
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
        return Site(self.brief.with_storey(self.level, **changes), self.level)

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


@lru_cache(maxsize=256)
def _widest(outline: Ring, holes: tuple[Ring, ...], has_stairs: bool) -> float:
    """The width of the largest circle that fits, on a tiny storey beside the least stairs in one corner."""
    floor = Polygon(outline, holes)
    if not has_stairs or floor.area > TINY_STOREY_M2:
        return width_of(floor) + WIDTH_PRECISION_M
    bounds = shapely.oriented_envelope(floor)
    corners = [LineString([a, a + (b - a) * STAIRS_CORNER_M / math.dist(a, b)]) for a, b in edges_of(bounds)]
    rests = (floor - side.buffer(STAIRS_CORNER_M, cap_style="flat") for side in corners)
    return max((width_of(part) for rest in rests for part in polygons_of(rest)), default=0) + WIDTH_PRECISION_M


def _around(segments: tuple[Segment, ...]) -> BaseGeometry:
    return shapely.union_all([LineString(segment).buffer(ON_OUTLINE_M, cap_style="square") for segment in segments])
