"""Flats, hotel rooms and other suites, each solved as a home on its own floor. Congruent ones are solved once."""

import math
import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.errors import InfeasibleError, NoPlanError
from solver_core.geometry.frame import Frame
from solver_core.geometry.segments import (
    boundary_segments,
    directions_of,
    lengths_of,
    segments_of,
    shared_lengths,
    shared_segments,
)
from solver_core.geometry.shapes import Floats, grown, polygons_of, ring_of, rounded
from solver_core.large.rows.cuts import Slot
from solver_core.layout.problem.posing import POCKET_M2, Stage
from solver_core.layout.search.job import Job
from solver_core.model.brief import Brief
from solver_core.model.plan import Storey
from solver_core.model.room_list import RoomBrief
from solver_core.model.site import Site
from solver_core.model.values import Segment
from solver_core.runtime.budget import Budget, budget_for
from solver_core.runtime.process_pool import ProcessPool
from solver_core.runtime.refusal import Obstacle, Refusal

PATIENCE_SHARE = 0.2
"""A suite's search has this share of a house's patience, because the storey has other floors to offer it."""
DOOR_OFFSET_SHARES = (0.0, 0.3, -0.3)
"""The front door is tried this far from the middle of the suite, as shares of its frontage."""
BESIDE_DOOR_M = 0.2
"""This much wall is kept on each side of a front door, where the frontage allows it."""
WORTH_A_PROCESS = 4
"""Starting a process takes as long as solving this many suites."""
NARROW_FRONTAGE_M = 4.8
"""A suite with less frontage than this first tries its door at one end."""
FIXED_REACH_M = 0.3
"""A suite's brief includes the parts of fixed elements that lie this close to its floor."""
EDGE_OVERLAP_M = 0.9
"""An edge of a suite counts as one that a room asked for if they overlap by more than this."""


@dataclass(frozen=True, eq=False)
class Suite:
    """A suite is solved in coordinates of its own, so that congruent ones can share the plan."""

    storey: Storey
    frame: Frame
    """This frame leads from the coordinates of the storey's brief to the suite's own."""


class SuiteSolver:
    """A suite's plan depends only on its brief and the seed, so it is the same for any number of workers."""

    def __init__(self, seed: int, effort: str, solver: str, budget: Budget, workers: int) -> None:
        self._solve = partial(_solved, seed=seed, effort=effort, solver=solver)
        self._budget, self._workers = budget, workers
        self._known: dict[str, Storey | Refusal] = {}
        self._pool: ProcessPool | None = None

    def close(self) -> None:
        if self._pool:
            self._pool.close()

    def solve(
        self, stage: Stage, slots: Sequence[Slot], labels: Sequence[str], tell: Callable[[float, str], None]
    ) -> list[Suite | Refusal]:
        """Return each slot's solved suite, or the refusal that says why it has no plan."""
        posed = [_posed(stage, slot) for slot in slots]
        keys = ["".join(brief.to_json() for brief in briefs) for _, briefs in posed]
        new = {key: (briefs, label) for key, (_, briefs), label in zip(keys, posed, labels) if key not in self._known}
        if self._pool is None and self._workers > 1 and len(new) >= WORTH_A_PROCESS:
            self._pool = ProcessPool(self._workers)
        solve = partial(self._solve, seconds=self._budget.seconds_left)
        results = self._results(solve, [briefs for briefs, _ in new.values()])
        for number, (key, (_, label)) in enumerate(new.items()):
            tell(number / len(new), label)
            self._known[key] = (
                next(results) if self._budget.seconds_left else Refusal(Obstacle.TIME, "the time ran out")
            )
        found = [self._known[key] for key in keys]
        return [one if isinstance(one, Refusal) else Suite(one, frame) for one, (frame, _) in zip(found, posed)]

    def _results(
        self, solve: Callable[[list[Brief]], Storey | Refusal], suites: list[list[Brief]]
    ) -> Iterator[Storey | Refusal]:
        """If workers keep dying, this process does the rest."""
        return self._pool.in_order(solve, suites) if self._pool else map(solve, suites)


def _solved(briefs: Sequence[Brief], seed: int, effort: str, solver: str, seconds: float) -> Storey | Refusal:
    """Return the plan of the first brief that has one, or else the refusal of the last."""
    refusal = Refusal(Obstacle.DOOR, "it has no wall on a corridor that takes a door")
    for brief in briefs:
        own_seed = zlib.crc32(f"{seed} {brief.to_json()}".encode())
        budget = budget_for(own_seed, effort, seconds if 0 < seconds < math.inf else None)
        budget.effort = replace(budget.effort, patience=PATIENCE_SHARE * budget.effort.patience)
        try:
            job = Job(brief, own_seed, budget, solver, None, plans=1)
            if solved := job.searching(job.whole).attempt(0, 0):
                return solved.storeys[0]
            refusal = Refusal(Obstacle.PLACE, "its rooms find no layout on its floor")
        except InfeasibleError as error:
            refusal = Refusal(Obstacle.PLACE, "; ".join(error.requirements), error.rooms)
        except NoPlanError:
            refusal = _unfit_floor(Site(brief, 0).floor)
    return refusal


def _unfit_floor(floor: BaseGeometry) -> Refusal:
    """A job is given up before its search, without a proof, only if its floor is in pieces or too large."""
    if sum(part.area > POCKET_M2 for part in polygons_of(floor)) > 1:
        return Refusal(Obstacle.ACCESS, "its fixed elements cut the floor apart, and no door may pass through one")
    return Refusal(Obstacle.AREA, f"{floor.area:.0f} m² are too many for the rooms of one home")


