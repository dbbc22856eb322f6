"""What an import can be told. This module loads no library, so that the command line and Blender can list it."""

import codecs
import math
from collections.abc import Callable
from dataclasses import dataclass

from solver_core.errors import InputError

Tell = Callable[[str], None]
"""This function is given each change or assumption that the user should know of."""

METRES_PER_UNIT = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}


@dataclass(frozen=True)
class ImportOptions:
    """Each option answers one question that a file may leave open, and is named as on the command line."""

    units: str | None = None
    """This is one of METRES_PER_UNIT, or the number of metres in a unit."""
    scale: float | None = None
    """This is the N of an SVG page drawn at 1:N."""
    layer: str | None = None
    pick: str | None = None
    """This is a candidate's number or name."""
    holes: bool = False
    """This says whether closed shapes inside a drawing's outline are courtyards."""
    storeys: int | None = None
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    """This is the decimal mark, "." or ","."""

    def __post_init__(self) -> None:
        if not 0 < (1 if self.unit is None else self.unit) < math.inf:
            raise InputError(f'--units: "{self.units}" is not {", ".join(METRES_PER_UNIT)} or a number of metres.')
        if self.scale is not None and not 0 < self.scale < math.inf:
            raise InputError(f"--scale: {self.scale:g} is not above 0. For a drawing at 1:100, give 100.")
        if self.storeys is not None and self.storeys < 1:
            raise InputError(f"--storeys: a building has at least 1, not {self.storeys}.")
        if self.decimal not in (None, ".", ","):
            raise InputError(f'--decimal: "{self.decimal}" is neither "." nor ",".')
        try:
            "".encode(codecs.lookup(self.encoding or "utf-8").name)
        except (LookupError, ValueError):
            raise InputError(f'--encoding: "{self.encoding}" is unknown. Give one such as cp1252 or cp1251.') from None

    @property
    def unit(self) -> float | None:
        """Return the metres in a unit of the file, if they were given."""
        if self.units is None:
            return None
        try:
            return METRES_PER_UNIT.get(self.units.lower()) or float(self.units)
        except ValueError:
            return math.nan
