"""The last step of solving a level or a facility."""

from solver_core.model.plan import Plan
from solver_core.networks.run import Run
from solver_core.runtime.refusal import Obstacle, Refusal
from solver_core.validation.check import check
from solver_core.validation.notes import budget_notes


def finished(plan: Plan, run: Run) -> Plan:
    """Return the plan with the run's notes. Raises Refusal, for its first fault, if the validator finds any."""
    if faults := check(plan):
        fault = faults[0]
        rooms = [fault.room] if fault.room else []
        raise Refusal(Obstacle.VALIDITY, fault.text.rstrip("."), rooms, storey=fault.storey)
    return plan.model_copy(update={"notes": tuple(budget_notes(run.budget))})
