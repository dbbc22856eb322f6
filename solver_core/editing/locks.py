"""The edits that keep a thing as it is, or hand it back to the solver."""

from solver_core.editing.draft import Draft
from solver_core.errors import InputError
from solver_core.layout.openings.standing_windows import overlaps
from solver_core.model.edits import Lock, Release
from solver_core.model.identity import LISTS, with_id
from solver_core.model.keep import KeptWall
from solver_core.model.releasing import released
from solver_core.parts.wall_runs import wall_at
from solver_core.revising.storey import Reach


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
    draft.brief = released(draft.brief, edit, draft.start)
