"""Lays a coarse, uneven grid through the floor's inward corners, and cuts the floor into its cells."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations, pairwise

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.segments import Bools, Ints, boundary_segments, directions_of, lengths_of
from solver_core.geometry.shapes import Floats, polygons_of
from solver_core.layout.problem.problem import Problem

THIN_PIECE_M = 0.45
"""A piece of floor thinner than this joins a neighbouring cell."""
SIZE_MERIT_PER_M = 0.15
"""A line at a depth that rooms ask for earns this merit for each metre of an outer wall that they would fill."""
LEAST_SIZE_MERIT = 0.7
"""A depth that rooms ask for becomes a guide only if its merit is greater than this."""
MAX_LINES = 26
"""The grid's step is widened on a large floor, so that each axis has about this many lines at most."""
SAMPLES = np.array([1, 3, 5]) / 6
"""A cell is sampled at these shares of its width and of its depth."""
Guide = tuple[float, float]
"""A guide is a coordinate that would make a good grid line, with its merit."""
INWARD_SINE = 0.25
"""A corner of the floor gives a guide if it turns inward by an angle with a greater sine than this."""
SLANTED_MERIT_SHARE = 0.4
"""A corner with no edge along the grid line has this share of the merit of one that has."""
LONG_EDGE_M = 3
"""An edge longer than this adds no more to the merit of its corner."""
WIDEST_PIER_M = 2
"""A pier between two openings gives a guide only if it is narrower than this."""
PIER_MERIT = 2.5
"""A pier's guide has this merit, less one for each metre of the pier's width."""
KEPT_MERIT, POCKET_MERIT = 20.0, 2.0
"""These are the merits of a kept wall's line, and of a side of a part of the floor that lies apart."""
SPACING_STEP_M = 1.2
"""The least spacing of the lines grows with the grid's step only up to this step."""
SPACING_SCATTER = (0.62, 0.8)
"""The least spacing of the lines is the step times a random factor in this range."""
MERIT_SCATTER = (0.6, 1.4)
"""Each guide's merit is multiplied by a random factor in this range, so that grids differ."""
JITTER_SHARE = 0.12
"""A line between guides strays from its even place by up to this share of a cell."""
BESIDE_OPENING_M = 0.12
"""A line that would end in a door or window is moved to this far beside it."""


@dataclass(frozen=True, eq=False)
class Grid:
    """Arrays are indexed [column, row]; a cell's number is column * rows + row."""

    floor: BaseGeometry
    xs: Floats
    ys: Floats
    pieces: NDArray[np.object_]
    piece_cell: Ints
    area: Floats
    east: Floats
    """This is the length over which each cell is open to its neighbour in the next column."""
    north: Floats
    rim: Floats
    """The rim is the floor's boundary, cut at the grid lines."""
    rim_cell: Ints
    pinned: tuple[Bools, Bools]
    """This says of each x line and y line whether it runs through a corner of the floor."""

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.xs) - 1, len(self.ys) - 1

    @property
    def live(self) -> Bools:
        return self.area > 0

    def total(self, cells: Ints, values: Floats) -> Floats:
        return np.bincount(cells, values, self.area.size).astype(float).reshape(self.shape)

    def share_in(self, region: BaseGeometry) -> Floats:
        """Return the share of each cell's floor that lies in a region, judged by nine points in the cell."""
        x, y, weights = self._samples
        return (shapely.contains_xy(region, x, y) * weights).sum(axis=2)

    @cached_property
    def _samples(self) -> tuple[Floats, Floats, Floats]:
        x, y = ((lines[:-1, None] + np.diff(lines)[:, None] * SAMPLES) for lines in (self.xs, self.ys))
        x, y = np.broadcast_arrays(np.repeat(x, 3, axis=1)[:, None], np.tile(y, 3)[None])
        on_floor = shapely.contains_xy(self.floor, x, y)
        on_floor[~on_floor.any(axis=2)] = True
        return x, y, on_floor / on_floor.sum(axis=2, keepdims=True)

    def cells_at(self, point: Floats, reach: float) -> Floats:
        """Return a table that is positive for the cells within reach of a point."""
        return self.total(self.piece_cell, shapely.dwithin(self.pieces, shapely.Point(point), reach).astype(float))

    def shape_of(self, cells: Bools) -> BaseGeometry:
        return shapely.coverage_union_all(self.pieces[cells.ravel()[self.piece_cell]])


