"""The choices that a building is built with."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from solver_core import InputError, Plan
from solver_core.for_blender.records import FilePath, did_you_mean
from solver_core.for_blender.solids import ROOFS

from ..materials.style import STYLES, Style, read_style

__all__ = ["ROOFS", "STYLES", "Options"]

DEFAULT_NAME = "Building"


@dataclass(frozen=True)
class Options:
    name: str
    style: Style
    roof: str
    lights: bool
    open_doors: bool
    libraries: tuple[FilePath, ...]

    @classmethod
    def checked(
        cls,
        plan: Plan,
        name: str | None,
        style: FilePath,
        roof: str,
        lights: bool,
        open_doors: bool,
        libraries: Sequence[FilePath],
    ) -> Self:
        """Raises InputError, naming the option."""
        if not isinstance(plan, Plan):
            raise InputError(f"plan: expected a Plan, not a {type(plan).__name__}. Use solve or read_plan to get one.")
        if name is not None and not (isinstance(name, str) and name.strip() and name.isprintable()):
            raise InputError(f"name: {name!r} is not printable text on one line.")
        if roof not in ROOFS:
            raise InputError(f'roof: unknown roof "{roof}". {did_you_mean(roof, ROOFS)}')
        for option, value in ("lights", lights), ("open_doors", open_doors):
            if not isinstance(value, bool):
                raise InputError(f"{option}: expected True or False, not {value!r}.")
        if isinstance(libraries, str) or not isinstance(libraries, Sequence):
            raise InputError(f"libraries: expected a list, not {libraries!r}.")
        if not isinstance(style, str | os.PathLike):
            raise InputError(f"style: expected a name or a path, not {style!r}.")
        return cls(
            name or plan.brief.name or DEFAULT_NAME, read_style(style), roof, lights, open_doors, tuple(libraries)
        )
