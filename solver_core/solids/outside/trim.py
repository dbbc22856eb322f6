"""The trim of a storey's facades: plinth, bands, corners, cornice, lintels, shutters and timber framing.

Each kind stands out from the wall by a depth of its own, so that no two share a face where they cross.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import Floats, edges_of, grown, left_of, polygons_of, strip
from solver_core.geometry.welding import wider_than
from solver_core.model.elements import Door
from solver_core.model.opening_types import WINDOW_TYPES
from solver_core.solids.doors import CASING_WIDTH_M
from solver_core.solids.finishes import Finish
from solver_core.solids.form import GROUND_M
from solver_core.solids.levels import Level
from solver_core.solids.meshes.extrusion import slab
from solver_core.solids.meshes.mesh import Mesh, joined
from solver_core.solids.meshes.primitives import placed
from solver_core.solids.parts import Part
from solver_core.solids.windows import window_types

TIMBER_OUT_M, LINTEL_OUT_M, CORNER_OUT_M, PLINTH_OUT_M, SHUTTER_OUT_M, BAND_OUT_M = (
    0.018,
    0.022,
    0.026,
    0.034,
    0.04,
    0.046,
)
CORNICE_STEPS_M = (0.06, 0.1), (0.12, 0.08)
"""Each course of a cornice stands out by the first length, and is as high as the second."""
BAND_M, LINTEL_M, SURROUND_M, BEAM_M, BOARD_M = 0.16, 0.18, 0.11, 0.15, 0.14
QUOIN_M, QUOIN_LEGS_M = 0.28, (0.38, 0.22)
STUD_SPACING_M, LEAST_WALL_M, WIDEST_SHUTTERED_M = 1.15, 0.8, 1.3
ON_WALL_M = 0.02
CORNER_COSINE = 0.7
"""Two walls make a corner if the cosine of the angle between their directions is below this."""


@dataclass(frozen=True, eq=False)
class _Wall:
    """A straight outer face. Shapes on it have x along it, from the left as seen from outside, and y up."""

    start: Floats
    end: Floats
    holes: list[tuple[Polygon, str]]
    """These are its openings, each with the window's type, or with "door"."""

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    def relief(self, shape: BaseGeometry, depth: float, finish: Finish) -> Mesh:
        flat = slab(wider_than(shape), 0, depth, finish)
        along, outward = (self.end - self.start) / self.length, -left_of(self.start, self.end)
        axes = np.array([[*along, 0], [0, 0, 1], [*outward, 0]])
        return replace(flat, vertices=flat.vertices @ axes + (*self.start, 0))


def trim_part(level: Level) -> Part:
    form, shells = level.form, []
    if level.above_ground < 0:
        return Part("trim", "Trim", joined([]))
    base = form.plinth if level.above_ground == 0 else 0
    if base:
        shells.append(_course(level, PLINTH_OUT_M, -GROUND_M, base, Finish.PLINTH))
    if form.bands and level.above_ground > 0:
        shells.append(_course(level, BAND_OUT_M, -BAND_M - 0.03, -0.03, Finish.STONE))
    top = level.dimensions.knee_wall if level.attic else level.height
    if form.corners != "plain":
        shells += _corners(level, base, top)
    for wall in _walls(level) if form.lintels or form.surrounds or form.shutters or form.timbers else ():
        shells += _round_openings(level, wall)
        if form.timbers and (level.above_ground > 0 or len(level.plan.storeys) == level.level + 1):
            shells.append(wall.relief(_framing(wall, base, top), TIMBER_OUT_M, Finish.TIMBER))
    return Part("trim", "Trim", joined(shells))


def cornice_part(level: Level) -> Part:
    """It runs under the eaves, or under the parapet, of a storey that has none above it."""
    shells, top = [], level.height - 0.02
    for out, height in reversed(CORNICE_STEPS_M) if level.form.cornice and not level.attic else ():
        shells.append(_course(level, out, top - height, top, Finish.STONE))
        top -= height
    return Part("trim", "Cornice", joined(shells))


def _rim(level: Level, out: float, low: float, high: float) -> BaseGeometry:
    """The strip before the free facade, less the openings that reach between these heights."""
    gaps = [
        strip(
            one.widened(CASING_WIDTH_M * isinstance(one.opening, Door)),
            one.passage.normal,
            -one.passage.behind - 2 * out,
            0,
        )
        for one in level.apertures
        if len(one.rooms) == 1 and one.bottom < high and one.top > low
    ]
    return grown(level.footprint, out) - shapely.union_all([level.footprint, grown(level.neighbours, out / 8), *gaps])


def _course(level: Level, out: float, low: float, high: float, finish: Finish) -> Mesh:
    return slab(wider_than(_rim(level, out, low, high)), low, high, finish)


