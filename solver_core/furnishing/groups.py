"""The groups of furniture. Adding one here, and to a room in `rules`, touches no algorithm."""

from dataclasses import replace

from floorplan_assets.catalogue import Side

from solver_core.furnishing.vocabulary import Clear, Group, Liking, Member

IN_A_CORNER = Liking(corner=1.0, secluded=0.4)
MID_WALL = Liking(centred=0.7, apart=0.6)
BY_THE_WINDOW = Liking(daylight=1.5, corner=0.3, under_window=0.2)
BY_THE_ENTRANCE = Liking(by_entrance=2.5, corner=0.2, on_route=-0.8)

_BED_SIDES: tuple[Side, ...] = "right", "left"
_BED_SIDE_M, _BED_FOOT_M, _BEDHEAD_M = 0.6, 0.55, 0.55
_BEHIND_CHAIR_M = 0.35
"""With the chair's own depth, this makes 0.81 m from table to wall."""
_TO_TABLE_M = 0.01


def alone(model: str, liking: Liking = IN_A_CORNER) -> Group:
    return Group(model, liking=liking)


def _on(model: str, density: float, shift: float = 0.0, of: str | None = None, gap: float = 0.0) -> Member:
    return Member(model, "top", of, gap, shift, density=density)


def _hung(model: str, density: float, of: str | None = None) -> Member:
    return Member(model, "wall", of, density=density)


def _rugs(of: str | None, density: float, gap: float = 0.0) -> list[Member]:
    """Rugs never overlap, so the small one is laid only where the large one does not fit."""
    return [Member(model, "under", of, gap, density=density) for model in ("rug", "small_rug")]


def _bed(model: str, *, nightstands: int, sides: int, foot: float = _BED_FOOT_M, area: float = 0.0) -> Group:
    bedside_rug = Member("small_rug", "right", gap=-0.1, shift=-0.12, turn=1, density=0.5)
    members = [*(_rugs(None, 0.5, 0.55) if sides == 2 else [bedside_rug]), _hung("print", 0.5)]
    for number, side in enumerate(_BED_SIDES[:sides]):
        members += [
            Member("nightstand", side, gap=0.03, density=None if number < nightstands else 0.0),
            _on("table_lamp", 0.2, of="nightstand"),
        ]
    clear = [Clear(side, _BED_SIDE_M, skip=_BEDHEAD_M) for side in _BED_SIDES[:sides]]
    clear += [Clear("front", foot)] if foot else []
    liking = Liking(centred=0.9 * (sides == 2), corner=0.9 * (sides == 1), secluded=1.2, under_window=-2.2, chance=0.5)
    return Group(model, tuple(members), tuple(clear), liking=liking, mirrors=sides == 1, min_area=area)


DOUBLE_BED = replace(_bed("double_bed", nightstands=2, sides=2, area=10), main_room=True)
SMALL_DOUBLE_BED = _bed("small_double_bed", nightstands=2, sides=2, area=11.5)
MAIN_SMALL_DOUBLE_BED = replace(SMALL_DOUBLE_BED, min_area=0, main_room=True)
CORNER_DOUBLE_BED = replace(_bed("small_double_bed", nightstands=1, sides=1, foot=0), main_room=True)
SINGLE_BED = _bed("single_bed", nightstands=1, sides=1, foot=0)
BARE_SINGLE_BED = replace(_bed("single_bed", nightstands=0, sides=1, foot=0), clear=())

FREE_BED = replace(BARE_SINGLE_BED, stance="free", liking=Liking(secluded=1.0, roomy=-1.0, facing_doors=1.0))
"""For a room with no straight wall as wide as a bed."""

WIDE_WARDROBE = Group("wide_wardrobe", liking=IN_A_CORNER, min_area=13)
WARDROBE = Group("wardrobe", liking=IN_A_CORNER, min_area=8)
NARROW_WARDROBE = Group("narrow_wardrobe", liking=IN_A_CORNER)
DRESSER = Group("dresser", (_on("vase", 0.4, 0.36), _on("books", 0.6, -0.25), _hung("mirror", 0.4)), liking=MID_WALL)


