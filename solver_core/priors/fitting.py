"""Fits the figures to a folder of plans, as in section 5.4 of Wu et al.

python -m solver_core.priors.fitting PLANS solver_core/priors/figures.json --credit "..."
"""

import argparse
import sys
from collections.abc import Sequence
from itertools import combinations
from pathlib import Path

import numpy as np

from solver_core.errors import InputError
from solver_core.model.plan import Plan
from solver_core.model.reading import read_plan
from solver_core.priors.figures import DoorFigures, Figures, Line, TypeFigures
from solver_core.runtime.writing import write_text

LEAST_CASES = 20


def fit(plans: Sequence[Plan], credit: str = "") -> Figures:
    """Types and pairs of types with too few cases are left out."""
    if len(plans) < LEAST_CASES:
        raise InputError(f"Fitting needs at least {LEAST_CASES} plans, and there are {len(plans)}.")
    floors = np.array([sum(storey.polygon.area for storey in plan.storeys) for plan in plans])
    homes = [[room for storey in plan.storeys for room in storey.rooms] for plan in plans]
    types = {}
    for kind in sorted({room.type for home in homes for room in home}):
        cases = np.array(
            [(floor, room.shape.area) for floor, home in zip(floors, homes) for room in home if room.type == kind]
        )
        if len(cases) >= LEAST_CASES:
            counts = np.array([sum(room.type == kind for room in home) for home in homes])
            types[kind] = TypeFigures(rooms=len(cases), count=_line(floors, counts), side=_line(*np.sqrt(cases).T))
    doors = []
    for pair in combinations(types, 2):
        found = [
            _door_kinds(plan, set(pair))
            for plan, home in zip(plans, homes)
            if set(pair) <= {room.type for room in home}
        ]
        joined = [kinds for kinds in found if kinds]
        if len(found) >= LEAST_CASES and joined:
            opened = sum("opening" in kinds for kinds in joined)
            doors.append(
                DoorFigures(types=pair, joined=round(len(joined) / len(found), 3), open=round(opened / len(joined), 3))
            )
    low, high = np.round(np.percentile(floors, [5, 95]), 1).tolist()
    return Figures(credit=credit, homes=len(plans), floor_area=(low, high), types=types, doors=tuple(doors))


def _line(x: np.ndarray, y: np.ndarray) -> Line:
    slope = float(np.cov(x, y)[0, 1] / np.var(x, ddof=1)) if np.ptp(x) > 1e-6 else 0.0
    intercept = float(y.mean() - slope * x.mean())
    spread = float(np.percentile(np.abs(y - intercept - slope * x), 90))
    return Line(intercept=round(intercept, 4), slope=round(slope, 5), spread=round(spread, 4))


def _door_kinds(plan: Plan, pair: set[str]) -> set[str]:
    return {
        door.kind
        for storey in plan.storeys
        for door in storey.doors
        if {storey.room(name).type for name in door.rooms if name} == pair
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("plans", type=Path, help="a folder of plan files")
    parser.add_argument("output", type=Path)
    parser.add_argument("--credit", default="", help="whose plans they are")
    args = parser.parse_args()
    try:
        figures = fit([read_plan(path) for path in sorted(args.plans.glob("*.json"))], args.credit)
        write_text(args.output, figures.model_dump_json(indent=1) + "\n")
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(error.exit_status)


if __name__ == "__main__":
    main()
