"""The validator finds each way in which furniture can be wrong. The room's net floor runs from 0.15 to 3.85."""

import pytest

from solver_core import Plan
from solver_core.model.elements import Piece
from solver_core.parts.flights import fit_flight
from solver_core.validation.furniture import furniture_faults

TABLE = (2, 1.5, 3, 2.3), {"kind": "table"}
WARDROBE = {"kind": "wardrobe", "facing": 180}


def faults(one_room, *furniture):
    return [text for _, text in furniture_faults(one_room("living", 4, 4, furniture=furniture), 0)]


@pytest.mark.parametrize(
    ("furniture", "message"),
    [
        ([((3, 1, 3.95, 2), {"kind": "table"})], "the table at (3.5, 1.5) stands in a wall"),
        ([TABLE, ((2.9, 1.5, 3.3, 1.9), {"kind": "chair"})], "overlaps the chair"),
        ([((0.5, 0.7, 0.9, 1.1), {"kind": "plant"})], "swing of a door"),
        ([((1.5, 3.25, 2.5, 3.85), WARDROBE)], "covers a window"),
        ([((2, 2, 2.2, 2.2), {"kind": "vase", "blocks": False})], "floats 0.75 m"),
        ([((2.8, 3.25, 3.8, 3.85), WARDROBE | {"height": 3.0})], "through the ceiling"),
        ([((2.85, 3.25, 3.85, 3.85), WARDROBE | {"facing": 0})], "nobody can get to the wardrobe"),
        ([((0.15, 1.1, 3.85, 1.5), {"kind": "table"}), ((2.8, 3.25, 3.8, 3.85), WARDROBE)], "nobody can get to"),
    ],
)
def test_a_broken_rule_is_named(one_room, furniture, message):
    (text,) = faults(one_room, *furniture)
    assert message in text


def test_what_lies_under_stands_on_or_hangs_above_a_piece_is_no_fault(one_room):
    rug = (0.3, 0.3, 3.5, 3), {"kind": "rug", "blocks": False}
    vase = (2.4, 1.8, 2.6, 2), {"kind": "vase", "blocks": False}
    low_under_the_window = (1.3, 3.4, 2.7, 3.85), {"kind": "sideboard", "facing": 180}
    picture = (3.82, 1, 3.85, 2), {"kind": "picture", "blocks": False}
    assert faults(one_room, TABLE, rug, vase, low_under_the_window, picture) == []


def with_piece(plan: Plan, level, room, corners):
    piece = Piece(room=room, kind="table", polygon=corners)
    storeys = list(plan.storeys)
    storeys[level] = storeys[level].model_copy(update={"furniture": (piece,)})
    return plan.model_copy(update={"storeys": tuple(storeys)})


@pytest.mark.parametrize(("gap", "blocked"), [(0.5, True), (0.6, False)])
def test_the_way_between_doors_must_stay_wide_enough(flat, gap, blocked):
    plan = with_piece(flat, 0, "living", ((0.15, 2), (5.95 - gap, 2), (5.95 - gap, 2.4), (0.15, 2.4)))
    expected = [("living", 'In "living", furniture leaves no way 0.55 m wide to every door.')]
    assert list(furniture_faults(plan, 0)) == expected * blocked


@pytest.mark.parametrize("level", [0, 1])
def test_a_piece_on_the_stairs_or_over_their_well_is_named(rooms_plan, level):
    rooms = {"stairs": (0, 0, 2.2, 3.2), "hall": (2.2, 0, 5, 3.2)}
    plan = rooms_plan(rooms, [(["hall", "stairs"], [[2.2, 0.3], [2.2, 1.1]])], storeys=2)
    step = fit_flight(plan, 0, "stairs").steps[4]
    plan = with_piece(plan, level, "stairs", tuple(map(tuple, step.corners.tolist())))
    assert any("stands on the stairs" in text for _, text in furniture_faults(plan, level))
