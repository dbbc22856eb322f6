"""Makes nodes into the objects that an engine wants to see, in a scratch scene."""

import json
import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import bpy
import numpy as np
from mathutils import Matrix

from solver_core.for_blender.solids import Finish, Mesh, box, lightmap_of

from ..building.meshes import arrays_of, new_mesh
from ..building.ownership import PART, PREFIX
from ..datablocks.leftovers import remove_all
from ..datablocks.scratch_scenes import alone
from ..datablocks.units import units_per_metre
from ..furniture.sources import SHAPED
from .nodes import Node
from .targets import Engine

LIGHTMAP = "Lightmap"
NAME_CHARACTERS = 36
"""With a number and a collider's affixes, this is within the 63 bytes of a name in Blender 4."""
THINNEST_BOX_M = 0.02
GODOT_HINT = re.compile(
    r"_(col|convcol|colonly|convcolonly|navmesh|noimp|occ|occonly|rigid|vehicle|wheel)[\d_]*$", re.I
)
"""Godot would take the floor of a room named "vehicle" for one."""
OWN_COLLISION = re.compile(r"^U(CX|BX|SP|CP)_|-(conv)?col(only)?$|_ConvexCollider$")
"""The user has named the object for an engine already."""


def name_for_engines(nodes: Sequence[Node]) -> None:
    """Give each node a name that no engine changes, and that no object in this file has."""
    taken = {name.casefold() for name in bpy.data.objects.keys()}  # noqa: SIM118
    counts: dict[str, int] = {}
    for node in nodes:
        own = OWN_COLLISION.search(node.name) if node.building is None else None
        hint = own[0] if own and own.start() else ""
        letters = unicodedata.normalize("NFKD", node.name.removesuffix(hint)).encode("ascii", "ignore").decode()
        base = "_".join(re.findall(r"[A-Za-z0-9]+", letters))[:NAME_CHARACTERS].rstrip("_") or "Object"
        base += "_root" if node.part == "building" else "_node" if GODOT_HINT.search(base) else ""
        name = base + hint
        while name.casefold() in taken:
            counts[base] = counts.get(base, 1) + 1
            name = f"{base}_n{counts[base]}{hint}"
        taken.add(name.casefold())
        node.name, node.is_boxed = name, node.is_boxed and not own


@contextmanager
def staged(nodes: Sequence[Node], engine: Engine, graph: dict[str, Any]) -> Iterator[Any]:
    """Make a scene of the nodes the current one. No object in it is scaled, since physics engines dislike that."""
    stage = _Stage(engine)
    try:
        for node in nodes:
            stage.add(node)
        stage.objects[0][PREFIX + "graph"] = json.dumps(graph, separators=(",", ":"))
        with alone(f"Floorplan for {engine.name}", stage.objects) as scene:
            scene.unit_settings.system, scene.unit_settings.scale_length = "METRIC", 1 / engine.units_per_metre
            yield scene
    finally:
        remove_all([*stage.objects, *stage.data])


