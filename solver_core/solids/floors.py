"""The level parts of a storey: its slab, and each room's floor and ceiling."""

from collections.abc import Iterable, Iterator
from functools import partial

import shapely
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.welding import wider_than
from solver_core.solids.finishes import Finish
from solver_core.solids.levels import COVERING_M, Level
from solver_core.solids.meshes.extrusion import Coat, repainted, slab
from solver_core.solids.meshes.hulls import prism_hulls
from solver_core.solids.parts import Facts, Part


def slab_part(level: Level, holes: dict[str, BaseGeometry]) -> Part:
    """Its edge continues the facade, and inside a hole the room's walls."""
    edge = Finish.FACADE if level.above_ground > 0 else Finish.PLINTH
    shape = level.extent - shapely.union_all(list(holes.values()))
    mesh = slab(shape, COVERING_M - level.dimensions.slab, -COVERING_M, Coat(Finish.STRUCTURE, edge, Finish.CEILING))
    paints = [(hole, level.wall_finish(name)) for name, hole in holes.items()]
    hulls = partial(prism_hulls, shape, COVERING_M - level.dimensions.slab, 0)
    return Part("slab", "Slab", repainted(mesh, edge, paints), hulls=hulls, looks=level.wall_looks)


def floor_parts(level: Level, rooms: Iterable[str], holes: dict[str, BaseGeometry]) -> Iterator[Part]:
    for name in rooms:
        finish, look = level.floor_finish(name), level.own_look(name, "floor")
        mesh = level.memo.call(slab, floor_of(level, name, holes), -COVERING_M, 0, finish)
        yield Part("floor", f"Floor {name}", mesh, facts=room_facts(level, name), looks={finish: look} if look else {})


def ceiling_parts(level: Level, rooms: Iterable[str], open_above: BaseGeometry) -> Iterator[Part]:
    for name in rooms:
        space = level.spaces[name]
        space = wider_than(space - level.headroom.sloping) if level.attic else space
        shape = wider_than(space - open_above) if space.intersects(open_above) else space
        mesh = level.memo.call(slab, shape, level.ceiling, level.wall_top, Finish.CEILING)
        looks: dict[int, str] = {Finish.CEILING: look} if (look := level.own_look(name, "ceiling")) else {}
        yield Part("ceiling", f"Ceiling {name}", mesh, facts=room_facts(level, name), looks=looks)


def floor_of(level: Level, name: str, holes: dict[str, BaseGeometry]) -> BaseGeometry:
    """What one can stand on in a room and its doorways."""
    floor = shapely.union_all([level.net[name], *level.thresholds[name]])
    return wider_than(floor - holes[name]) if name in holes else floor


def room_facts(level: Level, name: str) -> Facts:
    room = level.rooms[name]
    zone = {"zone": room.zone} if room.zone else {}
    return {"room": name, "room_type": room.type, "area": round(level.net[name].area, 2), **zone} | level.identity(room)
