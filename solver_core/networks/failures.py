"""Says why no network was found."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from solver_core.errors import FloorplanError, InfeasibleError, NoPlanError
from solver_core.networks.problem import Problem
from solver_core.networks.run import Run
from solver_core.networks.search import Companion, first_network
from solver_core.runtime.refusal import Refusal


def failure_of(
    problem: Problem, run: Run, proven: bool, place: str, companion: Callable[[Problem], Companion] | None = None
) -> FloorplanError:
    """Each hard rule is dropped in turn, to name one that stands in the way. `place` opens the message."""
    eased = {
        f'allow or penalise "{feature}"': replace(problem, rules=problem.rules.model_copy(update={feature: "allowed"}))
        for feature, treatment in problem.rules
        if treatment == "forbidden"
    }
    if problem.links:
        eased["drop the links"] = replace(problem, links=())
    if problem.forced:
        eased["drop or move the routes"] = replace(problem, forced=frozenset())
    ways_out = []
    for words, other in eased.items():
        with suppress(Refusal):
            first_network(other, run, companion(other) if companion else None, tries=1)
            ways_out.append(words)
    hint = f" There is one if you {', or '.join(ways_out)}." if ways_out else ""
    if proven:
        return InfeasibleError(
            f"{place}: no network keeps all the rules.{hint or ' Forbid less, or use a smaller cell.'}"
        )
    return NoPlanError(f"{place}: no network was found; {run.way_out}.{hint}")
