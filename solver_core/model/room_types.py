"""What each type of room needs. Code asks for these needs and never for a name, so a new type touches no algorithm."""

from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Literal

ANY_CIRCULATION = "circulation"
"""Stands for every hall, corridor and landing where a type lists the rooms that it is reached from."""
ENTRY = "entry"
"""Stands for the way onto the storey where a type lists what it should be close to."""

Need = Literal["required", "possible", "forbidden"]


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
    good_width: float = 1.2
    """The width below which the room is awkward to furnish."""
    good_length: float = 0.0
    """The length that its one essential piece takes, with the space to use it."""
    blank_wall: float = 0.0
    """The length of wall, free of doors and windows, that its largest piece stands against."""
    like: str = ""
    """The built-in type whose furniture and finishes it has, and that the lists of types here match."""
    colour: str = "#e9e4d4"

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
    """In a large building it stands at the entrance."""
    shop_front: bool = False
    """It is glazed towards a walkway."""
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

    @property
    def circulation(self) -> bool:
        return self.access is Access.CIRCULATION

    @property
    def walk_through(self) -> bool:
        return self.access is not Access.PRIVATE

    @property
    def shaft(self) -> bool:
        """Whether it rises through several storeys in one place."""
        return self.flight or self.lift_car

    @property
    def hallway(self) -> bool:
        """Whether it is circulation that stays on one storey."""
        return self.circulation and not self.shaft


_WAY, _SHARED = Access.CIRCULATION, Access.SHARED
_DAY, _COOK, _NIGHT, _WET, _GREY, _SHAFT = "#f7e6c8", "#f5d5c8", "#dbe9d3", "#d3e5f2", "#f1f0ec", "#e4dcee"
_OFFICE_FLOOR = (ANY_CIRCULATION, "lobby", "open_office")
_SERVICE = (ANY_CIRCULATION, "kitchen", "living")
_NO: Need = "forbidden"
_YES: Need = "required"

# fmt: off
_BUILT_IN = {
    "living": RoomType(26, _SHARED, 2.7, 3.4, colour=_DAY, daylight=True, glazing=0.2, sill=0.5, window=_YES,
                       close_to=(ENTRY,), entry=2, upstairs=-60, day_block=1, sitting=True, flowing=True),
    "dining": RoomType(12, _SHARED, 2.2, 2.8, colour=_DAY, daylight=True, glazing=0.18, sill=0.7, front_door=_NO,
                       window=_YES, reached_from=("living", ANY_CIRCULATION), close_to=("living", "kitchen"),
                       close_within=1, upstairs=-50, day_block=2, food=True),
    "kitchen": RoomType(10, _SHARED, 1.5, 2.2, colour=_COOK, glazing=0.12, sill=1.05, front_door=_NO, window=_YES,
                        duct=_YES, reached_from=("dining", "living", ANY_CIRCULATION), close_to=("living", "dining"),
                        close_within=1, upstairs=-60, day_block=3, cooking=True, food=True),
    "bedroom": RoomType(13, min_width=2.3, good_width=2.9, blank_wall=2.3, colour=_NIGHT, daylight=True, glazing=0.15,
                        front_door=_NO, window=_YES, close_to=("bathroom",), upstairs=8, night_group=True,
                        sleeping=True),
    "study": RoomType(9, min_width=1.8, good_width=2.4, colour=_NIGHT, daylight=True, glazing=0.15, front_door=_NO,
                      window=_YES),
    "bathroom": RoomType(5, min_width=1.2, good_width=1.75, colour=_WET, glazing=0.08, sill=1.4, front_door=_NO,
                         duct=_YES, close_to=("bedroom",), en_suite=True, upstairs=3, night_group=True, bathing=True,
                         sanitary=True),
    "toilet": RoomType(2, good_width=1.1, good_length=1.3, colour=_WET, glazing=0.08, sill=1.4, front_door=_NO,
                       window=_NO, duct=_YES, close_to=(ENTRY, "bedroom"), en_suite=True, narrow_door=True,
                       night_group=True, sanitary=True),
    "laundry": RoomType(4, good_width=1.6, colour=_WET, glazing=0.08, sill=1.4, front_door=_NO, window=_NO, duct=_YES,
                        reached_from=_SERVICE, upstairs=-3, night_group=True),
    "wardrobe": RoomType(3.5, good_width=1.4, front_door=_NO, window=_NO, reached_from=("bedroom", ANY_CIRCULATION),
                         close_to=("bedroom", ENTRY), en_suite=True, narrow_door=True, upstairs=4, night_group=True),
    "storage": RoomType(3, reached_from=_SERVICE, en_suite=True, narrow_door=True),
    "garage": RoomType(20, good_width=3.0, glazing=0.03, sill=1.4, reached_from=_SERVICE, vehicle_door=2.4,
                       upstairs=-400),
    "lobby": RoomType(20, _SHARED, good_width=2.5, colour=_GREY, glazing=0.15, sill=0.5, entry=0, upstairs=-400,
                      reception=True, walkway=True, flowing=True),
    "office": RoomType(14, min_width=2.2, good_width=2.8, colour=_NIGHT, daylight=True, glazing=0.18,
                       reached_from=_OFFICE_FLOOR),
    "open_office": RoomType(60, _SHARED, good_width=4.0, colour=_DAY, daylight=True, glazing=0.18,
                            reached_from=_OFFICE_FLOOR, flowing=True),
    "meeting": RoomType(20, min_width=2.4, good_width=3.2, colour=_DAY, glazing=0.15, reached_from=_OFFICE_FLOOR),
    "shop": RoomType(40, min_width=2.5, good_width=3.5, colour=_DAY, glazing=0.2, sill=0.3, reached_from=_OFFICE_FLOOR,
                     door_width=1.2, shop_front=True),
    "shelf": RoomType(6, good_width=0.9, reached_from=(ANY_CIRCULATION,), shelving=True, sales_floor=True),
    "hall": RoomType(6, _WAY, good_width=1.4, colour=_GREY, glazing=0.06, front_door=_YES, window=_NO, entry=0,
                     upstairs=-400, walkway=True, flowing=True),
    "corridor": RoomType(7, _WAY, good_width=1.1, colour=_GREY, glazing=0.06, entry=1, walkway=True, thoroughfare=True,
                         flowing=True),
    "landing": RoomType(6, _WAY, good_width=1.1, colour=_GREY, glazing=0.06, entry=1, upstairs=400, flowing=True),
    "aisle": RoomType(15, _WAY, good_width=1.5, colour=_GREY, entry=1, walkway=True, thoroughfare=True,
                      sales_floor=True, flowing=True),
    "stairs": RoomType(6.5, _WAY, good_width=1.0, colour=_SHAFT, flight=True),
    "lift": RoomType(3, _WAY, good_width=1.6, colour=_SHAFT, lift_car=True),
}
# fmt: on

ROOM_TYPES: dict[str, RoomType] = {name: replace(kind, like=name) for name, kind in _BUILT_IN.items()}

_UNLISTED = RoomType(12)


def room_type(name: str) -> RoomType:
    """The type's needs. A plan may hold types that no brief can ask for; those need nothing special."""
    return ROOM_TYPES.get(name, _UNLISTED)
