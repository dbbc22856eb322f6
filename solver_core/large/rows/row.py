"""A row is floor beside a corridor that square cuts divide into rooms. Its tables say what lies before each cut."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon

from solver_core.geometry.cleaning import absorb, without_necks
from solver_core.geometry.frame import Frame
from solver_core.geometry.segments import Bools, boundary_segments, directions_of, lengths_of, shared_segments
from solver_core.geometry.shapes import Floats, polygons_of
from solver_core.large.wings import FAR_M
from solver_core.layout.problem.problem import DOOR_CONTACT_M

JOG_M = 0.5
"""An edge across a row counts as a step in it if it is longer than this."""
CLEAR_OF_JOG_M = 1.0
"""A cut meets a step in the row, or keeps this far from it."""
WEDGE_M = 0.3
"""A wedge thinner than this, which a cut leaves beside a step, goes to the neighbouring piece."""
ARM_M = 3.0
"""An arm of a home that is narrower than this holds no room with a way past it."""
BESIDE_OPENING_M = 0.15
"""A cut keeps this far from a door or window on the outline."""
DARK_M = 3.0
"""A stretch without daylight that is shorter than this does not divide a row."""
PASSAGE_M = 1.2
"""A passage beside a room takes this much of a suite's depth."""
DEEPEST_CUT_FACTOR = 1.4
"""No cut falls where the row is deeper than this many times its usual depth and a metre more."""
SHALLOWEST_CUT_SHARE = 0.55
"""No cut falls where the row has less than this share of its usual depth, unless it is still deep enough."""
DEEP_ENOUGH_M = 3
"""A row that is deeper than this is nowhere too shallow to cut."""
SHORTEST_STRETCH_M = 2
"""A change between lit and dark divides a row only if it is further than this from both ends."""


@dataclass(frozen=True, eq=False)
class Surroundings:
    """This records what the rows of one storey have at their edges."""

    corridor: Floats
    light: Floats
    unbroken: Floats
    """No cut may end in these doors and windows on the outline."""
    step: float
    """The cuts that are tried lie this many metres apart."""


