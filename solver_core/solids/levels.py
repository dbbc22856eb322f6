"""A storey seen from above, with all that its solids need to know of the storeys below and over it."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from shapely import MultiPoint, Point, Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import Floats, closed, grown, normal_into, strip
from solver_core.geometry.welding import welded, wider_than
from solver_core.model.elements import Door, Element, Window
from solver_core.model.identity import by_id
from solver_core.model.keep import OwnFinish, Surface
from solver_core.parts.flights import NEWEL_M, Flight, fit_flight
from solver_core.parts.headroom import Headroom
from solver_core.parts.open_floors import TOUCHING_M
from solver_core.parts.walls import Walls
from solver_core.solids.apertures import OVERCUT_M, Aperture, fit_apertures
from solver_core.solids.finishes import ROOM_FINISHES, Finish, RoomFinishes, finish_for
from solver_core.solids.form import PLAIN, Form
from solver_core.solids.memo import Memo

COVERING_M = 0.015
"""Floors and ceilings are this thick, and are part of the slab's thickness."""
MIN_LEDGE_M = 0.4
"""Floor beside a stairwell that is narrower than this becomes part of the well."""
SPIRAL_LEDGE_M = 0.6
"""The same holds for the corners round a spiral, up to this width."""
PAST_PARTY_WALL_M = 1.6
"""No eaves or trim reach further from a wall than this."""
DECK_GAP_M = 0.2
"""An outdoor space that stops short of the facade by less than this is carried up to it."""


@dataclass(frozen=True)
class Deck:
    """An outdoor space, outside the outer faces of the walls."""

    type: str
    shape: BaseGeometry


