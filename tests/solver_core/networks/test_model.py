"""The network model against every subset of edges, judged by geometry alone and none of the model's own code."""

import math
from dataclasses import replace
from itertools import combinations, pairwise, product

import networkx as nx
import numpy as np
import pytest

from solver_core.networks.mesh import Mesh
from solver_core.networks.problem import FEATURES, Problem
from solver_core.networks.quality import quality_of
from solver_core.networks.run import Run
from solver_core.networks.search import find_network
from solver_core.networks.spec import NetworkRules
from solver_core.runtime.refusal import Obstacle, Refusal


def grid(columns, rows):
    return Mesh.of_lattice(np.stack(np.meshgrid(np.arange(columns + 1.0), np.arange(rows + 1.0)), axis=-1))


def solved(problem, seed=0, work=1.0):
    return find_network(problem, Run.of(problem, Problem, seed, "normal", None, None), work)


def features_of(problem, graph, place):
    segments = {frozenset((place[first], place[second])) for first, second in graph.edges}

    def has(*points):
        return all(frozenset(pair) in segments for pair in pairwise(points))

    zigzags = too_close = 0
    for start, end in (sorted(segment, key=abs) for segment in segments):
        aside = 1j * (end - start)
        zigzags += has(start + aside, start, end, end - aside) + has(start - aside, start, end, end + aside)
        too_close += has(start + aside, end + aside)
    degrees = dict(graph.degree)
    return {
        "dead_ends": sum(degree == 1 and vertex not in problem.sinks for vertex, degree in degrees.items()),
        "branches": sum(degree > 2 for degree in degrees.values()),
        "zigzags": zigzags,
        "too_close": too_close,
        "t_junctions": sum(degree == 3 and vertex not in problem.mesh.rim for vertex, degree in degrees.items()),
    }


def cost_of(problem, edges):
    """Infinite for a network that breaks a rule."""
    mesh, rules = problem.mesh, problem.rules
    place = [complex(*point) for point in mesh.points.tolist()]
    graph = nx.Graph(mesh.edges[edge] for edge in edges)

    def apart(first, second):
        return abs((place[first] - place[second]).real) + abs((place[first] - place[second]).imag)

    if not all(any(apart(vertex, on) <= problem.coverage for on in graph) for vertex in range(len(place))):
        return math.inf
    sinks = problem.sinks.intersection(graph)
    distances = nx.multi_source_dijkstra_path_length(graph, sinks) if sinks else {}
    if (
        len(distances) < len(graph)
        or not problem.stops <= set(graph)
        or (problem.one_piece and not nx.is_connected(graph))
    ):
        return math.inf
    for start, end in problem.links:
        shortest = nx.shortest_path_length(mesh.graph(problem.open_edges), start, end)
        if start not in graph or end not in nx.single_source_shortest_path_length(graph, start, shortest + 2):
            return math.inf
    cost = rules.length * len(edges) + rules.travel * sum(min(distances[a], distances[b]) for a, b in graph.edges)
    for feature, count in features_of(problem, graph, place).items():
        treatment = getattr(rules, feature)
        cost += count and count * {"allowed": 0, "forbidden": math.inf}.get(treatment, treatment)
    return cost


def random_problem(seed):
    """It has at most 11 edges to choose from."""
    rng = np.random.default_rng(seed)
    mesh = grid(*[(2, 2), (3, 2), (3, 3), (4, 1)][seed % 4])
    treatments = {
        name: ["allowed", 0.5, 3.0, "forbidden"][rng.choice(4, p=(0.3, 0.25, 0.25, 0.2))] for name in FEATURES
    }
    rules = NetworkRules(length=float(rng.integers(3)), travel=float(rng.integers(3)) / 2, **treatments)
    order = rng.permutation(len(mesh.edges)).tolist()
    order.sort(key=lambda edge: edge in mesh.rim_edges and len(order) > 20)
    usable = mesh.graph(order[:12])
    vertices = rng.permutation(sorted(max(nx.connected_components(usable), key=len))).tolist()
    sinks, one_piece = frozenset(vertices[: rng.integers(1, 4)]), rng.random() < 0.3
    return Problem(
        mesh,
        rules,
        sinks,
        coverage=int(rng.integers(1, 3)) + (len(order) > 20),
        blocked=frozenset(order[12:] or order[11:]),
        forced=frozenset(order[:1] if len(order) > 12 else ()),
        stops=sinks if one_piece else frozenset(),
        links=((vertices[-1], vertices[-2]),) if rng.random() < 0.4 and len(order) > 12 else (),
        one_piece=one_piece,
    )


def least_cost(problem):
    free = sorted(problem.open_edges - problem.forced)
    subsets = (subset for size in range(len(free) + 1) for subset in combinations(free, size))
    return min(cost_of(problem, problem.forced.union(subset)) for subset in subsets)


def test_tiny_meshes_get_the_optimum_of_brute_force_or_a_proof_that_there_is_none():
    outcomes = []
    for seed in range(24):
        problem = random_problem(seed)
        outcomes.append(math.isfinite(least := least_cost(problem)))
        if outcomes[-1]:
            network = solved(problem, seed)
            assert network.optimal, seed
            assert network.cost == pytest.approx(least) == cost_of(problem, network.edges), seed
        else:
            with pytest.raises(Refusal) as failure:
                solved(problem, seed)
            assert failure.value.proven and failure.value.obstacle is Obstacle.NETWORK, seed
    assert 3 < outcomes.count(False) < outcomes.count(True)


@pytest.mark.parametrize(("travel", "inner", "linked"), list(product((0, 1), (False, True), (False, True))))
def test_windows_keep_every_rule_on_a_mesh_too_large_to_solve_whole(travel, inner, linked):
    mesh = grid(9, 9)
    hubs = [mesh.nearest(point) for point in ((3, 3), (6, 3), (4, 6))]
    sinks = frozenset(hubs[:2]) if inner else mesh.rim
    rules = NetworkRules(length=1 - travel, travel=travel, t_junctions=1.0)
    problem = Problem(mesh, rules, sinks, 2, blocked=mesh.rim_edges, links=tuple(combinations(hubs, 2)) * linked)
    if inner and linked:
        problem = replace(problem, stops=sinks, one_piece=True)
    first, improved = solved(problem, work=0), solved(problem, work=0.2)
    assert cost_of(problem, improved.edges) == pytest.approx(improved.cost)
    assert improved.cost <= first.cost == pytest.approx(cost_of(problem, first.edges))


def test_a_large_mesh_with_one_sink_gets_a_first_network():
    mesh = grid(24, 24)
    rules = NetworkRules(dead_ends="allowed")
    problem = Problem(mesh, rules, frozenset([mesh.nearest((12, 0))]), 2, blocked=mesh.rim_edges)
    network = solved(problem, work=0)
    assert cost_of(problem, network.edges) == pytest.approx(network.cost)


def test_the_weights_trade_length_for_travel():
    mesh = grid(12, 12)
    length, travel = (
        Problem(mesh, rules, mesh.rim, 2, blocked=mesh.rim_edges)
        for rules in (NetworkRules(), NetworkRules(length=0, travel=1))
    )
    short, quick = (quality_of(travel, solved(problem, work=0.6).edges) for problem in (length, travel))
    assert short.length < quick.length and quick.travel < short.travel
