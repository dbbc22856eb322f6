"""The edits that keep a thing as it is, or hand it back to the solver."""

from collections.abc import Sequence
from typing import cast

from solver_core.editing.draft import Draft
from solver_core.errors import InputError
from solver_core.layout.openings.standing_windows import overlaps
from solver_core.model.edits import Lock, Release
from solver_core.model.identity import LISTS, Sort, with_id
from solver_core.model.keep import Keep, KeptWall
from solver_core.parts.wall_runs import wall_at
from solver_core.revising.storey import Reach

KEPT_LISTS = {
    "room": "rooms",
    "wall": "walls",
    "door": "doors",
    "window": "windows",
    "piece": "furniture",
    "finish": "finishes",
}
DELETED_LISTS = {"deleted_door": "doors", "deleted_window": "windows", "deleted_piece": "furniture"}


def lock(draft: Draft, edit: Lock) -> None:
    if edit.sort == "wall":
        wall = wall_at(draft.storey, edit.at) if edit.at else None
        if wall is None or wall.sides[1] is None:
            raise InputError('To keep a wall, give a point "at" a wall between two rooms.')
        others = [one for one in draft.keep.walls if not overlaps(one.segment, [wall.segment])]
        draft.set_kept(walls=[*others, KeptWall(segment=wall.segment)])
    elif edit.sort == "room":
        room = draft.room(edit.id or "")
        for _ in draft.each_storey_of(room):
            draft.hold(with_id(draft.room(room.name), None))
    else:
        draft.hold(draft.element(getattr(draft.storey, LISTS[edit.sort]), edit.id, edit.sort))


def release(draft: Draft, edit: Release) -> None:
    draft.reach = Reach.BUILDING
    if edit.sort is None:
        for level in range(len(draft.brief.storeys)):
            for _ in draft.on(level):
                _release_rooms(draft, list(draft.site.kept))
                # Finishes are no constraint on the solver, and are taken off one by one.
                draft.ask(keep=Keep(finishes=draft.keep.finishes))
        return
    owner, key = (
        (draft.keep, KEPT_LISTS[edit.sort])
        if edit.sort in KEPT_LISTS
        else (draft.keep.deleted, DELETED_LISTS[edit.sort])
    )
    items = getattr(owner, key)
    chosen = _chosen(draft, edit, len(items))
    if edit.sort == "room":
        _release_rooms(draft, [items[index].name for index in chosen])
    else:
        left = [item for index, item in enumerate(items) if index not in chosen]
        (draft.set_kept if edit.sort in KEPT_LISTS else draft.set_deleted)(**{key: left})


def _chosen(draft: Draft, edit: Release, count: int) -> list[int]:
    """The places, in the list that the edit names, of the things to release."""
    if edit.id is None:
        if edit.index is not None and edit.index >= count:
            raise InputError(f"{draft.site.label} has {count} in that list, so there is no number {edit.index}.")
        return list(range(count)) if edit.index is None else [edit.index]
    if edit.sort not in LISTS:
        raise InputError(f'A {edit.sort} has no id. Give its "index".')
    sort = cast(Sort, edit.sort)
    element = (
        draft.room(edit.id) if sort == "room" else draft.element(getattr(draft.storey, LISTS[sort]), edit.id, sort)
    )
    return [] if (index := draft.keep.index_of(element)) is None else [index]


def _release_rooms(draft: Draft, names: Sequence[str]) -> None:
    """A kept room need not be listed, so one that is not is listed now, lest it vanish."""
    for name in names:
        for _ in draft.each_storey_of(draft.room(name)):
            room, given = draft.room(name), draft.site.storey
            if not given.rooms and len(given.keep.rooms) == len(draft.storey.rooms):
                draft.list_rooms()
            elif given.rooms and not room.kind.circulation:
                draft.set_entry(room)
            draft.let_go(room)
