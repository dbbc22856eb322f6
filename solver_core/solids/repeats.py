"""Finds the storeys that repeat a lower one, as the floors of a tower do."""

from solver_core.model.plan import Plan
from solver_core.solids.form import PLAIN, Form
from solver_core.solids.levels import Level
from solver_core.solids.memo import Memo


def levels_of(plan: Plan, memo: Memo | None = None, form: Form = PLAIN) -> tuple[list[Level], list[int]]:
    """Each storey, and the number of the lowest one that is like it. Only upper storeys are like others."""
    levels: list[Level] = []
    likes: list[int] = []
    distinct: list[tuple[int, object]] = []
    for index, storey in enumerate(plan.storeys):
        given, above = plan.brief.storeys[index], plan.brief.storeys[index + 1 : index + 2]
        voids_above: list[object] = [item for one in above for item in one.fixed if item.type == "void"]
        voids_above += [room for one in plan.storeys[index + 1 : index + 2] for room in one.rooms if room.kind.void]
        flights = [(room.name, room.stair) for room in given.leaves() if room.stair]
        key = (
            index if index <= plan.brief.ground or given.attic else None,
            plan.brief.kind_at(index),
            plan.brief.height_of(index),
            given.fixed,
            given.outdoor,
            given.party_walls,
            given.open,
            voids_above,
            flights,
            given.keep.finishes,
            storey,
        )
        like = next((first for first, other in distinct if other == key), index)
        if like == index:
            distinct.append((index, key))
        levels.append(Level(plan, index, memo or Memo(), form) if like == index else levels[like].repeated_at(index))
        if memo and like == index:
            levels[-1].recall()
        likes.append(like)
    return levels, likes
