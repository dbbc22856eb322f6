"""`floorplan build`."""

import io
from argparse import Namespace
from contextlib import redirect_stdout

import solver_core
from solver_core import InputError, Plan
from solver_core.formats.reading import read_brief_or_plan
from solver_core.model.values import did_you_mean

from .. import build
from ..building.options import ROOFS
from ..building.style import read_style
from ..export import FORMATS, export
from .steps import density_of, require_blender, require_folder, solved, stem_of, teller, write_plan


def run(args: Namespace) -> int:
    formats = list(dict.fromkeys(name.strip().lower() for name in args.format.split(",")))
    for option, names, known in ("--format", formats, FORMATS), ("--roof", [args.roof], ROOFS):
        for name in names:
            if name not in known:
                raise InputError(f'{option}: unknown value "{name}". {did_you_mean(name, known)}')
    read_style(args.style)
    require_folder(args.output)
    document = read_brief_or_plan(args.source)
    require_blender()
    tell, stem = teller(args.source), stem_of(args.source)
    plan = document if isinstance(document, Plan) else solved(document, args.source, args)
    for fault in solver_core.check(plan) if plan is document else ():
        tell(f"building although a rule is broken: {fault}")

    import bpy

    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    plan = _furnished(plan, args)
    write_plan(plan, args.source, args.output)
    collection = build(
        plan,
        name=plan.brief.name or stem,
        style=args.style,
        roof=args.roof,
        lights=args.lights,
        open_doors=not args.shut_doors,
        libraries=args.library,
        warn=tell,
    )
    for suffix in formats:
        with redirect_stdout(io.StringIO()):  # The glTF exporter lists every mesh.
            path = export(collection, args.output / f"{stem}.{suffix}")
        print(path)
    if args.render:
        from ..render import render_views

        print(*render_views(collection, args.output, stem), sep="\n")
    return 0


def _furnished(plan: Plan, args: Namespace) -> Plan:
    """A plan that has furniture keeps it, unless a density is given."""
    from ..furniture.libraries import library_sizes

    if args.no_furniture:
        return plan.model_copy(
            update={"storeys": tuple(storey.model_copy(update={"furniture": ()}) for storey in plan.storeys)}
        )
    if args.density is None and any(storey.furniture for storey in plan.storeys):
        return plan
    # Building meets the same libraries again, and gives their warnings then.
    sizes = library_sizes(args.library, lambda warning: None)
    return solver_core.furnish(plan, args.seed, sizes=sizes, density=density_of(args))
