"""Lays out a storey of flats or hotel rooms from its bare outline."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
import shapely
from shapely import Polygon
from shapely.errors import GEOSException

from solver_core.geometry.shapes import Floats, grown, opened, polygons_of, simplified
from solver_core.large.assembly import Occupied
from solver_core.large.circulation.corridors import CorridorPlan, plan_corridors
from solver_core.large.circulation.cross_sections import Section
from solver_core.large.rows.cuts import Slot
from solver_core.large.rows.row import Row
from solver_core.large.rows.tenants import Tenant
from solver_core.large.rows.unit_mix import Filling, flat_of, guest_room_of
from solver_core.large.storey_job import Framework, StoreyJob
from solver_core.model.brief import RoomBrief
from solver_core.model.building_kinds import corridor_widths
from solver_core.model.plan import Storey
from solver_core.runtime.refusal import Obstacle, Refusal, degenerate

STEP_M = 0.1
DEPTHS_M = (6.8, 5.0)
REACHES = (0.95, 0.7, 0.4)
"""Of the mean unit's floor, the share that may lie beyond a corridor's end."""
CORRIDOR = 0.02
"""The cost of a square metre, beside the flats' misfit."""
OWN_REACHES = (1.5, 1.15, 0.8, 0.5, 0.1)
POOR_WING, HOPELESS_WING = 0.5, 5.0
MENDED_WINGS = 3
CAPPED_BELOW_M2 = 35
"""Units this small are too narrow to reach deep into a wing, so they line its ends too."""
TRIED, REFILLS = 4, 5
WASTE_M2 = 12


@dataclass(frozen=True, eq=False)
class _Draft:
    frame: Framework
    doors: list[Floats]
    spare: list[Polygon]
    filling: Filling

    def worst_wing(self, besides: list[int]) -> int | None:
        """The number of the wing whose rows are filled worst, if badly."""
        costs = [self.filling.costs[id(profile.wing.frame)] for profile in self.frame.plan.profiles]
        poor = [number for number, cost in enumerate(costs) if cost > POOR_WING and number not in besides]
        return max(poor, key=costs.__getitem__, default=None)


def _cost(draft: _Draft) -> float:
    shared = draft.frame.plan.shape.area + sum(core.block.shape.area for core in draft.frame.cores)
    return round(sum(draft.filling.costs.values()) + CORRIDOR * shared, 4)


def lay_out_homes(job: StoreyJob) -> tuple[Storey, Framework]:
    """On the corridors of the storey above where they serve, and else on the best of a few corridor plans."""
    drafting = _Drafting(job)
    for find in drafting.as_above, drafting.afresh:
        for lenient, draft in product((False, True), find()[:TRIED]):
            try:
                return _finished(job, draft, lenient)
            except Refusal as refusal:
                drafting.refusals.append(refusal)
    raise min(drafting.refusals, key=lambda refusal: refusal.shortfall)


class _Drafting:
    def __init__(self, job: StoreyJob) -> None:
        self.job, self.brief = job, job.stage.site.brief
        units = self.brief.units or job.use.units
        self.above = job.given if job.given and job.given.kinds else None
        kind_of = guest_room_of if self.brief.building == "hotel" else flat_of
        self.kinds = self.above.kinds if self.above else [kind_of(unit) for unit in units]
        self.shares = [unit.share for unit in units]
        self.mean = float(np.average([unit.area for unit in units], weights=self.shares))
        self.refusals: list[Refusal] = []
        self.seen: set[bytes] = set()

    def as_above(self) -> list[_Draft]:
        drafts = self._drafts([self.above.plan.section] if self.above else [])
        self.seen.clear()
        return [draft for draft in drafts if max(draft.filling.costs.values(), default=0) < HOPELESS_WING]

    def afresh(self) -> list[_Draft]:
        """The best first. Where that has a poor wing, the wing's corridor is tried at other lengths."""
        width, flipped = corridor_widths(self.brief)[0], bool(self.job.random.integers(2))
        drafts = self._drafts(
            Section(depth, width, self.mean < CAPPED_BELOW_M2, reach * self.mean, flipped=flipped)
            for depth, reach in product(DEPTHS_M, REACHES)
        )
        mended: list[int] = []
        while drafts and len(mended) < MENDED_WINGS and (wing := drafts[0].worst_wing(mended)) is not None:
            mended.append(wing)
            best = drafts[0].frame.plan.section
            others = [
                replace(best, own_reaches=(*best.own_reaches, (wing, reach * self.mean))) for reach in OWN_REACHES
            ]
            drafts = sorted([*drafts, *self._drafts(others)], key=_cost)
        return drafts

    def _drafts(self, sections: Iterable[Section]) -> list[_Draft]:
        drafts = []
        for section in sections:
            self.job.tell_zone("corridors")
            try:
                plan = self._plan(section)
                if (key := np.round(plan.lines, 2).tobytes()) not in self.seen:
                    self.seen.add(key)
                    drafts.append(_drafted(self.job, plan, Filling(self.kinds, self.shares, self.job.random)))
            except Refusal as refusal:
                self.refusals.append(refusal)
            except GEOSException:
                self.refusals.append(degenerate())
        return sorted(drafts, key=_cost)

    def _plan(self, section: Section) -> CorridorPlan:
        job, stage = self.job, self.job.stage
        if self.above and section is self.above.plan.section and stage.floor.equals(self.above.plan.stage.floor):
            return replace(self.above.plan, stage=stage, passages=())
        return plan_corridors(
            stage, job.use, job.wings, section, job.core_blocks, stage.frame.shape_in(stage.site.fixed)
        )


