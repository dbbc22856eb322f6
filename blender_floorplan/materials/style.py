"""Styles say what each finish looks like. They are TOML files; the built-in ones are in styles/."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Annotated

from pydantic import Field, field_validator

from solver_core import InputError
from solver_core.for_blender.records import FilePath, Positive, Record, did_you_mean, parse
from solver_core.for_blender.solids import Finish

FOLDER = Path(__file__).parent / "styles"
STYLES = tuple(sorted(path.stem for path in FOLDER.glob("*.toml")))
BASE_STYLE = "modern"
EVERY_OTHER = "default"

Colour = Annotated[str, Field(strict=True, pattern=r"^#[0-9a-fA-F]{6}$")]
Fraction = Annotated[float, Field(strict=True, ge=0, le=1)]
Count = Annotated[int, Field(strict=True, ge=1, le=64)]


class Pattern(Record):
    """A pattern is made of rectangular units with joints between them: bricks, boards, tiles or a grid."""

    unit: tuple[Positive, Positive]
    """A unit has this length and height in metres, its joint included."""
    count: tuple[Count, Count] = (4, 4)
    """The texture repeats after this many units across and up."""
    stagger: Fraction = 0.0
    """Each row is shifted from the last by this fraction of a unit."""
    joint: Positive = 0.004
    joint_colour: Colour = "#808080"
    variation: Fraction = 0.0
    """Units differ in brightness by up to this fraction."""
    grain: Fraction = 0.0
    """The streaks along each unit have this strength."""
    lap: Fraction = 0.0
    """Each row is shaded this much by the one above, as roof tiles are."""

    @property
    def size(self) -> tuple[float, float]:
        return self.unit[0] * self.count[0], self.unit[1] * self.count[1]


class Look(Record):
    colour: Colour
    roughness: Fraction = 0.8
    metallic: Fraction = 0.0
    opacity: Fraction = 1.0
    pattern: Pattern | None = None


class _StyleFile(Record):
    finishes: dict[str, Look]

    @field_validator("finishes")
    @classmethod
    def _known(cls, finishes: dict[str, Look]) -> dict[str, Look]:
        known = [EVERY_OTHER, *(finish.name.lower() for finish in Finish)]
        for name in finishes:
            if name not in known:
                raise ValueError(f'unknown finish "{name}". {did_you_mean(name, known)}')
        return finishes


@dataclass(frozen=True)
class Swatch:
    """A swatch is a look with the name of its material."""

    name: str
    look: Look


Style = Mapping[Finish, Swatch]


def read_style(style: FilePath) -> Style:
    """Read a built-in style or a file. Finishes that it leaves out take its "default", or else the base style's."""
    path = FOLDER / f"{style}.toml" if style in STYLES else Path(style)
    if path.suffix != ".toml":
        raise InputError(
            f'style: "{style}" is neither a built-in style nor a .toml file. {did_you_mean(style, STYLES)}'
        )
    try:
        looks = _looks_in(path.read_text(encoding="utf-8"), path)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from None
    except InputError:
        raise
    except ValueError as error:
        raise InputError(f"{path}: not valid TOML: {error}.") from None
    swatches = {} if style == BASE_STYLE else dict(read_style(BASE_STYLE))
    for finish in Finish:
        key = finish.name.lower() if finish.name.lower() in looks else EVERY_OTHER
        if key in looks:
            swatches[finish] = Swatch(f"{path.stem} {key}".replace("_", " ").capitalize(), looks[key])
    return swatches


@lru_cache(maxsize=8)
def _looks_in(text: str, path: Path) -> Mapping[str, Look]:
    return parse(_StyleFile, tomllib.loads(text), str(path)).finishes
