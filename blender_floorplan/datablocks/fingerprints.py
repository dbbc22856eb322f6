"""Short digests that tell whether the user has changed something since it was generated."""

import hashlib
from typing import Any

import bpy
import numpy as np

DIGEST_BYTES = 8
PRECISIONS = np.float64, np.float32
"""Digests are made with the first. Version 1 took Blender's own, which in Blender 5.2 is the second."""


def digest(*values: Any) -> str:
    hasher = hashlib.blake2b(digest_size=DIGEST_BYTES)
    for value in values:
        hasher.update(value.tobytes() if isinstance(value, np.ndarray) else repr(value).encode())
    return hasher.hexdigest()


def object_fingerprint(obj: bpy.types.Object, *, shared_data: bool, placed: bool, precision: type = np.float64) -> str:
    """Return a digest of the object's data and, if `placed`, its placement. Shared data counts only by name."""
    data = obj.data
    placement: np.ndarray | None = np.array(obj.matrix_basis, precision) if placed else None
    if isinstance(data, bpy.types.Mesh) and not shared_data:
        uvs = [values_of(layer.uv, "vector", 2, np.float32) for layer in data.uv_layers]
        points, slots = (
            values_of(data.vertices, "co", 3, np.float32),
            values_of(data.polygons, "material_index", 1, np.int32),
        )
        return digest(placement, points, slots, *uvs, len(data.color_attributes))
    if isinstance(data, bpy.types.Light):
        return digest(placement, data.type, getattr(data, "energy", None), np.array(data.color, precision))
    return digest(placement, data and data.name)


def values_of(items: Any, name: str, size: int, kind: type) -> np.ndarray:
    values: np.ndarray = np.empty(size * len(items), kind)
    items.foreach_get(name, values)
    return values


def material_fingerprint(material: bpy.types.Material) -> str:
    """Return a digest of the material's name, viewport colour, nodes, links and input values."""
    values: list[Any] = [material.name, tuple(material.diffuse_color)]
    tree: Any = material.node_tree
    if tree:
        for node in sorted(tree.nodes, key=lambda node: node.name):
            image = getattr(node, "image", None)
            values += [node.bl_idname, image and image.name]
            settings: list[Any] = [getattr(socket, "default_value", None) for socket in node.inputs]
            values += [tuple(value) if hasattr(value, "__len__") else value for value in settings]
        values += sorted((link.from_node.name, link.to_node.name, link.to_socket.identifier) for link in tree.links)
    return digest(values)
