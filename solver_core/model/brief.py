"""The brief: an outline for each storey, and the wishes for its rooms."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

import shapely
from pydantic import Discriminator, Field, Tag, field_validator, model_validator

from solver_core.model.blocks import Circulation, Unit
from solver_core.model.dimensions import Dimensions
from solver_core.model.elements import Room
from solver_core.model.keep import NOTHING_KEPT, Keep, type_told_by
from solver_core.model.room_types import ROOM_TYPES, RoomType, room_type
from solver_core.model.rules import Counts, Rules, Weights
from solver_core.model.values import (
    XY,
    Flag,
    Limited,
    Name,
    Number,
    Positive,
    Record,
    Ring,
    Segment,
    Span,
    did_you_mean,
    indented,
)

ON_OUTLINE_M = 0.03
MAX_EXTENT_M = 1000
MAX_ROOMS = 5000
MAX_STOREYS = 200
MAX_PRICE = 100

Compass = Literal["N", "NE", "E", "SE", "S", "SW", "W", "NW"]
StairShape = Literal["straight", "L", "U"]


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
    type: str | None = Field(None, strict=True, json_schema_extra={"enum": [*ROOM_TYPES, None]})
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

    @field_validator("type")
    @classmethod
    def _known_type(cls, name: str | None) -> str | None:
        if name is not None and name not in ROOM_TYPES:
            raise ValueError(f'unknown room type "{name}". {did_you_mean(name, ROOM_TYPES)}')
        return name

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.type is None and self.rooms is None:
            raise ValueError(f'"{self.name}" needs a "type". {did_you_mean(self.name, ROOM_TYPES)}')
        if self.aspect and self.aspect[1] < 1:
            raise ValueError('"aspect" is the long side over the short side, so it cannot be below 1')
        if self.stair and not self.kind.flight:
            raise ValueError('only a room of type "stairs" takes "stair"')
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


class Fixed(Record):
    """Something that stays where it is; rooms flow round it."""

    type: Literal["duct", "wall", "pillar", "void"]
    polygon: Ring


class Outdoor(Record):
    """A balcony, terrace, garden or the like, outside the outline."""

    type: Name
    polygon: Ring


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


class StoreyBrief(RoomList):
    """One storey's envelope and programme."""

    outline: Ring
    holes: tuple[Ring, ...] = ()
    """Courtyards."""
    height: Number | None = Field(None, ge=2.2, le=12)
    """From floor to floor, where it differs from dimensions.storey_height."""
    entrance: Segment | None = None
    """The front door, on the outline. When absent from the lowest storey, the solver chooses it."""
    party_walls: tuple[Segment, ...] = ()
    """Parts of the outline that take no window."""
    windows: tuple[Segment, ...] = ()
    """Existing windows. When present there are no others."""
    fixed: tuple[Fixed, ...] = ()
    outdoor: tuple[Outdoor, ...] = ()
    rooms: tuple[RoomBrief, ...] = ()
    connect: tuple[tuple[Name, Choice], ...] = ()
    """[a, b]: a door joins them. [a, [b, c]]: a door joins a to at least one of them."""
    open: tuple[tuple[Name, Name], ...] = ()
    """[a, b]: a doorless opening joins them."""
    apart: tuple[tuple[Name, Name], ...] = ()
    """[a, b]: they share no wall."""
    keep: Keep = NOTHING_KEPT
    """The rooms, walls, doors, windows and furniture that stay exactly as they are, and those that were deleted."""

    @property
    def polygon(self) -> shapely.Polygon:
        return shapely.Polygon(self.outline, self.holes)

    @model_validator(mode="after")
    def _sound_envelope(self) -> Self:
        polygon = self.polygon
        left, bottom, right, top = polygon.bounds
        if (extent := max(right - left, top - bottom)) > MAX_EXTENT_M:
            unit = "It looks like millimetres. " if 3 <= extent / 1000 <= MAX_EXTENT_M else ""
            raise ValueError(f"outline: it is {extent:g} m across, over the limit of {MAX_EXTENT_M}. {unit}Use metres")
        if not polygon.is_valid:
            raise ValueError("holes: each must lie inside the outline, clear of the others")
        band = polygon.boundary.buffer(ON_OUTLINE_M)
        segments = [("entrance", self.entrance)] if self.entrance else []
        segments += [(f"party_walls[{index}]", wall) for index, wall in enumerate(self.party_walls)]
        segments += [(f"windows[{index}]", window) for index, window in enumerate(self.windows)]
        for place, segment in segments:
            if shapely.LineString(segment).difference(band).length > min(ON_OUTLINE_M, math.dist(*segment) / 2):
                raise ValueError(f"{place}: the segment does not lie along the outline")
        for index, item in enumerate(self.fixed):
            if not polygon.intersects(shapely.Polygon(item.polygon)):
                raise ValueError(f"fixed[{index}]: the {item.type} lies outside the outline")
        return self

    def kept_rooms(self) -> dict[str, Room]:
        """The kept rooms as a plan has them, with the type and zone that the list gives them."""
        if not self.keep.rooms:
            return {}
        listed, zones = {room.name: room.type for room in self.leaves()}, self.zones()
        rooms = {}
        for room in self.keep.rooms:
            kind = room.type or listed.get(room.name) or type_told_by(room.name)
            fields: dict[str, Any] = dict(room) | {"type": kind, "zone": zones.get(room.name)}
            rooms[room.name] = Room.model_construct(**fields)
        return rooms

    def zones(self) -> dict[str, str]:
        return {room.name: room.zone for room in self.keep.rooms if room.zone} | super().zones()

    def other_names(self) -> list[str]:
        return [room.name for room in self.keep.rooms]

    @model_validator(mode="after")
    def _kept_rooms_have_types(self) -> Self:
        listed = {room.name: room.type for room in self.leaves()} if self.keep.rooms else {}
        for index, room in enumerate(self.keep.rooms):
            place, kind = f'keep.rooms[{index}]: "{room.name}"', listed.get(room.name)
            if room.type and room.type not in ROOM_TYPES:
                raise ValueError(f'{place} has the unknown type "{room.type}". {did_you_mean(room.type, ROOM_TYPES)}')
            if room.type and kind and room.type != kind:
                raise ValueError(f'{place} is a {room.type} here and a {kind} under "rooms". Make them agree')
            if not (room.type or kind or type_told_by(room.name)):
                raise ValueError(f'{place} needs a "type". {did_you_mean(room.name, ROOM_TYPES)}')
        return self

    @property
    def corners(self) -> int:
        return len(self.outline)


