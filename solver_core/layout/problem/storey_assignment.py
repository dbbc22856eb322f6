"""Shares one room list out among the storeys, on CP-SAT."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from solver_core.errors import InfeasibleError, NoPlanError
from solver_core.model.areas import hard_range, target_of
from solver_core.model.brief import Brief
from solver_core.model.plan import Note
from solver_core.model.room_list import RoomBrief
from solver_core.model.site import Site
from solver_core.model.vocabulary.room_types import room_type
from solver_core.runtime.cp_sat import AlgebraicModel, Search, solve

MISSING_COST_M2 = 25
"""A storey that lacks its toilet or bathroom costs this much, on the scale of square metres."""
CIRCULATION_SHARE = 0.08
"""This share of each storey's floor is set aside for halls and corridors."""
UNITS_PER_M2 = 10
"""CP-SAT counts in whole numbers, so areas and costs are in this many units to a square metre."""
SEARCH_WORK = 1
"""The search stops after this much of CP-SAT's deterministic time."""
EMPTY_STOREY_FACTOR = 40
"""A storey with no room at all costs this many times as much as one that lacks a toilet."""
MISFIT_COST = 2
"""Each square metre by which a storey's rooms overfill or underfill it costs this much."""
WHIM_M2 = 2
"""Each room costs up to this much more on each storey, at random, so that seeds share the rooms differently."""
LEAST_AREA_SHARE = 0.99
"""Rooms count with this share of their least areas, so that rounding cannot refuse a storey that is just full."""


IN_BASEMENT_M2, LOW_GLAZING = 500, 0.08
"""A room that usually has more glass than the second costs the first in a basement, in square metres of misfit."""


def distributed(
    brief: Brief, random: np.random.Generator, before: Mapping[str, int] | None = None
) -> tuple[Brief, list[Note]]:
    """Return the brief with its shared rooms and their doors moved into the storeys, and a note for each storey.

    A room goes to the storey that keeps it or something in it, or else to the one that it was on `before`.
    """
    rooms = brief.leaves()
    if not rooms:
        return brief, []
    settled = dict(before or {})
    for level, storey in enumerate(brief.storeys):
        settled |= dict.fromkeys([*storey.other_names(), *(name for _, name in storey.keep.rooms_needed())], level)
    levels = _Assignment(brief, rooms, settled).solve(random)
    storeys, notes = [], []
    for level, storey in enumerate(brief.storeys):
        here = [room for room in rooms if room.kind.shaft or levels[room.name] == level]
        names = {room.name for room in here}
        moved = {
            "rooms": (*storey.rooms, *here),
            "connect": storey.connect
            + tuple(pair for pair in brief.door_choices() if names.issuperset((pair[0], *pair[1]))),
            "open": storey.open + tuple(pair for pair in brief.open if names.issuperset(pair)),
            "apart": storey.apart + tuple(pair for pair in brief.apart if names.issuperset(pair)),
        }
        storeys.append(storey.model_copy(update=moved))
        if here:
            listed = ", ".join(f'"{room.name}"' for room in here)
            notes.append(Note(kind="assigned", text=f"These rooms were put on this storey: {listed}.", storey=level))
    return brief.model_copy(
        update={"storeys": tuple(storeys), "rooms": (), "connect": (), "open": (), "apart": ()}
    ), notes


def _area(room: RoomBrief) -> float:
    low, high = hard_range(room)
    return min(max(target_of(room) or room.kind.usual_area, low), high)


