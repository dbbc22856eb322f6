"""Times a complete valid plan beside the first layout of Wu's printed MIQP on SCIP, in one run.

    python benchmarks/solving.py HOUSES [--flats FLATS] [--seeds N] [--baseline SCRIPT]

HOUSES and FLATS are folders of briefs. The comparison takes the single-storey houses of 14 rooms or more.
SCRIPT is another implementation of the printed programme, with a function `first_layout(path)`. Ratios are against
whichever of the two is faster.
"""

import argparse
import math
import random
import runpy
import subprocess
import sys
import time
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import median, quantiles

from measuring import briefs_in, large_houses, peak_megabytes, timed

import solver_core
from solver_core.geometry.frame import Frame
from solver_core.layout.problem.posing import Stage, pose
from solver_core.layout.problem.programme import programmes_for
from solver_core.layout.topology.miqp_model import WuModel
from solver_core.model.site import Site
from solver_core.runtime.miqp_engines import Limits, Scip

BUBBLE_MOVE_M = 2
SCIP_LIMIT_S = 60


def seconds_to_plan(brief: solver_core.Brief, seed: int, effort: str = "normal") -> float:
    """A failure counts with the time that it took, and is printed."""
    plan, seconds = timed(partial(solver_core.solve, brief, seed, effort=effort))
    if plan is None:
        print(f"no plan: {brief.name}, seed {seed}")
    return seconds


def seconds_to_first_miqp_layout(brief: solver_core.Brief, seed: int, limit: float = SCIP_LIMIT_S) -> float:
    """The paper's constraints alone, sizes within 10% and then relaxed by tenths, with no refinement after."""
    site = Site(brief, 0)
    problem = pose(Stage(site, Frame.fitted(site.outline)), programmes_for(site, list(site.rooms.values()))[0])
    printed = replace(problem, contacts=tuple(contact for contact in problem.contacts if contact.stated))
    start = time.perf_counter()
    for tenths in range(1, 6):
        limits = Limits(seed, nodes=10**9, solutions=1, seconds=limit)
        if WuModel(Scip(), printed, tenths / 10).solve(limits) or time.perf_counter() - start > limit:
            break
    return time.perf_counter() - start


def seconds_to_follow_a_bubble(brief: solver_core.Brief, seed: int) -> tuple[float, float]:
    """With every room's bubble where a plan has the room, and then one moved: cold, and from that plan."""
    plan, chance = solver_core.solve(brief, seed), random.Random(seed)
    rooms = [
        room.model_copy(update={"near": plan.storeys[0].room(room.name).shape.centroid.coords[0]})
        for room in brief.storeys[0].leaves()
    ]
    plan = plan.model_copy(update={"brief": Site(brief, 0).with_storey(rooms=tuple(rooms)).brief})
    number, angle = chance.randrange(len(rooms)), chance.uniform(0, math.tau)
    x, y = rooms[number].near or (0, 0)
    rooms[number] = rooms[number].model_copy(
        update={"near": (x + BUBBLE_MOVE_M * math.cos(angle), y + BUBBLE_MOVE_M * math.sin(angle))}
    )
    moved = Site(brief, 0).with_storey(rooms=tuple(rooms)).brief
    return timed(partial(solver_core.solve, moved, seed))[1], timed(
        partial(solver_core.solve, moved, seed, start=plan)
    )[1]


def seconds_to_help() -> tuple[float, bool]:
    """Of the whole command, and whether it loaded a solver."""
    command = [sys.executable, "-X", "importtime", "-m", "blender_floorplan", "--help"]
    done, seconds = timed(partial(subprocess.run, command, capture_output=True, text=True, check=True))
    return seconds, done is None or "ortools" in done.stderr


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("houses", type=Path)
    parser.add_argument("--flats", type=Path)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--baseline", type=Path)
    args = parser.parse_args()
    houses = large_houses(args.houses)
    runs = [(brief, seed) for brief in houses for seed in range(args.seeds)]
    solver_core.solve(houses[0], effort="draft")

    rows = {
        f"houses, effort {effort}": [seconds_to_plan(*run, effort) for run in runs] for effort in ("normal", "draft")
    }
    if args.flats:
        rows["flats, effort normal"] = [seconds_to_plan(brief, 0) for brief in briefs_in(args.flats)]
    moves = [
        seconds_to_follow_a_bubble(brief, seed)
        for seed, brief in enumerate(briefs_in(args.flats)[::5] if args.flats else houses)
    ]
    peak = peak_megabytes()
    rows["houses, first MIQP layout on SCIP"] = baseline = [seconds_to_first_miqp_layout(*run) for run in runs]
    if args.baseline:
        first_layout = runpy.run_path(str(args.baseline))["first_layout"]
        paths = [path for path in sorted(args.houses.glob("*.json")) if solver_core.read_brief(path) in houses]
        rows["houses, the other baseline"] = other = [timed(partial(first_layout, path))[1] for path in paths]
        baseline = min(baseline, other, key=median)
    rows["houses, solver miqp"] = [timed(partial(solver_core.solve, brief, solver="miqp"))[1] for brief in houses]

    print(f"{'':36}{'runs':>6}{'median s':>10}{'p95 s':>8}{'SCIP / this':>13}")
    for name, times in rows.items():
        slow = quantiles(times, n=20, method="inclusive")[-1] if len(times) > 1 else times[0]
        print(f"{name:36}{len(times):6}{median(times):10.2f}{slow:8.2f}{median(baseline) / median(times):13.1f}")
    cold, warm = map(median, zip(*moves))
    print(f"After one bubble moves: {warm:.3f} s from the last plan, {cold:.3f} s cold, ratio {warm / cold:.2f}")
    print("floorplan --help: {:.2f} s; loads a solver: {}".format(*seconds_to_help()))
    print(f"Peak memory of the process before SCIP ran: {peak:.0f} MB")


if __name__ == "__main__":
    main()
