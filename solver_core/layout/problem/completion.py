"""Fills in what a brief leaves out: a room list for an empty storey, and stairs between storeys."""

import numpy as np

from solver_core.errors import InputError
from solver_core.model.brief import Brief, RoomBrief
from solver_core.model.values import unused_name
from solver_core.priors.proposing import with_proposed_rooms


def completed(brief: Brief, random: np.random.Generator | None = None) -> Brief:
    """The brief with rooms on every storey and stairs between each two."""
    brief = with_proposed_rooms(brief, random or np.random.default_rng(0))
    rooms = [list(storey.rooms) for storey in brief.storeys]
    for level in range(1, len(rooms)):
        _join_by_stairs(rooms[level - 1], rooms[level], level)
    for level in range(1, len(rooms)):
        neighbours = _shafts(rooms[level - 1]) | _shafts(
            [room for above in rooms[level + 1 : level + 2] for room in above]
        )
        for name, room in _shafts(rooms[level]).items():
            if name not in neighbours or neighbours[name].type != room.type:
                raise InputError(
                    f'storey {level + 1}: the {room.type} "{name}" leads nowhere. List it on the storey below too.'
                )
    storeys = tuple(storey.model_copy(update={"rooms": tuple(listed)}) for storey, listed in zip(brief.storeys, rooms))
    return brief.model_copy(update={"storeys": storeys})


def _shafts(rooms: list[RoomBrief]) -> dict[str, RoomBrief]:
    return {leaf.name: leaf for room in rooms for leaf in room.leaves() if leaf.kind.shaft}


def _join_by_stairs(lower: list[RoomBrief], upper: list[RoomBrief], level: int) -> None:
    below, above = ([name for name, room in _shafts(rooms).items() if room.kind.flight] for rooms in (lower, upper))
    if set(below) & set(above):
        return
    taken = [leaf.name for room in lower + upper for leaf in room.leaves()]
    name = (above + below + [unused_name("stairs", taken)])[0]
    if (below and above) or taken.count(name) > 1:
        raise InputError(
            f"storeys {level} and {level + 1}: their stairs have different names. One name makes them one shaft."
        )
    for rooms, present in (lower, below), (upper, above):
        if not present:
            rooms.append(RoomBrief(name=name, type="stairs"))
