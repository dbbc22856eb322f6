"""Raises plane shapes into closed solids. Openings are left out as the faces are made, so nothing is cut later."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import Floats, polygons_of
from solver_core.geometry.welding import GRID_M
from solver_core.solids.finishes import Finish
from solver_core.solids.meshes.cells import Tiling, first_covering
from solver_core.solids.meshes.mesh import Mesh, joined
from solver_core.solids.meshes.pinches import unpinched

PROBE_M = 0.003
"""The space that a face looks into is sought this far before it."""


@dataclass(frozen=True)
class Prism:
    shape: BaseGeometry
    bottom: float
    top: float


@dataclass(frozen=True)
class Coat:
    """The finishes of a solid's faces, by the way that they look."""

    top: Finish
    side: Finish
    bottom: Finish


def slab(shape: BaseGeometry, bottom: float, top: float, coat: Coat | Finish) -> Mesh:
    cells = polygons_of(shapely.set_precision(shape, GRID_M))
    return sheet(Tiling.of(cells), bottom, top, coat if isinstance(coat, Coat) else Coat(coat, coat, coat))


def sheet(tiling: Tiling, bottom: ArrayLike, top: ArrayLike, coat: Coat) -> Mesh:
    """Return the solid over all cells between two heights, which may differ from point to point."""
    count = len(tiling.points)
    vertices = np.concatenate([np.column_stack([tiling.points, np.full(count, z)]) for z in (bottom, top)])
    caps = [face for cell in tiling.caps for face in cell]
    sides = [[start, end, end + count, start + count] for start, end in tiling.edges[tiling.right < 0].tolist()]
    faces = [[point + count for point in face] for face in caps] + sides + [face[::-1] for face in caps]
    mesh = Mesh.of(vertices, faces, np.repeat([coat.top, coat.side, coat.bottom], [len(caps), len(sides), len(caps)]))
    rim_touches_itself = len({side[0] for side in sides}) < len(sides)
    return unpinched(mesh) if rim_touches_itself else mesh


def carved(solids: Sequence[Prism], holes: Sequence[Prism], coat: Coat) -> Mesh:
    """Return the union of some prisms less some others, as one skin whose sides are quads."""
    prisms = [*solids, *holes]
    tiling = Tiling.cut_by([prism.shape for prism in prisms])
    spans = np.round([(prism.bottom, prism.top) for prism in prisms], 4)
    levels = np.unique(spans)
    bands = np.searchsorted(levels, spans)
    # The extra row is the outside, which edges know as cell -1.
    filled = np.zeros((len(tiling.cells) + 1, len(levels) - 1), bool)
    inside = shapely.STRtree(tiling.samples).query([prism.shape for prism in prisms], predicate="intersects")
    for index, cell in sorted(inside.T.tolist()):
        filled[cell, bands[index, 0] : bands[index, 1]] = index < len(solids)

    count = len(tiling.points)
    edge, band = np.nonzero(filled[tiling.left] & ~filled[tiling.right])
    low = tiling.edges[edge] + count * band[:, None]
    faces: list[list[int]] = np.column_stack([low, low[:, ::-1] + count]).tolist()
    finishes = [coat.side] * len(faces)
    change = np.diff(filled.astype(int), axis=1, prepend=0, append=0)
    for cell, level in np.argwhere(change).tolist():
        upward = change[cell, level] < 0
        faces += [[point + count * level for point in face[:: 1 if upward else -1]] for face in tiling.caps[cell]]
        finishes += [coat.top if upward else coat.bottom] * len(tiling.caps[cell])
    vertices = np.column_stack([np.tile(tiling.points, (len(levels), 1)), np.repeat(levels, count)])
    return unpinched(Mesh.of(vertices, faces, finishes)) if faces else joined([])


def repainted(mesh: Mesh, old: Finish, spaces: Sequence[tuple[BaseGeometry, int]]) -> Mesh:
    """Faces of one finish take that of the first space they look into, seen from above."""
    chosen = mesh.finishes == old
    if not chosen.any():
        return mesh
    centres: Floats = np.add.reduceat(mesh.vertices[mesh.corners], mesh.starts) / mesh.sizes[:, None]
    probes = np.asarray(shapely.points((centres + PROBE_M * mesh.normals)[chosen, :2]))
    finishes = mesh.finishes.copy()
    choices = np.array([*(finish for _, finish in spaces), old])
    finishes[chosen] = choices[first_covering([shape for shape, _ in spaces], probes)]
    return replace(mesh, finishes=finishes)
