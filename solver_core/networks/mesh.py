"""A flat mesh whose edges a network is chosen from."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Self

import networkx as nx
import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from solver_core.geometry.shapes import Floats

QUAD = 4
"""A quad has this many sides, and this many edges meet at a regular crossing."""


@dataclass(frozen=True, eq=False)
class Mesh:
    """Vertices, edges and faces are known by their numbers."""

    points: Floats
    faces: tuple[tuple[int, ...], ...]
    """Each face lists its vertices anticlockwise."""

    @classmethod
    def of(cls, points: ArrayLike, faces: Iterable[Sequence[int]]) -> Self:
        """Make a mesh from faces of either winding. Points that no face uses are dropped."""
        given, listed = np.asarray(points, dtype=float), [tuple(face) for face in faces]
        used = sorted({vertex for face in listed for vertex in face})
        number = {vertex: index for index, vertex in enumerate(used)}
        wound = [face if shapely.LinearRing(given[list(face)]).is_ccw else face[::-1] for face in listed]
        return cls(given[used], tuple(tuple(number[vertex] for vertex in face) for face in wound))

    @classmethod
    def of_lattice(cls, points: Floats, kept: NDArray[np.bool_] | None = None) -> Self:
        """Make a mesh from points of shape (rows, columns, 2), with all the cells between them or only those kept."""
        rows, columns, _ = points.shape
        firsts = [
            row * columns + column
            for row in range(rows - 1)
            for column in range(columns - 1)
            if kept is None or kept[row, column]
        ]
        return cls.of(points.reshape(-1, 2), [(at, at + 1, at + columns + 1, at + columns) for at in firsts])

    @cached_property
    def _numbers(self) -> dict[tuple[int, int], int]:
        pairs = {(min(pair), max(pair)) for face in self.faces for pair in pairwise((*face, face[0]))}
        return {pair: number for number, pair in enumerate(sorted(pairs))}

    @cached_property
    def edges(self) -> list[tuple[int, int]]:
        return list(self._numbers)

    def edge(self, first: int, second: int) -> int:
        return self._numbers[(first, second) if first < second else (second, first)]

    def across(self, edge: int, vertex: int) -> int:
        """Return the edge's other end."""
        return sum(self.edges[edge]) - vertex

    @cached_property
    def lengths(self) -> list[float]:
        return [math.dist(self.points[first], self.points[second]) for first, second in self.edges]

    @cached_property
    def spacing(self) -> float:
        """This is the mean length of an edge."""
        return math.fsum(self.lengths) / len(self.lengths)

    @cached_property
    def sides(self) -> list[tuple[int, ...]]:
        """This holds each face's edges, starting with the one that leaves its first vertex."""
        return [tuple(self.edge(*pair) for pair in pairwise((*face, face[0]))) for face in self.faces]

    @cached_property
    def edges_at(self) -> list[list[int]]:
        return _inverted(self.edges, len(self.points))

    @cached_property
    def faces_at(self) -> list[list[int]]:
        return _inverted(self.faces, len(self.points))

    @cached_property
    def faces_beside(self) -> list[list[int]]:
        """This holds the one or two faces beside each edge."""
        return _inverted(self.sides, len(self.edges))

    @cached_property
    def rim_edges(self) -> frozenset[int]:
        return frozenset(edge for edge, faces in enumerate(self.faces_beside) if len(faces) == 1)

    @cached_property
    def rim(self) -> frozenset[int]:
        return self.ends_of(self.rim_edges)

    @cached_property
    def polygons(self) -> NDArray[np.object_]:
        return np.array([shapely.Polygon(self.points[list(face)]) for face in self.faces])

    @cached_property
    def lines(self) -> NDArray[np.object_]:
        return np.asarray(shapely.linestrings(self.points[np.array(self.edges)]))

    def ends_of(self, edges: Iterable[int]) -> frozenset[int]:
        return frozenset(vertex for edge in edges for vertex in self.edges[edge])

    def straight_on(self, edge: int, vertex: int) -> int | None:
        """Return the edge that carries this one on through a crossing of four."""
        if len(self.edges_at[vertex]) != QUAD or vertex in self.rim:
            return None
        own = set(self.faces_beside[edge])
        return next(other for other in self.edges_at[vertex] if own.isdisjoint(self.faces_beside[other]))

    def within(self, vertex: int, steps: int) -> set[int]:
        """Return the vertices that many edges away or fewer."""
        found = front = {vertex}
        for _ in range(steps):
            front = {self.across(edge, here) for here in front for edge in self.edges_at[here]} - found
            found = found | front
        return found

    def nearest(self, point: ArrayLike, among: Iterable[int] | None = None) -> int:
        choices = np.arange(len(self.points)) if among is None else np.array(sorted(among))
        return int(choices[np.hypot(*(self.points[choices] - point).T).round(6).argmin()])

    def graph(self, edges: Iterable[int]) -> "nx.Graph[int]":
        """Return the graph of these edges, each with its `number` and `length`."""
        graph: nx.Graph[int] = nx.Graph()
        for edge in sorted(edges):
            graph.add_edge(*self.edges[edge], number=edge, length=self.lengths[edge])
        return graph

    def subdivided(self) -> "Mesh":
        """Cut each face into quads. Old vertices keep their numbers, and the middles of the edges follow in order."""
        middles = self.points[np.array(self.edges)].mean(axis=1)
        centres = [self.points[list(face)].mean(axis=0) for face in self.faces]
        count = len(self.points)
        faces = tuple(
            (vertex, count + sides[corner], count + len(middles) + number, count + sides[corner - 1])
            for number, (face, sides) in enumerate(zip(self.faces, self.sides))
            for corner, vertex in enumerate(face)
        )
        return Mesh(np.concatenate([self.points, middles, np.array(centres)]), faces)


def _inverted(groups: Sequence[Sequence[int]], count: int) -> list[list[int]]:
    holders: list[list[int]] = [[] for _ in range(count)]
    for number, group in enumerate(groups):
        for member in group:
            holders[member].append(number)
    return holders
