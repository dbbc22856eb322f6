"""Any large brief gets a valid plan or a named failure."""

import random

import pytest
import shapely
from shapely import affinity

from solver_core import InfeasibleError, NoPlanError, check
from tests.briefs import rectangle, room, solved

KINDS = {
    "office": ["office", "office", "meeting", "open_office", "toilet", "kitchen", "storage", "lobby", "corridor"],
    "mall": ["shop", "shop", "toilet", "storage", "lobby"],
    "supermarket": ["shelf", "shelf", "shelf", "storage"],
}


def random_brief(seed):
    chance = random.Random(seed)
    building = chance.choice(list(KINDS))
    length, depth = chance.uniform(40, 70), chance.uniform(10, 16) * (1 if building == "office" else 2)
    wing = affinity.rotate(
        shapely.box(10, 2, 10 + chance.uniform(6, 14), chance.uniform(20, 45)),
        chance.choice([0, 0, -25]),
        origin=(10, 2),
    )
    floor = affinity.rotate(shapely.box(0, 0, length, depth) | wing, chance.choice([0, 17]), origin=(0, 0))
    wishes = [{}] * 6 + [{"facing": ["S"]}, {"near": [20, 8]}, {"aspect": [1, 3]}, {"daylight": False}]
    zones = []
    for number in range(3):
        rooms = []
        for entry in range(3):
            kind = chance.choice(KINDS[building])
            area = 7 if kind == "shelf" else chance.choice([10, 16, 24])
            area = chance.choice([area, area, [area, 1.5 * area], None])
            rooms.append(room(f"r{number}{entry}", kind, area, count=chance.randint(5, 6), **chance.choice(wishes)))
        zones.append({"name": chance.choice(["a", "b", "c", "r00 1"]), "rooms": rooms})
    storey = {"outline": floor.exterior.coords[:-1], "rooms": zones}
    if chance.random() < 0.4:
        storey["connect"] = [["r00 1", f"r01 {number}"] for number in range(1, chance.randint(2, 4))]
    if chance.random() < 0.3:
        storey["fixed"] = [
            {"type": chance.choice(["pillar", "void"]), "polygon": rectangle(chance.choice([0.4, 3]), 2, 22, 8.5)}
        ]
    return {"building": building, "storeys": [storey] * chance.choice([1, 1, 2])}


@pytest.mark.parametrize("seed", range(6, 14))
def test_a_random_large_brief_gives_a_valid_plan_or_a_named_failure(seed):
    try:
        faults = check(solved(random_brief(seed), seed))
    except (InfeasibleError, NoPlanError) as error:
        assert str(error).startswith("storey ")
    else:
        assert faults == []
