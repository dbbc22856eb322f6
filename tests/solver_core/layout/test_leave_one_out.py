"""Wu's leave-one-out study. Each wish goes against the solver's own choice, so a plan meets it only when asked."""

import copy

import numpy as np
import pytest
from shapely import Point

from tests.briefs import door_between, length_on, rectangle, room, shape, shared_wall, solved

SEEDS = range(5)
NORTH = [[0, 8], [11, 8]]
HOUSE = {
    "outline": rectangle(11, 8),
    "entrance": [[5, 0], [6, 0]],
    "rooms": [
        room("hall", area=8),
        room("living", area=27),
        room("kitchen", area=18),
        room("bedroom", area=14),
        room("study", area=10, aspect=[1.8, 2.2]),
        room("bath", "bathroom", 6, covers=[[4.2, 4.6]]),
        room("store", "storage", 5, edges=[2]),
    ],
    "connect": [["store", "study"]],
    "apart": [["kitchen", "living"]],
}


def aspect(plan):
    sides = np.ptp(shape(plan, "study").exterior.coords, axis=0)
    return sides.max() / sides.min()


STUDY = {
    "size": ("kitchen", "area", lambda plan: abs(shape(plan, "kitchen").area - 18) < 2.5),
    "aspect": ("study", "aspect", lambda plan: 1.78 <= aspect(plan) <= 2.22),
    "position": ("bath", "covers", lambda plan: shape(plan, "bath").dwithin(Point(4.2, 4.6), 0.03)),
    "boundary": ("store", "edges", lambda plan: length_on(plan, "store", NORTH) >= 0.9),
    "adjacency": (None, "connect", lambda plan: door_between(plan, "store", "study") is not None),
    "separation": (None, "apart", lambda plan: shared_wall(plan, "kitchen", "living") < 0.1),
}


@pytest.fixture(scope="module")
def with_all():
    return [solved({"storeys": [HOUSE]}, seed, effort="normal") for seed in SEEDS]


@pytest.mark.parametrize("kind", STUDY)
def test_a_constraint_holds_when_given_and_lapses_alone_when_left_out(with_all, kind):
    name, key, holds = STUDY[kind]
    storey = copy.deepcopy(HOUSE)
    del next((entry for entry in storey["rooms"] if entry["name"] == name), storey)[key]
    without = [solved({"storeys": [storey]}, seed, effort="normal") for seed in SEEDS]
    assert all(map(holds, with_all))
    assert not all(map(holds, without))
    for other, (_, _, kept) in STUDY.items():
        assert other in (kind, "size") or all(map(kept, without))
