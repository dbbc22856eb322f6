"""The last step of every solve: say what gave way."""

from collections.abc import Iterator

from solver_core.model.areas import is_relaxed, target_of
from solver_core.model.plan import Note, Plan
from solver_core.model.site import Site
from solver_core.runtime.budget import Budget
from solver_core.validation.check import RELAXED, check, refusal_of
from solver_core.validation.house_rules import rule_notes


def budget_notes(budget: Budget) -> list[Note]:
    text = "The time limit cut the search short, so the seed may not give this plan again."
    return [] if budget.seconds_left else [Note(kind="time_limit", text=text)]


def noted(plan: Plan, notes: tuple[Note, ...], house_rules: bool = True) -> Plan:
    """The plan with these notes, and those on relaxed targets and rules."""
    return plan.model_copy(
        update={"notes": (*_relaxed_notes(plan), *notes, *(rule_notes(plan) if house_rules else ()))}
    )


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
        asked = Site(plan.brief, level).rooms
        if not asked and not plan.brief.units:
            yield Note(kind="proposed", text="The brief lists no rooms here, so usual ones were chosen.", storey=level)
        for room in storey.rooms if asked else ():
            if room.name not in asked:
                yield Note(kind="added", text=f'"{room.name}" was added.', storey=level, room=room.name)
