"""The built-in room types. Adding one here, with its words and its furniture, touches no algorithm."""

from dataclasses import replace
from functools import partial

from solver_core.model.vocabulary.needs import ANY_CIRCULATION, ENTRY, Access, Need, RoomType, TypeName

_WAY, _SHARED = Access.CIRCULATION, Access.SHARED
_DAY, _COOK, _NIGHT, _WET, _GREY, _SHAFT = "#f7e6c8", "#f5d5c8", "#dbe9d3", "#d3e5f2", "#f1f0ec", "#e4dcee"
_LEARN, _CARE, _PLAY = "#f3efc0", "#cfebe4", "#f2dbe4"
_HALLS = (ANY_CIRCULATION, "lobby", "waiting_room", "reception")
_OFFICE_FLOOR = (ANY_CIRCULATION, "lobby", "open_office", "reception", "warehouse", "shop")
_SERVICE = (ANY_CIRCULATION, "kitchen", "living")
_KITCHENS = "commercial_kitchen", "kitchen"
_NO: Need = "forbidden"
_YES: Need = "required"

# fmt: off
_BASIC = {
    "living": RoomType(26, _SHARED, 2.7, good_width=3.4, colour=_DAY, daylight=True, glazing=0.2, sill=0.5, window=_YES,
                       close_to=(ENTRY,), entry=2, upstairs=-60, day_block=1, sitting=True, flowing=True,
                       least_area=9),
    "dining": RoomType(12, _SHARED, 2.2, good_width=2.8, colour=_DAY, daylight=True, glazing=0.18, sill=0.7,
                       front_door=_NO, window=_YES, reached_from=("living", ANY_CIRCULATION),
                       close_to=("living", "kitchen"), close_within=1, upstairs=-50, day_block=2, food=True,
                       least_area=6),
    "kitchen": RoomType(10, _SHARED, 1.5, good_width=2.2, colour=_COOK, glazing=0.12, sill=1.05, front_door=_NO,
                        window=_YES, duct=_YES, reached_from=("dining", "living", ANY_CIRCULATION),
                        close_to=("living", "dining"), close_within=1, upstairs=-60, day_block=3, cooking=True,
                        food=True, finish="tiled", least_area=4.4),
    "bedroom": RoomType(13, min_width=2.3, good_width=2.9, blank_wall=2.3, colour=_NIGHT, daylight=True, glazing=0.15,
                        front_door=_NO, window=_YES, close_to=("bathroom",), upstairs=8, night_group=True,
                        sleeping=True, finish="bedroom", least_area=6.5),
    "study": RoomType(9, min_width=1.8, good_width=2.4, colour=_NIGHT, daylight=True, glazing=0.15, front_door=_NO,
                      window=_YES),
    "bathroom": RoomType(5, min_width=1.2, good_width=1.75, colour=_WET, glazing=0.08, sill=1.4, front_door=_NO,
                         duct=_YES, close_to=("bedroom",), en_suite=True, upstairs=3, night_group=True, bathing=True,
                         sanitary=True, finish="wet", least_area=3.2),
    "toilet": RoomType(2, good_width=1.1, good_length=1.3, colour=_WET, glazing=0.08, sill=1.4, front_door=_NO,
                       window=_NO, duct=_YES, close_to=(ENTRY, "bedroom"), en_suite=True, narrow_door=True,
                       night_group=True, sanitary=True, finish="wet"),
    "laundry": RoomType(4, good_width=1.6, colour=_WET, glazing=0.08, sill=1.4, front_door=_NO, window=_NO, duct=_YES,
                        reached_from=_SERVICE, upstairs=-3, night_group=True, finish="tiled"),
    "wardrobe": RoomType(3.5, good_width=1.4, front_door=_NO, window=_NO, reached_from=("bedroom", ANY_CIRCULATION),
                         close_to=("bedroom", ENTRY), en_suite=True, narrow_door=True, upstairs=4, night_group=True,
                         finish="carpet"),
    "storage": RoomType(3, reached_from=_SERVICE, en_suite=True, narrow_door=True, finish="bare"),
    "garage": RoomType(20, good_width=3.1, good_length=5.6, glazing=0.03, sill=1.4, reached_from=_SERVICE,
                       vehicle_door=2.4, upstairs=-400, finish="bare"),
    "lobby": RoomType(20, _SHARED, good_width=2.5, colour=_GREY, glazing=0.15, sill=0.5, entry=0, upstairs=-400,
                      reception=True, walkway=True, flowing=True, finish="tiled"),
    "office": RoomType(14, min_width=2.2, good_width=2.8, colour=_NIGHT, daylight=True, glazing=0.18,
                       reached_from=_OFFICE_FLOOR, finish="carpet"),
    "open_office": RoomType(60, _SHARED, good_width=4.0, colour=_DAY, daylight=True, glazing=0.18,
                            reached_from=_OFFICE_FLOOR, flowing=True, finish="carpet"),
    "meeting": RoomType(20, min_width=2.4, good_width=3.2, colour=_DAY, glazing=0.15, reached_from=_OFFICE_FLOOR,
                        finish="carpet"),
    "shop": RoomType(40, _SHARED, 2.5, good_width=3.5, colour=_DAY, glazing=0.2, sill=0.3, reached_from=_HALLS, entry=2,
                     door_width=1.2, shop_front=True, finish="tiled", upstairs=-400),
    "shelf": RoomType(6, good_width=0.9, reached_from=(ANY_CIRCULATION,), shelving=True, sales_floor=True,
                      finish="tiled"),
    "hall": RoomType(6, _WAY, good_width=1.4, colour=_GREY, glazing=0.06, front_door=_YES, window=_NO, entry=0,
                     upstairs=-400, walkway=True, flowing=True),
    "corridor": RoomType(7, _WAY, good_width=1.1, colour=_GREY, glazing=0.06, entry=1, walkway=True, thoroughfare=True,
                         flowing=True),
    "landing": RoomType(6, _WAY, good_width=1.1, colour=_GREY, glazing=0.06, entry=1, upstairs=400, flowing=True),
    "aisle": RoomType(15, _WAY, good_width=1.5, colour=_GREY, entry=1, walkway=True, thoroughfare=True,
                      sales_floor=True, flowing=True, finish="tiled"),
    "stairs": RoomType(6.5, _WAY, good_width=1.0, colour=_SHAFT, flight=True, finish="stairs"),
    "lift": RoomType(3, _WAY, good_width=1.6, colour=_SHAFT, lift_car=True, finish="bare"),
}

