"""The land round a building: lawn, path, drive, boundary and planting."""

import math
import random
from collections.abc import Iterator
from functools import partial

import numpy as np
import shapely
from shapely import LineString, Point, Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import grown, polygons_of, straight_runs
from solver_core.geometry.welding import wider_than
from solver_core.solids.finishes import Finish
from solver_core.solids.form import GROUND_M
from solver_core.solids.levels import Level
from solver_core.solids.meshes.extrusion import slab
from solver_core.solids.meshes.hulls import prism_hulls
from solver_core.solids.meshes.mesh import Mesh, joined
from solver_core.solids.meshes.primitives import bars, lathed, placed
from solver_core.solids.outdoors import light_well_parts
from solver_core.solids.outside.entrances import before
from solver_core.solids.parts import Part

FRONT_M, SIDE_M, BACK_M = 5.5, 3.5, 8.0
"""A building that has no plot gets this much land on each side."""
SOIL_M, KERB_M, PATIO_M, APRON_M = 0.2, 0.012, 3.0, 0.45
BOUNDARIES = {"hedge": (0.6, 0.95), "wall": (0.28, 0.7), "fence": (0.1, 0.95)}
"""Each kind of boundary has this thickness and height."""
PICKET_PITCH_M = 0.3
M2_A_TREE, MOST_TREES, TREE_CLEARANCE_M, SHRUB_SPACING_M, MOST_SHRUBS = 70, 7, 3.0, 1.7, 24


def site_parts(level: Level, below: Level | None, seed: int) -> Iterator[Part]:
    """`level` is the ground storey. Its doors are joined to the boundary, and its garden door gets a patio."""
    plot = _plot(level)
    wells = [
        shapely.MultiPoint(part.mesh.vertices[:, :2]).convex_hull for part in (light_well_parts(below) if below else ())
    ]
    land = wider_than(plot - shapely.union_all([grown(level.extent, -0.02), *(grown(well, -0.02) for well in wells)]))
    if land.is_empty:
        return
    ways, patios = [], []
    for door in (door for door in level.doors if len(door.rooms) == 1):
        if door.opening.kind == "entrance" or level.is_overhead(door.opening):
            ways += polygons_of((before(door, 0.2, plot.length) & plot) - level.footprint)[:1]
        else:
            patios.append(before(door, PATIO_M / 3, PATIO_M))
    paved = wider_than(shapely.union_all([*ways, *patios, grown(level.footprint, APRON_M)]) & land)
    lawn, z = wider_than(land - paved), -GROUND_M
    ground = [slab(lawn, z - SOIL_M, z, Finish.LAWN), slab(paved, z - SOIL_M, z + KERB_M, Finish.PAVING)]
    yield Part("site", "Ground", joined(ground), hulls=partial(prism_hulls, land, z - SOIL_M, z))

    thickness, height = BOUNDARIES[level.form.boundary]
    gaps = shapely.union_all([*(grown(way, 0.1) for way in ways), grown(level.extent, APRON_M)])
    rim = wider_than(plot - grown(plot, -thickness) - gaps, thickness / 2)
    if level.form.boundary == "fence":
        mesh = joined(_fence(grown(plot, -thickness / 2).boundary - gaps, height))
    else:
        mesh = slab(rim, z, z + height, Finish.FOLIAGE if level.form.boundary == "hedge" else Finish.BOUNDARY)
    yield Part("site", level.form.boundary.capitalize(), mesh, hulls=partial(prism_hulls, rim, z, z + height))
    yield Part("site", "Planting", joined(_planting(level, lawn - grown(rim, 0.1), random.Random(seed))))


