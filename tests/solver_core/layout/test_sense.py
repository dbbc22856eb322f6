import math

import pytest
import shapely
from shapely import LineString

from solver_core import InfeasibleError, check, furnish, read_brief, solve
from solver_core.geometry.shapes import depth_behind
from solver_core.model.site import Site
from solver_core.parts.ways_out import ways_out
from tests.briefs import EXAMPLES, cottage, door_between, rectangle, room, shape, solved


def bare(kind, width, depth, storeys=1):
    plan = furnish(solved({"building": kind, "storeys": [{"outline": rectangle(width, depth)}] * storeys}))
    assert check(plan) == []
    return plan


def types_of(plan, level=0):
    return {one.type for one in plan.storeys[level].rooms}


def pieces_of(plan):
    return {piece.kind for piece in plan.storeys[0].furniture}


def test_a_hut_is_one_room_with_a_bed():
    plan = bare("dwelling", 3, 4)
    assert len(plan.storeys[0].rooms) == 1 and "bed" in pieces_of(plan)


def test_a_house_may_be_two_and_a_half_metres_wide():
    plan = bare("dwelling", 2.5, 12)
    assert {"bed", "toilet", "sink"} <= pieces_of(plan)


def test_a_default_gives_way_with_a_note_and_a_stated_wish_does_not():
    windows = [[[1, 7], [3, 7]]]
    plan = solved(cottage(windows=windows))
    assert check(plan) == [] and any("daylight" in note.text or "window" in note.text for note in plan.notes)
    with pytest.raises(InfeasibleError):
        solved(cottage({"living": {"daylight": True}, "bedroom": {"daylight": True}}, windows=windows))


def test_a_corner_shop_has_shelves():
    assert any("shel" in kind or kind == "gondola" for kind in pieces_of(bare("supermarket", 8, 7)))


def test_a_small_office_has_a_toilet_and_little_corridor():
    plan = bare("office", 10, 8)
    assert "toilet" in types_of(plan)
    assert sum(one.shape.area for one in plan.storeys[0].rooms if one.kind.circulation) < 0.2 * 80


@pytest.mark.parametrize(
    ("kind", "size", "wanted"),
    [
        ("school", (48, 20), {"classroom", "staff_room", "toilet", "sports_hall"}),
        ("school", (14, 9), {"classroom", "toilet"}),
        ("clinic", (26, 13), {"waiting_room", "reception", "consulting_room", "treatment_room", "toilet"}),
        ("restaurant", (16, 11), {"restaurant", "commercial_kitchen", "toilet"}),
        ("warehouse", (36, 24), {"warehouse", "loading_bay", "office", "toilet"}),
        ("hotel", (36, 15), {"lobby", "bedroom", "bathroom"}),
    ],
)
def test_a_bare_outline_gets_the_rooms_of_its_kind(kind, size, wanted):
    assert wanted <= types_of(bare(kind, *size))


def test_a_hotel_is_entered_through_a_lobby_with_a_reception_desk():
    plan = bare("hotel", 36, 15, 2)
    lobby = next(one for one in plan.storeys[0].rooms if one.type == "lobby")
    assert door_between(plan, lobby.name, None) and "reception_desk" in pieces_of(plan)
    assert "lobby" not in types_of(plan, 1)


@pytest.mark.parametrize(("kind", "size"), [("school", (48, 20)), ("office", (44, 16)), ("restaurant", (18, 12))])
def test_a_public_building_has_two_ways_out_of_each_storey(kind, size):
    plan = bare(kind, *size, storeys=1 if kind == "restaurant" else 2)
    assert {ways_out(Site(plan.brief, level), storey) for level, storey in enumerate(plan.storeys)} == {2}


def test_shops_under_flats_each_have_a_door_to_the_street():
    plan = solve(read_brief(EXAMPLES / "shops-and-flats.json"), effort="draft")
    shops = [one.name for one in plan.storeys[0].rooms if one.type == "shop"]
    assert shops and all(door_between(plan, shop, None) for shop in shops)
    assert "bedroom" in types_of(plan, 1) - types_of(plan, 0) and check(plan) == []


def test_a_deep_office_floor_is_lit_and_reached():
    rooms = [room("open", "open_office", 260, count=4), room("meeting", area=28, count=6), room("toilet", count=4)]
    plan = solved({"building": "office", "storeys": [{"outline": rectangle(42, 38), "rooms": rooms}]})
    assert check(plan) == []
    assert {f"open {number}" for number in range(1, 5)} <= {window.room for window in plan.storeys[0].windows}


@pytest.mark.parametrize("seed", range(3))
def test_a_garage_faces_the_street_with_a_bay_behind_its_door(seed):
    rooms = [*cottage()["storeys"][0]["rooms"], room("garage", area=20)]
    plan = solved(cottage(outline=rectangle(11, 8), rooms=rooms), seed, effort="normal")
    door = door_between(plan, "garage", None)
    assert [y for _, y in door.segment] == [0, 0] and math.dist(*door.segment) == pytest.approx(2.4, abs=0.001)
    assert depth_behind(shapely.get_coordinates(LineString(door.segment)), shape(plan, "garage")) >= 5
    assert "car" in pieces_of(furnish(plan))


def test_a_courtyard_has_a_door():
    yard = rectangle(4, 4, 5, 4)
    plan = solved({"storeys": [{"outline": rectangle(14, 12), "holes": [yard]}]})
    rim = shapely.Polygon(yard).exterior.buffer(0.01)
    assert any(rim.covers(LineString(door.segment)) for door in plan.storeys[0].doors)


@pytest.mark.parametrize("seed", range(3))
def test_the_only_bathroom_is_not_behind_one_of_several_bedrooms(seed):
    rooms = [room("living", area=28), room("kitchen"), room("bedroom", count=3), room("bath", "bathroom")]
    plan = solved(cottage(outline=rectangle(11, 8.5), rooms=rooms), seed, effort="normal")
    assert any(
        not plan.storeys[0].room(name).kind.sleeping
        for door in plan.storeys[0].doors_of("bath")
        for name in {*door.rooms} - {"bath"}
    )


def test_a_round_tower_gets_a_door_and_windows():
    ring = [
        [round(3 * math.cos(at * math.tau / 32), 3), round(3 * math.sin(at * math.tau / 32), 3)] for at in range(32)
    ]
    plan = solved({"storeys": [{"outline": ring, "rooms": [room("living")]}]})
    assert check(plan) == [] and plan.storeys[0].windows and door_between(plan, "living", None)


def test_a_vast_warehouse_of_two_storeys_gets_stores_along_corridors():
    plan = solved({"building": "warehouse", "storeys": [{"outline": rectangle(80, 52)}] * 2})
    assert check(plan) == [] and {"stockroom", "stairs", "corridor"} <= types_of(plan, 1)
