"""Every box of a grid, clipped to the floor and measured in bulk, so that unfit boxes never reach the solver."""

from functools import cached_property

import numpy as np

from solver_core.geometry.segments import Bools, Ints
from solver_core.geometry.shapes import Floats
from solver_core.layout.topology.grid import Grid

OPEN_M = 0.55
"""Cells join through an edge at least this long; sliding the walls can widen it to a passage."""

FULL_CELL_SHARE, SOLID_SHARE = 0.55, 0.85
"""A box is solid when the floor has the first share of each of its cells, and the second share of the whole."""
PINNED_GIVE = 0.35
"""A side on a line through a corner of the floor slides this much as freely as another."""
CORE_REMOTENESS_SHARE = 0.3
"""Two boxes reach the floor less well than their bounding box does, so their main box counts for this share."""


def open_edges(grid: Grid) -> tuple[Bools, Bools]:
    """Which cells join their east and north neighbours. A small cell joins through its longest edge."""
    longest = np.maximum.reduce([grid.east, grid.north, np.roll(grid.east, 1, 0), np.roll(grid.north, 1, 1)])
    enough = np.clip(0.999 * longest, 1e-6, OPEN_M)
    return (
        grid.east >= np.minimum(enough, np.roll(enough, -1, 0)),
        grid.north >= np.minimum(enough, np.roll(enough, -1, 1)),
    )


def inner_vertices(grid: Grid) -> Bools:
    """For each cell, whether the four cells round its north-east corner all join."""
    east, north = open_edges(grid)
    return east & np.roll(east, -1, 1) & north & np.roll(north, -1, 0)


