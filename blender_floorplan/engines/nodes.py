"""A building as plain nodes in metres, with its instances spelt out, its doors on hinges and its colliders."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import bpy
from mathutils import Matrix

from solver_core.for_blender.solids import Mesh, Part, assemble

from ..building.blueprints import keys_of
from ..building.builder import UNITS_PER_METRE
from ..building.ownership import PART, PREFIX, STOREY
from ..building.repeats import REPEATS, repeat_name
from ..building.source import Source
from ..building.staging import renderable
from ..building.stamps import STAMP, stamp_of
from ..datablocks.units import units_per_metre

COLLIDES = "floorplan_collides"
"""A custom property by which the user switches an object's colliders off."""
BOOKKEEPING = (STAMP, UNITS_PER_METRE, "floorplan_hidden_by_view", "floorplan_shut_angle", "floorplan_open_angle")


@dataclass(eq=False)
class Node:
    name: str
    world: Matrix
    parent: Node | None
    properties: dict[str, Any] = field(default_factory=dict)
    original: Any = None
    """The object that gives it its mesh or light."""
    building: str | None = None
    """The name of the generated building that it is part of."""
    hulls: Sequence[Mesh] = ()
    is_boxed: bool = False
    """Whether it collides as the box round its mesh."""

    @property
    def part(self) -> str | None:
        return self.properties.get(PART)


def nodes_of(collection: bpy.types.Collection, sources: dict[str, Source]) -> list[Node]:
    """Parents come before their children. `sources` has each building in the collection by its name."""
    context: Any = bpy.context
    context.view_layer.update()
    gatherer = _Gatherer({name: _parts_by_key(source) for name, source in sources.items()})
    gatherer.add_all(renderable(collection), Matrix.Scale(1 / units_per_metre(context.scene), 4), None)
    return gatherer.nodes


class _Gatherer:
    def __init__(self, parts: dict[str, dict[str, Part]]) -> None:
        self.nodes: list[Node] = []
        self._parts = parts
        self._hulls: dict[int, list[Mesh]] = {}
        self._world = cache(self._world_of)

    def add_all(self, objects: list[Any], outer: Matrix, home: Node | None, repeat: Any = None) -> None:
        """`home` is the parent of those whose own is not among them; `repeat` is the instance that they are part of."""
        made: dict[Any, Node] = {}
        for obj in sorted(objects, key=lambda obj: (_depth(obj), obj.name)):
            parent = next((made[one] for one in _ancestors(obj) if one in made), home)
            if REPEATS in obj:
                if obj.instance_collection:
                    self.add_all(renderable(obj.instance_collection), outer @ self._shift(obj), parent, obj)
                continue
            node = made[obj] = self._add(obj, outer @ self._world(obj), parent, repeat)
            if obj.instance_type == "COLLECTION" and (inner := obj.instance_collection):
                self.add_all(renderable(inner), node.world @ Matrix.Translation(-inner.instance_offset), node)

    def _add(self, obj: Any, world: Matrix, parent: Node | None, repeat: Any) -> Node:
        stamp = stamp_of(obj)
        plain = {key: value for key, value in obj.items() if isinstance(value, str | int | float)}
        properties = {key: value for key, value in plain.items() if key not in BOOKKEEPING}
        node = Node(obj.name, world, parent, properties, obj, stamp.building if stamp else None)
        if repeat:
            node.name, properties[STOREY] = repeat_name(obj, repeat), repeat[STOREY]
        part = stamp and self._parts.get(stamp.building, {}).get(stamp.key)
        if obj.get(COLLIDES, True) and part:
            if id(part) not in self._hulls:
                self._hulls[id(part)] = list(part.hulls())
            node.hulls = self._hulls[id(part)]
        elif obj.get(COLLIDES, True):
            node.is_boxed = bool(obj.get(PREFIX + "blocks", True))
        if node.part == "door" and obj.parent and "floorplan_shut_angle" in obj:
            node.parent = _hinge(node, obj)
            self.nodes.append(node.parent)
        self.nodes.append(node)
        return node

    def _shift(self, repeat: Any) -> Matrix:
        """From the storey that an instance repeats to its own, whether or not the view layer has evaluated it."""
        original = next((one.target for one in repeat.constraints if one.type == "COPY_LOCATION"), None)
        if original is None or repeat.parent is None:
            return repeat.matrix_world
        return self._world(repeat.parent) @ repeat.matrix_basis @ self._world(original).inverted_safe()

    def _world_of(self, obj: Any) -> Matrix:
        """`matrix_world` is stale for an object that no view layer shows."""
        if obj.constraints or obj.parent_type != "OBJECT":
            return obj.matrix_world.copy()
        return (
            self._world(obj.parent) @ obj.matrix_parent_inverse @ obj.matrix_basis if obj.parent else obj.matrix_basis
        )


def _hinge(leaf: Node, obj: Any) -> Node:
    """The door is shut when the leaf has no turn of its own."""
    shut, opened = obj["floorplan_shut_angle"], obj["floorplan_open_angle"]
    back = Matrix.Rotation(math.radians(shut) - obj.matrix_basis.to_euler().z, 4, "Z")
    properties = leaf.properties | {PART: "hinge", PREFIX + "swing": float(opened - shut)}
    return Node(leaf.name.replace("Door", "Hinge", 1), leaf.world @ back, leaf.parent, properties, None, leaf.building)


def _parts_by_key(source: Source) -> dict[str, Part]:
    found: dict[str, Part] = {}
    storeys = assemble(
        source.plan,
        roof=source.roof,
        open_doors=False,
        lights=False,
        warn=lambda warning: None,
        form=source.form,
        site=source.site,
    )
    for number, storey in enumerate(storeys):
        things = ((part.name, {"part": part.kind, **part.facts}) for part in storey.parts)
        for part, keys in zip(storey.parts, keys_of(number, things)):
            found |= dict.fromkeys(keys, part)
    return found


def _ancestors(obj: Any) -> Iterator[Any]:
    while obj := obj.parent:
        yield obj


def _depth(obj: Any) -> int:
    return sum(1 for _ in _ancestors(obj))
