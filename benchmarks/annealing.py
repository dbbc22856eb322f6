"""The paper's stochastic baseline: rectangles that tile a rectangle, annealed by swapping rooms and sliding walls."""

import math
import random
import time
from dataclasses import dataclass

from solver_core.layout.problem.problem import DOOR_CONTACT_M
from solver_core.model.brief import StoreyBrief

Box = list[float]
"""Left, bottom, right, top."""

SIZE_TOLERANCE = 0.1
"""The mean miss of a side at which it stops, as the MIQP's first layout has sides within 10%."""
THINNEST_M, SNAP_M = 0.9, 0.25
HOT, COLD = 2.0, 0.1
TURNING = 0.3
"""Short slides cannot reach every tiling, so a wall may also turn, or pass right through a room."""
FIRST_STEPS = 2000


@dataclass(frozen=True)
class Annealing:
    storey: StoreyBrief

    def solved_within(self, seconds: float, seed: int) -> bool:
        """Cool again and again, each time half as fast, until every constraint holds and the sizes are near."""
        chance, steps, deadline = random.Random(seed), FIRST_STEPS, time.perf_counter() + seconds
        while True:
            boxes = self._equal_rooms()
            energy = sum(self._misses(boxes))
            for step in range(steps):
                trial = _swapped(boxes, chance) if chance.random() < 0.3 else self._slid(boxes, chance)
                size, broken = self._misses(trial)
                if broken < 1e-6 and size <= SIZE_TOLERANCE * 2 * len(boxes):
                    return True
                if size + broken <= energy - HOT * (COLD / HOT) ** (step / steps) * math.log(1 - chance.random()):
                    boxes, energy = trial, size + broken
                if time.perf_counter() > deadline:
                    return False
            steps *= 2

    @property
    def _extent(self) -> tuple[float, float]:
        return self.storey.outline[2]

    def _equal_rooms(self) -> list[Box]:
        count, (width, depth) = len(self.storey.rooms), self._extent
        rows, boxes, bottom = max(round(math.sqrt(count * depth / width)), 1), [], 0.0
        for row in range(rows):
            own = count // rows + (row < count % rows)
            top = depth if row == rows - 1 else bottom + depth * own / count
            stops = [width * at / own for at in range(own)] + [width]
            boxes += [[stops[at], bottom, stops[at + 1], top] for at in range(own)]
            bottom = top
        return boxes

    def _slid(self, boxes: list[Box], chance: random.Random) -> list[Box]:
        """One wall moved, with all the rooms that end on it. It snaps to walls in line, so junctions can change."""
        box, side = chance.choice(boxes), chance.randrange(4)
        axis, at = side % 2, box[side]
        if at in (0, self._extent[axis]):
            return boxes
        low, high = box[1 - axis], box[3 - axis]
        faces = [(number, face) for number, other in enumerate(boxes) for face in (axis, axis + 2) if other[face] == at]
        wall: list[tuple[int, int]] = []
        while len(wall) < len(
            more := [(n, face) for n, face in faces if boxes[n][1 - axis] < high and boxes[n][3 - axis] > low]
        ):
            wall = more
            low, high = min(boxes[n][1 - axis] for n, _ in wall), max(boxes[n][3 - axis] for n, _ in wall)
        if chance.random() < TURNING:
            pair = sorted(number for number, _ in wall)
            return _turned(boxes, pair, axis) if len(pair) == 2 else _pushed_through(boxes, boxes.index(box), side)
        goal = at + chance.gauss(0, chance.choice((0.3, 1.2)))
        goal = next((other[axis] for other in boxes if other[axis] != at and abs(other[axis] - goal) < SNAP_M), goal)
        moved = [other.copy() for other in boxes]
        for number, face in wall:
            moved[number][face] = goal
        return moved if all(moved[n][axis + 2] - moved[n][axis] >= THINNEST_M for n, _ in wall) else boxes

    def _misses(self, boxes: list[Box]) -> tuple[float, float]:
        """The relative misses of all sides, and how far the constraints are from holding."""
        size = broken = 0.0
        width, depth = self._extent
        placed = dict(zip((room.name for room in self.storey.rooms), boxes))
        for room, (left, bottom, right, top) in zip(self.storey.rooms, boxes):
            sides = right - left, top - bottom
            size += sum(abs(side / wanted - 1) for side, wanted in zip(sides, room.size or ()))
            broken += max(max(sides) / min(sides) - room.aspect[1], 0) if room.aspect else 0
            broken += min(((bottom, width - right, depth - top, left)[edge] for edge in room.edges), default=0)
            broken += sum(max(left - x, x - right, 0) + max(bottom - y, y - top, 0) for x, y in room.covers)
        for name, (other,) in self.storey.door_choices():
            here, there = placed[name], placed[other]
            x, y = (min(here[axis + 2], there[axis + 2]) - max(here[axis], there[axis]) for axis in (0, 1))
            broken += min(max(-x, 0) + max(DOOR_CONTACT_M - y, 0), max(-y, 0) + max(DOOR_CONTACT_M - x, 0))
        return size, broken


def _turned(boxes: list[Box], pair: list[int], axis: int) -> list[Box]:
    first, second = (boxes[number] for number in pair)
    whole = [*map(min, first[:2], second[:2]), *map(max, first[2:], second[2:])]
    share = (first[axis + 2] - first[axis]) / (whole[axis + 2] - whole[axis])
    turned = boxes.copy()
    turned[pair[0]], turned[pair[1]] = whole.copy(), whole.copy()
    turned[pair[0]][3 - axis] = turned[pair[1]][1 - axis] = whole[1 - axis] + share * (
        whole[3 - axis] - whole[1 - axis]
    )
    return turned if min(share, 1 - share) * (whole[3 - axis] - whole[1 - axis]) >= THINNEST_M else boxes


def _pushed_through(boxes: list[Box], number: int, side: int) -> list[Box]:
    """The room takes the end of a longer neighbour that it is flush with."""
    box, axis, pushed = boxes[number], side % 2, [other.copy() for other in boxes]
    for other in pushed:
        for flush, free in (1 - axis, 3 - axis), (3 - axis, 1 - axis):
            left = (other[free] - box[free]) * (1 if free > flush else -1)
            if other[(side + 2) % 4] == box[side] and other[flush] == box[flush] and left >= THINNEST_M:
                pushed[number][side], other[flush] = other[side], box[free]
                return pushed
    return boxes


def _swapped(boxes: list[Box], chance: random.Random) -> list[Box]:
    first, second = chance.sample(range(len(boxes)), 2)
    swapped = boxes.copy()
    swapped[first], swapped[second] = boxes[second], boxes[first]
    return swapped
