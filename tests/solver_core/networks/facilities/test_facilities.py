from collections import Counter

import pytest
import shapely
from shapely import LineString, Point

from solver_core import FacilitySpec, InfeasibleError, InputError, check, furnish, solve_facility
from solver_core.geometry.shapes import grown
from solver_core.model.reading import parse
from tests.specs import box, facility, fan


def solved(data, seed=0, **options):
    return solve_facility(parse(FacilitySpec, data, "facility"), seed, effort="draft", **options)


def assert_rooms_open_onto_a_wide_corridor(plan, width):
    assert check(plan) == []
    for storey in plan.storeys:
        corridor = storey.room("corridor").shape
        assert (corridor - grown(grown(corridor, 0.01 - width / 2), width / 2)).area < 0.01 * corridor.area
        assert grown(corridor, 0.01 - width / 2).geom_type == "Polygon"
        doors = Counter(door.rooms for door in storey.doors if door.kind != "entrance")
        assert doors == Counter((room.name, "corridor") for room in storey.rooms if room.name != "corridor")


def test_every_seed_keeps_the_counts_and_gives_another_floor():
    plans = [solved(facility(entrance=[0, 9], dimensions={"corridor_width": 1.9}), seed) for seed in range(4)]
    for plan in plans:
        assert_rooms_open_onto_a_wide_corridor(plan, 2.0)
        counts = Counter(room.type for room in plan.storeys[0].rooms)
        assert counts["toilet"] == 1 and 1 <= counts["meeting"] <= 4
        (entrance,) = (door for door in plan.storeys[0].doors if door.kind == "entrance")
        assert LineString(entrance.segment).dwithin(Point(0, 9), 0.01)
    assert len({plan.storeys[0].rooms for plan in plans}) > 2
    assert solved(facility(entrance=[0, 9], dimensions={"corridor_width": 1.9})).to_json() == plans[0].to_json()
    assert check(furnish(plans[0], 0, density=0)) == []


@pytest.mark.parametrize("storeys", [1, 2])
@pytest.mark.parametrize("skew", [0.03, 0.2, 0.7])
def test_corridors_run_out_to_walls_that_are_off_the_grid(skew, storeys):
    outline = [[0, 0], [30, 0], [30 + skew, 18 - skew], [-skew / 2, 18 + skew / 2]]
    plan = solved(facility(outline=outline, storeys=storeys))
    assert check(plan) == []
    for entry in (entry for storey in plan.storeys for entry in storey.rooms):
        assert (entry.shape - grown(grown(entry.shape, -0.3), 0.31)).area < 0.02


def test_lifts_and_stairs_stand_in_one_place_on_all_storeys():
    lobby = {"name": "lobby", "size": [3, 2], "count": 1, "storeys": [1]}
    lifts, shares = [[7.5, 7.5], [22.5, 10.5]], []
    data = facility(
        outline=box(30, 18), storeys=3, lifts=lifts, direct=True, templates=[*facility()["templates"], lobby]
    )
    plan = solved(data, progress=lambda share, words: shares.append(share))
    assert_rooms_open_onto_a_wide_corridor(plan, 1.6)
    for name, point in ("lift 1", lifts[0]), ("lift 2", lifts[1]), ("stairs 1", lifts[0]):
        assert len({storey.room(name).polygon for storey in plan.storeys}) == 1
        assert plan.storeys[0].room(name).shape.dwithin(Point(point), 6)
    assert [sum(room.type == "lobby" for room in storey.rooms) for storey in plan.storeys] == [1, 0, 0]
    assert shares == sorted(shares) and 0.5 < shares[-1] < 1


def test_corridors_follow_routes_and_rooms_keep_out_of_obstacles():
    court, route = box(6, 6, 12, 9), [[6, 6], [24, 6], [24, 18]]
    plan = solved(facility(outline=box(30, 24), obstacles=[court], routes=[route]))
    assert_rooms_open_onto_a_wide_corridor(plan, 1.6)
    assert plan.storeys[0].room("corridor").shape.covers(LineString(route))
    assert not any(room.shape.overlaps(shapely.Polygon(court)) for room in plan.storeys[0].rooms)


def test_without_dead_ends_or_jogs_rooms_are_rectangles_and_corridors_end_at_outer_walls():
    plan = solved(facility(network={"dead_ends": "forbidden", "jogs": "forbidden"}))
    assert all(len(room.polygon) == 4 for room in plan.storeys[0].rooms if room.name != "corridor")
    corridor = plan.storeys[0].room("corridor").shape
    ends = [LineString(pair) for pair in zip(corridor.exterior.coords, corridor.exterior.coords[1:])]
    ends = [end for end in ends if end.length == pytest.approx(1.6)]
    assert ends and all(plan.storeys[0].polygon.exterior.covers(end) for end in ends)


@pytest.mark.parametrize(
    "ground", [{"outline": [[0, 0], [30, 3], [33, 18], [15, 26], [-3, 18]]}, {"outline": None, "mesh": fan(12, 4, 3.5)}]
)
def test_slanted_outlines_and_own_meshes_make_valid_plans(ground):
    plan = solved(facility(**ground))
    assert check(plan) == [] and len(plan.storeys[0].rooms) > 8


@pytest.mark.parametrize(
    ("changes", "error", "words"),
    [
        ({"templates": [{"name": "office", "size": [2, 2]}]}, InfeasibleError, "storey 1: .* needs no daylight"),
        ({"templates": [{"name": "meeting", "size": [1, 2]}]}, InfeasibleError, '"meeting" would be narrower'),
        (
            {"routes": [[[3, 6], [21, 6]], [[3, 9], [21, 9]]]},
            InfeasibleError,
            'penalise "too_close", or drop or move the routes',
        ),
        ({"cell": 1.5}, InputError, "too small for corridors 1.60 m wide"),
        ({"templates": [{"name": "ofice", "size": [2, 2]}]}, InputError, 'needs a "type". Did you mean "office"'),
        ({"templates": [{"name": "office", "size": [2, 2], "storeys": [2]}]}, InputError, "there is no storey 2"),
        ({"network": {"dead_ends": "forbiden"}}, InputError, 'network.dead_ends: .* Did you mean "forbidden"'),
    ],
)
def test_a_refusal_names_its_cause(changes, error, words):
    with pytest.raises(error, match=words):
        solved(facility(**changes))