def _round_a_sofa(sofa: str, table: float | None) -> tuple[Member, ...]:
    return (
        Member("coffee_table", "front", sofa, 0.38, density=table),
        *_rugs("coffee_table", 0.2),
        _on("books", 0.4, -0.22, "coffee_table"),
        _on("small_plant", 0.55, 0.25, "coffee_table"),
        Member("side_table", "right", sofa, 0.05, density=0.35),
        _on("table_lamp", 0.35, of="side_table"),
        Member("floor_lamp", "left", sofa, 0.05, density=0.3),
        Member("armchair", "left", "coffee_table", 0.62, 0.0, turn=1, density=0.4),
        Member("armchair", "right", "coffee_table", 0.62, 0.0, turn=3, density=0.75),
        _hung("picture", 0.3, sofa),
    )


def _lounge(sofa: str) -> Group:
    """The TV against a wall, and the sofa facing it from the opposite wall or from the open floor."""
    members = Member("tv", "top"), Member(sofa, "front", gap=1.5, turn=2, stretches=True), *_round_a_sofa(sofa, None)
    liking = Liking(
        centred=0.5, secluded=0.8, daylight=0.8, backed=1.0, under_window=-4, by_kitchen=-1, on_route=-3, complete=1.2
    )
    return Group("tv_stand", members, (Clear("front", 1.5),), liking=liking, stretch=1.9)


LOUNGE, SMALL_LOUNGE = _lounge("sofa"), _lounge("small_sofa")
SOFA = Group("sofa", _round_a_sofa("sofa", 0.1), liking=Liking(centred=0.5, secluded=1.0, apart=0.5))
SMALL_SOFA = replace(SOFA, model="small_sofa", members=_round_a_sofa("small_sofa", 0.1))
FREE_SOFA = replace(SMALL_SOFA, stance="free")
READING_CORNER = Group(
    "armchair",
    (Member("floor_lamp", "left", gap=0.04, density=0.5), Member("side_table", "right", gap=0.04, density=0.5)),
    (Clear("front", 0.7),),
    liking=Liking(daylight=1.0, apart=1.5, complete=1.0),
)
TWO_ARMCHAIRS = Group(
    "side_table",
    (
        Member("armchair", "left", gap=0.08),
        Member("floor_lamp", "left", "armchair", 0.04, density=0.4),
        Member("armchair", "right", gap=0.08),
        _on("books", 0.4),
        Member("small_rug", "under", gap=0.95, density=0.4),
    ),
    (Clear("front", 1.3),),
    liking=Liking(daylight=1.0, apart=2.5, centred=0.4, under_window=0),
)
SIDEBOARD = Group(
    "sideboard", (_on("table_lamp", 0.4, -0.36), _on("vase", 0.5, 0.33), _hung("small_picture", 0.3)), liking=MID_WALL
)
HOTEL_TV = Group("tv_stand", (Member("tv", "top"),), liking=Liking(facing_furniture=2.0, under_window=-4))
BOOKCASE = Group("bookcase", liking=Liking(corner=0.6, apart=0.8))


def seated(table: str, chair: str, each_side: int, *, ends: bool = False, area: float = 0.0) -> Group:
    """A table in the open, with chairs along both sides."""
    shifts = [(at + 0.5) / each_side * 0.94 - 0.47 for at in range(each_side)]
    members = [Member(chair, "front", gap=_TO_TABLE_M, shift=shift, turn=2) for shift in shifts]
    members += [Member(chair, "back", gap=_TO_TABLE_M, shift=shift) for shift in shifts]
    behind = 0.46 + _BEHIND_CHAIR_M + 0.12 * (chair != "chair")
    clear = [Clear("front", behind), Clear("back", behind), Clear("left", behind if ends else 0.3)]
    clear.append(replace(clear[-1], side="right"))
    if ends:
        members += [Member(chair, "left", None, _TO_TABLE_M, 0.0, 1), Member(chair, "right", None, _TO_TABLE_M, 0.0, 3)]
    members.append(_on("fruit_bowl" if chair == "chair" else "laptop", 0.3))
    liking = Liking(centred=0.5, roomy=1.5, by_kitchen=1.0, apart=2.0, daylight=0.4, under_window=0, chance=0.1)
    return Group(table, tuple(members), tuple(clear), "free", liking, min_area=area, par=3.0)


