"""What the solver makes of unusual briefs also builds into sound solids."""

import json

import pytest
from shapely import Point, affinity, box

from tests.briefs import EXAMPLES, cottage, rectangle, room, solved, two_storeys
from tests.solver_core.solids.inspection import faults_of, solids_of

FLAT = [room("living", area=36), room("kitchen", area=12), room("bedroom", area=14, count=2), room("bathroom", area=7)]
L_SHAPE = [[0, 0], [12, 0], [12, 7], [7, 7], [7, 12], [0, 12]]
BENT = (box(0, 0, 8, 6.5) | (affinity.rotate(box(6, 0, 15.5, 5), 25, origin=(8, 0)) & box(0, 0, 30, 30))).simplify(0.01)


def with_a_landing():
    data = two_storeys(room("stairs"))
    data["storeys"][1]["connect"] = [["stairs", "bedroom 1"], ["stairs", "bath"]]
    return data


BRIEFS = {
    "round": {"storeys": [{"outline": Point(0, 0).buffer(5.2, quad_segs=24).exterior.coords[:-1], "rooms": FLAT}]},
    "bent": {"storeys": [{"outline": BENT.exterior.coords[:-1], "rooms": FLAT}]},
    "garage": cottage(
        outline=rectangle(12, 7), rooms=[*cottage()["storeys"][0]["rooms"], room("garage", area=20, daylight=True)]
    ),
    "landing": with_a_landing(),
    "L and lift": two_storeys(room("stairs", stair="L"), room("lift")),
    "spiral": two_storeys(room("stairs", stair="spiral")),
    "three levels": json.loads((EXAMPLES / "three-levels.json").read_text()),
    "attic on an L": {"storeys": [{"outline": L_SHAPE}, {"outline": L_SHAPE, "attic": True}]},
    "light wells": {
        "ground": 1,
        "storeys": [{"outline": rectangle(9, 7), "rooms": [room("study"), room("cellar")]}, *cottage()["storeys"]],
    },
}


@pytest.mark.parametrize("name", BRIEFS)
def test_a_solved_plan_builds_without_a_fault_or_a_warning(name):
    assert faults_of(solids_of(solved(BRIEFS[name], effort="normal"))) == []
