"""The edits of furniture."""

import math
from dataclasses import replace

import numpy as np
import shapely
from floorplan_assets.catalogue import MODELS
from shapely.geometry.base import BaseGeometry

from solver_core.editing.draft import Draft
from solver_core.errors import InputError
from solver_core.furnishing.items import Frame, Item, item_of, rests_on
from solver_core.geometry.segments import boundary_segments, lines_of
from solver_core.geometry.shapes import left_of
from solver_core.model.edits import SetPiece
from solver_core.model.elements import Piece
from solver_core.model.identity import ids_of, new_id, stamped, with_id
from solver_core.model.keep import DeletedPiece
from solver_core.model.values import did_you_mean
from solver_core.parts.wall_runs import room_at
from solver_core.parts.walls import Walls

MOST_PUSH_M = 0.6
"""A piece that is put down partly in a wall is pushed out of it, by no more than this."""
WALL_GAP_M = 0.005


def set_piece(draft: Draft, edit: SetPiece) -> None:
    storey = draft.storey
    old = draft.element(storey.furniture, edit.id, "piece") if edit.id else None
    if edit.model is not None and edit.model not in MODELS:
        raise InputError(f'The catalogue has no model "{edit.model}". {did_you_mean(edit.model, MODELS)}')
    if old is None and (edit.model is None or edit.centre is None):
        raise InputError('A new piece needs a "model" and a "centre".')
    was = item_of(old) if old else None
    item = _changed(was, edit)
    if (room := room_at(storey, (item.frame.x, item.frame.y))) is None:
        raise InputError("That is outside the building.")
    item = _out_of_the_walls(item, Walls(draft.start, draft.level).net_of(room.name))
    others = {
        piece: item_of(piece)
        for piece in stamped(storey.furniture)
        if piece != old and piece.room in (room.name, old and old.room)
    }
    riders = [piece for piece, other in others.items() if was and rests_on(other, was)]
    if edit.elevation is None and item.kind.mount == "top":
        hosts = [one for one in others.values() if one.blocks and one.footprint.intersects(item.footprint.centroid)]
        item = replace(item, elevation=max((host.top for host in hosts), default=0.0))
    for host, other in others.items():
        if rests_on(item, other):
            draft.hold(host)
    taken = {*ids_of(storey.furniture), *(piece.id for piece in draft.keep.furniture)}
    _put(draft, item, room.name, old, old.id if old else new_id(f"{room.name} / {item.kind.name}", taken))
    for rider in riders if was else ():
        assert was
        local = others[rider].frame
        frame = Frame(*was.frame.local(local.x, local.y), local.angle - was.frame.angle).within(item.frame)
        _put(draft, replace(others[rider], frame=frame, elevation=item.top), room.name, rider, rider.id)


def delete_piece(draft: Draft, one: str) -> None:
    piece = draft.element(draft.storey.furniture, one, "piece")
    host = item_of(piece)
    riders = [
        other
        for other in stamped(draft.storey.furniture)
        if other.room == piece.room and rests_on(item_of(other), host)
    ]
    for gone in piece, *riders:
        draft.let_go(gone)
        _forget(draft, gone)


def _changed(was: Item | None, edit: SetPiece) -> Item:
    item = was
    if edit.model and (not was or was.model is not MODELS[edit.model]):
        model = MODELS[edit.model]
        item = Item(model, was.frame if was else Frame(), model.size, model.kind.elevation)
    assert item is not None
    x, y = edit.centre or (item.frame.x, item.frame.y)
    angle = item.frame.angle if edit.facing is None else math.radians(180 - edit.facing)
    return Item(
        item.model,
        Frame(x, y, angle),
        edit.size or item.size,
        item.elevation if edit.elevation is None else edit.elevation,
    )


def _out_of_the_walls(item: Item, floor: BaseGeometry) -> Item:
    """The item pushed back from each wall that it reaches into, the shallowest first."""
    edges = boundary_segments([floor])[0]
    for _ in range(2):
        corners, pushes = shapely.get_coordinates(item.footprint), []
        for edge in edges[shapely.intersects(item.core, lines_of(edges))]:
            inward = left_of(*edge)
            pushes.append(inward * (WALL_GAP_M - ((corners - edge[0]) @ inward).min()))
        if not pushes or np.hypot(*(push := min(pushes, key=lambda push: round(float(push @ push), 6)))) > MOST_PUSH_M:
            break
        item = replace(item, frame=replace(item.frame, x=item.frame.x + push[0], y=item.frame.y + push[1]))
    return item


def _put(draft: Draft, item: Item, room: str, old: Piece | None, one: str | None) -> None:
    piece = with_id(item.to_piece(room), one)
    if old and item.model is None:
        piece = piece.model_copy(update={"kind": old.kind, "blocks": old.blocks})
    if old and (old.room, old.kind) != (piece.room, piece.kind):
        _forget(draft, old)
    draft.marks.append(draft.site.mark(piece))
    draft.hold(piece, old)


def _forget(draft: Draft, piece: Piece) -> None:
    gone = DeletedPiece(room=piece.room, kind=piece.kind, polygon=piece.polygon)
    draft.set_deleted(furniture=[*draft.keep.deleted.furniture, gone])
