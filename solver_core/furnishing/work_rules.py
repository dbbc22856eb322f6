"""What the rooms of schools, clinics, restaurants, shops, works and stores get, and the rarer rooms of homes."""

import zlib
from dataclasses import replace

from floorplan_assets.catalogue import MODELS

from solver_core.furnishing import groups as g
from solver_core.furnishing import work_groups as w
from solver_core.furnishing.groups import alone
from solver_core.furnishing.vocabulary import ESSENTIAL, VITAL, Group, Run, Step, extra

TRADES = "shop", "grocery", "clothes_shop", "bookshop", "bakery", "pharmacy"
"""Shops whose names tell no trade are dealt these."""
SHELVED = extra(0, g.RACKS, g.SMALL_RACKS, per_area=0.6), extra(0.3, g.RACK_ROWS, per_area=2)


def trade_of(name: str) -> str:
    """The type that a plain shop of this name is furnished as. It depends on nothing else, so no seed changes it."""
    return TRADES[zlib.crc32(name.encode()) % len(TRADES)] if name != "shop" else name


def _needs(*choices: Group, worth: float = ESSENTIAL) -> Step:
    """A step that provides the first piece of whichever choice fits."""
    return Step(choices, worth, " or ".join(dict.fromkeys(MODELS[one.model].kind.name for one in choices)))


_PLANTS = extra(0.5, g.PLANT, per_area=18)
_BASIN = extra(0, g.BASIN, g.HAND_BASIN)
_TILL = extra(0, g.CHECKOUT)
_TEA = Step((Run(share=0.3), Run(fridge=False, share=0.3)), 4)
_BOOKCASES = extra(0, w.lining("bookcase"), per_area=1.3)
_SOME_TABLE = _needs(g.TABLE_FOR_FOUR, g.WALL_TABLE_FOR_FOUR, g.TABLE_FOR_TWO)
_ANY_TABLE = Step((g.WALL_TABLE_FOR_FOUR, g.TABLE_FOR_TWO), gives="table")
_WALL_TABLES = extra(0.3, g.TABLE_FOR_TWO, per_area=10)

