"""The rooms between the corridors of one storey, decided along with them."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from solver_core.networks.facilities.cores import Cores
from solver_core.networks.facilities.premises import Premises
from solver_core.networks.problem import Edges, Problem
from solver_core.networks.tiling.cover import cover_cells, keep_counts
from solver_core.networks.tiling.placements import Placement
from solver_core.networks.window import Window
from solver_core.runtime.cp_sat import FALSE, TRUE, Answer

Tiling = tuple[Placement, ...]
Jog = tuple[tuple[int, ...], tuple[int, ...], tuple[int, ...]]
"""A jog lists edges that are corridors, edges that are not, and edges that lie inside a room."""


@dataclass(frozen=True, eq=False)
class StoreyRooms:
    premises: Premises
    level: int
    cores: Cores
    problem: Problem

    @cached_property
    def _faces(self) -> frozenset[int]:
        return frozenset(range(len(self.problem.mesh.faces))).difference(*(one.faces for one in self.cores.values()))

    @cached_property
    def _placements(self) -> dict[int, list[Placement]]:
        """This holds the places for rooms clear of the shafts, grouped by their lowest-numbered face."""
        found: dict[int, list[Placement]] = defaultdict(list)
        for one in self.premises.rooms_on(self.level):
            found[min(one.faces)] += [one] * (one.faces <= self._faces)
        return found

    @cached_property
    def _jogs(self) -> dict[int, list[Jog]]:
        wanted = self.problem.penalty("jogs") > 0
        return {vertex: list(self._jogs_at(vertex)) for vertex in sorted(self.premises.inner) if wanted}

    def _jogs_at(self, vertex: int) -> Iterator[Jog]:
        mesh = self.problem.mesh
        for edge in self.problem.open_edges.intersection(mesh.edges_at[vertex]):
            if (onward := mesh.straight_on(edge, vertex)) is not None:
                left, right = (other for other in mesh.edges_at[vertex] if other not in (edge, onward))
                for one, other in (left, right), (right, left):
                    yield (edge,), (onward,), (one,)
                    if edge < one:
                        yield (edge, one), (onward, other), ()

    def constrain(self, window: Window, tiling: Tiling | None) -> Callable[[Answer], Tiling]:
        """The rooms that touch the window are laid anew."""
        mesh, formula, now = self.problem.mesh, window.formula, set(tiling or ())
        touched = {face for vertex in window.vertices for face in mesh.faces_at[vertex]}
        settled = [one for one in tiling or () if one.faces.isdisjoint(touched)]
        faces = self._faces.difference(*(one.faces for one in settled))
        choices: dict[Placement, int] = {}
        holding = defaultdict(list)
        for one in (one for face in sorted(faces) for one in self._placements[face] if one.faces <= faces):
            doors = [window.chosen(edge) for edge in one.border if edge in self.premises.doorable]
            if window.kept.isdisjoint(one.inner) and any(door != FALSE for door in doors):
                choices[one] = formula.boolean(one in now if tiling else None)
                formula.any_of([~choices[one], *doors])
                window.charge(choices[one], self.premises.spec.network.rooms)
                for edge in one.inner:
                    holding[edge].append(choices[one])
        cover_cells(formula, self.premises.floor, choices, [(self.level, face) for face in sorted(faces)])
        keep_counts(formula, self.premises.spec.templates_on(self.level), choices, settled)
        inside_now = {edge for one in now for edge in one.inner}
        inside = dict.fromkeys((edge for one in settled for edge in one.inner), TRUE)
        for edge, literals in holding.items():
            inside[edge] = formula.either(literals, edge in inside_now if tiling else None)
            formula.any_of([~inside[edge], ~window.chosen(edge)])
        for vertex in sorted(self._jogs.keys() & {vertex for face in faces for vertex in mesh.faces[face]}):
            jogs = self._jogs[vertex]
            clauses = ([*window.escapes((on, off)), *(~inside.get(at, FALSE) for at in held)] for on, off, held in jogs)
            window.discourage(clauses, self.problem.penalty("jogs"), _occurs(jogs, window.current, inside_now))
        return lambda answer: (*settled, *(one for one, literal in choices.items() if answer.holds(literal)))

    def cost(self, edges: Edges, tiling: Tiling) -> float:
        inside = {edge for one in tiling for edge in one.inner}
        count = sum(_occurs(self._jogs.get(vertex, ()), edges, inside) for vertex in self.problem.mesh.ends_of(edges))
        return (count and count * self.problem.penalty("jogs")) + self.premises.spec.network.rooms * len(tiling)


def _occurs(jogs: Sequence[Jog], edges: Edges, inside: set[int]) -> bool:
    return any(edges.issuperset(on) and edges.isdisjoint(off) and inside.issuperset(held) for on, off, held in jogs)
