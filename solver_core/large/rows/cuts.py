"""Cuts a row for tenants in a given order, at the least cost, by dynamic programming over the places of the cuts."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon

from solver_core.geometry.segments import Ints
from solver_core.geometry.shapes import Floats, polygons_of
from solver_core.large.rows.row import Row
from solver_core.large.rows.tenants import FRONTAGE_M, Tenant
from solver_core.large.wings import FAR_M

GAP_COST = 0.7
"""Leaving a stretch of a row to the corridor costs this much within a zone."""
GAP_AT_END_COST = 0.35
"""Leaving a stretch to the corridor costs this much at the end of a zone or row."""
GAP_AT_CROSSING_COST = 0.1
"""Leaving a stretch costs this much where it only widens a corridor that passes the row's end."""
STEP_COST = 0.4
"""A room with a step in its wall costs this much, and so does a suite that ends in a narrow arm."""
SHALLOW_COST_PER_M2 = 0.015
"""Each square metre of a suite that is too shallow to plan well costs this much."""
RECESS_FROM = 1.07
"""A room whose narrowest slot has more than this many times its area stands back from the corridor."""
RECESS_STEP_M = 0.25
"""Rooms stand back from the corridor by multiples of this, so that neighbours of nearly one size line up."""
NEAR_COST_PER_M = 0.02
"""Each metre between a tenant and its `near` costs this much."""
LIGHT_WANTED = 1.2
"""A suite would like this many times the facade that it needs."""
LONG_ROW = 20
"""With more tenants than this, cuts are first sought only near where even shares would put them."""
EXACT_RECESS_BELOW_M2 = 15
"""A room smaller than this stands back by exactly what its area asks, since a step would be too coarse."""
GAP_AT_START_COST = 0.02
"""A gap costs this much more at the start of a row than at its end."""
GAP_FRONTAGE_SHARE = 0.8
"""A gap opens to the corridor along at least this share of the frontage that a room needs."""
OVERSIZE_FACTOR = 1.2
"""A tenant too small for its row's depth may take this many times its demand."""
AREA_ERROR_COST = 0.5
"""The share by which a tenant misses its area is multiplied by this in its cost."""
SUITE_SQUARED_ERROR_COST = 4
"""A suite also pays this many times the square of the share by which it misses its area."""
ROOM_SQUARED_ERROR_COST = 10
"""A single room also pays this many times the square of the share by which it misses its area."""


@dataclass(frozen=True, eq=False)
class Slot:
    tenant: Tenant
    row: Row
    """This is the row cut down to the tenant's own floor."""


@dataclass(frozen=True, eq=False)
class Cutting:
    row: Row
    tenants: tuple[Tenant, ...]
    spans: tuple[tuple[int, int], ...]
    """A span holds the numbers of a tenant's first and last cut."""
    cost: float

    def slots(self) -> tuple[list[Slot], list[Polygon]]:
        """Return the tenants' floors, and what is left to the corridor."""
        cuts = sorted({0, len(self.row.at) - 1, *(cut for span in self.spans for cut in span)})
        pieces = dict(zip(pairwise(cuts), self.row.pieces(cuts)))
        slots, recesses = [], []
        for tenant, span in zip(self.tenants, self.spans):
            shape = pieces.pop(span)
            if not tenant.suite and (
                shape.area > tenant.high
                or (tenant.weight == 1 and tenant.width * self.row.depth > RECESS_FROM * tenant.area)
            ):
                shape, recess = _set_back(
                    self.row, shape, tenant.area, exact=tenant.area < EXACT_RECESS_BELOW_M2 or tenant.weight < 1
                )
                recesses += recess
            slots.append(Slot(tenant, replace(self.row, shape=shape)))
        return slots, [*pieces.values(), *recesses]


def cut_row(row: Row, tenants: Sequence[Tenant], axes: Floats, spare_cost: float) -> Cutting | None:
    """Return the cheapest cutting, if there is any.

    Each square metre that is left to the corridor costs `spare_cost`.
    """
    demands = np.array([tenant.demand(row, axes) for tenant in tenants])
    if not np.isfinite(demands).all():
        return None
    lows = np.array([tenant.low for tenant in tenants])
    anywhere = np.cumsum(lows), row.area[-1] - lows.sum() + np.cumsum(lows)
    if len(tenants) > LONG_ROW:
        # Otherwise the places for each cut grow with the row, and the work with its square.
        even = np.cumsum(demands) * min(row.area[-1] / demands.sum(), 1)
        near = even - demands.max(), np.minimum(even + row.area[-1] - even[-1] + demands.max(), anywhere[1])
        if cutting := _cut_within(row, tenants, axes, spare_cost, np.column_stack(near)):
            return cutting
    return _cut_within(row, tenants, axes, spare_cost, np.column_stack(anywhere))


def _cut_within(row: Row, tenants: Sequence[Tenant], axes: Floats, spare_cost: float, ranges: Floats) -> Cutting | None:
    """Each tenant ends within its range, in square metres from the start of the row."""
    best = np.where(np.arange(len(row.at)) == 0, 0, np.inf)
    steps: list[tuple[Ints, Ints]] = []
    for before, tenant in pairwise([None, *tenants, None]):
        inside = before and tenant and before.zones[-1:] == tenant.zones[-1:]
        crossing = (before is None and row.open_ends[0]) or (tenant is None and row.open_ends[1])
        price = GAP_COST if inside else GAP_AT_CROSSING_COST if crossing else GAP_AT_END_COST
        # Where either end would do, all rows leave theirs at the same one.
        price = np.inf if tenant and tenant.follows else price + GAP_AT_START_COST * (before is None)
        best, gap_from = _after_gap(row, best, price, spare_cost)
        start = gap_from
        if tenant:
            best, start = _after_tenant(row, best, tenant, axes, ranges[len(steps)])
        if not np.isfinite(best).any():
            return None
        steps.append((gap_from, start))
    if not np.isfinite(best[-1]):
        return None
    end, spans = int(steps.pop()[0][-1]), []
    for gap_from, start in reversed(steps):
        spans.append((int(start[end]), end))
        end = int(gap_from[start[end]])
    return Cutting(row, tuple(tenants), tuple(reversed(spans)), float(best[-1]))


