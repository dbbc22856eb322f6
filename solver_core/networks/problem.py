"""A network problem: which edges of a mesh to choose, under which rules."""

import heapq
import math
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from solver_core.networks.mesh import QUAD, Mesh
from solver_core.networks.spec import NetworkRules

FEATURES = ("dead_ends", "branches", "zigzags", "too_close", "t_junctions")
"""These are the local features that the rules of a network can allow, penalise or forbid."""
STEPS_PER_EDGE = 10
"""Lengths are counted in whole steps, this many to an edge of mean length."""
DETOUR_EDGES = 2
"""A link may be this much longer than the shortest way on the mesh."""

Edges = frozenset[int]
Case = tuple[tuple[int, ...], tuple[int, ...]]
"""A case lists edges that are all chosen, and then edges of which none is."""


@dataclass(frozen=True, eq=False)
class Pattern:
    """A local feature at one place. It is there when any of its cases holds."""

    feature: str
    cases: tuple[Case, ...]

    def occurs(self, edges: Edges) -> bool:
        return any(edges.issuperset(on) and edges.isdisjoint(off) for on, off in self.cases)


@dataclass(frozen=True, eq=False)
class Problem:
    mesh: Mesh
    rules: NetworkRules
    sinks: frozenset[int]
    """Every chosen edge has a way to one of these vertices."""
    coverage: int | None = None
    """Every vertex is within this many edges of the network."""
    exempt: frozenset[int] = frozenset()
    """These vertices need no cover."""
    blocked: Edges = frozenset()
    forced: Edges = frozenset()
    built: Edges = frozenset()
    """These edges are an earlier network, which costs nothing, covers, counts in features and is entered at its sinks.
    """
    stops: frozenset[int] = frozenset()
    """The network must reach these vertices."""
    ends: frozenset[int] = frozenset()
    """The network may end at these vertices, as at a sink, without that being a dead end."""
    links: tuple[tuple[int, int], ...] = ()
    """Each of these pairs of vertices is joined with a detour of at most DETOUR_EDGES."""
    one_piece: bool = False
    """Whether the parts that lead to different sinks must also be joined to each other. Each sink must have an edge."""

    @cached_property
    def open_edges(self) -> Edges:
        return frozenset(range(len(self.mesh.edges))) - self.blocked - self.built

    @cached_property
    def steps(self) -> list[int]:
        """This holds each edge's length in steps. The lengths have no common factor, so on an even mesh each is 1."""
        return [count // self._factor for count in self._fine_steps]

    @property
    def unit(self) -> float:
        """An edge of mean length is this many steps long."""
        return STEPS_PER_EDGE / self._factor

    @cached_property
    def _fine_steps(self) -> list[int]:
        return [max(round(STEPS_PER_EDGE * length / self.mesh.spacing), 1) for length in self.mesh.lengths]

    @cached_property
    def _factor(self) -> int:
        return math.gcd(*self._fine_steps)

    def penalty(self, feature: str) -> float:
        """Return what one occurrence of a feature costs, which is infinite if it is forbidden."""
        treatment = getattr(self.rules, feature)
        return {"allowed": 0.0, "forbidden": math.inf}[treatment] if isinstance(treatment, str) else float(treatment)

    def distances(self, edges: Collection[int], sources: Iterable[int], hops: bool = False) -> dict[int, int]:
        """Return how far each vertex that these edges reach is from the nearest source, in steps or, with `hops`, in
        edges.
        """
        found: dict[int, int] = {}
        waiting = [(0, vertex) for vertex in sorted(sources)]
        while waiting:
            distance, vertex = heapq.heappop(waiting)
            if vertex not in found:
                found[vertex] = distance
                for edge in self.mesh.edges_at[vertex]:
                    if edge in edges and (other := self.mesh.across(edge, vertex)) not in found:
                        heapq.heappush(waiting, (distance + (1 if hops else self.steps[edge]), other))
        return found

    @cached_property
    def nearest_sink(self) -> dict[int, int]:
        """This holds the least distance to a sink that any network could give each vertex."""
        return self.distances(self.open_edges, self.sinks)

    @cached_property
    def coverers(self) -> dict[int, list[int]]:
        """For each vertex that still needs cover, this holds the vertices that could give it."""
        if self.coverage is None:
            return {}
        served = self.mesh.ends_of(self.built)
        usable = self.mesh.ends_of(self.open_edges).intersection(self.nearest_sink)
        near = {vertex: self.mesh.within(vertex, self.coverage) for vertex in range(len(self.mesh.points))}
        return {
            vertex: sorted(others & usable)
            for vertex, others in near.items()
            if vertex not in self.exempt and served.isdisjoint(others)
        }

    @cached_property
    def link_reaches(self) -> list[tuple[dict[int, int], dict[int, int], int]]:
        """For each link, this holds the fewest edges from either end to each vertex, and the most that it may have."""
        edges = self.open_edges | self.built
        found = [[self.distances(edges, [end], hops=True) for end in link] for link in self.links]
        return [(start, end, start.get(link[1], 0) + DETOUR_EDGES) for link, (start, end) in zip(self.links, found)]

    @cached_property
    def patterns(self) -> list[Pattern]:
        """This holds every place where the choice of open edges could make a local feature."""
        possible = self.open_edges | self.built
        found = []
        for feature, cases in self._places():
            live = tuple(
                (on, off)
                for on, off in cases
                if possible.issuperset(on) and self.built.isdisjoint(off) and not self.built.issuperset(on)
            )
            found += [Pattern(feature, live)] * bool(live)
        return found

    @cached_property
    def patterns_at(self) -> list[list[int]]:
        """For each edge, this holds the numbers of the patterns that involve it and are not simply allowed."""
        holders: list[list[int]] = [[] for _ in self.mesh.edges]
        for number, pattern in enumerate(self.patterns):
            for edge in {edge for on, off in pattern.cases for edge in on + off}:
                holders[edge] += [number] * bool(self.penalty(pattern.feature))
        return holders

    def _places(self) -> Iterator[tuple[str, list[Case]]]:
        mesh, served = self.mesh, self.mesh.ends_of(self.built)
        for vertex, edges in enumerate(mesh.edges_at):
            rests = [(edge, tuple(other for other in edges if other != edge)) for edge in edges]
            if vertex not in self.sinks and vertex not in self.ends:
                yield "dead_ends", [((edge,), rest) for edge, rest in rests]
            if vertex not in served:
                yield "branches", [(three, ()) for three in combinations(edges, 3)]
            if len(edges) == QUAD and vertex not in mesh.rim:
                yield "t_junctions", [(rest, (edge,)) for edge, rest in rests]
        for sides in mesh.sides:
            for pair in (sides[0::2], sides[1::2]) if len(sides) == QUAD else ():
                yield "too_close", [(pair, ())]
        for edge, faces in enumerate(mesh.faces_beside):
            # Both faces wind the same way, so the sides that follow the edge in them leave its two ends.
            for turn in (1, -1) if len(faces) > 1 else ():
                arms = [
                    mesh.sides[face][(mesh.sides[face].index(edge) + turn) % len(mesh.sides[face])] for face in faces
                ]
                yield "zigzags", [((edge, *arms), ())]
