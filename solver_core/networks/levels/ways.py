"""Chooses the doors of a tiling: a short tree, path or loop that takes in every room."""

from itertools import combinations, pairwise

import networkx as nx

from solver_core.networks.levels.counting import LEAST_ROOMS_IN_A_LOOP
from solver_core.networks.levels.rooms import Node, Rooms
from solver_core.networks.levels.rotations import rotated_loop
from solver_core.networks.run import Run
from solver_core.runtime.cp_sat import Formula
from solver_core.runtime.refusal import Obstacle, Refusal

WHIM_SHARE = 0.6
"""A walk between two rooms counts up to this share longer, at random, so that ways wind differently for each seed."""
STEPS_PER_M = 2
"""Walks cost whole numbers, this many to a metre."""
TOUR_WORK = 0.1
"""The search for a path or loop through one storey gets this much work."""
USUAL_ROOMS = 100
"""A storey with more rooms than this gets more work, in proportion."""


def choose_ways(rooms: Rooms, run: Run) -> "nx.Graph[Node]":
    """Return the part of the rooms' graph that gets doors. Stairs fix how a storey is entered, so each is solved alone.

    Raises Refusal if this tiling has no way through. Its reason completes "In every tiling, ...".
    """
    graph, topology = rooms.graph.copy(), rooms.board.spec.topology
    if not all(graph.has_edge(*pair) for pair in rooms.routed):
        raise Refusal(Obstacle.DOOR, "a route crosses a wall that can take no door", storey=0, proven=True)
    for (_, _, way), whim in zip(graph.edges(data=True), run.rng.uniform(1, 1 + WHIM_SHARE, len(graph.edges)).tolist()):
        way["cost"] = 0 if way["forced"] else 1 + round(STEPS_PER_M * whim * way["length"])
    guards = _guards(rooms)
    if guards is not None and topology != "circular":
        graph.remove_edges_from([(rooms.end, other) for other in graph[rooms.end] if other not in guards])
    ways = nx.Graph(edge for edge in graph.edges(data=True) if edge[0][0] != edge[1][0])
    for storey in range(rooms.board.spec.storeys):
        own = graph.copy()
        own.remove_nodes_from([node for node in graph if node[0] != storey])
        if not nx.is_connected(own) or (guards == [] and rooms.end in own):
            reason = "some room has no wall long enough for the door that it needs"
            raise Refusal(Obstacle.DOOR, reason, storey=storey, proven=True)
        if topology == "branching":
            ways.update(nx.minimum_spanning_tree(own, "cost"))
        else:
            ways.update(_tour(rooms, own, storey, guards if rooms.end in own else None, run))
    if not all(ways.has_edge(*pair) for pair in rooms.routed):
        raise Refusal(Obstacle.PASSAGE, "the routes close a loop or lead past the boss", storey=0, proven=True)
    return ways


def _guards(rooms: Rooms) -> list[Node] | None:
    """Return the boss rooms beside the end room, or None where it needs no guard."""
    bosses = [node for node, placement in rooms.placements.items() if rooms.board.is_boss(placement)]
    return [node for node in bosses if node in rooms.graph[rooms.end]] if bosses and rooms.end not in bosses else None


def _closings(rooms: Rooms, graph: "nx.Graph[Node]") -> list[tuple[Node, Node]]:
    """Return pairs of a storey's rooms which, if they were joined, would make its part of the way a loop."""
    stairs = {node: rooms.placements[node].storeys for node in graph if rooms.is_stairs(node)}
    if rooms.board.spec.topology == "circular":
        return [pair for pair in combinations(stairs, 2) if stairs[pair[0]] == stairs[pair[1]]]
    first = next((node for node, storeys in stairs.items() if storeys[1] == node[0]), rooms.start)
    last = next((node for node, storeys in stairs.items() if storeys[0] == node[0]), rooms.end)
    return [(last, first)]


def _tour(rooms: Rooms, graph: "nx.Graph[Node]", storey: int, guards: list[Node] | None, run: Run) -> "nx.Graph[Node]":
    """Find a path or loop through all rooms of a storey. With no branch, dead end or island, that is a circuit."""
    closings = _closings(rooms, graph)
    way = "loop" if rooms.board.spec.topology == "circular" else "path from start to end"
    if nx.is_bipartite(graph):
        signs = {node: 2 * colour - 1 for node, colour in nx.bipartite.color(graph).items()}
        if 2 * sum(signs.values()) != sum(signs[node] for pair in closings for node in pair):
            reason = f"the rooms alternate like the squares of a chessboard, so no {way} takes in all"
            raise Refusal(Obstacle.PASSAGE, reason, storey=storey, proven=True)
    if not closings and len(graph) < LEAST_ROOMS_IN_A_LOOP:
        raise Refusal(Obstacle.PASSAGE, "there are too few rooms for a loop", storey=storey, proven=True)
    formula, number = Formula(), {node: index for index, node in enumerate(graph)}
    guess = _guess(graph, closings + [(guard, rooms.end) for guard in (guards or [])[:1]], run)
    arcs = {
        (here, there): formula.boolean(
            (here, there) in guess and {here, there} not in map(set, closings) if guess else None
        )
        for here in graph
        for there in graph[here]
    }
    for (here, there), literal in arcs.items():
        formula.charge(literal, graph[here][there]["cost"])
        if graph[here][there]["forced"]:
            formula.any_of([literal, arcs[there, here]])
    if guards:
        formula.any_of([arcs[pair] for guard in guards for pair in ((guard, rooms.end), (rooms.end, guard))])
    circuit = [(number[here], number[there], literal) for (here, there), literal in arcs.items()]
    for here, there in closings:
        forward = formula.boolean((here, there) in guess if guess else None)
        circuit += [(number[here], number[there], forward), (number[there], number[here], ~forward)]
    formula.circuit(circuit)
    answer = run.solve(formula, TOUR_WORK * run.scale * max(len(graph) / USUAL_ROOMS, 1))
    if answer.values is None:
        raise Refusal(Obstacle.PASSAGE, f"no {way} takes in every room", storey=storey, proven=answer.proven)
    return nx.Graph((*pair, graph.edges[pair]) for pair, literal in arcs.items() if answer.holds(literal))


def _guess(graph: "nx.Graph[Node]", joined: list[tuple[Node, Node]], run: Run) -> set[tuple[Node, Node]] | None:
    """Return the arcs of a loop for the exact search to start from, with the forced edges and the `joined` ones."""
    closed, nodes = graph.copy(), list(graph)
    closed.add_edges_from(joined, forced=True)
    number = {node: index for index, node in enumerate(nodes)}
    forced = {frozenset((number[a], number[b])) for a, b in closed.edges if closed[a][b]["forced"]}
    loop = rotated_loop([[number[other] for other in closed[node]] for node in nodes], forced, run.rng)
    return None if loop is None else set(pairwise(nodes[at] for at in (*loop, loop[0])))
