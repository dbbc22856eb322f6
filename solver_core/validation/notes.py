"""The last step of every solve: say what gave way."""

from collections.abc import Iterator

from solver_core.model.areas import is_relaxed, target_of
from solver_core.model.plan import Note, Plan
from solver_core.model.site import Site
from solver_core.runtime.budget import Budget
from solver_core.validation.check import RELAXED, check, excused, refusal_of
from solver_core.validation.house_rules import default_notes, rule_notes

KEPT = "kept"
"""The kind of note that reports a default which a kept thing offends."""


def budget_notes(budget: Budget) -> list[Note]:
    text = "The time limit cut the search short, so the seed may not give this plan again."
    return [] if budget.seconds_left else [Note(kind="time_limit", text=text)]


def noted(plan: Plan, notes: tuple[Note, ...], house_rules: bool = True) -> Plan:
    """The plan with these notes, and those on relaxed targets and rules."""
    return plan.model_copy(
        update={
            "notes": (
                *_relaxed_notes(plan),
                *notes,
                *kept_notes(plan),
                *default_notes(plan),
                *(rule_notes(plan) if house_rules else ()),
            )
        }
    )


def kept_notes(plan: Plan) -> Iterator[Note]:
    for level in range(len(plan.storeys)):
        for room, text in excused(plan, level):
            yield Note(kind=KEPT, text=f"It is kept as drawn, but {text[0].lower()}{text[1:]}", storey=level, room=room)


def checked(plan: Plan, notes: tuple[Note, ...]) -> Plan:
    """The plan with these notes and its own. Raises Refusal, for the first broken rule, unless it is valid."""
    plan = noted(plan, notes)
    if faults := check(plan):
        raise refusal_of(faults[0])
    return plan


def _relaxed_notes(plan: Plan) -> Iterator[Note]:
    for level, storey in enumerate(plan.storeys):
        site = Site(plan.brief, level)
        for room in storey.rooms:
            if (asked := site.rooms.get(room.name)) and is_relaxed(asked, area := (room.shape - site.fixed).area):
                text = f'The target of "{room.name}" was relaxed from {target_of(asked):g} to {area:.1f} m².'
                yield Note(kind=RELAXED, text=text, storey=level, room=room.name)


def added_notes(plan: Plan) -> Iterator[Note]:
    for level, storey in enumerate(plan.storeys):
        asked, listed = Site(plan.brief, level).rooms, plan.brief.storeys[level].rooms
        if (
            not listed
            and not (plan.brief.units and plan.brief.use_at(level).units)
            and any(room.name not in asked for room in storey.rooms)
        ):
            yield Note(kind="proposed", text="The brief lists no rooms here, so usual ones were chosen.", storey=level)
        for room in storey.rooms if listed else ():
            if room.name not in asked and not room.kind.void:
                yield Note(kind="added", text=f'"{room.name}" was added.', storey=level, room=room.name)
