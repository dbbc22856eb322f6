"""Offices, malls and supermarkets whose rooms are listed."""

import math

import numpy as np
import pytest
import shapely
from shapely import LineString, Point, affinity

import solver_core
from solver_core import Brief, InfeasibleError, InputError, NoPlanError, check, read_brief, solve
from solver_core.geometry.shapes import opened, width_of
from tests.briefs import EXAMPLES, door_between, length_on, rectangle, room, shape, shared_wall, solved
from tests.large_briefs import L_SHAPE, department, neighbours, office, zones_of

BENT = LineString([(0, 0), (34, 0), (60, 20)]).buffer(6.5, cap_style="flat", join_style="mitre")
OUTLINES = {
    "L": {"outline": L_SHAPE},
    "turned": {"outline": affinity.rotate(shapely.Polygon(L_SHAPE), 31).exterior.coords[:-1]},
    "bent": {"outline": BENT.exterior.coords[:-1]},
    "court": {"outline": rectangle(32, 30), "holes": [rectangle(8, 8, 12, 11)]},
    "deep": {"outline": rectangle(36, 26)},
    "askew": {"outline": [(0.2, -0.2), (32, 0), (32, 36), (0, 35.72)]},
}


def example(name):
    return solver_core.solve(read_brief(EXAMPLES / f"{name}.json"))


@pytest.mark.parametrize("form", OUTLINES)
def test_offices_have_daylight_and_a_door_to_one_corridor(form):
    plan = solved(office(**OUTLINES[form]))
    storey = plan.storeys[0]
    offices = [entry for entry in storey.rooms if entry.type == "office"]
    assert check(plan) == []
    assert len(offices) == 18
    assert all(neighbours(storey, entry.name) == {"corridor"} for entry in offices)
    assert {entry.name for entry in offices} <= {window.room for window in storey.windows}
    assert np.mean([abs(entry.shape.area / 17 - 1) for entry in offices]) < 0.06
    assert np.mean([entry.shape.area / entry.shape.oriented_envelope.area > 0.98 for entry in offices]) > 0.8
    assert storey.room("corridor").zone is None
    assert door_between(plan, "lobby", None).kind == "entrance"


def test_zones_keep_together_at_every_depth():
    wings = [{"name": side, "rooms": [department(f"{side} {number}", 7) for number in (1, 2)]} for side in "ab"]
    plan = solved({"building": "office", "storeys": [{"outline": rectangle(72, 13), "rooms": wings}]})
    offices = sorted(
        (entry for entry in plan.storeys[0].rooms if entry.type == "office"), key=lambda one: one.shape.centroid.x
    )
    assert {entry.zone for entry in offices} == {"a", "b"}
    for label in "a", "b", "a 1", "a 2", "b 1", "b 2":
        places = [number for number, entry in enumerate(offices) if entry.name.startswith(label)]
        assert max(places) - min(places) < len(places) + 3


@pytest.mark.parametrize("x", [2, 70])
def test_a_zone_goes_where_it_asks(x):
    zones = [department("one") | {"near": [x, 6]}, department("two"), department("three")]
    storey = solved({"building": "office", "storeys": [{"outline": rectangle(72, 13), "rooms": zones}]}).storeys[0]
    assert abs(shapely.union_all([entry.shape for entry in zones_of(storey)["one"]]).centroid.x - x) < 18


@pytest.mark.parametrize("width", [1.4, 3.0])
def test_the_corridor_has_the_width_that_is_set(width):
    plan = solved(office(outline=rectangle(50, 13)) | {"circulation": {"width": width}})
    depths = [np.ptp(entry.shape.bounds[1::2]) for entry in plan.storeys[0].rooms if entry.type == "office"]
    assert 13 - 2 * np.median(depths) == pytest.approx(width + 0.1, abs=0.01)


def test_the_wishes_of_single_rooms_hold():
    more = [
        room("chief", "office", 22, facing=["N"]),
        room("aide", "office", 13),
        room("vault", "storage", 14, covers=[[40, 11]]),
        room("booth", "meeting", 14, aspect=[1, 1.2]),
        room("cell", "office", width=[4, 4.4], depth=[3, 3.8]),
        room("closet", "toilet", 2),
    ]
    south = [[0, 0], [58, 0]]
    plan = solved(
        office(
            *more,
            outline=rectangle(58, 13),
            offices=6,
            connect=[["chief", "aide"]],
            apart=[["closet", "vault"]],
            party_walls=[[[0, 0], [0, 13]]],
            entrance=[[8, 0], [10, 0]],
        )
    )
    assert check(plan) == []
    assert length_on(plan, "chief", south) == 0
    assert door_between(plan, "chief", "aide")
    assert shape(plan, "vault").intersects(Point(40, 11))
    assert shape(plan, "closet").area < 3
    assert shared_wall(plan, "closet", "vault") == 0
    assert length_on(plan, "lobby", [[8, 0], [10, 0]]) == pytest.approx(2)


