"""Times a complete valid plan beside the first layout of Wu's printed MIQP on SCIP, in one run.

    python benchmarks/solving.py HOUSES [--flats FLATS] [--seeds N]

HOUSES and FLATS are folders of briefs. The comparison takes the single-storey houses of 14 rooms or more.
"""

import argparse
import resource
import sys
import time
from dataclasses import replace
from pathlib import Path
from statistics import median, quantiles

import solver_core
from solver_core.geometry.frame import Frame
from solver_core.layout.posing import Stage, pose
from solver_core.layout.programme import programmes_for
from solver_core.miqp.engines import Limits, Scip
from solver_core.miqp.model import WuModel
from solver_core.model.site import Site

LEAST_ROOMS = 14
SCIP_LIMIT_S = 60


def seconds_to_plan(brief: solver_core.Brief, seed: int, effort: str = "normal") -> float:
    """A failure counts with the time that it took, and is printed."""
    start = time.perf_counter()
    try:
        solver_core.solve(brief, seed, effort=effort)
    except solver_core.NoPlanError:
        print(f"no plan: {brief.name}, seed {seed}")
    return time.perf_counter() - start


def seconds_to_first_miqp_layout(brief: solver_core.Brief, seed: int) -> float:
    """The paper's constraints alone, sizes within 10% and then relaxed by tenths, with no refinement after."""
    site = Site(brief, 0)
    problem = pose(Stage(site, Frame.fitted(site.outline)), programmes_for(site, list(site.rooms.values()))[0])
    printed = replace(problem, contacts=tuple(contact for contact in problem.contacts if contact.whole_side))
    start = time.perf_counter()
    for tenths in range(1, 6):
        limits = Limits(seed, nodes=10**9, solutions=1, seconds=SCIP_LIMIT_S)
        if WuModel(Scip(), printed, tenths / 10).solve(limits):
            break
    return time.perf_counter() - start


def briefs_in(folder: Path) -> list[solver_core.Brief]:
    return [solver_core.read_brief(path) for path in sorted(folder.glob("*.json"))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("houses", type=Path)
    parser.add_argument("--flats", type=Path)
    parser.add_argument("--seeds", type=int, default=3)
    args = parser.parse_args()
    houses = [
        brief
        for brief in briefs_in(args.houses)
        if len(brief.storeys) == 1 and len(brief.storeys[0].leaves()) >= LEAST_ROOMS
    ]
    if not houses:
        parser.error(f"{args.houses} has no single-storey brief of {LEAST_ROOMS} rooms or more")
    runs = [(brief, seed) for brief in houses for seed in range(args.seeds)]
    solver_core.solve(houses[0], effort="draft")

    rows = {
        f"houses, effort {effort}": [seconds_to_plan(*run, effort) for run in runs] for effort in ("normal", "draft")
    }
    if args.flats:
        rows["flats, effort normal"] = [seconds_to_plan(brief, 0) for brief in briefs_in(args.flats)]
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    rows["houses, first MIQP layout on SCIP"] = baseline = [seconds_to_first_miqp_layout(*run) for run in runs]

    print(f"{'':36}{'runs':>6}{'median s':>10}{'p95 s':>8}{'SCIP / this':>13}")
    for name, times in rows.items():
        slow = quantiles(times, n=20, method="inclusive")[-1] if len(times) > 1 else times[0]
        print(f"{name:36}{len(times):6}{median(times):10.2f}{slow:8.2f}{median(baseline) / median(times):13.1f}")
    print(f"Peak memory of the process before SCIP ran: {peak:.0f} MB")


if __name__ == "__main__":
    main()
