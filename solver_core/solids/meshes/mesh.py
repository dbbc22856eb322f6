"""A polygon mesh as flat arrays, laid out as Blender stores it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver_core.geometry.shapes import Floats

Ints = NDArray[np.int64]

LEVEL_BELOW_SINE = 1e-3
"""A face is textured as a level one if the sine of its slope is below this."""


@dataclass(frozen=True, eq=False)
class Mesh:
    """One or more closed shells. Faces run anticlockwise seen from outside."""

    vertices: Floats
    corners: Ints
    """This holds the vertices of every face, one face after another."""
    sizes: Ints
    """This holds the number of corners of each face."""
    finishes: Ints
    """This holds the Finish of each face."""

    @classmethod
    def of(cls, vertices: Floats, faces: Sequence[Sequence[int]] | Ints, finishes: ArrayLike) -> Self:
        """Make a mesh from a list of faces, with one finish for all or one for each."""
        if isinstance(faces, np.ndarray):
            corners, sizes = faces.ravel(), np.full(len(faces), faces.shape[1])
        else:
            corners, sizes = np.fromiter(chain.from_iterable(faces), np.int64), np.fromiter(map(len, faces), np.int64)
        return cls(vertices, corners, sizes, np.full(len(sizes), finishes, np.int64))

    @property
    def starts(self) -> Ints:
        """This holds each face's first corner."""
        return np.cumsum(self.sizes) - self.sizes

    @property
    def following(self) -> Ints:
        """For each corner, this holds the next one round its face."""
        following = np.arange(1, len(self.corners) + 1)
        following[np.cumsum(self.sizes) - 1] -= self.sizes
        return following

    @property
    def faces(self) -> list[list[int]]:
        corners = self.corners.tolist()
        return [corners[start : start + size] for start, size in zip(self.starts.tolist(), self.sizes.tolist())]

    @property
    def area_vectors(self) -> Floats:
        """This holds each face's normal times its area."""
        points = self.vertices[self.corners] - self.vertices[0]
        return np.add.reduceat(np.cross(points, points[self.following]), self.starts) / 2

    @property
    def normals(self) -> Floats:
        vectors = self.area_vectors
        return vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-30)

    @property
    def volume(self) -> float:
        return float(np.sum(self.area_vectors * (self.vertices[self.corners[self.starts]] - self.vertices[0]))) / 3

    def flipped(self) -> Self:
        return replace(self, corners=self.corners[::-1], sizes=self.sizes[::-1], finishes=self.finishes[::-1])

    def uvs(self, grain: Floats, elevation: float = 0.0, normals: Floats | None = None) -> Floats:
        """Return texture coordinates of each corner, in metres.

        u runs level along a face and v up it, so coplanar faces share one pattern however they are cut. On level faces
        u follows the unit vector `grain`. Each face is seen along its normal, unless others are given.
        """
        normals = self.normals if normals is None else normals
        slope = np.hypot(normals[:, :1], normals[:, 1:2])
        level = np.column_stack([-normals[:, 1], normals[:, 0], np.zeros(len(normals))])
        across = np.where(slope < LEVEL_BELOW_SINE, [*grain, 0], level / np.maximum(slope, LEVEL_BELOW_SINE))
        axes = np.repeat(np.stack([across, np.cross(normals, across)], axis=1), self.sizes, axis=0)
        return np.einsum("cij,cj->ci", axes, self.vertices[self.corners] + (0, 0, elevation))


def joined(meshes: Iterable[Mesh]) -> Mesh:
    """Return the shells side by side in one mesh, which is empty if there are none."""
    found = list(meshes) or [Mesh.of(np.zeros((0, 3)), [], 0)]
    offsets = np.cumsum([0, *(len(mesh.vertices) for mesh in found)])
    return Mesh(
        np.concatenate([mesh.vertices for mesh in found]),
        np.concatenate([mesh.corners + offset for mesh, offset in zip(found, offsets)]),
        np.concatenate([mesh.sizes for mesh in found]),
        np.concatenate([mesh.finishes for mesh in found]),
    )
