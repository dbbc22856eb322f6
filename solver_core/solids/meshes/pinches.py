"""Parts the shells of a mesh where they touch along an edge or at a point, so that it is manifold."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from solver_core.solids.meshes.mesh import Ints, Mesh


def unpinched(mesh: Mesh) -> Mesh:
    """Return the same surface with two faces at each edge, one fan of faces at each vertex, and no unused vertex."""
    if not len(mesh.sizes):
        return replace(mesh, vertices=mesh.vertices[:0])
    keys = _edge_keys(mesh)
    if len(np.unique(keys)) < len(keys):
        mesh = _with_edges_parted(mesh)
        keys = _edge_keys(mesh)
    following, order = mesh.following, np.argsort(keys)
    twins = order[np.searchsorted(keys[order], mesh.corners[following] * len(mesh.vertices) + mesh.corners)]
    # Crossing an edge and stepping on turns round a vertex; each fan is named after its lowest corner.
    turn, fans = following[twins], np.arange(len(keys))
    for _ in range(int(np.bincount(mesh.corners).max()).bit_length()):
        fans, turn = np.minimum(fans, fans[turn]), turn[turn]
    firsts, corners = np.unique(fans, return_inverse=True)
    return replace(mesh, vertices=mesh.vertices[mesh.corners[firsts]], corners=corners)


def _edge_keys(mesh: Mesh) -> Ints:
    return mesh.corners * len(mesh.vertices) + mesh.corners[mesh.following]


def _with_edges_parted(mesh: Mesh) -> Mesh:
    """Where four faces meet, give each pair that bounds one wedge of solid a vertex of its own on the edge."""
    faces, normals, vertices = mesh.faces, mesh.normals, list(mesh.vertices)
    users = defaultdict(list)
    for index, face in enumerate(faces):
        for edge in zip(face, face[1:] + face[:1]):
            users[edge].append(index)
    for (start, end), forward in users.items():
        if len(forward) < 2 or start > end:
            continue
        backward, along = users[end, start].copy(), mesh.vertices[end] - mesh.vertices[start]
        along /= np.linalg.norm(along)
        for index in forward:
            across, others = np.cross(normals[index], along), np.cross(along, normals[backward])
            through_solid = np.arctan2(-others @ normals[index], others @ across) % (2 * np.pi)
            partner = backward.pop(int(through_solid.argmin()))
            faces[index].insert(faces[index].index(start) + 1, len(vertices))
            faces[partner].insert(faces[partner].index(end) + 1, len(vertices))
            vertices.append((mesh.vertices[start] + mesh.vertices[end]) / 2)
    return Mesh.of(np.array(vertices), faces, mesh.finishes)
