"""The straight skeleton of a polygon with holes: which edge's roof plane covers each point.

Every edge moves inward at unit speed. An edge may shrink to nothing, or a reflex corner may run into an edge
and split it. Buildings are full of parallel edges, whose events coincide, so the corners are first shaken by a
hundredth of a millimetre; events then come one at a time, and the nodes that fell apart are merged afterwards.
"""

import math
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import Floats, edges_of, left_of, polygons_of

SHAKE_M = 1e-5
"""Each corner is first moved by up to this much, at random, so that no two events coincide."""
MERGE_M = 0.002
"""Nodes of the skeleton that are closer than this are merged into one."""
SLACK_M = 1e-9
"""A corner that misses an edge by less than this still hits it."""
ATTEMPTS = 8
"""The corners are shaken anew up to this many times before the skeleton is given up."""
HEIGHT_TOLERANCE_M = 5 * MERGE_M
"""Two heights of a roof that differ by no more than this count as the same."""


@dataclass(frozen=True, eq=False)
class Face:
    """The part of the polygon that one edge sweeps."""

    shape: BaseGeometry
    start: Floats
    end: Floats

    def distance(self, points: Floats) -> Floats:
        """Return how far points lie inside the line of the edge."""
        return (points - self.start) @ left_of(self.start, self.end)


def straight_skeleton(polygon: Polygon) -> list[Face] | None:
    """Return one face for each edge, or None if rounding defeats every attempt."""
    edges = np.array(list(edges_of(polygon)))
    for attempt in range(ATTEMPTS):
        faces = _Wavefront(edges, np.random.default_rng(attempt)).faces()
        if faces and _roofs_over(polygon, faces):
            return faces
    return None


def _roofs_over(polygon: Polygon, faces: list[Face]) -> bool:
    """Tell whether the faces tile the polygon and agree on the height of every node."""
    heights: dict[tuple[float, ...], float] = {}
    for face in faces:
        points = shapely.get_coordinates(face.shape)
        for point, height in zip(points.tolist(), face.distance(points)):
            if abs(heights.setdefault(tuple(point), height) - height) > HEIGHT_TOLERANCE_M:
                return False
    return abs(sum(face.shape.area for face in faces) - polygon.area) < MERGE_M * polygon.length


@dataclass(eq=False)
class _Corner:
    """A moving corner between two edges."""

    incoming: int
    outgoing: int
    node: int
    born: float
    velocity: Floats
    reflex: bool
    before: "_Corner" = field(init=False, repr=False)
    after: "_Corner" = field(init=False, repr=False)


