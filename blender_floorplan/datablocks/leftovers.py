"""Removes the data that a rebuild leaves unused, and protects what the user has worked on."""

from collections.abc import Iterable

import bpy

from .fingerprints import material_fingerprint

AS_MADE = "floorplan_as_made"
"""The custom property that holds a generated material's fingerprint."""


class Leftovers:
    """Notes what a building's objects use before a rebuild, to sweep up after it."""

    def __init__(self, objects: Iterable[bpy.types.Object]) -> None:
        self._older = set(bpy.data.materials)
        self._data: set[bpy.types.ID] = set()
        self._materials: set[bpy.types.Material] = set()
        for obj in objects:
            if obj.data:
                self._data.add(obj.data)
            self._materials.update(slot.material for slot in obj.material_slots if slot.material)

    def watch(self, meshes: Iterable[bpy.types.Mesh]) -> None:
        """Also note meshes that were made for the rebuild, but that it may not come to use."""
        for mesh in set(meshes):
            self._data.add(mesh)
            self._materials.update(filter(None, mesh.materials))

    def sweep(self) -> None:
        for material in set(bpy.data.materials) - self._older:
            material[AS_MADE] = material_fingerprint(material)
        remove_all([data for data in self._data if not data.users])
        unused = [material for material in self._materials if not material.users]
        for material in unused:
            material.use_fake_user = material.get(AS_MADE) != material_fingerprint(material)
        untouched = [material for material in unused if not material.use_fake_user]
        nodes = [node for material in untouched if material.node_tree for node in material.node_tree.nodes]
        images = {image for node in nodes if (image := getattr(node, "image", None))}
        remove_all(untouched)
        remove_all([image for image in images if not image.users])


def remove_all(blocks: Iterable[bpy.types.ID]) -> None:
    """Remove the blocks in one pass over the file, where removing them one by one would take a pass each."""
    if found := list(blocks):
        bpy.data.batch_remove(found)
