"""The rooms, doors and markers of the exported buildings, as plain data in the engine's coordinates."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike

from solver_core import Plan
from solver_core.for_blender.geometry import DECIMALS, polygons_of
from solver_core.for_blender.solids import Level, convex_rings, levels_of

from ..building.ownership import PREFIX, STOREY
from .nodes import Node
from .targets import Engine

VERSION = 1

Data = dict[str, Any]


def graph_of(plans: Mapping[str, Plan], nodes: Sequence[Node], engine: Engine) -> Data:
    graph = _Graph(nodes, engine)
    for name, plan in plans.items():
        graph.add_building(name, plan)
    markers = [
        {"node": node.name, "position": graph.points(node, [(0, 0)])[0]}
        | {key: node.properties.get(PREFIX + key) for key in ("kind", "name")}
        | {"room": graph.index_of(node, "room")}
        for node in nodes
        if node.part == "marker"
    ]
    player = next((plan.brief.dimensions.player for plan in plans.values() if plan.brief.dimensions.player), None)
    return {
        "version": VERSION,
        "engine": engine.name,
        "units_per_metre": engine.units_per_metre,
        "player": player and {key: graph.length(value) for key, value in player},
        "rooms": graph.rooms,
        "doors": graph.doors,
        "markers": markers,
    }


class _Graph:
    def __init__(self, nodes: Sequence[Node], engine: Engine) -> None:
        self.rooms: list[Data] = []
        self.doors: list[Data] = []
        self._engine, self._hinges = engine, [node for node in nodes if node.part == "hinge"]
        self._storeys = {(node.building, node.properties.get(STOREY)): node for node in nodes if node.part == "storey"}
        self._indices: dict[tuple[Any, Any, Any], int] = {}

    def length(self, metres: float) -> float:
        return round(metres * self._engine.units_per_metre, DECIMALS)

    def points(self, node: Node, on_floor: ArrayLike) -> list[list[float]]:
        world = np.array(node.world)
        found = (np.asarray(on_floor) @ world[:3, :2].T + world[:3, 3]) @ np.transpose(self._engine.axes)
        return (np.round(found * self._engine.units_per_metre, DECIMALS) + 0.0).tolist()

    def index_of(self, node: Node, fact: str) -> int | None:
        return self._indices.get((node.building, node.properties.get(STOREY), node.properties.get(PREFIX + fact)))

    def add_building(self, name: str, plan: Plan) -> None:
        first_door, (levels, likes) = len(self.doors), levels_of(plan)
        floors = {like: dict(_floors(levels[like])) for like in set(likes)}
        for level, like in zip(levels, likes):
            if anchor := self._storeys.get((name, level.level)):
                self._add_rooms(level, anchor, floors[like])
                self._add_doors(level, anchor)
        between: dict[frozenset[int | None], list[Data]] = {}
        for door in self.doors[first_door:]:
            between.setdefault(frozenset(door["rooms"]), []).append(door)
        for hinge in (hinge for hinge in self._hinges if hinge.building == name):
            at = self.points(hinge, [(0, 0)])[0]
            if doors := between.get(frozenset(self.index_of(hinge, fact) for fact in ("room", "other_room"))):
                min(doors, key=lambda door: math.dist(door["centre"], at))["hinges"].append(hinge.name)

    def _add_rooms(self, level: Level, anchor: Node, floors: dict[str, tuple[Any, list[Any]]]) -> None:
        brief = level.plan.brief
        spans = {room.name: room.span for room in brief.storeys[level.level].leaves()}
        for name, room in ((name, room) for name, room in level.rooms.items() if not room.kind.void):
            centre, rings = floors[name]
            height = brief.clear_height(level.level, spans.get(name, 1))
            index = self._indices[anchor.building, level.level, name] = len(self.rooms)
            middle = self.points(anchor, [centre])[0]
            self.rooms.append(
                {"building": anchor.building, "storey": level.level, "name": name, "type": room.type, "zone": room.zone}
                | {"centre": middle, "height": self.length(height)}
                | {"volumes": [self.points(anchor, ring) for ring in rings]}
            )
            below = self._indices.get((anchor.building, level.level - 1, name))
            if room.kind.shaft and below is not None:
                self.doors.append(_door([below, index], room.type, middle, None, None))

    def _add_doors(self, level: Level, anchor: Node) -> None:
        for door in level.storey.doors:
            rooms = [self._indices.get((anchor.building, level.level, name)) for name in door.rooms]
            centre = self.points(anchor, [np.mean(door.segment, axis=0)])[0]
            self.doors.append(_door(rooms, door.kind, centre, self.length(math.dist(*door.segment)), door.lock))


def _door(rooms: list[int | None], kind: str, centre: list[float], width: float | None, lock: str | None) -> Data:
    return {"rooms": rooms, "kind": kind, "centre": centre, "width": width, "lock": lock, "hinges": []}


def _floors(level: Level) -> Iterator[tuple[str, tuple[Any, list[Any]]]]:
    """Each room's roomiest point, and its floor in convex pieces."""
    for name, space in level.spaces.items():
        widest = shapely.maximum_inscribed_circle((polygons_of(space) or [level.rooms[name].shape])[0], 0.05)
        is_central = space.contains(space.centroid) and space.boundary.distance(space.centroid) > 0.8 * widest.length
        yield name, (shapely.get_coordinates(space.centroid if is_central else widest)[0], list(convex_rings(space)))