WORK_RULES: dict[str, tuple[Step, ...]] = {
    "pantry": (extra(0.4, g.FRIDGE, area=5), *SHELVED),
    "cellar": (extra(0.2, w.lining("bottle_rack"), per_area=4), extra(0.3, w.lining("barrel"), per_area=5), *SHELVED),
    "plant_room": (_needs(alone("boiler")), extra(0.2, alone("boiler"), area=8, per_area=8), extra(0.4, g.SMALL_RACKS)),
    "nursery": (
        _needs(alone("cot")),
        extra(0.1, g.DRESSER, g.NARROW_WARDROBE),
        extra(0.3, g.READING_CORNER),
        extra(0.4, alone("toy_box")),
    ),
    "dormitory": (
        _needs(w.BUNKS, g.BARE_SINGLE_BED),
        extra(0, w.BUNKS, per_area=4),
        extra(0.2, w.lining("lockers"), per_area=8),
    ),
    "playroom": (
        extra(0, alone("toy_box"), per_area=6),
        extra(0.2, g.SMALL_SOFA),
        extra(0.3, g.TABLE_FOR_TWO, per_area=10),
        extra(0.4, g.BOOKCASE),
    ),
    "games_room": (
        extra(0, w.in_the_open("pool_table", 1.1), w.in_the_open("pool_table", 0.7), per_area=18),
        extra(0.2, g.SMALL_SOFA),
        extra(0.4, g.TABLE_FOR_TWO),
        extra(0.4, g.SIDEBOARD),
    ),
    "cinema": (extra(0, w.SCREEN), extra(0, w.CINEMA_SEATS, per_area=1.5), extra(0.5, g.SIDEBOARD)),
    "gym": (
        extra(0, alone("treadmill", g.BY_THE_WINDOW), per_area=8),
        extra(0, alone("weight_bench", g.MID_WALL), per_area=12),
        extra(0.3, w.lining("wall_bars"), per_area=12),
        extra(0.4, alone("water_cooler")),
    ),
    "sauna": (extra(0, w.lining("sauna_bench"), per_area=1.5), extra(0.3, alone("basket"))),
    "library": (
        extra(0, g.READING_CORNER),
        extra(0.1, g.TABLE_FOR_FOUR, area=16, per_area=20),
        _BOOKCASES,
        extra(0.2, w.back_to_back("bookcase", 1.0), area=35, per_area=2.5),
    ),
    "conservatory": (
        extra(0, g.TWO_ARMCHAIRS, g.READING_CORNER),
        extra(0.3, g.TABLE_FOR_TWO),
        extra(0.1, g.PLANT, per_area=2),
    ),
    "classroom": (
        _needs(w.BLACKBOARD, w.SMALL_BOARD),
        extra(0, w.PUPILS, per_area=1.5),
        extra(0.3, w.lining("bookcase"), per_area=12),
        _PLANTS,
    ),
    "laboratory": (
        extra(0, g.WHITEBOARD),
        extra(0, w.LAB_BENCHES, w.lining("lab_bench"), per_area=3),
        extra(0.1, g.SINK),
        extra(0.3, w.lining("lockers"), per_area=14),
    ),
    "art_room": (
        extra(0, g.SINK),
        extra(0, w.in_rows("easel", 0.9), per_area=3),
        extra(0.2, g.RACKS, per_area=8),
        extra(0.3, alone("workbench")),
    ),
    "music_room": (
        _needs(w.PIANO),
        extra(0.1, w.SEAT_ROWS, per_area=5),
        extra(0.3, g.BOOKCASE),
        extra(0.4, g.WHITEBOARD),
    ),
    "sports_hall": (
        Step((w.GOAL,), count=2),
        extra(0, w.lining("wall_bars"), per_area=18),
        extra(0.2, replace(g.BENCH, members=()), per_area=40),
    ),
    "auditorium": (extra(0, w.PODIUM, w.SCREEN), extra(0, w.SEAT_ROWS, per_area=1.5), extra(0.5, w.PIANO)),
    "staff_room": (
        _TEA,
        _SOME_TABLE,
        extra(0.3, g.SMALL_SOFA, area=16),
        extra(0.3, g.TABLE_FOR_FOUR, area=30, per_area=14),
        extra(0.4, w.lining("lockers"), per_area=12),
        _PLANTS,
    ),
    "changing_room": (
        extra(0, g.SHOWER, area=8, per_area=6),
        extra(0, replace(g.BENCH, members=(), min_area=0), per_area=6),
        extra(0, w.lining("lockers"), per_area=1.5),
    ),
    "cloakroom": (extra(0, g.CLOTHES_RAILS, g.COAT_STAND, per_area=1.5), extra(0.3, w.lining("lockers"), per_area=4)),
    "canteen": (extra(0, w.COUNTER), extra(0, w.LONG_TABLES, w.DINING_TABLES, per_area=4), _ANY_TABLE, _PLANTS),
    "waiting_room": (
        extra(0, w.WAITING_SEATS, g.BENCH, per_area=3.5),
        extra(0.2, w.back_to_back("seat_row", 1.2), area=40, per_area=9),
        extra(0.3, alone("water_cooler")),
        extra(0.3, g.PLANT, per_area=10),
    ),
    "reception": (
        _needs(replace(g.RECEPTION, min_area=0), g.DESK, g.SMALL_DESK),
        extra(0.2, alone("filing_cabinet")),
        extra(0.3, w.WAITING_SEATS, area=18, per_area=10),
        _PLANTS,
    ),
    "consulting_room": (
        _needs(w.DOCTORS_DESK, g.SMALL_DESK, worth=VITAL),
        _needs(w.COUCH),
        _BASIN,
        extra(0.3, alone("filing_cabinet")),
        extra(0.5, g.PICTURE),
    ),
    "treatment_room": (
        _needs(w.FREE_COUCH, w.COUCH),
        extra(0, g.SINK, g.HAND_BASIN),
        extra(0.1, w.lining("lab_bench"), per_area=9),
        extra(0.3, g.SMALL_DESK),
    ),
    "ward": (
        _needs(w.HOSPITAL_BED),
        extra(0, w.HOSPITAL_BED, area=15, per_area=6),
        _BASIN,
        extra(0.3, w.lining("lockers"), per_area=12),
    ),
    "restaurant": (
        extra(0.1, w.BAR, area=60),
        extra(0, w.DINING_TABLES, per_area=3),
        _ANY_TABLE,
        _WALL_TABLES,
        _PLANTS,
    ),
    "cafe": (extra(0, w.COUNTER), extra(0, w.CAFE_TABLES, per_area=2.5), _ANY_TABLE, _WALL_TABLES, _PLANTS),
    "bar": (extra(0, w.BAR, w.COUNTER), extra(0, w.CAFE_TABLES, per_area=3), _WALL_TABLES, extra(0.4, alone("barrel"))),
    "commercial_kitchen": (
        _needs(w.RANGE, g.STOVE),
        _needs(g.SINK),
        _needs(g.FRIDGE),
        extra(0, w.RANGE, area=24, per_area=20),
        extra(0.1, alone("dishwasher")),
        extra(0, w.in_the_open("steel_table", 0.9), area=16, per_area=9),
        extra(0, w.lining("steel_table"), per_area=4),
        extra(0.3, g.RACKS, per_area=8),
    ),
    "cold_store": SHELVED,
    "workshop": (
        _needs(alone("workbench", g.BY_THE_WINDOW)),
        extra(0.1, w.in_rows("workbench", 1.2), area=28, per_area=8),
        extra(0.2, g.RACKS, per_area=3),
    ),
    "warehouse": (
        extra(0, w.PALLET_RACKS, per_area=5),
        extra(0.1, w.SINGLE_PALLET_RACKS, g.RACKS, per_area=12),
        extra(0.3, w.in_the_open("forklift", 0.6), area=150),
        extra(0.3, w.lining("pallet"), per_area=30),
    ),
    "loading_bay": (extra(0.1, w.lining("pallet"), per_area=7), extra(0.3, alone("forklift"), area=45)),
    "stockroom": (extra(0.3, alone("pallet"), area=14, per_area=14), *SHELVED),
    "archive": (extra(0, w.lining("filing_cabinet"), per_area=2), _BOOKCASES, extra(0.3, g.RACK_ROWS, per_area=2)),
    "server_room": (
        extra(0, w.lining("server_rack"), per_area=1.5),
        extra(0.3, w.back_to_back("server_rack", 1.0), area=30, per_area=3),
    ),
    "grocery": (
        _TILL,
        extra(0.1, w.lining("chiller"), area=18, per_area=14),
        extra(0, g.SHOP_SHELVES, per_area=1.5),
        extra(0.2, w.in_the_open("produce_stand", 0.8), area=25),
        extra(0.1, g.GONDOLAS, per_area=2),
    ),
    "bakery": (
        extra(0, w.COUNTER, g.CHECKOUT),
        extra(0.2, w.CAFE_TABLES, per_area=5),
        _WALL_TABLES,
        extra(0.3, g.SHOP_SHELVES, per_area=9),
    ),
    "bookshop": (
        _TILL,
        _BOOKCASES,
        extra(0.2, g.DISPLAY_TABLE),
        extra(0.2, w.back_to_back("bookcase", 1.1), per_area=2.5),
    ),
    "clothes_shop": (
        _TILL,
        extra(0, g.CLOTHES_RAILS, per_area=3),
        extra(0.2, alone("mannequin", g.BY_THE_WINDOW), per_area=14),
        extra(0.2, g.DISPLAY_TABLE),
        extra(0.2, w.in_rows("clothes_rail", 1.0), per_area=5),
    ),
    "pharmacy": (
        extra(0, w.COUNTER, g.CHECKOUT),
        extra(0, g.SHOP_SHELVES, per_area=2),
        extra(0.3, g.GONDOLAS, per_area=6),
    ),
    "showroom": (
        extra(0, g.DESK),
        extra(0, w.in_rows("car", 1.3), g.DISPLAY_TABLE, per_area=14),
        extra(0.3, g.SOFA),
        _PLANTS,
    ),
    "stable": (extra(0, w.STALLS, per_area=5), extra(0.3, alone("barrel")), extra(0.3, g.SMALL_RACKS)),
    "exhibition": (
        extra(0, w.in_rows("display_case", 1.7), per_area=6),
        extra(0, alone("picture", g.PICTURE.liking), per_area=5),
        extra(0.4, replace(g.BENCH, members=())),
    ),
    "chapel": (extra(0, w.PODIUM), extra(0, w.PEWS, per_area=2), extra(0.5, w.PIANO), _PLANTS),
    "cell": (_needs(g.BARE_SINGLE_BED, g.FREE_BED), extra(0, g.COMPACT_TOILET), extra(0, g.HAND_BASIN)),
}
