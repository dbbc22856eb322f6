"""Chooses how many corridors run along a wing, and how deep the rows of rooms between them are."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.segments import boundary_segments
from solver_core.geometry.shapes import Floats, grown
from solver_core.large.wings import FAR_M, Wing
from solver_core.model.site import Site
from solver_core.model.vocabulary.building_kinds import Use

WALL_SHELF_M = 1.0
"""A row of shelves against a wall is this deep."""
CORRIDOR_COST_PER_M = 1.2
"""Each metre of a wing's breadth that is corridor costs this much.

A metre of row costs the logarithm of the factor by which the row misses its depth.
"""
DARK_ROW_COST_PER_M = 1.5
"""In a building of flats or hotel rooms, each metre of row between two corridors costs this much."""
SHIFTS_M = (0, 0.4, -0.4, 0.8, -0.8, 1.2, -1.2, 1.7, -1.7)
"""A corridor tries these shifts across its wing, to pass what must be kept clear."""
SHIFTABLE_DEPTH_M = 3.5
"""A corridor shifts only if the rows on both sides are deeper than this."""
TOO_DEEP_WEIGHT = 3
"""Depth beyond the greatest that the kind of building allows costs this many times over again."""
END_CLEARANCE_SHARE = 0.3
"""A cross corridor faces the door only if that is this share of the usual spacing away from the wing's ends."""
STREET_BONUS = 0.2
"""Facade on the street counts this share more when a wing's better side is chosen."""
ALIKE_SIDES_M = 0.5
"""Two sides of a wing are alike if their facades differ by less than this."""
CAP_FACADE_SHARE = 0.6
"""A wing's end gets a row across it only if more than this share of it is facade."""


@dataclass(frozen=True)
class Section:
    """A section holds the choices that make one corridor plan differ from the next."""

    depth: float
    """A row of rooms is this many metres deep, where the wing leaves the choice."""
    width: float
    """A corridor is this many metres wide, between wall centre-lines."""
    capped: bool = False
    """If this is true, deep wings also have a row across each end, for its daylight."""
    reach: float = 0
    """This many square metres of a row may lie beyond a corridor's end, where a home can wrap round that."""
    own_reaches: tuple[tuple[int, float], ...] = ()
    """Each pair gives a wing, by its number, a reach of its own."""
    flipped: bool = False
    """If this is true, a corridor with rooms on one side takes the other wall, where both are alike."""
    open_plan: bool = False
    """If this is true, large open rooms stand end-on to the facade, and the corridors lead through them."""
    into_bays: bool = False
    """If this is true, shelves are spread over the floor's whole breadth, and not only over that of its wings."""


@dataclass(frozen=True, eq=False)
class Profile:
    wing: Wing
    corridors: Floats
    """The corridors' centre-lines lie at these coordinates across the wing."""
    divides: Floats
    """At these coordinates one row's share of the wing ends and the next begins."""

    def bands(self) -> Iterator[BaseGeometry]:
        for low, high in pairwise([-FAR_M, *self.divides.tolist(), FAR_M]):
            yield self.wing.region & self.wing.frame.shape_out(shapely.box(-FAR_M, low, FAR_M, high))

    def lines(self) -> Floats:
        """Return the corridors' centre-lines, as far as the wing's floor goes."""
        found = []
        for at in self.corridors.tolist():
            whole = shapely.LineString(self.wing.frame.points_out([(-FAR_M, at), (FAR_M, at)]))
            parts = shapely.get_parts(shapely.line_merge(whole & self.wing.region))
            found += [[part.coords[0], part.coords[-1]] for part in parts if (part & self.wing.box()).length > 1]
        return np.reshape(found, (-1, 2, 2))

    def perimeter(self, floor: BaseGeometry, width: float) -> Floats:
        """Return aisles along the walls, other than the walls that the first and last row stand against."""
        rim = boundary_segments([grown(floor, -width / 2).simplify(0.1)])[0]
        across = self.wing.frame.points_in(rim)[:, :, 1]
        backed = [(np.abs(across - side) < width / 2 + 0.3).all(axis=1) for side in self.wing.bounds[1::2]]
        return rim[~np.any(backed, axis=0)]

    def links(self, use: Use, door: Floats | None) -> Floats:
        """Return cross corridors between the parallel ones. One of them faces the front door, if that is near."""
        left, _, right, _ = self.wing.bounds
        facing = [] if door is None else [self.wing.frame.points_in(door)[0]]
        fixed = [
            left,
            *(
                at
                for at in facing
                if left + END_CLEARANCE_SHARE * use.crossing < at < right - END_CLEARANCE_SHARE * use.crossing
            ),
            right,
        ]
        least = 2 if len(fixed) == 2 and not use.shelving else 1
        blocks = [np.linspace(a, b, max(round((b - a) / use.crossing), least) + 1)[1:] for a, b in pairwise(fixed)]
        stops = np.concatenate(blocks)[:-1]
        ends = [[(at, self.corridors[0]), (at, self.corridors[-1])] for at in stops if len(self.corridors) > 1]
        return self.wing.frame.points_out(np.reshape(ends, (-1, 2, 2)))


