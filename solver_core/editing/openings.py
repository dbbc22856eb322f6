"""The edits of doors and windows."""

import math
from collections.abc import Sequence

from solver_core.editing.draft import Draft
from solver_core.errors import InputError, Mark
from solver_core.layout.openings.given_doors import like
from solver_core.layout.problem.predecessors import is_entrance_of
from solver_core.model.edits import SetDoor, SetWindow
from solver_core.model.elements import Door, Element, Window
from solver_core.model.identity import ids_of, new_id, stamped
from solver_core.model.keep import DeletedDoor, DeletedWindow, at
from solver_core.model.opening_types import WINDOW_TYPES
from solver_core.model.values import Segment
from solver_core.parts.wall_runs import Run, place_in_wall
from solver_core.parts.walls import Walls

NARROWEST_M, LOWEST_M = 0.3, 0.2
"""No door or window is narrower than the first, and no window is less tall than the second."""
CURTAIN_RIM_M = 0.1
"""A curtain wall stops this far from the floor and the ceiling."""
UNSET = ("type", "automatic"), ("asset", "")


def set_door(draft: Draft, edit: SetDoor) -> None:
    storey, site = draft.storey, draft.site
    old = draft.element(storey.doors, edit.id, "door") if edit.id else None
    if old and old.kind != "opening":  # A door that states no swing keeps the one that it is shown with.
        old = old.model_copy(update=dict(zip(("hinge", "opens_into"), old.swing)))
    door = old
    if edit.segment:
        segment, run = _placed(draft, edit.segment, "door")
        same_sides = old and {*old.rooms} == {*run.sides}
        kind = old.kind if old and (None in old.rooms) == (None in run.sides) else "door"
        one = (
            old.id
            if old
            else _new_id(storey.doors, " / ".join(side or "outdoors" for side in run.sides), draft.keep.doors)
        )
        door = Door(id=one, rooms=old.rooms if old and same_sides else run.sides, segment=segment, kind=kind)
        door = like(door, old) if old else door
    if door is None:
        raise InputError('A new door needs a "segment".')
    door = door.model_copy(update=edit.model_dump(include={"kind", "hinge", "opens_into"}, exclude_none=True))
    door = door.model_copy(update=_looks(edit))
    if door.make.balcony and None not in door.rooms:
        raise InputError("A balcony's door must be in an outer wall.")
    if door.kind == "opening":
        door = door.model_copy(update={"hinge": None, "opens_into": None})
    if door.kind == "entrance" and (None not in door.rooms or not site.is_ground):
        raise InputError("An entrance must be in an outer wall of the ground storey.")
    draft.marks.append(site.mark(door))
    if old and site.storey.entrance and is_entrance_of(site, old):
        draft.ask(entrance=door.segment if door.kind == "entrance" else None)
    draft.hold(door, old)
    if old and {*old.rooms} != {*door.rooms} and old.kind != "entrance":
        _bar(draft, old)
    pair = {*door.rooms}
    if not any({*other.rooms} == pair for other in storey.doors):
        draft.set_deleted(doors=[one for one in draft.keep.deleted.doors if {*one.rooms} != pair])
    draft.overrule(lambda *names: {*names} == pair, "apart", *["open"] * (door.kind != "opening" and bool(old)))


def delete_door(draft: Draft, one: str) -> None:
    door = draft.element(draft.storey.doors, one, "door")
    draft.marks.append(draft.site.mark(door))
    if door.kind == "entrance":
        if sum(other.kind == "entrance" for other in draft.storey.doors) < 2:
            raise InputError("That is the only entrance. Move it, or first make another door an entrance.")
        if is_entrance_of(draft.site, door):
            draft.ask(entrance=None)
    draft.let_go(door)
    draft.restate(doors=[other for other in stamped(draft.storey.doors) if other.id != one])
    if door.kind != "entrance":
        _bar(draft, door)


def _bar(draft: Draft, door: Door) -> None:
    """Remember that a door is gone. Other doors between the same rooms are kept, since they would be barred too."""
    pair = {*door.rooms}
    others = [other for other in stamped(draft.storey.doors) if {*other.rooms} == pair and other.id != door.id]
    for other in (other for other in others if other.kind != "entrance" and not draft.keep.holds(other)):
        draft.hold(other)
    if not draft.keep.bars(*door.rooms):
        draft.set_deleted(doors=[*draft.keep.deleted.doors, DeletedDoor(rooms=door.rooms)])
    draft.overrule(
        lambda *names: {*names} == pair,
        *["connect"] * (not others),
        *["open"] * all(one.kind != "opening" for one in others),
    )


def set_window(draft: Draft, edit: SetWindow) -> None:
    windows = draft.storey.windows
    old = draft.element(windows, edit.id, "window") if edit.id else None
    window = old
    if edit.segment:
        segment, run = _placed(draft, edit.segment, "window")
        one = old.id if old else _new_id(windows, run.sides[0], draft.keep.windows)
        place = {"id": one, "room": run.sides[0], "segment": segment}
        window = old.model_copy(update=place) if old else Window.model_validate(place)
    if window is None:
        raise InputError('A new window needs a "segment".')
    ceiling = draft.brief.clear_height(draft.level)
    if edit.type in WINDOW_TYPES and WINDOW_TYPES[edit.type].spandrels:
        window = window.model_copy(update={"sill": CURTAIN_RIM_M, "head": round(ceiling - CURTAIN_RIM_M, 3)})
    window = window.model_copy(update=edit.model_dump(include={"sill", "head"}, exclude_none=True) | _looks(edit))
    sill, head = Walls(draft.start, draft.level).window_heights(window)
    if not sill + LOWEST_M <= head <= ceiling:
        raise InputError(
            f"A window's head must be {LOWEST_M:g} m above its sill, and below the ceiling at {ceiling:g} m."
        )
    draft.marks.append(draft.site.mark(window))
    if old and not draft.keep.holds(old):
        _forget(draft, old)
    draft.hold(window, old)


def delete_window(draft: Draft, one: str) -> None:
    window = draft.element(draft.storey.windows, one, "window")
    draft.let_go(window)
    _forget(draft, window)


def _looks(edit: SetDoor | SetWindow) -> dict[str, str | None]:
    stated = edit.model_dump(include={"type", "asset"}, exclude_none=True)
    return {key: None if (key, value) in UNSET else value for key, value in stated.items()}


def _forget(draft: Draft, window: Window) -> None:
    draft.set_deleted(windows=[*draft.keep.deleted.windows, DeletedWindow(room=window.room, segment=window.segment)])


def _placed(draft: Draft, segment: Segment, sort: str) -> tuple[Segment, Run]:
    found = place_in_wall(draft.storey, draft.brief.dimensions, segment, outer=sort == "window")
    if math.dist(*segment) < NARROWEST_M:
        raise InputError(f"A {sort} must be at least {NARROWEST_M:g} m wide.")
    if found is None:
        wall = "outer wall" if sort == "window" else "wall"
        error = InputError(f"No {wall} {at(segment)} is long enough for a {sort} {math.dist(*segment):.2f} m wide.")
        raise error.marking([Mark(draft.level, segment)])
    return found


def _new_id(elements: Sequence[Element], stem: str, kept: Sequence[Element]) -> str:
    return new_id(stem, {*ids_of(elements), *(one.id for one in kept)})
