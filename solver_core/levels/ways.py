"""Chooses the doors of a tiling: the shortest tree, path or loop that takes in every room."""

import networkx as nx

from solver_core.levels.refusals import LEAST_IN_A_LOOP
from solver_core.levels.rooms import Node, Rooms
from solver_core.networks.formula import TRUE, Formula
from solver_core.networks.run import Run

WHIM = 0.6
"""A walk between two rooms counts up to this share longer, at random, so that ways wind differently for each seed."""
STEPS_PER_M = 2


class NoWay(Exception):
    """This tiling has no way through. The message completes "In every tiling, ..."."""

    def __init__(self, reason: str, proven: bool = True) -> None:
        super().__init__(reason)
        self.proven = proven


def choose_ways(rooms: Rooms, run: Run, work: float) -> "nx.Graph[Node]":
    """The part of the rooms' graph that gets doors."""
    graph, topology = rooms.graph.copy(), rooms.board.spec.topology
    if not all(graph.has_edge(*pair) for pair in rooms.routed):
        raise NoWay("a route crosses a wall that can take no door")
    for (_, _, way), whim in zip(graph.edges(data=True), run.rng.uniform(1, 1 + WHIM, len(graph.edges)).tolist()):
        way["cost"] = 0 if way["forced"] else 1 + round(STEPS_PER_M * whim * way["length"])
    guards = _guards(rooms)
    if guards is not None and topology != "circular":
        graph.remove_edges_from([(rooms.end, other) for other in graph[rooms.end] if other not in guards])
    if not nx.is_connected(graph) or guards == []:
        raise NoWay("some room has no wall long enough for the door that it needs")
    if topology == "branching":
        ways = nx.minimum_spanning_tree(graph, "cost")
    else:
        _require_even_colours(rooms, graph)
        ways = _tour(rooms, graph, guards, run, work)
    if not all(ways.has_edge(*pair) for pair in rooms.routed):
        raise NoWay("the routes close a loop or lead past the boss")
    return ways


def _guards(rooms: Rooms) -> list[Node] | None:
    """The boss rooms beside the end room, or None where it needs no guard."""
    bosses = [node for node, placement in rooms.placements.items() if rooms.board.is_boss(placement)]
    return [node for node in bosses if node in rooms.graph[rooms.end]] if bosses and rooms.end not in bosses else None


def _require_even_colours(rooms: Rooms, graph: "nx.Graph[Node]") -> None:
    """Where rooms lie like the squares of a chessboard, each door changes the colour."""
    if not nx.is_bipartite(graph):
        return
    signs = {node: 2 * colour - 1 for node, colour in nx.bipartite.color(graph).items()}
    looped = rooms.board.spec.topology == "circular"
    if 2 * sum(signs.values()) != (0 if looped else signs[rooms.start] + signs[rooms.end]):
        way = "no loop" if looped else "no path from start to end"
        raise NoWay(f"the {len(graph)} rooms alternate like squares of a chessboard, so {way} can take in all of them")


def _tour(rooms: Rooms, graph: "nx.Graph[Node]", guards: list[Node] | None, run: Run, work: float) -> "nx.Graph[Node]":
    """With no branch, no dead end and no island, the network is a circuit. A path is one closed from end to start."""
    formula, number = Formula(), {node: index for index, node in enumerate(graph)}
    arcs = {(here, there): formula.boolean() for here in graph for there in graph[here]}
    for (here, there), literal in arcs.items():
        formula.charge(literal, graph[here][there]["cost"])
        if graph[here][there]["forced"]:
            formula.any_of([literal, arcs[there, here]])
    if guards:
        formula.any_of([arcs[guard, rooms.end] for guard in guards])
    closing = []
    if rooms.board.spec.topology == "linear":
        closing = [(number[rooms.end], number[rooms.start], TRUE)]
        if (rooms.end, rooms.start) in arcs:
            formula.any_of([~arcs[rooms.end, rooms.start]])
    elif len(graph) < LEAST_IN_A_LOOP:
        raise NoWay("two rooms make no loop")
    formula.circuit([(number[here], number[there], literal) for (here, there), literal in arcs.items()] + closing)
    answer = formula.solve(run, work)
    if answer.values is None:
        raise NoWay(f"no {'path from start to end' if closing else 'loop'} takes in every room", answer.proven)
    return nx.Graph((*pair, graph.edges[pair]) for pair, literal in arcs.items() if answer.holds(literal))
