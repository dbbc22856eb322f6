"""Plans many buildings in one run, and reports on them."""

from solver_core.batch.jobs import DEFAULT_TIME_LIMIT_S, Settings
from solver_core.batch.results import REPORT_CSV, REPORT_JSON, Result, sparing_foreign_files, tally, write_report
from solver_core.batch.running import run_batch
from solver_core.batch.sources import jobs_in

__all__ = [
    "DEFAULT_TIME_LIMIT_S",
    "REPORT_CSV",
    "REPORT_JSON",
    "Result",
    "Settings",
    "jobs_in",
    "run_batch",
    "sparing_foreign_files",
    "tally",
    "write_report",
]