def _posed(stage: Stage, slot: Slot) -> tuple[Frame, list[Brief]]:
    """Return the suite's own frame, and briefs for it with the front door in one place after another."""
    tenant, row, site = slot.tenant, slot.row, stage.site
    upright = any(room.width or room.depth or room.size for room in tenant.rooms)
    axes = np.eye(2) if upright else -row.front * row.frame.axes @ stage.frame.axes
    floor = stage.frame.shape_out(row.shape)
    fixed = [
        (item, part)
        for item in site.storey.fixed
        for part in polygons_of(Polygon(item.polygon) & grown(floor, FIXED_REACH_M) & site.outline)
    ]
    whole = polygons_of(shapely.union_all([floor, *(grown(part, 1e-4) for _, part in fixed)]))[0]
    frame = Frame((shapely.get_coordinates(whole) @ axes.T).min(axis=0) @ axes, axes)
    plain = shapely.set_precision(frame.shape_in(whole).simplify(2e-3), 1e-4)
    outline = polygons_of(shapely.orient_polygons(plain.normalize()))[0]
    edges = boundary_segments([outline])[0]

    def local(lines: Floats) -> Floats:
        return frame.points_in(stage.frame.points_out(lines))

    windows = shared_segments(edges, frame.points_in(np.reshape(site.storey.windows, (-1, 2, 2))))
    facade = shared_segments(edges, local(stage.lines(site.facade)))
    facade = facade if len(windows) or not site.storey.windows else facade[:0]
    blind = (
        outline.boundary - shapely.MultiLineString(list(facade)).buffer(0.02, cap_style="flat")
        if len(facade)
        else outline.boundary
    )
    names = {room.name for room in tenant.rooms}
    storey: dict[str, Any] = {
        "outline": ring_of(outline.exterior),
        "holes": [ring_of(hole) for hole in outline.interiors],
        "party_walls": _stored(shared_segments(edges, segments_of(blind))),
        "windows": _stored(windows),
        "fixed": [{"type": item.type, "polygon": ring_of(frame.shape_in(part).exterior)} for item, part in fixed],
        "outdoor": [
            {"type": item.type, "polygon": ring_of(frame.shape_in(shape).exterior)}
            for item in site.storey.outdoor
            if (shape := Polygon(item.polygon)).dwithin(floor, 0.1)
        ],
        "rooms": [_moved(stage, room, frame, edges[: len(outline.exterior.coords) - 1]) for room in tenant.rooms],
        "connect": [
            (name, inside)
            for name, others in site.storey.door_choices()
            if name in names and (inside := [one for one in others if one in names])
        ],
        "open": [pair for pair in site.storey.open if names.issuperset(pair)],
        "apart": [pair for pair in site.storey.apart if names.issuperset(pair)],
    }
    shared = {
        "dimensions": site.dimensions,
        "room_types": site.brief.room_types,
        "rules": site.brief.rules,
        "weights": site.brief.weights,
        "prices": site.brief.prices,
        "counts": tenant.counts,
    }
    frontage = shared_segments(edges, local(row.around.corridor))
    doors = dict.fromkeys(_front_doors(frontage, outline, site.brief.dimensions.door_width + 0.1))
    return frame, [Brief.model_validate(shared | {"storeys": [storey | {"entrance": door}]}) for door in doors]


def _stored(segments: Floats) -> list[Segment]:
    return sorted((rounded(start), rounded(end)) for start, end in segments if math.dist(start, end) > 0.05)


def _moved(stage: Stage, room: RoomBrief, frame: Frame, edges: Floats) -> RoomBrief:
    """Return the room with its wishes in the suite's coordinates, and its edges numbered as the suite's."""
    on_wished = [
        set(
            np.flatnonzero(
                shared_lengths(edges, frame.points_in(segments_of(lines))).sum(axis=1) > EDGE_OVERLAP_M
            ).tolist()
        )
        for lines in stage.site.edge_wishes(room).values()
    ]
    return room.model_copy(
        update={
            "covers": tuple(rounded(frame.points_in(point)) for point in room.covers),
            "near": room.near and rounded(frame.points_in(room.near)),
            "edges": tuple(sorted(set.intersection(*on_wished))) if on_wished else (),
            "facing": (),
        }
    )


def _front_doors(frontage: Floats, outline: Polygon, width: float) -> Iterator[Segment]:
    frontage = frontage[lengths_of(frontage) >= width + 0.2]
    centre = np.array(outline.centroid.coords[0])
    for offset in DOOR_OFFSET_SHARES if len(frontage) else ():
        along, lengths = directions_of(frontage), lengths_of(frontage)
        margin = np.minimum(width / 2 + BESIDE_DOOR_M, lengths / 2)
        wanted = ((centre - frontage[:, 0]) * along).sum(axis=1) + offset * lengths
        # A narrow suite keeps its door to one side, which leaves the other for its bathroom.
        wanted = np.where((lengths < NARROW_FRONTAGE_M) & (offset == 0), 0, wanted)
        middles = frontage[:, 0] + np.clip(wanted, margin, lengths - margin)[:, None] * along
        best = np.round(np.linalg.norm(middles - centre, axis=1), 3).argmin()
        yield rounded(middles[best] - along[best] * width / 2), rounded(middles[best] + along[best] * width / 2)
