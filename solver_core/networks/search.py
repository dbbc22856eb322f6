"""Finds a network: any valid one first, then better ones by solving one window of the mesh at a time."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import product
from typing import Any, Protocol

import numpy as np

from solver_core.networks.connectivity import charge_travel, forbid_islands, lead_downhill
from solver_core.networks.first_guess import guess_network
from solver_core.networks.problem import Edges, Problem
from solver_core.networks.quality import quality_of
from solver_core.networks.rules import control_features, cover_vertices, link_points
from solver_core.networks.run import Run
from solver_core.networks.window import Window
from solver_core.runtime.cp_sat import Answer
from solver_core.runtime.refusal import Obstacle, Refusal

FIRST_WORK = 0.25
"""The first try at any valid network gets this much work, and each further try twice that of the one before."""
FIRST_TRIES = 5
"""The search for a first network gives up after this many tries."""
LARGE_MESH_VERTICES = 400
"""On a mesh with more vertices than this, the first network is sought by the stricter and quicker rule first."""
WINDOW_WORK = 0.005
"""The search of one window gets this much work."""
COMPANION_WINDOW_WORK = 0.02
"""The search of one window gets this much work when rooms are decided along with the network."""
WHOLE_WORK = 0.2
"""The search of a window that has grown to the whole mesh gets this much work."""
FIRST_WINDOW_VERTICES = 36
"""The first window holds this many vertices."""
LEAST_WINDOW_VERTICES = 12
"""Windows shrink no further than to this many vertices."""
WINDOW_GROWTH = 1.06
"""The next window is this many times larger after one that was solved exactly, and as much smaller otherwise."""
STALL_SWEEPS = 10
"""Improving has stalled when windows have covered the mesh this many times in vain."""
TIE_BREAK_COST = 0.01
"""Up to this much is added at random to an edge's cost, so that the search wanders among equally good networks."""
SAME_COST = 1e-9
"""Two networks are equally good if their costs differ by less than this."""
LONGEST_WINDOW_ASPECT = 3
"""A window is up to this many times as long as it is wide."""


class Companion(Protocol):
    """More to decide along with the network, such as the rooms between corridors."""

    def constrain(self, window: Window, state: Any) -> Callable[[Answer], Any]:
        """Add its rules to the window, and return what reads its new state. At first the state is None."""

    def cost(self, edges: Edges, state: Any) -> float: ...


@dataclass(frozen=True)
class Network:
    edges: Edges
    cost: float
    state: Any = None
    """This is what the companion decided along with the edges, such as the rooms between them."""
    optimal: bool = False


def find_network(
    problem: Problem, run: Run, work: float, companion: Companion | None = None, first: Network | None = None
) -> Network:
    """Find a network and improve it for about this much work, starting afresh whenever that stalls.

    Raises Refusal if no valid network is found.
    """
    best = first or first_network(problem, run, companion)
    until = run.budget.spent + work
    best = _improved(problem, best, run, until, companion)
    with suppress(Refusal):
        while not best.optimal and run.budget.spent < until and run.budget.lasts:
            other = _improved(problem, first_network(problem, run, companion, tries=1), run, until, companion)
            best = other if other.optimal or other.cost < best.cost else best
    return best


