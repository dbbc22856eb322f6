"""A first guess at a network: whole lines of the mesh, chosen greedily until they cover it."""

import numpy as np

from solver_core.networks.problem import Edges, Problem

WHIM_SHARE = 0.3
"""Each line costs up to this share more, at random, so that every guess is different."""
LINE_COST_EDGES = 2
"""Each line costs as much as this many more edges, so that a few long lines beat many short ones."""


def lines_of(problem: Problem) -> list[Edges]:
    """Return the open edges in runs that go straight through every crossing."""
    mesh, waiting, lines = problem.mesh, set(problem.open_edges), []
    served = mesh.ends_of(problem.built)
    while waiting:
        line = [min(waiting)]
        waiting.remove(line[0])
        for edge in line:
            for onward in (mesh.straight_on(edge, end) for end in mesh.edges[edge] if end not in served):
                if onward is not None and onward in waiting:
                    waiting.remove(onward)
                    line.append(onward)
        lines.append(frozenset(line))
    return lines


def guess_network(problem: Problem, rng: np.random.Generator) -> Edges:
    """Return a network for the search to start from. It may break any rule."""
    mesh, chosen = problem.mesh, problem.forced
    covers: dict[int, set[int]] = {vertex: set() for vertex in range(len(mesh.points))}
    for vertex, coverers in problem.coverers.items():
        for coverer in coverers:
            covers[coverer].add(vertex)
    bare = set(problem.coverers).difference(*(covers[vertex] for vertex in mesh.ends_of(chosen)))
    lines = lines_of(problem)
    gains = [set().union(*(covers[vertex] for vertex in mesh.ends_of(line))) for line in lines]
    prices = np.array([len(line) + LINE_COST_EDGES for line in lines]) * rng.uniform(1, 1 + WHIM_SHARE, len(lines))
    while bare and (merits := [len(gain & bare) for gain in gains] / prices).max(initial=0) > 0:
        best = int(merits.argmax())
        with_it = chosen | lines[best] | problem.built
        patterns = (problem.patterns[number] for edge in lines[best] for number in problem.patterns_at[edge])
        if not any(pattern.feature == "too_close" and pattern.occurs(with_it) for pattern in patterns):
            chosen, bare = chosen | lines[best], bare - gains[best]
        gains[best] = set()
    return chosen
