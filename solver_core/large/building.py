"""Solves a large building: its most cramped storey first, with the cores, and then each storey that differs."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial

import numpy as np
import shapely
from shapely.errors import GEOSException
from shapely.geometry.base import BaseGeometry

from solver_core.errors import InputError, NoPlanError
from solver_core.geometry.frame import Frame
from solver_core.large.circulation.cores import Core
from solver_core.large.circulation.street_doors import way_behind
from solver_core.large.listed_storey import lay_out_listed
from solver_core.large.proposed_rooms import proposed_storey
from solver_core.large.storey_job import Framework, StoreyJob
from solver_core.large.suites import SuiteSolver
from solver_core.large.unit_storey import lay_out_homes
from solver_core.layout.problem.posing import Stage
from solver_core.layout.problem.storey_assignment import distributed
from solver_core.model.brief import Brief
from solver_core.model.building_kinds import USES
from solver_core.model.plan import Plan, Storey
from solver_core.model.site import Site
from solver_core.prices.table import Prices
from solver_core.proofs.counting import refute_by_counting
from solver_core.proofs.zones import refute_unrelaxed
from solver_core.runtime.budget import Budget, generator
from solver_core.runtime.progress import Progress
from solver_core.runtime.refusal import Refusal, degenerate
from solver_core.validation.check import refusal_of, shaft_faults
from solver_core.validation.notes import added_notes, budget_notes, noted

ATTEMPTS = 3
"""The whole building is tried this many times before the search gives up."""
FULLNESS_SHARES = (1, 0.8, 0.55, 0.3)
"""A storey that lists no rooms is tried with these shares of the usual number, until they fit."""


def solve_large(
    brief: Brief, seed: int, effort: str, solver: str, budget: Budget, progress: Progress | None, workers: int
) -> Plan:
    # Corridors and rows are laid out without prices, so a misspelt rule would be noticed late or never.
    Prices(brief)
    random = generator(seed)
    brief, notes = distributed(brief, random)
    use = USES[brief.building]
    for level, storey in enumerate(brief.storeys):
        if not storey.rooms and not use.units and not use.stock:
            raise InputError(f'storey {level + 1}: list its "rooms", as the other storeys of so large a house do.')
    refute_unrelaxed(brief)
    refute_by_counting(brief)
    refusals: list[tuple[int, Refusal]] = []
    with closing(SuiteSolver(seed, effort, solver, budget, workers)) as suites:
        building = _Building(brief, suites, random, budget, progress)
        for _ in range(ATTEMPTS):
            try:
                plan = Plan(brief=brief, seed=seed, storeys=building.attempt())
                for fault in shaft_faults(plan):
                    building.level = fault.storey
                    raise refusal_of(fault)
            except Refusal as refusal:
                refusals.append((building.level, refusal))
                if refusal.shortfall < np.inf and building.level == building.first.level:
                    break
            else:
                return noted(plan, (*notes, *added_notes(plan), *budget_notes(budget)), house_rules=False)
    level, nearest = min(refusals, key=lambda failed: failed[1].shortfall)
    raise NoPlanError(
        f"storey {level + 1}: {nearest.reason}.\nRemove rooms or lower their areas, narrow the corridors, "
        "or try another seed."
    )


class _Building:
    def __init__(
        self, brief: Brief, suites: SuiteSolver, random: np.random.Generator, budget: Budget, progress: Progress | None
    ) -> None:
        self.suites, self.random, self.budget, self.progress = suites, random, budget, progress
        self.use = USES[brief.building]
        self.sites = [Site(brief, level) for level in range(len(brief.storeys))]
        self.first = min(reversed(self.sites), key=lambda site: round(site.floor.area, 2))
        self.frame = Frame.fitted(self.first.outline)
        self.level, self.share = self.first.level, 0.0

    def attempt(self) -> tuple[Storey, ...]:
        order = [self.first, *(site for site in reversed(self.sites) if site is not self.first)]
        distinct = len({(site.storey, site.level == 0) for site in order})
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
                    self.use,
                    self._room_for_cores(site),
                    self.suites,
                    self.random,
                    tell,
                    given,
                    typical,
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
        if len(self.sites) == 1 or not (site is self.first or 0 < site.level < self.first.level):
            return None
        served = self.sites if site is self.first else self.sites[: site.level + 1]
        common = self.frame.shape_in(shapely.intersection_all([one.floor for one in served]))
        if entrance := self.sites[0].entrance:
            door = self.frame.points_in(entrance)
            common -= way_behind(Stage(self.sites[0], self.frame), door, common.distance(shapely.Point(door[0])))
        return common

    def _laid_out(self, job: StoreyJob) -> tuple[Storey, Framework]:
        site = job.stage.site
        job.tell(0, "corridors")
        try:
            if site.storey.rooms:
                return lay_out_listed(job)
            if self.use.units:
                return lay_out_homes(job)
            for fullness in FULLNESS_SHARES:
                proposal = site.with_storey(rooms=proposed_storey(site, self.use, fullness).rooms)
                try:
                    return lay_out_listed(replace(job, stage=Stage(proposal, self.frame)))
                except Refusal as refusal:
                    last = refusal
            raise last
        except GEOSException as error:
            raise degenerate() from error

    def _tell(self, done: int, total: int, share: float, label: str) -> None:
        if not self.budget.seconds_left:
            raise NoPlanError("No plan was found within the time limit. Allow more time.")
        self.share = max(self.share, min((done + share) / total, 0.99))
        if self.progress:
            self.progress(self.share, f"storey {self.level + 1} of {len(self.sites)}, {label}")


def _likeness(site: Site, cores: Sequence[Core]) -> object:
    """Storeys that agree in this get one layout."""
    shafts = tuple(site.level in levels for core in cores for _, levels in core.shafts)
    return site.storey.model_copy(update={"height": None}), site.level == 0, shafts
