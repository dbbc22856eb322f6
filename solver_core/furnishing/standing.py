"""Puts into a room the pieces that the user keeps, and those of an earlier furnishing that may stay."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np
from floorplan_assets.catalogue import MODELS
from shapely import Polygon

from solver_core.furnishing.items import RESTING_M, Item, item_of, rests_on
from solver_core.furnishing.site import Site
from solver_core.furnishing.space import Space
from solver_core.furnishing.vocabulary import Group, Step
from solver_core.geometry.segments import boundary_segments, directions_of, shared_lengths
from solver_core.geometry.shapes import Floats, left_of, rounded
from solver_core.model.elements import Door, Piece, Room, Window
from solver_core.model.identity import by_id, likest_storey, stamped_storey, with_id, with_names
from solver_core.model.keep import DeletedPiece, Keep
from solver_core.model.plan import Plan, Storey

SATELLITE_M, SATELLITE_M2 = 0.35, 0.5
"""A piece within this distance of a larger one, and no larger than that area, goes where the larger one goes."""
FURTHEST_SHIFT_M = 1.5
"""A piece that a wall now runs through follows that wall, if it has moved no further than this."""


@dataclass(frozen=True)
class Given:
    """What is decided about one room's furniture before the search."""

    kept: tuple[Piece, ...] = ()
    deleted: tuple[DeletedPiece, ...] = ()
    earlier: tuple[Piece, ...] = ()
    """These were in the room before, and are neither kept nor deleted. Their ids are stored."""
    before: Room | None = None
    doors: frozenset[Door] = frozenset()
    windows: frozenset[Window] = frozenset()
    """These are the room, its doors and its windows as they were, without ids and with today's names."""
    same_walls: bool = False
    """Whether the walls are as thick and high as before, and the kept pieces were all there."""
    was_furnished: bool = False
    """Whether the room has been furnished as what it now is, even if that left it empty."""

    def __bool__(self) -> bool:
        return bool(self.kept or self.deleted or self.was_furnished)

    def is_undisturbed(self, site: Site) -> bool:
        """Whether the earlier pieces can stay without a look at them."""
        same_room = self.before and (self.before.polygon, self.before.holes) == (site.room.polygon, site.room.holes)
        doors, windows = ({with_id(one, None) for one in own} for own in (site.doors, site.windows))
        return bool(self.was_furnished and self.same_walls and same_room) and (doors, windows) == (
            self.doors,
            self.windows,
        )

    def rules_out(self, step: Step) -> bool:
        """Whether the user has deleted what a step would give."""
        return not kinds_of(step).isdisjoint(one.kind for one in self.deleted)


NOTHING_GIVEN = Given()


def kinds_of(step: Step) -> set[str]:
    """The kinds of piece by which one can tell that a step has been taken."""
    mains = {MODELS[choice.model].kind.name if isinstance(choice, Group) else "sink" for choice in step.choices}
    return set(step.gives.split(" or ")) if step.gives else mains


def earlier_storey(plan: Plan, level: int, start: Plan | None) -> tuple[Storey | None, bool]:
    """The storey of `start` that this one follows, with its ids stored and its rooms under their new names.

    The flag tells whether its walls are as thick and as high, round the same fixed elements and kept pieces.
    """
    if start is None:
        return None, False
    rooms, old = by_id(plan.storeys[level].rooms), likest_storey(plan, level, start)
    before = stamped_storey(start.storeys[old])
    names = {room.name: rooms[room.id].name for room in before.rooms if room.id in rooms}
    # A room that is gone must not lend its name, and its furniture, to one that has taken that name.
    names |= {
        room.name: f"{room.name} (gone)"
        for room in before.rooms
        if room.name not in names and room.name in names.values()
    }
    walls = [
        (one.brief.dimensions, one.brief.height_of(at), one.brief.storeys[at].fixed)
        for one, at in ((plan, level), (start, old))
    ]
    # A piece that is no longer kept may break a rule that it was excused from, and one no longer deleted may return.
    now, then = plan.brief.storeys[level].keep, with_names(start.brief.storeys[old].keep, names)
    still_kept = all(map(now.holds, then.furniture)) and set(now.deleted.furniture).issuperset(then.deleted.furniture)
    renamed = with_names(before, {was: new for was, new in names.items() if was != new})
    return renamed, still_kept and walls[0] == walls[1]