def lay_grid(
    problem: Problem,
    step: float,
    random: np.random.Generator,
    guides: tuple[Sequence[Guide], Sequence[Guide]] = ((), ()),
) -> Grid:
    """Lay a grid of about this step. The generator varies which corners get a line and where the others fall."""
    corners, piers = _own_guides(problem)
    xs, ys = (_lines(problem, axis, [*corners[axis], *piers[axis], *guides[axis]], step, random) for axis in (0, 1))
    pieces = _cut(problem.floor, xs, ys)
    x, y = shapely.get_coordinates(shapely.point_on_surface(pieces)).T
    columns, rows = len(xs) - 1, len(ys) - 1
    home = (np.searchsorted(xs[1:-1], x) * rows + np.searchsorted(ys[1:-1], y)).astype(np.int64)

    edges, piece = boundary_segments(pieces)
    starts = {edge.tobytes(): number for number, edge in enumerate(edges + 0.0)}
    twin = np.array([starts.get(edge.tobytes(), -1) for edge in edges[:, ::-1] + 0.0])
    inner = twin >= 0
    first, second, length = piece[inner], piece[twin[inner]], lengths_of(edges)[inner]
    cell = _merge_slivers(pieces, home, first, second, length)

    def table(cells: Ints, values: Floats) -> Floats:
        return np.bincount(cells, values, columns * rows).astype(float).reshape(columns, rows)

    kept = cell >= 0
    (column, row), (next_column, next_row) = np.divmod(cell[first], rows), np.divmod(cell[second], rows)
    east = kept[first] & (next_column == column + 1) & (next_row == row)
    north = kept[first] & (next_column == column) & (next_row == row + 1)
    rim = ~inner & kept[piece]
    pinned = [(lines[:, None] == [at for at, _ in found]).any(axis=1) for lines, found in zip((xs, ys), corners)]
    return Grid(
        problem.floor,
        xs,
        ys,
        pieces[kept],
        cell[kept],
        area=table(cell[kept], shapely.area(pieces[kept])),
        east=table(cell[first][east], length[east]),
        north=table(cell[first][north], length[north]),
        rim=edges[rim],
        rim_cell=cell[piece[rim]],
        pinned=(pinned[0], pinned[1]),
    )


@lru_cache(maxsize=8)
def _own_guides(problem: Problem) -> tuple[list[list[Guide]], list[list[Guide]]]:
    return [_corner_guides(problem.edges, axis) for axis in (0, 1)], [
        _pier_guides(problem.unbroken, axis) + _size_guides(problem, axis) + _kept_guides(problem, axis)
        for axis in (0, 1)
    ]


def _kept_guides(problem: Problem, axis: int) -> list[Guide]:
    """A kept wall needs its line, and each separate part of the floor needs cells of its own."""
    square = problem.partitions[np.abs(directions_of(problem.partitions)[:, axis]) < 0.01]
    guides = [(float(wall[0, axis]), KEPT_MERIT) for wall in square]
    return guides + [(at, POCKET_MERIT) for part in polygons_of(problem.floor)[1:] for at in part.bounds[axis::2]]


def _corner_guides(edges: Floats, axis: int) -> list[Guide]:
    """A wall that continues an edge from an inward corner leaves both rooms plain, the more so for long edges."""
    following = np.abs(edges[:, None, 1] - edges[None, :, 0]).sum(axis=2).argmin(axis=1)
    along, lengths = directions_of(edges), lengths_of(edges)
    turn = along[:, 0] * along[following, 1] - along[:, 1] * along[following, 0]
    merit: dict[float, float] = defaultdict(float)
    for edge in np.flatnonzero(turn < -INWARD_SINE):
        pair = [edge, following[edge]]
        square = (np.abs(along[pair, axis]) < 0.1).any()
        merit[float(edges[edge, 1, axis])] += (1 if square else SLANTED_MERIT_SHARE) * float(
            np.sqrt(np.minimum(lengths[pair], LONG_EDGE_M).prod())
        )
    return list(merit.items())


def _pier_guides(openings: Floats, axis: int) -> list[Guide]:
    """Between two openings in one wall a partition can end; it is worth a line, the more so on a narrow pier."""
    guides = []
    for first, second in combinations(openings, 2):
        (_, end), (start, _) = sorted(sorted(opening[:, axis]) for opening in (first, second))
        along = directions_of(first[None])[0]
        aside = (second.mean(axis=0) - first[0]) @ (along[1], -along[0])
        if abs(along[axis]) > 0.7 and abs(aside) < 0.3 and 0 < start - end < WIDEST_PIER_M:
            guides.append((round((start + end) / 2, 2), PIER_MERIT - (start - end)))
    return guides


