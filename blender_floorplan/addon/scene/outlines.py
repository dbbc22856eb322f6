"""Reads an outline from any mesh, curve or Grease Pencil object, and writes one as a mesh."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import bpy
import numpy as np
import shapely
from mathutils import Matrix

from solver_core import InputError
from solver_core.for_blender.geometry import XY, Ring, polygons_of, ring_of, rounded
from solver_core.for_blender.records import MAX_CORNERS

OWN_OUTLINE = "floorplan_outline"
"""The custom property of an outline that the add-on made."""
MAX_VERTICES = 10 * MAX_CORNERS
STRAIGHT_M = 0.002
FREEHAND_SHARE = 0.012
"""Wobbles below this share of a stroke's length are not corners."""
LEAST_AREA_M2 = 1e-4

Indices = tuple[tuple[int, ...], ...]


@dataclass(frozen=True)
class Footprint:
    outline: Ring
    holes: tuple[Ring, ...] = ()


def footprint_of(obj: Any, matrix: Matrix) -> Footprint:
    """The object seen from above, after `matrix` has taken it to metres. Raises InputError, naming it."""
    try:
        if obj.type == "GREASEPENCIL":
            return _from_stroke(_longest_stroke(obj, matrix))
        layer: Any = bpy.context.view_layer
        evaluated = obj.evaluated_get(layer.depsgraph)
        mesh = evaluated.to_mesh()
        try:
            if mesh is None or len(mesh.vertices) < 3:
                raise InputError("it has fewer than 3 corners")
            if len(mesh.vertices) > MAX_VERTICES:
                raise InputError(f"it has over {MAX_VERTICES} vertices. Use a simpler shape")
            points = tuple(rounded(matrix @ vertex.co) for vertex in mesh.vertices)
            faces = tuple(tuple(face.vertices) for face in mesh.polygons)
            edges = tuple(tuple(edge.vertices) for edge in mesh.edges)
        finally:
            evaluated.to_mesh_clear()
        return _from_faces(points, faces) if faces else _from_edges(points, edges)
    except InputError as error:
        raise InputError(f'"{obj.name}" is no outline: {error}.') from None


def outline_mesh(name: str, ring: Sequence[XY]) -> bpy.types.Mesh:
    mesh = bpy.data.meshes.new(name)
    mesh.from_pydata([(x, y, 0) for x, y in ring], [(at, (at + 1) % len(ring)) for at in range(len(ring))], [])
    return mesh


@lru_cache(maxsize=64)
def _from_faces(points: tuple[XY, ...], faces: Indices) -> Footprint:
    shadows = shapely.make_valid([shapely.Polygon([points[at] for at in face]) for face in faces])
    parts = polygons_of(shapely.union_all([part for shadow in shadows for part in polygons_of(shadow)]))
    parts = [part for part in parts if part.area > LEAST_AREA_M2]
    if len(parts) != 1:
        raise InputError(f"it has {len(parts)} separate parts" if parts else "seen from above it has no area")
    (shape,) = polygons_of(shapely.orient_polygons(parts[0].normalize().simplify(STRAIGHT_M)))
    # Rooms name edges by number, so the ring starts at the same vertex however that is moved.
    ring, order = ring_of(shape.exterior), {point: at for at, point in reversed(list(enumerate(points)))}
    first = min(range(len(ring)), key=lambda at: order.get(ring[at], len(points)))
    return Footprint(ring[first:] + ring[:first], tuple(ring_of(hole) for hole in shape.interiors))


@lru_cache(maxsize=64)
def _from_edges(points: tuple[XY, ...], edges: Indices) -> Footprint:
    rings = [_without_repeats([points[at] for at in chain]) for chain in _chains(edges)]
    rings = sorted((ring for ring in rings if len(ring) > 2), key=lambda ring: -shapely.Polygon(ring).envelope.area)
    if not rings:
        raise InputError("it has no loop of 3 or more corners")
    if not shapely.Polygon(rings[0]).is_valid:
        raise InputError("seen from above it crosses itself or has no area")
    if not shapely.Polygon(rings[0], rings[1:]).is_valid:
        raise InputError("it has several loops, and the smaller ones do not lie inside the largest")
    return Footprint(rings[0], tuple(rings[1:]))


def _chains(edges: Indices) -> Iterator[list[int]]:
    """The vertices of each run of edges in order, from an end or else from the first vertex."""
    neighbours: dict[int, list[int]] = {}
    for first, second in edges:
        neighbours.setdefault(first, []).append(second)
        neighbours.setdefault(second, []).append(first)
    if any(len(others) > 2 for others in neighbours.values()):
        raise InputError("its edges branch. Keep one loop, or fill it with faces")
    seen: set[int] = set()
    for start in sorted(neighbours, key=lambda at: (len(neighbours[at]), at)):
        chain: list[int] = []
        at: int | None = start
        while at is not None and at not in seen:
            seen.add(at)
            chain.append(at)
            at = min((other for other in neighbours[at] if other not in seen), default=None)
        yield chain


def _without_repeats(ring: list[XY]) -> Ring:
    return tuple(point for point, following in zip(ring, ring[1:] + ring[:1]) if point != following)


def _longest_stroke(obj: Any, matrix: Matrix) -> tuple[XY, ...]:
    strokes = [
        tuple(rounded(matrix @ layer.matrix_local @ point.position) for point in stroke.points)
        for layer in obj.data.layers
        if not layer.hide and (frame := layer.current_frame())
        for stroke in frame.drawing.strokes
    ]
    if not (strokes := [stroke for stroke in strokes if len(stroke) > 2]):
        raise InputError("it has no stroke of 3 or more points on this frame")
    return max(strokes, key=lambda stroke: shapely.LineString(stroke).length)


@lru_cache(maxsize=16)
def _from_stroke(points: tuple[XY, ...]) -> Footprint:
    """A hand overshoots and wobbles, so the largest loop is taken and straightened."""
    parts = polygons_of(shapely.make_valid(shapely.Polygon(points)))
    if not parts:
        raise InputError("seen from above its stroke encloses no area")
    tolerance = FREEHAND_SHARE * parts[0].length
    ring = list(ring_of(polygons_of(shapely.Polygon(parts[0].exterior).simplify(tolerance))[0].exterior))
    # A rounded corner leaves two corners close together.
    while len(ring) > 3:
        gaps = [math.dist(ring[at - 1], ring[at]) for at in range(len(ring))]
        if gaps[at := int(np.argmin(gaps))] > 2 * tolerance:
            break
        ring[at - 1] = rounded(np.mean([ring[at - 1], ring[at]], axis=0))
        del ring[at]
    return Footprint(tuple(ring))
