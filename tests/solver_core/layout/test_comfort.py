"""The price of a layout sees what an architect would object to."""

import pytest
import shapely

from solver_core import Brief, Plan
from solver_core.geometry.frame import Frame
from solver_core.layout.assessment.assessment import assess
from solver_core.layout.assessment.comfort import CLASH, NO_BED_WALL, cramped_costs, dark_costs, night_walk_costs, snags
from solver_core.layout.problem.posing import Stage, pose
from solver_core.layout.problem.programme import programmes_for
from solver_core.model.site import Site
from tests.briefs import cottage, door_between, rectangle, room, solved, sound_plan


def darkness(living, hall):
    """Only the south wall has daylight."""
    blind = [[[0, 0], [0, 9]], [[0, 9], [9, 9]], [[9, 9], [9, 0]]]
    storey = {"outline": rectangle(9, 9), "party_walls": blind, "rooms": [room("living", area=36), room("hall")]}
    site = Site(Brief.model_validate({"storeys": [storey]}), 0)
    problem = pose(Stage(site, Frame.fitted(site.outline)), programmes_for(site, list(site.rooms.values()))[0])
    return dark_costs(assess(problem, {"living": shapely.box(*living), "hall": shapely.box(*hall)}).meetings).sum()


def test_a_living_room_that_runs_far_from_its_facade_costs_more():
    assert darkness((0, 0, 4, 9), (4, 0, 9, 9)) > darkness((0, 0, 9, 4), (0, 4, 9, 9)) == 0


def test_only_a_long_way_to_the_nearest_bathroom_costs():
    types = ["bedroom", "bedroom", "bathroom", "bathroom"]
    near, far, *_ = night_walk_costs(types, [[0, 0, 3, 3], [20, 0, 23, 3], [4, 0, 6, 2], [10, 0, 12, 2]])
    assert far > near == 0


def test_only_a_toilet_that_is_short_both_ways_costs():
    square, long, cupboard = cramped_costs(["toilet", "toilet", "storage"], [[1.1, 1.1], [0.9, 1.4], [1.1, 1.1]])
    assert square > long == cupboard == 0


@pytest.mark.parametrize("seed", range(3))
def test_given_the_choice_a_bathroom_does_not_open_off_the_kitchen(seed):
    plan = solved(cottage(connect=[["bath", ["kitchen", "hall"]]]), seed, effort="normal")
    assert door_between(plan, "bath", "hall")
    assert not door_between(plan, "bath", "kitchen")


def test_door_leaves_that_strike_each_other_cost():
    data = sound_plan()
    assert snags(Plan.model_validate(data).storeys[0]) == {}
    data["storeys"][0]["doors"][0] |= {"hinge": 0, "opens_into": 0}
    data["storeys"][0]["doors"][1] |= {"segment": [[3.6, 0.2], [3.6, 1]], "hinge": 0, "opens_into": 0}
    assert snags(Plan.model_validate(data).storeys[0]) == {"hall": CLASH}


def test_a_bedroom_with_an_opening_in_every_wall_costs():
    walls = [[[1, 0], [2, 0]], [[3, 1], [3, 2]], [[1, 3], [2, 3]], [[0, 1], [0, 2]]]
    storey = {"outline": rectangle(3, 3), "rooms": [{"name": "bed", "type": "bedroom", "polygon": rectangle(3, 3)}]}

    def cost(windows):
        glazed = storey | {"windows": [{"room": "bed", "segment": window} for window in windows]}
        return snags(Plan.model_validate({"storeys": [glazed]}).storeys[0])

    assert cost(walls) == {"bed": NO_BED_WALL}
    assert cost(walls[:3]) == {}
