"""Lays the user's routes along a mesh."""

from collections.abc import Sequence
from itertools import pairwise

import networkx as nx
import numpy as np
import shapely
from numpy.typing import ArrayLike

from solver_core.errors import InfeasibleError
from solver_core.networks.mesh import Mesh
from solver_core.networks.problem import Edges

ASIDE_COST_PER_M = 0.1
"""An edge counts this many metres longer for each metre that it lies from the route's line."""


def route_path(mesh: Mesh, usable: Edges, points: ArrayLike, place: str) -> list[int]:
    """Return the vertices of the shortest way past the points, in their order. `place` names the route in an error."""
    graph, marks = mesh.graph(usable), np.asarray(points, dtype=float)
    if not graph:
        raise InfeasibleError(f"{place}: the mesh has no inner edge for it to follow. Use a smaller cell.")
    aside = shapely.distance(shapely.centroid(mesh.lines), shapely.LineString(marks))
    costs = np.round(mesh.lengths + ASIDE_COST_PER_M * aside, 3).tolist()
    path = [mesh.nearest(marks[0], graph)]
    try:
        for mark in marks[1:]:
            goal = mesh.nearest(mark, graph)
            path += nx.shortest_path(graph, path[-1], goal, lambda first, second, way: costs[way["number"]])[1:]
    except nx.NetworkXNoPath:
        raise InfeasibleError(f"{place}: obstacles or the outline leave no way along it. Move it.") from None
    return path


def edges_along(mesh: Mesh, paths: Sequence[Sequence[int]]) -> Edges:
    return frozenset(mesh.edge(*pair) for path in paths for pair in pairwise(path))
