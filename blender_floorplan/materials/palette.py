"""Makes the Principled materials of a style. One that already exists is used as the user left it."""

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any

import bpy

from solver_core.for_blender.records import did_you_mean
from solver_core.for_blender.solids import Finish

from ..datablocks.fingerprints import digest
from .patterns import PIXELS, linear, painted
from .style import Look, Swatch

LOOK = "floorplan_look"
"""The custom property that says which look a material was made for."""
NODE_COLUMNS, NODE_ROW = (-900, -700, -500), 300
"""A texture's three nodes stand at these places in the shader editor, to the left of the shader."""


Slot = Finish | str
"""What a material slot is for: a finish of the style, or a look that the user has given a surface."""
IN_FILE = "material "
"""The look of a material that is the user's own is its name after this."""
APPENDED_FROM = "floorplan_appended_from"
MISSING_COLOUR = "#bfbfbf"


def name_of(slot: Slot) -> str:
    return slot.name if isinstance(slot, Finish) else f"own {slot}"


class Palette:
    def __init__(self, swatches: Mapping[Finish, Swatch], warn: Callable[[str], None] = lambda warning: None) -> None:
        self._swatches: dict[Slot, Swatch] = {finish: swatch for finish, swatch in swatches.items()}  # noqa: C416
        self._looks: dict[Slot, str] = {}
        self._warn = warn
        # A copy inherits the property, so the oldest material with it is the generated one.
        newest_first = sorted(bpy.data.materials, key=lambda material: material.name, reverse=True)
        self._made = {material[LOOK]: material for material in newest_first if material.get(LOOK)}

    def material(self, slot: Slot) -> bpy.types.Material:
        look = self.look_of(slot)
        if look.startswith(IN_FILE):
            return bpy.data.materials[look.removeprefix(IN_FILE)]
        if look not in self._made:
            self._made[look] = new_material(self._swatches[slot])
            self._made[look][LOOK] = look
        return self._made[look]

    def dress(self, obj: bpy.types.Object, slots: Sequence[Slot], chosen: Mapping[str, bpy.types.Material]) -> None:
        """Fill each slot, with the user's choice where there is one."""
        materials = obj.data.materials  # type: ignore[union-attr]
        for index, slot in enumerate(slots):
            material = chosen.get(name_of(slot)) or self.material(slot)
            if index >= len(materials):
                materials.append(material)
            elif materials[index] != material:
                materials[index] = material

    def look_of(self, slot: Slot) -> str:
        """What tells a slot's material from others, from one build to the next."""
        if slot not in self._looks:
            if isinstance(slot, str) and slot in bpy.data.materials:
                return IN_FILE + slot
            swatch = self._swatches[slot] = self._own_swatch(slot) if isinstance(slot, str) else self._swatches[slot]
            if swatch.look.image and not self._is_picture(swatch.look.image):
                swatch = self._swatches[slot] = replace(swatch, look=swatch.look.model_copy(update={"image": None}))
            own = swatch.look.material and self._users_material(swatch.look.material)
            self._looks[slot] = IN_FILE + own.name if own else _digest_of(swatch)
        return self._looks[slot]

    def is_made_for(self, material: bpy.types.Material, look: str) -> bool:
        return look == IN_FILE + material.name or self._made.get(look) == material

    def _is_picture(self, path: str) -> bool:
        with suppress(RuntimeError, ValueError):
            image: Any = bpy.data.images.load(path)
            width = image.size[0]
            bpy.data.images.remove(image)
            if width:
                return True
        self._warn(f"{path}: cannot be read as a picture, so the style's colour stands in.")
        return False

    def _users_material(self, wanted: str) -> Any:
        """One from another file is appended once, and is known again by where it came from."""
        file, mark, name = wanted.partition(".blend#")
        found: Any = next((one for one in bpy.data.materials if one.get(APPENDED_FROM) == wanted), None)
        if not mark:
            found = bpy.data.materials.get(wanted)
        elif found is None:
            libraries: Any = bpy.data.libraries
            with suppress(OSError, ValueError):
                with libraries.load(f"{file}.blend") as (offered, taken):
                    taken.materials = [name] * (name in offered.materials)
                if found := next(iter(taken.materials), None):
                    found[APPENDED_FROM] = wanted
        if found is None:
            self._warn(f'the material "{wanted}" was not found, so the style\'s colour stands in.')
        return found

    def _own_swatch(self, look: str) -> Swatch:
        if look.upper() in Finish.__members__:
            return self._swatches[Finish[look.upper()]]
        if re.fullmatch("#[0-9a-fA-F]{6}", look):
            return Swatch(f"Paint {look.lower()}", Look(colour=look.lower()))
        known = [*bpy.data.materials.keys(), *(finish.name.lower() for finish in Finish)]
        self._warn(
            f'the finish "{look}" is no material of this file, no finish of the style and no colour such as '
            f'"#c0ffee", so grey stands in. {did_you_mean(look, known)}'
        )
        return Swatch("Missing finish", Look(colour=MISSING_COLOUR))


@lru_cache(maxsize=256)
def _digest_of(swatch: Swatch) -> str:
    return digest(swatch.name, swatch.look.model_dump())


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
    if look.image:
        image, size = bpy.data.images.load(look.image), look.size or (1, 1)
        tree.links.new(_texture(tree, image, size), shader.inputs["Base Color"])
    elif look.pattern:
        image = bpy.data.images.new(swatch.name, PIXELS, PIXELS)
        image.pixels.foreach_set(painted(look.colour, look.pattern).ravel())  # type: ignore[attr-defined]
        tree.links.new(_texture(tree, image, look.pattern.size), shader.inputs["Base Color"])
    return material


def _texture(tree: Any, image: bpy.types.Image, size: tuple[float, float]) -> Any:
    """Return the colour of an image repeated at true size, through nodes that glTF knows as a texture transform."""
    image.pack()
    nodes = [tree.nodes.new(kind) for kind in ("ShaderNodeTexCoord", "ShaderNodeMapping", "ShaderNodeTexImage")]
    for node, x in zip(nodes, NODE_COLUMNS):
        node.location = x, NODE_ROW
    coordinates, mapping, texture = nodes
    mapping.inputs["Scale"].default_value = 1 / size[0], 1 / size[1], 1
    texture.image = image
    tree.links.new(coordinates.outputs["UV"], mapping.inputs["Vector"])
    tree.links.new(mapping.outputs["Vector"], texture.inputs["Vector"])
    return texture.outputs["Color"]
