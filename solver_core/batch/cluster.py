"""Runs jobs on a Dask cluster. Results come back to the caller, so the workers need no shared disk."""

import logging
from collections.abc import Generator, Iterator
from concurrent.futures import CancelledError
from contextlib import suppress
from importlib.util import find_spec
from itertools import islice
from queue import Empty, SimpleQueue
from typing import Any

from distributed import Client, KilledWorker

from solver_core.batch.jobs import Job, Outcome, Settings, lost, worked
from solver_core.errors import BackendError

CONNECTING_S = 10
WITHOUT_WORKERS_S = 60
POLL_S = 5
JOBS_A_THREAD = 2
"""Waiting or running. More would only take memory."""


def on_cluster(jobs: Iterator[Job], settings: Settings, address: str) -> Generator[tuple[Job, Outcome], None, None]:
    """Outcomes in the order that they come. The scheduler itself gives a dead worker's job to another."""
    # It logs tracebacks for a lost scheduler, which is reported below in a sentence.
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    try:
        client: Any = Client(address, timeout=CONNECTING_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise BackendError(f"--scheduler: no Dask scheduler answers at {address} ({error}).") from None
    running: dict[Any, Job] = {}
    finished: SimpleQueue[Any] = SimpleQueue()
    with client:
        try:
            _threads(client)
            if lacking := [worker for worker, found in client.run(find_spec, "solver_core").items() if not found]:
                raise BackendError(f"--scheduler: Floorplan is not installed on the worker at {lacking[0]}.")
            while True:
                for job in islice(jobs, max(JOBS_A_THREAD * _threads(client) - len(running), 0)):
                    running[future := client.submit(worked, job.brief, settings, pure=False)] = job
                    future.add_done_callback(finished.put)
                if not running:
                    return
                with suppress(Empty):
                    outcome = _outcome(future := finished.get(timeout=POLL_S))
                    future.release()
                    yield running.pop(future), outcome
        except (OSError, CancelledError):
            raise BackendError(
                f"--scheduler: the scheduler at {address} was lost, or had no worker for {WITHOUT_WORKERS_S} s. "
                "Finished buildings are kept: run the batch again."
            ) from None


def _threads(client: Any) -> int:
    if client.status != "running":
        raise ConnectionError
    client.wait_for_workers(1, timeout=WITHOUT_WORKERS_S)
    return max(sum(client.nthreads().values()), 1)


def _outcome(future: Any) -> Outcome:
    if future.status == "error":
        error = future.exception()
        if isinstance(error, KilledWorker):
            return lost(error.allowed_failures + 1)
        return Outcome("failed", f"its worker could not run it ({type(error).__name__}: {error}).", final=False)
    outcome: Outcome = future.result()
    return outcome
