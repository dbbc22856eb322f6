"""A piece of furniture as a turned box, to and from the footprint that a plan stores."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
import shapely
from floorplan_assets.catalogue import KINDS, MODELS, Kind, Model, Side, Size, models_of
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import DECIMALS, Floats, rounded
from solver_core.model.elements import Piece

Bounds = tuple[float, float, float, float]
"""Least x and y, then greatest x and y."""

TOUCH_M = 0.001
"""Things that overlap by less than this only touch."""
REACH_M = 0.45
"""How far from a piece the middle of a person may be while using it."""
SIDE_REACH_M = 0.1
UNLISTED_HEIGHT_M = 0.75
_UNLISTED = Kind("unlisted", "", used_from=())
RESTING_M = 0.02
"""A piece this close to the floor or to the top of another stands on it."""


def axes_at(angle: float) -> Floats:
    """The x and y axes of a frame, as rows."""
    return np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])


def beside(bounds: Bounds, side: Side, depth: float) -> Bounds:
    left, front, right, back = bounds
    return {
        "front": (left, front - depth, right, front),
        "back": (left, back, right, back + depth),
        "left": (left - depth, front, left, back),
        "right": (right, front, right + depth, back),
    }[side]


def padded(bounds: Bounds, margin: float) -> Bounds:
    return bounds[0] - margin, bounds[1] - margin, bounds[2] + margin, bounds[3] + margin


@dataclass(frozen=True)
class Frame:
    """A place and a turn. In a frame, as in a model, the front is towards -y."""

    x: float = 0.0
    y: float = 0.0
    angle: float = 0.0
    """Radians anticlockwise."""

    def point(self, x: float, y: float) -> tuple[float, float]:
        cos, sin = math.cos(self.angle), math.sin(self.angle)
        return self.x + x * cos - y * sin, self.y + x * sin + y * cos

    def local(self, x: float, y: float) -> tuple[float, float]:
        """The inverse of `point`."""
        return Frame(angle=-self.angle).point(x - self.x, y - self.y)

    def corners(self, bounds: Bounds) -> list[tuple[float, float]]:
        """Anticlockwise, starting with the back edge."""
        left, front, right, back = bounds
        return [self.point(right, back), self.point(left, back), self.point(left, front), self.point(right, front)]

    def rectangle(self, bounds: Bounds) -> Polygon:
        return shapely.polygons(self.corners(bounds))

    def within(self, outer: Frame) -> Frame:
        return Frame(*outer.point(self.x, self.y), self.angle + outer.angle)


@dataclass(frozen=True)
class Item:
    model: Model | None
    """None for a kind that the catalogue does not have."""
    frame: Frame
    """At the middle of the footprint."""
    size: Size
    elevation: float = 0.0

    @property
    def kind(self) -> Kind:
        return self.model.kind if self.model else _UNLISTED

    @property
    def blocks(self) -> bool:
        return self.kind.mount == "floor"

    @property
    def top(self) -> float:
        return self.elevation + self.size[2]

    @property
    def bounds(self) -> Bounds:
        """In its own frame."""
        return -self.size[0] / 2, -self.size[1] / 2, self.size[0] / 2, self.size[1] / 2

    @cached_property
    def radius(self) -> float:
        return math.hypot(*self.size[:2]) / 2

    @cached_property
    def footprint(self) -> Polygon:
        return self.frame.rectangle(self.bounds)

    @cached_property
    def core(self) -> Polygon:
        """The footprint, less what may touch its neighbours."""
        return self.frame.rectangle(padded(self.bounds, -TOUCH_M))

    def standing_room(self) -> BaseGeometry | None:
        """Where a person can be to use it, or None if nobody needs to."""
        sides = [
            padded(beside(self.bounds, side, REACH_M - SIDE_REACH_M), SIDE_REACH_M) for side in self.kind.used_from
        ]
        if len(sides) == 4:
            sides = [padded(self.bounds, REACH_M)]
        rectangles = [self.frame.rectangle(side) for side in sides]
        return shapely.GeometryCollection(rectangles) if len(sides) > 1 else next(iter(rectangles), None)

    def shares_height_with(self, other: Item) -> bool:
        return min(self.top, other.top) - max(self.elevation, other.elevation) > TOUCH_M

    def within(self, frame: Frame) -> Item:
        return Item(self.model, self.frame.within(frame), self.size, self.elevation)

    def under(self, ceiling: float) -> Item:
        """The item, made lower if it would reach through the ceiling."""
        return self if self.top <= ceiling else replace(self, size=(*self.size[:2], ceiling - self.elevation))

    def to_piece(self, room: str) -> Piece:
        return Piece(
            room=room,
            kind=self.kind.name,
            polygon=tuple(rounded(corner) for corner in self.frame.corners(self.bounds)),
            blocks=self.blocks,
            model=self.model.name if self.model else None,
            facing=round(180 - math.degrees(self.frame.angle), DECIMALS) % 360,
            elevation=round(self.elevation, DECIMALS),
            height=round(self.size[2], DECIMALS),
        )


@lru_cache(maxsize=2048)
def item_of(piece: Piece) -> Item:
    """The box that a piece stands for. What the piece leaves out comes from its footprint and the catalogue."""
    points = np.array(piece.polygon)
    named = MODELS.get(piece.model or "")
    models: list[Model | None] = [named] if named else [*models_of(piece.kind)] or [None]
    if piece.facing is None:
        boxes = [_box_along(points, angle) for angle in _likely_angles(piece)]
    else:
        boxes = [_box_along(points, math.radians(180 - piece.facing))]

    def misfit(choice: tuple[tuple[Frame, float, float], Model | None]) -> float:
        (_, width, depth), model = choice
        return round(abs(math.log(width / model.size[0])) + abs(math.log(depth / model.size[1])), 3) if model else 0

    (frame, width, depth), model = min(((box, model) for box in boxes for model in models), key=misfit)
    height = piece.height or (model.size[2] if model else UNLISTED_HEIGHT_M)
    elevation = KINDS.get(piece.kind, _UNLISTED).elevation if piece.elevation is None else piece.elevation
    return Item(model, frame, (width, depth, height), elevation)


def _likely_angles(piece: Piece) -> list[float]:
    """With its back to the first edge of the footprint, or else to the second."""
    first, second = next((a, b) for a, b in zip(piece.polygon, piece.polygon[1:]) if a != b)
    angle = math.atan2(first[1] - second[1], first[0] - second[0])
    if shapely.LinearRing(piece.polygon).is_ccw:
        return [angle, angle + math.pi / 2]
    return [angle + math.pi, angle + math.pi / 2]


def _box_along(points: Floats, angle: float) -> tuple[Frame, float, float]:
    axes = axes_at(angle)
    local = points @ axes.T
    low, high = local.min(axis=0), local.max(axis=0)
    x, y = (low + high) / 2 @ axes
    return Frame(float(x), float(y), angle), float(high[0] - low[0]), float(high[1] - low[1])


def rests_on(item: Item, host: Item) -> bool:
    resting = item.elevation > RESTING_M and abs(host.top - item.elevation) <= RESTING_M
    return resting and host.footprint.intersects(item.footprint.centroid)