_LIT = partial(RoomType, daylight=True, glazing=0.18, front_door=_NO, window=_YES, reached_from=_HALLS)
_BLIND = partial(RoomType, front_door=_NO, window=_NO, finish="bare")
_PUBLIC = partial(RoomType, access=_SHARED, colour=_DAY, finish="tiled", glazing=0.2, sill=0.5, upstairs=-400,
                  reached_from=_HALLS)
_HOMES = {
    "pantry": _BLIND(3.5, good_width=1.3, finish="tiled", reached_from=(*_KITCHENS, ANY_CIRCULATION),
                     beside=_KITCHENS, narrow_door=True, upstairs=-40),
    "cellar": _BLIND(14, good_width=2.0, upstairs=-100),
    "plant_room": _BLIND(6, good_width=1.8, duct=_YES, reached_from=(ANY_CIRCULATION, "garage"), upstairs=-30),
    "mudroom": RoomType(5, _SHARED, good_width=1.6, colour=_GREY, finish="tiled", glazing=0.08, entry=1,
                        beside=("garage",), upstairs=-400),
    "nursery": replace(_BASIC["bedroom"], usual_area=9, min_width=2.0, good_width=2.5, blank_wall=1.5,
                       beside=("bedroom",)),
    "dormitory": replace(_BASIC["bedroom"], usual_area=24, min_width=2.6, good_width=3.6),
    "playroom": RoomType(14, min_width=2.2, good_width=3.0, colour=_PLAY, finish="carpet", glazing=0.15,
                         front_door=_NO),
    "games_room": RoomType(26, min_width=2.7, good_width=4.2, colour=_PLAY, glazing=0.1, front_door=_NO),
    "cinema": _BLIND(24, min_width=2.6, good_width=3.8, colour=_PLAY, finish="carpet"),
    "gym": RoomType(18, min_width=2.2, good_width=3.2, colour=_PLAY, glazing=0.12, front_door=_NO),
    "sauna": _BLIND(5, min_width=1.5, good_width=1.9, colour=_WET, finish="plain", narrow_door=True,
                    beside=("bathroom", "changing_room")),
    "library": RoomType(18, min_width=2.2, good_width=3.0, colour=_LEARN, finish="carpet", glazing=0.12,
                        front_door=_NO, window=_YES),
    "conservatory": _LIT(14, _SHARED, 2.0, good_width=2.8, colour=_DAY, finish="tiled", glazing=0.6, sill=0.3,
                         reached_from=("living", "dining", ANY_CIRCULATION), upstairs=-400, sitting=True),
}
_SCHOOLS = {
    "classroom": _LIT(56, min_width=3.6, good_width=6.0, colour=_LEARN, door_width=0.9),
    "laboratory": _LIT(40, min_width=2.4, good_width=4.5, colour=_LEARN, finish="tiled", duct=_YES, door_width=0.9),
    "art_room": _LIT(40, min_width=2.4, good_width=4.0, colour=_LEARN, finish="bare"),
    "music_room": RoomType(30, min_width=2.4, good_width=3.6, colour=_LEARN, finish="carpet", glazing=0.12,
                           front_door=_NO),
    "sports_hall": RoomType(280, min_width=4.0, good_width=12, colour=_PLAY, glazing=0.1, sill=1.5, door_width=1.6,
                            reached_from=_HALLS, upstairs=-400),
    "auditorium": RoomType(120, min_width=4.0, good_width=8, colour=_PLAY, glazing=0.08, door_width=1.6,
                           reached_from=_HALLS, upstairs=-200),
    "staff_room": RoomType(18, min_width=2.0, good_width=3.0, colour=_DAY, finish="carpet", glazing=0.15,
                           front_door=_NO, window=_YES, reached_from=_OFFICE_FLOOR),
    "changing_room": RoomType(16, min_width=1.6, good_width=2.8, colour=_WET, finish="wet", glazing=0.05, sill=1.5,
                              front_door=_NO, duct=_YES, reached_from=_HALLS, beside=("sports_hall", "gym")),
    "cloakroom": _BLIND(8, good_width=1.8, finish="tiled", reached_from=_HALLS, close_to=(ENTRY,), upstairs=-100),
    "canteen": _PUBLIC(90, min_width=3.0, good_width=6.0, daylight=True, upstairs=-100, food=True, flowing=True),
}
_CLINICS = {
    "waiting_room": _PUBLIC(30, min_width=2.2, good_width=3.6, colour=_GREY, glazing=0.15, entry=0, reception=True,
                            flowing=True),
    "reception": _PUBLIC(14, min_width=2.0, good_width=3.0, colour=_GREY, glazing=0.12, entry=1, reception=True,
                         reached_from=("waiting_room", "lobby", ANY_CIRCULATION), beside=("waiting_room", "lobby")),
    "consulting_room": _LIT(16, min_width=2.4, good_width=3.2, colour=_CARE, finish="tiled", glazing=0.15, sill=1.1,
                            door_width=0.9),
    "treatment_room": RoomType(18, min_width=2.6, good_width=3.5, colour=_CARE, finish="wet", glazing=0.12, sill=1.4,
                               front_door=_NO, duct=_YES, reached_from=_HALLS, door_width=1.1),
    "ward": _LIT(36, min_width=3.0, good_width=5.0, colour=_CARE, finish="tiled", door_width=1.2,
                 close_to=("bathroom", "toilet")),
    "pharmacy": replace(_BASIC["shop"], usual_area=30),
}
_RESTAURANTS = {
    "restaurant": _PUBLIC(100, min_width=2.7, good_width=5.0, daylight=True, entry=1, reception=True, food=True,
                          finish="plain", flowing=True),
    "cafe": _PUBLIC(45, min_width=2.4, good_width=4.0, daylight=True, entry=1, reception=True, food=True, flowing=True),
    "bar": _PUBLIC(35, min_width=2.4, good_width=4.0, glazing=0.12, entry=2, finish="plain", flowing=True,
                   reached_from=("restaurant", *_HALLS)),
    "commercial_kitchen": RoomType(35, _SHARED, 2.0, good_width=3.8, colour=_COOK, finish="wet", glazing=0.08,
                                   sill=1.4, front_door=_NO, duct=_YES, door_width=0.9, upstairs=-100, cooking=True,
                                   reached_from=("restaurant", "canteen", "cafe", "bar", ANY_CIRCULATION),
                                   beside=("restaurant", "canteen", "cafe", "bar"), food=True),
    "cold_store": _BLIND(6, good_width=1.8, colour=_WET, finish="wet", beside=_KITCHENS,
                         reached_from=(*_KITCHENS, ANY_CIRCULATION), upstairs=-100),
    "kitchenette": RoomType(7, min_width=1.4, good_width=2.0, colour=_COOK, finish="tiled", glazing=0.1, sill=1.05,
                            front_door=_NO, duct=_YES, reached_from=_OFFICE_FLOOR, cooking=True),
}
_WORKS_AND_STORES = {
    "workshop": RoomType(24, min_width=2.0, good_width=3.2, finish="bare", glazing=0.12, sill=1.1, door_width=0.9,
                         upstairs=-60),
    "warehouse": RoomType(400, _SHARED, 3.0, good_width=9, finish="bare", glazing=0.03, sill=2.0, front_door=_NO,
                          reached_from=_HALLS, upstairs=-400, flowing=True),
    "loading_bay": RoomType(60, min_width=3.2, good_width=4.5, good_length=6, finish="bare", vehicle_door=3.0,
                            reached_from=("warehouse", ANY_CIRCULATION), beside=("warehouse", "stockroom"),
                            door_width=2.0, upstairs=-400),
    "stockroom": _BLIND(20, good_width=2.4, reached_from=("shop", "warehouse", ANY_CIRCULATION), beside=("shop",),
                        door_width=0.9),
    "archive": _BLIND(12, good_width=2.2, reached_from=_OFFICE_FLOOR),
    "server_room": _BLIND(9, good_width=2.2, reached_from=_OFFICE_FLOOR),
    **dict.fromkeys(("grocery", "bakery", "bookshop", "clothes_shop"), _BASIC["shop"]),
    "showroom": replace(_BASIC["shop"], usual_area=90, good_width=6),
    "stable": RoomType(24, min_width=2.4, good_width=3.6, finish="bare", glazing=0.04, sill=1.5, vehicle_door=2.4,
                       upstairs=-400),
}
_CIVIC = {
    "exhibition": _PUBLIC(70, min_width=3.0, good_width=5.0, colour=_PLAY, finish="plain", glazing=0.05, upstairs=0,
                          reached_from=(*_HALLS, "exhibition")),
    "chapel": _LIT(70, _SHARED, 3.0, good_width=5.5, colour=_PLAY, finish="tiled", sill=1.4, front_door="possible",
                   door_width=1.4, upstairs=-100),
    "cell": _BLIND(7, min_width=1.8, good_width=2.2, colour=_NIGHT, reached_from=(ANY_CIRCULATION,)),
}
# fmt: on