def _drafted(job: StoreyJob, plan: CorridorPlan, filling: Filling) -> _Draft:
    site = job.stage.site
    smallest = min(kind.low for kind in filling.kinds)
    if site.entrance:
        if (passage := plan.way_in(job.stage.frame.points_in(site.entrance))) is None:
            raise Refusal(Obstacle.ACCESS, "no straight passage leads from the entrance to a corridor")
        plan = replace(plan, passages=(passage,))
    frame, doors = job.framed(plan, STEP_M, smallest), list[Floats]()
    above = job.given.slots if job.given else []
    if not site.level and not site.entrance:
        frame, doors = frame.with_street_doors([slot.row.shape for slot in above])
    rows, spare = frame.plan.rows(STEP_M, smallest)
    slots, rest = [], []
    for row in rows:
        kept, left = _inherited(row, above)
        slots += kept
        rest += left
    filling.made += filling.count([slot.tenant for slot in slots])
    for cutting in filling.fill(rest):
        own, gaps = cutting.slots()
        slots += own
        spare += gaps
    if not any(slot.tenant.suite for slot in slots):
        raise Refusal(
            Obstacle.PLACE,
            f"no {job.use.unit_word} fits beside the corridor and stairs: one needs {smallest:.0f} m² with a facade",
            shortfall=smallest,
        )
    return _Draft(replace(frame, slots=slots, kinds=filling.kinds), doors, spare, filling)


def _inherited(row: Row, above: list[Slot]) -> tuple[list[Slot], list[Row]]:
    """The homes of the storey above that this row can repeat, so that their wet rooms line up; and the rest of it."""
    roomy = grown(row.shape, 0.01)
    kept = [Slot(slot.tenant, replace(slot.row, around=row.around)) for slot in above if roomy.covers(slot.row.shape)]
    kept = [slot for slot in kept if slot.row.light[-1] >= slot.tenant.light - 0.01 and slot.row.frontage[-1] > 1]
    while kept:
        rest = polygons_of(opened(row.shape - shapely.union_all([slot.row.shape for slot in kept]), 0.02))
        rows = [replace(row, shape=simplified(part, 1e-4)) for part in rest]
        useless = [one for one in rows if one.frontage[-1] < 1.3 or one.depth < 1.5 or one.at[-1] - one.at[0] < 1.5]
        if not useless:
            return kept, rows
        kept.remove(min(kept, key=lambda slot: round(slot.row.shape.distance(useless[0].shape), 2)))
    return [], [row]


def _finished(job: StoreyJob, draft: _Draft, lenient: bool) -> tuple[Storey, Framework]:
    """A home that has no plan hands its floor back, for a simpler one or, if `lenient`, for the corridor."""
    slots, spare = list(draft.frame.slots), list(draft.spare)
    way = RoomBrief(name=job.use.way, type=job.use.way)
    for _ in range(REFILLS):
        slots.sort(key=lambda slot: np.round(slot.row.shape.centroid.coords[0], 1).tolist())
        floor = Occupied(draft.frame.plan, draft.frame.cores, way, slots, spare, draft.doors)
        storey, faults = job.completed(floor, _names(slots, job.use.unit_word))
        if storey:
            return storey, replace(draft.frame, slots=slots)
        for number in sorted(faults, reverse=True):
            failed = slots.pop(number)
            eased = _eased(failed.tenant)
            cuttings = Filling(eased, [1], job.random).fill([failed.row]) if eased else []
            for own, gaps in [cutting.slots() for cutting in cuttings] or [([], [failed.row.shape])]:
                if not lenient and sum(gap.area for gap in gaps) > WASTE_M2:
                    raise Refusal(Obstacle.PLACE, f"a {job.use.unit_word} does not fit: {faults[number]}")
                slots += own
                spare += gaps
    raise Refusal(Obstacle.PLACE, f"a {job.use.unit_word} does not fit: {next(iter(faults.values()))}")


def _eased(tenant: Tenant) -> list[Tenant]:
    """The same floor with one room fewer that needs daylight."""
    if bedrooms := tenant.counts.get("bedroom"):
        return [
            replace(
                tenant,
                counts=tenant.counts | {"bedroom": bedrooms - 1},
                light=tenant.light / 2,
                low=0.7 * tenant.low,
                high=1.5 * tenant.high,
            )
        ]
    lit = [room for room in tenant.rooms if room.needs_daylight]
    if len(lit) > 1:
        return [
            replace(tenant, rooms=tuple(room for room in tenant.rooms if room is not lit[-1]), light=tenant.light / 2)
        ]
    return []


def _names(slots: list[Slot], word: str) -> list[str]:
    counts = {True: 0, False: 0}
    names = []
    for slot in slots:
        counts[slot.tenant.suite] += 1
        names.append(f"{word if slot.tenant.suite else slot.tenant.name} {counts[slot.tenant.suite]}")
    return names
