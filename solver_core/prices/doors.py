"""The rules on which room a door should lead to, where the brief leaves that to the solver."""

from dataclasses import dataclass

from solver_core.model.areas import target_of
from solver_core.model.room_list import RoomBrief
from solver_core.model.vocabulary.needs import Need, RoomType
from solver_core.prices.table import Subject, rule

TARGET_SHARE_OF_HALL = 0.2
"""A room with a target minds having no hall this much, since an added hall would take some of its floor."""
ENTRY_AMOUNTS = (0.25, 0.375, 0.875, 1.0)
"""How poor an entrance each rank of room makes: a hall, a corridor, a living room, and any other."""


@dataclass(frozen=True)
class DoorChoice:
    """One of the rooms that a room could be entered from."""

    room: RoomBrief
    source: RoomType
    rank: int | None = 0
    """The source's place among the types that the room should be reached from and could be. None if it is none."""
    has_hall: bool = True
    """Whether the room could be entered from circulation at all."""


@dataclass(frozen=True)
class EntranceChoice:
    """One of the rooms that the front door could open into."""

    kind: RoomType
    need: Need
    """What the house rules say of its having the front door."""
    has_front_room: bool = False
    """Whether the storey has a lobby, a shop or another room that the public enters from the street."""


@rule(Subject.DOOR, "position", 0.4)
def second_best_door(door: DoorChoice) -> float:
    """Each step down the list of rooms that a room's type should be reached from."""
    return door.rank or 0


@rule(Subject.DOOR, "position", 1.1)
def odd_door(door: DoorChoice) -> float:
    """A room is entered from one that is not on that list."""
    return door.rank is None


@rule(Subject.DOOR, "position", 1.1)
def toilet_off_kitchen(door: DoorChoice) -> float:
    """A toilet or bathroom opens into a kitchen or dining room."""
    return door.room.kind.sanitary and door.source.food


@rule(Subject.DOOR, "position", 0.1)
def no_hall(door: DoorChoice) -> float:
    """A private room has no circulation to open off."""
    if door.has_hall or door.rank is None or door.room.kind.walk_through:
        return 0.0
    return TARGET_SHARE_OF_HALL if target_of(door.room) else 1.0


@rule(Subject.ENTRANCE, "position", 1.5)
def wrong_entrance(entrance: EntranceChoice) -> float:
    """The front door opens into a room that the house rules keep from it."""
    return entrance.need == "forbidden"


@rule(Subject.ENTRANCE, "position", 2.5)
def stray_lobby(entrance: EntranceChoice) -> float:
    """The front door opens into another room, although the storey has a lobby or shop."""
    return entrance.has_front_room and not entrance.kind.front_room


@rule(Subject.ENTRANCE, "position", 0.8)
def poor_entrance(entrance: EntranceChoice) -> float:
    """The front door opens into another room than a hall."""
    return ENTRY_AMOUNTS[entrance.kind.entry] if entrance.need == "possible" else 0.0
