"""Joins the centre-lines of corridors up, cuts their dead ends back, and gives them width."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import networkx as nx
import numpy as np
import shapely
from shapely import LineString
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.segments import directions_of, lengths_of, lines_of, segments_of
from solver_core.geometry.shapes import Floats, left_of, strip
from solver_core.large.wings import FAR_M

TOUCH_M = 0.06
"""Two centre-lines meet if they come this close."""
TURN_M = 6.0
"""A bend in a new corridor counts as this much length."""
Stop = tuple[int, float]
"""A stop is a line's index and a distance along that line."""
TURN_SINE = 0.05
"""Two lines meet in a bend if the sine of their angle is greater than this."""
BRANCH_TURN_SHARE = 0.1
"""Branching off an existing corridor counts as this share of a bend."""


def junctions(lines: Floats) -> Iterator[tuple[Stop, Stop]]:
    """Yield the places where two lines cross, or one ends on another."""
    shapes = lines_of(lines)
    first, second = shapely.STRtree(shapes).query(shapes, "dwithin", TOUCH_M)
    order = np.lexsort((second, first))
    first, second = (indices[order][first[order] < second[order]] for indices in (first, second))
    meeting = shapely.get_coordinates(shapely.shortest_line(shapes[first], shapes[second])).reshape(-1, 2, 2)
    along = directions_of(lines)
    at = [
        np.round(((meeting[:, side] - lines[own, 0]) * along[own]).sum(axis=1), 4).tolist()
        for side, own in enumerate((first, second))
    ]
    return zip(zip(first.tolist(), at[0]), zip(second.tolist(), at[1]))


def graph_of(lines: Floats, spacing: float = math.inf) -> "nx.Graph[Stop]":
    """Edges have a `length`, and say whether they `turn`. Lines have a stop at least every `spacing` metres."""
    graph: nx.Graph[Stop] = nx.Graph()
    along, stops = directions_of(lines).tolist(), defaultdict(set)
    for here, there in junctions(lines):
        (x0, y0), (x1, y1) = along[here[0]], along[there[0]]
        graph.add_edge(here, there, length=0, turn=abs(x0 * y1 - x1 * y0) > TURN_SINE)
        for line, at in here, there:
            stops[line].add(at)
    for line, length in enumerate(lengths_of(lines).tolist()):
        regular = np.round(np.linspace(0, length, int(length / spacing) + 2), 4).tolist()
        for start, end in pairwise(sorted(stops[line].union(regular))):
            graph.add_edge((line, start), (line, end), length=end - start, turn=False)
    return graph


def points_of(lines: Floats, stops: list[Stop]) -> Floats:
    line, at = np.array([stop[0] for stop in stops]), np.array([stop[1] for stop in stops])
    return lines[line, 0] + at[:, None] * directions_of(lines)[line]


def within(lines: Floats, region: BaseGeometry) -> Floats:
    """Return the parts of the lines that lie in a region."""
    parts = shapely.get_parts(shapely.intersection(shapely.linestrings(lines), region))
    ends = [(part.coords[0], part.coords[-1]) for part in parts if part.length > 2 * TOUCH_M]
    return np.reshape(ends, (-1, 2, 2))


def prolonged(lines: Floats, by: float = FAR_M) -> Floats:
    return lines + np.array([-by, by])[None, :, None] * directions_of(lines)[:, None]


def run_on(lines: Floats, passable: BaseGeometry, reach: float) -> Floats:
    """Each end goes straight on to another corridor, where one lies within reach."""
    lines = lines.copy()
    for index, end in [(index, end) for index in range(len(lines)) for end in (0, 1)]:
        others = shapely.multilinestrings(np.delete(lines, index, axis=0))
        tip, ahead = lines[index, end], directions_of(lines[index : index + 1])[0] * (1 if end else -1)
        met = shapely.get_coordinates(LineString(tip + np.outer((2 * TOUCH_M, reach), ahead)) & others)
        if len(met) and passable.covers(LineString([tip, stop := met[((met - tip) @ ahead).argmin()]])):
            lines[index, end] = stop if (stop - tip) @ ahead > 3 * TOUCH_M else tip
    return lines


def is_joined(lines: Floats) -> bool:
    return nx.is_connected(graph_of(lines))


def joined(lines: Floats, possible: Floats) -> Floats | None:
    """Add the shortest and straightest stretches of the possible lines that make one network, if any do."""
    every = np.concatenate([lines, possible])
    graph = graph_of(every)
    own = graph.subgraph(stop for stop in graph if stop[0] < len(lines))
    reached, *waiting = sorted((sorted(part) for part in nx.connected_components(own)), key=lambda part: -len(part))
    added = []

    def effort(here: Stop, there: Stop, edge: dict[str, Any]) -> float:
        """Leaving a corridor at a right angle is no bend to speak of."""
        return float(
            edge["length"] + TURN_M * edge["turn"] * (1 if min(here[0], there[0]) >= len(lines) else BRANCH_TURN_SHARE)
        )

    while waiting:
        found: Any = nx.multi_source_dijkstra(graph, reached, weight=effort)
        costs, paths = found
        ends = [(round(costs[stop], 3), stop, part) for part in waiting for stop in part if stop in costs]
        if not ends:
            return None
        _, stop, part = min(ends)
        path = paths[stop]
        route = shapely.simplify(LineString(points_of(every, path)), 0.9 * TOUCH_M)
        added += [segment for segment in segments_of(route) if math.dist(*segment) > TOUCH_M]
        reached = [*reached, *path, *part]
        waiting.remove(part)
    return np.concatenate([lines, np.reshape(added, (-1, 2, 2))])


def cut_back(lines: Floats, reaches: Floats, stub: float, alone: float) -> Floats:
    """Shorten the dead ends of the first lines by their reach, but never past a junction.

    A branch keeps `stub` metres, and a line that meets no other keeps `alone`.
    """
    stops = defaultdict(list)
    for pair in junctions(lines):
        for line, at in pair:
            stops[line].append(at)
    result, along = lines.copy(), directions_of(lines)
    for line, (reach, length) in enumerate(zip(reaches.tolist(), lengths_of(lines).tolist())):
        kept = stops[line] or [max((length - alone) / 2, 0), min((length + alone) / 2, length)]
        start, end = min(reach, *kept), max(length - reach, *kept)
        if end - start < stub:
            start, end = (max(end - stub, 0), end) if start > length - end else (start, min(start + stub, length))
        result[line] = lines[line, 0] + np.outer((start, end), along[line])
    return result


def widened(lines: Floats, width: float, floor: BaseGeometry) -> BaseGeometry:
    """Return the floor that the corridors cover, with mitred bends, and flush with a facade that they run into."""
    edge, half = floor.boundary, width / 2
    strips = [strip(line, left_of(*line), -half, half) for line in lines]
    beyond = prolonged(lines, width)
    caps = [
        [strip(np.array([line[end], far[end]]), left_of(*line), -half, half) for end in (0, 1)]
        for line, far in zip(lines, beyond)
    ]
    lengths = lengths_of(lines)
    for pair in junctions(lines):
        for (line, at), (other, _) in pair, pair[::-1]:
            for end in np.flatnonzero([at < 2 * TOUCH_M, at > lengths[line] - 2 * TOUCH_M]).tolist():
                strips.append(caps[line][end] & strip(beyond[other], left_of(*lines[other]), -half, half))
    strips += [caps[line][end] for line, end in np.argwhere(shapely.dwithin(edge, shapely.points(lines), 0.01))]
    return shapely.union_all([part for part in strips if part.area > 1e-6], grid_size=1e-6) & floor
