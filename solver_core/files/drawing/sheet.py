"""The sheet round the storeys: titles, overall dimensions, north arrow and scale bar."""

import math
from functools import partial
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.files.drawing.canvas import FAINT, GREY, INK, MM_PER_M, THIN, Canvas, Pen, document_text, new_document
from solver_core.files.drawing.labels import draw_labels
from solver_core.files.drawing.storey import draw_kept, draw_storey
from solver_core.files.room_schedule import schedule_of
from solver_core.geometry.frame import Frame
from solver_core.geometry.shapes import Floats
from solver_core.model.plan import Plan
from solver_core.parts.walls import Walls

MARGIN_M = 2.2
HEADER_M = 1.0
FOOTER_M = 1.8
LEAST_WIDTH_M = 12
STOREYS_A_ROW = 3
INDENT_M = 0.8
"""The title and the scale bar start this far from the left edge."""
TITLE_DROP_M = 0.9
TITLE_MM = 4.5
DIMENSIONS_AWAY_M = 1.1
"""The dimensions stand this far from the building."""
CAPTION_DROP_M = 1.2
NORTH_FROM_RIGHT_M = 1.4
NORTH_FROM_FOOT_M = 1.3
MOST_STEPS = 12
"""A face with more corners than this gets only its overall size."""
LEAST_STEP_M = 0.8
"""A shorter step has no room for its number."""
OVERALL_OUTWARD_M = 0.3
STEPS_INWARD_M = 0.25
WITNESS_M = 0.15
"""A dimension's cross line reaches this far to each side."""
TICK_M = 0.07
"""A dimension's slanted tick reaches this far along each axis."""
TICK_PEN_MM = 0.25
DIMENSION_TEXT_MM = 2.1
DIMENSION_TEXT_RISE_MM = 1.5
BAR_M = 5
"""The scale bar is this long, in fields of a metre."""
BAR_HEIGHT_M = 0.14
BAR_PEN_MM = 0.13
BAR_TEXT_DROP_M = 0.25
SCALE_TEXT_MM = 2.2
NORTH_LETTER_AWAY_M = 0.75
NORTH_LETTER_MM = 2.8


def to_svg(plan: Plan, *, mark_kept: bool = False) -> str:
    """Return the plan as an SVG document at 1:100. It is turned square to the page, and the north arrow with it.

    With `mark_kept`, what the brief keeps is outlined.
    """
    frame = Frame.fitted(plan.storeys[0].polygon)
    storeys = [Walls(plan, level) for level in range(len(plan.storeys))]
    extents = [walls.footprint for walls in storeys] + [shape for walls in storeys for _, shape in walls.outdoor]
    left, bottom, right, top = frame.shape_in(shapely.GeometryCollection(extents)).bounds
    panel = np.array([right - left + 2 * MARGIN_M, top - bottom + 2 * MARGIN_M])
    columns = min(len(storeys), STOREYS_A_ROW)
    width = max(columns * panel[0], LEAST_WIDTH_M)
    height = math.ceil(len(storeys) / columns) * panel[1] + HEADER_M + FOOTER_M
    title = plan.brief.name or "Floor plan"
    root = new_document(title, width * MM_PER_M, height * MM_PER_M)
    page = Canvas(root, partial(to_page, np.array([0, height])))
    page.area(shapely.box(0, 0, width, height), Pen("white"))
    page.text(title, (INDENT_M, height - TITLE_DROP_M), TITLE_MM, anchor="start", bold=True)
    schedule = schedule_of(plan)
    for walls in storeys:
        row, column = divmod(walls.level, columns)
        corner = np.array([left - MARGIN_M - column * panel[0], top + MARGIN_M + HEADER_M + row * panel[1]])
        turned = Canvas(root, partial(to_page, corner)).group("storey")
        draw_storey(turned.through(frame.points_in), walls)
        if mark_kept:
            draw_kept(turned.through(frame.points_in).group("kept"), plan.brief.storeys[walls.level].keep)
        rows = [line for line in schedule if line.storey == walls.level]
        draw_labels(turned.group("labels"), frame, walls, rows)
        _draw_dimensions(
            turned.group("dimensions"),
            frame.shape_in(walls.footprint),
            left - DIMENSIONS_AWAY_M,
            top + DIMENSIONS_AWAY_M,
        )
        totals = f"{sum(line.area for line in rows):.1f} m², {sum(line.net_area for line in rows):.1f} m² net"
        turned.text(f"{plan.brief.title_of(walls.level)}: {totals}", ((left + right) / 2, bottom - CAPTION_DROP_M), 3)
    _draw_scale_bar(page.group("scale-bar"), np.array([INDENT_M, 1.0]))
    north = math.radians(plan.brief.north)
    _draw_north(
        page.group("north-arrow"),
        np.array([width - NORTH_FROM_RIGHT_M, NORTH_FROM_FOOT_M]),
        frame.axes @ (math.sin(north), math.cos(north)),
    )
    return document_text(root)


