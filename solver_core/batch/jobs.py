"""One building of a batch, and the work on it. Jobs and outcomes are plain values, so any process can take them."""

import hashlib
import time
from dataclasses import dataclass, field
from typing import Literal

import solver_core
from solver_core.errors import BackendError, FloorplanError
from solver_core.files.exporters.plan_formats import content_of
from solver_core.model.brief import Brief
from solver_core.model.values import XY
from solver_core.runtime.effort import DEFAULT_SOLVER, FORMER_NAMES

Status = Literal["done", "failed", "skipped"]

DEFAULT_TIME_LIMIT_S = 120
PLAN_SUFFIX = "plan.json"


@dataclass(frozen=True)
class Settings:
    seed: int = 0
    effort: str = "normal"
    solver: str = DEFAULT_SOLVER
    time_limit: float = DEFAULT_TIME_LIMIT_S
    density: float | None = None
    """Of the furniture. None leaves the rooms empty."""
    formats: tuple[str, ...] = ()
    """Written besides the plan and its SVG."""


@dataclass(frozen=True)
class Place:
    """Where a plan's origin lies in the district."""

    at: XY = (0.0, 0.0)
    turn: float = 0.0
    """Degrees anticlockwise: north is not quite the same way all over a map."""
    on_map: XY | None = None
    """The same point in the map's own coordinates."""


@dataclass(frozen=True)
class Job:
    name: str
    """The stem of its files."""
    brief: Brief | None
    status: Status = "failed"
    """With `reason`, its result when there is no brief to solve."""
    reason: str = ""
    """With a brief, what to say first if it fails."""
    notes: tuple[str, ...] = ()
    place: Place = Place()

    def fingerprint(self, settings: Settings) -> str:
        """Changes with anything that changes the files. The time limit does not: what it cuts short is never kept."""
        brief = self.brief and self.brief.model_dump_json(exclude_defaults=True)
        # Stored receipts know the default solver by its former name.
        solver = {name: former for former, name in FORMER_NAMES.items()}.get(settings.solver, settings.solver)
        work = brief, self.reason, settings.seed, settings.effort, solver, settings.density
        return hashlib.sha256(repr((*work, sorted(settings.formats))).encode()).hexdigest()


@dataclass(frozen=True)
class Outcome:
    status: Status
    reason: str = ""
    notes: tuple[str, ...] = ()
    files: dict[str, bytes] = field(default_factory=dict)
    """By suffix."""
    final: bool = True
    """False when another run might end otherwise, as after a crash or at the time limit."""


def worked(brief: Brief, settings: Settings) -> Outcome:
    """Never raises for a building's own sake."""
    started = time.monotonic()
    try:
        plan = solver_core.solve(
            brief, settings.seed, effort=settings.effort, solver=settings.solver, time_limit=settings.time_limit
        )
        in_time = time.monotonic() - started < settings.time_limit
        if settings.density is not None:
            plan = solver_core.furnish(plan, settings.seed, density=settings.density)
        files = {suffix: content_of(plan, suffix) for suffix in ("svg", *settings.formats)}
    except FloorplanError as error:
        final = not isinstance(error, BackendError) and time.monotonic() - started < settings.time_limit
        return Outcome("failed", " ".join(str(error).split()), final=final)
    except Exception as error:
        return Outcome("failed", f"Floorplan itself failed ({type(error).__name__}: {error}).", final=False)
    notes = tuple(note.text if note.storey is None else f"storey {note.storey + 1}: {note.text}" for note in plan.notes)
    return Outcome("done", notes=notes, files={PLAN_SUFFIX: plan.to_json().encode(), **files}, final=in_time)


def lost(times: int) -> Outcome:
    return Outcome("failed", f"its worker died {times} times, perhaps out of memory. Run the batch again.", final=False)