def given_in(storey: Storey, keep: Keep, before: Storey | None, same_walls: bool) -> dict[str, Given]:
    """What is decided for each room that has anything decided."""
    was = {room.name: room for room in before.rooms} if before else {}
    lists: defaultdict[tuple[str, str | None], list[Any]] = defaultdict(list)
    owned: dict[str, Sequence[Any]] = {"kept": keep.furniture, "deleted": keep.deleted.furniture}
    if before:
        owned |= {"pieces": before.furniture, "windows": before.windows}
    for key, things in owned.items():
        for thing in things:
            lists[key, thing.room].append(thing)
    for door in before.doors if before else ():
        for name in door.rooms:
            lists["doors", name].append(with_id(door, None))
    furnished = before is not None and len(before.furniture) > len(keep.furniture)
    kept_ids, found = {piece.id for piece in keep.furniture}, {}
    for room in storey.rooms:
        name, old = room.name, was.get(room.name)
        same_use = old is not None and old.kind.like == room.kind.like and not room.dressing
        pieces = lists["pieces", name] if same_use else []
        earlier = [
            one for one in pieces if one.id not in kept_ids and not keep.holds(one) and not keep.has_deleted(one)
        ]
        bare = {with_id(piece, None) for piece in pieces}
        calm = same_walls and all(with_id(piece, None) in bare for piece in lists["kept", name])
        given = Given(
            tuple(lists["kept", name]),
            tuple(lists["deleted", name]),
            tuple(earlier),
            old,
            frozenset(lists["doors", name]),
            frozenset(with_id(window, None) for window in lists["windows", name]),
            calm and len(earlier) + len(lists["kept", name]) == len(pieces),
            bool(earlier) or (same_use and furnished),
        )
        if given:
            found[name] = given
    return found


def with_earlier(space: Space, given: Given) -> tuple[Space, list[Piece]]:
    """The room with those earlier pieces that may stay or can follow a wall, and those pieces as they now stand."""
    items = {piece: item_of(piece) for piece in given.earlier}
    solid = [piece for piece in items if items[piece].blocks]
    lost = [piece for piece in solid if not space.adding([items[piece]])]
    groups = {piece: [piece, *(other for other in items if _follows(items[other], items[piece]))] for piece in lost}
    moving = {other for group in groups.values() for other in group}
    staying: list[Piece] = []

    def put(pieces: Sequence[Piece], shift: Floats | None = None) -> bool:
        nonlocal space
        placed = pieces if shift is None else [_shifted(piece, shift) for piece in pieces]
        new = [items.get(piece) or item_of(piece) for piece in placed]
        if not all(_is_supported(item, space) for item in new) or not (added := space.adding(new)):
            return False
        space = added
        staying.extend(placed)
        return True

    firm = [piece for piece in solid if piece not in moving]
    # The pieces stood together before, so they need only be tried singly if they now block a way.
    if not put(firm):
        for piece in firm:
            put([piece])
    for main in sorted(lost, key=lambda piece: -items[piece].footprint.area):
        if main in moving:
            moving -= set(group := [piece for piece in groups[main] if piece in moving])
            shift = next((shift for shift in _shifts(given.before, space.site.room) if put([main], shift)), None)
            for piece in group[1:] if shift is not None else ():
                put([piece], shift)
    followers = {other for group in groups.values() for other in group}
    for piece in (piece for piece in items if not items[piece].blocks and piece not in followers):
        if not put([piece]) and items[piece].kind.mount == "wall":
            any(put([piece], shift) for shift in _shifts(given.before, space.site.room))
    return space, staying


def _follows(item: Item, main: Item) -> bool:
    small = item.footprint.area < min(SATELLITE_M2, main.footprint.area / 2)
    return rests_on(item, main) or (small and item.footprint.dwithin(main.footprint, SATELLITE_M))


def _is_supported(item: Item, space: Space) -> bool:
    return item.elevation <= RESTING_M or item.kind.mount == "wall" or any(rests_on(item, host) for host in space.items)


def _shifts(before: Room | None, room: Room) -> list[Floats]:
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
    return sorted(singles + pairs, key=lambda shift: round(float(shift @ shift), 6))


def _shifted(piece: Piece, shift: Floats) -> Piece:
    return piece.model_copy(update={"polygon": tuple(rounded(corner + shift) for corner in piece.polygon)})


def without_deleted(items: Sequence[Item], deleted: Iterable[DeletedPiece]) -> list[Item]:
    """A new furnishing less the pieces that the user has deleted, and whatever stood on them."""
    left = list(items)
    for one in deleted:
        gone = [item for item in left if item.kind.name == one.kind]
        if one.polygon and gone:
            middle = Polygon(one.polygon).centroid
            gone = [min(gone, key=lambda item: item.footprint.centroid.distance(middle))]
        left = [item for item in left if not any(item is host or rests_on(item, host) for host in gone)]
    return left
