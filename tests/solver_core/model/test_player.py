import json
import math
import pickle

import pytest

import solver_core
from solver_core import Brief, InputError
from solver_core.model.dimensions import Dimensions
from solver_core.model.reading import parse
from tests.briefs import cottage

GIANT = {"radius": 0.5, "height": 2.6, "step": 0.15}


def test_a_player_widens_and_raises_what_is_too_small_and_leaves_the_rest():
    suited = Dimensions(player=GIANT, entrance_width=2.0)
    assert (suited.door_width, suited.narrow_door_width, suited.entrance_width) == (1.4, 1.4, 2.0)
    assert (suited.corridor_width, suited.stair_width, suited.max_riser) == (1.6, 1.6, 0.15)
    assert min(suited.door_height, suited.headroom, suited.storey_height - suited.slab) > GIANT["height"]
    small = Dimensions(player={"radius": 0.1, "height": 1.0})
    assert small.model_copy(update={"player": None}) == Dimensions()


def test_a_brief_keeps_what_was_stated_and_not_what_the_player_made_of_it():
    stated = {"door_width": 0.9, "player": GIANT}
    brief = Brief.model_validate(cottage() | {"dimensions": stated})
    assert json.loads(brief.to_json())["dimensions"] == stated
    for copy in Brief.model_validate_json(brief.to_json()), pickle.loads(pickle.dumps(brief)):
        assert copy == brief
        assert copy.dimensions.door_width == 1.4


def test_the_solver_gives_a_player_wider_doors():
    brief = Brief.model_validate(cottage() | {"dimensions": {"player": {"radius": 0.35}}})
    doors = solver_core.solve(brief, effort="draft").storeys[0].doors
    widths = sorted(math.dist(*door.segment) for door in doors if door.kind != "opening")
    assert widths[len(widths) // 2] == pytest.approx(1.1, abs=0.001)


def test_a_storey_of_a_stated_height_that_is_too_low_for_the_player_is_explained():
    data = cottage() | {"dimensions": {"player": GIANT}}
    data["storeys"][0]["height"] = 2.8
    with pytest.raises(InputError, match="raise the storey, or lower the player"):
        parse(Brief, data, "giant.json")
