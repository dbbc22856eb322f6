"""Builds a street map in the scene."""

from typing import Any

import bpy
import numpy as np

from solver_core import InputError, StreetMap
from solver_core.for_blender.geometry import XY
from solver_core.for_blender.solids import surfaces_of

from ..datablocks.units import units_per_metre
from .ownership import PART

STREETS = "floorplan_streets"
"""This custom property holds the streets' name, on the collection and on its objects."""
COLOURS = {"road": (0.06, 0.065, 0.07, 1), "pavement": (0.42, 0.41, 0.38, 1), "land": (0.15, 0.26, 0.08, 1)}
ROUGHNESS = 0.9


def build_roads(street_map: StreetMap, name: str, origin: XY = (0, 0)) -> Any:
    """Build the streets and return their collection. The map's point `origin` goes to the scene's origin."""
    if not isinstance(street_map, StreetMap):
        raise InputError(f"This takes a StreetMap, not a {type(street_map).__name__}.")
    scene: Any = bpy.context.scene
    surfaces, scale = surfaces_of(street_map), units_per_metre(scene)
    collection = next((one for one in scene.collection.children_recursive if one.get(STREETS) == name), None)
    if collection is None:
        collection = bpy.data.collections.new(name)
        collection[STREETS] = name
        scene.collection.children.link(collection)
    for surface in surfaces:
        mesh = _mesh_for(collection, surface.part)
        mesh.from_pydata(((surface.vertices - (*origin, 0)) * scale).tolist(), [], surface.faces)
        mesh.shade_flat()
        x, y, z = surface.vertices[[corner for face in surface.faces for corner in face]].T
        metres = np.column_stack([x - origin[0] + z, y - origin[1] - z])  # The kerbs get an area too.
        if surface.faces:
            mesh.uv_layers.new(name="UVMap").uv.foreach_set("vector", metres.astype(np.float32).ravel())
    rings = [(np.array(plot.footprint) - origin) * scale for plot in street_map.plots]
    starts = np.cumsum([0, *map(len, rings)]).tolist()
    edges = [
        (start + at, start + (at + 1) % len(ring)) for start, ring in zip(starts, rings) for at in range(len(ring))
    ]
    _mesh_for(collection, "footprints").from_pydata([(x, y, 0) for ring in rings for x, y in ring], edges, [])
    return collection


def _mesh_for(collection: Any, part: str) -> Any:
    """Return the part's mesh, emptied. An object from an earlier build keeps its place, modifiers and materials."""
    name = collection[STREETS]
    obj: Any = next((one for one in collection.objects if (one.get(STREETS), one.get(PART)) == (name, part)), None)
    if obj is None:
        obj = bpy.data.objects.new(f"{name} {part}", bpy.data.meshes.new(f"{name} {part}"))
        obj[STREETS], obj[PART], obj.hide_render = name, part, part not in COLOURS
        collection.objects.link(obj)
        if part in COLOURS:
            obj.data.materials.append(_material(part))
    elif obj.data.is_editmode:
        bpy.ops.object.mode_set(mode="OBJECT")
    if obj.data.users > 1:
        obj.data = obj.data.copy()
    obj.data.clear_geometry()
    return obj.data


def _material(part: str) -> Any:
    name = f"Floorplan {part}"
    if name not in bpy.data.materials:
        material: Any = bpy.data.materials.new(name)
        material.diffuse_color = COLOURS[part]
        if material.node_tree is None:
            material.use_nodes = True
        shader = next(node for node in material.node_tree.nodes if node.type == "BSDF_PRINCIPLED")
        shader.inputs["Base Color"].default_value = COLOURS[part]
        shader.inputs["Roughness"].default_value = ROUGHNESS
    return bpy.data.materials[name]
