"""Recast, the navigation library inside all three engines, walks through the exported colliders."""

import json

import pytest

import solver_core
from blender_floorplan import build
from blender_floorplan.export import export
from solver_core import Brief, LevelSpec
from solver_core.model.elements import Piece
from tests.blender_floorplan.engines.walking import ROOT, require_node, unreached
from tests.large_plans import hotel, row_of, supermarket

pytestmark = pytest.mark.usefixtures("scene")

PLAYER = {"radius": 0.35, "height": 1.8, "step": 0.3}
SLIM_M = 0.2
"""Furniture that is placed for no player leaves ways of 0.55 m."""


@pytest.fixture
def walk(tmp_path):
    """Gives the rooms of a plan that a player of this radius cannot get to."""
    require_node("recast-navigation")

    def cut_off(plan, radius):
        model = export(build(plan, roof="auto", warn=lambda _: None), tmp_path / "walk.glb", target="godot")
        return unreached(plan, model, radius)

    return cut_off


def example(name):
    return json.loads((ROOT / "examples" / f"{name}.json").read_text())


def test_every_room_of_a_level_of_two_floors_is_reached(walk):
    spec = example("level")
    spec |= {"storeys": 2, "topology": "branching", "dimensions": spec["dimensions"] | {"player": {"radius": 0.5}}}
    plan = solver_core.solve_level(LevelSpec.model_validate(spec))
    assert [len(storey.rooms) > 10 for storey in plan.storeys] == [True, True]
    assert walk(plan, 0.5) == []


def test_every_room_of_a_furnished_house_of_two_storeys_is_reached(walk):
    plan = solver_core.furnish(solver_core.solve(Brief.model_validate(example("two-storey"))))
    assert [len(storey.furniture) > 20 for storey in plan.storeys] == [True, True]
    assert walk(plan, SLIM_M) == []


@pytest.mark.parametrize("stair", [None, "spiral"])
def test_a_player_reaches_the_basement_and_the_attic(walk, stair):
    data = example("three-levels") | {"dimensions": {"player": PLAYER}}
    for storey in data["storeys"][1:]:
        storey["rooms"].append({"name": "stairs", "stair": stair})
    assert walk(solver_core.solve(Brief.model_validate(data)), 0.3) == []


def test_every_room_of_an_office_that_is_furnished_for_a_player_is_reached(walk):
    plan = solver_core.solve(Brief.model_validate(example("office") | {"dimensions": {"player": PLAYER}}))
    assert walk(solver_core.furnish(plan, density=0.3), PLAYER["radius"]) == []


def test_every_room_of_repeated_storeys_is_reached(walk):
    assert walk(hotel(4, bays=2, degrees=20), 0.25) == []


def test_every_aisle_of_a_supermarket_is_reached_past_its_tills(walk):
    assert walk(solver_core.furnish(supermarket(player=PLAYER)), PLAYER["radius"]) == []


def test_a_room_behind_a_blocked_or_narrow_door_is_not_reached(walk):
    plan = row_of(["office"] * 4)
    crate = Piece(room="office 2", kind="crate", polygon=((4.1, 4), (6, 4), (6, 4.9), (4.1, 4.9)))
    blocked = plan.model_copy(update={"storeys": (plan.storeys[0].model_copy(update={"furniture": (crate,)}),)})
    assert walk(blocked, 0.35) == ["1/office 2"]
    assert walk(plan, 0.56) == [f"1/office {number}" for number in range(1, 5)]
