"""`floorplan facility`."""

from argparse import Namespace

import solver_core

from .tiled import write_tiled


def run(args: Namespace) -> int:
    write_tiled(solver_core.read_facility(args.spec), args)
    return 0
