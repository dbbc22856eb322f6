"""Puts the pieces of an earlier furnishing back into a room that has changed. They stay, or go with their wall."""

from collections.abc import Collection, Mapping, Sequence
from itertools import combinations

import numpy as np

from solver_core.furnishing.items import RESTING_M, Item, item_of, rests_on
from solver_core.furnishing.space import Space
from solver_core.furnishing.standing import Given
from solver_core.geometry.segments import boundary_segments, directions_of, shared_lengths
from solver_core.geometry.shapes import left_of, rounded
from solver_core.model.elements import Piece, Room
from solver_core.model.values import XY

SATELLITE_M, SATELLITE_M2 = 0.35, 0.5
"""A piece within this distance of a larger one, and no larger than that area, goes where the larger one goes."""
FURTHEST_SHIFT_M = 1.5
"""A piece that a wall now runs through follows that wall, if it has moved no further than this."""
BACKED_M = 0.3
"""A piece whose back is within this distance of the centre-line of a wall stands against that wall."""
STILL = (0.0, 0.0)
IN_A_RUN_M = 0.03
"""Pieces that stand against walls, and this close to each other, are one run."""


def with_earlier(space: Space, given: Given) -> tuple[Space, list[Piece]]:
    """The room with those earlier pieces that may stay or can follow a wall, and those pieces as they now stand.

    The larger pieces choose first, so a bed that follows its wall may displace a chair.
    """
    items = {piece: item_of(piece) for piece in given.earlier}
    follows = {piece: _shift_of_wall_behind(item, given.before, space.site.room) for piece, item in items.items()}
    staying: list[Piece] = []

    def put(pieces: Sequence[Piece], shift: XY = STILL) -> bool:
        nonlocal space
        placed = pieces if shift == STILL else [_shifted(piece, shift) for piece in pieces]
        new = [item_of(piece) for piece in placed]
        if not all(_is_supported(item, space) for item in new) or not (added := space.adding(new)):
            return False
        space = added
        staying.extend(placed)
        return True

    solid, shifts = [piece for piece in items if items[piece].blocks], _shifts(given.before, space.site.room)
    # The pieces stood together before, so they need only be tried singly if a wall has moved or they block a way.
    if all(shift in (None, STILL) for shift in follows.values()) and put(solid):
        groups = [[piece] for piece in items if not items[piece].blocks]
    else:
        groups = _groups(items, {piece for piece in items if follows[piece] is not None})
    for main, *others in groups:
        own = {shift for piece in (main, *others) if (shift := follows[piece]) and shift != STILL}
        wanted = [rounded(np.sum(sorted(own), axis=0))] if own else []
        movable = items[main].blocks or items[main].kind.mount == "wall"
        shift = next((shift for shift in (*wanted, *sorted(own), STILL, *shifts * movable) if put([main], shift)), None)
        for piece in others:
            if shift is not None:
                any(put([piece], one) for one in dict.fromkeys([shift, follows[piece] or shift]))
            elif follows[piece] is not None and not _follows(items[piece], items[main]):
                put([piece], follows[piece] or STILL)
    return space, staying


def _groups(items: Mapping[Piece, Item], backed: Collection[Piece]) -> list[list[Piece]]:
    """The pieces that move together, each with its main piece first: a run along the walls, and what goes with it."""
    left = sorted(items, key=lambda piece: (not items[piece].blocks, -round(items[piece].footprint.area, 3)))
    groups = []
    while left:
        run = [left.pop(0)]
        for member in run:
            if member in backed and items[member].blocks:
                shape = items[member].footprint
                run += [
                    one
                    for one in left
                    if one in backed and one not in run and items[one].footprint.dwithin(shape, IN_A_RUN_M)
                ]
        group = list(run)
        for member in group:
            if member in run or items[member].blocks:
                near = (one for one in left if one not in group and _follows(items[one], items[member]))
                group += [one for one in near if member in run or rests_on(items[one], items[member])]
        left = [piece for piece in left if piece not in group]
        groups.append([group[0], *sorted(group[1:], key=lambda piece: items[piece].elevation)])
    return groups


def _follows(item: Item, main: Item) -> bool:
    small = item.footprint.area < min(SATELLITE_M2, main.footprint.area / 2)
    is_rug = (
        not item.blocks and not item.elevation and main.blocks and item.footprint.intersects(main.footprint.centroid)
    )
    return rests_on(item, main) or is_rug or (small and item.footprint.dwithin(main.footprint, SATELLITE_M))


def _shift_of_wall_behind(item: Item, before: Room | None, room: Room) -> XY | None:
    """How far the wall has moved that a piece stood against. None for a piece that stood free."""
    if before is None or item.kind.mount == "top":
        return None
    back = np.array([item.frame.corners(item.bounds)[:2]])
    outward = np.subtract(item.frame.point(0, 1), item.frame.point(0, 0))
    offsets = []
    for shape, reach in (before.shape, BACKED_M), (room.shape, BACKED_M + FURTHEST_SHIFT_M):
        edges = boundary_segments([shape])[0]
        edges = edges[
            (shared_lengths(edges, back, reach)[:, 0] > item.size[0] / 4)
            & (directions_of(edges) @ directions_of(back)[0] > 0.99)
        ]
        offsets.append(min((edges[:, 0] - back[0, 0]) @ outward, key=abs, default=None))
    if offsets[0] is None:
        return None
    return (
        STILL
        if offsets[1] is None or abs(offsets[1] - offsets[0]) < 1e-3
        else rounded((offsets[1] - offsets[0]) * outward)
    )


def _is_supported(item: Item, space: Space) -> bool:
    return item.elevation <= RESTING_M or item.kind.mount == "wall" or any(rests_on(item, host) for host in space.items)


def _shifts(before: Room | None, room: Room) -> list[XY]:
    """How far each wall of a room has moved, and each two of them together, the least first."""
    if before is None:
        return []
    old, new = (boundary_segments([one.shape])[0] for one in (before, room))
    facing = (shared_lengths(old, new, FURTHEST_SHIFT_M) > 0) & (directions_of(old) @ directions_of(new).T > 0.99)
    moves = set()
    for first, second in np.argwhere(facing).tolist():
        normal = left_of(*old[first])
        moves.add(rounded(normal * ((new[second, 0] - old[first, 0]) @ normal)))
    singles = [np.array(move) for move in sorted(moves) if any(move)]
    pairs = [first + second for first, second in combinations(singles, 2) if abs(first @ second) < 1e-3]
    return [rounded(shift) for shift in sorted(singles + pairs, key=lambda shift: round(float(shift @ shift), 6))]


def _shifted(piece: Piece, shift: XY) -> Piece:
    return piece.model_copy(update={"polygon": tuple(rounded(np.add(corner, shift)) for corner in piece.polygon)})
