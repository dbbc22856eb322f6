"""Copies plain mesh arrays into Blender, and back."""

from collections.abc import Mapping
from typing import Any

import bpy
import numpy as np

from solver_core.for_blender.geometry import Floats
from solver_core.for_blender.solids import Finish, Mesh

from ..datablocks.fingerprints import values_of
from ..materials.palette import Slot


def slot_finishes(mesh: Mesh, looks: Mapping[int, str]) -> list[Slot]:
    """What each material slot is for. `looks` are the user's, by the finishes that they replace."""
    return [looks.get(value) or Finish(value) for value in np.unique(mesh.finishes).tolist()]


def new_mesh(name: str, mesh: Mesh, uvs: Floats | None) -> bpy.types.Mesh:
    return filled(bpy.data.meshes.new(name), mesh, uvs)


def filled(data: Any, mesh: Mesh, uvs: Floats | None) -> Any:
    """The same Blender mesh, with these faces in place of all that it had."""
    data.clear_geometry()
    data.vertices.add(len(mesh.vertices))
    data.loops.add(len(mesh.corners))
    data.polygons.add(len(mesh.sizes))
    data.vertices.foreach_set("co", mesh.vertices.astype(np.float32).ravel())
    data.loops.foreach_set("vertex_index", mesh.corners.astype(np.int32))
    data.polygons.foreach_set("loop_start", mesh.starts.astype(np.int32))
    data.polygons.foreach_set("material_index", np.unique(mesh.finishes, return_inverse=True)[1].astype(np.int32))
    data.update(calc_edges=True)
    data.shade_flat()
    if uvs is not None:
        data.uv_layers.new(name="UVMap", do_init=False).uv.foreach_set("vector", uvs.astype(np.float32).ravel())
    return data


def arrays_of(data: bpy.types.Mesh) -> Mesh:
    """Its vertices and faces. The finishes mean nothing."""
    vertices = values_of(data.vertices, "co", 3, np.float32).reshape(-1, 3).astype(np.float64)
    corners = values_of(data.loops, "vertex_index", 1, np.int32).astype(np.int64)
    sizes = values_of(data.polygons, "loop_total", 1, np.int32).astype(np.int64)
    return Mesh(vertices, corners, sizes, np.zeros_like(sizes))
