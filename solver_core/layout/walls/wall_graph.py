"""Reads a layout as straight walls that move along their normals, each corner a linear function of the moves.

A linear form is a vector with one coefficient for each wall's move and a last entry for its present value.
"""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely
from networkx.utils import UnionFind
from numpy.typing import NDArray
from shapely import Polygon

from solver_core.geometry.cleaning import Layout
from solver_core.geometry.segments import Bools, Ints, directions_of, lengths_of, shared_lengths
from solver_core.geometry.shapes import Floats
from solver_core.layout.problem.problem import Problem

EXACT_M = 2e-3
"""Points and edges that lie this close count as coincident."""
PARALLEL_SINE = 0.25
"""Edges that meet at an angle with a smaller sine than this are too near parallel for their corner to slide."""
WALL = -1
"""This stands for a missing number: an inner edge has no edge of the floor, and an outer edge has no wall."""
REFLEX_SINE = 0.2
"""A corner points into its room if the ring turns right there by an angle with a greater sine than this."""
SKEW_DIRECTION = (1.0, 0.618)
"""A wall's normal is the one that leans this way, a direction along which hardly any wall runs."""


@dataclass
class _Edge:
    """An edge of a room's ring has the room on its left. It may have no length yet."""

    start: tuple[float, float]
    along: tuple[float, float]
    floor_edge: int
    """This is the number of the floor's edge that it lies on, or WALL for an inner edge."""
    wall: int = WALL


@dataclass(frozen=True, eq=False)
class Partition:
    """A partition lists all rooms' edges in ring order. Edge e runs from corner e to corner following[e]."""

    names: list[str]
    room: Ints
    ring: Ints
    following: Ints
    along: Floats
    wall: Ints
    """Each edge is a face of the wall with this number, which is WALL for an edge on the floor's boundary."""
    corners: Floats
    """The corners are linear forms, in an array of shape (edges, 2, walls + 1)."""

    @property
    def walls(self) -> int:
        return self.corners.shape[2] - 1

    @cached_property
    def points(self) -> Floats:
        return self.corners[:, :, -1]

    @cached_property
    def previous(self) -> Ints:
        return np.argsort(self.following)

    @cached_property
    def inward(self) -> Floats:
        return np.stack([-self.along[:, 1], self.along[:, 0]], axis=1)

    @cached_property
    def lengths(self) -> Floats:
        return np.einsum("ek,ekw->ew", self.along, self.corners[self.following] - self.corners)

    @cached_property
    def reflex(self) -> Bools:
        """Return whether each corner points into its room."""
        return (self.inward[self.previous] * self.along).sum(axis=1) < -REFLEX_SINE

    @cached_property
    def real(self) -> Ints:
        """Return the numbers of the edges that have a length."""
        return np.flatnonzero(self.lengths[:, -1] > 1e-6)

    @cached_property
    def segments(self) -> Floats:
        """Return the ends of the edges that have a length."""
        return np.stack([self.points, self.points[self.following]], axis=1)[self.real]

    @cached_property
    def areas(self) -> Floats:
        """Return the area of each room as a linear form, which is right to first order."""
        offsets = np.einsum("ek,ekw->ew", self.inward, self.corners)
        forms = -((self.room == np.arange(len(self.names))[:, None]) * self.lengths[:, -1]) @ offsets
        forms[:, -1] /= 2
        return forms

    def moved(self, moves: Floats) -> dict[str, Polygon]:
        points = self.corners @ np.append(moves, 1)
        rings = shapely.linearrings(points, indices=self.ring)
        room_of_ring = self.room[np.unique(self.ring, return_index=True)[1]]
        return dict(zip(self.names, shapely.polygons(rings, indices=room_of_ring)))


def partition_of(problem: Problem, layout: Layout, variant: int) -> Partition:
    """Where walls cross, or end in a slanted corner, there are two ways to let them move; `variant` picks one."""
    names = [room.name for room in problem.rooms]
    floor = _floor_of(problem)
    rings, ring_room = shapely.get_rings(shapely.orient_polygons([layout[name] for name in names]), return_index=True)
    loops = floor.edges_round(rings)
    pinned = _number_walls(loops, floor, variant)
    loops = [floor.with_hosts(loop, variant) for loop in loops]

    edges = [edge for loop in loops for edge in loop]
    sizes = [len(loop) for loop in loops]
    ring = np.repeat(np.arange(len(loops)), sizes)
    following = np.arange(1, len(edges) + 1)
    following[np.cumsum(sizes) - 1] -= sizes
    previous = np.argsort(following)
    along, wall = np.array([edge.along for edge in edges]), np.array([edge.wall for edge in edges])

    # A wall moves along one normal, whichever face we see it from.
    normal = np.stack([-along[:, 1], along[:, 0]], axis=1)
    normal *= np.where(normal @ SKEW_DIRECTION < 0, -1, 1)[:, None]
    sine = normal[previous, 0] * normal[:, 1] - normal[previous, 1] * normal[:, 0]
    sharp = np.abs(sine) >= PARALLEL_SINE
    pinned |= {*wall[~sharp].tolist(), *wall[previous][~sharp].tolist(), WALL}
    shift = np.zeros((len(edges), wall.max() + 2))
    free = np.flatnonzero(~np.isin(wall, list(pinned)))
    shift[free, wall[free]] = 1
    turned = np.stack([normal[:, 1], -normal[:, 0]], axis=1)
    corners = turned[:, :, None] * shift[previous, None] - turned[previous, :, None] * shift[:, None]
    corners /= np.where(sharp, sine, 1)[:, None, None]
    corners[:, :, -1] = [edge.start for edge in edges]
    return Partition(names, ring_room[ring], ring, following, along, wall, corners)


