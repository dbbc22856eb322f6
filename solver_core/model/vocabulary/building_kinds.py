"""Describes how each kind of building is organised. Adding a kind here touches no algorithm."""

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

from solver_core.model.blocks import Unit

BuildingKind = Literal[
    "dwelling", "apartments", "hotel", "office", "mall", "supermarket", "shops", "school", "clinic", "restaurant",
    "warehouse",
]  # fmt: skip


@dataclass(frozen=True)
class Stock:
    """A storey that lists no rooms is stocked with rooms of this type and area."""

    type: str
    area: float
    share: float = 0
    """Rooms of this kind take this share of the floor that all proposed rooms take. With 0 there is one room."""
    name: str = ""
    """By default the rooms are named after their type."""
    least: int = 0
    """A storey gets at least this many of the rooms that have a share."""
    grows: float = 0
    """The one room has this share of the floor on top of its area."""
    most: float = math.inf
    """No room grows beyond this area."""
    rest: bool = False
    """These rooms take the floor that the others leave, and no less than their area."""
    floors: tuple[float, float] = (0, math.inf)
    """Only a storey with an area in this range has it."""
    ground: bool | None = None
    """True keeps it to the ground storey, and False to the others."""
    door_to: str = ""
    """The name of the room that its door leads to, if the storey has that."""
    daylight: bool | None = None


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
    home: bool = False
    """If this is true, the storey is part of one home."""
    units: tuple[Unit, ...] = ()
    """A storey that lists no rooms is filled with these flats or hotel rooms, which have party walls round them."""
    unit_word: str = ""
    guests: bool = False
    """If this is true, the units are hotel rooms, which have no kitchen."""
    lobby: Stock | None = None
    """A ground storey of units has this room at its entrance."""
    stock: tuple[Stock, ...] = ()
    """These are the rooms of a storey that is laid out along corridors."""
    fill: float = 0.72
    """Those that have a share take this share of the floor."""
    compact: tuple[Stock, ...] = ()
    compact_below: float = 0
    """A storey of fewer square metres than this gets the compact rooms, and is laid out like a house."""
    zone_word: str = "department"
    height: float | None = None
    """Its storeys are this many metres high, unless the brief says otherwise."""
    area_each: float = math.inf
    """A storey holds one person for each so many square metres, which decides whether it needs two ways out."""
    dead_end: float = math.inf
    """No corridor should run on for more than this many metres past the last place with two ways out."""
    indoor_shops: bool = False
    """If this is true, shops open onto the walkways and get no door to the street."""

    @property
    def is_lived_in(self) -> bool:
        """Whether the storey is a home or a floor of flats."""
        return self.home or bool(self.units and not self.guests)


def _from(area: float) -> tuple[float, float]:
    return area, math.inf


_FLATS = (
    Unit(name="studio", area=38, bedrooms=0, share=1),
    Unit(name="one bedroom", area=54, bedrooms=1, share=3),
    Unit(name="two bedrooms", area=74, bedrooms=2, share=4),
    Unit(name="three bedrooms", area=98, bedrooms=3, share=2),
)
"""A block of flats has this unit mix if its brief gives none."""
_GUEST_ROOMS = (Unit(name="double", area=26, share=9), Unit(name="suite", area=48, share=1))
"""A hotel has this unit mix if its brief gives none."""

