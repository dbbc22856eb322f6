"""Times large buildings room for room beside the houses of 14 and 15 rooms, and at ten times the rooms.

    python benchmarks/large.py HOUSES [LARGE]

HOUSES and LARGE are folders of briefs.
"""

import argparse
from functools import partial
from pathlib import Path
from statistics import median

import shapely
from measuring import briefs_in, large_houses, peak_megabytes, timed

import solver_core
from solver_core import Brief

SEEDS = range(3)
WING_M, WING_PITCH_M = 13, 37


def comb_office(wings: int, length: float, departments: int) -> Brief:
    """Wings off one spine, in departments of 25 rooms."""
    spine = shapely.box(0, 0, (wings - 1) * WING_PITCH_M + WING_M, WING_M)
    teeth = [shapely.box(at * WING_PITCH_M, 0, at * WING_PITCH_M + WING_M, length) for at in range(wings)]
    kinds = ("office", 18, 21), ("meeting", 30, 2), ("toilet", 10, 1), ("storage", 10, 1)
    zones = [
        {
            "name": f"d{number}",
            "rooms": [
                {"name": f"d{number} {kind}", "type": kind, "area": area, "count": count} for kind, area, count in kinds
            ],
        }
        for number in range(departments)
    ]
    outline = shapely.union_all([spine, *teeth]).simplify(0).exterior.coords[:-1]
    return Brief.model_validate(
        {"name": "comb office", "building": "office", "storeys": [{"outline": outline, "rooms": zones}]}
    )


def seconds_for(brief: Brief) -> float:
    runs = [timed(partial(solver_core.solve, brief, seed)) for seed in SEEDS]
    if not all(plan for plan, _ in runs):
        print(f"no plan: {brief.name}")
    return median(seconds for _, seconds in runs)


def rooms_in(brief: Brief) -> int:
    return len(brief.storeys[0].leaves())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("houses", type=Path)
    parser.add_argument("large", type=Path, nargs="?")
    args = parser.parse_args()
    houses = large_houses(args.houses)
    solver_core.solve(houses[0], effort="draft")
    usual = median(seconds_for(brief) / rooms_in(brief) for brief in houses)
    print(f"{'':20}{'rooms':>7}{'seconds':>9}{'ms a room':>11}{'over houses':>13}")
    print(f"{'houses':20}{'':16}{1000 * usual:11.1f}")
    times = []
    for brief in *(briefs_in(args.large) if args.large else ()), comb_office(3, 80, 6), comb_office(12, 215, 60):
        times.append(seconds := seconds_for(brief))
        each = seconds / rooms_in(brief)
        print(f"{brief.name or '':20}{rooms_in(brief):7}{seconds:9.2f}{1000 * each:11.1f}{each / usual:13.2f}")
    print(f"Ten times the rooms take {times[-1] / times[-2]:.1f} times as long. Peak memory: {peak_megabytes():.0f} MB")


if __name__ == "__main__":
    main()
