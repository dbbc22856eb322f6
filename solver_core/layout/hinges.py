"""Minimises a sum of hinge costs on linear forms, as a linear programme on Glop."""

import numpy as np
from ortools.linear_solver import linear_solver_pb2, pywraplp

from solver_core.geometry.shapes import Floats


class Hinges:
    """A form has one coefficient for each variable, then a constant. It may leave out the last variables."""

    def __init__(self, bounds: list[float]) -> None:
        self._bounds = np.array(bounds)
        self._forms: list[Floats] = []
        self._weights: list[float] = []

    def at_least(self, form: Floats, value: float, weight: float) -> None:
        """Each unit by which the form falls short of the value costs `weight`; an infinite weight forbids it."""
        row = np.zeros(len(self._bounds) + 1)
        row[: len(form) - 1] = form[:-1]
        row[-1] = form[-1] - value
        self._forms.append(row)
        self._weights.append(weight)

    def at_most(self, form: Floats, value: float, weight: float) -> None:
        self.at_least(-form, -value, weight)

    def close_to(self, form: Floats, value: float, weight: float, within: float = 0) -> None:
        self.at_least(form, value - within, weight)
        self.at_most(form, value + within, weight)

    def solve(self) -> Floats | None:
        """The best values of the variables, each within plus or minus its bound."""
        forms = np.array(self._forms)
        forms[np.abs(forms) < 1e-7] = 0
        reach = np.abs(forms[:, :-1]) @ self._bounds
        active = np.flatnonzero((reach > 0) & (forms[:, -1] < reach))
        request = linear_solver_pb2.MPModelRequest(
            solver_type=linear_solver_pb2.MPModelRequest.GLOP_LINEAR_PROGRAMMING,
            solver_specific_parameters="use_preprocessing:false use_dual_simplex:true max_deterministic_time:0.5",
        )
        model = request.model
        for bound in self._bounds.tolist():
            model.variable.add(lower_bound=-bound, upper_bound=bound)
        for row in active.tolist():
            variables = np.flatnonzero(forms[row, :-1]).tolist()
            coefficients = forms[row, variables].tolist()
            if self._weights[row] < np.inf:
                variables.append(len(model.variable))
                coefficients.append(1.0)
                model.variable.add(lower_bound=0, objective_coefficient=self._weights[row])
            model.constraint.add(var_index=variables, coefficient=coefficients, lower_bound=-forms[row, -1])
        response = linear_solver_pb2.MPSolutionResponse()
        pywraplp.Solver.SolveWithProto(request, response)
        if response.status != linear_solver_pb2.MPSOLVER_OPTIMAL:
            return None
        return np.array(response.variable_value[: len(self._bounds)])
