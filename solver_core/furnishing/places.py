"""Lists the places where an arrangement might stand, and scores them all at once."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from solver_core.furnishing.arrangement import Arrangement
from solver_core.furnishing.items import TOUCH_M, Frame, axes_at
from solver_core.furnishing.site import TALL_M, Site
from solver_core.furnishing.space import Space
from solver_core.furnishing.vocabulary import IN_ROWS, Group, Liking
from solver_core.geometry.shapes import Floats

WALL_STEP_M = 0.25
FLOOR_STEP_M = 0.2
MAX_WALL_PLACES = 400
MAX_FLOOR_PLACES = 500
MAX_ROW_PLACES = 2000
NEAR_M = 2.0
"""The distance over which nearness fades."""
GANGWAY_M = 0.7


@dataclass(frozen=True)
class Places:
    origins: Floats
    angles: Floats
    corner: Floats
    centred: Floats

    def __getitem__(self, chosen: NDArray[np.bool_]) -> Places:
        return Places(self.origins[chosen], self.angles[chosen], self.corner[chosen], self.centred[chosen])

    def __len__(self) -> int:
        return len(self.angles)

    def frame(self, index: int) -> Frame:
        return Frame(float(self.origins[index, 0]), float(self.origins[index, 1]), float(self.angles[index]))

    def spread(self, points: Floats) -> tuple[Floats, Floats]:
        """The x and y in the plan of points in the arrangement's frame, one row for each place."""
        cos, sin = np.cos(self.angles)[:, None], np.sin(self.angles)[:, None]
        x, y = points.T
        return self.origins[:, :1] + x * cos - y * sin, self.origins[:, 1:] + x * sin + y * cos

    def inside(self, shape: BaseGeometry, points: Floats) -> NDArray[np.bool_]:
        return shapely.contains_xy(shape, *self.spread(points))


def likely_places(space: Space, group: Group, arrangement: Arrangement) -> Places:
    """Places that pass a quick test. `Space.adding` has the last word."""
    if group.stance == "free":
        has_front = group.liking.facing_doors or group.liking.facing_furniture
        places = _on_the_floor(space, arrangement, 4 if has_front else 2)
    elif group.stance in IN_ROWS:
        places = _in_rows(space, arrangement, _row_angles(space, group))
    else:
        places = _STANCES[group.stance](space, arrangement)
    first = arrangement.items[0]
    room = space.unclaimed if first.blocks else space.site.floor
    # Two opposite corners rule out most places, for a fraction of the work.
    for probes in arrangement.body_probes[:2], arrangement.body_probes[2:]:
        places = places[places.inside(room, probes).all(axis=1)]
    places = places[places.inside(space.unbuilt, arrangement.clear_probes).all(axis=1)]
    if space.site.walls.attic:
        low = space.site.headroom.lower_than(min(first.top, space.site.ceiling) - TOUCH_M)
        places = places[~places.inside(low, arrangement.body_probes[:4]).any(axis=1)]
    if first.top > TALL_M and all(glazing.sill < first.top for glazing in space.site.glazing):
        places = places[~places.inside(space.site.before_windows, arrangement.body_probes[:4]).any(axis=1)]
    return places


