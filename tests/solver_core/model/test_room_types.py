"""A type of room is only data."""

from dataclasses import replace

import pytest

from solver_core import check, furnish, to_svg
from solver_core.geometry.shapes import width_of
from solver_core.model.vocabulary.room_types import ROOM_TYPES
from tests.briefs import cottage, room, solved


@pytest.mark.parametrize("placed", [False, True], ids=["plain", "guided by the network"])
def test_a_type_added_from_outside_is_laid_out_furnished_and_drawn(monkeypatch, placed):
    monkeypatch.setitem(ROOM_TYPES, "nursery", replace(ROOM_TYPES["bedroom"], min_width=3.1, colour="#123456"))
    places = {"hall": [4.5, 1.5], "living": [2, 3.5], "kitchen": [5, 5.5], "bedroom": [7.5, 5], "bath": [7.5, 1]}
    data = cottage({name: {"near": near} for name, near in places.items() if placed})
    data["storeys"][0]["rooms"][3] |= room("cot room", "nursery")
    plan = furnish(solved(data))
    assert check(plan) == []
    storey = plan.storeys[0]
    assert width_of(storey.room("cot room").shape) >= 3.1
    assert any(window.room == "cot room" for window in storey.windows)
    assert any(piece.room == "cot room" and piece.kind == "bed" for piece in storey.furniture)
    assert "#123456" in to_svg(plan)
