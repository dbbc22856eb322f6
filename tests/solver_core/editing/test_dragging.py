import pytest
import shapely

from solver_core import InputError, NoPlanError, check, edit, furnish
from tests.briefs import door_between, shape
from tests.plans import three_rooms, turned


def drag_partition(plan, storey, start, end):
    return edit(plan, {"action": "move_wall", "storey": storey, "start": start, "end": end, "yielding": True})


@pytest.mark.parametrize("turn", [0, 33])
def test_the_wall_and_its_doors_move_square_to_it(turn):
    plan = three_rooms(turn)
    after = drag_partition(plan, 0, *turned([[5.1, 1], [4.5, 2]], turn))
    assert [shape(after, name).area for name in ("living", "bedroom", "study")] == pytest.approx(
        [30.8, 18.4, 13.8], abs=0.02
    )
    wall = shapely.LineString(turned([[4.4, 0], [4.4, 7]], turn)).buffer(0.01)
    assert wall.contains(shapely.LineString(door_between(after, "living", "study").segment))
    assert not check(after)


def test_other_rooms_stay_as_they_are():
    plan = furnish(three_rooms(), density=0)
    after = drag_partition(plan, 0, (7, 4), (7, 3.5))
    assert shape(after, "study").area == pytest.approx(14)
    assert after.storeys[0].room("living") == plan.storeys[0].room("living")
    living = [[piece for piece in one.storeys[0].furniture if piece.room == "living"] for one in (plan, after)]
    assert living[0] == living[1]
    assert "bed" in {piece.kind for piece in after.storeys[0].furniture}
    assert not check(after)


def test_the_wall_stops_at_a_hard_limit_and_then_says_why_it_cannot_move():
    after = drag_partition(three_rooms(area=[14, 20]), 0, (7, 4), (7, -5))
    assert 13.9 <= shape(after, "bedroom").area < 14.8
    with pytest.raises(NoPlanError, match=r'cannot work: "bedroom" has .* outside 16 to 20'):
        drag_partition(three_rooms(area=[16, 20]), 0, (7, 4), (7, 3))


@pytest.mark.parametrize(
    ("storey", "start", "end", "words"),
    [
        (0, (2, 3), (1, 3), "no wall at"),
        (0, (5, 1), (5, 2), "not along"),
        (1, (5, 1), (4, 1), "storeys 0 to 0"),
    ],
)
def test_a_bad_drag_is_refused(storey, start, end, words):
    with pytest.raises(InputError, match=words):
        drag_partition(three_rooms(), storey, start, end)
