"""Reads the four-channel images of the RPLAN data set (Wu et al., 2019) as layout graphs."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Polygon

from solver_core.errors import BackendError, InputError
from solver_core.geometry.shapes import grown, polygons_of
from solver_core.graphs.graph import LayoutGraph, Way, graph_from

Pixels = NDArray[np.uint8]
"""Rows from the top down; the channels are boundary, category, room number and inside."""
ImageReader = Callable[[Path], Pixels]

IMAGE_M = 18
"""An image spans this much, whatever its pixels."""
MAX_PIXELS = 1024
WALL_M = 0.3
FRONT_DOOR, INTERIOR_DOOR = 15, 17
TYPES = {
    0: "living",
    1: "bedroom",
    2: "kitchen",
    3: "bathroom",
    4: "dining",
    5: "bedroom",
    6: "study",
    7: "bedroom",
    8: "bedroom",
    10: "hall",
    11: "storage",
    12: "wardrobe",
}
"""By category. Balconies, 9, are outdoors and left out."""


def read_pixels(path: Path) -> Pixels:
    try:
        from PIL import Image
    except ImportError:
        raise BackendError('Reading RPLAN images needs Pillow. Run `pip install pillow` (the extra "rplan").') from None
    try:
        with Image.open(path) as image:
            if max(image.size) > MAX_PIXELS:
                raise InputError(f"{path}: it is over {MAX_PIXELS} pixels across, so not an RPLAN image.")
            return np.asarray(image)
    except (OSError, Image.DecompressionBombError) as error:
        raise InputError(f"{path}: cannot be read as an image: {error}.") from None


def graph_of_image(path: Path, reader: ImageReader = read_pixels) -> LayoutGraph:
    pixels = reader(path)
    if pixels.ndim != 3 or pixels.shape[2] != 4 or pixels[:, :, 1].max() > INTERIOR_DOOR:
        raise InputError(f"{path}: not an RPLAN image, whose second of four channels holds categories 0 to 17.")
    category, number = pixels[::-1, :, 1], pixels[::-1, :, 2]
    scale = IMAGE_M / len(category)
    indoors = np.isin(category, list(TYPES))
    rooms = [
        (TYPES[kind], part)
        for kind, index in np.unique(np.stack([category[indoors], number[indoors]], axis=1), axis=0).tolist()
        for part in _shapes((category == kind) & (number == index), scale)
        if part.area > 0.5
    ]
    doors = _shapes(category == FRONT_DOOR, scale)
    if not rooms or not doors:
        raise InputError(f"{path}: the image has no {'front door' if rooms else 'rooms'}.")
    ways: dict[frozenset[int], Way] = {}
    for door in _shapes(category == INTERIOR_DOOR, scale):
        touched = sorted(((grown(door, scale) & shape).area, index) for index, (_, shape) in enumerate(rooms))[-2:]
        if len(touched) == 2 and touched[0][0] > 0:
            ways[frozenset(index for _, index in touched)] = "door"
    outline = polygons_of(grown(shapely.union_all([grown(shape, WALL_M) for _, shape in rooms]), -0.7 * WALL_M))[0]
    left, bottom, right, top = doors[0].bounds
    x, y = (left + right) / 2, (bottom + top) / 2
    entrance = [(left, y), (right, y)] if right - left > top - bottom else [(x, bottom), (x, top)]
    return graph_from(path.stem, Polygon(outline.exterior), np.array(entrance), rooms, ways, gap=WALL_M + scale)


def _shapes(mask: NDArray[np.bool_], scale: float) -> list[Polygon]:
    """The mask's connected parts, in metres."""
    rows, columns = np.nonzero(np.diff(mask, axis=1, prepend=False, append=False))
    runs = shapely.box(columns[::2], rows[::2], columns[1::2], rows[::2] + 1)
    return polygons_of(shapely.transform(shapely.union_all(runs).simplify(0), lambda points: points * scale))
