"""Shares the rows out among zones, and each zone's share among the zones inside it, to any depth."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np
import shapely

from solver_core.geometry.segments import Ints
from solver_core.geometry.shapes import Floats
from solver_core.large.rows.row import Row
from solver_core.large.rows.tenants import Tenant
from solver_core.layout.problem.posing import Stage
from solver_core.model.room_list import RoomBrief

LOT_M = 1.5
"""Rows are shared out among zones in lots of at most this length."""
ALONG_AISLES = 0.45
"""Shelves of one department keep to few aisles, so distance along an aisle counts for this much."""
WISH_WEIGHT = 3.0
"""A zone's own `near`, `covers`, `edges` or `facing` counts this many times as much as its being compact."""
Path = tuple[str, ...]
"""A path names a zone by the zones that lead to it, from the outermost in."""
LEAST_DARK_WORTH = 0.05
"""Dark floor is worth at least this share of lit floor, however many rooms need daylight."""


@dataclass(frozen=True, eq=False)
class Lots:
    """Lots are short lengths of the rows. Each array has one entry for each lot."""

    row: Ints
    along: Floats
    area: Floats
    place: Floats
    """A lot's place is in the corridor in front of it, so that the two sides of a corridor go to one zone."""


def lots_of(rows: Sequence[Row], width: float) -> Lots:
    columns = []
    for number, row in enumerate(rows):
        stops = np.linspace(row.at[0], row.at[-1], int((row.at[-1] - row.at[0]) / LOT_M) + 2)
        along = (stops[:-1] + stops[1:]) / 2
        across = np.full(len(along), row.local.centroid.y + row.front * (row.depth + width) / 2)
        place = row.frame.points_out(np.stack([along, across], axis=1))
        columns.append((np.full(len(along), number), along, np.diff(np.interp(stops, row.at, row.area)), place))
    return Lots(*map(np.concatenate, zip(*columns)))


def territories(
    stage: Stage,
    rows: Sequence[Row],
    lots: Lots,
    tenants: Sequence[Tenant],
    shelving: bool,
    random: np.random.Generator,
) -> dict[Path, Ints]:
    """Return the lots of each zone. Rooms beside zones have the lots of the zone that they are in."""
    lit = sum(tenant.area for tenant in tenants if tenant.light) / sum(tenant.area for tenant in tenants)
    bright = np.array([row.bright for row in rows])[lots.row]
    worth = lots.area * np.where(bright, 1, max(1 - lit, LEAST_DARK_WORTH))
    place = lots.place
    if shelving:
        place = max(rows, key=lambda row: row.area[-1]).frame.points_in(place) * (ALONG_AISLES, 1)
    found: dict[Path, Ints] = {}

    def enter(path: Path, own: Ints, members: Sequence[Tenant]) -> None:
        found[path] = own
        inner = [one for one in members if len(path_of(one)) > len(path)]
        inner.sort(key=lambda one: path_of(one)[len(path)])
        zones = [list(group) for _, group in groupby(inner, key=lambda one: path_of(one)[len(path)])]
        if zones:
            halve(path, own, [zones[number] for number in random.permutation(len(zones))])

    def halve(path: Path, own: Ints, zones: list[list[Tenant]]) -> None:
        if len(zones) == 1:
            enter(path_of(zones[0][0])[: len(path) + 1], own, zones[0])
            return
        areas = np.array([sum(one.area for one in zone) for zone in zones])
        wishes = [_wished(stage, zone, zone[0].zones[len(path)]) for zone in zones]
        options = []
        for way in (1, 0.01), (-1, 0.01), (0.01, 1), (0.01, -1):
            ordered = own[np.argsort(np.round(place[own] @ way, 3), kind="stable")]
            middle = lots.place[own].mean(axis=0)
            turn = np.argsort([0 if wish is None else (wish - middle) @ way for wish in wishes], kind="stable")
            shares = np.cumsum(areas[turn]) / areas.sum()
            count = int(np.abs(shares[:-1] - 0.5).argmin()) + 1
            cut = int(np.searchsorted(np.cumsum(worth[ordered]), shares[count - 1] * worth[own].sum()))
            halves = [(ordered[: cut + 1], turn[:count]), (ordered[min(cut, len(own) - 1) :], turn[count:])]
            spread = sum(float(place[part].var(axis=0).sum() * areas[held].sum()) for part, held in halves)
            for part, held in halves:
                centre = lots.place[part].mean(axis=0)
                spread += WISH_WEIGHT * sum(
                    areas[at] * ((wish - centre) ** 2).sum() for at in held if (wish := wishes[at]) is not None
                )
            options.append((round(spread, 3), halves))
        for part, held in min(options, key=lambda option: option[0])[1]:
            halve(path, part, [zones[number] for number in held])

    enter((), np.arange(len(lots.row)), tenants)
    return found


def path_of(tenant: Tenant) -> Path:
    """A suite that is a zone by itself is placed like one room of the zone round it."""
    zones = (
        tenant.zones[:-1] if tenant.suite and tenant.zones and tenant.name == tenant.zones[-1].name else tenant.zones
    )
    return tuple(zone.name for zone in zones)


def _wished(stage: Stage, members: Sequence[Tenant], zone: RoomBrief) -> Floats | None:
    """Return where the zone, or else its rooms, ask to be."""
    points: list[Sequence[float]] = [*zone.covers, *([zone.near] if zone.near else [])]
    points += [
        shapely.multilinestrings(edges).centroid.coords[0] for edges in stage.site.edge_wishes(zone).values() if edges
    ]
    own = [point for one in members for point in (*one.covers, *([] if one.near is None else [one.near]))]
    wishes = stage.frame.points_in(points) if points else np.array(own)
    return wishes.mean(axis=0) if len(wishes) else None
