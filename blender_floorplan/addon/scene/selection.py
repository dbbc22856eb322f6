"""The door, window, piece, room or wall that the user has hold of. It follows Blender's active object too."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Literal

import bpy

from solver_core import InputError
from solver_core.for_blender.edits import LISTS, Delete, DeleteWall, Door, Edit, Run, Sort, Window, by_id, wall_at
from solver_core.for_blender.geometry import XY
from solver_core.for_blender.records import ON_OUTLINE_M, Piece, Room
from solver_core.for_blender.solids import Walls

from ...building.ownership import ID, PART, STOREY
from ...building.stamps import stamp_of
from ..status import Key, building_at, key_of, redraw
from .buildings import FORMAT, active_building
from .showing import MOVABLE_PARTS, own_objects, plan_from, shown_variant

ROOM_PARTS = ("floor", "ceiling", "stairs", "railing", "lift_car")


@dataclass(frozen=True)
class Selection:
    """It holds no reference to data, so it outlives an undo or an edit."""

    building: Key
    level: int
    sort: Sort | Literal["wall"]
    id: str = ""
    at: XY = (0.0, 0.0)
    """A wall has no id, and is known by a point on it."""


@dataclass(frozen=True)
class Picked:
    """A selection as the plan on show has it."""

    selection: Selection
    walls: Walls
    thing: Room | Door | Window | Piece | Run

    @property
    def level(self) -> int:
        return self.selection.level

    @property
    def id(self) -> str:
        return self.selection.id

    def removal(self) -> Edit:
        if self.selection.sort == "wall":
            return DeleteWall(storey=self.level, at=self.selection.at)
        return Delete(storey=self.level, sort=self.selection.sort, id=self.id)


@dataclass
class _State:
    selection: Selection | None = None
    active: int = 0
    """The session's number for the object that was active and selected when this was last looked at."""


_state = _State()


def select(context: Any, selection: Selection | None) -> None:
    """Take hold of a thing, and select its objects in place of any others."""
    if context.mode == "OBJECT":
        for obj in context.selected_objects:
            obj.select_set(False)
        building = building_at(selection.building) if selection else None
        for obj in own_objects(building) if building else ():
            is_candidate = selection and obj.get(ID) == selection.id and obj.get(PART) != "ceiling"
            if is_candidate and selection_of(building, obj) == selection and obj.visible_get():
                obj.select_set(True)
                context.view_layer.objects.active = obj
    _state.selection, _state.active = selection, _active_number(context)
    redraw()


def follow_wall(start: XY, end: XY) -> None:
    """A wall that was selected at this point is now at that one."""
    if _state.selection and _state.selection.sort == "wall" and math.dist(_state.selection.at, start) < ON_OUTLINE_M:
        _state.selection = replace(_state.selection, at=end)


def selection_of(building: Any, obj: Any) -> Selection | None:
    """What a generated object of this building stands for."""
    stamp = stamp_of(obj)
    if not (stamp and stamp.building == building.name and ID in obj):
        return None
    if (named := bpy.data.objects.get(stamp.name)) not in (None, obj) and stamp_of(named) == stamp:
        return None  # It is the user's copy.
    sort = "room" if obj.get(PART) in ROOM_PARTS else MOVABLE_PARTS.get(obj.get(PART))
    return Selection(key_of(building), obj[STOREY], sort, obj[ID]) if sort else None


def picked(context: Any) -> Picked | None:
    building = active_building(context.scene)
    if not (building and building.variants and building.format <= FORMAT):
        return None
    if (active := _active_number(context)) != _state.active:
        _state.active = active
        # An edit may take the object away and leave the thing, as when a door becomes an opening.
        _state.selection = selection_of(building, context.view_layer.objects.active) if active else _state.selection
    if _state.selection is None or _state.selection.building != key_of(building):
        return None
    try:
        return _found(shown_variant(building).plan, _state.selection)
    except InputError:  # The panel says that the plan is damaged.
        return None


def _active_number(context: Any) -> int:
    obj = context.view_layer.objects.active
    return obj.session_uid if obj and obj.select_get() else 0


@lru_cache(maxsize=4)
def _found(text: str, selection: Selection) -> Picked | None:
    plan = plan_from(text)
    if selection.level >= len(plan.storeys):
        return None
    storey = plan.storeys[selection.level]
    if selection.sort == "wall":
        thing = wall_at(storey, selection.at)
    else:
        thing = by_id(getattr(storey, LISTS[selection.sort])).get(selection.id)
    return Picked(selection, Walls(plan, selection.level), thing) if thing else None
