import math
from contextlib import suppress
from itertools import pairwise

import numpy as np
import pytest
import shapely

import solver_core
from solver_core import FloorplanError, InfeasibleError, InputError, NoPlanError, by_id, check
from solver_core.parts.flights import fit_flight
from tests.briefs import door_between, rectangle, room, solved, two_storeys
from tests.large_briefs import block
from tests.plans import three_rooms, turned
from tests.random_edits import random_edit
from tests.revisions import changed, furnished_cottage, furnished_house, missing_from, reopened, updated

BEDROOM_DOOR, STUDY_DOOR = "bedroom / living #1", "study / living #1"


def edited(plan, action, **fields):
    """Every edit must give a valid plan, which has what it keeps and which a later solve leaves alone."""
    result = solver_core.edit(plan, {"action": action, **fields}, effort="draft")
    assert check(result) == [] and list(missing_from(result)) == []
    again = reopened(result)
    later = solver_core.solve(again.brief, 9, start=again)
    assert later.storeys == result.storeys
    return result


@pytest.fixture(scope="module")
def flat():
    return solver_core.furnish(three_rooms())


def areas(plan, level=0):
    return {room.name: round(room.shape.area, 2) for room in plan.storeys[level].rooms}


@pytest.mark.parametrize("turn", [0, 25])
def test_a_door_slides_and_no_room_or_other_door_moves(turn):
    before = three_rooms(turn)
    after = edited(before, "set_door", id=BEDROOM_DOOR, segment=turned([[5.1, 1], [5.1, 1.9]], turn))
    assert by_id(after.storeys[0].doors)[BEDROOM_DOOR].segment == pytest.approx(
        np.array(turned([[5, 1], [5, 1.9]], turn)), abs=1e-3
    )
    assert [changed(before, after, key) for key in ("rooms", "doors", "windows")] == [set(), {BEDROOM_DOOR}, set()]


def test_a_door_is_flipped_and_retyped(flat):
    door = by_id(edited(flat, "set_door", id=STUDY_DOOR, hinge=1, opens_into=1).storeys[0].doors)[STUDY_DOOR]
    assert (door.hinge, door.opens_into) == (1, 1)
    assert by_id(edited(flat, "set_door", id=STUDY_DOOR, kind="opening").storeys[0].doors)[STUDY_DOOR].kind == "opening"


@pytest.mark.parametrize("kind", ["door", "opening"])
def test_a_door_to_the_garden_is_added(flat, kind):
    after = edited(flat, "set_door", segment=[[1, 7], [2, 7]], kind=kind)
    assert [door.kind for door in after.storeys[0].doors if None in door.rooms] == ["entrance", kind]


def test_a_deleted_door_stays_away_in_a_new_layout_too(flat):
    both = edited(flat, "set_door", segment=[[7, 4], [7.8, 4]])
    after = edited(both, "delete", sort="door", id=STUDY_DOOR)
    assert not door_between(after, "study", "living")
    assert not door_between(solver_core.solve(after.brief, 3, effort="draft"), "study", "living")


def test_the_entrance_moves_and_the_only_one_cannot_be_deleted(flat):
    after = edited(flat, "set_door", id="living / outdoors #1", segment=[[3, 0], [4, 0]])
    assert after.brief.storeys[0].entrance == ((3, 0), (4, 0))
    with pytest.raises(InputError, match="only entrance"):
        solver_core.edit(flat, {"action": "delete", "sort": "door", "id": "living / outdoors #1"})


def test_one_more_window_leaves_the_others_and_a_deleted_one_is_not_replaced(flat):
    after = edited(flat, "set_window", segment=[[6, 7], [7, 7]], sill=1.4)
    assert changed(flat, after, "windows") == {"study +1"}
    dark = edited(flat, "delete", sort="window", id="bedroom #1")
    assert [window.room for window in dark.storeys[0].windows] == ["living", "study"]
    assert any(note.kind == "kept" and note.room == "bedroom" for note in dark.notes)


