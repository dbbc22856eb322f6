"""The only door to CP-SAT: every model is written with a class of this module, and solved by `solve`.

`SatModel` writes straight into the protocol buffer, which is several times quicker than variable objects, so it is for
models that are built many times. A model that is built once reads better as an `AlgebraicModel`.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from ortools.sat.python import cp_model

TRUE, FALSE = 0, ~0
"""These are the constant literals of a `Formula`. In any other model they are an ordinary variable and its negation."""
UNBOUNDED = 2**50
"""A sum with this upper limit has none in effect, and still cannot overflow."""

AlgebraicModel: TypeAlias = cp_model.CpModel
"""This is CP-SAT's own model, written with operators. An answer knows each of its variables by its `index`."""


@dataclass(frozen=True)
class Search:
    """How one search is run. It uses one worker, so that the same model and seed always give the same answer."""

    work: float
    """The search stops after this much of CP-SAT's deterministic time."""
    seed: int = 1
    seconds: float = math.inf
    """The search also stops after this long on the clock, which is only a safety net."""
    prepare: bool = False
    """Whether to presolve, probe and look for symmetries. On a small model that costs more than it saves."""
    relax: bool = False
    """Whether to add the linear relaxation, which slows the search and helps proofs."""


@dataclass(frozen=True)
class Answer:
    """What one search found."""

    values: list[int] | None
    """This holds each variable's value, by its number. It is None if no solution was found."""
    proven: bool
    """Whether it is proven that the values are the best, or that there are none."""
    work: float = 0
    """The search spent this much deterministic time."""
    malformed: bool = False
    """Whether CP-SAT refused to read the model, as it does when a sum could overflow."""

    @property
    def impossible(self) -> bool:
        return self.proven and self.values is None

    def holds(self, literal: int) -> bool:
        assert self.values is not None
        return bool(self.values[literal]) if literal >= 0 else not self.values[~literal]


def solve(model: AlgebraicModel, search: Search) -> Answer:
    """Search once. If the model lists variables to try first, the search starts with those."""
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.num_workers = 1
    parameters.random_seed = search.seed
    parameters.max_deterministic_time = search.work
    parameters.max_time_in_seconds = search.seconds
    parameters.catch_sigint_signal = False
    parameters.linearization_level = int(search.relax)
    if len(model.proto.search_strategy):
        parameters.search_branching = cp_model.PARTIAL_FIXED_SEARCH
    if not search.prepare:
        parameters.cp_model_presolve = False
        parameters.cp_model_probing_level = 0
        parameters.symmetry_level = 0
        parameters.use_sat_inprocessing = False
    status = solver.solve(model)
    response = solver.response_proto
    return Answer(
        list(response.solution) if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else None,
        status in (cp_model.OPTIMAL, cp_model.INFEASIBLE),
        response.deterministic_time,
        status == cp_model.MODEL_INVALID,
    )


