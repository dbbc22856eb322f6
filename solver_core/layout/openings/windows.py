"""Spreads windows over each room's facade, sized by the room's type and area."""

import math
from collections.abc import Container, Iterator, Sequence

import numpy as np
import shapely
from shapely import LineString

from solver_core.geometry.cleaning import Layout
from solver_core.geometry.segments import boundary_segments, lengths_of, shared_lengths, shared_segments
from solver_core.geometry.shapes import Floats, rounded, straight_runs
from solver_core.layout.openings.standing_windows import overlaps, standing_windows
from solver_core.layout.problem.posing import Stage
from solver_core.model.brief import RoomBrief
from solver_core.model.elements import Door, Window
from solver_core.model.limits import MIN_WINDOW_M

WIDEST_WINDOW_M = 2.2
"""No window is wider than this. A room that needs more glass gets several."""
PIER_M = 0.35
"""This much wall is kept between a window and a corner, a door or the next window."""
MODULE_M = 0.1
"""The width of a window is a multiple of this."""
DOOR_MARGIN_M = 0.04
"""The facade within this distance of an outer door takes no window."""
LOWEST_WINDOW_M = 0.5
"""A sill is lowered if the window would otherwise be less tall than this."""
OWNER_REACH_M = 0.05
"""An existing window belongs to the room that has most wall within this distance of it."""
CUT_BY_DOOR_M = 0.1
"""An existing window is cut back when a door takes more than this length of it."""
LEAST_REMNANT_M = 0.3
"""What a door leaves of an existing window is dropped unless it is longer than this."""
BLIND_WALL_WEIGHT = 0.2
"""Walls are ranked by their metres of open view, plus this times their whole length."""
LEAST_VIEW_SHARE = 0.5
"""A wall with an open view from less than this share of it only gets a window that the room must have."""
TIGHT_SPARE_M = 0.03
"""A room that must have a window gets it without piers in a wall this much longer than the narrowest window."""
SECOND_WALL_FROM_M = 0.9
"""A further wall gets windows only while the room still lacks this many metres of glass."""
OVERFLOW_SHARE = 0.05
"""Glass that is left over gets no window of its own if it is less than this share of the widest one."""


def place_windows(
    stage: Stage, rooms: Sequence[RoomBrief], layout: Layout, doors: Sequence[Door], changed: Container[str] = ()
) -> list[Window]:
    """The kept windows, the stage's earlier ones that may stay, and new ones for the rooms that had none."""
    site, asked = stage.site, {room.name: room for room in rooms}
    edges = {name: boundary_segments([shape])[0] for name, shape in layout.items()}
    doorways = shapely.MultiLineString([door.segment for door in doors if None in door.rooms]).buffer(DOOR_MARGIN_M)
    keep, head = site.storey.keep, site.brief.dimensions.window_head
    spoken_for = [window.segment for window in keep.windows + keep.deleted.windows]

    def window(name: str, ends: Floats) -> Window:
        return Window(room=name, segment=(rounded(ends[0]), rounded(ends[1])), sill=_sill(asked[name], head), head=head)

    windows = [_completed(one, asked[one.room], head) for one in keep.windows]
    if site.storey.windows:
        existing = (window(*found) for found in _existing(stage, edges, doorways))
        return windows + [one for one in existing if not overlaps(one.segment, spoken_for)]
    facade = site.glazable - doorways
    if spoken_for:
        facade -= shapely.MultiLineString(spoken_for).buffer(DOOR_MARGIN_M)
    known = {room.name for room in stage.before.rooms} if stage.before else set()
    glazable, moved = stage.lines(facade), {one.id for one in keep.windows}
    for room in (room for room in rooms if room.name in layout and room.daylight is not False):
        earlier = [one for one in stage.before.windows if one.room == room.name] if stage.before else []
        if not (earlier or room.needs_daylight or (room.kind.glazing and (not stage.before or room.name in changed))):
            continue
        runs = shared_segments(edges[room.name], glazable)
        staying = [one for one in earlier if one.id not in moved and not overlaps(one.segment, spoken_for)]
        own = standing_windows(stage, staying, runs, room.name in changed)
        lit = bool(own) or any(one.room == room.name for one in keep.windows + keep.deleted.windows)
        if not (lit and room.name in known):
            glass = room.kind.glazing * layout[room.name].area / (head - _sill(room, head))
            glass -= sum(math.dist(*one.segment) for one in keep.deleted.windows if one.room == room.name)
            if not lit or glass >= MIN_WINDOW_M:
                spread = _spread(runs, stage.outlook, max(glass, MIN_WINDOW_M), room.needs_daylight and not lit)
                own = [window(room.name, stage.frame.points_out(segment)) for segment in spread]
        windows += own
    return windows


def _completed(kept: Window, room: RoomBrief, head: float) -> Window:
    head = kept.head or head
    return kept.model_copy(update={"sill": _sill(room, head) if kept.sill is None else kept.sill, "head": head})


def _sill(room: RoomBrief, head: float) -> float:
    return round(min(room.kind.sill, head - LOWEST_WINDOW_M), 3)


def _existing(stage: Stage, edges: dict[str, Floats], doorways: shapely.Polygon) -> Iterator[tuple[str, Floats]]:
    for window in stage.site.storey.windows:
        local = stage.frame.points_in(window)[None]
        owner = max(edges, key=lambda name: shared_lengths(edges[name], local, OWNER_REACH_M).sum())
        line = LineString(window)
        cut = (line & doorways).length > CUT_BY_DOOR_M
        for part in straight_runs(line - doorways) if cut else [line]:
            if not cut or part.length > LEAST_REMNANT_M:
                yield owner, np.array(part.coords)


def _spread(runs: Floats, outlook: Floats, glass: float, needed: bool) -> Iterator[Floats]:
    """Yield windows of about `glass` metres in all, on the best walls first. A small need uses one wall only."""
    lengths = lengths_of(runs)
    view = shared_lengths(runs, outlook).sum(axis=1)
    left = glass
    for index in np.argsort(-np.round(view + BLIND_WALL_WEIGHT * lengths, 3), kind="stable"):
        length, first = lengths[index], left == glass
        usable = length - 2 * PIER_M
        if first and needed and length >= MIN_WINDOW_M + TIGHT_SPARE_M:
            usable = max(usable, MIN_WINDOW_M)
        elif view[index] < LEAST_VIEW_SHARE * length:
            continue
        if usable < MIN_WINDOW_M or (not first and left < SECOND_WALL_FROM_M):
            continue
        count = math.ceil(min(left, usable) / WIDEST_WINDOW_M - OVERFLOW_SHARE)
        width = max(min(left / count, (usable - (count - 1) * PIER_M) / count, WIDEST_WINDOW_M), MIN_WINDOW_M)
        width = math.floor(width / MODULE_M + 1e-6) * MODULE_M
        gap = (length - count * width) / (count + 1)
        along = (runs[index, 1] - runs[index, 0]) / length
        for number in range(count):
            start = runs[index, 0] + (gap + number * (gap + width)) * along
            yield np.array([start, start + width * along])
        left -= count * width
