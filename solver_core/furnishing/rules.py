"""What each type of room gets, in order. A type that is not listed stays empty."""

from dataclasses import replace

from solver_core.furnishing import groups as g
from solver_core.furnishing import work_groups as w
from solver_core.furnishing.groups import alone
from solver_core.furnishing.vocabulary import ESSENTIAL, VITAL, Liking, Run, Step, extra
from solver_core.furnishing.work_rules import SHELVED, WORK_RULES

_BEDS = g.DOUBLE_BED, g.MAIN_SMALL_DOUBLE_BED, g.CORNER_DOUBLE_BED, g.SINGLE_BED, g.BARE_SINGLE_BED
_TABLES = g.TABLE_FOR_SIX, g.TABLE_FOR_FOUR, g.WALL_TABLE_FOR_FOUR, g.TABLE_FOR_TWO
_RUNS = Run(min_worktop=0.9), Run(fridge=False, min_worktop=0.6), Run(share=0.6), Run(fridge=False, share=0.3)
_SOFA = Step((g.LOUNGE, g.SMALL_LOUNGE, g.SOFA, g.SMALL_SOFA, g.FREE_SOFA), VITAL, "sofa")
_KITCHEN = (
    Step((*_RUNS, Run(share=0.3, slim=0.8), g.SINK), VITAL, "sink"),
    Step((g.STOVE,), VITAL, "stove"),
    Step((g.FRIDGE,), VITAL, "fridge"),
)
_AT_THE_DOOR = (
    replace(extra(0.3, g.SHOE_CABINET, area=3.5), at_entrance=True),
    replace(extra(0.4, g.COAT_STAND, area=3.5), at_entrance=True),
)
_HALL = (
    *_AT_THE_DOOR,
    extra(0.55, g.BENCH),
    extra(0.4, g.SIDEBOARD, area=18),
    extra(0.3, g.TWO_ARMCHAIRS, area=28, per_area=16),
    extra(0.3, g.TABLE_FOR_FOUR, area=45, per_area=14),
    extra(0.6, g.PLANT, area=9, per_area=8),
    extra(0.4, g.PICTURE),
)
_WORK_ROOM = (
    Step((g.DESK, g.SMALL_DESK, g.FREE_DESK), VITAL, "desk"),
    extra(0.2, g.BOOKCASE),
    extra(0.3, alone("filing_cabinet")),
)

