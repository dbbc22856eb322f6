"""`floorplan streets`."""

from argparse import Namespace

import solver_core

from .. import build_streets
from ..export import FORMATS
from .formats import chosen_formats, write_models
from .steps import designed, note_text, require_blender, require_folder, stem_of, teller


def run(args: Namespace) -> int:
    formats = chosen_formats("--format", args.format, FORMATS)
    require_folder(args.output)
    spec, stem = solver_core.read_streets(args.spec), args.output / stem_of(args.spec)
    if formats:
        require_blender()
    street_map = designed(spec, args)
    print(*solver_core.write_streets(street_map, stem), sep="\n")
    for note in street_map.notes:
        teller(args.spec)(note_text(note))
    if formats:
        import bpy

        bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
        write_models(build_streets(street_map, name=spec.name or stem.name), stem, formats)
    return 0