class _Wavefront:
    def __init__(self, edges: Floats, random: np.random.Generator) -> None:
        self.edges, self.time = edges, 0.0
        following = _following(edges)
        shaken = edges[:, 0] + random.uniform(-SHAKE_M, SHAKE_M, (len(edges), 2))
        runs = shaken[following] - shaken
        self.angles = np.arctan2(runs[:, 1], runs[:, 0])
        self.ways = runs / np.linalg.norm(runs, axis=1, keepdims=True)
        self.nodes = list(shaken)
        self.rims = [{index: after} for index, after in enumerate(following)]
        """For each edge's face, this holds the node that follows each node round it."""
        self.corners: list[_Corner] = []
        made = {after: self._corner(index, after, after) for index, after in enumerate(following)}
        for index, after in enumerate(following):
            _link(made[index], made[after])

    def faces(self) -> list[Face] | None:
        while self.corners:
            if not self._advance():
                return None
        points = self._merged_nodes()
        faces = []
        for index, rim in enumerate(self.rims):
            ring = [index]
            while (node := rim.pop(ring[-1], None)) != index:
                if node is None:
                    return None
                ring.append(node)
            shape = shapely.make_valid(Polygon(points[ring]), method="structure", keep_collapsed=False)
            faces.append(Face(shapely.MultiPolygon(polygons_of(shape)), *self.edges[index]))
        return faces

    def _merged_nodes(self) -> Floats:
        points = np.array(self.nodes)
        points[: len(self.edges)] = self.edges[:, 0]
        for index in range(len(self.edges), len(points)):
            near = np.flatnonzero(np.linalg.norm(points[:index] - points[index], axis=1) < MERGE_M)
            if len(near):
                points[index] = points[near[0]]
        return points

    def _corner(self, incoming: int, outgoing: int, node: int) -> _Corner:
        # Angles stay exact where the edges are all but opposed, and a sum of normals would not.
        turn = math.remainder(self.angles[outgoing] - self.angles[incoming], math.tau)
        heading = self.angles[incoming] + turn / 2 + math.pi / 2
        velocity = np.array([math.cos(heading), math.sin(heading)]) / math.cos(turn / 2)
        self.corners.append(_Corner(incoming, outgoing, node, self.time, velocity, turn < 0))
        return self.corners[-1]

    def _advance(self) -> bool:
        """Move on to the next event and handle it. Return False if there is none."""
        corners = self.corners
        number = {corner: index for index, corner in enumerate(corners)}
        after = np.array([number[corner.after] for corner in corners])
        velocity = np.array([corner.velocity for corner in corners])
        ages = self.time - np.array([[corner.born] for corner in corners])
        at = np.array([self.nodes[corner.node] for corner in corners]) + ages * velocity
        ways = self.ways[[corner.outgoing for corner in corners]]

        lengths = np.sum((at[after] - at) * ways, axis=1)
        shrinking = np.sum((velocity - velocity[after]) * ways, axis=1)
        collapses = np.where(shrinking > 0, np.maximum(lengths, 0) / np.maximum(shrinking, 1e-30), np.inf)
        reflex = np.flatnonzero([corner.reflex for corner in corners])
        splits = _split_times(reflex, at, velocity, ways, after)
        wait = min(collapses.min(), splits.min(initial=np.inf))
        if not np.isfinite(wait):
            return False
        self.time += wait
        if collapses.min() == wait:
            first = int(collapses.argmin())
            slower = min(first, after[first], key=lambda index: np.abs(velocity[index]).sum())
            self.nodes.append(at[slower] + wait * velocity[slower])
            self._collapse(corners[first])
        else:
            row, edge = divmod(int(splits.argmin()), len(corners))
            self.nodes.append(at[reflex[row]] + wait * velocity[reflex[row]])
            self._split(corners[reflex[row]], corners[edge])
        return True

    def _retire(self, *corners: _Corner) -> int:
        """End the corners' paths at the newest node, and return it."""
        node = len(self.nodes) - 1
        for corner in corners:
            self.rims[corner.incoming][corner.node] = node
            self.rims[corner.outgoing][node] = corner.node
            self.corners.remove(corner)
        return node

    def _collapse(self, first: _Corner) -> None:
        second = first.after
        if second.after is first.before:
            self._retire(first, second, second.after)
        else:
            merged = self._corner(first.incoming, second.outgoing, self._retire(first, second))
            _link(first.before, merged, second.after)

    def _split(self, corner: _Corner, start: _Corner) -> None:
        node, end = self._retire(corner), start.after
        _link(corner.before, self._corner(corner.incoming, start.outgoing, node), end)
        _link(start, self._corner(start.outgoing, corner.outgoing, node), corner.after)


def _split_times(reflex: np.ndarray, at: Floats, velocity: Floats, ways: Floats, after: np.ndarray) -> Floats:
    """Return when each reflex corner (rows) hits the edge that leaves each corner (columns); infinite if never."""
    normals = ways[:, ::-1] * (-1, 1)
    gaps = np.sum((at[reflex, None] - at) * normals, axis=2)
    closing = 1 - velocity[reflex] @ normals.T
    times = np.maximum(gaps, 0) / np.maximum(closing, 1e-30)
    hits = (gaps > -SLACK_M) & (closing > SLACK_M)
    for ends, sign in (np.arange(len(at)), 1), (after, -1):
        offsets = at[reflex, None] - at[ends] + times[..., None] * (velocity[reflex, None] - velocity[ends])
        hits &= sign * np.sum(offsets * ways, axis=2) > -SLACK_M
    # A corner meets its neighbours' edges only when an edge between them collapses, which is the other event.
    before = np.argsort(after)
    for own in reflex, after[reflex], before[reflex], before[before[reflex]]:
        hits[np.arange(len(reflex)), own] = False
    return np.where(hits, times, np.inf)


def _following(edges: Floats) -> list[int]:
    """For each edge of rings that are listed one after another, return the next edge of its ring."""
    following, first = [], 0
    for index, (_, end) in enumerate(edges):
        closes = np.array_equal(end, edges[first, 0])
        following.append(first if closes else index + 1)
        first = index + 1 if closes else first
    return following


def _link(*corners: _Corner) -> None:
    for first, second in pairwise(corners):
        first.after, second.before = second, first
