"""Flats and hotel rooms from a bare footprint, and the cores of buildings of several storeys."""

from collections import Counter

import pytest
import shapely
from shapely import affinity

from solver_core import Brief, NoPlanError, check
from solver_core.editing.reshuffle import reshuffle
from solver_core.large.suites import _solved
from solver_core.runtime.effort import DEFAULT_SOLVER
from solver_core.runtime.refusal import Obstacle
from tests.briefs import rectangle, room, solved
from tests.large_briefs import block, department, neighbours, zones_of

SLANTED = affinity.rotate(shapely.Polygon([(0, 0), (30, 0), (27, 14), (0, 12.5)]), 24).exterior.coords[:-1]


def kinds(storey, kind):
    return {entry.name: entry.shape for entry in storey.rooms if entry.type == kind}


@pytest.fixture(scope="module")
def slab():
    return solved(block(storeys=4))


@pytest.mark.parametrize(
    "form",
    [{"outline": SLANTED}, {"outline": rectangle(26, 24), "holes": [rectangle(9, 8, 8.5, 8)]}],
    ids=["slanted", "court"],
)
def test_a_footprint_becomes_homes_with_a_front_door_each(form):
    plan = solved(block(**form))
    assert check(plan) == []
    for storey in plan.storeys:
        flats = {zone: rooms for zone, rooms in zones_of(storey).items() if zone}
        assert sum(entry.shape.area for rooms in flats.values() for entry in rooms) > 0.68 * storey.polygon.area
        for zone, rooms in flats.items():
            assert {"living", "kitchen", "bathroom"} <= {entry.type for entry in rooms}
            ways_out = [
                side
                for entry in rooms
                for side in neighbours(storey, entry.name)
                if side and storey.room(side).zone != zone
            ]
            assert ways_out == ["corridor"]


def test_a_repeated_storey_is_one_layout_and_the_ground_floor_keeps_most_of_its_wet_rooms(slab):
    ground, *upper = slab.storeys
    assert upper[0] == upper[1] == upper[2] != ground
    above = list(kinds(upper[0], "bathroom").values())
    lined_up = [any((shape ^ other).area < 0.01 for other in above) for shape in kinds(ground, "bathroom").values()]
    assert sum(lined_up) >= len(lined_up) - 2 > 0
    assert None in neighbours(ground, "corridor")


def test_one_flat_can_be_laid_out_again_and_stays_a_flat(slab):
    zone, rooms = max(zones_of(slab.storeys[3]).items(), key=lambda item: bool(item[0]) * len(item[1]))
    names = [entry.name for entry in rooms]
    after = reshuffle(slab, names, 3, seed=1, effort="draft")
    assert check(after) == []
    assert [entry.name for entry in zones_of(after.storeys[3])[zone]] == names
    assert all(entry in after.storeys[3].rooms for entry in slab.storeys[3].rooms if entry.name not in names)


def test_the_plan_is_the_same_for_any_number_of_workers():
    brief = block(rectangle(34, 13), storeys=1)
    assert solved(brief, workers=2).to_json() == solved(brief).to_json()


def test_the_unit_mix_is_followed():
    units = [{"name": "small", "area": 40, "bedrooms": 0, "share": 3}, {"name": "family", "area": 72, "bedrooms": 2}]
    storey = solved(block(rectangle(48, 14), storeys=1, units=units)).storeys[0]
    bedrooms = Counter(sum(one.type == "bedroom" for one in rooms) for zone, rooms in zones_of(storey).items() if zone)
    assert bedrooms.keys() == {0, 2}
    assert 0.6 <= bedrooms[0] / bedrooms.total() <= 0.85


def test_hotel_rooms_repeat():
    storey = solved(
        block(rectangle(40, 15), storeys=1, building="hotel", units=[{"name": "double", "area": 25}])
    ).storeys[0]
    rooms = [rooms for zone, rooms in zones_of(storey).items() if zone]
    assert all({one.type for one in own} >= {"bedroom", "bathroom"} for own in rooms)
    layouts = {tuple(round(one.shape.area, 2) for one in own) for own in rooms}
    assert len(rooms) >= 18
    assert len(layouts) <= len(rooms) / 2