RULES: dict[str, tuple[Step, ...]] = {
    "bedroom": (
        Step((*_BEDS[:2], g.SMALL_DOUBLE_BED, *_BEDS[2:], g.FREE_BED), VITAL, "bed"),
        Step((g.WIDE_WARDROBE, g.WARDROBE, g.NARROW_WARDROBE), 4, density=0.1),
        extra(0.4, replace(g.SMALL_DESK, main_room=False), area=7),
        extra(0.5, g.DRESSER, area=12),
        extra(0.5, g.TWO_ARMCHAIRS, g.WARDROBE, area=24),
        extra(0.6, g.READING_CORNER, area=16),
        extra(0.6, replace(g.BOOKCASE, main_room=False), area=8),
        extra(0.6, g.PLANT, area=13),
        extra(0.4, g.SMALL_SOFA, area=32),
    ),
    "living": (
        # A home of one room sleeps and cooks in it.
        Step(
            (replace(_BEDS[2], min_area=18), *_BEDS[3:], g.FREE_BED),
            ESSENTIAL,
            "bed",
            in_whole_home=True,
            without_room="bedroom",
        ),
        Step((*_RUNS[::2], _RUNS[3]), 8, in_whole_home=True, without_room="kitchen"),
        _SOFA,
        Step((replace(_TABLES[0], min_area=30), *_TABLES[1:]), 3.5, density=0.1, without_room="dining"),
        *_AT_THE_DOOR,
        extra(0.4, g.SIDEBOARD, area=20),
        extra(0.3, g.BOOKCASE),
        extra(0.3, g.SOFA, g.FREE_SOFA, area=44, per_area=24),
        extra(0.4, g.TWO_ARMCHAIRS, area=38, per_area=20),
        extra(0.5, w.PIANO, area=52),
        extra(0.5, g.READING_CORNER, area=28),
        extra(0.3, g.PLANT),
        extra(0.6, g.BOOKCASE, area=35),
        extra(0.6, g.PLANT, area=28),
        extra(0.9, g.SMALL_DESK, area=22),
    ),
    "dining": (
        Step((g.TABLE_FOR_TEN, *_TABLES), VITAL, "table"),
        extra(0.3, g.SIDEBOARD, per_area=8),
        extra(0.5, g.PLANT, per_area=8),
        extra(0.7, g.PICTURE),
    ),
    "kitchen": (
        *_KITCHEN,
        extra(0.3, g.ISLAND, replace(g.WALL_TABLE_FOR_FOUR, min_area=10), g.TABLE_FOR_TWO, area=7),
        extra(0.4, g.TABLE_FOR_FOUR, area=26),
        extra(0.5, g.SIDEBOARD, area=15),
        extra(0.7, g.PLANT, area=10),
    ),
    "bathroom": (
        Step((g.BATHTUB, g.SHOWER, g.SMALL_SHOWER, g.SHOWER_TRAY), ESSENTIAL, "bathtub or shower"),
        Step((g.TOILET, g.COMPACT_TOILET), 1.5 * ESSENTIAL, "toilet"),
        Step((g.VANITY, g.BASIN, g.HAND_BASIN), VITAL, "basin"),
        replace(extra(0.3, g.SHOWER, area=7.5), gives="shower"),
        replace(extra(0.5, g.WASHER, area=5.5), without_room="laundry"),
        extra(0.3, alone("towel_rail", Liking(centred=0.5, apart=0.5, on_route=0))),
        extra(0.6, alone("basket"), area=5),
    ),
    "toilet": (
        Step((g.TOILET, g.COMPACT_TOILET, g.SHORT_TOILET), VITAL, "toilet"),
        Step((replace(g.BASIN, min_area=2.2), g.HAND_BASIN), 8),
        extra(0.5, alone("towel_rail", Liking(centred=0.5, apart=0.5, on_route=0))),
    ),
    "laundry": (
        Step((g.WASHER_AND_DRYER, g.WASHER), ESSENTIAL, "washer"),
        extra(0.3, g.SINK, area=4),
        extra(0.2, g.RACKS, g.SMALL_RACKS, per_area=2),
        extra(0.4, alone("basket")),
    ),
    "wardrobe": (extra(0, g.WARDROBES, per_area=1.5), extra(0, g.CLOTHES_RAILS, g.SMALL_RACKS, per_area=2)),
    "storage": (extra(0, w.PALLET_RACKS, area=200, per_area=5), *SHELVED),
    "garage": (
        extra(0, g.PARKED_CARS, g.CAR, per_area=8),
        extra(0.3, alone("workbench")),
        extra(0.3, g.RACKS, per_area=5),
    ),
    "study": (
        *_WORK_ROOM,
        extra(0.5, g.READING_CORNER, area=8),
        extra(0.3, w.lining("bookcase"), area=16, per_area=3),
        extra(0.4, g.TABLE_FOR_FOUR, area=24),
        extra(0.5, g.PLANT),
        extra(0.5, g.PICTURE),
    ),
    "office": (
        *_WORK_ROOM,
        extra(0.4, g.DESK, area=16, per_area=9),
        extra(0.5, g.TABLE_FOR_TWO, area=12),
        extra(0.5, g.PLANT),
        extra(0.6, g.WHITEBOARD),
    ),
    "open_office": (
        extra(0, g.DESK_ISLANDS, per_area=7),
        Step((g.DESK, g.SMALL_DESK), gives="desk"),
        extra(0.2, alone("printer")),
        extra(0.3, replace(alone("filing_cabinet"), stance="lining"), per_area=15),
        extra(0.4, alone("water_cooler")),
        extra(0.4, g.PLANT, per_area=25),
        extra(0.5, g.WHITEBOARD),
    ),
    "meeting": (
        Step((replace(g.CONFERENCE_TABLE, min_area=19), g.MEETING_TABLE, *_TABLES[1:]), VITAL, "table"),
        extra(0.2, g.WHITEBOARD),
        extra(0.2, g.MEETING_TABLE, area=45, per_area=16),
        extra(0.5, g.SIDEBOARD),
        extra(0.5, g.PLANT),
    ),
    "lobby": (
        extra(0, g.RECEPTION),
        extra(0.2, g.SOFA, g.SMALL_SOFA, g.BENCH, area=10),
        extra(0.3, g.SOFA, g.FREE_SOFA, area=36, per_area=16),
        extra(0.3, g.PLANT, per_area=12),
        extra(0.6, alone("water_cooler"), area=16),
        extra(0.5, g.PICTURE),
    ),
    "shop": (
        extra(0, g.CHECKOUT),
        extra(0.5, alone("chiller"), area=30),
        extra(0, g.SHOP_SHELVES, per_area=2.5),
        extra(0.2, g.GONDOLAS, per_area=3),
        extra(0.4, g.DISPLAY_TABLE),
        extra(0.7, g.CLOTHES_RAILS),
    ),
    "hall": _HALL,
    "corridor": (*_AT_THE_DOOR, extra(0.5, g.PICTURE)),
    "landing": (extra(0.6, g.BOOKCASE, area=9), extra(0.4, g.TWO_ARMCHAIRS, area=18), extra(0.4, g.PICTURE)),
    "kitchenette": (*_KITCHEN[:1], replace(extra(0, g.FRIDGE), gives="fridge"), extra(0.3, g.TABLE_FOR_TWO, area=6)),
    "mudroom": (extra(0, g.SHOE_CABINET), extra(0.2, g.COAT_STAND), extra(0.3, replace(g.BENCH, min_area=0))),
    **WORK_RULES,
}

