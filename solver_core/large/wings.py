"""Reads a floor as wings: its largest rectangle, then the largest of what is left, each with the scraps beside it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.cleaning import absorb, without_necks
from solver_core.geometry.frame import Frame, main_directions
from solver_core.geometry.segments import boundary_segments, directions_of, lengths_of, shared_lengths
from solver_core.geometry.shapes import Floats, areas_of, grown, opened, polygons_of

NARROWEST_M = 3.4
"""A rectangle narrower than this is no wing."""
SMALLEST_M2 = 30
"""A rectangle smaller than this is no wing."""
BAY_M = 5.0
"""A projection no deeper than this only deepens the rooms behind it."""
RAGGED_M = 0.2
"""An outline may stray this far into a wing's rectangle."""
CLOSEST_LINES_M = 1.5 * RAGGED_M
"""The coordinates at which a rectangle may end are more than this far apart."""
NECK_M = 1.0
"""A wing's region does not reach through a neck narrower than this."""
MOST_LINES = 40
"""The search for the largest rectangle tries at most this many coordinates on each axis."""
SQUARE_BONUS = 1.15
"""A rectangle that is square to the storey's frame counts as this many times its area."""
SAME_ANGLE_RADIANS = math.radians(0.6)
"""A wall within this angle of the storey's frame counts as square to it."""
FAR_M = 1e4
"""A line or box that reaches this far passes beyond any building."""
GRID_M = 1e-6
"""Unions and differences snap to a grid this fine, so that nearly coincident edges merge."""
FREE_SIDES_SHARE = 0.4
"""A shallow rectangle is still a wing if more than this share of each long side is on the outline."""
SIDE_REACH_M = 2.0
"""A line counts as running along a wing's side if it lies within this distance."""


@dataclass(frozen=True, eq=False)
class Wing:
    frame: Frame
    """Its x axis runs along the wing."""
    bounds: tuple[float, float, float, float]
    """These are the bounds of the wing's rectangle in its frame."""
    region: BaseGeometry
    """This is the wing's part of the floor, with the scraps beside its rectangle."""

    @property
    def length(self) -> float:
        return self.bounds[2] - self.bounds[0]

    @property
    def breadth(self) -> float:
        return self.bounds[3] - self.bounds[1]

    def box(self, along: float = 0, across: float = 0) -> Polygon:
        left, bottom, right, top = self.bounds
        return self.frame.shape_out(shapely.box(left - along, bottom - across, right + along, top + across))

    def turned(self) -> "Wing":
        left, bottom, right, top = self.bounds
        frame = Frame(self.frame.origin, np.array([self.frame.axes[1], -self.frame.axes[0]]))
        return Wing(frame, (bottom, -right, top, -left), self.region)

    def usual_sides(self) -> tuple[float, float]:
        """Return where the floor ends across the wing over most of its length, so only a long bay counts."""
        local = self.frame.shape_in(self.region)
        stops = np.linspace(self.bounds[0], self.bounds[2], 22)[1:-1]
        cuts = shapely.intersection(shapely.linestrings([[(at, -FAR_M), (at, FAR_M)] for at in stops]), local)
        low, high = np.nan_to_num(shapely.bounds(cuts)[:, 1::2], nan=self.bounds[1]).T
        return min(float(np.sort(low)[11]), self.bounds[1]), max(float(np.sort(high)[8]), self.bounds[3])

    def sides_on(self, lines: Floats) -> Floats:
        """Return how much of the wing's lower, far, upper and near side runs along these lines."""
        left, bottom, right, top = self.bounds
        corners = self.frame.points_out([(left, bottom), (right, bottom), (right, top), (left, top)])
        sides = np.stack([corners, np.roll(corners, -1, axis=0)], axis=1)
        return np.minimum(shared_lengths(sides, lines, SIDE_REACH_M).sum(axis=1), lengths_of(sides))


def wings_of(floor: Polygon, inherited: Sequence[Wing] = ()) -> list[Wing]:
    """Share the floor out among wings. Those of a storey above are kept where they still fit."""
    edges = boundary_segments([floor])[0]
    wings = [wing for wing in inherited if (wing.box() - floor).area < RAGGED_M * wing.box().length]
    rest = areas_of(shapely.difference(floor, shapely.union_all([wing.box() for wing in wings]), grid_size=GRID_M))
    while wing := max(_rectangles(rest), key=_merit, default=None):
        rest = areas_of(shapely.difference(rest, wing.box(), grid_size=GRID_M))
        wing = wing.turned() if wing.breadth > wing.length else wing
        sides = wing.sides_on(edges)
        if not wings or wing.breadth > BAY_M or min(sides[0], sides[2]) > FREE_SIDES_SHARE * wing.length:
            wings.append(wing.turned() if sides[1::2].sum() > sides[::2].sum() + 0.01 else wing)
    return _with_scraps(wings, floor)


