"""A facility before it is solved: where corridors may run, its entrance, and every place for a room."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from shapely import LineString
from shapely.geometry.base import BaseGeometry

from solver_core.errors import InfeasibleError, InputError
from solver_core.geometry.segments import boundary_segments, lengths_of
from solver_core.geometry.shapes import Floats, grown
from solver_core.layout.openings.door_placer import door_margin
from solver_core.networks.facilities.spec import FacilitySpec
from solver_core.networks.problem import Edges
from solver_core.networks.routes import edges_along, route_path
from solver_core.networks.tiling.floor import Floor
from solver_core.networks.tiling.placements import Placement, placements_of
from solver_core.networks.tiling.spec import Template, rectangle

ON_WALL_M = 0.01
"""A corridor may reach this far beyond an outer wall and still count as inside."""
LEAST_LEFT_M = 0.3
"""A corridor must leave at least this much of the width of a cell beside it."""
RUN_OUT_M = 1.2
"""A corridor runs on to an outer wall that is no farther than this beyond its end."""
PORCH_CELLS = 1.5
"""The entrance's corridor may run this many cells past the last whole ones to reach a slanted wall."""


@dataclass(frozen=True)
class Entrance:
    vertex: int
    edge: int
    porch: LineString
    """This line leads from the inner end of the edge to beyond the outer wall."""
    point: Floats
    """The porch crosses the outer wall at this point."""


