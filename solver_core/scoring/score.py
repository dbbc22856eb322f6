"""The score, and the four parts that a room earns by itself."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from statistics import fmean

import numpy as np
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.segments import boundary_segments, directions_of
from solver_core.geometry.shapes import polygons_of, width_of
from solver_core.model.areas import target_of
from solver_core.model.brief import RoomBrief
from solver_core.model.plan import Plan
from solver_core.model.reading import parse
from solver_core.model.room_types import RoomType
from solver_core.model.rules import Weights
from solver_core.model.site import Site
from solver_core.scoring.daylight import lit_area
from solver_core.scoring.position import position_marks

CORNER_DEGREES = 35
WORST_AREA_ERROR = 0.5
WORST_EXTRA_CORNERS = 8
WORST_UNFILLED = 0.5
"""At these a room's mark reaches zero."""


@dataclass(frozen=True)
class Score:
    total: float
    """The weighted mean of the parts."""
    parts: dict[str, float]
    """areas, corners, convexity, dimensions, position and daylight, each from 0 to 100."""


def score(plan: Plan, weights: Mapping[str, float] | None = None) -> Score:
    """Score any plan, valid or not. `weights` override, by part, those of the plan's brief."""
    counts = dict(weights_for(plan.brief.weights, weights))
    marks: dict[str, list[float]] = {part: [] for part in counts}
    lit = habitable = 0.0
    for level, storey in enumerate(plan.storeys):
        site = Site(plan.brief, level)
        floors = {room.name: room.shape - site.fixed for room in storey.rooms}
        for room in storey.rooms:
            floor = floors[room.name]
            if not room.kind.circulation:
                marks["areas"].append(area_mark(site.rooms.get(room.name), floor.area))
                marks["corners"].append(corner_mark(room.shape))
                marks["convexity"].append(convexity_mark(room.shape))
                marks["dimensions"].append(dimension_mark(room.kind, floor))
        marks["position"] += position_marks(plan, level)
        rooms = [room.name for room in storey.rooms if room.kind.daylight or room.kind.cooking]
        lit += lit_area(storey, floors, rooms)
        habitable += sum(floors[name].area for name in rooms)
    marks["daylight"] = [lit / habitable] if habitable else []
    parts = {part: round(100 * min(fmean(values or [1]), 1), 2) for part, values in marks.items()}
    return Score(round(sum(parts[part] * count for part, count in counts.items()) / sum(counts.values()), 2), parts)


def weights_for(usual: Weights, changes: Mapping[str, float] | None) -> Weights:
    return parse(Weights, dict(usual) | dict(changes), "weights") if changes else usual


def area_mark(asked: RoomBrief | None, area: float) -> float:
    """Full marks at the target, within the range, or where the brief gives neither."""
    target = asked and target_of(asked)
    low, high = asked.area if asked and isinstance(asked.area, tuple) else (target or 0, target or math.inf)
    error = (low - area) / low if area < low else max(area / high - 1, 0)
    return max(1 - error / WORST_AREA_ERROR, 0)


def corner_mark(shape: Polygon) -> float:
    """Full marks for four corners. A turn of 35 degrees or less is no corner."""
    along = directions_of(boundary_segments([Polygon(shape.exterior).simplify(0.02)])[0])
    corners = ((along * np.roll(along, 1, axis=0)).sum(axis=1) < math.cos(math.radians(CORNER_DEGREES))).sum()
    return max(1 - abs(int(corners) - 4) / WORST_EXTRA_CORNERS, 0)


def convexity_mark(shape: BaseGeometry) -> float:
    """Full marks for filling the smallest rectangle round the room."""
    return max(1 - (1 - shape.area / shape.oriented_envelope.area) / WORST_UNFILLED, 0)


def dimension_mark(kind: RoomType, floor: BaseGeometry) -> float:
    """All or nothing: whether the room is wide enough to furnish well."""
    return float(bool(polygons_of(floor)) and width_of(floor) >= kind.good_width - 0.03)