def _corners(level: Level, low: float, high: float) -> Iterator[Mesh]:
    """Boards, or stones whose long and short legs take turns."""
    rim = _rim(level, CORNER_OUT_M, low, high)
    blocks: tuple[list[Polygon], ...] = [], []
    legs = QUOIN_LEGS_M if level.form.corners == "quoins" else (BOARD_M, BOARD_M)
    for part in polygons_of(shapely.orient_polygons(level.footprint.simplify(ON_WALL_M))):
        edges = list(edges_of(Polygon(part.exterior)))
        for (before, corner), (_, after) in pairwise([*edges, edges[0]]):
            back, on = ((point - corner) / math.dist(point, corner) for point in (before, after))
            is_long = min(math.dist(before, corner), math.dist(after, corner)) >= LEAST_WALL_M
            if is_long and -back @ on < CORNER_COSINE and left_of(before, corner) @ on > 0:
                for own, (first, second) in zip(blocks, (legs, legs[::-1])):
                    line = LineString([corner + first * back, corner, corner + second * on])
                    own.append(line.buffer(2 * CORNER_OUT_M, cap_style="flat", join_style="mitre"))
    if not blocks[0]:
        return
    if level.form.corners == "boards":
        yield slab(wider_than(rim & shapely.union_all(blocks[0])), low, high, Finish.STONE)
        return
    count = 2 * max(round((high - low) / QUOIN_M / 2), 1)
    height = (high - low) / count
    courses = [slab(wider_than(rim & shapely.union_all(own)), 0, height - 0.012, Finish.STONE) for own in blocks]
    yield from (placed(courses[number % 2], (0, 0, low + number * height)) for number in range(count))


def _walls(level: Level) -> Iterator[_Wall]:
    types = window_types(level)
    outer = [one for one in level.apertures if len(one.rooms) == 1]
    for part in polygons_of(shapely.orient_polygons(level.footprint.simplify(ON_WALL_M / 4))):
        for start, end in edges_of(part):
            length, inward = math.dist(start, end), left_of(start, end)
            if length < LEAST_WALL_M or level.neighbours.contains(
                shapely.Point((start + end) / 2 - ON_WALL_M * inward)
            ):
                continue
            holes = []
            for one in outer:
                at = float((one.middle - start) @ (end - start)) / length
                on_it = abs((one.middle - start) @ inward - one.passage.behind) < 2 * ON_WALL_M
                if on_it and 0 < at < length and one.passage.normal @ inward > CORNER_COSINE:
                    hole = shapely.box(at - one.width / 2, one.bottom, at + one.width / 2, one.top)
                    holes.append((hole, types.get(one.opening, "door")))
            yield _Wall(start, end, holes)


def _round_openings(level: Level, wall: _Wall) -> Iterator[Mesh]:
    stones: list[BaseGeometry] = []
    leaves: list[BaseGeometry] = []
    form, panels = level.form, []
    for hole, kind in wall.holes:
        make = WINDOW_TYPES.get(kind)
        left, bottom, right, top = hole.bounds
        if make and (make.projection or make.spandrels):
            continue
        lap = 0 if make else CASING_WIDTH_M
        if form.lintels and not (make and make.arched):
            stones.append(shapely.box(left - 0.1, top + lap, right + 0.1, top + lap + LINTEL_M))
        if form.surrounds and make and not make.arched:
            stones.append(shapely.box(left - SURROUND_M, bottom, right + SURROUND_M, top + SURROUND_M) - hole)
        if form.shutters and make and right - left <= WIDEST_SHUTTERED_M:
            width, gap = (right - left) / 2 * 0.85, SURROUND_M * form.surrounds + 0.02
            pair = [shapely.box(x, bottom, x + width, top) for x in (left - gap - width, right + gap)]
            others = [*leaves, *(other for other, _ in wall.holes if other is not hole)]
            fits = left - gap - width > 0 and right + gap + width < wall.length
            if fits and not any(leaf.dwithin(other, 0.03) for leaf in pair for other in others):
                leaves += pair
                middle = (bottom + top) / 2
                panels += [
                    grown(leaf, -0.06) - shapely.box(0, middle - 0.03, wall.length, middle + 0.03) for leaf in pair
                ]
    face = shapely.box(0, 0, wall.length, level.height) - shapely.union_all([hole for hole, _ in wall.holes])
    if stones:
        yield wall.relief(shapely.union_all(stones) & face, LINTEL_OUT_M, Finish.STONE)
    if leaves:
        yield wall.relief(shapely.union_all(leaves) - shapely.union_all(panels), SHUTTER_OUT_M, Finish.SHUTTER)
        yield wall.relief(shapely.union_all(panels), SHUTTER_OUT_M * 0.75, Finish.SHUTTER)


def _framing(wall: _Wall, low: float, high: float) -> BaseGeometry:
    """Plates, a rail, posts beside each opening and between them, and a brace in each end bay."""
    holes, half = sorted((hole for hole, _ in wall.holes), key=lambda hole: hole.bounds), BEAM_M / 2
    rail = low + 0.33 * (high - low)
    lines = [LineString([(0, z), (wall.length, z)]) for z in (low + half, rail, high - 0.25)]
    stops = [half, *(x for hole in holes for x in (hole.bounds[0] - half, hole.bounds[2] + half)), wall.length - half]
    posts = []
    for start, end in zip(stops[::2], stops[1::2]):
        own = np.linspace(start, end, max(round((end - start) / STUD_SPACING_M), 1) + 1).tolist()
        posts += own
        bays = [(own[0], own[1])] * (start == stops[0]) + [(own[-1], own[-2])] * (end == stops[-1])
        lines += [LineString([(inner, low), (outer, high - 0.25)]) for outer, inner in bays if abs(inner - outer) > 0.6]
    lines += [LineString([(x, low), (x, high)]) for x in posts]
    lines += [LineString([(hole.bounds[0], z), (hole.bounds[2], z)]) for hole in holes for z in [hole.bounds[3] + half]]
    beams = shapely.union_all(shapely.buffer(lines, half, cap_style="flat"))
    return (beams & shapely.box(0, low, wall.length, high)) - shapely.union_all(holes)
