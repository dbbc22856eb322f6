"""What the verbs that make a plan from templates share."""

from argparse import Namespace

from solver_core.for_blender.jobs import Spec

from .formats import add_plan, chosen_formats, plan_names
from .steps import designed, require_folder, require_names, stem_of, tell_notes, writing_into


def write_tiled(spec: Spec, args: Namespace) -> None:
    formats = chosen_formats("--format", args.format)
    require_folder(args.output)
    names = plan_names(stem_of(args.spec), formats)
    require_names(args.output, names.values())
    plan = designed(spec, args)
    with writing_into(args.output) as delivery:
        add_plan(delivery, plan, names)
    tell_notes(plan.notes, args.spec)
