"""Cleans polygons of what arithmetic and coarse grids leave behind: near-equal coordinates, slivers and crumbs."""

from collections.abc import Iterable, Sequence

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.segments import boundary_segments, shared_lengths
from solver_core.geometry.shapes import Floats, areas_of, grown, opened, polygons_of, simplified

Layout = dict[str, Polygon]
"""Polygons by name, which together tile a floor."""

SAME_COORDINATE_M = 0.0015
"""Coordinates that differ by less than this are made equal."""
FACET_M = 0.65
"""A run of edges shorter than this is taken to be a curve."""
SAGITTA_M = 0.026
"""A door or window on a chord this close to a curved wall still lies in that wall."""
CRACK_M = 0.06
"""Floor between rooms that is narrower than this is an artefact of drawing them."""
CRUMB_M2 = 1e-4
"""A piece of floor smaller than this is an artefact of arithmetic, and is dropped."""


def squared(shapes: Sequence[BaseGeometry], anchor: BaseGeometry | None = None) -> list[BaseGeometry]:
    """The shapes with near-equal coordinates made equal, to the anchor's where it has one, and no needless corner."""
    fixed = shapely.get_coordinates(anchor)

    def snap(points: Floats) -> Floats:
        return np.stack([_clustered(points[:, axis], fixed[:, axis]) for axis in (0, 1)], axis=1)

    snapped = shapely.transform(np.array(shapes, dtype=object), snap)
    broken = ~shapely.is_valid(snapped)
    if broken.any():
        snapped[broken] = shapely.make_valid(snapped[broken], method="structure", keep_collapsed=False)
    return list(shapely.simplify(snapped, 1e-5))


def _clustered(values: Floats, anchors: Floats) -> Floats:
    distinct, place = np.unique(np.round(values, 6), return_inverse=True)
    result = distinct.copy()
    for index in (np.flatnonzero(distinct[1:] - distinct[:-1] < SAME_COORDINATE_M) + 1).tolist():
        if distinct[index] - result[index - 1] < 2 * SAME_COORDINATE_M:
            result[index] = result[index - 1]
    if len(anchors):
        nearest = anchors[np.abs(result[:, None] - anchors).argmin(axis=1)]
        result = np.where(np.abs(nearest - result) < SAME_COORDINATE_M, nearest, result)
    return result[place]


def with_chords(floor: BaseGeometry) -> BaseGeometry:
    """The floor with each curve of many short edges replaced by the longest chords that stay close to it."""

    def chords(ring: LineString) -> list[Floats]:
        points = shapely.get_coordinates(ring)
        short = np.hypot(*np.diff(points, axis=0).T) < FACET_M
        kept = [0]
        for end in range(2, len(points)):
            between = points[kept[-1] + 1 : end]
            away = shapely.distance(LineString(points[[kept[-1], end]]), shapely.points(between))
            if not short[end - 2 : end].all() or away.max() > SAGITTA_M:
                kept.append(end - 1)
        return list(points[kept]) if len(kept) > 2 else list(points)

    parts = [Polygon(chords(part.exterior), [chords(hole) for hole in part.interiors]) for part in polygons_of(floor)]
    plain = parts[0] if len(parts) == 1 else shapely.MultiPolygon(parts)
    return (
        plain
        if plain.is_valid and shapely.get_num_coordinates(floor) - shapely.get_num_coordinates(plain) > 5
        else floor
    )


def whole_rooms(shapes: dict[str, BaseGeometry], floor: BaseGeometry) -> Layout | None:
    """Each room as one polygon, with stray parts given to a neighbour. None if a room has vanished."""
    parts = dict(zip(shapes, map(polygons_of, squared(list(shapes.values()), floor))))
    if not all(parts.values()):
        return None
    strays = [part for found in parts.values() for part in found[1:]]
    return absorb({name: found[0] for name, found in parts.items()}, strays)


