"""Slides the walls of a layout in rounds, for as long as that lowers its price."""

import math

from solver_core.geometry.cleaning import Layout
from solver_core.layout.assessment.assessment import BREACH, Assessment, assess
from solver_core.layout.problem.problem import Problem
from solver_core.layout.walls.sliding import slide_walls
from solver_core.runtime.budget import Budget

SLIDE_ROUNDS = ((0.8, 0.15), (0.6, 0.04), (0.3, 0), (0.3, 0))
"""Each pair says how many metres walls may move in a round, and by what share the cost may still fall after it."""
WORK_PER_SLIDE = 0.0007
"""One round of sliding spends this much of the budget for each room."""
RETRY_REACH_DIVISOR = 3
"""A slide that fails is tried again with its reach divided by this."""
MENDING_ROUNDS = 2
"""After each of this many first rounds, a breach is still expected to be mended by the next."""
LEAST_GAIN = 0.02
"""Sliding stops when a round lowers the cost by less than this and no breach is left to mend."""


def settle(problem: Problem, layout: Layout, budget: Budget, rival: float = math.inf) -> Assessment:
    """Slide the walls in a few rounds and price the result. A layout that stays well above `rival` is given up."""
    best = None
    for number, (reach, margin) in enumerate(SLIDE_ROUNDS):
        slid = slide_walls(problem, layout, reach, number) or slide_walls(
            problem, layout, reach / RETRY_REACH_DIVISOR, number + 1
        )
        budget.spend(WORK_PER_SLIDE * len(problem.rooms))
        layout = slid or layout
        priced = assess(problem, layout)
        gain = best.cost - priced.cost if best else math.inf
        best = priced if best is None or gain > 0 else best
        mendable = BREACH * problem.prices.emphasis * len(best.breaches) * (number < MENDING_ROUNDS)
        if best.cost - mendable - margin * (best.cost - best.leaning - mendable) > rival or (
            gain < LEAST_GAIN and not mendable
        ):
            break
    assert best is not None
    return best
