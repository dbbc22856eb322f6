"""`floorplan import`."""

import sys
from argparse import Namespace
from dataclasses import fields

from solver_core import InputError
from solver_core.for_blender.files import import_brief, write_text
from solver_core.for_blender.options import ImportOptions

from .steps import require_folder


def run(args: Namespace) -> int:
    options = ImportOptions(**{option.name: getattr(args, option.name) for option in fields(ImportOptions)})
    if args.output.suffix.lower() != ".json" or args.output.is_dir():
        raise InputError(f"{args.output}: a brief is a file ending in .json. Name one, such as brief.json.")
    if args.output.exists() and any(path.exists() and path.samefile(args.output) for path in args.files):
        raise InputError(f"{args.output}: the brief would replace the file that it comes from. Give it another name.")
    require_folder(args.output.parent)
    brief = import_brief(args.files, options, lambda text: print(text, file=sys.stderr))
    write_text(args.output, brief.to_json())
    print(args.output)
    return 0
