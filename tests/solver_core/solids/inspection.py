"""Checks of solids that share no code with the way they are made."""

from collections import Counter, defaultdict

import networkx as nx
import numpy as np
import shapely

from solver_core.solids.assembly import assemble
from solver_core.solids.meshes.mesh import Mesh, joined

SAME_PLANE_M = 0.0004
VISIBLE_OVERLAP_M = 0.001


def solids_of(plan, roof="hipped", open_doors=True, warn=None, **options):
    """Every part with its mesh in the building's coordinates. Unless `warn` is given, a warning fails the test."""

    def refuse(text):
        raise AssertionError(text)

    found = []
    for storey in assemble(plan, roof=roof, open_doors=open_doors, lights=False, warn=warn or refuse, **options):
        for part in storey.parts:
            cos, sin, mesh = np.cos(part.turn), np.sin(part.turn), part.mesh
            turned = mesh.vertices @ np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])
            placed = turned + part.location + (0, 0, storey.elevation)
            found.append((part, Mesh(placed, mesh.corners, mesh.sizes, mesh.finishes)))
    return found


def shell_faults(mesh):
    """Why the mesh is not a set of closed, manifold, outward shells."""
    faces = mesh.faces
    edges = Counter(edge for face in faces for edge in zip(face, face[1:] + face[:1]))
    if any(count != 1 or edges.get(edge[::-1]) != 1 for edge, count in edges.items()):
        yield "an edge does not have two opposed faces"
        return
    if any(len(set(face)) < len(face) for face in faces):
        yield "a face repeats a vertex"
    fans = defaultdict(dict)
    for face in faces:
        for before, vertex, after in zip(face[-1:] + face[:-1], face, face[1:] + face[:1]):
            fans[vertex][before] = after
    if len(fans) != len(mesh.vertices):
        yield "a vertex is loose"
    for fan in fans.values():
        at = next(iter(fan))
        while at in fan:
            at = fan.pop(at)
        if fan:
            yield "shells touch at a vertex"
    shells = nx.utils.UnionFind()
    for face in faces:
        shells.union(*face)
    volumes = Counter()
    for face, vector in zip(faces, mesh.area_vectors):
        shell = shells[face[0]]
        volumes[shell] += vector @ (mesh.vertices[face[0]] - mesh.vertices[shell]) / 3
    if min(volumes.values()) <= 0:
        yield "a shell is inside out or empty"


def triangles_of(mesh):
    fans = [(face[0], face[at], face[at + 1]) for face in mesh.faces for at in range(1, len(face) - 1)]
    return mesh.vertices[np.array(fans)]


def is_inside(triangles, point):
    """By the winding number, which also counts shells that overlap."""
    a, b, c = np.moveaxis(triangles - point, 1, 0)
    la, lb, lc = (np.linalg.norm(side, axis=1) for side in (a, b, c))
    below = la * lb * lc + (a * b).sum(1) * lc + (b * c).sum(1) * la + (c * a).sum(1) * lb
    return np.arctan2((a * np.cross(b, c)).sum(1), below).sum() / (2 * np.pi) > 0.5


def coincident_faces(solids):
    """Places where two faces that look the same way share a plane and can be seen, as text."""
    mesh = joined(mesh for _, mesh in solids)
    names = [part.name for part, own in solids for _ in own.sizes]
    faces, normals = mesh.faces, mesh.normals
    anchors = mesh.vertices[mesh.corners[mesh.starts]]
    triangles, groups = triangles_of(mesh), defaultdict(list)
    for index, key in enumerate(np.round(normals * 37).tolist()):
        groups[tuple(key)].append(index)
    for key, members in groups.items():
        if len(members) < 2 or not any(key):
            continue
        members, axes = np.array(members), np.linalg.svd([key])[2][1:]
        corners = np.concatenate([faces[index] for index in members])
        owners = np.repeat(np.arange(len(members)), mesh.sizes[members])
        flat = shapely.polygons(shapely.linearrings(mesh.vertices[corners] @ axes.T, indices=owners))
        flat = shapely.buffer(flat, -VISIBLE_OVERLAP_M / 2, join_style="mitre")
        first, second = shapely.STRtree(flat).query(flat)
        gaps = np.abs(((anchors[members[first]] - anchors[members[second]]) * normals[members[first]]).sum(1))
        near = (first < second) & (gaps < SAME_PLANE_M)
        for one, other in zip(first[near], second[near]):
            if (overlap := flat[one] & flat[other]).is_empty:
                continue
            face = members[one]
            onto = np.array([*axes, normals[face]])
            point = np.linalg.solve(onto, [*overlap.point_on_surface().coords[0], anchors[face] @ normals[face]])
            if not is_inside(triangles, point + 2 * SAME_PLANE_M * normals[face]):
                yield f"{names[face]} and {names[members[other]]} at {point.round(3)} facing {normals[face].round(2)}"


def faults_of(solids):
    shells = [f"{part.name}: {fault}" for part, mesh in solids for fault in shell_faults(mesh)]
    return shells + list(coincident_faces(solids))
