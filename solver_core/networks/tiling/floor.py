"""A floor cut into cells."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Polygon

from solver_core.errors import InputError
from solver_core.geometry.cleaning import squared
from solver_core.geometry.frame import Frame
from solver_core.geometry.shapes import Floats, polygons_of
from solver_core.model.values import XY
from solver_core.networks.lattice import lattice_over
from solver_core.networks.mesh import Mesh
from solver_core.networks.spec import Ground

WHOLE_SHARE = 0.9
"""A cell with this share inside the outline must be in a room. One with less may join a neighbour afterwards."""
CRUMB_SHARE = 0.01
"""A cell counts as off the floor, or clear of an obstacle, if it overlaps it by less than this share."""
ON_WALL_M = 1e-3
"""An outer wall that is this near to a cell runs along it."""


@dataclass(frozen=True, eq=False)
class Floor:
    outline: Polygon
    """The outline is in the spec's coordinates. Everything else is in the frame's."""
    frame: Frame
    shape: Polygon
    mesh: Mesh

    @cached_property
    def pieces(self) -> NDArray[np.object_]:
        """This holds the part of each cell that is on the floor."""
        return np.asarray(shapely.intersection(self.mesh.polygons, self.shape, grid_size=1e-6))

    @cached_property
    def shares(self) -> list[float]:
        return list((shapely.area(self.pieces) / shapely.area(self.mesh.polygons)).round(4).tolist())

    @cached_property
    def needed(self) -> frozenset[int]:
        return frozenset(face for face, share in enumerate(self.shares) if share >= WHOLE_SHARE)

    @cached_property
    def centres(self) -> Floats:
        return np.asarray(self.mesh.points[np.array(self.mesh.faces)].mean(axis=1))

    @cached_property
    def facade(self) -> list[float]:
        """This holds the length of outer wall in or along each cell."""
        reach = shapely.buffer(self.mesh.polygons, ON_WALL_M, join_style="mitre")
        return list(shapely.length(shapely.intersection(reach, self.shape.boundary)).round(1).tolist())

    def neighbours(self, face: int) -> list[int]:
        return [other for edge in self.mesh.sides[face] for other in self.mesh.faces_beside[edge] if other != face]

    def face_at(self, point: XY) -> int:
        """Return the needed cell nearest to a point of the spec."""
        faces = sorted(self.needed)
        gaps = shapely.distance(self.mesh.polygons[faces], shapely.Point(self.frame.points_in(point)))
        return faces[int(gaps.round(6).argmin())]

    def place_of(self, face: int) -> str:
        """Return the words that messages use for a cell."""
        x, y = self.frame.points_out(self.centres[face]).round(1) + 0.0
        return f"({x:.10g}, {y:.10g})"


def floor_of(ground: Ground) -> Floor:
    """Cut the ground into cells: the user's mesh less those under obstacles, or else a grid along the walls."""
    barred = ground.barred
    if ground.mesh:
        cells = ground.mesh.polygons
        kept = [index for index, cell in enumerate(cells) if (cell & barred).area < CRUMB_SHARE * cell.area]
        parts = polygons_of(shapely.union_all([cells[index] for index in kept]).simplify(0))
    else:
        parts = polygons_of(ground.polygon - barred if ground.obstacles else ground.polygon)
    if len(parts) != 1:
        raise InputError(f"obstacles: they leave {len(parts)} separate parts of the floor. Leave it in one piece.")
    frame = Frame.fitted(parts[0])
    if ground.mesh:
        mesh = Mesh.of(frame.points_in(ground.mesh.points), [ground.mesh.faces[index] for index in kept])
        return Floor(parts[0], frame, polygons_of(shapely.union_all(mesh.polygons))[0], mesh)
    shape = polygons_of(squared([frame.shape_in(parts[0])])[0])[0]
    points, inside = lattice_over(shape, ground.cell)
    if inside.max() < WHOLE_SHARE:
        raise InputError(f"cell: no whole cell of {ground.cell:g} m fits in the outline. Use a smaller cell.")
    return Floor(parts[0], frame, shape, Mesh.of_lattice(points, inside > CRUMB_SHARE))