def _merit(wing: Wing) -> float:
    return round(wing.length * wing.breadth * (SQUARE_BONUS if wing.frame.axes[0, 1] == 0 else 1), 3)


def _rectangles(rest: BaseGeometry) -> Iterator[Wing]:
    for part in polygons_of(opened(rest, NARROWEST_M - 0.1)):
        angles = [angle * (abs(angle) > SAME_ANGLE_RADIANS) for angle in main_directions(part, 0.15)]
        for angle in dict.fromkeys(angles) if part.area >= SMALLEST_M2 else ():
            frame = Frame.turned(angle)
            if bounds := _largest_box(frame.shape_in(part)):
                yield Wing(frame, bounds, Polygon())


def _largest_box(shape: Polygon) -> tuple[float, float, float, float] | None:
    edges = boundary_segments([shape])[0]
    xs, ys = _lines(edges, 0), _lines(edges, 1)
    cells = shapely.box(xs[:-1, None], ys[None, :-1], xs[1:, None], ys[None, 1:])
    missing = shapely.area(cells) - shapely.area(shapely.intersection(cells, shape))
    inside = missing <= np.minimum(RAGGED_M * np.maximum.outer(np.diff(xs), np.diff(ys)), 0.3 * shapely.area(cells))
    # Several walls that are each slightly askew take more from a large cell than one could.
    inside |= (missing < 0.02 * shapely.area(cells)) & shapely.covers(grown(shape, CLOSEST_LINES_M), cells)
    best, most = None, SMALLEST_M2 - 0.01
    rows = np.arange(1, len(ys))
    for first in range(len(xs) - 1):
        solid = np.logical_and.accumulate(inside[first:], axis=0)
        bottom = np.maximum.accumulate(np.where(solid, 0, rows), axis=1)
        width, depth = xs[first + 1 :, None] - xs[first], ys[1:] - ys[bottom]
        areas = np.round(width * depth * (np.minimum(width, depth) >= NARROWEST_M), 3)
        if areas.size and areas.max() > most:
            column, row = np.unravel_index(areas.argmax(), areas.shape)
            most = areas.max()
            best = float(xs[first]), float(ys[bottom[column, row]]), float(xs[first + 1 + column]), float(ys[row + 1])
    return best


def _lines(edges: Floats, axis: int) -> Floats:
    """Return where a rectangle could end, preferring long walls to steps along slanted ones."""
    across = np.abs(directions_of(edges)[:, axis]) < 0.05
    ends = edges[np.argsort(-np.round(lengths_of(edges) * (0.1 + across), 3), kind="stable"), :, axis]
    wanted = ends.ravel().tolist()
    step = max(1.0, float(np.ptp(ends)) / 24)
    for edge in edges[(np.abs(edges[:, 1] - edges[:, 0]).min(axis=1) > 2 * RAGGED_M)]:
        wanted += np.arange(edge[:, axis].min(), edge[:, axis].max(), step).tolist()
    lines: list[float] = []
    for number, at in enumerate(wanted):
        spacing = CLOSEST_LINES_M if number < min(ends.size, MOST_LINES // 2) else 0.6 * step
        if len(lines) < MOST_LINES and all(abs(at - line) > spacing for line in lines):
            lines.append(at)
    return np.array(sorted(lines))


def _with_scraps(wings: list[Wing], floor: Polygon) -> list[Wing]:
    """Each wing takes its rectangle, then what lies beside it, then what lies beyond its ends."""
    regions: dict[str, Polygon] = {}
    rest: BaseGeometry = floor
    for along, across in (0, 0), (0, FAR_M), (FAR_M, 0):
        for number, wing in enumerate(wings):
            claim = shapely.intersection(rest, wing.box(along, across), grid_size=GRID_M)
            pieces = [piece for piece in polygons_of(claim) if (piece & wing.box(0.01, 0.01)).area > 0.008]
            own = [regions[str(number)]] if str(number) in regions else []
            if grown_wing := polygons_of(shapely.union_all(own + pieces, grid_size=GRID_M)):
                regions[str(number)] = max(grown_wing, key=lambda part: (part & wing.box()).area)
                rest = areas_of(shapely.difference(rest, regions[str(number)], grid_size=GRID_M))
    regions = without_necks(regions, NECK_M)
    rest = floor - shapely.union_all([grown(region, 2e-5) for region in regions.values()])
    regions = without_necks(
        absorb(regions, [part for part in polygons_of(rest) if part.area > 5e-4 * part.length]), NECK_M
    )
    return [replace(wings[int(number)], region=region) for number, region in regions.items()]
