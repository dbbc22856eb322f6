"""Poses a storey of a finished plan as a problem again, and puts the result back."""

from collections.abc import Iterable
from dataclasses import replace

import shapely

from solver_core.geometry.cleaning import Layout, whole_rooms
from solver_core.geometry.frame import Frame
from solver_core.layout.problem.links import asked_links, plan_links
from solver_core.layout.problem.posing import Stage
from solver_core.layout.problem.programme import Programme
from solver_core.model.identity import stamped_storey
from solver_core.model.listing import in_zones
from solver_core.model.plan import Note, Plan, Storey
from solver_core.model.room_list import RoomBrief
from solver_core.model.site import Site
from solver_core.runtime.refusal import Refusal
from solver_core.validation.check import RELAXED
from solver_core.validation.house_rules import RULE
from solver_core.validation.notes import KEPT


def staged(plan: Plan, level: int, names: list[str]) -> tuple[Stage, Programme]:
    """The storey as a problem again, with its entrance, its shafts and its tall and kept rooms held in place."""
    storey, given = plan.storeys[level], plan.brief.storeys[level]
    entrance = given.entrance or next((door.segment for door in storey.doors if door.kind == "entrance"), None)
    site = Site(plan.brief, level).with_storey(entrance=entrance)
    rooms = [site.rooms.get(room.name) or RoomBrief.of(room, room.shape.area) for room in storey.rooms]
    fitted = Frame.fitted(shapely.MultiPolygon([storey.room(name).shape for name in names] or [site.outline]))
    frame = replace(fitted, origin=Frame.fitted(site.outline).origin)
    site = (
        site
        if given.rooms
        else site.with_storey(rooms=in_zones(rooms, {room.name: room.zone for room in storey.rooms}))
    )
    before = stamped_storey(storey)
    tall = {room.name for room in rooms if room.span > 1}
    still = {room.name: room for room in before.rooms if room.kind.shaft or room.kind.void or room.name in tall}
    stage = Stage(site, frame, still=still, before=before)
    # Among zones the plan's own doors say who is entered from where. So they do for rooms that cannot move.
    zoned = any(room.zone for room in storey.rooms)
    standing = [door for door in stage.standing_doors if zoned or any(name in stage.held for name in door.rooms)]
    try:
        links = plan_links(site, rooms, stage.held, standing)
    except Refusal:
        links = asked_links(site)
    return stage, Programme(tuple(rooms), tuple(links))


def with_storey(plan: Plan, level: int, storey: Storey) -> tuple[Plan, tuple[Note, ...]]:
    storeys = (*plan.storeys[:level], storey, *plan.storeys[level + 1 :])
    return plan.model_copy(update={"storeys": storeys}), tuple(
        note for note in plan.notes if note.kind not in (RELAXED, RULE, KEPT)
    )


def layout_of(stage: Stage, storey: Storey, names: Iterable[str]) -> Layout | None:
    """These rooms of a storey in the stage's frame. None if one has no floor."""
    floors = {name: stage.frame.shape_in(storey.room(name).shape - stage.site.fixed) for name in names}
    return whole_rooms(floors, stage.floor)
