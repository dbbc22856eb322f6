"""What stands on a pitched roof or hangs from it: gutters with their downpipes, a chimney and a mansard's dormers."""

import math
from collections.abc import Iterator

import numpy as np
import shapely
from shapely import LineString, Point
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import Floats, edges_of, grown, left_of, polygons_of, straight_runs
from solver_core.geometry.welding import wider_than
from solver_core.parts.roofs import slopes
from solver_core.solids.finishes import Finish
from solver_core.solids.form import GROUND_M
from solver_core.solids.levels import Level
from solver_core.solids.meshes.extrusion import slab
from solver_core.solids.meshes.mesh import Mesh, joined
from solver_core.solids.meshes.primitives import bars, box, frame, lathed, placed, rectangle
from solver_core.solids.parts import Part
from solver_core.solids.roofs.shapes import MANSARD_RISE_M, MANSARD_RUN_M, Pitched

GUTTER_M, PIPE_M = 0.11, 0.07
AT_EAVES_M = 0.03
"""An edge of the roof whose run is below this is an eave."""
PIPE_FROM_CORNER_M, PIPE_OFF_WALL_M, LEAST_DRAINED_M, TWO_PIPES_FROM_M = 0.16, 0.09, 2.5, 7
"""A wall of the third length gets a downpipe, and one of the fourth gets one at each end."""
STACK_M, STACK_OVER_RIDGE_M, STACK_INSET_M = (0.85, 0.55), 0.65, 1.2
"""A chimney has this plan, rises this far over the ridge, and keeps this far from the outer walls."""
DORMER_SILL_M, DORMER_HEIGHT_M, WIDEST_DORMER_M = 0.4, 1.25, 1.1


def fitting_parts(level: Level, roof: Pitched, *, is_top: bool) -> Iterator[Part]:
    if level.form.gutters:
        yield Part("gutter", "Gutters", joined(_gutters(level, roof)))
    if level.form.chimney and is_top and (stack := _chimney(level, roof)):
        yield stack


def _eaves(roof: Pitched) -> BaseGeometry:
    """The low edges of the covering."""
    runs = [run for run in straight_runs(roof.covered.boundary) if run.length > GUTTER_M]
    facets = (min(roof.facets, key=lambda facet: facet.shape.distance(run.centroid)) for run in runs)
    return shapely.MultiLineString(
        [run for run, facet in zip(runs, facets) if facet.run(np.array(run.coords)).max() < AT_EAVES_M]
    )


def _gutters(level: Level, roof: Pitched) -> Iterator[Mesh]:
    eaves, z = _eaves(roof), float(roof.underside(np.zeros(1))[0])
    near = shapely.line_merge(eaves).buffer(1.5 * GUTTER_M, cap_style="flat", join_style="mitre")
    trough = wider_than(((grown(roof.covered, GUTTER_M) - roof.covered) & near) - level.footprint - level.neighbours)
    if trough.is_empty:
        return
    yield slab(trough, z - 0.02, z + 0.08, Finish.GUTTER)
    middle = grown(trough, -GUTTER_M / 2.2)
    for start, end in (
        edge for part in polygons_of(level.footprint) for edge in edges_of(shapely.orient_polygons(part))
    ):
        length, outward = math.dist(start, end), -left_of(start, end)
        for share in (0, 1)[: (length >= LEAST_DRAINED_M) + (length >= TWO_PIPES_FROM_M)]:
            along = (1 - 2 * share) * (end - start) / length
            foot = (end if share else start) + along * PIPE_FROM_CORNER_M + outward * PIPE_OFF_WALL_M
            head = foot + outward * (roof.overhang + GUTTER_M / 2 - PIPE_OFF_WALL_M)
            is_free = not any(
                one.passage.footprint().dwithin(Point(foot), PIPE_FROM_CORNER_M) for one in level.apertures
            )
            if is_free and middle.dwithin(Point(head), GUTTER_M) and not level.footprint.dwithin(Point(foot), PIPE_M):
                yield from _downpipe(foot, head, z, _floor_under(level, Point(foot)))


def _floor_under(level: Level, point: Point) -> float:
    """The height of the ground, or of the lower storey that reaches out under a point."""
    brief, reach = level.plan.brief, level.dimensions.wall_outside
    below = [at for at in range(brief.ground, level.level) if brief.storeys[at].polygon.dwithin(point, reach)]
    return (brief.elevation_of(below[-1] + 1) if below else -GROUND_M) - brief.elevation_of(level.level)


