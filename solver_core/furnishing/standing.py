"""What is decided about a room's furniture before the search: the pieces that are kept, deleted or were there."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import shapely
from floorplan_assets.catalogue import MODELS
from shapely import Polygon

from solver_core.furnishing.items import Item, rests_on
from solver_core.furnishing.site import Site
from solver_core.furnishing.vocabulary import Group, Step
from solver_core.model.elements import Door, Piece, Room, Window
from solver_core.model.identity import by_id, likest_storey, stamped_storey, with_id, with_names
from solver_core.model.keep import DeletedPiece
from solver_core.model.plan import Plan, Storey
from solver_core.parts.walls import Walls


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


def given_in(walls: Walls, before: Storey | None, same_walls: bool) -> dict[str, Given]:
    """What is decided for each room that has anything decided."""
    storey, keep = walls.storey, walls.plan.brief.storeys[walls.level].keep
    was = {room.name: room for room in before.rooms} if before else {}
    stirred = _beside_changes(walls, was)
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
        calm = same_walls and name not in stirred and all(with_id(piece, None) in bare for piece in lists["kept", name])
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


def _beside_changes(walls: Walls, was: Mapping[str, Room]) -> set[str]:
    """The rooms whose walls may have changed with their neighbours, as party walls and open floors do."""
    rooms = walls.storey.rooms
    changed = [room.shape for room in rooms if room.name not in was or was[room.name].polygon != room.polygon]
    if walls.use.home or not (was and changed):
        return set()
    near = shapely.STRtree([room.shape for room in rooms]).query(changed, "dwithin", walls.dimensions.party_wall)[1]
    return {rooms[at].name for at in near}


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
