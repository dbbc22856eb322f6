"""With the topology fixed, slides the walls to meet the sizes while doors, widths and contacts are kept.

Areas are quadratic in the walls' positions, so each round solves their linearisation within a shrinking reach.
"""

import math
from functools import lru_cache
from itertools import product

import numpy as np
import shapely

from solver_core.geometry.cleaning import Layout, whole_rooms
from solver_core.geometry.segments import Ints, boundary_segments, directions_of, shared_lengths
from solver_core.geometry.shapes import Floats, circles_in
from solver_core.layout.assessment.measures import SHORT_JOG_M
from solver_core.layout.assessment.meetings import Meetings
from solver_core.layout.problem.problem import Problem, RoomSpec
from solver_core.layout.walls.wall_graph import WALL, Partition, partition_of
from solver_core.model.limits import SAFE_WALKER_M
from solver_core.prices.shapes import Form, jog, narrow_room, notch, oblong_room, size_miss
from solver_core.prices.table import Subject
from solver_core.runtime.linear_programme import Hinges

REQUIRED = 16.0
"""Each metre by which a requirement is missed costs this much, which no wish of the table of prices outweighs."""
MARGIN_M = 0.015
"""Requirements are met by this much more, so that rounding cannot break them."""
AREA_ERRORS = np.array([0.0, 0.04, 0.12, 0.4])
"""The price of a room's area is sampled at these errors, and taken to be straight between them."""
AREA_MARGIN = 0.02
"""An area keeps this share of its target inside its range."""
USUAL_SQUARENESS = 0.6
"""An oblong room's price is taken to be straight in its width, with its slope at this squareness."""
JOG_M = SHORT_JOG_M + 2 * MARGIN_M
"""A piece of partition either closes up or grows to this length, at which it is no jog."""
COLLAPSIBLE_M = 0.75
"""A return of up to this length is closed, to save its notch, if that costs little."""
JOG_CLOSING_M, JOG_GROWING_M, NOTCH_CLOSING_M, CORNER_CLOSING_M = 0.03, 0.05, 0.22, 0.8
"""A jog or a notch has one price whatever its length, which a linear programme cannot express. So the price is spread
over these lengths: to close a jog, to lengthen one, to close a notch, and to meet a corner of the floor.
"""
FRAME_M = 0.15
"""This much wall should be left beside a door or window."""
TIGHT_FRAME, TIGHT_DOOR, TIGHT_PASSAGE, TIGHT_NECK = 0.8, 0.55, 2.0, 0.55
"""Each metre that is lacking costs this much: of that wall, of a door's full width, and of a corridor's width in a
room and at a neck. These keep the doors easy to place, and are no part of a layout's price.
"""
NECK_M = SAFE_WALKER_M + 2 * MARGIN_M
"""An inward corner stays this far from whatever it looks at."""
NECK_SEEN_M = 2.5
"""What lies further from an inward corner than this cannot come too close in one round."""
SHALLOW_CORNER_M, SLIT_M = 0.35, 0.55
"""A corner between shorter walls than the first, before a gap narrower than the second, is left to close up."""
NEAR_WALL_M = 1.5
"""A wall this close to a point that its room must cover, or to a limit of its shaft, is held on its right side."""
HELD_SHARE = 0.6
"""A door or contact of which a room has this share is widened there, and not sought in another room."""
INERTIA = 0.005
"""Each metre that a wall moves costs this much, so that walls with no reason to move stay."""


def slide_walls(problem: Problem, layout: Layout, reach: float, variant: int) -> Layout | None:
    """One round, in which no wall moves further than `reach`. None if the walls would tangle."""
    partition = partition_of(problem, layout, variant)
    if not partition.walls:
        return layout
    moves = _Slide(problem, layout, partition, reach).solve()
    if moves is None:
        return None
    result = whole_rooms(dict(partition.moved(moves)), problem.floor)
    if result is None or abs(sum(shape.area for shape in result.values()) - problem.floor.area) > 0.03:
        return None
    # A wall that has swept over a sharp corner of the floor leaves no room with that corner.
    corners = shapely.get_coordinates(list(result.values()))
    return result if np.abs(problem.edges[:, :1] - corners).sum(axis=2).min(axis=1).max() < 0.02 else None


@lru_cache(maxsize=8)
def _area_slopes(problem: Problem) -> Floats:
    """For each step of the area error and each room, how much steeper the room's price gets there."""
    prices = []
    for room in problem.rooms:
        side = math.sqrt(room.target)
        form = Form(room.target, side, (side, side), (0.0, 0.0), AREA_ERRORS)
        prices.append(problem.prices.total(Subject.FORM, room, form) + np.zeros(len(AREA_ERRORS)))
    slopes = np.diff(prices, axis=1) / np.diff(AREA_ERRORS)
    return np.round(np.maximum(np.diff(slopes, axis=1, prepend=0), 0), 6).T


