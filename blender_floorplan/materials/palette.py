"""Makes the Principled materials of a style. One that already exists is used as the user left it."""

from collections.abc import Sequence
from typing import Any

import bpy

from solver_core.for_blender.solids import Finish

from ..datablocks.fingerprints import digest
from .patterns import PIXELS, linear, painted
from .style import Look, Pattern, Style, Swatch

LOOK = "floorplan_look"
"""The custom property that says which look a material was made for."""
NODE_COLUMNS, NODE_ROW = (-900, -700, -500), 300
"""A texture's three nodes stand at these places in the shader editor, to the left of the shader."""


class Palette:
    def __init__(self, style: Style) -> None:
        self._style = style
        self._looks = {finish: digest(swatch.name, swatch.look.model_dump()) for finish, swatch in style.items()}
        # A copy inherits the property, so the oldest material with it is the generated one.
        newest_first = sorted(bpy.data.materials, key=lambda material: material.name, reverse=True)
        self._made = {material[LOOK]: material for material in newest_first if material.get(LOOK)}

    def material(self, finish: Finish) -> bpy.types.Material:
        look = self._looks[finish]
        if look not in self._made:
            self._made[look] = new_material(self._style[finish])
            self._made[look][LOOK] = look
        return self._made[look]

    def dress(
        self, obj: bpy.types.Object, finishes: Sequence[Finish], chosen: dict[Finish, bpy.types.Material]
    ) -> None:
        """Fill one slot for each finish, with the user's choice where there is one."""
        slots = obj.data.materials  # type: ignore[union-attr]
        for index, finish in enumerate(finishes):
            material = chosen.get(finish) or self.material(finish)
            if index >= len(slots):
                slots.append(material)
            elif slots[index] != material:
                slots[index] = material

    def look_of(self, finish: Finish) -> str:
        return self._looks[finish]

    def is_made_for(self, material: bpy.types.Material, look: str) -> bool:
        return self._made.get(look) == material


def new_material(swatch: Swatch) -> bpy.types.Material:
    look = swatch.look
    material = bpy.data.materials.new(swatch.name)
    if bpy.app.version < (5, 0):
        material.use_nodes = True
    material.diffuse_color = (*linear(look.colour), look.opacity)
    material.roughness, material.metallic = look.roughness, look.metallic
    material.use_backface_culling = True
    tree: Any = material.node_tree
    shader = next(node for node in tree.nodes if node.type == "BSDF_PRINCIPLED")
    shader.inputs["Base Color"].default_value = (*linear(look.colour), 1)
    shader.inputs["Roughness"].default_value = look.roughness
    shader.inputs["Metallic"].default_value = look.metallic
    shader.inputs["Alpha"].default_value = look.opacity
    if look.opacity < 1:
        material.surface_render_method = "BLENDED"
    if look.pattern:
        tree.links.new(_texture(tree, swatch.name, look, look.pattern), shader.inputs["Base Color"])
    return material


def _texture(tree: Any, name: str, look: Look, pattern: Pattern) -> Any:
    """Return the colour of an image repeated at true size, through nodes that glTF knows as a texture transform."""
    image = bpy.data.images.new(name, PIXELS, PIXELS)
    image.pixels.foreach_set(painted(look.colour, pattern).ravel())  # type: ignore[attr-defined]
    image.pack()
    nodes = [tree.nodes.new(kind) for kind in ("ShaderNodeTexCoord", "ShaderNodeMapping", "ShaderNodeTexImage")]
    for node, x in zip(nodes, NODE_COLUMNS):
        node.location = x, NODE_ROW
    coordinates, mapping, texture = nodes
    mapping.inputs["Scale"].default_value = 1 / pattern.size[0], 1 / pattern.size[1], 1
    texture.image = image
    tree.links.new(coordinates.outputs["UV"], mapping.inputs["Vector"])
    tree.links.new(mapping.outputs["Vector"], texture.inputs["Vector"])
    return texture.outputs["Color"]
