"""`floorplan build`."""

from argparse import Namespace

import solver_core
from solver_core import InputError, Plan
from solver_core.files.exporters.plan_formats import PLAN_FORMATS
from solver_core.model.reading import read_brief_or_plan
from solver_core.model.values import did_you_mean

from .. import build
from ..building.options import ROOFS
from ..building.style import read_style
from ..engines.targets import engine_named
from ..export import FORMATS
from .formats import chosen_formats, write_exports, write_models
from .steps import density_of, require_blender, require_folder, solved, stem_of, teller, with_player, write_plan


def run(args: Namespace) -> int:
    formats = chosen_formats("--format", args.format, (*FORMATS, *PLAN_FORMATS))
    engine = None if args.target is None else engine_named(args.target, "--target")
    formats += [engine.suffix] if engine and engine.suffix not in formats else []
    in_3d = args.render or any(suffix in FORMATS for suffix in formats)
    if args.roof not in ROOFS:
        raise InputError(f'--roof: unknown value "{args.roof}". {did_you_mean(args.roof, ROOFS)}')
    read_style(args.style)
    require_folder(args.output)
    document = with_player(read_brief_or_plan(args.source), args)
    if in_3d or args.library:
        require_blender()
    tell, stem = teller(args.source), stem_of(args.source)
    plan = document if isinstance(document, Plan) else solved(document, args.source, args)
    for fault in solver_core.check(plan) if plan is document else ():
        tell(f"building although a rule is broken: {fault}")

    if in_3d:
        import bpy

        bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    plan = _furnished(plan, args)
    write_plan(plan, args.source, args.output)
    write_exports(plan, args.output / stem, formats)
    if not in_3d:
        return 0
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
    write_models(collection, args.output / stem, formats, args.target)
    if args.render:
        from ..render import render_views

        print(*render_views(collection, args.output, stem), sep="\n")
    return 0


def _furnished(plan: Plan, args: Namespace) -> Plan:
    """A plan that has furniture keeps it, unless a density is given."""
    if args.no_furniture:
        return plan.model_copy(
            update={"storeys": tuple(storey.model_copy(update={"furniture": ()}) for storey in plan.storeys)}
        )
    if args.density is None and any(storey.furniture for storey in plan.storeys):
        return plan
    if not args.library:
        return solver_core.furnish(plan, args.seed, density=density_of(args))
    from ..furniture.libraries import library_sizes

    # Building meets the same libraries again, and gives their warnings then.
    sizes = library_sizes(args.library, lambda warning: None)
    return solver_core.furnish(plan, args.seed, sizes=sizes, density=density_of(args))
