"""Makes a drawn or surveyed polygon fit to plan in."""

import math
from collections.abc import Sequence
from typing import Any

import networkx as nx
import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely import Polygon

from solver_core.errors import InputError
from solver_core.files.importers.limits import MAX_POINTS, require_at_most
from solver_core.files.importers.options import Tell
from solver_core.geometry.frame import main_directions, square_to
from solver_core.geometry.segments import boundary_segments, lengths_of
from solver_core.geometry.shapes import Floats, polygons_of, ring_of, rounded
from solver_core.model.values import MAX_CORNERS

NOISE_M = 0.04
"""A corner this near the line between its neighbours is no corner."""
TINY_EDGE_M = 0.1
SQUARE_WITHIN_RADIANS = math.radians(3)
MAX_SQUARING_M = 0.05
UNSEEN_M = 0.005
"""A smaller change is not worth telling."""
LEAST_HOLE_M2 = 0.5
STRAY_SHARE = 0.01
"""A loop in the outline with less of its area is a slip of the pen."""
PARALLEL_DETERMINANT = 1e-9
"""Two edges are parallel if the determinant of their directions is no more than this."""
ROUNDINGS_IN_UNSEEN = 5
"""A ring is left as it is if squaring moves it by less than the unseen distance divided by this."""


def polygon_from(rings: Sequence[ArrayLike], tell: Tell) -> Polygon:
    """Return an outer ring and its holes as a valid polygon."""
    points = [np.asarray(ring, dtype=float) for ring in rings]
    require_at_most(sum(map(len, points)), MAX_POINTS, "points in one polygon", "Simplify it.")
    if len(np.unique(points[0], axis=0)) < 3:
        raise InputError("the outline has fewer than 3 different corners.")
    polygon = Polygon(points[0], [ring for ring in points[1:] if len(ring) > 2])
    _refuse_intricate(polygon)
    if polygon.is_valid:
        return polygon
    parts = polygons_of(shapely.make_valid(polygon))
    if not parts:
        raise InputError("the outline has no area: its corners lie on one line.")
    if (stray := sum(part.area for part in parts[1:])) > STRAY_SHARE * parts[0].area:
        raise InputError("the outline crosses itself, or a hole lies outside it. Put its corners in order round it.")
    tell(f"the outline touched or crossed itself, and {stray:.2f} m² of it was left out.")
    return parts[0]


def cleaned(polygon: Polygon, tell: Tell) -> Polygon:
    """Return the polygon without repeated and collinear points, tiny edges, pinholes and survey noise, and rounded as
    plans are.
    """
    holes = [ring for ring in polygon.interiors if Polygon(ring).area >= LEAST_HOLE_M2]
    if dropped := len(polygon.interiors) - len(holes):
        tell(f"holes under {LEAST_HOLE_M2} m² were filled: {dropped}.")
    _refuse_intricate(polygon)
    result = given = Polygon(polygon.exterior, holes)
    for step in _simplified, _without_tiny_edges, _simplified, _squared, _simplified, _rounded:
        if (changed := step(result)).is_valid and not changed.is_empty:
            result = changed
    corners = int(shapely.get_num_coordinates(result)) - 1 - len(holes)
    require_at_most(corners, MAX_CORNERS, "corners", "Simplify the outline.")
    if (moved := given.boundary.hausdorff_distance(result.boundary)) > UNSEEN_M:
        before = int(shapely.get_num_coordinates(given)) - 1 - len(holes)
        tell(
            f"the outline was tidied from {before} corners to {corners}. It moved by up to {100 * moved:.1f} cm, "
            f"and its area went from {given.area:.2f} to {result.area:.2f} m²."
        )
    return result


def _refuse_intricate(polygon: Polygon) -> None:
    """Cleaning seldom halves the corners that a quick pass leaves, and takes long on so many."""
    rough = shapely.simplify(polygon.boundary, NOISE_M / 2, preserve_topology=False)
    require_at_most(int(shapely.get_num_coordinates(rough)) / 2, MAX_CORNERS, "corners", "Simplify the outline.")


