"""The roof that an attic lies in, and the headroom that it leaves. It follows from the brief alone."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.segments import lengths_of, shared_lengths
from solver_core.geometry.shapes import Floats, closed, edges_of, grown, polygons_of
from solver_core.geometry.welding import wider_than
from solver_core.model.brief import Brief
from solver_core.model.dimensions import Dimensions
from solver_core.model.values import Ring, Segment
from solver_core.parts.roofs import slopes
from solver_core.parts.roofs.skeleton import straight_skeleton
from solver_core.parts.roofs.slopes import EAVES_M, Facet

MOST_RISE_M = 5.0
"""The roof of an attic rises no more than this above the knee walls, and then has a level top."""
LEAST_LOFT_M = 0.5
"""A level top lies at least this far above the attic's ceiling."""
COUNTED_HEADROOM_M = 1.5
"""Floor counts towards a room's net area from this much headroom."""
OVER_OPENINGS_M = 0.05
"""The roof passes at least this far over a door or window."""
SHOULDERS_M, UPRIGHT_M = 0.6, 1.9
"""A way between doors needs this width with this height."""
LEVEL_M = 0.3
"""An outer wall is a knee wall if it is nowhere higher than those by this much."""
CHEEK_M = 0.12
"""The side walls of a dormer are this thick."""
BESIDE_OPENING_M = 0.1
"""A dormer is this much wider inside, on each side, than what it makes room for."""
CONVEX_SHARE = 0.999
"""An outline that fills this share of its convex hull has its gables on its party walls."""


@dataclass(frozen=True, eq=False)
class Attic:
    """Heights are those of the roof's underside, above the attic's floor."""

    outline: Polygon
    eaves: Polygon
    facets: tuple[Facet, ...]
    dimensions: Dimensions
    ceiling: float

    @property
    def slope(self) -> float:
        return _slope(self.dimensions)

    def height_at(self, runs: Floats) -> Floats:
        return self.dimensions.knee_wall + self.slope * (runs - EAVES_M - self.dimensions.outer_wall)

    def higher_than(self, height: float) -> BaseGeometry:
        """Where the roof is at least this high."""
        return slopes.beyond(self.facets, (height - float(self.height_at(np.zeros(1))[0])) / self.slope)

    def heights(self, points: Floats) -> Floats:
        _, owners = self._tree.query_nearest(shapely.points(points), all_matches=False)
        return self.height_at(np.array([self.facets[at].run(point) for at, point in zip(owners, points)]))

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree([facet.shape for facet in self.facets])

    @property
    def standing_height(self) -> float:
        """The headroom that doors, windows and stairs need."""
        sizes = self.dimensions
        return min(max(sizes.door_height, sizes.window_head, sizes.headroom) + OVER_OPENINGS_M, self.ceiling)

    @cached_property
    def standing(self) -> BaseGeometry:
        """Where there is that headroom."""
        return self.higher_than(self.standing_height)

    @cached_property
    def sloping(self) -> BaseGeometry:
        """Where the roof is lower than the ceiling."""
        return wider_than(self.eaves - self.higher_than(self.ceiling))

    @cached_property
    def low_gables(self) -> BaseGeometry:
        """The parts of the outline that take no window: those of gables that the roof comes down on."""
        edges = [np.array(edge) for edge in edges_of(self.outline)]
        tops = [self.heights(np.linspace(edge[0], edge[1], 9)).max() for edge in edges]
        gables = [edge for edge, top in zip(edges, tops) if top > self.dimensions.knee_wall + LEVEL_M]
        return shapely.MultiLineString(gables) - self.standing

    def is_knee_wall(self, segment: Segment) -> bool:
        return bool(self.heights(np.array(segment)).max() < self.dimensions.knee_wall + LEVEL_M)

    def bars_the_way(self, floor: BaseGeometry, doors: Sequence[Segment]) -> bool:
        """Whether one cannot walk upright into a room, and between all these doors of it."""
        if not doors or self.standing.covers(floor):
            return False
        player = self.dimensions.player
        half = max(SHOULDERS_M / 2, player.radius + BESIDE_OPENING_M if player else 0)
        upright = self.higher_than(min(max(UPRIGHT_M, player.height + OVER_OPENINGS_M if player else 0), self.ceiling))
        ways = polygons_of(grown(floor & upright, -half))
        return not any(all(way.dwithin(LineString(door), 2 * half) for door in doors) for way in ways)

    def dormers(self, things: Iterable[BaseGeometry]) -> BaseGeometry:
        """Where the roof is raised to the ceiling, so that these windows, doors, flights and ways have headroom."""
        found, roomy = [], grown(self.standing, 2 * OVER_OPENINGS_M)
        reach = self.ceiling / self.slope + EAVES_M + self.dimensions.outer_wall
        for thing in (thing for thing in things if not roomy.covers(thing)):
            low = thing - roomy
            facet = max(self.facets, key=lambda facet: (facet.shape & low).area)
            corners = shapely.get_coordinates(grown(low, BESIDE_OPENING_M + CHEEK_M))
            swept = np.concatenate([corners + way * reach * facet.gradient for way in (-1, 1)])
            parts = polygons_of(shapely.MultiPoint(swept).convex_hull & self.sloping)
            found += [part for part in parts if part.intersects(low)]
        return wider_than(closed(shapely.union_all(found), 4 * CHEEK_M) & self.sloping) if found else Polygon()


def attic_of(brief: Brief, level: int) -> Attic | None:
    """None for a storey that is no attic, or to whose outline no roof can be fitted."""
    given = brief.storeys[level]
    if not given.attic:
        return None
    dimensions = brief.dimensions_at(level)
    return _attic(given.outline, given.holes, given.party_walls, dimensions, brief.height_of(level) - dimensions.slab)


@lru_cache(maxsize=16)
def _attic(
    ring: Ring, holes: tuple[Ring, ...], party_walls: tuple[Segment, ...], dimensions: Dimensions, ceiling: float
) -> Attic | None:
    outline = Polygon(ring, holes)
    eaves = slopes.eaves_of(grown(outline, dimensions.wall_outside))
    edges = np.array(list(edges_of(eaves)))
    reach = EAVES_M + dimensions.outer_wall
    free = shared_lengths(edges, np.reshape(party_walls, (-1, 2, 2)), reach).sum(axis=1) < lengths_of(edges) / 2
    if free.any() and not free.all() and eaves.area > CONVEX_SHARE * eaves.convex_hull.area:
        facets = slopes.rising_from(eaves, list(edges[free]))
    elif faces := straight_skeleton(eaves):
        facets = slopes.gabled(faces)
    else:
        return None
    rise = max(MOST_RISE_M, ceiling + LEAST_LOFT_M - dimensions.knee_wall)
    facets = slopes.truncated(facets, reach + rise / _slope(dimensions))
    return Attic(outline, eaves, tuple(facets), dimensions, ceiling)


def _slope(dimensions: Dimensions) -> float:
    return round(math.tan(math.radians(dimensions.attic_pitch)), 9)
