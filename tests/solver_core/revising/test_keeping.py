import pytest
import shapely

import solver_core
from solver_core import Brief, InfeasibleError, InputError, NoPlanError, check
from tests.briefs import cottage, rectangle, room, solved, two_storeys
from tests.large_briefs import block, office
from tests.revisions import furnished_cottage, furnished_house, keeping, missing_from

STUDY = {"name": "study", "type": "study", "polygon": rectangle(3, 3, 6, 4)}


def solve(brief, seed=0, **options):
    plan = solver_core.solve(brief, seed, effort="draft", **options)
    assert check(plan) == [] and list(missing_from(plan)) == []
    return plan


def bare(**keep):
    return keeping({"storeys": [{"outline": rectangle(9, 7)}]}, **keep)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_kept_room_comes_back_with_its_door_window_and_furniture(seed):
    storey = furnished_cottage().storeys[0]
    own = {key: [one for one in getattr(storey, key) if one.room == "bedroom"] for key in ("windows", "furniture")}
    brief = keeping(cottage(), rooms=[storey.room("bedroom")], doors=storey.doors_of("bedroom"), **own)
    plan = solver_core.furnish(solve(brief, seed), seed)
    assert check(plan) == [] and list(missing_from(plan)) == []
    assert [piece.kind for piece in plan.storeys[0].furniture].count("bed") == 1


@pytest.mark.parametrize("solver", ["grid", "miqp"])
def test_a_kept_room_need_not_be_listed(solver):
    plan = solve(keeping(cottage({"living": {"area": 18}}), rooms=[STUDY]), solver=solver)
    assert {"study", "living", "bedroom"} <= {room.name for room in plan.storeys[0].rooms}


def test_rooms_are_proposed_round_a_kept_one():
    types = [room.type for room in solve(bare(rooms=[STUDY])).storeys[0].rooms]
    assert {"study", "living", "bathroom"} <= set(types)


@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize(
    "keep",
    [
        {"doors": [{"rooms": ["bedroom", "hall"], "segment": [[5.5, 1], [5.5, 1.8]], "hinge": 1}]},
        {"windows": [{"room": "kitchen", "segment": [[9, 5], [9, 6.2]], "sill": 1.1}]},
        {"walls": [{"segment": [[0, 3.3], [2.5, 3.3]]}]},
        {"furniture": [{"room": "bedroom", "kind": "desk", "polygon": rectangle(1.2, 0.6, 0.3, 6.2)}]},
    ],
    ids=lambda keep: next(iter(keep)),
)
def test_the_rooms_are_laid_out_round_a_thing_that_is_kept_without_them(keep, seed):
    plan = solver_core.furnish(solve(keeping(cottage(), **keep), seed))
    assert check(plan) == [] and list(missing_from(plan)) == []


def test_a_kept_window_adds_to_the_solvers():
    plan = solve(keeping(cottage(), windows=[{"room": "kitchen", "segment": [[9, 5], [9, 6.2]]}]))
    assert {"living", "bedroom", "kitchen"} <= {window.room for window in plan.storeys[0].windows}


def test_kept_stairs_stand_on_every_storey_though_one_keeps_them():
    stairs = furnished_house().storeys[0].room("stairs")
    for level in 0, 1:
        plan = solve(keeping(two_storeys(), level, rooms=[stairs]), seed=4)
        assert all(storey.room("stairs").shape.equals(stairs.shape) for storey in plan.storeys)


def test_every_variant_and_a_refinement_keep_it():
    brief = keeping(
        cottage({"living": {"area": 18}}), rooms=[STUDY], windows=[{"room": "study", "segment": [[9, 5], [9, 6]]}]
    )
    plans = solver_core.alternatives(brief, 3, effort="draft")
    names = [room.name for room in plans[0].storeys[0].rooms]
    plans.append(solver_core.refine(plans[0], names, effort="draft"))
    assert len(plans) > 2
    assert [(check(plan), list(missing_from(plan))) for plan in plans] == [([], [])] * len(plans)


@pytest.mark.parametrize("data", [office(), block()], ids=["office", "apartments"])
def test_a_large_building_keeps_rooms_of_another_layout(data):
    storey = solved(data).storeys[0]
    rooms = [room for room in storey.rooms if room.type in ("office", "bedroom")][:2]
    solve(keeping(data, rooms=rooms, windows=[one for one in storey.windows if one.room == rooms[0].name]), seed=3)


