"""The groups of furniture for schools, clinics, restaurants, halls, works and stores."""

from dataclasses import replace

from solver_core.furnishing import groups as g
from solver_core.furnishing.vocabulary import Clear, Group, Liking, Member

_EVENLY = Liking(centred=0.5, on_route=-0.5, chance=0)
_FROM_THE_FRONT = Liking(apart=-1.5, on_route=0, chance=0)
_END_WALL = Liking(centred=2.0, secluded=0.6, under_window=-4, on_route=-1)
_GAP_M = 0.01


def lining(model: str) -> Group:
    return Group(model, stance="lining", liking=g.IN_A_CORNER)


def _all_round(depth: float) -> tuple[Clear, ...]:
    return Clear("front", depth), Clear("back", depth), Clear("left", depth), Clear("right", depth)


def in_the_open(model: str, gangway: float) -> Group:
    return Group(model, (), _all_round(gangway), "free", Liking(centred=0.5, roomy=1.0, apart=1.0))


def in_rows(model: str, gangway: float) -> Group:
    return Group(model, (), _all_round(gangway), "rows", _EVENLY)


def back_to_back(model: str, gangway: float) -> Group:
    """Long rows with an aisle before each face."""
    return Group(
        model,
        (Member(model, "back", turn=2),),
        (Clear("front", gangway), Clear("front", gangway, model)),
        "rows",
        _EVENLY,
    )


def _audience(model: str, *members: Member, behind: float = 0, beside: float = 0) -> Group:
    zones = Clear("back", behind), Clear("left", beside), Clear("right", beside)
    return Group(model, members, tuple(zone for zone in zones if zone.depth), "audience", _FROM_THE_FRONT)


def _behind(seat: str, *shifts: float) -> list[Member]:
    return [Member(seat, "back", gap=_GAP_M, shift=shift) for shift in shifts]


BLACKBOARD = Group(
    "blackboard",
    (
        Member("small_desk", "front", gap=0.95, shift=0.3, turn=2, density=0),
        Member("chair", "front", "small_desk", _GAP_M, turn=2, density=0),
    ),
    (Clear("front", 1.9),),
    liking=_END_WALL,
)
SMALL_BOARD = replace(g.WHITEBOARD, clear=(Clear("front", 1.2),), liking=_END_WALL)
PUPILS = _audience("school_desk", *_behind("chair", -0.25, 0.25), behind=0.72, beside=0.62)
LAB_BENCHES = Group(
    "lab_bench",
    tuple(Member("stool", "front", gap=_GAP_M, shift=shift, turn=2) for shift in (-0.25, 0.25)),
    (Clear("front", 1.1), Clear("left", 0.7), Clear("right", 0.7)),
    "rows",
    _EVENLY,
)
PIANO = Group("piano", (Member("stool", "front", gap=0.1, density=0),), liking=g.MID_WALL)
PODIUM = Group("podium", clear=(Clear("front", 1.3),), liking=_END_WALL)
SCREEN = Group("projection_screen", clear=(Clear("front", 1.7),), liking=_END_WALL)
SEAT_ROWS = _audience("seat_row")
CINEMA_SEATS = _audience("cinema_seats")
PEWS = _audience("pew", beside=0.9)
GOAL = Group("goal", liking=replace(_END_WALL, apart=2.0, under_window=0), min_area=100)

WAITING_SEATS = Group(
    "seat_row", (Member("small_picture", "wall", density=0.6),), stance="lining", liking=Liking(apart=0.5, on_route=-2)
)
DOCTORS_DESK = replace(g.DESK, members=(*g.DESK.members, Member("chair", "left", gap=0.05, density=0)))
COUCH = Group("examination_couch", liking=Liking(corner=1.0, secluded=1.0))
FREE_COUCH = replace(in_the_open("examination_couch", 0.65), min_area=15)
HOSPITAL_BED = Group(
    "hospital_bed",
    (Member("nightstand", "right", gap=0.05, density=0),),
    (Clear("left", 0.7), Clear("right", 0.7), Clear("front", 0.9)),
    liking=Liking(corner=0.5, secluded=1.0, under_window=-2),
)
BUNKS = Group("bunk_bed", clear=(Clear("left", 0.7, skip=0.3),), liking=g.IN_A_CORNER, mirrors=True)


def _tables(group: Group) -> Group:
    """The same table, again and again across a dining room."""
    behind = max(zone.depth for zone in group.clear) + 0.35
    clear = Clear("front", behind), Clear("back", behind), Clear("left", 0.75), Clear("right", 0.75)
    return replace(group, stance="rows", clear=clear, liking=_EVENLY, min_area=0, par=None)


DINING_TABLES = _tables(g.TABLE_FOR_FOUR)
CAFE_TABLES = _tables(g.seated("round_table", "chair", 1))
LONG_TABLES = _tables(g.seated("long_table", "chair", 4))
BAR = Group(
    "bottle_rack",
    (
        Member("bar_counter", "front", gap=0.85),
        *(Member("stool", "front", "bar_counter", _GAP_M, shift, density=0) for shift in (-0.3, 0, 0.3)),
    ),
    (Clear("left", 0.7, "bar_counter"), Clear("front", 1.1, "bar_counter")),
    liking=Liking(corner=0.5, centred=0.3, under_window=-4, by_kitchen=1.5, on_route=-2),
    mirrors=True,
    min_area=22,
)
COUNTER = Group(
    "shop_shelf",
    (Member("display_counter", "front", gap=0.9),),
    (Clear("left", 0.7, "display_counter"),),
    liking=Liking(secluded=1.0, centred=0.5, facing_doors=1.0, under_window=-4),
    mirrors=True,
)
RANGE = Group("catering_range", (Member("hood", "wall", density=0),), liking=Liking(centred=0.6, under_window=-3))
PALLET_RACKS = replace(back_to_back("pallet_rack", 2.6), min_area=110)
SINGLE_PALLET_RACKS = replace(lining("pallet_rack"), min_area=40)
STALLS = replace(lining("horse_stall"), clear=(Clear("front", 0.9),))
