import pytest

from solver_core import InputError, Plan, score
from tests.briefs import cottage, sound_plan


def parts(change=None):
    data = sound_plan()
    if change:
        change(data, data["storeys"][0])
    return score(Plan.model_validate(data)).parts


def test_the_parts_of_a_known_plan():
    found = parts()
    errors = [25.2 / 25 - 1, 1 - 8.84 / 10, 6.48 / 6 - 1, 16 / 15 - 1]
    assert found["areas"] == pytest.approx(100 * (1 - sum(errors) / 4 / 0.5), abs=0.01)
    assert found["corners"] == pytest.approx(100 * (3 + 0.75) / 4)
    assert found["convexity"] == pytest.approx(100 * (3 + 1 - (1 - 16 / 18.72) / 0.5) / 4, abs=0.01)
    assert (found["dimensions"], found["position"]) == (75, 100)
    assert 50 < found["daylight"] < 100


def test_daylight_stops_at_walls_and_passes_through_openings():
    def shut_the_kitchen(data, storey):
        storey["doors"][2]["kind"] = "door"

    assert parts(shut_the_kitchen)["daylight"] < parts()["daylight"] - 1
    assert parts(lambda data, storey: storey.update(windows=[]))["daylight"] == 0


def test_a_bedroom_far_from_the_bathroom_loses_position():
    def enter_by_the_kitchen(data, storey):
        storey["doors"][4] = {"rooms": ["kitchen", "bedroom"], "segment": [[6.2, 5], [6.2, 5.8]]}

    assert parts(enter_by_the_kitchen)["position"] < 80


def test_weights_come_from_the_brief_or_the_caller():
    only_corners = dict.fromkeys(parts(), 0) | {"corners": 2}
    plan = Plan.model_validate(sound_plan())
    assert score(plan).total == pytest.approx(sum(parts().values()) / 6, abs=0.01)
    assert score(plan, only_corners).total == parts()["corners"]
    assert (
        score(Plan.model_validate(sound_plan() | {"brief": cottage() | {"weights": only_corners}})).total
        == parts()["corners"]
    )
    with pytest.raises(InputError, match="at least one weight"):
        score(plan, dict.fromkeys(parts(), 0))