class Brief(RoomList):
    """What the user asks for. Lengths are metres; x is east and y north."""

    schema_address: str | None = Field(None, alias="$schema", exclude=True)
    """Where editors find the JSON Schema."""
    version: Literal[1] = 1
    name: Name | None = None
    building: Literal["dwelling", "apartments", "hotel", "office", "mall", "supermarket"] = "dwelling"
    north: Number = 0
    """Where north points, in degrees clockwise from +y."""
    dimensions: Dimensions = Field(default_factory=Dimensions)
    storeys: tuple[StoreyBrief, ...] = Field(min_length=1, max_length=MAX_STOREYS)
    """From the lowest up."""
    rooms: tuple[RoomBrief, ...] = ()
    """Rooms for the solver to share out among the storeys."""
    connect: tuple[tuple[Name, Choice], ...] = ()
    """Between those rooms, as on a storey. Rooms that a door joins go to one storey."""
    open: tuple[tuple[Name, Name], ...] = ()
    apart: tuple[tuple[Name, Name], ...] = ()
    counts: Counts = Field(default_factory=dict)
    """How many rooms of these types the home has. The rest of an empty storey's rooms are proposed."""
    units: tuple[Unit, ...] = Field((), max_length=20)
    """The mix of flats or hotel rooms that fills storeys without rooms. By default a usual one."""
    circulation: Circulation = Field(default_factory=Circulation)
    guidance: Literal["near", "network"] = "network"
    """What guides rooms that have `near`: the points alone, or also the boxes that the network draws from them."""
    rules: Rules = Field(default_factory=Rules)
    weights: Weights = Field(default_factory=Weights)
    prices: dict[Name, Annotated[Limited, Field(ge=0, le=MAX_PRICE)]] = Field(default_factory=dict)
    """By the name of a rule of good planning, the price that replaces its default. 0 switches the rule off."""

    @property
    def corners(self) -> int:
        return min(len(storey.outline) for storey in self.storeys)

    def __hash__(self) -> int:
        return hash(self.storeys)

    @model_validator(mode="after")
    def _counts_have_a_storey(self) -> Self:
        if self.counts and (self.rooms or all(storey.rooms for storey in self.storeys)):
            raise ValueError('counts: they guide storeys that list no "rooms". Drop one or the other')
        return self

    @model_validator(mode="after")
    def _units_have_a_storey(self) -> Self:
        if self.units and self.building not in ("apartments", "hotel"):
            raise ValueError('units: they are flats or hotel rooms. Set "building" to "apartments" or "hotel"')
        if self.units and (self.rooms or all(storey.rooms for storey in self.storeys)):
            raise ValueError('units: they fill storeys that list no "rooms". Drop one or the other')
        for name, count in Counter(unit.name for unit in self.units).items():
            if count > 1:
                raise ValueError(f'units: two are named "{name}". Rename one')
        return self

    @model_validator(mode="after")
    def _shared_rooms_distinct(self) -> Self:
        listed = {room.name for storey in self.storeys for room in storey.leaves()} if self.rooms else set()
        for room in self.leaves():
            if room.name in listed:
                raise ValueError(f'rooms: "{room.name}" is also listed on a storey. Keep it in one place')
        if self.zones():
            raise ValueError("rooms: a zone belongs to one storey. List it there")
        return self

    @model_validator(mode="after")
    def _storeys_high_enough(self) -> Self:
        for storey in self.storeys:
            if storey.height:
                self.dimensions.require_room_for_openings(storey.height)
        return self

    def stated(self) -> dict[str, Any]:
        """The brief as plain data, without what is as the default."""
        return {"version": self.version} | self.model_dump(mode="json", exclude_defaults=True)

    def with_storey(self, level: int, **changes: object) -> Brief:
        """The brief with these keys of one storey changed. The result is not validated."""
        storeys = list(self.storeys)
        storeys[level] = storeys[level].model_copy(update=changes)
        return self.model_copy(update={"storeys": tuple(storeys)})

    def to_json(self) -> str:
        return indented(self.stated()) + "\n"

    def height_of(self, level: int) -> float:
        """The storey's height from floor to floor."""
        return self.storeys[level].height or self.dimensions.storey_height
