"""The doors to outdoors besides the front door: of garages, shops, terraces and courtyards, and the second way out."""

import math
from collections.abc import Container, Sequence
from itertools import combinations, product

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.segments import lengths_of, shared_lengths, shared_segments
from solver_core.geometry.shapes import Floats, depth_behind, grown
from solver_core.layout.openings.door_placer import JAMB_M, DoorPlacer, WantedDoor
from solver_core.layout.problem.posing import Stage
from solver_core.layout.problem.programme import Programme
from solver_core.model.brief import ON_OUTLINE_M
from solver_core.model.elements import Door, DoorKind
from solver_core.model.site import OUTDOOR_GAP_M
from solver_core.parts.walls import is_vehicle_door
from solver_core.parts.ways_out import least_apart, street_doors
from solver_core.prices.wishes import BESIDE_VEHICLE_DOOR_M

OUTDOOR_SPARE_M = 0.3
"""A wall must be this much longer than the door to a balcony or terrace to take it."""
GLASS_MARGIN_M = 0.05
"""The door to a balcony or terrace keeps this far from existing windows, if it can."""
TWO_VEHICLES_FROM = 1.6
"""A garage of this many times its usual area gets a door for two vehicles, where its wall is long enough."""
BETWEEN_VEHICLES_M = 0.1
"""Such a door is this much wider than two single ones."""
WALL_SLACK_M = 0.11
"""A wall that falls this much short of what the search wishes for still takes a vehicle's door."""


