"""Where a click really goes: onto the grid or a round angle. Needs no bpy."""

import math
from collections.abc import Sequence

import shapely

from solver_core.for_blender.geometry import XY, rounded

INCH_M = 0.0254
METRIC_STEPS_M = (0.05, 0.1, 0.5, 1.0, 5.0, 10.0)
IMPERIAL_STEPS_M = tuple(inches * INCH_M for inches in (2, 6, 12, 24, 120, 600))
LEAST_STEP_PIXELS = 9
ANGLE_STEP_DEGREES = 15
SQUARE_PULL_DEGREES = 10
"""Right angles are the commonest, so they catch from further away."""


def grid_step(metres_per_pixel: float, imperial: bool) -> float:
    """The finest step that a hand can still aim at."""
    steps = IMPERIAL_STEPS_M if imperial else METRIC_STEPS_M
    return next((step for step in steps if step >= LEAST_STEP_PIXELS * metres_per_pixel), steps[-1])


def on_grid(point: XY, step: float) -> XY:
    return rounded((round(point[0] / step) * step, round(point[1] / step) * step))


def heading(start: XY, point: XY) -> XY:
    """The unit direction at the round angle that is nearest to the point."""
    angle = math.degrees(math.atan2(point[1] - start[1], point[0] - start[0]))
    step = 90 if abs(math.remainder(angle, 90)) <= SQUARE_PULL_DEGREES else ANGLE_STEP_DEGREES
    angle = math.radians(step * round(angle / step))
    return round(math.cos(angle), 12), round(math.sin(angle), 12)


def along(start: XY, direction: XY, length: float) -> XY:
    return rounded((start[0] + length * direction[0], start[1] + length * direction[1]))


def next_corner(corners: Sequence[XY], point: XY, step: float) -> XY:
    """At a round angle from the last corner, and level with an earlier corner or else at a round length."""
    if not corners:
        return on_grid(point, step)
    last = corners[-1]
    direction = heading(last, point)
    length = (point[0] - last[0]) * direction[0] + (point[1] - last[1]) * direction[1]
    level = [
        (corner[axis] - last[axis]) / direction[axis]
        for corner in corners[:-1]
        for axis in (0, 1)
        if abs(direction[axis]) > 0.5
    ]
    close = [other for other in level if other > step / 2 and abs(other - length) < 0.6 * step]
    return along(
        last, direction, min(close, key=lambda other: abs(other - length), default=round(length / step) * step)
    )


def on_walls(corners: Sequence[XY], point: XY, step: float, walls: shapely.MultiLineString, reach: float) -> XY:
    """The next corner of a room: a corner of the walls within reach, a place on a wall, or else as for an outline."""
    free, spot = next_corner(corners, point, step), shapely.Point(point)
    if walls.is_empty or not walls.dwithin(spot, reach):
        return free
    ends = shapely.get_coordinates(walls)
    if math.dist(nearest := min(ends, key=lambda end: math.dist(end, point)), point) <= reach:
        return rounded(nearest)
    if corners:
        ray = shapely.LineString(
            [corners[-1], along(corners[-1], heading(corners[-1], point), math.dist(corners[-1], point) + 2 * reach)]
        )
        if crossings := [
            one for one in shapely.get_parts(ray & walls) if one.geom_type == "Point" and one.dwithin(spot, 2 * reach)
        ]:
            return rounded(min(crossings, key=spot.distance).coords[0])
    return rounded(shapely.shortest_line(walls, shapely.Point(free)).coords[0])


def rectangle(first: XY, second: XY) -> tuple[XY, ...]:
    (left, right), (bottom, top) = sorted((first[0], second[0])), sorted((first[1], second[1]))
    return tuple(map(rounded, ((left, bottom), (right, bottom), (right, top), (left, top))))


def rectangle_about(centre: XY, size: XY) -> tuple[XY, ...]:
    (x, y), (width, depth) = centre, size
    return rectangle((x - width / 2, y - depth / 2), (x + width / 2, y + depth / 2))
