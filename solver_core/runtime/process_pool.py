"""Runs jobs in other processes of this machine.

The standard library's pools fail every waiting job, or hang, when one worker is killed. Here each worker has a pipe
of its own and one job at a time, so a death costs only another try at that job.
"""

import multiprocessing
import signal
import traceback
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from itertools import islice
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any, TypeVar

TRIES = 2
"""A job is given up when this many workers have died on it."""

J = TypeVar("J")
R = TypeVar("R")


class Lost:
    """This stands for the result of a job whose workers all died."""


@dataclass(frozen=True)
class _Raised:
    """A worker sends this instead of a result when its job raises an exception."""

    error: Exception


class ProcessPool:
    """Workers start when there is a job for them, and wait for more until the pool is closed.

    Functions, jobs and results must be picklable. An exception that a job raises is raised again in this process.
    """

    def __init__(self, workers: int) -> None:
        self._workers = workers
        self._processes: dict[Any, BaseProcess] = {}
        """Each worker is known by this process's end of its pipe."""
        self._idle: list[Any] = []
        self._broken = False

    def close(self) -> None:
        """End all workers at once, whatever they are doing."""
        self._idle.clear()
        for pipe in list(self._processes):
            self._retire(pipe)

    def as_finished(self, function: Callable[[J], R], jobs: Iterable[J]) -> Generator[tuple[J, R | Lost], None, None]:
        """Yield each job with its result as soon as it has one. A job is only drawn when a worker is free for it."""
        with closing(self._answers(function, jobs)) as answers:
            for _, job, answer in answers:
                yield job, _unwrapped(answer)

    def in_order(self, function: Callable[[J], R], jobs: Sequence[J]) -> Generator[R, None, None]:
        """Yield what `map` would. Once a job is lost, this process does the rest, and those of all later calls."""
        ready: dict[int, Any] = {}
        with closing(self._answers(function, jobs)) as answers:
            for number, job in enumerate(jobs):
                while number not in ready and not self._broken:
                    finished, _, answer = next(answers)
                    if isinstance(answer, Lost):
                        self._broken = True
                        self.close()
                    else:
                        ready[finished] = answer
                yield _unwrapped(ready.pop(number)) if number in ready else function(job)

    def _answers(self, function: Callable[[J], R], jobs: Iterable[J]) -> Generator[tuple[int, J, Any], None, None]:
        """Yield the number of each job, the job and its answer. Closing this ends the workers that are still busy."""
        waiting = enumerate(jobs)
        busy: dict[Any, tuple[int, J, int]] = {}

        def give(pipe: Any, number: int, job: J, attempt: int) -> None:
            busy[pipe] = number, job, attempt
            with suppress(OSError):  # A worker's death shows when its answer is read.
                pipe.send((function, job))

        try:
            while True:
                for number, job in islice(waiting, self._workers - len(busy)):
                    give(self._idle.pop() if self._idle else self._start(), number, job, 1)
                if not busy:
                    return
                pipe: Any = wait(list(busy))[0]
                number, job, attempt = busy.pop(pipe)
                try:
                    answer = pipe.recv()
                except (EOFError, OSError):
                    self._retire(pipe)
                    if attempt < TRIES:
                        give(self._start(), number, job, attempt + 1)
                        continue
                    answer = Lost()
                else:
                    self._idle.append(pipe)
                yield number, job, answer
        finally:
            for pipe in busy.keys() & self._processes.keys():
                self._retire(pipe)

    def _start(self) -> Any:
        # A forked copy of Blender, or of any process with threads, is not safe.
        context = multiprocessing.get_context("spawn")
        pipe, far_end = context.Pipe()
        process = context.Process(target=_serve, args=(far_end,), daemon=True)
        process.start()
        self._processes[pipe] = process
        far_end.close()
        return pipe

    def _retire(self, pipe: Any) -> None:
        process = self._processes.pop(pipe)
        process.kill()
        process.join()
        pipe.close()


def _unwrapped(answer: Any) -> Any:
    if isinstance(answer, _Raised):
        raise answer.error
    return answer


def _serve(pipe: Connection) -> None:
    """Do jobs until the parent ends, however it ends. Ctrl-C is left to the parent, which then closes the pool."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(EOFError, OSError):
        while True:
            function, job = pipe.recv()
            try:
                answer = function(job)
            except Exception as error:
                error.add_note(f"In a worker process:\n{traceback.format_exc()}")
                answer = _Raised(error)
            pipe.send(answer)
