"""Finds the outline among a drawing's lines, whatever file they came from."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import networkx as nx
import numpy as np
import shapely
from shapely import Polygon

from solver_core.errors import InputError
from solver_core.files.importers.candidates import Candidate, picked, size_of
from solver_core.files.importers.cleaning import UNSEEN_M
from solver_core.files.importers.limits import MAX_POINTS, require_at_most
from solver_core.files.importers.options import ImportOptions, Tell
from solver_core.geometry.shapes import Floats, polygons_of
from solver_core.model.values import did_you_mean

CURVE_STEP_RADIANS = 0.04
GAP_M = 0.05
"""Line ends this near each other, or another line, were meant to meet."""
GAP_SHARE = 0.004
"""While a drawing's unit is not known, line ends within this share of its size were meant to meet."""
LEAST_OUTLINE_M2 = 4
THICKEST_WALL_M = 0.8
SAME_SHAPE_SHARE = 0.001
OUTLINE_LAYER = re.compile(r"outline|footprint|otln|envelope|umriss|contour", re.IGNORECASE)

Layers = Mapping[str, Sequence[Floats]]
"""Each layer has its lines, as points. A closed line ends on its first point."""
AREA_DECIMALS = 6
"""Regions whose areas agree to this many decimals are ordered by their layers."""
GRID_STEPS_IN_GAP = 500
"""Lines are united on a grid that has this many steps in the widest gap."""
OVERSHOOTS_IN_GAP = 100
"""A loose end is carried past the line beside it by the widest gap divided by this."""
PARALLEL_SINE = 1e-6
"""Two lines are parallel if the sine of their angle is no more than this."""


@dataclass(frozen=True)
class _Region:
    layer: str
    shape: Polygon
    islands: tuple[Polygon, ...]
    """These closed shapes lie inside the region and do not touch its edge."""
    widest_gap: float
    enclosed: bool
    """This says whether the region is an island itself."""


def outline_in(layers: Layers, unit_for: Callable[[float], float], options: ImportOptions, tell: Tell) -> Polygon:
    """Return the outline in metres.

    `unit_for` gives the metres in a unit from the extent of the largest closed shape.
    """
    layers = {name: [line for line in lines if np.isfinite(line).all()] for name, lines in layers.items()}
    layers = _chosen_layers({name: lines for name, lines in layers.items() if lines}, options.layer)
    for lines in layers.values():
        require_at_most(max(map(len, lines)), MAX_POINTS, "points in one line", "Simplify it.")
    unit = options.unit or unit_for(_extent(layers))
    found = _regions({name: [line * unit for line in lines] for name, lines in layers.items()}, GAP_M)
    if options.holes:
        found = [region for region in found if region.islands or not region.enclosed]
    regions = _distinct([region for region in found if region.shape.area >= LEAST_OUTLINE_M2])
    if not regions:
        raise InputError(
            f"no lines close round {LEAST_OUTLINE_M2} m² or more; gaps up to {100 * GAP_M:g} cm are bridged. "
            "Draw the outline as a closed line, or check --units and --layer."
        )
    named = [region for region in regions if OUTLINE_LAYER.search(region.layer)]
    if options.pick is None and len(regions) > 1 and len(named) == 1:
        region = named[0]
        tell(
            f'of {len(regions)} closed shapes, that on layer "{region.layer}" was taken. '
            "--pick or --layer takes another."
        )
    else:
        candidates = [Candidate(f'{size_of(one.shape)}, on layer "{one.layer}"', (one.layer,)) for one in regions]
        also = ", or narrow them down with --layer"
        also += ", or give --holes if the inner ones are courtyards" * any(one.enclosed for one in regions)
        region = regions[picked(candidates, options.pick, "closed outlines", also)]
    if region.widest_gap > UNSEEN_M:
        tell(f"gaps of up to {100 * region.widest_gap:.1f} cm between its lines were closed.")
    if region.islands and not options.holes:
        tell(f"closed shapes inside the outline were left out: {len(region.islands)}. --holes makes them courtyards.")
    return Polygon(region.shape.exterior, [island.exterior for island in region.islands if options.holes])


def _chosen_layers(layers: Layers, wanted: str | None) -> Layers:
    if not layers:
        raise InputError("it holds no visible lines. Draw the outline as a closed line.")
    if wanted is None:
        return layers
    exact = [name for name in layers if name.casefold() == wanted.casefold()]
    if not (names := exact or [name for name in layers if wanted.casefold() in name.casefold()]):
        raise InputError(f'--layer: no visible layer with lines is named "{wanted}". {did_you_mean(wanted, layers)}')
    return {name: layers[name] for name in names}


def _extent(layers: Layers) -> float:
    longest = max(float(np.ptp(line, axis=0).max()) for lines in layers.values() for line in lines)
    shapes = [region.shape for region in _regions(layers, GAP_SHARE * longest)]
    if not shapes:
        return longest
    left, bottom, right, top = max(shapes, key=lambda shape: shape.area).bounds
    return max(right - left, top - bottom)


