"""Reports the house rules that gave way. These are notes, not faults."""

import math
from collections.abc import Iterator
from operator import sub

import shapely

from solver_core.geometry.segments import boundary_segments, segments_of, shared_lengths
from solver_core.geometry.shapes import width_of
from solver_core.model.plan import Note, Plan
from solver_core.model.room_list import RoomBrief
from solver_core.model.site import Site
from solver_core.model.vocabulary.room_types import room_type
from solver_core.parts.walls import Walls
from solver_core.parts.ways_out import ways_out
from solver_core.prices.wishes import ADJOINING_M, LineWish, NeighbourWish, Wishing, bearing_faces, every_wish

RULE = "rule"
"""The kind of these notes."""


def rule_notes(plan: Plan) -> Iterator[Note]:
    for level in range(len(plan.storeys)):
        for room, words in dict.fromkeys(_given_way(plan, level)):
            yield Note(kind=RULE, text=f'A default rule gave way: "{room}" {words}.', storey=level, room=room)


def default_notes(plan: Plan) -> Iterator[Note]:
    """The defaults that gave way in any kind of building: a type's width or window, and the second way out."""
    for level, storey in enumerate(plan.storeys):
        site = Site(plan.brief, level)
        for room in storey.rooms:
            usual, words = room_type(plan.brief.type_for(room.type)).min_width, []
            eased = site.rooms.get(room.name) or site.eased(RoomBrief.of(room))
            if eased.kind.min_width < usual and (width := width_of(room.shape)) < usual:
                words.append(f"is {width:.2f} m wide, where its type usually has {usual:g} m")
            words += ["has no window, since the floor has too little facade"] * room.windowless
            for text in words:
                yield Note(kind=RULE, text=f'A default gave way: "{room.name}" {text}.', storey=level, room=room.name)
        if site.needs_two_ways_out and ways_out(site, storey) < 2:
            text = "A default gave way: a storey for so many people should have two ways out, and this has one."
            yield Note(kind=RULE, text=text, storey=level)


def _given_way(plan: Plan, level: int) -> Iterator[tuple[str, str]]:
    site, storey, rules = Site(plan.brief, level), plan.storeys[level], plan.brief.rules
    floors = {room.name: room.shape - site.fixed for room in storey.rooms}
    edges = {name: boundary_segments([floor])[0] for name, floor in floors.items()}
    rooms = [site.rooms.get(room.name) or RoomBrief.of(room) for room in storey.rooms]
    glazed = shapely.MultiLineString([window.segment for window in storey.windows])
    wishes = [wish for wish in every_wish(Wishing(site, rooms)) if wish.unmet]
    for wish in (wish for wish in wishes if isinstance(wish, LineWish)):
        lines = (
            glazed if wish.lines is None or (wish.lines is site.glazable and not site.storey.windows) else wish.lines
        )
        length = max(shared_lengths(edges[name], segments_of(lines), 0.04).sum() for name in wish.rooms)
        if length > 0.3 if wish.length is None else length < 0.9 * wish.length:
            yield wish.rooms[0], wish.unmet
    for pair in (wish for wish in wishes if isinstance(wish, NeighbourWish)):
        if pair.together != any(
            shared_lengths(edges[pair.room], edges[name]).sum() >= 0.9 * ADJOINING_M for name in pair.others
        ):
            yield pair.room, pair.unmet
    for faces in bearing_faces(site):
        for name in edges:
            if all(shared_lengths(edges[name], segments_of(face)).sum() > 0.8 for face in faces):
                yield name, "has a bearing wall standing in it"
    entered = [storey.room(name) for door in storey.doors if door.kind == "entrance" for name in door.rooms if name]
    owed = [room for room in storey.rooms if rules.need("front_door", room.type) == "required"]
    for room in entered:
        if rules.need("front_door", room.type) == "forbidden" or (
            owed and room not in owed and not room.kind.front_room
        ):
            yield room.name, "has the front door"
    for asked in rooms if not site.storey.windows else ():
        own = [window for window in storey.windows if window.room == asked.name]
        glass = sum(math.dist(*window.segment) * abs(sub(*Walls(plan, level).window_heights(window))) for window in own)
        if asked.needs_daylight and own and glass < 0.97 * rules.glazing * floors[asked.name].area:
            yield asked.name, f"has glazing below {rules.glazing:.0%} of its floor"
