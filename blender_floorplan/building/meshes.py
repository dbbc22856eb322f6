"""Copies plain mesh arrays into Blender."""

from typing import Any

import bpy
import numpy as np

from solver_core.geometry.shapes import Floats
from solver_core.solids.finishes import Finish
from solver_core.solids.mesh import Mesh


def slot_finishes(mesh: Mesh) -> list[Finish]:
    """The finish of each material slot."""
    return [Finish(value) for value in np.unique(mesh.finishes)]


def new_mesh(name: str, mesh: Mesh, uvs: Floats) -> bpy.types.Mesh:
    data: Any = bpy.data.meshes.new(name)
    data.vertices.add(len(mesh.vertices))
    data.loops.add(len(mesh.corners))
    data.polygons.add(len(mesh.sizes))
    data.vertices.foreach_set("co", mesh.vertices.astype(np.float32).ravel())
    data.loops.foreach_set("vertex_index", mesh.corners.astype(np.int32))
    data.polygons.foreach_set("loop_start", mesh.starts.astype(np.int32))
    data.polygons.foreach_set("material_index", np.unique(mesh.finishes, return_inverse=True)[1].astype(np.int32))
    data.update(calc_edges=True)
    data.shade_flat()
    data.uv_layers.new(name="UVMap", do_init=False).uv.foreach_set("vector", uvs.astype(np.float32).ravel())
    return data
