"""Reads as edits what the user has done to generated doors, windows and pieces with Blender's own tools."""

import json
import math
from collections.abc import Iterable
from typing import Any

from mathutils import Matrix, Vector

from solver_core import Plan
from solver_core.for_blender.edits import (
    LISTS,
    Delete,
    Door,
    Edit,
    SetDoor,
    SetPiece,
    SetWindow,
    Window,
    by_id,
    room_at,
)
from solver_core.for_blender.furniture import item_of, rests_on
from solver_core.for_blender.geometry import DECIMALS, XY, rounded
from solver_core.for_blender.records import Piece
from solver_core.for_blender.solids import Walls

from ...building.ownership import ID, PART, STOREY
from ...building.stamps import SAME_PLACE, UNSTAMPED, Stamp, originals_of
from .showing import MOVABLE_PARTS, shown_plan

UPRIGHT = 0.999
"""An object whose z axis has less than this of the vertical is tilted, which no plan can say."""
LEAST_MOVE_M = 0.002


def object_edits(building: Any) -> list[Edit]:
    """The edits that would bring the plan in line with the objects.

    Objects that are animated, tilted or hung from others are left to the user, as are pieces taken outdoors. So is a
    storey whose walls have been moved or deleted, since that was not meant for its doors.
    """
    if not (building.variants and building.root):
        return []
    plan, objects = shown_plan(building), originals_of(building.id_data, building.name)[0]
    walled = {obj.get(STOREY) for obj, stamp in objects.values() if obj.get(PART) == "wall" and not stamp.is_moved(obj)}
    edits: dict[tuple[int, str, str], Edit] = {}
    for key, (level, part, one) in json.loads(building.built).items():
        obj, stamp = objects.get(key, (None, UNSTAMPED))
        if level not in walled or level >= len(plan.storeys) or (obj and not stamp.is_moved(obj)):
            continue
        sort = MOVABLE_PARTS[part]
        element = by_id(getattr(plan.storeys[level], LISTS[sort])).get(one)
        if element and obj is None:
            edits[level, sort, one] = Delete(storey=level, sort=sort, id=one)
        elif element and obj and _is_free(obj) and (edit := _move(Walls(plan, level), one, element, obj, stamp)):
            edits.setdefault((level, sort, one), edit)
    return _without_riders(plan, list(edits.values()))


def put_back(building: Any, edits: Iterable[Edit]) -> None:
    """Return the objects of these edits to where they were built, so that the next build takes them along."""
    edited = {(edit.storey, getattr(edit, "id", None)) for edit in edits}
    for obj, stamp in originals_of(building.id_data, building.name)[0].values():
        if (obj.get(STOREY), obj.get(ID)) in edited and obj.get(PART) in MOVABLE_PARTS and stamp.is_moved(obj):
            obj.matrix_basis = stamp.matrix


def _is_free(obj: Any) -> bool:
    on_its_storey = obj.parent is not None and obj.parent.get(PART) == "storey"
    return on_its_storey and not obj.animation_data and obj.matrix_basis.col[2].xyz.normalized().z > UPRIGHT


def _move(walls: Walls, one: str, element: Door | Window | Piece, obj: Any, stamp: Stamp) -> Edit | None:
    was, now = stamp.matrix, obj.matrix_basis
    change, rise = now @ was.inverted_safe(), now.translation.z - was.translation.z
    scale = [abs(new / old) for new, old in zip(now.to_scale(), was.to_scale()[:])]
    is_scaled = any(abs(ratio - 1) > SAME_PLACE for ratio in scale)

    def moved(point: XY) -> XY:
        return rounded((change @ Vector((*point, was.translation.z))).xy)

    if isinstance(element, Piece):
        item = item_of(element)
        if room_at(walls.storey, moved((item.frame.x, item.frame.y))) is None:
            return None
        front = (change.to_3x3() @ Vector((math.sin(item.frame.angle), -math.cos(item.frame.angle), 0))).xy
        width, depth, height = (round(side * ratio, DECIMALS) for side, ratio in zip(item.size, scale))
        return SetPiece(
            storey=walls.level,
            id=one,
            centre=moved((item.frame.x, item.frame.y)),
            facing=round(math.degrees(math.atan2(front.x, front.y)), 2) % 360,
            size=(width, depth, height) if is_scaled and min(width, depth, height) > 0 else None,
            elevation=round(max(item.elevation + rise, 0), DECIMALS) if abs(rise) > LEAST_MOVE_M else None,
        )
    if obj.get(PART) == "door" and not is_scaled:
        shift = now.translation - was.translation
        if shift.xy.length < LEAST_MOVE_M:  # The user has only swung the leaf.
            return None
        change = Matrix.Translation(shift)
    segment = moved(element.segment[0]), moved(element.segment[1])
    if math.dist(*segment) < LEAST_MOVE_M:
        return None
    if isinstance(element, Door):
        return SetDoor(storey=walls.level, id=one, segment=segment)
    if abs(rise) < LEAST_MOVE_M and abs(scale[2] - 1) < SAME_PLACE:
        return SetWindow(storey=walls.level, id=one, segment=segment)
    sill, head = walls.window_heights(element)
    low = round(max(sill + rise, 0), DECIMALS)
    high = round(low + max((head - sill) * scale[2], LEAST_MOVE_M), DECIMALS)
    return SetWindow(storey=walls.level, id=one, segment=segment, sill=low, head=high)


def _without_riders(plan: Plan, edits: list[Edit]) -> list[Edit]:
    """What stands on a deleted piece goes with it, and what stands on a moved one is placed after it."""
    items = {
        edit: item_of(by_id(plan.storeys[edit.storey].furniture)[edit.id])
        for edit in edits
        if isinstance(edit, SetPiece | Delete) and edit.id and getattr(edit, "sort", "piece") == "piece"
    }
    hosts = [(edit.storey, item) for edit, item in items.items() if isinstance(edit, Delete)]
    carried = {
        edit for edit, item in items.items() if any(at == edit.storey and rests_on(item, host) for at, host in hosts)
    }
    heights: dict[Edit, float] = {edit: item.elevation for edit, item in items.items()}
    return sorted((edit for edit in edits if edit not in carried), key=lambda edit: heights.get(edit, 0))
