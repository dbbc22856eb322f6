from itertools import combinations

import pytest

from solver_core import Brief, InfeasibleError
from solver_core.layout.problem.completion import completed
from solver_core.proofs.counting import refute_by_counting
from solver_core.proofs.relaxation import refute_by_relaxation
from tests.briefs import cottage, rectangle, room, solved, two_storeys

NAMES = ["hall", "living", "kitchen", "bedroom", "bath"]
RING = rectangle(9, 7)
WIDTHS = {"room_types": {"living": {"min_width": 2.7}, "bedroom": {"min_width": 2.3}}}
LIT = {"living": {"daylight": True}, "bedroom": {"daylight": True}}


def apart_storeys():
    data = two_storeys()
    data["storeys"][1]["outline"] = rectangle(9, 8, 8.8)
    return data


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (
            cottage({"living": {"area": [60, 70]}}),
            r'(?s)at least 7\d.\d m².* holds 63.0 m².*minimum area of "living" \(60',
        ),
        (cottage({"living": {"area": 200}}), "relaxed to half"),
        (cottage(outline=rectangle(30, 2.4)) | WIDTHS, '"living" .* nowhere wider than 2.4'),
        (cottage({"bedroom": {"width": [1, 2]}}) | WIDTHS, '"bedroom" .* width of only 2 m'),
        (cottage({"bedroom": {"depth": [8, 9]}}), '"bedroom" needs a depth of 8'),
        (cottage({"bedroom": {"area": [1, 3]}}) | WIDTHS, '"bedroom" .* only 3 m²'),
        (cottage({"bath": {"covers": [[20, 1]]}}), r'"bath" must cover \(20, 1\)'),
        (cottage({"bath": {"covers": [[4.5, 0]]}}), "entrance cannot open into a bathroom"),
        (cottage({"bath": {"duct": True}}), "must reach a duct"),
        (cottage({"bath": {"facing": ["N"]}}, outline=[[0, 0], [12, 0], [6, 14]]), '"bath" must face N'),
        (cottage(LIT, windows=[[[1, 7], [3, 7]]]), "2 rooms need daylight but there is 1 window"),
        (cottage(LIT, party_walls=list(zip(RING, RING[1:] + RING))), "2 rooms need daylight"),
        (cottage(connect=[["bath", "hall"]], apart=[["hall", "bath"]]), "must also be apart"),
        (cottage(connect=list(combinations(NAMES, 2))), "without crossing"),
        (apart_storeys(), "lie over the storey below"),
        (two_storeys(room("stairs", area=[1, 2.5])), '"stairs" may have only 2.5 m²'),
    ],
)
def test_a_contradiction_is_named(data, words):
    with pytest.raises(InfeasibleError, match=words):
        solved(data)


@pytest.mark.parametrize(
    ("data", "conflict"),
    [
        (
            cottage(
                {"bath": {"width": [1.5, 2], "covers": [[1, 1]]}, "bedroom": {"width": [3, 4], "edges": [1]}},
                connect=[["bath", "bedroom"]],
            ),
            {
                '"bath" has a width of 1.5 to 2 m',
                '"bath" covers (1, 1)',
                '"bedroom" has a width of 3 to 4 m',
                '"bedroom" must lie on edge 1',
                '"bath" has a door to "bedroom"',
            },
        ),
        (
            cottage({"living": {"area": [24, 30], "width": [3, 4], "depth": [3, 4]}}),
            {'"living" has a width of 3 to 4 m', '"living" has a depth of 3 to 4 m', '"living" has at least 24 m²'},
        ),
    ],
)
def test_a_conflict_is_cut_down_to_the_requirements_that_cause_it(data, conflict):
    with pytest.raises(InfeasibleError) as caught:
        solved(data)
    assert set(caught.value.requirements) == conflict


@pytest.mark.parametrize("seed", range(4))
def test_wishes_read_off_a_real_plan_are_never_refuted(seed):
    plan = solved(cottage(), seed)
    wishes = {}
    for entry in plan.storeys[0].rooms:
        left, bottom, right, top = entry.shape.bounds
        area = entry.shape.area
        wishes[entry.name] = {
            "area": [area, area],
            "width": [right - left] * 2,
            "depth": [top - bottom] * 2,
            "covers": entry.polygon,
        }
    doors = [door.rooms for door in plan.storeys[0].doors if None not in door.rooms]
    brief = completed(Brief.model_validate(cottage(wishes, connect=doors)))
    assert refute_by_counting(brief) is None
    assert refute_by_relaxation(brief) is None
