"""`floorplan suggest`."""

from argparse import Namespace

import solver_core
from solver_core.for_blender.files import write_text
from solver_core.for_blender.layouts import index_of, suggested

from .steps import teller


def run(args: Namespace) -> int:
    if args.match < 1:
        raise solver_core.InputError(f"--match: the best is 1, and there is no {args.match}.")
    if args.output.exists() and args.brief.exists() and args.output.samefile(args.brief):
        raise solver_core.InputError(f"{args.output}: this is the brief itself. Name another file.")
    brief, matches = suggested(solver_core.read_brief(args.brief), index_of(args.library), args.match - 1)
    for level, match in enumerate(matches):
        gap = "" if match.exact else " It lacks some of the rooms, places or doors asked for."
        teller(args.brief)(f'storey {level + 1} follows "{match.graph.name}".{gap}')
    write_text(args.output, brief.to_json())
    print(args.output)
    return 0
