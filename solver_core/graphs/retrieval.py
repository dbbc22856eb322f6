"""Finds the graphs that suit a storey: filtered by its rooms, and ranked by the likeness of the outlines."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Polygon

from solver_core.geometry.frame import Frame
from solver_core.geometry.segments import boundary_segments, directions_of, lengths_of
from solver_core.geometry.shapes import Floats
from solver_core.graphs.graph import GRID, LayoutGraph, cell_of, role_of
from solver_core.graphs.vocabulary import WORDS, word_of
from solver_core.model.site import Site
from solver_core.model.vocabulary.room_types import ROOM_TYPES

SAMPLES = 96
DOORS_TRIED = 4
"""Without an entrance, the middles of this many of the longest edges stand in for it."""
SIZE_WEIGHT = 0.6
"""Turning functions ignore size, but a villa's rooms do not suit a flat of its shape."""
ROLES = {"whole": 0, "ground": 1, "upper": 2}


def turning_function(outline: Polygon, door: Floats) -> Floats:
    """The heading along the outline, clockwise from the door, at equal steps; less its mean, so at any rotation."""
    edges = boundary_segments([Polygon(outline.exterior)])[0][::-1, ::-1]
    dx, dy = directions_of(edges).T
    headings, ends = np.unwrap(np.arctan2(dy, dx)), np.cumsum(lengths_of(edges))
    start = shapely.LineString([*edges[:, 0], edges[-1, 1]]).project(shapely.Point(door))
    laps, along = np.divmod(start + (np.arange(SAMPLES) + 0.5) / SAMPLES * ends[-1], ends[-1])
    values = headings[np.searchsorted(ends[:-1], along)] - 2 * math.pi * laps
    return values - values.mean()


def door_angle(outline: Polygon, door: Floats) -> float:
    """The direction from the middle of the outline's bounds to its door."""
    dx, dy = door - np.reshape(outline.bounds, (2, 2)).mean(axis=0)
    return math.atan2(dy, dx)


def turned_shares(shares: Floats, quarters: int) -> Floats:
    """Points given as shares of the bounds, after that many quarter turns anticlockwise."""
    for _ in range(quarters % 4):
        shares = np.stack([1 - shares[..., 1], shares[..., 0]], axis=-1)
    return shares


@dataclass(frozen=True)
class Match:
    graph: LayoutGraph
    quarters: int
    """The turns that bring its door to the side of the storey's."""
    distance: float
    exact: bool
    """Whether it has all the counts, positions and adjacencies asked for."""


