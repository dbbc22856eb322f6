"""Measures how far it is along a storey's corridors to the stairs."""

from collections.abc import Sequence

import networkx as nx
import numpy as np

from solver_core.geometry.segments import lengths_of
from solver_core.geometry.shapes import Floats
from solver_core.large.circulation.centre_lines import graph_of, points_of
from solver_core.large.circulation.corridors import CorridorPlan

MOST_STOPS = 600
"""Walks are measured from about this many stops along the corridors at most."""
STAIRS_AT = 0.2
"""The door of the stairs lies this share of the way along a core's front."""
NO_WAY_M = 1e4
"""This length stands for the walk from a stop that has no way to the stairs."""
STOP_SPACING_M = 1.5
"""Stops lie up to this far apart, unless that would make too many."""


class Walks:
    """Walks start from stops along the corridors. `standing` are the fronts of the cores that are there already."""

    def __init__(self, plan: CorridorPlan, standing: Sequence[Floats] = ()) -> None:
        self.longest = plan.stage.site.brief.circulation.max_walk or plan.use.max_walk
        self._dead_end = plan.use.dead_end
        self._graph = graph_of(plan.lines, max(STOP_SPACING_M, float(lengths_of(plan.lines).sum()) / MOST_STOPS))
        self._stops = list(self._graph)
        self._points = points_of(plan.lines, self._stops)
        self.present = self.to(standing).min(axis=0, initial=np.inf)

    @property
    def are_short(self) -> bool:
        return bool((self.present <= self.longest).all())

    def to(self, fronts: Sequence[Floats]) -> Floats:
        """Return the length of the walk from each stop to each core's front."""
        doors = np.reshape([start + (end - start) * STAIRS_AT for start, end in fronts], (-1, 2))
        nearest = np.linalg.norm(doors[:, None] - self._points, axis=2).argmin(axis=1)
        reach = {}
        for stop in np.unique(nearest).tolist():
            lengths = nx.single_source_dijkstra_path_length(self._graph, self._stops[stop], weight="length")
            reach[stop] = [lengths.get(other, NO_WAY_M) for other in self._stops]
        along = np.reshape([reach[stop] for stop in nearest.tolist()], (-1, len(self._stops)))
        return along + np.linalg.norm(doors - self._points[nearest], axis=1)[:, None]

    def dead_end(self, ways_out: Floats) -> Floats | None:
        """Return the far end of the longest dead end, if that is too long. `ways_out` are points of doors or stairs."""
        if not len(ways_out) or not np.isfinite(self._dead_end):
            return None
        nearest = np.linalg.norm(ways_out[:, None] - self._points, axis=2).argmin(axis=1)
        doors, graph = {self._stops[stop] for stop in nearest.tolist()}, self._graph.copy()
        while tips := [stop for stop in graph if graph.degree[stop] < 2 and stop not in doors]:
            graph.remove_nodes_from(tips)
        lengths = nx.multi_source_dijkstra_path_length(self._graph, set(graph), weight="length")
        tip = max(lengths, key=lengths.__getitem__)
        return self._points[self._stops.index(tip)] if lengths[tip] > self._dead_end else None
