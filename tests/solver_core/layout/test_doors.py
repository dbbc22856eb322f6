import pytest
from shapely import box

from solver_core import Brief
from solver_core.geometry.frame import Frame
from solver_core.layout.openings.doors import place_doors
from solver_core.layout.problem.posing import Stage
from solver_core.layout.problem.programme import programmes_for
from solver_core.model.elements import Door
from solver_core.model.site import Site
from solver_core.runtime.refusal import Refusal
from tests.briefs import rectangle, room

ROOMS = [room("hall"), room("living"), room("bedroom")]
STOREY = {"outline": rectangle(9, 4), "rooms": ROOMS, "connect": [["living", "hall"], ["bedroom", "hall"]]}
SITE = Site(Brief.model_validate({"storeys": [STOREY]}), 0)
HALL_BETWEEN = {"living": box(0, 0, 4, 4), "hall": box(4, 0, 6, 4), "bedroom": box(6, 0, 9, 4)}


def doors_of(layout, exits=()):
    programme = programmes_for(SITE, list(SITE.rooms.values()))[0]
    return place_doors(Stage(SITE, Frame.turned(0)), programme, layout, exits)


def test_further_exits_stay_as_they_are_beside_the_doors_that_are_added():
    way_out = Door(rooms=("living", None), segment=((0, 2), (0, 3)), hinge=1, opens_into=0)
    *added, same = doors_of(HALL_BETWEEN, [way_out])
    assert same == way_out
    assert sorted(next(iter({*door.rooms} - {"hall"})) or "" for door in added) == ["", "bedroom", "living"]


def test_rooms_that_do_not_meet_are_named_in_the_refusal():
    with pytest.raises(Refusal) as refusal:
        doors_of(HALL_BETWEEN | {"hall": HALL_BETWEEN["living"], "living": HALL_BETWEEN["hall"]})
    assert set(refusal.value.rooms) == {"bedroom", "hall"}
