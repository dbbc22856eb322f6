import pytest
from shapely import LineString, Point, Polygon

from solver_core import InputError
from solver_core.parts.flights import fit_flight
from tests.briefs import door_between, rectangle, room, shape, solved, two_storeys


def assert_walkable(plan, level, name="stairs"):
    assert (shape(plan, name, level) ^ shape(plan, name, level + 1)).area < 1e-3
    flight = fit_flight(plan, level, name)
    assert flight.risers * flight.riser == pytest.approx(plan.brief.height_of(level))
    assert flight.riser <= 0.196
    assert flight.going >= 0.253
    assert shape(plan, name, level).covers(flight.well)
    for end, at in (flight.foot, level), (flight.head, level + 1):
        middle = Point(end.mean(axis=0))
        assert min(LineString(door.segment).distance(middle) for door in plan.storeys[at].doors_of(name)) < 0.16
    return flight


def test_stairs_are_added_and_entered_from_the_right_end_on_each_floor():
    plan = solved(two_storeys())
    assert_walkable(plan, 0)
    assert {(note.storey, note.room) for note in plan.notes if note.kind == "added"} >= {(0, "stairs"), (1, "stairs")}


@pytest.mark.parametrize("kind", ["straight", "L", "U"])
def test_each_shape_of_flight(kind):
    assert assert_walkable(solved(two_storeys(room("stairs", stair=kind))), 0).shape == kind


def test_a_higher_storey_gets_larger_stairs():
    low, high = (
        solved(two_storeys(room("stairs", stair="U"), dimensions={"storey_height": height})) for height in (2.6, 4.2)
    )
    assert assert_walkable(high, 0).well.area > 1.2 * assert_walkable(low, 0).well.area


def test_three_storeys_with_a_lift():
    data = two_storeys(room("stairs"), room("lift"))
    data["storeys"].append(data["storeys"][1])
    for storey in data["storeys"]:
        storey["outline"] = rectangle(10, 8.5)
    plan = solved(data)
    for level in 0, 1:
        assert_walkable(plan, level)
        assert shape(plan, "lift", level).equals(shape(plan, "lift", level + 1))
        assert plan.storeys[level + 1].doors_of("lift")[0].segment in (
            segment := plan.storeys[0].doors_of("lift")[0].segment,
            segment[::-1],
        )


def test_stairs_stand_under_a_smaller_upper_storey():
    data = two_storeys()
    data["storeys"][1] = {"outline": rectangle(5.5, 8, 3.5), "rooms": [room("bedroom", count=2), room("bathroom")]}
    plan = solved(data)
    assert_walkable(plan, 0)
    assert Polygon(rectangle(5.5, 8, 3.5)).buffer(0.002).covers(shape(plan, "stairs"))


def test_stairs_with_several_doors_get_a_landing_of_their_own():
    data = two_storeys(room("stairs"))
    data["storeys"][1]["connect"] = [["stairs", "bedroom 1"], ["stairs", "bath"]]
    plan = solved(data)
    assert door_between(plan, "stairs", "bedroom 1", 1).kind == door_between(plan, "stairs", "bath", 1).kind == "door"
    flight = fit_flight(plan, 0, "stairs")
    assert flight.connected
    assert len(flight.lobby) == 3


@pytest.mark.parametrize(
    ("below", "above", "words"), [("stairs", "stairs", "different names"), ("storage", "lift", "leads nowhere")]
)
def test_shafts_that_do_not_match_are_bad_input(below, above, words):
    data = two_storeys()
    data["storeys"][0]["rooms"].append(room("one", below))
    data["storeys"][1]["rooms"].append(room("other", above))
    with pytest.raises(InputError, match=words):
        solved(data)