_LOBBY = Stock("lobby", 15, grows=0.04, most=70, ground=True)
_TOILET = Stock("toilet", 2.2, grows=0.008, most=5, floors=_from(22))
_OFFICES = (
    replace(_LOBBY, floors=_from(300)),
    Stock("office", 18, 0.74, least=1),
    Stock("meeting", 28, 0.16),
    Stock("toilet", 10, 0.05, least=1),
    Stock("storage", 10, 0.05),
)
_SMALL_OFFICE = (
    Stock("open_office", 8, rest=True),
    _TOILET,
    Stock("kitchenette", 4, grows=0.015, floors=_from(50)),
    Stock("meeting", 8, grows=0.06, floors=_from(70)),
    Stock("office", 13, 0.2, floors=_from(110)),
    Stock("reception", 8, grows=0.04, ground=True, floors=_from(130)),
    Stock("storage", 4, floors=_from(150)),
)
_MALL = (
    Stock("shop", 50, 0.5, least=1),
    Stock("shop", 110, 0.42, "large shop"),
    Stock("toilet", 20, 0.04, least=1),
    Stock("storage", 25, 0.04),
)
_PARADE = (
    Stock("shop", 45, 0.92, least=1, daylight=True),
    Stock("toilet", 6, 0.03, least=1),
    Stock("storage", 12, 0.05),
)
_BACK_ROOMS = (replace(_TOILET, most=3), Stock("stockroom", 3, grows=0.1, floors=_from(35)))
_SMALL_SHOP = (Stock("shop", 4, rest=True, most=110, daylight=True), *_BACK_ROOMS)
_CORNER_SHOP = (Stock("grocery", 4, name="shop", rest=True, daylight=True), *_BACK_ROOMS)
_SUPERMARKET = (
    Stock("lobby", 0, name="checkout", grows=0.05, ground=True),
    Stock("storage", 0, name="stockroom", grows=0.06, ground=True),
    Stock("shelf", 7, 1, least=1),
)
_SCHOOL = (
    replace(_LOBBY, most=60),
    Stock("office", 16, ground=True),
    Stock("staff_room", 16, grows=0.012, most=60, floors=_from(380)),
    Stock("library", 25, grows=0.025, most=90, ground=True, floors=_from(600)),
    Stock("sports_hall", 30, grows=0.11, most=420, ground=True, floors=_from(850)),
    Stock("changing_room", 20, ground=True, floors=_from(850)),
    Stock("canteen", 30, grows=0.04, most=200, ground=True, floors=_from(1200)),
    Stock("commercial_kitchen", 30, name="kitchen", ground=True, floors=_from(1200), door_to="canteen"),
    Stock("classroom", 56, 0.74, least=1),
    Stock("laboratory", 60, 0.08),
    Stock("art_room", 56, 0.05),
    Stock("toilet", 16, 0.08, least=2),
    Stock("storage", 12, 0.04),
)
_SMALL_SCHOOL = (
    Stock("classroom", 16, rest=True, most=70),
    Stock("toilet", 4, 0.07, least=1, floors=_from(30)),
    Stock("cloakroom", 3, grows=0.03, floors=_from(70)),
    Stock("staff_room", 8, grows=0.03, ground=True, floors=_from(110)),
    Stock("storage", 5, floors=_from(160)),
)
_CLINIC = (
    Stock("waiting_room", 14, grows=0.07, most=90),
    Stock("reception", 12, ground=True, door_to="waiting room"),
    Stock("staff_room", 12, grows=0.015, most=40),
    Stock("office", 13, floors=_from(350)),
    Stock("consulting_room", 16, 0.64, least=1),
    Stock("treatment_room", 20, 0.2, least=1),
    Stock("toilet", 5, 0.09, least=2),
    Stock("storage", 8, 0.07),
)
_SMALL_CLINIC = (
    Stock("consulting_room", 9, rest=True, most=20),
    Stock("waiting_room", 6, grows=0.14, floors=_from(24)),
    Stock("toilet", 3.5, 0.05, least=1, floors=_from(30)),
    Stock("reception", 9, ground=True, floors=_from(100), door_to="waiting room"),
    Stock("treatment_room", 17, floors=_from(110)),
    Stock("staff_room", 11, floors=_from(140)),
)
_RESTAURANT = (
    Stock("restaurant", 8, name="dining room", rest=True, most=400),
    Stock("commercial_kitchen", 5, name="kitchen", grows=0.15, ground=True, floors=_from(20), door_to="dining room"),
    replace(_TOILET, grows=0.02, floors=(30, 90)),
    *(Stock("toilet", 1, name=name, grows=0.025, most=24, floors=_from(90)) for name in ("ladies", "gents")),
    Stock("pantry", 2, name="dry store", grows=0.02, most=20, ground=True, floors=_from(80), door_to="kitchen"),
    Stock("cold_store", 2, grows=0.015, most=16, ground=True, floors=_from(140), door_to="kitchen"),
    Stock("staff_room", 5, grows=0.02, most=24, ground=True, floors=_from(190)),
    Stock("bar", 10, grows=0.08, most=90, floors=_from(280)),
)
_WAREHOUSE = (
    Stock("warehouse", 10, rest=True),
    replace(_TOILET, most=10, floors=_from(60)),
    Stock("loading_bay", 22, grows=0.05, most=300, ground=True, floors=_from(120), door_to="warehouse"),
    Stock("office", 9, grows=0.012, most=40, ground=True, floors=_from(150)),
    Stock("staff_room", 9, grows=0.008, most=40, ground=True, floors=_from(400)),
)
_STORES = (Stock("stockroom", 220, 0.96, "store", least=1), Stock("toilet", 14, 0.01, least=1))
_CELLARS = (Stock("plant_room", 8, grows=0.03, most=80), Stock("storage", 18, 1, "store", least=1))
_SMALL_CELLARS = (Stock("cellar", 3, rest=True, most=45), Stock("plant_room", 4, grows=0.03, floors=_from(35)))

