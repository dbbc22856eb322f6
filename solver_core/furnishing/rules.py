"""What each type of room gets, in order. A type that is not listed stays empty."""

from dataclasses import replace

from solver_core.furnishing import groups as g
from solver_core.furnishing.vocabulary import ESSENTIAL, Group, Liking, Run, Step

_VITAL = 2 * ESSENTIAL


def _extra(density: float, *choices: Group, area: float = 0.0, per_area: float | None = None) -> Step:
    """A step for rooms of at least `area` square metres, which gives way to all that came before."""
    return Step(tuple(replace(one, min_area=max(one.min_area, area)) for one in choices), 0, "", density, per_area)


def _alone(model: str, liking: Liking = g.IN_A_CORNER) -> Group:
    return Group(model, liking=liking)


_BEDS = g.DOUBLE_BED, g.MAIN_SMALL_DOUBLE_BED, g.CORNER_DOUBLE_BED, g.SINGLE_BED, g.BARE_SINGLE_BED
_TABLES = g.TABLE_FOR_SIX, g.TABLE_FOR_FOUR, g.WALL_TABLE_FOR_FOUR, g.TABLE_FOR_TWO
_RUNS = Run(min_worktop=0.9), Run(fridge=False, min_worktop=0.6), Run(share=0.6), Run(fridge=False, share=0.3)
_KITCHEN = (
    Step((*_RUNS, Run(share=0.3, slim=0.8), g.SINK), _VITAL, "sink"),
    Step((g.STOVE,), _VITAL, "stove"),
    Step((g.FRIDGE,), _VITAL, "fridge"),
)
_AT_THE_DOOR = (
    replace(_extra(0.3, g.SHOE_CABINET, area=3.5), at_entrance=True),
    replace(_extra(0.4, g.COAT_STAND, area=3.5), at_entrance=True),
)
_HALL = (*_AT_THE_DOOR, _extra(0.55, g.BENCH), _extra(0.6, g.PLANT, area=9), _extra(0.4, g.PICTURE))
_WORK_ROOM = (
    Step((g.DESK, g.SMALL_DESK, g.FREE_DESK), _VITAL, "desk"),
    _extra(0.2, g.BOOKCASE),
    _extra(0.3, _alone("filing_cabinet")),
)

