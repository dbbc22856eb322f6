"""A brief as plain data, while an import puts it together."""

import copy
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import count
from typing import Any

from shapely import Polygon

from solver_core.files.importers.cleaning import cleaned, envelope_of
from solver_core.files.importers.limits import require_at_most
from solver_core.files.importers.options import Tell
from solver_core.model.brief import MAX_STOREYS
from solver_core.model.vocabulary.words import type_meant

Draft = dict[str, Any]
"""A draft has the keys of a brief, and is checked as one at the end."""

GROUND_ONLY = ("entrance", "outdoor", "rooms", "connect", "open", "apart")


def outline_draft(polygon: Polygon, tell: Tell) -> Draft:
    return {"storeys": [envelope_of(cleaned(polygon, tell))]}


def stacked(storeys: Sequence[Mapping[str, Any]], wanted: int) -> list[Draft]:
    """Return the lowest `wanted` storeys, with the envelope of the top one repeated where there are too few."""
    require_at_most(wanted, MAX_STOREYS, "storeys", "Give fewer with --storeys.")
    shell = {key: value for key, value in storeys[-1].items() if key not in GROUND_ONLY}
    stack = [copy.deepcopy(dict(storey)) for storey in [*storeys, *[shell] * wanted][:wanted]]
    for storey in stack[:-1]:
        storey.pop("attic", None)
    return stack


def with_kinds(draft: Draft, kinds: Sequence[str]) -> Draft:
    """Return the draft with a kind of building for each storey. That of the top one is the whole building's."""
    storeys = [
        storey | {"building": None if kind == kinds[-1] else kind} for storey, kind in zip(draft["storeys"], kinds)
    ]
    return draft | {"building": kinds[-1], "storeys": storeys}


def zoned(rooms: Sequence[tuple[str | None, Draft]]) -> list[Draft]:
    """Return the rooms as a brief lists them. Each is given with its zone's name or None."""
    listed: list[Draft] = []
    zones: dict[str, list[Draft]] = {}
    for zone, room in rooms:
        if zone and zone not in zones:
            listed.append({"name": zone, "rooms": zones.setdefault(zone, [])})
        (zones[zone] if zone else listed).append(room)
    return listed


def distinct_names(names: Sequence[str]) -> list[str]:
    """Return the names, with numbers added to those that are repeated."""
    taken, found = set(names), []
    numbers = {name: count(1) for name, times in Counter(names).items() if times > 1}
    for name in names:
        if name in numbers:
            pattern = "{} ({})" if name[-1].isdigit() else "{} {}"
            name = next(free for number in numbers[name] if (free := pattern.format(name, number)) not in taken)
            taken.add(name)
        found.append(name)
    return found


def own_types(named: Iterable[tuple[str | None, str | None]]) -> Draft:
    """Return the definitions of those types, each given with the built-in one that it is like, that need one."""
    return {name: {"like": like} for name, like in named if name and like and type_meant(name) != like}
