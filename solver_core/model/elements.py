"""The rooms, doors, windows and furniture that a plan is made of, and that a brief can keep."""

from dataclasses import replace
from functools import lru_cache
from typing import Literal, Self

import shapely
from pydantic import Field, model_validator

from solver_core.model.opening_types import DOOR_TYPES, AssetPath, DoorMake, DoorType, WindowType
from solver_core.model.values import Flag, Name, NonNegative, Number, Positive, Record, Ring, Segment
from solver_core.model.vocabulary.needs import Access, RoomType, TypeWord
from solver_core.model.vocabulary.room_types import room_type

DoorKind = Literal["door", "opening", "entrance"]
ALWAYS_THROUGH = frozenset(
    ("hall", "corridor", "landing", "aisle", "stairs", "lift", "living", "dining", "kitchen", "lobby", "open_office")
)


def is_unset(value: object) -> bool:
    """Keys that most plans do not need are left out of their files."""
    return value is None or value is False or value == ()


def says_through(kind: str) -> bool:
    """Whether a room of this type has `through` in a plan, for readers that know only the commonest types."""
    return room_type(kind).walk_through and kind not in ALWAYS_THROUGH


@lru_cache(maxsize=4096)
def _polygon(ring: Ring, holes: tuple[Ring, ...]) -> shapely.Polygon:
    return shapely.Polygon(ring, holes)


class Element(Record):
    id: Name | None = Field(None, exclude_if=is_unset)
    """What stays the same through renaming and solving again. By default it follows from the names of the rooms."""


class Room(Element):
    """Room polygons meet on the wall centre-lines and tile the outline."""

    name: Name
    type: TypeWord
    polygon: Ring
    holes: tuple[Ring, ...] = ()
    zone: Name | None = None
    through: Flag = Field(False, exclude_if=is_unset)
    """People may walk through it, whatever its type. Circulation and day rooms need not say so."""
    windowless: Flag = Field(False, exclude_if=is_unset)
    """Its type asks for a window, and that default has given way because the floor has too little facade."""
    dressing: Name | None = Field(None, exclude_if=is_unset)
    """A Blender collection of the user's, which is instanced at the room's centre."""
    turn: Number | None = Field(None, exclude_if=is_unset)
    """How far the dressing is turned, in degrees anticlockwise."""

    @property
    def shape(self) -> shapely.Polygon:
        return _polygon(self.polygon, self.holes)

    @property
    def kind(self) -> RoomType:
        kind = room_type(self.type)
        return replace(kind, access=Access.SHARED) if self.through and not kind.walk_through else kind

    @property
    def on_route(self) -> bool:
        """Whether it is part of the way through a game level."""
        return self.through and not says_through(self.type)

    @model_validator(mode="after")
    def _holes_inside(self) -> Self:
        if self.holes and not self.shape.is_valid:
            raise ValueError("holes: each must lie inside the room, clear of the others")
        return self


class Door(Element):
    """A way through a wall."""

    rooms: tuple[Name | None, Name | None]
    """The two sides; null is outdoors."""
    segment: Segment
    kind: DoorKind = "door"
    hinge: Literal[0, 1] | None = None
    """The end of the segment that the leaf hangs on."""
    opens_into: Literal[0, 1] | None = None
    """The side, as an index into rooms, that the leaf swings into."""
    lock: Name | None = Field(None, exclude_if=is_unset)
    """The door is locked, and opens to the key marker of this name."""
    type: DoorType | None = Field(None, exclude_if=is_unset)
    """How it looks and moves. By default the style decides."""
    asset: AssetPath | None = Field(None, exclude_if=is_unset)
    """A model of the user's for its leaf."""

    @property
    def make(self) -> DoorMake:
        return DOOR_TYPES[self.type]

    @property
    def swing(self) -> tuple[int, int]:
        """The `hinge` and `opens_into` that it is built with. By default it opens into its first room."""
        return self.hinge or 0, int(self.rooms[0] is None) if self.opens_into is None else self.opens_into

    @model_validator(mode="after")
    def _two_sides(self) -> Self:
        if self.rooms[0] == self.rooms[1]:
            raise ValueError("rooms: a door needs two different sides")
        return self


class Window(Element):
    """A window on the outline."""

    room: Name
    segment: Segment
    sill: NonNegative | None = None
    """Height of its lower edge above the floor. The default depends on the room's type."""
    head: Positive | None = None
    """Height of its upper edge. The default is dimensions.window_head."""
    type: WindowType | None = Field(None, exclude_if=is_unset)
    """How it looks. By default the style decides."""
    asset: AssetPath | None = Field(None, exclude_if=is_unset)
    """A model of the user's for it."""


class Piece(Element):
    """A piece of furniture."""

    room: Name
    kind: Name
    polygon: Ring
    """Its footprint."""
    blocks: Flag = True
    """False for rugs, wall units and things that stand on other pieces."""
    model: Name | None = None
    """Its entry in the furniture catalogue. The default is the entry of its kind that is nearest in size."""
    facing: Number | None = None
    """Where its front points, in degrees clockwise from +y. By default the footprint's first edge is its back."""
    elevation: NonNegative | None = None
    """Height of its underside above the floor. The default is the catalogue's."""
    height: Positive | None = None
    """From its underside to its top. The default is the catalogue's."""
