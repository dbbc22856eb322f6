"""No islands, and the cost of travel.

Each vertex on the network picks one neighbour that is nearer to a sink. That is one choice for each half-edge and one
number for each vertex, where the paper has a choice for each pair of half-edges and a number for each half-edge.
"""

from collections import defaultdict
from collections.abc import Collection

import networkx as nx

from solver_core.networks.problem import Edges
from solver_core.networks.window import Window
from solver_core.runtime.cp_sat import FALSE, TRUE


def forbid_islands(window: Window, sinks: Collection[int], joining: Edges = frozenset()) -> None:
    """Each piece of the network outside the window counts as one vertex, and so do all those with a sink.

    The `joining` edges are no part of the network, but ways may lead over them.
    """
    mesh, formula = window.problem.mesh, window.formula
    pieces: nx.utils.UnionFind[int] = nx.utils.UnionFind()
    pieces.union(*sinks)
    for edge in window.kept | joining:
        pieces.union(*mesh.edges[edge])
    name = {vertex: min(piece) for piece in pieces.to_sets() for vertex in piece}
    root = name[min(sinks)]
    links = [(edge, *(name.get(end, end) for end in mesh.edges[edge])) for edge in window.free]
    links = [(edge, first, second) for edge, first, second in links if first != second]
    now = nx.Graph((first, second) for edge, first, second in links if edge in window.current)
    now.add_node(root)
    hops = nx.single_source_shortest_path_length(now, root)
    nodes = sorted({*name.values(), *(end for _, *ends in links for end in ends)} - {root})
    depth = {node: formula.integer(1, len(nodes), hops.get(node, 1)) for node in nodes}
    parents, hinted = defaultdict(list), set()
    for edge, *ends in links:
        arcs = []
        for child, parent in (pair for pair in (ends, ends[::-1]) if pair[0] != root):
            hint = edge in window.current and child not in hinted and hops.get(parent) == hops.get(child, 0) - 1
            hinted |= {child} if hint else set()
            arcs.append(arc := formula.boolean(hint))
            parents[child].append(arc)
            if parent != root:
                formula.sum_within([depth[child], depth[parent]], [1, -1], 1, only_if=arc)
        formula.at_most_one([*arcs, ~window.free[edge]])
    for node in nodes:
        formula.one_of([*parents[node], FALSE if node in name else ~window.active(node)])


def lead_downhill(window: Window, sinks: Collection[int], joining: Edges = frozenset()) -> None:
    """Give each vertex an edge towards a sink.

    That is stricter than forbidding islands, and far easier on a large mesh.
    """
    problem, mesh = window.problem, window.problem.mesh
    height = problem.distances(problem.open_edges | joining, sinks, hops=True)
    for vertex in sorted(mesh.ends_of(problem.open_edges | joining).difference(sinks)):
        edges = [edge for edge in mesh.edges_at[vertex] if edge in problem.open_edges or edge in joining]
        down = [edge for edge in edges if height.get(mesh.across(edge, vertex), 0) < height.get(vertex, 0)]
        used = TRUE if joining.intersection(edges) else window.active(vertex)
        window.formula.any_of([~used, *map(window.chosen, down)])


def charge_travel(window: Window) -> None:
    """Charge each edge for its distance to a sink, which forbids islands too.

    A vertex whose shortest way avoids the window keeps its distance.
    """
    problem, mesh, formula = window.problem, window.problem.mesh, window.formula
    least, now = problem.nearest_sink, problem.distances(window.current, problem.sinks)
    settled = {
        vertex: distance
        for vertex, distance in problem.distances(window.kept, problem.sinks).items()
        if distance == now.get(vertex) and (distance == least[vertex] or len(window.vertices) < len(mesh.points))
    }
    edges = sorted(edge for edge in (*window.free, *window.kept) if mesh.edges[edge][0] in least)
    for edge in window.free.keys() - edges:
        formula.any_of([~window.free[edge]])
    nodes = sorted(mesh.ends_of(edges).difference(settled))
    most = max(settled.values()) + sum(max(problem.steps[edge] for edge in mesh.edges_at[node]) for node in nodes)
    distance = {node: formula.integer(least[node], most, now.get(node, 0)) for node in nodes}
    weight = problem.rules.travel / problem.unit

    def at_least(variable: int, vertex: int, more: int, only_if: int) -> None:
        if vertex in settled:
            formula.sum_within([variable], [1], settled[vertex] + more, only_if=only_if)
        else:
            formula.sum_within([variable, distance[vertex]], [1, -1], more, only_if=only_if)

    parents, hinted = defaultdict(list), set()
    for edge in edges:
        ends, chosen = mesh.edges[edge], window.chosen(edge)
        floor = min(settled.get(end, least[end]) for end in ends)
        window.charge(chosen, weight * floor)
        if all(end in settled for end in ends):
            continue
        nearer = min(ends, key=lambda end: now.get(end, most)) if edge in window.current else None
        excess = formula.integer(0, most, now.get(nearer, 0) - floor if nearer is not None else 0)
        window.charge(excess, weight)
        halves = [formula.boolean(end == nearer) for end in ends]
        formula.one_of([*halves, ~chosen])
        for parent, child, half in zip(ends, ends[::-1], halves):
            at_least(excess, parent, -floor, half)
            if child not in settled:
                hint = (
                    parent == nearer
                    and child not in hinted
                    and now.get(child) == now.get(parent, 0) + problem.steps[edge]
                )
                hinted |= {child} if hint else set()
                parents[child].append(arc := formula.boolean(hint))
                formula.any_of([~arc, half])
                at_least(distance[child], parent, problem.steps[edge], arc)
    for node in nodes:
        formula.one_of([*parents[node], ~window.active(node)])
