"""Finds a loop through every node of a graph by Pósa's rotations, which scale far beyond an exact search."""

from collections.abc import Collection, Sequence
from itertools import pairwise

import numpy as np

STEPS_PER_NODE = 150
"""The search gives up after this many steps for each node of the graph."""
FLIP_CHANCE = 0.05
"""A path that is stuck goes on from its other end with this probability."""


def rotated_loop(
    neighbours: Sequence[Sequence[int]], forced: Collection[frozenset[int]], rng: np.random.Generator
) -> list[int] | None:
    """Return the nodes in order, with the forced pairs side by side; or None, which proves nothing.

    A path grows into the tightest corner first. When stuck, its end joins an earlier node and the rest turns round.
    """
    bound = [[other for other in own if frozenset((node, other)) in forced] for node, own in enumerate(neighbours)]
    path = [min(range(len(neighbours)), key=lambda node: len(bound[node]))]
    waiting = set(range(len(neighbours))) - set(path)
    for draw, flip in rng.random((STEPS_PER_NODE * len(neighbours), 2)).tolist():
        end = path[-1]
        onward = [node for node in bound[end] if node in waiting]
        onward = onward or [node for node in neighbours[end] if node in waiting and len(bound[node]) < 2]
        if onward:
            path.append(min(onward, key=lambda node: len(waiting.intersection(neighbours[node]))))
            waiting.remove(path[-1])
        elif not waiting and path[0] in neighbours[end]:
            if set(forced) <= set(map(frozenset, pairwise([*path, path[0]]))):
                return path
            path.reverse()
        elif flip < FLIP_CHANCE:
            path.reverse()
        elif (pivot := neighbours[end][int(draw * len(neighbours[end]))]) not in waiting:
            after = path.index(pivot) + 1
            if path[after] not in bound[pivot]:
                path[after:] = path[: after - 1 : -1]
    return None
