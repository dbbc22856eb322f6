"""Plans for the builder's tests, made without the solver."""

import math
from itertools import combinations

import numpy as np
import shapely
from shapely import Polygon

from solver_core import Plan
from solver_core.geometry.shapes import edges_of, grown, polygons_of, straight_runs
from solver_core.solids.origin import GEOMETRY

OUTLINES = {
    "square": Polygon([(0, 0), (9, 0), (9, 9), (0, 9)]),
    "oblong": Polygon([(0, 0), (12, 0), (12, 7), (0, 7)]),
    "L": Polygon([(0, 0), (12, 0), (12, 6), (6, 6), (6, 12), (0, 12)]),
    "T": Polygon([(0, 0), (15, 0), (15, 6), (10, 6), (10, 11), (5, 11), (5, 6), (0, 6)]),
    "U": Polygon([(0, 0), (15, 0), (15, 11), (10, 11), (10, 5), (5, 5), (5, 11), (0, 11)]),
    "slanted": Polygon([(0, 0), (12, 1), (13.5, 6), (8, 10), (7, 7.5), (-1, 8)]),
    "courtyard": Polygon([(0, 0), (15, 0), (15, 14), (0, 14)], [[(5, 5), (10, 5), (10, 9), (5, 9)]]),
    "round": shapely.Point(7, 7).buffer(7, quad_segs=4),
}
TYPES = ("living", "bathroom", "bedroom", "kitchen", "office", "storage", "dungeon")

# The stair room's size, and its openings below and above, which decide the flight's shape.
STAIR_ROOMS = {
    "straight": ((1.3, 4.3), [[0.15, 3], [1.25, 3]], [[0.15, 7.3], [1.25, 7.3]]),
    "L": ((3.1, 3.1), [[0.15, 3], [1.05, 3]], [[3.1, 5.15], [3.1, 6.05]]),
    "U": ((2.2, 3.1), [[0.15, 3], [1.05, 3]], [[1.25, 3], [2.15, 3]]),
    "wide U": ((2.9, 3.0), [[0.15, 3], [1.05, 3]], [[1.95, 3], [2.85, 3]]),
}


def ring(line):
    return shapely.get_coordinates(line)[:-1].tolist()


def rectangle(left, bottom, right, top):
    return [[left, bottom], [right, bottom], [right, top], [left, top]]


def room(name, kind, shape):
    return {"name": name, "type": kind, "polygon": ring(shape.exterior), "holes": [*map(ring, shape.interiors)]}


def envelope(shape):
    return {"outline": ring(shape.exterior), "holes": [*map(ring, shape.interiors)]}


def moved(data, degrees=0.0, shift=(0, 0), points=False):
    """Plan data turned, shifted and rounded to the millimetre, so that junctions no longer meet exactly."""
    if isinstance(data, dict):
        return {key: moved(value, degrees, shift, key in GEOMETRY) for key, value in data.items()}
    if not isinstance(data, list | tuple):
        return data
    if points and data and isinstance(data[0], int | float):
        point = complex(*data) * np.exp(1j * math.radians(degrees)) + complex(*shift)
        return [round(float(point.real), 3), round(float(point.imag), 3)]
    return [moved(item, degrees, shift, points) for item in data]


def bare(*shapes, **dimensions):
    """One room on each storey."""
    storeys = [envelope(shape) | {"rooms": [room("room", "living", shape)]} for shape in shapes]
    brief = {"storeys": [*map(envelope, shapes)], "dimensions": dimensions}
    return Plan.model_validate({"brief": brief, "storeys": storeys})