def test_pillars_and_existing_windows_are_respected():
    pillars = [{"type": "pillar", "polygon": rectangle(0.4, 0.4, x, 6.3)} for x in range(5, 50, 5)]
    windows = [[[x, y], [x + 1, y]] for x in np.arange(0.8, 49, 1.7).tolist() for y in (0, 13)]
    plan = solved(
        office(outline=rectangle(50, 13), offices=7, fixed=pillars, windows=windows, entrance=[[0, 6], [0, 7.2]])
    )
    assert check(plan) == []
    assert len(plan.storeys[0].windows) == len(windows)


def test_a_listed_corridor_names_the_corridors():
    plan = solved(office(room("spine", "corridor"), connect=[["east office 1", "spine"]]))
    assert [entry.name for entry in plan.storeys[0].rooms if entry.kind.circulation] == ["spine"]
    assert check(plan) == []


def test_every_shop_fronts_a_walkway_that_the_entrance_opens_into():
    storey = example("mall").storeys[0]
    shops = [entry for entry in storey.rooms if entry.type == "shop"]
    assert len(shops) == 33
    assert all(neighbours(storey, shop.name) == {"aisle"} for shop in shops)
    assert None in neighbours(storey, "aisle")
    assert opened(storey.room("aisle").shape, 2.4).area > 0.9 * storey.room("aisle").shape.area


@pytest.mark.parametrize(("building", "kind"), [("mall", "shop"), ("office", "office")])
def test_a_few_rooms_on_a_wide_floor_keep_their_areas(building, kind):
    storey = {"outline": rectangle(34, 17), "rooms": [room(kind, area=35, count=7), room("toilet", area=12)]}
    plan = solved({"building": building, "storeys": [storey]})
    assert [entry.shape.area for entry in plan.storeys[0].rooms if entry.type == kind] == pytest.approx([35] * 7, 0.1)


def test_shelves_stand_in_rows_and_are_open_on_each_side_that_shows():
    plan = example("supermarket")
    storey = plan.storeys[0]
    for shelf in (entry for entry in storey.rooms if entry.type == "shelf"):
        openings = storey.doors_of(shelf.name)
        assert {door.kind for door in openings} == {"opening"}
        assert sum(math.dist(*door.segment) for door in openings) > 0.85 * shared_wall(plan, shelf.name, "aisle")
        assert width_of(shelf.shape) < 2.5
    assert neighbours(storey, "checkout") == {None, "aisle"}


@pytest.mark.parametrize(
    ("outline", "shelves"),
    [
        ([(0, 0), (37, 0), (37, 7), (32, 7), (32, 9), (37, 9), (37, 27), (0, 27)], 34),
        ([(0, 0), (27, 0), (27, 14), (25, 14), (25, 16), (21, 16), (21, 14), (0, 14)], 13),
        ([(0, 0), (2, 0), (2, 4), (4, 4), (4, 0), (25, 0), (25, 16), (0, 16)], 13),
    ],
    ids=["notch", "bay", "alcove"],
)
def test_a_supermarket_fills_a_floor_with_an_awkward_corner(outline, shelves):
    rooms = [
        room("shelf", area=8, count=shelves),
        room("stock", "storage", area=1.75 * shelves),
        room("till", "lobby", area=1.45 * shelves),
    ]
    plan = solved({"building": "supermarket", "storeys": [{"outline": outline, "rooms": rooms}]})
    assert check(plan) == []
    assert sum(entry.type == "shelf" for entry in plan.storeys[0].rooms) == shelves