def _end_on(group: Group) -> Group:
    """The same table with one end against a wall."""
    clear = tuple(zone for zone in group.clear if zone.side != "right")
    return replace(
        group, clear=clear, stance="wall", turn=1, liking=replace(group.liking, roomy=0, centred=0.3), par=2.0
    )


TABLE_FOR_TEN = seated("long_table", "chair", 4, ends=True, area=22)
TABLE_FOR_SIX = seated("dining_table", "chair", 2, ends=True, area=11)
TABLE_FOR_FOUR = seated("small_table", "chair", 2)
WALL_TABLE_FOR_FOUR = _end_on(TABLE_FOR_FOUR)
TABLE_FOR_TWO = _end_on(seated("round_table", "chair", 1))
CONFERENCE_TABLE = seated("conference_table", "office_chair", 5, ends=True)
MEETING_TABLE = seated("meeting_table", "office_chair", 3)
ISLAND = Group(
    "island",
    (
        *(Member("stool", "back", gap=_TO_TABLE_M, shift=shift, density=0.0) for shift in (-0.25, 0.25)),
        _on("fruit_bowl", 0.3),
    ),
    (Clear("left", 0.8), Clear("right", 0.8)),
    "free",
    Liking(centred=1.0, roomy=1.0, facing_furniture=3.0),
    min_area=17,
)
SINK, STOVE = Group("sink", liking=BY_THE_WINDOW), Group("stove", (_hung("hood", 0.1),), liking=Liking(apart=-2))
FRIDGE = Group("fridge", liking=Liking(corner=0.8, apart=-1.5))

_WET_CORNER = Liking(corner=3.0, secluded=1.2, on_route=-1)
BATHTUB = Group("bathtub", (Member("mat", "front", gap=0.04, density=0.4),), liking=_WET_CORNER, min_area=3.8)
SHOWER = Group("shower", BATHTUB.members, liking=_WET_CORNER)
SMALL_SHOWER = replace(SHOWER, model="small_shower")
SHOWER_TRAY = replace(SHOWER, model="shower_tray")
TOILET = Group("toilet", (), (Clear("left", 0.18), Clear("right", 0.18)), liking=Liking(secluded=1.2, centred=0.3))
COMPACT_TOILET = replace(TOILET, model="compact_toilet")
SHORT_TOILET = replace(TOILET, model="short_toilet", clear=(), last_resort=True)
_AT_THE_BASIN = Liking(centred=0.3, under_window=-1.5, on_route=-0.8)
VANITY = Group("vanity", (_hung("mirror", 0.0),), liking=_AT_THE_BASIN, min_area=4.5)
BASIN = Group("basin", VANITY.members, liking=_AT_THE_BASIN)
HAND_BASIN = replace(BASIN, model="hand_basin")
CUBICLES = Group("toilet_cubicle", (), (Clear("front", 0.9),), "lining", Liking(secluded=1.5, apart=-1), min_area=7)
BASINS = Group(
    "basin",
    BASIN.members,
    (Clear("left", 0.1), Clear("right", 0.1), Clear("front", 0.8)),
    liking=Liking(secluded=-1.0, corner=0.5, under_window=-1.5, on_route=-0.5),
)

