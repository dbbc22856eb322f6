"""Describes the objects of one storey: its solids, lights and furniture."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import bpy
from mathutils import Matrix

from solver_core.geometry.shapes import Floats
from solver_core.model.plan import Piece
from solver_core.solids.parts import Lamp, Part

from .fingerprints import digest
from .meshes import new_mesh, slot_finishes
from .ownership import PREFIX, Blueprint

LAMP_WATTS_PER_M2 = 2.5
LAMP_RADIUS_M = 0.1
LAMP_COLOUR = (1.0, 0.97, 0.93)


def part_blueprint(part: Part, grain: Floats, elevation: float) -> Blueprint:
    mesh = part.mesh
    return Blueprint(
        part.name,
        part.name,
        {"part": part.kind, **part.facts},
        Matrix.Translation(part.location) @ Matrix.Rotation(part.turn, 4, "Z"),
        digest(mesh.vertices, mesh.corners, mesh.finishes),
        lambda name: new_mesh(name, mesh, mesh.uvs(grain, elevation)),
        slot_finishes(mesh),
    )


def lamp_blueprint(lamp: Lamp, units_per_metre: float) -> Blueprint:
    name = f"Light {lamp.room}"
    # Cycles ignores the unit scale, so light falls off over Blender units.
    watts = LAMP_WATTS_PER_M2 * lamp.area * units_per_metre**2

    def new_light(name: str) -> bpy.types.Light:
        light: Any = bpy.data.lights.new(name, "POINT")
        light.energy, light.color, light.shadow_soft_size = watts, LAMP_COLOUR, LAMP_RADIUS_M * units_per_metre
        return light

    facts = {"part": "light", "room": lamp.room}
    return Blueprint(name, name, facts, Matrix.Translation(lamp.location), digest(round(watts, 3)), new_light)


def piece_blueprint(piece: Piece, model: bpy.types.Object) -> Blueprint:
    """From an object that the furniture library has placed."""
    name, data = f"{piece.kind.replace('_', ' ').capitalize()} {piece.room}", model.data
    own = {key.removeprefix(PREFIX): value for key, value in model.items() if key.startswith(PREFIX)}
    facts = {**own, "part": "furniture", "room": piece.room, "kind": piece.kind}
    content = digest(data and data.name)
    return Blueprint(name, name, facts, model.matrix_basis.copy(), content, lambda _: data, shared_data=True)


def in_storey(blueprints: Iterable[Blueprint], number: int) -> Iterator[Blueprint]:
    """With keys and names that no other object of the building has."""
    found = list(blueprints)
    totals, seen = Counter(blueprint.key for blueprint in found), Counter[str]()
    for blueprint in found:
        seen[blueprint.key] += 1
        count = seen[blueprint.key]
        yield replace(
            blueprint,
            key=f"{number}/{blueprint.facts['part']}/{blueprint.key}/{count}",
            name=f"S{number + 1} {blueprint.name}" + (f" #{count}" if totals[blueprint.key] > 1 else ""),
            facts={**blueprint.facts, "storey": number},
        )
