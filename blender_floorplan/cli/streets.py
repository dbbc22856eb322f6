"""`floorplan streets`."""

from argparse import Namespace

import solver_core
from solver_core.for_blender.files import STREET_SUFFIXES, street_texts

from ..building import build_streets
from ..export import FORMATS
from .formats import add_models, chosen_formats, model_names
from .steps import designed, require_blender, require_folder, require_names, stem_of, tell_notes, writing_into


def run(args: Namespace) -> int:
    formats = chosen_formats("--format", args.format, FORMATS)
    require_folder(args.output)
    spec, stem = solver_core.read_streets(args.spec), stem_of(args.spec)
    if formats:
        require_blender()
    require_names(args.output, [*(stem + suffix for suffix in STREET_SUFFIXES), *model_names(stem, formats)])
    street_map = designed(spec, args)
    with writing_into(args.output) as delivery:
        for suffix, text in street_texts(street_map).items():
            delivery.add(stem + suffix, text)
        if formats:
            import bpy

            bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
            add_models(delivery, build_streets(street_map, name=spec.name or stem), stem, formats)
    tell_notes(street_map.notes, args.spec)
    return 0
