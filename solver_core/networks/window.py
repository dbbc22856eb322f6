"""The part of a problem that one search may change."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

from solver_core.networks.problem import Case, Edges, Problem
from solver_core.runtime.cp_sat import FALSE, TRUE, Formula

COST_SCALE = 1000
"""CP-SAT's costs are whole numbers, so ours are multiplied by this before they are rounded."""


@dataclass(frozen=True, eq=False)
class Window:
    problem: Problem
    vertices: frozenset[int]
    """The edges between these vertices are free. The others stay as they are."""
    current: Edges
    """The search starts from these edges. They are a valid network or, when all vertices are free, a guess."""
    formula: Formula = field(default_factory=Formula)
    _active: dict[int, int] = field(default_factory=dict)

    @cached_property
    def free(self) -> dict[int, int]:
        """This holds the literal of each edge that may change."""
        mesh, choice = self.problem.mesh, self.problem.open_edges - self.problem.forced
        edges = {edge for vertex in self.vertices for edge in mesh.edges_at[vertex] if edge in choice}
        inside = sorted(edge for edge in edges if self.vertices.issuperset(mesh.edges[edge]))
        return {edge: self.formula.boolean(edge in self.current) for edge in inside}

    @cached_property
    def kept(self) -> Edges:
        return self.current.difference(self.free) | self.problem.forced

    @cached_property
    def _on(self) -> Edges:
        return self.kept | self.problem.built

    def chosen(self, edge: int) -> int:
        return self.free.get(edge, TRUE if edge in self._on else FALSE)

    def active(self, vertex: int) -> int:
        """Return the literal that holds when the vertex has an edge of this network."""
        if vertex not in self._active:
            edges = [edge for edge in self.problem.mesh.edges_at[vertex] if edge not in self.problem.built]
            hint = not self.current.isdisjoint(edges)
            self._active[vertex] = self.formula.either([self.chosen(edge) for edge in edges], hint)
        return self._active[vertex]

    def escapes(self, case: Case) -> list[int]:
        """Return literals of which at least one holds unless the case does."""
        return [~self.chosen(edge) for edge in case[0]] + [self.chosen(edge) for edge in case[1]]

    def charge(self, variable: int, cost: float) -> None:
        self.formula.charge(variable, round(COST_SCALE * cost))

    def discourage(self, clauses: Iterable[list[int]], penalty: float, broken_now: bool) -> None:
        """All the clauses hold, or else the penalty is paid once. An infinite penalty cannot be paid."""
        if open_ones := [clause for clause in clauses if TRUE not in clause]:
            paid = FALSE if penalty == float("inf") else self.formula.boolean(broken_now)
            self.charge(paid, penalty if paid != FALSE else 0)
            for clause in open_ones:
                self.formula.any_of([*clause, paid])
