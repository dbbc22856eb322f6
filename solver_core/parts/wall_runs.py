"""The straight walls of a laid-out storey, as a user takes hold of them. Editing and the viewport's tools share it."""

import math
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import shapely
from shapely import LineString, Point
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.segments import (
    boundary_segments,
    directions_of,
    lines_of,
    segments_of,
    shared_lengths,
    shared_segments,
)
from solver_core.geometry.shapes import Floats, left_of, rounded
from solver_core.model.dimensions import Dimensions
from solver_core.model.elements import Room
from solver_core.model.plan import Storey
from solver_core.model.values import XY, Segment

REACH_M = 0.6
"""A point stands for the nearest wall within this distance."""
ON_WALL_M = 0.03
END_GAP_M = 0.03
"""An opening keeps this far from the face of the wall at which its own ends."""


@dataclass(frozen=True, eq=False)
class Run:
    """A straight stretch of wall between the same two sides, with the first on its left. None is outdoors."""

    ends: Floats
    sides: tuple[str, str | None]

    @property
    def length(self) -> float:
        return math.dist(*self.ends)

    @property
    def along(self) -> Floats:
        return (self.ends[1] - self.ends[0]) / self.length

    @property
    def segment(self) -> Segment:
        return rounded(self.ends[0]), rounded(self.ends[1])


def runs_near(storey: Storey, point: XY, reach: float = REACH_M) -> list[Run]:
    """The runs within reach of a point, the nearest first."""
    spot = Point(point)
    shapes = {room.name: shape for room in storey.rooms if (shape := room.shape).dwithin(spot, reach)}
    edges = {name: boundary_segments([shape.simplify(0.003)])[0] for name, shape in shapes.items()}
    rim = boundary_segments([storey.polygon.simplify(0.003)])[0]
    runs = [Run(ends, (name, None)) for name in edges for ends in shared_segments(edges[name], rim)]
    runs += [
        Run(ends, (one, other))
        for one, other in combinations(edges, 2)
        for ends in shared_segments(edges[one], edges[other])
    ]
    away = [LineString(run.ends).distance(spot) for run in runs]
    return [
        runs[at]
        for at in np.argsort(np.round(away, 4), kind="stable")
        if away[at] <= reach and runs[at].length > 2 * ON_WALL_M
    ]


def sides_at(storey: Storey, segment: Segment) -> list[str]:
    """The rooms in whose walls the middle of a segment lies."""
    middle = LineString(segment).centroid
    return [room.name for room in storey.rooms if room.shape.boundary.dwithin(middle, ON_WALL_M)]


def room_at(storey: Storey, point: XY) -> Room | None:
    return next((room for room in storey.rooms if shapely.intersects_xy(room.shape, *point)), None)


def place_in_wall(
    storey: Storey, dimensions: Dimensions, segment: Segment, outer: bool = False
) -> tuple[Segment, Run] | None:
    """A segment laid into the nearest wall that is long enough, and pushed clear of its ends, with that wall.

    It keeps its length and, as far as it can, its direction. `outer` allows outer walls only.
    """
    ends, width = np.array(segment), math.dist(*segment)
    middle, rim = ends.mean(axis=0), storey.polygon.boundary
    places = []
    for run in (run for run in runs_near(storey, rounded(middle)) if not outer or run.sides[1] is None):
        at_outer_wall = shapely.dwithin(rim, shapely.points(run.ends), ON_WALL_M)
        margins = np.where(at_outer_wall, dimensions.wall_inside, 0).clip(dimensions.inner_wall / 2) + END_GAP_M
        low = (middle - run.ends[0]) @ run.along - width / 2
        alignment = run.along @ (ends[1] - ends[0]) / width
        if (
            abs(alignment) > 0.9999
            and -1e-3 <= low <= run.length - width + 1e-3
            and LineString(run.ends).dwithin(Point(middle), 1e-3)
        ):
            # What lies in a wall already is not pushed about by more than it must.
            margins = np.minimum(margins, np.maximum([low, run.length - width - low], dimensions.inner_wall / 2))
        if run.length - margins.sum() >= width - 1e-3:
            low = np.clip(low, margins[0], run.length - margins[1] - width)
            place = run.ends[0] + np.outer((low, low + width), run.along)[:: 1 if alignment >= 0 else -1]
            cost = math.dist(place.mean(axis=0), middle) + (1 - abs(alignment)) * END_GAP_M
            places.append((round(cost, 4), (rounded(place[0]), rounded(place[1])), run))
    return min(places, key=lambda place: place[0])[1:] if places else None


def wall_at(storey: Storey, point: XY) -> Run | None:
    """The whole straight wall at a point: an edge of the outline, or a partition as far as a crossing or a corner.

    Its sides are those at the point.
    """
    if not (runs := runs_near(storey, point)):
        return None
    run = runs[0]
    rim = boundary_segments([storey.polygon])[0]
    if run.sides[1] is None:
        return Run(rim[shared_lengths(rim, run.ends[None])[:, 0].argmax()], run.sides)
    edges = boundary_segments([room.shape.simplify(0.003) for room in storey.rooms])[0]
    at = (edges - run.ends[0]) @ run.along
    in_line = (np.abs((edges - run.ends[0]) @ left_of(*run.ends)) < ON_WALL_M).all(axis=1)
    low, high = 0.0, run.length
    faces = [np.sort(at[in_line & (way * (at[:, 1] - at[:, 0]) > 0)], axis=1) for way in (1, -1)]
    # The wall goes on while a room on one side does, and there is a room on the other side too.
    for _ in edges:
        before = low, high
        for sign, end in (-1, low), (1, high):
            beyond = [
                face[(face[:, 0] < end + sign * ON_WALL_M) & (face[:, 1] > end + sign * ON_WALL_M)] for face in faces
            ]
            if all(map(len, beyond)) and any(np.abs(face[0] - end).min() > ON_WALL_M for face in beyond):
                stops = [face[0, int(sign > 0)] for face in beyond]
                low, high = (max(stops), high) if sign < 0 else (low, min(stops))
        if (low, high) == before:
            break
    return Run(run.ends[0] + np.outer((low, high), run.along), run.sides)


def chord_through(shape: BaseGeometry, segment: Segment) -> Segment | None:
    """The line of a segment from wall to wall of a room, if its middle lies in that room."""
    ends = np.array(segment)
    step = (ends[1] - ends[0]) / math.dist(*segment) * shape.length
    middle = ends.mean(axis=0)
    inside = LineString([middle - step, middle + step]) & shape
    if inside.is_empty or not shape.contains(Point(middle)):
        return None
    chord = min(segments_of(inside), key=lambda part: LineString(part).distance(Point(middle)))
    return rounded(chord[0]), rounded(chord[1])


def finished_wall(room: Room, segment: Segment) -> Segment | None:
    """The wall of a room that a finish is for: the nearest that runs the way its segment does."""
    edges = boundary_segments([room.shape.simplify(0.003)])[0]
    edges = edges[directions_of(edges) @ directions_of(np.array([segment]))[0] > 0.9]
    if not len(edges):
        return None
    first, second = edges[shapely.distance(lines_of(edges), LineString(segment).centroid).argmin()]
    return rounded(first), rounded(second)
