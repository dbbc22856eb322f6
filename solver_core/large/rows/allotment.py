"""Gives each listed room a row in or near its zone's territory, and tries again where a row cannot be cut for them."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import chain

import numpy as np
import shapely

from solver_core.geometry.shapes import Floats
from solver_core.large.rows.cuts import Cutting, cut_row
from solver_core.large.rows.row import Row
from solver_core.large.rows.tenants import FRONTAGE_M, Tenant
from solver_core.large.rows.territories import Path, lots_of, path_of, territories
from solver_core.layout.problem.posing import Stage
from solver_core.runtime.refusal import Obstacle, Refusal

Party = tuple[Tenant, ...]
"""A party is a run of tenants that doors keep side by side in one row."""
STRAYING_COST_PER_M = 0.012
"""Each metre between a room and its zone's territory costs this much."""
WASTED_LIGHT_COST = 0.15
"""A room that needs no daylight costs this much in a row that has it."""
SLENDER_COST = 0.06
"""A room costs this much for each unit by which its depth over its width exceeds two."""
MOST_SQUEEZE = 1.2
"""A row takes rooms that ask for up to this many times its floor."""
EASY_SQUEEZE = 0.015
"""Rooms that must shrink by no more than this share fit well."""
ROUNDS = 8
"""Rooms are handed back and placed again this many times before the allotment is refused."""
SPARE_COST_PER_M2 = 0.012
"""Each square metre left over in a row costs this much, so that rooms without a target take it up."""
SQUEEZE_WEIGHT = 5
"""The share by which rooms must shrink counts this many times in an allotment's misfit."""
FAILED_CAPACITY_SHARE = 0.93
"""A row that could not be cut keeps at most this share of its capacity."""
FAILED_OVERLOAD = 1.12
"""A row that could not be cut counts as having held at least this many times its capacity."""
EXCESS_COST = 0.3
"""A room costs this much in a row from which it takes twice its own area, and so on in proportion."""
WELCOME_LIGHT_SHARE = 0.3
"""A room that is well glazed when it has a facade pays only this share of the cost of wasted light."""
NEAR_WEIGHT = 5
"""The distance from a room's own `near` counts this many times as much as that from its zone."""
OVER_QUOTA_COST = 0.12
"""A room costs this much in a row where its zone has no floor left."""
FILL_COST = 0.01
"""A full row costs this much more than an empty one, which spreads the rooms evenly."""
STRAYED_FROM_COST = 0.02
"""A room seeks a swap only if its row costs at least this much more than its best one."""
LEAST_SWAP_GAIN = 0.01
"""Two rooms swap rows only if that saves more than this."""
SQUEEZE_STEEPNESS = 20
"""The cost of overfilling a row is the excess share plus this many times its square."""


def refuse_overfull(tenants: Sequence[Tenant], floor: float, squeezed: bool) -> None:
    """Refuse if the rooms need more floor than the rows have, at their least if `squeezed`."""
    if sum(one.low if squeezed or one.weight < 1 else one.area for one in tenants) > floor:
        short = sum(one.area for one in tenants) - floor
        label = _by_zone(tenants)[0][0]
        reason = f"{label} does not fit: the floor beside the corridors is {short:.0f} m² short"
        raise Refusal(Obstacle.FLOOR, reason, _names_under(label, tenants), short)


def _by_zone(tenants: Sequence[Tenant]) -> list[tuple[str, int]]:
    """Return each zone's label with the area of its tenants, the largest first."""
    areas: Counter[str] = Counter()
    for one in tenants:
        areas[one.label] += round(one.area)
    return areas.most_common()


def _names_under(label: str, tenants: Sequence[Tenant]) -> list[str]:
    return [one.name for one in tenants if one.label == label]


