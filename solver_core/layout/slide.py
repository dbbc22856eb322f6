"""With the topology fixed, slides the walls to meet the sizes while doors, widths and contacts are kept.

Areas are quadratic in the walls' positions, so each round solves their linearisation within a shrinking reach.
"""

import math

import numpy as np
import shapely

from solver_core.geometry.segments import Ints, boundary_segments, directions_of, shared_lengths
from solver_core.geometry.shapes import Floats
from solver_core.layout.hinges import Hinges
from solver_core.layout.partition import WALL, Partition, partition_of
from solver_core.layout.problem import (
    CORRIDOR,
    DOOR_CONTACT_M,
    Contact,
    Layout,
    Link,
    Options,
    Problem,
    RoomSpec,
    best_option,
)
from solver_core.layout.tidy import whole_rooms

REQUIRED = 12.0
"""The cost of a metre by which a requirement is missed; missing an area by its whole target costs about 1."""
AREA_STEPS = ((0.0, 0.7), (0.05, 0.8), (0.12, 1.5))
"""Relative errors at which the cost grows steeper, and by how much: a convex stand-in for the squared error."""
JOG_M = 0.45
COLLAPSIBLE_M = 0.75
FRAME_M = 0.15
"""Wall left beside a door or window."""
MARGIN_M = 0.015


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
    return result


