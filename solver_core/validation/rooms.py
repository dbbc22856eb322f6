"""Rules on which rooms there are, and on their sizes, shapes and places."""

from collections.abc import Iterator

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.segments import boundary_segments, segments_of, shared_lengths
from solver_core.geometry.shapes import aspect_of, grown, polygons_of, width_of
from solver_core.model.areas import is_relaxed, target_of
from solver_core.model.limits import DUCT_REACH_M, EDGE_CONTACT_M, SHARED_WALL_M, SLACK_M, SLIVER_M
from solver_core.model.room_list import RoomBrief
from solver_core.validation.survey import Finding, Survey, finding

SLIVER_LIMIT_M2 = 0.48


def programme_is_met(survey: Survey) -> Iterator[Finding]:
    zones = survey.site.storey.zones()
    for name, asked in survey.site.rooms.items():
        room = survey.rooms.get(name)
        if room is None:
            yield name, f'"{name}" is missing.'
        elif (room.type, room.zone) != (asked.type, zones.get(name)):
            yield name, f'"{name}" has another type or zone than the brief gives it.'
    for name, room in survey.rooms.items():
        if survey.site.storey.rooms and name not in survey.site.rooms and not (room.kind.circulation or room.kind.void):
            yield name, f'"{name}" is not in the brief, and only circulation may be added.'


def rooms_tile_the_floor(survey: Survey) -> Iterator[Finding]:
    floor, union = survey.site.floor, shapely.union_all(list(survey.floors.values()))
    doubled = sum(shape.area for shape in survey.floors.values()) - union.area
    if doubled > 0.001 * floor.area:
        yield None, f"{doubled:.2f} m² lie in two rooms."
    for wrong, words in (floor - union, "in no room"), (union - floor, "outside the outline"):
        if wrong.area > 0.002 * floor.length:
            yield None, f"{wrong.area:.2f} m² lie {words}."


def sizes_are_met(survey: Survey) -> Iterator[Finding]:
    for room in survey.asked:
        name, floor = room.name, survey.floors[room.name]
        if floor.is_empty:
            continue
        if isinstance(room.area, tuple) and not 0.997 * room.area[0] <= floor.area <= 1.003 * room.area[1]:
            yield name, f'"{name}" has {floor.area:.1f} m², outside {room.area[0]:g} to {room.area[1]:g}.'
        if is_relaxed(room, floor.area) and name not in survey.relaxed:
            yield name, f'"{name}" has {floor.area:.1f} m², too far from its target of {target_of(room):g}.'
        width, depth = np.ptp(shapely.get_coordinates(floor), axis=0)
        measures = {"a width": (room.width, width), "a depth": (room.depth, depth)}
        if room.aspect:
            measures["an aspect"] = room.aspect, aspect_of(floor)
        for words, (span, value) in measures.items():
            if span and not span[0] - SLACK_M <= value <= span[1] + SLACK_M:
                yield name, f'"{name}" has {words} of {value:.2f}, outside {span[0]:g} to {span[1]:g}.'


def rooms_are_wide_enough(survey: Survey) -> Iterator[Finding]:
    """Thin floor counts against a room only where partitions make it thin, not the outline or a fixed element."""

    def opened(shape: BaseGeometry) -> BaseGeometry:
        # A mitred offset can cross itself at a sharp corner.
        return shapely.make_valid(grown(grown(shape, -SLIVER_M / 2), SLIVER_M / 2 + 0.01), method="structure")

    for name, floor in survey.floors.items():
        room, kept = survey.rooms[name], name in survey.site.kept
        if room.kind.void:
            continue
        least = (survey.site.rooms.get(name) or survey.site.eased(RoomBrief.of(room))).kind.min_width
        if (width := width_of(floor)) < least:
            yield finding(name, f'"{name}" is {width:.2f} m wide, and needs {least:g}.', kept)
        elif (thin := floor - opened(floor)).area > SLIVER_LIMIT_M2:
            thin = (thin & opened(survey.site.floor)) - survey.site.fixed.buffer(SLIVER_M)
            if sum(part.area for part in polygons_of(thin)) > SLIVER_LIMIT_M2:
                yield finding(name, f'"{name}" has {thin.area:.1f} m² that are narrower than {SLIVER_M:g} m.', kept)


def rooms_are_in_place(survey: Survey) -> Iterator[Finding]:
    for room in survey.asked:
        name, floor, kept = room.name, survey.floors[room.name], room.name in survey.site.kept
        for x, y in room.covers:
            if not floor.dwithin(shapely.Point(x, y), SLACK_M):
                yield finding(name, f'"{name}" does not cover ({x:g}, {y:g}).', kept)
        for wish, edges in survey.site.edge_wishes(room).items():
            along = shared_lengths(segments_of(edges), boundary_segments([floor])[0]).sum(axis=1)
            if along.max(initial=0) < EDGE_CONTACT_M - SLACK_M:
                yield finding(name, f'"{name}" does not {wish}.', kept)
        if room.duct and not floor.dwithin(survey.site.ducts, DUCT_REACH_M):
            yield finding(name, f'"{name}" does not reach a duct.', kept)
    for first, second in survey.site.storey.apart:
        if first in survey.rooms and second in survey.rooms:
            here, there = (boundary_segments([survey.floors[name]])[0] for name in (first, second))
            if shared_lengths(here, there).sum() > SHARED_WALL_M:
                yield first, f'"{first}" shares a wall with "{second}".'
