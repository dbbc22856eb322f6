"""The spec of a large facility."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from solver_core.model.dimensions import Dimensions
from solver_core.model.values import XY, Flag, Limited, Positive, did_you_mean
from solver_core.model.vocabulary.room_types import ROOM_TYPES, room_type
from solver_core.networks.spec import NetworkRules, Treatment, Weight
from solver_core.networks.tiling.spec import MAX_TEMPLATES, Template, TiledSpec

MAX_STOREYS = 60
"""A facility may have at most this many storeys."""
MAX_SHAFTS = 16
"""A facility may have at most this many lifts, and as many stairs."""
CORRIDOR_M = 1.5
"""A facility's corridors are this wide between the wall faces, unless its spec says otherwise."""
TYPES = [name for name, kind in ROOM_TYPES.items() if not kind.shaft]
"""A template may have any of these room types."""


class FacilityTemplate(Template):
    """A shape of room. Its count is for each storey that it is used on."""

    type: str | None = Field(None, strict=True, json_schema_extra={"enum": [*TYPES, None]})
    """This is one of a brief's room types. The default is the name."""
    daylight: Flag | None = None
    """This says whether the room must lie on an outer wall. The default depends on the type."""
    storeys: tuple[Annotated[int, Field(strict=True, ge=1)], ...] | None = Field(None, min_length=1)
    """The template is used on these storeys, the lowest being 1. The default is all of them."""

    @property
    def room_type(self) -> str:
        return self.type or self.name

    @property
    def needs_daylight(self) -> bool:
        return self.kind.daylight if self.daylight is None else self.daylight

    @model_validator(mode="after")
    def _known_type(self) -> Self:
        if self.room_type not in TYPES:
            cause = f'unknown room type "{self.type}"' if self.type else f'"{self.name}" needs a "type"'
            raise ValueError(f"{cause}. {did_you_mean(self.room_type, TYPES)}")
        if room_type(self.name).shaft:
            raise ValueError(f'the name "{self.name}" is kept for the shafts. Rename it')
        return self


class CorridorRules(NetworkRules):
    """What corridors cost. Each local feature is "allowed", "forbidden", or a penalty."""

    rooms: Weight = 0.5
    """Each room costs this much, so that small templates only fill the gaps."""
    dead_ends: Treatment = 2.0
    """A dead end is a corridor that stops short of an outer wall."""
    jogs: Treatment = 2.0
    """A jog is where a corridor ends or turns part of the way along a room, and so leaves a step in its wall."""


class FacilityDimensions(Dimensions):
    """These are the same dimensions as a brief has, but with wider corridors."""

    corridor_width: Limited = Field(CORRIDOR_M, ge=0.8, le=4)
    """Corridors are this wide between the wall faces."""


class FacilitySpec(TiledSpec):
    """An office, hospital or the like. Lengths are metres; x is east and y north."""

    cell: Positive = 3
    """A cell of the templates has this size. Corridors run between cells, and take half their width from each side."""
    dimensions: FacilityDimensions = Field(default_factory=FacilityDimensions)
    building: Literal["office", "mall"] = "office"
    templates: tuple[FacilityTemplate, ...] = Field(min_length=1, max_length=MAX_TEMPLATES)
    storeys: int = Field(1, strict=True, ge=1, le=MAX_STOREYS)
    entrance: XY | None = None
    """The front door is near this point. The default is the middle of the longest wall."""
    lifts: tuple[XY, ...] = Field((), max_length=MAX_SHAFTS)
    """A lift stands near each point, on all storeys. Lifts are sinks, as are the stairs and the entrance."""
    stairs: tuple[XY, ...] = Field((), max_length=MAX_SHAFTS)
    """Stairs stand near each point. The default for several storeys is one flight, by the first lift."""
    direct: Flag = False
    """Whether the entrance, lifts and stairs are linked to their neighbours with no more than a short detour."""
    network: CorridorRules = Field(default_factory=CorridorRules)

    @property
    def corridor_width(self) -> float:
        """Corridors are this wide between the centre-lines of their walls."""
        return self.dimensions.corridor_width + self.dimensions.inner_wall

    def templates_on(self, level: int) -> tuple[FacilityTemplate, ...]:
        """Return all the templates, with a count of 0 for those that this storey does not use."""
        return tuple(
            one if one.storeys is None or level + 1 in one.storeys else one.model_copy(update={"count": 0})
            for one in self.templates
        )

    def marked_points(self) -> dict[str, XY | None]:
        shafts = {f"{key}[{at}]": point for key in ("lifts", "stairs") for at, point in enumerate(getattr(self, key))}
        return super().marked_points() | shafts | {"entrance": self.entrance}

    @model_validator(mode="after")
    def _storeys_exist(self) -> Self:
        for index, template in enumerate(self.templates):
            if (top := max(template.storeys or [1])) > self.storeys:
                raise ValueError(f"templates[{index}].storeys: there is no storey {top}; they are 1 to {self.storeys}")
        if self.storeys == 1 and self.stairs:
            raise ValueError('stairs: one storey needs none. Drop them, or raise "storeys"')
        return self