DRAWN = {
    "hall": rectangle(2, 4, 3.5),
    "kitchen": rectangle(3.5, 4),
    "bathroom": rectangle(3.5, 2.5, 5.5),
    "bedroom": rectangle(3.5, 4.5, 5.5, 2.5),
    "living": rectangle(5.5, 3, 0, 4),
}


def test_a_plan_drawn_entirely_is_given_its_doors_and_windows():
    plan = solve(bare(rooms=[{"name": name, "polygon": ring} for name, ring in DRAWN.items()]))
    storey = plan.storeys[0]
    assert {room.name for room in storey.rooms} == set(DRAWN)
    assert all(storey.doors_of(name) for name in DRAWN) and len(storey.windows) >= 3
    assert check(solver_core.furnish(plan)) == []


def test_rooms_traced_on_the_faces_of_their_walls_meet_on_the_centre_lines():
    inside = shapely.box(0.15, 0.15, 8.85, 6.85)
    faces = {name: shapely.Polygon(ring).buffer(-0.05, join_style="mitre") & inside for name, ring in DRAWN.items()}
    plan = solve(bare(rooms=[{"name": name, "polygon": face.exterior.coords[:-1]} for name, face in faces.items()]))
    for name, ring in DRAWN.items():
        assert plan.storeys[0].room(name).shape.hausdorff_distance(shapely.Polygon(ring)) < 0.01
    assert "traced" in {note.kind for note in plan.notes}


def test_two_drawn_storeys_are_given_stairs():
    below = {"hall": rectangle(3.4, 8, 3), "kitchen": rectangle(3, 8), "living": rectangle(3.6, 8, 6.4)}
    above = {"hall": below["hall"], "bedroom": below["living"], "bathroom": below["kitchen"]}
    kept = ({"rooms": [{"name": name, "polygon": ring} for name, ring in rooms.items()]} for rooms in (below, above))
    plan = solve(Brief.model_validate({"storeys": [{"outline": rectangle(10, 8), "keep": keep} for keep in kept]}))
    assert all(any(room.kind.flight for room in storey.rooms) for storey in plan.storeys)
    assert "stairs_cut" in {note.kind for note in plan.notes}


def test_a_kept_room_that_offends_a_default_gets_a_note():
    narrow = {"name": "bedroom", "polygon": rectangle(1.7, 5, 7.3, 2)}
    notes = solve(keeping(cottage(), rooms=[narrow])).notes
    assert any(note.kind == "kept" and note.room == "bedroom" for note in notes)


@pytest.mark.parametrize(
    ("keep", "named"),
    [
        ({"rooms": [STUDY, {"name": "bedroom", "polygon": rectangle(4, 4, 4, 3)}]}, ["study", "bedroom"]),
        ({"rooms": [STUDY | {"polygon": rectangle(3, 3, 7, 4)}]}, ["study"]),
        ({"rooms": [STUDY], "windows": [{"room": "study", "segment": [[0, 1], [0, 2]]}]}, ["study", "window"]),
        ({"rooms": [STUDY], "doors": [{"rooms": ["bath", "hall"], "segment": [[7, 5], [7, 5.8]]}]}, ["door"]),
    ],
)
def test_a_contradiction_names_and_marks_the_things_in_conflict(keep, named):
    with pytest.raises((InfeasibleError, NoPlanError, InputError)) as caught:
        solver_core.solve(keeping(cottage(), **keep), effort="draft")
    assert all(word in str(caught.value) for word in named), caught.value
    assert caught.value.marks


def test_the_validator_misses_a_kept_thing():
    plan = furnished_cottage()
    brief = keeping(
        cottage(),
        windows=[{"room": "living", "segment": [[0.11, 0], [0.77, 0]]}],
        rooms=[room("bath", "bathroom") | {"polygon": rectangle(2.11, 2.77)}],
    )
    assert [fault.rule for fault in check(plan.model_copy(update={"brief": brief}))].count("keep") == 2


def test_the_drawing_marks_what_is_kept_only_when_asked():
    plan = solve(bare(rooms=[STUDY]))
    assert 'class="kept"' not in solver_core.to_svg(plan)
    assert solver_core.to_svg(plan, mark_kept=True).count('stroke="#e8890c"') == 1
