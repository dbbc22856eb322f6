"""`floorplan solve`. One bad brief does not stop the others; the exit status is that of the first to fail."""

import sys
from argparse import Namespace
from pathlib import Path

import solver_core
from solver_core import Plan
from solver_core.files.comparison_page import comparison_page
from solver_core.runtime.writing import write_text

from .formats import chosen_formats, write_exports
from .steps import density_of, require_folder, solved, stem_of, teller, variants, with_player, write_plan


def run(args: Namespace) -> int:
    formats = chosen_formats("--format", args.format)
    require_folder(args.output)
    briefs: dict[str, Path] = {}
    for path in args.briefs:
        if (other := briefs.setdefault(stem_of(path).casefold(), path)) != path:
            raise solver_core.InputError(f"{other} and {path} would write the same files. Rename one.")
    status = 0
    for path in briefs.values():
        try:
            brief = with_player(solver_core.read_brief(path), args)
            if args.variants is None:
                plan = _furnished(solved(brief, path, args), args)
                write_plan(plan, path, args.output)
                write_exports(plan, args.output / stem_of(path), formats)
            else:
                _write_variants([_furnished(plan, args) for plan in variants(brief, path, args)], path, args, formats)
        except solver_core.FloorplanError as error:
            print(error, file=sys.stderr)
            status = status or error.exit_status
    return status


def _furnished(plan: Plan, args: Namespace) -> Plan:
    wanted = args.furnish or args.density is not None
    return solver_core.furnish(plan, args.seed, density=density_of(args)) if wanted else plan


def _write_variants(plans: list[Plan], source: Path, args: Namespace, formats: list[str]) -> None:
    for number, plan in enumerate(plans, 1):
        write_plan(plan, source, args.output, number)
        write_exports(plan, args.output / f"{stem_of(source)}.{number}", formats)
    page = args.output / f"{stem_of(source)}.variants.html"
    write_text(page, comparison_page(plans, [solver_core.score(plan, args.weights) for plan in plans]))
    print(page)
    if len(plans) < args.variants:
        teller(source)(
            f"only {len(plans)} of {args.variants} really different plans were found. A higher --effort may find more."
        )
