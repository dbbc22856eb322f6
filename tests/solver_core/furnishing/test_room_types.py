from collections import Counter

import pytest

from solver_core import check, furnish
from solver_core.model.vocabulary.room_types import ROOM_TYPES
from tests.briefs import rectangle, room, solved

FURNISHED = [name for name, kind in ROOM_TYPES.items() if not (kind.circulation or kind.shelving)]


def pieces_in(kind, area, name="room"):
    """The furniture of a room of this area, which has a hall along its short side."""
    depth = round((area / 1.4) ** 0.5, 2)
    width = max(round(area / depth, 2), ROOM_TYPES[kind].good_length)
    polygons = {"hall": rectangle(1.5, depth), name: rectangle(width, depth, 1.5)}
    storey = {
        "outline": rectangle(width + 1.5, depth),
        "rooms": [room("hall"), room(name, kind)],
        "keep": {"rooms": [{"name": name, "polygon": polygon} for name, polygon in polygons.items()]},
    }
    plan = furnish(solved({"storeys": [storey]}))
    assert check(plan) == [] and [note.text for note in plan.notes if note.kind == "furniture"] == []
    return Counter(piece.kind for piece in plan.storeys[0].furniture if piece.room == name)


@pytest.mark.parametrize("kind", FURNISHED)
def test_a_room_of_its_usual_size_gets_furniture_and_all_its_essentials(kind):
    assert pieces_in(kind, max(ROOM_TYPES[kind].usual_area, 3))


@pytest.mark.parametrize("kind", ["classroom", "restaurant", "waiting_room", "warehouse", "living"])
def test_a_large_room_is_furnished_to_its_size(kind):
    assert pieces_in(kind, 150).total() >= 1.5 * pieces_in(kind, 40).total()


def test_shops_differ_by_trade():
    assert len({frozenset(pieces_in("shop", 45, f"shop {number}")) for number in range(1, 7)}) >= 3