def test_a_piece_moves_with_what_stands_on_it_and_stays_when_furnished_afresh(flat):
    one, desk = next((one, piece) for one, piece in by_id(flat.storeys[0].furniture).items() if piece.kind == "desk")
    after = edited(flat, "set_piece", id=one, centre=[2.5, 5.5], facing=90)
    moved = by_id(after.storeys[0].furniture)[one]
    assert (moved.room, moved.facing) == ("living", 90)
    assert shapely.Polygon(moved.polygon).centroid.coords[0] == pytest.approx((2.5, 5.5), abs=1e-3)
    assert shapely.Polygon(moved.polygon).area == pytest.approx(shapely.Polygon(desk.polygon).area, abs=1e-3)
    afresh = solver_core.furnish(after, 7, density=1)
    assert list(missing_from(afresh)) == [] and check(afresh) == []


def test_a_deleted_piece_does_not_come_back(flat):
    after = edited(flat, "delete", sort="piece", id="bedroom / bed #1")
    for plan in after, updated(after), solver_core.furnish(after, 4):
        assert "bed" not in {piece.kind for piece in plan.storeys[0].furniture}
    assert "bed" in {piece.kind for piece in edited(after, "release", sort="deleted_piece").storeys[0].furniture}


def test_a_partition_moves_and_the_targets_follow(flat):
    after = edited(flat, "move_wall", start=[5, 1], end=[4.5, 1])
    assert areas(after) == {"living": 31.5, "bedroom": 18, "study": 13.5}
    assert after.brief.storeys[0].rooms[0].area == 31.5 and "resized" in {note.kind for note in after.notes}


def test_an_outer_wall_moves_on_every_storey_with_its_windows():
    before = furnished_house()
    after = edited(before, "move_wall", start=[9, 4], end=[9.6, 4])
    assert [storey.polygon.bounds for storey in after.storeys] == [(0, 0, 9.6, 8)] * 2
    assert [len(storey.windows) for storey in after.storeys] == [len(storey.windows) for storey in before.storeys]


@pytest.mark.parametrize("move", [0.5, -0.2])
def test_a_kitchen_and_a_bed_stay_against_the_walls_that_move(move):
    def backed(plan):
        walls = plan.storeys[0].polygon.boundary
        pieces = by_id(plan.storeys[0].furniture).items()
        backs = {
            one: shapely.LineString(piece.polygon[:2]).centroid
            for one, piece in pieces
            if piece.kind in ("bed", "sink", "stove")
        }
        return {one for one, back in backs.items() if back.dwithin(walls, 0.2)}

    plan = before = furnished_cottage()
    for start, way in ((9, 3.5), (1, 0)), ((4, 7), (0, 1)), ((0, 3.5), (-1, 0)):
        plan = edited(plan, "move_wall", start=start, end=np.add(start, np.multiply(way, move)).tolist())
    assert backed(before) and backed(before) <= backed(plan)
    # The fridge ends the run, so it may have to turn the corner when that gets shorter.
    fridge = by_id(plan.storeys[0].furniture)["kitchen / fridge #1"]
    assert shapely.LineString(fridge.polygon[:2]).centroid.dwithin(plan.storeys[0].room("kitchen").shape.boundary, 0.2)


def test_a_partition_splits_a_room_and_deleting_it_merges_them_again(flat):
    split = edited(flat, "draw_wall", segment=[[1, 4.1], [2, 4.1]], name="dining", type="dining")
    assert areas(split) == {"living": 20.5, "bedroom": 16, "study": 12, "dining": 14.5}
    assert areas(edited(split, "delete_wall", at=[2, 4.1])) == areas(flat)


def test_a_drawn_room_has_its_polygon_and_the_others_give_way(flat):
    after = edited(flat, "draw_room", polygon=rectangle(2, 1.5, 3, 5.5), type="storage")
    assert areas(after)["storage"] == 3 and changed(flat, after, "rooms") == {"storage", "living"}


