"""Runs jobs in processes of this machine.

The standard library's pools fail every waiting job, or hang, when one worker is killed. Here each worker has a pipe
of its own and one job at a time, so a death costs only another try at that job.
"""

import multiprocessing
import os
import signal
from collections.abc import Generator, Iterator
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any

from solver_core.batch.jobs import Job, Outcome, Settings, lost, worked

TRIES = 2


@dataclass(frozen=True)
class _Turn:
    job: Job
    number: int


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_processes(jobs: Iterator[Job], settings: Settings, workers: int) -> Generator[tuple[Job, Outcome], None, None]:
    """Outcomes in the order that they come. Closing the generator ends the workers."""
    busy: dict[Any, _Turn] = {}
    started: dict[Any, BaseProcess] = {}

    def give(pipe: Any, job: Job, number: int) -> None:
        if pipe is None:
            # A forked copy of Blender, or of any process with threads, is not safe.
            context = multiprocessing.get_context("spawn")
            pipe, far_end = context.Pipe()
            process = context.Process(target=_serve, args=(far_end, settings), daemon=True)
            process.start()
            started[pipe] = process
            far_end.close()
        busy[pipe] = _Turn(job, number)
        with suppress(OSError):  # Its death shows when the answer is read.
            pipe.send(job.brief)

    def retire(pipe: Any) -> None:
        process = started.pop(pipe)
        process.kill()
        process.join()
        pipe.close()

    try:
        while len(busy) < workers and (job := next(jobs, None)):
            give(None, job, 1)
        while busy:
            pipe: Any = wait(list(busy))[0]
            turn = busy.pop(pipe)
            try:
                outcome = pipe.recv()
            except (EOFError, OSError):
                retire(pipe)
                if turn.number < TRIES:
                    give(None, turn.job, turn.number + 1)
                    continue
                pipe, outcome = None, lost(TRIES)
            yield turn.job, outcome
            if job := next(jobs, None):
                give(pipe, job, 1)
    finally:
        for pipe in list(started):
            retire(pipe)


def _serve(pipe: Connection, settings: Settings) -> None:
    """Ends when the batch does, however that ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(EOFError, OSError):
        while True:
            pipe.send(worked(pipe.recv(), settings))
