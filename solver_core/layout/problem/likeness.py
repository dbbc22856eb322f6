"""How far apart two layouts of one floor are, by the weighted cell distance of Laignel et al."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import Floats
from solver_core.model.plan import Plan
from solver_core.model.site import Site
from solver_core.model.vocabulary.room_types import room_type

CELLS = 400
"""A floor is sampled in about this many cells."""
BESIDE_M = 1.0
"""A cell is beside a window, duct or door when it is within this distance."""
AT_WINDOW, AT_DUCT_OR_DOOR = 3, 2
"""Such a cell counts this many times."""
CLUSTER_RADIUS = 0.25
"""Layouts that give less than this weighted share of the floor to other uses are one alternative."""

Uses = NDArray[np.str_]


@dataclass(frozen=True, eq=False)
class Cells:
    """The centres of equal cells over a floor, and what each counts for."""

    points: Floats
    weights: Floats

    @classmethod
    def of(cls, site: Site) -> Self:
        step = np.sqrt(site.floor.area / CELLS)
        left, bottom, right, top = site.floor.bounds
        points = np.stack(
            np.meshgrid(np.arange(left + step / 2, right, step), np.arange(bottom + step / 2, top, step)), axis=2
        ).reshape(-1, 2)
        points = points[shapely.contains_xy(site.floor, points)]
        door = shapely.MultiLineString([site.entrance] if site.entrance else [])
        beside = [
            shapely.dwithin(element, shapely.points(points), BESIDE_M)
            for element in (shapely.MultiLineString(site.storey.windows), site.ducts, door)
        ]
        weights = np.select(beside, [AT_WINDOW, AT_DUCT_OR_DOOR, AT_DUCT_OR_DOOR], 1)
        return cls(points, weights / weights.sum())

    def uses(self, rooms: Iterable[tuple[str, BaseGeometry]]) -> Uses:
        """Each cell's use, from room types and shapes. Names play no part, so two like rooms swapped change nothing."""
        uses = np.full(len(self.points), "", dtype="U24")
        for use, shape in rooms:
            uses[shapely.intersects_xy(shape, self.points)] = use_of(use)
        return uses

    def distance(self, first: Uses, second: Uses) -> float:
        """The weighted share of the floor, from 0 to 1, that has another use in the second layout."""
        return float(self.weights @ (first != second))


def use_of(kind: str) -> str:
    return "" if room_type(kind).hallway else kind


def plan_distance(first: Plan, second: Plan) -> float:
    """The distance between the layouts of the storey on which the two plans differ most."""
    distances = []
    for level, storeys in enumerate(zip(first.storeys, second.storeys)):
        cells = Cells.of(Site(first.brief, level))
        one, other = (cells.uses((room.type, room.shape) for room in storey.rooms) for storey in storeys)
        distances.append(cells.distance(one, other))
    return max(distances)


def best_of_each_cluster(ranked: Iterable[Plan]) -> list[Plan]:
    """Each plan, in turn, joins the cluster of a better one within the radius, or founds its own."""
    founders: list[Plan] = []
    for plan in ranked:
        if all(plan_distance(plan, founder) >= CLUSTER_RADIUS for founder in founders):
            founders.append(plan)
    return founders
