"""Texture coordinates that give every face a place of its own in the unit square, as baked light needs."""

import math
from dataclasses import dataclass

import numpy as np

from solver_core.geometry.shapes import Floats
from solver_core.solids.meshes.mesh import LEVEL_BELOW_SINE, Ints, Mesh

SAME_PLANE_COSINE = 0.99999
"""Two neighbouring faces lie in one plane if the cosine between their normals is above this."""
GAP_SHARE = 0.2
"""The gap between islands is this share of the side of an island of average area."""
MAX_GAP_M = 0.2
"""The gap between islands is no wider than this, measured on the mesh."""
GAP_TEXELS = 2
"""A lightmap is made large enough for the gap between islands to span this many texels."""
SIZE_RANGE_TEXELS = 16, 4096
"""The side of a lightmap lies within this range."""
ROW_FACTOR = 1.1
"""Rows of islands are this many times as long as the side of a square of their area, since packing wastes some."""


@dataclass(frozen=True, eq=False)
class Lightmap:
    uvs: Floats
    """This holds the texture coordinates of each corner of the mesh."""
    size: int
    """With this many texels a side, islands no longer bleed into each other."""


def lightmap_of(mesh: Mesh) -> Lightmap:
    """Neighbouring faces in one plane make an island. All islands have one scale, and are packed in rows."""
    of_face = _islands(mesh)
    islands, count = np.repeat(of_face, mesh.sizes), int(of_face.max()) + 1
    normals = np.zeros((count, 3))
    np.add.at(normals, of_face, mesh.area_vectors)
    normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-30)
    flat = mesh.uvs(_level_grain(mesh), normals=normals[of_face])
    low, high = np.full((count, 2), np.inf), np.full((count, 2), -np.inf)
    np.minimum.at(low, islands, flat)
    np.maximum.at(high, islands, flat)
    flat, sizes = flat - low[islands], high - low
    upright = sizes[:, 1] > sizes[:, 0]
    turned = np.column_stack([flat[:, 1], sizes[islands, 0] - flat[:, 0]])
    flat, sizes = np.where(upright[islands, None], turned, flat), np.where(upright[:, None], sizes[:, ::-1], sizes)
    gap = min(max(GAP_SHARE * math.sqrt(sizes.prod(axis=1).mean()), 1e-6), MAX_GAP_M)
    places = _packed(sizes + gap)
    side = float((places + sizes + gap).max())
    texels = 2 ** math.ceil(math.log2(GAP_TEXELS * side / gap))
    return Lightmap((flat + places[islands] + gap / 2) / side, int(np.clip(texels, *SIZE_RANGE_TEXELS)))


def _islands(mesh: Mesh) -> Ints:
    """Return the number of each face's island."""
    faces = np.repeat(np.arange(len(mesh.sizes)), mesh.sizes)
    ends = np.sort([mesh.corners, mesh.corners[mesh.following]], axis=0)
    keys = ends[0] * len(mesh.vertices) + ends[1]
    order, normals = np.argsort(keys, kind="stable"), mesh.normals
    twins = keys[order[1:]] == keys[order[:-1]]
    pairs = np.array([faces[order[1:]][twins], faces[order[:-1]][twins]])
    first, second = pairs[:, (normals[pairs[0]] * normals[pairs[1]]).sum(axis=1) > SAME_PLANE_COSINE]
    labels = np.arange(len(mesh.sizes))
    while (labels[first] != labels[second]).any():
        least = np.minimum(labels[first], labels[second])
        np.minimum.at(labels, np.concatenate([labels[first], labels[second]]), np.tile(least, 2))
        while (labels[labels] != labels).any():
            labels = labels[labels]
    return np.unique(labels, return_inverse=True)[1]


def _level_grain(mesh: Mesh) -> Floats:
    """Return the direction of the longest edge of a level face, so that a turned floor wastes no more than a square
    one.
    """
    is_level = np.repeat(np.hypot(*mesh.normals[:, :2].T) < LEVEL_BELOW_SINE, mesh.sizes)
    edges = (mesh.vertices[mesh.corners[mesh.following]] - mesh.vertices[mesh.corners])[is_level, :2]
    lengths = np.hypot(*edges.T)
    return edges[lengths.argmax()] / lengths.max() if lengths.any() else np.array([1.0, 0.0])


def _packed(sizes: Floats) -> Floats:
    """Return the lower left corner of each rectangle, in rows from the tallest down that make about a square."""
    width = max(ROW_FACTOR * math.sqrt(sizes.prod(axis=1).sum()), sizes[:, 0].max())
    places = np.zeros_like(sizes)
    x = y = row = 0.0
    for index in np.argsort(-sizes[:, 1], kind="stable").tolist():
        across, up = sizes[index].tolist()
        if x + across > width:
            x, y, row = 0.0, y + row, 0.0
        places[index] = x, y
        x, row = x + across, max(row, up)
    return places
