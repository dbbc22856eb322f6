"""Marks each room, from 0 to 1, for where it lies among the others."""

from collections.abc import Iterator

import networkx as nx

from solver_core.model.plan import Plan, Room, Storey
from solver_core.model.room_types import ENTRY

OUTSIDE = ""
EACH_FURTHER_DOOR = 0.35
OFF_THE_LIVING_ROOM = 0.3
"""Taken from a bathroom or toilet that opens straight into a room where people cook, eat or sit."""
WALKED_THROUGH = 0.4
"""Taken from a private room that is reached only through another, unless it is en suite."""


def position_marks(plan: Plan, level: int) -> Iterator[float]:
    storey = plan.storeys[level]
    doors: nx.Graph[str] = nx.Graph()
    doors.add_nodes_from([OUTSIDE, *(room.name for room in storey.rooms)])
    for door in storey.doors:
        if door.kind == "entrance" or None not in door.rooms:
            doors.add_edge(door.rooms[0] or OUTSIDE, door.rooms[1] or OUTSIDE)
    doors.add_edges_from((OUTSIDE, room.name) for room in storey.rooms if level and room.kind.flight)
    for room in storey.rooms:
        if not room.kind.circulation:
            yield max(_closeness(storey, doors, room) - _exposure(storey, doors, room), 0)


def _closeness(storey: Storey, doors: "nx.Graph[str]", room: Room) -> float:
    kinds, allowed = room.kind.close_to, room.kind.close_within
    goals = [other.name for other in storey.rooms if other.kind.like in kinds] + [OUTSIDE] * (ENTRY in kinds)
    steps = nx.single_source_shortest_path_length(doors, room.name)
    least = min((steps.get(goal, len(doors)) for goal in goals), default=0)
    return 1 - EACH_FURTHER_DOOR * max(least - allowed, 0)


def _exposure(storey: Storey, doors: "nx.Graph[str]", room: Room) -> float:
    beside = [storey.room(name).kind for name in doors[room.name] if name != OUTSIDE]
    if room.kind.sanitary and any(kind.walk_through and not kind.circulation for kind in beside):
        return OFF_THE_LIVING_ROOM
    private = not room.kind.walk_through and not room.kind.en_suite
    return WALKED_THROUGH * (private and not any(kind.walk_through for kind in beside))
