"""Writes a solved level as a plan."""

from dataclasses import replace

import networkx as nx

from solver_core.geometry.shapes import rounded
from solver_core.layout.openings.door_placer import Shell, WantedDoor, hang_doors
from solver_core.model.elements import Door, Room
from solver_core.model.plan import JoinedBrief, Marker, Plan, Storey
from solver_core.networks.levels.locks import Puzzle
from solver_core.networks.levels.rooms import Node, Rooms
from solver_core.networks.tiling.fabric import dressing_of, envelope_of, room_of, windows_of

BUILDING = "mall"
"""A level's brief has this type of building, which is the one that asks least of its rooms."""
KEY_ASIDE_M = 0.8
"""A key in the start room lies this far from the spawn point."""


def plan_of(rooms: Rooms, ways: "nx.Graph[Node]", puzzle: Puzzle, seed: int) -> Plan:
    """Write the level as a plan. Its brief asks for each door, which lets a way lead through rooms of any type."""
    spec, floor = rooms.board.spec, rooms.board.floor
    envelope, levels = envelope_of(floor), range(spec.storeys)
    doors = [_doors(rooms, ways, puzzle, level) for level in levels]
    asked = [envelope | {"connect": [door.rooms for door in own if all(door.rooms)]} for own in doors]
    brief = JoinedBrief.model_validate(
        {"name": spec.name, "building": BUILDING, "dimensions": spec.dimensions, "storeys": asked}
    )
    storeys = []
    for level in levels:
        own = [_room(rooms, node) for node in rooms.placements if node[0] == level]
        windows = windows_of(floor, brief, level, rooms.shapes[level], own, doors[level])
        parts = {"rooms": own, "doors": doors[level], "windows": windows, "markers": _markers(rooms, puzzle, level)}
        storeys.append(Storey.model_validate(envelope | parts))
    return Plan(brief=brief, seed=seed, storeys=tuple(storeys))


def _room(rooms: Rooms, node: Node) -> Room:
    floor, placement, (level, name) = rooms.board.floor, rooms.placements[node], node
    if rooms.is_stairs(node):
        return room_of(floor, name, "stairs", rooms.shapes[level][name])
    template = rooms.board.spec.templates[placement.template]
    dressing = dressing_of(floor, template, placement)
    return room_of(floor, name, template.room_type, rooms.shapes[level][name], through=True, **dressing)


def _doors(rooms: Rooms, ways: "nx.Graph[Node]", puzzle: Puzzle, level: int) -> list[Door]:
    """Each door names first the room that is nearer to the start, and swings away from it."""
    floor, dimensions = rooms.board.floor, rooms.board.spec.dimensions
    wanted = []
    if level == 0:
        name, walls = puzzle.entrance[1], rooms.outer_walls(puzzle.entrance)[:1]
        wanted.append(WantedDoor(name, None, dimensions.entrance_width, "entrance", walls, centred=True))
    for here, there in nx.edge_bfs(ways, rooms.start):
        if here[0] == there[0] == level:
            wall, width = ways[here][there]["wall"], rooms.door_width(here, there)
            door = WantedDoor(here[1], there[1], width, walls=wall.run[None], near=wall.route, centred=True)
            if rooms.is_stairs(here) or rooms.is_stairs(there):
                wanted.append(replace(door, kind="opening"))
            else:
                wanted.append(replace(door, opens_into=1, lock=puzzle.locks.get(frozenset((here, there)))))
    return hang_doors(Shell(rooms.shapes[level], floor.shape, floor.frame, dimensions), wanted)


def _markers(rooms: Rooms, puzzle: Puzzle, level: int) -> list[Marker]:
    keys = [("key", node, name) for name, node in puzzle.keys.items()]
    markers = []
    for kind, node, name in ("spawn", rooms.start, None), *keys, ("goal", rooms.end, None):
        if node[0] == level:
            point = rooms.middle(node)
            if kind == "key" and node == rooms.start:
                point[0] += min(KEY_ASIDE_M, min(rooms.board.floor.mesh.lengths) / 4)
            place = rounded(rooms.board.floor.frame.points_out(point))
            markers.append(Marker.model_validate({"kind": kind, "room": node[1], "point": place, "name": name}))
    return markers
