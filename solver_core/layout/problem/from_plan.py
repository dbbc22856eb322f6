"""Poses a storey of a finished plan as a problem again, and puts the result back."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import shapely

from solver_core.geometry.cleaning import Layout, whole_rooms
from solver_core.geometry.frame import Frame
from solver_core.layout.problem.links import asked_links, plan_links
from solver_core.layout.problem.posing import NO_LINES, Shaft, Stage
from solver_core.layout.problem.problem import Link
from solver_core.layout.problem.programme import Programme
from solver_core.model.brief import RoomBrief
from solver_core.model.plan import Note, Plan, Storey
from solver_core.model.site import Site
from solver_core.runtime.refusal import Refusal
from solver_core.validation.check import RELAXED
from solver_core.validation.house_rules import RULE


def staged(plan: Plan, level: int, names: list[str]) -> tuple[Stage, Programme]:
    """The storey as a problem again, with its entrance and shafts held where the plan has them."""
    storey, given = plan.storeys[level], plan.brief.storeys[level]
    entrance = given.entrance or next((door.segment for door in storey.doors if door.kind == "entrance"), None)
    asked = {room.name: room for room in given.leaves()}
    rooms = [
        asked.get(room.name) or RoomBrief(name=room.name, type=room.type, area=room.shape.area) for room in storey.rooms
    ]
    site = Site(plan.brief, level).with_storey(entrance=entrance)
    fitted = Frame.fitted(shapely.MultiPolygon([storey.room(name).shape for name in names] or [site.outline]))
    frame = replace(fitted, origin=Frame.fitted(site.outline).origin)
    if any(room.zone for room in storey.rooms):
        # Among zones the plan's own doors say who is entered from where.
        pairs = {door.rooms: door.kind == "opening" for door in storey.doors}
        links = [Link(here, {there: 0}, opening) for (here, there), opening in pairs.items() if here and there]
    else:
        try:
            links = plan_links(site, rooms)
        except Refusal:
            links = asked_links(site)
    shafts = []
    for room in (room for room in storey.rooms if room.kind.shaft):
        doors = storey.doors_of(room.name)
        ends = frame.points_in(np.reshape([door.segment for door in doors], (-1, 2, 2)))
        beside = storey.beside(room.name)
        links = [link for link in links if room.name not in (link.room, *link.others)]
        links += [Link(other, {room.name: 0}) for other in beside]
        shafts.append(Shaft(room.name, frame.shape_in(room.shape), ends, ends if len(beside) > 1 else NO_LINES))
    return Stage(site, frame, tuple(shafts)), Programme(tuple(rooms), tuple(links))


def keeping(before: Storey, after: Storey, names: list[str]) -> Storey:
    """What belongs to the refined rooms from `after`, and the rest from `before`."""
    changed = set(names)
    doors = [door for door in before.doors if changed.isdisjoint(door.rooms)]
    doors += [door for door in after.doors if not changed.isdisjoint(door.rooms)]
    moved = {name for door in doors if door not in before.doors for name in door.rooms}
    return before.model_copy(
        update={
            "rooms": tuple(
                after.room(room.name).model_copy(update={"zone": room.zone}) if room.name in changed else room
                for room in before.rooms
            ),
            "doors": tuple(doors),
            "windows": tuple(
                window
                for source, own in ((before, False), (after, True))
                for window in source.windows
                if (window.room in changed) == own
            ),
            "furniture": tuple(piece for piece in before.furniture if piece.room not in changed | moved),
        }
    )


def with_storey(plan: Plan, level: int, storey: Storey) -> tuple[Plan, tuple[Note, ...]]:
    storeys = (*plan.storeys[:level], storey, *plan.storeys[level + 1 :])
    return plan.model_copy(update={"storeys": storeys}), tuple(
        note for note in plan.notes if note.kind not in (RELAXED, RULE)
    )


def layout_of(stage: Stage, storey: Storey, names: Iterable[str]) -> Layout | None:
    """These rooms of a storey in the stage's frame. None if one has no floor."""
    floors = {name: stage.frame.shape_in(storey.room(name).shape - stage.site.fixed) for name in names}
    return whole_rooms(floors, stage.floor)
