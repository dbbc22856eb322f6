"""Hands kept things back to the solver. This changes only the brief, so it works where the brief has no plan."""

from collections.abc import Iterable
from typing import Any

from solver_core.errors import InputError
from solver_core.model.brief import Brief
from solver_core.model.edits import Releasable, Release
from solver_core.model.identity import LISTS, by_id
from solver_core.model.keep import Keep
from solver_core.model.listing import with_entry, with_listed_rooms
from solver_core.model.plan import Plan
from solver_core.model.site import Site
from solver_core.model.values import did_you_mean

KEPT_LISTS = {str(sort): key for sort, key in LISTS.items()} | {"wall": "walls", "finish": "finishes"}
DELETED_LISTS = {"deleted_door": "doors", "deleted_window": "windows", "deleted_piece": "furniture"}


def listed_as(keep: Keep, sort: Releasable) -> tuple[Any, ...]:
    """The kept, or the deleted, things of one sort."""
    things: tuple[Any, ...] = (
        getattr(keep, KEPT_LISTS[sort]) if sort in KEPT_LISTS else getattr(keep.deleted, DELETED_LISTS[sort])
    )
    return things


def released(brief: Brief, edit: Release, plan: Plan | None) -> Brief:
    """The brief without what the edit releases. An id is that of an element of the plan. Raises InputError."""
    if edit.sort is None:
        for level, storey in enumerate(brief.storeys):
            brief = _without_rooms(brief, level, [room.name for room in storey.keep.rooms], plan)
            # Finishes are no constraint on the solver, and are taken off one by one.
            brief = brief.with_storey(level, keep=Keep(finishes=storey.keep.finishes))
        return brief
    if edit.storey >= len(brief.storeys):
        raise InputError(f"The brief has storeys 0 to {len(brief.storeys) - 1}, not {edit.storey}.")
    keep = brief.storeys[edit.storey].keep
    things, chosen = listed_as(keep, edit.sort), _chosen(Site(brief, edit.storey), edit, edit.sort, plan)
    if edit.sort == "room":
        return _without_rooms(brief, edit.storey, [things[index].name for index in chosen], plan)
    left = tuple(thing for index, thing in enumerate(things) if index not in chosen)
    if edit.sort in KEPT_LISTS:
        return brief.with_storey(edit.storey, keep=keep.model_copy(update={KEPT_LISTS[edit.sort]: left}))
    deleted = keep.deleted.model_copy(update={DELETED_LISTS[edit.sort]: left})
    return brief.with_storey(edit.storey, keep=keep.model_copy(update={"deleted": deleted}))


def _chosen(site: Site, edit: Release, sort: Releasable, plan: Plan | None) -> list[int]:
    """The places, in the list that the edit names, of the things to release."""
    keep = site.storey.keep
    if edit.id is None:
        count = len(listed_as(keep, sort))
        if edit.index is not None and edit.index >= count:
            raise InputError(f"{site.label} has {count} in that list, so there is no number {edit.index}.")
        return list(range(count)) if edit.index is None else [edit.index]
    if sort not in LISTS:
        raise InputError(f'A {sort.replace("_", " ")} has no id. Give its "index".')
    planned = getattr(plan.storeys[site.level], KEPT_LISTS[sort]) if plan and site.level < len(plan.storeys) else ()
    known = by_id(planned)
    if sort == "room":
        known |= {room.name: room for room in (*planned, *keep.rooms)}
    if edit.id not in known:
        raise InputError(f'{site.label}: no {sort} has the id "{edit.id}". {did_you_mean(edit.id, known)}')
    return [] if (index := keep.index_of(known[edit.id])) is None else [index]


def _without_rooms(brief: Brief, level: int, names: Iterable[str], plan: Plan | None) -> Brief:
    """A kept room need not be listed, so one that is not is listed now, lest it vanish. A shaft goes on all storeys."""
    for name in names:
        is_shaft = (own := Site(brief, level).kept.get(name)) is not None and own.kind.shaft
        for at in range(len(brief.storeys)) if is_shaft else [level]:
            site = Site(brief, at)
            if (room := site.kept.get(name)) is None:
                continue
            if site.storey.rooms and not room.kind.circulation:
                brief = brief.with_storey(at, rooms=with_entry(site, room))
            elif plan and not site.storey.rooms and site.open_floor.is_empty:
                brief = with_listed_rooms(brief, plan)
            keep = site.storey.keep
            rooms = tuple(one for one in keep.rooms if one.name != name)
            brief = brief.with_storey(at, keep=keep.model_copy(update={"rooms": rooms}))
    return brief