@dataclass(frozen=True)
class Level(Walls):
    """Heights are measured from this storey's finished floor."""

    memo: Memo = field(default_factory=Memo, compare=False)
    form: Form = PLAIN

    @cached_property
    def shell_key(self) -> Hashable:
        """All that decides the storey's walls and floors, before any opening is cut."""
        brief, given, storey = self.plan.brief, self.plan.brief.storeys[self.level], self.storey
        open_floors = tuple((floor.rooms, floor.walled) for floor in self.open_floors.values())
        walled = tuple(door.rooms for door in storey.doors if door.kind == "door" and door.rooms[0] in self.open_floors)
        envelope = self.level, self.height, storey.outline, storey.holes, given.fixed, given.outdoor
        attic = (storey.windows, storey.doors) if given.attic else None
        facade = given.party_walls, tuple(door.segment for door in storey.doors if door.make.balcony)
        kinds = brief.kind_at(self.level), brief.ground, tuple(brief.room_types.items())
        return kinds, brief.dimensions, envelope, facade, attic, storey.rooms, open_floors, walled

    @cached_property
    def key(self) -> Hashable:
        """All that decides the storey's walls with their openings."""
        return self.shell_key, self.storey.doors, self.storey.windows, tuple(self.stair_sides)

    def recall(self) -> None:
        """Take over what the last build worked out, if the walls, or they and their openings, are as they were."""
        for key, names in (self.shell_key, _SAME_IN_A_SHELL), (self.key, ("_apertures", "thresholds", "_ids")):
            if last := self.memo.exchange(key, vars(self)):
                vars(self).update({name: last[name] for name in names if name in last})

    @cached_property
    def headroom(self) -> Headroom:
        return Headroom(self)

    @property
    def above_ground(self) -> int:
        """How many storeys it lies above the ground storey. A basement has a number below 0."""
        return self.level - self.plan.brief.ground

    @cached_property
    def street(self) -> Floats:
        """The unit vector from the front door to the street."""
        ground = self.plan.storeys[self.plan.brief.ground]
        door = next((door.segment for door in ground.doors if door.kind == "entrance"), None)
        return -normal_into(door, ground.polygon) if door else np.array([0.0, -1.0])

    @cached_property
    def neighbours(self) -> BaseGeometry:
        """Where the buildings behind its party walls stand, as far as anything of this one could reach."""
        strips = []
        for wall in self.plan.brief.storeys[self.level].party_walls:
            ends = np.array(wall)
            ends = ends + np.outer((-1, 1), ends[1] - ends[0]) * PAST_PARTY_WALL_M / math.dist(*wall)
            face, outward = self.dimensions.wall_outside, -normal_into(wall, self.storey.polygon)
            strips.append(strip(ends, outward, face - TOUCHING_M, face + PAST_PARTY_WALL_M))
        return shapely.union_all(strips) if strips else Polygon()

    @property
    def wall_top(self) -> float:
        return self.ceiling + COVERING_M

    def finishes(self, room: str) -> RoomFinishes:
        return ROOM_FINISHES[self.rooms[room].kind.finish]

    def floor_finish(self, room: str) -> Finish:
        """Open plan has the floor of its largest room throughout."""
        if (floor := self.open_floors.get(room)) and floor.in_home:
            room = max(floor.rooms, key=lambda name: round(self.shapes[name].area, 2))
        return self.finishes(room).floor

    @property
    def own_finishes(self) -> tuple[OwnFinish, ...]:
        return self.plan.brief.storeys[self.level].keep.finishes

    def own_look(self, room: str, surface: Surface) -> str | None:
        """The look that the user has given a room's floor, its ceiling or all its walls."""
        wanted = room, surface, None
        return next((one.look for one in self.own_finishes if (one.room, one.surface, one.segment) == wanted), None)

    def wall_finish(self, room: str) -> int:
        return finish_for(look) if (look := self.own_look(room, "wall")) else self.finishes(room).wall

    @property
    def wall_looks(self) -> dict[int, str]:
        return {finish_for(one.look): one.look for one in self.own_finishes if one.surface == "wall"}

    @cached_property
    def _ids(self) -> dict[Element, str]:
        lists: list[Sequence[Element]] = [self.storey.rooms, self.storey.doors, self.storey.windows]
        return {element: one for elements in lists for one, element in by_id(elements).items()}

    def identity(self, element: Element) -> dict[str, str]:
        """The fact by which a part is known from one plan to the next. A shop front has none."""
        return {"id": self._ids[element]} if element in self._ids else {}

    @cached_property
    def _apertures(self) -> tuple[list[Aperture[Door]], list[Aperture[Window]]]:
        return fit_apertures(self, self.ceiling)

    @property
    def doors(self) -> list[Aperture[Door]]:
        return self._apertures[0]

    @property
    def windows(self) -> list[Aperture[Window]]:
        return self._apertures[1]

    @property
    def apertures(self) -> list[Aperture[Any]]:
        return [*self.doors, *self.windows]

    @cached_property
    def voids(self) -> dict[str, BaseGeometry]:
        """The part of each room that has no floor."""
        if not self.wells:
            return {}
        found = {
            name: wider_than(shape & self.holes) for name, shape in self.shapes.items() if shape.intersects(self.holes)
        }
        return {name: shape for name, shape in found.items() if not shape.is_empty}

    @cached_property
    def spaces(self) -> dict[str, BaseGeometry]:
        """The air of each room: its net floor and its voids."""
        return self.net | {name: welded([self.net[name], void]) for name, void in self.voids.items()}

    @cached_property
    def hollows(self) -> dict[str, BaseGeometry]:
        """The air between walls: `enclosures`, of which those round the voids are one with them, under no name."""
        if not self.wells:
            return self.enclosures
        beside = [name for name, floor in self.enclosures.items() if floor.dwithin(self.holes, TOUCHING_M)]
        rest = {name: floor for name, floor in self.enclosures.items() if name not in beside}
        return rest | {"": welded([self.holes, *(self.enclosures[name] for name in beside)])}

    @cached_property
    def thresholds(self) -> dict[str, list[BaseGeometry]]:
        """The floor that each room has in its doorways."""
        found: dict[str, list[BaseGeometry]] = {name: [] for name in self.rooms}
        for door in self.doors:
            passage = door.passage
            if len(door.rooms) == 1:
                whole = strip(passage.segment, passage.normal, -passage.behind, passage.ahead + OVERCUT_M)
                found[door.rooms[0]].append(whole)
            else:
                for room, half in zip(door.rooms, door.halves):
                    found[room].append(half)
        return found

    @cached_property
    def flights(self) -> dict[str, Flight]:
        """The flights that start on this storey."""
        names = [name for name, room in self.rooms.items() if room.kind.flight]
        fitted = {name: fit_flight(self.plan, self.level, name) for name in names}
        return {name: flight for name, flight in fitted.items() if flight}

    @cached_property
    def decks(self) -> list[Deck]:
        decks, built = [], self.footprint
        for kind, shape in self.outdoor:
            bridge = closed(shape | self.footprint, DECK_GAP_M) & grown(shape, DECK_GAP_M)
            deck = wider_than((shape | bridge) - built)
            if not deck.is_empty:
                decks.append(Deck(kind, deck))
                built |= deck
        return decks

    @cached_property
    def extent(self) -> BaseGeometry:
        """What the storey's slab covers: the footprint and the outdoor spaces."""
        return welded([self.footprint, *(deck.shape for deck in self.decks)]) if self.decks else self.footprint

    def repeated_at(self, level: int) -> Level:
        """An equal storey higher up. It shares all that is seen from above, but for its flights."""
        twin = Level(self.plan, level, self.memo, self.form)
        vars(twin).update({name: getattr(self, name) for name in _SAME_ON_REPEATS})
        return twin


