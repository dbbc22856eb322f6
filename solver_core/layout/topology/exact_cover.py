"""Exact cover with costs, on bit sets. A choice is a bit, and the higher the bit the cheaper the choice.

The search is cyclic best-first: it extends the most promising partial cover of each size in turn, so that it
neither stays stuck under a poor first choice nor spends all its steps near the root.
"""

import heapq
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Protocol

Wish = tuple[int, float]
"""Choices of which one should be taken, and the price of taking none. An infinite price requires it."""
_Node = tuple[float, float, float, int, int, list[int], list[int], list[Wish], tuple[tuple[int, int, float], ...]]
"""Least final cost, cost so far, drift, choices taken and open; the rooms, needs and wishes unmet; the outlook.

It is a plain tuple because hundreds of thousands are made a second.
"""

DRIFT = 2.0
"""Boxes that are all too large, or all too small, leave floor that the last rooms cannot match."""
BROOD, LATER = 8, 0.1
"""A partial cover tries this many choices at a time, and its others count as this much dearer."""
FEW = 2
"""A requirement with no more ways than this goes before even a hub."""
IMPROVING_SHARE = 0.6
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
    """The choices that `outlook` is asked about."""

    def wishes(self) -> Iterator[Wish]:
        """What any cover is asked for."""

    def consequences(self, choice: int) -> tuple[int, Sequence[Wish]]:
        """The choices that remain possible beside this one, and what it asks of them."""

    def outlook(self, choice: int, taken: int) -> Iterable[tuple[int, int, float]]:
        """Given all that are taken, this one last: rooms that are to be among some choices, or else pay a price."""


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
    root = 0.0, 0.0, 0.0, 0, sum(puzzle.rooms), puzzle.rooms, needs, [w for w in wishes if w[1] < math.inf], ()
    heaps: list[list[tuple[float, int, _Node]]] = [[(0, 0, root)], *([] for _ in puzzle.rooms)]
    order = count(1)
    while any(heaps) and search.steps < most_steps * (1 if search.best is None else IMPROVING_SHARE):
        for heap in heaps:
            while heap and heap[0][2][0] >= search.limit:
                heapq.heappop(heap)
            for child in search.children(heapq.heappop(heap)[2]) if heap else ():
                heapq.heappush(heaps[child[3].bit_count()], (child[0] + DRIFT * abs(child[2]), next(order), child))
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
        _, cost, drift, taken, open_, rooms, needs, wishes, expected = node
        puzzle, costs, known = self.puzzle, self.puzzle.costs, self.known
        options = min(rooms + needs, key=int.bit_count)
        if options.bit_count() > FEW:
            options = next((hub & open_ for hub in puzzle.hubs if not hub & taken), options)
        found = []
        for _ in range(min(options.bit_count(), BROOD)):
            self.steps += 1
            choice = options.bit_length() - 1
            bit = 1 << choice
            options ^= bit
            open_ ^= bit
            allowed, asked = known.get(choice) or known.setdefault(choice, puzzle.consequences(choice))
            left, now, paid = open_ & allowed, taken | bit, cost + costs[choice]
            foreseen = expected
            for room, among, price in puzzle.outlook(choice, now) if bit & puzzle.parts else ():
                if price == math.inf:
                    left &= among | ~room
                else:
                    foreseen += ((room, among, price),)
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
            if foreseen:
                foreseen = tuple([item for item in foreseen if item[0] & left])
                bound += sum([price for room, among, price in foreseen if not room & left & among])
            if waiting or needed:
                if paid + bound < self.limit:
                    found.append(
                        (
                            paid + bound,
                            paid,
                            drift + puzzle.excess[choice],
                            now,
                            left,
                            waiting,
                            needed,
                            wished,
                            foreseen,
                        )
                    )
            elif (paid := paid + sum(price for _, price in wished)) < self.limit:
                self.best, self.limit = now, paid - 1e-6
        if options:
            rooms, needs = [room & open_ for room in rooms], [need & open_ for need in needs]
            found.append((node[0] + LATER, cost, drift, taken, open_, rooms, needs, wishes, expected))
        return found