def _rings(polygon: Polygon) -> list[Floats]:
    return [shapely.get_coordinates(ring)[:-1] for ring in shapely.get_rings(polygon)]


def _polygon(rings: Sequence[Sequence[Floats] | Floats]) -> Polygon:
    return Polygon(rings[0], rings[1:]) if min(map(len, rings)) > 2 else Polygon()


def _rounded(polygon: Polygon) -> Polygon:
    return _polygon([np.array(ring_of(ring)) for ring in shapely.get_rings(polygon)])


def _simplified(polygon: Polygon) -> Polygon:
    """Douglas and Peucker's method keeps a ring's first point and the farthest from it, so those are tried again."""
    rings = []
    for ring in _rings(polygon.simplify(NOISE_M / 2)):  # type: ignore[arg-type]
        corners = list(ring)
        while len(corners) > 3:
            points = np.array(corners)
            chords = shapely.linestrings(np.stack([np.roll(points, 1, axis=0), np.roll(points, -1, axis=0)], axis=1))
            offsets = shapely.distance(shapely.points(points), chords)
            if offsets.min() > NOISE_M:
                break
            del corners[int(offsets.argmin())]
        rings.append(corners)
    return _polygon(rings)


def _without_tiny_edges(polygon: Polygon) -> Polygon:
    """The edges on either side are carried on until they meet, or else meet halfway."""
    rings = []
    for ring in _rings(polygon):
        while len(ring) > 4:
            lengths = np.hypot(*(np.roll(ring, -1, axis=0) - ring).T)
            if lengths[index := int(lengths.argmin())] >= TINY_EDGE_M:
                break
            before, start, end, after = np.take(ring, range(index - 1, index + 3), axis=0, mode="wrap")
            meeting, ways = (start + end) / 2, np.column_stack([start - before, end - after])
            if abs(np.linalg.det(ways)) > PARALLEL_DETERMINANT:
                crossing = start + np.linalg.solve(ways, end - start)[0] * (start - before)
                meeting = crossing if math.dist(crossing, meeting) < TINY_EDGE_M else meeting
            ring[index] = meeting
            ring = np.delete(ring, (index + 1) % len(ring), axis=0)
        rings.append(ring)
    return _polygon(rings)


def _squared(polygon: Polygon) -> Polygon:
    """Square the edges that are nearly square to the main direction, where that moves them only a little."""
    edges = boundary_segments([polygon])[0]
    slack = np.minimum(SQUARE_WITHIN_RADIANS, 2 * MAX_SQUARING_M / lengths_of(edges))
    edges = edges[square_to(edges, main_directions(polygon)[0], slack)]  # type: ignore[arg-type]
    lengths, (dx, dy) = lengths_of(edges), (edges[:, 1] - edges[:, 0]).T
    angle = float(np.angle(np.sum(lengths**2 * np.exp(4j * np.arctan2(dy, dx))))) / 4
    if abs(angle) * lengths.max() < MAX_SQUARING_M:
        angle = 0.0
    axes = np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])
    rings = []
    for ring in _rings(polygon):
        turned = (ring - ring[0]) @ axes.T
        steps = np.abs(np.roll(turned, -1, axis=0) - turned)
        for axis in 0, 1:
            level = steps[:, axis] <= math.tan(SQUARE_WITHIN_RADIANS) * steps[:, 1 - axis]
            runs = nx.Graph([(index, (index + 1) % len(ring)) for index in np.flatnonzero(level).tolist()])
            for run in map(sorted, nx.connected_components(runs)):
                values = turned[run, axis]
                if np.abs(values - values.mean()).max() <= MAX_SQUARING_M:
                    turned[run, axis] = values.mean()
        squared = turned @ axes + ring[0]
        rings.append(squared if np.abs(squared - ring).max() > UNSEEN_M / ROUNDINGS_IN_UNSEEN else ring)
    return _polygon(rings)


def envelope_of(polygon: Polygon) -> dict[str, Any]:
    """Return the polygon as a storey of a brief."""
    outline, *holes = ([rounded(corner) for corner in ring] for ring in _rings(polygon))
    return {"outline": outline, "holes": holes}
