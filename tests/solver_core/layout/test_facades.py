import math

import pytest
import shapely
from shapely import LineString

import solver_core
from solver_core import Brief, by_id, check, furnish
from solver_core.layout.openings.facades import WIDTHS_M
from solver_core.parts.walls import Walls
from tests.briefs import cottage, door_between, rectangle, room, solved, two_storeys
from tests.revisions import keeping, reopened, updated


def openings(storey):
    outer = [door for door in storey.doors if None in door.rooms]
    return [LineString(one.segment) for one in (*storey.windows, *outer)]


@pytest.mark.parametrize("seed", range(3))
def test_windows_stand_in_columns_in_a_few_widths_and_leave_no_long_blank_wall(seed):
    plan = solved({"storeys": [{"outline": rectangle(12, 8.5)}] * 2}, seed)
    lower, upper = plan.storeys
    assert check(plan) == []
    assert {round(math.dist(*one.segment), 2) for one in (*lower.windows, *upper.windows)} <= set(WIDTHS_M)
    axes = shapely.MultiPoint([line.centroid for line in openings(lower)])
    assert sum(not axes.dwithin(line.centroid, 0.03) for line in openings(upper)) <= 1
    for storey in plan.storeys:
        rim = storey.polygon.exterior
        assert (rim - shapely.union_all(openings(storey)).buffer(2.5)).length < 0.1 * rim.length


def test_kept_windows_stay_and_party_walls_get_none():
    window = {"room": "living", "segment": [[0, 2.13], [0, 3.5]]}
    brief = keeping(cottage(party_walls=[[[9, 0], [9, 7]]]), windows=[window])
    storey = solver_core.solve(brief, effort="draft").storeys[0]
    assert ((0, 2.13), (0, 3.5)) in [one.segment for one in storey.windows]
    assert all(min(x for x, _ in one.segment) < 9 for one in storey.windows)


def test_a_house_has_a_garden_door_away_from_the_street_and_a_flat_has_none():
    door = door_between(solved(two_storeys()), "living", None)
    assert door.kind == "door" and door.rooms[door.opens_into] is None and max(y for _, y in door.segment) > 0
    assert door_between(solved(cottage(party_walls=[[[9, 0], [9, 7]]])), "living", None) is None


def test_upper_flats_get_balconies():
    plan = solved({"building": "apartments", "storeys": [{"outline": rectangle(24, 13)}] * 2})
    flats = {one.zone for one in plan.storeys[1].rooms if one.type == "living"}
    assert check(plan) == [] and Walls(plan, 0).outdoor == []
    assert len(flats) / 2 <= sum(door.type == "balcony" for door in plan.storeys[1].doors) <= len(flats)
    assert {kind for kind, _ in Walls(plan, 1).outdoor} == {"balcony"} and "balcony" in solver_core.to_svg(plan)


def test_open_plan_and_the_parts_of_a_hall_have_no_wall_between_them():
    rooms = [*cottage()["storeys"][0]["rooms"], room("corridor", area=5)]
    plan = solved(
        cottage(outline=rectangle(10, 7), rooms=rooms, open=[["kitchen", "living"]], connect=[["corridor", "hall"]])
    )
    walls = Walls(plan, 0)
    assert check(plan) == [] and door_between(plan, "hall", "corridor").kind == "opening"
    assert not walls.solid.intersects(LineString(door_between(plan, "kitchen", "living").segment).centroid)
    assert walls.is_wall_less(door_between(plan, "kitchen", "living"))


def test_the_type_and_model_of_an_opening_are_kept_until_they_are_given_back():
    plan = furnish(solved(cottage()))
    window, door = (
        next(iter(by_id(plan.storeys[0].windows))),
        door_between(plan, "bath", "hall") or plan.storeys[0].doors[1],
    )
    one = next(key for key, value in by_id(plan.storeys[0].doors).items() if value == door)
    edits = [
        {"action": "set_window", "id": window, "type": "curtain"},
        {"action": "set_door", "id": one, "type": "sliding", "asset": "doors.blend#Barn"},
    ]
    plan = reopened(solver_core.edit(plan, edits))
    plan = updated(plan, Brief.model_validate(plan.brief.stated() | {"north": 10}))
    glass, leaf = by_id(plan.storeys[0].windows)[window], by_id(plan.storeys[0].doors)[one]
    assert (glass.type, glass.sill, glass.head) == ("curtain", 0.1, 2.45)
    assert (leaf.type, leaf.asset, Walls(plan, 0).leaves(leaf)) == ("sliding", "doors.blend#Barn", [])
    plan = solver_core.edit(plan, {"action": "set_door", "id": one, "type": "automatic", "asset": ""})
    leaf = by_id(plan.storeys[0].doors)[one]
    assert (leaf.type, leaf.asset) == (None, None) and check(plan) == []
