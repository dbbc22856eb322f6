"""Draws lines, fills and text that lie on a floor, flat over the viewport."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise, product
from typing import Any

import blf
import bpy
import gpu
from gpu_extras.batch import batch_for_shader
from mathutils import Vector
from mathutils.geometry import tessellate_polygon

from solver_core.for_blender.geometry import XY

from .viewport import FloorView

Colour = tuple[float, float, float, float]

FONT = 0
TEXT_POINTS = 11
DASH_PIXELS = 7
MOST_DASHES = 200
CIRCLE_CORNERS = 40
WHITE: Colour = (1, 1, 1, 1)
PLATE: Colour = (0.08, 0.08, 0.08, 0.9)


def circle(centre: XY, radius: float) -> list[XY]:
    angles = [math.tau * step / CIRCLE_CORNERS for step in range(CIRCLE_CORNERS)]
    return [(centre[0] + radius * math.cos(angle), centre[1] + radius * math.sin(angle)) for angle in angles]


class Painter:
    def __init__(self, view: FloorView) -> None:
        preferences: Any = bpy.context.preferences
        self.view, self.scale = view, preferences.system.ui_scale

    def line(
        self, points: Sequence[XY], colour: Colour, width: float = 2, *, closed: bool = False, dashed: bool = False
    ) -> None:
        self.lines([[*points, *points[:1]] if closed else points], colour, width, dashed=dashed)

    def lines(self, lines: Iterable[Sequence[XY]], colour: Colour, width: float, *, dashed: bool = False) -> None:
        """Many in one batch."""
        pairs = [pair for points in lines for pair in pairwise(self._pixels(points))]
        pairs = [dash for pair in pairs for dash in self._dashes(*pair)] if dashed else pairs
        if pairs:
            # Vulkan and Metal ignore the width of plain lines.
            shader = gpu.shader.from_builtin("POLYLINE_UNIFORM_COLOR")
            shader.uniform_float("viewportSize", (self.view.region.width, self.view.region.height))
            shader.uniform_float("lineWidth", width * self.scale)
            _draw(shader, "LINES", [pixel for pair in pairs for pixel in pair], colour)

    def fill(self, ring: Sequence[XY], colour: Colour) -> None:
        _fill(self._pixels(ring), colour)

    def dot(self, point: XY, colour: Colour, radius: float = 4) -> None:
        for pixel in self._pixels([point]):
            _fill(circle(pixel, radius * self.scale), colour)

    def label(self, point: XY, text: str, colour: Colour = WHITE, plate: Colour = PLATE, line: float = 0) -> None:
        """Centred on the point, or that many lines above it."""
        for x, y in self._pixels([point]):
            self.caption((x, y + line * 1.6 * TEXT_POINTS * self.scale), text, colour, plate)

    def labels(self, labels: Iterable[tuple[XY, str, Colour]]) -> None:
        """Each that is in view and covers none before it, so that zooming in shows more."""
        size, region = TEXT_POINTS * self.scale, self.view.region
        blf.size(FONT, size)
        taken: set[tuple[int, ...]] = set()
        for point, text, colour in labels:
            x, y = self.view.pixel(point) or (-1, -1)
            if (
                0 <= x <= region.width
                and 0 <= y <= region.height
                and (int(x / size * 2), int(y / size * 2)) not in taken
            ):
                half = blf.dimensions(FONT, text)[0] / 2 + 0.4 * size
                spans = (x - half, x + half), (y - 0.75 * size, y + 0.75 * size)
                cells = set(product(*(range(int(low / size * 2), int(high / size * 2) + 1) for low, high in spans)))
                if taken.isdisjoint(cells):
                    taken |= cells
                    self.caption((x, y), text, colour)

    def caption(self, pixel: XY, text: str, colour: Colour = WHITE, plate: Colour = PLATE) -> None:
        size, (x, y) = TEXT_POINTS * self.scale, pixel
        blf.size(FONT, size)
        half = blf.dimensions(FONT, text)[0] / 2
        wide, high = half + 0.4 * size, 0.75 * size
        _fill([(x - wide, y - high), (x + wide, y - high), (x + wide, y + high), (x - wide, y + high)], plate)
        blf.color(FONT, *colour)
        blf.position(FONT, round(x - half), round(y - 0.35 * size), 0)
        blf.draw(FONT, text)

    def _pixels(self, points: Sequence[XY]) -> list[XY]:
        """None of them, if one is behind the camera."""
        pixels = [pixel for point in points if (pixel := self.view.pixel(point))]
        return pixels if len(pixels) == len(points) else []

    def _dashes(self, start: XY, end: XY) -> list[tuple[XY, XY]]:
        count = min(math.ceil(math.dist(start, end) / (2 * DASH_PIXELS * self.scale)), MOST_DASHES)
        (x, y), dx, dy = start, end[0] - start[0], end[1] - start[1]
        stops = [(x + dx * step / (2 * count), y + dy * step / (2 * count)) for step in range(2 * count)]
        return list(zip(stops[::2], stops[1::2]))


def _fill(pixels: Sequence[XY], colour: Colour) -> None:
    if len(pixels) > 2 and colour[3]:
        triangles = tessellate_polygon([[Vector((*pixel, 0)) for pixel in pixels]])
        corners = [pixels[at] for triangle in triangles for at in triangle]
        _draw(gpu.shader.from_builtin("UNIFORM_COLOR"), "TRIS", corners, colour)


def _draw(shader: Any, kind: Any, pixels: Sequence[XY], colour: Colour) -> None:
    gpu.state.blend_set("ALPHA")
    shader.uniform_float("color", colour)
    batch_for_shader(shader, kind, {"pos": [(*pixel, 0) for pixel in pixels]}).draw(shader)
    gpu.state.blend_set("NONE")
