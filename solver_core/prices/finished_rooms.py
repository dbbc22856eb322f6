"""The rules that need a storey's doors and windows."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import networkx as nx
import numpy as np
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.segments import boundary_segments, lengths_of, shared_spans
from solver_core.geometry.shapes import depth_behind, grown, normal_into, strip
from solver_core.model.brief import ON_OUTLINE_M
from solver_core.model.elements import Door, Room
from solver_core.model.plan import Storey
from solver_core.model.site import SAME_WAY_COSINE, Site
from solver_core.model.vocabulary.needs import ENTRY, RoomType
from solver_core.parts.roofs.attic import attic_of
from solver_core.parts.walls import is_vehicle_door
from solver_core.prices.daylight import lit_share
from solver_core.prices.table import Subject, rule

OUTSIDE = ""
"""The node of a door graph that stands for the way onto the storey."""
CLASH_M2 = 0.1
"""Two leaves strike each other when their sweeps share more floor than this."""


@dataclass(frozen=True, eq=False)
class FinishedStorey:
    site: Site
    storey: Storey

    @cached_property
    def floors(self) -> dict[str, BaseGeometry]:
        """Each room less the fixed elements in it."""
        return {room.name: room.shape - self.site.fixed for room in self.storey.rooms}

    @cached_property
    def doors(self) -> "nx.Graph[str]":
        graph: nx.Graph[str] = nx.Graph()
        graph.add_nodes_from([OUTSIDE, *(room.name for room in self.storey.rooms)])
        for door in self.storey.doors:
            if door.kind == "entrance" or None not in door.rooms:
                graph.add_edge(door.rooms[0] or OUTSIDE, door.rooms[1] or OUTSIDE)
        graph.add_edges_from(
            (OUTSIDE, room.name) for room in self.storey.rooms if not self.site.is_ground and room.kind.flight
        )
        return graph

    def vehicle_door(self, room: Room) -> Door | None:
        doors = self.storey.doors_of(room.name) if room.kind.vehicle_door else []
        return next((door for door in doors if is_vehicle_door(door, room.kind)), None)

    def beside(self, room: Room) -> list[RoomType]:
        """The types of the rooms that its doors lead to."""
        return [self.storey.room(name).kind for name in self.doors[room.name] if name != OUTSIDE]


@rule(Subject.STOREY, "position", 0.15)
def door_clash(floor: FinishedStorey, room: Room) -> float:
    """Each two door leaves that strike each other."""
    doors = floor.storey.doors_of(room.name)
    swung = [door.segment for door in doors if door.opens_into is not None and door.rooms[door.opens_into] == room.name]
    if len(swung) < 2:
        return 0.0
    sweeps = [strip(leaf, normal_into(leaf, room.shape), 0, math.dist(*leaf)) for leaf in swung]
    return sum((first & second).area > CLASH_M2 for first, second in combinations(sweeps, 2))


@rule(Subject.STOREY, "dimensions", 0.25)
def no_blank_wall(floor: FinishedStorey, room: Room) -> float:
    """A room has no wall free of doors and windows for its largest piece, as for a bed."""
    if not room.kind.blank_wall:
        return 0.0
    openings = [door.segment for door in floor.storey.doors_of(room.name)]
    openings += [window.segment for window in floor.storey.windows if window.room == room.name]
    walls = boundary_segments([room.shape])[0]
    low, high = (np.sort(ends, axis=1) for ends in shared_spans(walls, np.reshape(openings, (-1, 2, 2))))
    blanks = np.column_stack([low, lengths_of(walls)]) - np.column_stack([np.zeros(len(walls)), high])
    return float(blanks.max() < room.kind.blank_wall)


@rule(Subject.STOREY, "position", 1.5)
def captive_bathroom(floor: FinishedStorey, room: Room) -> float:
    """A bedroom has two bathrooms behind it unasked, or every bathroom of its storey is behind another bedroom."""
    if not room.kind.sleeping or not (baths := [one.name for one in floor.storey.rooms if one.kind.bathing]):
        return 0.0
    asked = {name for first, others in floor.site.storey.door_choices() for name in (first, *others)}
    hosts = {name: [floor.storey.room(one) for one in floor.doors[name] if one != OUTSIDE] for name in baths}
    own = [name for name in baths if hosts[name] == [room]]
    shared = any(not host.kind.sleeping or host is room for name in baths for host in hosts[name])
    return len(set(own) - asked) > 1 or not (shared or OUTSIDE in floor.doors[room.name])


@rule(Subject.STOREY, "position", 2.5)
def shut_in_garage(floor: FinishedStorey, room: Room) -> float:
    """A garage on the ground has no door for its vehicle."""
    return bool(room.kind.vehicle_door) and floor.site.is_ground and floor.vehicle_door(room) is None


@rule(Subject.STOREY, "dimensions", 0.8)
def short_bay(floor: FinishedStorey, room: Room) -> float:
    """Each metre by which the floor behind a garage's door is too short for the vehicle."""
    door = floor.vehicle_door(room)
    return max(room.kind.good_length - depth_behind(door.segment, room.shape), 0) if door else 0.0


