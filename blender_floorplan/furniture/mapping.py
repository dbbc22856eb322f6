"""The file in which a user says which asset stands for which piece, and corrects its units, facing and origin."""

from pathlib import Path
from typing import Annotated, Any, Literal

from floorplan_assets.catalogue import KINDS, MODELS, Model
from pydantic import Field, field_validator

from solver_core.for_blender.files import write_text
from solver_core.for_blender.records import Name, Number, Positive, Record, did_you_mean, load_json, parse

MAPPING_FILE = "floorplan-assets.json"
Up = Literal["z", "y"]
Nudge = Annotated[float, Field(strict=True, ge=-10, le=10)]


class Choice(Record):
    """One asset, with what is wrong with it alone."""

    asset: Annotated[str, Field(strict=True, min_length=1)]
    """A file within the library, or `file.blend#Name` for one asset in it."""
    scale: Positive | None = None
    turn: Number | None = None
    up: Up | None = None
    offset: tuple[Nudge, Nudge, Nudge] = (0.0, 0.0, 0.0)
    """Metres to move it by, once it is centred on its bounds and stands on the floor."""


class Mapping(Record):
    """What is left out is worked out from the assets."""

    version: Literal[1] = 1
    folder: Annotated[str, Field(strict=True, pattern=r"^[^\x00]+$")] = "."
    """Where the assets are, from this file."""
    scale: Positive | None = None
    """Metres in one of the assets' units."""
    turn: Number | None = None
    """Degrees anticlockwise that bring an asset's front to -y."""
    up: Up = "z"
    """The axis that points up once an asset is in Blender."""
    pieces: dict[Name, Choice | None] = Field(default_factory=dict)
    """By model or by kind. Null keeps the built-in piece."""

    @field_validator("pieces", mode="before")
    @classmethod
    def _known_pieces(cls, pieces: Any) -> Any:
        if not isinstance(pieces, dict):
            return pieces
        for name in pieces:
            if name not in MODELS and name not in KINDS:
                raise ValueError(f'no model or kind is named "{name}". {did_you_mean(name, [*KINDS, *MODELS])}')
        return {name: {"asset": value} if isinstance(value, str) else value for name, value in pieces.items()}

    def key_for(self, model: Model) -> str | None:
        return next((key for key in (model.name, model.kind.name) if key in self.pieces), None)


def read_mapping(path: Path) -> Mapping:
    """Raises InputError, naming the file, the place and the cause."""
    return parse(Mapping, load_json(path), str(path))


def save_mapping(mapping: Mapping, path: Path) -> None:
    head = mapping.model_dump_json(indent=2, exclude={"pieces"}).removesuffix("\n}")
    lines = [
        f'    "{name}": {choice.model_dump_json(exclude_defaults=True) if choice else "null"}'
        for name, choice in mapping.pieces.items()
    ]
    write_text(path, head + ',\n  "pieces": {\n' + ",\n".join(lines) + "\n  }\n}\n")