_CORRIDORS = partial(Use, way="corridor", widths=(2.3, 1.9, 1.5), depths=(2.5, 9), crossing=36)
# fmt: off
USES: dict[str, Use] = {
    "dwelling": _CORRIDORS(widths=(1.5, 1.2), max_walk=30, home=True),
    "apartments": Use("corridor", (1.5,), (4, 11), 60, max_walk=30, units=_FLATS, unit_word="flat"),
    "hotel": Use("corridor", (1.7,), (4, 9), 60, max_walk=30, units=_GUEST_ROOMS, unit_word="room", guests=True,
                 lobby=replace(_LOBBY, area=20, most=120), area_each=18),
    "office": _CORRIDORS(stock=_OFFICES, compact=_SMALL_OFFICE, compact_below=240, area_each=10),
    "mall": Use("aisle", (6.4, 5.4, 4.4, 3.4, 2.4), (3, 16), 48, stock=_MALL, compact=_SMALL_SHOP, compact_below=300,
                zone_word="arcade", area_each=5, dead_end=12, indoor_shops=True),
    "supermarket": Use("aisle", (2.3, 1.9, 1.6, 1.3), (1.2, 2.4), 21, shelving=True, stock=_SUPERMARKET, fill=0.34,
                       compact=_CORNER_SHOP, compact_below=250, area_each=5),
    "shops": _CORRIDORS(widths=(1.7, 1.5), depths=(3, 14), stock=_PARADE, compact=_SMALL_SHOP, compact_below=300,
                        zone_word="parade", height=3.6, area_each=10),
    "school": _CORRIDORS(widths=(2.6, 2.2, 1.8), depths=(4, 10), stock=_SCHOOL, compact=_SMALL_SCHOOL,
                         compact_below=300, zone_word="wing", height=3.4, area_each=5),
    "clinic": _CORRIDORS(widths=(2.1, 1.8, 1.5), stock=_CLINIC, compact=_SMALL_CLINIC, compact_below=200, height=3.1,
                         area_each=8),
    "restaurant": _CORRIDORS(compact=_RESTAURANT, compact_below=math.inf, height=3.4, area_each=2.5),
    "warehouse": _CORRIDORS(depths=(4, 24), stock=_STORES, compact=_WAREHOUSE, compact_below=math.inf,
                            zone_word="section", height=6.5, area_each=15),
}
# fmt: on
"""Each value that `building` may have, in a brief or on one storey, is organised in one of these ways."""
BASEMENT = _CORRIDORS(widths=(1.5,), stock=_CELLARS, compact=_SMALL_CELLARS, compact_below=200, zone_word="cellar")
"""A basement that has no kind of its own and lists no rooms is organised in this way, unless it is part of a home."""
