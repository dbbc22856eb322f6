"""A timer that turns into edits what happens outside our tools: G, R, S and X on objects, and typing in fields."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import bpy
from bpy.app.handlers import persistent

from solver_core import InputError
from solver_core.for_blender.edits import Edit

from ...building.ownership import PART
from ...building.stamps import STAMP
from ...worker.client import WORKER
from ..operators.edits import start_edits
from ..operators.waiting import other_modal_runs
from ..scene.buildings import FORMAT, active_building
from ..scene.following import object_edits, put_back
from ..scene.selection import selection_of
from ..scene.showing import MOVABLE_PARTS, refresh
from ..status import key_of, set_status, status_of
from .fields import settled_edits

LOOK_EVERY_S = 0.1
OWN_STEPS = ("TRANSFORM_OT", "OBJECT_OT_delete", "OUTLINER_OT_delete")
"""The undo step of these operators is taken back, so that the edit's takes its place."""


@dataclass
class _Watch:
    stirred: bool = False
    """Whether objects may have changed since the last look."""
    resumed: bool = True
    """Whether undo, redo or loading has brought back a state, in which nothing is the user's new work."""
    known: Sequence[Edit] = ()
    """These edits were implied by the objects at the last look, so they are not tried again."""
    operator: int = 0
    """This tells the newest operator at the last look."""
    others: int = 0
    """The scene had this many objects besides doors, windows and pieces."""
    putting_back: Sequence[Edit] = ()
    """The objects of these edits are put back if the edits are refused."""


_watch = _Watch()


@persistent
def notice(scene: Any, graph: Any) -> None:
    _watch.stirred |= graph.id_type_updated("OBJECT") or graph.id_type_updated("COLLECTION")


def start_afresh() -> None:
    _watch.resumed, _watch.putting_back = True, ()


def look() -> float:
    context: Any = bpy.context
    building, windows = active_building(context.scene) if context.scene else None, context.window_manager.windows
    if not (building and building.variants and building.format <= FORMAT and windows):
        return LOOK_EVERY_S
    if WORKER.job or other_modal_runs(context) or context.mode != "OBJECT":
        return LOOK_EVERY_S
    with context.temp_override(window=context.window or windows[0]), suppress(InputError):
        if _watch.putting_back:
            _restore(building)
        elif edits := settled_edits():
            start_edits(edits)
        elif _watch.stirred or _watch.resumed:
            _follow(context, building)
    return LOOK_EVERY_S


def _follow(context: Any, building: Any) -> None:
    last = next(reversed(context.window_manager.operators), None)
    is_new, _watch.operator = (
        last is not None and last.as_pointer() != _watch.operator,
        last.as_pointer() if last else 0,
    )
    resumed, known, _watch.known = _watch.resumed, _watch.known, object_edits(building)
    others, _watch.others = _watch.others, _count_of_others(context)
    _watch.stirred = _watch.resumed = False
    edits = [edit for edit in _watch.known if edit not in known]
    if resumed or not edits:
        return
    operators: Any = bpy.ops
    is_own_step = is_new and last is not None and last.bl_idname.startswith(OWN_STEPS)
    if is_own_step and _touched_only(context, building, others) and operators.ed.undo.poll():
        operators.ed.undo()
    else:
        _watch.putting_back = edits
    start_edits(edits)


def _touched_only(context: Any, building: Any, others: int) -> bool:
    """Whether the last step changed nothing but this building's doors, windows and pieces."""
    movable = all(obj.get(PART) in MOVABLE_PARTS and selection_of(building, obj) for obj in context.selected_objects)
    return movable and others == _count_of_others(context)


def _count_of_others(context: Any) -> int:
    return sum(obj.get(PART) not in MOVABLE_PARTS or STAMP not in obj for obj in context.scene.objects)


def _restore(building: Any) -> None:
    """After an edit that was refused, the objects return to the plan, which stands."""
    edits, _watch.putting_back, status = _watch.putting_back, (), status_of(building)
    if status.failure:
        put_back(building, edits)
        refresh(building)
        set_status(key_of(building), status)
