"""What a furnished building has besides the pieces of its plan: curtains, and furniture on its terraces."""

import math
from collections.abc import Iterator
from functools import cache

import numpy as np
import shapely
from floorplan_assets.catalogue import MODELS, Model
from shapely import Polygon

from solver_core.geometry.shapes import grown, strip
from solver_core.parts.flights import largest_rectangle
from solver_core.solids.finishes import Finish
from solver_core.solids.levels import Level
from solver_core.solids.meshes.mesh import Mesh, joined
from solver_core.solids.meshes.primitives import box, loft, placed
from solver_core.solids.parts import Part

DRAPE_M, DRAPE_DEPTH_M, DRAPE_LAP_M, FOLDS = 0.3, 0.09, 0.13, 4
"""A curtain that is drawn back is this wide and deep, covers this much of the window, and has so many folds."""
SHORTEST_FROM_M = 1.0
"""A curtain must reach down to the sill, or to this height."""
BEFORE_DOOR_M, FROM_RAILING_M = 0.9, 0.12
TABLES = MODELS["small_table"], MODELS["side_table"]
"""A terrace gets the first of these that fits between two chairs."""


@cache
def model_mesh(model: Model) -> Mesh:
    """A piece of the catalogue at its own size, all in one finish."""
    shape = model.mesh()
    sizes = np.array(shape.sizes)
    return Mesh(shape.fitted(model.size), np.array(shape.loops), sizes, np.full(len(sizes), Finish.TREAD))


def dressing_parts(level: Level) -> Iterator[Part]:
    if level.storey.furniture:
        yield from _curtains(level) if level.form.curtains else ()
        yield from _terrace_furniture(level)


def _curtains(level: Level) -> Iterator[Part]:
    """A pair hangs at each window of a room for living or sleeping, as far down as the furniture lets it."""
    by_room: dict[str, list[Mesh]] = {}
    for window in level.windows:
        name, passage = window.opening.room, window.passage
        kind, top = level.rooms[name].kind, min(window.top + 0.14, level.ceiling - 0.03)
        if not (kind.sleeping or (kind.day_block and kind.daylight)) or level.attic:
            continue
        reach = DRAPE_M - DRAPE_LAP_M
        room = strip(window.widened(reach), passage.normal, passage.ahead + 0.01, passage.ahead + 0.04 + DRAPE_DEPTH_M)
        ends = room - strip(window.widened(-DRAPE_LAP_M), passage.normal, 0, passage.ahead + 2 * DRAPE_DEPTH_M)
        pieces = [one for one in level.storey.furniture if one.room == name and Polygon(one.polygon).intersects(ends)]
        low = max([0.0, *((piece.elevation or 0) + (piece.height or level.ceiling) for piece in pieces)]) + 0.03
        if low < max(window.bottom, SHORTEST_FROM_M) and level.net[name].covers(room):
            mesh = level.memo.call(_pair, round(window.width / 2 + reach, 3), round(low, 2), top)
            by_room.setdefault(name, []).append(
                placed(mesh, (*(window.middle + passage.ahead * passage.normal), 0), window.turn)
            )
    for name, meshes in by_room.items():
        facts = {"room": name, "blocks": False} | level.identity(level.rooms[name])
        yield Part("curtain", f"Curtains {name}", joined(meshes), facts=facts)


def _pair(half: float, low: float, top: float) -> Mesh:
    """The wall's face is at y = 0."""
    pleats = [
        (DRAPE_M * step / (2 * FOLDS), 0.035 + (step % 2) * (DRAPE_DEPTH_M - 0.02)) for step in range(2 * FOLDS + 1)
    ]
    section = [*pleats, *((x, y + 0.015) for x, y in pleats[::-1])]
    drape = loft(np.array([[(x, y, z) for x, y in section] for z in (low, top - 0.02)]), Finish.CURTAIN)
    rod = box((-half, half), (0.065, 0.085), (top - 0.02, top), Finish.HANDLE)
    return joined([rod, placed(drape, (-half, 0, 0)), placed(drape, (half - DRAPE_M, 0, 0))])


def _terrace_furniture(level: Level) -> Iterator[Part]:
    """A table between two chairs, clear of the doors. A narrow balcony gets one chair."""
    doors = [door for door in level.doors if len(door.rooms) == 1]
    ways = [door.passage.footprint(BEFORE_DOOR_M + level.dimensions.outer_wall).buffer(0.05) for door in doors]
    chair = MODELS["chair"]
    for deck in level.decks if not level.dimensions.player else ():
        corners = largest_rectangle(grown(deck.shape, -FROM_RAILING_M) - shapely.union_all(ways))
        if corners is None:
            continue
        short, long = sorted(
            (corners[1] - corners[0], corners[3] - corners[0]), key=lambda side: round(math.hypot(*side), 2)
        )
        length, depth = math.hypot(*long), math.hypot(*short)
        fitting = [
            one for one in TABLES if length >= one.size[0] + 2 * chair.size[1] + 0.1 and depth >= one.size[1] + 0.05
        ]
        if fitting:
            table = fitting[0]
            away = table.size[0] / 2 + chair.size[1] / 2 + 0.03
            seats = [placed(model_mesh(chair), (side * away, 0, 0), -side * math.pi / 2) for side in (-1, 1)]
            mesh = joined([model_mesh(table), *seats])
        elif depth >= max(chair.size[:2]):
            mesh = placed(model_mesh(chair), (0, 0, 0), math.pi / 2)
        else:
            continue
        x, y = corners.mean(axis=0)
        yield Part("outdoor", f"{deck.type.capitalize()} furniture", mesh, (x, y, 0), math.atan2(long[1], long[0]))
