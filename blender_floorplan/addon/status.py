"""What the panel and overlay say about each building: progress, a failure, or warnings. None of it is saved."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import bpy

from solver_core import FloorplanError, InfeasibleError
from solver_core.for_blender.edits import Mark

Key = tuple[int, str]


@dataclass(frozen=True)
class Status:
    share: float | None = None
    """Of the solve that is running, if one is."""
    words: str = ""
    failure: str = ""
    conflicts: tuple[str, ...] = ()
    """The rooms to blame for the failure."""
    warnings: tuple[str, ...] = ()
    marks: tuple[Mark, ...] = ()
    """Where the things to blame lie."""


_statuses: dict[Key, Status] = {}


def key_of(building: Any) -> Key:
    """Unlike a reference to the building, this outlives an undo."""
    return building.id_data.session_uid, building.name


def building_at(key: Key) -> Any:
    """None if it is no longer in the current scene."""
    scene: Any = bpy.context.scene
    return scene.floorplan.buildings.get(key[1]) if scene.session_uid == key[0] else None


def status_of(building: Any) -> Status:
    return _statuses.get(key_of(building), Status())


def set_status(key: Key, status: Status) -> None:
    _statuses[key] = status
    redraw()


def set_failure(key: Key, error: FloorplanError) -> None:
    rooms = error.rooms if isinstance(error, InfeasibleError) else ()
    set_status(key, Status(failure=str(error), conflicts=rooms, marks=error.marks))


def add_warnings(building: Any, texts: Iterable[str]) -> None:
    status = status_of(building)
    set_status(key_of(building), replace(status, warnings=tuple(dict.fromkeys([*status.warnings, *texts]))))


def forget_statuses() -> None:
    _statuses.clear()


def redraw() -> None:
    for manager in bpy.data.window_managers:
        for area in (area for window in manager.windows for area in window.screen.areas):
            if area.type == "VIEW_3D":
                area.tag_redraw()
