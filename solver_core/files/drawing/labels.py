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
OPEN_BELOW = "open to below"
AREA_SHARE = 0.78
"""The letters of the areas are this share of the size of the name's."""
LINE_SPACING = 1.1
"""Lines of a label are this many times the size of their letters apart."""
AREA_DROP = 0.15
"""The area stands this share of the name's size below the label's point."""
NET_SHARE = 0.9
"""The letters of the net area are this share of the size of the area's."""
LEAST_FLOOR_M = 0.1
"""A room with no floor is labelled within this distance of where it is."""
MIDDLE_TOLERANCE_M = 0.05
CENTROID_CLEARANCE_M = 0.45
"""The centroid counts as the room's middle if it is this far from every wall."""
GRID_LINES = 13
"""Places for a label are tried on a grid of this many lines each way."""
SMALLER_COST = 0.3
"""Each step down in the size of the letters costs this much."""
UPRIGHT_COST = 0.5
BOLD_WIDTH = 1.12
"""Bold letters are this many times as wide as plain ones."""
AREA_LETTERS = 7
"""The line with the area has about this many letters."""
PADDING_MM = 0.6
BLOCK_HEIGHT = 2.9
"""A label is this many times as high as the letters of its name."""
COVERED_COST = 4
"""A label that lies wholly on furniture or doors costs this much."""
COST_PER_M = 0.08
"""Each metre between a label and the middle of its room costs this much."""


def draw_labels(canvas: Canvas, frame: Frame, walls: Walls, rows: list[ScheduleRow]) -> None:
    """Label each room. The canvas takes the frame's coordinates."""
    for row in rows:
        sweeps = [leaf.sweep for door in walls.storey.doors_of(row.name) for leaf in walls.leaves(door)]
        pieces = [Polygon(piece.polygon) for piece in walls.storey.furniture if piece.room == row.name and piece.blocks]
        room = walls.rooms[row.name]
        floor = frame.shape_in(walls.net[row.name] or room.shape)
        clutter = frame.shape_in(shapely.union_all([*pieces, *sweeps, *game_marks(walls, room)]))
        lines = [f"{row.area:.1f} m²", f"{row.net_area:.1f} net"]
        at, size, upright = _place(floor, clutter, row.name, LEVEL_SIZES_MM if room.on_route else NAME_SIZES_MM)
        small = AREA_SHARE * size
        canvas.text(row.name, at, size, row=-LINE_SPACING * small, upright=upright, bold=True)
        canvas.text(lines[0], at, small, row=AREA_DROP * size, upright=upright)
        canvas.text(
            lines[1], at, NET_SHARE * small, row=AREA_DROP * size + LINE_SPACING * small, upright=upright, colour=GREY
        )
    for hole in polygons_of(walls.holes):
        at, size, upright = _place(frame.shape_in(hole), Polygon(), OPEN_BELOW)
        canvas.text(OPEN_BELOW, at, size, upright=upright, colour=GREY)
    for kind, shape in walls.outdoor:
        at, size, upright = _place(frame.shape_in(shape - walls.footprint), Polygon(), kind)
        canvas.text(kind, at, size, upright=upright, colour=GREY)


def _place(
    floor: BaseGeometry, clutter: BaseGeometry, name: str, sizes: tuple[float, ...] = NAME_SIZES_MM
) -> tuple[Floats, float, bool]:
    """Return the best trade between large letters, level text, clear floor and the middle of the room."""
    parts = polygons_of(floor) or [floor.envelope.buffer(LEAST_FLOOR_M)]
    middle = shapely.get_coordinates(shapely.maximum_inscribed_circle(parts[0], MIDDLE_TOLERANCE_M))[0]
    if parts[0].contains(parts[0].centroid.buffer(CENTROID_CLEARANCE_M)):
        middle = shapely.get_coordinates(parts[0].centroid)[0]
    left, bottom, right, top = parts[0].bounds
    points = np.array(
        [middle, *product(np.linspace(left, right, GRID_LINES)[1:-1], np.linspace(bottom, top, GRID_LINES)[1:-1])]
    )
    best: tuple[float, Floats, float, bool] = np.inf, middle, NAME_SIZES_MM[-1], False
    shapely.prepare(floor)
    for (rank, size), upright in product(enumerate(sizes), (False, True)):
        if (handicap := SMALLER_COST * rank + UPRIGHT_COST * upright) >= best[0]:
            continue
        block = (
            np.array(
                [
                    max(BOLD_WIDTH * len(name), AREA_LETTERS * AREA_SHARE) * LETTER_WIDTH * size + PADDING_MM,
                    BLOCK_HEIGHT * size,
                ]
            )
            / MM_PER_M
            / 2
        )
        half = block[::-1] if upright else block
        boxes = shapely.box(*(points - half).T, *(points + half).T)
        fits = np.flatnonzero(shapely.covers(floor, boxes))
        covered = shapely.area(shapely.intersection(boxes[fits], clutter)) / shapely.area(boxes[fits])
        costs = handicap + COVERED_COST * np.nan_to_num(covered) + COST_PER_M * np.hypot(*(points[fits] - middle).T)
        if len(fits) and costs.min() < best[0]:
            best = costs.min(), points[fits[costs.argmin()]], size, upright
    return best[1:]
