"""Graph2Plan's losses, on numpy or PyTorch. The numbers in brackets are the paper's equations."""

from dataclasses import dataclass
from typing import Any

from solver_core.graphs.network import Array, Inputs, Outputs, box_masks

GEOMETRY_WEIGHT = 20
RASTER_WEIGHT = 0.03


@dataclass(frozen=True)
class Truth:
    boxes: Array
    labels: Array
    """One-hot, for each pixel."""
    bounds: Array
    """(batch, 1, 4): the outline's own box."""


def total_loss(xp: Any, inputs: Inputs, outputs: Outputs, truth: Truth) -> Array:
    """(1): the raster's cross entropy, L1 on both sets of boxes, and the geometric terms on the first."""
    logits = outputs.labels - xp.amax(outputs.labels, axis=-1, keepdims=True)
    entropy = (xp.log(xp.exp(logits).sum(axis=-1)) - (logits * truth.labels).sum(axis=-1)).mean()
    regression = sum(
        (abs(boxes - truth.boxes).sum(axis=-1) * inputs.present).sum() for boxes in (outputs.boxes, outputs.refined)
    )
    geometry = sum(geometric_losses(xp, inputs, outputs.boxes, truth).values())
    return RASTER_WEIGHT * entropy + regression / inputs.present.sum() + GEOMETRY_WEIGHT * geometry


def geometric_losses(xp: Any, inputs: Inputs, boxes: Array, truth: Truth) -> dict[str, Array]:
    present, axis, inside = inputs.present[..., None, None], inputs.axis, inputs.boundary[..., 0]
    ours, theirs = box_masks(xp, boxes, axis) * present, box_masks(xp, truth.boxes, axis) * present
    away, depth = _squared_distance(xp, boxes, axis), _depth(xp, boxes, axis) ** 2 * present

    def mean(values: Array, where: Array) -> Array:
        return (values * where).sum() / (where.sum() + 1e-6)

    others = (inputs.present.sum(axis=1) - 1).clip(min=1)[:, None, None, None]
    return {
        "coverage": mean(xp.amin(away + (1 - present), axis=1), inside),  # (3)
        "interior": mean(_squared_distance(xp, truth.bounds, axis), ours),  # (4)
        "mutex": mean((depth.sum(axis=1, keepdims=True) - depth) / others, ours),  # (5)
        "match": mean(_squared_distance(xp, truth.boxes, axis), ours) + mean(away, theirs),  # (6)
    }


def _beyond(xp: Any, boxes: Array, axis: Array) -> tuple[Array, Array]:
    """How far each column and each row lies outside each box; below zero inside it."""
    x, y = (xp.maximum(boxes[..., at, None] - axis, axis - boxes[..., at + 2, None]) for at in (0, 1))
    return x[..., :, None], y[..., None, :]


def _squared_distance(xp: Any, boxes: Array, axis: Array) -> Array:
    x, y = _beyond(xp, boxes, axis)
    return x.clip(min=0) ** 2 + y.clip(min=0) ** 2


def _depth(xp: Any, boxes: Array, axis: Array) -> Array:
    """From each pixel inside a box to its nearest side."""
    return (-xp.maximum(*_beyond(xp, boxes, axis))).clip(min=0)
