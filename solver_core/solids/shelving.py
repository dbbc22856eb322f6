"""The units that fill a room of type shelf. They are part of the building, so an unfurnished one has them too."""

import math
from collections.abc import Iterator

import numpy as np
import shapely
from floorplan_assets.catalogue import MODELS

from solver_core.furnishing.items import Frame, Item
from solver_core.geometry.shapes import Floats, grown, strip
from solver_core.model.elements import Piece
from solver_core.parts.flights import largest_rectangle
from solver_core.parts.walls import Walls

GAP_M = 0.005
MIN_DEPTH_M = 0.25
MAX_STRETCH = 1.8
"""Of a unit's depth. A deeper room gets a row on each side."""
AISLE_PROBE_M = 0.3


def shelving_of(walls: Walls) -> Iterator[Piece]:
    """For each shelf room that the plan gives no furniture of its own."""
    furnished = {piece.room for piece in walls.storey.furniture}
    shelves = [name for name, room in walls.rooms.items() if room.kind.shelving and name not in furnished]
    ways = shapely.STRtree(
        [walls.net[name] for name, room in walls.rooms.items() if shelves and room.kind.walk_through]
    )
    for name in shelves:
        corners = largest_rectangle(grown(walls.net[name], -GAP_M))
        if corners is not None:
            ceiling = walls.ceiling
            yield from (item.under(ceiling).to_piece(name) for item in _units(corners, ways))


def _units(corners: Floats, ways: shapely.STRtree) -> Iterator[Item]:
    """Along the two opposite sides of a rectangle that show most to aisles, facing one of them or both."""
    middle = corners.mean(axis=0)
    sides = [corners[[at, (at + 1) % 4]] for at in range(4)]
    shown = [_shown_to_aisles(side, middle, ways) for side in sides]
    front = max(
        range(4),
        key=lambda at: (round(shown[at] + shown[at - 2], 2), round(shown[at], 2), round(math.dist(*sides[at]), 2)),
    )
    length, outward = math.dist(*sides[front]), sides[front].mean(axis=0) - middle
    depth = 2 * float(np.linalg.norm(outward))
    if min(length, depth) < MIN_DEPTH_M:
        return
    ahead = Frame(float(middle[0]), float(middle[1]), math.atan2(outward[0], -outward[1]))
    gondola, single = MODELS["gondola"], MODELS["shop_shelf"]
    two_sided = shown[(front + 2) % 4] > length / 2
    if two_sided and depth <= MAX_STRETCH * gondola.size[1]:
        model, deep, rows = gondola, depth, [ahead]
    else:
        model, deep = single, min(depth / (1 + two_sided), MAX_STRETCH * single.size[1])
        turns = (0, math.pi) if two_sided else (0,)
        rows = [Frame(y=(deep - depth) / 2).within(Frame(angle=turn).within(ahead)) for turn in turns]
    count = max(round(length / model.size[0]), 1)
    for row in rows:
        for at in range(count):
            frame = Frame(x=length * ((at + 0.5) / count - 0.5)).within(row)
            yield Item(model, frame, (length / count, deep, model.size[2]))


def _shown_to_aisles(side: Floats, middle: Floats, ways: shapely.STRtree) -> float:
    """The length of a side that has floor to walk on before it."""
    outward = side.mean(axis=0) - middle
    probe = strip(side, outward / np.linalg.norm(outward), AISLE_PROBE_M / 2, AISLE_PROBE_M)
    return (
        float(shapely.area(shapely.intersection(ways.geometries[ways.query(probe)], probe)).sum()) * 2 / AISLE_PROBE_M
    )
