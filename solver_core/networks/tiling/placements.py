"""Every way to lay a shape of cells on a floor. The shape is walked from quad to quad, so it bends with the mesh."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import shapely
from shapely import Polygon

from solver_core.layout.openings.windows import MODULE_M, PIER_M
from solver_core.model.limits import MIN_WINDOW_M
from solver_core.networks.mesh import QUAD, Mesh
from solver_core.networks.tiling.floor import WHOLE_SHARE, Floor
from solver_core.networks.tiling.spec import Cell, Template

STEPS = ((0, -1), (1, 0), (0, 1), (-1, 0))
"""These steps cross a cell's front, right, back and left side, which is the order of a face's edges."""
LEAST_INSIDE_SHARE = 0.7
"""At least this share of a room's cells must be inside the outline."""
LEAST_FACADE_M = round(MIN_WINDOW_M + 2 * PIER_M + MODULE_M, 3)
"""A room that needs daylight has this much outer wall, which holds the narrowest window between its piers."""
SHAFT = -1
"""A placement of stairs or a lift has this in place of the number of a template."""

Laid = dict[Cell, tuple[int, int]]
"""For each cell of a shape, this holds its face and which of that face's edges is its front."""


@dataclass(frozen=True, eq=False)
class Placement:
    mesh: Mesh
    template: int
    """This is the number of its template in the spec, or SHAFT."""
    laid: Laid
    storeys: tuple[int, ...] = (0,)

    @cached_property
    def faces(self) -> frozenset[int]:
        return frozenset(face for face, _ in self.laid.values())

    @cached_property
    def cells(self) -> list[tuple[int, int]]:
        """These are the cells that it covers, each as a storey and a face."""
        return [(storey, face) for storey in self.storeys for face in sorted(self.faces)]

    @cached_property
    def _sides(self) -> Counter[int]:
        return Counter(edge for face in sorted(self.faces) for edge in self.mesh.sides[face])

    @cached_property
    def inner(self) -> list[int]:
        return [edge for edge, times in self._sides.items() if times > 1]

    @cached_property
    def border(self) -> list[int]:
        return [edge for edge, times in self._sides.items() if times == 1]

    @cached_property
    def around(self) -> frozenset[int]:
        """These are the faces across its border."""
        return frozenset(face for edge in self.border for face in self.mesh.faces_beside[edge]) - self.faces

    @property
    def front(self) -> list[int]:
        """These are the edges before its first row, from left to right."""
        return [self._side(cell, 0) for cell in sorted(self.laid) if cell[1] == 0]

    @property
    def size(self) -> tuple[float, float]:
        """A rectangular placement measures this many metres along its front, and this many back from it."""
        left = [self._side(cell, 3) for cell in self.laid if cell[0] == 0]
        return math.fsum(self.mesh.lengths[at] for at in self.front), math.fsum(self.mesh.lengths[at] for at in left)

    @property
    def angle(self) -> float:
        """The shape's x axis points this many radians from the mesh's."""
        face, front = self.laid[min(self.laid)]
        (x0, y0), (x1, y1) = (self.mesh.points[self.mesh.faces[face][at % QUAD]] for at in (front, front + 1))
        return math.atan2(y1 - y0, x1 - x0)

    def _side(self, cell: Cell, side: int) -> int:
        face, front = self.laid[cell]
        return self.mesh.sides[face][(front + side) % QUAD]


def ways_to_lay(mesh: Mesh, cells: frozenset[Cell]) -> Iterator[Laid]:
    """Yield each way that the cells fit on the mesh, starting from every face in all four turns."""
    order, joins = [min(cells)], []
    for x, y in order:
        for side, (dx, dy) in enumerate(STEPS):
            if (beside := (x + dx, y + dy)) in cells:
                order += [beside] * (beside not in order)
                joins += [((x, y), side, beside)] * (order.index(beside) > order.index((x, y)))
    crossings = {
        (face, side): (other, mesh.sides[other].index(edge))
        for face, sides in enumerate(mesh.sides)
        for side, edge in enumerate(sides)
        for other in mesh.faces_beside[edge]
        if other != face
    }
    for turn in range(QUAD):
        for first in range(len(mesh.faces)):
            laid = {order[0]: (first, turn)}
            for cell, side, beside in joins:
                face, front = laid[cell]
                if (crossing := crossings.get((face, (front + side) % QUAD))) is None:
                    break
                found = crossing[0], (crossing[1] - side - 2) % QUAD
                if laid.setdefault(beside, found) != found:
                    break
            else:
                if len({face for face, _ in laid.values()}) == len(cells):
                    yield laid


def placements_of(floor: Floor, templates: Sequence[Template]) -> list[Placement]:
    """Return the placements that make a usable room, with each set of faces once for each template."""
    found: dict[tuple[int, frozenset[int]], Placement] = {}
    for number, template in enumerate(templates):
        forms = [template.cells] if template.most != 0 else []
        if template.shape and not template.dressing:
            forms += [frozenset((-x, y) for x, y in form) for form in forms]
        for laid in (laid for form in forms for laid in ways_to_lay(floor.mesh, form)):
            placement = Placement(floor.mesh, number, laid)
            found.setdefault((number, placement.faces), placement)
    lit = [template.needs_daylight for template in templates]
    return [
        one
        for one in found.values()
        if (not lit[one.template] or sum(floor.facade[face] for face in one.faces) >= LEAST_FACADE_M)
        and _mostly_inside(floor, one)
    ]


def _mostly_inside(floor: Floor, placement: Placement) -> bool:
    shares = [floor.shares[face] for face in placement.faces]
    if min(shares) == 1:
        return True
    if math.fsum(shares) < LEAST_INSIDE_SHARE * len(shares) or max(shares) < WHOLE_SHARE:
        return False
    return isinstance(shapely.union_all(floor.pieces[sorted(placement.faces)], grid_size=1e-6), Polygon)
