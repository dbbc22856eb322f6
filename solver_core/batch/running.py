"""`run_batch`: every job's result, from an earlier run or from a worker."""

from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path

from solver_core.batch.jobs import Job, Outcome, Settings
from solver_core.batch.processes import in_processes, usable_cores
from solver_core.batch.results import Result, earlier_result, result_of, stored
from solver_core.batch.sources import Jobs
from solver_core.errors import InputError
from solver_core.files.exporters.plan_formats import require_formats
from solver_core.runtime.budget import budget_for
from solver_core.runtime.extras import require

Watcher = Callable[[Result, bool], None]
"""Is given each result, and whether it was kept from an earlier run."""


def run_batch(
    jobs: Jobs,
    folder: Path,
    settings: Settings,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    watch: Watcher = lambda result, kept: None,
) -> list[Result]:
    """The results in the order of the jobs. Only this process writes to the folder."""
    budget_for(settings.seed, settings.effort, settings.time_limit)
    require_formats(settings.formats)
    if workers is not None and (workers < 1 or scheduler):
        raise InputError("--jobs: give 1 or more, and not with --scheduler, where the cluster decides.")
    results: dict[str, Result] = {}
    order: list[str] = []

    def record(result: Result, kept: bool) -> None:
        results[result.name] = result
        watch(result, kept)

    def open_jobs() -> Iterator[Job]:
        for job in jobs:
            order.append(job.name)
            if job.brief is None:
                record(result_of(job, Outcome(job.status, job.reason)), False)
            elif result := earlier_result(job, settings, folder):
                record(result, True)
            else:
                yield job

    if scheduler:
        require("distributed", "--scheduler")
        from solver_core.batch.cluster import on_cluster

        outcomes = on_cluster(open_jobs(), settings, scheduler)
    else:
        outcomes = in_processes(open_jobs(), settings, workers or usable_cores())
    with closing(outcomes):
        for job, outcome in outcomes:
            record(stored(job, outcome, settings, folder), False)
    return [results[name] for name in order]
