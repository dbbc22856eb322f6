"""Door frames, and leaves that turn on their hinges."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import compress, pairwise

import numpy as np
import shapely
from shapely import LineString
from shapely.geometry.base import BaseGeometry

from solver_core.model.elements import Door
from solver_core.parts.walls import Leaf
from solver_core.solids.apertures import LINING_M, NIB_M, Aperture
from solver_core.solids.finishes import Finish
from solver_core.solids.levels import Level
from solver_core.solids.meshes.mesh import Mesh, joined
from solver_core.solids.meshes.primitives import Span, box, frame, rectangle
from solver_core.solids.parts import Facts, Part, Socket

CASING_WIDTH_M = 0.045
"""How far the architrave reaches over the wall beside the hole."""
CASING_DEPTH_M = 0.014
LEAF_THICKNESS_M = 0.04
LEAF_GAP_M = 0.003
STILE_M = 0.09
RAIL_SHARE = 0.42
"""The middle rail of a panelled door is at this share of its height."""
SECTION_M = 0.52
"""The panels of a vehicle's door are about this high."""
HANDLE_HEIGHT_M = 1.02
HANDLE_REACH_M = 0.05
OPEN_DEGREES = (90, 85, 80, 70, 60, 100, 110, 120, 50, 40)
"""An open leaf takes the first of these at which it touches nothing."""


@dataclass(frozen=True, eq=False)
class _HungLeaf:
    leaf: Leaf
    aperture: Aperture[Door]

    @property
    def swings_into(self) -> str | None:
        return [*self.aperture.rooms, None][0 if self.leaf.open @ self.aperture.passage.normal > 0 else 1]

    def line(self, degrees: float) -> LineString:
        """The outer part of the leaf, turned that far open."""
        leaf, angle = self.leaf, math.radians(degrees)
        way = math.cos(angle) * leaf.shut + math.sin(angle) * leaf.open
        return LineString(leaf.hinge + np.outer([leaf.width / 8, leaf.width], way))


def door_parts(level: Level, *, open_doors: bool) -> Iterator[Part]:
    by_room: dict[str | None, list[_HungLeaf]] = defaultdict(list)
    for aperture in level.doors:
        if aperture.opening.kind != "opening":
            (x, y), name = aperture.middle, f"Door frame {_label(aperture)}"
            mesh = level.memo.get(("frame", aperture.key), partial(_frame, aperture))
            yield Part("door_frame", name, mesh, (x, y, 0), aperture.turn, _facts(level, aperture))
        if level.is_overhead(aperture.opening):
            yield _overhead_part(level, aperture)
            continue
        if aperture.opening.kind != "opening" and aperture.opening.make.moves == "sliding":
            yield from _sliding_parts(level, aperture, stands_open=open_doors and not _stays_shut(level, aperture))
        for leaf in level.leaves(aperture.opening.model_copy(update={"segment": aperture.widened(-LINING_M)})):
            hung = _HungLeaf(leaf, aperture)
            by_room[hung.swings_into].append(hung)
    for room, leaves in by_room.items():
        for hung, swing in _swings(leaves, level.spaces[room] if room else None).items():
            yield _leaf_part(level, hung, swing, stands_open=open_doors and not _stays_shut(level, hung.aperture))


def _stays_shut(level: Level, aperture: Aperture[Door]) -> bool:
    """A locked door does, one over a drop, and without a player one to a garden or balcony."""
    is_garden_door = len(aperture.rooms) == 1 and aperture.opening.kind == "door" and aperture.opening.opens_into == 1
    return (
        bool(aperture.opening.lock)
        or _guards_a_drop(level, aperture)
        or (is_garden_door and not level.dimensions.player)
    )


def _look(level: Level, aperture: Aperture[Door]) -> tuple[str, Finish]:
    """The design of a door's leaf, and its finish."""
    door, kinds = aperture.opening, [level.rooms[name].kind for name in aperture.rooms]
    to_a_shop = any(kind.shop_front for kind in kinds) and (len(kinds) == 1 or any(kind.walkway for kind in kinds))
    if door.kind == "entrance" and not to_a_shop:
        return door.make.leaf or level.form.front_door, Finish.FRONT_DOOR
    if to_a_shop or len(kinds) == 1:
        return door.make.leaf or "glazed", Finish.WINDOW_FRAME
    return door.make.leaf or level.form.door, Finish.DOOR


