"""Places the lifts and stairs near their points, where the rest of every storey can still be tiled."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from solver_core.errors import InfeasibleError, NoPlanError
from solver_core.networks.facilities.premises import Premises
from solver_core.networks.run import Run
from solver_core.networks.tiling.counting import require_tileable
from solver_core.networks.tiling.cover import cover_cells, keep_counts
from solver_core.networks.tiling.floor import ON_WALL_M, Floor
from solver_core.networks.tiling.placements import Placement
from solver_core.networks.tiling.shafts import shaft_placements
from solver_core.parts.shafts import LIFT_M, stairwell_size
from solver_core.runtime.cp_sat import TRUE, Formula

NEAR_CELLS = 2.5
"""A shaft may stand this many cells farther from its point than the nearest place is."""
AREA_CELLS = 0.6
"""A shaft would rather move this many cells than take one more."""
FIRST_WORK = 0.15
"""The first try at placing the shafts gets this much work for each storey that differs."""
WORK_GROWTH = 1.4
"""Each further try gets this many times the work of the one before."""
TRIES = 9
"""Placing the shafts is given up after this many tries."""
FREE_EVERY_TRIES = 4
"""One try in this many takes any places that allow a tiling, and not the best first."""
WHIM_CELLS = 0.4
"""Each try adds up to this many more cells, at random, to the distance of each place from its point."""

Cores = dict[str, Placement]
Places = dict[str, dict[Placement, float]]
"""For each shaft, this holds where it could stand and how bad each place is."""


def behind(shaft: Placement) -> frozenset[int]:
    """Return a shaft's vertices that no corridor may touch, so that it has the same shape on every storey."""
    return shaft.mesh.ends_of(shaft.border + shaft.inner) - shaft.mesh.ends_of(shaft.front)


def shaft_places(premises: Premises) -> Places:
    spec, floor, mesh = premises.spec, premises.floor, premises.floor.mesh
    stairs = list(map(floor.frame.points_in, spec.stairs or spec.lifts[:1])) or list(
        shapely.get_coordinates(floor.shape.centroid)
    )
    kinds = (
        ("lift", (LIFT_M, LIFT_M), list(map(floor.frame.points_in, spec.lifts))),
        ("stairs", stairwell_size(spec.dimensions), stairs if spec.storeys > 1 else []),
    )
    busy = mesh.ends_of(premises.routed | {premises.entrance.edge})
    places: Places = {}
    for kind, (across, along), points in kinds:
        size = across, along + spec.corridor_width / 2
        fitting = shaft_placements(floor, size, ()) if points else []
        fitting = [one for one in fitting if premises.usable.issuperset(one.front) and busy.isdisjoint(behind(one))]
        fitting = [one for one in fitting if _is_flush(floor, one)] or fitting
        for number, point in enumerate(points, 1):
            if not fitting:
                raise InfeasibleError(
                    f"There is no place for the {kind}: {size[0]:.1f} by {size[1]:.1f} m with a corridor in front. "
                    "Use a smaller cell, or move the routes."
                )
            gaps = {one: math.dist(floor.centres[sorted(one.faces)].mean(axis=0), point) for one in fitting}
            most = min(gaps.values()) + NEAR_CELLS * mesh.spacing
            places[f"{kind} {number}"] = {
                one: round(gap / mesh.spacing + AREA_CELLS * len(one.faces), 3)
                for one, gap in gaps.items()
                if gap <= most
            }
    return places


def _is_flush(floor: Floor, shaft: Placement) -> bool:
    """Tell whether a shaft leaves no strip of floor between itself and a wall that is off the grid."""
    outer = [edge for edge in shaft.border if len(floor.needed.intersection(floor.mesh.faces_beside[edge])) < 2]
    ends = shapely.points(floor.mesh.points[sorted(floor.mesh.ends_of(outer))].reshape(-1, 2))
    return bool(shapely.dwithin(floor.shape.boundary, ends, ON_WALL_M).all())


def place_cores(premises: Premises, places: Places, levels: Sequence[int], run: Run, shuffles: int) -> Cores:
    """Choose a place for each shaft that lets all `levels` be tiled. More `shuffles` stray farther from the best."""
    for level in levels:
        shafts = [[replace(one, storeys=(level,)) for one in own] for own in places.values()]
        try:
            require_tileable(premises.floor, premises.spec.templates_on(level), premises.rooms_on(level), shafts)
        except InfeasibleError as error:
            raise InfeasibleError(f"storey {level + 1}: {error}", rooms=error.rooms) from None
    for attempt in range(TRIES):
        formula = Formula()
        choices = _pose(formula, premises, places, levels, run.rng, WHIM_CELLS * (shuffles + attempt))
        if attempt % FREE_EVERY_TRIES < FREE_EVERY_TRIES - 1:
            formula.try_first(list(choices.values()))
        work = FIRST_WORK * len(levels) * WORK_GROWTH**attempt
        answer = run.solve(formula, work, first=True, relax=attempt == TRIES - 1)
        if answer.values:
            return {name: one for (name, one), literal in choices.items() if answer.holds(literal)}
        if answer.proven:
            beside = " beside the lifts and stairs" * bool(places)
            raise InfeasibleError(
                f"The templates cannot tile the outline{beside}, although their areas add up. "
                "Add a smaller template, widen a count, or change the cell size."
            )
        if not run.budget.lasts:
            break
    raise NoPlanError(f"No tiling was found. Add a small template without a count, or {run.way_out}.")


def _pose(
    formula: Formula, premises: Premises, places: Places, levels: Sequence[int], rng: np.random.Generator, whim: float
) -> dict[tuple[str, Placement], int]:
    floor, mesh = premises.floor, premises.floor.mesh
    shafts: dict[tuple[str, Placement], int] = {}
    on_corridor: dict[int, int] = defaultdict(formula.boolean)
    for name, own in places.items():
        ranks = dict(zip(own, np.array(list(own.values())) + rng.uniform(0, whim + 0.01, len(own))))
        ordered = {(name, one): formula.boolean() for one in sorted(own, key=ranks.__getitem__)}
        formula.one_of(list(ordered.values()))
        shafts |= ordered
    for (_, one), literal in shafts.items():
        for vertex in sorted(mesh.ends_of(one.border)):
            formula.any_of([~literal, ~on_corridor[vertex] if vertex in behind(one) else on_corridor[vertex]])
    if premises.spec.network.too_close == "forbidden":
        _keep_fronts_apart(formula, premises, shafts)
    for level in levels:
        templates = premises.spec.templates_on(level)
        rooms = {one: formula.boolean() for one in premises.rooms_on(level)}
        cores = {replace(one, storeys=(level,)): literal for (_, one), literal in shafts.items()}
        cover_cells(formula, floor, rooms | cores, [(level, face) for face in range(len(mesh.faces))])
        keep_counts(formula, templates, rooms)
    return shafts


def _keep_fronts_apart(formula: Formula, premises: Premises, shafts: dict[tuple[str, Placement], int]) -> None:
    """The corridor before a shaft does not run one cell from another that there must be."""
    mesh, users = premises.floor.mesh, defaultdict(list)
    for (_, one), literal in shafts.items():
        for edge in one.front:
            users[edge].append(literal)
    needed = {edge: formula.either(literals) for edge, literals in users.items()}
    needed |= dict.fromkeys(premises.routed | {premises.entrance.edge}, TRUE)
    for pair in (sides[first::2] for sides in mesh.sides for first in (0, 1)):
        if needed.keys() >= set(pair) and any(needed[edge] != TRUE for edge in pair):
            formula.any_of([~needed[edge] for edge in pair])
