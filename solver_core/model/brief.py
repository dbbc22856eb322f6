"""The brief: an outline for each storey, and the wishes for its rooms."""

from __future__ import annotations

import math
from collections import Counter
from typing import Annotated, Any, Literal, Self

import shapely
from pydantic import Field, model_validator
from shapely import Polygon

from solver_core.model.blocks import Circulation, Unit
from solver_core.model.dimensions import DEFAULTS, HIGHEST_STOREY_M, LOWEST_STOREY_M, Dimensions
from solver_core.model.elements import Room, is_unset
from solver_core.model.keep import NOTHING_KEPT, Keep
from solver_core.model.room_list import Choice, RoomBrief, RoomList
from solver_core.model.rules import Counts, Rules, Weights
from solver_core.model.typed_rooms import typed_keep, typed_list
from solver_core.model.values import (
    Flag,
    Limited,
    Name,
    Number,
    Record,
    Ring,
    Segment,
    indented,
)
from solver_core.model.vocabulary.building_kinds import BASEMENT, USES, BuildingKind, Use
from solver_core.model.vocabulary.own_types import OwnTypes, Vocabulary, vocabulary_of

ON_OUTLINE_M = 0.03
MAX_EXTENT_M = 1000
MAX_STOREYS = 200
MAX_PRICE = 100


class Fixed(Record):
    """Something that stays where it is; rooms flow round it."""

    type: Literal["duct", "wall", "pillar", "void"]
    polygon: Ring


class Outdoor(Record):
    """A balcony, terrace, garden or the like, outside the outline."""

    type: Name
    polygon: Ring


class StoreyBrief(RoomList):
    """One storey's envelope and programme."""

    outline: Ring
    holes: tuple[Ring, ...] = ()
    """Courtyards."""
    height: Limited | None = Field(None, ge=LOWEST_STOREY_M, le=HIGHEST_STOREY_M)
    """From floor to floor, where it differs from dimensions.storey_height."""
    building: BuildingKind | None = None
    """The storey's own kind, where it differs from the building's."""
    attic: Flag = False
    """Whether it lies inside the roof. Only the top storey can."""
    entrance: Segment | None = None
    """The front door, on the outline. When absent from the ground storey, the solver chooses it."""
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
            kind = room.type or listed.get(room.name)
            fields: dict[str, Any] = dict(room) | {"type": kind, "zone": zones.get(room.name)}
            rooms[room.name] = Room.model_construct(**fields)
        return rooms

    def zones(self) -> dict[str, str]:
        return {room.name: room.zone for room in self.keep.rooms if room.zone} | super().zones()

    def other_names(self) -> list[str]:
        return [room.name for room in self.keep.rooms]

    @property
    def corners(self) -> int:
        return len(self.outline)


