"""The cells of a CSV file or a workbook, as text or numbers."""

import codecs
import csv
import io
import re
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, time, timedelta
from itertools import islice
from pathlib import Path
from typing import Any

from solver_core.errors import InputError
from solver_core.files.importers.limits import (
    MAX_COLUMNS,
    MAX_ROWS,
    MAX_TABLE_BYTES,
    MAX_UNPACKED_BYTES,
    require_at_most,
)
from solver_core.files.importers.options import ImportOptions, Tell
from solver_core.files.importers.xml_guard import scan_xml
from solver_core.model.reading import read_bytes
from solver_core.model.values import did_you_mean
from solver_core.model.vocabulary.words import kind_named
from solver_core.runtime.extras import require

SEPARATORS = ("\t", ";", ",", "|")
MARKED_ENCODINGS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
CODE_PAGES = ("cp1252", "cp1250", "cp1251", "mac_roman", "cp850")
BEFORE_XML = b"\xef\xbb\xbf\xff\xfe\0 \r\n\t"
ZIP_START = b"PK\x03\x04"
OLD_EXCEL_START = b"\xd0\xcf\x11\xe0"
SNIFFED_BYTES = 200
"""UTF-16 without a byte-order mark is recognised from this many bytes."""
BYTES_PER_ZERO = 8
"""Text with more than one zero in this many bytes is UTF-16."""
SAMPLE_CHARACTERS = 30
"""A message about the encoding quotes this many characters."""
JUDGED_CHARACTERS = 20_000
"""An encoding is judged by this many characters."""
MEGABYTE = 2**20


@dataclass(frozen=True)
class Unreadable:
    """This is a cell that is an error only if its column is needed."""

    why: str


Cell = str | float | Unreadable


@dataclass(frozen=True)
class Table:
    rows: tuple[tuple[int, tuple[Cell, ...]], ...]
    """These are the rows that are not empty, each with its number in the file."""
    sheet: str | None = None
    separator: str | None = None


def tables_in(path: Path, options: ImportOptions, tell: Tell) -> Iterator[Table]:
    """Return a workbook's sheets, or a text file as split by each separator that it might have."""
    content = read_bytes(path, MAX_TABLE_BYTES)
    if content.startswith(OLD_EXCEL_START):
        raise InputError("it is an old .xls workbook, or has a password. Save it as .xlsx or CSV without one.")
    if content.startswith(ZIP_START):
        yield from _sheets(content, options.sheet)
        return
    text = _decoded(content, options.encoding, tell)
    for separator in SEPARATORS:
        yield _split(text, separator)


def _decoded(content: bytes, encoding: str | None, tell: Tell) -> str:
    marked = next((name for mark, name in MARKED_ENCODINGS.items() if content.startswith(mark)), None)
    if not marked and not encoding and content[:SNIFFED_BYTES].count(0) > len(content[:SNIFFED_BYTES]) / BYTES_PER_ZERO:
        marked = (
            "utf-16-be" if content[:SNIFFED_BYTES:2].count(0) > content[1:SNIFFED_BYTES:2].count(0) else "utf-16-le"
        )
    try:
        return content.decode(marked or encoding or "utf-8")
    except UnicodeError as error:
        if marked or encoding:
            raise InputError(f"the text is not {marked or encoding}. Save it as UTF-8, or give --encoding.") from None
        lenient = content.decode(errors="replace")
        if sum(not char.isascii() for char in lenient) > 3 * lenient.count("\ufffd"):
            line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise InputError(f"row {line}: the text is UTF-8 but for a character here. Type it again.") from None
    readings = {page: content.decode(page, errors="replace") for page in CODE_PAGES}
    page = max(readings, key=lambda page: _plausibility(readings[page]))
    words = _words(readings[page])
    sample = max((word for word in words if not word.isascii()), key=len, default="")
    if "\ufffd" in readings[page]:
        raise InputError(
            f'the text is not UTF-8, near "{sample[:SAMPLE_CHARACTERS]}". Save it as UTF-8, or give --encoding.'
        )
    tell(
        f'the text is not UTF-8, and was read as {page}, as in "{sample[:SAMPLE_CHARACTERS]}". '
        "If that is wrong, give --encoding."
    )
    return readings[page]


def _words(text: str) -> list[str]:
    return text.translate(dict.fromkeys(map(ord, SEPARATORS), " ")).split()


