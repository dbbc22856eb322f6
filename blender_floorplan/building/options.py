"""The choices that a building is built with."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

from solver_core import InputError, Plan
from solver_core.for_blender.records import FilePath, did_you_mean, parse
from solver_core.for_blender.solids import ROOFS, Form

from ..materials.style import STYLES, Style, read_style

__all__ = ["ROOFS", "STYLES", "Options", "shaped_style"]

DEFAULT_NAME = "Building"


@dataclass(frozen=True)
class Options:
    name: str
    style: Style
    roof: str
    lights: bool
    open_doors: bool
    libraries: tuple[FilePath, ...]
    site: int | None
    """With a site, this seeds its planting."""

    @classmethod
    def checked(
        cls,
        plan: Plan,
        name: str | None,
        style: FilePath,
        roof: str,
        libraries: Sequence[FilePath],
        *,
        variation: int,
        shape: Mapping[str, object],
        lights: bool,
        open_doors: bool,
        site: bool,
    ) -> Self:
        """Raises InputError, naming the option."""
        if not isinstance(plan, Plan):
            raise InputError(f"plan: expected a Plan, not a {type(plan).__name__}. Use solve or read_plan to get one.")
        if name is not None and not (isinstance(name, str) and name.strip() and name.isprintable()):
            raise InputError(f"name: {name!r} is not printable text on one line.")
        if roof not in ROOFS:
            raise InputError(f'roof: unknown roof "{roof}". {did_you_mean(roof, ROOFS)}')
        for option, value in ("lights", lights), ("open_doors", open_doors), ("site", site):
            if not isinstance(value, bool):
                raise InputError(f"{option}: expected True or False, not {value!r}.")
        if isinstance(libraries, str) or not isinstance(libraries, Sequence):
            raise InputError(f"libraries: expected a list, not {libraries!r}.")
        name, own = name or plan.brief.name or DEFAULT_NAME, shaped_style(style, variation, shape)
        return cls(name, own, roof, lights, open_doors, tuple(libraries), variation if site else None)


def shaped_style(style: FilePath, variation: int, shape: Mapping[str, object]) -> Style:
    """A variation of a style, with those of the roof's options that are given over its own. Raises InputError."""
    if not isinstance(style, str | os.PathLike):
        raise InputError(f"style: expected a name or a path, not {style!r}.")
    if not isinstance(variation, int) or isinstance(variation, bool) or variation < 0:
        raise InputError(f"variation: expected a whole number from 0 up, not {variation!r}.")
    found = read_style(style, variation)
    given = parse(Form, {key: value for key, value in shape.items() if value is not None}, "roof")
    return replace(
        found, form=found.form.model_copy(update={key: getattr(given, key) for key in given.model_fields_set})
    )
