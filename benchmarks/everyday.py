"""Times each brief of a folder beside the median flat, with its memory, and tries whether a time limit holds.

    python benchmarks/everyday.py BRIEFS FLATS [--every N] [--limits SECONDS...]

BRIEFS and FLATS are folders of briefs. A brief that fails counts with the time that it took.
"""

import argparse
from functools import partial
from pathlib import Path
from statistics import median

from measuring import briefs_in, peak_megabytes, timed

import solver_core

SHOWN = 5


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("briefs", type=Path)
    parser.add_argument("flats", type=Path)
    parser.add_argument("--every", type=int, default=4, help="take every so many flats")
    parser.add_argument("--limits", type=float, nargs="*", default=[0.2, 1, 3])
    args = parser.parse_args()
    briefs = {path.stem: solver_core.read_brief(path) for path in sorted(args.briefs.glob("*.json"))}
    flats = briefs_in(args.flats)[:: args.every]
    solver_core.solve(flats[0], effort="draft")
    usual = median(timed(partial(solver_core.solve, flat))[1] for flat in flats)

    runs = {name: timed(partial(solver_core.solve, brief)) for name, brief in briefs.items()}
    print(f"The median of {len(flats)} flats is {usual:.2f} s. The slowest of the {len(briefs)} briefs:")
    for name, (plan, seconds) in sorted(runs.items(), key=lambda run: -run[1][1])[:SHOWN]:
        print(f"  {name:28}{seconds:7.2f} s{seconds / usual:7.1f} times{'' if plan else ', and no plan'}")
    print(f"Peak memory: {peak_megabytes():.0f} MB")

    for limit in args.limits:
        overruns = [
            (timed(partial(solver_core.solve, briefs[name], time_limit=limit))[1] - limit, name)
            for name, (_, seconds) in runs.items()
            if seconds > limit
        ]
        if overruns:
            overrun, name = max(overruns)
            print(
                f"A limit of {limit:g} s cuts {len(overruns)} short. The worst overrun is {overrun:.2f} s, by {name}."
            )


if __name__ == "__main__":
    main()
