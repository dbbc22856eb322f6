"""Gives the corridors their width, and writes a solved facility as a plan."""

import math
from collections.abc import Sequence

import numpy as np
import shapely
from shapely import Polygon

from solver_core.geometry.segments import boundary_segments
from solver_core.geometry.shapes import Floats, left_of
from solver_core.model.brief import Brief
from solver_core.model.plan import Door, Plan, Room, Storey
from solver_core.networks.facilities.cores import Cores
from solver_core.networks.facilities.premises import Premises
from solver_core.networks.problem import Edges
from solver_core.networks.search import Network
from solver_core.networks.tiling import fabric
from solver_core.networks.tiling.placements import SHAFT, Placement

CORRIDOR = "corridor"
LIFT_DOOR_M = 1.0


class NoDoor(Exception):
    """The outline has cut a room's wall on the corridor too short."""


def plan_of(premises: Premises, cores: Cores, networks: Sequence[Network], seed: int) -> Plan:
    """There is one network for each storey. Raises NoDoor."""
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
    return fabric.room_of(premises.floor, name, template.room_type, shape, **dressing)


def _doors(premises: Premises, shapes: fabric.Shapes, rooms: Sequence[Room], level: int) -> list[Door]:
    """A room's door is at the end of its wall that is nearer to the entrance, and swings back against the corner."""
    floor, dimensions, arrival = premises.floor, premises.spec.dimensions, premises.entrance.point
    margin, sides = fabric.door_margin(dimensions), boundary_segments([shapes[CORRIDOR]])[0]
    doors = [_front_door(premises, shapes[CORRIDOR])] if level == 0 else []
    for room in (room for room in rooms if room.name != CORRIDOR):
        least = {"stairs": dimensions.stair_width, "lift": LIFT_DOOR_M}.get(room.type, 0)
        width = max(dimensions.narrow_door_width if room.kind.narrow_door else dimensions.door_width, least)
        walls = fabric.walls_between(shapes[room.name], sides, width + 2 * fabric.JAMB_M)
        if not len(walls):
            raise NoDoor(f'"{room.name}" has no wall on the corridor that is long enough for a door')
        if room.kind.shaft or room.kind.circulation:
            segment = fabric.doorway(floor, walls[0], max(width, math.dist(*walls[0]) / 2), margin)
            doors.append(Door(rooms=(room.name, CORRIDOR), segment=segment, kind="opening"))
        else:
            far = round(math.dist(walls[0][0], arrival) - math.dist(walls[0][1], arrival), 3) > 0
            segment = fabric.doorway(floor, walls[0], width, margin, walls[0][int(far)])
            doors.append(Door(rooms=(room.name, CORRIDOR), segment=segment, hinge=1 if far else 0, opens_into=0))
    return doors


def _front_door(premises: Premises, corridor: Polygon) -> Door:
    dimensions, point = premises.spec.dimensions, shapely.Point(premises.entrance.point)
    walls = fabric.walls_between(corridor, Polygon(premises.floor.shape.exterior), dimensions.door_width)
    if not len(walls):
        raise NoDoor("the outer wall at the entrance is too short for a door")
    wall: Floats = walls[shapely.distance(shapely.linestrings(walls), point).argmin()]
    width = min(dimensions.entrance_width, math.dist(*wall) - dimensions.inner_wall)
    segment = fabric.doorway(premises.floor, wall, width, 0)
    return Door(rooms=(CORRIDOR, None), segment=segment, kind="entrance", hinge=0, opens_into=0)
