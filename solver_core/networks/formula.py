"""A CP-SAT model whose literals may be constants, so that the same rules pose a whole problem or a window of it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from ortools.sat.python import cp_model

from solver_core.networks.run import Run

TRUE, FALSE = 0, ~0
UNBOUNDED = 2**50
WORK_PER_RULE = 1.2e-5
"""Writing and loading a constraint, in the units of CP-SAT's deterministic time."""
WORK_PER_SOLVE = 0.002

Terms = Iterable[tuple[int, int]]
"""Variables or literals, each with its weight."""


@dataclass(frozen=True)
class Answer:
    values: Sequence[int] | None
    proven: bool
    """That the values are the best, or that there are none."""

    def holds(self, literal: int) -> bool:
        assert self.values is not None
        return bool(self.values[literal]) if literal >= 0 else not self.values[~literal]


class Formula:
    """A literal is a variable's number, `~literal` its negation, or TRUE or FALSE."""

    def __init__(self) -> None:
        self._model = cp_model.CpModel()
        self._proto = self._model.proto
        self._costs: dict[int, int] = {}
        self._hints: dict[int, int] = {}
        self._count = self._rules = 0
        self._impossible = self._ordered = False
        self.integer(1, 1, 1)

    def integer(self, low: int, high: int, hint: int | None = None) -> int:
        self._proto.variables.add().domain.extend((low, high))
        if hint is not None:
            self._hints[self._count] = min(max(hint, low), high)
        self._count += 1
        return self._count - 1

    def boolean(self, hint: bool | None = None) -> int:
        return self.integer(0, 1, None if hint is None else int(hint))

    def any_of(self, literals: Sequence[int]) -> None:
        if TRUE not in literals:
            open_ones = [literal for literal in literals if literal != FALSE]
            self._impossible |= not open_ones
            self._rule().bool_or.literals.extend(open_ones)

    def one_of(self, literals: Sequence[int]) -> None:
        self._impossible |= not literals
        self._rule().exactly_one.literals.extend(literals)

    def at_most_one(self, literals: Sequence[int]) -> None:
        self._rule().at_most_one.literals.extend(literals)

    def either(self, literals: Sequence[int], hint: bool | None = None) -> int:
        """A literal that holds exactly when one or more of these do."""
        open_ones = [literal for literal in literals if literal != FALSE]
        if TRUE in open_ones:
            return TRUE
        if len(open_ones) < 2:
            return open_ones[0] if open_ones else FALSE
        result = self.boolean(hint)
        self.any_of([~result, *open_ones])
        rule = self._rule()
        rule.enforcement_literal.append(~result)
        rule.bool_and.literals.extend([~literal for literal in open_ones])
        return result

    def sum_within(self, terms: Terms, low: int, high: int = UNBOUNDED, only_if: int = TRUE) -> None:
        """The terms hold no negation."""
        listed = list(terms)
        rule = self._rule()
        if only_if != TRUE:
            rule.enforcement_literal.append(only_if)
        rule.linear.vars.extend([variable for variable, _ in listed])
        rule.linear.coeffs.extend([weight for _, weight in listed])
        rule.linear.domain.extend((low, high))

    def circuit(self, arcs: Sequence[tuple[int, int, int]]) -> None:
        """The arcs (tail, head, literal) that hold form one loop through every node."""
        circuit = self._rule().circuit
        for field, column in zip((circuit.tails, circuit.heads, circuit.literals), zip(*arcs)):
            field.extend(column)

    def charge(self, variable: int, weight: int) -> None:
        """Add to what is minimised."""
        if weight and variable not in (TRUE, FALSE):
            variable, weight = (variable, weight) if variable >= 0 else (~variable, -weight)
            self._costs[variable] = self._costs.get(variable, 0) + weight

    def try_first(self, variables: Sequence[int]) -> None:
        """The search sets these to true one after another, as far as it can, before it chooses for itself."""
        if not variables:
            return
        self._ordered = True
        strategy = self._proto.search_strategy.add()
        strategy.variables.extend(variables)
        strategy.domain_reduction_strategy = cp_model.SELECT_MAX_VALUE

    def solve(self, run: Run, work: float, *, first: bool = False, relax: bool = False) -> Answer:
        """Search once, on one worker. `first` stops at any answer. `relax` adds the linear relaxation, for proofs."""
        if self._impossible:
            run.budget.spend(WORK_PER_SOLVE + WORK_PER_RULE * self._rules)
            return Answer(None, True)
        if self._costs and not first:
            self._proto.objective.vars.extend(list(self._costs))
            self._proto.objective.coeffs.extend(list(self._costs.values()))
        if len(self._hints) > 1:
            self._proto.solution_hint.vars.extend(list(self._hints))
            self._proto.solution_hint.values.extend(list(self._hints.values()))
        solver = cp_model.CpSolver()
        settings = {
            "num_workers": 1,
            "random_seed": int(run.rng.integers(2**30)),
            "max_deterministic_time": work,
            "max_time_in_seconds": run.budget.seconds_left,
            "catch_sigint_signal": False,
            "linearization_level": int(relax),
            "search_branching": cp_model.PARTIAL_FIXED_SEARCH if self._ordered else cp_model.AUTOMATIC_SEARCH,
            "cp_model_presolve": False,
            "cp_model_probing_level": 0,
            "symmetry_level": 0,
            "use_sat_inprocessing": False,
        }
        for name, value in settings.items():
            setattr(solver.parameters, name, value)
        status = solver.solve(self._model)
        if status == cp_model.MODEL_INVALID:
            raise ValueError(self._model.validate())
        response = solver.response_proto
        run.budget.spend(response.deterministic_time + WORK_PER_SOLVE + WORK_PER_RULE * self._rules)
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return Answer(list(response.solution), status == cp_model.OPTIMAL and not first)
        return Answer(None, status == cp_model.INFEASIBLE)

    def _rule(self) -> Any:
        self._rules += 1
        return self._proto.constraints.add()