def _socket(aperture: Aperture[Door], design: str, x: Span, y: Span) -> Socket:
    door = aperture.opening
    usual = ("front_door",) if door.kind == "entrance" else ("garden_door",) if len(aperture.rooms) == 1 else ()
    names = (*[f"{door.type}_door"] * bool(door.type), *usual, f"{design}_door", *["door"] * (design != "glazed"))
    return Socket(names, ((x[0], min(y), 2 * LEAF_GAP_M), (x[1], max(y), aperture.top - LINING_M)), door.asset)


def _sliding_parts(level: Level, aperture: Aperture[Door], *, stands_open: bool) -> Iterator[Part]:
    """A pair runs in the wall, one leaf behind the other. A single leaf runs along the face that it opens into."""
    door, half, look = aperture.opening, aperture.width / 2 - LINING_M, _look(level, aperture)
    along = np.array([math.cos(aperture.turn), math.sin(aperture.turn)])
    if door.make.pair:
        width = half + STILE_M / 2
        leaves = [
            (-half, aperture.divide, 0.0),
            (half - width, aperture.divide + 3 * LEAF_THICKNESS_M, STILE_M - width),
        ]
    else:
        width, into_first = 2 * half, door.rooms[door.swing[1]] == aperture.rooms[0]
        away = CASING_DEPTH_M + HANDLE_REACH_M
        y = aperture.passage.ahead + away + LEAF_THICKNESS_M if into_first else -aperture.passage.behind - away
        way = math.copysign(1, (np.array(door.segment[door.swing[0]]) - aperture.middle) @ along)
        leaves = [(-half, y, way * (width - STILE_M))]
    mesh = level.memo.get(("leaf", aperture.key, width, 1, look), partial(_leaf, aperture, width, 1, *look))
    solid = box((0, width), (-LEAF_THICKNESS_M, 0), (0, aperture.top - LINING_M), Finish.DOOR)
    socket = _socket(aperture, look[0], (0, width), (-LEAF_THICKNESS_M, 0))
    for x, y, travel in leaves:
        at = aperture.middle + (x + travel * stands_open) * along + y * aperture.passage.normal
        facts = {**_facts(level, aperture), "travel": round(travel, 3)}
        name = f"Door {_label(aperture)}"
        yield Part("door", name, mesh, (at[0], at[1], 0), aperture.turn, facts, lambda: [solid], socket=socket)


def _label(aperture: Aperture[Door]) -> str:
    return " - ".join([*aperture.rooms, "outdoors"][:2])


def _facts(level: Level, aperture: Aperture[Door]) -> Facts:
    door = aperture.opening
    lock = {"lock": door.lock} if door.lock else {}
    return dict(zip(("room", "other_room"), aperture.rooms)) | {"kind": door.kind} | lock | level.identity(door)


def _leaf_part(level: Level, hung: _HungLeaf, swing: float, *, stands_open: bool) -> Part:
    leaf, aperture, look = hung.leaf, hung.aperture, _look(level, hung.aperture)
    hand = math.copysign(1, leaf.shut[0] * leaf.open[1] - leaf.shut[1] * leaf.open[0])
    shut = round(math.degrees(math.atan2(leaf.shut[1], leaf.shut[0])), 3)
    opened = shut + hand * (swing or OPEN_DEGREES[0])
    return Part(
        "door",
        f"Door {_label(aperture)}",
        level.memo.get(
            ("leaf", aperture.key, leaf.width, hand, look), partial(_leaf, aperture, leaf.width, hand, *look)
        ),
        (leaf.hinge[0], leaf.hinge[1], 0),
        math.radians(opened if stands_open and swing else shut),
        {**_facts(level, aperture), "shut_angle": shut, "open_angle": opened},
        lambda: [box((0, leaf.width), (-hand * LEAF_THICKNESS_M, 0), (0, aperture.top - LINING_M), Finish.DOOR)],
        socket=_socket(aperture, look[0], (0, leaf.width), (-hand * LEAF_THICKNESS_M, 0)),
    )


def _overhead_part(level: Level, aperture: Aperture[Door]) -> Part:
    """A sectional door, shut."""
    half, top = aperture.width / 2 - LINING_M, aperture.top - LINING_M
    x, y = (-half, half), (aperture.divide, aperture.divide + LEAF_THICKNESS_M)
    joints = np.linspace(LEAF_GAP_M, top, round(top / SECTION_M) + 1)
    shells = [box(x, y, (low, high - 4 * LEAF_GAP_M), Finish.GARAGE_DOOR) for low, high in pairwise(joints)]
    shells.append(box(x, (y[1], y[1] + LEAF_GAP_M), (LEAF_GAP_M, top), Finish.WINDOW_FRAME))
    (at_x, at_y), solid = aperture.middle, box(x, y, (0, top), Finish.DOOR)
    name = f"Vehicle door {aperture.rooms[0]}"
    socket = Socket(("garage_door",), ((x[0], y[0], 0), (x[1], y[1], top)), aperture.opening.asset)
    at, facts = (at_x, at_y, 0), _facts(level, aperture)
    return Part("vehicle_door", name, joined(shells), at, aperture.turn, facts, lambda: [solid], socket=socket)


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


