"""Asks `refine`, which keeps a layout unless it finds a better one, for a different one."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from solver_core.editing.refine import refine
from solver_core.model.listing import as_laid_out
from solver_core.model.plan import Plan
from solver_core.model.room_list import RoomBrief
from solver_core.model.site import Site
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
    listed = given.rooms or as_laid_out(Site(plan.brief, level), storey)
    storeys = list(plan.brief.storeys)
    storeys[level] = given.model_copy(update={"rooms": _drawn(listed, places)})
    nudged = plan.model_copy(update={"brief": plan.brief.model_copy(update={"storeys": tuple(storeys)})})
    result = refine(nudged, rooms, level, reach=ANYWHERE_M, seed=seed, **options)
    return result.model_copy(update={"brief": plan.brief})


def _drawn(rooms: Sequence[RoomBrief], places: Mapping[str, XY]) -> tuple[RoomBrief, ...]:
    result = []
    for room in rooms:
        if room.rooms is None:
            result += [leaf.model_copy(update={"near": leaf.near or places.get(leaf.name)}) for leaf in room.leaves()]
        else:
            result.append(room.model_copy(update={"rooms": _drawn(room.rooms, places)}))
    return tuple(result)
