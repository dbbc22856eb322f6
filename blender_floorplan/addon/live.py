"""Live mode: a timer that solves again once an edit of the active building has settled."""

import json
from dataclasses import dataclass
from typing import Any

import bpy

from solver_core import InputError

from ..worker.client import WORKER
from .operators.waiting import other_modal_runs
from .scene.buildings import active_building
from .scene.gathering import brief_data, brief_of
from .scene.showing import shown_plan
from .status import Key, key_of

LOOK_EVERY_S = 0.25


@dataclass
class _Watch:
    key: Key | None = None
    seen: str = ""
    solved: str = ""


_watch = _Watch()


def start_afresh() -> None:
    """After undo, redo or loading, the brief counts as solved. Solving it would end the redo history."""
    _watch.key = None


def look() -> float:
    context: Any = bpy.context
    building = active_building(context.scene) if context.scene else None
    if not (building and building.live and context.window_manager.windows):
        _watch.key, _watch.seen, _watch.solved = building and key_of(building), "", ""
        return LOOK_EVERY_S
    if WORKER.job or other_modal_runs(context):
        return LOOK_EVERY_S
    previous, _watch.seen = _watch.seen, _state_of(building)
    if _watch.key != key_of(building):
        _watch.key, _watch.solved = key_of(building), _watch.seen
    if previous == _watch.seen != _watch.solved:
        _watch.solved = _watch.seen
        operators: Any = bpy.ops
        with context.temp_override(window=context.window or context.window_manager.windows[0]):
            if operators.floorplan.generate.poll() and not _is_met(building):
                operators.floorplan.generate("INVOKE_DEFAULT", stay_close=True)
    return LOOK_EVERY_S


def _is_met(building: Any) -> bool:
    """Whether the plan on show is of this very brief, as it is after an edit, which then needs no second undo step."""
    try:
        return bool(building.variants) and brief_of(building) == shown_plan(building).brief
    except InputError:  # Solving reports it.
        return False


def _state_of(building: Any) -> str:
    try:
        data = brief_data(building)
    except InputError as error:
        return str(error)
    return json.dumps([{key: value for key, value in data.items() if key != "name"}, building.effort])
