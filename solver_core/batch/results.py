"""What a batch keeps in its folder: each building's files, a receipt for each, and the report."""

import json
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Literal

from solver_core.batch.jobs import PLAN_SUFFIX, Job, Outcome, Settings, Status
from solver_core.batch.sources import Jobs
from solver_core.errors import InputError
from solver_core.files.exporters.tables import csv_text
from solver_core.files.output.delivery import ForeignFileError, delivering, require_replaceable
from solver_core.model.reading import load_json, parse
from solver_core.model.values import XY, Record
from solver_core.runtime.writing import write_text

RECEIPTS = ".receipts"
REPORT_VERSION = 1
REPORT_JSON, REPORT_CSV = "report.json", "report.csv"


class Result(Record):
    """A line of the report."""

    name: str
    status: Status
    reason: str = ""
    building: str | None = None
    storeys: int | None = None
    area: float | None = None
    """The area inside the lowest storey's outline, in square metres."""
    party_walls: int | None = None
    at: XY = (0, 0)
    turn: float = 0
    on_map: XY | None = None
    files: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()


class Receipt(Record):
    """Written after a building's files, so it stands only for work that is whole."""

    version: Literal[1] = 1
    fingerprint: str
    status: Status
    reason: str
    notes: tuple[str, ...]
    suffixes: tuple[str, ...]


def earlier_result(job: Job, settings: Settings, folder: Path) -> Result | None:
    """Return the result of an earlier run, if the job is the same and its files are still there."""
    with suppress(InputError):
        receipt = parse(Receipt, load_json(_receipt_path(job, folder)), job.name)
        outcome = Outcome(receipt.status, receipt.reason, receipt.notes, dict.fromkeys(receipt.suffixes, b""))
        result = result_of(job, outcome)
        paths = [folder / name for name in result.files]
        if receipt.fingerprint == job.fingerprint(settings) and all(
            one.is_file() and one.stat().st_size for one in paths
        ):
            return result
    return None


def sparing_foreign_files(jobs: Jobs, settings: Settings, folder: Path) -> Jobs:
    """Return the same jobs, of which one fails unsolved if its files would replace any that Floorplan did not write."""

    def checked(number: int) -> Job:
        job = jobs.job(number)
        try:
            if job.brief and not earlier_result(job, settings, folder):
                suffixes = PLAN_SUFFIX, "svg", *settings.formats
                require_replaceable(folder / f"{job.name}.{suffix}" for suffix in suffixes)
        except ForeignFileError as error:
            return replace(job, brief=None, status="failed", reason=str(error))
        return job

    return Jobs(jobs.count, checked)


def stored(job: Job, outcome: Outcome, settings: Settings, folder: Path) -> Result:
    """Write the building's files and then its receipt. It fails alone if one of its names is somebody else's."""
    result, path = result_of(job, outcome), _receipt_path(job, folder)
    try:
        with delivering(folder) as delivery:
            for name, content in zip(result.files, outcome.files.values()):
                delivery.add(name, content)
            with suppress(FileNotFoundError, NotADirectoryError):
                path.unlink()
    except ForeignFileError as error:
        return result_of(replace(job, reason=""), Outcome("failed", str(error)))
    if outcome.final:
        facts = {"status": outcome.status, "reason": outcome.reason, "notes": outcome.notes}
        receipt = Receipt.model_validate(
            {"fingerprint": job.fingerprint(settings), "suffixes": (*outcome.files,), **facts}
        )
        write_text(path, receipt.model_dump_json() + "\n")
    return result


def result_of(job: Job, outcome: Outcome) -> Result:
    ground = job.brief and job.brief.storeys[0]
    explained = job.brief and job.reason and outcome.status == "failed"
    return Result(
        name=job.name,
        status=outcome.status,
        reason=f"{job.reason}: {outcome.reason}" if explained else outcome.reason,
        building=job.brief.building if job.brief else None,
        storeys=len(job.brief.storeys) if job.brief else None,
        area=round(ground.polygon.area, 1) if ground else None,
        party_walls=len(ground.party_walls) if ground else None,
        files=tuple(f"{job.name}.{suffix}" for suffix in outcome.files),
        notes=(*job.notes, *outcome.notes),
        **vars(job.place),
    )


def write_report(results: Sequence[Result], folder: Path) -> list[Path]:
    """It holds no timings, so the same batch gives the same bytes however it was run."""
    lines = ",\n".join("  " + json.dumps(result.model_dump(mode="json"), ensure_ascii=False) for result in results)
    counts = json.dumps(tally(results))
    report = f'{{"version": {REPORT_VERSION}, "counts": {counts}, "buildings": [\n{lines}\n]}}\n'
    rows = [
        (one.name, one.status, one.building, one.storeys, one.area, one.party_walls, one.reason, " ".join(one.notes))
        for one in results
    ]
    header = "Name", "Status", "Building", "Storeys", "Area (m²)", "Party walls", "Reason", "Notes"
    with delivering(folder) as delivery:
        delivery.add(REPORT_JSON, report)
        delivery.add(REPORT_CSV, csv_text([header, *rows]))
    return delivery.paths


def tally(results: Sequence[Result]) -> dict[str, int]:
    return {"done": 0, "failed": 0, "skipped": 0} | Counter(str(result.status) for result in results)


def _receipt_path(job: Job, folder: Path) -> Path:
    return folder / RECEIPTS / f"{job.name}.json"
