"""Says why a search ended without a plan, as far as it knows."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from solver_core.layout.search.building import BuildingSearch
from solver_core.layout.topology.grid_search import find_topology
from solver_core.model.brief import StoreyBrief
from solver_core.runtime.budget import Budget
from solver_core.runtime.effort import EFFORTS

PROBE_WORK = 0.6
"""Each search with one kind of wish dropped gives up after this much work."""
NAMED_OBSTACLES = 3
"""The message names this many of the commonest obstacles."""


def no_plan_message(search: BuildingSearch, listed: bool) -> str:
    """`listed` says whether the user chose the rooms of the storey at which the search is stuck."""
    if not search.budget.seconds_left:
        return "No plan was found within the time limit. Allow more time."
    message = f"storey {search.stuck_at + 1}: no plan was found within the budget, though one may exist."
    hardest = [
        f'"{room}" ({obstacle.value})'
        for (level, room, obstacle), _ in search.obstacles.most_common()
        if room and level == search.stuck_at
    ]
    if hardest:
        message += f" Hardest to satisfy: {', '.join(hardest[:NAMED_OBSTACLES])}."
    if search.budget.lasts and (way_out := _what_helps(search)):
        message += f" There is a plan {way_out}."
    if not listed:
        return message + "\nIts rooms were proposed. Try another seed or another kind of building, or list its rooms."
    return message + "\nTry another seed or a higher effort, drop a door or an edge, widen a range, or remove a room."


def _what_helps(search: BuildingSearch) -> str | None:
    """Search briefly with one kind of wish dropped at a time, and name the first whose loss gives a plan."""
    level, brief = search.stuck_at, search.brief
    for words, storey in _easier(brief.storeys[level]):
        easier = brief.model_copy(update={"storeys": (*brief.storeys[:level], storey, *brief.storeys[level + 1 :])})
        budget = Budget(replace(EFFORTS["draft"], patience=PROBE_WORK), search.budget.deadline)
        if BuildingSearch(easier, budget, search.random, find_topology, search.on_storey).attempt(0, 0):
            return words
    return None


def _easier(storey: StoreyBrief) -> Iterator[tuple[str, StoreyBrief]]:
    rooms = storey.leaves()
    if storey.zones():
        return
    drops: dict[str, dict[str, Any]] = {
        "if no room must reach a duct": {"duct": False},
        'without the rooms\' "covers", "edges" and "facing"': {"covers": (), "edges": (), "facing": ()},
        'without the rooms\' "width", "depth" and "aspect"': {"width": None, "depth": None, "aspect": None},
    }
    for words, update in drops.items():
        if (eased := [room.model_copy(update=update) for room in rooms]) != rooms:
            yield words, storey.model_copy(update={"rooms": tuple(eased)})
    if storey.connect or storey.open or storey.apart:
        yield (
            'without "connect", "open" and "apart"',
            storey.model_copy(update={"connect": (), "open": (), "apart": ()}),
        )
    for key in "doors", "windows", "walls", "furniture":
        if getattr(storey.keep, key):
            released = storey.keep.model_copy(update={key: ()})
            yield (
                f"if the kept {key} are released".replace("furniture are", "furniture is"),
                storey.model_copy(update={"keep": released}),
            )
    if storey.windows:
        yield "if the windows may be moved", storey.model_copy(update={"windows": ()})
    if storey.party_walls:
        yield "if the party walls may take windows", storey.model_copy(update={"party_walls": ()})
