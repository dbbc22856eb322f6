"""The `floorplan` command. Each verb imports what it needs, so that help is instant and solving never loads bpy."""

import os
import sys
from collections.abc import Sequence
from importlib import import_module

from solver_core import FloorplanError

from .arguments import parser

INTERRUPTED = 130

__all__ = ["main"]


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    try:
        args = parser().parse_args(argv)
    except SystemExit as stop:
        return int(stop.code or 0)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="replace")
    try:
        status: int = import_module(f"{__name__}.{args.verb}").run(args)
        sys.stdout.flush()
    except FloorplanError as error:
        print(error, file=sys.stderr)
        return error.exit_status
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    return status
