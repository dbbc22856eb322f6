"""What a storey of a brief keeps exactly as the user has it, and what the user has deleted."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Literal, Self

from pydantic import Field, model_validator

from solver_core.model.elements import Door, DoorKind, Piece, Room, Window
from solver_core.model.values import XY, Name, Record, Ring, Segment
from solver_core.model.vocabulary.needs import TypeWord

MAX_KEPT = 20_000
"""A storey keeps no more than this many things of one sort."""
SAME_PLACE_M = 0.01
"""Corners that lie closer together than this are the same."""

Surface = Literal["floor", "wall", "ceiling"]


def same_place(first: Sequence[XY], second: Sequence[XY]) -> bool:
    """Whether two segments or footprints have the same corners, in any order."""
    return all(
        any(math.dist(point, other) < SAME_PLACE_M for other in others)
        for points, others in ((first, second), (second, first))
        for point in points
    )


def place_of(element: Door | Window | Piece | Room) -> Sequence[XY]:
    return element.segment if isinstance(element, Door | Window) else element.polygon


class KeptRoom(Room):
    """A room that has exactly this polygon. It need not be in the storey's `rooms` as well."""

    type: TypeWord | None = None  # type: ignore[assignment]
    """By default, the type that `rooms` gives it or that its name tells."""


class KeptDoor(Door):
    """A door that lies exactly here. The solver puts the wall between its rooms there, and fills in other keys."""

    kind: DoorKind | None = None  # type: ignore[assignment]


class KeptWall(Record):
    """A partition runs along this segment, whichever rooms it divides."""

    segment: Segment


class OwnFinish(Record):
    """The look of a room's floor, walls or ceiling, in place of the style's."""

    room: Name
    surface: Surface
    look: Name
    """A colour as "#rrggbb", the name of a material in the open file, or a finish of the style such as "wet_floor"."""
    segment: Segment | None = None
    """For one wall only: the room's wall that runs this way and lies nearest, so the finish follows a moved wall."""

    @model_validator(mode="after")
    def _segment_of_a_wall(self) -> Self:
        if self.segment and self.surface != "wall":
            raise ValueError(f'a {self.surface} takes no "segment"')
        return self


class DeletedDoor(Record):
    """The solver puts no door of its own between these two sides; null is outdoors."""

    rooms: tuple[Name | None, Name | None]


class DeletedWindow(Record):
    """The solver puts no window here, and gives the room no other in its place."""

    room: Name
    segment: Segment


class DeletedPiece(Record):
    """The room goes without one piece of this kind, the nearest to this footprint; or without any, if none is given."""

    room: Name
    kind: Name
    polygon: Ring | None = None


class Deleted(Record):
    """What the user took away, so that no later solve brings it back."""

    doors: tuple[DeletedDoor, ...] = Field((), max_length=MAX_KEPT)
    windows: tuple[DeletedWindow, ...] = Field((), max_length=MAX_KEPT)
    furniture: tuple[DeletedPiece, ...] = Field((), max_length=MAX_KEPT)


class Keep(Record):
    """A part of a plan's storey, in the plan's own form. It comes back exactly, and the solver supplies the rest."""

    rooms: tuple[KeptRoom, ...] = Field((), max_length=MAX_KEPT)
    walls: tuple[KeptWall, ...] = Field((), max_length=MAX_KEPT)
    doors: tuple[KeptDoor, ...] = Field((), max_length=MAX_KEPT)
    windows: tuple[Window, ...] = Field((), max_length=MAX_KEPT)
    furniture: tuple[Piece, ...] = Field((), max_length=MAX_KEPT)
    finishes: tuple[OwnFinish, ...] = Field((), max_length=MAX_KEPT)
    deleted: Deleted = Deleted()

    def __bool__(self) -> bool:
        """Whether anything is kept or deleted."""
        return self != NOTHING_KEPT

    def index_of(self, element: Room | Door | Window | Piece) -> int | None:
        """Where an element of a plan stands in its list here, or None if it is not kept."""
        match element:
            case Room():
                found = (room.name == element.name for room in self.rooms)
            case Piece():
                found = (
                    one.kind == element.kind and same_place(one.polygon, element.polygon) for one in self.furniture
                )
            case _:
                kept = self.doors if isinstance(element, Door) else self.windows
                found = (same_place(one.segment, element.segment) for one in kept)
        return next((index for index, same in enumerate(found) if same), None)

    def holds(self, element: Room | Door | Window | Piece) -> bool:
        return self.index_of(element) is not None

    def bars(self, first: str | None, second: str | None) -> bool:
        """Whether the user has deleted the door between these two sides."""
        return any({*door.rooms} == {first, second} for door in self.deleted.doors)

    def has_deleted(self, piece: Piece) -> bool:
        """Whether the user has deleted this very piece, or all of its kind in its room."""
        return any(
            (one.room, one.kind) == (piece.room, piece.kind)
            and (not one.polygon or same_place(one.polygon, piece.polygon))
            for one in self.deleted.furniture
        )

    def rooms_needed(self) -> Iterator[tuple[str, str]]:
        """The room of each kept door, window and piece, after that thing's place in the brief."""
        for index, door in enumerate(self.doors):
            yield from ((f"keep.doors[{index}]", name) for name in door.rooms if name)
        yield from ((f"keep.windows[{index}]", window.room) for index, window in enumerate(self.windows))
        yield from ((f"keep.furniture[{index}]", piece.room) for index, piece in enumerate(self.furniture))

    @model_validator(mode="after")
    def _each_once(self) -> Self:
        for name, count in Counter(room.name for room in self.rooms).items():
            if count > 1:
                raise ValueError(f'rooms: two are named "{name}". Rename one')
        for key in "rooms", "doors", "windows", "furniture":
            for one, count in Counter(element.id for element in getattr(self, key) if element.id).items():
                if count > 1:
                    raise ValueError(f'{key}: two have the id "{one}". Drop it from one')
        return self


NOTHING_KEPT = Keep()


def at(points: Sequence[XY]) -> str:
    """Where something lies, as messages say it."""
    x, y = (sum(values) / len(points) for values in zip(*points))
    return f"at ({x:.2f}, {y:.2f})"
