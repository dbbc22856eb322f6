"""A room schedule, from CSV or a workbook, as the rooms of a brief."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeVar

from solver_core.errors import InputError
from solver_core.files.exporters.tables import TEXT_MARK, is_formula_like
from solver_core.files.importers.draft import Draft, distinct_names, zoned
from solver_core.files.importers.limits import QUOTED_CHARACTERS
from solver_core.files.importers.options import ImportOptions, Tell
from solver_core.files.importers.schedules.headings import MEASURES, Column, columns_of, level_named, may_be_an_area
from solver_core.files.importers.schedules.quantities import (
    BLANKS,
    NO_MAXIMUM_M2,
    decimal_mark,
    length_in,
    normal,
    unit_named,
    wish_in,
)
from solver_core.files.importers.schedules.tables import Cell, Table, Unreadable, tables_in
from solver_core.model.reading import parse
from solver_core.model.room_list import RoomBrief
from solver_core.model.values import did_you_mean
from solver_core.model.vocabulary.room_types import ROOM_TYPES
from solver_core.model.vocabulary.words import NOT_ROOMS, kind_named, plain_words

HEADER_WITHIN_ROWS = 30
TOTALS = {"total", "totals", "subtotal", "sum", "summe", "gesamt", "gesamtflache", "итого", "всего"}
REMARK_HEADINGS = {"note", "notes", "comment", "comments", "remark", "remarks", "description", "bemerkung"}
LARGEST_LIKELY_M2 = {"bathroom": 30, "toilet": 15, "bedroom": 70, "kitchen": 70}
"""Beyond these, a bare number may be square feet."""
ERRORS_SHOWN = 5

T = TypeVar("T")


@dataclass(frozen=True)
class _Row:
    number: int
    cells: Sequence[Cell]
    columns: Mapping[str, Column]
    decimal: str | None
    unit: float | None

    def text(self, role: str) -> str:
        column = self.columns.get(role)
        cell = self.cells[column.index] if column and column.index < len(self.cells) else ""
        if isinstance(cell, Unreadable):
            raise InputError(f'row {self.number}: the cell under "{self.columns[role].heading}" {cell.why}.')
        text = " ".join(cell.replace("\u200b", "").split()) if isinstance(cell, str) else f"{cell:.10g}"
        if text.startswith(TEXT_MARK) and is_formula_like(text):
            return text[1:].strip()
        return "" if normal(text) in BLANKS else text

    def measure(self, role: str, reader: Callable[[str, float, str | None], T]) -> T | None:
        if not (text := self.text(role)):
            return None
        column = self.columns[role]
        unit = unit_named(normal(self.text("unit"))) or column.unit or self.unit or 1.0
        try:
            return reader(text, unit, "." if isinstance(self.cells[column.index], float) else self.decimal)
        except InputError as error:
            raise InputError(
                f'row {self.number}: "{text[:QUOTED_CHARACTERS]}" under "{column.heading}" {error}.'
            ) from None


@dataclass(frozen=True)
class _Entry:
    room: Draft
    zone: str | None
    level: int | None
    row: int


def read_schedule(path: Path, options: ImportOptions, tell: Tell) -> dict[int, list[Draft]]:
    """Return the rooms of each storey from the lowest up, under its level. With no storeys named, all are on 0."""
    table, start, columns = _chosen(list(tables_in(path, options, tell)))
    header = table.rows[start][1]
    used = {column.index for column in columns.values()}
    unused = [cell for index, cell in enumerate(header) if index not in used and isinstance(cell, str) and cell]
    if unused:
        tell(f"these columns were not used: {', '.join(unused)}.")
    if not set(MEASURES) & set(columns):
        if doubtful := next(filter(may_be_an_area, unused), None):
            raise InputError(f'the heading "{doubtful}" is not understood. Head it "Area (m²)" or "Area (sq ft)".')
        tell('no column is headed "Area", so the rooms get their usual sizes.')
    body = [(number, cells) for number, cells in table.rows[start + 1 :] if cells != header]
    measured = [columns[role].index for role in MEASURES if role in columns]
    texts = [cell for _, cells in body for at, cell in enumerate(cells) if at in measured and isinstance(cell, str)]
    decimal = options.decimal or decimal_mark(texts)
    for number, cells in body if table.separator else ():
        if any(cells[len(header) :]):
            raise InputError(
                f'row {number}: it has more cells than the header. Put quotes round a value with "{table.separator}".'
            )
        if table.separator == ",":
            _refuse_split_numbers(number, cells, header, measured)
    entries = list(_entries([_Row(number, cells, columns, decimal, options.unit) for number, cells in body], tell))
    if not entries:
        raise InputError(f"no rooms are listed under the header in row {table.rows[start][0]}.")
    unsized = [entry.room["name"] for entry in entries if not {"area", "size"} & set(entry.room)]
    if measured and unsized:
        tell(f"these rooms have no area, and get their usual sizes: {', '.join(unsized)}.")
    _question_square_feet(entries, tell)
    return _by_storey(entries, tell)


def _refuse_split_numbers(number: int, cells: Sequence[Cell], header: Sequence[Cell], measured: list[int]) -> None:
    """A decimal comma without quotes moves the decimals into the next column."""
    for at in measured:
        text = ",".join(map(str, cells[at : at + 2]))
        among_remarks = any(REMARK_HEADINGS.intersection(plain_words(str(cell))) for cell in header[at + 1 : at + 2])
        if re.fullmatch(r"\d+,\d{1,3}(\s*m[2²])?", text) and (among_remarks or len(cells) > len(header)):
            raise InputError(f'row {number}: "{text}" may be one number. Put quotes round it, or use a decimal point.')


def _chosen(tables: Sequence[Table]) -> tuple[Table, int, dict[str, Column]]:
    """Return the table with the best header row, the index of that row, and its columns."""
    headed = []
    for table in tables:
        rows = [(columns_of(cells), index) for index, (_, cells) in enumerate(table.rows[:HEADER_WITHIN_ROWS])]
        columns, index = max(rows, key=lambda row: len(row[0]), default=({}, 0))
        if columns:
            headed.append((table, index, columns))
    if not headed:
        raise InputError(
            f'none of its first {HEADER_WITHIN_ROWS} rows is a header with a "Room" or "Name" column. '
            'Add one above the rooms, such as "Room, Area".'
        )
    sheets = [table.sheet for table, _, columns in headed if table.sheet and len(columns) > 1]
    if len(sheets) > 1:
        choices = "\n".join(f'  --sheet "{name}"' for name in sheets)
        raise InputError(f"{len(sheets)} sheets hold a schedule. Choose one:\n{choices}")
    return max(headed, key=lambda found: (len(found[2]), len(found[0].rows[found[1]][1])))


def _entries(rows: Sequence[_Row], tell: Tell) -> Iterator[_Entry]:
    level, errors = None, []
    for row in rows:
        try:
            name = row.text("name") or row.text("type")
            filled = [cell for cell in row.cells if cell != ""]
            opening = plain_words(name or str(filled[0]))[:2]
            typed = row.text("name") and kind_named(row.text("type"))
            if not typed and (TOTALS.intersection(opening) or (len(filled) == 1 and name.startswith("#"))):
                continue
            if len(filled) == 1 and not kind_named(name) and (heading := _level_heading(str(filled[0]))) is not None:
                level = heading
                continue
            if (label := row.text("storey")) and (level := level_named(label)) is None:
                raise InputError(
                    f'row {row.number}: the storey "{label[:QUOTED_CHARACTERS]}" is not known. Give it a number.'
                )
            if not name and any(row.text(role) for role in MEASURES) and row is not rows[-1]:
                raise InputError(f"row {row.number}: the room has no name. Name it, or remove the row.")
            if not name or (len(filled) == 1 and len(row.columns) > 1 and _is_remark(name)):
                tell(f'row {row.number} names no room, and was left out: "{str(filled[0])[:QUOTED_CHARACTERS]}".')
            elif room := _room(row, name, tell):
                yield _Entry(room, row.text("zone") or None, level, row.number)
        except InputError as error:
            errors.append(str(error))
            if len(errors) == ERRORS_SHOWN:
                break
    if errors:
        raise InputError("\n".join(errors))


def _level_heading(text: str) -> int | None:
    return level_named(text) if plain_words(text) else None


def _is_remark(text: str) -> bool:
    return not kind_named(text) or ":" in text or len(text.split()) > 4


def _room(row: _Row, name: str, tell: Tell) -> Draft | None:
    stated = row.text("type")
    kind = kind_named(stated or name)
    if kind is None and (kind := kind_named(name)):
        tell(
            f'row {row.number}: the type "{stated[:QUOTED_CHARACTERS]}" is not known, '
            f'so "{name}" is a {kind} by its name.'
        )
    if kind is None:
        way_out = did_you_mean(stated or name, ROOM_TYPES)
        raise InputError(
            f'row {row.number}: the type of "{name[:QUOTED_CHARACTERS]}" is not known. Give it under "Type". {way_out}'
        )
    if kind in NOT_ROOMS:
        tell(f'row {row.number}: "{name}" is a {kind}, not a room, and was left out.')
        return None
    room: Draft = {"name": name, "type": kind, **_size(row)}
    if count := row.text("count"):
        if not (whole := re.fullmatch(r"[x×]?\s*(\d{1,9})(?:[.,]0{1,2})?\s*[x×]?", count)):
            raise InputError(f'row {row.number}: the count "{count[:QUOTED_CHARACTERS]}" is not a whole number.')
        if not int(whole[1]):
            tell(f'row {row.number}: "{name}" has a count of 0, and was left out.')
            return None
        room |= {"count": int(whole[1])} if int(whole[1]) > 1 else {}
    parse(RoomBrief, room, f"row {row.number}")
    return room


def _size(row: _Row) -> Draft:
    wish: Draft = row.measure("area", wish_in) or {}
    least, most = ((row.measure(role, wish_in) or {}).get("area") for role in ("least", "most"))
    if least is not None or most is not None:
        if isinstance(least, list) or isinstance(most, list):
            raise InputError(f"row {row.number}: a minimum or a maximum is one number, not a range.")
        wish = {"area": [least or 0, NO_MAXIMUM_M2 if most is None else most]}
    width, depth = (row.measure(role, length_in) for role in ("width", "depth"))
    if width is not None and depth is not None:
        wish["size"] = [width, depth]
    elif (width, depth) != (None, None) and not wish:
        raise InputError(f"row {row.number}: give both the width and the depth, or an area.")
    return {
        key: [round(one, 2) for one in value] if isinstance(value, list) else round(value, 2)
        for key, value in wish.items()
    }


def _question_square_feet(entries: Sequence[_Entry], tell: Tell) -> None:
    for entry in entries:
        area = entry.room.get("area", 0)
        if (least := area[0] if isinstance(area, list) else area) > LARGEST_LIKELY_M2.get(entry.room["type"], least):
            name = entry.room["name"]
            tell(f'row {entry.row}: "{name}" is {least:g} m². If the areas are in square feet, give --units ft.')
            return


def _by_storey(entries: list[_Entry], tell: Tell) -> dict[int, list[Draft]]:
    levels = sorted({entry.level for entry in entries if entry.level is not None})
    if len(levels) > 1 and entries[0].level is None:
        raise InputError(f"row {entries[0].row}: the room has no storey, but later ones have. Give it one.")
    storeys = {}
    for level in levels if len(levels) > 1 else [None]:
        own = [entry for entry in entries if level is None or entry.level == level]
        for index, name in enumerate(distinct_names([entry.room["name"] for entry in own])):
            if name != own[index].room["name"]:
                tell(f'row {own[index].row}: the name is used twice, so this room is "{name}".')
                own[index] = replace(own[index], room=own[index].room | {"name": name})
        storeys[level or 0] = zoned([(entry.zone, entry.room) for entry in own])
    return storeys