def generated(seed):
    """One storey of any outline, angle and wall thickness, cut into rooms with a door in every long partition."""
    random = np.random.default_rng(seed)
    outline = list(OUTLINES.values())[seed % len(OUTLINES)]
    xs, ys = (np.cumsum([-1.2, *random.uniform(3.3, 5.5, 6)]) for _ in "xy")
    lean = random.choice([0, 0.15])
    cells = [
        Polygon([(x + lean * y, y) for x, y in rectangle(xs[i], ys[j], xs[i + 1], ys[j + 1])])
        for i in range(6)
        for j in range(6)
    ]
    cells.append(outline - shapely.union_all(cells).buffer(1e-9))
    shapes = [part for cell in cells for part in polygons_of(cell & outline) if part.area > 0.01]
    names = [f"room {index}" for index in range(len(shapes))]
    roomy = grown(outline, -0.75)

    def centred(start, end, width):
        middle, way = np.add(start, end) / 2, np.subtract(end, start) / math.dist(start, end)
        return [(middle - way * width / 2).tolist(), (middle + way * width / 2).tolist()]

    doors, windows = [], []
    wide = [(name, shape) for name, shape in zip(names, shapes) if not grown(shape, -1.0).is_empty]
    for (name, shape), (other, neighbour) in combinations(wide, 2):
        for run in straight_runs(shape.boundary & neighbour.buffer(1e-6) & roomy):
            if run.length > 2.2:
                kind, width = [("door", 0.8), ("door", 1.4), ("opening", 1.6)][random.integers(3)]
                swing = {"hinge": int(random.integers(2)), "opens_into": int(random.integers(2))}
                doors.append({"rooms": [name, other], "segment": centred(*run.coords, width), "kind": kind} | swing)
    facades = [
        (name, edge)
        for name, shape in wide
        for edge in edges_of(shape)
        if math.dist(*edge) > 2.4 and outline.boundary.distance(shapely.Point(np.mean(edge, axis=0))) < 1e-6
    ]
    doors.append({"rooms": [facades[0][0], None], "segment": centred(*facades[0][1], 1.0), "kind": "entrance"})
    windows += [{"room": name, "segment": centred(*edge, random.uniform(0.6, 1.5))} for name, edge in facades[1:]]
    rooms = [room(name, str(random.choice(TYPES)), shape) for name, shape in zip(names, shapes)]
    dimensions = {
        "outline_at": str(random.choice(["outer", "centre", "inner"])),
        "outer_wall": float(random.choice([0.15, 0.3, 0.42])),
        "inner_wall": float(random.choice([0.08, 0.1, 0.2])),
    }
    data = {
        "brief": {"storeys": [envelope(outline)], "dimensions": dimensions},
        "storeys": [envelope(outline) | {"rooms": rooms, "doors": doors, "windows": windows}],
    }
    return Plan.model_validate(moved(data, random.choice([0, random.uniform(0, 360)])))


def house(stair="U", storeys=2, degrees=0.0, shift=(0, 0), **dimensions):
    """Stairs, a lift and a duct; the upper storeys are set back, with a terrace, a balcony and a void."""
    (width, depth), foot, head = STAIR_ROOMS[stair]
    stairs, lift = shapely.box(0, 3, width, 3 + depth), shapely.box(4.4, 7, 6, 9)
    hall = shapely.box(0, 0, 6, 9) - stairs - lift
    briefs, laid_out = [], []
    for level in range(storeys):
        east = 10 if level else 14
        side = "bedroom" if level else "living"
        rooms = [room("hall", "hall", hall), room("stairs", "stairs", stairs), room("lift", "lift", lift)]
        rooms += [room(side, side, shapely.box(6, 0, east, 6)), room("bath", "bathroom", shapely.box(6, 6, east, 9))]
        doors = [
            {"rooms": [side, "hall"], "segment": [[6, 1], [6, 1.8]]},
            {"rooms": ["bath", side], "segment": [[7, 6], [7.8, 6]]},
            {"rooms": ["hall", "lift"], "segment": [[4.8, 7], [5.6, 7]]},
        ]
        ways = [foot] * (level < storeys - 1) + [head] * (level > 0)
        doors += [{"rooms": ["hall", "stairs"], "segment": way, "kind": "opening"} for way in ways]
        brief = {"outline": rectangle(0, 0, east, 9), "fixed": [{"type": "duct", "polygon": rectangle(6, 8.3, 6.6, 9)}]}
        if level == 0:
            doors.append({"rooms": ["hall", None], "segment": [[2, 0], [3, 0]], "kind": "entrance"})
        elif level == 1:
            doors.append({"rooms": [side, None], "segment": [[10, 1], [10, 2.6]]})
            doors.append({"rooms": ["hall", None], "segment": [[2, 0], [2.9, 0]]})
            brief["outdoor"] = [
                {"type": "terrace", "polygon": rectangle(10, 0, 14, 4)},
                {"type": "balcony", "polygon": rectangle(1, -1.6, 5, 0)},
            ]
            brief["fixed"].append({"type": "void", "polygon": rectangle(4.2, 2.6, 5.2, 4.2)})
        windows = [
            {"room": side, "segment": [[6.8, 0], [9.2, 0]]},
            {"room": "hall", "segment": [[3.6, 0], [4.8, 0]]},
            {"room": "bath", "segment": [[east, 7], [east, 8]]},
        ]
        briefs.append(brief)
        laid_out.append({"outline": brief["outline"], "rooms": rooms, "doors": doors, "windows": windows})
    data = {"brief": {"name": "house", "storeys": briefs, "dimensions": dimensions}, "storeys": laid_out}
    return Plan.model_validate(moved(data, degrees, shift))
