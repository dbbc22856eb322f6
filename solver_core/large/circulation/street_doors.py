"""Places street doors for a storey whose brief gives none."""

import math
from collections.abc import Sequence
from contextlib import suppress

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.segments import directions_of, lengths_of
from solver_core.geometry.shapes import Floats, grown, normal_into, strip
from solver_core.large.circulation.corridors import CorridorPlan
from solver_core.layout.problem.posing import Stage
from solver_core.runtime.refusal import Obstacle, Refusal

DOUBLE_DOOR_M = 1.3
"""A street door is at least this wide."""
STEP_M = 2.0
"""Street doors are tried this far apart along a wall."""
BACK_DOOR_COST_M = 5.0
"""A door that is not on the street costs as much as this length of passage."""
HOME_CUT_COST_M = 4.0
"""A passage that cuts into a home costs as much as this length more, and half as much again for each further piece."""
DETOUR_COST_PER_M = 0.5
"""Each metre between a door and the stairs costs as much as this many metres of passage."""
TRIED_PLACES = 40
"""Only this many places for a door, those nearest the stairs, are compared."""
LOBBY_DEPTH_M = 7
"""Cores keep clear of this depth of floor behind the entrance."""
DOOR_MARGINS_M = 0.6
"""A wall takes the main door only if it is this much longer than the door."""
DOOR_PLACE_SHARES = (0.5, 0.35, 0.65, 0.2, 0.8)
"""The main door is tried at these shares of the way along a long wall."""
LONG_WALL_DOORS = 5
"""A wall is long if it measures more than this many widths of the door."""
STREET_REACH_M = 3
"""A wall is on the street if it lies this close to the floor's convex hull."""


def door_width(stage: Stage) -> float:
    return max(stage.site.brief.dimensions.entrance_width, DOUBLE_DOOR_M)


def main_door(stage: Stage, cores: Sequence[Polygon] = ()) -> Floats:
    """Return a door near the middle of the longest wall on the street, where no core stands behind it."""
    walls = stage.lines(stage.site.doorable)
    walls = walls[lengths_of(walls) > door_width(stage) + DOOR_MARGINS_M]
    merits = np.round(lengths_of(walls) * (1 + _on_street(stage, walls.mean(axis=1))), 2)
    for wall in walls[np.argsort(-merits, kind="stable")]:
        for share in DOOR_PLACE_SHARES if math.dist(*wall) > LONG_WALL_DOORS * door_width(stage) else (0.5,):
            door = _door(stage, wall[0] + share * (wall[1] - wall[0]), directions_of(wall[None])[0])
            if not shapely.intersects(way_behind(stage, door), cores).any():
                return door
    raise Refusal(Obstacle.DOOR, "no wall can take the entrance")


def way_behind(stage: Stage, door: Floats, further: float = 0) -> BaseGeometry:
    """Return the floor behind a door that is kept clear of cores, for a lobby or passage."""
    return grown(strip(door, normal_into(door, stage.floor), 0, LOBBY_DEPTH_M + further), 1)


def door_near(
    plan: CorridorPlan, goal: Floats, homes: Sequence[Polygon], within: BaseGeometry | None = None
) -> tuple[Floats, Polygon]:
    """Return the door and passage that lead most directly to a point, and disturb the fewest of these homes.

    It lies `within` these lines of the brief, or by default anywhere that a front door may.
    """
    stage, half = plan.stage, plan.section.width / 2
    walls = stage.lines(stage.site.doorable if within is None else within)
    corners = shapely.get_coordinates([*homes, *(block.shape for block in plan.blocks), plan.shape])
    spots = []
    for wall, along, length in zip(walls, directions_of(walls), lengths_of(walls)):
        meeting = (corners[shapely.dwithin(shapely.LineString(wall), shapely.points(corners), 0.05)] - wall[0]) @ along
        stops = np.unique(np.round([*(meeting - half), *(meeting + half), *np.arange(half, length, STEP_M)], 6))
        spots += [(wall[0] + at * along, along) for at in stops if half - 1e-3 <= at <= length - half + 1e-3]
    options = []
    for point, along in sorted(spots, key=lambda spot: round(math.dist(spot[0], goal), 3))[:TRIED_PLACES]:
        with suppress(Refusal):
            passage = plan.way_in(door := _door(stage, point, along))
            cut = [home for home in homes if (home & passage).area > 0.2]
            pieces = sum(part.area > 0.2 for home in cut for part in shapely.get_parts(home - passage))
            cost = (
                (passage - plan.shape).area / (2 * half)
                + DETOUR_COST_PER_M * math.dist(point, goal)
                + HOME_CUT_COST_M * (len(cut) + pieces) / 2
            )
            options.append((round(cost + BACK_DOOR_COST_M * (not _on_street(stage, point[None])[0]), 3), door, passage))
    if not options:
        raise Refusal(Obstacle.ACCESS, "no straight passage leads from the street to a corridor")
    return min(options, key=lambda option: option[0])[1:]


def _door(stage: Stage, middle: Floats, along: Floats) -> Floats:
    return middle + np.outer((-0.5, 0.5), along * door_width(stage))


def _on_street(stage: Stage, points: Floats) -> Floats:
    return shapely.dwithin(stage.floor.convex_hull.boundary, shapely.points(points), STREET_REACH_M).astype(float)
