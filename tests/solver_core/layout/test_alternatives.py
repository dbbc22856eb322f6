from itertools import combinations

import numpy as np
import pytest
from shapely import Point

from solver_core import Brief, InputError, Plan, alternatives, check, score
from solver_core.layout.problem.likeness import CLUSTER_RADIUS, Cells, best_of_each_cluster, plan_distance
from solver_core.layout.search.genetic_algorithm import Individual, pareto_front
from solver_core.layout.search.genetic_stage import polished
from solver_core.model.site import Site
from solver_core.runtime.budget import budget_for, generator
from tests.briefs import cottage, rectangle, room, shape, solved, sound_plan, two_storeys


@pytest.mark.parametrize("data", [cottage(), two_storeys()], ids=["one storey", "two"])
def test_alternatives_are_valid_different_ranked_and_repeatable(data):
    plans = alternatives(Brief.model_validate(data), 3, seed=1)
    assert len(plans) == 3
    assert all(check(plan) == [] for plan in plans)
    assert all(plan_distance(*pair) >= CLUSTER_RADIUS for pair in combinations(plans, 2))
    totals = [score(plan).total for plan in plans]
    assert totals == sorted(totals, reverse=True)
    assert plans == alternatives(Brief.model_validate(data), 3, seed=1)


def test_a_brief_with_one_answer_has_one_alternative():
    brief = Brief.model_validate({"storeys": [{"outline": rectangle(5, 4), "rooms": [room("living")]}]})
    assert len(alternatives(brief, 3)) == 1
    with pytest.raises(InputError, match="from 1 to"):
        alternatives(brief, 0)


def test_two_like_rooms_swapped_are_one_alternative():
    plan = solved(two_storeys())
    text = (
        plan.to_json().replace("bedroom 1", "swapped").replace("bedroom 2", "bedroom 1").replace("swapped", "bedroom 2")
    )
    swapped = Plan.model_validate_json(text)
    assert not shape(swapped, "bedroom 1", 1).equals(shape(plan, "bedroom 1", 1))
    assert best_of_each_cluster([plan, swapped]) == [plan]


def test_cells_count_thrice_at_windows_and_twice_at_the_door():
    cells = Cells.of(Site(Brief.model_validate(cottage(windows=[[[0, 2], [0, 4]]])), 0))
    window, door, plain = (
        cells.weights[np.hypot(*(cells.points - at).T).argmin()] for at in ((0.2, 3), (4.5, 0.2), (6, 5))
    )
    assert (window / plain, door / plain) == pytest.approx((3, 2))


def test_a_small_edit_from_a_starting_plan_changes_little():
    plan = solved(cottage(), effort="normal")
    edited = solved(cottage({"bedroom": {"area": 13}, "living": {"area": 27}}), seed=9, effort="normal", start=plan)
    assert plan_distance(plan, edited) < 0.12
    assert shape(edited, "bedroom").area < shape(plan, "bedroom").area - 0.5


def test_a_moved_room_leaves_the_starting_plan():
    plan = solved(cottage(), effort="normal")
    far = max(
        ([x, y] for x in (1.5, 7.5) for y in (1.5, 5.5)), key=lambda at: shape(plan, "bedroom").distance(Point(at))
    )
    assert (
        shape(solved(cottage({"bedroom": {"near": far}}), effort="normal", start=plan), "bedroom").distance(Point(far))
        < 1
    )


def test_the_genetic_refinement_raises_the_score_and_keeps_the_plan_valid():
    plan = Plan.model_validate(sound_plan())
    better = polished(plan, budget_for(0, "thorough", None), generator(0))
    assert check(better) == []
    assert score(better).total > score(plan).total + 1


def test_the_pareto_front_drops_the_beaten_the_repeated_and_the_broken():
    rows = [[1, 1, 0, 0, 0, 0], [0, 3, 0, 0, 0, 0], [2, 1, 0, 0, 0, 0], [1, 1, 0, 0, 0, 0], [0, 0, 0, 0, 0, 1]]
    individuals = [Individual({}, np.array([row], dtype=float)) for row in rows]
    assert pareto_front(individuals) == individuals[:2]
