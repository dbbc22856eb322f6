"""The score: the marks that a plan's rooms keep under those rules of the table of prices that have a scale for it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Polygon

from solver_core.geometry.segments import boundary_segments, directions_of
from solver_core.geometry.shapes import width_of
from solver_core.model.areas import target_of
from solver_core.model.brief import Brief
from solver_core.model.elements import Room
from solver_core.model.plan import Plan
from solver_core.model.reading import parse
from solver_core.model.rules import Weights
from solver_core.model.site import Site
from solver_core.prices.finished_rooms import FinishedStorey, is_habitable
from solver_core.prices.shapes import Demand, Form, unfilled_share
from solver_core.prices.table import PARTS, RULES, Part, Subject

CORNER_DEGREES = 35
"""A wall that turns by no more than this makes no corner."""
AT_BOUNDARY_M = 0.05
"""A corner this close to the outline or to a fixed element is not the partitions' doing."""


@dataclass(frozen=True)
class Score:
    total: float
    """The weighted mean of the parts."""
    parts: dict[str, float]
    """areas, corners, convexity, dimensions, position and daylight, each from 0 to 100."""


def score(plan: Plan, weights: Mapping[str, float] | None = None) -> Score:
    """Score any plan, valid or not. `weights` override, by part, those of the plan's brief."""
    counts = dict(weights_for(plan.brief.weights, weights))
    marks: dict[str, list[tuple[float, float]]] = {part: [] for part in PARTS}
    for level, storey in enumerate(plan.storeys):
        floor = FinishedStorey(Site(plan.brief, level), storey)
        for room in (room for room in storey.rooms if not room.kind.circulation):
            for part, mark in _marks(floor, room).items():
                # Daylight is a share of the habitable floor, and the other parts are means over the rooms.
                marks[part].append(
                    (mark, floor.floors[room.name].area * is_habitable(room) if part == "daylight" else 1)
                )
    parts = {part: round(100 * _weighted_mean(values), 2) for part, values in marks.items()}
    return Score(round(sum(parts[part] * count for part, count in counts.items()) / sum(counts.values()), 2), parts)


def weights_for(usual: Weights, changes: Mapping[str, float] | None) -> Weights:
    return parse(Weights, dict(usual) | dict(changes), "weights") if changes else usual


def with_weights(brief: Brief, changes: Mapping[str, float] | None) -> Brief:
    return brief.model_copy(update={"weights": weights_for(brief.weights, changes)}) if changes else brief


def _weighted_mean(marks: list[tuple[float, float]]) -> float:
    total = sum(weight for _, weight in marks)
    return sum(mark * weight for mark, weight in marks) / total if total else 1.0


def _marks(floor: FinishedStorey, room: Room) -> dict[Part, float]:
    """The room's mark in each part, from 0 to 1. A rule that the brief prices higher takes more marks off."""
    arguments = {Subject.FORM: _measured(floor, room), Subject.STOREY: (floor, room), Subject.FINALIST: (floor, room)}
    marks = dict.fromkeys(PARTS, 1.0)
    for one in RULES.values():
        if one.worst and one.subject in arguments:
            emphasis = floor.site.brief.prices.get(one.name, one.weight) / one.weight
            marks[one.part] = max(
                marks[one.part] - emphasis * float(one.measure(*arguments[one.subject])) / one.worst, 0
            )
    return marks


def _measured(floor: FinishedStorey, room: Room) -> tuple[Demand, Form]:
    """A room is at its target anywhere within its range, and where the brief gives neither."""
    own, asked = floor.floors[room.name], floor.site.rooms.get(room.name)
    area, stated = max(own.area, 1e-6), asked and target_of(asked)
    low, high = asked.area if asked and isinstance(asked.area, tuple) else (stated or 0, stated or math.inf)
    target = min(max(area, low), high)
    left, bottom, right, top = room.shape.bounds
    form = Form(
        area,
        width_of(own),
        (right - left, top - bottom),
        (room.shape.centroid.x, room.shape.centroid.y),
        area_error=abs(area / target - 1),
        unfilled=unfilled_share(room.shape),
        notches=_notches(room.shape, floor.site),
    )
    return Demand(room.name, room.type, target, size=asked.size if asked else None), form


def _notches(shape: Polygon, site: Site) -> int:
    edges = boundary_segments([Polygon(shape.exterior).simplify(0.02)])[0]
    along = directions_of(edges)
    before = np.roll(along, 1, axis=0)
    turn = np.arctan2(before[:, 0] * along[:, 1] - before[:, 1] * along[:, 0], (before * along).sum(axis=1))
    corners = shapely.points(edges[turn < -math.radians(CORNER_DEGREES), 0])
    return int((~shapely.dwithin(site.floor.boundary, corners, AT_BOUNDARY_M)).sum())
