"""Smooths streets as snakes (Kass et al., 1988): tension, stiffness and inertia, minimised together."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, pairwise

import numpy as np
import shapely

from solver_core.geometry.shapes import Floats
from solver_core.networks.streets.ranks import Layout, outer_vertices
from solver_core.networks.streets.spec import StreetsSpec

SAMPLE_M = 6
"""A street is bent at points about this far apart."""
MOST_SAMPLES = 8
"""One edge of the mesh is cut into at most this many pieces."""
TENSION_FACTOR = 0.1
"""A street's tension is this times the root of its stiffness, so that both act over a like length."""
STRAIGHT_COSINE = -math.cos(math.radians(50))
"""One snake runs through two edges of a junction if the cosine of the angle between them is below this."""
INERTIA_GROWTH = 30
"""Inertia grows this many times wherever a street has strayed."""
ATTEMPTS = 5
"""If streets still stray after this many attempts, all of them stay on the mesh."""
STRAYING_SHARE = 0.8
"""A street has strayed when it has moved by more than this share of a cell."""
ITERATIONS = 2000
"""Minimising the energy stops after this many steps at the latest."""
SETTLED_M = 1e-4
"""Minimising the energy stops when the points have about this far left to move."""
TERMS = 4
"""No square in the energy has more terms than this."""

Row = tuple[float, list[tuple[int, float]]]
"""A row holds the weight of one square in the energy, and its terms, each a coordinate's number and a factor."""


def smoothed(spec: StreetsSpec, layout: Layout) -> dict[int, Floats]:
    """Return the line of each street edge, from its first vertex to its second. None crosses another or an obstacle."""
    snakes = _Snakes(spec, layout)
    inertia = np.ones(len(snakes.start))
    for _ in range(ATTEMPTS if layout.ranks else 0):
        points = snakes.settled(inertia, snakes.bending)
        points = snakes.settled(inertia, snakes.bending + snakes.squaring(points))
        if not (strayed := snakes.strayed(points)):
            return {edge: points[chain] for edge, chain in snakes.chains.items()}
        inertia[strayed] *= INERTIA_GROWTH
    return {edge: snakes.start[chain] for edge, chain in snakes.chains.items()}


