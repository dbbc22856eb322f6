"""Scratch scenes, in which things are imported, exported or rendered without disturbing the user's own."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import bpy


@contextmanager
def scratch_scene(name: str) -> Iterator[Any]:
    """Yield an empty scene with the current one's units, and remove it afterwards."""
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