def test_two_rooms_swap(flat):
    after = edited(flat, "swap_rooms", first="bedroom", second="study")
    assert areas(after) == {"living": 35, "bedroom": 12, "study": 16}
    assert {piece.room for piece in after.storeys[0].furniture if piece.kind == "bed"} == {"bedroom"}


def test_renaming_moves_nothing_and_a_new_type_refurnishes_that_room_alone(flat):
    renamed = edited(flat, "set_room", room="study", name="den")
    assert [changed(flat, renamed, key) for key in ("rooms", "doors", "windows", "furniture")] == [set()] * 4
    retyped = edited(renamed, "set_room", room="den", type="bedroom")
    assert any(piece.room == "den" and "bed" in piece.kind for piece in retyped.storeys[0].furniture)
    assert not any(one.startswith(("living", "bedroom")) for one in changed(flat, retyped, "furniture"))


def test_an_edit_of_proposed_rooms_lists_them_all():
    before = solved({"storeys": [{"outline": rectangle(10, 8)}]})
    after = edited(before, "set_room", room="living", name="lounge")
    assert {room.name for room in after.brief.storeys[0].leaves()} == set(areas(after))
    assert sorted(areas(after).values()) == sorted(areas(before).values())


@pytest.mark.parametrize("shape", ["straight", "L", "U"])
def test_stairs_take_another_shape(shape):
    assert fit_flight(edited(furnished_house(), "set_stairs", room="stairs", shape=shape), 0, "stairs").shape == shape


def test_a_flight_turns():
    before = furnished_house()
    after = edited(before, "set_stairs", room="stairs", flip=True)
    foot, head = (before.storeys[level].doors_of("stairs")[0].segment for level in (0, 1))
    assert [after.storeys[level].doors_of("stairs")[0].segment for level in (0, 1)] == [head, foot]


@pytest.mark.parametrize("second", [room("lift"), room("back stairs", "stairs")], ids=["lift", "stairs"])
def test_a_lift_or_second_stairs_go_from_every_storey_but_the_only_stairs_stay(second):
    before = solver_core.furnish(solved(two_storeys(room("stairs"), second)))
    after = edited(before, "delete", sort="room", id=second["name"])
    assert [[one.name for one in storey.rooms if one.kind.shaft] for storey in after.storeys] == [["stairs"]] * 2
    with pytest.raises(InputError, match="only way"):
        solver_core.edit(after, {"action": "delete", "sort": "room", "id": "stairs"})


def test_stairs_that_are_drawn_stand_on_every_storey():
    ring = rectangle(2.2, 3.4, 6.8, 4.6)
    after = edited(solved(two_storeys(room("stairs")), 1), "draw_room", polygon=ring, name="back stairs", type="stairs")
    assert all(storey.room("back stairs").shape.equals(shapely.Polygon(ring)) for storey in after.storeys)


@pytest.mark.parametrize("below", [False, True])
def test_a_storey_is_added_and_the_other_keeps_most_of_its_floor(below):
    before = furnished_cottage()
    after = edited(before, "add_storey", below=below)
    same = after.storeys[below]
    assert sum((room.shape & same.room(room.name).shape).area for room in before.storeys[0].rooms) > 0.75 * 63
    assert len(after.storeys[not below].rooms) >= 4


def test_a_lock_binds_a_new_layout_until_it_is_released():
    locked = edited(furnished_cottage(), "lock", sort="room", id="bedroom")
    assert list(missing_from(solver_core.solve(locked.brief, 8, effort="draft"))) == []
    for fields in {"sort": "room", "id": "bedroom"}, {"sort": "room", "index": 0}, {}:
        released = edited(locked, "release", **fields)
        assert not released.brief.storeys[0].keep and released.storeys == locked.storeys


