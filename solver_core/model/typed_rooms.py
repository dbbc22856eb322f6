"""Gives the rooms of a brief or a plan the types that the brief's vocabulary has for their words."""

from collections.abc import Callable, Sequence
from typing import TypeVar, cast

from solver_core.model.elements import Room
from solver_core.model.keep import Keep
from solver_core.model.room_list import RoomBrief
from solver_core.model.vocabulary.own_types import Vocabulary
from solver_core.model.vocabulary.room_types import VOID

R = TypeVar("R", bound=Room | RoomBrief)


def typed_list(rooms: Sequence[RoomBrief], place: str, words: Vocabulary, in_home: bool) -> tuple[RoomBrief, ...]:
    """The list with a type for each room. Raises ValueError, which names the entry by its `place` in the brief."""
    typed = []
    for index, room in enumerate(rooms):
        here = f"{place}[{index}]"
        if room.rooms is not None:
            inner = typed_list(room.rooms, f"{here}.rooms", words, in_home)
            same = all(new is old for new, old in zip(inner, room.rooms))
            typed.append(room if same else room.model_copy(update={"rooms": inner}))
            continue
        if room.type == VOID:
            raise ValueError(f'{here}.type: a void is added for you. Give the room under it a "span"')
        if not (kind := words.find(room.type) if room.type else words.told_by(room.name, in_home=in_home)):
            raise ValueError(
                f"{here}.type: {words.unknown(room.type)}" if room.type else f"{here}: {words.untold(room.name)}"
            )
        typed.append(room := with_type(room, kind))
        if room.stair and not room.kind.flight:
            raise ValueError(f'{here}: only a room of type "stairs" takes "stair"')
        if room.span > 1 and room.kind.shaft:
            raise ValueError(f'{here}: stairs and lifts take no "span". List them on each of their storeys')
    return tuple(typed)


def typed_keep(keep: Keep, listed: Sequence[RoomBrief], place: str, words: Vocabulary, in_home: bool) -> Keep:
    """What a storey keeps, with a type for each room that its list lacks. Raises ValueError."""
    types, rooms = {room.name: room.type for room in listed}, []
    for index, room in enumerate(keep.rooms):
        here, kind = f'{place}.rooms[{index}]: "{room.name}"', types.get(room.name)
        if room.type and room.type != VOID and not words.find(room.type):
            raise ValueError(f"{here} has an {words.unknown(room.type)}")
        if room.type and kind and room.type != kind:
            raise ValueError(f'{here} is a {room.type} here and a {kind} under "rooms". Make them agree')
        if room.type:
            room = with_type(room, words.find(room.type) or VOID)
        elif not kind:
            if not (told := words.told_by(room.name, in_home=in_home)):
                raise ValueError(f"{place}.rooms[{index}]: {words.untold(room.name)}")
            room = with_type(room, told)
        rooms.append(room)
    return keep.model_copy(update={"rooms": tuple(rooms)})


def typed_rooms(rooms: tuple[Room, ...], type_for: Callable[[str], str]) -> tuple[Room, ...]:
    """The rooms of a plan's storey with their types. It is the very same tuple if they have those already."""
    typed = tuple(with_type(room, type_for(room.type)) for room in rooms)
    return rooms if all(new is old for new, old in zip(typed, rooms)) else typed


def with_type(room: R, kind: str) -> R:
    same = room.type == kind and getattr(room.type, "kind", None) == getattr(kind, "kind", None)
    return room if same else cast(R, room.model_copy(update={"type": kind}))