def to_page(top_left: Floats, points: Floats) -> Floats:
    return (points - top_left) * (MM_PER_M, -MM_PER_M)


def _draw_dimensions(canvas: Canvas, footprint: BaseGeometry, left: float, top: float) -> None:
    """Draw the overall size along the top and the left, and inside it the steps of the outer faces."""
    corners = shapely.get_coordinates(footprint)
    for axis, at, outward in (0, top, 1), (1, left, -1):
        values = np.unique(corners[:, axis])
        stops = [values[0]]
        for value in values[1:-1] if len(values) <= MOST_STEPS else ():
            if value - stops[-1] > LEAST_STEP_M and values[-1] - value > LEAST_STEP_M:
                stops.append(value)
        _draw_chain(canvas, axis, at + OVERALL_OUTWARD_M * outward, [values[0], values[-1]])
        if len(stops) > 1:
            _draw_chain(canvas, axis, at - STEPS_INWARD_M * outward, [*stops, values[-1]])


def _draw_chain(canvas: Canvas, axis: int, at: float, stops: list[float]) -> None:
    points = np.array([(stop, at) for stop in stops])[:, :: 1 - 2 * axis]
    canvas.line(points[[0, -1]], FAINT)
    across = np.eye(2)[1 - axis] * WITNESS_M
    for point in points:
        canvas.line([point - across, point + across], FAINT)
        canvas.line([point - TICK_M, point + TICK_M], Pen(stroke=INK, width=TICK_PEN_MM))
    for start, end in pairwise(points):
        canvas.text(
            f"{math.dist(start, end):.2f}",
            (start + end) / 2,
            DIMENSION_TEXT_MM,
            row=-DIMENSION_TEXT_RISE_MM,
            upright=bool(axis),
        )


def _draw_scale_bar(canvas: Canvas, start: Floats) -> None:
    x, y = start
    for metre in range(BAR_M):
        canvas.area(
            shapely.box(x + metre, y, x + metre + 1, y + BAR_HEIGHT_M),
            Pen("white" if metre % 2 else INK, INK, BAR_PEN_MM),
        )
    for metre in range(BAR_M + 1):
        canvas.text(f"{metre} m" if metre == BAR_M else str(metre), (x + metre, y - BAR_TEXT_DROP_M), 2)
    canvas.text("1:100", (x + BAR_M + 0.5, y + BAR_HEIGHT_M / 2), SCALE_TEXT_MM, anchor="start", colour=GREY)


def _draw_north(canvas: Canvas, centre: Floats, north: Floats) -> None:
    aside = np.array([-north[1], north[0]])
    canvas.area(shapely.Point(centre).buffer(0.5), THIN)
    needle = [0.5 * north, -0.4 * north + 0.25 * aside, -0.2 * north, -0.4 * north - 0.25 * aside]
    canvas.area(Polygon(centre + np.array(needle)), Pen(INK))
    canvas.text("N", centre + NORTH_LETTER_AWAY_M * north, NORTH_LETTER_MM, bold=True)
