"""Gives the corridors their width, and writes a solved facility as a plan."""

import math
from collections.abc import Sequence

import numpy as np
import shapely
from shapely import Polygon

from solver_core.geometry.segments import boundary_segments
from solver_core.geometry.shapes import Floats, left_of, simplified
from solver_core.layout.openings.door_placer import (
    JAMB_M,
    Shell,
    WantedDoor,
    hang_doors,
    no_place_for_door,
)
from solver_core.model.brief import Brief
from solver_core.model.dimensions import Dimensions
from solver_core.model.elements import Door, Room, says_through
from solver_core.model.plan import Plan, Storey
from solver_core.networks.facilities.cores import Cores
from solver_core.networks.facilities.premises import Premises
from solver_core.networks.problem import Edges
from solver_core.networks.search import Network
from solver_core.networks.tiling import fabric
from solver_core.networks.tiling.placements import SHAFT, Placement
from solver_core.parts.shafts import LIFT_DOOR_M

CORRIDOR = "corridor"
"""This is the name and the type of the one room that all corridors of a storey form."""


def plan_of(premises: Premises, cores: Cores, networks: Sequence[Network], seed: int) -> Plan:
    """Write the facility as a plan, from one network for each storey. Raises Refusal if a door has no place."""
    spec, floor = premises.spec, premises.floor
    envelope, laid, asked = fabric.envelope_of(floor), [], []
    for level, network in enumerate(networks):
        placements = fabric.named(spec.templates, network.state) | cores
        shapes = fabric.shapes_of(floor, placements, {CORRIDOR: _corridor(premises, network.edges, level)})
        rooms = [_room(premises, name, placements.get(name), shape) for name, shape in shapes.items()]
        laid.append((shapes, rooms, _doors(premises, shapes, rooms, level)))
        lit = {name: spec.templates[one.template].daylight for name, one in placements.items() if name not in cores}
        listed = [{"name": room.name, "type": room.type, "daylight": lit.get(room.name)} for room in rooms]
        asked.append(envelope | {"rooms": listed})
    brief = Brief.model_validate(
        {"name": spec.name, "building": spec.building, "dimensions": spec.dimensions.model_dump(), "storeys": asked}
    )
    storeys = []
    for level, (shapes, rooms, doors) in enumerate(laid):
        windows = fabric.windows_of(floor, brief, level, shapes, rooms, doors)
        storeys.append(Storey.model_validate(envelope | {"rooms": rooms, "doors": doors, "windows": windows}))
    return Plan(brief=brief, seed=seed, storeys=tuple(storeys))


def _corridor(premises: Premises, edges: Edges, level: int) -> Polygon:
    mesh, half = premises.floor.mesh, premises.spec.corridor_width / 2
    lines = shapely.line_merge(shapely.multilinestrings(mesh.lines[sorted(edges)]))
    parts = [premises.strip(line) for line in shapely.get_parts(lines)]
    parts += [premises.strip(premises.entrance.porch)] * (level == 0)
    parts += [premises.run_out(vertex) for vertex in sorted(mesh.ends_of(edges) & premises.wall_ends)]
    for vertex in sorted(mesh.ends_of(edges)):
        # Where corridors meet at other than right angles, their square ends leave wedges.
        if len(own := sorted(edges.intersection(mesh.edges_at[vertex]))) > 1:
            asides = np.array([half * left_of(*mesh.points[list(mesh.edges[edge])]) for edge in own])
            parts.append(shapely.multipoints(mesh.points[vertex] + np.concatenate([asides, -asides])).convex_hull)
    return fabric.plain(shapely.union_all([part for part in parts if part.area], grid_size=fabric.GRID_M))


def _room(premises: Premises, name: str, placement: Placement | None, shape: Polygon) -> Room:
    if placement is None or placement.template == SHAFT:
        return fabric.room_of(premises.floor, name, name.partition(" ")[0], shape)
    template = premises.spec.templates[placement.template]
    dressing = fabric.dressing_of(premises.floor, template, placement)
    return fabric.room_of(
        premises.floor, name, template.room_type, shape, through=says_through(template.room_type), **dressing
    )


def _doors(premises: Premises, shapes: fabric.Shapes, rooms: Sequence[Room], level: int) -> list[Door]:
    """Give every room a door to the corridor, and the lowest storey its front door."""
    floor, sides = premises.floor, boundary_segments([shapes[CORRIDOR]])[0]
    dimensions = premises.spec.dimensions
    wanted = [_front_door(premises, shapes[CORRIDOR])] if level == 0 else []
    wanted += [_room_door(room, shapes[room.name], sides, dimensions) for room in rooms if room.name != CORRIDOR]
    return hang_doors(Shell(shapes, floor.shape, floor.frame, dimensions), wanted, arrival=premises.entrance.point)


def _room_door(room: Room, shape: Polygon, corridor: Floats, dimensions: Dimensions) -> WantedDoor:
    """A shaft or a lobby opens in the middle of its longest wall on the corridor. Other doors swing into their room."""
    least = dimensions.stair_width if room.kind.flight else LIFT_DOOR_M if room.kind.lift_car else 0
    width = max(dimensions.narrow_door_width if room.kind.narrow_door else dimensions.door_width, least)
    walls = fabric.walls_between(shape, corridor, width + 2 * JAMB_M)
    if not len(walls):
        raise no_place_for_door(room.name, CORRIDOR)
    if room.kind.shaft or room.kind.circulation:
        width = max(width, math.dist(*walls[0]) / 2)
        return WantedDoor(room.name, CORRIDOR, width, "opening", walls[:1], centred=True, may_narrow=False)
    return WantedDoor(room.name, CORRIDOR, width, walls=walls, opens_into=0, may_narrow=False)


def _front_door(premises: Premises, corridor: Polygon) -> WantedDoor:
    dimensions, point = premises.spec.dimensions, shapely.Point(premises.entrance.point)
    # Needless corners in the outline would cut the corridor's end wall into pieces too short for a door.
    outline = simplified(Polygon(premises.floor.shape.exterior), 1e-4)
    walls = fabric.walls_between(corridor, outline, dimensions.door_width)
    if not len(walls):
        raise no_place_for_door(CORRIDOR, None)
    nearest = walls[[shapely.distance(shapely.linestrings(walls), point).argmin()]]
    return WantedDoor(CORRIDOR, None, dimensions.entrance_width, "entrance", nearest, centred=True, may_narrow=False)
