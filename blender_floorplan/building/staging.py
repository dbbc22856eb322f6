"""Scratch scenes, in which a building is exported or rendered without disturbing the user's own."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import bpy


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


def renderable(collection: bpy.types.Collection) -> list[bpy.types.Object]:
    """Its objects and those of the collections in it, less any that are disabled in renders."""
    own = [obj for obj in collection.objects if not obj.hide_render]
    nested = [obj for child in collection.children if not child.hide_render for obj in renderable(child)]
    return list(dict.fromkeys([*own, *nested]))