def test_a_door_of_one_flat_moves_alone_in_a_block():
    before = solved(block())
    one, door = next((one, door) for one, door in by_id(before.storeys[1].doors).items() if door.kind == "door")
    after = edited(before, "set_door", storey=1, id=one, hinge=1 - door.hinge)
    assert after.storeys[0] == before.storeys[0] and after.storeys[1].rooms == before.storeys[1].rooms


def test_a_lift_that_is_moved_just_off_the_facade_is_not_taken_for_a_tracing():
    before = solved(block(storeys=4))
    lift, outline = next(room for room in before.storeys[0].rooms if room.kind.lift_car), before.storeys[0].polygon
    inward = np.subtract(
        lift.shape.centroid.coords[0], shapely.shortest_line(outline.boundary, lift.shape.centroid).coords[0]
    )
    after = edited(before, "set_stairs", room=lift.name, shift=(0.14 * inward / np.hypot(*inward)).tolist())
    assert after.storeys[2].room(lift.name).shape.centroid.distance(lift.shape.centroid) == pytest.approx(
        0.14, abs=1e-3
    )


def test_furniture_stays_clear_of_a_party_wall_that_a_neighbours_change_has_moved():
    plan, random = (
        solver_core.furnish(solved(block(building="hotel", storeys=1)), density=0.2),
        np.random.default_rng(0),
    )
    for bath in [one for one in plan.storeys[0].rooms if one.type == "bathroom"][:2]:
        for corners in pairwise(bath.polygon):
            start = np.mean(corners, axis=0)
            with suppress(NoPlanError, InfeasibleError, InputError):
                plan = edited(
                    plan, "move_wall", start=start.tolist(), end=(start + random.uniform(-0.5, 0.5, 2)).tolist()
                )
    assert plan.brief.storeys[0].keep.walls


@pytest.mark.parametrize(
    ("edit", "error", "words"),
    [
        ({"action": "delete", "sort": "door", "id": "bedroom / livng #1"}, InputError, "bedroom / living #1"),
        ({"action": "move_wal"}, InputError, "move_wall"),
        ({"action": "set_door", "segment": [[2, 3], [2, 3.8]]}, InputError, "No wall"),
        ({"action": "set_room", "room": "study", "name": "living"}, InputError, "already"),
        ({"action": "set_window", "id": "study #1", "sill": 2.5}, InputError, "sill"),
        ({"action": "delete_wall", "at": [5, 1], "storey": 1}, InputError, "storeys 0 to 0"),
        ({"action": "move_wall", "start": [7, 4], "end": [7, 6.8]}, NoPlanError, '"study"'),
    ],
)
def test_an_edit_that_cannot_work_says_why(flat, edit, error, words):
    with pytest.raises(error, match=words):
        solver_core.edit(flat, edit)


def test_walling_a_room_in_is_refused_and_marks_it(flat):
    sealed = edited(edited(flat, "set_door", segment=[[7, 4], [7.8, 4]]), "delete", sort="door", id=STUDY_DOOR)
    last = next(one for one, door in by_id(sealed.storeys[0].doors).items() if "study" in door.rooms)
    with pytest.raises(FloorplanError, match='"study"') as caught:
        solver_core.edit(sealed, {"action": "delete", "sort": "door", "id": last})
    assert any(math.dist(mark.points[0], (7, 4)) < 4 for mark in caught.value.marks)


@pytest.mark.parametrize("seed", range(3))
def test_any_sequence_of_edits_leaves_a_valid_plan_that_reopens_and_updates_to_itself(seed):
    plan, random, made = furnished_house(seed), np.random.default_rng(seed), 0
    for _ in range(25):
        change = random_edit(plan, random)
        try:
            plan, made = solver_core.edit(plan, change, effort="draft"), made + 1
        except FloorplanError as error:
            assert str(error).endswith((".", "?")) and "bug" not in str(error), change
            continue
        assert check(plan) == [] and list(missing_from(plan)) == [], change
        assert updated(reopened(plan)).storeys == plan.storeys, change
    assert made > 12
