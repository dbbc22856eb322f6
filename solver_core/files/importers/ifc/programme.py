"""A model's spaces as rooms to plan: their types, their areas to the wall centre-lines, and the stairs between."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations, pairwise

import networkx as nx
import shapely
from ifcopenshell.util import element as elements
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.files.exporters.ifc.building import SPACE_PROPERTY_SET
from solver_core.files.importers.draft import Draft, distinct_names, zoned
from solver_core.files.importers.ifc.envelope import JOINT_M, Floor, hole_of
from solver_core.files.importers.ifc.survey import Element, union_of
from solver_core.files.importers.options import Tell
from solver_core.geometry.shapes import grown, rounded
from solver_core.model.dimensions import Dimensions
from solver_core.model.values import Segment, unused_name
from solver_core.model.vocabulary.needs import RoomType
from solver_core.model.vocabulary.room_types import ROOM_TYPES, room_type
from solver_core.model.vocabulary.words import NOT_ROOMS, kind_named

OUTDOORS = ("balcony", "terrace", "garden", "roof")
LEAST_ROOM_M2 = 0.7
LEAST_STUDY_M2 = 7
STAIR_SHARE = 0.5
"""A space with this much of its floor under a stair is the stair's room."""
FILLS_WITHIN = 0.12
"""Spaces that come within this share of the floor are taken to be all of it, and are scaled to fit."""
DOOR_REACH_M = 0.25
NAME_LENGTH = 190
STAIR_OVERLAP_SHARE = 0.1
"""A room of stairs belongs to a stair if it holds more than this share of the stair's area."""
FACE_CLEARANCE_M = 0.002
"""The inner face of the outer walls is taken this much further in, so that rooms reach it."""
TOUCH_M = 0.001
"""A room this near the inner face lies along it."""
LEAST_JOINT_M2 = 0.01
"""Two spaces are open to each other where they share more than this area that no wall covers."""


@dataclass(frozen=True)
class Space:
    name: str
    kind: str | None
    shape: BaseGeometry
    zone: str | None = None
    measured: bool = True
    """This is false for a stair's room that the model has no space for."""
    like: str | None = None
    """A model that Floorplan wrote states the built-in type that a user's own takes after."""
    span: int = 1

    @property
    def needs(self) -> RoomType:
        return room_type(self.like or self.kind or "")


def space_of(element: Element) -> Space:
    entity = element.entity
    names = [" ".join(str(text).split()) for text in (entity.LongName, entity.Name, entity.ObjectType) if text]
    names = [name[:NAME_LENGTH] for name in names if name and name.isprintable()] or ["room"]
    stated, word = elements.get_pset(entity, SPACE_PROPERTY_SET) or {}, str(entity.ObjectType or "")
    like = stated.get("Like") if stated.get("Like") in ROOM_TYPES else None
    kind = word if like or word in ROOM_TYPES else next(filter(None, map(kind_named, [word, *names])), None)
    if kind not in OUTDOORS and (element.flag("IsExternal") or getattr(entity, "PredefinedType", None) == "EXTERNAL"):
        kind = "terrace"
    groups = [link.RelatingGroup for link in entity.HasAssignments if link.is_a("IfcRelAssignsToGroup")]
    zone = next((group.Name for group in groups if group.is_a("IfcZone")), None)
    return Space(names[0], kind, element.shape, zone, like=like, span=stated.get("Span", 1))


def with_stairs(
    floors: Sequence[Floor], spaces: Sequence[Sequence[Space]], outlines: Sequence[Polygon]
) -> list[list[Space]]:
    """Return each storey's rooms, named apart, with each stair and lift under one name on all its storeys."""
    rooms = [[one for one in own if one.kind not in NOT_ROOMS and one.shape.area >= LEAST_ROOM_M2] for own in spaces]
    for level, (floor, above) in enumerate(pairwise(floors)):
        for stair in floor.starting("stairs"):
            rises = stair.top - stair.bottom > (above.elevation - floor.elevation) / 2
            if rises and all(outline.contains(stair.shape.centroid) for outline in outlines[level : level + 2]):
                for own in rooms[level : level + 2]:
                    _make_room_for(stair.shape, own)
    for own in rooms:
        own[:] = [replace(one, name=name) for one, name in zip(own, distinct_names([one.name for one in own]))]
    _join_shafts(rooms)
    return rooms


def _make_room_for(stair: BaseGeometry, rooms: list[Space]) -> None:
    for index, one in enumerate(rooms):
        shared = (one.shape & stair).area
        if (one.kind == "stairs" and shared > STAIR_OVERLAP_SHARE * stair.area) or (
            not one.kind and shared > STAIR_SHARE * one.shape.area
        ):
            rooms[index] = replace(one, kind="stairs", name=one.name if one.kind else "stairs")
            return
    rooms[:] = [replace(one, shape=rest) for one in rooms if (rest := one.shape - stair).area >= LEAST_ROOM_M2]
    rooms.append(Space("stairs", "stairs", stair, measured=False))


