"""Rules on doors and windows, and on the way from the entrance to every room."""

import math
from collections import defaultdict
from collections.abc import Container, Iterator

import networkx as nx
import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import LineString
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.segments import lengths_of, lines_of, segments_of, shared_lengths
from solver_core.geometry.shapes import Floats, grown, polygons_of
from solver_core.model.access import may_cross
from solver_core.model.elements import Door
from solver_core.model.limits import MIN_DOOR_M, MIN_WINDOW_M, SLACK_M, WALKER_M
from solver_core.validation.survey import Finding, Survey, finding

THRESHOLD_M = 0.145
"""How far short of a door a walker of that width may be stopped."""
OVERLAP_M = 0.06
SQUEEZE_M = 0.5
"""A door or passage that the user keeps can still be walked if it is this wide."""


def doors_sit_in_their_walls(survey: Survey) -> Iterator[Finding]:
    doors, fixed = survey.storey.doors, grown(survey.site.fixed, 0.03)
    segments = _array([door.segment for door in doors])
    for door, segment, width in zip(doors, segments, lengths_of(segments)):
        if width < MIN_DOOR_M - 0.002:
            kept = survey.site.storey.keep.holds(door) and width >= SQUEEZE_M
            yield finding(_inner(door), f"{_named(door)} is {width:.2f} m wide, and needs {MIN_DOOR_M:g}.", kept)
        if any(_length_on(segment, survey.edges[side]) < width - SLACK_M for side in door.rooms):
            yield _inner(door), f"{_named(door)} is not in the wall between them."
        if door.kind == "door" and (LineString(segment) & fixed).length > 0.1:
            yield _inner(door), f"{_named(door)} runs through a fixed element."
    lines = lines_of(segments)
    for first, second in sorted(shapely.STRtree(lines).query(lines, "dwithin", 0.03).T.tolist()):
        if first < second and shared_lengths(segments[[first]], segments[[second]]).sum() > OVERLAP_M:
            yield _inner(doors[first]), f"{_named(doors[first])} overlaps another door."


def asked_doors_exist(survey: Survey) -> Iterator[Finding]:
    joined = {frozenset(door.rooms) for door in survey.storey.doors}
    opened = {frozenset(door.rooms) for door in survey.storey.doors if door.kind == "opening"}
    for name, others in survey.site.storey.door_choices():
        if joined.isdisjoint(frozenset((name, other)) for other in others):
            yield name, f'"{name}" has no door to "' + '" or "'.join(others) + '".'
    for first, second in survey.site.storey.open:
        if frozenset((first, second)) not in opened:
            yield first, f'"{first}" is not open to "{second}".'
    entrances = [door for door in survey.storey.doors if door.kind == "entrance"]
    middles = [np.mean(door.segment, axis=0) for door in entrances]
    if (asked := survey.site.entrance) and all(math.dist(at, np.mean(asked, axis=0)) > 0.1 for at in middles):
        yield None, "there is no entrance where the brief has it."
    for door in entrances:
        if not survey.rooms[_inner(door)].kind.walk_through:
            kept = survey.site.storey.keep.holds(door) or _inner(door) in survey.site.kept
            yield finding(_inner(door), f'the entrance opens into the private room "{_inner(door)}".', kept)


def every_room_is_reached(survey: Survey) -> Iterator[Finding]:
    kept = survey.site.kept
    reached = _reached(survey)
    at_a_pinch = _reached(survey, kept) if kept and len(reached) < len(survey.rooms) else reached
    own = defaultdict(list)
    for door in survey.storey.doors:
        for side in door.rooms:
            own[side].append(door.segment)
    for name, floor in survey.floors.items():
        doors = lines_of(_array(own[name]))
        if survey.rooms[name].kind.void:
            if own[name]:
                yield name, f'a door opens onto "{name}", which has no floor.'
        elif name not in reached:
            yield finding(name, f'"{name}" cannot be reached without crossing a private room.', name in at_a_pinch)
        elif not _joins(floor, doors, WALKER_M):
            passable = name in kept and _joins(floor, doors, SQUEEZE_M)
            yield finding(name, f'"{name}" has no way {WALKER_M:g} m wide between its doors.', passable)


