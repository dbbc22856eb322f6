"""Styles give a building its form, and each finish its look. They are TOML files; the built-in ones are in styles/."""

import random
import tomllib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field, ValidationInfo, field_validator

from solver_core import InputError
from solver_core.for_blender.records import AssetPath, FilePath, Positive, Record, did_you_mean, parse
from solver_core.for_blender.solids import SOCKET_NAMES, Finish, Form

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
    colour: Colour = "#bfbfbf"
    roughness: Fraction = 0.8
    metallic: Fraction = 0.0
    opacity: Fraction = 1.0
    pattern: Pattern | None = None
    image: AssetPath | None = Field(None, exclude_if=lambda value: value is None)
    """A picture of the user's, which is repeated in place of the colour."""
    size: tuple[Positive, Positive] | None = Field(None, exclude_if=lambda value: value is None)
    """The metres that one copy of it covers. By default it is one metre square."""
    material: AssetPath | None = Field(None, exclude_if=lambda value: value is None)
    """A material of the open file, or `file.blend#Name`, which takes the place of all the other keys."""


class _StyleFile(Record):
    like: str = BASE_STYLE
    """The built-in style that supplies what this one leaves out."""
    finishes: dict[str, Look] = Field(default_factory=dict)
    form: Form = Form()
    assets: dict[str, AssetPath] = Field(default_factory=dict)
    """Models for doors and windows, by what they stand in for."""

    @field_validator("like")
    @classmethod
    def _built_in(cls, name: str) -> str:
        if name not in STYLES:
            raise ValueError(f'no built-in style is named "{name}". {did_you_mean(name, STYLES)}')
        return name

    @field_validator("finishes", "assets")
    @classmethod
    def _known(cls, table: dict[str, Any], info: ValidationInfo) -> dict[str, Any]:
        finishes = [EVERY_OTHER, *(finish.name.lower() for finish in Finish)]
        what, known = ("finish", finishes) if info.field_name == "finishes" else ("door or window", SOCKET_NAMES)
        for name in (name for name in table if name not in known):
            raise ValueError(f'unknown {what} "{name}". {did_you_mean(name, known)}')
        return table


@dataclass(frozen=True)
class Swatch:
    """A swatch is a look with the name of its material."""

    name: str
    look: Look


@dataclass(frozen=True)
class Style:
    swatches: Mapping[Finish, Swatch]
    form: Form
    assets: Mapping[str, str]


def read_style(style: FilePath, variation: int = 0) -> Style:
    """Read a built-in style or a file. Finishes that it leaves out take its "default", or else its base style's.

    Where it lists several values, `variation` picks one. With 0 that is the first.
    """
    path = FOLDER / f"{style}.toml" if style in STYLES else Path(style)
    if path.suffix != ".toml":
        raise InputError(
            f'style: "{style}" is neither a built-in style nor a .toml file. {did_you_mean(style, STYLES)}'
        )
    try:
        own = _varied(path.read_text(encoding="utf-8-sig"), path, variation)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from None
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: not valid TOML: {error}.") from None
    base = Style({}, Form(), {}) if style == BASE_STYLE else read_style(own.like, variation)
    swatches = dict(base.swatches)
    for finish in Finish:
        key = finish.name.lower() if finish.name.lower() in own.finishes else EVERY_OTHER
        if look := own.finishes.get(key):
            files = {name: _beside(path, file) for name in ("image", "material") if (file := getattr(look, name))}
            look = look.model_copy(
                update={name: file for name, file in files.items() if name == "image" or "#" in file}
            )
            swatches[finish] = Swatch(f"{path.stem} {key}".replace("_", " ").capitalize(), look)
    form = base.form.model_copy(update={key: getattr(own.form, key) for key in own.form.model_fields_set})
    return Style(swatches, form, {name: _beside(path, file) for name, file in own.assets.items()})


def summary_of(style: str) -> str:
    """What the first line of a built-in style says of it."""
    return (FOLDER / f"{style}.toml").read_text(encoding="utf-8").removeprefix("# ").partition(".")[0]


def _beside(path: Path, file: str) -> str:
    return str(path.absolute().parent / file.replace("\\", "/"))


@lru_cache(maxsize=32)
def _varied(text: str, path: Path, variation: int) -> _StyleFile:
    """Every value of every list is checked, so that a fault does not wait for one variation."""
    data, lengths = tomllib.loads(text), [1]

    def picked(value: Any, place: tuple[str, ...], choose: Callable[[tuple[str, ...], int], int]) -> Any:
        may_vary = len(place) == 2 or (len(place) == 3 and place[-1] == "colour")
        if isinstance(value, list) and value and may_vary and place[-1] != "gables":
            lengths.append(len(value))
            value = value[choose(place, len(value)) % len(value)]
        if isinstance(value, dict):
            return {key: picked(item, (*place, key), choose) for key, item in value.items()}
        return value

    number = 0
    while number < max(lengths):
        parse(_StyleFile, picked(data, (), lambda place, count, number=number: number), str(path))  # type: ignore[misc]
        number += 1
    chosen = picked(data, (), lambda place, count: variation and random.Random(f"{variation} {place}").randrange(count))
    return parse(_StyleFile, chosen, str(path))
