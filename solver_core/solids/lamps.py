"""Where the lights of a storey hang, and their fittings."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise, product

import numpy as np
import shapely

from solver_core.geometry.shapes import polygons_of
from solver_core.solids.finishes import Finish
from solver_core.solids.levels import Level
from solver_core.solids.meshes.mesh import Mesh, joined
from solver_core.solids.meshes.primitives import lathed, placed
from solver_core.solids.parts import Lamp, Part

DROP_M = 0.5
MAX_SPACING_M = 6.0
MIN_LIT_AREA_M2 = 2.0
PENDANT = (0.24, 0.15), (0.46, 0.035), (0.5, 0.006), (0.95, 0.006), (0.96, 0.05), (1.0, 0.05)
"""Its radius in metres, at these shares of the way from the light to the ceiling."""


def lamps_of(level: Level, rooms: Iterable[str]) -> Iterator[Lamp]:
    """One in the roomiest spot of each room, or of each bay of a large one."""
    for name in rooms:
        space = level.spaces[name]
        if space.is_empty or level.rooms[name].kind.shelving:
            continue
        if level.rooms[name].kind.flight and (flight := level.flights.get(name)):
            # The middle of a stair room may be inside the flight.
            x, y = flight.steps[0].corners.mean(axis=0)
            yield Lamp(name, (x, y, level.ceiling), space.area)
            continue
        left, bottom, right, top = space.bounds
        xs, ys = (np.linspace(a, b, math.ceil((b - a) / MAX_SPACING_M) + 1) for a, b in ((left, right), (bottom, top)))
        cells = [shapely.box(x[0], y[0], x[1], y[1]) for x, y in product(pairwise(xs), pairwise(ys))]
        bays = polygons_of(shapely.GeometryCollection([space & cell for cell in cells]))
        for bay in bays[:1] + [bay for bay in bays[1:] if bay.area >= MIN_LIT_AREA_M2]:
            circle = shapely.maximum_inscribed_circle(bay, 0.05)
            central = bay.contains(bay.centroid) and bay.boundary.distance(bay.centroid) > 0.8 * circle.length
            x, y = shapely.get_coordinates(bay.centroid if central else circle)[0]
            yield Lamp(name, (x, y, level.headroom.over(shapely.Point(x, y)) - DROP_M), bay.area)


def fitting_parts(level: Level, lamps: Iterable[Lamp]) -> Iterator[Part]:
    """A shade on a cord over each light. One at the ceiling, as over stairs, has none."""
    by_room: dict[str, list[Mesh]] = {}
    for lamp in lamps:
        x, y, z = lamp.location
        if z < level.ceiling:
            profile = [(z + DROP_M * share, radius) for share, radius in PENDANT]
            by_room.setdefault(lamp.room, []).append(placed(lathed(profile, 10, Finish.FITTING), (x, y, 0)))
    for room, meshes in by_room.items():
        facts = {"room": room, "blocks": False} | level.identity(level.rooms[room])
        yield Part("fitting", f"Fitting {room}", joined(meshes), facts=facts)
