"""`floorplan solve`. One bad brief does not stop the others; the exit status is that of the first to fail."""

import sys
from argparse import Namespace
from pathlib import Path

import solver_core
from solver_core import Brief, Plan
from solver_core.for_blender.files import comparison_page
from solver_core.for_blender.records import is_furnished

from .formats import add_plan, chosen_formats, plan_names
from .steps import (
    density_of,
    require_folder,
    require_names,
    solved,
    start_of,
    stem_of,
    tell_notes,
    teller,
    variants,
    with_player,
    with_prices,
    writing_into,
)

MOST_VARIANTS_CHECKED = 100
"""The names of this many variants are checked before solving, so that an absurd count fails at once."""


def run(args: Namespace) -> int:
    formats = chosen_formats("--format", args.format)
    require_folder(args.output)
    if args.start and args.variants is not None:
        raise solver_core.InputError("--start asks for the least change, and --variants for different plans. Give one.")
    start = start_of(args)
    briefs: dict[str, Path] = {}
    for path in args.briefs:
        if (other := briefs.setdefault(stem_of(path).casefold(), path)) != path:
            raise solver_core.InputError(f"{other} and {path} would write the same files. Rename one.")
    status = 0
    for path in briefs.values():
        try:
            brief = with_prices(with_player(solver_core.read_brief(path), args), args)
            if args.variants is None:
                _write_plan(brief, path, args, formats, start)
            else:
                _write_variants(brief, path, args, formats)
        except solver_core.FloorplanError as error:
            print(error, file=sys.stderr)
            status = status or error.exit_status
    return status


def _furnished(plan: Plan, args: Namespace, start: Plan | None = None) -> Plan:
    wanted = args.furnish or args.density is not None or (start is not None and is_furnished(start))
    return solver_core.furnish(plan, args.seed, density=density_of(args), start=start) if wanted else plan


def _write_plan(brief: Brief, source: Path, args: Namespace, formats: list[str], start: Plan | None) -> None:
    names = plan_names(stem_of(source), formats)
    require_names(args.output, names.values())
    plan = _furnished(solved(brief, source, args, start), args, start)
    with writing_into(args.output) as delivery:
        add_plan(delivery, plan, names, mark_kept=args.mark_kept)
    tell_notes(plan.notes, source)


def _write_variants(brief: Brief, source: Path, args: Namespace, formats: list[str]) -> None:
    stem = stem_of(source)
    page = f"{stem}.variants.html"
    names = [plan_names(f"{stem}.{number + 1}", formats) for number in range(min(args.variants, MOST_VARIANTS_CHECKED))]
    require_names(args.output, [page, *(name for own in names for name in own.values())])
    plans = [_furnished(plan, args) for plan in variants(brief, source, args)]
    with writing_into(args.output) as delivery:
        for number, plan in enumerate(plans, 1):
            add_plan(delivery, plan, plan_names(f"{stem}.{number}", formats), mark_kept=args.mark_kept)
        delivery.add(page, comparison_page(plans, [solver_core.score(plan) for plan in plans]))
    for number, plan in enumerate(plans, 1):
        tell_notes(plan.notes, f"{source}, variant {number}")
    if len(plans) < args.variants:
        teller(source)(
            f"only {len(plans)} of {args.variants} really different plans were found. A higher --effort may find more."
        )