def profiles_of(
    wings: list[Wing], section: Section, use: Use, facade: Floats, kept_clear: BaseGeometry
) -> list[Profile]:
    """Return a profile for each wing. Corridors step aside from `kept_clear` where they can."""
    if use.shelving:
        # Aisles keep one direction over the whole floor.
        whole, frame = shapely.union_all([grown(wing.region, 1e-4) for wing in wings]), wings[0].frame
        left, _, right, _ = frame.shape_in(whole).bounds
        spanned = whole if section.into_bays else shapely.union_all([wing.box() for wing in wings])
        _, bottom, _, top = frame.shape_in(spanned).bounds
        wings = [Wing(frame, (left, bottom, right, top), whole)]
    if section.capped:
        wings = [part for wing in wings for part in _with_caps(wing, section, use, facade)]
    street = boundary_segments([shapely.MultiPoint(facade.reshape(-1, 2)).convex_hull.buffer(0.01, quad_segs=1)])[0]
    profiles = []
    for wing in wings:
        low, high = wing.usual_sides()
        depths = _row_depths(high - low, section, use)
        # The corridors must stay in the rectangle, which is certain to be floor.
        if not depths[0] or depths[0][0] < wing.bounds[1] - low or depths[-1][0] < high - wing.bounds[3]:
            low, depths = wing.bounds[1], _row_depths(wing.breadth, section, use)
        outlook = wing.sides_on(facade) + STREET_BONUS * wing.sides_on(street)
        upper = outlook[2] > outlook[0] + (ALIKE_SIDES_M if section.flipped else -ALIKE_SIDES_M)
        profiles.append(_profile(wing, low, depths if upper else depths[::-1], section.width, kept_clear))
    return profiles


def _row_depths(breadth: float, section: Section, use: Use) -> list[tuple[float, ...]]:
    """Return the depths of the rows before the first corridor, between each two, and after the last."""
    width, wanted = section.width, section.depth
    least, most = use.depths
    options: list[list[tuple[float, ...]]] = [[(), (max(breadth - width, 0.1),)]]
    if (half := (breadth - width) / 2) >= (WALL_SHELF_M if use.shelving else least):
        options.append([(half,), (half,)])
    for count in range(2, int(breadth / (width + least)) + 2):
        for layers in (1,) if use.shelving else (1, 2):
            rows = breadth - count * width
            even = rows / (2 + (count - 1) * layers)
            for outer in (WALL_SHELF_M,) if use.shelving else (even, wanted):
                inner = (rows - 2 * outer) / ((count - 1) * layers)
                if inner >= least:
                    options.append([(outer,), *[(inner,) * layers] * (count - 1), (outer,)])

    def cost(option: list[tuple[float, ...]]) -> float:
        rows = np.concatenate(option)
        miss = np.abs(np.log(rows / wanted)) + TOO_DEEP_WEIGHT * np.maximum(np.log(rows / most), 0)
        miss[[0, -1]] *= 1 + section.capped
        dark = DARK_ROW_COST_PER_M * rows[1:-1].sum() * bool(use.units)
        return round(float(miss @ rows + dark + CORRIDOR_COST_PER_M * (breadth - rows.sum())), 6)

    return min(options, key=cost)


def _profile(wing: Wing, at: float, depths: list[tuple[float, ...]], width: float, kept_clear: BaseGeometry) -> Profile:
    corridors, divides = [], []
    for before, after in pairwise(depths):
        divides += [at + before[0]] if len(before) == 2 else []
        at += sum(before) + width
        shifts = (
            SHIFTS_M
            if min(before + after) > SHIFTABLE_DEPTH_M and before and after and not kept_clear.is_empty
            else (0,)
        )
        corridors.append(min((at - width / 2 + shift for shift in shifts), key=_blockage(wing, width, kept_clear)))
        divides += [corridors[-1]] if before and after else []
    return Profile(wing, np.array(corridors), np.array(divides))


def _blockage(wing: Wing, width: float, kept_clear: BaseGeometry) -> Callable[[float], float]:
    local = wing.frame.shape_in(kept_clear)
    return lambda at: round(
        (shapely.box(wing.bounds[0], at - width / 2, wing.bounds[2], at + width / 2) & local).area, 3
    )


def _with_caps(wing: Wing, section: Section, use: Use, facade: Floats) -> Iterator[Wing]:
    thickness = section.depth + section.width
    deep = len(_row_depths(wing.breadth, section, use)) > 2
    _, far, _, near = wing.sides_on(facade) > CAP_FACADE_SHARE * wing.breadth
    for at_far in [True] * int(far) + [False] * int(near):
        if deep and wing.length > thickness + use.depths[0] + 1:
            left, bottom, right, top = wing.bounds
            cut = right - thickness if at_far else left + thickness
            before = wing.frame.shape_out(shapely.box(-FAR_M, -FAR_M, cut, FAR_M))
            parts = [
                replace(wing, bounds=(left, bottom, cut, top), region=wing.region & before),
                replace(wing, bounds=(cut, bottom, right, top), region=wing.region - before),
            ]
            yield parts.pop(at_far).turned()
            wing = parts[0]
    yield wing


def corridor_widths(site: Site) -> list[float]:
    """Return the corridor widths to try, between wall centre-lines."""
    dimensions, given = site.brief.dimensions, site.brief.circulation.width
    clear = [max(width, dimensions.corridor_width) for width in ([given] if given else site.use.widths)]
    return [width + dimensions.inner_wall for width in dict.fromkeys(clear)]