@dataclass(frozen=True, eq=False)
class Premises:
    spec: FacilitySpec
    floor: Floor

    def require_wide_cells(self) -> None:
        mesh, width = self.floor.mesh, self.spec.corridor_width
        shortest = min(mesh.lengths[edge] for face in self.floor.needed for edge in mesh.sides[face])
        if mesh.spacing < width + LEAST_LEFT_M or shortest < width / 2 + LEAST_LEFT_M:
            raise InputError(
                f"cell: cells of {shortest:.2f} m are too small for corridors {width:.2f} m wide with their walls. "
                'Use a larger cell, or lower "corridor_width" in "dimensions".'
            )

    @cached_property
    def inner(self) -> frozenset[int]:
        """These are the vertices with whole cells all round."""
        mesh = self.floor.mesh
        return frozenset(at for at, faces in enumerate(mesh.faces_at) if self.floor.needed.issuperset(faces)) - mesh.rim

    @cached_property
    def usable(self) -> Edges:
        """These edges have room for the corridor on both sides. One may end at an outer wall, but not at a corner."""
        mesh, needed, half = self.floor.mesh, self.floor.needed, self.spec.corridor_width / 2
        between = {edge for edge, faces in enumerate(mesh.faces_beside) if len(needed.intersection(faces)) > 1}
        fine = self.inner | {at for at, edges in enumerate(mesh.edges_at) if len(between.intersection(edges)) == 1}
        room = grown(self.floor.shape, ON_WALL_M)
        shapely.prepare(room)
        fits = shapely.covers(room, shapely.buffer(mesh.lines, half, cap_style="flat"))
        return frozenset(
            edge
            for edge in between
            if fine.issuperset(ends := mesh.edges[edge]) and not self.inner.isdisjoint(ends)
            if fits[edge] or not self.inner.issuperset(ends)
        )

    @cached_property
    def wall_ends(self) -> frozenset[int]:
        return self.floor.mesh.ends_of(self.usable) - self.inner

    @cached_property
    def routed(self) -> Edges:
        mesh, marks = self.floor.mesh, map(self.floor.frame.points_in, self.spec.routes)
        return edges_along(mesh, [route_path(mesh, self.usable, one, f"routes[{at}]") for at, one in enumerate(marks)])

    @cached_property
    def entrance(self) -> Entrance:
        """The entrance is at the end of the corridor that could come nearest to the point asked for."""
        floor, mesh = self.floor, self.floor.mesh
        outside = floor.shape.exterior
        walls = boundary_segments([shapely.Polygon(outside)])[0]
        longest = walls[np.lexsort((walls[:, :, 1].mean(axis=1), -lengths_of(walls).round(2)))[0]]
        wanted = floor.frame.points_in(self.spec.entrance) if self.spec.entrance else longest.mean(axis=0)
        options = []
        for vertex in sorted(self.wall_ends):
            (edge,) = self.usable.intersection(mesh.edges_at[vertex])
            start = mesh.points[mesh.across(edge, vertex)]
            way = mesh.points[vertex] - start
            crossings = shapely.get_coordinates(LineString([start, start + (1 + PORCH_CELLS) * way]) & outside)
            if len(crossings):
                point = min(crossings, key=lambda crossing: math.dist(crossing, start))
                porch = LineString([start, point + way / mesh.lengths[edge] * self.spec.corridor_width])
                options.append(Entrance(vertex, edge, porch, point))
        if not options:
            raise InfeasibleError("No corridor fits between the cells and reaches an outer wall. Use a smaller cell.")
        return min(options, key=lambda option: round(math.dist(option.point, wanted), 3))

    def strip(self, line: BaseGeometry) -> BaseGeometry:
        """Return the corridor along a line."""
        return line.buffer(self.spec.corridor_width / 2, cap_style="flat", join_style="mitre")

    def run_out(self, vertex: int) -> BaseGeometry:
        """Return what a corridor that ends here takes of a gap too narrow for a room, up to a wall that is off the
        grid.
        """
        mesh = self.floor.mesh
        (edge,) = self.usable.intersection(mesh.edges_at[vertex])
        end = mesh.points[vertex]
        way = (end - mesh.points[mesh.across(edge, vertex)]) / mesh.lengths[edge]
        beyond = self.strip(LineString([end - ON_WALL_M * way, end + RUN_OUT_M * way]))
        last = self.strip(LineString([end + (RUN_OUT_M - ON_WALL_M) * way, end + RUN_OUT_M * way]))
        return shapely.Polygon() if (last & self.floor.shape).area > last.area / 2 else beyond

    @cached_property
    def doorable(self) -> Edges:
        """These usable edges hold a door even where another corridor cuts one end off."""
        dimensions = self.spec.dimensions
        least = dimensions.door_width + 2 * door_margin(dimensions) + self.spec.corridor_width / 2
        return frozenset(edge for edge in self.usable if self.floor.mesh.lengths[edge] >= least)

    @cached_property
    def _rooms(self) -> list[Placement]:
        templates = self.spec.templates
        cores = [_thickness(template) for template in templates]

        def wide_enough(one: Placement) -> bool:
            template, cells = templates[one.template], cores[one.template]
            across = min(one.size) if template.size else cells * min(one.mesh.lengths[edge] for edge in one.border)
            sides = 1 if cells == 1 and self.spec.network.too_close == "forbidden" else 2
            return across - sides * self.spec.corridor_width / 2 >= template.kind.min_width

        found = placements_of(self.floor, templates)
        kept = list(filter(wide_enough, found))
        for number in sorted({one.template for one in found} - {one.template for one in kept}):
            raise InfeasibleError(
                f'Between corridors, "{templates[number].name}" would be narrower than the '
                f"{templates[number].kind.min_width:g} m that its type needs. Make it wider, or use a larger cell."
            )
        return [one for one in kept if not self.doorable.isdisjoint(one.border)]

    def rooms_on(self, level: int) -> list[Placement]:
        """Return the places for rooms that could have a door to a corridor, and that keep out of the entrance's way."""
        templates = self.spec.templates_on(level)
        crossed = shapely.area(shapely.intersection(self.floor.pieces, self.strip(self.entrance.porch))) > ON_WALL_M
        porch = set(np.flatnonzero(crossed).tolist()) - self.floor.needed if level == 0 else set()
        open_edges = self.routed | ({self.entrance.edge} if level == 0 else set())
        return [
            replace(one, storeys=(level,))
            for one in self._rooms
            if templates[one.template].most != 0 and porch.isdisjoint(one.faces) and open_edges.isdisjoint(one.inner)
        ]


def _thickness(template: Template) -> int:
    """Return the side of the largest square of cells in a template."""
    cells, side = template.cells, 1
    while any(all((x + dx, y + dy) in cells for dx, dy in rectangle(side + 1, side + 1)) for x, y in cells):
        side += 1
    return side
