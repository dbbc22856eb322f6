"""Gathers every part of a building, storey by storey."""

import math
from collections.abc import Callable

from solver_core.geometry.shapes import Floats, edges_of
from solver_core.model.plan import Plan
from solver_core.solids.apertures import MIN_HOLE_M
from solver_core.solids.doors import door_parts
from solver_core.solids.floors import ceiling_parts, floor_parts, slab_part
from solver_core.solids.lamps import lamps_of
from solver_core.solids.levels import Level, floor_holes
from solver_core.solids.outdoors import outdoor_parts
from solver_core.solids.parts import BuiltStorey
from solver_core.solids.roofs import roof_parts
from solver_core.solids.stairs import guard_parts, stair_parts
from solver_core.solids.walls import skirting_part, wall_part
from solver_core.solids.windows import window_parts


def assemble(
    plan: Plan, *, roof: str, open_doors: bool, lights: bool, warn: Callable[[str], None]
) -> list[BuiltStorey]:
    """The solids of a plan that lies near the origin. `roof` is one of `roofs.ROOFS`."""
    levels = [Level(plan, index) for index in range(len(plan.storeys))]
    belows, aboves = [None, *levels[:-1]], [*levels[1:], None]
    holes = [floor_holes(level, below) for level, below in zip(levels, belows)]
    storeys, elevation = [], 0.0
    for level, below, above, own_holes, holes_above in zip(levels, belows, aboves, holes, [*holes[1:], {}]):
        _report_misfits(level, above, warn)
        parts = [
            slab_part(level, own_holes),
            wall_part(level),
            skirting_part(level, own_holes),
            *floor_parts(level, own_holes),
            *ceiling_parts(level, holes_above),
            *door_parts(level, open_doors=open_doors),
            *window_parts(level),
            *stair_parts(level, below),
            *guard_parts(level, below, own_holes),
            *outdoor_parts(level),
            *roof_parts(level, above, roof, warn),
        ]
        lamps = tuple(lamps_of(level)) if lights else ()
        storeys.append(BuiltStorey(elevation, tuple(part for part in parts if len(part.mesh.sizes)), lamps))
        elevation += level.height
    return storeys


def grain_of(plan: Plan) -> Floats:
    """The direction that floor boards and tiles follow: that of the longest outer wall."""
    start, end = max(edges_of(plan.storeys[0].polygon), key=lambda edge: round(math.dist(*edge), 3))
    return (end - start) / math.dist(start, end)


def _report_misfits(level: Level, above: Level | None, warn: Callable[[str], None]) -> None:
    place = f"storey {level.level + 1}"
    built = {aperture.opening for aperture in level.apertures}
    for key, openings in ("doors", level.storey.doors), ("windows", level.storey.windows):
        for index, opening in enumerate(openings):
            if opening not in built:
                warn(
                    f"{place}: {key}[{index}] is left out: it has under {MIN_HOLE_M} m of free wall. Move or widen it."
                )
    for name, room in level.rooms.items():
        if room.type == "stairs" and above and name in above.rooms:
            flight = level.flights.get(name)
            if not (flight and flight.connected):
                warn(f'{place}: no regular flight fits between the doors of "{name}". Enlarge it or move its doors.')
