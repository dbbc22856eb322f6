"""A small Graph2Plan: graph layers and a boundary encoder give boxes, a raster is composed, and the boxes are refined.

The layers use only what numpy and PyTorch have in common, so one text both trains and runs. `xp` is either module.
Boxes are (x0, y0, x1, y1) in a unit square round the outline.
"""

from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from solver_core.graphs.graph import GRID, RELATIONS
from solver_core.graphs.vocabulary import WORDS

Array = Any
Weights = dict[str, Array]

PIXELS = 24
PATCH = 4
WIDTH = 96
CHANNELS = 16
GRAPH_LAYERS = 3
NODE_INPUTS = len(WORDS) + GRID * GRID + 3
SOFTNESS = 2 * PIXELS
"""How sharply a box's mask falls off at its edge."""

LAYERS = {
    "node": (NODE_INPUTS, WIDTH),
    **{
        f"{part}{number}": shape
        for number in range(GRAPH_LAYERS)
        for part, shape in (
            ("send", (WIDTH, WIDTH)),
            ("relation", (len(RELATIONS), WIDTH)),
            ("merge", (3 * WIDTH, WIDTH)),
        )
    },
    "patch": (PATCH * PATCH * 3, CHANNELS * 2),
    "boundary": ((PIXELS // PATCH) ** 2 * CHANNELS * 2, WIDTH // 2),
    "room": (WIDTH + WIDTH // 2 + 12, WIDTH),
    "box": (WIDTH, 4),
    "paint": (WIDTH, CHANNELS),
    "convolution": (9 * (CHANNELS + 3), CHANNELS),
    "label": (CHANNELS, len(WORDS) + 1),
    "region": (WIDTH + 4 * (CHANNELS + 3), WIDTH),
    "refine": (WIDTH, 4),
}


@dataclass(frozen=True)
class Inputs:
    """A batch. Rooms are padded to one number, and `present` says which are real."""

    boundary: Array
    """(batch, pixels, pixels, 3): inside, on the outline, at the door."""
    nodes: Array
    """(batch, rooms, inputs): type, cell, and last the cell's centre and the side of a square of the room's area."""
    relations: Array
    """(batch, rooms, rooms, relations), for rooms that a door joins."""
    present: Array
    axis: Array
    """(pixels,): the pixels' centres."""


@dataclass(frozen=True)
class Outputs:
    boxes: Array
    labels: Array
    """(batch, pixels, pixels, types and outside): logits."""
    refined: Array


def initial_weights(random: np.random.Generator) -> Weights:
    weights = {}
    for name, (inputs, outputs) in LAYERS.items():
        scale = 0.01 if name in ("box", "refine") else 1
        weights[name] = (scale * random.normal(0, inputs**-0.5, (inputs, outputs))).astype(np.float32)
        weights[f"{name}.bias"] = np.zeros(outputs, np.float32)
    return weights


def forward(xp: Any, weights: Weights, inputs: Inputs) -> Outputs:
    def linear(name: str, *parts: Array) -> Array:
        return xp.concatenate(parts, axis=-1) @ weights[name] + weights[f"{name}.bias"]

    def layer(name: str, *parts: Array) -> Array:
        return linear(name, *parts).clip(min=0)

    present, joined = inputs.present[..., None], inputs.relations.sum(axis=-1)
    rooms = layer("node", inputs.nodes)
    for number in range(GRAPH_LAYERS):
        heard = joined @ layer(f"send{number}", rooms) + linear(f"relation{number}", inputs.relations.sum(axis=2))
        everyone = (rooms * present).sum(axis=1, keepdims=True) / present.sum(axis=1, keepdims=True) + 0 * rooms
        rooms = rooms + layer(f"merge{number}", rooms, heard / (1 + joined.sum(axis=-1, keepdims=True)), everyone)

    batch, side = len(rooms), PIXELS // PATCH
    patches = inputs.boundary.reshape(batch, side, PATCH, side, PATCH, 3).swapaxes(2, 3).reshape(batch, side * side, -1)
    outline = layer("boundary", layer("patch", patches).reshape(batch, 1, -1)) + 0 * present
    centre, half = inputs.nodes[..., -3:-1], inputs.nodes[..., -1:] / 2
    squares = xp.concatenate([centre - half, centre + half], axis=-1)
    rooms = layer("room", rooms, outline, _pooled(xp, inputs.boundary, squares, inputs.axis))
    boxes = squares + linear("box", rooms)

    masks = (box_masks(xp, boxes, inputs.axis) * present[..., None]).reshape(batch, -1, PIXELS * PIXELS)
    painted = (masks.swapaxes(1, 2) @ layer("paint", rooms)).reshape(batch, PIXELS, PIXELS, -1)
    canvas = xp.concatenate([painted, inputs.boundary], axis=-1)
    features = layer("convolution", *(xp.roll(canvas, shift, (1, 2)) for shift in product((-1, 0, 1), repeat=2)))
    regions = _pooled(xp, xp.concatenate([features, inputs.boundary], axis=-1), boxes, inputs.axis)
    return Outputs(boxes, linear("label", features), boxes + linear("refine", layer("region", rooms, regions)))


def _spans(xp: Any, boxes: Array, axis: Array) -> list[Array]:
    """How far each column, and each row, lies within each box: from 0 to 1, smoothly, so that gradients pass."""
    return [
        (
            xp.tanh(SOFTNESS * (axis - boxes[..., at, None])) + xp.tanh(SOFTNESS * (boxes[..., at + 2, None] - axis))
        ).clip(min=0)
        / 2
        for at in (0, 1)
    ]


def box_masks(xp: Any, boxes: Array, axis: Array) -> Array:
    columns, rows = _spans(xp, boxes, axis)
    return columns[..., :, None] * rows[..., None, :]


def _pooled(xp: Any, image: Array, boxes: Array, axis: Array) -> Array:
    """The image's mean over a band along each side of each box, which tells which way that side should move."""
    flat, bands = image.reshape(len(image), PIXELS * PIXELS, -1), []
    for side in range(4):
        edges = [boxes[..., at] for at in range(4)]
        edges[side % 2], edges[side % 2 + 2] = boxes[..., side] - 1.5 / PIXELS, boxes[..., side] + 1.5 / PIXELS
        masks = box_masks(xp, xp.stack(edges, axis=-1), axis).reshape(len(image), -1, PIXELS * PIXELS)
        bands.append(masks @ flat / (masks.sum(axis=-1, keepdims=True) + 1))
    return xp.concatenate(bands, axis=-1)
