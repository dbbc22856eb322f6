"""`floorplan schema`."""

from argparse import Namespace

from solver_core.for_blender.files import schema_text


def run(args: Namespace) -> int:
    print(schema_text(args.format), end="")
    return 0
