"""Draws the Asset Browser's thumbnails. Blender draws none without a window, and Cycles would take a minute."""

import math
from typing import Any

import numpy as np
from mathutils import Euler

from solver_core.for_blender.geometry import Floats

from .sources import vertices_of

PIXELS = 128
OVERSAMPLING = 2
VIEW = np.array(Euler((math.radians(65), 0, math.radians(30))).to_matrix())
LIGHT = np.array([-0.3, -0.55, 0.78])
AMBIENT = 0.4
FILL = 0.9
GAMMA = 2.2


def thumbnail(mesh: Any) -> Floats:
    """Rows of RGBA from the bottom up, with the colour multiplied by the alpha."""
    side = PIXELS * OVERSAMPLING
    points = vertices_of(mesh) @ VIEW
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    points = (points - middle) * FILL * side / np.ptp(points[:, :2], axis=0).max() + side / 2
    image, nearest = np.zeros((side, side, 4)), np.full((side, side), -np.inf)
    colours = [np.array(material.diffuse_color) for material in mesh.materials]
    # Glass goes last, over whatever shows through it.
    for triangle in sorted(mesh.loop_triangles, key=lambda triangle: -colours[triangle.material_index][3]):
        colour = colours[triangle.material_index]
        light = AMBIENT + (1 - AMBIENT) * max(float(LIGHT @ triangle.normal), 0)
        shade = np.array([*(colour[:3] * light) ** (1 / GAMMA), 1])
        _paint(image, nearest, points[list(triangle.vertices)], shade, colour[3])
    return image.reshape(PIXELS, OVERSAMPLING, PIXELS, OVERSAMPLING, 4).mean(axis=(1, 3))


def _paint(image: Floats, nearest: Floats, corners: Floats, colour: Floats, opacity: float) -> None:
    (ax, ay, az), (bx, by, bz), (cx, cy, cz) = corners.tolist()
    area = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax)
    if area < 1e-6:
        return
    window = np.s_[int(min(ay, by, cy)) : int(max(ay, by, cy)) + 1, int(min(ax, bx, cx)) : int(max(ax, bx, cx)) + 1]
    y, x = (values + 0.5 for values in np.ogrid[window])
    of_b = ((x - ax) * (cy - ay) - (y - ay) * (cx - ax)) / area
    of_c = ((bx - ax) * (y - ay) - (by - ay) * (x - ax)) / area
    depth = az + of_b * (bz - az) + of_c * (cz - az)
    shown = (of_b >= 0) & (of_c >= 0) & (of_b + of_c <= 1) & (depth > nearest[window])
    nearest[window][shown] = depth[shown]
    image[window][shown] = colour * opacity + image[window][shown] * (1 - opacity)