@lru_cache(maxsize=4)
def _floor_of(problem: Problem) -> "_Floor":
    return _Floor(problem.edges)


class _Floor:
    def __init__(self, edges: Floats) -> None:
        self.edges = edges
        self.along = directions_of(edges).tolist()
        self.corners = edges[:, 0].tolist()
        self.before = np.abs(edges[:, None, 0] - edges[None, :, 1]).sum(axis=2).argmin(axis=1).tolist()
        self._at: dict[tuple[float, float], int | None] = {}

    def corner_at(self, point: tuple[float, float]) -> int | None:
        """Return the edge of the floor that starts at this point, if one does."""
        if point not in self._at:
            near = (number for number, corner in enumerate(self.corners) if math.dist(point, corner) < EXACT_M)
            self._at[point] = min(near, key=lambda number: math.dist(point, self.corners[number]), default=None)
        return self._at[point]

    def edges_round(self, rings: NDArray[np.object_]) -> list[list[_Edge]]:
        """Return each ring's edges, split where they leave the floor's boundary."""
        points, ring = shapely.get_coordinates(rings, return_index=True)
        kept = (ring[1:] == ring[:-1]) & (np.abs(np.diff(points, axis=0)).sum(axis=1) > 1e-7)
        segments, ring = np.stack([points[:-1][kept], points[1:][kept]], axis=1), ring[:-1][kept]
        along, lengths = directions_of(segments), lengths_of(segments)
        offsets = self.edges[None, :, 0] - segments[:, None, 0]
        at = (offsets * along[:, None]).sum(axis=2)
        away = np.abs(offsets[:, :, 0] * along[:, None, 1] - offsets[:, :, 1] * along[:, None, 0])
        cuts = (away < EXACT_M) & (at > EXACT_M) & (at < lengths[:, None] - EXACT_M)
        pieces: list[tuple[list[float], list[float]]] = []
        source: list[int] = []
        for number, ((start, end), cut) in enumerate(zip(segments.tolist(), cuts.any(axis=1).tolist())):
            passed = sorted(np.flatnonzero(cuts[number]), key=at[number].__getitem__) if cut else ()
            stops = [self.corners[corner] for corner in passed]
            pieces += zip([start, *stops], [*stops, end])
            source += [number] * (len(stops) + 1)
        split = np.array(pieces)
        shared = shared_lengths(split, self.edges, EXACT_M)
        hosts = np.where(shared.max(axis=1) > 0.5 * lengths_of(split), shared.argmax(axis=1), WALL).tolist()
        loops: list[list[_Edge]] = [[] for _ in rings]
        for (start, _), number, host in zip(pieces, source, hosts):
            x, y = along[number].tolist() if host == WALL else self.along[host]
            loops[ring[number]].append(_Edge((start[0], start[1]), (x, y), host))
        return loops

    def with_hosts(self, loop: list[_Edge], variant: int) -> list[_Edge]:
        """Add the edges, so far of no length, along which walls that end in a corner of the floor can slide."""
        result = []
        for before, edge in zip(loop[-1:] + loop, loop):
            corner = self.corner_at(edge.start) if WALL in (before.floor_edge, edge.floor_edge) else None
            if corner is not None:
                arriving, leaving = (self._host(side, corner, variant) for side in (before, edge))
                if arriving is not None and leaving is not None:
                    for host in dict.fromkeys([arriving, leaving]):
                        if host not in (before.floor_edge, edge.floor_edge):
                            x, y = self.along[host]
                            result.append(_Edge(edge.start, (x, y), host))
            result.append(edge)
        return result

    def _host(self, edge: _Edge, corner: int, variant: int) -> int | None:
        if edge.floor_edge != WALL:
            return edge.floor_edge
        hosts = [
            host for host in (self.before[corner], corner) if abs(_sine(edge.along, self.along[host])) >= PARALLEL_SINE
        ]
        return hosts[variant % len(hosts)] if hosts else None


def _number_walls(loops: list[list[_Edge]], floor: _Floor, variant: int) -> set[int]:
    """Give the faces of one wall one number, and return the walls that must stay where they are."""
    pairs = [(edge, after) for loop in loops for edge, after in zip(loop, loop[1:] + loop) if edge.floor_edge == WALL]
    if not pairs:
        return set()
    faces = [edge for edge, _ in pairs]
    segments = np.array([(edge.start, after.start) for edge, after in pairs])
    groups = UnionFind(range(len(faces)))
    for first, second in np.argwhere(np.triu(shared_lengths(segments, segments, 2 * EXACT_M) > 1e-5, 1)).tolist():
        groups.union(first, second)

    # Of two walls that cross, one must stay in one piece.
    along = directions_of(segments)
    meets = (np.abs(segments[:, None, 1] - segments[None, :, 0]).sum(axis=2) < EXACT_M) & (along @ along.T > 0.999)
    grazing = []
    for first, second in np.argwhere(meets).tolist():
        at_corner = floor.corner_at(faces[second].start) is not None
        if at_corner or (abs(along[first, 0]) > abs(along[first, 1])) == bool(variant % 2):
            groups.union(first, second)
        if at_corner:
            grazing.append(faces[first])
    numbers: dict[int, int] = {}
    for index, face in enumerate(faces):
        face.wall = numbers.setdefault(groups[index], len(numbers))
    return {face.wall for face in grazing}


def _sine(first: tuple[float, float], second: list[float]) -> float:
    return first[0] * second[1] - first[1] * second[0]
