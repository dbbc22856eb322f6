"""Marks are ordinary objects: empties for points, and wire meshes for obstacles, routes and links."""

import json
from collections.abc import Sequence
from typing import Any

import bpy
import networkx as nx
from mathutils import Matrix

from solver_core import InputError
from solver_core.for_blender.geometry import XY, rounded

from ...datablocks.units import units_per_metre
from ..scene.outlines import footprint_of

OWN = "floorplan_mark"
"""The custom property of an object that the add-on made to mark something."""
SINGLE = ("start", "end", "entrance")
LEAST_POINTS = {"obstacle": 3, "route": 2, "link": 2}
"""The other kinds are one point."""
CLOSED = ("obstacle", "outline")
SIZE_IN_CELLS = 0.3


def to_metres(design: Any, obj: Any) -> Matrix:
    """From the object's coordinates to the scene's, in metres."""
    return Matrix.Scale(1 / units_per_metre(design.id_data), 4) @ obj.matrix_world


def on_map(design: Any, points: Sequence[Any]) -> list[XY]:
    """From the scene's metres to the spec's."""
    x, y = json.loads(design.origin)
    return [rounded((point[0] + x, point[1] + y)) for point in points]


def new_object(design: Any, kind: str, points: Sequence[XY], faces: Sequence[Sequence[int]] = ()) -> Any:
    """The points are in the scene's metres."""
    scale, name = units_per_metre(design.id_data), f"{design.name} {kind}".capitalize()
    corners = [(x * scale, y * scale, 0) for x, y in points]
    if len(points) == 1:
        obj: Any = bpy.data.objects.new(name, None)
        obj.location, obj.show_name = corners[0], True
        obj.empty_display_type, obj.empty_display_size = "SPHERE", SIZE_IN_CELLS * design.cell * scale
    else:
        edges = [(at, (at + 1) % len(points)) for at in range(len(points) - (kind not in CLOSED))]
        obj = bpy.data.objects.new(name, bpy.data.meshes.new(name))
        obj.data.from_pydata(corners, [] if faces else edges, faces)
        obj.display_type = "WIRE"
    obj[OWN], obj.hide_render, obj.show_in_front = kind, True, True
    design.id_data.collection.objects.link(obj)
    return obj


def discard(obj: Any) -> None:
    """An object that the add-on made is deleted. The user's own stay."""
    if obj and obj.get(OWN) and len(obj.users_scene) < 2:
        bpy.data.batch_remove([obj, obj.data] if obj.data and obj.data.users == 1 else [obj])


def add_mark(design: Any, kind: str, obj: Any) -> None:
    """A start, an end or an entrance takes the place of the one before."""
    for index in reversed(range(len(design.marks))):
        mark = design.marks[index]
        if mark.object == obj:
            design.marks.remove(index)
        elif kind in SINGLE and mark.kind == kind:
            remove_mark(design, index)
    mark = design.marks.add()
    mark.kind, mark.object, design.mark_index = kind, obj, len(design.marks) - 1


def remove_mark(design: Any, index: int) -> None:
    discard(design.marks[index].object)
    design.marks.remove(index)
    design.mark_index = max(min(design.mark_index, len(design.marks) - 1), 0)


def points_of(design: Any, kind: str, obj: Any) -> list[XY]:
    """In the spec's coordinates. Raises InputError, naming the object."""
    matrix = to_metres(design, obj)
    if kind not in LEAST_POINTS:
        return on_map(design, [matrix.translation])
    if obj.type not in ("MESH", "CURVE", *["GREASEPENCIL"] * (kind == "obstacle")):
        raise InputError(f'"{obj.name}" cannot mark the {kind}: it is neither a mesh nor a curve.')
    if kind == "obstacle":
        return on_map(design, footprint_of(obj, matrix).outline)
    points, edges, _ = geometry_of(design, obj)
    line = nx.Graph(edges)
    ends = sorted(vertex for vertex, degree in line.degree if degree == 1)
    if len(ends) != 2 or not nx.is_tree(line):
        raise InputError(f'"{obj.name}" is no {kind}: its edges must form one line with two ends.')
    return [points[vertex] for vertex in (ends if kind == "link" else nx.shortest_path(line, ends[0], ends[1]))]


def geometry_of(design: Any, obj: Any) -> tuple[list[XY], list[tuple[int, int]], list[tuple[int, ...]]]:
    """The points, edges and faces of a mesh or curve with its modifiers, seen from above."""
    evaluated = obj.evaluated_get(bpy.context.evaluated_depsgraph_get())
    mesh, matrix = evaluated.to_mesh(), to_metres(design, obj)
    try:
        points = on_map(design, [matrix @ vertex.co for vertex in mesh.vertices])
        return points, [edge.vertices[:] for edge in mesh.edges], [face.vertices[:] for face in mesh.polygons]
    finally:
        evaluated.to_mesh_clear()


def marked(design: Any, kind: str) -> list[list[XY]]:
    """The points of each mark of this kind whose object is still there."""
    objects = [mark.object for mark in design.marks if mark.kind == kind and mark.object and mark.object.users_scene]
    return [points_of(design, kind, obj) for obj in objects]