GROUPS = {
    "Common": _BASIC,
    "Homes": _HOMES,
    "Schools": _SCHOOLS,
    "Clinics": _CLINICS,
    "Restaurants": _RESTAURANTS,
    "Works and stores": _WORKS_AND_STORES,
    "Civic": _CIVIC,
}
"""The types under the headings of the sidebar's menu and of `floorplan types`."""
ROOM_TYPES: dict[str, RoomType] = {
    name: replace(kind, like=name) for group in GROUPS.values() for name, kind in group.items()
}

VOID = "void"
"""The type of the room that a plan has over a tall one. The solver adds it, and no brief needs to."""
_VOID = RoomType(12, like=VOID, colour="#ffffff", glazing=0.15, sill=0.3, void=True)
_UNLISTED = RoomType(12)


def room_type(name: str) -> RoomType:
    """The type's needs. A plan may hold types that no brief can ask for; those need nothing special."""
    if isinstance(name, TypeName):
        return name.kind
    return ROOM_TYPES.get(name) or (_VOID if name == VOID else _UNLISTED)


def level_type(name: str) -> str:
    """The type of a game level's room. Only the common types have needs there; the others lend it their looks."""
    kind = room_type(str(name))
    if name in _BASIC or kind is _UNLISTED:
        return name
    return TypeName(name, replace(_UNLISTED, like=kind.like, finish=kind.finish))
