"""A scene's buildings. Each hangs from one empty, whose local coordinates are those of its brief, in metres."""

import json
from collections.abc import Sequence
from typing import Any

import bpy
from mathutils import Matrix, Vector

from solver_core import InputError
from solver_core.for_blender.geometry import XY, rounded
from solver_core.for_blender.records import storey_height, unused_name

from ...building.builder import building_root
from ...building.ownership import BUILDING
from ...datablocks.units import units_per_metre
from ..properties.fields import plain
from ..properties.storey import kind_of
from .outlines import OWN_OUTLINE, Footprint, footprint_of, outline_mesh

FORMAT = 1
"""Of the add-on's data in a .blend."""
NEWER = "This building was saved by a newer Floorplan. Upgrade the add-on to edit it."


def active_of(items: Any, index: int) -> Any:
    """The item that a list has selected, or None if the list is empty."""
    return items[min(index, len(items) - 1)] if len(items) else None


def active_building(scene: Any) -> Any:
    return active_of(scene.floorplan.buildings, scene.floorplan.building_index)


def active_level(building: Any) -> int:
    return min(building.storey_index, len(building.storeys) - 1)


def active_storey(building: Any) -> Any:
    return building.storeys[active_level(building)]


def new_building(scene: Any, name: str = "Building", location: Vector | None = None) -> Any:
    """An active building of one empty storey, by default at the 3D cursor."""
    buildings = scene.floorplan.buildings
    taken = [*buildings.keys(), *(child.get(BUILDING) for child in scene.collection.children_recursive)]
    building = buildings.add()
    building.name, building.format = unused_name(name, taken), FORMAT
    building.storeys.add()
    scene.floorplan.building_index = len(buildings) - 1
    rooted(building).location = scene.cursor.location if location is None else location
    _update_matrices()
    return building


def rooted(building: Any) -> Any:
    """The building's empty, made again in its place if the user has deleted it."""
    old = building.root
    building.root = root = building_root(building.id_data, building.name, json.loads(building.origin))
    if old and old != root:
        root.matrix_basis = old.matrix_basis
        for storey in building.storeys:
            if storey.outline and storey.outline.parent in (None, old):
                _hang(storey.outline, root, root.matrix_basis)
    return root


def elevation_of(building: Any, level: int) -> float:
    """The height of a storey's floor above that of the ground storey."""
    usual = plain(building.dimensions.storey_height)
    heights = [storey_height(storey.height, usual, kind_of(building, storey)) for storey in building.storeys]
    return sum(heights[:level]) - sum(heights[: building.ground])


def floor_matrix(building: Any, level: int) -> Matrix:
    """From metres on a storey's floor to the world."""
    placement = building.root.matrix_world if building.root else Matrix.Identity(4)
    return placement @ Matrix.Translation((0, 0, elevation_of(building, level)))


def ground_matrix(scene: Any) -> Matrix:
    """From metres on the level of the 3D cursor, where a new building starts, to the world."""
    return Matrix.Translation((0, 0, scene.cursor.location.z)) @ Matrix.Scale(units_per_metre(scene), 4)


def outline_object(building: Any, level: int) -> Any:
    """The storey's own, or the nearest one below."""
    obj = next((storey.outline for storey in reversed(building.storeys[: level + 1]) if storey.outline), None)
    if obj is None or not obj.users_scene:
        raise InputError(f"Storey {level + 1} has no outline. Draw one, or select a shape and press Use Selected.")
    return obj


def storey_footprint(building: Any, level: int) -> Footprint:
    """With the holes that are marked on it."""
    obj = outline_object(building, level)
    if building.root and obj.parent == building.root and not obj.constraints:
        found = footprint_of(obj, obj.matrix_parent_inverse @ obj.matrix_basis)
    else:
        found = footprint_of(obj, floor_matrix(building, level).inverted_safe() @ obj.matrix_world)
    marks = [mark for mark in building.storeys[level].marks if mark.kind == "hole" and len(mark.points) > 2]
    return Footprint(found.outline, (*found.holes, *(tuple(rounded(one.xy) for one in mark.points) for mark in marks)))


def set_outline(building: Any, level: int, ring: Sequence[XY]) -> None:
    """Give the storey a new mesh with these corners."""
    name = f"{building.name} outline {level + 1}"
    obj = bpy.data.objects.new(name, outline_mesh(name, ring))
    obj[OWN_OUTLINE], obj.hide_render = True, True
    obj.parent, obj.location.z = rooted(building), elevation_of(building, level)
    building.id_data.collection.objects.link(obj)
    replace_outline(building.storeys[level], obj)
    obj.name = name
    _update_matrices()


def adopt_outline(building: Any, level: int, obj: Any) -> None:
    """Make the user's object the storey's outline. Unless it has a parent, it moves with the building from now on."""
    root = rooted(building)
    if obj.parent is None:
        _hang(obj, root, root.matrix_world)
    replace_outline(building.storeys[level], obj)


def replace_outline(storey: Any, obj: Any) -> None:
    """An outline that the add-on made goes when no storey uses it."""
    old, storey.outline = storey.outline, obj
    used = [other.outline for building in storey.id_data.floorplan.buildings for other in building.storeys]
    if old and old.get(OWN_OUTLINE) and old not in used and len(old.users_scene) < 2:
        bpy.data.batch_remove([old, old.data] if old.data.users == 1 else [old])


def _update_matrices() -> None:
    layer: Any = bpy.context.view_layer
    layer.update()


def _hang(obj: Any, root: Any, root_matrix: Matrix) -> None:
    placement = obj.matrix_world.copy()
    obj.parent = root
    obj.matrix_parent_inverse = root_matrix.inverted_safe() @ placement @ obj.matrix_basis.inverted_safe()
