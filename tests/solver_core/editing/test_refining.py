import numpy as np
import pytest
import shapely
from shapely import box

from solver_core import Brief, InputError, check, refine
from solver_core.geometry.frame import Frame
from solver_core.layout.assessment.assessment import assess
from solver_core.layout.problem.posing import Stage, pose
from solver_core.layout.problem.programme import programmes_for
from solver_core.layout.search.subdomain import Subdomain, around_worst_room, cover_gaps
from solver_core.layout.walls.pushing import pushed
from solver_core.layout.walls.settling import settle
from solver_core.model.site import Site
from solver_core.runtime.budget import budget_for
from tests.briefs import cottage, rectangle, room, shape, solved, two_storeys

LAYOUT = {
    "hall": box(3.6, 0, 5.4, 4),
    "living": box(0, 0, 3.6, 7),
    "kitchen": box(3.6, 4, 6.4, 7),
    "bedroom": shapely.union(box(5.4, 2, 9, 4), box(6.4, 4, 9, 7)).simplify(0),
    "bath": box(5.4, 0, 9, 2),
}
SQUEEZED_BATH = LAYOUT | {"bath": box(5.4, 0, 9, 0.5), "bedroom": (LAYOUT["bedroom"] | box(5.4, 0.5, 9, 2)).simplify(0)}


@pytest.fixture
def problem():
    site = Site(Brief.model_validate(cottage()), 0)
    return pose(Stage(site, Frame.fitted(site.outline)), programmes_for(site, list(site.rooms.values()))[0])


def test_sliding_walls_meets_the_areas(problem):
    result = settle(problem, LAYOUT, budget_for(0, "normal", None))
    assert result.breaches == ()
    assert result.layout["bath"].area == pytest.approx(6, rel=0.03)
    assert result.layout["kitchen"].area == pytest.approx(10, rel=0.06)


def test_uncovered_floor_is_solved_with_the_rooms_round_it(problem):
    gappy = LAYOUT | {"bedroom": box(5.4, 2, 9, 4), "kitchen": box(3.6, 4, 6, 7)}
    filled = cover_gaps(problem, gappy, budget_for(0, "normal", None), np.random.default_rng(0))
    assert sum(one.area for one in filled.values()) == pytest.approx(63, abs=0.01)
    assert filled["bedroom"].area > 11
    assert filled["living"].equals(LAYOUT["living"])


def test_the_room_furthest_from_its_size_is_picked(problem):
    priced = assess(problem, SQUEEZED_BATH)
    assert all("bath" in around_worst_room(problem, priced, np.random.default_rng(seed)) for seed in range(5))


@pytest.mark.parametrize("data", [cottage(), two_storeys()], ids=["one storey", "beside stairs"])
def test_named_rooms_follow_a_changed_brief_and_the_others_stay(data):
    plan = solved(data)
    neighbour = next(
        other for door in plan.storeys[0].doors_of("kitchen") for other in door.rooms if other != "kitchen"
    )
    wanted = shape(plan, "kitchen").area * 0.8
    next(entry for entry in data["storeys"][0]["rooms"] if entry["name"] == "kitchen")["area"] = [
        wanted - 0.5,
        wanted + 0.5,
    ]
    edited = plan.model_copy(update={"brief": Brief.model_validate(data)})
    assert check(edited)

    refined = refine(edited, ["kitchen", neighbour], reach=2)
    assert check(refined) == []
    assert shape(refined, "kitchen").area == pytest.approx(wanted, abs=0.55)
    for before, after in zip(plan.storeys[0].rooms, refined.storeys[0].rooms):
        assert before == after or before.name in ("kitchen", neighbour)
    assert refined.storeys[1:] == plan.storeys[1:]


def test_refining_never_makes_a_plan_invalid():
    plan = solved(cottage())
    assert check(refine(plan, ["bedroom"])) == []


def test_unknown_rooms_are_named():
    with pytest.raises(InputError, match='Did you mean "kitchen"'):
        refine(solved(cottage()), ["kitchn"])


def test_a_push_moves_one_strip_between_the_worst_room_and_a_neighbour(problem):
    before = assess(problem, SQUEEZED_BATH)
    pushes = [pushed(problem, before, np.random.default_rng(seed)) for seed in range(12)]
    for after in filter(None, pushes):
        assert sum(one.area for one in after.values()) == pytest.approx(63)
        assert shapely.union_all(list(after.values())).area == pytest.approx(63)
        assert sum(not after[name].equals(SQUEEZED_BATH[name]) for name in after) <= 2
    assert sum(after["bath"].area > 2 for after in filter(None, pushes)) >= 4


def test_a_sub_domain_can_keep_a_hall_of_four_arms():
    rooms = [room("hall", area=16.5), *(room(f"store {at}", "storage", 10.5) for at in range(4))]
    doors = [["hall", one["name"]] for one in rooms[1:]]
    ends = [[0.1, 3.5], [8.4, 3.5], [4.2, 0.1], [4.2, 6.9]]
    rooms[0]["covers"] = ends
    brief = Brief.model_validate({"storeys": [{"outline": rectangle(8.5, 7), "rooms": rooms, "connect": doors}]})
    site = Site(brief, 0)
    whole = pose(Stage(site, Frame.fitted(site.outline)), programmes_for(site, list(site.rooms.values()))[0])
    corners = [box(x, y, x + 3.6, y + 2.9) for x in (0, 4.9) for y in (0, 4.1)]
    layout = {f"store {at}": one for at, one in enumerate(corners)}
    layout["hall"] = box(0, 0, 8.5, 7) - shapely.union_all(corners)
    part = Subdomain(whole, layout, list(layout), 1)
    found = [part.search(0.2, budget_for(0, "normal", None), np.random.default_rng(seed)) for seed in range(6)]
    assert any(one and all(one["hall"].dwithin(shapely.Point(end), 0.05) for end in ends) for one in found)
