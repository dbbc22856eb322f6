"""The floor that daylight reaches: what sees a window, not too far off, past no wall."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import grown
from solver_core.model.plan import Storey

REACH_M = 5.0
SAMPLES_A_ROOM = 60
SOURCES_ALONG = (0.15, 0.85)
"""Light comes from the points at these shares of the way along each window."""


def lit_share(storey: Storey, floors: dict[str, BaseGeometry], name: str) -> float:
    """The share of a room's floor that is lit. Light passes through doorless openings."""
    openings = [door for door in storey.doors_of(name) if door.kind == "opening" and None not in door.rooms]
    seen = list(dict.fromkeys([name, *(other for door in openings for other in door.rooms if other)]))
    windows = np.array([window.segment for window in storey.windows if window.room in seen])
    if not len(windows) or floors[name].is_empty:
        return 0.0
    gaps = [shapely.LineString(door.segment).buffer(0.05, cap_style="flat") for door in openings]
    panes = [shapely.LineString(window).buffer(0.06) for window in windows]
    space = shapely.union_all([*(grown(floors[other], -0.01) for other in seen), *gaps, *panes])
    shapely.prepare(space)
    points = _samples(floors[name])
    sources = np.concatenate([windows[:, 0] + share * (windows[:, 1] - windows[:, 0]) for share in SOURCES_ALONG])
    rays = shapely.linestrings(np.stack(np.broadcast_arrays(points[:, None], sources[None]), axis=2))
    short = shapely.length(rays) <= REACH_M
    short[short] = shapely.covers(space, rays[short])
    return float(short.any(axis=1).mean())


def _samples(floor: BaseGeometry) -> np.ndarray:
    left, bottom, right, top = floor.bounds
    step = np.sqrt(floor.area / SAMPLES_A_ROOM)
    xs, ys = (
        np.linspace(low, high, 2 * max(round((high - low) / step), 1) + 1)[1::2]
        for low, high in ((left, right), (bottom, top))
    )
    points = np.stack(np.meshgrid(xs, ys), axis=2).reshape(-1, 2)
    inside = points[shapely.contains_xy(grown(floor, -0.02), points)]
    return inside if len(inside) else shapely.get_coordinates(floor.point_on_surface())
