"""The little that the MIQP needs from a solver, on three of them. All build expressions with Python's operators."""

from dataclasses import dataclass
from typing import Any, Protocol

from solver_core.errors import BackendError

Expression = Any
FOREVER_S = 1e8
GAP = 0.01
"""A solver stops once no layout can be better than its own by more than this share."""
STALL_NODES = 200
"""Once it has a layout, SCIP stops after this many nodes without a better one."""


@dataclass(frozen=True)
class Limits:
    seed: int = 0
    nodes: int = 20_000
    """So many branch-and-bound nodes are searched, which is a budget that does not depend on the clock."""
    solutions: int = 3
    """Stop at this many improving layouts."""
    seconds: float = FOREVER_S


class Engine(Protocol):
    def real(self, low: float, high: float) -> Expression: ...

    def binary(self, start: bool | None = None) -> Expression:
        """A new binary variable, with the value that the solver should try first."""

    def add(self, constraint: Expression) -> None: ...

    def minimise(self, objective: Expression, limits: Limits, wanted: list[Expression]) -> list[float] | None:
        """The values of the wanted variables in the best solution found."""


def _missing(package: str, extra: str) -> BackendError:
    return BackendError(
        f"The {extra} solver needs the package {package}, which is not installed. Run `pip install {package}` "
        f'(it is the extra "{extra}"), or use the solver miqp, which is included.'
    )


def _scip_settings(limits: Limits) -> dict[str, float]:
    """By SCIP's own names. A start gives only the binaries, and SCIP completes it however much is left unknown."""
    return {
        "randomization/randomseedshift": limits.seed,
        "limits/totalnodes": limits.nodes,
        "limits/bestsol": limits.solutions,
        "limits/stallnodes": STALL_NODES,
        "limits/time": float(min(limits.seconds, FOREVER_S)),
        "limits/gap": GAP,
        "heuristics/completesol/maxunknownrate": 1.0,
    }


class BundledScip:
    """The SCIP inside the OR-Tools wheel, which needs nothing more installed."""

    def __init__(self) -> None:
        # MathOpt uses numpy.typing without importing it, and numpy 1.26 does not load it by itself.
        import numpy.typing  # noqa: F401
        from ortools.math_opt.python import mathopt

        self._mathopt = mathopt
        self._model = mathopt.Model()
        self._start: dict[Expression, float] = {}

    def real(self, low: float, high: float) -> Expression:
        return self._model.add_variable(lb=low, ub=high)

    def binary(self, start: bool | None = None) -> Expression:
        variable = self._model.add_binary_variable()
        if start is not None:
            self._start[variable] = float(start)
        return variable

    def add(self, constraint: Expression) -> None:
        self._model.add_linear_constraint(constraint)

    def minimise(self, objective: Expression, limits: Limits, wanted: list[Expression]) -> list[float] | None:
        mathopt = self._mathopt
        self._model.minimize(objective)
        parameters = mathopt.SolveParameters()
        scip = parameters.gscip
        scip.bool_params["misc/catchctrlc"] = False
        for name, value in _scip_settings(limits).items():
            whole = scip.long_params if name.endswith("nodes") else scip.int_params
            (scip.real_params if isinstance(value, float) else whole)[name] = value
        hints = [mathopt.SolutionHint(variable_values=self._start)] if self._start else []
        result = mathopt.solve(
            self._model,
            mathopt.SolverType.GSCIP,
            params=parameters,
            model_params=mathopt.ModelSolveParameters(solution_hints=hints),
        )
        return list(result.variable_values(wanted)) if result.has_primal_feasible_solution() else None


class Scip:
    """The SCIP of the package pyscipopt, which is usually newer than the one in OR-Tools."""

    def __init__(self) -> None:
        try:
            import pyscipopt
        except ImportError:
            raise _missing("pyscipopt", "scip") from None
        self._model = pyscipopt.Model()
        self._model.hideOutput()
        self._start: list[tuple[Expression, bool]] = []

    def real(self, low: float, high: float) -> Expression:
        return self._model.addVar(lb=low, ub=high)

    def binary(self, start: bool | None = None) -> Expression:
        variable = self._model.addVar(vtype="B")
        if start is not None:
            self._start.append((variable, start))
        return variable

    def add(self, constraint: Expression) -> None:
        self._model.addCons(constraint)

    def minimise(self, objective: Expression, limits: Limits, wanted: list[Expression]) -> list[float] | None:
        model = self._model
        # SCIP takes only a linear objective, so the quadratic one bounds a variable.
        bound = model.addVar(lb=None)
        model.addCons(objective <= bound)
        model.setObjective(bound)
        model.setParams(_scip_settings(limits))
        if self._start:
            start = model.createPartialSol()
            for variable, value in self._start:
                model.setSolVal(start, variable, float(value))
            model.addSol(start)
        model.optimize()
        if model.getStatus() == "userinterrupt":
            raise KeyboardInterrupt
        return [model.getVal(variable) for variable in wanted] if model.getNSols() else None


class Gurobi:
    def __init__(self) -> None:
        try:
            import gurobipy
        except ImportError:
            raise _missing("gurobipy", "gurobi") from None
        self._gurobi = gurobipy
        try:
            self._environment = gurobipy.Env(params={"OutputFlag": 0})
            self._model = gurobipy.Model(env=self._environment)
        except gurobipy.GurobiError as error:
            raise BackendError(f"Gurobi did not start: {error}. Check its licence, or use the solver miqp.") from None

    def real(self, low: float, high: float) -> Expression:
        return self._model.addVar(lb=low, ub=high)

    def binary(self, start: bool | None = None) -> Expression:
        variable = self._model.addVar(vtype="B")
        if start is not None:
            variable.Start = float(start)
        return variable

    def add(self, constraint: Expression) -> None:
        self._model.addConstr(constraint)

    def minimise(self, objective: Expression, limits: Limits, wanted: list[Expression]) -> list[float] | None:
        with self._environment, self._model as model:
            model.setObjective(objective)
            model.Params.Threads = 1
            model.Params.Seed = limits.seed
            model.Params.NodeLimit = limits.nodes
            model.Params.SolutionLimit = limits.solutions
            model.Params.TimeLimit = min(limits.seconds, FOREVER_S)
            model.Params.MIPGap = GAP
            try:
                model.optimize()
            except self._gurobi.GurobiError as error:
                if error.errno == self._gurobi.GRB.Error.SIZE_LIMIT_EXCEEDED:
                    raise BackendError(
                        f"This brief needs {model.NumVars} variables, more than this Gurobi licence allows (the trial "
                        "licence stops at 200). Use a full licence, or the solver miqp."
                    ) from None
                raise BackendError(f"Gurobi failed: {error}. Use the solver miqp.") from None
            return [variable.X for variable in wanted] if model.SolCount else None


ENGINES: dict[str, type[Engine]] = {"miqp": BundledScip, "gurobi": Gurobi, "scip": Scip}
