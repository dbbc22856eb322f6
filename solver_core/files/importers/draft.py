"""A brief as plain data, while an import puts it together."""

import copy
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any

from shapely import Polygon

from solver_core.files.importers.cleaning import cleaned, envelope_of
from solver_core.files.importers.limits import require_at_most
from solver_core.files.importers.options import Tell
from solver_core.model.brief import MAX_STOREYS

Draft = dict[str, Any]
"""A draft has the keys of a brief, and is checked as one at the end."""

GROUND_ONLY = ("entrance", "outdoor", "rooms", "connect", "open", "apart")


def outline_draft(polygon: Polygon, tell: Tell) -> Draft:
    return {"storeys": [envelope_of(cleaned(polygon, tell))]}


def stacked(storeys: Sequence[Mapping[str, Any]], wanted: int) -> list[Draft]:
    """Return the lowest `wanted` storeys, with the envelope of the top one repeated where there are too few."""
    require_at_most(wanted, MAX_STOREYS, "storeys", "Give fewer with --storeys.")
    shell = {key: value for key, value in storeys[-1].items() if key not in GROUND_ONLY}
    return [copy.deepcopy(dict(storey)) for storey in [*storeys, *[shell] * wanted][:wanted]]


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