def _after_gap(row: Row, best: Floats, price: float, spare_cost: float) -> tuple[Floats, Ints]:
    """Return the least cost of reaching each cut if a gap may come last, and where that gap begins."""
    cuts = np.arange(len(best))
    net = best - spare_cost * row.area
    least = np.minimum.accumulate(net)
    source = np.maximum.accumulate(np.where(net == least, cuts, 0))
    latest = np.searchsorted(row.frontage, row.frontage - GAP_FRONTAGE_SHARE * FRONTAGE_M, "right") - 1
    # Only where a corridor passes the row's end may a gap be narrower than a passage.
    wide = np.searchsorted(row.at, row.at - FRONTAGE_M, "right") - 1
    wide = np.maximum(wide, 0 if row.open_ends[0] else -1)
    wide[-1] = len(best) - 2 if row.open_ends[1] else wide[-1]
    latest = np.minimum(latest, wide)
    with_gap = np.where((latest >= 0) & row.cuttable, least[latest] + spare_cost * row.area + price, np.inf)
    return np.minimum(best, with_gap), np.where(with_gap < best, source[latest], cuts)


def _after_tenant(row: Row, best: Floats, tenant: Tenant, axes: Floats, within: Floats) -> tuple[Floats, Ints]:
    """Return the least cost of reaching each cut with this tenant last, and where it begins."""
    result, begins = np.full(len(best), np.inf), np.zeros(len(best), dtype=np.int64)
    demand, (narrowest, widest) = tenant.demand(row, axes), tenant.widths(row, axes)
    reached = np.flatnonzero(np.isfinite(best))
    low, high = tenant.low, max(tenant.high, OVERSIZE_FACTOR * demand if demand > tenant.area else 0)
    open_to = max(row.area[reached[0]] + low, within[0] - 1e-6), min(row.area[reached[-1]] + high, within[1] + 1e-6)
    ends = np.flatnonzero(row.cuttable & (row.area >= open_to[0]) & (row.area <= open_to[1]))
    if not len(ends):
        return result, begins
    first = np.searchsorted(row.area, row.area[ends] - high)
    last = np.searchsorted(row.area, row.area[ends] - low, "right") - 1
    starts = np.minimum(first[:, None] + np.arange(max((last - first).max() + 1, 1)), last[:, None])

    def between(totals: Floats) -> Floats:
        return totals[ends, None] - totals[starts]

    area, width = between(row.area), between(row.at)
    error = np.abs(area / (tenant.area if tenant.suite else demand) - 1)
    cost = best[starts] + tenant.weight * error * (
        AREA_ERROR_COST + (SUITE_SQUARED_ERROR_COST if tenant.suite else ROOM_SQUARED_ERROR_COST) * error
    )
    fit = (area <= high) & (width >= narrowest) & (width <= widest) & (between(row.frontage) >= FRONTAGE_M)
    if not tenant.suite and len(row.jogs):
        cost += STEP_COST * (
            np.searchsorted(np.sort(row.jogs), row.at - 1e-3)[ends, None]
            > np.searchsorted(np.sort(row.jogs), row.at + 1e-3)[starts]
        )
    if tenant.suite:
        cost += SHALLOW_COST_PER_M2 * between(row.shallow) + STEP_COST * row.leaves_arm[ends, None]
    if tenant.light:
        light = between(row.light)
        fit &= light >= tenant.light
        cost += tenant.suite * np.maximum(LIGHT_WANTED - light / tenant.light, 0)
    for lines, length in tenant.contacts:
        fit &= between(row.length_on(lines)) >= length
    for along in row.frame.points_in(tenant.covers)[:, 0].tolist():
        fit &= (row.at[starts] <= along + 0.01) & (row.at[ends, None] >= along - 0.01)
    if tenant.near is not None:
        cost += NEAR_COST_PER_M * np.abs(row.at[starts] + width / 2 - row.frame.points_in(tenant.near)[0])
    cost = np.round(np.where(fit, cost, np.inf), 9)
    result[ends], begins[ends] = cost.min(axis=1), starts[np.arange(len(ends)), cost.argmin(axis=1)]
    return result, begins


def _set_back(row: Row, shape: Polygon, area: float, exact: bool) -> tuple[Polygon, list[Polygon]]:
    """Return the part of a slot furthest from the corridor that has this area, and the rest."""
    local = row.frame.shape_in(shape)
    back, front = local.bounds[1::2][:: row.front]
    face = front
    for _ in range(12):
        middle = (back + front) / 2
        behind = shapely.box(-FAR_M, -row.front * FAR_M, FAR_M, middle)
        back, front = (middle, front) if (local & behind).area < area else (back, middle)
    # Neighbours of nearly one size stand in line.
    if (stepped := round((face - middle) / RECESS_STEP_M) * RECESS_STEP_M) and not exact:
        behind = shapely.box(-FAR_M, -row.front * FAR_M, FAR_M, face - stepped)
    room, *strays = polygons_of(local & behind)
    return row.frame.shape_out(room), [row.frame.shape_out(part) for part in strays + polygons_of(local - behind)]
