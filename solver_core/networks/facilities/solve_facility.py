"""Solves a facility: first the lifts and stairs, which all storeys share, then each storey that differs."""

import math
from functools import partial
from itertools import combinations

import networkx as nx

from solver_core.errors import NoPlanError
from solver_core.model.plan import Plan
from solver_core.networks.facilities.cores import Cores, behind, place_cores, shaft_places
from solver_core.networks.facilities.facility_plan import plan_of
from solver_core.networks.facilities.premises import Premises
from solver_core.networks.facilities.rooms import StoreyRooms
from solver_core.networks.facilities.spec import FacilitySpec
from solver_core.networks.failures import failure_of
from solver_core.networks.finishing import finished
from solver_core.networks.problem import Problem
from solver_core.networks.run import Run
from solver_core.networks.search import Network, find_network, first_network
from solver_core.networks.tiling.floor import floor_of
from solver_core.runtime.progress import Progress
from solver_core.runtime.refusal import Refusal

WORK_PER_EDGE = 0.01
"""Improving a storey gets this much work for each edge of its mesh."""
TRIES = 30
"""At most this many sets of places for the shafts are tried."""
PATIENCE_WORK = 12
"""After this much work for each storey that differs, no further places for the shafts are tried."""


def solve_facility(
    spec: FacilitySpec,
    seed: int = 0,
    *,
    effort: str = "normal",
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> Plan:
    """Lay out the corridors and rooms of a large facility. The options and errors are those of `solve`."""
    run = Run.of(spec, FacilitySpec, seed, effort, time_limit, progress)
    premises = Premises(spec, floor_of(spec))
    premises.require_wide_cells()
    places = shaft_places(premises)
    kinds = [(level == 0, spec.templates_on(level)) for level in range(spec.storeys)]
    model_of = [kinds.index(kind) for kind in kinds]
    levels = sorted(set(model_of))
    for attempt in range(TRIES):
        cores = place_cores(premises, places, levels, run, attempt)
        storeys = [StoreyRooms(premises, level, cores, _problem(premises, cores, level)) for level in levels]
        last = attempt == TRIES - 1 or run.budget.spent > PATIENCE_WORK * len(levels) * max(run.scale, 1)
        try:
            networks = _solve_storeys(storeys, run, last or not places)
            return finished(plan_of(premises, cores, [networks[level] for level in model_of], int(seed)), run)
        except Refusal as failure:
            fault = failure.reason if failure.storey is None else f"storey {failure.storey + 1}: {failure.reason}"
        if last:
            break
    raise NoPlanError(f"Each layout broke a rule: {fault}. Use wider templates or another cell size, or {run.way_out}.")


def _problem(premises: Premises, cores: Cores, level: int) -> Problem:
    mesh = premises.floor.mesh
    fronts = frozenset(edge for shaft in cores.values() for edge in shaft.front)
    closed = {edge for shaft in cores.values() for vertex in behind(shaft) for edge in mesh.edges_at[vertex]}
    sinks = mesh.ends_of(fronts) | ({premises.entrance.vertex} if level == 0 else set())
    doors = [mesh.edges[shaft.front[0]][0] for shaft in cores.values()] + [premises.entrance.vertex] * (level == 0)
    gaps = nx.Graph(
        (*pair, {"weight": round(math.dist(*mesh.points[list(pair)]), 3)})
        for pair in combinations(sorted(set(doors)), 2)
    )
    return Problem(
        mesh,
        premises.spec.network,
        sinks,
        blocked=frozenset(range(len(mesh.edges))) - (premises.usable - closed),
        forced=fronts | premises.routed,
        stops=sinks,
        ends=premises.wall_ends,
        links=tuple(nx.minimum_spanning_tree(gaps).edges) if premises.spec.direct else (),
        one_piece=True,
    )


def _solve_storeys(storeys: list[StoreyRooms], run: Run, last: bool) -> dict[int, Network]:
    """Return the network of each storey, by its level. None is improved until all are known to have one.

    A storey without one raises Refusal, so that the cores can move, or on the `last` try the error for the user.
    """
    firsts = []
    for rooms in storeys:
        try:
            firsts.append(first_network(rooms.problem, run, rooms))
        except Refusal as failure:
            if not last and run.budget.lasts:
                raise
            proven = failure.proven and not rooms.cores
            companion = partial(StoreyRooms, rooms.premises, rooms.level, rooms.cores)
            raise failure_of(rooms.problem, run, proven, f"storey {rooms.level + 1}", companion) from None
    networks = {}
    for number, (rooms, first) in enumerate(zip(storeys, firsts)):
        work = WORK_PER_EDGE * len(rooms.problem.mesh.edges) * run.scale
        run.stage(f"storey {rooms.level + 1}", number, len(storeys), work)
        networks[rooms.level] = find_network(rooms.problem, run, work, rooms, first)
    return networks