RULES: dict[str, tuple[Step, ...]] = {
    "bedroom": (
        Step((*_BEDS[:2], g.SMALL_DOUBLE_BED, *_BEDS[2:], g.FREE_BED), _VITAL, "bed"),
        Step((g.WIDE_WARDROBE, g.WARDROBE, g.NARROW_WARDROBE), 4, density=0.1),
        _extra(0.4, replace(g.SMALL_DESK, main_room=False), area=7),
        _extra(0.5, g.DRESSER, area=12),
        _extra(0.5, g.TWO_ARMCHAIRS, g.WARDROBE, area=24),
        _extra(0.6, g.READING_CORNER, area=16),
        _extra(0.6, replace(g.BOOKCASE, main_room=False), area=8),
        _extra(0.6, g.PLANT, area=13),
    ),
    "living": (
        # A home of one room cooks and sleeps in it.
        Step(_RUNS[::2], 8, with_room="bathroom", without_room="kitchen"),
        Step((g.LOUNGE, g.SMALL_LOUNGE, g.SOFA, g.SMALL_SOFA, g.FREE_SOFA), _VITAL, "sofa"),
        Step(_BEDS[1:], 8, with_room="bathroom", without_room="bedroom"),
        Step((replace(_TABLES[0], min_area=30), *_TABLES[1:]), 3.5, density=0.1, without_room="dining"),
        *_AT_THE_DOOR,
        _extra(0.4, g.SIDEBOARD, area=20),
        _extra(0.3, g.BOOKCASE),
        _extra(0.4, g.TWO_ARMCHAIRS, area=38),
        _extra(0.5, g.READING_CORNER, area=28),
        _extra(0.3, g.PLANT),
        _extra(0.6, g.BOOKCASE, area=35),
        _extra(0.6, g.PLANT, area=28),
        _extra(0.9, g.SMALL_DESK, area=22),
    ),
    "dining": (Step(_TABLES, _VITAL, "table"), _extra(0.3, g.SIDEBOARD), _extra(0.5, g.PLANT), _extra(0.7, g.PICTURE)),
    "kitchen": (
        *_KITCHEN,
        _extra(0.3, g.ISLAND, replace(g.WALL_TABLE_FOR_FOUR, min_area=10), g.TABLE_FOR_TWO, area=7),
        _extra(0.5, g.SIDEBOARD, area=15),
        _extra(0.7, g.PLANT, area=10),
    ),
    "bathroom": (
        Step((g.BATHTUB, g.SHOWER, g.SMALL_SHOWER, g.SHOWER_TRAY), ESSENTIAL, "bathtub or shower"),
        Step((g.TOILET, g.COMPACT_TOILET), 1.5 * ESSENTIAL, "toilet"),
        Step((g.VANITY, g.BASIN, g.HAND_BASIN), _VITAL, "basin"),
        replace(_extra(0.3, g.SHOWER, area=7.5), gives="shower"),
        replace(_extra(0.5, g.WASHER, area=5.5), without_room="laundry"),
        _extra(0.3, _alone("towel_rail", Liking(centred=0.5, apart=0.5, on_route=0))),
        _extra(0.6, _alone("basket"), area=5),
    ),
    "toilet": (
        Step((g.TOILET, g.COMPACT_TOILET, g.SHORT_TOILET), _VITAL, "toilet"),
        Step((replace(g.BASIN, min_area=2.2), g.HAND_BASIN), 8),
        _extra(0.5, _alone("towel_rail", Liking(centred=0.5, apart=0.5, on_route=0))),
    ),
    "laundry": (
        Step((g.WASHER_AND_DRYER, g.WASHER), ESSENTIAL, "washer"),
        _extra(0.3, g.SINK, area=4),
        _extra(0.2, g.RACKS, g.SMALL_RACKS, per_area=2),
        _extra(0.4, _alone("basket")),
    ),
    "wardrobe": (_extra(0, g.WARDROBES, per_area=1.5), _extra(0, g.CLOTHES_RAILS, g.SMALL_RACKS, per_area=2)),
    "storage": (_extra(0, g.RACKS, g.SMALL_RACKS, per_area=0.6), _extra(0.3, g.RACK_ROWS, per_area=2)),
    "garage": (_extra(0, g.CAR, per_area=10), _extra(0.3, _alone("workbench")), _extra(0.3, g.RACKS, per_area=5)),
    "study": (*_WORK_ROOM, _extra(0.5, g.READING_CORNER, area=8), _extra(0.5, g.PLANT), _extra(0.5, g.PICTURE)),
    "office": (
        *_WORK_ROOM,
        _extra(0.4, g.DESK, area=16, per_area=9),
        _extra(0.5, g.TABLE_FOR_TWO, area=12),
        _extra(0.5, g.PLANT),
        _extra(0.6, g.WHITEBOARD),
    ),
    "open_office": (
        _extra(0, g.DESK_ISLANDS, per_area=7),
        Step((g.DESK, g.SMALL_DESK), gives="desk"),
        _extra(0.2, _alone("printer")),
        _extra(0.3, replace(_alone("filing_cabinet"), stance="lining"), per_area=15),
        _extra(0.4, _alone("water_cooler")),
        _extra(0.4, g.PLANT, per_area=25),
        _extra(0.5, g.WHITEBOARD),
    ),
    "meeting": (
        Step((replace(g.CONFERENCE_TABLE, min_area=19), g.MEETING_TABLE, *_TABLES[1:]), _VITAL, "table"),
        _extra(0.2, g.WHITEBOARD),
        _extra(0.5, g.SIDEBOARD),
        _extra(0.5, g.PLANT),
    ),
    "lobby": (
        _extra(0, g.RECEPTION),
        _extra(0.2, g.SOFA, g.SMALL_SOFA, g.BENCH, area=10),
        _extra(0.3, g.PLANT, per_area=12),
        _extra(0.6, _alone("water_cooler"), area=16),
        _extra(0.5, g.PICTURE),
    ),
    "shop": (
        _extra(0, g.CHECKOUT),
        _extra(0.5, _alone("chiller"), area=30),
        _extra(0, g.SHOP_SHELVES, per_area=2.5),
        _extra(0.2, g.GONDOLAS, per_area=3),
        _extra(0.4, g.DISPLAY_TABLE),
        _extra(0.7, g.CLOTHES_RAILS),
    ),
    "hall": _HALL,
    "corridor": (*_AT_THE_DOOR, _extra(0.5, g.PICTURE)),
    "landing": (_extra(0.6, g.BOOKCASE, area=9), _extra(0.4, g.PICTURE)),
}

SHARED_RULES: dict[str, tuple[Step, ...]] = {
    "toilet": (
        Step((g.CUBICLES, g.TOILET, g.COMPACT_TOILET, g.SHORT_TOILET), _VITAL, "toilet"),
        Step((replace(g.BASINS, min_area=6), replace(g.BASIN, min_area=2.2), g.HAND_BASIN), 8),
        _extra(0, g.BASINS, area=8, per_area=6),
        _extra(0, g.CUBICLES, per_area=3),
        _extra(0.5, _alone("basket"), area=6),
    ),
    "corridor": (),
}
"""For rooms that are in no home."""

BUILDING_RULES: dict[tuple[str, str], tuple[Step, ...]] = {
    ("dwelling", "lobby"): _HALL,
    ("supermarket", "lobby"): (_extra(0, *g.CHECKOUT_LANES, g.CHECKOUT, per_area=8),),
    ("mall", "lobby"): (_extra(0.2, g.BENCH, per_area=25), _extra(0.3, g.PLANT, per_area=20)),
    ("mall", "aisle"): (_extra(0.3, g.WALKWAY_SEATS, area=60, per_area=60),),
    ("apartments", "lobby"): (_extra(0.2, g.BENCH), _extra(0.3, g.PLANT, per_area=12), _extra(0.4, g.PICTURE)),
    ("hotel", "bedroom"): (
        Step((*_BEDS, g.FREE_BED), _VITAL, "bed"),
        Step((g.SMALL_DESK,), 4, density=0.1),
        _extra(0.2, g.NARROW_WARDROBE),
        _extra(0.3, g.HOTEL_TV),
        _extra(0.4, g.READING_CORNER, area=15),
    ),
    ("hotel", "living"): (
        RULES["living"][1],
        _extra(0.3, g.SMALL_DESK),
        _extra(0.5, g.TABLE_FOR_TWO),
        _extra(0.5, g.PLANT),
    ),
    ("hotel", "bathroom"): tuple(step for step in RULES["bathroom"] if step.without_room != "laundry"),
    ("hotel", "hall"): (_extra(0.4, g.COAT_STAND, area=3.5), _extra(0.4, g.PICTURE)),
}
"""Where a type of room is used differently in one kind of building."""
