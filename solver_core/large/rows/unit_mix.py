"""Fills rows with flats or hotel rooms, as near the unit mix as their floor and facade allow."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from solver_core.large.rows.cuts import Cutting, cut_row
from solver_core.large.rows.row import Row
from solver_core.large.rows.tenants import FRONTAGE_M, SUITE_WIDTH_M, Tenant
from solver_core.model.blocks import Unit
from solver_core.model.room_list import RoomBrief
from solver_core.runtime.refusal import Obstacle, Refusal

LIVING_FRONT_M = 3.1
"""A flat needs this much facade for its living room."""
BEDROOM_FRONT_M = 2.6
"""A flat needs this much facade for each bedroom."""
GUEST_FRONT_M = 3.1
"""A hotel suite needs this much facade for each room with a window."""
FLAT_LOW_FACTOR = 0.72
"""A flat may shrink to this many times its unit's area."""
FLAT_HIGH_FACTOR = 1.65
"""A flat may grow to this many times its unit's area."""
SMALLEST_HOME_M2 = 24
"""A flat without bedrooms does not shrink below this area, unless its unit is about that small."""
SITTING_ROOM_FROM_M2 = 40
"""A hotel room of at least this area gets a living room."""
SPARE_COST_PER_M2 = 0.06
"""Each square metre that a row leaves to the corridor costs this much."""
STORE_COST = 0.6
"""Each shared store in a row costs this much."""
MIX_COST = 0.12
"""Each unit too many or too few of its kind, against the unit mix, costs this much."""
ORDERS = 10
"""This many orders of units are drawn at random for each row that has daylight."""
IDENTITY = np.eye(2)
"""Units state no width or depth, so these axes can stand in for the brief's."""
_STORE = Tenant("store", (RoomBrief(name="store", type="storage"),), (), 20, 4, 44, FRONTAGE_M + 0.2, weight=0.01)
"""A shared store takes floor that is too dark or too small for a home."""
AREA_A_BEDROOM_M2 = 12
"""Each bedroom raises a flat's smallest area by this much."""
HIGHEST_LOW_FACTOR = 0.95
"""However small its unit is, a flat may shrink to this many times the unit's area."""
GUEST_HALL_M2 = 2.2
"""A hotel room's hall has this area, and a square metre more for each bedroom."""
GUEST_BATHROOM_SHARE = 0.17
"""A hotel room's bathroom takes this share of its area."""
SMALLEST_BATHROOM_M2 = 3.6
"""A hotel room's bathroom aims at no less than this area."""
LARGEST_BATHROOM_M2 = 7
"""A hotel room's bathroom aims at no more than this area."""
GUEST_LOW_FACTOR = 0.85
"""A hotel room may shrink to this many times its unit's area."""
GUEST_HIGH_FACTOR = 1.6
"""A hotel room may grow to this many times its unit's area."""
SHORT_ROW_UNITS = 2.5
"""A row with floor for fewer than this many of the largest unit is also tried with each unit alone."""
LIT_SHARE = 0.8
"""A row with facade along less than this share of its length is also tried with stores."""
AREA_A_STORE_M2 = 35
"""A row of nothing but stores gets one for each so many square metres."""
FILL_SCATTER = (0.7, 1.1)
"""Half of the orders are drawn for the row's area times a factor in this range."""
LAST_UNIT_SHARE = 0.55
"""Units are drawn while more than this share of the smallest one's floor is left."""
MIX_NOISE_UNITS = 0.6
"""The number that lacks of each kind is blurred by this standard deviation, so that the orders differ."""


def flat_of(unit: Unit) -> Tenant:
    light = LIVING_FRONT_M + BEDROOM_FRONT_M * unit.bedrooms
    low = max(
        FLAT_LOW_FACTOR * unit.area,
        min(SMALLEST_HOME_M2 + AREA_A_BEDROOM_M2 * unit.bedrooms, HIGHEST_LOW_FACTOR * unit.area),
    )
    counts = {"bedroom": unit.bedrooms, "garage": 0, "dining": 0, "study": 0}
    return Tenant(
        unit.name, (), (), unit.area, low, FLAT_HIGH_FACTOR * unit.area, SUITE_WIDTH_M, light, suite=True, counts=counts
    )


