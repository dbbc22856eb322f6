"""Builds or rebuilds one building in the current scene."""

from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from itertools import zip_longest
from typing import Any

import bpy
from mathutils import Matrix

from solver_core import InputError, Plan
from solver_core.for_blender.edits import by_id, ids_of, likest_storey
from solver_core.for_blender.geometry import XY
from solver_core.for_blender.solids import (
    Fabric,
    Facts,
    Memo,
    Walls,
    assemble,
    grain_of,
    measured_from,
    origin_of,
    shelving_of,
)

from ..datablocks.clean_exit import release_bpy_at_exit
from ..datablocks.leftovers import remove_all
from ..datablocks.units import units_per_metre
from ..furniture.joinery import Joinery, report_useless
from ..furniture.placing import placements_of
from ..materials.palette import Palette
from .blueprints import (
    dressing_blueprint,
    in_storey,
    lamp_blueprint,
    marker_blueprint,
    part_blueprint,
    piece_blueprint,
    with_model,
)
from .dressings import find_dressings
from .options import Options
from .ownership import BUILDING, STOREY, Blueprint, Inventory
from .repeats import LAYERS, OVERHEAD, REPEATED, Original
from .source import remember_source, source_of

EARLIER_EDITS = "floorplan_earlier_edits"
UNITS_PER_METRE = "floorplan_units_per_metre"


def build_in_scene(plan: Plan, options: Options, warn: Callable[[str], None]) -> bpy.types.Collection:
    release_bpy_at_exit()
    origin = origin_of(plan)
    plan = measured_from(plan, origin)
    scene: Any = bpy.context.scene
    memo = _memo_for(scene.session_uid, options.name)
    storeys = assemble(
        plan,
        roof=options.roof,
        open_doors=options.open_doors,
        lights=options.lights,
        warn=warn,
        memo=memo,
        form=options.style.form,
        site=options.site,
    )
    grain = grain_of(plan)

    if bpy.context.mode != "OBJECT":
        bpy.ops.object.mode_set(mode="OBJECT")
    inventory = Inventory(scene, options.name, Palette(options.style.swatches, warn))
    joinery = Joinery(options.style.assets, options.libraries, warn)
    contents = _contents(plan, sorted({storey.like for storey in storeys}), options, inventory, warn)
    units = units_per_metre(scene)
    building, root = _root(scene, options.name, inventory, origin)
    if inventory.storey_count not in (0, len(storeys)):
        _follow_storeys(inventory, building, plan)
    remember_source(building, plan, options)
    homes = _homes(building)
    repeated = {storey.like for number, storey in enumerate(storeys) if storey.like != number}
    originals: dict[int, Original] = {}

    def blueprints_of(fabric: Fabric, number: int) -> list[Blueprint]:
        elevation = storeys[number].elevation
        ids = {room.name: one for one, room in by_id(plan.storeys[number].rooms).items()}
        solids = [with_model(part_blueprint(part, grain, elevation), joinery.model_for(part)) for part in fabric.parts]
        return solids + [lamp_blueprint(lamp, ids[lamp.room], units) for lamp in fabric.lamps]

    def place(blueprint: Blueprint, collection: bpy.types.Collection, anchor: bpy.types.Object) -> bpy.types.Object:
        obj = inventory.place(blueprint, collection, anchor)
        if homes.get(obj, collection) != collection and obj.name not in collection.objects:
            homes[obj].objects.unlink(obj)
            collection.objects.link(obj)
        return obj

    for number, storey in enumerate(storeys):
        label = f"{options.name} storey {number + 1}"
        collection = _collection(building, STOREY, number, label)
        facts: Facts = {"part": "storey", "storey": number, "height": plan.brief.height_of(number)}
        floor = Blueprint(str(number), label, facts, Matrix.Translation((0, 0, storey.elevation)))
        anchor = inventory.place(floor, collection, root)
        for blueprint in in_storey(blueprints_of(storey.structure, number), number):
            place(blueprint, collection, anchor)
        if storey.like != number:
            original = originals[storey.like]
            for blueprint in in_storey(original.instances(), number):
                original.follow(place(blueprint, collection, anchor))
            continue
        rooms = ceilings = collection
        if number in repeated:
            rooms, ceilings = (_collection(collection, REPEATED, key, f"{label} {key}") for key in LAYERS)
            originals[number] = Original(number, anchor, rooms, ceilings)
        for blueprint in in_storey([*blueprints_of(storey.rooms, number), *contents[number]], number):
            place(blueprint, ceilings if blueprint.facts["part"] in OVERHEAD else rooms, anchor)

    inventory.leftovers.watch(joinery.meshes)
    _set_aside(inventory.close(), building, warn)
    in_use = {layer for original in originals.values() for layer in (original.rooms, original.ceilings)}
    layers = [child for child in building.children_recursive if child.get(REPEATED) and child not in in_use]
    remove_all(child for child in layers if not child.objects and not child.children)
    spare = [child for child in building.children if child.get(STOREY, 0) >= len(storeys)]
    remove_all(child for child in spare if not child.objects and not child.children)
    return building


