"""Chooses the objects of a building that an export or a render shows."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import bpy
from mathutils import Matrix

from ..datablocks.leftovers import remove_all
from .ownership import PART, STOREY
from .repeats import REPEATS, repeat_name
from .stamps import STAMP


def renderable(collection: bpy.types.Collection) -> list[bpy.types.Object]:
    """Return its objects and those of the collections in it, less any that are disabled in renders."""
    own = [obj for obj in collection.objects if not obj.hide_render]
    nested = [obj for child in collection.children if not child.hide_render for obj in renderable(child)]
    return list(dict.fromkeys([*own, *nested]))


@contextmanager
def spelt_out(objects: list[Any]) -> Iterator[list[Any]]:
    """Yield the objects, with each repeated storey and each dressing as objects that share the originals' meshes.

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