def absorb(layout: Layout, pieces: Iterable[Polygon]) -> Layout:
    """Join each piece to the room that shares the most boundary with it. Pieces that touch no room are dropped."""
    layout = dict(layout)
    waiting = [piece for piece in pieces if piece.area > CRUMB_M2]
    while waiting:
        left = [piece for piece in waiting if not join_piece(layout, piece)]
        if len(left) == len(waiting):
            break
        waiting = left
    return layout


def without_necks(shapes: Layout, width: float) -> Layout:
    """Each shape's largest part that has no neck or tail narrower than this, with the other parts shared out."""
    kept, rest = {}, []
    for name, shape in shapes.items():
        wide = polygons_of(opened(shape, width))
        if wide and abs(wide[0].length - shape.length) < 0.02:
            kept[name] = shape
        elif wide:
            kept[name] = simplified(polygons_of(shapely.intersection(wide[0], shape, grid_size=1e-6))[0], 1e-5)
            others = shapely.difference(shape, grown(kept[name], 2e-5), grid_size=1e-6)
            rest += [*wide[1:], *polygons_of(others - shapely.union_all([grown(part, 2e-5) for part in wide[1:]]))]
        else:
            rest.append(shape)
    return absorb(kept, [piece for piece in rest if piece.area > 5e-4 * piece.length])


def uncovered(layout: Layout, floor: BaseGeometry) -> list[Polygon]:
    """The parts of the floor that lie in no room, the largest first."""
    return polygons_of(shapely.difference(floor, shapely.union_all(list(layout.values())), grid_size=1e-6))


def grown_to(layout: Layout, floor: BaseGeometry) -> Layout | None:
    """The rooms with the floor that they leave uncovered shared out among them."""
    return whole_rooms(dict(shared_out(layout, uncovered(layout, floor))), floor)


def shared_out(layout: Layout, regions: Iterable[Polygon]) -> Layout:
    """The rooms with the regions joined to them, cut where the walls that meet a region would run on."""
    corners = shapely.get_coordinates(list(layout.values()))
    pieces = []
    for region in regions:
        meeting = corners[shapely.dwithin(region, shapely.points(corners), 1e-3)]
        xs, ys = (np.unique([*meeting[:, axis], *region.bounds[axis::2]]) for axis in (0, 1))
        cells = shapely.box(xs[:-1, None], ys[None, :-1], xs[1:, None], ys[None, 1:]).ravel()
        pieces += [piece for cell in shapely.intersection(cells, region) for piece in polygons_of(cell)]
    return absorb(layout, pieces)


def join_piece(layout: Layout, piece: Polygon, refused: str | None = None) -> bool:
    """Join the piece to the room that shares the most boundary with it, and tell whether there was one."""
    names = [name for name, shape in layout.items() if name != refused and shape.dwithin(piece, SAME_COORDINATE_M)]
    if not names:
        return False
    edges, owner = boundary_segments([layout[name] for name in names])
    along = shared_lengths(edges, boundary_segments([piece])[0], SAME_COORDINATE_M).sum(axis=1)
    shared = np.round(np.bincount(owner, along), 4)
    name = names[int(shared.argmax())]
    first, second = squared([layout[name], piece], layout[name])
    joined = polygons_of(shapely.union(first, second, grid_size=1e-6).simplify(1e-5))
    if shared.max() > 0.1 and len(joined) > 1:
        # Slanted edges may leave a crack that no snapping of coordinates closes.
        joined = polygons_of(shapely.union(first, grown(second, 2e-4), grid_size=1e-6).simplify(5e-4))
    if shared.max() < 1e-3 or len(joined) != 1:
        return False
    layout[name] = joined[0]
    return True


def floor_between(floor: BaseGeometry, rooms: Sequence[BaseGeometry]) -> BaseGeometry:
    """The floor that these rooms leave, without the cracks that their rounded corners open."""
    if not rooms:
        return floor
    rest = shapely.difference(floor, shapely.union_all(rooms, grid_size=1e-6), grid_size=1e-6)
    wide = shapely.make_valid(opened(areas_of(rest), CRACK_M), method="structure", keep_collapsed=False)
    return shapely.union_all([part.simplify(CRACK_M / 30) for part in polygons_of(wide)]) or Polygon()
