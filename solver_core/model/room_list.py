"""The rooms that a brief asks for, and the relations between them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import Discriminator, Field, Tag, model_validator

from solver_core.model.elements import Room
from solver_core.model.values import XY, Flag, Name, Positive, Record, Span, did_you_mean
from solver_core.model.vocabulary.needs import RoomType, TypeWord
from solver_core.model.vocabulary.room_types import ROOM_TYPES, room_type

MAX_ROOMS = 5000
MAX_SPAN = 200

Compass = Literal["N", "NE", "E", "SE", "S", "SW", "W", "NW"]
StairShape = Literal["straight", "L", "U", "spiral"]


def _one_or_many(value: Any) -> str:
    return "<many>" if isinstance(value, list | tuple) else "<one>"


Area = Annotated[Annotated[Positive, Tag("<one>")] | Annotated[Span, Tag("<many>")], Discriminator(_one_or_many)]
Choice = Annotated[
    Annotated[Name, Tag("<one>")] | Annotated[tuple[Name, ...], Field(min_length=1), Tag("<many>")],
    Discriminator(_one_or_many),
]


class RoomBrief(Record):
    """A room, several alike, or a zone of rooms."""

    name: Name
    """Unique on its storey."""
    type: TypeWord | None = Field(None, examples=list(ROOM_TYPES))
    """A built-in type, an everyday name of one, or one of the brief's own. By default the room's name tells it."""
    count: int | None = Field(None, strict=True, ge=1, le=MAX_ROOMS)
    """That many rooms, named "name 1" to "name n"."""
    rooms: tuple[RoomBrief, ...] | None = Field(None, min_length=1)
    """Makes this a zone of those rooms."""
    area: Area | None = None
    """Square metres: a number is a target, [min, max] a hard range."""
    size: tuple[Positive, Positive] | None = None
    """Target [width, depth]."""
    width: Span | None = None
    """Hard range of the extent along x."""
    depth: Span | None = None
    """Hard range of the extent along y."""
    aspect: Span | None = None
    """Hard range of the long side over the short side."""
    covers: tuple[XY, ...] = ()
    """Points that the room must contain."""
    near: XY | None = None
    """A point that its centre should be close to."""
    edges: tuple[Annotated[int, Field(strict=True, ge=0)], ...] = ()
    """It must lie on one of these outline edges; edge i runs from corner i to corner i + 1."""
    facing: tuple[Compass, ...] = ()
    """It must lie on an outline edge that faces one of these ways, within 45 degrees."""
    daylight: Flag | None = None
    """Whether it needs a window. The default depends on the type."""
    duct: Flag = False
    """Whether it must reach a duct."""
    stair: StairShape | None = None
    """For stairs: the shape of the flight. The default is chosen from the room's size."""
    span: int = Field(1, strict=True, ge=1, le=MAX_SPAN)
    """How many storeys it rises through. Each storey above has a void over it."""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.aspect and self.aspect[1] < 1:
            raise ValueError('"aspect" is the long side over the short side, so it cannot be below 1')
        if self.rooms is not None and self.span > 1:
            raise ValueError('a zone takes no "span"; give one to a room inside it')
        if self.rooms is not None and self.count:
            raise ValueError('a zone takes no "count"; give one to the rooms inside it')
        return self

    @classmethod
    def of(cls, room: Room, area: float | None = None) -> RoomBrief:
        """The entry that asks for a room of a plan, whose type may be one that no brief can name."""
        return cls.model_construct(name=room.name, type=room.type, area=area)

    @property
    def kind(self) -> RoomType:
        return room_type(self.type or "")

    @property
    def needs_daylight(self) -> bool:
        return self.kind.daylight if self.daylight is None else self.daylight

    @property
    def is_tall(self) -> bool:
        """Whether it, or a room of its zone, rises through several storeys."""
        return self.span > 1 or any(room.is_tall for room in self.rooms or ())

    @property
    def total(self) -> int:
        return (self.count or 1) if self.rooms is None else sum(room.total for room in self.rooms)

    def leaves(self) -> Iterator[RoomBrief]:
        """The single rooms that this entry stands for."""
        if self.rooms is not None:
            for room in self.rooms:
                yield from room.leaves()
        elif self.count:
            for number in range(1, self.count + 1):
                yield self.model_copy(update={"name": f"{self.name} {number}", "count": None})
        else:
            yield self


class RoomList(Record):
    """What a storey and a whole brief have in common: rooms, and the relations between them."""

    if TYPE_CHECKING:
        rooms: tuple[RoomBrief, ...] = ()
        connect: tuple[tuple[Name, Choice], ...] = ()
        open: tuple[tuple[Name, Name], ...] = ()
        apart: tuple[tuple[Name, Name], ...] = ()

        @property
        def corners(self) -> int: ...

    def leaves(self) -> list[RoomBrief]:
        return [leaf for room in self.rooms for leaf in room.leaves()]

    def other_names(self) -> list[str]:
        """The rooms that relations may name although they are not listed."""
        return []

    def zones(self) -> dict[str, str]:
        """The outermost zone of each room that has one."""
        return {leaf.name: room.name for room in self.rooms if room.rooms is not None for leaf in room.leaves()}

    def door_choices(self) -> list[tuple[str, tuple[str, ...]]]:
        """Each `connect`, as a room and the rooms that could satisfy it."""
        return [(name, (others,) if isinstance(others, str) else others) for name, others in self.connect]

    @model_validator(mode="after")
    def _sound_programme(self) -> Self:
        if (total := sum(room.total for room in self.rooms)) > MAX_ROOMS:
            raise ValueError(f"rooms: {total} rooms are over the limit of {MAX_ROOMS} a storey")
        leaves = self.leaves()
        names = Counter(room.name for room in leaves)
        for room in leaves:
            if names[room.name] > 1:
                raise ValueError(f'rooms: two rooms are named "{room.name}". Rename one, or use "count"')
            if room.edges and max(room.edges) >= self.corners:
                raise ValueError(
                    f'rooms: "{room.name}" names edge {max(room.edges)}, '
                    f"but the outline's edges are 0 to {self.corners - 1}"
                )
        names.update(self.other_names())
        relations: dict[str, Any] = {
            "connect": [(name, *others) for name, others in self.door_choices()],
            "open": self.open,
            "apart": self.apart,
        }
        for key, groups in relations.items():
            for index, group in enumerate(groups):
                for name in group:
                    if name not in names:
                        raise ValueError(f'{key}[{index}]: no room is named "{name}". {did_you_mean(name, names)}')
                if group[0] in group[1:]:
                    raise ValueError(f'{key}[{index}]: "{group[0]}" is paired with itself')
        return self