def scores(space: Space, liking: Liking, arrangement: Arrangement, places: Places) -> Floats:
    site = space.site
    left, front, right, back = arrangement.extent
    x, y = places.spread(np.array([[(left + right) / 2, (front + back) / 2]]))

    def distance(points: Floats) -> Floats:
        gaps = np.hypot(x - points[:, 0], y - points[:, 1]) if len(points) else np.full_like(x, site.diameter)
        return gaps.min(axis=1)

    def nearness(points: Floats) -> Floats:
        return np.exp(-distance(points) / NEAR_M)

    def backed() -> Floats:
        behind = np.array([[at, front - out] for out in (0.1, GANGWAY_M) for at in (left / 2, right / 2)])
        floor = places.inside(space.unbuilt, behind)
        return np.where(floor[:, :2].any(axis=1), floor[:, 2:].mean(axis=1) - 1, 1)

    def roominess() -> Floats:
        gap = shapely.distance(space.unbuilt.boundary, shapely.points(x[:, 0], y[:, 0]))
        return np.minimum(gap / NEAR_M, 1)

    def completeness() -> Floats:
        middles = [(one.item.frame.x, one.item.frame.y) for one in arrangement.trimmings if one.item.blocks]
        return places.inside(space.unclaimed, np.array(middles)).mean(axis=1) if middles else np.ones(len(places))

    def facing(points: Floats) -> Floats:
        to_x, to_y = points.reshape(-1, 2).T[:, None] - np.array([x, y])
        ahead = to_x * np.sin(places.angles)[:, None] - to_y * np.cos(places.angles)[:, None]
        return (1 + (ahead / np.maximum(np.hypot(to_x, to_y), 1e-9)).sum(axis=1) / max(len(points), 1)) / 2

    furniture = np.array([(item.frame.x, item.frame.y) for item in space.items if item.blocks])
    qualities: list[tuple[float, Callable[[], Floats]]] = [
        (liking.corner, lambda: places.corner),
        (liking.centred, lambda: places.centred),
        (liking.secluded, lambda: distance(_door_middles(site)) / site.diameter),
        (liking.daylight, lambda: nearness(np.array([np.mean(window.segment, axis=0) for window in site.windows]))),
        (liking.under_window, lambda: _share_in(site.before_windows, arrangement, places)),
        (liking.on_route, lambda: places.inside(site.routes, arrangement.body_probes).mean(axis=1)),
        (liking.by_kitchen, lambda: nearness(_door_middles(site, to_kitchen=True))),
        (liking.by_entrance, lambda: nearness(site.front_doors)),
        (liking.apart, lambda: 1 - nearness(furniture)),
        (liking.roomy, roominess),
        (liking.backed, backed),
        (liking.facing_doors, lambda: facing(_door_middles(site))),
        (liking.facing_furniture, lambda: facing(furniture)),
        (liking.complete, completeness),
    ]
    return sum((weight * quality() for weight, quality in qualities if weight), np.zeros(len(places)))


def facing_distances(site: Site) -> list[float]:
    """The distances between walls that face each other."""
    faces = site.faces
    distances = ((faces.starts - faces.starts[:, None]) * faces.normals[:, None]).sum(axis=2)
    long = faces.lengths > 1.2
    opposite = (faces.normals @ faces.normals.T < -0.999) & long & long[:, None]
    return np.unique(np.floor(distances[opposite] * 100) / 100).tolist()


def _door_middles(site: Site, to_kitchen: bool = False) -> Floats:
    doors = [way.door for way in site.doorways if not to_kitchen or (way.beyond and way.beyond.kind.cooking)]
    return np.array([door.segment for door in doors]).reshape(-1, 2, 2).mean(axis=1)


def _share_in(zone: BaseGeometry, arrangement: Arrangement, places: Places) -> Floats:
    """How much of the arrangement's back lies in a zone."""
    back = np.stack([np.linspace(*arrangement.backing, 5), np.full(5, -0.1)], axis=1)
    return places.inside(zone, back).mean(axis=1)


def _on_walls(site: Site, arrangement: Arrangement, walls: NDArray[np.intp], offsets: Floats) -> Places:
    faces, (left, right) = site.faces, arrangement.backing
    before, after = offsets + left, faces.lengths[walls] - offsets - right
    fits = (before > -1e-6) & (after > -1e-6)
    walls, offsets, before, after = walls[fits], offsets[fits], before[fits], after[fits]
    origins = faces.starts[walls] + offsets[:, None] * faces.directions[walls]
    centred = 1 - np.abs(before - after) / np.maximum(before + after, 1.0)
    places = Places(origins, faces.angles[walls], centred, centred)
    beyond = np.array([[left - 0.06, -0.15], [right + 0.06, -0.15]])
    return Places(origins, places.angles, 1.0 - places.inside(site.floor, beyond).all(axis=1), centred)


def _against_walls(space: Space, arrangement: Arrangement) -> Places:
    """At even steps, in the middle of each wall, and snug against whatever is near the wall."""
    faces = space.site.faces
    step = max(WALL_STEP_M, faces.lengths.sum() / MAX_WALL_PLACES)
    steps = np.arange(0, faces.lengths.max(initial=0), step)
    stepped, count = np.nonzero(steps < faces.lengths[:, None])
    corners = space.corners - faces.starts[:, None]
    along, out = (corners * faces.directions[:, None]).sum(axis=2), (corners * faces.normals[:, None]).sum(axis=2)
    near = (out > -0.01) & (out < -arrangement.extent[1]) & (along > -0.01) & (along < faces.lengths[:, None] + 0.01)
    snug = np.nonzero(near)[0]
    ends = sorted({*arrangement.extent[::2], *arrangement.reach[::2]})
    walls = np.concatenate([stepped, np.arange(len(faces.lengths)), *[snug] * len(ends)])
    middles = (faces.lengths - sum(arrangement.backing)) / 2
    offsets = np.concatenate([steps[count], middles, *(along[near] - end for end in ends)])
    _, distinct = np.unique(walls * 1e7 + np.round(offsets * 1e3), return_index=True)
    return _on_walls(space.site, arrangement, walls[distinct], offsets[distinct])