@dataclass(frozen=True, eq=False)
class Index:
    """A library as arrays, one row a graph."""

    graphs: Sequence[LayoutGraph]
    turning: NDArray[np.float32]
    door_angle: Floats
    log_area: Floats
    role: NDArray[np.int64]
    counts: NDArray[np.uint8]
    cells: NDArray[np.uint32]
    """For each quarter turn and type, a bit for each cell that holds such a room."""
    adjacent: NDArray[np.uint32]
    """For each type, a bit for each type that one such room adjoins."""

    @classmethod
    def of(cls, graphs: Sequence[LayoutGraph]) -> Self:
        counts, adjacent = np.zeros((len(graphs), len(WORDS)), np.uint8), np.zeros((len(graphs), len(WORDS)), np.uint32)
        cells = np.zeros((len(graphs), 4, len(WORDS)), np.uint32)
        for row, graph in enumerate(graphs):
            kinds = [word_of(node.type) if node.type in ROOM_TYPES else None for node in graph.nodes]
            for kind, node in zip(kinds, graph.nodes):
                if kind is not None:
                    counts[row, kind] = min(int(counts[row, kind]) + 1, 255)
                    x, y = node.cell
                    for quarters in range(4):
                        cells[row, quarters, kind] |= 1 << (x * GRID + y)
                        x, y = GRID - 1 - y, x
            for edge in graph.edges:
                for one, other in (edge.nodes, edge.nodes[::-1]):
                    if (here := kinds[one]) is not None and (there := kinds[other]) is not None:
                        adjacent[row, here] |= 1 << there
        shapes = [(Polygon(graph.outline), np.mean(graph.entrance, axis=0)) for graph in graphs]
        return cls(
            graphs,
            turning=np.array([turning_function(*shape) for shape in shapes], dtype=np.float32),
            door_angle=np.array([door_angle(*shape) for shape in shapes]),
            log_area=np.log([outline.area for outline, _ in shapes]),
            role=np.array([ROLES[graph.role] for graph in graphs]),
            counts=counts,
            cells=cells,
            adjacent=adjacent,
        )

    def matches(self, site: Site, most: int = 6) -> list[Match]:
        """Those that miss the fewest of the storey's wishes, and among them the likest outlines first."""
        frame = Frame.fitted(site.outline)
        outline = frame.shape_in(site.outline)
        edges = boundary_segments([Polygon(outline.exterior)])[0]
        doors = (
            [frame.points_in(site.entrance).mean(axis=0)]
            if site.entrance
            else edges[np.argsort(-lengths_of(edges), kind="stable")[:DOORS_TRIED]].mean(axis=1)
        )
        ours = np.array([turning_function(outline, door) for door in doors], dtype=np.float32)
        squares = (
            np.einsum("ij,ij->i", self.turning, self.turning)[:, None]
            - 2 * self.turning @ ours.T
            + (ours**2).sum(axis=1)
        )
        distance = np.sqrt(np.maximum(squares.min(axis=1), 0) / SAMPLES) + SIZE_WEIGHT * np.abs(
            self.log_area - math.log(outline.area)
        )
        angles = np.array([door_angle(outline, door) for door in doors])[squares.argmin(axis=1)]
        quarters = np.round((angles - self.door_angle) / (math.pi / 2)).astype(int) % 4
        missed = self._missed(site, frame, outline, quarters)
        rows = np.flatnonzero(self.role == ROLES[role_of(site.level - site.brief.ground, len(site.brief.storeys))])
        rank = 100.0 * missed[rows] + np.round(distance[rows], 4)
        rows = (
            rows[rank <= np.partition(rank, min(most, len(rows)) - 1)[min(most, len(rows)) - 1]] if len(rows) else rows
        )
        best = sorted(rows.tolist(), key=lambda row: (missed[row], round(float(distance[row]), 4)))[:most]
        return [Match(self.graphs[row], int(quarters[row]), float(distance[row]), not missed[row]) for row in best]

    def _missed(self, site: Site, frame: Frame, outline: Polygon, quarters: NDArray[np.int64]) -> NDArray[np.int64]:
        """How many of the storey's counts, positions and adjacencies each graph lacks. A cell's neighbours will do."""
        rooms, rows = site.rooms, np.arange(len(self.graphs))
        missed = np.zeros(len(rows), dtype=np.int64)
        listed = Counter(room.type or "" for room in rooms.values() if not room.kind.circulation)
        for kind, count in (listed or (site.brief.counts if len(site.brief.storeys) == 1 else {})).items():
            missed += np.abs(self.counts[:, word_of(kind)].astype(np.int64) - count)
        low, high = np.reshape(outline.bounds, (2, 2))
        for room in rooms.values():
            for point in [room.near] if room.near else room.covers[:1]:
                x, y = cell_of((frame.points_in(point) - low) / (high - low))
                around = sum(
                    1 << (i * GRID + j) for i in range(GRID) for j in range(GRID) if abs(i - x) + abs(j - y) <= 1
                )
                missed += self.cells[rows, quarters, word_of(room.type or "")] & around == 0
        for name, others in [*site.storey.door_choices(), *((first, (second,)) for first, second in site.storey.open)]:
            wanted = sum({1 << word_of(rooms[other].type or "") for other in others})
            missed += self.adjacent[:, word_of(rooms[name].type or "")] & wanted == 0
        return missed
