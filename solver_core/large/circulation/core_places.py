"""The places in a row that could hold stairs with their lifts."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Polygon

from solver_core.geometry.shapes import Floats, grown, polygons_of
from solver_core.large.rows.row import Row
from solver_core.large.rows.tenants import FRONTAGE_M
from solver_core.parts.shafts import LARGE_LIFT_M

LIFT_LOBBY_FROM_M = 1.2
"""A core this much deeper than a lift has the lift at its back, behind a lobby."""
STRIDE_M = 1.0
ROOM_BEHIND_M = 3.8
LIGHT, FLOOR, REMNANT = 1.0, 0.12, 6.0
"""What a core pays for each metre of facade, each square metre, and each remnant that it leaves."""


@dataclass(frozen=True)
class CoreNeeds:
    across: float
    along: float
    """The stair room's width and length."""
    lifts: int
    least_room: float
    """A remnant of the row under this many square metres is of no use."""
    wrapped: bool
    """Whether homes can reach round the core to the facade behind it."""
    behind: float = ROOM_BEHIND_M
    """The least depth of floor that is left there."""


@dataclass(frozen=True, eq=False)
class Place:
    stairs: Polygon
    lifts: list[Polygon]
    whole: Polygon
    front: Floats
    cost: float


def places_in(row: Row, needs: CoreNeeds) -> Iterator[Place]:
    """Stairs across the row, with lifts beside them; or along it, where the row is shallow or homes wrap round."""
    wrapped = needs.wrapped and row.depth >= needs.across + needs.behind
    run, depth = (needs.along, needs.across) if wrapped or row.depth < needs.along else (needs.across, needs.along)
    length = run + needs.lifts * LARGE_LIFT_M
    for start, front in _starts(row, length) if row.depth >= needs.across else ():
        back = front - row.front * (depth if wrapped else 1.3 * row.depth + 1)
        whole = row.local & shapely.box(start, front + row.front * 0.01, start + length, back)
        least = grown(shapely.box(start, front, start + length, front - row.front * depth), -0.02)
        if not isinstance(whole, Polygon) or not whole.covers(least) or whole.area > length * (row.depth + 0.5):
            continue
        reaches_back = wrapped or abs(whole.bounds[2 - row.front] - back) > 0.01
        lifts = _lifts(whole, start + run, front, needs.lifts, row.front)
        if reaches_back and lifts is not None and (cost := _cost(row, start, start + length, wrapped, needs)) < np.inf:
            out = row.frame.shape_out
            stairs = polygons_of(whole & shapely.box(start - 1, front + row.front, start + run, back))[0]
            sides = row.frame.points_out([(start, front), (start + length, front)])
            yield Place(out(stairs), list(map(out, lifts)), out(whole), sides, cost + FLOOR * whole.area)


def _starts(row: Row, length: float) -> Iterator[tuple[float, float]]:
    """Where along the row a straight corridor passes for this length, and where across it that corridor's wall is."""
    fronted = row.at[np.flatnonzero(np.diff(row.frontage) > 0)].tolist()
    last = row.at[-1] - length
    starts = [*np.arange(row.at[0], last, STRIDE_M).tolist(), last, *fronted[:1], *(at - length for at in fronted[-1:])]
    walls = row.frame.points_in(row.around.corridor)
    (x0, y0), (x1, y1) = walls.transpose(1, 2, 0)
    facing = (np.abs(y0 - y1) < 2e-3) & (np.sign(x1 - x0) == row.front)
    for start in starts:
        passing = facing & (np.minimum(x0, x1) <= start + 0.01) & (np.maximum(x0, x1) >= start + length - 0.01)
        for front in y0[passing].tolist():
            if row.local.dwithin(shapely.Point(start + length / 2, front), 0.01):
                yield start, front


def _lifts(whole: Polygon, start: float, front: float, count: int, side: int) -> list[Polygon] | None:
    back = whole.bounds[2 - side]
    mouth = front if abs(front - back) < LARGE_LIFT_M + LIFT_LOBBY_FROM_M else back + side * (LARGE_LIFT_M + 0.2)
    cars = [
        whole & shapely.box(at, mouth, at + LARGE_LIFT_M, back - side) for at in start + LARGE_LIFT_M * np.arange(count)
    ]
    sound = [car for car in cars if isinstance(car, Polygon) and car.area > 0.85 * LARGE_LIFT_M**2]
    return sound if len(sound) == count else None


def _cost(row: Row, start: float, end: float, wrapped: bool, needs: CoreNeeds) -> float:
    """Infinite if it cuts a part of the row off from the corridor."""

    def outside(totals: Floats, margin: float = 0) -> tuple[float, float]:
        before, until = np.interp([start + margin, end - margin], row.at, totals).tolist()
        return before, float(totals[-1]) - until

    areas = outside(row.area)
    if any(area > 0.5 and frontage < FRONTAGE_M + 0.1 for area, frontage in zip(areas, outside(row.frontage, 0.04))):
        return np.inf
    light = 0 if wrapped else float(row.light[-1]) - sum(outside(row.light))
    return LIGHT * light + REMNANT * sum(0.5 < area < needs.least_room for area in areas)
