"""The rooms of one tiling, and the walls between them that could take a door."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import networkx as nx
import numpy as np
import shapely

from solver_core.geometry.segments import boundary_segments
from solver_core.geometry.shapes import Floats
from solver_core.layout.openings.door_placer import door_margin
from solver_core.networks.levels.board import Board
from solver_core.networks.levels.tilings import Tiling
from solver_core.networks.tiling.fabric import Shapes, named, shapes_of, walls_between
from solver_core.networks.tiling.placements import SHAFT, Placement

CENTRAL_SHARE = 0.9
"""A marker stands at a room's centre if the floor there is at least this share as wide as at its roomiest."""

Node = tuple[int, str]
"""A room is known by its storey and name. Stairs are a room on each of their two storeys."""


@dataclass(frozen=True)
class Wall:
    run: Floats
    route: Floats | None = None
    """A route crosses the wall at this point, so the wall must have a door there."""


@dataclass(frozen=True, eq=False)
class Rooms:
    board: Board
    tiling: Tiling

    @cached_property
    def placements(self) -> dict[Node, Placement]:
        rooms = named(self.board.spec.templates, (one for one in self.tiling if one.template != SHAFT))
        rooms |= {
            f"stairs {at}": one for at, one in enumerate((one for one in self.tiling if one.template == SHAFT), 1)
        }
        return {(storey, name): one for name, one in rooms.items() for storey in one.storeys}

    @cached_property
    def owners(self) -> dict[tuple[int, int], Node]:
        """This gives the room that holds each cell, by the cell's storey and face."""
        return {(node[0], face): node for node, one in self.placements.items() for face in one.faces}

    @cached_property
    def shapes(self) -> list[Shapes]:
        return [
            shapes_of(self.board.floor, {name: one for (at, name), one in self.placements.items() if at == storey})
            for storey in range(self.board.spec.storeys)
        ]

    @cached_property
    def _sides(self) -> dict[Node, Floats]:
        segments, owner = boundary_segments([self.shapes[storey][name] for storey, name in self.placements])
        return {node: segments[owner == number] for number, node in enumerate(self.placements)}

    @property
    def start(self) -> Node:
        return self.owners[self.board.start]

    @property
    def end(self) -> Node:
        return self.owners[self.board.end]

    def is_stairs(self, node: Node) -> bool:
        return self.placements[node].template == SHAFT

    def door_width(self, *nodes: Node) -> float:
        dimensions = self.board.spec.dimensions
        return max(dimensions.door_width, dimensions.stair_width * any(map(self.is_stairs, nodes)))

    def middle(self, node: Node) -> Floats:
        """Return the room's centre or, for an L that has its centre outside or near a wall, its roomiest point."""
        shape = self.shapes[node[0]][node[1]]
        circle = shapely.maximum_inscribed_circle(shape, 0.01)
        central = shape.contains(shape.centroid.buffer(CENTRAL_SHARE * circle.length))
        return np.asarray(shapely.get_coordinates(shape.centroid if central else circle)[0])

    def outer_walls(self, node: Node) -> Floats:
        """Return the room's outer walls that could take the entrance, the longest first."""
        dimensions = self.board.spec.dimensions
        outside = boundary_segments([shapely.Polygon(self.board.floor.shape.exterior).simplify(1e-4)])[0]
        least = dimensions.entrance_width + 2 * door_margin(dimensions)
        return walls_between(self.shapes[node[0]][node[1]], outside, least)

    @cached_property
    def graph(self) -> "nx.Graph[Node]":
        """This graph joins the rooms that could have a door or a flight between them.

        Each edge has the `length` of the walk, whether it is `forced`, and a `wall` unless it is a flight.
        """
        graph: nx.Graph[Node] = nx.Graph()
        graph.add_nodes_from(self.placements)
        for node, placement in self.placements.items():
            for other in sorted({self.owners.get((node[0], face), node) for face in placement.around} - {node}):
                if node < other and (wall := self._wall(node, other)):
                    door = wall.run.mean(axis=0)
                    walk = sum(math.dist(self.shapes[at][name].centroid.coords[0], door) for at, name in (node, other))
                    graph.add_edge(node, other, wall=wall, length=round(walk, 2), forced=wall.route is not None)
        for node in filter(self.is_stairs, self.placements):
            ways_in = sorted(graph[node], key=lambda other: -round(math.dist(*graph[node][other]["wall"].run), 3))
            graph.remove_edges_from((node, other) for other in ways_in[1:])
        for name, stairs in {node[1]: one for node, one in self.placements.items() if one.template == SHAFT}.items():
            graph.add_edges_from(pairwise((storey, name) for storey in stairs.storeys), length=0, forced=True)
        return graph

    @cached_property
    def routed(self) -> dict[frozenset[Node], Floats]:
        """These are the pairs of rooms that a route leads between, and where."""
        centres = self.board.floor.centres
        pairs = {frozenset(self.owners[0, face] for face in pair): pair for pair in self.board.crossings}
        return {nodes: centres[list(pair)].mean(axis=0) for nodes, pair in pairs.items() if len(nodes) > 1}

    def _wall(self, node: Node, other: Node) -> Wall | None:
        mesh = self.board.floor.mesh
        least = self.door_width(node, other) + 2 * door_margin(self.board.spec.dimensions)
        runs = walls_between(self._sides[node], self._sides[other], least)
        for stairs in filter(self.is_stairs, (node, other)):
            front = shapely.multilinestrings(mesh.lines[self.placements[stairs].front])
            runs = runs[shapely.dwithin(shapely.points(runs.mean(axis=1)), front, 0.01)]
        if not len(runs) or (self.is_stairs(node) and self.is_stairs(other)):
            return None
        if (route := self.routed.get(frozenset((node, other)))) is None:
            return Wall(runs[0])
        return Wall(runs[shapely.distance(shapely.linestrings(runs), shapely.Point(route)).round(3).argmin()], route)
