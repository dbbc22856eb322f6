"""What only the briefs of large buildings say: their shared circulation, and their mix of flats or hotel rooms."""

from pydantic import Field

from solver_core.model.values import Limited, Name, Positive, Record


class Circulation(Record):
    """The corridors, stairs and lifts that the zones of a large building share."""

    width: Limited | None = Field(None, ge=0.9, le=20)
    """Of corridors, walkways and aisles, clear between the walls. By default it suits the building and its rooms."""
    max_walk: Limited | None = Field(None, ge=8, le=500)
    """The longest way along the corridors to stairs. By default 30 m among flats and hotel rooms, and else 45 m."""
    lifts: int | None = Field(None, strict=True, ge=0, le=6)
    """Beside each stairs. By default one, and two above eight storeys."""


class Unit(Record):
    """A kind of flat or hotel room, for storeys that list no rooms."""

    name: Name
    area: Limited = Field(ge=12, le=250)
    """A target in square metres."""
    bedrooms: int = Field(1, strict=True, ge=0, le=6)
    """0 makes a studio."""
    share: Positive = 1
    """Its number, in proportion to the other kinds' shares."""
