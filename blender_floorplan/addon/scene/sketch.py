"""One storey's brief as shapes, which the overlay draws and the tools pick from."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import shapely

from solver_core import InputError
from solver_core.for_blender.geometry import XY, rounded
from solver_core.for_blender.records import MAX_ROOMS, Storey

from ..properties.kept import keep_of
from ..properties.storey import leaf_names
from .buildings import storey_footprint
from .gathering import edge_numbers, mark_points
from .outlines import Footprint
from .rooms import area_of
from .showing import shown_plan

BUBBLE_SCALE = 0.6
"""A bubble has this share of the radius that would give its room's true area, which leaves room for the links."""
PARKING_GRID = 24
"""A bubble with no place of its own is parked on a grid of this many points each way."""
PARKING_CLEARANCE = 1.5
"""Any spot with this many of the bubble's radii free around it is as good as another."""
MOST_BUBBLES = 40
"""A storey with more rooms than this shows one bubble for each entry of its list."""
LABEL_TOLERANCE_M = 0.05
CENTRAL_SHARE = 0.7
"""A label goes on the centroid if that is at least this share as far from the walls as any point is."""


@dataclass(frozen=True)
class Bubble:
    name: str
    entry: int
    """This is the bubble's row in the storey's room list."""
    type: str
    area: float
    centre: XY
    placed: bool
    """This is false where the brief leaves the place open, and the bubble is only parked."""
    pins: tuple[XY, ...]
    size: XY | None
    edges: tuple[int, ...]
    count: int
    """The bubble stands for this many rooms. In a long list, the first room of an entry stands for them all."""

    @property
    def radius(self) -> float:
        return _radius(self.area)


@dataclass(frozen=True)
class Mark:
    kind: str
    points: tuple[XY, ...]

    @property
    def shape(self) -> shapely.Polygon | shapely.LineString:
        return shapely.Polygon(self.points) if len(self.points) > 2 else shapely.LineString(self.points)


@dataclass(frozen=True)
class Sketch:
    footprint: Footprint
    marks: tuple[Mark, ...]
    bubbles: tuple[Bubble, ...]
    planned: Storey | None

    def bubble_at(self, point: XY) -> Bubble | None:
        hit = [bubble for bubble in self.bubbles if math.dist(bubble.centre, point) <= bubble.radius]
        return min(hit, key=lambda bubble: math.dist(bubble.centre, point), default=None)


def sketch_of(building: Any, level: int) -> Sketch:
    """Return the shapes of one storey. Raises InputError if the storey has no outline."""
    storey, footprint = building.storeys[level], storey_footprint(building, level)
    storeys = shown_plan(building).storeys if building.variants else ()
    planned = storeys[level] if level < len(storeys) else None
    each = 1 if sum(room.count for room in storey.rooms) > MOST_BUBBLES else None
    rooms = [(name, entry, room) for entry, room in enumerate(storey.rooms) for name in leaf_names(room)[:each]]
    names = {name for name, _, _ in rooms}
    drawn = [room for room in (*(planned.rooms if planned else ()), *keep_of(storey).rooms) if room.name in names]
    in_plan = {room.name: label_point(room.polygon, room.holes) for room in drawn}
    wished = [_wished_place(room) for _, _, room in rooms]
    places = tuple((wish or in_plan.get(name), _radius(area_of(room))) for (name, _, room), wish in zip(rooms, wished))
    bubbles = []
    for (name, entry, room), wish, centre in zip(rooms, wished, _parked(footprint, places)):
        edges: Sequence[int] = ()
        with suppress(InputError):  # Generate explains it.
            edges = [number for number in edge_numbers(room) if number < len(footprint.outline)]
        pins, size = tuple(rounded(point.xy) for point in room.covers), rounded(room.size) if all(room.size) else None
        count = room.count if each else 1
        bubbles.append(
            Bubble(name, entry, room.type, area_of(room), centre, bool(wish), pins, size, tuple(edges), count)
        )
    if planned and not storey.rooms and len(planned.rooms) <= MOST_BUBBLES:
        bubbles = [
            Bubble(
                room.name,
                entry,
                room.type,
                room.shape.area,
                label_point(room.polygon, room.holes),
                False,
                (),
                None,
                (),
                1,
            )
            for entry, room in enumerate(planned.rooms)
        ]
    marks = tuple(Mark(mark.kind, mark_points(mark, footprint)) for mark in storey.marks)
    return Sketch(footprint, marks, tuple(bubbles), planned)


@lru_cache(maxsize=2 * MAX_ROOMS)
def label_point(ring: tuple[XY, ...], holes: tuple[tuple[XY, ...], ...]) -> XY:
    """Return the centroid, unless a bent room has that near or beyond its walls."""
    shape = shapely.Polygon(ring, holes)
    widest = shapely.maximum_inscribed_circle(shape, LABEL_TOLERANCE_M)
    central = shape.contains(shape.centroid) and shape.boundary.distance(shape.centroid) > CENTRAL_SHARE * widest.length
    return rounded((shape.centroid if central else widest).coords[0])


def _radius(area: float) -> float:
    return BUBBLE_SCALE * math.sqrt(area / math.pi)


def _wished_place(room: Any) -> XY | None:
    if room.covers:
        return rounded(room.covers[0].xy)
    return rounded(room.near) if room.use_near else None


@lru_cache(maxsize=16)
def _parked(footprint: Footprint, places: tuple[tuple[XY | None, float], ...]) -> list[XY]:
    """Return the given centres, and for each bubble that has none the freest spot on the floor."""
    floor = shapely.make_valid(shapely.Polygon(footprint.outline, footprint.holes))
    left, bottom, right, top = floor.bounds
    xs, ys = np.meshgrid(np.linspace(left, right, PARKING_GRID), np.linspace(bottom, top, PARKING_GRID))
    spots = np.stack([xs.ravel(), ys.ravel()], axis=1)
    free = shapely.distance(floor.boundary, shapely.points(spots)) * np.where(shapely.contains_xy(floor, spots), 1, -1)
    centres = {}
    for at in sorted(range(len(places)), key=lambda at: (places[at][0] is None, -places[at][1])):
        centre, radius = places[at]
        centres[at] = centre or rounded(spots[np.minimum(free, PARKING_CLEARANCE * radius).round(2).argmax()])
        free = np.minimum(free, np.hypot(*(spots - centres[at]).T) - radius)
    return [centres[at] for at in range(len(places))]
