"""Paints a style's patterns into pixels. Images survive export, where Blender's procedural textures do not."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .style import Pattern

PIXELS = 384
"""A texture is a square with this many pixels along each side."""
SRGB_KNEE, SRGB_SLOPE, SRGB_OFFSET, SRGB_GAMMA = 0.04045, 12.92, 0.055, 2.4
"""The sRGB curve is a straight line up to its knee, and a power above it."""
LAP_FALLOFF = 3
"""The shadow of the row above deepens with this power of the height within a row."""

Pixels = NDArray[np.float32]


def srgb(colour: str) -> Pixels:
    return np.array(list(bytes.fromhex(colour[1:])), np.float32) / np.float32(255)


def linear(colour: str) -> tuple[float, float, float]:
    values = srgb(colour)
    curved = ((values + SRGB_OFFSET) / (1 + SRGB_OFFSET)) ** SRGB_GAMMA
    red, green, blue = np.where(values <= SRGB_KNEE, values / SRGB_SLOPE, curved).tolist()
    return red, green, blue


def painted(colour: str, pattern: Pattern) -> Pixels:
    """Return a square sRGB image with alpha, bottom row first, that tiles without a seam."""
    random = np.random.default_rng(0)
    (across, up), (length, height) = pattern.count, pattern.unit
    steps = (np.arange(PIXELS, dtype=np.float32) + 0.5) / PIXELS
    v = steps[:, None] * up
    row = v.astype(int)
    u = steps * across + np.floor(v) * pattern.stagger
    column = u.astype(np.int32) % across

    shadow = pattern.lap * (v % 1) ** LAP_FALLOFF
    brightness = 1 + pattern.variation * random.uniform(-1, 1, (up, across)).astype(np.float32)[row, column] - shadow
    if pattern.grain:
        brightness += pattern.grain * random.uniform(-1, 1, (PIXELS, across))[np.arange(PIXELS)[:, None], column]

    def in_joint(units: Any, size: float, count: int) -> Any:
        """Return how much of each pixel a joint covers, so that one thinner than a pixel still shows faintly."""
        return np.clip(
            (pattern.joint / 2 - np.abs(units - np.round(units)) * size) * PIXELS / (size * count) + 0.5, 0, 1
        )

    joint = np.maximum(in_joint(u, length, across), in_joint(v, height, up)).astype(np.float32)
    unit = brightness.astype(np.float32) * (1 - joint)
    pixels = np.ones((PIXELS, PIXELS, 4), np.float32)
    for channel, (own, other) in enumerate(zip(srgb(colour), srgb(pattern.joint_colour))):
        pixels[..., channel] = (unit * own + joint * other).clip(0, 1)
    return pixels
