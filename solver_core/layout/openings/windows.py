"""Spreads windows over each room's facade, sized by the room's type and area."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely import LineString

from solver_core.geometry.cleaning import Layout
from solver_core.geometry.segments import boundary_segments, lengths_of, shared_lengths, shared_segments
from solver_core.geometry.shapes import Floats, rounded, straight_runs
from solver_core.layout.problem.posing import Stage
from solver_core.model.brief import RoomBrief
from solver_core.model.limits import MIN_WINDOW_M
from solver_core.model.plan import Door, Window

WIDEST_M = 2.2
PIER_M = 0.35
"""Wall kept between a window and a corner, a door or the next window."""
MODULE_M = 0.1


def place_windows(stage: Stage, rooms: Sequence[RoomBrief], layout: Layout, doors: Sequence[Door]) -> list[Window]:
    edges = {name: boundary_segments([shape])[0] for name, shape in layout.items()}
    doorways = shapely.MultiLineString([door.segment for door in doors if None in door.rooms]).buffer(0.04)
    head = stage.site.brief.dimensions.window_head
    if stage.site.storey.windows:
        placed = list(_existing(stage, edges, doorways))
    else:
        glazable = stage.lines(stage.site.glazable - doorways)
        placed = []
        for room in rooms:
            if room.name in layout and room.daylight is not False and (room.kind.glazing or room.needs_daylight):
                runs = shared_segments(edges[room.name], glazable)
                glass = room.kind.glazing * layout[room.name].area / (head - _sill(room, head))
                spread = _spread(runs, stage.outlook, max(glass, MIN_WINDOW_M), room.needs_daylight)
                placed += [(room.name, stage.frame.points_out(segment)) for segment in spread]
    sills = {room.name: _sill(room, head) for room in rooms}
    return [
        Window(room=name, segment=(rounded(ends[0]), rounded(ends[1])), sill=sills[name], head=head)
        for name, ends in placed
    ]


def _sill(room: RoomBrief, head: float) -> float:
    return round(min(room.kind.sill, head - 0.5), 3)


def _existing(stage: Stage, edges: dict[str, Floats], doorways: shapely.Polygon) -> Iterator[tuple[str, Floats]]:
    for window in stage.site.storey.windows:
        local = stage.frame.points_in(window)[None]
        owner = max(edges, key=lambda name: shared_lengths(edges[name], local, 0.05).sum())
        line = LineString(window)
        cut = (line & doorways).length > 0.1
        for part in straight_runs(line - doorways) if cut else [line]:
            if not cut or part.length > 0.3:
                yield owner, np.array(part.coords)


def _spread(runs: Floats, outlook: Floats, glass: float, needed: bool) -> Iterator[Floats]:
    """Windows of about `glass` metres in all, on the best walls first. A small need uses one wall only."""
    lengths = lengths_of(runs)
    view = shared_lengths(runs, outlook).sum(axis=1)
    left = glass
    for index in np.argsort(-np.round(view + 0.2 * lengths, 3), kind="stable"):
        length, first = lengths[index], left == glass
        usable = length - 2 * PIER_M
        if first and needed and length >= MIN_WINDOW_M + 0.03:
            usable = max(usable, MIN_WINDOW_M)
        elif view[index] < 0.5 * length:
            continue
        if usable < MIN_WINDOW_M or (not first and left < 0.9):
            continue
        count = math.ceil(min(left, usable) / WIDEST_M - 0.05)
        width = max(min(left / count, (usable - (count - 1) * PIER_M) / count, WIDEST_M), MIN_WINDOW_M)
        width = math.floor(width / MODULE_M + 1e-6) * MODULE_M
        gap = (length - count * width) / (count + 1)
        along = (runs[index, 1] - runs[index, 0]) / length
        for number in range(count):
            start = runs[index, 0] + (gap + number * (gap + width)) * along
            yield np.array([start, start + width * along])
        left -= count * width