class Boxes:
    """The boxes that hold one connected piece of floor, of at most `largest` square metres, and no empty margin."""

    def __init__(self, grid: Grid, largest: float) -> None:
        self.grid = grid
        (i0, i1), (j0, j1) = (np.triu_indices(count + 1, 1) for count in grid.shape)
        self.i0, self.i1 = np.repeat(i0, len(j0)), np.repeat(i1, len(j0))
        self.j0, self.j1 = np.tile(j0, len(i0)), np.tile(j1, len(i0))
        area = self.sum(grid.area)
        self._keep((area > 0) & (area <= largest))
        self._keep(self._tight())
        euler = self._pieces_less_holes()
        self._keep(euler <= 1)
        self.holes = 1 - euler[euler <= 1]
        self.area = self.sum(grid.area)
        self.width, self.depth = grid.xs[self.i1] - grid.xs[self.i0], grid.ys[self.j1] - grid.ys[self.j0]
        self.centre = np.stack([grid.xs[self.i0] + self.width / 2, grid.ys[self.j0] + self.depth / 2], axis=1)

    def sum(self, values: Floats | Bools, short_x: int = 0, short_y: int = 0) -> Floats:
        """Each box's total of a value per cell, leaving out its last columns or rows if asked."""
        return _between(_summed(values), self.i0, self.i1 - short_x, self.j0, self.j1 - short_y)

    def cells(self, chosen: Ints) -> Bools:
        """For each chosen box, which cells it holds."""
        columns, rows = (np.arange(count) for count in self.grid.shape)
        in_x = (self.i0[chosen, None] <= columns) & (columns < self.i1[chosen, None])
        in_y = (self.j0[chosen, None] <= rows) & (rows < self.j1[chosen, None])
        return in_x[:, :, None] & in_y[:, None, :] & self.grid.live

    @cached_property
    def solid(self) -> Bools:
        """Whether the floor fills the box, or nearly."""
        full = self.grid.area >= FULL_CELL_SHARE * np.outer(np.diff(self.grid.xs), np.diff(self.grid.ys))
        return (self.sum(~full) == 0) & (self.area >= SOLID_SHARE * self.width * self.depth)

    @cached_property
    def clear_width(self) -> Floats:
        """The short side of the widest solid box inside each box."""
        columns, rows = self.grid.shape
        table = np.zeros((columns + 1, columns + 1, rows + 1, rows + 1), dtype=np.float32)
        place = columns - self.i0, self.i1, rows - self.j0, self.j1
        table[place] = self.solid * np.minimum(self.area / self.width, self.area / self.depth)
        for axis in range(4):
            np.maximum.accumulate(table, axis=axis, out=table)
        return table[place].astype(float)

    @cached_property
    def place(self) -> Ints:
        """The number of the block of two by two cells that holds each box's middle."""
        return (self.i0 + self.i1) // 4 * self.grid.shape[1] + (self.j0 + self.j1) // 4

    @cached_property
    def give(self) -> Floats:
        """The length of each box's sides that can slide freely, being walls that no corner of the floor holds."""
        east, north = _summed(self.grid.east), _summed(self.grid.north)
        ease_x, ease_y = (np.where(pinned, PINNED_GIVE, 1) for pinned in self.grid.pinned)
        total = np.zeros(len(self.area))
        for at in self.i0, self.i1:
            total += ease_x[at] * _between(east, np.maximum(at - 1, 0), at, self.j0, self.j1)
        for at in self.j0, self.j1:
            total += ease_y[at] * _between(north, self.i0, self.i1, np.maximum(at - 1, 0), at)
        return total

    @cached_property
    def remoteness(self) -> Floats:
        """The mean distance from the floor to each box, along the axes. A busy corridor has little."""
        along_x, along_y = self._gaps
        return np.round(
            (along_x @ self.grid.area.sum(axis=1) + along_y @ self.grid.area.sum(axis=0)) / self.grid.area.sum(), 6
        )

    def joint_remoteness(self, first: Ints, second: Ints) -> Floats:
        """The same for pairs of boxes, estimated from their bounding box and the first of them."""
        (x0, x1), (y0, y1) = ((gaps[first], gaps[second]) for gaps in self._gaps)
        bounding = np.minimum(x0, x1) @ self.grid.area.sum(axis=1) + np.minimum(y0, y1) @ self.grid.area.sum(axis=0)
        return np.round(
            (1 - CORE_REMOTENESS_SHARE) * bounding / self.grid.area.sum()
            + CORE_REMOTENESS_SHARE * self.remoteness[first],
            6,
        )

    def joints(self, first: Ints, second: Ints, least: float) -> tuple[Ints, Ints, Ints]:
        """The pairs of these boxes that are open to each other for `least` metres and are no box together.

        With each comes its number of inward corners.
        """
        found = []
        for open_, (low, high), (start, end) in (
            (self.grid.east, (self.i0, self.i1), (self.j0, self.j1)),
            (self.grid.north.T, (self.j0, self.j1), (self.i0, self.i1)),
        ):
            meets = (high[first, None] == low[second]) | (low[first, None] == high[second])
            here, there = np.nonzero(meets & (start[first, None] < end[second]) & (end[first, None] > start[second]))
            here, there = first[here], second[there]
            line = np.maximum(low[here], low[there])
            joint = _between(
                _summed(open_), line - 1, line, np.maximum(start[here], start[there]), np.minimum(end[here], end[there])
            )
            notches = (start[here] != start[there]).astype(np.int64) + (end[here] != end[there])
            found.append(np.stack([here, there, notches])[:, (joint >= least) & (notches > 0)])
        core, annex, notches = np.concatenate(found, axis=1)
        return core, annex, notches

    @cached_property
    def _gaps(self) -> list[Floats]:
        """From each box to each column, and to each row."""
        gaps = []
        for lines, low, high in (self.grid.xs, self.i0, self.i1), (self.grid.ys, self.j0, self.j1):
            middles = (lines[:-1] + lines[1:]) / 2
            gaps.append(np.maximum(np.maximum(lines[low, None] - middles, middles - lines[high, None]), 0))
        return gaps

    def _keep(self, kept: Bools) -> None:
        self.i0, self.i1, self.j0, self.j1 = self.i0[kept], self.i1[kept], self.j0[kept], self.j1[kept]

    def _tight(self) -> Bools:
        live, (i0, i1, j0, j1) = _summed(self.grid.live), (self.i0, self.i1, self.j0, self.j1)
        margins = (i0, i0 + 1, j0, j1), (i1 - 1, i1, j0, j1), (i0, i1, j0, j0 + 1), (i0, i1, j1 - 1, j1)
        return np.all([_between(live, *margin) > 0 for margin in margins], axis=0)

    def _pieces_less_holes(self) -> Floats:
        """By Euler's formula, cells less joins plus inner vertices is pieces less holes."""
        east, north = open_edges(self.grid)
        joins = self.sum(east, short_x=1) + self.sum(north, short_y=1)
        return self.sum(self.grid.live) - joins + self.sum(inner_vertices(self.grid), 1, 1)


def _summed(values: Floats | Bools) -> Floats:
    table = np.zeros((values.shape[0] + 1, values.shape[1] + 1))
    table[1:, 1:] = values.cumsum(axis=0).cumsum(axis=1)
    return table


def _between(table: Floats, i0: Ints, i1: Ints, j0: Ints, j1: Ints) -> Floats:
    return np.round(table[i1, j1] - table[i0, j1] - table[i1, j0] + table[i0, j0], 9)
