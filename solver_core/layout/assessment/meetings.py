"""Where the edges of a layout meet each other and the problem's lines, measured in bulk."""

from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.segments import Bools, Ints, directions_of, shared_lengths
from solver_core.geometry.shapes import Floats
from solver_core.layout.problem.problem import Contact, Link, Problem, best_option

NEIGHBOUR_M = 0.3
"""Rooms that share less wall than this are not neighbours in a layout's topology."""
INWARD_SINE = 0.3
"""A wall makes an inward corner when it turns by more than this sine, which is about 17 degrees."""


class Meetings:
    """`owner` gives each edge's room, by its number in the problem, in rising order."""

    def __init__(self, problem: Problem, edges: Floats, owner: Ints) -> None:
        self.problem, self.edges, self.owner = problem, edges, owner
        self.starts = np.searchsorted(owner, np.arange(len(problem.rooms)))
        self.own = {
            room.name: slice(*span) for room, span in zip(problem.rooms, pairwise([*self.starts.tolist(), len(edges)]))
        }
        """Each room's edges."""
        self.touching = shared_lengths(edges, edges, 4e-3)
        self.shared = np.maximum.reduceat(np.maximum.reduceat(self.touching, self.starts), self.starts, axis=1)
        """The longest straight wall between each two rooms."""
        np.fill_diagonal(self.shared, 0)
        lines, self._columns = problem.lines
        self._on_lines = shared_lengths(edges, lines)
        self._longest = np.maximum.reduceat(self._on_lines, self.starts).tolist()
        self._walls = self.shared.tolist()

    @cached_property
    def topology(self) -> bytes:
        """Equal for layouts whose rooms have as many corners, and the same neighbours on the same sides."""
        here, there = np.nonzero(self.touching > NEIGHBOUR_M)
        x, y = (self.edges[here, 1] - self.edges[here, 0]).T
        side = np.round(np.arctan2(y, x) / (np.pi / 2)).astype(int) % 4
        pairs = np.unique((self.owner[here] * len(self.starts) + self.owner[there]) * 4 + side)
        return pairs.tobytes() + self.starts.tobytes()

    @cached_property
    def following(self) -> Ints:
        """For each edge, the next one round its room."""
        ends, starts = (np.ascontiguousarray(self.edges[:, end]).view(complex) for end in (1, 0))
        return (np.abs(ends - starts.T) + (self.owner[:, None] != self.owner)).argmin(axis=1)

    def notches(self, rim: BaseGeometry) -> Bools:
        """The edges that end in an inward corner away from this boundary, so that partitions make it."""
        along = directions_of(self.edges)
        after = along[self.following]
        inward = along[:, 0] * after[:, 1] - along[:, 1] * after[:, 0] < -INWARD_SINE
        return inward & ~shapely.dwithin(rim, shapely.points(self.edges[:, 1]), 0.05)

    def on(self, lines: Floats) -> Floats:
        """How much of each of these lines of the problem each edge has."""
        return self._on_lines[:, self._columns[id(lines)]]

    def length_on(self, room: str, lines: Floats) -> float:
        """How much of these lines of the problem a room has in all."""
        return float(self.on(lines)[self.own[room]].sum())

    def holder(self, contact: Contact, needed: float) -> tuple[str, float]:
        """The room that best meets a contact, and the longest straight stretch that it has."""
        columns, index = self._columns[id(contact.lines)], self.problem.index
        lengths = {name: max(self._longest[index[name]][columns], default=0.0) for name in contact.rooms}
        return (name := best_option(contact.rooms, lengths, needed)), lengths[name]

    def partner(self, link: Link, needed: float) -> tuple[str, float]:
        """The room that a link best leads to, and the longest straight wall to it."""
        walls, index = self._walls[self.problem.index[link.room]], self.problem.index
        lengths = {name: walls[index[name]] for name in link.others}
        return (name := best_option(link.others, lengths, needed)), lengths[name]
