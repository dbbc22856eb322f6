"""Solves the levels of streets one after another, each on the roads of those before."""

import math
from dataclasses import dataclass, replace

import networkx as nx
import numpy as np
import shapely

from solver_core.errors import InfeasibleError
from solver_core.model.values import XY
from solver_core.networks.failures import failure_of
from solver_core.networks.mesh import Mesh
from solver_core.networks.problem import Edges, Problem
from solver_core.networks.routes import edges_along
from solver_core.networks.run import Run
from solver_core.networks.search import find_network, first_network
from solver_core.networks.streets.quad_mesh import district_mesh, refined
from solver_core.networks.streets.spec import StreetLevel, StreetsSpec
from solver_core.networks.streets.traffic import links_of, route_paths, side_roads
from solver_core.runtime.refusal import Refusal

WORK_PER_EDGE = 0.003
"""Improving a level gets this much work for each open edge and each edge of its coverage."""
FIRST_LEVEL_FACTOR, LATER_LEVEL_FACTOR = 1.4, 0.6
"""The work of the first level and of the later ones is multiplied by these, since the first shapes all the others."""
HARDEST_COVERAGE_EDGES = 3
"""A longer coverage leaves more to choose and so gets more work, up to a coverage of this many edges."""
ON_OUTLINE_M = 1e-3
"""A vertex that is this near to the outline is on it."""
SHORTEST_SHARE = 0.3
"""An edge that is shorter than this share of the mean edge takes no street."""
GATE_SHARE = 0.25
"""A sink that is within this share of a cell from the outline is moved onto it."""
GRAZING_SINE = math.sin(math.radians(35))
"""No street meets the outline at an angle whose sine is less than this."""


@dataclass(frozen=True)
class Layout:
    mesh: Mesh
    ranks: dict[int, int]
    """For each edge that is a street, this holds the number of its level."""


def lay_streets(spec: StreetsSpec, run: Run) -> Layout:
    layout = Layout(district_mesh(spec), {})
    for rank, level in enumerate(spec.levels):
        if level.subdivide:
            layout = _subdivided(layout, spec)
        problem = _problem(spec, layout, level, run)
        work = WORK_PER_EDGE * (len(problem.open_edges) + 1) * min(level.coverage, HARDEST_COVERAGE_EDGES) * run.scale
        work *= FIRST_LEVEL_FACTOR if rank == 0 else LATER_LEVEL_FACTOR
        run.stage(f"{level.name} streets", rank, len(spec.levels), work)
        try:
            # Once the first level stands, a time limit ends the improving but still lets the others be laid.
            unhurried = replace(run, budget=replace(run.budget, deadline=math.inf))
            first = first_network(problem, unhurried, tries=1) if rank and not run.budget.lasts else None
            edges = find_network(problem, run, work, first=first).edges
        except Refusal as failure:
            raise failure_of(problem, run, failure.proven and not layout.ranks, f'level "{level.name}"') from None
        layout = Layout(layout.mesh, layout.ranks | dict.fromkeys(sorted(edges), rank))
    if not layout.ranks and not spec.ring:
        raise InfeasibleError("No street fits between the obstacles. Use a smaller cell.")
    return layout


def _subdivided(layout: Layout, spec: StreetsSpec) -> Layout:
    coarse, fine = layout.mesh, refined(layout.mesh, spec.polygon)
    halves = {
        fine.edge(end, len(coarse.points) + edge): rank
        for edge, rank in layout.ranks.items()
        for end in coarse.edges[edge]
    }
    return Layout(fine, halves)


def outer_vertices(spec: StreetsSpec, mesh: Mesh) -> frozenset[int]:
    near = np.asarray(shapely.dwithin(shapely.points(mesh.points), spec.polygon.exterior, ON_OUTLINE_M))
    return frozenset(vertex for vertex in mesh.rim if near[vertex])


def _usable(spec: StreetsSpec, mesh: Mesh, level: StreetLevel, outer: frozenset[int]) -> Edges:
    """Return inner edges that keep clear of the obstacles and of each other, and do not graze the outline."""
    outline, lines = spec.polygon, mesh.lines
    fine = shapely.covers(outline.buffer(ON_OUTLINE_M), lines)
    fine &= ~shapely.dwithin(spec.barred, lines, level.width / 2 + spec.pavement)
    fine[shapely.STRtree(lines).query(lines, "crosses").ravel()] = False
    off = shapely.distance(shapely.centroid(lines), outline.exterior)
    return frozenset(
        edge
        for edge, length in enumerate(mesh.lengths)
        if fine[edge] and edge not in mesh.rim_edges and length > SHORTEST_SHARE * mesh.spacing
        if outer.isdisjoint(mesh.edges[edge]) or off[edge] > GRAZING_SINE * length / 2
    )


def _sink_near(spec: StreetsSpec, mesh: Mesh, point: XY, among: frozenset[int]) -> int:
    """A point by the outline is a way out, so it stays on the outline."""
    by_outline = spec.polygon.exterior.dwithin(shapely.Point(point), GATE_SHARE * spec.cell)
    return mesh.nearest(point, (among & outer_vertices(spec, mesh) if by_outline else None) or among)


def _problem(spec: StreetsSpec, layout: Layout, level: StreetLevel, run: Run) -> Problem:
    mesh, first = layout.mesh, level is spec.levels[0]
    outer = outer_vertices(spec, mesh)
    usable = _usable(spec, mesh, level, outer)
    ring = frozenset(edge for edge in mesh.rim_edges if spec.ring and outer.issuperset(mesh.edges[edge]))
    paths = route_paths(spec, mesh, usable) if first else []
    forced = edges_along(mesh, paths)
    usable = (usable - side_roads(spec, mesh, paths)) | forced
    reached = mesh.ends_of(usable if first else layout.ranks)
    marked = frozenset(_sink_near(spec, mesh, point, reached) for point in spec.sinks if reached)
    gates = marked & outer if marked & outer or (marked and not spec.ring) else outer
    shut = frozenset(edge for vertex in outer - gates for edge in mesh.edges_at[vertex])
    usable = (usable - shut) | forced
    route_ends = outer.intersection(vertex for path in paths for vertex in path)
    problem = Problem(
        mesh,
        level,
        (marked or gates) | route_ends | mesh.ends_of(layout.ranks) | (frozenset() if first else gates),
        level.coverage,
        blocked=frozenset(range(len(mesh.edges))) - usable,
        forced=forced,
        built=ring.union(layout.ranks),
        stops=marked if first else frozenset(),
        one_piece=first and bool(spec.ring) and bool(marked - outer),
    )
    inside = shapely.intersects_xy(spec.barred, mesh.points)
    exempt = frozenset(vertex for vertex, coverers in problem.coverers.items() if inside[vertex] or not coverers)
    hubs = mesh.ends_of(usable).intersection(problem.nearest_sink) - mesh.rim
    links = links_of(spec, mesh, hubs, run.rng) if first else []
    graph = mesh.graph(usable | ring)
    return replace(
        problem, exempt=exempt, links=tuple(link for link in links if spec.links or nx.has_path(graph, *link))
    )