class _Assignment:
    def __init__(self, brief: Brief, rooms: list[RoomBrief], settled: Mapping[str, int]) -> None:
        self.model = AlgebraicModel()
        self.sites = [Site(brief, level) for level in range(len(brief.storeys))]
        self.rooms = [room for room in rooms if not room.kind.shaft]
        self.shafts = [room for room in rooms if room.kind.shaft]
        self.on = {room.name: [self.model.new_bool_var("") for _ in self.sites] for room in self.rooms}
        for storeys in self.on.values():
            self.model.add_exactly_one(storeys)
        for name in (name for name in self.on if name in settled):
            self.model.add(self.on[name][settled[name]] == 1)
        for first, second in [
            *brief.open,
            *((name, other) for name, others in brief.door_choices() for other in others),
        ]:
            for here, there in zip(self.on.get(first, ()), self.on.get(second, ())):
                self.model.add(here == there)
        self.costs = [cost for site in self.sites for cost in self._fill(site)]

    def solve(self, random: np.random.Generator) -> dict[str, int]:
        whims = [int(random.integers(UNITS_PER_M2 * WHIM_M2)) * on for storeys in self.on.values() for on in storeys]
        self.model.minimize(sum(self.costs) + sum(whims))
        answer = solve(self.model, Search(SEARCH_WORK, prepare=True, relax=True))
        if answer.impossible:
            cause = (
                "the rooms cannot be shared among the storeys so that each has the floor, windows and ducts for its own"
            )
            raise InfeasibleError(
                f"rooms: {cause}.\nRemove a room, lower a minimum area, or drop a door between two.",
                [cause],
                list(self.on),
            )
        if answer.values is None:
            raise NoPlanError("rooms: no way to share them among the storeys was found. List them storey by storey.")
        return {name: [answer.holds(on.index) for on in storeys].index(True) for name, storeys in self.on.items()}

    def _fill(self, site: Site) -> Iterator[Any]:
        """Add what the storey can hold, and yield the costs of what it is given."""
        model, own = self.model, [room for room in site.rooms.values() if room.name not in self.on]
        here = [(room, self.on[room.name][site.level]) for room in self.rooms]
        present: list[tuple[RoomBrief, Any]] = [*here, *((room, 1) for room in own + self.shafts)]
        model.add(
            sum(int(LEAST_AREA_SHARE * UNITS_PER_M2 * hard_range(room)[0]) * on for room, on in present)
            <= int(UNITS_PER_M2 * site.floor.area)
        )
        if site.storey.windows:
            model.add(sum(on for room, on in present if room.needs_daylight) <= len(site.storey.windows))
        for room, on in here:
            if room.duct and site.ducts.is_empty:
                model.add(on == 0)
            if site.is_basement:
                yield (
                    UNITS_PER_M2
                    * (IN_BASEMENT_M2 if room.kind.glazing > LOW_GLAZING or room.kind.walk_through else 0)
                    * on
                )
                continue
            yield UNITS_PER_M2 * round(max(-room.kind.upstairs if site.is_upper else room.kind.upstairs, 0)) * on
        stairs = len(self.sites) > 1 and not any(room.kind.flight for room, _ in present)
        free = (1 - CIRCULATION_SHARE) * site.floor.area - stairs * room_type("stairs").usual_area
        misfit = model.new_int_var(0, 10**9, "")
        model.add_abs_equality(
            misfit, sum(round(UNITS_PER_M2 * _area(room)) * on for room, on in present) - round(UNITS_PER_M2 * free)
        )
        yield MISFIT_COST * misfit

        bathrooms = sum(on for room, on in present if room.kind.bathing)
        bedrooms = sum(on for room, on in present if room.kind.sleeping)
        toilets = sum(on for room, on in present if room.kind.sanitary)

        # No storey stays empty, the entrance storey has a toilet, and whoever sleeps upstairs has a bathroom there.
        wanted = [
            (sum(on for _, on in present), 1, EMPTY_STOREY_FACTOR),
            (len(present) * bathrooms, bedrooms, 1) if not site.is_ground else (toilets, 1, 1),
        ]
        for supply, demand, weight in wanted:
            model.add(supply + len(present) * (missing := model.new_bool_var("")) + missing >= demand)
            yield weight * UNITS_PER_M2 * MISSING_COST_M2 * missing
