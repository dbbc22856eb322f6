"""A plan while one edit is being written into its brief, with the steps that several kinds of edit share."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from shapely import Polygon

from solver_core.errors import InputError, Mark
from solver_core.geometry.frame import Frame
from solver_core.geometry.segments import boundary_segments, shared_lengths, without_spans
from solver_core.geometry.shapes import rounded, simplified
from solver_core.layout.openings.finished_storey import placed_room
from solver_core.model.brief import Brief
from solver_core.model.elements import Door, Piece, Room, Window
from solver_core.model.identity import E, by_id, stamped_storey, with_id
from solver_core.model.keep import Keep, KeptDoor, KeptRoom, KeptWall
from solver_core.model.limits import MIN_DOOR_M, SHARED_WALL_M
from solver_core.model.listing import with_entry, with_listed_rooms
from solver_core.model.plan import Note, Plan, Storey
from solver_core.model.site import Site
from solver_core.model.values import did_you_mean
from solver_core.parts.wall_runs import room_at, sides_at
from solver_core.revising.storey import Reach

RELEASED = "released"
"""The kind of note that reports a wish or a kept thing which an edit has overruled."""
LEAST_WALL_M = 0.3
"""What an edit leaves of a kept wall is dropped if it is shorter than this."""


@dataclass
class Draft:
    start: Plan
    """The result differs from this as little as the new brief allows."""
    brief: Brief
    level: int
    reach: Reach = Reach.OPENINGS
    pinned: set[tuple[int, str]] = field(default_factory=set)
    """These rooms, by storey and name, are kept only for this one solve, since the edit has given them their shapes."""
    notes: list[Note] = field(default_factory=list)
    marks: list[Mark] = field(default_factory=list)
    """An error marks these as well as what it names."""

    @property
    def site(self) -> Site:
        return Site(self.brief, self.level)

    @property
    def storey(self) -> Storey:
        return self.start.storeys[self.level]

    @property
    def keep(self) -> Keep:
        return self.brief.storeys[self.level].keep

    def on(self, level: int) -> Iterator[None]:
        """For a `for` loop whose body works on another storey."""
        usual, self.level = self.level, level
        try:
            yield
        finally:
            self.level = usual

    def each_storey_of(self, room: Room) -> Iterator[None]:
        """Visit this storey or, for stairs and lifts, every one that they pass."""
        levels = [self.level]
        for step in (1, -1) * room.kind.shaft:
            level = self.level + step
            while 0 <= level < len(self.start.storeys) and any(
                one.name == room.name for one in self.start.storeys[level].rooms
            ):
                levels.append(level)
                level += step
        for level in sorted(levels):
            yield from self.on(level)

    def room(self, name: str) -> Room:
        """The room of this name, or else with this id."""
        rooms = by_id(self.storey.rooms) | {room.name: room for room in self.storey.rooms}
        if name not in rooms:
            names = [room.name for room in self.storey.rooms]
            raise InputError(f'{self.site.label}: no room is named "{name}". {did_you_mean(name, names)}')
        if rooms[name].kind.void:
            raise InputError(f'"{name}" is the upper part of a tall room. Change that room, on the storey below.')
        return rooms[name]

    def element(self, elements: Sequence[E], one: str | None, sort: str) -> E:
        """The door, window or piece with this id, which is stored in what is returned."""
        known = by_id(elements)
        if one is None or one not in known:
            raise InputError(f'{self.site.label}: no {sort} has the id "{one}". {did_you_mean(one, known)}')
        return with_id(known[one], one)

    def ask(self, **changes: object) -> None:
        """Change keys of this storey of the brief."""
        self.brief = self.brief.with_storey(self.level, **changes)

    def set_kept(self, **lists: Iterable[object]) -> None:
        self.ask(keep=self.keep.model_copy(update={key: tuple(items) for key, items in lists.items()}))

    def set_deleted(self, **lists: Iterable[object]) -> None:
        deleted = self.keep.deleted.model_copy(update={key: tuple(items) for key, items in lists.items()})
        self.ask(keep=self.keep.model_copy(update={"deleted": deleted}))

    def hold(
        self, element: Room | Door | Window | Piece, instead_of: Room | Door | Window | Piece | None = None
    ) -> None:
        """Keep an element, in the place in its list of the one that it replaces."""
        key, index = _key_of(element), self.keep.index_of(instead_of or element)
        kind = KeptRoom if isinstance(element, Room) else KeptDoor if isinstance(element, Door) else type(element)
        items: list[object] = list(getattr(self.keep, key))
        fields: dict[str, Any] = dict(element)
        items[len(items) if index is None else index : None if index is None else index + 1] = [
            kind.model_construct(**fields)
        ]
        self.set_kept(**{key: items})

    def let_go(self, element: Room | Door | Window | Piece) -> bool:
        """Stop keeping an element, and tell whether it was kept."""
        key, index = _key_of(element), self.keep.index_of(element)
        self.set_kept(**{key: [item for number, item in enumerate(getattr(self.keep, key)) if number != index]})
        return index is not None

    def restate(self, **lists: Iterable[object]) -> None:
        """Change lists of the starting storey. Its ids are stored first, so the new lists must have theirs."""
        storey = stamped_storey(self.storey).model_copy(update={key: tuple(items) for key, items in lists.items()})
        storeys = (*self.start.storeys[: self.level], storey, *self.start.storeys[self.level + 1 :])
        self.start = self.start.model_copy(update={"storeys": storeys})

    def note(self, text: str, room: str | None = None) -> None:
        self.notes.append(Note(kind=RELEASED, text=text, storey=self.level, room=room))

    def list_rooms(self) -> None:
        """Rooms that the solver proposed become the brief's own."""
        self.brief = with_listed_rooms(self.brief, self.start)

    def set_entry(self, room: Room, /, **changes: object) -> None:
        """Change a room's entry in the list, which is made if it has none."""
        self.ask(rooms=with_entry(self.site, room, **changes))

    def pin(self, room: Room) -> None:
        """Give a room exactly this shape. One that was not kept is let go again afterwards, if it can be."""
        if not self.keep.holds(room):
            self.pinned.add((self.level, room.name))
        self.hold(with_id(room, None))

    def reshape(self, rooms: Sequence[Room]) -> None:
        """Pin these rooms, and bring what is kept and wished in line with the storey that they make."""
        new = {room.name: room for room in (*self.storey.rooms, *rooms)}
        for room in rooms:
            self.pin(room)
        given = self.site.storey
        storey = Storey.model_construct(outline=given.outline, holes=given.holes, rooms=tuple(new.values()))
        self._rehome_kept(storey)
        self._trim_walls(storey)
        changed = {room.name for room in rooms}

        def wall(first: str, second: str) -> float:
            here, there = (boundary_segments([new[name].shape])[0] for name in (first, second))
            return float(shared_lengths(here, there).max())

        def touched(*names: str) -> bool:
            return not changed.isdisjoint(names) and all(name in new for name in names)

        least = MIN_DOOR_M + self.brief.dimensions.inner_wall
        self.overrule(lambda *pair: touched(*pair) and wall(*pair) < least, "connect", "open")
        self.overrule(lambda *pair: touched(*pair) and wall(*pair) > SHARED_WALL_M, "apart")

    def overrule(self, contradicted: Callable[[str, str], bool], *keys: str) -> None:
        """Drop the wishes of these kinds between pairs of rooms that the edit contradicts, each with a note."""
        words = {"connect": "have a door to", "open": "be open to", "apart": "be apart from"}
        for key in keys:
            left: list[tuple[str, str | tuple[str, ...]]] = []
            for name, others in getattr(self.site.storey, key):
                options = (others,) if isinstance(others, str) else others
                possible = tuple(other for other in options if not contradicted(name, other))
                if possible:
                    left.append((name, others if possible == options else possible))
                else:
                    listed = '" or "'.join(options)
                    self.note(f'The edit overrules the wish that "{name}" should {words[key]} "{listed}".', name)
            self.ask(**{key: tuple(left)})

    def _rehome_kept(self, storey: Storey) -> None:
        """Kept doors, windows and pieces stay where they are, and belong to the rooms that are now there."""

        def sides(door: KeptDoor) -> tuple[str | None, ...]:
            here = sides_at(storey, door.segment)
            heirs = iter([name for name in here if name not in door.rooms])
            return tuple(name if name is None or name in here else next(heirs, name) for name in door.rooms)

        def owned(thing: Any, here: Sequence[str]) -> Any:
            return thing.model_copy(update={"room": here[0]}) if here and thing.room not in here else thing

        def around(piece: Piece) -> list[str]:
            room = room_at(storey, rounded(Polygon(piece.polygon).centroid.coords[0]))
            return [room.name] if room else []

        keep = self.keep
        self.set_kept(
            doors=[door.model_copy(update={"rooms": sides(door)}) for door in keep.doors],
            windows=[owned(window, sides_at(storey, window.segment)) for window in keep.windows],
            furniture=[owned(piece, around(piece)) for piece in keep.furniture],
        )

    def _trim_walls(self, storey: Storey) -> None:
        walls, edges = [], boundary_segments([room.shape for room in storey.rooms])[0]
        for wall in self.keep.walls:
            ends = np.array([wall.segment])
            parts = without_spans(ends, without_spans(ends, edges))
            walls += [KeptWall(segment=(rounded(a), rounded(b))) for a, b in parts if math.dist(a, b) >= LEAST_WALL_M]
        self.set_kept(walls=walls)


def _key_of(element: Room | Door | Window | Piece) -> str:
    keys = {Room: "rooms", Door: "doors", Window: "windows", Piece: "furniture"}
    return next(key for kind, key in keys.items() if isinstance(element, kind))


def reshaped(room: Room, shape: Polygon) -> Room:
    made = placed_room(Frame.turned(0), room, simplified(shape, 1e-4))
    return room.model_copy(update={"polygon": made.polygon, "holes": made.holes})
