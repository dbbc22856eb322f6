from collections import Counter

import numpy as np
import pytest

from solver_core import Brief, InfeasibleError, InputError, NoPlanError, Plan
from solver_core.layout.problem.completion import completed
from solver_core.priors.fitting import fit
from tests.briefs import cottage, door_between, rectangle, room, solved


def bare(area, storeys=1, **more):
    return {"storeys": [{"outline": rectangle(area / 9, 9)}] * storeys} | more


def types_on(data):
    return [
        Counter(entry.type for entry in storey.leaves()) for storey in completed(Brief.model_validate(data)).storeys
    ]


def test_a_larger_floor_gets_more_rooms_rather_than_giant_ones():
    small, middle, large = (types_on(bare(area))[0] for area in (45, 110, 260))
    assert small == {"living": 1, "kitchen": 1, "bedroom": 1, "bathroom": 1}
    assert small["bedroom"] < middle["bedroom"] < large["bedroom"]
    assert large["dining"] == large["study"] == 1


def test_living_goes_below_and_sleeping_above_with_a_toilet_by_the_entrance():
    below, above = types_on(bare(60, 2))
    assert {"living", "kitchen", "toilet", "stairs"} <= set(below)
    assert above["bedroom"] >= 2
    assert above["bathroom"] >= 1
    assert not below["bedroom"]


def test_counts_are_met_and_the_rest_is_filled_in():
    plan = solved(bare(110, counts={"bedroom": 3, "bathroom": 2, "toilet": 0}))
    found = Counter(entry.type for entry in plan.storeys[0].rooms)
    assert [found[kind] for kind in ("bedroom", "bathroom", "toilet", "living", "kitchen")] == [3, 2, 0, 1, 1]
    with pytest.raises(ValueError, match="Drop one or the other"):
        Brief.model_validate(cottage() | {"counts": {"bedroom": 2}})


def test_an_outline_too_small_or_too_large_for_a_home_says_so():
    with pytest.raises(InfeasibleError, match="the rooms need at least"):
        solved({"storeys": [{"outline": rectangle(4, 4)}], "counts": {"bedroom": 3}})
    with pytest.raises(NoPlanError, match="too many for the rooms of one home"):
        solved({"storeys": [{"outline": rectangle(60, 40)}]})
    for kind in "dwelling", "office", "warehouse", "apartments":
        with pytest.raises(NoPlanError, match="Is the outline in centimetres"):
            solved({"building": kind, "storeys": [{"outline": rectangle(1000, 800)}]})


def test_a_garage_gets_a_door_for_a_car():
    rooms = [*cottage()["storeys"][0]["rooms"], room("garage", area=20, daylight=True)]
    door = door_between(solved(cottage(outline=rectangle(12, 7), rooms=rooms)), "garage", None)
    assert np.hypot(*np.subtract(*door.segment)) == pytest.approx(2.4, abs=0.001)


def test_fitting_recovers_known_figures():
    def home(side, kind):
        rooms = [
            {"name": "a", "type": "living", "polygon": rectangle(0.64 * side, side)},
            {"name": "b", "type": "kitchen", "polygon": rectangle(0.36 * side, side, 0.64 * side)},
        ]
        doors = [{"rooms": ["a", "b"], "segment": [[0.64 * side, 1], [0.64 * side, 2]], "kind": kind}]
        return Plan.model_validate({"storeys": [{"outline": rectangle(side, side), "rooms": rooms, "doors": doors}]})

    figures = fit([home(5 + number / 4, "door" if number % 4 else "opening") for number in range(24)])
    assert figures.types["living"].side.slope == pytest.approx(0.8)
    assert figures.area("kitchen", 64) == pytest.approx((23.04,) * 3, abs=0.01)
    assert figures.count("living", 64) == pytest.approx(1)
    assert (figures.door("living", "kitchen").joined, figures.door("living", "kitchen").open) == (1, 0.25)
    with pytest.raises(InputError, match="at least 20 plans"):
        fit([])