def _plausibility(text: str) -> int:
    """A right reading has known room names and "m²" in it, and no stray symbols."""
    words = set(_words(text[:JUDGED_CHARACTERS]))
    foreign = [word for word in words if not word.isascii()]
    known = sum(bool(kind_named(word)) or "m²" in word for word in foreign)
    return 3 * known - sum(
        not (char.isalpha() or char.isascii() or char in "²–×\u2019\xa0") for char in "".join(foreign)
    )


def _split(text: str, separator: str) -> Table:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    rows, line = [], 1
    try:
        for cells in reader:
            if any(trimmed := tuple(cell.strip() for cell in cells[:MAX_COLUMNS])):
                rows.append((line, trimmed))
            if any(cell.count("\n") and cell.count(separator) > 1 for cell in cells) and text.count('"') % 2:
                raise InputError(f"row {line}: a quotation mark is never closed. Close or remove it.")
            line = reader.line_num + 1
            require_at_most(len(rows), MAX_ROWS, "rows", "Keep only the rooms.")
    except csv.Error as error:
        raise InputError(f"row {line}: not readable as CSV: {error}.") from None
    return Table(tuple(rows), separator=separator)


def _sheets(content: bytes, wanted: str | None) -> list[Table]:
    require("openpyxl", "Reading a workbook")
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About styles and extensions, which do not matter here.
            unpacked = sum(member.file_size for member in archive.infolist())
            require_at_most(
                unpacked / MEGABYTE, MAX_UNPACKED_BYTES // MEGABYTE, "MB unpacked", "Save only the schedule."
            )
            for member in archive.infolist():
                data = archive.read(member)
                # A part may have any name, so its content decides. Comments' boxes (VML) are often not well formed.
                if data.lstrip(BEFORE_XML).startswith(b"<") and not member.filename.endswith((".vml", ".svg")):
                    last_row = re.match(
                        rb'<row r="(\d{1,9})"', data[data.rfind(b"<row ", 0, data.rfind(b"</v>") + 1) :]
                    )
                    require_at_most(int(last_row[1]) if last_row else 0, MAX_ROWS, "rows", "Save only the schedule.")
                    scan_xml(data)
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=saved, keep_links=False)
                for saved in (True, False)
            )
            names = [sheet.title for sheet in values.worksheets if wanted or sheet.sheet_state == "visible"]
            chosen = [name for name in names if wanted is None or name.casefold() == wanted.casefold()]
            if wanted and not chosen:
                raise InputError(f'--sheet: no sheet is named "{wanted}". {did_you_mean(wanted, names)}')
            return [_sheet(values[name], formulas[name]) for name in chosen]
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, OSError, LookupError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(f"not a readable .xlsx workbook ({error}). Save it again as .xlsx or CSV.") from None


def _sheet(values: Any, formulas: Any) -> Table:
    rows = []
    for sheet in values, formulas:
        sheet.reset_dimensions()
    both = zip(values.iter_rows(max_col=MAX_COLUMNS), formulas.iter_rows(max_col=MAX_COLUMNS, values_only=True))
    for number, (saved, written) in enumerate(islice(both, 2 * MAX_ROWS), 1):
        if any(value is not None for value in written):
            require_at_most(number, MAX_ROWS, f'rows on the sheet "{values.title}"', "Choose another with --sheet.")
            width = max(index for index, value in enumerate(written) if value is not None) + 1
            cells = tuple(map(_cell, saved[:width], written))
            if any(cell != "" for cell in cells):
                rows.append((number, cells))
    return Table(tuple(rows), sheet=values.title)


def _cell(saved: Any, written: object) -> Cell:
    value = saved.value
    if value is None:
        unsaved = written is not None and saved.data_type == "n"
        return Unreadable("is a formula with no saved result. Open the workbook and save it again") if unsaved else ""
    if isinstance(value, date | time | timedelta):
        return Unreadable("was turned into a date. Format the column as text, and type it again")
    if isinstance(value, bool | str):
        return str(value).strip()
    # A unit may be only in how the number is shown, as with 130 "sq ft".
    shown = " ".join(re.findall(r'"([^"]*)"', saved.number_format.partition(";")[0])).strip()
    return f"{float(value):.6f} {shown}" if re.search(r"ft|sf|m[2²]|sq", shown.lower()) else float(value)
