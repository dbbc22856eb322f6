"""Spreads windows over each room's facade, sized by the room's type and area."""

import math
from collections.abc import Container, Iterator, Sequence

import numpy as np
import shapely
from shapely import LineString

from solver_core.geometry.cleaning import Layout
from solver_core.geometry.segments import (
    Bools,
    boundary_segments,
    directions_of,
    lengths_of,
    lines_of,
    shared_lengths,
    shared_segments,
)
from solver_core.geometry.shapes import Floats, rounded, straight_runs
from solver_core.layout.openings.standing_windows import overlaps, standing_windows
from solver_core.layout.problem.posing import Stage
from solver_core.model.elements import Door, Window
from solver_core.model.limits import MIN_WINDOW_M
from solver_core.model.room_list import RoomBrief
from solver_core.model.site import Site
from solver_core.parts.roofs.attic import attic_of
from solver_core.prices.wishes import wants_windows

WIDEST_WINDOW_M = 2.2
"""No window is wider than this. A room that needs more glass gets several."""
PIER_M = 0.35
"""This much wall is kept between a window and a corner, a door or the next window."""
FACET_PIER_M, FACET_BEND_DEGREES, MEETING_M = 0.08, 32, 0.1
"""Only the first is kept where a wall bends by less than the second. Walls meet when they are within the third."""
FACETS_A_WINDOW = 3
"""A tightly round wall has a window on one in so many of its sides at most."""
BASEMENT_WINDOW_M = 0.8
"""A window in a basement is no taller than this."""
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
    keep, head = site.storey.keep, site.dimensions.window_head
    attic = None if site.storey.windows else attic_of(site.brief, site.level)
    spoken_for = [window.segment for window in keep.windows + keep.deleted.windows]

    def window(name: str, ends: Floats) -> Window:
        sill = sill_of(site, asked[name], head)
        made = Window(room=name, segment=(rounded(ends[0]), rounded(ends[1])), sill=sill, head=head)
        # Only the rooms that people stay in are worth a dormer.
        in_roof = attic and not asked[name].needs_daylight and attic.is_knee_wall(made.segment)
        return made.model_copy(update={"type": "roof"}) if in_roof else made

    windows = [_completed(site, one, asked[one.room], head) for one in keep.windows]
    if site.storey.windows:
        existing = (window(*found) for found in _existing(stage, edges, doorways))
        return windows + [one for one in existing if not overlaps(one.segment, spoken_for)]
    facade = stage.window_walls - doorways
    if spoken_for:
        facade -= shapely.MultiLineString(spoken_for).buffer(DOOR_MARGIN_M)
    known = {room.name for room in stage.before.rooms} if stage.before else set()
    glazable, moved = stage.lines(facade), {one.id for one in keep.windows}
    for room in (room for room in rooms if room.name in layout and wants_windows(site, room)):
        earlier = [one for one in stage.before.windows if one.room == room.name] if stage.before else []
        if not (earlier or room.needs_daylight or (room.kind.glazing and (not stage.before or room.name in changed))):
            continue
        runs = shared_segments(edges[room.name], glazable)
        staying = [one for one in earlier if one.id not in moved and not overlaps(one.segment, spoken_for)]
        own = standing_windows(stage, staying, runs, room.name in changed)
        lit = bool(own) or any(one.room == room.name for one in keep.windows + keep.deleted.windows)
        if not (lit and room.name in known):
            glass = glass_for(site, room, layout[room.name].area)
            glass -= sum(math.dist(*one.segment) for one in keep.deleted.windows if one.room == room.name)
            if not lit or glass >= MIN_WINDOW_M:
                first = _beside_doors(stage, runs, room.name, doors) & room.kind.front_room
                spread = _spread(runs, stage.outlook, max(glass, MIN_WINDOW_M), room.needs_daylight and not lit, first)
                if stage.tightly_round:
                    spread = iter(
                        stage.across_facets(runs, MIN_WINDOW_M)[::FACETS_A_WINDOW][: math.ceil(glass / MIN_WINDOW_M)]
                    )
                own = [window(room.name, stage.frame.points_out(segment)) for segment in spread]
        windows += own
    return windows


def _completed(site: Site, kept: Window, room: RoomBrief, head: float) -> Window:
    head = kept.head or head
    return kept.model_copy(update={"sill": sill_of(site, room, head) if kept.sill is None else kept.sill, "head": head})


def glass_for(site: Site, room: RoomBrief, area: float) -> float:
    """The metres of window that a room of this area usually has."""
    head = site.dimensions.window_head
    return room.kind.glazing * area / (head - sill_of(site, room, head))


def sill_of(site: Site, room: RoomBrief, head: float) -> float:
    usual = max(room.kind.sill, head - BASEMENT_WINDOW_M) if site.is_basement else room.kind.sill
    return round(min(usual, head - LOWEST_WINDOW_M), 3)


def _existing(stage: Stage, edges: dict[str, Floats], doorways: shapely.Polygon) -> Iterator[tuple[str, Floats]]:
    for window in stage.site.storey.windows:
        local = stage.frame.points_in(window)[None]
        owner = max(edges, key=lambda name: shared_lengths(edges[name], local, OWNER_REACH_M).sum())
        line = LineString(window)
        cut = (line & doorways).length > CUT_BY_DOOR_M
        for part in straight_runs(line - doorways) if cut else [line]:
            if not cut or part.length > LEAST_REMNANT_M:
                yield owner, np.array(part.coords)


def _beside_doors(stage: Stage, runs: Floats, name: str, doors: Sequence[Door]) -> Bools:
    """Which runs go on from an outer door of the room. A shop shows its goods there."""
    own = [door.segment for door in doors if {*door.rooms} == {name, None}]
    lines = shapely.multilinestrings(stage.frame.points_in(np.reshape(own, (-1, 2, 2))))
    return np.asarray(shapely.dwithin(lines_of(runs), lines, PIER_M), dtype=bool)


def _are_facets(runs: Floats, walls: Floats) -> Bools:
    """Which runs are short sides of a round wall: another wall goes on from one of their ends, at a slight angle."""
    meeting = np.linalg.norm(runs[:, None, :, None] - walls[None, :, None], axis=4).min(axis=(2, 3)) < MEETING_M
    cosines = np.abs(directions_of(runs) @ directions_of(walls).T)
    bent = (cosines > math.cos(math.radians(FACET_BEND_DEGREES))) & (cosines < 1 - 1e-4)
    return np.asarray((meeting & bent).any(axis=1) & (lengths_of(runs) < WIDEST_WINDOW_M))


def _spread(runs: Floats, outlook: Floats, glass: float, needed: bool, favoured: Bools) -> Iterator[Floats]:
    """Yield windows of about `glass` metres in all, on the favoured and then the best walls. A small need uses one."""
    lengths = lengths_of(runs)
    view = shared_lengths(runs, outlook).sum(axis=1)
    facets, left = _are_facets(runs, outlook), glass
    for index in np.lexsort((-np.round(view + BLIND_WALL_WEIGHT * lengths, 3), ~favoured)):
        length, first = lengths[index], left == glass
        usable = length - 2 * (FACET_PIER_M if facets[index] else PIER_M)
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
