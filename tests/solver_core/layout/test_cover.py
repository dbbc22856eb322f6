"""The direct search, against trying every combination."""

import math
from itertools import product

import numpy as np
import pytest

from solver_core.layout.topology.exact_cover import cheapest_cover

ROOMS, CELLS = 4, 9


class Strip:
    """Rooms take runs of cells in a strip. The first would like to hold the last cell."""

    hubs, parts = (), 0

    def __init__(self, seed):
        random = np.random.default_rng(seed)
        runs = [set(range(start, end)) for start in range(CELLS) for end in range(start + 1, min(start + 4, CELLS) + 1)]
        choices = [
            (float(random.random()), room, run) for room in range(ROOMS) for run in runs if random.random() < 0.3
        ]
        self.choices = sorted(choices, key=lambda choice: -choice[0])
        self.costs, self.excess = [cost for cost, _, _ in self.choices], [0] * len(choices)
        self.rooms = [self.where(lambda room, run, own=own: room == own) for own in range(ROOMS)]

    def where(self, test):
        return sum(1 << number for number, (_, room, run) in enumerate(self.choices) if test(room, run))

    def wishes(self):
        yield from ((self.where(lambda room, run, cell=cell: cell in run), math.inf) for cell in range(CELLS))
        yield self.where(lambda room, run: room == 0 and CELLS - 1 in run), 0.4

    def consequences(self, choice):
        _, own, cells = self.choices[choice]
        return self.where(lambda room, run: room != own and not run & cells), []

    def price(self, taken):
        if sorted(cell for _, _, run in taken for cell in run) != list(range(CELLS)):
            return math.inf
        return sum(cost + 0.4 * (room == 0 and CELLS - 1 not in run) for cost, room, run in taken)


@pytest.mark.parametrize("seed", range(12))
def test_with_steps_enough_it_finds_the_cheapest_cover_or_that_there_is_none(seed):
    strip = Strip(seed)
    by_room = [[choice for choice in strip.choices if choice[1] == room] for room in range(ROOMS)]
    taken = cheapest_cover(strip, 10**6, 10**8).taken or 0
    found = [choice for number, choice in enumerate(strip.choices) if taken >> number & 1]
    assert strip.price(found) == pytest.approx(min(map(strip.price, product(*by_room))))


def test_with_little_memory_it_holds_fewer_partial_covers_and_still_finds_a_cover():
    strip = next(one for one in map(Strip, range(50)) if cheapest_cover(one, 10**6, 10**8).most_waiting > 12)
    roomy, tight = (cheapest_cover(strip, 10**6, most_bytes) for most_bytes in (10**8, 8000))
    assert tight.most_waiting < roomy.most_waiting
    assert strip.price([choice for number, choice in enumerate(strip.choices) if tight.taken >> number & 1]) < math.inf
