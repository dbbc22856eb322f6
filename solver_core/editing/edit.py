"""`edit`: writes a change into a plan's brief, and makes the plan follow by the least change."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from floorplan_assets.catalogue import Size
from shapely.errors import GEOSException

from solver_core.editing import locks, openings, pieces, rooms, walls
from solver_core.editing.draft import RELEASED, Draft
from solver_core.errors import FloorplanError, InfeasibleError, InputError, NoPlanError
from solver_core.furnishing.furnisher import furnish
from solver_core.furnishing.vocabulary import DEFAULT_DENSITY
from solver_core.geometry.shapes import left_of, rounded
from solver_core.model.areas import target_of
from solver_core.model.brief import Brief
from solver_core.model.edits import (
    AddStorey,
    Delete,
    DeleteWall,
    DrawRoom,
    DrawWall,
    Edit,
    Lock,
    MoveWall,
    Release,
    SetDoor,
    SetFinish,
    SetPiece,
    SetRoom,
    SetStairs,
    SetWindow,
    SwapRooms,
    edits_from,
)
from solver_core.model.elements import Room
from solver_core.model.identity import with_id
from solver_core.model.plan import Note, Plan, Storey, is_furnished
from solver_core.model.reading import parse
from solver_core.model.site import Site
from solver_core.parts.wall_runs import wall_at
from solver_core.revising.building import Revision, has_house_rules
from solver_core.revising.storey import Reach
from solver_core.runtime.budget import Budget, budget_for
from solver_core.runtime.effort import DEFAULT_SOLVER
from solver_core.runtime.progress import Progress
from solver_core.runtime.refusal import Refusal, degenerate
from solver_core.solving import solve
from solver_core.validation.check import RELAXED, Fault, refusal_of, storey_faults
from solver_core.validation.house_rules import RULE
from solver_core.validation.notes import KEPT, added_notes, noted
from solver_core.validation.survey import Survey

RESIZED = "resized"
"""The kind of note that reports a target which has followed an edit."""
RESIZED_M2 = 0.05
BACK_OFF_M, MOST_TRIES = 0.05, 24
"""A wall that yields is tried this much less far each time, in no more than so many steps."""


def edit(
    plan: Plan,
    edits: Edit | Mapping[str, object] | Sequence[Edit | Mapping[str, object]],
    *,
    brief: Brief | None = None,
    density: float = DEFAULT_DENSITY,
    sizes: Mapping[str, Size] | None = None,
    effort: str = "normal",
    solver: str = DEFAULT_SOLVER,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> Plan:
    """The plan after one edit or several, such as {"action": "delete_wall", "at": [3, 2]}. Nothing else moves.

    An edit is written into the brief that the result holds, so it outlasts later solves. A newer `brief` is met first.
    A furnished plan stays so: `density` and `sizes` are those of `furnish`, for rooms that need new pieces.
    Raises InputError for an edit that makes no sense, and InfeasibleError or NoPlanError for one that cannot work.
    Their `marks` say where the things in conflict lie.
    """
    if not isinstance(plan, Plan):
        raise InputError(f"plan: expected a Plan, not a {type(plan).__name__}. Use solve or read_plan to get one.")
    changes = edits_from(edits)
    budget, furnished = budget_for(plan.seed, effort, time_limit), is_furnished(plan)

    def solved(brief: Brief, start: Plan) -> Plan:
        return solve(brief, start.seed, effort=effort, solver=solver, time_limit=time_limit, start=start)

    def dressed(result: Plan, start: Plan) -> Plan:
        return (
            furnish(result, result.seed, density=density, sizes=sizes, start=start)
            if furnished and result is not start
            else result
        )

    if brief is not None and brief != plan.brief:
        plan = dressed(solved(brief, plan), plan)
    notes: list[Note] = []
    for number, change in enumerate(changes):
        if progress:
            progress(number / len(changes), change.action.replace("_", " "))
        draft, result = _applied(plan, change, budget, solver, solved)
        plan = dressed(result, draft.start)
        notes += draft.notes
    passing = (RELEASED, RESIZED)
    return plan.model_copy(update={"notes": (*notes, *(note for note in plan.notes if note.kind not in passing))})


def _applied(
    plan: Plan, change: Edit, budget: Budget, solver: str, solved: Callable[[Brief, Plan], Plan]
) -> tuple[Draft, Plan]:
    if change.storey >= len(plan.storeys):
        raise InputError(f"The plan has storeys 0 to {len(plan.storeys) - 1}, not {change.storey}.")
    errors: list[FloorplanError] = []
    for one in _shorter_and_shorter(plan, change) if isinstance(change, MoveWall) and change.yielding else [change]:
        draft = Draft(plan, plan.brief, one.storey)
        try:
            _write(draft, one)
            brief = parse(type(draft.brief), draft.brief.stated(), "The edit")
            brief = brief.model_copy(update={"schema_address": plan.brief.schema_address})
            if draft.reach is Reach.BUILDING:
                return draft, solved(brief, draft.start)
            return draft, _settled(
                draft, Revision(brief, draft.start, plan.seed, budget, solver).plan(draft.reach), one
            )
        except Refusal as refusal:
            errors.append(_failure(draft, refusal))
        except (InfeasibleError, NoPlanError, InputError) as error:
            errors.append(error.marking([*error.marks, *draft.marks]))
        except GEOSException:
            errors.append(_failure(draft, degenerate()))
    raise errors[-1]


def _write(draft: Draft, change: Edit) -> None:
    if isinstance(change, Delete):
        _DELETERS[change.sort](draft, change.id)
    else:
        _WRITERS[type(change)](draft, change)


_DELETERS = {
    "room": rooms.delete_room,
    "door": openings.delete_door,
    "window": openings.delete_window,
    "piece": pieces.delete_piece,
}
_WRITERS: dict[type, Callable[[Draft, Any], None]] = {
    SetDoor: openings.set_door,
    SetWindow: openings.set_window,
    SetPiece: pieces.set_piece,
    MoveWall: walls.move_wall,
    DrawWall: walls.draw_wall,
    DeleteWall: walls.delete_wall,
    DrawRoom: rooms.draw_room,
    SwapRooms: rooms.swap_rooms,
    SetRoom: rooms.set_room,
    SetStairs: rooms.set_stairs,
    SetFinish: rooms.set_finish,
    AddStorey: rooms.add_storey,
    Lock: locks.lock,
    Release: locks.release,
}


def _shorter_and_shorter(plan: Plan, change: MoveWall) -> Iterator[MoveWall]:
    yield change
    if wall := wall_at(plan.storeys[change.storey], change.start):
        normal = left_of(*wall.ends)
        move = float(normal @ np.subtract(change.end, change.start))
        longest = min(
            abs(move), max(plan.storeys[change.storey].room(name).shape.length / 2 for name in wall.sides if name)
        )
        step = max(BACK_OFF_M, longest / MOST_TRIES)
        for length in np.arange(longest - step, walls.LEAST_MOVE_M, -step):
            yield change.model_copy(update={"end": rounded(change.start + np.sign(move) * length * normal)})


def _settled(draft: Draft, plan: Plan, change: Edit) -> Plan:
    """The plan whose brief asks for the areas that the edit has made, and keeps no pinned room without need."""
    draft.brief = plan.brief
    yielding = isinstance(change, MoveWall) and change.yielding
    for level, storey in enumerate(plan.storeys):
        for _ in draft.on(level) if storey is not draft.start.storeys[level] else ():
            _follow_areas(draft, storey)
            pinned = [room for room in storey.rooms if (level, room.name) in draft.pinned]
            for staying in _ever_more(draft, storey, pinned):
                if staying and yielding:
                    raise refusal_of(staying[0])
    if draft.brief == plan.brief:
        return plan
    others = tuple(note for note in plan.notes if note.kind not in (RELAXED, KEPT, RULE, "added", "proposed"))
    plan = plan.model_copy(update={"brief": draft.brief})
    return noted(plan, (*others, *added_notes(plan)), has_house_rules(plan))


def _ever_more(draft: Draft, storey: Storey, pinned: Sequence[Room]) -> Iterator[list[Fault]]:
    """Let the pinned rooms go, and take back those at fault, or else all, until none is. Yields the faults found."""
    names = frozenset(room.name for room in storey.rooms)
    for room in pinned:
        draft.let_go(room)
    while pinned and (faults := storey_faults(Survey(draft.site, storey, names))):
        yield faults
        blamed = [room for room in pinned if any(fault.room == room.name for fault in faults)] or pinned
        for room in blamed:
            draft.hold(with_id(room, None))
        pinned = [room for room in pinned if room not in blamed]


def _follow_areas(draft: Draft, storey: Storey) -> None:
    """A room that the edit has reshaped asks for its new area, so that no later solve pulls its walls back."""
    site, was = draft.site, {room.name: room.polygon for room in draft.storey.rooms}
    listed = {room.name: room for room in site.storey.leaves()}
    for room in storey.rooms:
        asked, area = listed.get(room.name), round(site.area_of(room), 2)
        if asked and was.get(room.name, room.polygon) != room.polygon:
            target = target_of(asked)
            if target and abs(target - area) > RESIZED_M2:
                draft.set_entry(room, area=area, size=None)
                text = f'"{room.name}" now asks for {area:.1f} m², in place of {target:.1f}.'
                draft.notes.append(Note(kind=RESIZED, text=text, storey=draft.level, room=room.name))


def _failure(draft: Draft, refusal: Refusal) -> NoPlanError:
    level = min(draft.level if refusal.storey is None else refusal.storey, len(draft.start.storeys) - 1)
    site = Site(draft.start.brief, level)
    marks = [site.mark(room) for room in draft.start.storeys[level].rooms if room.name in refusal.rooms]
    return NoPlanError(f"{site.label}: that edit cannot work: {refusal.reason}.").marking([*marks, *draft.marks])
