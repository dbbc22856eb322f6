"""Minimises a sum of hinge costs on linear forms, as a linear programme on Glop."""

from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike
from ortools.linear_solver import linear_solver_pb2, pywraplp

from solver_core.geometry.shapes import Floats

GLOP_PARAMETERS = "use_preprocessing:false use_dual_simplex:true max_deterministic_time:0.5"
"""The programmes are small, so Glop skips its preprocessing. The limit on its work is only a safety net."""


class Hinges:
    """A form has one coefficient for each variable, then a constant. It may leave out the last variables.

    Each method takes one form or rows of them, with one value and weight for all or for each.
    """

    def __init__(self, bounds: list[float]) -> None:
        self._bounds = np.array(bounds)
        self._blocks: list[tuple[Floats, ArrayLike, ArrayLike]] = []

    def at_least(self, forms: Floats, value: ArrayLike, weight: ArrayLike) -> None:
        """Each unit by which a form falls short of the value costs `weight`; an infinite weight forbids it."""
        self._blocks.append((forms.reshape(-1, forms.shape[-1]), value, weight))

    def at_most(self, forms: Floats, value: ArrayLike, weight: ArrayLike) -> None:
        self.at_least(-forms, np.negative(value), weight)

    def close_to(self, forms: Floats, value: float | Floats, weight: ArrayLike, within: float = 0) -> None:
        self.at_least(forms, value - within, weight)
        self.at_most(forms, value + within, weight)

    def solve(self) -> Floats | None:
        """Return the best values of the variables, each within plus or minus its bound, or None if there are none."""
        stops = np.cumsum([0, *(len(forms) for forms, _, _ in self._blocks)]).tolist()
        matrix, (needs, weights) = np.zeros((stops[-1], len(self._bounds))), np.zeros((2, stops[-1]))
        for (forms, value, weight), (first, last) in zip(self._blocks, pairwise(stops)):
            matrix[first:last, : forms.shape[1] - 1] = forms[:, :-1]
            needs[first:last], weights[first:last] = np.subtract(value, forms[:, -1]), weight
        matrix[np.abs(matrix) < 1e-7] = 0
        needs[np.abs(needs) < 1e-7] = 0
        reach = np.abs(matrix) @ self._bounds
        live = (reach > 0) & (weights > 0)
        # A hinge that cannot be met is a plain linear cost, and one that cannot be missed is none.
        linear = live & (needs >= reach) & (weights < np.inf)
        active = live & (-needs < reach) & ~linear
        request = linear_solver_pb2.MPModelRequest(
            solver_type=linear_solver_pb2.MPModelRequest.GLOP_LINEAR_PROGRAMMING,
            solver_specific_parameters=GLOP_PARAMETERS,
        )
        add_variable, add_constraint = request.model.variable.add, request.model.constraint.add
        for bound, slope in zip(self._bounds.tolist(), (-weights[linear] @ matrix[linear]).tolist()):
            add_variable(lower_bound=-bound, upper_bound=bound, objective_coefficient=slope)
        matrix, slack = matrix[active], len(self._bounds)
        rows, columns = np.nonzero(matrix)
        variables, values = columns.tolist(), matrix[rows, columns].tolist()
        spans = pairwise(np.searchsorted(rows, np.arange(len(matrix) + 1)).tolist())
        for (first, last), need, price in zip(spans, needs[active].tolist(), weights[active].tolist()):
            own, coefficients = variables[first:last], values[first:last]
            if price < np.inf:
                own.append(slack)
                coefficients.append(1.0)
                add_variable(lower_bound=0, objective_coefficient=price)
                slack += 1
            add_constraint(var_index=own, coefficient=coefficients, lower_bound=need)
        response = linear_solver_pb2.MPSolutionResponse()
        pywraplp.Solver.SolveWithProto(request, response)
        if response.status != linear_solver_pb2.MPSOLVER_OPTIMAL:
            return None
        return np.array(response.variable_value[: len(self._bounds)])
