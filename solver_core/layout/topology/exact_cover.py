"""Exact cover with costs, on bit sets. A choice is a bit, and the higher the bit the cheaper the choice.

The search is cyclic best-first: it extends the most promising partial cover of each size in turn, so that it
neither stays stuck under a poor first choice nor spends all its steps near the root. Its steps and its memory are
both counted and never measured, so a seed gives the same cover on every machine.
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
"""A partial cover: its least final cost, its cost so far, its drift, the choices taken and those still open, then the
rooms, needs and wishes that are unmet, and the outlook. It is a plain tuple because so many are made a second.

The sets in its lists are the puzzle's own, which all nodes share, and are cut down to the open choices only when the
node is extended. A node thus owns two bit sets, and not one for every cell of the grid.
"""

DRIFT = 2.0
"""A partial cover ranks this much worse for each mean room's area by which its boxes are too large or too small.
Such boxes leave floor that the last rooms cannot match.
"""
BROOD = 8
"""A partial cover tries this many choices at a time."""
LATER = 0.1
"""When it has more, it waits for another turn as if it cost this much more."""
FEW_WAYS = 2
"""A requirement that can be met in no more ways than this is settled even before a hub."""
IMPROVING_SHARE = 0.6
"""Once there is a cover, the search stops at this share of its steps."""
NODE_BYTES, POINTER_BYTES = 600, 8
"""A node takes this much memory beside its bit sets, and this much more for each entry of its lists."""


class Puzzle(Protocol):
    costs: list[float]
    excess: list[float]
    """By how much each choice is larger than its share."""
    rooms: list[int]
    """Sets of choices of which exactly one is taken."""
    hubs: list[int]
    """The sets among `rooms` that are best settled first."""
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
    """The choices of the cheapest cover that was found."""
    steps: int
    """How many choices were tried."""
    most_waiting: int = 0
    """The most partial covers that were held at one time."""


def set_bytes(choices: int) -> int:
    """The memory of one bit set. Python keeps 30 bits in 4 bytes, after a header."""
    return 32 + 4 * choices // 30


def cheapest_cover(puzzle: Puzzle, most_steps: int, most_bytes: int) -> Outcome:
    """Half of the bytes hold partial covers, and the worse ones are dropped when that is full. The rest is a cache."""
    wishes = list(puzzle.wishes())
    needs = [wanted for wanted, price in wishes if price == math.inf]
    if not all(puzzle.rooms + needs):
        return Outcome(None, 0)
    size = set_bytes(len(puzzle.costs))
    capacity = most_bytes // 2 // (2 * size + NODE_BYTES + POINTER_BYTES * (len(wishes) + len(puzzle.rooms)))
    search = _Search(puzzle, most_bytes // 2 // size)
    root = 0.0, 0.0, 0.0, 0, sum(puzzle.rooms), puzzle.rooms, needs, [w for w in wishes if w[1] < math.inf], ()
    heaps: list[list[tuple[float, int, _Node]]] = [[(0, 0, root)], *([] for _ in puzzle.rooms)]
    order, most_waiting = count(1), 1
    while any(heaps) and search.steps < most_steps * (1 if search.best is None else IMPROVING_SHARE):
        for heap in heaps:
            while heap and heap[0][2][0] >= search.limit:
                heapq.heappop(heap)
            for child in search.children(heapq.heappop(heap)[2]) if heap else ():
                heapq.heappush(heaps[child[3].bit_count()], (child[0] + DRIFT * abs(child[2]), next(order), child))
        most_waiting = max(most_waiting, waiting := sum(map(len, heaps)))
        if waiting > capacity:
            # A sorted list is a heap.
            heaps = [sorted(heap)[: (len(heap) + 1) // 2] for heap in heaps]
    return Outcome(search.best, search.steps, most_waiting)


class _Search:
    def __init__(self, puzzle: Puzzle, most_cached_sets: int) -> None:
        self.puzzle = puzzle
        self.known: dict[int, tuple[int, Sequence[Wish]]] = {}
        self.cached_sets, self.most_cached_sets = 0, most_cached_sets
        self.steps = 0
        self.best: int | None = None
        self.limit = math.inf

    def _learn(self, choice: int) -> tuple[int, Sequence[Wish]]:
        if self.cached_sets > self.most_cached_sets:
            self.known.clear()
            self.cached_sets = 0
        found = self.known[choice] = self.puzzle.consequences(choice)
        self.cached_sets += 1 + len(found[1])
        return found

    def children(self, node: _Node) -> list[_Node]:
        """One for each way to meet the requirement that has fewest. A whole cover is kept if it is the best."""
        _, cost, drift, taken, open_, rooms, needs, wishes, expected = node
        puzzle, costs, known = self.puzzle, self.puzzle.costs, self.known
        options = min([ways & open_ for ways in rooms + needs], key=int.bit_count)
        if options.bit_count() > FEW_WAYS:
            options = next((hub & open_ for hub in puzzle.hubs if not hub & taken), options)
        found = []
        for _ in range(min(options.bit_count(), BROOD)):
            self.steps += 1
            choice = options.bit_length() - 1
            bit = 1 << choice
            options ^= bit
            open_ ^= bit
            allowed, asked = known.get(choice) or self._learn(choice)
            left, now, paid = open_ & allowed, taken | bit, cost + costs[choice]
            foreseen = expected
            for room, among, price in puzzle.outlook(choice, now) if bit & puzzle.parts else ():
                if price == math.inf:
                    left &= among | ~room
                else:
                    foreseen += ((room, among, price),)
            waiting = [room for room in rooms if not room & bit]
            cheapest = [(room & left).bit_length() for room in waiting]
            if not all(cheapest) or paid + (bound := sum([costs[top - 1] for top in cheapest])) >= self.limit:
                continue
            needed = [need for need in needs if not need & bit]
            if not all(map(left.__and__, needed)):
                continue
            wished = []
            for wanted, price in (*wishes, *asked):
                if wanted & now:
                    continue
                if not wanted & left:
                    paid += price
                elif price == math.inf:
                    needed.append(wanted)
                else:
                    wished.append((wanted, price))
            if foreseen:
                foreseen = tuple([item for item in foreseen if item[0] & left])
                bound += sum([price for room, among, price in foreseen if not room & left & among])
            if waiting or needed:
                if paid + bound < self.limit:
                    drifted = drift + puzzle.excess[choice]
                    found.append((paid + bound, paid, drifted, now, left, waiting, needed, wished, foreseen))
            elif (paid := paid + sum(price for _, price in wished)) < self.limit:
                self.best, self.limit = now, paid - 1e-6
        if options:
            found.append((node[0] + LATER, cost, drift, taken, open_, rooms, needs, wishes, expected))
        return found