class OuterDoors:
    def __init__(self, stage: Stage, programme: Programme, placer: DoorPlacer, changed: Container[str]) -> None:
        self.stage, self.site, self.placer = stage, stage.site, placer
        self.rooms = {
            room.name: room
            for room in programme.rooms
            if not (room.kind.shaft or room.kind.void or room.name in programme.sealed)
        }
        self.fresh = [name for name in self.rooms if not stage.before or name in changed]
        """Only these rooms get doors that nobody has asked for, so that a revision adds none elsewhere."""

    def add_all(self) -> None:
        if self.site.is_ground or self.site.storey.entrance:
            self.add_vehicle_doors()
        self.add_outdoor_doors()
        if self.site.is_ground:
            self.add_shop_doors()
            self.add_courtyard_doors()
            self.add_second_way_out()

    def add_vehicle_doors(self) -> None:
        """A garage's door has the whole bay behind it if it can, and then faces the way that the entrance does."""
        front = next((door.segment for door in self.placer.doors if door.kind == "entrance"), None)
        street = self.stage.lines(self.site.with_storey(entrance=front).street if front else self.site.doorable)
        for name, kind in ((name, room.kind) for name, room in self.rooms.items() if room.kind.vehicle_door):
            if self.site.storey.keep.bars(name, None) or any(is_vehicle_door(one, kind) for one in self._outer(name)):
                continue
            shape, options = self.placer.shape_of(name), []
            double = [2 * kind.vehicle_door + BETWEEN_VEHICLES_M] * (shape.area >= TWO_VEHICLES_FROM * kind.usual_area)
            for run, width in product(self._runs(name, self.site.doorable), (*double, kind.vehicle_door)):
                if (length := math.dist(*run)) >= width + BESIDE_VEHICLE_DOOR_M - WALL_SLACK_M:
                    ends = run.mean(axis=0) + np.outer((-0.5, 0.5), run[1] - run[0]) * width / length
                    short = round(max(kind.good_length - depth_behind(ends, shape), 0))
                    options.append(((short, not shared_lengths(ends[None], street).any(), -width, length), ends))
            if options:
                self.placer.add_at(name, None, min(options, key=lambda option: option[0])[1], "door")
                self.placer.reserve_wall(self.placer.doors[-1])

    def add_outdoor_doors(self) -> None:
        """Each balcony or terrace gets a door from the most fitting room beside it, through a window if need be."""
        site = self.site
        for outdoor in site.storey.outdoor:
            reach = grown(Polygon(outdoor.polygon), OUTDOOR_GAP_M)
            outer = [door for door in self._outer() if door.kind != "entrance"]
            if not any(reach.contains(LineString(door.segment).centroid) for door in outer):
                self._add_garden_door(site.facade_beside(outdoor), list(self.rooms))

    def add_courtyard_doors(self) -> None:
        for ring in self.site.outline.interiors:
            if not any(ring.dwithin(LineString(door.segment).centroid, ON_OUTLINE_M) for door in self._outer()):
                public = [name for name in self.fresh if self.rooms[name].kind.walk_through]
                if not self._add_garden_door(ring & self.site.facade, public):
                    self._add_garden_door(ring & self.site.facade, self.fresh)

    def add_shop_doors(self) -> None:
        """Each shop opens onto the street, and so does the hall of the homes above it."""
        site, width = self.site, self.site.dimensions.entrance_width
        shops = [name for name in self.fresh if self.rooms[name].kind.shop_front and not site.use.indoor_shops]
        for name in (name for name in shops if not self._outer(name)):
            self._add_way_out([name], max(width, self.rooms[name].kind.door_width), "entrance")
        halls = [name for name, room in self.rooms.items() if room.kind.hallway]
        if site.has_homes_above and not any(map(self._outer, halls)):
            self._add_way_out([name for name in halls if name in self.fresh], width, "entrance")

    def add_second_way_out(self) -> None:
        """It is as far from the other doors as a public room allows, or else a room where staff work."""
        site = self.site
        places = [np.mean(door.segment, axis=0) for door in street_doors(site, self.placer.doors)]
        apart = least_apart(site)
        if not (site.needs_two_ways_out and places) or any(math.dist(*two) >= apart for two in combinations(places, 2)):
            return
        away = site.doorable - shapely.Point(places[0]).buffer(apart)
        public = [name for name in self.fresh if self.rooms[name].kind.walk_through]
        staffed = [name for name in self.fresh if not self.rooms[name].kind.narrow_door]
        for names in public, staffed:
            if self._add_way_out(names, site.dimensions.entrance_width, "door", away, places[0]):
                return

    def _outer(self, name: str | None = None) -> list[Door]:
        return [door for door in self.placer.doors if None in door.rooms and name in door.rooms]

    def _runs(self, name: str, walls: BaseGeometry) -> Floats:
        """The room's part of these outer walls, less what doors have."""
        used = [door.segment for door in self._outer()]
        lines = self.stage.lines(walls - shapely.MultiLineString(used).buffer(JAMB_M))
        return self.placer.free_walls(name, None, lines) if len(lines) else lines

    def _add_way_out(
        self,
        names: Sequence[str],
        width: float,
        kind: DoorKind,
        walls: BaseGeometry | None = None,
        far_from: Floats | None = None,
    ) -> bool:
        """Put a door in the longest wall on the street, or in the farthest from a point. Tell whether one fits."""
        point = None if far_from is None else self.stage.frame.points_in(far_from)
        for lines in (self.site.street, self.site.doorable) if walls is None else (walls,):
            options = [
                (math.dist(*run) if point is None else math.dist(run.mean(axis=0), point), name, run)
                for name in names
                if not self.site.storey.keep.bars(name, None)
                for run in self._runs(name, lines)
                if math.dist(*run) >= min(width, self.site.dimensions.door_width) + OUTDOOR_SPARE_M
            ]
            if options:
                _, name, run = max(options, key=lambda option: round(option[0], 3))
                self.placer.add(
                    WantedDoor(name, None, width, kind, run[None], centred=self.rooms[name].kind.front_room)
                )
                return True
        return False

    def _add_garden_door(self, walls: BaseGeometry, names: Sequence[str]) -> bool:
        """Put a door from the most fitting of these rooms in these walls. Tell whether the matter is settled."""
        site, width = self.site, self.site.dimensions.door_width
        used = [segment for segment in (site.entrance, *(door.segment for door in self._outer())) if segment]
        free = walls - shapely.union_all([LineString(segment).buffer(JAMB_M) for segment in used])
        glass = shapely.MultiLineString(site.storey.windows).buffer(GLASS_MARGIN_M)
        options = [
            ((not room.kind.sitting, not room.needs_daylight, room.kind.access, glazed), room.name, lines)
            for glazed, lines in enumerate((self.stage.lines(free - glass), self.stage.lines(free)))
            for room in map(self.rooms.__getitem__, names)
            if lengths_of(shared_segments(self.placer.edges[room.name], lines)).max(initial=0)
            >= width + OUTDOOR_SPARE_M
        ]
        if options and not any(site.storey.keep.bars(name, None) for _, name, _ in options):
            _, name, lines = min(options, key=lambda option: option[0])
            self.placer.add(WantedDoor(name, None, width, walls=lines))
        return bool(options)
