"""The most that an imported file may hold. Those of briefs themselves are in `model` and `formats.reading`."""

import mmap
import re
from itertools import islice
from pathlib import Path

from solver_core.errors import InputError

MEGABYTE = 2**20
MAX_TABLE_BYTES = 8 * MEGABYTE
MAX_UNPACKED_BYTES = 32 * MEGABYTE
MAX_SVG_BYTES = 16 * MEGABYTE
MAX_DXF_BYTES = 64 * MEGABYTE
MAX_IFC_BYTES = 256 * MEGABYTE
MAX_ROWS = 20_000
MAX_COLUMNS = 200
MAX_SHAPES = 200_000
"""Elements of an SVG or entities of a DXF, with each use of a symbol or block counted."""
MAX_POINTS = 100_000
"""Of one line or ring, before it is cleaned."""
MAX_NESTING = 100
"""Of XML elements, SVG symbols and DXF blocks."""


def require_at_most(count: float, limit: int, things: str, way_out: str) -> None:
    if count > limit:
        raise InputError(f"it has more {things} than the limit of {limit}. {way_out}")


def matches_in(path: Path, pattern: bytes, limit: int) -> int:
    """Counts up to one past the limit in the file's bytes, where a library would take minutes to parse them."""
    if not path.stat().st_size:
        return 0
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
        return sum(1 for _ in islice(re.finditer(pattern, content), limit + 1))
