"""Describes how each kind of large building is organised. Adding a kind here touches no algorithm."""

from dataclasses import dataclass

from solver_core.model.blocks import Unit
from solver_core.model.brief import Brief


@dataclass(frozen=True)
class Stock:
    """A storey that lists no rooms is stocked with rooms of this type and area."""

    type: str
    area: float
    share: float
    """Rooms of this kind take this share of the floor that all proposed rooms take."""


@dataclass(frozen=True)
class Use:
    way: str
    """The shared circulation is a room of this type."""
    widths: tuple[float, ...]
    """The corridors are tried at these clear widths in metres, the most generous first."""
    depths: tuple[float, float]
    """A row of rooms is between these two numbers of metres deep."""
    crossing: float
    """The links between parallel corridors usually lie this many metres apart."""
    max_walk: float = 45
    """No part of a corridor should be more than this many metres from the stairs, unless the brief says otherwise."""
    shelving: bool = False
    """If this is true, the rows are shelves, which stand free between aisles."""
    units: tuple[Unit, ...] = ()
    unit_word: str = ""
    stock: tuple[Stock, ...] = ()
    fill: float = 0.72
    """Proposed rooms take this share of the floor."""
    zone_word: str = "department"


_FLATS = (
    Unit(name="studio", area=38, bedrooms=0, share=1),
    Unit(name="one bedroom", area=54, bedrooms=1, share=3),
    Unit(name="two bedrooms", area=74, bedrooms=2, share=4),
    Unit(name="three bedrooms", area=98, bedrooms=3, share=2),
)
"""A block of flats has this unit mix if its brief gives none."""
_GUEST_ROOMS = (Unit(name="double", area=26, share=9), Unit(name="suite", area=48, share=1))
"""A hotel has this unit mix if its brief gives none."""
_OFFICES = (
    Stock("office", 18, 0.74),
    Stock("meeting", 28, 0.16),
    Stock("toilet", 10, 0.05),
    Stock("storage", 10, 0.05),
)
"""An office storey that lists no rooms is stocked with these."""
_SHOPS = (Stock("shop", 50, 0.5), Stock("shop", 110, 0.42), Stock("toilet", 20, 0.04), Stock("storage", 25, 0.04))
"""A storey of a mall that lists no rooms is stocked with these."""

USES = {
    "office": Use("corridor", (2.3, 1.9, 1.5), (2.5, 9), 36, stock=_OFFICES),
    "mall": Use("aisle", (6.4, 5.4, 4.4, 3.4, 2.4), (3, 16), 48, stock=_SHOPS, zone_word="arcade"),
    "supermarket": Use(
        "aisle", (2.3, 1.9, 1.6, 1.3), (1.2, 2.4), 21, shelving=True, stock=(Stock("shelf", 7, 1),), fill=0.34
    ),
    "apartments": Use("corridor", (1.5,), (4, 11), 60, max_walk=30, units=_FLATS, unit_word="flat"),
    "hotel": Use("corridor", (1.7,), (4, 9), 60, max_walk=30, units=_GUEST_ROOMS, unit_word="room"),
    "dwelling": Use("corridor", (1.5, 1.2), (2.5, 9), 36, max_walk=30),
}
"""Each value that a brief's `building` may have is organised in one of these ways."""


def corridor_widths(brief: Brief) -> list[float]:
    """Return the corridor widths to try, between wall centre-lines."""
    dimensions, given = brief.dimensions, brief.circulation.width
    clear = [max(width, dimensions.corridor_width) for width in ([given] if given else USES[brief.building].widths)]
    return [width + dimensions.inner_wall for width in dict.fromkeys(clear)]
