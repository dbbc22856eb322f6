"""Puts shapes and text given in metres onto a page measured in millimetres."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from xml.etree import ElementTree

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely.geometry.base import BaseGeometry

from solver_core.files.output.seals import sealed
from solver_core.geometry.shapes import Floats, polygons_of

MM_PER_M = 10
INK = "#26282b"
GREY = "#6b6f76"
LETTER_WIDTH = 0.56
"""An average letter is this share of the font size wide."""
BASELINE_SHARE = 0.35
"""The baseline lies this share of the font size below the middle of a line of text."""


@dataclass(frozen=True)
class Pen:
    fill: str = "none"
    stroke: str = "none"
    width: float = 0.15
    """The width is in millimetres on the page."""
    dashes: str | None = None


THIN = Pen(stroke=INK, width=0.13)
FAINT = Pen(stroke=GREY, width=0.1)


@dataclass(frozen=True)
class Canvas:
    element: ElementTree.Element
    to_page: Callable[[Floats], Floats]

    def group(self, name: str) -> Canvas:
        return replace(self, element=ElementTree.SubElement(self.element, "g", {"class": name}))

    def through(self, transform: Callable[[Floats], Floats]) -> Canvas:
        """Return the same canvas for points that need this transform first."""
        return replace(self, to_page=lambda points: self.to_page(transform(points)))

    def area(self, shape: BaseGeometry, pen: Pen) -> None:
        rings = [ring for polygon in polygons_of(shape) for ring in (polygon.exterior, *polygon.interiors)]
        if rings:
            self._path("".join(self._steps(shapely.get_coordinates(ring)[:-1]) + "Z" for ring in rings), pen)

    def line(self, points: ArrayLike, pen: Pen) -> None:
        self._path(self._steps(np.asarray(points, dtype=float)), pen)

    def text(
        self,
        words: str,
        at: ArrayLike,
        size: float,
        *,
        row: float = 0,
        upright: bool = False,
        anchor: str = "middle",
        bold: bool = False,
        colour: str = INK,
    ) -> None:
        """`size` is in millimetres, and `row` moves the text that many millimetres down from its point."""
        x, y = self.to_page(np.asarray(at, dtype=float)[None])[0]
        attributes = {
            "x": f"{x:.2f}",
            "y": f"{y + row + BASELINE_SHARE * size:.2f}",
            "font-size": f"{size:.2f}",
            "text-anchor": anchor,
            "fill": colour,
        }
        if upright:
            attributes["transform"] = f"rotate(-90 {x:.2f} {y:.2f})"
        if bold:
            attributes["font-weight"] = "bold"
        ElementTree.SubElement(self.element, "text", attributes).text = words

    def _steps(self, points: Floats) -> str:
        return "M" + "L".join(f"{x:.2f} {y:.2f}" for x, y in self.to_page(points))

    def _path(self, steps: str, pen: Pen) -> None:
        attributes = {"d": steps, "fill": pen.fill}
        if pen.stroke != "none":
            attributes |= {"stroke": pen.stroke, "stroke-width": f"{pen.width:g}"}
        if pen.dashes:
            attributes["stroke-dasharray"] = pen.dashes
        ElementTree.SubElement(self.element, "path", attributes)


def new_document(title: str, width: float, height: float) -> ElementTree.Element:
    """Return a page of this size in millimetres."""
    root = ElementTree.Element(
        "svg",
        {
            "xmlns": "http://www.w3.org/2000/svg",
            "width": f"{width:.1f}mm",
            "height": f"{height:.1f}mm",
            "viewBox": f"0 0 {width:.1f} {height:.1f}",
            "font-family": "Helvetica, Arial, sans-serif",
            "fill-rule": "evenodd",
        },
    )
    ElementTree.SubElement(root, "title").text = title
    return root


def document_text(root: ElementTree.Element) -> str:
    ElementTree.indent(root, " ")
    text = '<?xml version="1.0" encoding="UTF-8"?>\n' + ElementTree.tostring(root, encoding="unicode") + "\n"
    return sealed(text.encode(), ".svg").decode()
