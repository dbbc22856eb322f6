"""Builds or rebuilds one building in the current scene."""

from collections.abc import Callable
from typing import Any

import bpy
from mathutils import Matrix

from solver_core import Plan
from solver_core.model.plan import Piece
from solver_core.model.values import XY
from solver_core.solids.assembly import assemble, grain_of
from solver_core.solids.origin import measured_from, origin_of
from solver_core.solids.parts import Facts

from ..furniture.placing import piece_objects
from .blueprints import in_storey, lamp_blueprint, part_blueprint, piece_blueprint
from .clean_exit import release_bpy_at_exit
from .leftovers import remove_all
from .materials import Palette
from .options import Options
from .ownership import Blueprint, Inventory

BUILDING = "floorplan_building"
STOREY = "floorplan_storey"
EARLIER_EDITS = "floorplan_earlier_edits"
UNITS_PER_METRE = "floorplan_units_per_metre"


def build_in_scene(plan: Plan, options: Options, warn: Callable[[str], None]) -> bpy.types.Collection:
    release_bpy_at_exit()
    origin = origin_of(plan)
    plan = measured_from(plan, origin)
    storeys = assemble(plan, roof=options.roof, open_doors=options.open_doors, lights=options.lights, warn=warn)
    grain = grain_of(plan)

    scene: Any = bpy.context.scene
    if bpy.context.mode != "OBJECT":
        bpy.ops.object.mode_set(mode="OBJECT")
    inventory = Inventory(scene, options.name, Palette(options.style))
    furniture = _furniture(plan, options, inventory, warn)
    units = units_per_metre(scene)
    building, root = _root(scene, options.name, inventory, origin)

    for number, storey in enumerate(storeys):
        label = f"{options.name} storey {number + 1}"
        collection = _collection(building, STOREY, number, label)
        facts: Facts = {"part": "storey", "storey": number, "height": plan.brief.height_of(number)}
        floor = Blueprint(str(number), label, facts, Matrix.Translation((0, 0, storey.elevation)))
        anchor = inventory.place(floor, collection, root)
        blueprints = [part_blueprint(part, grain, storey.elevation) for part in storey.parts]
        blueprints += [lamp_blueprint(lamp, units) for lamp in storey.lamps]
        for blueprint in in_storey([*blueprints, *furniture[number]], number):
            inventory.place(blueprint, collection, anchor)

    _set_aside(inventory.close(), building, warn)
    spare = [child for child in building.children if child.get(STOREY, 0) >= len(storeys)]
    remove_all(child for child in spare if not child.objects and not child.children)
    return building


def building_root(scene: bpy.types.Scene, name: str, origin: XY) -> bpy.types.Object:
    """The empty that a building hangs from, made ahead of the first build if need be. Its own units are metres."""
    return _root(scene, name, Inventory(scene, name, Palette({})), origin)[1]


def _root(scene: Any, name: str, inventory: Inventory, origin: XY) -> tuple[bpy.types.Collection, bpy.types.Object]:
    building, units = _collection(scene.collection, BUILDING, name, name), units_per_metre(scene)
    facts: Facts = {"part": "building", "origin": origin}
    root = inventory.place(Blueprint("root", name, facts, Matrix.Identity(4)), building, None)
    root.scale *= units / root.get(UNITS_PER_METRE, 1.0)
    root[UNITS_PER_METRE] = units
    return building, root


def units_per_metre(scene: bpy.types.Scene) -> float:
    """Rounded, since Blender keeps the scale in 32 bits."""
    settings = scene.unit_settings
    return 1.0 if settings.system == "NONE" else float(f"{1 / settings.scale_length:.6g}")


def _furniture(
    plan: Plan, options: Options, inventory: Inventory, warn: Callable[[str], None]
) -> list[list[Blueprint]]:
    """For each storey. The libraries are asked once, so that each warning is given once."""
    pieces: list[Piece] = [piece for storey in plan.storeys for piece in storey.furniture]
    if not pieces:
        return [[] for _ in plan.storeys]
    models = piece_objects(pieces, libraries=options.libraries, warn=warn)
    blueprints = iter([piece_blueprint(piece, model) for piece, model in zip(pieces, models, strict=True)])
    inventory.leftovers.watch(models)
    remove_all(models)
    return [[next(blueprints) for _ in storey.furniture] for storey in plan.storeys]


def _collection(parent: bpy.types.Collection, key: str, value: str | int, name: str) -> bpy.types.Collection:
    """The collection under `parent` with that custom property, made if there is none. A copy sorts later."""
    if found := [child for child in parent.children_recursive if child.get(key) == value]:
        return min(found, key=lambda child: child.name)
    collection = bpy.data.collections.new(name)
    collection[key] = value
    parent.children.link(collection)
    return collection


def _set_aside(objects: list[bpy.types.Object], building: bpy.types.Collection, warn: Callable[[str], None]) -> None:
    """Edited objects that no longer fit the plan go to a hidden collection."""
    if not objects:
        return
    shelf = _collection(building, EARLIER_EDITS, 1, f"{building.name} earlier edits")
    shelf.hide_viewport = shelf.hide_render = True
    for obj in objects:
        for collection in obj.users_collection:
            collection.objects.unlink(obj)
        shelf.objects.link(obj)
        obj.name = f"Edited {obj.name}"
    names = ", ".join(f'"{obj.name}"' for obj in objects)
    warn(f'the plan has changed under objects that you edited. They are kept, hidden, in "{shelf.name}": {names}.')
