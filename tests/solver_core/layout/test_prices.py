"""The price of a layout sees what an architect would object to."""

import pytest
import shapely

from solver_core import Brief, InputError, Plan, alternatives
from solver_core.geometry.frame import Frame
from solver_core.layout.assessment.assessment import assess
from solver_core.layout.assessment.measures import placed_rooms
from solver_core.layout.problem.posing import Stage, pose
from solver_core.layout.problem.programme import programmes_for
from solver_core.model.site import Site
from solver_core.prices.finished_rooms import FinishedStorey
from solver_core.prices.shapes import Demand, Form, PlacedRoom, deep_room, night_walk, short_room
from solver_core.prices.table import RULES, Prices, Subject, rule
from tests.briefs import cottage, door_between, rectangle, room, shape, solved, sound_plan


def darkness(living, hall):
    """Only the south wall has daylight."""
    blind = [[[0, 0], [0, 9]], [[0, 9], [9, 9]], [[9, 9], [9, 0]]]
    storey = {"outline": rectangle(9, 9), "party_walls": blind, "rooms": [room("living", area=36), room("hall")]}
    site = Site(Brief.model_validate({"storeys": [storey]}), 0)
    problem = pose(Stage(site, Frame.fitted(site.outline)), programmes_for(site, list(site.rooms.values()))[0])
    shapes = [shapely.box(*living), shapely.box(*hall)]
    return sum(map(deep_room, placed_rooms(assess(problem, dict(zip(problem.index, shapes))).meetings, shapes)))


def placed(kinds, boxes):
    rooms = []
    for kind, box in zip(kinds, boxes):
        shape, sides = shapely.box(*box), (box[2] - box[0], box[3] - box[1])
        rooms.append(
            PlacedRoom(Demand(kind, kind, shape.area), Form(shape.area, min(sides), sides, (0, 0)), shape, rooms)
        )
    return rooms


def snags(data):
    plan = Plan.model_validate(data)
    floor, prices = FinishedStorey(Site(plan.brief, 0), plan.storeys[0]), Prices(plan.brief)
    return {one.name: cost for one in floor.storey.rooms if (cost := prices.total(Subject.STOREY, floor, one))}


def test_a_living_room_that_runs_far_from_its_facade_costs_more():
    assert darkness((0, 0, 4, 9), (4, 0, 9, 9)) > darkness((0, 0, 9, 4), (0, 4, 9, 9)) == 0


def test_only_a_long_way_to_the_nearest_bathroom_costs():
    types = ["bedroom", "bedroom", "bathroom", "bathroom"]
    near, far, *_ = map(night_walk, placed(types, [[0, 0, 3, 3], [20, 0, 23, 3], [4, 0, 6, 2], [10, 0, 12, 2]]))
    assert far > near == 0


def test_only_a_toilet_that_is_short_both_ways_costs():
    rooms = placed(["toilet", "toilet", "storage"], [[0, 0, 1.1, 1.1], [0, 0, 0.9, 1.4], [0, 0, 1.1, 1.1]])
    square, long, cupboard = (short_room(one.demand, one.form) for one in rooms)
    assert square > long == cupboard == 0


@pytest.mark.parametrize("seed", range(3))
def test_given_the_choice_a_bathroom_does_not_open_off_the_kitchen(seed):
    plan = solved(cottage(connect=[["bath", ["kitchen", "hall"]]]), seed, effort="normal")
    assert door_between(plan, "bath", "hall")
    assert not door_between(plan, "bath", "kitchen")


def test_door_leaves_that_strike_each_other_cost():
    data = sound_plan()
    assert snags(data) == {}
    data["storeys"][0]["doors"][0] |= {"hinge": 0, "opens_into": 0}
    data["storeys"][0]["doors"][1] |= {"segment": [[3.6, 0.2], [3.6, 1]], "hinge": 0, "opens_into": 0}
    assert snags(data) == {"hall": RULES["door_clash"].weight}


def test_a_bedroom_with_an_opening_in_every_wall_costs():
    walls = [[[1, 0], [2, 0]], [[3, 1], [3, 2]], [[1, 3], [2, 3]], [[0, 1], [0, 2]]]
    storey = {"outline": rectangle(3, 3), "rooms": [{"name": "bed", "type": "bedroom", "polygon": rectangle(3, 3)}]}

    def cost(windows):
        glazed = storey | {"windows": [{"room": "bed", "segment": window} for window in windows]}
        return snags({"storeys": [glazed]})

    assert cost(walls) == {"bed": RULES["no_blank_wall"].weight}
    assert cost(walls[:3]) == {}


@pytest.fixture
def own_rules():
    before = dict(RULES)
    yield
    RULES.clear()
    RULES.update(before)


@pytest.mark.parametrize("side", [0, 9])
def test_a_rule_from_outside_steers_the_search_and_a_brief_can_price_it(own_rules, side):
    @rule(Subject.FORM, "position", 0)
    def kitchen_far_from_bins(room, form):
        """Each metre between the kitchen and the side where the bins stand."""
        return abs(form.centre[0] - side) * room.kind.cooking

    for seed in range(3):
        plan = solved(cottage() | {"prices": {"kitchen_far_from_bins": 2}}, seed, effort="normal")
        assert abs(shape(plan, "kitchen").centroid.x - side) < 2.5


def test_an_unknown_rule_is_named_with_the_nearest():
    with pytest.raises(InputError, match=r'unknown rule "narow_room".*narrow_room'):
        solved(cottage() | {"prices": {"narow_room": 1}})


def area_error(plan):
    return sum(abs(shape(plan, one.name).area / one.area - 1) for one in plan.brief.storeys[0].rooms[1:])


def test_the_briefs_weights_reach_the_search():
    caring, careless = (
        sum(area_error(solved(cottage() | {"weights": {"areas": weight}}, seed)) for seed in range(3))
        for weight in (10, 0)
    )
    assert caring < careless / 2


def test_the_weights_of_one_call_steer_it_and_stay_out_of_the_plan():
    brief = Brief.model_validate(cottage())
    caring, careless = (alternatives(brief, 1, weights={"areas": weight})[0] for weight in (10, 0))
    assert area_error(caring) < area_error(careless)
    assert caring.brief == brief
