"""The last stage of the highest effort: genetic refinement, kept only where the plan stays valid and scores more."""

from contextlib import suppress

import numpy as np

from solver_core.layout.openings.finished_storey import finish_storey
from solver_core.layout.problem.from_plan import layout_of, staged, with_storey
from solver_core.layout.problem.posing import pose
from solver_core.layout.search.genetic_algorithm import evolve
from solver_core.model.plan import Plan
from solver_core.runtime.budget import Budget
from solver_core.runtime.refusal import Refusal
from solver_core.scoring.score import score
from solver_core.validation.check import RELAXED
from solver_core.validation.notes import checked

FINALISTS = 4
"""So many layouts of the last Pareto front are given doors and windows, and scored."""


def polished(plan: Plan, budget: Budget, random: np.random.Generator) -> Plan:
    if not budget.effort.generations:
        return plan
    for level, before in enumerate(plan.storeys):
        names = [room.name for room in before.rooms if not room.kind.shaft]
        stage, programme = staged(plan, level, names)
        if not stage.free(programme.rooms):
            continue
        problem = pose(stage, programme)
        start = layout_of(stage, before, problem.index)
        candidates = [plan]
        front = evolve(problem, start, budget.effort.generations, budget, random) if start else []
        for layout in front[:FINALISTS]:
            with suppress(Refusal):
                after = finish_storey(stage, programme, layout)
                candidates.append(checked(*with_storey(plan, level, after)))
        no_worse = [candidate for candidate in candidates if _relaxed(candidate) <= _relaxed(plan)]
        plan = max(no_worse, key=lambda candidate: score(candidate).total)
    return plan


def _relaxed(plan: Plan) -> set[tuple[int | None, str | None]]:
    return {(note.storey, note.room) for note in plan.notes if note.kind == RELAXED}
