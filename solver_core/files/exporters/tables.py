"""Tables as CSV that spreadsheets open safely."""

import csv
import io
from collections.abc import Iterable, Sequence

from solver_core.files.room_schedule import schedule_of
from solver_core.model.plan import Plan

FORMULA_STARTS = ("=", "+", "-", "@")
TEXT_MARK = "'"


def to_csv(plan: Plan) -> str:
    """Return the room schedule, which `floorplan import` reads back."""
    rows = [
        (
            row.storey + 1,
            row.name,
            row.type,
            plan.storeys[row.storey].room(row.name).zone,
            *(round(value, 2) for value in (row.area, row.net_area, row.width)),
        )
        for row in schedule_of(plan)
    ]
    return csv_text([("Storey", "Room", "Type", "Zone", "Area (m²)", "Net area (m²)", "Clear circle (m)"), *rows])


def csv_text(rows: Iterable[Sequence[object]]) -> str:
    """Return the rows as CSV, after a byte-order mark, which is what makes Excel read UTF-8."""
    text = io.StringIO()
    csv.writer(text).writerows([_inert(cell) for cell in row] for row in rows)
    return "\ufeff" + text.getvalue()


def is_formula_like(text: str) -> bool:
    return text.lstrip(TEXT_MARK).lstrip().startswith(FORMULA_STARTS)


def _inert(cell: object) -> object:
    return TEXT_MARK + cell if isinstance(cell, str) and is_formula_like(cell) else cell
