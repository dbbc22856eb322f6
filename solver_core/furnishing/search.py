"""Furnishes one room: a small branch and bound over its main groups, then the rest one by one."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice

import numpy as np

from solver_core.furnishing.arrangement import Arrangement, Sizes, arrange, put
from solver_core.furnishing.items import Frame
from solver_core.furnishing.kitchen import Fitter
from solver_core.furnishing.places import facing_distances, likely_places, scores
from solver_core.furnishing.space import Space
from solver_core.furnishing.vocabulary import ESSENTIAL, IN_ROWS, Group, Run, Step

BUDGET = 12
"""How many groups are tried in a room before its best furnishing is kept. Work, not time, so that seeds repeat."""
ESSENTIALS_BUDGET = 150
"""The same while an essential has no place."""
PLACES_KEPT = 3
ESSENTIAL_PLACES_KEPT = 6
PLACES_TRIED = 24
DISTINCT_M = 0.5
"""A place closer than this to one that was kept is not an alternative to it."""
TIGHT_EASE = 0.7
"""The share of the usual clearances that is kept where the essentials need the room."""
MAX_REPEATS = 400
MAX_SCATTERED = 24
ROW_BATCH = 32


@dataclass
class Arranger:
    """Arrangements at one set of sizes, each worked out once."""

    sizes: Sizes
    _known: dict[tuple[int, bool, float, float], Arrangement] = field(default_factory=dict)

    def __call__(self, group: Group, mirror: bool, stretch: float, ease: float) -> Arrangement:
        key = id(group), mirror, stretch, ease
        if key not in self._known:
            self._known[key] = arrange(group, self.sizes, mirror=mirror, stretch=stretch, ease=ease)
        return self._known[key]


@dataclass
class RoomSearch:
    arranger: Arranger
    seed: int
    ease: float = 1.0
    spent: int = 0
    best: tuple[float, Space | None] = (math.inf, None)

    def main_groups(self, empty: Space, steps: Sequence[Step]) -> Space:
        """The cheapest way found to take all the steps together."""
        self._descend(empty, steps, 0.0)
        if self.best[0] >= ESSENTIAL:
            self.ease, self.spent = TIGHT_EASE, 0
            self._descend(empty.tightened(), steps, 0.0)
        return self.best[1] or empty

    def extra(self, space: Space, step: Step, density: float) -> Space:
        """The room with the step's first choice that fits, as many times as the step asks."""
        count = (
            max(1, min(MAX_REPEATS, int(space.site.floor.area * density / step.per_area)))
            if step.per_area
            else step.count
        )
        for choice in step.choices:
            if isinstance(choice, Group) and choice.stance in ("lining", *IN_ROWS):
                fuller = self._in_line(space, choice, count)
            else:
                fuller = self._scattered(space, choice, count)
            if fuller is not space:
                return fuller
        return space

    def _scattered(self, space: Space, choice: Group | Run, count: int) -> Space:
        """Each one is placed in view of those before it."""
        for _ in range(min(count, MAX_SCATTERED)):
            if not (option := next(self._options(space, choice), None)):
                break
            space = option[1]
        return space

    def _in_line(self, space: Space, group: Group, count: int) -> Space:
        """Places in rows cannot clash, so they are tried many at a time, and singly only where that fails."""
        places = ((arrangement, frame) for _, arrangement, frame in self._ranked(space, group))
        while batch := list(islice(places, min(count, 1 if group.stance == "lining" else ROW_BATCH))):
            if len(batch) > 1 and (added := put(space, batch)):
                space, count = added, count - len(batch)
                continue
            for place in batch:
                if added := put(space, [place]):
                    space, count = added, count - 1
        return space

    def _descend(self, space: Space, steps: Sequence[Step], cost: float) -> None:
        if not steps:
            self.best = min(self.best, (cost, space), key=lambda pair: pair[0])
            return
        step, rest = steps[0], steps[1:]
        if space.has(step.gives):
            self._descend(space, rest, cost)
            return
        for rank, choice in enumerate(step.choices):
            if self._is_over(cost + rank):
                break
            self.spent += 1
            top = choice.par if isinstance(choice, Group) else None
            for score, added in self._options(space, choice):
                top = score if top is None else top
                total = cost + rank + max(top - score, 0)
                if total < self.best[0]:
                    self._descend(added, rest, total)
                if self._is_over(total):
                    break
        if cost + step.worth < self.best[0]:
            self._descend(space, rest, cost + step.worth)

    def _is_over(self, cost: float) -> bool:
        """Whether a branch that costs this much should be left."""
        budget = BUDGET if self.best[0] < ESSENTIAL else ESSENTIALS_BUDGET
        return cost >= self.best[0] or (self.best[1] is not None and self.spent > budget)

    def _options(self, space: Space, choice: Group | Run) -> Iterator[tuple[float, Space]]:
        limit = PLACES_KEPT if self.best[0] < ESSENTIAL else ESSENTIAL_PLACES_KEPT
        if isinstance(choice, Run):
            yield from islice(Fitter(space, choice, self.arranger.sizes, self.ease).options(), limit)
            return
        kept: list[Frame] = []
        refused: list[Frame] = []
        for score, arrangement, frame in self._ranked(space, choice):
            distinct = max(DISTINCT_M, (arrangement.extent[2] - arrangement.extent[0]) / 3)
            if _is_near(frame, kept, distinct) or _is_near(frame, refused, DISTINCT_M / 5):
                continue
            if added := put(space, [(arrangement, frame)]):
                kept.append(frame)
                yield score, added
            else:
                refused.append(frame)
            if len(kept) == limit or len(refused) == PLACES_TRIED:
                return

    def _ranked(self, space: Space, group: Group) -> Iterator[tuple[float, Arrangement, Frame]]:
        found = []
        for arrangement in self._arrangements(space, group):
            if arrangement.holds_together and len(places := likely_places(space, group, arrangement)):
                # The seed favours some directions, so that it changes the layout and not just the centimetres.
                phase = self.seed % 3600 / 3600 * math.tau + 2.4 * len(space.items)
                luck = group.liking.chance * (1 + np.sin(places.angles + phase)) / 2
                found.append((arrangement, places, scores(space, group.liking, arrangement, places) + luck))
        if not found:
            return
        values = np.concatenate([values for _, _, values in found]).round(6)
        owners = [(arrangement, places, at) for arrangement, places, _ in found for at in range(len(places))]
        for index in np.argsort(-values, kind="stable").tolist():
            arrangement, places, at = owners[index]
            yield float(values[index]), arrangement, places.frame(at)

    def _arrangements(self, space: Space, group: Group) -> list[Arrangement]:
        stretches = [0.0]
        if group.stretch:
            depth = -self.arranger(group, False, 0.0, self.ease).extent[1]
            gaps = [round(distance - depth, 3) for distance in facing_distances(space.site)]
            # To each opposite wall, or else a comfortable way out into the room.
            stretches = [*[gap for gap in gaps if 0 < gap <= group.stretch][:3], group.stretch / 4, 0.0]
        mirrors = (False, True) if group.mirrors else (False,)
        return [self.arranger(group, mirror, stretch, self.ease) for stretch in stretches for mirror in mirrors]


def _is_near(frame: Frame, others: list[Frame], distance: float) -> bool:
    return any(one.angle == frame.angle and math.hypot(one.x - frame.x, one.y - frame.y) < distance for one in others)
