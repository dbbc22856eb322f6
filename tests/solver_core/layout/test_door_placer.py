import numpy as np
import pytest
from shapely import LineString, box

from solver_core.geometry.frame import Frame
from solver_core.layout.openings.door_placer import Shell, WantedDoor, hang_doors
from solver_core.model.dimensions import Dimensions
from solver_core.model.elements import Door
from solver_core.runtime.refusal import Obstacle, Refusal

SHAPES = {"hall": box(0, 0, 4, 4), "study": box(4, 0, 7, 4), "store": box(7, 0, 9, 4)}
SHELL = Shell(SHAPES, box(0, 0, 9, 4), Frame.turned(0), Dimensions())


def middle(door):
    return tuple(np.mean(door.segment, axis=0))


def test_a_door_goes_where_and_how_it_is_wanted():
    front, centred, aimed = hang_doors(
        SHELL,
        [
            WantedDoor("hall", None, 1.0, "entrance", np.array([[[0, 0], [0, 4]]]), centred=True, opens_into=1),
            WantedDoor("hall", "study", 0.8, centred=True, opens_into=0, lock="red"),
            WantedDoor("study", "store", 1.2, "opening", near=np.array([7.5, 3])),
        ],
    )
    assert [middle(door) for door in (front, centred, aimed)] == [(0, 2), (4, 2), pytest.approx((7, 3))]
    assert (front.opens_into, centred.opens_into, centred.lock, aimed.hinge) == (1, 0, "red", None)


@pytest.mark.parametrize("rooms", [("hall", "study"), ("study", "hall")])
def test_new_doors_keep_clear_of_existing_ones_and_of_each_other(rooms):
    kept = Door(rooms=rooms, segment=((4, 1.6), (4, 2.4)))
    doors = hang_doors(SHELL, [WantedDoor("hall", "study", 0.8, near=np.array([4, 2]))] * 2, [kept])
    first, second, third = (LineString(door.segment) for door in doors)
    assert doors[0] is kept
    assert min(first.distance(second), first.distance(third), second.distance(third)) >= 0.1


def test_a_leaf_does_not_swing_into_that_of_an_existing_door():
    wanted = [WantedDoor("hall", "study", 0.8, opens_into=1)]
    arrival = np.array([4.0, 0.0])
    kept = Door(rooms=(None, "study"), segment=((4.2, 0), (5.2, 0)), opens_into=1)
    assert middle(hang_doors(SHELL, wanted, [], arrival)[-1])[1] < 1
    assert middle(hang_doors(SHELL, wanted, [kept], arrival)[-1])[1] > 3


def test_a_door_without_a_wall_is_refused_by_its_rooms():
    with pytest.raises(Refusal) as refusal:
        hang_doors(SHELL, [WantedDoor("hall", "store", 0.8)])
    assert (refusal.value.obstacle, refusal.value.rooms) == (Obstacle.DOOR, ("hall", "store"))
