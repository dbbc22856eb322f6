"""`floorplan build`."""

from argparse import Namespace
from pathlib import Path
from typing import Any

import solver_core
from solver_core import InputError, Plan
from solver_core.for_blender.files import PLAN_FORMATS, Outside
from solver_core.for_blender.records import did_you_mean, is_furnished, read_brief_or_plan

from ..building import build
from ..building.options import ROOFS, shaped_style
from ..engines.targets import engine_named
from ..export import FORMATS
from .formats import add_models, add_plan, chosen_formats, model_names, plan_names
from .steps import (
    density_of,
    require_blender,
    require_folder,
    require_names,
    solved,
    start_of,
    stem_of,
    tell_notes,
    teller,
    with_player,
    with_prices,
    writing_into,
)


def run(args: Namespace) -> int:
    formats = chosen_formats("--format", args.format, (*FORMATS, *PLAN_FORMATS))
    engine = None if args.target is None else engine_named(args.target, "--target")
    formats += [engine.suffix] if engine and engine.suffix not in formats else []
    in_3d = args.render or any(suffix in FORMATS for suffix in formats)
    if args.roof not in ROOFS:
        raise InputError(f'--roof: unknown value "{args.roof}". {did_you_mean(args.roof, ROOFS)}')
    gables = None if args.gables is None else args.gables.upper().replace(" ", "").split(",")
    shape: dict[str, Any] = {"pitch": args.pitch, "overhang": args.overhang, "ridge": args.ridge, "gables": gables}
    outside = Outside(args.roof, shaped_style(args.style, args.variation, shape).form)
    require_folder(args.output)
    document = with_prices(with_player(read_brief_or_plan(args.source), args), args)
    if args.start and isinstance(document, Plan):
        raise InputError(f"--start: {args.source} is a plan already. Give the option with a brief.")
    start = start_of(args)
    if in_3d or args.library:
        require_blender()
    tell, stem = teller(args.source), stem_of(args.source)
    names = plan_names(stem, formats)
    if isinstance(document, Plan):
        # A plan is never written over the file that it came from.
        names = {suffix: name for suffix, name in names.items() if not _is_same(args.output / name, args.source)}
    # Whether the upper storeys get pictures is known only once they are planned.
    pictures = [f"{stem}.storey1.png", f"{stem}.outside.png"] if args.render else []
    require_names(args.output, [*names.values(), *model_names(stem, formats, engine), *pictures])
    plan = document if isinstance(document, Plan) else solved(document, args.source, args, start)
    for fault in solver_core.check(plan) if plan is document else ():
        tell(f"building although a rule is broken: {fault}")

    if in_3d:
        import bpy

        bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    plan = _furnished(plan, args, start)
    tell_notes(plan.notes, args.source)
    with writing_into(args.output) as delivery:
        add_plan(delivery, plan, names, outside=outside)
        if in_3d:
            collection = build(
                plan,
                name=plan.brief.name or stem,
                style=args.style,
                roof=args.roof,
                **shape,
                variation=args.variation,
                site=args.site,
                lights=args.lights,
                open_doors=not args.shut_doors,
                libraries=args.library,
                warn=tell,
            )
            add_models(delivery, collection, stem, formats, engine)
        if args.render:
            from ..render import add_views

            add_views(delivery, collection, stem)
    return 0


def _is_same(path: Path, source: Path) -> bool:
    return path.exists() and path.samefile(source)


def _furnished(plan: Plan, args: Namespace, start: Plan | None) -> Plan:
    """A plan that has furniture keeps it, unless a density is given."""
    if args.no_furniture:
        return plan.model_copy(
            update={"storeys": tuple(storey.model_copy(update={"furniture": ()}) for storey in plan.storeys)}
        )
    if args.density is None and is_furnished(plan):
        return plan
    if not args.library:
        return solver_core.furnish(plan, args.seed, density=density_of(args), start=start)
    from ..furniture.libraries import library_sizes

    # Building meets the same libraries again, and gives their warnings then.
    sizes = library_sizes(args.library, lambda warning: None)
    return solver_core.furnish(plan, args.seed, sizes=sizes, density=density_of(args), start=start)