WASHER = Group("washer", liking=IN_A_CORNER)
WASHER_AND_DRYER = replace(WASHER, members=(Member("dryer", "right", gap=0.02),))
RACKS = Group("rack", stance="lining", liking=IN_A_CORNER)
SMALL_RACKS = replace(RACKS, model="small_rack")
RACK_ROWS = Group(
    "rack", (Member("rack", "back", turn=2),), (Clear("front", 1.0),), "rows", Liking(centred=1), min_area=25
)
WARDROBES = Group("narrow_wardrobe", stance="lining", liking=IN_A_CORNER)
CLOTHES_RAILS = Group("clothes_rail", stance="lining", liking=IN_A_CORNER)
SHOE_CABINET = Group("shoe_cabinet", (_on("vase", 0.5, 0.4), _hung("mirror", 0.3)), liking=BY_THE_ENTRANCE)
COAT_STAND = Group("coat_stand", (), (Clear("front", 0.7),), liking=replace(BY_THE_ENTRANCE, corner=0.8))
BENCH = Group("bench", (_hung("picture", 0.4),), (Clear("front", 0.9),), liking=MID_WALL, min_area=8)
CAR = Group("car", (), (Clear("left", 0.55),), "free", Liking(centred=0.5, roomy=1.0, on_route=-1), mirrors=True)
PARKED_CARS = replace(CAR, stance="bays", mirrors=False, liking=Liking(secluded=-1.0, on_route=0))


def _workplace(desk: str, machine: str) -> tuple[Member, ...]:
    return (
        Member("office_chair", "front", gap=_TO_TABLE_M, shift=-0.1, turn=2),
        _on(machine, 0.1, -0.1, desk),
        _on("table_lamp" if machine == "laptop" else "books", 0.5, 0.38, desk, gap=-0.1),
    )


DESK = Group("desk", _workplace("desk", "computer"), (Clear("front", 0.95),), liking=BY_THE_WINDOW)
SMALL_DESK = Group("small_desk", _workplace("small_desk", "laptop"), (Clear("front", 0.85),), liking=BY_THE_WINDOW)
FREE_DESK = replace(SMALL_DESK, stance="free")
DESK_ISLANDS = Group(
    "desk",
    (
        *DESK.members,
        Member("desk", "back", turn=2),
        *(replace(member, of="desk") for member in DESK.members),
    ),
    (Clear("front", 1.6), Clear("front", 1.6, "desk")),
    "rows",
    Liking(daylight=1.0, on_route=-0.5),
)
WHITEBOARD = Group("whiteboard", clear=(Clear("front", 0.6),), liking=Liking(centred=1.0))
RECEPTION = Group(
    "reception_desk",
    (Member("office_chair", "back", gap=_TO_TABLE_M),),
    (Clear("back", 1.0),),
    "free",
    Liking(secluded=0.6, roomy=-1.0, centred=0.5, facing_doors=3.0),
    min_area=16,
)
SHOP_SHELVES = Group("shop_shelf", stance="lining", liking=Liking(secluded=1.0))
GONDOLAS = Group("gondola", (), (Clear("front", 1.1), Clear("back", 1.1)), "rows", Liking(secluded=1.0, on_route=-4))
CHECKOUT = Group(
    "checkout", (), (Clear("back", 0.8), Clear("left", 0.7)), turn=1, liking=Liking(secluded=-1.0), mirrors=True
)


def _tills(ends: float) -> Group:
    """Side by side, with a trolley's way between each two and `ends` metres to queue and to pack in."""
    clear = Clear("front", 1.4), Clear("left", ends), Clear("right", ends)
    return Group("checkout", (), clear, "lanes", Liking(by_entrance=1.0, on_route=-4))


CHECKOUT_LANES = _tills(2.8), _tills(1.5), _tills(0.7)
WALKWAY_SEATS = Group(
    "bench",
    (Member("plant", "left", gap=0.1, shift=0.0), Member("plant", "right", gap=0.1, shift=0.0)),
    (Clear("front", 1.6), Clear("back", 1.6)),
    "free",
    Liking(roomy=2.0, apart=1.0, secluded=2.0, on_route=0, chance=0),
)
DISPLAY_TABLE = Group(
    "display_table",
    clear=(Clear("front", 0.8), Clear("back", 0.8), Clear("left", 0.6), Clear("right", 0.6)),
    stance="free",
    liking=Liking(daylight=1.0, roomy=0.5),
)

PLANT = Group("plant", (), (Clear("front", 0.5),), liking=Liking(corner=1.2, daylight=0.8, apart=0.6))
PICTURE = Group("small_picture", liking=Liking(centred=1.0, apart=1.0, on_route=0))