def _plot(level: Level) -> BaseGeometry:
    if level.plan.brief.plot:
        return Polygon(level.plan.brief.plot)
    axes = np.array([[-level.street[1], level.street[0]], level.street])
    local = shapely.get_coordinates(level.extent) @ axes.T
    (left, back), (right, front) = local.min(axis=0), local.max(axis=0)
    corners = shapely.box(left - SIDE_M, back - BACK_M, right + SIDE_M, front + FRONT_M)
    plot = shapely.transform(corners, lambda points: points @ axes)
    for wall in level.plan.brief.storeys[level.level].party_walls:
        start, end = np.array(wall)
        along = (end - start) / math.dist(start, end) * plot.length
        halves = polygons_of(plot - LineString([start - along, end + along]).buffer(0.001))
        plot = max(halves, key=lambda half: (half & level.footprint).area, default=plot)
    return plot


def _fence(lines: BaseGeometry, height: float) -> Iterator[Mesh]:
    for run in (run for run in straight_runs(lines) if run.length > 2 * PICKET_PITCH_M):
        start, end = np.column_stack([shapely.get_coordinates(run), [-GROUND_M] * 2])
        way = (end - start) / run.length
        feet = np.linspace(start + 0.1 * way, end - 0.1 * way, round(run.length / PICKET_PITCH_M))
        yield bars(feet - 0.055 * way, feet + 0.055 * way, 0.045, height, Finish.BOUNDARY)
        rails = np.outer([0.25, 0.75], (0, 0, height))
        yield bars(feet[0] + rails, feet[-1] + rails, 0.025, 0.07, Finish.BOUNDARY)


def _planting(level: Level, lawn: BaseGeometry, chance: random.Random) -> Iterator[Mesh]:
    """Shrubs stand along the front of the house, and trees behind and beside it, where they hide none of it."""
    beds = (grown(level.footprint, APRON_M + 0.55).boundary) & grown(lawn, -0.45)
    spots = [run.interpolate(at) for run in straight_runs(beds) for at in np.arange(0.4, run.length, SHRUB_SPACING_M)]
    for spot in sorted(spots, key=lambda spot: -round(spot.coords[0] @ level.street, 2))[:MOST_SHRUBS]:
        if chance.random() < 0.6:
            radius = chance.uniform(0.3, 0.5)
            yield placed(_crown(radius, chance), (spot.x, spot.y, 0.6 * radius - GROUND_M))
    free = grown(lawn, -1) - grown(level.extent, TREE_CLEARANCE_M - 0.8)
    front = float((shapely.get_coordinates(level.footprint) @ level.street).mean())
    trees: list[Point] = []
    for _ in range(0 if free.is_empty else 20 * MOST_TREES):
        left, bottom, right, top = free.bounds
        spot = Point(chance.uniform(left, right), chance.uniform(bottom, top))
        is_apart = all(spot.distance(tree) > 1.5 * TREE_CLEARANCE_M for tree in trees)
        if len(trees) < min(lawn.area / M2_A_TREE, MOST_TREES) and is_apart and free.contains(spot):
            trees += [spot] * bool(spot.coords[0] @ level.street < front)
    for tree in trees:
        radius = min(chance.uniform(1.4, 2.3), level.extent.distance(tree) * 0.6)
        trunk = 1.6 + 0.5 * radius
        shells = [lathed([(0, 0.1 * radius), (trunk, 0.06 * radius)], 7, Finish.BARK)]
        shells.append(placed(_crown(0.8 * radius, chance), (0, 0, trunk + 0.9 * radius)))
        for angle in np.arange(5) * math.tau / 5 + chance.random():
            at = (
                0.55 * radius * math.cos(angle),
                0.55 * radius * math.sin(angle),
                trunk + chance.uniform(0.1, 0.7) * radius,
            )
            shells.append(placed(_crown(chance.uniform(0.45, 0.6) * radius, chance), at))
        yield placed(joined(shells), (tree.x, tree.y, -GROUND_M))


def _crown(radius: float, chance: random.Random) -> Mesh:
    angles = np.linspace(-1.25, 1.3, 6)
    profile = [
        (0.85 * radius * math.sin(angle), radius * math.cos(angle) * chance.uniform(0.9, 1.08)) for angle in angles
    ]
    return placed(lathed(profile, 9, Finish.FOLIAGE), (0, 0, 0), chance.uniform(0, math.tau))
