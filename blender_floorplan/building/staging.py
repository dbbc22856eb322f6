"""Scratch scenes, in which a building is exported or rendered without disturbing the user's own."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import bpy
from mathutils import Matrix

from .leftovers import remove_all
from .ownership import PART, STAMP, STOREY
from .repeats import REPEATS, repeat_name


@contextmanager
def scratch_scene(name: str) -> Iterator[Any]:
    """An empty scene with the current one's units, removed afterwards."""
    current: Any = bpy.context.scene
    scene = bpy.data.scenes.new(name)
    for setting in "system", "scale_length", "length_unit":
        setattr(scene.unit_settings, setting, getattr(current.unit_settings, setting))
    try:
        yield scene
    finally:
        bpy.data.scenes.remove(scene)


@contextmanager
def showing(scene: bpy.types.Scene) -> Iterator[None]:
    """Make a scene the current one for a while."""
    window: Any = bpy.context.window or bpy.data.window_managers[0].windows[0]
    shown, layer = window.scene, window.view_layer
    window.scene = scene
    try:
        with bpy.context.temp_override(window=window):
            yield
    finally:
        window.scene, window.view_layer = shown, layer


@contextmanager
def alone(name: str, objects: Iterable[bpy.types.Object]) -> Iterator[Any]:
    """Make a scene of these objects the current one."""
    with scratch_scene(name) as scene:
        for obj in objects:
            scene.collection.objects.link(obj)
        with showing(scene):
            # The exporters read world matrices, which are stale until the objects are evaluated.
            for obj in scene.objects:
                obj.update_tag()
            scene.view_layers[0].update()
            yield scene


def renderable(collection: bpy.types.Collection) -> list[bpy.types.Object]:
    """Its objects and those of the collections in it, less any that are disabled in renders."""
    own = [obj for obj in collection.objects if not obj.hide_render]
    nested = [obj for child in collection.children if not child.hide_render for obj in renderable(child)]
    return list(dict.fromkeys([*own, *nested]))


@contextmanager
def spelt_out(objects: list[Any]) -> Iterator[list[Any]]:
    """The objects, with each repeated storey and each dressing as objects that share the originals' meshes.

    Exporters differ in what they make of an instance with an offset, or whose objects hang from something outside it.
    """
    copies: list[Any] = []
    dressings: list[Any] = []

    def copied(instance: Any, home: Any, to_home: Any) -> dict[Any, Any]:
        made: dict[Any, Any] = {obj: obj.copy() for obj in renderable(instance.instance_collection)}
        copies.extend(made.values())
        for obj, copy in made.items():
            copy.parent = made.get(obj.parent, home)
            inverse = obj.parent.matrix_world @ obj.matrix_parent_inverse if obj.parent else Matrix.Identity(4)
            is_kept = obj.parent in made or (obj.parent and obj.parent.get(PART) == "storey")
            copy.matrix_parent_inverse = obj.matrix_parent_inverse if is_kept else to_home @ inverse
            copy.pop(STAMP, None)
        return made

    try:
        for instance in (obj for obj in objects if REPEATS in obj and obj.instance_collection and obj.parent):
            to_storey = instance.parent.matrix_world.inverted_safe() @ instance.matrix_world
            for obj, copy in copied(instance, instance.parent, to_storey).items():
                copy.name, copy[STOREY] = repeat_name(obj, instance), instance[STOREY]
        for instance in [*objects, *copies]:
            if (
                instance.get(PART) == "dressing"
                and instance.instance_type == "COLLECTION"
                and instance.instance_collection
            ):
                copied(instance, instance, Matrix.Translation(-instance.instance_collection.instance_offset))
                dressings.append(instance)
                instance.instance_type = "NONE"
        yield [obj for obj in objects if REPEATS not in obj] + copies
    finally:
        for instance in dressings:
            instance.instance_type = "COLLECTION"
        remove_all(copies)
