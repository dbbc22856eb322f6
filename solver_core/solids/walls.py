"""A storey's walls as one solid with its openings built in, and the skirting along them."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import shapely
from shapely import LineString
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.segments import boundary_segments, shared_lengths
from solver_core.geometry.shapes import grown, strip
from solver_core.parts.wall_runs import finished_wall
from solver_core.solids.apertures import OVERCUT_M, Aperture
from solver_core.solids.doors import casing_width
from solver_core.solids.finishes import Finish, finish_for
from solver_core.solids.levels import COVERING_M, Level
from solver_core.solids.meshes.extrusion import PROBE_M, Coat, Prism, carved, repainted, slab
from solver_core.solids.meshes.hulls import hull, prism_hulls
from solver_core.solids.meshes.mesh import Mesh, joined
from solver_core.solids.parts import Part
from solver_core.solids.roofs.attics import wall_steps, wall_wedges

SKIRTING_HEIGHT_M = 0.08
SKIRTING_DEPTH_M = 0.01


def wall_part(level: Level) -> Part:
    """Each face takes the finish of the room that it looks into, and the facade's otherwise."""
    holes = [Prism(space, -COVERING_M, level.wall_top) for space in level.hollows.values()]
    paints = [*_single_walls(level), *((space, level.wall_finish(name)) for name, space in level.spaces.items())]
    apertures: list[tuple[Aperture[Any], float]] = [(door, -COVERING_M) for door in level.doors]
    apertures += [(window, window.bottom) for window in level.windows]
    for aperture, bottom in apertures:
        halves = aperture.halves
        holes += [Prism(half, bottom, aperture.top) for half in halves]
        paints += [(half, level.wall_finish(room)) for room, half in zip(aperture.rooms, halves)]
    coat = Coat(Finish.WALL_TOP, Finish.FACADE, Finish.FACADE)
    mesh = carved(wall_steps(level), holes, coat)
    if level.attic:
        mesh = joined([mesh, *wall_wedges(level, coat)])
    if level.above_ground < 0:
        paints.append((grown(level.footprint, 2 * PROBE_M), Finish.PLINTH))
    return Part(
        "wall",
        "Walls",
        repainted(mesh, Finish.FACADE, paints),
        hulls=partial(_wall_hulls, level),
        looks=level.wall_looks,
    )


def _single_walls(level: Level) -> Iterator[tuple[BaseGeometry, int]]:
    """A thin band before each face of a wall that has a look of its own, with the finish for that look."""
    sizes = level.dimensions
    reach = max(sizes.wall_inside, sizes.inner_wall / 2, sizes.party_wall / 2) + OVERCUT_M
    for own in level.own_finishes:
        if own.segment and own.room in level.rooms and (wall := finished_wall(level.rooms[own.room], own.segment)):
            faces = boundary_segments([level.spaces[own.room]])[0]
            for face in faces[shared_lengths(faces, np.array([wall]), reach)[:, 0] > 0]:
                yield LineString(face).buffer(2 * PROBE_M, cap_style="flat"), finish_for(own.look)


def _wall_hulls(level: Level) -> Iterator[Mesh]:
    """Open at each doorway, under a lintel. Windows are as solid as the wall."""
    doorways = [door.passage.footprint(OVERCUT_M) for door in level.doors]
    air = shapely.union_all([*level.hollows.values(), *doorways])
    for step in wall_steps(level):
        yield from prism_hulls(step.shape - air, 0, step.top)
    for door in level.doors:
        yield hull(shapely.get_coordinates(door.passage.footprint())[:-1], door.top, level.wall_top)


def skirting_part(level: Level) -> Part:
    gaps: dict[str, list[BaseGeometry]] = defaultdict(list)
    for aperture, extra in _breaks_in_skirting(level):
        passage = aperture.passage
        gap = strip(aperture.widened(extra), passage.normal, -passage.behind - OVERCUT_M, passage.ahead + OVERCUT_M)
        for room in aperture.rooms:
            gaps[room].append(gap)
    for room in {room for well in level.wells for room in well.galleries}:
        gaps[room].append(grown(level.holes, 2 * SKIRTING_DEPTH_M))
    boards = []
    for name, floor in level.enclosures.items():
        rooms = level.open_floors[name].rooms if name in level.open_floors else (name,)
        if level.finishes(name).skirting:
            boards.append(level.memo.call(_boards, floor, *(gap for room in rooms for gap in gaps[room])))
    return Part("skirting", "Skirting", joined(boards))


def _boards(floor: BaseGeometry, *gaps: BaseGeometry) -> Mesh:
    return slab(floor - shapely.union_all([grown(floor, -SKIRTING_DEPTH_M), *gaps]), 0, SKIRTING_HEIGHT_M, Finish.TRIM)


def _breaks_in_skirting(level: Level) -> Iterator[tuple[Aperture[Any], float]]:
    yield from ((door, casing_width(door)) for door in level.doors)
    yield from ((window, 0.0) for window in level.windows if window.bottom < SKIRTING_HEIGHT_M)