def _size_guides(problem: Problem, axis: int) -> list[Guide]:
    """Rooms that ask for one depth could stand in a row along an outer wall, so that depth is worth a line."""
    rows: dict[float, float] = defaultdict(float)
    for room in problem.rooms:
        if room.size:
            rows[round(room.size[axis], 1)] += room.size[1 - axis]
    merit: dict[float, float] = defaultdict(float)
    for edge, along, length in zip(problem.edges, directions_of(problem.edges), lengths_of(problem.edges)):
        for depth, run in rows.items() if abs(along[axis]) < 0.01 else ():
            inward = (-along[1], along[0])[axis]
            merit[round(edge[0, axis] + inward * depth, 2)] += SIZE_MERIT_PER_M * min(run, length) ** 2 / length
    return [(at, value) for at, value in merit.items() if value > LEAST_SIZE_MERIT]


def _lines(problem: Problem, axis: int, guides: list[Guide], step: float, random: np.random.Generator) -> Floats:
    low, high = problem.floor.bounds[axis], problem.floor.bounds[axis + 2]
    step = max(step, (high - low) / MAX_LINES)
    spacing = max(min(step, SPACING_STEP_M) * random.uniform(*SPACING_SCATTER), 0.6 * (high - low) / MAX_LINES)
    blocked = [sorted(ends) for ends in problem.unbroken[:, :, axis].tolist() if abs(ends[0] - ends[1]) > 0.3]
    lines = [low, high]
    noise = random.uniform(*MERIT_SCATTER, len(guides))
    for _, at in sorted((-merit * factor, at) for (at, merit), factor in zip(guides, noise)):
        if low < at < high and min(abs(at - line) for line in lines) >= spacing:
            lines.append(at)
    for start, end in pairwise(sorted(lines)):
        count = min(int((end - start) / step + random.uniform(0.3, 0.8)), int((end - start) / spacing))
        previous = start
        for number in range(1, count):
            at = start + (end - start) * (number + random.uniform(-JITTER_SHARE, JITTER_SHARE)) / count
            beside = [
                edge
                for a, b in blocked
                if a - 0.1 < at < b + 0.1
                for edge in (a - BESIDE_OPENING_M, b + BESIDE_OPENING_M)
            ]
            options = [option for option in beside if previous + spacing <= option <= end - spacing]
            at = min(options, key=lambda option: abs(option - at), default=at)
            if at - previous >= 0.8 * spacing:
                previous = round(at, 2)
                lines.append(previous)
    return np.array(sorted(lines))


def _cut(floor: BaseGeometry, xs: Floats, ys: Floats) -> NDArray[np.object_]:
    """Cut the floor along the lines. Neighbouring pieces share their corners exactly."""
    lines = [[(x, ys[0] - 1), (x, ys[-1] + 1)] for x in xs[1:-1]] + [
        [(xs[0] - 1, y), (xs[-1] + 1, y)] for y in ys[1:-1]
    ]
    noded = shapely.union(floor.boundary, shapely.MultiLineString(lines), grid_size=1e-6)
    faces = shapely.get_parts(shapely.polygonize(shapely.get_parts(noded)))
    return faces[shapely.contains_xy(floor, shapely.get_coordinates(shapely.point_on_surface(faces)))]


def _merge_slivers(pieces: NDArray[np.object_], home: Ints, first: Ints, second: Ints, length: Floats) -> Ints:
    """Return each piece's cell. Thin pieces, and the lesser pieces of a split cell, go with their best neighbour."""
    area, bounds = shapely.area(pieces), shapely.bounds(pieces)
    sides = bounds[:, 2:] - bounds[:, :2]
    width = sides.min(axis=1)
    ragged = (width >= THIN_PIECE_M) & (area < 0.8 * sides.prod(axis=1))
    width[ragged] = 2 * shapely.length(shapely.maximum_inscribed_circle(pieces[ragged], 0.03))
    cell = np.full(len(pieces), -1, dtype=np.int64)
    sound = np.flatnonzero(width >= THIN_PIECE_M)
    sound = sound[np.argsort(-area[sound], kind="stable")]
    largest = sound[np.unique(home[sound], return_index=True)[1]]
    cell[largest] = home[largest]
    while len(reachable := np.flatnonzero((cell[first] < 0) & (cell[second] >= 0))):
        # Long shared edges go first, so that a strip joins the cells beside it and not the one at its end.
        reachable = reachable[length[reachable] >= 0.6 * length[reachable].max()]
        reachable = reachable[np.argsort(-length[reachable], kind="stable")]
        best = reachable[np.unique(first[reachable], return_index=True)[1]]
        cell[first[best]] = cell[second[best]]
    return cell
