"""What each type of room needs. Code asks for these needs and never for a name, so a new type touches no algorithm."""

from dataclasses import dataclass
from enum import IntEnum
from typing import Annotated, Literal, Self

from pydantic import WrapValidator

from solver_core.model.values import Name

ANY_CIRCULATION = "circulation"
"""Stands for every hall, corridor and landing where a type lists the rooms that it is reached from."""
ENTRY = "entry"
"""Stands for the way onto the storey where a type lists what it should be close to."""

Need = Literal["required", "possible", "forbidden"]
Finishing = Literal["plain", "bedroom", "carpet", "tiled", "wet", "bare", "stairs"]


class Access(IntEnum):
    """Who passes through a room, from the most public to the most private."""

    CIRCULATION = 0
    SHARED = 1
    PRIVATE = 2


@dataclass(frozen=True)
class RoomType:
    """The needs of one type of room. Lengths are metres, between wall centre-lines."""

    usual_area: float
    """The square metres of a room whose brief gives no size."""
    access: Access = Access.PRIVATE
    min_width: float = 0.85
    """The diameter of a circle that must fit in the room."""
    firm_width: bool = False
    """The user has stated that width, so it does not give way on a narrow floor."""
    good_width: float = 1.2
    """The width below which the room is awkward to furnish."""
    good_length: float = 0.0
    """The length that its one essential piece takes, with the space to use it."""
    least_area: float = 0.0
    """The square metres below which its essential pieces seldom fit."""
    blank_wall: float = 0.0
    """The length of wall, free of doors and windows, that its largest piece stands against."""
    like: str = ""
    """The built-in type whose furniture it has, and that the lists of types here match."""
    colour: str = "#e9e4d4"
    finish: Finishing = "plain"
    """The set of floor and wall finishes that it has."""

    daylight: bool = False
    """It must have a window."""
    glazing: float = 0.0
    """Its glass area over its floor area, where it has a facade."""
    sill: float = 0.9
    front_door: Need = "possible"
    window: Need = "possible"
    duct: Need = "possible"
    """These three are Table 1 of Laignel et al. (2021). They are house rules, which a brief can change."""

    reached_from: tuple[str, ...] = (ANY_CIRCULATION, "living")
    """The types that its door should lead to when the brief does not say, the best first."""
    close_to: tuple[str, ...] = ()
    close_within: int = 2
    """One room of the types in `close_to` should be no more than this many doors away."""
    beside: tuple[str, ...] = ()
    """It should share a wall with a room of one of these types, if its storey has one."""
    entry: int = 3
    """Its rank as the room behind the front door, the best being 0."""
    en_suite: bool = False
    """It may be entered from a room where people sleep."""
    narrow_door: bool = False
    door_width: float = 0.0
    """The width of its door, where that should be wider than usual."""
    vehicle_door: float = 0.0
    """The width of a further door, from outside, for a car."""
    upstairs: float = 0.0
    """How much it prefers an upper storey, or below zero the ground, in square metres of misfit that this is worth."""
    day_block: int = 0
    """Its place, from 1, in the block of rooms that adjoin the living room. Other rooms have 0."""
    night_group: bool = False
    """It belongs with the bedrooms."""

    sitting: bool = False
    """People spend their day in it, so a large terrace is reached from it."""
    sleeping: bool = False
    cooking: bool = False
    food: bool = False
    """Food is cooked or eaten in it."""
    bathing: bool = False
    sanitary: bool = False
    """It has a toilet or a bath."""
    reception: bool = False
    """It stands at the entrance."""
    shop_front: bool = False
    """It is glazed towards a walkway, and on the ground has a door to the street."""
    shelving: bool = False
    """It is a run of shelves, open on each side that it shows to circulation."""
    walkway: bool = False
    """The public walks along it, past shop fronts and shelves."""
    thoroughfare: bool = False
    """It only leads past other rooms, so its pieces in a large building need no wall between them."""
    sales_floor: bool = False
    """No wall divides it from the walkways beside it."""
    flowing: bool = False
    """It may be a union of several rectangles from the first layout on."""
    flight: bool = False
    """It holds a flight of stairs."""
    lift_car: bool = False
    """It holds a lift."""
    void: bool = False
    """It is the upper part of a tall room, and has neither floor nor door."""

    @property
    def circulation(self) -> bool:
        return self.access is Access.CIRCULATION

    @property
    def walk_through(self) -> bool:
        return self.access is not Access.PRIVATE

    @property
    def front_room(self) -> bool:
        """Whether the public enters it from the street."""
        return self.reception or self.shop_front

    @property
    def shaft(self) -> bool:
        """Whether it rises through several storeys in one place."""
        return self.flight or self.lift_car

    @property
    def hallway(self) -> bool:
        """Whether it is circulation that stays on one storey."""
        return self.circulation and not self.shaft


class TypeName(str):
    """The name of a type whose needs are not those of the built-in table, such as one that a brief defines.

    It is the name as it was written, and carries the needs along, so that a room knows them without its brief.
    """

    kind: RoomType

    def __new__(cls, name: str, kind: RoomType) -> Self:
        self = super().__new__(cls, name)
        self.kind = kind
        return self

    def __getnewargs__(self) -> tuple[str, RoomType]:  # type: ignore[override]
        return str(self), self.kind


TypeWord = Annotated[Name, WrapValidator(lambda name, check: name if isinstance(name, TypeName) else check(name))]
"""The name of a room's type, which keeps the needs that it carries."""
