"""Runs every rule on a plan."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial

from solver_core.model.plan import Plan, Storey
from solver_core.model.site import Site
from solver_core.runtime.refusal import Obstacle, Refusal
from solver_core.validation import openings, rooms
from solver_core.validation.furniture import furniture_faults
from solver_core.validation.keep import kept_things_are_in_place
from solver_core.validation.shafts import shafts_line_up, voids_lie_over_tall_rooms
from solver_core.validation.survey import Excused, Finding, Survey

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
    "keep": kept_things_are_in_place,
}

EXCUSING_RULES = ("width", "position", "door", "connection", "access", "daylight")
"""These hold defaults that a kept thing may offend."""
OBSTACLES = {
    "programme": Obstacle.PLACE,
    "tiling": Obstacle.GEOMETRY,
    "size": Obstacle.AREA,
    "width": Obstacle.WIDTH,
    "position": Obstacle.BOUNDARY,
    "door": Obstacle.DOOR,
    "connection": Obstacle.DOOR,
    "access": Obstacle.ACCESS,
    "daylight": Obstacle.DAYLIGHT,
    "keep": Obstacle.KEPT,
    "stairs": Obstacle.STAIRS,
    "span": Obstacle.PLACE,
    "furniture": Obstacle.PLACE,
}
"""What stands in a solver's way when a plan that it has made breaks each rule."""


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


def refusal_of(fault: Fault) -> Refusal:
    """The fault as a solver passes it on."""
    rooms = [fault.room] if fault.room else []
    return Refusal(OBSTACLES[fault.rule], fault.text.removesuffix("."), rooms, storey=fault.storey)


def check(plan: Plan) -> list[Fault]:
    """Every rule that the plan breaks. A valid plan gives an empty list."""
    relaxed: dict[int | None, set[str]] = defaultdict(set)
    for note in plan.notes:
        if note.kind == RELAXED:
            relaxed[note.storey].add(note.room or "")

    def find(level: int) -> list[Fault]:
        storey = plan.storeys[level]
        faults = storey_faults(Survey(Site(plan.brief, level), storey, frozenset(relaxed[level])))
        faults += _between_storeys(plan, level)
        return faults + _faults("furniture", level, furniture_faults(plan, level) if storey.furniture else ())

    return _over_storeys(plan, find, lambda level: frozenset(relaxed[level]))


def shaft_faults(plan: Plan) -> list[Fault]:
    """The rules that tie storeys together."""
    return _over_storeys(plan, partial(_between_storeys, plan), lambda level: None)


def _between_storeys(plan: Plan, level: int) -> list[Fault]:
    stairs = _faults("stairs", level, shafts_line_up(plan, level))
    return stairs + _faults("span", level, voids_lie_over_tall_rooms(plan, level))


def kept_furniture_faults(plan: Plan) -> list[Fault]:
    """The rules of furniture, in the rooms that keep some."""
    rooms = [{piece.room for piece in storey.keep.furniture} for storey in plan.brief.storeys]
    return [
        fault
        for level, own in enumerate(rooms)
        if own
        for fault in _faults("furniture", level, furniture_faults(plan, level, own))
    ]


def _over_storeys(plan: Plan, find: Callable[[int], list[Fault]], notes: Callable[[int], object]) -> list[Fault]:
    """A storey that repeats another, with the same neighbours and notes, has that one's faults."""
    numbers: dict[object, int] = {}
    alike = [numbers.setdefault(pair, level) for level, pair in enumerate(zip(plan.brief.storeys, plan.storeys))]
    known: dict[object, list[Fault]] = {}
    faults = []
    for level in range(len(alike)):
        place = min(level, 2), level == plan.brief.ground, level if plan.brief.has_tall_rooms else None
        if (key := (tuple(alike[max(level - 1, 0) : level + 2]), place, notes(level))) not in known:
            known[key] = find(level)
        faults += [replace(fault, storey=level) for fault in known[key]]
    return faults


def storey_faults(survey: Survey) -> list[Fault]:
    """The rules that one storey can break by itself."""
    return [fault for rule, apply in STOREY_RULES.items() for fault in _faults(rule, survey.site.level, apply(survey))]


def excused(plan: Plan, level: int) -> list[Excused]:
    """The defaults that the things kept on a storey offend."""
    storey, keep = plan.storeys[level], plan.brief.storeys[level].keep
    if not keep:
        return []
    survey = Survey(Site(plan.brief, level), storey, frozenset())
    findings = [found for rule in EXCUSING_RULES for found in STOREY_RULES[rule](survey)]
    findings += furniture_faults(plan, level, {piece.room for piece in keep.furniture})
    return [found for found in findings if isinstance(found, Excused)]


def _faults(rule: str, level: int, findings: Iterable[Finding]) -> list[Fault]:
    return [Fault(rule, level, *found) for found in findings if not isinstance(found, Excused)]


def laid_out_faults(site: Site, storey: Storey) -> list[Fault]:
    """The faults of a storey on which any room may miss its target, as one may until the notes are written."""
    return storey_faults(Survey(site, storey, frozenset(room.name for room in storey.rooms)))
