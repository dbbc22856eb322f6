"""Solves a large building: its most cramped storey first, with the cores, and then each storey that differs."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial

import numpy as np
import shapely
from shapely.errors import GEOSException
from shapely.geometry.base import BaseGeometry

from solver_core.errors import NoPlanError
from solver_core.geometry.frame import Frame
from solver_core.large.circulation.cores import Core
from solver_core.large.circulation.street_doors import way_behind
from solver_core.large.listed_storey import lay_out_listed
from solver_core.large.searched_storey import lay_out_by_search
from solver_core.large.storey_job import Framework, StoreyJob
from solver_core.large.suites import SuiteSolver
from solver_core.large.tall_rooms import with_tall_rooms_placed
from solver_core.large.unit_storey import lay_out_homes
from solver_core.layout.openings.garden_doors import with_garden_doors
from solver_core.layout.problem.posing import Stage
from solver_core.layout.problem.storey_assignment import distributed
from solver_core.layout.search.building import BuildingSearch
from solver_core.layout.search.job import first_layout_of
from solver_core.model.brief import Brief
from solver_core.model.plan import Plan, Storey
from solver_core.model.site import Site
from solver_core.prices.table import Prices
from solver_core.priors.stocking import is_compact, stocked
from solver_core.proofs.counting import refute_by_counting
from solver_core.proofs.zones import refute_unrelaxed
from solver_core.runtime.budget import Budget, generator
from solver_core.runtime.progress import Progress
from solver_core.runtime.refusal import Refusal, degenerate
from solver_core.validation.check import refusal_of, shaft_faults
from solver_core.validation.notes import added_notes, budget_notes, noted

FRUGAL_ATTEMPTS = (False, True, True)
"""The whole building is tried this many times, and after the first without what nobody has asked for."""
MOST_SEARCHED_ROOMS = 20
"""A storey with up to this many rooms is laid out like a house if they find no place along corridors."""
FULLNESS_SHARES = (1, 0.8, 0.55, 0.3)
"""A storey that lists no rooms is tried with these shares of the usual number, until they fit."""


def solve_large(
    brief: Brief, seed: int, effort: str, solver: str, budget: Budget, progress: Progress | None, workers: int
) -> Plan:
    # Corridors and rows are laid out without prices, so a misspelt rule would be noticed late or never.
    Prices(brief)
    random = generator(seed)
    brief, notes = distributed(brief, random)
    refute_unrelaxed(brief)
    refute_by_counting(brief)
    refusals: list[tuple[int, Refusal]] = []
    with closing(SuiteSolver(seed, effort, solver, budget, workers)) as suites:
        search = BuildingSearch(brief, budget, random, first_layout_of(solver), lambda level: None)
        building = _Building(brief, suites, search, progress)
        for frugal in FRUGAL_ATTEMPTS:
            try:
                plan = Plan(brief=brief, seed=seed, storeys=building.attempt(frugal))
                for fault in shaft_faults(plan):
                    building.level = fault.storey
                    raise refusal_of(fault)
            except Refusal as refusal:
                refusals.append((building.level, refusal))
                if frugal and refusal.shortfall < np.inf and building.level == building.first.level:
                    break
            else:
                plan = with_garden_doors(plan)
                return noted(plan, (*notes, *added_notes(plan), *budget_notes(budget)), house_rules=False)
    level, nearest = min(refusals, key=lambda failed: failed[1].shortfall)
    way_out = (
        "Remove rooms or lower their areas, narrow the corridors, or try another seed"
        if brief.storeys[level].rooms
        else "Try another kind of building or fewer storeys, take a party wall away, or list the storey's rooms"
    )
    raise NoPlanError(f"storey {level + 1}: {nearest.reason}.\n{way_out}.")


class _Building:
    def __init__(self, brief: Brief, suites: SuiteSolver, search: BuildingSearch, progress: Progress | None) -> None:
        self.suites, self.search, self.progress = suites, search, progress
        self.random, self.budget = search.random, search.budget
        sites = [Site(brief, level) for level in range(len(brief.storeys))]
        in_rows = [site for site in sites if site.storey.rooms or not is_compact(site)]
        if not (in_rows := in_rows or [site for site in sites if site.use.stock]):
            raise NoPlanError("storey 1: its kind of building is not laid out along corridors. List its rooms.")
        first = min(reversed(in_rows), key=lambda site: (site.is_basement, round(site.floor.area, 2)))
        self.frame, self.level, self.share = Frame.fitted(first.outline), first.level, 0.0
        try:
            self.sites, self.tall = with_tall_rooms_placed(sites, self.frame)
        except Refusal as refusal:
            raise NoPlanError(f"{refusal.reason}.\nLower its area, or drop its span.") from None
        self.first = self.sites[first.level]

    def attempt(self, frugal: bool) -> tuple[Storey, ...]:
        order = [self.first, *(site for site in reversed(self.sites) if site is not self.first)]
        distinct = len({(site.storey, site.is_ground) for site in order})
        solved: dict[object, tuple[Storey, Framework]] = {}
        done: dict[int, tuple[Storey, Framework]] = {}
        cores: Sequence[Core] = ()
        for site in order:
            self.level = site.level
            if (key := _likeness(site, cores)) not in solved:
                typical, given = done.get(site.level + 1) or done.get(self.first.level) or (None, None)
                tell = partial(self._tell, min(len(solved), distinct - 1), distinct)
                job = StoreyJob(
                    Stage(site, self.frame),
                    site.use,
                    self._room_for_cores(site),
                    self.suites,
                    self.random,
                    tell,
                    given,
                    typical,
                    self.tall.get(site.level, ()),
                    frugal,
                )
                result = self._laid_out(job)
                cores = result[1].cores
                solved[key := _likeness(site, cores)] = result
            done[site.level] = solved[key]
        return tuple(done[site.level][0] for site in self.sites)

    def _room_for_cores(self, site: Site) -> BaseGeometry | None:
        """Return the floor on which cores may be added.

        There is none if nothing is below, or if a storey below is laid out already.
        """
        ground = self.sites[site.brief.ground]
        if len(self.sites) == 1 or not (site is self.first or ground.level < site.level < self.first.level):
            return None
        served = self.sites if site is self.first else self.sites[: site.level + 1]
        common = self.frame.shape_in(shapely.intersection_all([one.open_floor for one in served]))
        common -= shapely.union_all([block.shape for own in self.tall.values() for _, block in own])
        if entrance := ground.entrance:
            door = self.frame.points_in(entrance)
            common -= way_behind(Stage(ground, self.frame), door, common.distance(shapely.Point(door[0])))
        return common

    def _laid_out(self, job: StoreyJob) -> tuple[Storey, Framework]:
        """Try each way that suits the storey, and raise the refusal of the first."""
        job.tell(0, "corridors")
        refusals = []
        for way in self._ways(job):
            try:
                return way()
            except Refusal as refusal:
                refusals.append(refusal)
            except GEOSException:
                refusals.append(degenerate())
        raise refusals[0]

    def _ways(self, job: StoreyJob) -> Iterator[Callable[[], tuple[Storey, Framework]]]:
        site = job.stage.site
        if site.storey.rooms:
            yield partial(lay_out_listed, job)
            if job.given and len(site.rooms) <= MOST_SEARCHED_ROOMS:
                yield partial(lay_out_by_search, job, self.search, 1)
        elif job.use.units:
            yield partial(lay_out_homes, job)
        elif job.given and is_compact(site):
            yield from (partial(lay_out_by_search, job, self.search, fullness) for fullness in FULLNESS_SHARES)
        else:
            for fullness in FULLNESS_SHARES:
                proposal = site.with_storey(**dict(stocked(site, fullness, compact=False)))
                yield partial(lay_out_listed, replace(job, stage=Stage(proposal, self.frame)))

    def _tell(self, done: int, total: int, share: float, label: str) -> None:
        if not self.budget.seconds_left:
            raise NoPlanError("No plan was found within the time limit. Allow more time.")
        self.share = max(self.share, min((done + share) / total, 0.99))
        if self.progress:
            self.progress(self.share, f"storey {self.level + 1} of {len(self.sites)}, {label}")


def _likeness(site: Site, cores: Sequence[Core]) -> object:
    """Storeys that agree in this get one layout."""
    shafts = tuple(site.level in levels for core in cores for _, levels in core.shafts)
    return site.storey.model_copy(update={"height": None}), site.is_ground, site.is_basement, site.dimensions, shafts