class SatModel:
    """A model in which a literal is a variable's number, and `~literal` is its negation. It is solved once."""

    def __init__(self) -> None:
        self._model = AlgebraicModel()
        self._proto = self._model.proto
        self._add: Any = self._proto.constraints.add
        self._count = 0
        self._hints: dict[int, int] = {}
        self.impossible = False
        """Whether a constraint has been added that plainly cannot hold."""
        self.size = 0
        """This counts the literals of the clauses, as a measure of the work of building and loading the model."""

    @property
    def constraint_count(self) -> int:
        return len(self._proto.constraints)

    def booleans(self, count: int) -> range:
        add = self._proto.variables.add
        for _ in range(count):
            add().domain.extend((0, 1))
        self._count += count
        self.size += 4 * count
        return range(self._count - count, self._count)

    def boolean(self, hint: bool | None = None) -> int:
        self.size += 4
        return self.integer(0, 1, None if hint is None else int(hint))

    def integer(self, low: int, high: int, hint: int | None = None) -> int:
        """Add a variable. The search tries the value `hint` first."""
        self._proto.variables.add().domain.extend((low, high))
        if hint is not None:
            self._hints[self._count] = min(max(hint, low), high)
        self._count += 1
        return self._count - 1

    def any_of(self, literals: Sequence[int]) -> None:
        self.impossible |= not literals
        self.size += len(literals) + 2
        self._add().bool_or.literals.extend(literals)

    def one_of(self, literals: Sequence[int]) -> None:
        self.impossible |= not literals
        self.size += len(literals) + 2
        self._add().exactly_one.literals.extend(literals)

    def at_most_one(self, literals: Sequence[int]) -> None:
        self.size += len(literals) + 2
        self._add().at_most_one.literals.extend(literals)

    def implies_all(self, condition: int, literals: Sequence[int]) -> None:
        self.size += len(literals) + 2
        constraint = self._add()
        constraint.enforcement_literal.append(condition)
        constraint.bool_and.literals.extend(literals)

    def sum_within(
        self,
        variables: Sequence[int],
        weights: Sequence[int],
        low: int,
        high: int = UNBOUNDED,
        only_if: int | None = None,
    ) -> None:
        """The weighted sum lies in this range, always or when `only_if` holds. No variable may be a negation."""
        constraint = self._add()
        if only_if is None:
            self.impossible |= low > high
        else:
            constraint.enforcement_literal.append(only_if)
        linear = constraint.linear
        linear.vars.extend(variables)
        linear.coeffs.extend(weights)
        linear.domain.extend((low, high))

    def circuit(self, arcs: Sequence[tuple[int, int, int]]) -> None:
        """The arcs (tail, head, literal) that hold form one loop through every node."""
        circuit = self._add().circuit
        for field, column in zip((circuit.tails, circuit.heads, circuit.literals), zip(*arcs)):
            field.extend(column)

    def minimise(self, variables: Sequence[int], weights: Sequence[int]) -> None:
        self._proto.objective.vars.extend(variables)
        self._proto.objective.coeffs.extend(weights)

    def try_first(self, variables: Sequence[int]) -> None:
        """The search sets these to true one after another, as far as it can, before it chooses for itself."""
        if variables:
            strategy = self._proto.search_strategy.add()
            strategy.variables.extend(variables)
            strategy.domain_reduction_strategy = cp_model.SELECT_MAX_VALUE

    def solve(self, search: Search) -> Answer:
        if self.impossible:
            return Answer(None, proven=True)
        if self._hints:
            self._proto.solution_hint.vars.extend(list(self._hints))
            self._proto.solution_hint.values.extend(list(self._hints.values()))
        return solve(self._model, search)


class Formula(SatModel):
    """A model whose literals may also be TRUE or FALSE, so that the same rules pose a whole problem or a part of it."""

    def __init__(self) -> None:
        super().__init__()
        self._costs: dict[int, int] = {}
        self.integer(1, 1)

    def any_of(self, literals: Sequence[int]) -> None:
        if TRUE not in literals:
            super().any_of(_undecided(literals))

    def either(self, literals: Sequence[int], hint: bool | None = None) -> int:
        """Return a literal that holds exactly when one or more of these do."""
        open_ones = _undecided(literals)
        if TRUE in open_ones:
            return TRUE
        if len(open_ones) < 2:
            return open_ones[0] if open_ones else FALSE
        result = self.boolean(hint)
        self.any_of([~result, *open_ones])
        self.implies_all(~result, [~literal for literal in open_ones])
        return result

    def charge(self, variable: int, weight: int) -> None:
        """Add a variable or a literal, times its weight, to what is minimised."""
        if weight and variable not in (TRUE, FALSE):
            variable, weight = (variable, weight) if variable >= 0 else (~variable, -weight)
            self._costs[variable] = self._costs.get(variable, 0) + weight

    def solve(self, search: Search, *, first: bool = False) -> Answer:
        """With `first` the charges are ignored, and the search stops at any solution."""
        if self._costs and not first:
            self.minimise(list(self._costs), list(self._costs.values()))
        if self._hints:
            # CP-SAT takes a hint as a solution only if it covers every variable, the constant included.
            self._hints = {TRUE: 1} | self._hints
        answer = super().solve(search)
        if answer.malformed:
            raise ValueError(self._model.validate())
        return replace(answer, proven=answer.impossible) if first else answer


def _undecided(literals: Iterable[int]) -> list[int]:
    return [literal for literal in literals if literal != FALSE]
