"""Puts locks across the way to the goal, and each key behind the lock before it."""

from dataclasses import dataclass
from itertools import pairwise

import networkx as nx

from solver_core.networks.levels.rooms import Node, Rooms
from solver_core.runtime.refusal import Obstacle, Refusal


@dataclass(frozen=True)
class Puzzle:
    entrance: Node
    locks: dict[frozenset[Node], str]
    keys: dict[str, Node]


def set_puzzle(rooms: Rooms, ways: "nx.Graph[Node]") -> Puzzle:
    """The locks are spread evenly, and the last is at the boss's door or else the goal's.

    In a loop they lie on the longer way to the goal, and the last key also opens the shorter way.
    """
    names = rooms.board.spec.locks
    paths = sorted(
        nx.all_simple_paths(ways, rooms.start, rooms.end), key=lambda path: (_guarded(rooms, path), len(path))
    )
    path = paths[-1][:-1] if _guarded(rooms, paths[-1]) else paths[-1]
    doors = [pair for pair in pairwise(path) if not any(map(rooms.is_stairs, pair))]
    back = [[pair for pair in pairwise(other) if not any(map(rooms.is_stairs, pair))] for other in paths[:-1]]
    if len(doors) < len(names) or (names and not all(back)):
        raise Refusal(Obstacle.DOOR, f"the way to the goal has too few doors for {len(names)} locks")
    locks = {frozenset(doors[number * len(doors) // len(names) - 1]): name for number, name in enumerate(names, 1)}
    locks |= {frozenset(pairs[0]): names[-1] for pairs in back if names}
    keys: dict[str, Node] = {}
    passable = nx.Graph(pair for pair in ways.edges if frozenset(pair) not in locks)
    passable.add_nodes_from(ways)
    first_part = nx.single_source_shortest_path_length(passable, rooms.start)
    aside = nx.multi_source_dijkstra_path_length(ways, set(path))
    behind = rooms.start
    for pair in (pair for pair in doors if frozenset(pair) in locks):
        steps = nx.single_source_shortest_path_length(passable, behind)
        # Deep in a side branch, or without one, half way to the lock.
        keys[locks[frozenset(pair)]] = max(
            (node for node in sorted(steps) if not rooms.is_stairs(node)),
            key=lambda node: (aside[node], -abs(2 * steps[node] - steps[pair[0]] - 1)),
        )
        behind = pair[1]
    for node in sorted(first_part, key=lambda node: (first_part[node], node)):
        if node[0] == 0 and not rooms.is_stairs(node) and len(rooms.outer_walls(node)):
            return Puzzle(node, locks, keys)
    raise Refusal(Obstacle.DOOR, "no room before the first lock has an outer wall for the entrance")


def _guarded(rooms: Rooms, path: list[Node]) -> bool:
    """Tell whether a path reaches the goal through a boss room."""
    return rooms.board.is_boss(rooms.placements[path[-2]])
