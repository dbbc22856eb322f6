"""Writes a CP-SAT model straight into its protocol buffer, which is several times quicker than variable objects."""

from collections.abc import Sequence
from dataclasses import dataclass

from ortools.sat.python import cp_model


@dataclass(frozen=True)
class Outcome:
    values: list[int] | None
    work: float
    """Deterministic time spent."""
    impossible: bool


class SatModel:
    """A literal is a variable's number, and `~literal` its negation."""

    def __init__(self) -> None:
        self._model = cp_model.CpModel()
        self._proto = self._model.proto
        self._add = self._proto.constraints.add
        self._count = 0
        self.impossible = False
        self.size = 0
        """Literals written, as a measure of the work of building and loading."""

    def booleans(self, count: int) -> range:
        add = self._proto.variables.add
        for _ in range(count):
            add().domain.extend((0, 1))
        self._count += count
        self.size += 4 * count
        return range(self._count - count, self._count)

    def boolean(self) -> int:
        return self.booleans(1)[0]

    def any_of(self, literals: Sequence[int]) -> None:
        self.impossible |= not literals
        self.size += len(literals) + 2
        self._add().bool_or.literals.extend(literals)

    def one_of(self, literals: Sequence[int]) -> None:
        self.impossible |= not literals
        self.size += len(literals) + 2
        self._add().exactly_one.literals.extend(literals)

    def implies_all(self, condition: int, literals: Sequence[int]) -> None:
        self.size += len(literals) + 2
        constraint = self._add()
        constraint.enforcement_literal.append(condition)
        constraint.bool_and.literals.extend(literals)

    def sum_within(self, variables: Sequence[int], weights: Sequence[int], low: int, high: int) -> None:
        self.impossible |= low > high
        linear = self._add().linear
        linear.vars.extend(variables)
        linear.coeffs.extend(weights)
        linear.domain.extend((low, high))

    def minimise(self, variables: Sequence[int], weights: Sequence[int]) -> None:
        self._proto.objective.vars.extend(variables)
        self._proto.objective.coeffs.extend(weights)

    def solve(self, seed: int, work: float, seconds: float) -> Outcome:
        """Search on one worker within a deterministic budget; `seconds` is only a safety net."""
        if self.impossible:
            return Outcome(None, 0, True)
        solver = cp_model.CpSolver()
        parameters = solver.parameters
        parameters.num_workers = 1
        parameters.random_seed = seed
        parameters.max_deterministic_time = work
        parameters.max_time_in_seconds = seconds
        parameters.catch_sigint_signal = False
        # The models are small and solved once, so every kind of preparation costs more than it saves.
        parameters.cp_model_presolve = False
        parameters.linearization_level = 0
        parameters.cp_model_probing_level = 0
        parameters.symmetry_level = 0
        parameters.use_sat_inprocessing = False
        status = solver.solve(self._model)
        found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
        response = solver.response_proto
        values = list(response.solution) if found else None
        return Outcome(values, response.deterministic_time, status == cp_model.INFEASIBLE)
