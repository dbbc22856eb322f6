"""Puts an outline and its rooms into the network's arrays, and runs the shipped weights."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import Floats
from solver_core.graphs.graph import GRID, RELATIONS, cell_of, relation_of
from solver_core.graphs.network import NODE_INPUTS, PIXELS, Inputs, Weights, forward
from solver_core.graphs.vocabulary import WORDS, word_of

SHIPPED = Path(__file__).with_name("weights.npz")
AXIS = ((np.arange(PIXELS) + 0.5) / PIXELS).astype(np.float32)
MARGIN = 1.1


@dataclass(frozen=True, eq=False)
class Canvas:
    """The unit square round an outline that is square to the axes."""

    outline: BaseGeometry

    @cached_property
    def bounds(self) -> Floats:
        return np.reshape(self.outline.bounds, (2, 2))

    @cached_property
    def side(self) -> float:
        return MARGIN * float(np.ptp(self.bounds, axis=0).max())

    def to_unit(self, points: Floats) -> Floats:
        return (points - self.bounds.mean(axis=0)) / self.side + 0.5

    def to_metres(self, points: Floats) -> Floats:
        return (points - 0.5) * self.side + self.bounds.mean(axis=0)

    @cached_property
    def pixels(self) -> Floats:
        return self.to_metres(np.stack(np.meshgrid(AXIS, AXIS, indexing="ij"), axis=2).astype(float))

    def inputs(
        self,
        door: Floats | None,
        rooms: Sequence[tuple[str, Floats, float]],
        doors: Iterable[tuple[int, int]],
        padded: int = 0,
    ) -> Inputs:
        """A batch of one. Each room is a type, a point in its cell, and an area."""
        points, pixel = shapely.points(self.pixels), self.side / PIXELS
        away = shapely.distance(self.outline.boundary, points) / pixel
        inside = np.clip(0.5 + away * np.where(shapely.contains(self.outline, points), 1, -1), 0, 1)
        at_door = (
            0 * away if door is None else np.clip(1.5 - np.hypot(*np.moveaxis(self.pixels - door, 2, 0)) / pixel, 0, 1)
        )
        count = max(padded, len(rooms))
        nodes, relations = np.zeros((count, NODE_INPUTS)), np.zeros((count, count, len(RELATIONS)))
        squares = []
        for row, (kind, point, area) in zip(nodes, rooms):
            cell = cell_of((point - self.bounds[0]) / np.ptp(self.bounds, axis=0))
            centre = self.to_unit(self.bounds[0] + (np.array(cell) + 0.5) / GRID * np.ptp(self.bounds, axis=0))
            row[[word_of(kind), len(WORDS) + cell[0] * GRID + cell[1]]] = 1
            row[-3:] = *centre, np.sqrt(area) / self.side
            squares.append([*(centre - row[-1] / 2), *(centre + row[-1] / 2)])
        for pair in doors:
            for first, second in pair, pair[::-1]:
                relations[first, second, RELATIONS.index(relation_of(squares[first], squares[second]))] = 1
        arrays = (
            np.stack([inside, np.clip(1 - away, 0, 1), at_door], axis=2),
            nodes,
            relations,
            np.arange(count) < len(rooms),
        )
        image, features, links, present = (array[None].astype(np.float32) for array in arrays)
        return Inputs(image, features, links, present, AXIS)


@cache
def shipped_weights() -> Weights:
    with np.load(SHIPPED) as stored:
        return {name: stored[name].astype(np.float32) for name in stored.files}


def predicted_boxes(
    outline: BaseGeometry,
    door: Floats | None,
    rooms: Sequence[tuple[str, Floats, float]],
    doors: Iterable[tuple[int, int]],
) -> Floats:
    """For each room, the refined box as (rooms, 2 corners, 2 coordinates) in the outline's metres."""
    canvas = Canvas(outline)
    boxes = forward(np, shipped_weights(), canvas.inputs(door, rooms, doors)).refined[0]
    return np.round(canvas.to_metres(boxes.reshape(-1, 2, 2).astype(float)), 2)