def _join_shafts(rooms: list[list[Space]]) -> None:
    """A shaft above the lowest storey that meets none on the next storey up or down becomes a landing."""
    graph: nx.Graph[tuple[int, int]] = nx.Graph()
    shafts = [[(at, one) for at, one in enumerate(own) if one.needs.shaft] for own in rooms]
    for level, (lower, upper) in enumerate(pairwise(shafts)):
        free = dict(upper)
        for at, one in lower:
            shared = {key: (one.shape & other.shape).area for key, other in free.items() if other.kind == one.kind}
            if shared and shared[best := max(shared, key=shared.__getitem__)] > 0:
                graph.add_edge((level, at), (level + 1, best))
                del free[best]
    for members in sorted(map(sorted, nx.connected_components(graph))):
        levels = {level for level, _ in members}
        taken = [one.name for level in levels for at, one in enumerate(rooms[level]) if (level, at) not in members]
        name = unused_name(rooms[members[0][0]][members[0][1]].name, taken)
        for level, at in members:
            rooms[level][at] = replace(rooms[level][at], name=name)
    for level, own in enumerate(shafts):
        for at, one in own:
            if len(rooms) > 1 and (level, at) not in graph:
                rooms[level][at] = replace(one, kind="landing")


def room_list(
    spaces: Sequence[Space],
    outline: Polygon,
    taken: BaseGeometry,
    windows: Sequence[Segment],
    dimensions: Dimensions,
    tell: Tell,
) -> list[Draft]:
    """Return a storey's rooms for its brief.

    `taken` is the fixed elements. A room with no window today is not asked to have one.
    """
    floor, areas = outline - taken, []
    inside = grown(outline, -dimensions.wall_inside - FACE_CLEARANCE_M)
    for space in spaces:
        # Partitions add half their thickness, and the outer wall what it has inside the outline.
        own = grown(space.shape, dimensions.inner_wall / 2) & inside
        facade = (inside.boundary & grown(own, TOUCH_M)).length
        areas.append((own - taken).area + facade * dimensions.wall_inside)
    share = floor.area / sum(areas) if any(areas) else 1
    glass = shapely.MultiPoint([LineString(window).centroid for window in windows])
    rooms = []
    for space, area in zip(spaces, areas):
        lit = bool(windows) and space.shape.dwithin(glass, dimensions.outer_wall + JOINT_M)
        kind = space.kind or ("study" if area >= LEAST_STUDY_M2 else "storage")
        if not space.kind:
            tell(f'the use of the space "{space.name}" is not known, so it is a {kind}. Change its "type" if need be.')
        room: Draft = {"name": space.name, "type": kind, "span": space.span}
        needs = room_type(space.like or kind)
        if space.measured and area:
            room["area"] = round(area * (share if abs(share - 1) <= FILLS_WITHIN else 1), 2)
        if needs.shaft:
            room["near"] = rounded(space.shape.centroid.coords[0])
        if windows and needs.daylight and not lit:
            room["daylight"] = False
        rooms.append((space.zone, room))
    return zoned(rooms)


def homes_in(floors: Sequence[Floor], indoors: Sequence[Sequence[Element]]) -> list[list[Element]]:
    """Return the groups of spaces that one can walk between without going outside."""
    graph: nx.Graph[Element] = nx.Graph()
    for level, (floor, own) in enumerate(zip(floors, indoors)):
        graph.add_nodes_from(own)
        walls = grown(union_of(floor.standing("wall")), JOINT_M / 3)
        ways = [hole_of(door, floor.survey) for door in floor.starting("door")]
        ways += [one.shape for one in floor.starting("opening") if not one.entity.HasFillings]
        for way in ways:
            nx.add_path(graph, [one for one in own if one.shape.dwithin(way.centroid, DOOR_REACH_M + JOINT_M)])
        for one, other in combinations(own, 2):
            if (
                one.shape.dwithin(other.shape, JOINT_M)
                and ((grown(one.shape, JOINT_M) & other.shape) - walls).area > LEAST_JOINT_M2
            ):
                graph.add_edge(one, other)
        for stair in floor.starting("stairs"):
            # Beside the stair may be other homes, so only the space that it is most in counts on each storey.
            well = grown(stair.shape, JOINT_M)
            near = [[one for one in storey if one.shape.intersects(well)] for storey in indoors[level : level + 2]]
            nx.add_path(graph, [max(some, key=lambda one: (one.shape & well).area) for some in near if some])
    groups = [sorted(group, key=lambda one: one.entity.id()) for group in nx.connected_components(graph)]
    return sorted(groups, key=lambda group: group[0].entity.id())
