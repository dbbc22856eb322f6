import math

import pytest

from solver_core import Plan


def _box(left, bottom, right, top):
    return [[left, bottom], [right, bottom], [right, top], [left, top]]


@pytest.fixture(scope="session")
def one_room():
    """Makes a plan of one room, with its door in the south wall and a window in the north wall."""

    def make(type, width, depth, *, slant=0.0, turn=0.0, door=0.4, fixed=(), furniture=(), **brief):
        cos, sin = math.cos(math.radians(turn)), math.sin(math.radians(turn))

        def turned(points):
            return [[round(x * cos - y * sin, 4), round(x * sin + y * cos, 4)] for x, y in points]

        outline = turned([[0, 0], [width, 0], [width + slant, depth], [0, depth]])
        storey = {
            "outline": outline,
            "rooms": [{"name": type, "type": type, "polygon": outline}],
            "doors": [{"rooms": [type, None], "segment": turned([[door, 0], [door + 0.8, 0]]), "kind": "entrance"}],
            "windows": [{"room": type, "segment": turned([[0.35 * width, depth], [0.65 * width, depth]])}],
            "furniture": [{"room": type, "polygon": _box(*box), **piece} for box, piece in furniture],
        }
        asked = {"outline": outline, "fixed": [{"type": kind, "polygon": turned(_box(*box))} for kind, box in fixed]}
        return Plan.model_validate({"brief": {"storeys": [asked], **brief}, "storeys": [storey]})

    return make


@pytest.fixture(scope="session")
def rooms_plan():
    """Makes a plan from the bounds of rectangular rooms, named by type and an optional number."""

    def make(rooms, doors, windows=(), storeys=1, **brief):
        lefts, bottoms, rights, tops = zip(*rooms.values())
        outline = _box(min(lefts), min(bottoms), max(rights), max(tops))
        storey = {
            "outline": outline,
            "rooms": [{"name": name, "type": name.split()[0], "polygon": _box(*box)} for name, box in rooms.items()],
            "doors": [
                {"rooms": pair, "segment": segment, "kind": "entrance" if None in pair else "door"}
                for pair, segment in doors
            ],
            "windows": [{"room": room, "segment": segment} for room, segment in windows],
        }
        asked = {"storeys": [{"outline": outline}] * storeys, **brief}
        return Plan.model_validate({"brief": asked, "storeys": [storey] * storeys})

    return make


@pytest.fixture(scope="session")
def flat(rooms_plan):
    rooms = {
        "living": (0, 0, 6, 5),
        "kitchen": (0, 5, 3.5, 8.5),
        "bathroom": (3.5, 5, 6, 8.5),
        "bedroom 1": (6, 0, 10.2, 4),
        "bedroom 2": (6, 4, 10.2, 8.5),
    }
    doors = [
        (["living", None], [[0.4, 0], [1.4, 0]]),
        (["kitchen", "living"], [[0.9, 5], [1.7, 5]]),
        (["bathroom", "living"], [[5, 5], [5.8, 5]]),
        (["bedroom 1", "living"], [[6, 3], [6, 3.8]]),
        (["bedroom 2", "living"], [[6, 4.1], [6, 4.9]]),
    ]
    windows = [
        ("living", [[3, 0], [5, 0]]),
        ("kitchen", [[1.2, 8.5], [2.2, 8.5]]),
        ("bedroom 1", [[10.2, 1.4], [10.2, 2.6]]),
        ("bedroom 2", [[10.2, 5.6], [10.2, 6.8]]),
    ]
    return rooms_plan(rooms, doors, windows)