@lru_cache(maxsize=1)
def _memo_for(scene: int, building: str) -> Memo:
    """Only the building that was built last has one, since that is the one being edited."""
    return Memo()


def building_root(scene: bpy.types.Scene, name: str, origin: XY) -> bpy.types.Object:
    """The empty that a building hangs from, made ahead of the first build if need be. Its own units are metres."""
    return _root(scene, name, Inventory(scene, name, Palette({})), origin)[1]


def _root(scene: Any, name: str, inventory: Inventory, origin: XY) -> tuple[bpy.types.Collection, bpy.types.Object]:
    building, units = _collection(scene.collection, BUILDING, name, name), units_per_metre(scene)
    facts: Facts = {"part": "building", "origin": origin}
    root = inventory.place(Blueprint("root", name, facts, Matrix.Identity(4)), building, None)
    if units != root.get(UNITS_PER_METRE, 1.0):  # Setting it would have Blender work out every object's place again.
        root.scale *= units / root.get(UNITS_PER_METRE, 1.0)
    root[UNITS_PER_METRE] = units
    return building, root


def _follow_storeys(inventory: Inventory, building: bpy.types.Collection, plan: Plan) -> None:
    """Where a storey has been put under others, or taken from under them, their objects go with them."""
    with suppress(InputError):  # Without the earlier plan, each storey's objects keep their number.
        before = source_of(building).plan
        earlier = [likest_storey(plan, new, before) for new in range(len(plan.storeys))]
        pairs = {old: new for new, old in enumerate(earlier) if likest_storey(before, old, plan) == new}
        unpaired = set(range(len(before.storeys))).difference(pairs, pairs.values())
        inventory.renumber({old: old for old in unpaired} | pairs)


def _contents(
    plan: Plan, numbers: list[int], options: Options, inventory: Inventory, warn: Callable[[str], None]
) -> dict[int, list[Blueprint]]:
    """What stands in each of these storeys. The libraries are asked once, so that each warning is given once."""
    storeys = {number: plan.storeys[number] for number in numbers}
    pieces = {number: [*storey.furniture, *shelving_of(Walls(plan, number))] for number, storey in storeys.items()}
    everything = [piece for own in pieces.values() for piece in own]
    own = [rule for kind in plan.brief.room_types.values() for rule in kind.furniture or ()]
    placed = placements_of(everything, libraries=options.libraries, own=own, warn=warn) if everything else []
    if not (own or any(room.dressing for storey in plan.storeys for room in storey.rooms)):
        report_useless(options.libraries, warn)
    inventory.leftovers.watch(placement.data for placement in placed)
    placements = iter(placed)
    dressings = find_dressings([room for storey in storeys.values() for room in storey.rooms], options, warn)
    return {
        number: [
            *(
                piece_blueprint(piece, next(placements), one)
                for piece, one in zip_longest(pieces[number], ids_of(storey.furniture))
            ),
            *map(marker_blueprint, storey.markers),
            *(dressing_blueprint(room, dressings[room.dressing]) for room in storey.rooms if room.dressing),
        ]
        for number, storey in storeys.items()
    }


def _homes(building: bpy.types.Collection) -> dict[bpy.types.Object, bpy.types.Collection]:
    """The generated collection that each object is in, which changes when its storey starts or stops repeating."""
    generated = [child for child in building.children_recursive if child.get(STOREY, child.get(REPEATED)) is not None]
    return {obj: child for child in generated for obj in child.objects}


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
    names = ", ".join(f'"{obj.name}"' for obj in objects)
    warn(f'the plan has changed under objects that you edited. They are kept, hidden, in "{shelf.name}": {names}.')
