"""What each type of room needs. Adding a type here touches no algorithm."""

from dataclasses import dataclass
from enum import IntEnum

ANY_CIRCULATION = "circulation"


class Access(IntEnum):
    """Who passes through a room, from the most public to the most private."""

    CIRCULATION = 0
    SHARED = 1
    PRIVATE = 2


@dataclass(frozen=True)
class RoomType:
    usual_area: float
    """Square metres, for a room whose brief gives no size."""
    access: Access = Access.PRIVATE
    min_width: float = 0.85
    """Diameter in metres of a circle that must fit between the wall centre-lines."""
    good_width: float = 1.2
    """The width below which the room is awkward to furnish."""
    daylight: bool = False
    glazing: float = 0.0
    """Glass area over floor area, where the room has a facade."""
    sill: float = 0.9
    flowing: bool = False
    """May be a union of several rectangles from the first layout on."""
    en_suite: bool = False
    """May be entered from a bedroom."""
    shaft: bool = False
    narrow_door: bool = False
    door_width: float = 0.0
    """Where its door should be wider than usual."""
    open_sided: bool = False
    """Has an opening on each side that it shows to circulation."""
    reached_from: tuple[str, ...] = (ANY_CIRCULATION, "living")
    """The types that its door should lead to when the brief does not say, the best first."""
    entry: int = 3
    """Its rank as the room behind the front door, the best being 0."""
    colour: str = "#e9e4d4"

    @property
    def circulation(self) -> bool:
        return self.access is Access.CIRCULATION

    @property
    def walk_through(self) -> bool:
        return self.access is not Access.PRIVATE


_WAY, _SHARED = Access.CIRCULATION, Access.SHARED
_DAY, _COOK, _NIGHT, _WET, _GREY, _SHAFT = "#f7e6c8", "#f5d5c8", "#dbe9d3", "#d3e5f2", "#f1f0ec", "#e4dcee"
_OFFICE_FLOOR = (ANY_CIRCULATION, "lobby", "open_office")
_SERVICE = (ANY_CIRCULATION, "kitchen", "living")

# fmt: off
ROOM_TYPES: dict[str, RoomType] = {
    "living": RoomType(26, _SHARED, 2.7, 3.4, daylight=True, glazing=0.2, sill=0.5, flowing=True, entry=2,
                       colour=_DAY),
    "dining": RoomType(12, _SHARED, 2.2, 2.8, daylight=True, glazing=0.18, sill=0.7, colour=_DAY,
                       reached_from=("living", ANY_CIRCULATION)),
    "kitchen": RoomType(10, _SHARED, 1.5, 2.2, glazing=0.12, sill=1.05, colour=_COOK,
                        reached_from=("dining", "living", ANY_CIRCULATION)),
    "bedroom": RoomType(13, min_width=2.3, good_width=2.9, daylight=True, glazing=0.15, colour=_NIGHT),
    "study": RoomType(9, min_width=1.8, good_width=2.4, daylight=True, glazing=0.15, colour=_NIGHT),
    "bathroom": RoomType(5, min_width=1.2, good_width=1.75, glazing=0.08, sill=1.4, en_suite=True,
                         colour=_WET),
    "toilet": RoomType(2, good_width=1.1, glazing=0.08, sill=1.4, en_suite=True, narrow_door=True,
                       colour=_WET),
    "laundry": RoomType(4, good_width=1.6, glazing=0.08, sill=1.4, reached_from=_SERVICE, colour=_WET),
    "wardrobe": RoomType(3.5, good_width=1.4, en_suite=True, narrow_door=True,
                         reached_from=("bedroom", ANY_CIRCULATION)),
    "storage": RoomType(3, en_suite=True, narrow_door=True, reached_from=_SERVICE),
    "garage": RoomType(20, good_width=3.0, glazing=0.03, sill=1.4, reached_from=_SERVICE),
    "lobby": RoomType(20, _SHARED, good_width=2.5, glazing=0.15, sill=0.5, flowing=True, entry=0, colour=_GREY),
    "office": RoomType(14, min_width=2.2, good_width=2.8, daylight=True, glazing=0.18, colour=_NIGHT,
                       reached_from=_OFFICE_FLOOR),
    "open_office": RoomType(60, _SHARED, good_width=4.0, daylight=True, glazing=0.18, flowing=True, colour=_DAY,
                            reached_from=_OFFICE_FLOOR),
    "meeting": RoomType(20, min_width=2.4, good_width=3.2, glazing=0.15, reached_from=_OFFICE_FLOOR, colour=_DAY),
    "shop": RoomType(40, min_width=2.5, good_width=3.5, glazing=0.2, sill=0.3, door_width=1.2, colour=_DAY,
                     reached_from=_OFFICE_FLOOR),
    "shelf": RoomType(6, good_width=0.9, open_sided=True, reached_from=(ANY_CIRCULATION,)),
    "hall": RoomType(6, _WAY, good_width=1.4, glazing=0.06, flowing=True, entry=0, colour=_GREY),
    "corridor": RoomType(7, _WAY, good_width=1.1, glazing=0.06, flowing=True, entry=1, colour=_GREY),
    "landing": RoomType(6, _WAY, good_width=1.1, glazing=0.06, flowing=True, entry=1, colour=_GREY),
    "aisle": RoomType(15, _WAY, good_width=1.5, flowing=True, entry=1, colour=_GREY),
    "stairs": RoomType(6.5, _WAY, good_width=1.0, shaft=True, colour=_SHAFT),
    "lift": RoomType(3, _WAY, good_width=1.6, shaft=True, colour=_SHAFT),
}
# fmt: on

_UNLISTED = RoomType(12)


def room_type(name: str) -> RoomType:
    """The type's needs. A plan may hold types that no brief can ask for; those need nothing special."""
    return ROOM_TYPES.get(name, _UNLISTED)