class _Stage:
    def __init__(self, engine: Engine) -> None:
        context: Any = bpy.context
        self.objects: list[Any] = []
        self.data: list[Any] = []
        self._engine, self._depsgraph = engine, context.evaluated_depsgraph_get()
        self._scene_units = units_per_metre(context.scene)
        self._turn = Matrix(engine.file_axes).to_4x4()
        self._basis = Matrix.Scale(engine.units_per_metre, 4) @ self._turn
        self._placed: dict[Node | None, tuple[Any, Matrix]] = {None: (None, Matrix.Identity(4))}
        self._meshes: dict[Any, tuple[Any, int, Mesh]] = {}
        self._colliders: dict[Any, list[Any]] = {}

    def add(self, node: Node) -> None:
        location, rotation, _ = node.world.decompose()
        rigid = Matrix.LocRotScale(location, rotation, None)
        in_file = self._basis @ rigid @ self._basis.inverted()
        kind = node.original and node.original.type
        colliders: list[Any] = []
        data, properties = None, dict(node.properties)
        if kind in SHAPED:
            data, properties[PREFIX + "lightmap_size"], colliders = self._shapes(node, rigid.inverted() @ node.world)
        elif kind == "LIGHT":
            data, in_file = node.original.data.copy(), in_file @ self._turn
            data.energy /= 1 if data.type == "SUN" else self._scene_units**2
            self.data.append(data)
        if node.part == "hinge" and np.linalg.det(self._engine.axes) < 0:
            properties[PREFIX + "swing"] *= -1
        parent, parent_in_file = self._placed[node.parent]
        obj = self._object(node.name, data, parent, properties)
        obj.matrix_basis = parent_in_file.inverted() @ in_file
        obj.scale = 1, 1, 1
        self._placed[node] = obj, in_file
        for number, mesh in enumerate(colliders):
            self._object(self._engine.collider.format(node.name, number), mesh, obj, {PART: "collider"})

    def _object(self, name: str, data: Any, parent: Any, properties: dict[str, Any]) -> Any:
        obj = bpy.data.objects.new(name, data)
        self.objects.append(obj)
        obj.parent = parent
        obj.id_properties_ensure().update(properties)
        return obj

    def _shapes(self, node: Node, stretch: Matrix) -> tuple[Any, int, list[Any]]:
        """The mesh with its scale applied, its lightmap's size and its colliders. Nodes that are alike share them."""
        obj = node.original
        materials = tuple(slot.material for slot in obj.material_slots)
        key = obj if obj.modifiers else obj.data, materials, (np.array(stretch).round(4) + 0.0).tobytes()
        if key not in self._meshes:
            self._meshes[key] = self._mesh(node, materials, stretch)
        mesh, size, bounds = self._meshes[key]
        solid = key, node.is_boxed, id(node.hulls)
        if solid not in self._colliders:
            hulls = [(bounds, self._basis)] if node.is_boxed else [(one, self._basis @ stretch) for one in node.hulls]
            self._colliders[solid] = [self._collider(node.name, *hull) for hull in hulls] if mesh else []
        return mesh, size, self._colliders[solid]

    def _mesh(self, node: Node, materials: Sequence[Any], stretch: Matrix) -> tuple[Any, int, Mesh]:
        obj = node.original
        is_plain = obj.type == "MESH" and not obj.modifiers
        mesh: Any = obj.data.copy() if is_plain else bpy.data.meshes.new_from_object(obj.evaluated_get(self._depsgraph))
        self.data.append(mesh)
        mesh.name = node.name
        for index, material in enumerate(materials[: len(mesh.materials)]):
            mesh.materials[index] = material
        _transform(mesh, stretch)
        arrays = arrays_of(mesh)
        if not len(arrays.sizes):
            return None, 0, arrays
        lightmap = lightmap_of(arrays)
        if not mesh.uv_layers:
            mesh.uv_layers.new(name="UVMap")
        if len(mesh.uv_layers) == 1:
            layer = mesh.uv_layers.new(name=LIGHTMAP, do_init=False)
            layer.uv.foreach_set("vector", lightmap.uvs.astype(np.float32).ravel())
        _transform(mesh, self._basis)
        low, high = arrays.vertices.min(axis=0), arrays.vertices.max(axis=0)
        x, y, z = zip(np.minimum(low, high - THINNEST_BOX_M).tolist(), high.tolist())
        return mesh, lightmap.size, box(x, y, z, Finish.STRUCTURE)

    def _collider(self, owner: str, hull: Mesh, matrix: Matrix) -> Any:
        mesh = new_mesh(f"{owner}_hull_{len(self.data)}", hull, None)
        self.data.append(mesh)
        _transform(mesh, matrix)
        return mesh


def _transform(mesh: Any, matrix: Matrix) -> None:
    mesh.transform(matrix, shape_keys=True)
    if matrix.is_negative:
        mesh.flip_normals()
