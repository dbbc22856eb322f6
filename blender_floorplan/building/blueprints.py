"""Describes the objects of one storey: its solids, lights, furniture, markers and dressings."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import bpy
import numpy as np
from mathutils import Matrix

from solver_core.for_blender.furniture import axes_at
from solver_core.for_blender.geometry import Floats
from solver_core.for_blender.records import Marker, Piece, Room
from solver_core.for_blender.solids import Facts, Lamp, Part

from ..datablocks.fingerprints import digest
from ..furniture.placing import Placement
from .meshes import filled, new_mesh, slot_finishes
from .ownership import Blueprint

LAMP_WATTS_PER_M2 = 2.5
LAMP_RADIUS_M = 0.1
LAMP_COLOUR = (1.0, 0.97, 0.93)
STRETCHED = ("door", "door_frame", "window")
"""If the user has remodelled one of these parts, their mesh is stretched when its size changes."""
MARKER_DISPLAYS = {"spawn": "SINGLE_ARROW", "key": "SPHERE", "goal": "CUBE"}


def part_blueprint(part: Part, grain: Floats, elevation: float) -> Blueprint:
    mesh = part.mesh
    return Blueprint(
        part.name,
        part.name,
        {"part": part.kind, **part.facts},
        Matrix.Translation(part.location) @ Matrix.Rotation(part.turn, 4, "Z"),
        digest(mesh.vertices, mesh.corners, mesh.finishes),
        lambda name: new_mesh(name, mesh, mesh.uvs(grain, elevation)),
        slot_finishes(mesh, part.looks),
        refill=lambda data: filled(data, mesh, mesh.uvs(grain, elevation)),
        bounds=np.round([mesh.vertices.min(axis=0), mesh.vertices.max(axis=0)], 5).ravel().tolist()
        if part.kind in STRETCHED
        else (),
    )


def with_model(blueprint: Blueprint, model: bpy.types.Mesh | None) -> Blueprint:
    """A door's leaf or a window with a model of the user's in place of its own mesh."""
    if model is None:
        return blueprint
    key, name, facts, matrix = blueprint.key, blueprint.name, blueprint.facts, blueprint.matrix
    return Blueprint(key, name, facts, matrix, digest(model.name), lambda _: model, shared_data=True)


def lamp_blueprint(lamp: Lamp, identity: str, units_per_metre: float) -> Blueprint:
    name = f"Light {lamp.room}"
    # Cycles ignores the unit scale, so light falls off over Blender units.
    watts = LAMP_WATTS_PER_M2 * lamp.area * units_per_metre**2

    def new_light(name: str) -> bpy.types.Light:
        light: Any = bpy.data.lights.new(name, "POINT")
        light.energy, light.color, light.shadow_soft_size = watts, LAMP_COLOUR, LAMP_RADIUS_M * units_per_metre
        return light

    facts = {"part": "light", "room": lamp.room, "id": identity}
    return Blueprint(name, name, facts, Matrix.Translation(lamp.location), digest(round(watts, 3)), new_light)


def piece_blueprint(piece: Piece, placement: Placement, identity: str | None) -> Blueprint:
    name, data = f"{piece.kind.replace('_', ' ').capitalize()} {piece.room}", placement.data
    facts = {"model": placement.model, "part": "furniture", "room": piece.room, "kind": piece.kind}
    return Blueprint(
        name,
        name,
        {**facts, "blocks": piece.blocks} | ({"id": identity} if identity else {}),
        placement.matrix_basis,
        digest(data.name),
        lambda _: data,
        shared_data=True,
    )


def marker_blueprint(marker: Marker) -> Blueprint:
    name = f"{marker.kind.capitalize()} {marker.name or marker.room}"
    facts = {"part": "marker", "kind": marker.kind, "room": marker.room} | (
        {"name": marker.name} if marker.name else {}
    )
    return Blueprint(name, name, facts, Matrix.Translation((*marker.point, 0)), display=MARKER_DISPLAYS[marker.kind])


def dressing_blueprint(room: Room, collection: bpy.types.Collection | None) -> Blueprint:
    """At the middle of the room's bounds, about which its template was turned. Without a collection it is empty."""
    name, turn = f"Dressing {room.name}", math.radians(room.turn or 0)
    axes = axes_at(turn)
    corners = np.array(room.polygon) @ axes.T
    x, y = (corners.min(axis=0) + corners.max(axis=0)) / 2 @ axes
    facts = {"part": "dressing", "room": room.name, "collection": room.dressing}
    matrix = Matrix.Translation((x, y, 0)) @ Matrix.Rotation(turn, 4, "Z")
    return Blueprint(name, name, facts, matrix, digest(room.dressing), instance=collection)


def keys_of(storey: int, things: Iterable[tuple[str, Facts]]) -> Iterator[tuple[str, str]]:
    """The key of each object of a storey, from its name and facts, and the key that version 1 gave it.

    An object with an id is known by that, so it stays the same object when its room is renamed.
    """
    seen = Counter[str]()

    def counted(stem: str) -> str:
        seen[stem] += 1
        return f"{storey}/{stem}/{seen[stem]}"

    for name, facts in things:
        older = counted(f"{facts['part']}/{name}")
        yield counted(f"{facts['part']}/@{facts['id']}") if "id" in facts else older, older


def in_storey(blueprints: Iterable[Blueprint], number: int) -> Iterator[Blueprint]:
    """With keys and names that no other object of the building has."""
    found = list(blueprints)
    totals = Counter(blueprint.key for blueprint in found)
    for blueprint, (key, older) in zip(found, keys_of(number, ((one.key, one.facts) for one in found))):
        count = f" #{older.rpartition('/')[2]}" if totals[blueprint.key] > 1 else ""
        name, facts = f"S{number + 1} {blueprint.name}{count}", {**blueprint.facts, "storey": number}
        yield replace(blueprint, key=key, older_key=older, name=name, facts=facts)