def test_flats_that_are_listed_get_one_front_door_each():
    def flat(name):
        rooms = [room(f"{name} living", "living", 24), room(f"{name} bed", "bedroom", 13)]
        return {
            "name": name,
            "rooms": [*rooms, room(f"{name} bath", "bathroom", 5), room(f"{name} kitchen", "kitchen", 8)],
        }

    flats = [flat(name) for name in "abcd"]
    plan = solved({"building": "apartments", "storeys": [{"outline": rectangle(21, 13), "rooms": flats}]})
    storey = plan.storeys[0]
    fronts = [
        storey.room(side).zone
        for door in storey.doors_of("corridor")
        for side in door.rooms
        if side and side != "corridor"
    ]
    assert sorted(fronts) == list("abcd")
    assert check(plan) == []


@pytest.mark.parametrize(("building", "kind"), [("office", "office"), ("mall", "shop"), ("supermarket", "shelf")])
def test_a_bare_floor_gets_rooms_of_its_kind(building, kind):
    plan = solved({"building": building, "storeys": [{"outline": rectangle(40, 14 if kind == "office" else 24)}]})
    assert sum(entry.type == kind for entry in plan.storeys[0].rooms) >= 8
    assert check(plan) == []


def test_a_house_of_too_many_rooms_for_one_search_gets_corridors():
    rooms = [room("bedroom", area=12, count=42), room("bathroom", area=8, count=4), room("kitchen", area=24)]
    assert check(solved({"storeys": [{"outline": rectangle(80, 10), "rooms": rooms}]})) == []


def test_a_seed_repeats_its_plan_and_others_differ():
    first, again, *others = (solved(office(), seed).to_json() for seed in (0, 0, 1, 2, 3))
    assert first == again
    assert len({text.partition('"storeys"')[2].partition('"seed"')[2][4:] for text in (first, *others)}) > 1


def test_alternatives_of_a_large_floor_differ():
    plans = solver_core.alternatives(Brief.model_validate(office()), 3)
    assert len({plan.storeys for plan in plans}) == len(plans) > 1


def test_progress_names_the_zones_and_can_cancel():
    told = []
    solved(office(), progress=lambda share, words: told.append((share, words)))
    assert [share for share, _ in told] == sorted(share for share, _ in told)
    assert all(any(f'zone "{name}"' in words for _, words in told) for name in ("east", "west"))

    def cancel(share, words):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        solved(office(), progress=cancel)


def test_more_rooms_than_floor_is_refuted_with_the_zone_and_the_shortfall():
    with pytest.raises(InfeasibleError, match=r'the floor is \d+ m² short.*zone "annex" needs 1046 m²') as caught:
        solved(office(department("annex", 80)))
    assert caught.value.rooms == ("annex",)


def test_a_zone_that_overflows_its_own_range_is_refuted():
    with pytest.raises(InfeasibleError, match='zone "annex" is 41 m² short'):
        solved(office(department("annex") | {"area": [50, 100]}))


def test_rooms_that_find_no_facade_name_their_zone_and_area():
    blind = [[[0, 0], [90, 0]], [[0, 13], [60, 13]]]
    with pytest.raises(NoPlanError, match=r'zone "(east|west)" does not fit: \d+ m² of it find no place with daylight'):
        solved(office(outline=rectangle(90, 13), offices=19, party_walls=blind) | {"circulation": {"width": 1.5}})


def test_an_unknown_price_is_refused_before_any_layout():
    steps = []
    with pytest.raises(InputError, match='unknown rule "notchh"'):
        solve(Brief.model_validate(office() | {"prices": {"notchh": 1}}), 0, progress=lambda *step: steps.append(step))
    assert steps == []


@pytest.mark.parametrize("workers", [0, 1.5, True])
def test_a_wrong_number_of_workers_is_refused(workers):
    with pytest.raises(InputError, match="number of workers"):
        solved(office(), workers=workers)


@pytest.mark.parametrize("pins", [0, 2])
def test_a_long_row_is_cut_as_well_near_even_shares_as_anywhere(pins, monkeypatch):
    pinned = [room(f"desk {number}", "office", 17, covers=[[40 + 45 * number, 1]]) for number in range(pins)]
    data = office(*pinned, outline=rectangle(130, 12), offices=27)
    near = solved(data)
    monkeypatch.setattr("solver_core.large.rows.cuts.LONG_ROW", math.inf)
    errors = [
        np.mean([abs(entry.shape.area / 17 - 1) for entry in plan.storeys[0].rooms if entry.type == "office"])
        for plan in (near, solved(data))
    ]
    assert check(near) == []
    assert errors[0] <= errors[1] + 0.002 < 0.05
