"""What the search does about held rooms: it finishes a storey that has no others, and varies the doors to them."""

import numpy as np

from solver_core.errors import InfeasibleError
from solver_core.geometry.cleaning import Layout
from solver_core.layout.openings.finished_storey import finish_storey
from solver_core.layout.problem.posing import Stage
from solver_core.layout.problem.programme import Programme
from solver_core.model.plan import Storey
from solver_core.model.site import Site
from solver_core.runtime.refusal import Obstacle, Refusal
from solver_core.validation.check import laid_out_faults, refusal_of

WHIMS = 5
"""A storey on which doors could lead to held rooms or to free ones is also posed in this many ways by chance."""


def held_storey(stage: Stage, programme: Programme) -> Storey:
    """The storey whose rooms are all settled, with its doors and windows. Raises Refusal unless it is valid."""
    if left := stage.free(programme.rooms):
        raise Refusal(Obstacle.FLOOR, f'no floor is left for "{left[0].name}"', [left[0].name])
    return valid_storey(stage, programme, {})


def valid_storey(stage: Stage, programme: Programme, layout: Layout) -> Storey:
    """The layout with its doors and windows. Raises Refusal for the first rule that it breaks."""
    storey = finish_storey(stage, programme, layout)
    for fault in laid_out_faults(stage.site, storey):
        raise refusal_of(fault)
    return storey


def whims_for(stage: Stage, programme: Programme, random: np.random.Generator) -> list[np.random.Generator | None]:
    """What `pose` takes for each way of posing the storey."""
    return [None, *[random] * WHIMS * any(map(stage.held.has_choice, programme.links))]


def proof_of(site: Site, refusal: Refusal) -> InfeasibleError:
    """The error for a refusal that follows from kept things alone, with their rooms marked."""
    message = f"{site.label}: as it is kept, {refusal.reason}.\nRelease or redraw one of the things concerned."
    marks = [site.mark(site.kept[name]) for name in refusal.rooms if name in site.kept]
    return InfeasibleError(message, [refusal.reason], refusal.rooms).marking(marks)
