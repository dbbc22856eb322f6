"""Makes the catalogue's models into Blender meshes."""

import math
from collections.abc import Iterable
from typing import Any, TypeVar

import bpy
import numpy as np
from floorplan_assets.catalogue import Model
from floorplan_assets.finishes import FINISHES

from ..materials.palette import new_material
from ..materials.style import Look, Swatch

MODEL = "floorplan_model"
"""The custom property that says which model or asset a mesh was made from."""
FINISH = "floorplan_furniture_finish"
SMOOTH_BELOW = math.radians(40)

Block = TypeVar("Block", bound=bpy.types.ID)


def tagged(blocks: Iterable[Block], key: str) -> dict[str, Block]:
    """The data-blocks by their value of a custom property. A copy inherits it, and sorts after its original."""
    found = sorted((block for block in blocks if block.get(key)), key=lambda block: block.name, reverse=True)
    return {block[key]: block for block in found if not block.library}


def model_mesh(model: Model, materials: dict[str, bpy.types.Material]) -> bpy.types.Mesh:
    """A new mesh. `materials` holds those of the finishes made so far, and gains any that are missing."""
    shape = model.mesh()
    points, sizes = shape.fitted(model.size), np.array(shape.sizes, np.int32)
    finishes, slots = np.unique(shape.finishes, return_inverse=True)
    mesh: Any = bpy.data.meshes.new(model.title)
    for elements, count, attribute, values in (
        (mesh.vertices, len(points), "co", points.astype(np.float32).ravel()),
        (mesh.loops, len(shape.loops), "vertex_index", shape.loops),
        (mesh.polygons, len(sizes), "loop_start", np.cumsum(sizes, dtype=np.int32) - sizes),
    ):
        elements.add(count)
        elements.foreach_set(attribute, values)
    mesh.polygons.foreach_set("material_index", slots.astype(np.int32))
    mesh.update(calc_edges=True)
    mesh.set_sharp_from_angle(angle=SMOOTH_BELOW)
    mesh.uv_layers.new(name="UVMap").uv.foreach_set("vector", shape.uvs(points).astype(np.float32).ravel())
    for name in finishes.tolist():
        if name not in materials:
            materials[name] = new_material(Swatch(f"Furniture {name}", Look(**vars(FINISHES[name]))))
            materials[name][FINISH] = name
        mesh.materials.append(materials[name])
    mesh[MODEL] = model.name
    return mesh