def _lining_walls(space: Space, arrangement: Arrangement) -> Places:
    """Side by side from each end of each wall."""
    faces, (left, right) = space.site.faces, arrangement.backing
    steps = np.arange(0, faces.lengths.max(initial=0), right - left)
    walls, count = np.nonzero(steps < faces.lengths[:, None])
    offsets = np.concatenate([steps[count] - left, faces.lengths[walls] - steps[count] - right])
    return _on_walls(space.site, arrangement, np.tile(walls, 2), offsets)


def _lattice(site: Site, arrangement: Arrangement, angle: float, pitch: Floats, counts: Floats) -> Places:
    """Places in rows about the middle of the room's bounds."""
    low, high = _bounds_at(site, angle)
    xs, ys = ((np.arange(max(count, 1)) - (max(count, 1) - 1) / 2) * step for count, step in zip(counts, pitch))
    offsets = np.stack(np.meshgrid(xs, ys), axis=-1).reshape(-1, 2)
    left, front, right, back = arrangement.reach
    origins = (offsets + (low + high - (left + right, front + back)) / 2) @ axes_at(angle)
    centred = 1 - np.hypot(*offsets.T) / math.dist(low, high) * 2
    return Places(origins, np.full(len(origins), angle), np.zeros(len(origins)), centred)


def _on_the_floor(space: Space, arrangement: Arrangement, turns: int) -> Places:
    site, found = space.site, []
    for angle in (site.angle + turn * math.pi / 2 for turn in range(turns)):
        low, high = _bounds_at(site, angle)
        spare = np.maximum(high - low - np.subtract(arrangement.reach[2:], arrangement.reach[:2]), 0)
        step = max(FLOOR_STEP_M, math.sqrt(2 * spare.prod() / MAX_FLOOR_PLACES), spare.max() / MAX_FLOOR_PLACES)
        halves = np.ceil(spare / 2 / step)
        found.append(_lattice(site, arrangement, angle, spare / 2 / np.maximum(halves, 1), 2 * halves + 1))
    return Places(*(np.concatenate(parts) for parts in zip(*(vars(places).values() for places in found))))


def _row_angles(space: Space, group: Group) -> list[float]:
    """Lanes lead in from the front door, and bays from a vehicle's. Seats face the room's first piece."""
    site, ways = space.site, []
    if group.stance == "lanes":
        ways = [math.atan2(*way.inward[::-1]) for way in site.doorways if way.door.kind == "entrance"]
    elif group.stance == "bays":
        ways = [
            math.atan2(*way.inward[::-1]) + math.pi / 2 for way in site.doorways if site.walls.is_overhead(way.door)
        ]
    elif group.stance == "audience":
        ways = [item.frame.angle + math.pi for item in space.items]
    return ways[:1] or [site.angle, site.angle + math.pi / 2]


def _in_rows(space: Space, arrangement: Arrangement, angles: list[float]) -> Places:
    """Neighbours share the clear zone between them. The rows run whichever way holds more.

    Where shelves line the walls, one row fewer may hold more.
    """
    site, found = space.site, []
    extent, reach = np.reshape(arrangement.extent, (2, 2)), np.reshape(arrangement.reach, (2, 2))
    pitch = extent[1] - extent[0] + np.abs(reach - extent).max(axis=0)
    for angle, fewer in product(angles, ((0, 0), (0, 1))):
        low, high = _bounds_at(site, angle)
        counts = np.floor((high - low - reach[1] + reach[0]) / pitch) + 1 - fewer
        places = _lattice(site, arrangement, angle, pitch, np.minimum(counts, math.isqrt(MAX_ROW_PLACES)))
        places = places[places.inside(space.unclaimed, arrangement.body_probes).all(axis=1)]
        found.append(places[places.inside(space.unbuilt, arrangement.clear_probes).all(axis=1)])
    return max(found, key=len)


def _bounds_at(site: Site, angle: float) -> tuple[Floats, Floats]:
    points = shapely.get_coordinates(site.floor) @ axes_at(angle).T
    return points.min(axis=0), points.max(axis=0)


_STANCES = {"wall": _against_walls, "lining": _lining_walls}