def offices(length, storeys=2, more=(), **top):
    storey = {"outline": rectangle(length, 13), "rooms": [department("staff", length // 3), *more]}
    return {"building": "office", "storeys": [storey] * storeys} | top


@pytest.mark.parametrize(("walk", "cores"), [(60, 2), (25, 2), (17, 3)])
def test_there_are_as_many_cores_as_the_walk_and_two_ways_out_need(walk, cores):
    plan = solved(offices(84, circulation={"max_walk": walk}))
    stairs = sorted(shape.centroid.x for shape in kinds(plan.storeys[1], "stairs").values())
    assert len(stairs) == len(kinds(plan.storeys[1], "lift")) == cores
    assert max(min(abs(x - at) for at in stairs) for x in range(85)) <= walk + 1
    assert check(plan) == []


def test_listed_stairs_and_lifts_keep_their_names_and_places():
    plan = solved(offices(48, more=[room("main stairs", "stairs", near=[40, 10]), room("car", "lift", count=2)]))
    assert kinds(plan.storeys[1], "lift").keys() == {"car 1", "car 2"}
    assert kinds(plan.storeys[1], "stairs")["main stairs"].distance(shapely.Point(40, 10)) < 2


def test_lifts_can_be_left_out():
    assert not kinds(solved(offices(48, circulation={"lifts": 0})).storeys[0], "lift")


def test_cores_line_up_through_a_podium_and_a_set_back():
    podium = {"outline": rectangle(36, 24, -5, -6), "rooms": [room("shop", area=60, count=7)]}
    storeys = [podium, {"outline": rectangle(26, 14)}, {"outline": rectangle(19, 14, 3)}]
    plan = solved({"building": "apartments", "storeys": storeys})
    assert check(plan) == []
    for kind in "stairs", "lift":
        first, *others = (shapely.union_all(list(kinds(storey, kind).values())) for storey in plan.storeys)
        assert first.area > 3
        assert all((first ^ other).area < 0.01 for other in others)


@pytest.mark.parametrize("building", ["office", "hotel"])
def test_a_slight_set_back_leaves_no_slot_behind_the_core(building):
    storeys = [{"outline": rectangle(27, 15)}, {"outline": rectangle(26.2, 14.2, 0.4, 0.4)}]
    plan = solved({"building": building, "storeys": storeys})
    assert check(plan) == []
    assert plan.storeys[0].room("stairs").shape.distance(plan.storeys[0].polygon.exterior) > 1.5


def test_a_podium_beyond_the_walk_gets_stairs_of_its_own():
    podium = {"outline": rectangle(80, 13), "rooms": [department("staff", 24)]}
    tower = {"outline": rectangle(21, 13), "rooms": [department("board", 4)]}
    plan = solved({"building": "office", "storeys": [podium] * 3 + [tower] * 2, "circulation": {"max_walk": 28}})
    assert check(plan) == []
    stairs = [kinds(storey, "stairs") for storey in plan.storeys]
    assert [len(own) for own in stairs] == [2, 2, 2, 1, 1]
    assert max(min(abs(x - shape.centroid.x) for shape in stairs[2].values()) for x in range(81)) <= 29


def test_the_ground_floor_under_a_set_back_repeats_the_storey_above_it():
    outlines = [rectangle(44, 13)] * 2 + [rectangle(20, 13)]
    ground, middle, _ = solved({"building": "apartments", "storeys": [{"outline": one} for one in outlines]}).storeys
    beyond = [shape for shape in kinds(middle, "bathroom").values() if shape.centroid.x > 22]
    below = kinds(ground, "bathroom").values()
    assert sum(any((shape ^ other).area < 0.01 for other in below) for shape in beyond) >= len(beyond) - 1 > 1


@pytest.mark.parametrize("entrance", [{}, {"entrance": [[14, 0], [16, 0]]}, {"entrance": [[14, 15], [16, 15]]}])
def test_cores_keep_clear_of_the_way_in(entrance):
    ground = {"outline": rectangle(30, 15), "rooms": [room("lobby", area=34), room("shop", area=48, count=4)]}
    upper = {"outline": rectangle(30, 15), "rooms": [department("staff", 12)]}
    plan = solved({"building": "office", "storeys": [ground | entrance, upper], "circulation": {"lifts": 2}})
    assert None in neighbours(plan.storeys[0], "lobby")


def test_a_footprint_too_small_for_a_core_and_a_flat_says_so():
    with pytest.raises(NoPlanError, match=r"storey \d: .*(stairs|corridor)"):
        solved(block(rectangle(6, 5.5)))


@pytest.mark.parametrize(
    ("storey", "obstacle", "words"),
    [
        ({"outline": rectangle(4, 4), "rooms": [room("living", area=[30, 40])]}, Obstacle.PLACE, "the rooms need"),
        ({"outline": rectangle(60, 60)}, Obstacle.AREA, "3600 m² are too many"),
    ],
    ids=["too small", "too large"],
)
def test_a_suite_without_a_plan_is_refused_with_the_cause(storey, obstacle, words):
    refusal = _solved([Brief.model_validate({"storeys": [storey]})], 0, "normal", DEFAULT_SOLVER, 0)
    assert refusal.obstacle is obstacle
    assert refusal.reason.startswith(words)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"building": "office"}, "flats or hotel rooms"),
        ({"storeys": [{"outline": rectangle(9, 9), "rooms": [room("living")]}]}, "list no"),
        ({"units": [{"name": "a", "area": 4000}]}, "250"),
        ({"units": [{"name": "a", "area": 40}] * 2}, 'two are named "a"'),
    ],
)
def test_units_that_cannot_apply_are_refused(change, words):
    with pytest.raises(ValueError, match=words):
        Brief.model_validate(block(units=[{"name": "a", "area": 40}]) | change)
