"""Draws a street map as SVG at 1:2000."""

import numpy as np
import shapely

from solver_core.files.drawing.canvas import GREY, INK, Canvas, Pen, document_text, new_document
from solver_core.networks.streets.spec import RING
from solver_core.networks.streets.street_map import StreetMap

MM_PER_M = 0.5
MARGIN_M = 44
BAR_M = 100
LAND = Pen("#c9dfb6")
PLOT = Pen("#eaf0dc", "#aab89a", 0.15)
OBSTACLE = Pen("#b9d7ea", "#8fb4cc", 0.3)
PAVEMENT = Pen("#dcdad4")
CARRIAGEWAY = Pen("#6d7178")
HOUSE = Pen("#c8765a", "#8a4a35", 0.12)
SINK = Pen("#b5452e", "white", 0.5)
CAPTION_SHARE = 0.65
"""The title and the scale bar stand this share of the margin away from the map."""
TITLE_MM = 6
SINK_RADIUS_M = 5
CENTRE_LINE_PEN_MM = 0.3
BAR_PEN_MM = 0.6


def streets_svg(street_map: StreetMap) -> str:
    spec = street_map.spec
    left, bottom, right, top = spec.polygon.bounds
    title = spec.name or "Streets"
    size = np.array([max(right - left, BAR_M), top - bottom]) + 2 * MARGIN_M
    root = new_document(title, *(size * MM_PER_M))
    corner = np.array([left - MARGIN_M, top + MARGIN_M])
    page = Canvas(root, lambda points: (points - corner) * (MM_PER_M, -MM_PER_M))
    page.area(shapely.box(corner[0], corner[1] - size[1], corner[0] + size[0], corner[1]), Pen("white"))
    page.text(title, (left, top + CAPTION_SHARE * MARGIN_M), TITLE_MM, anchor="start", bold=True)
    for name, shapes, pen in (
        ("blocks", street_map.blocks, LAND),
        ("plots", [plot.shape for plot in street_map.plots], PLOT),
        ("obstacles", [spec.barred & spec.polygon], OBSTACLE),
        ("pavements", [street_map.paved], PAVEMENT),
        ("roads", [street_map.carriageway], CARRIAGEWAY),
        ("houses", [shapely.Polygon(plot.footprint) for plot in street_map.plots], HOUSE),
        ("sinks", [shapely.Point(point).buffer(SINK_RADIUS_M) for point in spec.sinks], SINK),
    ):
        group = page.group(name)
        for shape in shapes:
            group.area(shape, pen)
    lines = page.group("centre-lines")
    for road in street_map.roads:
        if road.level in (RING, spec.levels[0].name):
            lines.line(
                road.line, Pen(stroke="white", width=CENTRE_LINE_PEN_MM, dashes=None if road.level == RING else "2 2")
            )
    bar, foot = page.group("scale-bar"), bottom - CAPTION_SHARE * MARGIN_M
    bar.line([(left, foot), (left + BAR_M, foot)], Pen(stroke=INK, width=BAR_PEN_MM))
    bar.text(f"{BAR_M} m", (left + BAR_M / 2, foot), 3, row=3, colour=GREY)
    return document_text(root)
