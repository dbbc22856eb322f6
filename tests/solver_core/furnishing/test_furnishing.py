"""The promises that hold in every room."""

import json
import os
import random
import subprocess
import sys

import pytest
import shapely
from floorplan_assets.catalogue import MODELS
from hypothesis import given, settings
from hypothesis import strategies as st

from solver_core import InputError, Plan
from solver_core.furnishing import furnish
from solver_core.furnishing.rules import RULES
from solver_core.model.plan import Note
from solver_core.parts.walls import Walls
from solver_core.validation.furniture import furniture_faults


@settings(max_examples=150, deadline=None, derandomize=True)
@given(
    room=st.sampled_from(sorted(RULES)),
    width=st.floats(1.5, 8),
    depth=st.floats(1.2, 7),
    slant=st.floats(-0.3, 2),
    turn=st.floats(0, 360),
    pillar=st.none() | st.tuples(st.floats(0.1, 0.9), st.floats(0.5, 0.9)),
    density=st.floats(0, 1),
    seed=st.integers(0, 99),
)
def test_no_rule_is_broken_in_a_room_of_any_shape(one_room, room, width, depth, slant, turn, pillar, density, seed):
    x, y = (pillar[0] * width, pillar[1] * depth) if pillar else (0, 0)
    fixed = [("pillar", (x - 0.15, y - 0.15, x + 0.15, y + 0.15))] if pillar else []
    plan = furnish(one_room(room, width, depth, slant=slant, turn=turn, fixed=fixed), seed, density=density)
    assert list(furniture_faults(plan, 0)) == []


@settings(max_examples=60, deadline=None, derandomize=True)
@given(room=st.sampled_from(sorted(RULES)), side=st.floats(2.5, 7), seed=st.integers(0, 999))
def test_no_rule_is_broken_with_pieces_of_any_size(one_room, room, side, seed):
    chance = random.Random(seed)
    sizes = {name: tuple(length * chance.uniform(0.6, 1.6) for length in model.size) for name, model in MODELS.items()}
    plan = furnish(one_room(room, side, 5), density=1, sizes=sizes)
    assert list(furniture_faults(plan, 0)) == []


def test_a_round_bedroom_gets_a_bed_though_it_has_no_straight_wall():
    ring = shapely.Point(0, 0).buffer(2.5, quad_segs=16).exterior.coords[:-1]
    storey = {"outline": ring, "rooms": [{"name": "turret", "type": "bedroom", "polygon": ring}]}
    plan = furnish(Plan.model_validate({"storeys": [storey]}))
    assert "bed" in {piece.kind for piece in plan.storeys[0].furniture}
    assert list(furniture_faults(plan, 0)) == []


def test_a_flat_is_furnished_without_fault_and_survives_its_file(flat):
    plan = furnish(flat)
    assert {piece.room for piece in plan.storeys[0].furniture} == {room.name for room in flat.storeys[0].rooms}
    assert list(furniture_faults(plan, 0)) == []
    assert not plan.notes
    assert plan.storeys[0].doors == flat.storeys[0].doors
    assert Plan.model_validate(json.loads(plan.to_json())).storeys == plan.storeys


def test_a_seed_gives_the_same_bytes_in_another_process_which_loads_no_solver(flat, tmp_path):
    (tmp_path / "flat.json").write_text(flat.to_json())
    script = (
        "import sys, solver_core as s; print(s.furnish(s.read_plan(sys.argv[1]), 7).to_json(), end='');"
        "assert not {'bpy', 'ortools'} & set(sys.modules)"
    )
    command = [sys.executable, "-c", script, tmp_path / "flat.json"]
    printed = subprocess.check_output(command, text=True, env=os.environ | {"PYTHONHASHSEED": "123"})
    assert printed == furnish(flat, 7).to_json()


def test_seeds_turn_the_main_pieces_different_ways(flat):
    def layout(seed):
        return tuple(piece.facing for piece in furnish(flat, seed).storeys[0].furniture if piece.kind == "bed")

    assert len({layout(seed) for seed in range(6)}) > 1


def test_density_runs_from_the_essentials_to_a_full_home(flat):
    plans = [furnish(flat, density=density) for density in (0, 0.3, 0.6, 1)]
    counts = [len(plan.storeys[0].furniture) for plan in plans]
    assert counts == sorted(set(counts))
    bare = {piece.kind for piece in plans[0].storeys[0].furniture}
    assert bare >= {"bed", "sofa", "toilet", "basin", "sink", "stove", "fridge"}
    assert not bare & {"plant", "rug", "picture"}


def test_a_room_too_small_for_its_essentials_is_reported(one_room):
    plan = furnish(one_room("bedroom", 1.8, 1.8))
    (note,) = plan.notes
    assert (note.kind, note.storey, note.room) == ("furniture", 0, "bedroom")
    assert "no place for its bed" in note.text
    assert "bed" not in {piece.kind for piece in plan.storeys[0].furniture}


