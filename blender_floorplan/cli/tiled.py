"""What the verbs that make a plan from templates share."""

from argparse import Namespace

from solver_core.worker.tasks import Spec

from .formats import chosen_formats, write_exports
from .steps import designed, require_folder, stem_of, write_plan


def write_tiled(spec: Spec, args: Namespace) -> None:
    formats = chosen_formats("--format", args.format)
    require_folder(args.output)
    plan = designed(spec, args)
    write_plan(plan, args.spec, args.output)
    write_exports(plan, args.output / stem_of(args.spec), formats)
