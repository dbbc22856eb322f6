"""Tells which door of an earlier plan a kept one stands for, so that moving a door does not leave the old one."""

import math
from collections.abc import Callable, Sequence
from itertools import product

import numpy as np

from solver_core.model.elements import Door
from solver_core.model.keep import same_place
from solver_core.model.site import Site
from solver_core.model.values import Segment

SAME_ENTRANCE_M = 0.1
"""A door whose middle is this close to that of the brief's entrance is that entrance."""


def predecessors(site: Site, before: Sequence[Door]) -> list[Door | None]:
    """For each kept door, the earlier one with its id or in its place, or else the nearest between the same rooms."""
    kept, left = site.kept_doors, list(before)
    found: list[Door | None] = [None] * len(kept)
    tests: tuple[Callable[[Door, Door], bool], ...] = (
        lambda new, old: new.id == old.id,
        lambda new, old: same_place(new.segment, old.segment),
        lambda new, old: (
            not new.id and {*new.rooms} == {*old.rooms} and (new.kind == "entrance") == (old.kind == "entrance")
        ),
        lambda new, old: not new.id and new.kind == old.kind == "entrance" and not site.storey.entrance,
    )
    for test, (number, door) in product(tests, enumerate(kept)):
        if not found[number] and (old := _nearest(door.segment, [old for old in left if test(door, old)])):
            found[number] = old
            left.remove(old)
    return found


def former_entrance(site: Site, before: Sequence[Door]) -> Door | None:
    """The earlier entrance that the brief has moved elsewhere, if it has."""
    given = site.storey.entrance
    nearest = given and _nearest(given, [door for door in before if door.kind == "entrance"])
    return nearest if nearest and site.entrance and not is_entrance_of(site, nearest, exactly=True) else None


def is_entrance_of(site: Site, door: Door, exactly: bool = False) -> bool:
    """Whether a door is the entrance that the brief places."""
    if door.kind != "entrance" or not site.entrance:
        return False
    return (
        same_place(site.entrance, door.segment) if exactly else _apart(site.entrance, door.segment) <= SAME_ENTRANCE_M
    )


def standing_doors(site: Site, before: Sequence[Door]) -> list[Door]:
    """The earlier doors that the brief has neither replaced nor ruled out."""
    replaced = {id(door) for door in (*predecessors(site, before), former_entrance(site, before))}
    opened, apart = ({frozenset(pair) for pair in pairs} for pairs in (site.storey.open, site.storey.apart))
    return [
        door
        for door in before
        if id(door) not in replaced
        and (door.kind == "entrance" or not site.storey.keep.bars(*door.rooms))
        and frozenset(door.rooms) not in apart
        and (door.kind == "opening" or frozenset(door.rooms) not in opened)
    ]


def _nearest(segment: Segment, doors: Sequence[Door]) -> Door | None:
    return min(doors, key=lambda door: _apart(segment, door.segment), default=None)


def _apart(first: Segment, second: Segment) -> float:
    return math.dist(np.mean(first, axis=0), np.mean(second, axis=0))