def _regions(layers: Layers, gap: float) -> list[_Region]:
    """Return what each layer encloses, the largest first, or failing that what they enclose together."""
    found = [region for name, lines in layers.items() for region in _enclosed(name, lines, gap)]
    if len(layers) > 1 and not any(region.shape.area >= LEAST_OUTLINE_M2 * (gap / GAP_M) ** 2 for region in found):
        found += _enclosed("several", [line for lines in layers.values() for line in lines], gap)
    return sorted(found, key=lambda region: (-round(region.shape.area, AREA_DECIMALS), region.layer))


def _enclosed(layer: str, lines: Sequence[Floats], gap: float) -> list[_Region]:
    strokes, mends = _mended(lines, gap)
    network = shapely.union_all(strokes, grid_size=gap / GRID_STEPS_IN_GAP or None)
    faces = shapely.get_parts(shapely.polygonize(shapely.get_parts(network)))
    if not len(faces):
        return []
    filled = polygons_of(shapely.MultiPolygon([Polygon(ring) for face in faces for ring in face.interiors]))
    shapes = [Polygon(part.exterior) for part in polygons_of(shapely.union_all(faces))] + filled
    tree, regions = shapely.STRtree(shapes), []
    for shape in shapes:
        inner, outer = (
            [shapes[at] for at in tree.query(shape, predicate).tolist() if shapes[at] is not shape]
            for predicate in ("contains", "within")
        )
        # A site boundary or a page frame may be round the building, but what hugs another line is a wall's face.
        if not any(shape.exterior.dwithin(other.exterior, gap * THICKEST_WALL_M / GAP_M) for other in outer):
            widest = max((width for point, width in mends if shape.exterior.dwithin(point, gap)), default=0.0)
            regions.append(_Region(layer, shape, tuple(polygons_of(shapely.union_all(inner))), widest, bool(outer)))
    return regions


def _mended(lines: Sequence[Floats], gap: float) -> tuple[list[shapely.LineString], list[tuple[shapely.Point, float]]]:
    """Return the lines with near ends brought together and loose ends carried over the line beside them."""
    points = [line.copy() for line in lines if len(line) > 1 and np.ptp(line, axis=0).max() > 0]
    ends = [(index, end) for index, line in enumerate(points) if (line[0] != line[-1]).any() for end in (0, -1)]
    spots = np.array([points[index][end] for index, end in ends]).reshape(-1, 2)
    marks = np.asarray(shapely.points(spots))
    pairs = shapely.STRtree(marks).query(marks, predicate="dwithin", distance=gap)
    mends, loose = [], []
    for group in map(sorted, nx.connected_components(nx.Graph(pairs.T.tolist()))):
        if len(group) == 1:
            loose += group
        elif 0 < (width := float(np.hypot(*np.ptp(spots[group], axis=0)))) <= 2 * gap:
            meeting = _meeting([(points[ends[one][0]], ends[one][1]) for one in group], gap)
            mends.append((shapely.Point(meeting), width))
            for one in group:
                points[ends[one][0]][ends[one][1]] = meeting
    strokes = [shapely.LineString(line) for line in points]
    near = defaultdict(list)
    for one, other in shapely.STRtree(strokes).query(marks[loose], predicate="dwithin", distance=gap).T.tolist():
        if other != ends[loose[one]][0]:
            near[loose[one]].append(strokes[other])
    for one, others in near.items():
        start, end = shapely.get_coordinates(shapely.shortest_line(marks[one], shapely.MultiLineString(others)))
        if width := float(np.hypot(*(end - start))):
            strokes.append(shapely.LineString([start, end + (end - start) / width * gap / OVERSHOOTS_IN_GAP]))
            mends.append((marks[one], width))
    return strokes, mends


def _meeting(ends: Sequence[tuple[Floats, int]], gap: float) -> Floats:
    """Return where two lines cross if that is near, so that neither turns, and otherwise the middle of the ends."""
    tips = np.array([line[end] for line, end in ends])
    ways = np.array([line[end] - line[1 if end == 0 else -2] for line, end in ends])
    if len(ends) == 2 and abs(np.linalg.det(ways)) > PARALLEL_SINE * np.prod(np.hypot(*ways.T)):
        crossing = tips[0] + np.linalg.solve(ways.T, tips[1] - tips[0])[0] * ways[0]
        if np.hypot(*(crossing - tips).T).max() <= 2 * gap:
            return crossing
    return tips.mean(axis=0)


def _distinct(regions: Sequence[_Region]) -> list[_Region]:
    """One shape on several layers counts once, and for the layer that is named as an outline."""
    kept: list[_Region] = []
    for region in regions:
        slack = SAME_SHAPE_SHARE * region.shape.area
        for index in reversed(range(len(kept))):
            other = kept[index].shape
            if other.area - region.shape.area > slack:
                kept.append(region)
                break
            if other.intersects(region.shape) and (other ^ region.shape).area <= slack:
                kept[index] = region if OUTLINE_LAYER.search(region.layer) else kept[index]
                break
        else:
            kept.append(region)
    return kept
