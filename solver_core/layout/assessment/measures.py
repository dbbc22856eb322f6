"""Takes the measures of a layout's rooms that the table of prices looks at."""

import numpy as np
import shapely
from shapely import Polygon

from solver_core.geometry.segments import boundary_segments, directions_of, lengths_of, shared_lengths, shared_spans
from solver_core.geometry.shapes import circles_in, opened
from solver_core.layout.assessment.meetings import Meetings
from solver_core.layout.problem.problem import Problem
from solver_core.prices.shapes import SMALL_ROOM_M2, Form, PlacedRoom, tail_area, unfilled_share

SHORT_JOG_M = 0.42
"""A piece of partition that is shorter than this is a jog."""
SQUARE_COSINE = 0.09
"""A partition meets the facade squarely while the cosine of their angle is below this, which is about 5 degrees."""
SHARP_TIP = 3
"""A skewed partition counts up to this many times more as its angle closes."""
FACE_M = 0.5
"""A room lies on a facade, or on a face of a bearing wall, when it has this much of it."""
ARM_M, LEAST_ARM_M2 = 1.5, 0.5
"""A part of a room is an arm if it is narrower than the first and larger than the second."""
DOOR_ROOM_M = 1.3
"""A corridor needs this much of each wall in which it has a door."""


def placed_rooms(meetings: Meetings, shapes: list[Polygon]) -> list[PlacedRoom]:
    """The rooms of the problem, which have these shapes, in its order."""
    problem = meetings.problem
    widths, areas, bounds = circles_in(shapes, 0.01)[1].tolist(), shapely.area(shapes).tolist(), shapely.bounds(shapes)
    centres, sides = (
        shapely.get_coordinates(shapely.centroid(shapes)).tolist(),
        (bounds[:, 2:] - bounds[:, :2]).tolist(),
    )
    notches, jogs, skews = _corners(meetings)
    bearing_walls, lit = _bearing_walls(meetings), meetings.on(problem.light).sum(axis=1) > FACE_M
    placed: list[PlacedRoom] = []
    for at, (room, shape, area) in enumerate(zip(problem.rooms, shapes, areas)):
        own = meetings.own[room.name]
        edges, (width, depth) = meetings.edges[own], sides[at]
        form = Form(area, widths[at], (width, depth), tuple(centres[at]), abs(area / room.target - 1))
        form.notches, form.bearing_walls = notches[at], bearing_walls[at]
        if width * depth - area > 1e-3:
            form.islands = len(shape.interiors)
            if not room.kind.circulation:
                form.unfilled = unfilled_share(shape)
                form.tail = tail_area(shape, form.width) if len(edges) > 4 else 0.0
        one = PlacedRoom(room, form, shape, placed, jogs[at], skews[at])
        if form.tail > LEAST_ARM_M2 and form.width > ARM_M:
            one.arm, one.reaches_by_arm = _arm(problem, room.name, shape)
        if room.kind.daylight and room.target > SMALL_ROOM_M2 and lit[own].any():
            facade = shapely.multilinestrings(edges[lit[own]])
            one.from_facade = float(shapely.distance(facade, shapely.points(edges[:, 0])).max())
        one.beyond_doors = _beyond_doors(meetings, room.name, shape) if room.stretch else 0.0
        placed.append(one)
    return placed


def _arm(problem: Problem, name: str, shape: Polygon) -> tuple[float, bool]:
    """The floor in a room's thin arms, and whether its body lacks a wall that it must have."""
    body = opened(shape, ARM_M)
    if body.is_empty or (arm := shape.area - body.area) < LEAST_ARM_M2:
        return 0.0, False
    edges = boundary_segments([body])[0]
    needed = [one for one in problem.own_contacts[name] if one.weight is None and one.length > FACE_M]
    return arm, any(shared_lengths(edges, one.lines).sum() < FACE_M for one in needed)


def _corners(meetings: Meetings) -> list[list[float]]:
    """For each room, its inward corners and its jogs that partitions make, and its partitions that are skewed."""
    problem, edges, following = meetings.problem, meetings.edges, meetings.following
    along, lengths = directions_of(edges), lengths_of(edges)
    outer = shared_lengths(edges, problem.edges, 2e-3).sum(axis=1) > 0.5 * lengths
    cosine = np.abs((along * along[following]).sum(axis=1))
    skewed = (outer != outer[following]) * (cosine > SQUARE_COSINE) * bool(problem.wings) * (1 + SHARP_TIP * cosine**4)
    counted = meetings.notches(problem.rim), (lengths < SHORT_JOG_M) & ~outer, skewed
    return [np.bincount(meetings.owner, values).tolist() for values in counted]


def _bearing_walls(meetings: Meetings) -> list[float]:
    counts = np.zeros(len(meetings.problem.rooms))
    for faces in meetings.problem.bearing:
        counts += np.all(
            [np.bincount(meetings.owner, meetings.on(face).sum(axis=1)) > FACE_M for face in faces], axis=0
        )
    return counts.tolist()


def _beyond_doors(meetings: Meetings, name: str, shape: Polygon) -> float:
    """The area of a corridor outside the least box that has room for a door in every wall that needs one."""
    problem = meetings.problem
    others = [link.room for link in problem.links if name in link.others]
    others += [other for link in problem.links if link.room == name for other in link.others]
    walls = [meetings.edges[meetings.own[other]] for other in others]
    walls += [contact.lines for contact in problem.contacts if name in contact.rooms and contact.weight is None]
    if not walls:
        return 0.0
    own = meetings.edges[meetings.own[name]]
    spans = shared_spans(own, np.concatenate(walls))
    edge, line = np.nonzero(spans[1] - spans[0] > 1e-4)
    if not len(edge):
        return 0.0
    runs = own[edge, 0] + np.array([span[edge, line] for span in spans])[:, :, None] * directions_of(own)[edge]
    wall = np.searchsorted(np.cumsum([len(wall) for wall in walls]), line, "right")
    among = (wall == np.unique(wall)[:, None])[:, :, None]
    low = np.where(among, runs.max(axis=0), -np.inf).max(axis=1).min(axis=0) - DOOR_ROOM_M
    high = np.where(among, runs.min(axis=0), np.inf).min(axis=1).max(axis=0) + DOOR_ROOM_M
    return shape.area - shapely.clip_by_rect(shape, *np.minimum(low, high) - 1e-6, *np.maximum(low, high) + 1e-6).area