def guest_room_of(unit: Unit) -> Tenant:
    beds = max(unit.bedrooms, 1)
    rooms = [
        RoomBrief(name="hall", type="hall", area=GUEST_HALL_M2 + beds),
        RoomBrief(
            name="bathroom",
            type="bathroom",
            area=float(np.clip(GUEST_BATHROOM_SHARE * unit.area, SMALLEST_BATHROOM_M2, LARGEST_BATHROOM_M2)),
        ),
        *RoomBrief(name="bedroom", type="bedroom", count=beds if beds > 1 else None).leaves(),
        *[RoomBrief(name="living", type="living")] * (unit.area >= SITTING_ROOM_FROM_M2),
    ]
    light = GUEST_FRONT_M * sum(room.needs_daylight for room in rooms)
    return Tenant(
        unit.name,
        tuple(rooms),
        (),
        unit.area,
        GUEST_LOW_FACTOR * unit.area,
        GUEST_HIGH_FACTOR * unit.area,
        GUEST_FRONT_M,
        light,
        suite=True,
    )


class Filling:
    """Rows are filled one after another, each making up for what the ones before lack of the mix."""

    def __init__(self, kinds: Sequence[Tenant], shares: Sequence[float], random: np.random.Generator) -> None:
        self.kinds, self.random = list(kinds), random
        self.shares = np.array(shares) / sum(shares)
        self.areas = np.array([kind.area for kind in kinds])
        self.made = np.zeros(len(kinds))
        self.costs: defaultdict[int, float] = defaultdict(float)
        """This holds the cost of each wing's rows, by the identity of the wing's frame."""

    def count(self, tenants: Sequence[Tenant]) -> np.ndarray:
        return np.array([sum(tenant is kind for tenant in tenants) for kind in self.kinds])

    def fill(self, rows: Sequence[Row]) -> list[Cutting]:
        """Fill the rows, the smallest first, since they have least choice."""
        return [self._fill(row) for row in sorted(rows, key=lambda row: round(row.area[-1], 2))]

    def _fill(self, row: Row) -> Cutting:
        orders = {tuple(map(id, order)): order for order in self._orders(row)}
        cuttings = [
            cutting for order in orders.values() if (cutting := cut_row(row, order, IDENTITY, SPARE_COST_PER_M2))
        ]
        if not cuttings and row.frontage[-1] < FRONTAGE_M:
            raise Refusal(Obstacle.ACCESS, "part of the floor lies out of the corridors' reach")
        cuttings = cuttings or [Cutting(row, (), (), SPARE_COST_PER_M2 * row.area[-1])]

        def cost(cutting: Cutting) -> float:
            return cutting.cost + STORE_COST * cutting.tenants.count(_STORE)

        def with_mix(cutting: Cutting) -> float:
            made = self.made + self.count(cutting.tenants)
            return round(cost(cutting) + MIX_COST * float(np.abs(made - self.shares * made.sum()).sum()), 6)

        best = min(cuttings, key=with_mix)
        self.made += self.count(best.tenants)
        self.costs[id(row.frame)] += cost(best)
        return best

    def _orders(self, row: Row) -> Iterator[list[Tenant]]:
        area, light = row.area[-1], row.light[-1]
        yield []
        if area < SHORT_ROW_UNITS * self.areas.max():
            yield from ([kind] for kind in self.kinds)
            if light < LIT_SHARE * area / row.depth:
                yield from (order for kind in self.kinds for order in ([kind, _STORE], [_STORE, kind]))
        if light < LIT_SHARE * area / row.depth or area < self.areas.min():
            yield [_STORE] * int(np.ceil(area / AREA_A_STORE_M2))
        for number in range(ORDERS if light else 0):
            order = self._drawn(row, area * (1 if number < ORDERS / 2 else self.random.uniform(*FILL_SCATTER)))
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
        while area > LAST_UNIT_SHARE * takes.min():
            lacking = self.shares * (made.sum() + 1) - made + self.random.normal(0, MIX_NOISE_UNITS, len(made))
            last = area < takes.max() + 0.5 * takes.min()
            choice = int(np.abs(takes - area).argmin() if last else lacking.argmax())
            order.append(self.kinds[choice])
            made[choice] += 1
            area -= takes[choice]
        return order