def test_a_room_filled_by_a_duct_is_reported(one_room):
    plan = furnish(one_room("kitchen", 2, 2, fixed=[("duct", (0, 0, 2, 2))]))
    assert "sink, nor its stove, nor its fridge" in plan.notes[0].text


def test_furnishing_again_replaces_the_furniture_and_its_notes_only(one_room, flat):
    other = Note(kind="area", text="Something else.")
    once = furnish(one_room("bedroom", 1.8, 1.8).model_copy(update={"notes": (other,)}))
    assert [note.kind for note in furnish(once).notes] == ["area", "furniture"]
    assert furnish(furnish(flat, 1, density=1), 2) == furnish(flat, 2)


def test_a_door_is_rehung_where_its_swing_leaves_no_place_for_the_toilet(rooms_plan):
    plan = furnish(
        rooms_plan(
            {"toilet": (0, 0, 1.35, 1.1), "hall": (1.35, 0, 5, 1.1)},
            [(["hall", None], [[3.5, 0], [4.4, 0]]), (["toilet", "hall"], [[1.35, 0.2], [1.35, 0.9]])],
        )
    )
    assert "toilet" in {piece.kind for piece in plan.storeys[0].furniture}
    assert plan.storeys[0].doors[1].opens_into == 1
    assert [note.kind for note in plan.notes] == ["door_rehung"]
    assert list(furniture_faults(plan, 0)) == []
    assert furnish(plan) == plan


def test_changing_one_room_leaves_the_furniture_of_the_others(flat):
    storey = flat.storeys[0]
    changed = flat.model_copy(update={"storeys": (storey.model_copy(update={"windows": storey.windows[1:]}),)})
    before, after = (
        [one for one in furnish(plan).storeys[0].furniture if one.room != "living"] for plan in (flat, changed)
    )
    assert before == after


def test_repeated_floors_are_furnished_alike_and_each_gets_its_notes(rooms_plan):
    doors = [(["office", None], [[0.4, 0], [1.3, 0]]), (["meeting", "office"], [[4, 0.3], [4, 1.1]])]
    plan = furnish(rooms_plan({"office": (0, 0, 4, 4), "meeting": (4, 0, 5, 4)}, doors, storeys=3, building="office"))
    assert plan.storeys[0].furniture
    assert plan.storeys[0] == plan.storeys[1] == plan.storeys[2]
    assert [note.storey for note in plan.notes] == [0, 1, 2]


def test_nothing_reaches_through_a_low_ceiling(one_room):
    low = {"storey_height": 2.2, "door_height": 1.85, "window_head": 1.85}
    plan = furnish(one_room("bedroom", 4.4, 4.2, dimensions=low))
    assert 1.9 < max(piece.elevation + piece.height for piece in plan.storeys[0].furniture) <= 1.95


@pytest.mark.parametrize("outline_at", ["outer", "centre", "inner"])
def test_furniture_stays_between_the_real_wall_faces(one_room, outline_at):
    plan = furnish(one_room("living", 6, 5, dimensions={"outer_wall": 0.5, "outline_at": outline_at}))
    footprints = shapely.polygons([piece.polygon for piece in plan.storeys[0].furniture])
    assert len(footprints) > 10
    assert shapely.covers(Walls(plan, 0).net["living"], footprints).all()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"density": 1.5}, "density"),
        ({"density": float("nan")}, "density"),
        ({"density": "full"}, "density"),
        ({"seed": 1.5}, "seed"),
        ({"sizes": {"sofaa": (1, 1, 1)}}, 'Did you mean "sofa"'),
        ({"sizes": {"sofa": (200, 90, 80)}}, "width, depth and height"),
        ({"sizes": {"sofa": (2, 1)}}, "width, depth and height"),
        ({"sizes": ["sofa"]}, "sizes"),
    ],
)
def test_bad_options_are_named(flat, options, message):
    with pytest.raises(InputError, match=message):
        furnish(flat, **options)


def test_a_brief_is_refused(flat):
    with pytest.raises(InputError, match="expected a Plan"):
        furnish(flat.brief)


def test_a_closet_with_its_door_in_the_middle_of_a_side_gets_a_short_toilet(rooms_plan):
    rooms = {"toilet": (0, 0, 1.1, 1.7), "hall": (1.1, 0, 4, 1.7)}
    doors = [(["hall", None], [[4, 0.4], [4, 1.3]]), (["toilet", "hall"], [[1.1, 0.5], [1.1, 1.2]])]
    plan = furnish(rooms_plan(rooms, doors, dimensions={"outer_wall": 0.2}))
    assert "short_toilet" in {piece.model for piece in plan.storeys[0].furniture}
    assert not list(furniture_faults(plan, 0))
