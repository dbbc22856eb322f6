"""Exact cover with costs, on bit sets. A choice is a bit, and the higher the bit the cheaper the choice.

The search is cyclic best-first: it extends the most promising partial cover of each size in turn, so that it
neither stays stuck under a poor first choice nor spends all its steps near the root.
"""

import heapq
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Protocol

Wish = tuple[int, float]
"""Choices of which one should be taken, and the price of taking none. An infinite price requires it."""
_Node = tuple[float, float, float, int, int, list[int], list[int], list[Wish]]
"""Least final cost, cost so far, drift, choices taken and open, and the rooms, needs and wishes still unmet.

It is a plain tuple because hundreds of thousands are made a second.
"""

DRIFT = 2.0
"""Boxes that are all too large, or all too small, leave floor that the last rooms cannot match."""
FEW = 2
IMPROVING_SHARE = 0.45
"""Of the steps, those that are allowed once there is a cover."""


class Puzzle(Protocol):
    costs: list[float]
    excess: list[float]
    """By how much each choice is larger than its share."""
    rooms: list[int]
    """Sets of choices of which exactly one is taken."""
    hubs: list[int]
    """Those of the rooms that are best settled first."""
    parts: int
    """The choices that `limited` is asked about."""

    def wishes(self) -> Iterator[Wish]:
        """What any cover is asked for."""

    def consequences(self, choice: int) -> tuple[int, Sequence[Wish]]:
        """The choices that remain possible beside this one, and what it asks of them."""

    def limited(self, choice: int, taken: int) -> int:
        """The choices that remain possible given all that are taken, this one last."""

    def final_cost(self, taken: int) -> float:
        """What only a whole cover shows; infinite if it is of no use."""


@dataclass(frozen=True)
class Outcome:
    taken: int | None
    steps: int
    """Choices tried."""


def cheapest_cover(puzzle: Puzzle, most_steps: int) -> Outcome:
    wishes = list(puzzle.wishes())
    needs = [wanted for wanted, price in wishes if price == math.inf]
    if not all(puzzle.rooms + needs):
        return Outcome(None, 0)
    search = _Search(puzzle)
    root = 0.0, 0.0, 0.0, 0, (1 << len(puzzle.costs)) - 1, puzzle.rooms, needs, [w for w in wishes if w[1] < math.inf]
    heaps: list[list[tuple[float, int, _Node]]] = [[(0, 0, root)]]
    order = count(1)
    while any(heaps) and search.steps < most_steps * (1 if search.best is None else IMPROVING_SHARE):
        for depth, heap in enumerate(heaps):
            while heap and heap[0][2][0] >= search.limit:
                heapq.heappop(heap)
            for child in search.children(heapq.heappop(heap)[2]) if heap else ():
                heaps += [[]] * (depth + 1 == len(heaps))
                heapq.heappush(heaps[depth + 1], (child[0] + DRIFT * abs(child[2]), next(order), child))
    return Outcome(search.best, search.steps)


class _Search:
    def __init__(self, puzzle: Puzzle) -> None:
        self.puzzle = puzzle
        self.known: dict[int, tuple[int, Sequence[Wish]]] = {}
        self.steps = 0
        self.best: int | None = None
        self.limit = math.inf

    def children(self, node: _Node) -> list[_Node]:
        """One for each way to meet the requirement that has fewest. A whole cover is kept if it is the best."""
        _, cost, drift, taken, open_, rooms, needs, wishes = node
        puzzle, costs, known = self.puzzle, self.puzzle.costs, self.known
        options = min(rooms + needs, key=int.bit_count)
        if options.bit_count() > FEW:
            options = next((hub & open_ for hub in puzzle.hubs if not hub & taken), options)
        self.steps += options.bit_count()
        found = []
        while options:
            choice = options.bit_length() - 1
            bit = 1 << choice
            options ^= bit
            open_ ^= bit
            allowed, asked = known.get(choice) or known.setdefault(choice, puzzle.consequences(choice))
            left, now, paid = open_ & allowed, taken | bit, cost + costs[choice]
            if bit & puzzle.parts:
                left &= puzzle.limited(choice, now)
            waiting = [room & left for room in rooms if not room & bit]
            if (
                not all(waiting)
                or paid + (bound := sum([costs[room.bit_length() - 1] for room in waiting])) >= self.limit
            ):
                continue
            needed = [need & left for need in needs if not need & bit]
            if not all(needed):
                continue
            wished = []
            for wanted, price in (*wishes, *asked):
                if wanted & now:
                    continue
                if not wanted & left:
                    paid += price
                elif price == math.inf:
                    needed.append(wanted & left)
                else:
                    wished.append((wanted, price))
            if waiting or needed:
                if paid + bound < self.limit:
                    found.append(
                        (paid + bound, paid, drift + puzzle.excess[choice], now, left, waiting, needed, wished)
                    )
            elif (paid := paid + puzzle.final_cost(now) + sum(price for _, price in wished)) < self.limit:
                self.best, self.limit = now, paid - 1e-6
        return found