class Brief(RoomList):
    """What the user asks for. Lengths are metres; x is east and y north."""

    schema_address: str | None = Field(None, alias="$schema", exclude=True)
    """Where editors find the JSON Schema."""
    version: Literal[1] = 1
    name: Name | None = None
    building: BuildingKind = "dwelling"
    room_types: OwnTypes = Field(default_factory=dict)
    """The brief's own types, by their names. In a file, this may also be the path of a file of them."""
    north: Number = 0
    """Where north points, in degrees clockwise from +y."""
    dimensions: Dimensions = Field(default_factory=Dimensions)
    storeys: tuple[StoreyBrief, ...] = Field(min_length=1, max_length=MAX_STOREYS)
    """From the lowest up."""
    plot: Ring | None = Field(None, exclude_if=is_unset)
    """The land round the building, which is laid out when the site is built."""
    ground: int = Field(0, strict=True, ge=0)
    """The index of the storey at ground level. Those before it are basements."""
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

    @property
    def vocabulary(self) -> Vocabulary:
        return vocabulary_of(self.room_types)

    def type_for(self, word: str) -> str:
        """A word that a plan has for a room's type, with the needs that this brief gives it."""
        return self.vocabulary.find(word) or str(word)

    def kind_at(self, level: int) -> BuildingKind:
        """The kind of building that a storey is."""
        return self.storeys[level].building or self.building

    def use_at(self, level: int) -> Use:
        given, use = self.storeys[level], USES[self.kind_at(level)]
        return BASEMENT if level < self.ground and not (given.building or given.rooms or use.home) else use

    @property
    def is_home(self) -> bool:
        """Whether all of it is one home."""
        return all(self.use_at(level).home for level in range(len(self.storeys)))

    @property
    def has_tall_rooms(self) -> bool:
        return any(room.is_tall for storey in self.storeys for room in storey.rooms)

    @model_validator(mode="after")
    def _plot_holds_the_building(self) -> Self:
        if self.plot and not (land := Polygon(self.plot)).is_valid:
            raise ValueError("plot: it crosses itself")
        if self.plot and not any(land.intersects(storey.polygon) for storey in self.storeys):
            raise ValueError("plot: the building does not stand on it")
        return self

    @model_validator(mode="after")
    def _storeys_are_in_order(self) -> Self:
        if self.ground >= (count := len(self.storeys)):
            raise ValueError(f"ground: there is no storey {self.ground}; they count from 0 to {count - 1}")
        for level, storey in enumerate(self.storeys):
            if storey.attic and level < count - 1:
                raise ValueError(f"storeys[{level}].attic: only the top storey can lie inside the roof")
            for room in (room for room in storey.leaves() if level + room.span > count):
                raise ValueError(
                    f'storeys[{level}].rooms: "{room.name}" rises through {room.span} storeys, and the building has '
                    f'{count - level} from there up. Lower its "span", or give its storey a greater "height"'
                )
        for room in (room for room in self.leaves() if room.span > 1):
            raise ValueError(f'rooms: "{room.name}" has a "span". List it on the storey that it starts from')
        return self

    @model_validator(mode="after")
    def _rooms_have_types(self) -> Self:
        words, storeys = self.vocabulary, []
        for level, storey in enumerate(self.storeys):
            place, in_home = f"storeys[{level}]", self.use_at(level).is_lived_in
            changes: dict[str, Any] = {}
            if storey.rooms:
                changes["rooms"] = typed_list(storey.rooms, f"{place}.rooms", words, in_home)
            if storey.keep.rooms:
                listed = [leaf for room in changes.get("rooms", ()) for leaf in room.leaves()]
                changes["keep"] = typed_keep(storey.keep, listed, f"{place}.keep", words, in_home)
            storeys.append(storey.model_copy(update=changes) if changes else storey)
        vars(self).update(storeys=tuple(storeys), rooms=typed_list(self.rooms, "rooms", words, self.is_home))
        columns = {f"rules.{key}": getattr(self.rules, key) or {} for key in ("front_door", "window", "duct")}
        for place, column in (columns | {"counts": self.counts}).items():
            for word in (word for word in column if not words.find(word)):
                raise ValueError(f"{place}: {words.unknown(word)}")
        return self

    @model_validator(mode="after")
    def _counts_have_a_storey(self) -> Self:
        if self.counts and (self.rooms or all(storey.rooms for storey in self.storeys)):
            raise ValueError('counts: they guide storeys that list no "rooms". Drop one or the other')
        return self

    @model_validator(mode="after")
    def _units_have_a_storey(self) -> Self:
        if self.units and not any(self.use_at(level).units for level in range(len(self.storeys))):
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
        return storey_height(self.storeys[level].height, self.dimensions.storey_height, self.kind_at(level))

    def clear_height(self, level: int, span: int = 1) -> float:
        """From floor to ceiling, in a room that rises through so many storeys."""
        return sum(map(self.height_of, range(level, level + span))) - self.dimensions.slab

    def title_of(self, level: int) -> str:
        """How drawings and exports name a storey. It has the number that messages give it."""
        remark = " (basement)" if level < self.ground else " (attic)" if self.storeys[level].attic else ""
        return f"Storey {level + 1}{remark}"

    def dimensions_at(self, level: int) -> Dimensions:
        """The dimensions, with the defaults that follow a storey's height."""
        return self.dimensions.for_height(self.height_of(level))

    def elevation_of(self, level: int) -> float:
        """The height of a storey's floor above that of the ground storey."""
        return sum(map(self.height_of, range(self.ground, level))) - sum(map(self.height_of, range(level, self.ground)))


def storey_height(own: float | None, usual: float, kind: str) -> float:
    """A storey's own height, or else the building's. Where that is the default, the kind of building decides."""
    return own or (usual == DEFAULTS.storey_height and USES[kind].height) or usual
