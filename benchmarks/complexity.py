"""Plots time against rooms plus constraints for this solver, the paper's MIQP on SCIP, and simulated annealing.

    python benchmarks/complexity.py PICTURE [--limit SECONDS]

Each brief is read off a random tiling of a rectangle, so it has an answer. It needs the extra "benchmarks".
"""

import argparse
import math
import random
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

import networkx as nx
import shapely
from annealing import Annealing
from matplotlib.figure import Figure
from measuring import timed
from solving import seconds_to_first_miqp_layout

import solver_core
from solver_core import Brief

ROOM_COUNTS = (4, 6, 8, 11, 14, 18)
SEEDS = range(3)
ROOM_M2, NARROWEST_M = 15, 2.0


def tiling(count: int, chance: random.Random) -> list[shapely.Polygon]:
    width = round(math.sqrt(1.3 * ROOM_M2 * count), 1)
    boxes = [shapely.box(0, 0, width, round(ROOM_M2 * count / width, 1))]
    while len(boxes) < count:
        boxes.sort(key=lambda box: box.area)
        first, second = list(bounds := boxes.pop().bounds), list(bounds)
        axis = int(bounds[3] - bounds[1] > bounds[2] - bounds[0])
        margin = max(NARROWEST_M, 0.3 * (bounds[axis + 2] - bounds[axis]))
        first[axis + 2] = second[axis] = round(chance.uniform(bounds[axis] + margin, bounds[axis + 2] - margin), 1)
        boxes += [shapely.box(*first), shapely.box(*second)]
    return sorted(boxes, key=lambda box: box.bounds)


def brief_of(count: int, seed: int) -> Brief:
    """Sizes for all; a tree of doors; a point for the hall; an aspect or an outer wall for every other room."""
    boxes = tiling(count, random.Random(seed))
    _, _, width, depth = shapely.total_bounds(boxes).tolist()
    rooms: list[dict[str, object]] = []
    for number, box in enumerate(boxes):
        left, bottom, right, top = box.bounds
        edges = [edge for edge, gap in enumerate((bottom, width - right, depth - top, left)) if gap == 0]
        wish = {"edges": edges[:1]} if edges else {"aspect": (1, 3)}
        room = {"name": str(number), "type": "storage", "size": (right - left, top - bottom)}
        rooms.append(room | ({"type": "hall", "covers": [(1, 0)]} if number == 0 else wish if number % 2 else {}))
    beside = [(str(i), str(j)) for i in range(count) for j in range(i) if (boxes[i] & boxes[j]).length > 1.2]
    outline = [(0, 0), (width, 0), (width, depth), (0, depth)]
    storey = {"outline": outline, "rooms": rooms, "connect": list(nx.bfs_edges(nx.Graph(beside), "0"))}
    return Brief.model_validate({"storeys": [storey]})


def complexity_of(brief: Brief) -> int:
    storey = brief.storeys[0]
    return len(storey.connect) + sum(1 + bool(room.edges or room.aspect or room.covers) for room in storey.rooms)


def seconds_until(work: Callable[[], object], limit: float) -> float:
    """The limit, if it gave up."""
    result, seconds = timed(work)
    return min(seconds, limit) if result else limit


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("picture", type=Path)
    parser.add_argument("--limit", type=float, default=15)
    args = parser.parse_args()
    limit = args.limit
    methods: dict[str, Callable[[Brief, int], float]] = {
        "Floorplan, complete plan": lambda brief, seed: seconds_until(
            partial(solver_core.solve, brief, seed, time_limit=limit), limit
        ),
        "MIQP on SCIP, first layout": lambda brief, seed: min(seconds_to_first_miqp_layout(brief, seed, limit), limit),
        "Simulated annealing": lambda brief, seed: seconds_until(
            partial(Annealing(brief.storeys[0]).solved_within, limit, seed), limit
        ),
    }
    solver_core.solve(brief_of(4, 0))
    print("rooms, rooms + constraints, then median seconds:", *methods, sep=" | ")
    rows = []
    for count in ROOM_COUNTS:
        runs = [(brief_of(count, seed), seed) for seed in SEEDS]
        rows.append([complexity_of(runs[0][0]), *(median(method(*run) for run in runs) for method in methods.values())])
        print(f"{count:5}{rows[-1][0]:5}", *(f"{seconds:8.2f}" for seconds in rows[-1][1:]), flush=True)
    figure = Figure(figsize=(6.4, 3.8), layout="constrained")
    axes = figure.add_subplot(xlabel="Rooms plus constraints", ylabel="Seconds, median of three briefs", yscale="log")
    complexities, *columns = zip(*rows)
    for name, column in zip(methods, columns):
        axes.plot(complexities, column, marker="o", label=name)
    axes.axhline(limit, color="grey", linestyle=":", label="Stopped")
    axes.legend(loc="lower right")
    figure.savefig(args.picture, dpi=110)


if __name__ == "__main__":
    main()
