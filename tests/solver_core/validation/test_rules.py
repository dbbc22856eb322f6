"""A plan drawn by hand passes, and each way of damaging it is caught by the rule for that."""

import pytest

from solver_core import Brief, Plan, check
from tests.briefs import cottage, rectangle, solved, sound_plan, two_storeys


def broken_rules(data):
    return {fault.rule for fault in check(Plan.model_validate(data))}


def test_the_sound_plan_passes():
    assert broken_rules(sound_plan()) == set()


@pytest.mark.parametrize(
    ("brief", "rule"),
    [
        (cottage({"kitchen": {"type": "dining", "daylight": False}}), "programme"),
        (cottage({"living": {"area": 40}}), "size"),
        (cottage({"living": {"area": [26, 30]}}), "size"),
        (cottage({"living": {"width": [4, 5]}}), "size"),
        (cottage({"living": {"aspect": [1, 1.5]}}), "size"),
        (cottage({"living": {"covers": [[8, 1]]}}), "position"),
        (cottage({"living": {"edges": [1]}}), "position"),
        (cottage({"bath": {"facing": ["N"]}}), "position"),
        (cottage({"bath": {"duct": True}}), "position"),
        (cottage(apart=[["bath", "bedroom"]]), "position"),
        (cottage(connect=[["bath", ["bedroom", "kitchen"]]]), "connection"),
        (cottage(open=[["hall", "living"]]), "connection"),
        (cottage(entrance=[[1, 0], [2, 0]]), "connection"),
        (cottage({"kitchen": {"daylight": True}}), "daylight"),
        (cottage(party_walls=[[[0, 0], [0, 7]]]), "daylight"),
        (cottage(windows=[[[0, 2], [0, 4]], [[5, 7], [8, 7]]]), "daylight"),
        (cottage(fixed=[{"type": "wall", "polygon": rectangle(0.2, 0.3, 5.3, 2.6)}]), "door"),
    ],
)
def test_a_wish_that_the_plan_misses(brief, rule):
    assert broken_rules(sound_plan() | {"brief": brief}) == {rule}


@pytest.mark.parametrize(
    ("key", "index", "change", "rule"),
    [
        ("rooms", 1, {"polygon": rectangle(3.4, 7, 0.2)}, "tiling"),
        ("rooms", 1, {"polygon": rectangle(3.8, 7)}, "tiling"),
        ("rooms", 1, {"polygon": rectangle(2.5, 7, 1.1)}, "width"),
        ("doors", 1, {"segment": [[3.6, 1], [3.6, 1.5]]}, "door"),
        ("doors", 1, {"segment": [[3, 1], [3, 1.8]]}, "door"),
        ("doors", 1, {"rooms": ["bedroom", "kitchen"], "segment": [[6.2, 5], [6.2, 5.8]]}, "access"),
        ("windows", 0, {"segment": [[3, 0], [4.5, 0]]}, "daylight"),
    ],
)
def test_damage_to_the_plan(key, index, change, rule):
    data = sound_plan()
    data["storeys"][0][key][index] |= change
    assert rule in broken_rules(data)


def test_a_blocked_hall_has_no_way_between_its_doors():
    assert "access" in broken_rules(
        sound_plan() | {"brief": cottage(fixed=[{"type": "pillar", "polygon": rectangle(0.6, 0.3, 4.2, 1.8)}])}
    )


def test_a_missed_target_passes_only_when_the_plan_reports_it():
    note = {"kind": "relaxed", "text": "Relaxed.", "storey": 0, "room": "living"}
    assert broken_rules(sound_plan() | {"brief": cottage({"living": {"area": 40}}), "notes": [note]}) == set()


def test_stairs_too_short_for_the_height_are_caught():
    taller = Brief.model_validate(two_storeys(dimensions={"storey_height": 8}))
    assert [fault.rule for fault in check(solved(two_storeys()).model_copy(update={"brief": taller}))] == ["stairs"]
