"""Who is who: the ids by which rooms, doors, windows and pieces are known from one plan to the next.

An element that stores no `id` has one that follows from its rooms' names and its place in the list. So a plan stores
only the ids that differ from those, which happens once something is renamed, removed or added.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from typing import Literal, TypeVar

from solver_core.model.elements import Door, Element, Piece, Room, Window
from solver_core.model.values import unused_name

Sort = Literal["room", "door", "window", "piece"]
LISTS: dict[Sort, str] = {"room": "rooms", "door": "doors", "window": "windows", "piece": "furniture"}
"""This gives the key under which a storey, and its `keep`, list each sort of element."""
STEM_LETTERS = 180
"""An id takes no more than this many letters from the names of its rooms, so that it stays a valid name."""

E = TypeVar("E", bound=Element)


def ids_of(elements: Sequence[Element]) -> list[str]:
    """The id of each of a storey's rooms, doors, windows or pieces, in their order. No two are the same."""
    stored, found = {element.id for element in elements}, {}
    for element, usual in zip(elements, _usual_ids(elements)):
        taken = element.id in found if element.id else usual in found or usual in stored
        found[unused_name(usual, [*found, *filter(None, stored)]) if taken else element.id or usual] = element
    return list(found)


def by_id(elements: Sequence[E]) -> dict[str, E]:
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
