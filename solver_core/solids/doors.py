"""Door frames, and leaves that turn on their hinges."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from shapely import LineString

from solver_core.geometry.walls import Leaf
from solver_core.model.plan import Door
from solver_core.solids.apertures import LINING_M, NIB_M, Aperture
from solver_core.solids.finishes import Finish
from solver_core.solids.levels import Level
from solver_core.solids.mesh import Mesh, joined
from solver_core.solids.parts import Facts, Part
from solver_core.solids.primitives import box, frame, rectangle

CASING_WIDTH_M = 0.045
"""How far the architrave reaches over the wall beside the hole."""
CASING_DEPTH_M = 0.014
LEAF_THICKNESS_M = 0.04
LEAF_GAP_M = 0.003
STILE_M = 0.09
HANDLE_HEIGHT_M = 1.02
HANDLE_REACH_M = 0.05
OPEN_DEGREES = (90, 80, 70, 60)
"""An open leaf takes the first of these at which it touches nothing."""


def door_parts(level: Level, *, open_doors: bool) -> Iterator[Part]:
    standing: dict[str | None, list[LineString]] = defaultdict(list)
    for aperture in level.doors:
        door = aperture.opening
        if door.kind == "opening":
            continue
        sides = [name or "outdoors" for name in door.rooms]
        label = " - ".join(sides)
        facts: Facts = {"room": sides[0], "other_room": sides[1], "kind": door.kind}
        x, y = aperture.middle
        yield Part("door_frame", f"Door frame {label}", _frame(aperture), (x, y, 0), aperture.turn, facts)

        for leaf in level.leaves(door.model_copy(update={"segment": aperture.widened(-LINING_M)})):
            into = [*aperture.rooms, None][0 if leaf.open @ aperture.passage.normal > 0 else 1]
            hand = math.copysign(1, leaf.shut[0] * leaf.open[1] - leaf.shut[1] * leaf.open[0])
            shut = math.atan2(leaf.shut[1], leaf.shut[0])
            swing = _free_swing(level, leaf, into, standing[into])
            standing[into].append(_leaf_line(leaf, swing))
            opened = shut + hand * swing
            part = Part("door", f"Door {label}", _leaf(aperture, leaf.width, hand), (leaf.hinge[0], leaf.hinge[1], 0))
            yield replace(
                part,
                turn=opened if open_doors and not _guards_a_drop(level, aperture) else shut,
                facts={
                    **facts,
                    "shut_angle": round(math.degrees(shut), 3),
                    "open_angle": round(math.degrees(opened), 3),
                },
            )


def casing_width(aperture: Aperture[Door]) -> float:
    """Narrower where a corner or another door is near, and 0 where there is no architrave."""
    width = min(CASING_WIDTH_M, aperture.spare - CASING_DEPTH_M, aperture.spare / 2)
    return width if aperture.opening.kind != "opening" and width >= NIB_M / 2 else 0.0


def _frame(aperture: Aperture[Door]) -> Mesh:
    back, front, lap = -aperture.passage.behind, aperture.passage.ahead, -casing_width(aperture)
    profile = rectangle((0, LINING_M), (back, front))
    if lap:
        near, far = back - CASING_DEPTH_M, front + CASING_DEPTH_M
        profile = [(LINING_M, near), (LINING_M, far), (lap, far), (lap, front), (0, front)]
        profile += [(0, back), (lap, back), (lap, near)]
    finish = Finish.TRIM if len(aperture.rooms) == 2 else Finish.WINDOW_FRAME
    return frame((-aperture.width / 2, aperture.width / 2), (0, aperture.top), profile, finish, closed=False)


def _leaf(aperture: Aperture[Door], width: float, hand: float) -> Mesh:
    """Along +x from the hinge, swinging towards +y if `hand` is 1 and -y if it is -1."""
    x, z = (LEAF_GAP_M, width - LEAF_GAP_M), (2 * LEAF_GAP_M, aperture.top - LINING_M - LEAF_GAP_M)
    middle = -hand * LEAF_THICKNESS_M / 2
    y = middle - LEAF_THICKNESS_M / 2, middle + LEAF_THICKNESS_M / 2
    stile = min(STILE_M, width / 4)
    if aperture.opening.kind == "entrance":
        rim, panel, thickness = Finish.FRONT_DOOR, Finish.FRONT_DOOR, 0.012
    elif len(aperture.rooms) == 1:
        rim, panel, thickness = Finish.WINDOW_FRAME, Finish.GLASS, 0.004
    else:
        rim, panel, thickness = Finish.DOOR, Finish.DOOR, 0.012
    held = stile / 2
    shells = [
        frame(x, z, rectangle((0, stile), y), rim),
        box((x[0] + held, x[1] - held), (middle - thickness, middle + thickness), (z[0] + held, z[1] - held), panel),
    ]
    spindle, up, reach = x[1] - held, HANDLE_HEIGHT_M, LEAF_THICKNESS_M / 2 + HANDLE_REACH_M
    through = middle - reach + 0.005, middle + reach - 0.005
    shells.append(box((spindle - 0.007, spindle + 0.007), through, (up - 0.007, up + 0.007), Finish.HANDLE))
    for side in (middle - reach, middle - reach + 0.014), (middle + reach - 0.014, middle + reach):
        shells.append(box((spindle - 0.11, spindle + 0.01), side, (up - 0.01, up + 0.01), Finish.HANDLE))
    return joined(shells)


def _leaf_line(leaf: Leaf, angle: float) -> LineString:
    """The outer part of a leaf, turned that far open."""
    way = math.cos(angle) * leaf.shut + math.sin(angle) * leaf.open
    return LineString(leaf.hinge + np.outer([leaf.width / 4, leaf.width], way))


def _free_swing(level: Level, leaf: Leaf, into: str | None, others: list[LineString]) -> float:
    for angle in map(math.radians, OPEN_DEGREES):
        line = _leaf_line(leaf, angle)
        within = into is None or level.spaces[into].covers(line)
        if within and all(line.distance(other) > 2 * LEAF_THICKNESS_M for other in others):
            return angle
    return math.radians(OPEN_DEGREES[0])


def _guards_a_drop(level: Level, aperture: Aperture[Door]) -> bool:
    """Whether it leads into a lift shaft, or out of an upper storey onto nothing."""
    if len(aperture.rooms) == 2:
        return any(level.rooms[name].type == "lift" for name in aperture.rooms)
    outside = aperture.halves[1]
    return level.level > 0 and not any(deck.shape.intersects(outside) for deck in level.decks)
