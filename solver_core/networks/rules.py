"""The rules of a network other than its ways to the sinks, as constraints on a window."""

from solver_core.networks.window import Window
from solver_core.runtime.cp_sat import FALSE, TRUE


def cover_vertices(window: Window) -> None:
    """Each vertex is in range of one that has an edge, and each stop has an edge itself."""
    problem = window.problem
    served = problem.mesh.ends_of(window.kept)
    for coverers in problem.coverers.values():
        if served.isdisjoint(coverers):
            window.formula.any_of([window.active(vertex) for vertex in coverers if vertex in window.vertices])
    for stop in sorted(problem.stops):
        window.formula.any_of([window.active(stop)])


def control_features(window: Window, everywhere: bool) -> None:
    """Forbidden features do not occur, and the others are paid for."""
    problem, present = window.problem, window.current | window.problem.built
    edges = [*window.free, *window.kept] if everywhere else window.free
    for number in sorted({number for edge in edges for number in problem.patterns_at[edge]}):
        pattern = problem.patterns[number]
        window.discourage(map(window.escapes, pattern.cases), problem.penalty(pattern.feature), pattern.occurs(present))


def link_points(window: Window) -> None:
    """Each link has a short way. Instead of listing the paths, this follows where one can be after each edge."""
    problem, mesh, formula = window.problem, window.problem.mesh, window.formula
    for (start, end), (from_start, to_end, most) in zip(problem.links, problem.link_reaches):
        kept = problem.distances(window.kept | problem.built, [start], hops=True)
        if kept.get(end, most + 1) <= most:
            continue
        now = problem.distances(window.current | problem.built, [start], hops=True)
        near = [vertex for vertex in from_start if from_start[vertex] + to_end.get(vertex, most + 1) <= most]
        reached = {start: TRUE}
        for step in range(1, most + 1):
            before, reached = reached, {}
            for vertex in (vertex for vertex in near if from_start[vertex] <= step <= most - to_end[vertex]):
                ways = [TRUE if kept.get(vertex, step + 1) <= step else before.get(vertex, FALSE)]
                for edge in mesh.edges_at[vertex] if TRUE not in ways else ():
                    other = mesh.across(edge, vertex)
                    hint = edge in window.current and now.get(other, step) < step
                    ways.append(~formula.either([~before.get(other, FALSE), ~window.chosen(edge)], not hint))
                reached[vertex] = formula.either(ways, now.get(vertex, step + 1) <= step)
        formula.any_of([reached.get(end, FALSE)])