@rule(Subject.STOREY, "position", 0.6)
def garage_off_street(floor: FinishedStorey, room: Room) -> float:
    """A garage's door faces another way than the front door."""
    front = next((door for door in floor.storey.doors if door.kind == "entrance"), None)
    if not front or not (door := floor.vehicle_door(room)):
        return 0.0
    first, second = (normal_into(one.segment, floor.site.outline) for one in (front, door))
    return float(first @ second < SAME_WAY_COSINE)


@rule(Subject.STOREY, "position", 0.5)
def low_door(floor: FinishedStorey, room: Room) -> float:
    """Each door in an attic, and each way between doors, that would need a dormer for its headroom."""
    if not (attic := attic_of(floor.site.brief, floor.site.level)):
        return 0.0
    roomy, doors = grown(attic.standing, ON_OUTLINE_M), floor.storey.doors_of(room.name)
    low = sum(not roomy.covers(LineString(door.segment)) for door in doors if door.rooms[0] == room.name)
    return low + attic.bars_the_way(room.shape, [door.segment for door in doors])


@rule(Subject.STOREY, "position", 0.5)
def private_under_void(floor: FinishedStorey, room: Room) -> float:
    """Each square metre of a private room that lies under a void which the user has drawn."""
    above = floor.site.brief.storeys[floor.site.level + 1 : floor.site.level + 2]
    voids = [Polygon(item.polygon) for storey in above for item in storey.fixed if item.type == "void"]
    return 0.0 if room.kind.walk_through else sum((void & room.shape).area for void in voids)


@rule(Subject.FINALIST, "position", 0.35, worst=1 / 0.35)
def doors_away(floor: FinishedStorey, room: Room) -> float:
    """Each door too many between a room and what it belongs near, as a bedroom does near a bathroom."""
    kinds = room.kind.close_to
    goals = [other.name for other in floor.storey.rooms if other.kind.like in kinds] + [OUTSIDE] * (ENTRY in kinds)
    steps = nx.single_source_shortest_path_length(floor.doors, room.name) if goals else {}
    return max(min((steps.get(goal, len(floor.doors)) for goal in goals), default=0) - room.kind.close_within, 0)


@rule(Subject.FINALIST, "position", 0.3, worst=1 / 0.3)
def toilet_on_show(floor: FinishedStorey, room: Room) -> float:
    """A toilet or bathroom opens straight into a room where people cook, eat or sit."""
    return room.kind.sanitary and any(kind.walk_through and not kind.circulation for kind in floor.beside(room))


@rule(Subject.FINALIST, "position", 0.4, worst=1 / 0.4)
def behind_private_room(floor: FinishedStorey, room: Room) -> float:
    """A private room that is not en suite is reached only through another."""
    private = not room.kind.walk_through and not room.kind.en_suite
    return private and not any(kind.walk_through for kind in floor.beside(room))


@rule(Subject.FINALIST, "daylight", 1.0, worst=1)
def unlit_floor(floor: FinishedStorey, room: Room) -> float:
    """The share of a habitable room that sees no window within 5 m."""
    return 1 - lit_share(floor.storey, floor.floors, room.name) if is_habitable(room) else 0.0


def is_habitable(room: Room) -> bool:
    return room.kind.daylight or room.kind.cooking
