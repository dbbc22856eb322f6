"""Fills rows with flats or hotel rooms, as near the unit mix as their floor and facade allow."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from solver_core.large.rows.cuts import Cutting, cut_row
from solver_core.large.rows.row import Row
from solver_core.large.rows.tenants import FRONTAGE_M, SUITE_WIDTH_M, Tenant
from solver_core.model.blocks import Unit
from solver_core.model.brief import RoomBrief
from solver_core.runtime.refusal import Obstacle, Refusal

LIVING_FRONT_M, BEDROOM_FRONT_M, GUEST_FRONT_M = 3.1, 2.6, 3.1
"""The least facade for each of those rooms."""
LEAST, MOST = 0.72, 1.65
"""Of a unit's area."""
SMALLEST_HOME_M2 = 24
SITTING_ROOM_FROM_M2 = 40
SPARE, STORE = 0.06, 0.6
"""The cost of each square metre left to the corridor, and of a shared store."""
MIX = 0.12
ORDERS = 10
IDENTITY = np.eye(2)
_STORE = Tenant("store", (RoomBrief(name="store", type="storage"),), (), 20, 4, 44, FRONTAGE_M + 0.2, weight=0.01)


def flat_of(unit: Unit) -> Tenant:
    light = LIVING_FRONT_M + BEDROOM_FRONT_M * unit.bedrooms
    low = max(LEAST * unit.area, min(SMALLEST_HOME_M2 + 12 * unit.bedrooms, 0.95 * unit.area))
    counts = {"bedroom": unit.bedrooms, "garage": 0, "dining": 0, "study": 0}
    return Tenant(unit.name, (), (), unit.area, low, MOST * unit.area, SUITE_WIDTH_M, light, suite=True, counts=counts)


def guest_room_of(unit: Unit) -> Tenant:
    beds = max(unit.bedrooms, 1)
    rooms = [
        RoomBrief(name="hall", type="hall", area=2.2 + beds),
        RoomBrief(name="bathroom", type="bathroom", area=float(np.clip(0.17 * unit.area, 3.6, 7))),
        *RoomBrief(name="bedroom", type="bedroom", count=beds if beds > 1 else None).leaves(),
        *[RoomBrief(name="living", type="living")] * (unit.area >= SITTING_ROOM_FROM_M2),
    ]
    light = GUEST_FRONT_M * sum(room.needs_daylight for room in rooms)
    return Tenant(
        unit.name, tuple(rooms), (), unit.area, 0.85 * unit.area, 1.6 * unit.area, GUEST_FRONT_M, light, suite=True
    )


class Filling:
    """Rows are filled one after another, each making up for what the ones before lack of the mix."""

    def __init__(self, kinds: Sequence[Tenant], shares: Sequence[float], random: np.random.Generator) -> None:
        self.kinds, self.random = list(kinds), random
        self.shares = np.array(shares) / sum(shares)
        self.areas = np.array([kind.area for kind in kinds])
        self.made = np.zeros(len(kinds))
        self.costs: defaultdict[int, float] = defaultdict(float)
        """By the identity of each wing's frame."""

    def count(self, tenants: Sequence[Tenant]) -> np.ndarray:
        return np.array([sum(tenant is kind for tenant in tenants) for kind in self.kinds])

    def fill(self, rows: Sequence[Row]) -> list[Cutting]:
        """The smallest rows first, since they have least choice."""
        return [self._fill(row) for row in sorted(rows, key=lambda row: round(row.area[-1], 2))]

    def _fill(self, row: Row) -> Cutting:
        orders = {tuple(map(id, order)): order for order in self._orders(row)}
        cuttings = [cutting for order in orders.values() if (cutting := cut_row(row, order, IDENTITY, SPARE))]
        if not cuttings and row.frontage[-1] < FRONTAGE_M:
            raise Refusal(Obstacle.ACCESS, "part of the floor lies out of the corridors' reach")
        cuttings = cuttings or [Cutting(row, (), (), SPARE * row.area[-1])]

        def cost(cutting: Cutting) -> float:
            return cutting.cost + STORE * cutting.tenants.count(_STORE)

        def with_mix(cutting: Cutting) -> float:
            made = self.made + self.count(cutting.tenants)
            return round(cost(cutting) + MIX * float(np.abs(made - self.shares * made.sum()).sum()), 6)

        best = min(cuttings, key=with_mix)
        self.made += self.count(best.tenants)
        self.costs[id(row.frame)] += cost(best)
        return best

    def _orders(self, row: Row) -> Iterator[list[Tenant]]:
        area, light = row.area[-1], row.light[-1]
        yield []
        if area < 2.5 * self.areas.max():
            yield from ([kind] for kind in self.kinds)
            if light < 0.8 * area / row.depth:
                yield from (order for kind in self.kinds for order in ([kind, _STORE], [_STORE, kind]))
        if light < 0.8 * area / row.depth or area < self.areas.min():
            yield [_STORE] * int(np.ceil(area / 35))
        for number in range(ORDERS if light else 0):
            order = self._drawn(row, area * (1 if number < ORDERS / 2 else self.random.uniform(0.7, 1.1)))
            # Corridors stop short of a wing's end, and corners have more facade, so the largest go to the ends.
            order.sort(key=lambda kind: -kind.area)
            ends, middle = order[: 2 * (number % 3 < 2)], order[2 * (number % 3 < 2) :]
            middle = middle if len(middle) > 6 else [middle[at] for at in self.random.permutation(len(middle))]
            order = [*ends[:1], *middle, *ends[1:]][:: 1 if number % 2 else -1]
            yield order
            if not row.lit.all() and number < 4:
                at = round(len(order) * float(np.flatnonzero(~row.lit).mean()) / len(row.lit))
                yield [*order[:at], _STORE, *order[at:]]

    def _drawn(self, row: Row, area: float) -> list[Tenant]:
        made, order = self.made.copy(), list[Tenant]()
        takes = np.array([max(kind.area, min(kind.width, kind.light) * row.depth) for kind in self.kinds])
        while area > 0.55 * takes.min():
            lacking = self.shares * (made.sum() + 1) - made + self.random.normal(0, 0.6, len(made))
            last = area < takes.max() + 0.5 * takes.min()
            choice = int(np.abs(takes - area).argmin() if last else lacking.argmax())
            order.append(self.kinds[choice])
            made[choice] += 1
            area -= takes[choice]
        return order