def _downpipe(foot: Floats, head: Floats, top: float, bottom: float) -> Iterator[Mesh]:
    """It leans from the gutter to the wall, and then runs down that."""
    reach = math.dist(foot, head)
    bend = top - PIPE_M - min(reach, 0.35)
    if reach > PIPE_M:
        yield bars(np.array([[*foot, bend]]), np.array([[*head, top - PIPE_M]]), 0.8 * PIPE_M, PIPE_M, Finish.GUTTER)
    upto = bend + PIPE_M if reach > PIPE_M else top
    if upto > bottom:
        yield placed(lathed([(bottom, PIPE_M / 2), (upto, PIPE_M / 2)], 6, Finish.GUTTER), (*foot, 0))


def _chimney(level: Level, roof: Pitched) -> Part | None:
    """It stands at the ridge, as near to the living room as it can."""
    inside = grown(level.footprint, -STACK_INSET_M)
    if not (facets := slopes.clipped(roof.facets, inside)):
        return None
    run = slopes.longest_run(facets)
    ridge = slopes.beyond(facets, run - STACK_M[1] / 4)
    rooms = [room for room in level.plan.storeys[level.plan.brief.ground].rooms if room.kind.sitting]
    if ridge.is_empty or not rooms:
        return None
    hearth = np.array(rooms[0].shape.centroid.coords[0])
    away = Point(hearth + 2 * (hearth - level.footprint.centroid.coords[0]))
    x, y = shapely.get_coordinates(shapely.shortest_line(ridge, away))[0]
    low, high = roof.underside(np.array([max(run - STACK_M[0], 0), run]))
    low, high = max(low, level.wall_top) + roof.thickness / 8, high + STACK_OVER_RIDGE_M
    wide, deep = STACK_M[0] / 2, STACK_M[1] / 2
    pot = lathed([(high + 0.08, 0.11), (high + 0.4, 0.085)], 8, Finish.PITCHED_ROOF)
    shells = [
        box((-wide, wide), (-deep, deep), (low, high), Finish.CHIMNEY),
        box((-wide - 0.05, wide + 0.05), (-deep - 0.05, deep + 0.05), (high, high + 0.08), Finish.STONE),
    ]
    shells += [placed(pot, (side * STACK_M[0] / 4, 0, 0)) for side in (-1, 1)]
    return Part("chimney", "Chimney", joined(shells), (x, y, 0), math.atan2(level.street[1], level.street[0]))


def mansard_dormers(level: Level, roof: Pitched) -> Iterator[Mesh]:
    """One over each window of the storey below. No room lies behind them, so their glass is dark."""
    steep, rim = slopes.beyond(roof.facets, roof.overhang + MANSARD_RUN_M), _eaves(roof)
    for window in (window for window in level.windows if len(window.rooms) == 1):
        half, face = min(window.width, WIDEST_DORMER_M) / 2, -window.passage.behind + 0.08
        span = LineString(window.widened(half - window.width / 2 + 0.1))
        if not (rim.dwithin(span, MANSARD_RUN_M) and shapely.dwithin(shapely.points(span.coords), steep, 0.9).all()):
            continue
        z = level.height + DORMER_SILL_M, level.height + DORMER_SILL_M + DORMER_HEIGHT_M
        back = face + MANSARD_RUN_M * (DORMER_SILL_M + DORMER_HEIGHT_M + 0.1) / MANSARD_RISE_M
        shells = [
            box((-half, half), (face, back), z, Finish.COPING),
            box((-half - 0.07, half + 0.07), (face - 0.1, back), (z[1], z[1] + 0.07), Finish.COPING),
            frame((-half, half), z, rectangle((0, 0.09), (face - 0.04, face)), Finish.WINDOW_FRAME),
            box((0.05 - half, half - 0.05), (face - 0.01, face), (z[0] + 0.05, z[1] - 0.05), Finish.SPANDREL),
            box((-0.025, 0.025), (face - 0.03, face), (z[0] + 0.09, z[1] - 0.09), Finish.WINDOW_FRAME),
        ]
        yield placed(joined(shells), (*window.middle, 0), window.turn)
