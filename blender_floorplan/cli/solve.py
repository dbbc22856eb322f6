"""`floorplan solve`. One bad brief does not stop the others; the exit status is that of the first to fail."""

import sys
from argparse import Namespace
from pathlib import Path

import solver_core

from .steps import density_of, require_folder, solved, stem_of, write_plan


def run(args: Namespace) -> int:
    require_folder(args.output)
    briefs: dict[str, Path] = {}
    for path in args.briefs:
        if (other := briefs.setdefault(stem_of(path).casefold(), path)) != path:
            raise solver_core.InputError(f"{other} and {path} would write the same files. Rename one.")
    status = 0
    for path in briefs.values():
        try:
            plan = solved(solver_core.read_brief(path), path, args)
            if args.furnish or args.density is not None:
                plan = solver_core.furnish(plan, args.seed, density=density_of(args))
            write_plan(plan, path, args.output)
        except solver_core.FloorplanError as error:
            print(error, file=sys.stderr)
            status = status or error.exit_status
    return status