def _reached(survey: Survey, crossed: Container[str] = ()) -> set[str]:
    """The rooms that one can walk to. Any door of a `crossed` room may be used, however private that is."""
    given, rooms = survey.site.storey, survey.rooms
    asked: set[frozenset[str | None]] = {frozenset(door.rooms) for door in given.keep.doors}
    asked |= {frozenset((name, other)) for name, others in given.door_choices() for other in others}
    asked |= set(map(frozenset, given.open))
    ways: nx.DiGraph[str] = nx.DiGraph()
    ways.add_node(start := "")
    if survey.site.is_ground:
        ways.add_edges_from((start, _inner(door)) for door in survey.storey.doors if door.kind == "entrance")
    else:
        ways.add_edges_from((start, name) for name, room in rooms.items() if room.kind.flight)
    for first, second in (door.rooms for door in survey.storey.doors):
        for here, there in ((rooms[first], rooms[second]), (rooms[second], rooms[first])) if first and second else ():
            wanted = frozenset((first, second)) in asked or first in crossed or second in crossed
            if may_cross(here.type, here.zone, there.type, there.zone, wanted):
                ways.add_edge(here.name, there.name)
    return nx.descendants(ways, start)


def _joins(floor: BaseGeometry, doors: NDArray[np.object_], width: float) -> bool:
    """Whether a walker of this width can get from each of the doors to the others."""
    reach = WALKER_M / 2 + THRESHOLD_M
    return any(shapely.dwithin(part, doors, reach).all() for part in polygons_of(floor.buffer(-width / 2)))


def daylight_is_given(survey: Survey) -> Iterator[Finding]:
    keep = survey.site.storey.keep
    existing = () if keep.windows or keep.deleted.windows else survey.site.storey.windows
    windows = _array(existing or [window.segment for window in survey.storey.windows])
    names, lines = list(survey.rooms), lines_of(windows)
    close = shapely.STRtree(lines).query([room.shape for room in survey.rooms.values()], "dwithin", 0.05)
    shares = np.zeros((len(names), len(windows)))
    for room in np.unique(close[0]).tolist():
        own = close[1, close[0] == room]
        shares[room, own] = shared_lengths(windows[own], survey.edges[names[room]], 0.04).sum(axis=1)
    if not survey.site.storey.windows:
        on_facade = shared_lengths(windows, segments_of(survey.site.facade), 0.03).sum(axis=1)
        doors = _array([door.segment for door in survey.storey.doors])
        doors = doors[shapely.dwithin(survey.site.outline.boundary, shapely.linestrings(doors), 0.05)]
        on_door = shared_lengths(windows, doors, 0.03).sum(axis=1)
        for window, length, overlap in zip(survey.storey.windows, on_facade, on_door):
            if length < math.dist(*window.segment) - 0.05:
                yield window.room, f'a window of "{window.room}" is off the facade.'
            if overlap > OVERLAP_M:
                yield window.room, f'a window of "{window.room}" overlaps a door.'
    for segment in windows[shares.sum(axis=0) - shares.max(axis=0) > 0.19]:
        yield None, "a partition ends in the window at ({:.2f}, {:.2f}).".format(*segment.mean(axis=0))
    for (name, placed), glass in zip(survey.rooms.items(), shares.sum(axis=1)):
        asked = survey.site.rooms.get(name)
        if (asked.needs_daylight if asked else placed.kind.daylight) and glass < MIN_WINDOW_M - 0.05:
            if placed.windowless and not (asked and asked.daylight):
                continue
            drawn = name in survey.site.kept or any(one.room == name for one in keep.windows + keep.deleted.windows)
            yield finding(name, f'"{name}" has no window.', drawn)


def _array(segments: object) -> Floats:
    return np.array(segments, dtype=float).reshape(-1, 2, 2)


def _length_on(segment: Floats, lines: Floats) -> float:
    return float(shared_lengths(segment[None], lines, 0.03).sum())


def _inner(door: Door) -> str:
    return door.rooms[0] or door.rooms[1] or ""


def _named(door: Door) -> str:
    return "the door between " + " and ".join(f'"{name}"' if name else "outdoors" for name in door.rooms)
