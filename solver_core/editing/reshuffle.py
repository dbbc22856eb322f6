"""Asks `refine`, which keeps a layout unless it finds a better one, for a different one."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from solver_core.editing.refine import refine
from solver_core.model.brief import RoomBrief
from solver_core.model.plan import Plan, Storey
from solver_core.model.values import XY

ANYWHERE_M = 999.0
"""This reach lets a room go anywhere on its storey."""


def reshuffle(plan: Plan, rooms: Sequence[str], level: int, seed: int, **options: Any) -> Plan:
    """Lay the rooms out again, each drawn to the place of another unless the brief gives it one."""
    storey, given = plan.storeys[level], plan.brief.storeys[level]
    order = np.random.default_rng(abs(seed)).permutation(
        [name for name in rooms if not storey.room(name).kind.circulation]
    )
    centres = [storey.room(name).shape.centroid for name in order]
    places = {str(name): (centre.x, centre.y) for name, centre in zip(np.roll(order, 1), centres)}
    listed = given.rooms or _as_laid_out(storey)
    storeys = list(plan.brief.storeys)
    storeys[level] = given.model_copy(update={"rooms": _drawn(listed, places)})
    nudged = plan.model_copy(update={"brief": plan.brief.model_copy(update={"storeys": tuple(storeys)})})
    result = refine(nudged, rooms, level, reach=ANYWHERE_M, seed=seed, **options)
    return result.model_copy(update={"brief": plan.brief})


def _as_laid_out(storey: Storey) -> list[RoomBrief]:
    """The rooms that the solver proposed, in their zones, as a brief would list them."""
    zones: dict[str | None, list[RoomBrief]] = defaultdict(list)
    for room in storey.rooms:
        zones[room.zone].append(
            RoomBrief(name=room.name, type=room.type, area=None if room.kind.shaft else room.shape.area)
        )
    return [*zones.pop(None, []), *(RoomBrief(name=zone or "", rooms=tuple(rooms)) for zone, rooms in zones.items())]


def _drawn(rooms: Sequence[RoomBrief], places: Mapping[str, XY]) -> tuple[RoomBrief, ...]:
    result = []
    for room in rooms:
        if room.rooms is None:
            result += [leaf.model_copy(update={"near": leaf.near or places.get(leaf.name)}) for leaf in room.leaves()]
        else:
            result.append(room.model_copy(update={"rooms": _drawn(room.rooms, places)}))
    return tuple(result)
