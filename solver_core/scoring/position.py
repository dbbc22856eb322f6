"""Marks each room, from 0 to 1, for where it lies among the others."""

from collections.abc import Iterator

import networkx as nx

from solver_core.model.plan import Plan, Room, Storey

OUTSIDE = ""
DOORS_TO = {
    "living": (("entry",), 2),
    "dining": (("living", "kitchen"), 1),
    "kitchen": (("living", "dining"), 1),
    "bedroom": (("bathroom",), 2),
    "bathroom": (("bedroom",), 2),
    "toilet": (("entry", "bedroom"), 2),
    "wardrobe": (("bedroom", "entry"), 2),
}
"""What each type should be close to, and within how many doors. "entry" is the way onto the storey."""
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
    doors.add_edges_from((OUTSIDE, room.name) for room in storey.rooms if level and room.type == "stairs")
    for room in storey.rooms:
        if not room.kind.circulation:
            yield max(_closeness(storey, doors, room) - _exposure(storey, doors, room), 0)


def _closeness(storey: Storey, doors: "nx.Graph[str]", room: Room) -> float:
    kinds, allowed = DOORS_TO.get(room.type, ((), 0))
    goals = [other.name for other in storey.rooms if other.type in kinds] + [OUTSIDE] * ("entry" in kinds)
    steps = nx.single_source_shortest_path_length(doors, room.name)
    least = min((steps.get(goal, len(doors)) for goal in goals), default=0)
    return 1 - EACH_FURTHER_DOOR * max(least - allowed, 0)


def _exposure(storey: Storey, doors: "nx.Graph[str]", room: Room) -> float:
    beside = [storey.room(name).kind for name in doors[room.name] if name != OUTSIDE]
    if room.type in ("bathroom", "toilet") and any(kind.walk_through and not kind.circulation for kind in beside):
        return OFF_THE_LIVING_ROOM
    private = not room.kind.walk_through and not room.kind.en_suite
    return WALKED_THROUGH * (private and not any(kind.walk_through for kind in beside))