_SAME_IN_A_SHELL = (
    "footprint",
    "fixed",
    "clear",
    "net",
    "enclosures",
    "wells",
    "voids",
    "spaces",
    "hollows",
    "decks",
    "extent",
)
_SAME_ON_REPEATS = "rooms", "footprint", "net", "_apertures", "voids", "spaces", "thresholds", "decks", "extent"


def floor_holes(level: Level, below: Level | None) -> dict[str, BaseGeometry]:
    """Where each room has no floor: voids, stairwells and lift shafts."""
    holes = dict(level.voids)
    for name, room in level.rooms.items():
        if not (below and room.kind.shaft and name in below.rooms):
            continue
        shaft = level.net[name] & below.net[name]
        if room.kind.lift_car:
            holes[name] = shaft
        elif flight := below.flights.get(name):
            well = _stairwell(shaft, flight, level.flights.get(name))
            holes[name] = well | holes[name] if name in holes else well
    return {name: hole for name, hole in holes.items() if not hole.is_empty}


def _stairwell(shaft: BaseGeometry, arriving: Flight, leaving: Flight | None) -> BaseGeometry:
    """Open over every step, between the runs of a U and over any narrow ledge, but for the floor that flights need."""
    steps = welded([step.polygon for step in arriving.steps[:-1]])
    if arriving.shape == "spiral":
        well = welded([steps, Point(arriving.centre).buffer(2 * NEWEL_M)]).convex_hull
        landings = [flight.steps[-1].polygon for flight in (arriving, leaving) if flight and flight.shape == "spiral"]
        return wider_than(shaft - wider_than(shaft - well, SPIRAL_LEDGE_M) - shapely.union_all(landings))
    well = steps.oriented_envelope if arriving.shape == "U" else steps
    ways = [MultiPoint(arriving.steps[-1].corners).convex_hull]
    if leaving:
        ways.append(MultiPoint([*leaving.foot, *leaving.steps[0].corners[:2]]).convex_hull)
    needed = shapely.union_all([grown(way, 0.0005) for way in ways if way.area > 1e-6])
    return wider_than(shaft - wider_than(shaft - well, MIN_LEDGE_M) - (needed - steps))