@dataclass(frozen=True, eq=False)
class _Snakes:
    spec: StreetsSpec
    layout: Layout

    @cached_property
    def _pieces(self) -> int:
        return min(max(round(self.layout.mesh.spacing / SAMPLE_M), 2), MOST_SAMPLES)

    @cached_property
    def chains(self) -> dict[int, list[int]]:
        """These are the points along each edge. The mesh's vertices come first in their numbering."""
        mesh, between = self.layout.mesh, self._pieces - 1
        firsts = {edge: len(mesh.points) + between * at for at, edge in enumerate(self.layout.ranks)}
        return {at: [mesh.edges[at][0], *range(one, one + between), mesh.edges[at][1]] for at, one in firsts.items()}

    @cached_property
    def start(self) -> Floats:
        mesh = self.layout.mesh
        ends = (mesh.points[list(mesh.edges[edge])] for edge in self.chains)
        inner = [np.linspace(first, second, self._pieces + 1)[1:-1] for first, second in ends]
        return np.concatenate([mesh.points, *inner])

    @cached_property
    def _outer(self) -> frozenset[int]:
        return outer_vertices(self.spec, self.layout.mesh)

    @cached_property
    def _movable(self) -> Floats:
        movable = np.ones((len(self.start), 2))
        movable[sorted(self._outer)] = 0
        for edge, chain in self.chains.items():
            movable[chain] *= self._stiffness(edge) > 0
        return movable.ravel()

    def _stiffness(self, edge: int) -> float:
        reach = self.spec.levels[self.layout.ranks[edge]].smoothing
        return float((reach * self._pieces / self.layout.mesh.spacing) ** 4)

    def _from(self, vertex: int, edge: int) -> list[int]:
        return self.chains[edge][:: 1 if self.chains[edge][0] == vertex else -1]

    @cached_property
    def _meetings(self) -> dict[int, tuple[list[tuple[int, int]], list[int]]]:
        """At each vertex, this holds the pairs of edges that one snake runs through, and the edges where snakes end."""
        mesh, ranks, found = self.layout.mesh, self.layout.ranks, {}
        for vertex in sorted(mesh.ends_of(ranks)):
            loose = [edge for edge in mesh.edges_at[vertex] if edge in ranks]
            ways = {
                edge: (mesh.points[mesh.across(edge, vertex)] - mesh.points[vertex]) / mesh.lengths[edge]
                for edge in loose
            }
            bends = {pair: round(float(ways[pair[0]] @ ways[pair[1]]), 3) for pair in combinations(loose, 2)}
            pairs: list[tuple[int, int]] = []
            for pair in sorted(bends, key=bends.__getitem__) if vertex not in self._outer else ():
                if set(pair) <= set(loose) and (bends[pair] < STRAIGHT_COSINE or len(ways) == 2):
                    pairs.append(pair)
                    loose = [edge for edge in loose if edge not in pair]
            found[vertex] = pairs, loose
        return found

    @cached_property
    def bending(self) -> list[Row]:
        """Stiffness resists turning. Tension shortens a street, but for the last edge of a dead end."""
        triples = [
            (self._stiffness(edge), chain[at - 1 : at + 2])
            for edge, chain in self.chains.items()
            for at in range(1, self._pieces)
        ]
        tips = {at for at, (pairs, loose) in self._meetings.items() if not pairs and len(loose) == 1} - self._outer
        rows: list[Row] = []
        for vertex, (pairs, _) in self._meetings.items():
            for pair in pairs:
                before, after = (self._from(vertex, edge)[1] for edge in pair)
                triples.append((min(map(self._stiffness, pair)), [before, vertex, after]))
        for weight, points in triples:
            for axis in (0, 1):
                rows.append((weight, [(2 * point + axis, factor) for point, factor in zip(points, (1, -2, 1))]))
        for edge, chain in self.chains.items():
            if tips.isdisjoint(chain):
                weight = TENSION_FACTOR * self._stiffness(edge) ** 0.5
                rows += [
                    (weight, [(2 * a + axis, 1), (2 * b + axis, -1)]) for a, b in pairwise(chain) for axis in (0, 1)
                ]
        return rows

    def squaring(self, points: Floats) -> list[Row]:
        """A street that ends on another, or on the outline, should leave it at a right angle."""
        rows: list[Row] = []
        outline = self.spec.polygon.exterior
        for vertex, (pairs, loose) in self._meetings.items():
            if vertex in self._outer:
                at = outline.project(shapely.Point(points[vertex]))
                ends = shapely.get_coordinates([outline.interpolate((at + by) % outline.length) for by in (-1, 1)])
            elif pairs:
                ends = points[[self._from(vertex, edge)[1] for edge in pairs[0]]]
            else:
                continue
            x, y = (ends[1] - ends[0]) / math.dist(*ends)
            for edge in loose if len(loose) == 1 else ():
                near = self._from(vertex, edge)[1]
                rows.append(
                    (self._stiffness(edge), [(2 * near, x), (2 * near + 1, y), (2 * vertex, -x), (2 * vertex + 1, -y)])
                )
        return rows

    def settled(self, inertia: Floats, rows: list[Row]) -> Floats:
        """The energy is quadratic, so conjugate gradients find its minimum."""
        weights = np.array([weight for weight, _ in rows])
        padded = np.array([terms + [(0, 0.0)] * (TERMS - len(terms)) for _, terms in rows])
        places, factors, held = padded[:, :, 0].astype(int), padded[:, :, 1], np.repeat(inertia, 2)

        def force(values: Floats) -> Floats:
            sums = weights * (factors * values[places]).sum(axis=1)
            return np.bincount(places.ravel(), (factors * sums[:, None]).ravel(), len(values)) * self._movable

        shift = np.zeros(len(held))
        residual = -force(self.start.ravel())
        way = residual / held
        size = (residual * way).sum()
        for _ in range(ITERATIONS):
            if size < SETTLED_M**2:
                break
            push = force(way) + held * way
            step = size / (way * push).sum()
            shift, residual = shift + step * way, residual - step * push
            size, before = (residual**2 / held).sum(), size
            way = residual / held + size / before * way
        return self.start + shift.reshape(-1, 2)

    def strayed(self, points: Floats) -> list[int]:
        """Return the points of edges that moved too far, into an obstacle, out of the district or across a street."""
        spec, chains = self.spec, np.array(list(self.chains.values()))
        lines = shapely.linestrings(points[chains])
        clear = np.array([spec.levels[rank].width / 2 for rank in self.layout.ranks.values()])
        bad = (shapely.distance(spec.barred, lines) < clear) | ~shapely.covers(spec.polygon.buffer(0.01), lines)
        bad |= (
            np.linalg.norm(points - self.start, axis=1)[chains].max(axis=1) > STRAYING_SHARE * self.layout.mesh.spacing
        )
        bad[shapely.STRtree(lines).query(lines, "crosses").ravel()] = True
        return sorted(set(chains[bad].ravel().tolist()))
