"""Room names and areas, each placed on clear floor and sized to fit its room."""

from itertools import product

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.files.drawing.canvas import GREY, LETTER_WIDTH, MM_PER_M, Canvas
from solver_core.files.drawing.game import game_marks
from solver_core.files.room_schedule import ScheduleRow
from solver_core.geometry.frame import Frame
from solver_core.geometry.shapes import Floats, polygons_of
from solver_core.parts.walls import Walls

NAME_SIZES_MM = (2.6, 2.2, 1.8, 1.5, 1.2)
LEVEL_SIZES_MM = (5.0, 4.0, 3.2, *NAME_SIZES_MM)
AREA_SHARE = 0.78
"""Size of the areas' letters against the name's."""


def draw_labels(canvas: Canvas, frame: Frame, walls: Walls, rows: list[ScheduleRow]) -> None:
    """The canvas takes the frame's coordinates."""
    for row in rows:
        sweeps = [leaf.sweep for door in walls.storey.doors_of(row.name) for leaf in walls.leaves(door)]
        pieces = [Polygon(piece.polygon) for piece in walls.storey.furniture if piece.room == row.name and piece.blocks]
        room = walls.rooms[row.name]
        floor = frame.shape_in(walls.net[row.name] or room.shape)
        clutter = frame.shape_in(shapely.union_all([*pieces, *sweeps, *game_marks(walls, room)]))
        lines = [f"{row.area:.1f} m²", f"{row.net_area:.1f} net"]
        at, size, upright = _place(floor, clutter, row.name, LEVEL_SIZES_MM if room.through else NAME_SIZES_MM)
        small = AREA_SHARE * size
        canvas.text(row.name, at, size, row=-1.1 * small, upright=upright, bold=True)
        canvas.text(lines[0], at, small, row=0.15 * size, upright=upright)
        canvas.text(lines[1], at, 0.9 * small, row=0.15 * size + 1.1 * small, upright=upright, colour=GREY)
    for outdoor in walls.plan.brief.storeys[walls.level].outdoor:
        at, size, upright = _place(frame.shape_in(Polygon(outdoor.polygon) - walls.footprint), Polygon(), outdoor.type)
        canvas.text(outdoor.type, at, size, upright=upright, colour=GREY)


def _place(
    floor: BaseGeometry, clutter: BaseGeometry, name: str, sizes: tuple[float, ...] = NAME_SIZES_MM
) -> tuple[Floats, float, bool]:
    """The best trade between large letters, level text, clear floor and the middle of the room."""
    parts = polygons_of(floor) or [floor.envelope.buffer(0.1)]
    middle = shapely.get_coordinates(shapely.maximum_inscribed_circle(parts[0], 0.05))[0]
    if parts[0].contains(parts[0].centroid.buffer(0.45)):
        middle = shapely.get_coordinates(parts[0].centroid)[0]
    left, bottom, right, top = parts[0].bounds
    points = np.array([middle, *product(np.linspace(left, right, 13)[1:-1], np.linspace(bottom, top, 13)[1:-1])])
    best: tuple[float, Floats, float, bool] = np.inf, middle, NAME_SIZES_MM[-1], False
    shapely.prepare(floor)
    for (rank, size), upright in product(enumerate(sizes), (False, True)):
        if (handicap := 0.3 * rank + 0.5 * upright) >= best[0]:
            continue
        block = np.array([max(1.12 * len(name), 7 * AREA_SHARE) * LETTER_WIDTH * size + 0.6, 2.9 * size]) / MM_PER_M / 2
        half = block[::-1] if upright else block
        boxes = shapely.box(*(points - half).T, *(points + half).T)
        fits = np.flatnonzero(shapely.covers(floor, boxes))
        covered = shapely.area(shapely.intersection(boxes[fits], clutter)) / shapely.area(boxes[fits])
        costs = handicap + 4 * np.nan_to_num(covered) + 0.08 * np.hypot(*(points[fits] - middle).T)
        if len(fits) and costs.min() < best[0]:
            best = costs.min(), points[fits[costs.argmin()]], size, upright
    return best[1:]
