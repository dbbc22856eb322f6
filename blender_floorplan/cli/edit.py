"""`floorplan edit`. If one edit cannot work, nothing is written."""

from argparse import Namespace

import solver_core
from solver_core.for_blender.edits import Edit, edits_from
from solver_core.for_blender.records import json_from, load_json

from .formats import add_plan, chosen_formats, plan_names
from .steps import edited, require_folder, require_names, stem_of, tell_notes, writing_into


def run(args: Namespace) -> int:
    formats = chosen_formats("--format", args.format)
    require_folder(args.output)
    plan, edits = solver_core.read_plan(args.plan), [edit for given in args.edits for edit in _edits_in(given)]
    names = plan_names(stem_of(args.plan), formats)
    require_names(args.output, names.values())
    result = edited(plan, edits, args)
    with writing_into(args.output) as delivery:
        add_plan(delivery, result, names, mark_kept=args.mark_kept)
    tell_notes((note for note in result.notes if note not in plan.notes), args.plan)
    return 0


def _edits_in(given: str) -> list[Edit]:
    """An argument is the JSON itself if it starts as JSON does, and otherwise the name of a file."""
    if given.lstrip().startswith(("{", "[")):
        return edits_from(json_from(given, "EDITS"), "EDITS")
    return edits_from(load_json(given), given)