SHARED_RULES: dict[str, tuple[Step, ...]] = {
    "toilet": (
        Step((g.CUBICLES, g.TOILET, g.COMPACT_TOILET, g.SHORT_TOILET), VITAL, "toilet"),
        Step((replace(g.BASINS, min_area=6), replace(g.BASIN, min_area=2.2), g.HAND_BASIN), 8),
        extra(0, g.BASINS, area=8, per_area=6),
        extra(0, g.CUBICLES, per_area=3),
        extra(0.5, alone("basket"), area=6),
    ),
    "corridor": (),
}
"""For rooms that are in no home."""

BUILDING_RULES: dict[tuple[str, str], tuple[Step, ...]] = {
    ("dwelling", "lobby"): _HALL,
    ("supermarket", "lobby"): (extra(0, *g.CHECKOUT_LANES, g.CHECKOUT, per_area=8),),
    ("mall", "lobby"): (extra(0.2, g.BENCH, per_area=25), extra(0.3, g.PLANT, per_area=20)),
    ("mall", "aisle"): (extra(0.3, g.WALKWAY_SEATS, area=60, per_area=60),),
    ("apartments", "lobby"): (extra(0.2, g.BENCH), extra(0.3, g.PLANT, per_area=12), extra(0.4, g.PICTURE)),
    ("hotel", "bedroom"): (
        Step((*_BEDS, g.FREE_BED), VITAL, "bed"),
        Step((g.SMALL_DESK,), 4, density=0.1),
        extra(0.2, g.NARROW_WARDROBE),
        extra(0.3, g.HOTEL_TV),
        extra(0.4, g.READING_CORNER, area=15),
    ),
    ("hotel", "living"): (
        _SOFA,
        extra(0.3, g.SMALL_DESK),
        extra(0.5, g.TABLE_FOR_TWO),
        extra(0.5, g.PLANT),
    ),
    ("hotel", "bathroom"): tuple(step for step in RULES["bathroom"] if step.without_room != "laundry"),
    ("hotel", "hall"): (extra(0.4, g.COAT_STAND, area=3.5), extra(0.4, g.PICTURE)),
}
"""Where a type of room is used differently in one kind of building."""
