"""Plans of large buildings made without the solver, small enough to know where each wall is."""

from itertools import pairwise

from solver_core import Plan
from tests.solver_core.solids.sample_plans import moved, rectangle


def _room(name, kind, bounds, zone=None):
    return {"name": name, "type": kind, "polygon": rectangle(*bounds), "zone": zone}


def _door(first, second, start, end, kind="door"):
    return {"rooms": [first, second], "segment": [start, end], "kind": kind}


def _plan(building, size, storeys, degrees, dimensions):
    outline = {"outline": rectangle(0, 0, *size)}
    brief = {"name": building, "building": building, "dimensions": dimensions, "storeys": [outline] * len(storeys)}
    return Plan.model_validate(moved({"brief": brief, "storeys": [outline | one for one in storeys]}, degrees))


def _along_a_corridor(bays, pitch, depth, width, fill):
    """Bays on both sides of a corridor of two pieces. `fill` gives a bay's rooms, doors and windows."""
    length, split = bays * pitch, bays // 2 * pitch
    rooms = [
        _room("west", "corridor", (0, depth, split, depth + width)),
        _room("east", "corridor", (split, depth, length, depth + width)),
    ]
    doors, windows = [_door("west", "east", [split, depth + 0.1], [split, depth + width - 0.1], "opening")], []
    for number in range(2 * bays):
        left, north = number % bays * pitch, number >= bays

        def at(x, y, left=left, north=north):
            """From a bay's own coordinates, whose y runs from the corridor to the facade."""
            return [left + x, depth + width + y if north else depth - y]

        made = fill(number + 1, at, "west" if left < split else "east")
        for found, more in zip((rooms, doors, windows), made):
            found += more
    return {"rooms": rooms, "doors": doors, "windows": windows}


def _bounds(first, second):
    return min(first[0], second[0]), min(first[1], second[1]), max(first[0], second[0]), max(first[1], second[1])


def _entered(storey, y):
    return storey | {"doors": [*storey["doors"], _door("west", None, [0, y - 0.6], [0, y + 0.6], "entrance")]}


def row_of(types, building="office", pitch=4, depth=5, degrees=0.0, **dimensions):
    """One storey with a room of each type, half of them on each side of the corridor."""

    def fill(number, at, corridor):
        name = f"{types[number - 1]} {number}"
        window = {"room": name, "segment": [at(1, depth), at(3, depth)]}
        room = _room(name, types[number - 1], _bounds(at(0, 0), at(pitch, depth)), "zone")
        return [room], [_door(name, corridor, at(0.4, 0), at(1.5, 0))], [window]

    storey = _entered(_along_a_corridor(len(types) // 2, pitch, depth, 2, fill), depth + 1)
    return _plan(building, (len(types) // 2 * pitch, 2 * depth + 2), [storey], degrees, dimensions)


def hotel(storeys=1, bays=3, degrees=0.0, **dimensions):
    """Rooms with a hall and a bathroom each. The first bay holds the stairs and the one opposite a lift."""

    def fill(number, at, corridor):
        if number in (1, bays + 1):
            name, kind = ("stairs", "opening") if number == 1 else ("lift", "door")
            room = _room(name, name, _bounds(at(0, 0), at(4, 7)))
            return [room], [_door(corridor, name, at(0.3, 0), at(3.7 if number == 1 else 1.4, 0), kind)], []
        zone = f"room {number}"
        hall, bath, bed = (f"{zone} {part}" for part in ("hall", "bath", "bed"))
        rooms = [
            _room(hall, "hall", _bounds(at(0, 0), at(1.7, 2.4)), zone),
            _room(bath, "bathroom", _bounds(at(1.7, 0), at(4, 2.4)), zone),
            _room(bed, "bedroom", _bounds(at(0, 2.4), at(4, 7)), zone),
        ]
        doors = [
            _door(hall, corridor, at(0.4, 0), at(1.3, 0)),
            _door(bath, hall, at(1.7, 1.3), at(1.7, 2.1)),
            _door(bed, hall, at(0.3, 2.4), at(1.4, 2.4), "opening"),
        ]
        return rooms, doors, [{"room": bed, "segment": [at(1, 7), at(3, 7)]}]

    typical = _along_a_corridor(bays, 4, 7, 2, fill)
    return _plan("hotel", (4 * bays, 16), [_entered(typical, 8), *[typical] * (storeys - 1)], degrees, dimensions)


def supermarket(degrees=0.0, **dimensions):
    """A checkout and a front aisle, then three aisles with a shelf between each two and one along each side wall."""
    rooms = [_room("checkout", "lobby", (0, 0, 10, 7)), _room("store", "storage", (10, 0, 13, 7))]
    rooms.append(_room("front", "aisle", (0, 7, 13, 9)))
    doors = [
        _door("checkout", None, [4, 0], [6, 0], "entrance"),
        _door("checkout", "front", [0.3, 7], [9.7, 7], "opening"),
        _door("store", "front", [11, 7], [12, 7]),
    ]
    edges = 0, 1, 4, 5, 8, 9, 12, 13
    for number, (left, right) in enumerate(pairwise(edges)):
        kind = "aisle" if number % 2 else "shelf"
        rooms.append(_room(f"{kind} {number}", kind, (left, 9, right, 15), None if number % 2 else "goods"))
        if number % 2:
            doors.append(_door("front", f"aisle {number}", [left + 0.1, 9], [right - 0.1, 9], "opening"))
            for other, x in (number - 1, left), (number + 1, right):
                doors.append(_door(f"shelf {other}", f"aisle {number}", [x, 9.2], [x, 14.7], "opening"))
    return _plan("supermarket", (13, 15), [{"rooms": rooms, "doors": doors}], degrees, dimensions)
