"""`floorplan batch`. The exit status is 1 if any building failed."""

import sys
from argparse import Namespace
from collections import Counter

from tqdm import tqdm

from solver_core import InputError
from solver_core.for_blender.batch import (
    DEFAULT_TIME_LIMIT_S,
    REPORT_CSV,
    REPORT_JSON,
    Result,
    Settings,
    jobs_in,
    run_batch,
    sparing_foreign_files,
    tally,
    write_report,
)
from solver_core.for_blender.options import ImportOptions

from ..export import FORMATS
from ..materials.style import read_style
from .formats import SCENE_STEM, chosen_formats, model_names
from .steps import density_of, require_blender, require_folder, require_names, teller

FAILURES_SHOWN = 10


def run(args: Namespace) -> int:
    formats, scenes = chosen_formats("--format", args.format), chosen_formats("--scene", args.scene, FORMATS)
    require_folder(args.output)
    if args.source.is_dir() and args.output.exists() and args.source.samefile(args.output):
        raise InputError(f"{args.output}: the results would be taken for briefs. Write them into another folder.")
    if scenes:
        require_blender()
        read_style(args.style)
    require_names(args.output, [REPORT_JSON, REPORT_CSV, *model_names(SCENE_STEM, scenes)])
    settings = Settings(
        args.seed,
        args.effort,
        args.solver,
        DEFAULT_TIME_LIMIT_S if args.time_limit is None else args.time_limit,
        density_of(args) if args.furnish or args.density is not None else None,
        tuple(suffix for suffix in formats if suffix != "svg"),
    )
    jobs = jobs_in(args.source, ImportOptions(units=args.units).unit, lambda text: print(text, file=sys.stderr))
    jobs = sparing_foreign_files(jobs, settings, args.output)
    seen: Counter[str] = Counter()
    with tqdm(total=jobs.count, desc=args.source.name, unit="building", leave=False, disable=None) as bar:

        def watch(result: Result, kept: bool) -> None:
            seen.update({result.status: 1, "kept": kept})
            bar.set_postfix(failed=seen["failed"], refresh=False)
            bar.update()

        results = run_batch(jobs, args.output, settings, workers=args.jobs, scheduler=args.scheduler, watch=watch)
    print(*write_report(results, args.output), sep="\n")
    failed = [result for result in results if result.status == "failed"]
    for result in failed[:FAILURES_SHOWN]:
        teller(result.name)(result.reason)
    counts = ", ".join(f"{count} {status}" for status, count in tally(results).items())
    kept = f" {seen['kept']} were kept from an earlier run." if seen["kept"] else ""
    teller(args.source)(f"{counts}.{kept}" + " The report has every reason." * (len(failed) > FAILURES_SHOWN))
    if scenes:
        from .district import write_district

        write_district(results, args.output, scenes, args.style, args.site, teller(args.source))
    return int(bool(failed))
