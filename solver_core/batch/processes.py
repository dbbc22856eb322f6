"""Runs a batch's jobs in processes of this machine."""

import os
from collections.abc import Generator, Iterator
from contextlib import closing
from functools import partial

from solver_core.batch.jobs import Job, Outcome, Settings, lost, worked
from solver_core.runtime.process_pool import TRIES, Lost, ProcessPool


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_processes(jobs: Iterator[Job], settings: Settings, workers: int) -> Generator[tuple[Job, Outcome], None, None]:
    """Yield the outcomes in the order that they come. Closing the generator ends the workers."""
    with closing(ProcessPool(workers)) as pool:
        for job, outcome in pool.as_finished(partial(_outcome_of, settings=settings), jobs):
            yield job, lost(TRIES) if isinstance(outcome, Lost) else outcome


def _outcome_of(job: Job, settings: Settings) -> Outcome:
    assert job.brief is not None
    return worked(job.brief, settings)
