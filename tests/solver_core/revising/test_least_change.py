import copy

import pytest

import solver_core
from solver_core import Brief, by_id, check
from tests.briefs import cottage, rectangle, room, solved, two_storeys
from tests.large_briefs import block, office
from tests.revisions import changed, furnished_cottage, furnished_house, reopened, updated

KEYS = "rooms", "doors", "windows", "furniture"


def revised(plan, data):
    result = updated(plan, Brief.model_validate(data))
    assert check(result) == []
    return result


def floor_changed(before, after, level=0):
    """The share of the floor that belongs to another room."""
    old, new = (by_id(plan.storeys[level].rooms) for plan in (before, after))
    return (
        1
        - sum((room.shape & new[one].shape).area for one, room in old.items() if one in new)
        / before.storeys[level].polygon.area
    )


@pytest.mark.parametrize("seed", [0, 5])
def test_an_unchanged_brief_gives_the_same_plan_whatever_the_seed(seed):
    plan = reopened(furnished_house())
    again = solver_core.furnish(solver_core.solve(plan.brief, seed, start=plan), seed, start=plan)
    assert again.storeys == plan.storeys


def test_a_renamed_room_keeps_its_id_and_all_that_is_in_it():
    before = furnished_cottage()
    after = revised(before, cottage({"bedroom": {"name": "guest"}}))
    assert by_id(after.storeys[0].rooms)["bedroom"].name == "guest"
    assert [changed(before, after, key) for key in KEYS] == [set()] * 4


def test_moving_the_entrance_leaves_the_rooms_and_the_upstairs():
    before, data = furnished_house(), two_storeys()
    inside = next(name for door in before.storeys[0].doors if door.kind == "entrance" for name in door.rooms if name)
    left, _, right, _ = (
        before.storeys[0].room(inside).shape & solver_core.Brief.model_validate(data).storeys[0].polygon.envelope
    ).bounds
    shift = 0.1 if right - 5 > 4 - left else -0.1
    data["storeys"][0]["entrance"] = [[4 + shift, 0], [5 + shift, 0]]
    after = revised(before, data)
    assert after.storeys[1] == before.storeys[1]
    assert changed(before, after, "rooms") == set() and len(changed(before, after, "doors")) == 1


def test_a_larger_bedroom_moves_little_floor():
    before = furnished_cottage()
    after = revised(before, cottage({"bedroom": {"area": 17}, "living": {"area": 23}}))
    assert after.storeys[0].room("bedroom").shape.area > before.storeys[0].room("bedroom").shape.area + 0.8
    assert floor_changed(before, after) < 0.1


def test_a_new_room_is_cut_from_the_others_and_one_that_is_gone_leaves_its_floor():
    before, data = furnished_cottage(), cottage({"living": {"area": 22}})
    data["storeys"][0]["rooms"].append(room("store", "storage", 3))
    after = revised(before, data)
    assert floor_changed(before, after) < 0.15
    assert floor_changed(after, revised(after, cottage())) < 0.15


def test_a_wider_outline_only_stretches_the_rooms_along_it():
    before = furnished_cottage()
    assert floor_changed(before, revised(before, cottage(outline=rectangle(9.3, 7)))) < 0.02


def test_another_storey_leaves_those_below():
    before, data = furnished_house(), two_storeys()
    data["storeys"].append({"outline": rectangle(9, 8), "rooms": [room("study", count=2), room("attic", "storage")]})
    after = revised(before, data)
    assert floor_changed(before, after, 0) < 0.01 and floor_changed(before, after, 1) < 0.15


def test_a_piece_that_a_wall_now_runs_through_moves_and_the_others_stay():
    before = furnished_cottage()
    after = revised(before, cottage(outline=rectangle(8.7, 7)))
    assert 0 < len(changed(before, after, "furniture")) < len(before.storeys[0].furniture) / 2


def test_in_an_office_only_the_row_concerned_changes():
    data = office()
    before = solver_core.furnish(solved(data), density=0)
    wider = copy.deepcopy(data)
    zone = next(entry for entry in wider["storeys"][0]["rooms"] if "rooms" in entry)
    zone["rooms"].append(room("copier", "storage", 5))
    after = revised(before, wider)
    assert "copier" in changed(before, after, "rooms") and len(changed(before, after, "rooms")) <= 6
    assert updated(before).storeys == before.storeys


def test_in_a_block_only_the_flat_concerned_changes():
    before = solver_core.furnish(solved(block()), density=0)
    bedroom = next(room for room in before.storeys[1].rooms if room.type == "bedroom")
    listed = solver_core.edit(before, {"action": "set_room", "storey": 1, "room": bedroom.name, "name": "mine"})
    data = listed.brief.stated()
    entry = next(
        one for zone in data["storeys"][1]["rooms"] for one in zone.get("rooms") or () if one["name"] == "mine"
    )
    entry["area"] = bedroom.shape.area + 2
    after = revised(listed, data)
    rooms = by_id(after.storeys[1].rooms)
    assert {rooms[one].zone for one in changed(before, after, "rooms", 1)} == {bedroom.zone}
    assert after.storeys[0] == before.storeys[0]
