"""Gives a finished storey the ids, the order and the furniture of the one that it follows."""

from solver_core.model.elements import Piece
from solver_core.model.identity import LISTS, in_order_of, with_id
from solver_core.model.plan import Storey
from solver_core.model.site import Site


def carried(site: Site, before: Storey | None, after: Storey) -> Storey:
    """`after` with its kept furniture and, from `before`, the furniture of every room that nothing has disturbed."""
    keep = site.storey.keep
    if before is None:
        return after.model_copy(update={"furniture": keep.furniture}) if keep.furniture else after
    calm = _undisturbed(before, after)
    calm -= {piece.room for piece in keep.furniture if not any(_is_same(piece, old) for old in before.furniture)}
    kept_ids = {piece.id for piece in keep.furniture}
    standing = [
        piece
        for piece in before.furniture
        if piece.room in calm and piece.id not in kept_ids and not keep.holds(piece) and not keep.has_deleted(piece)
    ]
    names = {room.name for room in after.rooms}
    after = after.model_copy(update={"furniture": (*keep.furniture, *standing)})
    lists = {key: in_order_of(getattr(before, key), getattr(after, key), getattr(keep, key)) for key in LISTS.values()}
    return after.model_copy(update=lists | {"markers": tuple(one for one in before.markers if one.room in names)})


def _undisturbed(before: Storey, after: Storey) -> set[str]:
    """The rooms that have the same shape, type, doors and windows in both."""
    rooms = {(room.name, room.type, room.polygon) for room in before.rooms}
    calm = {room.name for room in after.rooms if (room.name, room.type, room.polygon) in rooms}
    doors = [{with_id(door, None) for door in storey.doors} for storey in (before, after)]
    windows = [{with_id(window, None) for window in storey.windows} for storey in (before, after)]
    calm -= {name for door in doors[0] ^ doors[1] for name in door.rooms if name}
    return calm - {window.room for window in windows[0] ^ windows[1]}


def _is_same(first: Piece, second: Piece) -> bool:
    return with_id(first, None) == with_id(second, None)
