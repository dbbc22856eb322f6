"""Leaves the windows of an earlier plan where they are, or moves them as little as their rooms' new walls need."""

import math
from collections.abc import Sequence

import numpy as np

from solver_core.geometry.segments import directions_of, lengths_of, shared_lengths, without_spans
from solver_core.geometry.shapes import Floats, rounded
from solver_core.layout.problem.posing import Stage
from solver_core.model.elements import Window
from solver_core.model.limits import MIN_WINDOW_M
from solver_core.model.values import Segment

OFF_WALL_M = 0.04
"""A window is still in its wall while no more than this much of it is not."""
CORNER_M = 0.15
"""In a room that has changed, a window keeps this far from the ends of its wall."""
SAME_WINDOW_M = 2.0
"""A window that would have to move further than this is given up."""
SHARED_M = 0.05
"""Two openings overlap when they share more than this length."""


def overlaps(segment: Segment, others: Sequence[Segment]) -> bool:
    return bool(others) and bool(shared_lengths(np.array([segment]), np.array(others)).max() > SHARED_M)


def standing_windows(stage: Stage, windows: Sequence[Window], runs: Floats, changed: bool) -> list[Window]:
    """One room's windows, on the `runs` of facade that it now has. Those that stay put have the first choice."""
    found, displaced = [], []
    for window in windows:
        ends = stage.frame.points_in(window.segment)
        framed = (
            ends
            + changed * np.outer((-1, 1), directions_of(ends[None])[0]) * stage.site.brief.dimensions.inner_wall / 2
        )
        if shared_lengths(framed[None], runs, OFF_WALL_M).sum() >= math.dist(*framed) - OFF_WALL_M:
            found.append(window)
        else:
            displaced.append(window)
    for window in displaced:
        taken = stage.frame.points_in(np.reshape([one.segment for one in found], (-1, 2, 2)))
        place = _nearest_place(stage.frame.points_in(window.segment), without_spans(runs, taken))
        if place is not None:
            segment = tuple(rounded(end) for end in stage.frame.points_out(place))
            found.append(window.model_copy(update={"segment": segment}))
    return found


def _nearest_place(ends: Floats, runs: Floats) -> Floats | None:
    """The place that is least far and least narrowed."""
    middle, width, places = ends.mean(axis=0), math.dist(*ends), []
    for run, along, length in zip(runs, directions_of(runs), lengths_of(runs)):
        if (fitting := min(width, length - 2 * CORNER_M)) >= MIN_WINDOW_M:
            offset = np.clip((middle - run[0]) @ along - fitting / 2, CORNER_M, length - CORNER_M - fitting)
            place = run[0] + np.outer((offset, offset + fitting), along)
            if (away := math.dist(place.mean(axis=0), middle)) <= SAME_WINDOW_M:
                places.append((round(away + width - fitting, 3), place))
    return min(places, key=lambda found: found[0])[1] if places else None
