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
"""A core that is this much deeper than a lift has the lift at its back, behind a lobby."""
STRIDE_M = 1.0
"""Places for a core are tried at this spacing along a row."""
ROOM_BEHIND_M = 3.8
"""Homes can reach round a core only if it leaves floor this deep behind it."""
FACADE_COST_PER_M = 1.0
"""A core pays this for each metre of facade that it takes from the rooms."""
FLOOR_COST_PER_M2 = 0.12
"""A core pays this for each square metre of floor that it takes."""
REMNANT_COST = 6.0
"""A core pays this for each part of its row that it leaves too small for a room."""
SCRAP_M2 = 0.5
"""A part of the row that is smaller than this is too small to count as cut off or left over."""
FRONTAGE_SPARE_M = 0.1
"""Each part of the row beside a core keeps this much more wall on the corridor than a door needs."""
CORE_MARGIN_M = 0.04
"""The wall on the corridor beside a core is measured from this far inside the core, to allow for rounding."""
OVERSHOOT_FACTOR, OVERSHOOT_M = 1.3, 1
"""A core is cut from a box of the row's depth times this factor, plus this length, which passes its back wall."""
EXTRA_DEPTH_M = 0.5
"""A core may be this much deeper on average than its row."""
LIFT_EXTRA_DEPTH_M = 0.2
"""A lift behind a lobby is this much deeper than it is wide."""
LEAST_LIFT_SHARE = 0.85
"""A lift that a slanted wall cuts into must keep this share of its square."""


@dataclass(frozen=True)
class CoreNeeds:
    across: float
    along: float
    """The stair room is `across` metres wide and this many metres long."""
    lifts: int
    least_room: float
    """A remnant of the row under this many square metres is of no use."""
    wrapped: bool
    """Whether homes can reach round the core to the facade behind it."""
    behind: float = ROOM_BEHIND_M
    """Where homes reach round the core, floor at least this deep is left behind it."""


@dataclass(frozen=True, eq=False)
class Place:
    stairs: Polygon
    lifts: list[Polygon]
    whole: Polygon
    front: Floats
    cost: float


def places_in(row: Row, needs: CoreNeeds) -> Iterator[Place]:
    """Yield places with the stairs across the row and the lifts beside them.

    The stairs lie along the row instead where it is shallow, or where homes wrap round the core.
    """
    wrapped = needs.wrapped and row.depth >= needs.across + needs.behind
    run, depth = (needs.along, needs.across) if wrapped or row.depth < needs.along else (needs.across, needs.along)
    length = run + needs.lifts * LARGE_LIFT_M
    for start, front in _starts(row, length) if row.depth >= needs.across else ():
        back = front - row.front * (depth if wrapped else OVERSHOOT_FACTOR * row.depth + OVERSHOOT_M)
        whole = row.local & shapely.box(start, front + row.front * 0.01, start + length, back)
        least = grown(shapely.box(start, front, start + length, front - row.front * depth), -0.02)
        most = length * (row.depth + EXTRA_DEPTH_M)
        if not isinstance(whole, Polygon) or not whole.covers(least) or whole.area > most:
            continue
        reaches_back = wrapped or abs(whole.bounds[2 - row.front] - back) > 0.01
        lifts = _lifts(whole, start + run, front, needs.lifts, row.front)
        if reaches_back and lifts is not None and (cost := _cost(row, start, start + length, wrapped, needs)) < np.inf:
            out = row.frame.shape_out
            stairs = polygons_of(whole & shapely.box(start - 1, front + row.front, start + run, back))[0]
            sides = row.frame.points_out([(start, front), (start + length, front)])
            yield Place(out(stairs), list(map(out, lifts)), out(whole), sides, cost + FLOOR_COST_PER_M2 * whole.area)


def _starts(row: Row, length: float) -> Iterator[tuple[float, float]]:
    """Yield where along the row a straight corridor passes for this length, and where across it its wall is."""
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
    shallow = abs(front - back) < LARGE_LIFT_M + LIFT_LOBBY_FROM_M
    mouth = front if shallow else back + side * (LARGE_LIFT_M + LIFT_EXTRA_DEPTH_M)
    starts = start + LARGE_LIFT_M * np.arange(count)
    cars = [whole & shapely.box(at, mouth, at + LARGE_LIFT_M, back - side) for at in starts]
    sound = [car for car in cars if isinstance(car, Polygon) and car.area > LEAST_LIFT_SHARE * LARGE_LIFT_M**2]
    return sound if len(sound) == count else None


def _cost(row: Row, start: float, end: float, wrapped: bool, needs: CoreNeeds) -> float:
    """Return what a core costs between these two points of a row.

    That is infinite if it cuts a part of the row off from the corridor.
    """

    def outside(totals: Floats, margin: float = 0) -> tuple[float, float]:
        before, until = np.interp([start + margin, end - margin], row.at, totals).tolist()
        return before, float(totals[-1]) - until

    areas, frontages = outside(row.area), outside(row.frontage, CORE_MARGIN_M)
    if any(area > SCRAP_M2 and frontage < FRONTAGE_M + FRONTAGE_SPARE_M for area, frontage in zip(areas, frontages)):
        return np.inf
    light = 0 if wrapped else float(row.light[-1]) - sum(outside(row.light))
    return FACADE_COST_PER_M * light + REMNANT_COST * sum(SCRAP_M2 < area < needs.least_room for area in areas)
