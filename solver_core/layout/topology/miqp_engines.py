"""The little that the MIQP needs from a solver. Both packages build expressions with Python's operators."""

from dataclasses import dataclass
from typing import Any, Protocol

from solver_core.errors import BackendError

Expression = Any
FOREVER_S = 1e8
STALL_NODES = 200
"""Once it has a layout, SCIP stops after this many nodes without a better one."""


@dataclass(frozen=True)
class Limits:
    seed: int = 0
    nodes: int = 20_000
    """Branch-and-bound nodes: a budget that does not depend on the clock."""
    solutions: int = 3
    """Stop at this many improving layouts."""
    seconds: float = FOREVER_S


class Engine(Protocol):
    def real(self, low: float, high: float) -> Expression: ...

    def binary(self) -> Expression: ...

    def add(self, constraint: Expression) -> None: ...

    def minimise(self, objective: Expression, limits: Limits, wanted: list[Expression]) -> list[float] | None:
        """The values of the wanted variables in the best solution found."""


def _missing(package: str, extra: str) -> BackendError:
    return BackendError(
        f"The {extra} solver needs the package {package}, which is not installed. Run `pip install {package}` "
        f'(it is the extra "{extra}"), or use the default solver, cpsat.'
    )


class Scip:
    def __init__(self) -> None:
        try:
            import pyscipopt
        except ImportError:
            raise _missing("pyscipopt", "scip") from None
        self._model = pyscipopt.Model()
        self._model.hideOutput()

    def real(self, low: float, high: float) -> Expression:
        return self._model.addVar(lb=low, ub=high)

    def binary(self) -> Expression:
        return self._model.addVar(vtype="B")

    def add(self, constraint: Expression) -> None:
        self._model.addCons(constraint)

    def minimise(self, objective: Expression, limits: Limits, wanted: list[Expression]) -> list[float] | None:
        model = self._model
        # SCIP takes only a linear objective, so the quadratic one bounds a variable.
        bound = model.addVar(lb=None)
        model.addCons(objective <= bound)
        model.setObjective(bound)
        model.setParam("randomization/randomseedshift", limits.seed)
        model.setParam("limits/totalnodes", limits.nodes)
        model.setParam("limits/bestsol", limits.solutions)
        model.setParam("limits/time", min(limits.seconds, FOREVER_S))
        model.setParam("limits/gap", 0.01)
        model.setParam("limits/stallnodes", STALL_NODES)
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
            raise BackendError(f"Gurobi did not start: {error}. Check its licence, or use the solver cpsat.") from None

    def real(self, low: float, high: float) -> Expression:
        return self._model.addVar(lb=low, ub=high)

    def binary(self) -> Expression:
        return self._model.addVar(vtype="B")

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
            model.Params.MIPGap = 0.01
            try:
                model.optimize()
            except self._gurobi.GurobiError as error:
                if error.errno == self._gurobi.GRB.Error.SIZE_LIMIT_EXCEEDED:
                    raise BackendError(
                        f"This brief needs {model.NumVars} variables, more than this Gurobi licence allows (the trial "
                        "licence stops at 200). Use a full licence, or the solver cpsat or scip."
                    ) from None
                raise BackendError(f"Gurobi failed: {error}. Use the solver cpsat or scip.") from None
            return [variable.X for variable in wanted] if model.SolCount else None


ENGINES: dict[str, type[Engine]] = {"gurobi": Gurobi, "scip": Scip}
