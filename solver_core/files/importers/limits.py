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
"""A file may have this many SVG elements or DXF entities, with each use of a symbol or block counted."""
MAX_POINTS = 100_000
"""One line or ring may have this many points before it is cleaned."""
MAX_NESTING = 100
"""XML elements, SVG symbols and DXF blocks may be nested this deep."""
QUOTED_CHARACTERS = 40
"""A message quotes at most this many characters of a value from a file."""
NAME_CHARACTERS = 200
"""A building's name is cut to this many characters."""
TAIL_BYTES = 4096
"""The mark that ends a DXF or IFC file is looked for in this many of its last bytes."""


def require_at_most(count: float, limit: int, things: str, way_out: str) -> None:
    if count > limit:
        raise InputError(f"it has more {things} than the limit of {limit}. {way_out}")


def matches_in(path: Path, pattern: bytes, limit: int) -> int:
    """Count up to one past the limit in the file's bytes, where a library would take minutes to parse them."""
    if not path.stat().st_size:
        return 0
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
        return sum(1 for _ in islice(re.finditer(pattern, content), limit + 1))
