"""What makes a door in an outer wall read as a way in: steps up to it, and over the front door a canopy or porch."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import grown, strip
from solver_core.geometry.welding import wider_than
from solver_core.model.elements import Door
from solver_core.solids.apertures import Aperture
from solver_core.solids.doors import CASING_WIDTH_M
from solver_core.solids.finishes import Finish
from solver_core.solids.form import GROUND_M
from solver_core.solids.levels import COVERING_M, Level
from solver_core.solids.meshes.extrusion import slab
from solver_core.solids.meshes.hulls import prism_hulls
from solver_core.solids.meshes.mesh import Mesh, joined
from solver_core.solids.meshes.primitives import box, loft, placed, upright
from solver_core.solids.outdoors import PLANTED
from solver_core.solids.parts import Part

LANDING_M, GOING_M, BESIDE_DOOR_M, RAMP_M = 1.0, 0.3, 0.35, 1.6
PORCH_M, BESIDE_PORCH_M, POST_M = 1.5, 0.75, 0.12
HOOD_M, HOOD_SLOPE, HOOD_THICKNESS_M, OVER_DOOR_M = 0.8, 0.6, 0.07, 0.16
PILASTER_M = 0.2


def before(door: Aperture[Door], beside: float, depth: float) -> Polygon:
    """The ground outside a door."""
    return strip(door.widened(beside), door.passage.normal, -door.passage.behind - depth, -door.passage.behind + 0.01)


def entrance_parts(level: Level) -> Iterator[Part]:
    if level.above_ground != 0:
        return
    outer = [door for door in level.doors if len(door.rooms) == 1]
    landings = [deck.shape for deck in level.decks if deck.type not in PLANTED]
    ramps = []
    for door in outer:
        cover = _cover(level, door) if door.opening.kind == "entrance" else "plain"
        if cover != "plain":
            facts, (x, y) = {"room": door.rooms[0]} | level.identity(door.opening), door.middle
            mesh = placed(joined(_COVERS[cover](door.width / 2, door.top + OVER_DOOR_M)), (0, -door.passage.behind, 0))
            yield Part("canopy", f"Canopy {door.rooms[0]}", mesh, (x, y, 0), door.turn, facts)
        if level.form.steps and not any(deck.shape.intersects(door.halves[1]) for deck in level.decks):
            if level.is_overhead(door.opening):
                ramps.append(_ramp(door))
            else:
                sizes = (BESIDE_PORCH_M, PORCH_M) if cover == "porch" else (BESIDE_DOOR_M, LANDING_M)
                landings.append(before(door, *sizes))
    if landings or ramps:
        whole = shapely.union_all(landings)
        top, lower = (wider_than(shape - level.extent) for shape in (whole, grown(whole, GOING_M) - whole))
        heights = (top, -COVERING_M), (lower, -GROUND_M / 2)
        shells = [slab(shape, -GROUND_M - COVERING_M, z, Finish.PAVING) for shape, z in heights if not shape.is_empty]
        yield Part("steps", "Steps", joined([*shells, *ramps]), hulls=partial(_hulls, heights, ramps))


def _hulls(heights: tuple[tuple[BaseGeometry, float], ...], ramps: list[Mesh]) -> Iterator[Mesh]:
    yield from (hull for shape, z in heights for hull in prism_hulls(shape, -GROUND_M, z))
    yield from ramps


def _ramp(door: Aperture[Door]) -> Mesh:
    face, low = -door.passage.behind, -GROUND_M - 2 * COVERING_M
    side = (face, low), (face, -COVERING_M / 2), (face - RAMP_M, -GROUND_M), (face - RAMP_M, low)
    wedge = loft(np.array([[(x, y, z) for y, z in side] for x in (-door.width / 2, door.width / 2)]), Finish.PAVING)
    return placed(wedge, (*door.middle, 0), door.turn)


def _cover(level: Level, door: Aperture[Door]) -> str:
    """The style's entrance, or a smaller one where the door is in a corner or a niche."""
    for kind, sizes in ("porch", (BESIDE_PORCH_M, PORCH_M)), ("hood", (BESIDE_DOOR_M, HOOD_M)):
        wanted = level.form.entrance
        if (wanted == "porch" or kind == "hood") and (before(door, *sizes) & level.footprint).area < 0.02 * (
            door.width + 2
        ):
            return kind if wanted == "porch" else wanted
    return "plain"


def _canopy(half: float, z: float) -> Iterator[Mesh]:
    """Each cover has the wall's face at y = 0, and lies over a door that is twice `half` wide."""
    wide = half + BESIDE_DOOR_M
    yield box((-wide, wide), (-LANDING_M, 0), (z, z + 0.11), Finish.COPING)


def _gable(half: float, z: float, depth: float) -> Iterator[Mesh]:
    peak, thick = z + half * HOOD_SLOPE, HOOD_THICKNESS_M
    ends, low = half + 0.1, z - 0.1 * HOOD_SLOPE
    rafters = [(-ends, low), (0, peak), (ends, low), (ends, low + thick), (0, peak + thick), (-ends, low + thick)]
    yield upright(rafters, (-depth - 0.1, 0), Finish.FASCIA)
    tiles = [(x * 1.02, height + thick - 0.01 * abs(x) * 2 * HOOD_SLOPE) for x, height in rafters[:3]]
    yield upright(
        [*tiles, *((x, height + 0.035) for x, height in tiles[::-1])], (-depth - 0.13, 0), Finish.PITCHED_ROOF
    )
    yield upright([(-half, z), (half, z), (0, peak)], (-depth, -depth + 0.04), Finish.FASCIA)


def _hood(half: float, z: float) -> Iterator[Mesh]:
    wide = half + BESIDE_DOOR_M - 0.1
    yield from _gable(wide, z, HOOD_M - 0.1)
    side = (0, z), (-HOOD_M + 0.15, z), (-HOOD_M + 0.15, z - 0.07), (-0.07, z - 0.55), (0, z - 0.55)
    for x in (-wide + 0.03, wide - 0.1):
        yield loft(np.array([[(at, y, height) for y, height in side] for at in (x, x + 0.07)]), Finish.TIMBER)


def _porch(half: float, z: float) -> Iterator[Mesh]:
    wide, deep = half + BESIDE_PORCH_M - 0.1, PORCH_M - 0.1
    yield from _gable(wide, z + POST_M, deep)
    for x in (-wide, wide - POST_M):
        yield box((x, x + POST_M), (-deep, POST_M - deep), (-COVERING_M, z), Finish.TIMBER)
        yield box((x, x + POST_M), (-deep, 0), (z, z + POST_M), Finish.TIMBER)


def _surround(half: float, z: float) -> Iterator[Mesh]:
    inner = half + CASING_WIDTH_M + 0.005
    outer = inner + PILASTER_M
    for side in (-1, 1):
        yield box(
            (min(side * inner, side * outer), max(side * inner, side * outer)),
            (-0.09, 0),
            (-COVERING_M, z - 0.1),
            Finish.STONE,
        )
    yield box((-outer, outer), (-0.11, 0), (z - 0.1, z + 0.14), Finish.STONE)
    yield box((-outer - 0.08, outer + 0.08), (-0.24, 0), (z + 0.14, z + 0.22), Finish.STONE)


_COVERS = {"canopy": _canopy, "hood": _hood, "porch": _porch, "surround": _surround}
