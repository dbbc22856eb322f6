"""Runs every rule on a plan."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial

from solver_core.model.plan import Plan
from solver_core.model.site import Site
from solver_core.validation import openings, rooms
from solver_core.validation.furniture import furniture_faults
from solver_core.validation.shafts import shafts_line_up
from solver_core.validation.survey import Finding, Survey

RELAXED = "relaxed"
"""The kind of note that reports a relaxed size target."""

STOREY_RULES = {
    "programme": rooms.programme_is_met,
    "tiling": rooms.rooms_tile_the_floor,
    "size": rooms.sizes_are_met,
    "width": rooms.rooms_are_wide_enough,
    "position": rooms.rooms_are_in_place,
    "door": openings.doors_sit_in_their_walls,
    "connection": openings.asked_doors_exist,
    "access": openings.every_room_is_reached,
    "daylight": openings.daylight_is_given,
}


@dataclass(frozen=True)
class Fault:
    """A broken rule."""

    rule: str
    storey: int
    """Counted from 0."""
    room: str | None
    text: str

    def __str__(self) -> str:
        return f"storey {self.storey + 1}: {self.text}"


def check(plan: Plan) -> list[Fault]:
    """Every rule that the plan breaks. A valid plan gives an empty list."""
    faults = []
    known: dict[object, list[Fault]] = {}

    def once(key: object, level: int, find: Callable[[], list[Fault]]) -> list[Fault]:
        """A repeated storey has the faults of its first."""
        if key not in known:
            known[key] = find()
        return [replace(fault, storey=level) for fault in known[key]]

    numbers: dict[object, int] = {}
    alike = [
        numbers.setdefault((pair, level == 0), level)
        for level, pair in enumerate(zip(plan.brief.storeys, plan.storeys))
    ]
    for level, storey in enumerate(plan.storeys):
        relaxed = frozenset(note.room or "" for note in plan.notes if (note.kind, note.storey) == (RELAXED, level))
        survey = Survey(Site(plan.brief, level), storey, relaxed)
        around = tuple(alike[max(level - 1, 0) : level + 2]), level == 0
        faults += once((alike[level], relaxed), level, partial(storey_faults, survey))
        faults += once(("stairs", around), level, partial(_faults, "stairs", level, shafts_line_up(plan, level)))
        if storey.furniture:
            findings = furniture_faults(plan, level)
            faults += once(("furniture", around), level, partial(_faults, "furniture", level, findings))
    return faults


def storey_faults(survey: Survey) -> list[Fault]:
    """The rules that one storey can break by itself."""
    return [fault for rule, apply in STOREY_RULES.items() for fault in _faults(rule, survey.site.level, apply(survey))]


def _faults(rule: str, level: int, findings: Iterable[Finding]) -> list[Fault]:
    return [Fault(rule, level, room, text) for room, text in findings]
