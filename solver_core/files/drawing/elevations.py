"""The sheet of elevations and a section, drawn from the same solids that Blender builds."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solver_core.files.drawing.canvas import GREY, INK, MM_PER_M, Canvas, Pen, document_text, new_document
from solver_core.files.drawing.sheet import HEADER_M, INDENT_M, MARGIN_M, TITLE_DROP_M, TITLE_MM, to_page
from solver_core.files.outside import Outside
from solver_core.geometry.frame import Frame
from solver_core.geometry.shapes import Floats, polygons_of
from solver_core.model.plan import Plan
from solver_core.solids.finishes import Finish
from solver_core.solids.form import GROUND_M
from solver_core.solids.meshes.mesh import Mesh, joined
from solver_core.solids.meshes.primitives import placed
from solver_core.solids.origin import measured_from, origin_of

POINTS = "North", "North-east", "East", "South-east", "South", "South-west", "West", "North-west"
INDOORS = ("floor", "ceiling", "skirting", "stairs", "curtain", "lift_car")
"""An elevation leaves these parts out, since walls and glass hide them."""
TINTS = {Finish.GLASS: "#cfe6f5", Finish.SPANDREL: "#a9c3d4", Finish.PITCHED_ROOF: "#d9d6d2", Finish.PLINTH: "#e6e6e4"}
TINTS |= {Finish.FRONT_DOOR: "#e3c9b0", Finish.TIMBER: "#b9a692", Finish.SHUTTER: "#d5e0d6", Finish.GUTTER: "#c4c6c9"}
GRID_M, LEAST_M2, FACING = 0.001, 1e-4, 0.02
"""Outlines are rounded to the first, and left out below the second. A face shows if it faces the eye by the third."""
OFF_AXIS_M = 0.0137
"""The section passes this far from the middle of a flight, so that it runs along no face."""
COLUMNS = 2


def to_elevations(plan: Plan, outside: Outside) -> str:
    """Return the four elevations and a section through the stairs, as an SVG document at 1:100."""
    plan = measured_from(plan, origin_of(plan))
    parts = [
        (part, placed(part.mesh, np.add(part.location, (0, 0, storey.elevation)), part.turn))
        for storey in outside.of(plan)
        for part in storey.parts
    ]
    whole = joined(mesh for _, mesh in parts)
    shell = joined(mesh for part, mesh in parts if part.kind not in INDOORS and "other_room" not in part.facts)
    axes = Frame.fitted(plan.storeys[plan.brief.ground].polygon).axes
    views: list[tuple[str, Floats, float | None]] = [
        (f"{_point(way, plan.brief.north)} elevation", way, None) for way in (-axes[1], axes[0], axes[1], -axes[0])
    ]
    views.append(("Section", *_cut_through(plan, axes)))
    low, high = whole.vertices[:, 2].min(), whole.vertices[:, 2].max()
    panel = np.array([np.ptp(whole.vertices[:, :2] @ axes.T, axis=0).max() + 3 * MARGIN_M, high - low + 1.5 * MARGIN_M])
    width, height = COLUMNS * panel[0], math.ceil(len(views) / COLUMNS) * panel[1] + HEADER_M
    title = f"{plan.brief.name}: elevations and section" if plan.brief.name else "Elevations and section"
    root = new_document(title, width * MM_PER_M, height * MM_PER_M)
    page = Canvas(root, partial(to_page, np.array([0, height])))
    page.area(shapely.box(0, 0, width, height), Pen("white"))
    page.text(title, (INDENT_M, height - TITLE_DROP_M), TITLE_MM, anchor="start", bold=True)
    for number, (name, way, cut) in enumerate(views):
        eye = np.array([[-way[1], way[0], 0], [0, 0, 1], [*way, 0]])
        across = whole.vertices @ eye[0]
        left, right, (row, column) = across.min(), across.max(), divmod(number, COLUMNS)
        corner = (left + right - panel[0]) / 2 - column * panel[0], high + MARGIN_M / 2 + HEADER_M + row * panel[1]
        canvas = Canvas(root, partial(to_page, np.array(corner))).group("section" if cut is not None else "elevation")
        for shape, fill in _seen(shell if cut is None else whole, eye, math.inf if cut is None else cut):
            canvas.area(shape, Pen(fill, INK, 0.08))
        for part, mesh in parts if cut is not None else ():
            canvas.area(_cut(mesh, eye, cut or 0), Pen("#b9bbbe" if part.kind == "roof" else INK))
        _draw_levels(canvas, plan, left, right, is_cut=cut is not None)
        canvas.text(f"{name}, 1:100", ((left + right) / 2, low - MARGIN_M / 2.5), 3)
    return document_text(root)


def _point(way: Floats, north: float) -> str:
    return POINTS[round((math.degrees(math.atan2(way[0], way[1])) - north) / 45) % len(POINTS)]


def _cut_through(plan: Plan, axes: Floats) -> tuple[Floats, float]:
    """The direction towards the eye, and the place along it of a cut through the length of the stairs."""
    ground = plan.storeys[plan.brief.ground]
    stairs = next((room.shape for room in ground.rooms if room.kind.flight), None)
    corners = shapely.get_coordinates(stairs or ground.polygon) @ axes.T
    sides = np.ptp(corners, axis=0)
    axis = int(sides.argmin() if stairs else sides.argmax())
    return axes[axis], float(corners[:, axis].min() + 0.72 * sides[axis] + OFF_AXIS_M)


def _seen(mesh: Mesh, eye: Floats, nearest: float) -> Iterator[tuple[BaseGeometry, str]]:
    """What shows of each plane that faces the eye from behind a depth. Nearer planes hide those behind them."""
    points, normals = mesh.vertices @ eye.T, mesh.normals @ eye.T
    planes: dict[Sequence[float], list[Floats]] = defaultdict(list)
    for face, normal, finish in zip(mesh.faces, normals, mesh.finishes.tolist()):
        if normal[2] > FACING and len(corners := _behind(points[face], nearest)) > 2:
            planes[(*normal.round(2), round(float(corners[0] @ normal), 2), finish)].append(corners)
    layers = []
    for key, faces in planes.items():
        shapes = shapely.make_valid(
            [shapely.Polygon(corners[:, :2]) for corners in faces], method="structure", keep_collapsed=False
        )
        depth = (
            min(corners[:, 2].min() for corners in faces) / 4 + max(corners[:, 2].max() for corners in faces) * 3 / 4
        )
        layers.append((depth, shapely.union_all(shapes, grid_size=GRID_M), TINTS.get(key[-1], "white")))  # type: ignore[call-overload]
    hidden: BaseGeometry = shapely.Polygon()
    for _, shape, fill in sorted(layers, key=lambda layer: -layer[0]):
        if (
            shape.area > LEAST_M2
            and (showing := shapely.difference(_areas(shape), hidden, grid_size=GRID_M)).area > LEAST_M2
        ):
            hidden = _areas(shapely.union(hidden, _areas(shape), grid_size=GRID_M))
            yield showing.simplify(2 * GRID_M), fill


def _areas(shape: BaseGeometry) -> BaseGeometry:
    return shapely.MultiPolygon(polygons_of(shape))


def _behind(corners: Floats, depth: float) -> Floats:
    """The part of a face that is no nearer than a depth."""
    if corners[:, 2].max() <= depth:
        return corners
    kept = []
    for start, end in zip(corners, np.roll(corners, -1, axis=0)):
        kept += [start] * bool(start[2] <= depth)
        if (start[2] <= depth) != (end[2] <= depth):
            kept.append(start + (end - start) * (depth - start[2]) / (end[2] - start[2]))
    return np.array(kept)


def _cut(mesh: Mesh, eye: Floats, depth: float) -> BaseGeometry:
    """Where the plane at a depth passes through a solid."""
    points = mesh.vertices @ eye.T
    starts, ends = points[mesh.corners], points[mesh.corners[mesh.following]]
    crossing = np.flatnonzero((starts[:, 2] < depth) != (ends[:, 2] < depth))
    if not len(crossing):
        return shapely.Polygon()
    starts, ends, owners = starts[crossing], ends[crossing], np.repeat(np.arange(len(mesh.sizes)), mesh.sizes)[crossing]
    hits = (starts + (ends - starts) * ((depth - starts[:, 2]) / (ends[:, 2] - starts[:, 2]))[:, None])[:, :2]
    normals = (mesh.normals @ eye.T)[owners, :2]
    along = np.einsum("ij,ij->i", hits, normals[:, ::-1] * (-1, 1))
    lines = hits[np.lexsort((along, owners))].reshape(-1, 2, 2)
    cells = polygons_of(shapely.polygonize([shapely.union_all(shapely.linestrings(lines), grid_size=GRID_M)]))

    def is_solid(cell: shapely.Polygon) -> bool:
        x, y = cell.point_on_surface().coords[0]
        over = (lines[:, 0, 0] <= x) != (lines[:, 1, 0] <= x)
        first, second = lines[over, 0], lines[over, 1]
        heights = first[:, 1] + (x - first[:, 0]) * (second[:, 1] - first[:, 1]) / (second[:, 0] - first[:, 0])
        return bool(np.sign(second[:, 0] - first[:, 0])[heights > y].sum())

    return shapely.union_all([cell for cell in cells if is_solid(cell)])


def _draw_levels(canvas: Canvas, plan: Plan, left: float, right: float, *, is_cut: bool) -> None:
    """Draw the ground, and mark the height of each floor."""
    spans = [(left - 1, left + 0.3), (right - 0.3, right + 1)] if is_cut else [(left - 1, right + 1)]
    for start, end in spans:
        canvas.line([(start, -GROUND_M), (end, -GROUND_M)], Pen(stroke=INK, width=0.5))
    for z in map(plan.brief.elevation_of, range(len(plan.storeys))):
        canvas.line([(right + 0.2, z), (right + 1.6, z)], Pen(stroke=GREY, width=0.1))
        canvas.text(f"{z:+.2f}", (right + 1.6, z), 2.1, row=-1.5, anchor="end", colour=GREY)