class _Slide:
    """The variables are the walls' moves, then for each room the move and growth of a circle inside it."""

    def __init__(self, problem: Problem, layout: Layout, partition: Partition, reach: float) -> None:
        self.problem, self.partition, self.prices = problem, partition, problem.prices
        self.required = REQUIRED * problem.prices.emphasis
        self.hinges = Hinges([reach] * partition.walls + [2 * reach] * (3 * len(problem.rooms)))
        real = partition.real
        self.meetings = Meetings(problem, partition.segments, partition.room[real])
        self.along = partition.along[real]
        self.starts = np.einsum("ek,ekw->ew", self.along, partition.corners[real])
        self.ends = self.starts + partition.lengths[real]
        """Where each real edge starts and ends, in its own direction."""
        self._meet_areas()
        self._keep_widths(layout)
        self._keep_necks_open()
        for number, room in enumerate(problem.rooms):
            if room.extents or room.size or room.aspect or room.covers or room.kind.shaft:
                edges = np.flatnonzero(partition.room == number)
                self._meet_extents(room, edges)
                self._keep_covering(room, edges, layout[room.name])
                self._keep_shaft_within(room, edges)
        self._straighten()
        self._keep_doors()
        self._keep_contacts()
        self._keep_openings_whole()
        for wall in problem.partitions:
            self._keep_partition(wall)
        for first, second in problem.apart:
            self._keep_apart(first, second)

    def solve(self) -> Floats | None:
        partition = self.partition
        faces = (partition.wall == np.arange(partition.walls)[:, None]) @ partition.lengths[:, -1]
        self.hinges.close_to(np.eye(partition.walls + 1)[:-1], 0, INERTIA + self.problem.inertia * faces / 2)
        values = self.hinges.solve()
        return None if values is None else values[: self.partition.walls]

    def _meet_areas(self) -> None:
        target, low, high = np.array([(room.target, room.low, room.high) for room in self.problem.rooms]).T
        shares = self.partition.areas / target[:, None]
        for error, slopes in zip(AREA_ERRORS, _area_slopes(self.problem)):
            self.hinges.close_to(shares, 1, slopes, within=error)
        spare = np.minimum(AREA_MARGIN, (high - low) / target / 2)
        self.hinges.at_least(shares, low / target + spare, 2 * self.required)
        self.hinges.at_most(shares, high / target - spare, 2 * self.required)

    def _clearances(self, points: Floats, edges: Ints) -> tuple[Floats, Floats, Floats]:
        """For each edge and its point: the way from the edge to it, their distance, and the edge's form along that."""
        partition = self.partition
        length, along, offset = partition.lengths[edges, -1], partition.along[edges], points - partition.points[edges]
        at = (offset * along).sum(axis=1)
        nearest = np.where(at > length, partition.following[edges], edges)
        offset = offset - np.minimum(np.maximum(at, 0), length)[:, None] * along
        distance = np.hypot(*offset.T)
        way = offset / np.maximum(distance, 1e-9)[:, None]
        return way, distance, np.einsum("ek,ekw->ew", way, partition.corners[nearest])

    def _keep_widths(self, layout: Layout) -> None:
        rooms, walls, owner = self.problem.rooms, self.partition.walls, self.partition.room
        centres, diameters = circles_in([layout[room.name] for room in rooms], 0.04)
        edges, first = np.arange(len(owner)), walls + 3 * np.arange(len(rooms))
        way, distance, forms = self._clearances(centres[owner], edges)
        gaps = np.zeros((len(edges), first[-1] + 4))
        gaps[:, :walls], gaps[:, -1] = -forms[:, :-1], distance - diameters[owner] / 2
        gaps[edges[:, None], first[owner, None] + (0, 1, 2)] = np.column_stack([way, -np.ones(len(edges))])
        self.hinges.at_least(gaps, 0, math.inf)
        widths = np.zeros((len(rooms), first[-1] + 4))
        widths[np.arange(len(rooms)), first + 2], widths[:, -1] = 2, diameters
        columns = [
            (room.kind.min_width, room.good_width, room.target**0.5, 0 if room.size else room.good_squareness)
            for room in rooms
        ]
        least, good, side, square = np.array(columns).T
        self.hinges.at_least(widths, least + 2 * MARGIN_M, self.required)
        self.hinges.at_least(widths, self.problem.passage, TIGHT_PASSAGE * (least < self.problem.passage))
        self.hinges.at_least(widths, good, self.prices[narrow_room])
        squaring = 2 * math.sqrt(USUAL_SQUARENESS) * self.prices[oblong_room] / side
        self.hinges.at_least(widths, np.sqrt(square) * side, squaring * (square > 0))

    def _keep_necks_open(self) -> None:
        """Whatever an inward corner looks at stays a passage away."""
        partition = self.partition
        corners, edges = np.nonzero(partition.reflex[:, None] & (partition.room[:, None] == partition.room))
        if not len(corners):
            return
        before = partition.previous[corners]
        way, distance, forms = self._clearances(partition.points[corners], edges)
        ahead, aside, inward = (
            (way * other).sum(axis=1)
            for other in (partition.along[before], partition.along[corners], partition.inward[edges])
        )
        faces = (ahead < 0.02) & (aside > -0.02) & (inward > 0.05) & (distance > 1e-4) & (distance < NECK_SEEN_M)
        gaps = np.einsum("ek,ekw->ew", way, partition.corners[corners]) - forms
        self.hinges.at_least(gaps[faces], np.minimum(distance[faces], 0.05), math.inf)
        deep = np.minimum(partition.lengths[before, -1], partition.lengths[corners, -1]) >= SHALLOW_CORNER_M
        necks = gaps[faces & (deep | (distance > SLIT_M))]
        self.hinges.at_least(necks, NECK_M, self.required / 2)
        self.hinges.at_least(necks, self.problem.passage + self.problem.dimensions.inner_wall, TIGHT_NECK)

    def _extent(self, edges: Ints, direction: Floats) -> Floats:
        at, corners = self.partition.points[edges] @ direction, self.partition.corners
        return direction @ (corners[edges[at.argmax()]] - corners[edges[at.argmin()]])

    def _meet_extents(self, room: RoomSpec, edges: Ints) -> None:
        for extent in room.extents:
            form = self._extent(edges, extent.direction)
            self.hinges.at_least(form, extent.low, self.required)
            self.hinges.at_most(form, extent.high, self.required)
        if room.size or room.aspect:
            sides = [self._extent(edges, axis) for axis in np.eye(2)]
            if room.size:
                self.hinges.close_to(
                    np.array(sides), wanted := np.array(room.size), self.prices[size_miss] * room.weight / wanted
                )
            if room.aspect:
                short, long = sorted(sides, key=lambda form: form[-1])
                self.hinges.at_least(long - room.aspect[0] * short, 0, self.required)
                self.hinges.at_most(long - room.aspect[1] * short, 0, self.required)
                self.hinges.at_most(short - room.aspect[1] * long, 0, self.required)

    def _keep_covering(self, room: RoomSpec, edges: Ints, shape: shapely.Polygon) -> None:
        partition = self.partition
        for point in room.covers:
            _, distance, _ = self._clearances(point, edges)
            inside = shape.dwithin(shapely.Point(point), 0.01)
            for edge in edges[distance < (NEAR_WALL_M if inside else distance.min() + 1e-6)].tolist():
                depth = -partition.inward[edge] @ partition.corners[edge]
                depth[-1] += partition.inward[edge] @ point
                if depth[-1] > -0.01 or not inside:
                    self.hinges.at_least(depth, 0, self.required)

    def _keep_shaft_within(self, room: RoomSpec, edges: Ints) -> None:
        """A shaft stays inside the storeys above, and flush with their walls rather than a sliver away."""
        if not room.kind.shaft or room.within is None:
            return
        partition, limits = self.partition, boundary_segments([room.within])[0]
        sides = np.stack([partition.points[edges], partition.points[partition.following[edges]]], axis=1)
        beside = (shared_lengths(limits, sides, NEAR_WALL_M) > 0.05) & (
            directions_of(limits) @ partition.along[edges].T > 0.999
        )
        for limit, side in np.argwhere(beside).tolist():
            inward = partition.inward[edges[side]]
            depth = inward @ partition.corners[edges[side]]
            depth[-1] -= inward @ limits[limit, 0]
            self.hinges.at_least(depth, 0, self.required)
            if depth[-1] < self.problem.passage:
                self.hinges.at_most(depth, 0, 1)

    def _straighten(self) -> None:
        """No edge turns inside out. Short returns close up, and walls that nearly meet a corner do meet it."""
        partition = self.partition
        movable = partition.lengths[:, :-1].any(axis=1)
        forms, outer = partition.lengths[movable], partition.wall[movable] == WALL
        here, there, length = partition.reflex[movable], partition.reflex[partition.following][movable], forms[:, -1]
        self.hinges.at_least(forms, np.minimum(length, 0), math.inf)
        closing = (here != there) & (length < np.where(outer, JOG_M, COLLAPSIBLE_M))
        inner = np.where(length < JOG_M, self.prices[jog] / JOG_CLOSING_M, self.prices[notch] / NOTCH_CLOSING_M)
        self.hinges.at_most(forms, 0, closing * np.where(outer, self.prices[notch] / CORNER_CLOSING_M, inner))
        self.hinges.at_least(forms, JOG_M, self.prices[jog] / JOG_GROWING_M * ((here | there) & ~outer & ~closing))

    def _overlaps(self, edges: list[int], lows: Floats, highs: Floats) -> Floats:
        """For each edge and a span in its direction, four forms of which the least is the length that they share."""
        starts, ends = self.starts[edges], self.ends[edges]
        return np.concatenate([ends - starts, ends - lows, highs - starts, highs - lows])

    def _fixed_spans(self, edges: list[int], segments: Floats) -> tuple[Floats, Floats]:
        spans = np.zeros((2, len(edges), self.partition.walls + 1))
        spans[:, :, -1] = np.sort(np.einsum("ejk,ek->je", segments, self.along[edges]), axis=0)
        return spans[0], spans[1]

    def _keep_doors(self) -> None:
        meetings, here, there = self.meetings, [], []
        for link in self.problem.links:
            own, other = (
                meetings.own[link.room],
                meetings.own[meetings.partner(link, HELD_SHARE * self.problem.door_contact)[0]],
            )
            shared = meetings.touching[own, other]
            if link.axis is not None:
                shared = shared * (np.abs(self.along[own, link.axis, None]) < 0.5)
            first, second = divmod(int(shared.argmax()), shared.shape[1])
            if shared[first, second]:
                here.append(own.start + first)
                there.append(other.start + second)
        # The other face of a wall runs the opposite way.
        overlaps = self._overlaps(here, -self.ends[there], -self.starts[there])
        self.hinges.at_least(overlaps, self.problem.door_contact + MARGIN_M, self.required)
        self.hinges.at_least(overlaps, self.problem.dimensions.door_width + 2 * FRAME_M, TIGHT_DOOR)

    def _keep_contacts(self) -> None:
        edges, lines, lengths, weights = [], [], [], []
        for contact in self.problem.contacts:
            name, length = self.meetings.holder(contact, HELD_SHARE * contact.length)
            if length:
                own = self.meetings.own[name]
                edge, line = divmod(int(self.meetings.on(contact.lines)[own].argmax()), len(contact.lines))
                edges.append(own.start + edge)
                lines.append(contact.lines[line])
                lengths.append(contact.length + MARGIN_M)
                weights.append(self.required if contact.weight is None else contact.weight / contact.length)
        if edges:
            self.hinges.at_least(
                self._overlaps(edges, *self._fixed_spans(edges, np.array(lines))), lengths * 4, weights * 4
            )

    def _keep_openings_whole(self) -> None:
        shared = self.meetings.on(self.problem.unbroken)
        held = shared.any(axis=0)
        edges = shared.argmax(axis=0)[held].tolist()
        lows, highs = self._fixed_spans(edges, self.problem.unbroken[held])
        margins = np.concatenate([lows - self.starts[edges], self.ends[edges] - highs])
        self.hinges.at_least(margins, 0, self.required)
        self.hinges.at_least(margins, FRAME_M, TIGHT_FRAME)

    def _keep_partition(self, wall: Floats) -> None:
        """The walls that nearly run along a kept one come to lie on it, and reach to both its ends."""
        partition = self.partition
        near = shared_lengths(partition.segments, wall[None], JOG_M)[:, 0] > MARGIN_M
        near &= partition.wall[partition.real] != WALL
        for way in 1, -1:
            along = way * directions_of(wall[None])[0]
            if len(edges := np.flatnonzero(near & (self.along @ along > 0.99))):
                across, (low, high) = np.array([-along[1], along[0]]), np.sort(wall @ along)
                self.hinges.close_to(across @ partition.corners[partition.real[edges]], across @ wall[0], self.required)
                self.hinges.at_most(self.starts[edges[self.starts[edges, -1].argmin()]], low, self.required)
                self.hinges.at_least(self.ends[edges[self.ends[edges, -1].argmax()]], high, self.required)

    def _keep_apart(self, first: str, second: str) -> None:
        walls, own = self.partition.wall[self.partition.real], self.meetings.own
        for here, there in product(*(range(len(walls))[own[name]] for name in (first, second))):
            if walls[here] == walls[there] != WALL:
                same_way = self.along[here] @ self.along[there] > 0
                low, high = (
                    (self.starts[there], self.ends[there]) if same_way else (-self.ends[there], -self.starts[there])
                )
                gaps = low - self.ends[here], self.starts[here] - high
                self.hinges.at_least(max(gaps, key=lambda gap: gap[-1]), 0, self.required)
