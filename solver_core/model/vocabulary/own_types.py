"""The room types that a user defines, and the vocabulary that they make together with the built-in ones."""

import difflib
import json
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Annotated, Any, Literal, Self

from floorplan_assets.catalogue import KINDS, MODELS
from pydantic import AfterValidator, Field, model_validator

from solver_core.model.opening_types import AssetPath
from solver_core.model.values import Flag, Limited, Name, Record, did_you_mean
from solver_core.model.vocabulary.needs import ANY_CIRCULATION, ENTRY, Access, Finishing, RoomType, TypeName
from solver_core.model.vocabulary.room_types import ROOM_TYPES, VOID
from solver_core.model.vocabulary.words import plain_words, type_meant, type_named

MAX_TYPES, MAX_RULES = 500, 40
TYPO_LIKENESS = 0.75
"""An unknown word that is at least this like a type is taken for a slip of the pen."""
Side = Annotated[Limited, Field(ge=0.02, le=20)]
Place = Literal["wall", "corner", "lining", "free", "rows"]


class FurnitureRule(Record):
    """One thing that the rooms of a type get."""

    model: Name
    """A model or kind of the catalogue, or with `size` a piece of the user's own."""
    size: tuple[Side, Side, Side] | None = None
    """The width, depth and height in metres of a piece that the catalogue lacks."""
    asset: AssetPath | None = None
    """Its .blend or glTF file, as `file.blend#Name` for one asset in it. By default the libraries are searched."""
    place: Place = "wall"
    """Against a wall, in a corner, side by side along the walls, anywhere on the floor, or in rows across it."""
    count: int = Field(1, strict=True, ge=1, le=400)
    per_area: Limited | None = Field(None, ge=0.25, le=1000)
    """One for each so many square metres, in place of a count."""
    seats: int = Field(0, strict=True, ge=0, le=20)
    """The chairs that stand at it."""
    essential: Flag = False
    """It is placed before the others, and a note says so if it finds no place."""

    @model_validator(mode="after")
    def _model_is_known(self) -> Self:
        known = self.model in MODELS or self.model in KINDS
        if known and (self.size or self.asset):
            raise ValueError(f'"{self.model}" is in the catalogue. Give a piece of your own another name')
        if not known and not self.size:
            way_out = did_you_mean(self.model, sorted({*MODELS, *KINDS}))
            raise ValueError(f'the catalogue has no "{self.model}". {way_out} For a piece of your own, give its "size"')
        return self


class OwnType(Record):
    """A room type of the user's. What it leaves out is as in the built-in type that it is like."""

    like: Name | None = None
    """The built-in type that it takes after. By default, the one that its own name tells."""
    words: tuple[Name, ...] = Field((), max_length=50)
    """Other names that tell this type."""
    usual_area: Limited | None = Field(None, ge=0.5, le=100_000)
    """The square metres of a room whose brief gives no size."""
    min_width: Limited | None = Field(None, ge=0.85, le=100)
    """The diameter in metres of a circle that must fit in the room."""
    good_width: Limited | None = Field(None, ge=0.85, le=100)
    """The width in metres below which the room is awkward to furnish."""
    daylight: Flag | None = None
    """Whether it must have a window."""
    glazing: Limited | None = Field(None, ge=0, le=1)
    """Its glass area over its floor area, where it has a facade."""
    sill: Limited | None = Field(None, ge=0, le=10)
    """The height in metres of the lower edge of its windows."""
    through: Flag | None = None
    """Whether people may walk through it to other rooms."""
    reached_from: tuple[Name, ...] | None = Field(None, max_length=20)
    """The built-in types that its door should lead to, the best first. "circulation" is any hall or corridor."""
    beside: tuple[Name, ...] | None = Field(None, max_length=20)
    """It should share a wall with a room of one of these built-in types."""
    door_width: Limited | None = Field(None, ge=0.7, le=4)
    """The width in metres of its door."""
    vehicle_door: Limited | None = Field(None, ge=0, le=12)
    """The width in metres of a further door, from outside, for a vehicle. 0 means none."""
    finish: Finishing | None = None
    """The set of floor and wall finishes that it has."""
    colour: Annotated[str, Field(strict=True, pattern=r"^#[0-9a-fA-F]{6}$")] | None = None
    """Its colour in drawings, as "#rrggbb"."""
    furniture: tuple[FurnitureRule, ...] | None = Field(None, max_length=MAX_RULES)
    """What its rooms get, in order, in place of the usual furniture. An empty list leaves them empty."""

    @model_validator(mode="after")
    def _types_are_known(self) -> Self:
        if self.like and not type_meant(self.like):
            raise ValueError(f'like: no built-in type is named "{self.like}". {did_you_mean(self.like, ROOM_TYPES)}')
        known = [*ROOM_TYPES, ANY_CIRCULATION]
        for key in "reached_from", "beside":
            for name in (name for name in getattr(self, key) or () if name not in known):
                raise ValueError(f'{key}: no built-in type is named "{name}". {did_you_mean(name, known)}')
        return self

    def base(self, name: str) -> str | None:
        """The built-in type that it takes after, if it has this name."""
        return type_meant(self.like or name)

    def needs(self, name: str) -> RoomType:
        kind = ROOM_TYPES[self.base(name) or ""]
        apart = "like", "words", "through", "furniture"
        changes: dict[str, Any] = {key: value for key, value in self if value is not None and key not in apart}
        if self.through is not None and self.through != kind.walk_through:
            changes["access"] = Access.SHARED if self.through else Access.PRIVATE
        if self.min_width:
            changes = {"firm_width": True, "good_width": max(kind.good_width, self.min_width)} | changes
        if self.daylight and not kind.glazing:
            changes = {"glazing": ROOM_TYPES["study"].glazing} | changes
        if self.daylight is not None:
            changes["window"] = "required" if self.daylight else "possible"
        return replace(kind, **changes)


