"""Flights with their landings and railings, and the guards round holes in a floor."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby, pairwise
from typing import Any

import numpy as np
import shapely
from shapely import LineString
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import Floats, grown
from solver_core.geometry.welding import welded
from solver_core.parts.flights import NEWEL_M, Flight, Step
from solver_core.parts.open_floors import ShopFront
from solver_core.solids.finishes import Finish
from solver_core.solids.floors import floor_of
from solver_core.solids.levels import COVERING_M, Level
from solver_core.solids.meshes.extrusion import slab
from solver_core.solids.meshes.hulls import hull, prism_hulls
from solver_core.solids.meshes.mesh import Mesh, joined
from solver_core.solids.meshes.primitives import blocks, loft
from solver_core.solids.parts import Part
from solver_core.solids.railings import INSET_M, POST_M, handrail, level_spans, railing, railing_hulls, rim

BOARD_M = 0.03
TREAD_M = 0.05
"""The treads of a spiral have nothing under them, and are this thick."""
NOSING_M = 0.018
WAIST_M = 0.14
"""From the inner corner of a step straight down to the soffit."""
WALL_GUARDS_WITHIN_M = 0.1
STEEPEST_RAMP_DEGREES = 43
"""Engines let a character walk up about 45. A ramp that would be steeper starts before the first step."""


def stair_parts(level: Level, below: Level | None) -> Iterator[Part]:
    for name, flight in level.flights.items():
        if flight.shape == "spiral":
            yield from _spiral_parts(level, name, flight)
            continue
        over_a_well = below is not None and name in below.flights
        groups = [list(steps) for _, steps in groupby(flight.steps[:-1], key=lambda step: step.landing)]
        runs, landings = groups[::2], [group[0] for group in groups[1::2]]
        shells = [_run(flight, run, on_floor=run[0].number == 1 and not over_a_well) for run in runs]
        shells += [_landing(flight, landing) for landing in landings]
        own = {"room": name} | level.identity(level.rooms[name])
        ramps = partial(_ramps, flight, runs, landings)
        yield Part("stairs", f"Stairs {name}", joined(shells), facts=own | _facts(flight), hulls=ramps)
        height = level.dimensions.guard_height
        beyond = [level.passage(side).footprint(2 * WALL_GUARDS_WITHIN_M) for side in _open_sides(level, name)]
        around = shapely.union_all([level.spaces[name], *beyond]) if beyond else level.spaces[name]
        rails, spans = _flight_railing(flight, runs, landings, around, height)
        hulls = partial(railing_hulls, spans, height)
        yield Part("railing", f"Stair railing {name}", rails, facts=own, hulls=hulls)


def _facts(flight: Flight) -> dict[str, Any]:
    sizes = {"riser": round(flight.riser, 4), "going": round(flight.going, 4)}
    return {"shape": flight.shape, "risers": flight.risers, **sizes}


def _spiral_parts(level: Level, name: str, flight: Flight) -> Iterator[Part]:
    """Treads round a post, and a railing along their outer ends."""
    treads, height = flight.steps[:-1], level.dimensions.guard_height
    own = {"room": name} | level.identity(level.rooms[name])
    boards = blocks(
        np.array([_at(step.corners, step.number * flight.riser - TREAD_M) for step in treads]), TREAD_M, Finish.TREAD
    )
    section = shapely.Point(flight.centre).buffer(NEWEL_M + NOSING_M, quad_segs=3)
    post = slab(section, 0, flight.risers * flight.riser - COVERING_M, Finish.RAILING)

    def ramps() -> Iterator[Mesh]:
        for step in treads:
            first, second = (step.number - 1) * flight.riser, step.number * flight.riser
            # The slope gains the last riser along the way, so that it meets both floors.
            tops = np.array([first, first, second, second]) * flight.risers / (flight.risers - 1)
            yield hull(step.corners, tops - WAIST_M, tops)
        yield from prism_hulls(section, 0, flight.risers * flight.riser)

    yield Part("stairs", f"Stairs {name}", joined([boards, post]), facts=own | _facts(flight), hulls=ramps)
    posts = []
    for step in treads:
        end = step.corners[1:3].mean(axis=0)
        inward = (flight.centre - end) * INSET_M / math.dist(flight.centre, end)
        posts.append([*(end + inward), step.number * flight.riser])
    spans = [np.array(pair) for pair in pairwise(posts)]
    hulls = partial(railing_hulls, spans, height)
    yield Part("railing", f"Stair railing {name}", railing(spans, height), facts=own, hulls=hulls)


def guard_parts(level: Level, below: Level | None, holes: dict[str, BaseGeometry]) -> Iterator[Part]:
    """A railing wherever floor meets a hole, but for the ends of flights and shut lift doors."""
    for name, hole in holes.items():
        ways = []
        if below and (arriving := below.flights.get(name)):
            ways.append(arriving.steps[-1].corners[:2])
        if leaving := level.flights.get(name):
            ways.append(leaving.steps[0].corners[:2])
        free = [LineString(way).buffer(2 * INSET_M, cap_style="flat") for way in ways]
        # A flight that is longer than the one under it starts before the hole.
        free += [step.polygon for step in leaving.steps[:-1]] if leaving else []
        if level.rooms[name].kind.lift_car:
            doors = [door for door in level.doors if name in door.rooms and door.opening.kind != "opening"]
            free += [door.passage.footprint(2 * INSET_M) for door in doors]
        beside = [name, *(one for well in level.wells if well.hole.intersects(hole) for one in well.galleries)]
        floor = welded([floor_of(level, one, holes) for one in beside]) if beside[1:] else floor_of(level, name, holes)
        edge = (rim(hole, INSET_M) & floor) - shapely.union_all(free)
        guard = level_spans(edge), level.dimensions.guard_height
        hulls = partial(railing_hulls, *guard)
        facts = {"room": name} | level.identity(level.rooms[name])
        yield Part("railing", f"Guard {name}", railing(*guard), facts=facts, hulls=hulls)


def _open_sides(level: Level, name: str) -> list[ShopFront]:
    return [side for side in level.stair_sides if side.beyond == name]


def _forward(step: Step) -> Floats:
    way = step.corners[3] - step.corners[0]
    return way / np.linalg.norm(way)


def _at(points: Floats, z: float) -> Floats:
    return np.column_stack([points, np.full(len(points), z)])


def _run(flight: Flight, steps: Sequence[Step], *, on_floor: bool) -> Mesh:
    """A saw-toothed body with a sloping soffit, and a board on each step."""
    riser, going, forward = flight.riser, flight.going, _forward(steps[0])
    base, length, top = (steps[0].number - 1) * riser, len(steps) * going, steps[-1].number * riser
    profile = [(WAIST_M * going / riser, base), (0.0, base)] if on_floor else [(0.0, base - WAIST_M)]
    for index, step in enumerate(steps):
        profile += [(along * going, step.number * riser - BOARD_M) for along in (index, index + 1)]
    profile.append((length, top - WAIST_M))
    sides = [[(*(corner + along * forward), z) for along, z in profile] for corner in steps[0].corners[:2]]
    nosing = np.outer([NOSING_M, NOSING_M, 0, 0], forward)
    # The first step has none, since that would reach into the doorway.
    boards = np.array([_at(one.corners - nosing * (one.number > 1), one.number * riser - BOARD_M) for one in steps])
    shells = [loft(np.array(sides), Finish.TRIM), blocks(boards, BOARD_M, Finish.TREAD)]
    if steps[-1].number == flight.risers - 1:
        # A thin slab would leave the last riser open.
        edge = steps[-1].corners[2:]
        plate = np.concatenate([edge, edge[::-1] - NOSING_M / 2 * forward])
        shells.append(blocks(_at(plate, top)[None], riser - BOARD_M, Finish.TRIM))
        nose = np.concatenate([edge, edge[::-1] - 1.5 * NOSING_M * forward])
        shells.append(blocks(_at(nose, top + riser - BOARD_M)[None], BOARD_M, Finish.TREAD))
    return joined(shells)


def _landing(flight: Flight, step: Step) -> Mesh:
    top, depth = step.number * flight.riser, flight.riser + WAIST_M
    body = blocks(_at(step.corners, top - depth)[None], depth - BOARD_M, Finish.TRIM)
    return joined([body, blocks(_at(step.corners, top - BOARD_M)[None], BOARD_M, Finish.TREAD)])


def _ramps(flight: Flight, runs: Sequence[Sequence[Step]], landings: Sequence[Step]) -> Iterator[Mesh]:
    """One slope for each run, from the level before it to the level after it, and the landings between."""
    for run in runs:
        low, high = (run[0].number - 1) * flight.riser, (run[-1].number + 1) * flight.riser
        length, foot = len(run) * flight.going, run[0].corners[:2]
        early = min(max((high - low) / math.tan(math.radians(STEEPEST_RAMP_DEGREES)) - length, 0), flight.going)
        corners = np.concatenate([foot - early * _forward(run[0]), run[-1].corners[2:]])
        tops = np.array([low, low, high, high])
        yield hull(corners, tops - np.array([0, 0, flight.riser, flight.riser]) - WAIST_M, tops)
    for landing in landings:
        top = landing.number * flight.riser
        yield hull(landing.corners, top - flight.riser - WAIST_M, top)


def _flight_railing(
    flight: Flight, runs: Sequence[Sequence[Step]], landings: Sequence[Step], room: BaseGeometry, height: float
) -> tuple[Mesh, list[Floats]]:
    """A railing on every side that no wall guards, and its lines. A run between two walls gets a handrail."""
    away_from_walls = grown(room, -WALL_GUARDS_WITHIN_M - INSET_M)
    sloping, shells = [], []
    for run in runs:
        sides = [_side(flight, run, side) for side in (0, 1)]
        exposed = [side for side in sides if (LineString(side[:, :2]) & away_from_walls).length > flight.going]
        sloping += exposed
        if not exposed:
            shells.append(handrail(sides[0], height))
    shells.append(railing(sloping, height, footing=flight.riser))
    ends = [edge for run in runs for edge in (run[0].corners[:2], run[-1].corners[2:])]
    ways = shapely.union_all([LineString(edge).buffer(2 * INSET_M, cap_style="flat") for edge in ends])
    spans = list(sloping)
    for landing in landings:
        edge = (rim(landing.polygon, -INSET_M) & grown(room, -WALL_GUARDS_WITHIN_M)) - ways
        level = level_spans(edge, landing.number * flight.riser)
        shells.append(railing(level, height))
        spans += level
    return joined(shells), spans


def _side(flight: Flight, run: Sequence[Step], side: int) -> Floats:
    """The line of the nosings along one side of a run, ending where a post still stands on its steps."""
    start, other = run[0].corners[side], run[0].corners[1 - side]
    start = start + (other - start) * INSET_M / math.dist(start, other)
    along = np.array([POST_M, len(run) * flight.going - 1.5 * POST_M])
    heights = (run[0].number + along / flight.going) * flight.riser
    return np.column_stack([start + np.outer(along, _forward(run[0])), heights])