def with_pins(rows: Sequence[Row], parties: Sequence[Party], axes: Floats) -> list[Row]:
    """Cut a stretch out of the rows for each party that must cover a point, so that it divides no other's row."""
    rows = list(rows)
    for party in parties:
        for number, tenant in enumerate(party):
            row = next((row for row in rows if holds(row, tenant.covers)), None) if len(tenant.covers) else None
            widths = [one.demand(row, axes) / row.depth for one in party] if row else [np.inf]
            if row and np.isfinite(length := sum(widths)):
                start = row.frame.points_in(tenant.covers)[:, 0].mean() - sum(widths[:number]) - widths[number] / 2
                start = float(np.clip(start, row.at[0], max(row.at[-1] - length, row.at[0])))
                start = row.at[0] if start - row.at[0] < FRONTAGE_M else start
                start = row.at[-1] - length if row.at[-1] - start - length < FRONTAGE_M else start
                rows.remove(row)
                rows += row.divided([row.nearest_cut(start), row.nearest_cut(start + length)])
                break
    return rows


def holds(row: Row, points: Floats) -> bool:
    return bool(shapely.dwithin(row.shape, shapely.points(points), 0.02).all())


class Allotment:
    def __init__(
        self,
        stage: Stage,
        rows: list[Row],
        parties: list[Party],
        width: float,
        shelving: bool,
        random: np.random.Generator,
    ) -> None:
        self.rows, self.parties, self.random = rows, parties, random
        self.axes = stage.frame.axes.T
        self.capacity = np.array([row.area[-1] for row in rows])
        self.lots = lots_of(rows, width)
        self.lands = territories(stage, rows, self.lots, list(chain(*parties)), shelving, random)
        self.paths = [path_of(party[0]) for party in parties]
        alike: dict[object, Floats] = {}
        self.demand = np.array([self._demands(party, alike) for party in parties])
        self.cost = self._costs()
        self.home = np.full(len(parties), -1)
        self._cuttings: dict[tuple[int, tuple[int, ...]], Cutting | None] = {}
        self._place_all()
        self._gather()

    @property
    def squeeze(self) -> float:
        """Return the share by which the rooms must shrink, on average."""
        return float(np.maximum(self._loads() / self.capacity - 1, 0)[self.home].mean())

    @property
    def misfit(self) -> float:
        """Return the mean cost of a room's row, with the cost of squeezing the rooms."""
        return float(self.cost[np.arange(len(self.home)), self.home].mean()) + SQUEEZE_WEIGHT * self.squeeze

    def cuttings(self, on_zone: Callable[[str], None]) -> list[Cutting]:
        """Cut every row. A row that cannot be cut hands rooms back, and they are placed again."""
        for _ in range(ROUNDS):
            found = [self._cut(number, on_zone) for number in range(len(self.rows))]
            failed = [number for number, cutting in enumerate(found) if cutting is None]
            if not failed:
                return [cutting for cutting in found if cutting]
            unfitted = np.flatnonzero(np.isin(self.home, failed)).tolist()
            for number in failed:
                held = np.flatnonzero(self.home == number)
                if len(held) == 1:
                    self.demand[held[0], number] = np.inf
                else:
                    self.capacity[number] = min(
                        FAILED_CAPACITY_SHARE * self.capacity[number], self._loads()[number] / FAILED_OVERLOAD
                    )
                self.home[held[self.demand[held, number].argmax()]] = -1
            self._place_all()
        raise self._refusal(unfitted, "its rooms cannot be fitted along the corridors")

    def move(self, names: set[str]) -> bool:
        """Put the parties that have these rooms in other rows, and return whether there were any."""
        moved = [
            at
            for at, party in enumerate(self.parties)
            if any(room.name in names for one in party for room in one.rooms)
        ]
        self.demand[moved, self.home[moved]] = np.inf
        self.home[moved] = -1
        self._place_all()
        return bool(moved)

    def _demands(self, party: Party, alike: dict[object, Floats]) -> Floats:
        total = np.zeros(len(self.rows))
        for one in party:
            room = one.rooms[0]
            key = (
                one.area,
                one.low,
                one.width,
                one.light,
                one.suite,
                room.type,
                room.size,
                room.width,
                room.depth,
                room.aspect,
            )
            if key not in alike:
                alike[key] = np.array(
                    [one.demand(row, self.axes) if _lights(row, one) else np.inf for row in self.rows]
                )
            total += alike[key]
            for lines, length in one.contacts:
                total[[row.length_on(lines)[-1] < length for row in self.rows]] = np.inf
            if len(one.covers):
                total[[not holds(row, one.covers) for row in self.rows]] = np.inf
        return total

    def _costs(self) -> Floats:
        def distances(points: Floats) -> Floats:
            x, y = self.lots.place.T
            nearest = np.sqrt(((x - points[:, :1]) ** 2 + (y - points[:, 1:]) ** 2).min(axis=0, initial=np.inf))
            result = np.full(len(self.rows), np.inf)
            np.minimum.at(result, self.lots.row, nearest)
            return np.round(result, 3)

        away = {
            path: distances(self.lots.place[self.lands[path][:: len(self.lands[path]) // 40 + 1]])
            for path in set(self.paths)
        }
        bright = np.array([row.bright for row in self.rows])
        bright &= any(one.light for one in chain(*self.parties))
        costs, depths = [], np.array([row.depth for row in self.rows])
        for party, path, demand in zip(self.parties, self.paths, self.demand):
            cost = (
                STRAYING_COST_PER_M * away[path]
                + np.minimum(demand / sum(one.area for one in party) - 1, 9) * EXCESS_COST
            )
            cost += SLENDER_COST * np.clip(depths**2 / party[0].area - 2, 0, 2)
            cost += (
                WASTED_LIGHT_COST
                * bright
                * (not party[0].light)
                * (WELCOME_LIGHT_SHARE if party[0].rooms[0].kind.glazing > 0.1 else 1)
            )
            for one in party:
                if one.near is not None:
                    cost += (
                        NEAR_WEIGHT
                        * STRAYING_COST_PER_M
                        * shapely.distance(shapely.Point(one.near), [row.shape for row in self.rows])
                    )
            costs.append(cost)
        return np.array(costs)

    def _loads(self) -> Floats:
        placed = np.flatnonzero(self.home >= 0)
        return np.bincount(self.home[placed], self.demand[placed, self.home[placed]], len(self.rows)).astype(float)

    def _place_all(self) -> None:
        """Place the choosiest and largest parties first, each where its zone has most floor left."""
        loads, left = self._loads(), self._quotas()
        choice = np.isfinite(self.demand) @ self.capacity / self.capacity.sum()
        sizes = np.array([sum(one.area for one in party) for party in self.parties])
        unplaced = []
        for at in np.lexsort((-sizes, np.round(choice, 1))).tolist():
            if self.home[at] < 0:
                demand, quota = self.demand[at], left[self.paths[at]]
                fill = (loads + demand) / self.capacity
                beyond = np.clip(1 - quota / np.minimum(demand, 1e9), 0, 1.5)
                cost = (
                    self.cost[at] + OVER_QUOTA_COST * beyond + _squeeze_cost(fill, loads / np.minimum(demand, 1e9) + 1)
                )
                cost -= _squeeze_cost(loads / self.capacity, loads / np.minimum(demand, 1e9))
                cost = np.where(fill <= MOST_SQUEEZE, cost + FILL_COST * np.minimum(fill, 2), np.inf)
                if not np.isfinite(cost).any():
                    unplaced.append(at)
                    continue
                row = self.home[at] = int(np.round(cost, 6).argmin())
                loads[row] += demand[row]
                quota[row] -= demand[row]
        if unplaced:
            raise self._refusal(unplaced)

    def _gather(self) -> None:
        """Rooms that strayed from their zones change rows with others, where both rows can bear it."""
        every = np.arange(len(self.home))
        for at in [*every.tolist()] * 2:
            if self.cost[at, self.home[at]] < self.cost[at].min() + STRAYED_FROM_COST:
                continue
            here, there, loads = self.home[at], self.home, self._loads()
            gain = self.cost[at, here] + self.cost[every, there] - self.cost[at, there] - self.cost[every, here]
            mine = loads[here] - self.demand[at, here] + self.demand[every, here]
            theirs = loads[there] - self.demand[every, there] + self.demand[at, there]
            limit = np.maximum(loads, (1 + EASY_SQUEEZE) * self.capacity) + 1e-6
            gain = np.round(np.where((mine <= limit[here]) & (theirs <= limit[there]) & (there != here), gain, 0), 6)
            if gain[other := gain.argmax()] > LEAST_SWAP_GAIN:
                self.home[[at, other]] = self.home[[other, at]]

    def _quotas(self) -> dict[Path, Floats]:
        """Return the floor that each zone still has in each row."""
        rows, area = self.lots.row, self.lots.area
        left = {
            path: np.bincount(rows[own], area[own], len(self.rows)).astype(float) for path, own in self.lands.items()
        }
        for at in np.flatnonzero(self.home >= 0).tolist():
            left[self.paths[at]][self.home[at]] -= self.demand[at, self.home[at]]
        return left

    def _cut(self, number: int, on_zone: Callable[[str], None]) -> Cutting | None:
        held = tuple(np.flatnonzero(self.home == number).tolist())
        if (number, held) not in self._cuttings:
            row, order = self.rows[number], self._ordered(number, held)
            if held:
                on_zone(self.parties[order[0]][0].label)
            tries = (order, order[::-1], *(self.random.permutation(order).tolist() for _ in range(2 * (len(held) > 2))))
            cuttings = (
                cut_row(row, [one for at in way for one in self.parties[at]], self.axes, SPARE_COST_PER_M2)
                for way in tries
            )
            # An empty row is left whole, even a sliver that no cut can open to a corridor.
            self._cuttings[number, held] = next(filter(None, cuttings), None if held else Cutting(row, (), (), 0))
        return self._cuttings[number, held]

    def _ordered(self, number: int, held: Sequence[int]) -> list[int]:
        """Order a row's parties by zone, and within one as the brief lists them.

        Those that ask for a place go where it is.
        """
        row, lots = self.rows[number], self.lots

        def middle(path: Path) -> float:
            own = self.lands[path]
            here = own[lots.row[own] == number]
            return float(lots.along[here].mean() if len(here) else row.frame.points_in(lots.place[own].mean(axis=0))[0])

        middles = {path: middle(path) for path in {self.paths[at] for at in held}}
        order = sorted(held, key=lambda at: (middles[self.paths[at]], self.paths[at]))
        widths = self.demand[order, number]
        places = np.interp((np.cumsum(widths) - widths / 2) / max(widths.sum(), 1e-9), row.area / row.area[-1], row.at)
        for index, at in enumerate(order):
            for one in self.parties[at]:
                points = [*one.covers, *([] if one.near is None else [one.near])]
                if points:
                    places[index] = row.frame.points_in(points[0])[0]
                for lines, _ in one.contacts:
                    touching = row.at[1:][np.diff(row.length_on(lines)) > 0]
                    places[index] = touching[np.abs(touching - places[index]).argmin()]
        return [order[index] for index in np.argsort(places, kind="stable")]

    def _refusal(self, parties: list[int], words: str = "") -> Refusal:
        tenants = [one for at in parties for one in self.parties[at]]
        (label, area), *others = _by_zone(tenants)
        more = sum(area for _, area in others)
        if not words:
            lit = all(one.light for one in tenants if one.label == label)
            words = f"{area} m² of it find no place {'with daylight ' * lit}beside a corridor"
            words += f", nor do {more} m² of other rooms" * bool(more)
        return Refusal(Obstacle.PLACE, f"{label} does not fit: {words}", _names_under(label, tenants), area + more)


def _lights(row: Row, tenant: Tenant) -> bool:
    if tenant.suite or len(tenant.covers) or not tenant.light:
        return bool(row.light[-1] >= tenant.light and row.frontage[-1] >= FRONTAGE_M)
    return row.bright


def _squeeze_cost(fill: Floats, rooms: Floats) -> Floats:
    error = np.clip(fill - 1, 0, 9)
    return rooms * error * (1 + SQUEEZE_STEEPNESS * error)
