"""The plan: the only thing that passes between solving, furnishing, drawing and building."""

from __future__ import annotations

from typing import Any, Literal, Self

import shapely
from pydantic import Field, field_validator, model_validator

from solver_core.model.brief import MAX_STOREYS, Brief, StoreyBrief
from solver_core.model.elements import Door, Piece, Room, Window, is_unset
from solver_core.model.typed_rooms import typed_rooms
from solver_core.model.values import (
    XY,
    Name,
    Record,
    Ring,
    did_you_mean,
    indented,
)
from solver_core.model.vocabulary.room_types import level_type


class Marker(Record):
    """A place that matters to a game."""

    kind: Literal["spawn", "key", "goal"]
    room: Name
    point: XY
    name: Name | None = None
    """A key has the name of its lock."""


class Note(Record):
    """Something that gave way or was added, which the user should know."""

    kind: Name
    text: str
    storey: int | None = None
    """Counted from 0."""
    room: Name | None = None


class Storey(Record):
    """One laid-out storey."""

    outline: Ring
    holes: tuple[Ring, ...] = ()
    rooms: tuple[Room, ...] = Field(min_length=1)
    doors: tuple[Door, ...] = ()
    windows: tuple[Window, ...] = ()
    furniture: tuple[Piece, ...] = ()
    markers: tuple[Marker, ...] = Field((), exclude_if=is_unset)

    @property
    def polygon(self) -> shapely.Polygon:
        return shapely.Polygon(self.outline, self.holes)

    def room(self, name: str) -> Room:
        return next(room for room in self.rooms if room.name == name)

    def doors_of(self, name: str) -> list[Door]:
        return [door for door in self.doors if name in door.rooms]

    def beside(self, name: str) -> list[str]:
        """The rooms that this room's doors lead to."""
        return list(
            dict.fromkeys(other for door in self.doors_of(name) for other in door.rooms if other and other != name)
        )

    @model_validator(mode="after")
    def _names_resolve(self) -> Self:
        if not self.polygon.is_valid:
            raise ValueError("holes: each must lie inside the outline, clear of the others")
        names = dict.fromkeys(room.name for room in self.rooms)
        if len(names) < len(self.rooms):
            raise ValueError("rooms: two rooms share a name")
        used = [(f"doors[{index}]", name) for index, door in enumerate(self.doors) for name in door.rooms]
        used += [(f"windows[{index}]", window.room) for index, window in enumerate(self.windows)]
        used += [(f"furniture[{index}]", piece.room) for index, piece in enumerate(self.furniture)]
        used += [(f"markers[{index}]", marker.room) for index, marker in enumerate(self.markers)]
        for place, name in used:
            if name is not None and name not in names:
                raise ValueError(f'{place}: no room is named "{name}". {did_you_mean(name, names)}')
        return self


class JoinedStorey(StoreyBrief):
    """A storey that lists no rooms, and whose `connect` names those of the plan."""

    @model_validator(mode="after")
    def _sound_programme(self) -> Self:
        if self.rooms or self.open or self.apart:
            raise ValueError('a storey whose "connect" names the plan\'s rooms has no "rooms", "open" or "apart"')
        return self


class JoinedBrief(Brief):
    """The brief of a game level, whose rooms have types that a brief cannot ask for."""

    storeys: tuple[JoinedStorey, ...] = Field(min_length=1, max_length=MAX_STOREYS)

    def type_for(self, word: str) -> str:
        return level_type(word)


class Plan(Record):
    """A solved building, with the brief that it answers."""

    schema_address: str | None = Field(None, alias="$schema", exclude=True)
    """Where editors find the JSON Schema."""
    version: Literal[1] = 1
    brief: Brief
    """When a file has none, it is taken to be the bare outlines."""
    seed: int = 0
    storeys: tuple[Storey, ...] = Field(min_length=1)
    notes: tuple[Note, ...] = ()

    @model_validator(mode="before")
    @classmethod
    def _bare_brief(cls, data: Any) -> Any:
        if not isinstance(data, dict) or data.get("brief") or not isinstance(data.get("storeys"), list | tuple):
            return data
        storeys = [dict(storey) for storey in data["storeys"] if isinstance(storey, dict | Storey)]
        outlines = [{key: storey[key] for key in ("outline", "holes") if key in storey} for storey in storeys]
        return data | {"brief": {"storeys": outlines}}

    @field_validator("brief", mode="before")
    @classmethod
    def _brief_of_a_level(cls, data: Any) -> Any:
        match data:
            case {"storeys": [{"connect": [_, *_]} as lowest, *_]} if not lowest.get("rooms"):
                return JoinedBrief.model_validate(data)
        return data

    @model_validator(mode="after")
    def _one_storey_each(self) -> Self:
        if len(self.storeys) != len(self.brief.storeys):
            raise ValueError(f"the plan has {len(self.storeys)} storeys but its brief has {len(self.brief.storeys)}")
        for level, (asked, storey) in enumerate(zip(self.brief.storeys, self.storeys)):
            names = dict.fromkeys(room.name for room in storey.rooms)
            for first, others in asked.door_choices() if isinstance(asked, JoinedStorey) else ():
                if missing := [name for name in (first, *others) if name not in names]:
                    raise ValueError(f'brief.storeys[{level}].connect: no room is named "{missing[0]}"')
        return self

    @model_validator(mode="after")
    def _rooms_have_types(self) -> Self:
        typed = [(storey, typed_rooms(storey.rooms, self.brief.type_for)) for storey in self.storeys]
        vars(self)["storeys"] = tuple(
            storey if rooms is storey.rooms else storey.model_copy(update={"rooms": rooms}) for storey, rooms in typed
        )
        return self

    def to_json(self) -> str:
        """The plan as JSON text. Equal plans give equal text."""
        return indented(self.model_dump(mode="json") | {"brief": self.brief.stated()}) + "\n"


def is_furnished(plan: Plan) -> bool:
    """Whether it has furniture besides the pieces that its brief keeps, which every plan of that brief has."""
    return any(
        len(storey.furniture) > len(given.keep.furniture) for storey, given in zip(plan.storeys, plan.brief.storeys)
    )
