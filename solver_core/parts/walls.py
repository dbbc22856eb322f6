"""Gives a storey's centre-line rooms their walls: net floors, openings and door swings, seen from above."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import Floats, grown, normal_into, polygons_of, strip
from solver_core.geometry.welding import welded
from solver_core.model.dimensions import Dimensions
from solver_core.model.elements import Door, Room, Window
from solver_core.model.plan import Plan, Storey
from solver_core.model.values import Segment
from solver_core.model.vocabulary.building_kinds import Use
from solver_core.model.vocabulary.needs import RoomType
from solver_core.parts.open_floors import TOUCHING_M, ShopFront, open_floors, shop_fronts, stair_sides, walled_apart
from solver_core.parts.roofs.attic import Attic, attic_of
from solver_core.parts.wells import Well, well_in

BALCONY_M, BESIDE_BALCONY_DOOR_M = 1.5, 0.9
"""The balcony before a door is this deep, and reaches this far past each side of the door."""
DOUBLE_LEAF_FROM_M = 1.3
"""A door that is at least this wide has two leaves."""
VEHICLE_DOOR_SLACK_M = 0.02
"""A door that is this much narrower than a room's vehicle needs is still its vehicle's door."""


@dataclass(frozen=True)
class Leaf:
    """A door leaf, hung on the face of the wall that it swings away from."""

    hinge: Floats
    shut: Floats
    """This unit vector points from the hinge along the shut leaf."""
    open: Floats
    """This unit vector points from the hinge along the leaf when it stands at a right angle."""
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
    """This unit vector points across the wall, into the first room that the door or window names."""
    behind: float
    """The far face of the wall lies this many metres behind the segment."""
    ahead: float
    """The face of the wall in the first room lies this many metres before the segment."""

    def footprint(self, margin: float = 0.0) -> Polygon:
        return strip(self.segment, self.normal, -self.behind - margin, self.ahead + margin)


@dataclass(frozen=True, eq=False)
class OpenFloor:
    """Rooms that no walls divide."""

    rooms: tuple[str, ...]
    clear: BaseGeometry
    """This is the floor between the faces of the walls round all the rooms, fixed elements included."""
    in_home: bool = False
    """If this is true, it is open plan, and has one floor finish."""
    walled: frozenset[frozenset[str | None]] = frozenset()
    """These pairs of its rooms keep their wall, whatever opening is in it."""


def is_vehicle_door(door: Door, kind: RoomType) -> bool:
    """Tell whether a door of a room of this type leads outside and is wide enough for its vehicle."""
    wide = math.dist(*door.segment) >= kind.vehicle_door - VEHICLE_DOOR_SLACK_M > 0
    return wide and None in door.rooms and door.kind == "door"


def sides_of(opening: Door | Window) -> list[str]:
    """Return the one or two rooms that a door or window is in the wall of."""
    if isinstance(opening, Door):
        return [name for name in opening.rooms if name]
    return [opening.room, opening.beyond] if isinstance(opening, ShopFront) else [opening.room]


@dataclass(frozen=True)
class Walls:
    """The walls of one storey of a plan."""

    plan: Plan
    level: int

    @property
    def storey(self) -> Storey:
        return self.plan.storeys[self.level]

    @cached_property
    def dimensions(self) -> Dimensions:
        return self.plan.brief.dimensions_at(self.level)

    @property
    def use(self) -> Use:
        return self.plan.brief.use_at(self.level)

    @property
    def height(self) -> float:
        return self.plan.brief.height_of(self.level)

    @property
    def ceiling(self) -> float:
        return self.height - self.dimensions.slab

    @cached_property
    def attic(self) -> Attic | None:
        return attic_of(self.plan.brief, self.level)

    @cached_property
    def footprint(self) -> BaseGeometry:
        """This is everything within the outer faces of the walls."""
        return grown(self.storey.polygon, self.dimensions.wall_outside)

    @cached_property
    def fixed(self) -> BaseGeometry:
        return shapely.union_all([Polygon(item.polygon) for item in self.plan.brief.storeys[self.level].fixed])

    @cached_property
    def rooms(self) -> dict[str, Room]:
        return {room.name: room for room in self.storey.rooms}

    @cached_property
    def shapes(self) -> dict[str, Polygon]:
        """This holds each room out to the centre-lines of its walls."""
        return {room.name: room.shape for room in self.storey.rooms}

    @cached_property
    def open_floors(self) -> dict[str, OpenFloor]:
        """This gives the open floor of each room that is part of one.

        Two of its rooms that have a door keep their wall, and in a home so do two that are not open to each other.
        """
        found: dict[str, OpenFloor] = {}
        for names in open_floors(self.storey, self.use, self.shapes):
            clear, members = self._within_partitions(self._joined(names)), set(names)
            in_home = bool(self.use.home or self._home_of(names[0])) and not any(
                self.rooms[name].kind.shelving for name in names
            )
            doors = [door for door in self.storey.doors if door.kind == "door" and members.issuperset(door.rooms)]
            walled = walled_apart(names, self.storey, self.shapes) if in_home else []
            for first, second in (*map(sides_of, doors), *walled):
                clear -= grown(self.shapes[first], self._half) & grown(self.shapes[second], self._half)
            found |= dict.fromkeys(names, OpenFloor(tuple(names), clear, in_home, frozenset(map(frozenset, walled))))
        return found

    @cached_property
    def wells(self) -> list[Well]:
        """These are the voids: those over tall rooms, and those that the brief draws."""
        fixed = self.plan.brief.storeys[self.level].fixed
        drawn = shapely.union_all([Polygon(item.polygon) for item in fixed if item.type == "void"])
        tall = shapely.union_all([room.shape for room in self.storey.rooms if room.kind.void])
        return [
            well_in(shape, self.storey.rooms, self._within_partitions, self._half, as_drawn)
            for as_drawn, shapes in ((False, tall), (True, drawn & self.storey.polygon))
            for shape in polygons_of(shapes)
        ]

    @cached_property
    def holes(self) -> BaseGeometry:
        """This is where the wells have no floor, between the faces of their walls."""
        fixed = self.plan.brief.storeys[self.level].fixed
        standing = shapely.union_all([Polygon(item.polygon) for item in fixed if item.type != "void"])
        return shapely.union_all([well.hole for well in self.wells]) - standing

    @cached_property
    def shop_fronts(self) -> list[ShopFront]:
        return shop_fronts(self.storey, self.shapes, self.dimensions.window_head)

    @cached_property
    def clear(self) -> dict[str, BaseGeometry]:
        """This holds each room's floor between the wall faces, fixed elements included."""
        return {name: self._clear_of(name) for name in self.rooms}

    @cached_property
    def net(self) -> dict[str, BaseGeometry]:
        """This holds each room's floor between the wall faces, less fixed elements.

        It may be in several parts, or empty.
        """
        return {name: self.less_fixed(floor) for name, floor in self.clear.items()}

    def net_of(self, name: str) -> BaseGeometry:
        """Return one room of `net`, without working out the others."""
        return self.less_fixed(self._clear_of(name))

    def less_fixed(self, floor: BaseGeometry) -> BaseGeometry:
        shapely.prepare(self.fixed)
        return floor - self.fixed if self.fixed.intersects(floor) else floor

    @cached_property
    def enclosures(self) -> dict[str, BaseGeometry]:
        """This holds each room's net floor, but a whole open floor as one, under the name of its first room."""
        floors = self.open_floors
        return {
            name: self._open_floor(floors[name]) if name in floors else floor
            for name, floor in self.net.items()
            if name not in floors or name == floors[name].rooms[0]
        }

    def _open_floor(self, floor: OpenFloor) -> BaseGeometry:
        edges = [self.net[name] for name in floor.rooms if any(name in well.galleries for well in self.wells)]
        return self.less_fixed(welded([floor.clear, *edges]) if edges else floor.clear)

    @cached_property
    def solid(self) -> BaseGeometry:
        """These are the walls and fixed elements, before any opening is cut."""
        return self.footprint - shapely.union_all([*self.enclosures.values(), *[self.holes] * bool(self.wells)])

    @cached_property
    def outdoor(self) -> list[tuple[str, Polygon]]:
        """These are the outdoor spaces with their types: the brief's, and a balcony before each door that has one."""
        given = [(one.type, Polygon(one.polygon)) for one in self.plan.brief.storeys[self.level].outdoor]
        balconies = []
        for door in (door for door in self.storey.doors if door.make.balcony and None in door.rooms):
            passage, wall = self.passage(door), np.array(door.segment)
            ends = wall + np.outer((-1, 1), wall[1] - wall[0]) * BESIDE_BALCONY_DOOR_M / math.dist(*wall)
            before = strip(ends, passage.normal, -passage.behind - BALCONY_M, 0)
            balconies.append(before)
        whole = shapely.union_all(balconies) - self.storey.polygon if balconies else Polygon()
        return [*given, *(("balcony", shape) for shape in polygons_of(whole))]

    @cached_property
    def stair_sides(self) -> list[ShopFront]:
        pairs = self.plan.brief.storeys[self.level].open + self.plan.brief.open
        return stair_sides(self.storey, pairs, self.shapes) if pairs and not self.attic else []

    def is_in_roof(self, window: Window) -> bool:
        """Tell whether a window lies in the slope over its wall. One of that type in a full wall stays in the wall."""
        return window.type == "roof" and bool(self.attic and self.attic.is_knee_wall(window.segment))

    def is_wall_less(self, door: Door) -> bool:
        """Tell whether a door is only a line across an open floor."""
        first, second = (self.open_floors.get(name or "") for name in door.rooms)
        return door.kind == "opening" and first is not None and first is second and {*door.rooms} not in first.walled

    def is_overhead(self, door: Door) -> bool:
        """Tell whether a door is for a vehicle, and so rises."""
        if door.type:
            return door.make.moves == "overhead" and door.kind != "opening"
        return None in door.rooms and is_vehicle_door(door, self.rooms[sides_of(door)[0]].kind)

    def passage(self, opening: Door | Window) -> Passage:
        names = sides_of(opening)
        normal = normal_into(opening.segment, self.shapes[names[0]])
        if len(names) == 1:
            return Passage(opening.segment, normal, self.dimensions.wall_outside, self.dimensions.wall_inside)
        if isinstance(opening, Door) and self.is_wall_less(opening):
            return Passage(opening.segment, normal, 0.0, 0.0)
        homes = [self._home_of(name) for name in names]
        ahead, behind = (self._party_half if home and homes[0] != homes[1] else self._half for home in homes)
        return Passage(opening.segment, normal, behind, ahead)

    def window_heights(self, window: Window) -> tuple[float, float]:
        """Return the heights of a window's sill and head above the floor."""
        sill = self.rooms[window.room].kind.sill if window.sill is None else window.sill
        return sill, window.head or self.dimensions.window_head

    def leaves(self, door: Door) -> list[Leaf]:
        """Return the leaves that swing. An opening, a sliding door or a vehicle's has none, and a wide door has two."""
        if door.kind == "opening" or door.make.moves != "hinged" or self.is_overhead(door):
            return []
        passage = self.passage(door)
        first = 0 if door.rooms[0] else 1
        hinge, opens_into = door.swing
        forward = opens_into == first
        way = passage.normal if forward else -passage.normal
        ends = np.asarray(door.segment) + way * (passage.ahead if forward else passage.behind)
        width = math.dist(*door.segment)
        hinges = [0, 1] if width >= DOUBLE_LEAF_FROM_M or door.make.pair else [hinge]
        return [Leaf(ends[end], (ends[1 - end] - ends[end]) / width, way, width / len(hinges)) for end in hinges]

    @property
    def _half(self) -> float:
        return self.dimensions.inner_wall / 2

    @property
    def _party_half(self) -> float:
        return max(self.dimensions.party_wall / 2, self._half)

    @cached_property
    def _inside(self) -> BaseGeometry:
        return grown(self.storey.polygon, -self.dimensions.wall_inside)

    @cached_property
    def _outdoors(self) -> BaseGeometry:
        outline = self.storey.polygon
        return grown(outline, 2 * self._party_half + 0.1) - grown(outline, -0.002)

    @cached_property
    def _homes(self) -> dict[str, BaseGeometry]:
        """This holds each flat or hotel room, less its half of the walls round it. A corridor keeps its width."""
        members: dict[str, list[str]] = {}
        for name in self.rooms:
            if home := self._home_of(name):
                members.setdefault(home, []).append(name)
        outer = self._outdoors if self.dimensions.wall_inside < self._party_half + TOUCHING_M else Polygon()
        return {home: grown(welded([self._joined(names), outer]), -self._party_half) for home, names in members.items()}

    def _home_of(self, name: str) -> str | None:
        is_thicker = bool(self.use.units) and self._party_half > self._half
        return self.rooms[name].zone if is_thicker else None

    def _joined(self, names: list[str]) -> BaseGeometry:
        """Return the union of rooms, whose rounded corners need not meet exactly."""
        whole = shapely.union_all([grown(self.shapes[name], TOUCHING_M) for name in names])
        return grown(whole, -TOUCHING_M).simplify(TOUCHING_M / 4)

    def _clear_of(self, name: str) -> BaseGeometry:
        room = self.rooms[name]
        if room.kind.void:
            return Polygon()
        clear = self._clear_without_wells(room)
        for well in (well for well in self.wells if well.shape.dwithin(room.shape, TOUCHING_M)):
            clear = well.floor_of(room, clear)
        return clear

    def _clear_without_wells(self, room: Room) -> BaseGeometry:
        name = room.name
        if not room.kind.shaft and name in self.open_floors:
            return shapely.union_all(polygons_of(self.open_floors[name].clear & room.shape) or [Polygon()])
        clear, home = self._within_partitions(room.shape), self._home_of(name)
        return shapely.union_all(polygons_of(clear & self._homes[home]) or [Polygon()]) if home else clear

    def _within_partitions(self, shape: BaseGeometry) -> BaseGeometry:
        if self.dimensions.wall_inside >= self._half:
            return grown(shape, -self._half) & self._inside
        # The outer wall takes less from a room than a partition does, so only partitions may shrink it.
        return grown(grown(grown(shape | self._outdoors, -self._half) & self._inside & shape, -0.005), 0.005)