@dataclass(frozen=True, eq=False)
class Row:
    shape: Polygon
    frame: Frame
    """Its x axis runs along the row."""
    around: Surroundings

    @cached_property
    def local(self) -> Polygon:
        return self.frame.shape_in(self.shape)

    @cached_property
    def edges(self) -> Floats:
        return boundary_segments([self.shape])[0]

    @cached_property
    def _rim(self) -> Floats:
        return boundary_segments([Polygon(self.local.exterior)])[0]

    @cached_property
    def jogs(self) -> Floats:
        """Return the places along the row where it steps, each at the step's inward corner."""
        along = directions_of(self._rim)
        before = np.roll(along, 1, axis=0)
        inward = before[:, 0] * along[:, 1] - before[:, 1] * along[:, 0] < -0.5
        steep = (np.abs(along[:, 0]) < 0.3) & (lengths_of(self._rim) > JOG_M)
        return self._rim[inward & (steep | np.roll(steep, 1)), 0, 0]

    @cached_property
    def at(self) -> Floats:
        """Return the places of the cuts, from one end of the row to the other."""
        left, _, right, _ = self.local.bounds
        step = self.around.step
        regular = np.arange(left + step, right - 0.5 * step, step)
        regular = regular[np.abs(regular[:, None] - self.jogs).min(axis=1, initial=np.inf) > 0.4 * step]
        return np.unique([left, right, *regular, *self.jogs])

    @cached_property
    def _crossed(self) -> tuple[Floats, Bools]:
        """Return the row's depth between each two cuts, and whether it is in one piece there."""
        middles = (self.at[:-1] + self.at[1:])[:, None] / 2

        def crossing(edges: Floats) -> tuple[Floats, Bools]:
            (x0, y0), (x1, y1) = edges.transpose(1, 2, 0)
            share = (middles - x0) / np.where(x1 == x0, 1e-12, x1 - x0)
            met = (share >= 0) & (share < 1)
            return (met * np.sign(x0 - x1) * (y0 + share.clip(0, 1) * (y1 - y0))).sum(axis=1), met.sum(axis=1) <= 2

        return crossing(boundary_segments([self.local])[0])[0], crossing(self._rim)[1]

    @cached_property
    def depth(self) -> float:
        """Return the depth that most of the row's floor has."""
        depths = np.sort(self._crossed[0])
        return float(depths[np.searchsorted(np.cumsum(depths), depths.sum() / 2)])

    @cached_property
    def area(self) -> Floats:
        return np.concatenate([[0], np.cumsum(self._crossed[0] * np.diff(self.at))])

    @cached_property
    def frontage(self) -> Floats:
        """Return how much wall the row has on a corridor before each cut, in runs long enough for a door."""
        runs = shared_segments(self.edges, self.around.corridor)
        return self.length_on(runs[lengths_of(runs) >= min(DOOR_CONTACT_M, 0.9 * self.depth)])

    @cached_property
    def light(self) -> Floats:
        return self.length_on(self.around.light)

    def length_on(self, lines: Floats) -> Floats:
        """Return how much of these lines the row has before each cut."""
        runs = self.frame.points_in(shared_segments(self.edges, lines))
        low, high = runs[:, :, 0].min(axis=1), runs[:, :, 0].max(axis=1)
        # A wall across the row counts for the side that its floor is on.
        nudge = np.where(high - low < 0.1 * lengths_of(runs), 0.03 * np.sign(runs[:, 0, 1] - runs[:, 1, 1]), 0)
        totals = ((self.at[:, None] - low - nudge) / np.maximum(high - low, 1e-3)).clip(0, 1) @ lengths_of(runs)
        totals[0], totals[-1] = 0, lengths_of(runs).sum()
        return totals

    @cached_property
    def cuttable(self) -> Bools:
        depths, whole = self._crossed
        depth = np.minimum(depths[:-1], depths[1:])
        fit = (
            (whole[:-1] | whole[1:])
            & (depth < DEEPEST_CUT_FACTOR * self.depth + 1)
            & (depth > min(SHALLOWEST_CUT_SHARE * self.depth, DEEP_ENOUGH_M))
        )
        inner = self.at[1:-1, None]
        from_jog = np.abs(inner - self.jogs).min(axis=1, initial=np.inf)
        fit &= (from_jog < 1e-6) | (from_jog >= CLEAR_OF_JOG_M)
        openings = self.frame.points_in(shared_segments(self.edges, self.around.unbroken))[:, :, 0]
        low, high = openings.min(axis=1) - BESIDE_OPENING_M, openings.max(axis=1) + BESIDE_OPENING_M
        return np.concatenate([[True], fit & ~((low < inner) & (inner < high)).any(axis=1), [True]])

    @cached_property
    def shallow(self) -> Floats:
        """Return the floor before each cut that is too shallow for a room with a passage beside it."""
        return np.concatenate(
            [[0], np.cumsum(np.clip(ARM_M + PASSAGE_M - self._crossed[0], 0, 1) * np.diff(self.area))]
        )

    @cached_property
    def leaves_arm(self) -> Bools:
        from_jog = np.abs(self.at[:, None] - self.jogs).min(axis=1, initial=np.inf)
        deep = np.append(self._crossed[0], 0) > self.depth + 1
        return (from_jog > 1e-6) & (from_jog < ARM_M) & deep

    @cached_property
    def lit(self) -> Bools:
        """Return whether daylight reaches the row's long side between each two cuts, or close by."""
        middles = (self.at[:-1] + self.at[1:]) / 2
        rate = np.diff(self.light) / np.diff(self.at)
        bright = np.concatenate([[-np.inf], middles[(rate > 0.5) & (rate < 3)], [np.inf]])
        following = np.searchsorted(bright, middles)
        before, after = np.maximum(bright[following - 1], self.at[0]), np.minimum(bright[following], self.at[-1])
        return ((after - before < DARK_M) | (bright[following] == middles)) & (len(bright) > 2)

    @cached_property
    def bright(self) -> bool:
        return bool(self.lit.mean() > 0.5)

    @cached_property
    def front(self) -> int:
        """Return 1 if the corridor lies mainly above the row in its frame, and else -1."""
        runs = self.frame.points_in(shared_segments(self.edges, self.around.corridor))
        return 1 if (runs[:, 0, 0] - runs[:, 1, 0]).sum() > 0 else -1

    @cached_property
    def open_ends(self) -> tuple[bool, bool]:
        """Return whether a corridor passes each end of the row."""
        return self.frontage[1] > 0.9 * self.depth, self.frontage[-1] - self.frontage[-2] > 0.9 * self.depth

    def nearest_cut(self, at: float) -> int:
        return int(np.where(self.cuttable, np.abs(self.at - at), np.inf).argmin())

    def pieces(self, cuts: Sequence[int]) -> list[Polygon]:
        """Return the floor between each two cuts, of which the first and last are the row's ends."""
        stops = [-FAR_M, *self.at[list(cuts[1:-1])].tolist(), FAR_M]
        parts = [polygons_of(self.local & shapely.box(low, -FAR_M, high, FAR_M)) for low, high in pairwise(stops)]
        main = {str(number): found[0] for number, found in enumerate(parts)}
        whole = absorb(main, [stray for found in parts for stray in found[1:]])
        if len(self.jogs) and (tidy := without_necks(whole, WEDGE_M)).keys() == whole.keys():
            whole = tidy
        return [self.frame.shape_out(piece) for piece in whole.values()]

    def divided(self, cuts: Sequence[int]) -> "list[Row]":
        stops = sorted({0, *cuts, len(self.at) - 1})
        return [self] if len(stops) == 2 else [replace(self, shape=piece) for piece in self.pieces(stops)]

    def by_daylight(self) -> "list[Row]":
        """Divide the row into stretches that are all lit or all dark."""
        changes = self.at[np.flatnonzero(np.diff(self.lit)) + 1].tolist()
        return self.divided(
            [self.nearest_cut(at) for at in changes if min(at - self.at[0], self.at[-1] - at) > SHORTEST_STRETCH_M]
        )
