"""`floorplan check`."""

from argparse import Namespace
from statistics import fmean

import solver_core
from solver_core import Plan
from solver_core.for_blender.edits import LISTS, by_id, place_of
from solver_core.for_blender.files import schedule_of, schedule_text
from solver_core.for_blender.records import room_type

from .steps import note_text


def run(args: Namespace) -> int:
    plan = solver_core.read_plan(args.plan)
    rows, score = schedule_of(plan), solver_core.score(plan, args.weights)
    print(schedule_text(rows), end="\n\n")
    parts = ", ".join(f"{part} {value:.0f}" for part, value in score.parts.items())
    print(f"Score: {score.total:.1f} of 100 ({parts})")
    ways = [row for row in rows if room_type(row.type).circulation]
    if errors := [abs(row.error) for row in rows if row.error is not None and row not in ways]:
        print(f"Mean area error: {fmean(errors):.1%}")
    print(f"Circulation: {sum(row.area for row in ways) / (sum(row.area for row in rows) or 1):.1%} of the floor")
    if args.ids:
        _print_ids(plan)
    for note in plan.notes:
        print(f"Note: {note_text(note)}")
    faults = solver_core.check(plan)
    for fault in faults:
        print(f"Broken ({fault.rule}): {fault}")
    if not faults:
        print("No rule is broken.")
    return int(bool(faults))


def _print_ids(plan: Plan) -> None:
    for level, (storey, given) in enumerate(zip(plan.storeys, plan.brief.storeys)):
        for sort, key in LISTS.items():
            for one, element in by_id(getattr(storey, key)).items():
                x, y = map(fmean, zip(*place_of(element)))
                print(f'"storey": {level}, {sort} "{one}" at ({x:.2f}, {y:.2f}){", kept" * given.keep.holds(element)}')
