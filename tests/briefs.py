"""Small briefs for tests, as plain data that each test can vary."""

import copy
from pathlib import Path

import numpy as np
import shapely

from solver_core import Brief, solve

EXAMPLES = Path(__file__).parent.parent / "examples"


def rectangle(width, depth, x=0, y=0):
    return [[x, y], [x + width, y], [x + width, y + depth], [x, y + depth]]


def room(name, kind=None, area=None, **wishes):
    return {"name": name, "type": kind or name, **({"area": area} if area else {}), **wishes}


def cottage(changes=None, **storey):
    """63 m² in five rooms. `changes` maps room names to keys to set on them."""
    rooms = [
        room("hall", area=7),
        room("living", area=25),
        room("kitchen", area=10),
        room("bedroom", area=15),
        room("bath", "bathroom", 6),
    ]
    rooms = [entry | (changes or {}).get(entry["name"], {}) for entry in rooms]
    return {
        "storeys": [copy.deepcopy({"outline": rectangle(9, 7), "entrance": [[4, 0], [5, 0]], "rooms": rooms} | storey)]
    }


def two_storeys(*shafts, **top):
    """72 m² twice, with these stairs and lifts listed on both storeys."""
    below = [room("hall"), room("living", area=28), room("kitchen", area=13), room("toilet"), room("study"), *shafts]
    above = [room("bedroom", count=3), room("bath", "bathroom"), *shafts]
    storeys = [
        {"outline": rectangle(9, 8), "entrance": [[4, 0], [5, 0]], "rooms": below},
        {"outline": rectangle(9, 8), "rooms": above},
    ]
    return copy.deepcopy({"storeys": storeys} | top)


def solved(data, seed=0, **options):
    return solve(Brief.model_validate(data), seed, **{"effort": "draft"} | options)


def shape(plan, name, level=0):
    return plan.storeys[level].room(name).shape


def shared_wall(plan, first, second, level=0):
    return (shape(plan, first, level).boundary & shape(plan, second, level).buffer(0.005)).length


def door_between(plan, first, second, level=0):
    return next((door for door in plan.storeys[level].doors if set(door.rooms) == {first, second}), None)


def length_on(plan, name, line):
    return (shapely.LineString(line) & shape(plan, name).buffer(0.005)).length


def sound_plan():
    """A valid plan of the cottage, drawn without the solver."""
    boxes = {
        "hall": (1.8, 3.6, 3.6, 0),
        "living": (3.6, 7, 0, 0),
        "kitchen": (2.6, 3.4, 3.6, 3.6),
        "bath": (3.6, 1.8, 5.4, 0),
    }
    rooms = [
        {"name": name, "type": {"bath": "bathroom"}.get(name, name), "polygon": rectangle(*size)}
        for name, size in boxes.items()
    ]
    rooms.append(
        {
            "name": "bedroom",
            "type": "bedroom",
            "polygon": [[5.4, 1.8], [9, 1.8], [9, 7], [6.2, 7], [6.2, 3.6], [5.4, 3.6]],
        }
    )
    doors = [
        {"rooms": ["hall", None], "segment": [[4, 0], [5, 0]], "kind": "entrance"},
        {"rooms": ["hall", "living"], "segment": [[3.6, 1], [3.6, 1.8]]},
        {"rooms": ["kitchen", "living"], "segment": [[3.6, 4], [3.6, 5.5]], "kind": "opening"},
        {"rooms": ["hall", "bath"], "segment": [[5.4, 0.8], [5.4, 1.6]]},
        {"rooms": ["hall", "bedroom"], "segment": [[5.4, 2.2], [5.4, 3]]},
    ]
    windows = [{"room": "living", "segment": [[0, 2], [0, 4]]}, {"room": "bedroom", "segment": [[9, 4], [9, 6]]}]
    return {
        "brief": cottage(),
        "storeys": [{"outline": rectangle(9, 7), "rooms": rooms, "doors": doors, "windows": windows}],
    }


def rplan_pixels():
    """An image in RPLAN's form: a living room, with a bedroom above a kitchen to its right."""
    pixels = np.zeros((256, 256, 4), np.uint8)
    pixels[:, :, 1] = 13
    pixels[46:154, 46:177] = 127, 14, 0, 0
    pixels[50:150, 50:173] = 0, 16, 0, 255
    pixels[50:150, 50:120, 1], pixels[50:105, 123:173, 1], pixels[108:150, 123:173, 1] = 0, 1, 2
    pixels[60:72, 120:123, 1] = 17
    pixels[150:154, 70:84] = 255, 15, 0, 0
    return pixels