def _improved(problem: Problem, best: Network, run: Run, until: float, companion: Companion | None) -> Network:
    """Windows grow while they are solved exactly, so a small mesh ends up solved whole."""
    usable = sorted(problem.mesh.ends_of(problem.open_edges))
    size, in_vain = float(FIRST_WINDOW_VERTICES), 0.0
    centres: list[int] = []
    while not best.optimal and in_vain <= STALL_SWEEPS * len(usable) and run.budget.spent < until and run.budget.lasts:
        if whole := size >= len(usable):
            vertices, work = frozenset(range(len(problem.mesh.points))), WHOLE_WORK * run.scale
        else:
            centres = centres or run.rng.permutation(usable).tolist()
            vertices = _around(problem, usable, centres.pop(), round(size), run.rng)
            work = COMPANION_WINDOW_WORK if companion else WINDOW_WORK
        found, proven = _solve(Window(problem, vertices, best.edges), best, companion, run, work)
        in_vain = 0 if found and found.cost < best.cost - SAME_COST else in_vain + size
        if found and (found.cost <= best.cost + SAME_COST or (whole and proven)):
            best = replace(found, optimal=whole and proven)
        size = size * WINDOW_GROWTH if proven else max(min(size, len(usable)) / WINDOW_GROWTH, LEAST_WINDOW_VERTICES)
    return best


def first_network(problem: Problem, run: Run, companion: Companion | None = None, tries: int = FIRST_TRIES) -> Network:
    """Return any valid network. Raises Refusal if none is found, and says there whether none can exist."""
    everything = frozenset(range(len(problem.mesh.points)))
    rules = (
        (lead_downhill, forbid_islands) if len(everything) > LARGE_MESH_VERTICES else (forbid_islands, lead_downhill)
    )
    for attempt, rule in product(range(tries), rules):
        window = Window(problem, everything, guess_network(problem, run.rng))
        found, proven = _solve(window, None, companion, run, FIRST_WORK * max(run.scale, 1) * 2**attempt, rule)
        if found:
            return found
        if proven and rule is forbid_islands:
            raise Refusal(Obstacle.NETWORK, "no network keeps all the rules", proven=True)
        if not run.budget.lasts:
            break
    raise Refusal(Obstacle.NETWORK, "no network was found")


def _around(problem: Problem, usable: list[int], centre: int, count: int, rng: np.random.Generator) -> frozenset[int]:
    """Return the vertices nearest to one, in a box along the mesh there that may be long and thin."""
    mesh = problem.mesh
    edge = mesh.edges_at[centre][rng.integers(len(mesh.edges_at[centre]))]
    dx, dy = mesh.points[mesh.across(edge, centre)] - mesh.points[centre]
    x, y = (mesh.points[usable] - mesh.points[centre]).T
    aspect = rng.uniform(1, LONGEST_WINDOW_ASPECT)
    gaps = np.maximum(np.abs(x * dx + y * dy) / aspect, np.abs(y * dx - x * dy)).round(6)
    return frozenset(usable[index] for index in np.argsort(gaps, kind="stable")[:count].tolist())


def _solve(
    window: Window,
    best: Network | None,
    companion: Companion | None,
    run: Run,
    work: float,
    join: Callable[..., None] = forbid_islands,
) -> tuple[Network | None, bool]:
    """Search one window, and return the network found, if any, and whether the search was exhaustive.

    Without a `best` network to improve on, any valid one will do.
    """
    problem = window.problem
    cover_vertices(window)
    control_features(window, everywhere=best is None)
    link_points(window)
    if best and problem.rules.travel:
        charge_travel(window)
    elif problem.built or not problem.one_piece:
        join(window, problem.sinks)
    if problem.one_piece:
        join(window, [min(problem.sinks)], problem.built)
    whole = len(window.vertices) == len(problem.mesh.points)
    whims = run.rng.uniform(0, 0 if whole else TIE_BREAK_COST, len(window.free)).tolist()
    for (edge, literal), whim in zip(window.free.items(), whims):
        window.charge(literal, problem.rules.length * problem.steps[edge] / problem.unit + whim)
    read = companion and companion.constrain(window, best and best.state)
    answer = run.solve(window.formula, work, first=best is None)
    if answer.values is None:
        return None, answer.proven
    edges = window.kept.union(edge for edge, literal in window.free.items() if answer.holds(literal))
    state = read and read(answer)
    cost = quality_of(problem, edges).cost + (companion.cost(edges, state) if companion else 0)
    return Network(edges, cost, state), answer.proven