def _each_has_a_base(types: dict[str, OwnType]) -> dict[str, OwnType]:
    for name, own in types.items():
        if name in (VOID, ANY_CIRCULATION, ENTRY, "zone"):
            raise ValueError(f'the name "{name}" has a meaning of its own. Rename the type')
        if not (base := own.base(name)):
            raise ValueError(f'"{name}" needs "like", the built-in type that it takes after, as in {_example(name)}')
        if name in ROOM_TYPES and ROOM_TYPES[name].circulation and base != name:
            raise ValueError(f'the solver adds rooms of type "{name}", so it cannot be like another. Rename it')
        if own.through is False and ROOM_TYPES[base].circulation:
            raise ValueError(f'"{name}" is like a {base}, which people walk through. Drop "through"')
    return types


OwnTypes = Annotated[dict[Name, OwnType], Field(max_length=MAX_TYPES), AfterValidator(_each_has_a_base)]


class TypesFile(Record):
    """Room types to share between briefs."""

    schema_address: str | None = Field(None, alias="$schema", exclude=True)
    """Where editors find the JSON Schema."""
    version: Literal[1] = 1
    room_types: OwnTypes

    def to_json(self) -> str:
        data = {"version": self.version} | self.model_dump(mode="json", exclude_defaults=True)
        return json.dumps(data, indent=2, ensure_ascii=False) + "\n"


def _example(name: str) -> str:
    return f'"room_types": {{"{name}": {{"like": "storage"}}}}'


class Vocabulary:
    """The types that one brief knows."""

    def __init__(self, own: Mapping[str, OwnType]) -> None:
        self._definitions = own
        self._own = {name: TypeName(name, one.needs(name)) for name, one in own.items()}
        self._words = {" ".join(plain_words(word)): name for name, one in own.items() for word in (*one.words, name)}
        self._known: dict[str, str | None] = dict(self._own)

    @property
    def names(self) -> list[str]:
        return list(ROOM_TYPES | self._own)

    def find(self, word: str) -> str | None:
        """The word as a type that carries its needs, or None if it is neither a type nor an everyday name of one."""
        if (word := str(word)) not in self._known:
            meant = self._meant(word)
            kind = meant and (self._own[meant].kind if meant in self._own else ROOM_TYPES[meant])
            self._known[word] = None if not kind else word if word == meant else TypeName(word, kind)
        return self._known[word]

    def definition_of(self, word: str) -> OwnType | None:
        """What the brief says of the type that a word stands for, or else of the built-in one that this is like."""
        if not self._definitions or not (meant := self._meant(word)):
            return None
        own = self._definitions.get(meant)
        return self._definitions.get(own.base(meant) or "", own) if own and own.furniture is None else own

    def _meant(self, word: str) -> str | None:
        known = word in ROOM_TYPES or word in self._own
        return str(word) if known else self._words.get(" ".join(plain_words(word))) or type_meant(word)

    def told_by(self, name: str, *, in_home: bool) -> str | None:
        """The type that a room's name tells. The user's own words come first, and the longest of them."""
        text = f" {' '.join(plain_words(name))} "
        own = max((words for words in self._words if words and f" {words} " in text), key=len, default=None)
        meant = self._words[own] if own else type_named(name, in_home=in_home)
        return meant and self.find(meant)

    def unknown(self, word: str) -> str:
        """Says that a word is no type, and how to make it one."""
        return f'unknown room type "{word}". {self._ways_out(word)}'

    def untold(self, name: str) -> str:
        """Says that a name tells no type, and how to give it one."""
        return f'"{name}" needs a "type", since its name tells none. {self._ways_out(name)}'

    def _ways_out(self, word: str) -> str:
        near = difflib.get_close_matches(word.casefold(), self.names, n=1, cutoff=TYPO_LIKENESS)
        first = f'Did you mean "{near[0]}"?' if near else "`floorplan types` lists the built-in ones."
        return f"{first} To define your own, add to the brief: {_example(word)}"


@lru_cache(maxsize=32)
def _vocabulary(own: tuple[tuple[str, OwnType], ...]) -> Vocabulary:
    return Vocabulary(dict(own))


def vocabulary_of(own: Mapping[str, OwnType]) -> Vocabulary:
    return _vocabulary(tuple(own.items()))