def _leaf(aperture: Aperture[Door], width: float, hand: float, design: str, finish: Finish) -> Mesh:
    """Along +x from the hinge, swinging towards +y if `hand` is 1 and -y if it is -1."""
    x, z = (LEAF_GAP_M, width - LEAF_GAP_M), (2 * LEAF_GAP_M, aperture.top - LINING_M - LEAF_GAP_M)
    middle = -hand * LEAF_THICKNESS_M / 2
    y = middle - LEAF_THICKNESS_M / 2, middle + LEAF_THICKNESS_M / 2
    stile = min(STILE_M, width / 4)
    held, (panel, thickness) = stile / 2, (Finish.GLASS, 0.004) if design == "glazed" else (finish, 0.008)
    inset = (x[0] + held, x[1] - held), (middle - thickness, middle + thickness), (z[0] + held, z[1] - held)
    shells = (
        [box(x, y, z, finish)]
        if design == "flush"
        else [frame(x, z, rectangle((0, stile), y), finish), box(*inset, panel)]
    )
    if design == "panelled":
        rail = RAIL_SHARE * z[1] - stile * 0.7, RAIL_SHARE * z[1] + stile * 0.7
        shells.append(box((x[0] + stile, x[1] - stile), y, rail, finish))
        for span in ((z[0] + stile, rail[0]), (rail[1], z[1] - stile)) if finish is Finish.FRONT_DOOR else ():
            shells.append(box((width / 2 - held, width / 2 + held), y, span, finish))
    spindle, up, reach = x[1] - held, HANDLE_HEIGHT_M, LEAF_THICKNESS_M / 2 + HANDLE_REACH_M
    through = middle - reach + 0.005, middle + reach - 0.005
    shells.append(box((spindle - 0.007, spindle + 0.007), through, (up - 0.007, up + 0.007), Finish.HANDLE))
    for side in (middle - reach, middle - reach + 0.014), (middle + reach - 0.014, middle + reach):
        shells.append(box((spindle - 0.11, spindle + 0.01), side, (up - 0.01, up + 0.01), Finish.HANDLE))
    return joined(shells)


def _swings(leaves: list[_HungLeaf], room: BaseGeometry | None) -> dict[_HungLeaf, float]:
    """How many degrees each leaf in a room opens. One that cannot get past another stays at 0."""
    swings: dict[_HungLeaf, float] = {}
    lines: dict[_HungLeaf, LineString] = {}

    def choices(hung: _HungLeaf) -> Iterator[tuple[float, LineString]]:
        for degrees in OPEN_DEGREES:
            line = hung.line(degrees)
            if room is None or (room.covers(line) and _handle_is_clear(line, room)):
                yield degrees, line

    def in_the_way(line: LineString) -> list[_HungLeaf]:
        return list(compress(lines, shapely.dwithin(line, list(lines.values()), 2 * LEAF_THICKNESS_M))) if lines else []

    def stand(hung: _HungLeaf, *, may_push: bool) -> bool:
        for pushing in (False, True)[: 1 + may_push]:
            for degrees, line in choices(hung):
                others = in_the_way(line)
                if len(others) != pushing:
                    continue
                swings[hung], lines[hung] = degrees, line
                pushed = {other: lines.pop(other) for other in others}
                if all(stand(other, may_push=False) for other in pushed):
                    return True
                lines.update(pushed)
                del lines[hung]
        return False

    for hung in leaves:
        if not stand(hung, may_push=True):
            swings[hung] = 0
    return swings


def _handle_is_clear(leaf: LineString, room: BaseGeometry) -> bool:
    return room.boundary.distance(leaf.interpolate(-STILE_M)) > HANDLE_REACH_M + CASING_DEPTH_M + LEAF_GAP_M


def _guards_a_drop(level: Level, aperture: Aperture[Door]) -> bool:
    """Whether it leads into a lift shaft, or out of an upper storey onto nothing."""
    if len(aperture.rooms) == 2:
        return any(level.rooms[name].kind.lift_car for name in aperture.rooms)
    outside = aperture.halves[1]
    return level.above_ground > 0 and not any(deck.shape.intersects(outside) for deck in level.decks)
