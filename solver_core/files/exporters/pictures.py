"""The SVG drawing as PDF and PNG."""

import re

import vl_convert

from solver_core.files.drawing import to_svg
from solver_core.model.plan import Plan

MM_PER_INCH = 25.4
POINTS_PER_INCH = 72
PIXELS_PER_INCH = 200
MAX_PIXELS = 8000
"""A picture has at most this many pixels along its longer side. A larger sheet gets fewer pixels to the inch."""

_PAGE = re.compile(r'width="([\d.]+)mm" height="([\d.]+)mm"')


def to_pdf(plan: Plan) -> bytes:
    """Return one page of vectors, which prints at 1:100."""
    return vl_convert.svg_to_pdf(_in_points(plan)[0])


def to_png(plan: Plan) -> bytes:
    drawing, longest = _in_points(plan)
    return vl_convert.svg_to_png(drawing, ppi=min(PIXELS_PER_INCH, MAX_PIXELS * POINTS_PER_INCH / longest))


def _in_points(plan: Plan) -> tuple[str, float]:
    """Return the drawing and its longer side.

    The converter takes a pixel for a point, so the page is given in those.
    """
    before, width, height, after = _PAGE.split(to_svg(plan), maxsplit=1)
    across, down = (float(side) / MM_PER_INCH * POINTS_PER_INCH for side in (width, height))
    return f'{before}width="{across:.3f}" height="{down:.3f}"{after}', max(across, down)
