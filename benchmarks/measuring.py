"""What the benchmarks measure in the same way."""

import resource
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import solver_core

T = TypeVar("T")
LARGE_HOUSE_ROOMS = 14


def timed(work: Callable[[], T]) -> tuple[T | None, float]:
    """A solve that fails counts with the time that it took."""
    start = time.perf_counter()
    try:
        return work(), time.perf_counter() - start
    except (solver_core.NoPlanError, solver_core.InfeasibleError):
        return None, time.perf_counter() - start


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def briefs_in(folder: Path) -> list[solver_core.Brief]:
    return [solver_core.read_brief(path) for path in sorted(folder.glob("*.json"))]


def large_houses(folder: Path) -> list[solver_core.Brief]:
    houses = [
        brief
        for brief in briefs_in(folder)
        if len(brief.storeys) == 1 and len(brief.storeys[0].leaves()) >= LARGE_HOUSE_ROOMS
    ]
    return houses or sys.exit(f"{folder} has no single-storey brief of {LARGE_HOUSE_ROOMS} rooms or more")
