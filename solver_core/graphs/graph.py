"""A layout graph, and how to extract one from a plan."""

import math
from collections.abc import Sequence
from itertools import combinations
from typing import Annotated, Literal, Self, get_args

import numpy as np
import shapely
from pydantic import Field, model_validator
from shapely import Polygon

from solver_core.geometry.frame import Frame
from solver_core.geometry.shapes import Floats, grown, polygons_of
from solver_core.model.elements import Room
from solver_core.model.plan import Plan, Storey
from solver_core.model.values import XY, Name, Positive, Record, Ring, Segment

GRID = 5
ADJACENT_M = 0.5
Relation = Literal[
    "right", "right above", "above", "left above", "left", "left below", "below", "right below", "inside", "surrounding"
]
RELATIONS: tuple[Relation, ...] = get_args(Relation)
Way = Literal["door", "opening", "wall"]
Role = Literal["whole", "ground", "upper"]
Index = Annotated[int, Field(strict=True, ge=0)]
Cell = Annotated[int, Field(strict=True, ge=0, lt=GRID)]


class Node(Record):
    type: Name
    cell: tuple[Cell, Cell]
    """Of its centre, in a 5 x 5 grid over the outline's bounds."""
    size: Positive
    """Its share of the floor."""
    polygon: Ring


class Edge(Record):
    nodes: tuple[Index, Index]
    relation: Relation
    """Where the first room lies, seen from the second."""
    way: Way


class LayoutGraph(Record):
    """One storey, turned square to the axes and moved to the origin."""

    name: Name
    role: Role = "whole"
    """Whether it is a home of one storey, the entrance storey of several, or one above."""
    outline: Ring
    entrance: Segment
    """The front door, or on an upper storey the door of the stairs."""
    nodes: tuple[Node, ...] = Field(min_length=1)
    edges: tuple[Edge, ...] = ()

    @model_validator(mode="after")
    def _edges_join_nodes(self) -> Self:
        if any(max(edge.nodes) >= len(self.nodes) or edge.nodes[0] == edge.nodes[1] for edge in self.edges):
            raise ValueError("edges: each must join two of the nodes")
        return self

    def picture(self, quarters: int = 0) -> Plan:
        """The rooms as a plan without doors or windows, for drawing, after that many quarter turns."""

        def turned(ring: Ring) -> Ring:
            return tuple(((point := complex(x, y) * 1j**quarters).real, point.imag) for x, y in ring)

        rooms = (
            Room(name=f"{node.type} {number}", type=node.type, polygon=turned(node.polygon))
            for number, node in enumerate(self.nodes)
        )
        return Plan.model_validate({"storeys": [Storey(outline=turned(self.outline), rooms=tuple(rooms))]})


def role_of(level: int, storeys: int) -> Role:
    return "upper" if level else "ground" if storeys > 1 else "whole"


def cell_of(share: Floats) -> tuple[int, int]:
    """The cell of a point given as shares of the bounds."""
    column, row = np.clip(share * GRID + 1e-9, 0, GRID - 1).astype(int).tolist()
    return column, row


def relation_of(first: Sequence[float], second: Sequence[float]) -> Relation:
    """Between two bounding boxes: one within the other, or else the direction between their centres."""
    one, other = np.reshape(first, (2, 2)), np.reshape(second, (2, 2))
    for inner, outer, relation in (one, other, RELATIONS[8]), (other, one, RELATIONS[9]):
        if (inner[0] >= outer[0] - 1e-3).all() and (inner[1] <= outer[1] + 1e-3).all():
            return relation
    dx, dy = one.mean(axis=0) - other.mean(axis=0)
    return RELATIONS[round(math.atan2(dy, dx) / (math.pi / 4)) % 8]


def graph_from(
    name: str,
    outline: Polygon,
    entrance: Floats,
    rooms: Sequence[tuple[str, Polygon]],
    ways: dict[frozenset[int], Way],
    role: Role = "whole",
    gap: float = 0.02,
) -> LayoutGraph:
    """From typed room shapes and the ways between them, by index. Rooms up to `gap` apart are adjacent."""
    frame = Frame.fitted(outline)
    origin = np.array(frame.shape_in(outline).bounds[:2])

    def local(points: Floats) -> list[XY]:
        return [(x + 0.0, y + 0.0) for x, y in np.round(frame.points_in(points) - origin, 2).tolist()]

    def ring(shape: Polygon) -> Polygon:
        plain = Polygon(local(shapely.get_coordinates(shape.exterior.simplify(0.02))[:-1]))
        return plain if plain.is_valid else polygons_of(plain.convex_hull)[0]

    boundary, shapes = ring(outline), [ring(shape) for _, shape in rooms]
    nodes = [
        Node(
            type=kind,
            cell=cell_of(np.array(shape.centroid.coords[0]) / boundary.bounds[2:]),
            size=max(round(shape.area / boundary.area, 4), 1e-4),
            polygon=tuple(shape.exterior.coords[:-1]),
        )
        for (kind, _), shape in zip(rooms, shapes)
    ]
    edges = [
        Edge(
            nodes=(first, second),
            relation=relation_of(shapes[first].bounds, shapes[second].bounds),
            way=ways.get(frozenset((first, second)), "wall"),
        )
        for first, second in combinations(range(len(shapes)), 2)
        if frozenset((first, second)) in ways
        or (grown(shapes[first], gap) & shapes[second].boundary).length > ADJACENT_M + 2 * gap
    ]
    start, end = local(entrance)
    return LayoutGraph(
        name=name,
        role=role,
        outline=tuple(boundary.exterior.coords[:-1]),
        entrance=(start, end),
        nodes=tuple(nodes),
        edges=tuple(edges),
    )


def graphs_of(plan: Plan, name: str) -> list[LayoutGraph]:
    """One for each storey that has a way in."""
    graphs = []
    for level, storey in enumerate(plan.storeys):
        index = {room.name: number for number, room in enumerate(storey.rooms)}
        stairs = [door for room in storey.rooms if room.kind.flight for door in storey.doors_of(room.name)]
        if doors := stairs if level else [door for door in storey.doors if door.kind == "entrance"]:
            ways: dict[frozenset[int], Way] = {
                frozenset(index[side] for side in door.rooms if side): "opening" if door.kind == "opening" else "door"
                for door in storey.doors
                if None not in door.rooms
            }
            rooms = [(room.type, room.shape) for room in storey.rooms]
            label = name if len(plan.storeys) == 1 else f"{name}, storey {level + 1}"
            graphs.append(
                graph_from(
                    label[:200],
                    storey.polygon,
                    np.array(doors[0].segment),
                    rooms,
                    ways,
                    role_of(level, len(plan.storeys)),
                )
            )
    return graphs