class _Slide:
    """The variables are the walls' moves, then for each room the move and growth of a circle inside it."""

    def __init__(self, problem: Problem, layout: Layout, partition: Partition, reach: float) -> None:
        self.problem, self.partition = problem, partition
        self.hinges = Hinges([reach] * partition.walls + [2 * reach] * (3 * len(problem.rooms)))
        self.owner = partition.room[partition.real]
        self.touching = shared_lengths(partition.segments, partition.segments, 4e-3)
        circles = shapely.maximum_inscribed_circle([layout[name] for name in partition.names], 0.04)
        for number, (room, circle) in enumerate(zip(problem.rooms, circles)):
            edges = np.flatnonzero(partition.room == number)
            self._meet_area(room, edges)
            self._keep_width(room, number, edges, np.array(circle.coords[0]), circle.length)
            self._keep_necks_open(edges)
            self._meet_extents(room, edges)
            self._keep_covering(room, edges, layout[room.name])
            self._keep_shaft_within(room, edges)
        self._straighten()
        for link in problem.links:
            self._keep_door(link)
        for contact in problem.contacts:
            self._keep_contact(contact)
        self._keep_openings_whole()
        for first, second in problem.apart:
            self._keep_apart(first, second)

    def solve(self) -> Floats | None:
        for form in np.eye(self.partition.walls + 1)[:-1]:
            self.hinges.close_to(form, 0, 0.004)
        values = self.hinges.solve()
        return None if values is None else values[: self.partition.walls]

    def _meet_area(self, room: RoomSpec, edges: Ints) -> None:
        share = self.partition.area(edges) / room.target
        if room.stretch:
            self.hinges.close_to(share, 1, CORRIDOR * room.target)
        for error, slope in () if room.stretch else AREA_STEPS:
            self.hinges.close_to(share, 1, slope * room.weight, within=error)
        spare = min(0.02, (room.high - room.low) / room.target / 2)
        self.hinges.at_least(share, room.low / room.target + spare, 2 * REQUIRED)
        self.hinges.at_most(share, room.high / room.target - spare, 2 * REQUIRED)

    def _clearances(self, point: Floats, edges: Ints) -> tuple[Floats, Floats, Floats]:
        """For each edge: the way from its nearest point to `point`, their distance, and that point's form along it."""
        partition = self.partition
        length = partition.lengths[edges, -1]
        at = ((point - partition.points[edges]) * partition.along[edges]).sum(axis=1)
        nearest = np.where(at > length, partition.following[edges], edges)
        offset = point - partition.points[edges] - np.clip(at, 0, length)[:, None] * partition.along[edges]
        distance = np.hypot(*offset.T)
        way = offset / np.maximum(distance, 1e-9)[:, None]
        return way, distance, np.einsum("ek,ekw->ew", way, partition.corners[nearest])

    def _keep_width(self, room: RoomSpec, number: int, edges: Ints, centre: Floats, radius: float) -> None:
        walls = self.partition.walls
        first = walls + 3 * number
        for way, distance, form in zip(*self._clearances(centre, edges)):
            gap = np.zeros(first + 4)
            gap[:walls], gap[first:] = -form[:-1], (*way, -1, distance - radius)
            self.hinges.at_least(gap, 0, math.inf)
        width = np.zeros(first + 4)
        width[-2:] = 2, 2 * radius
        least = max(room.kind.min_width, self.problem.passage)
        side = math.sqrt(room.target)
        self.hinges.at_least(width, room.kind.min_width + 2 * MARGIN_M, REQUIRED)
        self.hinges.at_least(width, least, 1.5)
        self.hinges.at_least(width, room.good_width, 0.45)
        if not room.kind.circulation and not room.size:
            self.hinges.at_least(width, 0.95 * side, 0.25 / side)

    def _keep_necks_open(self, edges: Ints) -> None:
        """Whatever an inward corner looks at stays a passage away."""
        partition = self.partition
        for corner in edges[partition.reflex[edges]].tolist():
            before = partition.previous[corner]
            way, distance, forms = self._clearances(partition.points[corner], edges)
            faces = (way @ partition.along[before] < 0.02) & (way @ partition.along[corner] > -0.02)
            faces &= (distance > 1e-4) & (distance < 2.5) & ((way * partition.inward[edges]).sum(axis=1) > 0.05)
            shallow = min(partition.lengths[[before, corner], -1]) < 0.35
            for index in np.flatnonzero(faces).tolist():
                gap = way[index] @ partition.corners[corner] - forms[index]
                self.hinges.at_least(gap, min(distance[index], 0.05), math.inf)
                if not shallow or distance[index] > 0.55:
                    self.hinges.at_least(gap, 0.88, REQUIRED / 2)
                    self.hinges.at_least(gap, self.problem.passage + 0.1, 0.4)

    def _extent(self, edges: Ints, direction: Floats) -> Floats:
        forms = np.einsum("k,ekw->ew", direction, self.partition.corners[edges])
        return forms[forms[:, -1].argmax()] - forms[forms[:, -1].argmin()]

    def _meet_extents(self, room: RoomSpec, edges: Ints) -> None:
        for extent in room.extents:
            form = self._extent(edges, extent.direction)
            self.hinges.at_least(form, extent.low, REQUIRED)
            self.hinges.at_most(form, extent.high, REQUIRED)
        if room.size or room.aspect:
            sides = [self._extent(edges, axis) for axis in np.eye(2)]
            for form, wanted in zip(sides, room.size or ()):
                self.hinges.close_to(form, wanted, 0.45 * room.weight / wanted)
            if room.aspect:
                short, long = sorted(sides, key=lambda form: form[-1])
                self.hinges.at_least(long - room.aspect[0] * short, 0, REQUIRED)
                self.hinges.at_most(long - room.aspect[1] * short, 0, REQUIRED)
                self.hinges.at_most(short - room.aspect[1] * long, 0, REQUIRED)

    def _keep_covering(self, room: RoomSpec, edges: Ints, shape: shapely.Polygon) -> None:
        partition = self.partition
        for point in room.covers:
            _, distance, _ = self._clearances(point, edges)
            inside = shape.dwithin(shapely.Point(point), 0.01)
            for edge in edges[distance < (1.5 if inside else distance.min() + 1e-6)].tolist():
                depth = -partition.inward[edge] @ partition.corners[edge]
                depth[-1] += partition.inward[edge] @ point
                if depth[-1] > -0.01 or not inside:
                    self.hinges.at_least(depth, 0, REQUIRED)

    def _keep_shaft_within(self, room: RoomSpec, edges: Ints) -> None:
        """A shaft stays inside the storeys above, and flush with their walls rather than a sliver away."""
        if not room.kind.shaft or room.within is None:
            return
        partition, limits = self.partition, boundary_segments([room.within])[0]
        sides = np.stack([partition.points[edges], partition.points[partition.following[edges]]], axis=1)
        beside = (shared_lengths(limits, sides, 1.5) > 0.05) & (
            directions_of(limits) @ partition.along[edges].T > 0.999
        )
        for limit, side in np.argwhere(beside).tolist():
            inward = partition.inward[edges[side]]
            depth = inward @ partition.corners[edges[side]]
            depth[-1] -= inward @ limits[limit, 0]
            self.hinges.at_least(depth, 0, REQUIRED)
            if depth[-1] < self.problem.passage:
                self.hinges.at_most(depth, 0, 1)

    def _straighten(self) -> None:
        """No edge turns inside out. Short returns close up, and walls that nearly meet a corner do meet it."""
        partition = self.partition
        notched = partition.reflex | partition.reflex[partition.following]
        for edge in np.flatnonzero(partition.lengths[:, :-1].any(axis=1)).tolist():
            form = partition.lengths[edge]
            self.hinges.at_least(form, min(form[-1], 0), math.inf)
            if not notched[edge]:
                continue
            step = partition.reflex[edge] != partition.reflex[partition.following[edge]]
            if partition.wall[edge] == WALL:
                if step and form[-1] < JOG_M:
                    self.hinges.at_most(form, 0, 0.1)
            elif step and form[-1] < COLLAPSIBLE_M:
                self.hinges.at_most(form, 0, 1.0 if form[-1] < JOG_M else 0.25)
            else:
                self.hinges.at_least(form, JOG_M, 0.5)

    def _edges_of(self, name: str) -> Ints:
        return np.flatnonzero(self.owner == self.problem.index[name])

    def _best_edges(self, options: Options, lengths: Floats, needed: float) -> Ints:
        """The edges of the best option, given the useful length of every edge."""
        longest = {name: lengths[self._edges_of(name)].max() for name in options}
        return self._edges_of(best_option(options, longest, needed))

    def _span(self, real: int | Ints, along: Floats) -> list[Floats]:
        """The forms of an edge's two ends along a direction, the lower first."""
        edge = self.partition.real[real]
        ends = along @ self.partition.corners[[edge, self.partition.following[edge]]]
        return [ends[0], ends[1]] if ends[0, -1] < ends[1, -1] else [ends[1], ends[0]]

    def _share(self, first: list[Floats], second: list[Floats], length: float, weight: float) -> None:
        for high in first[1], second[1]:
            for low in first[0], second[0]:
                self.hinges.at_least(high - low, length, weight)

    def _keep_door(self, link: Link) -> None:
        here = self._edges_of(link.room)
        if link.axis is not None:
            here = here[np.abs(self.partition.along[self.partition.real[here], link.axis]) < 0.5]
        there = self._best_edges(link.others, self.touching[here].max(axis=0, initial=0), 0.6 * DOOR_CONTACT_M)
        shared = self.touching[np.ix_(here, there)]
        if not shared.any():
            return
        first, second = np.unravel_index(shared.argmax(), shared.shape)
        along = self.partition.along[self.partition.real[here[first]]]
        spans = self._span(here[first], along), self._span(there[second], along)
        self._share(*spans, DOOR_CONTACT_M + MARGIN_M, REQUIRED)
        self._share(*spans, self.problem.dimensions.door_width + 2 * FRAME_M, 0.4)

    def _fixed_span(self, segment: Floats, along: Floats, margin: float = 0) -> list[Floats]:
        ends = np.zeros((2, self.partition.walls + 1))
        ends[:, -1] = np.sort(segment @ along) + np.array([-margin, margin])
        return [ends[0], ends[1]]

    def _keep_contact(self, contact: Contact) -> None:
        shared = shared_lengths(self.partition.segments, contact.lines)
        edges = self._best_edges(contact.rooms, shared.max(axis=1, initial=0), 0.6 * contact.length)
        shared = shared[edges]
        if shared.any():
            edge, line = np.unravel_index(shared.argmax(), shared.shape)
            along = self.partition.along[self.partition.real[edges[edge]]]
            weight = REQUIRED if contact.weight is None else contact.weight / contact.length
            spans = self._span(edges[edge], along), self._fixed_span(contact.lines[line], along)
            self._share(*spans, contact.length + MARGIN_M, weight)

    def _keep_openings_whole(self) -> None:
        shared = shared_lengths(self.partition.segments, self.problem.unbroken)
        for opening, shares in zip(self.problem.unbroken, shared.T):
            if shares.any():
                along = self.partition.along[self.partition.real[shares.argmax()]]
                low, high = self._span(int(shares.argmax()), along)
                for margin, weight in (0, REQUIRED), (FRAME_M, 0.6):
                    start, end = self._fixed_span(opening, along, margin)
                    self.hinges.at_least(start - low, 0, weight)
                    self.hinges.at_least(high - end, 0, weight)

    def _keep_apart(self, first: str, second: str) -> None:
        walls = self.partition.wall[self.partition.real]
        for here in self._edges_of(first).tolist():
            for there in self._edges_of(second).tolist():
                if walls[here] == walls[there] != WALL:
                    along = self.partition.along[self.partition.real[here]]
                    lower, upper = sorted(
                        (self._span(edge, along) for edge in (here, there)), key=lambda span: span[0][-1]
                    )
                    self.hinges.at_least(upper[0] - lower[1], 0, REQUIRED)
