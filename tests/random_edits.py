"""Draws edits of a plan at random, as a restless user would make them."""

import numpy as np

from solver_core.model.identity import by_id


def random_edit(plan, random):
    """An edit as plain data. Many cannot work, which is the point."""
    level = int(random.integers(len(plan.storeys)))
    storey = plan.storeys[level]

    def pick(items):
        items = list(items)
        return items[random.integers(len(items))]

    def on_a_wall():
        ring = pick(storey.rooms).shape.exterior
        return np.array(ring.interpolate(random.random(), normalized=True).coords[0])

    def in_a_room():
        return np.array(pick(storey.rooms).shape.point_on_surface().coords[0]) + random.uniform(-0.4, 0.4, 2)

    def step(most):
        return np.eye(2)[random.integers(2)] * random.uniform(-most, most)

    def points(*values):
        return np.round(values, 2).tolist()

    def span(middle, length):
        half = np.eye(2)[random.integers(2)] * length / 2
        return points(middle - half, middle + half)

    def slid(elements):
        one, element = pick(by_id(elements).items())
        ends = np.array(element.segment)
        return {"id": one, "segment": (ends + (ends[1] - ends[0]) * random.uniform(-1, 1)).tolist()}

    def move_wall():
        start = on_a_wall()
        return {"action": "move_wall", "start": points(*start), "end": points(*start + random.uniform(-0.8, 0.8, 2))}

    def move_piece():
        one, piece = pick(by_id(storey.furniture).items())
        return {"action": "set_piece", "id": one, "centre": points(*np.mean(piece.polygon, axis=0) + step(0.8))}

    def draw_room():
        (x, y), (width, depth) = on_a_wall(), random.uniform(1.5, 3, 2)
        corners = points((x, y), (x + width, y), (x + width, y + depth), (x, y + depth))
        return {"action": "draw_room", "polygon": corners, "type": "storage"}

    def any_element():
        sort, elements = pick({"door": storey.doors, "window": storey.windows, "piece": storey.furniture}.items())
        return {"sort": sort, "id": pick(by_id(elements))}

    def name():
        return pick(storey.rooms).name

    makers = [
        lambda: {"action": "set_door", **slid(storey.doors)},
        lambda: {"action": "set_door", "id": pick(by_id(storey.doors)), "hinge": int(random.integers(2))},
        lambda: {"action": "set_door", "id": pick(by_id(storey.doors)), "kind": pick(["door", "opening"])},
        lambda: {"action": "set_door", "segment": span(on_a_wall(), 0.8)},
        lambda: {"action": "set_window", **slid(storey.windows)},
        lambda: {"action": "set_window", "segment": span(on_a_wall(), 1.0)},
        move_piece,
        lambda: {"action": "set_piece", "model": "armchair", "centre": points(*in_a_room())},
        lambda: {"action": "delete", **any_element()},
        lambda: {"action": "delete", "sort": "room", "id": name()},
        move_wall,
        move_wall,
        move_wall,
        lambda: {"action": "draw_wall", "segment": span(in_a_room(), 0.5)},
        lambda: {"action": "delete_wall", "at": points(*on_a_wall())},
        draw_room,
        lambda: {"action": "swap_rooms", "first": name(), "second": name()},
        lambda: {"action": "set_room", "room": name(), "name": f"room {random.integers(1000)}"},
        lambda: {"action": "set_room", "room": name(), "type": pick(["study", "storage", "bedroom", "dining"])},
        lambda: {"action": "set_stairs", "room": "stairs", **pick([{"flip": True}, {"shift": points(*step(0.6))}])},
        lambda: {
            "action": "set_finish",
            "room": name(),
            "surface": "wall",
            "look": "#3366aa",
            "at": points(*on_a_wall()),
        },
        lambda: {"action": "lock", "sort": "room", "id": name()},
        lambda: {"action": "lock", **any_element()},
        lambda: {"action": "release", "sort": pick(["room", "wall", "door", "piece", "deleted_door", None])},
    ]
    return pick(makers)() | {"storey": level}
