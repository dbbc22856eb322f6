"""Who is who: the ids by which rooms, doors, windows and pieces are known from one plan to the next.

An element that stores no `id` has one that follows from its rooms' names and its place in the list. So a plan stores
only the ids that differ from those, which happens once something is renamed, removed or added.
"""

from collections import Counter
from collections.abc import Collection, Container, Iterable, Mapping, Sequence
from itertools import count
from typing import Any, Literal, TypeVar

from solver_core.model.elements import Door, Element, Piece, Room, Window
from solver_core.model.keep import Deleted, DeletedDoor, Keep, same_place
from solver_core.model.plan import Plan, Storey
from solver_core.model.values import unused_name

Sort = Literal["room", "door", "window", "piece"]
LISTS: dict[Sort, str] = {"room": "rooms", "door": "doors", "window": "windows", "piece": "furniture"}
"""This gives the key under which a storey, and its `keep`, list each sort of element."""
STEM_LETTERS = 180
"""An id takes no more than this many letters from the names of its rooms, so that it stays a valid name."""

E = TypeVar("E", bound=Element)
S = TypeVar("S", Storey, Keep)
D = TypeVar("D", Door, DeletedDoor)


def ids_of(elements: Sequence[Element]) -> list[str]:
    """The id of each of a storey's rooms, doors, windows or pieces, in their order. No two are the same."""
    stored = {element.id for element in elements}
    found: dict[str, Element] = {}
    for element, usual in zip(elements, _usual_ids(elements)):
        taken = element.id in found if element.id else usual in found or usual in stored
        found[unused_name(usual, [*found, *filter(None, stored)]) if taken else element.id or usual] = element
    return list(found)


def by_id(elements: Sequence[E]) -> dict[str, E]:
    """A storey's rooms, doors, windows or furniture, under the ids by which edits name them."""
    return dict(zip(ids_of(elements), elements))


def stamped(elements: Sequence[E]) -> tuple[E, ...]:
    """The elements with their ids stored, so that they can be renamed and reordered."""
    return tuple(with_id(element, one) for one, element in by_id(elements).items())


def with_id(element: E, one: str | None) -> E:
    return element if element.id == one else element.model_copy(update={"id": one})


def settled(elements: Sequence[E], retired: Iterable[str] = (), stated: Collection[str | None] = ()) -> tuple[E, ...]:
    """The elements as a plan stores them, from ones that have an id only if they had one before.

    A new element takes none of the `retired` ids. An id that is the usual one is dropped, unless it is `stated`.
    """
    taken = {*retired, *(element.id for element in elements if element.id)}
    result = []
    for element, usual in zip(elements, _usual_ids(elements)):
        one = element.id or unused_name(usual, taken)
        taken.add(one)
        result.append(with_id(element, None if one == usual and one not in stated else one))
    return tuple(result)


def _usual_ids(elements: Sequence[Element]) -> list[str]:
    seen, ids = Counter[str](), []
    for element in elements:
        seen[stem := _stem(element)[:STEM_LETTERS]] += 1
        ids.append(stem if isinstance(element, Room) and seen[stem] == 1 else f"{stem} #{seen[stem]}")
    return ids


def _stem(element: Element) -> str:
    match element:
        case Room():
            return element.name
        case Door():
            return " / ".join(name or "outdoors" for name in element.rooms)
        case Window():
            return element.room
        case Piece():
            return f"{element.room} / {element.kind}"
    raise TypeError(f"A {type(element).__name__} has no id.")


def in_order_of(before: Sequence[E], after: Sequence[E], kept: Sequence[Element] = ()) -> tuple[E, ...]:
    """The elements as a plan stores them, in the order of the stamped ones that they follow, and new ones last.

    One without an id takes that of an earlier element in the same place, or for a room, of the same name.
    """
    places = {element.id: number for number, element in enumerate(before)}
    used = {element.id for element in after}
    left = [element for element in before if element.id not in used]
    known = []
    for element in after:
        if not element.id and (old := next((old for old in left if _is_successor(element, old)), None)):
            left.remove(old)
            element = with_id(element, old.id)
        known.append(element)
    known.sort(key=lambda element: places.get(element.id, len(places)) if element.id else len(places))
    return settled(known, filter(None, places), {element.id for element in kept})


def _is_successor(new: Element, old: Element) -> bool:
    if isinstance(new, Room) and isinstance(old, Room):
        return new.name == old.name
    if isinstance(new, Piece) and isinstance(old, Piece):
        return new.kind == old.kind and same_place(new.polygon, old.polygon)
    return isinstance(new, Door | Window) and isinstance(old, Door | Window) and same_place(new.segment, old.segment)


def stamped_storey(storey: Storey) -> Storey:
    """The storey with every id stored, so that its rooms can be renamed and its lists changed."""
    return storey.model_copy(update={key: stamped(getattr(storey, key)) for key in LISTS.values()})


def likest_storey(plan: Plan, level: int, start: Plan) -> int:
    """The storey of an earlier plan that this one follows. Where storeys have come or gone, its rooms tell."""
    if len(start.storeys) == len(plan.storeys):
        return level
    mine, *theirs = (
        {(one, room.polygon) for one, room in by_id(storey.rooms).items()}
        for storey in (plan.storeys[level], *start.storeys)
    )
    return max(range(len(theirs)), key=lambda at: (len(mine & theirs[at]), -abs(at - level)))


def with_names(storey: S, names: Mapping[str, str]) -> S:
    """A storey, or what one keeps, with these rooms renamed wherever they are named."""
    if not names:
        return storey
    update: dict[str, object] = {
        "rooms": tuple(room.model_copy(update={"name": names.get(room.name, room.name)}) for room in storey.rooms),
        "doors": tuple(_with_sides(door, names) for door in storey.doors),
    }
    for key in "windows", "furniture", "markers" if isinstance(storey, Storey) else "finishes":
        update[key] = _in_rooms(getattr(storey, key), names)
    if isinstance(storey, Keep):
        update["deleted"] = Deleted(
            doors=tuple(_with_sides(door, names) for door in storey.deleted.doors),
            windows=_in_rooms(storey.deleted.windows, names),
            furniture=_in_rooms(storey.deleted.furniture, names),
        )
    return storey.model_copy(update=update)


def _with_sides(door: D, names: Mapping[str, str]) -> D:
    return door.model_copy(update={"rooms": tuple(name and names.get(name, name) for name in door.rooms)})


def _in_rooms(things: Sequence[Any], names: Mapping[str, str]) -> tuple[Any, ...]:
    return tuple(one.model_copy(update={"room": names[one.room]}) if one.room in names else one for one in things)


def new_id(stem: str, taken: Container[str | None]) -> str:
    """An id for something that the user adds. The solver gives no element such an id by itself."""
    return next(one for number in count(1) if (one := f"{stem[:STEM_LETTERS]} +{number}") not in taken)
