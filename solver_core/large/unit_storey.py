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
from solver_core.large.circulation.cross_sections import Section, corridor_widths
from solver_core.large.circulation.street_doors import door_near
from solver_core.large.rows.allotment import holds, with_pins
from solver_core.large.rows.cuts import Slot
from solver_core.large.rows.row import Row
from solver_core.large.rows.tenants import FRONTAGE_M, Tenant, single
from solver_core.large.rows.unit_mix import Filling, flat_of, guest_room_of
from solver_core.large.storey_job import Framework, StoreyJob
from solver_core.model.brief import ON_OUTLINE_M
from solver_core.model.plan import Storey
from solver_core.model.vocabulary.building_kinds import USES
from solver_core.priors.stocking import room_of_stock
from solver_core.runtime.refusal import Obstacle, Refusal, degenerate

STEP_M = 0.1
"""The cuts between homes are tried this far apart along a row."""
DEPTHS_M = (6.8, 5.0)
"""Rows of homes are tried at these depths."""
REACH_SHARES = (0.95, 0.7, 0.4)
"""Corridors are tried so short that these shares of the mean unit's floor lie beyond their ends."""
SHARED_COST_PER_M2 = 0.02
"""Each square metre of corridor or core costs this much, on top of the misfit of the homes."""
OWN_REACH_SHARES = (1.5, 1.15, 0.8, 0.5, 0.1)
"""A poorly filled wing is tried again with these shares of the mean unit's floor beyond its corridor's ends."""
POOR_WING_COST = 0.5
"""A wing whose rows cost more than this is tried with its corridor at other lengths."""
HOPELESS_WING_COST = 5.0
"""The corridors of the storey above are not reused if they make a wing cost this much."""
MENDED_WINGS = 3
"""At most this many wings of a storey have their corridors tried at other lengths."""
CAPPED_BELOW_M2 = 35
"""Units this small are too narrow to reach deep into a wing, so they line its ends too."""
TRIED_DRAFTS = 4
"""Homes are solved on at most this many of the best drafts."""
REFILLS = 5
"""A draft is given up after this many rounds of replacing the homes that have no plan."""
LOBBY_EXCESS = 2
"""A lobby may take a whole row of up to this many times its greatest area."""
WASTE_M2 = 12
"""A home that fails may leave more floor than this to the corridor only when no draft works otherwise."""
INHERITED_FRONTAGE_M = 1
"""A home is repeated from the storey above only if it has more than this along a corridor."""
USEFUL_FRONTAGE_M = 1.3
"""Repeated homes must leave no piece of their row with less than this along a corridor."""
USEFUL_SIDE_M = 1.5
"""Repeated homes must leave no piece of their row that is shorter or shallower than this."""
EASED_LOW_FACTOR = 0.7
"""A flat that gives up a bedroom has its least area multiplied by this."""
EASED_HIGH_FACTOR = 1.5
"""A flat that gives up a bedroom has its greatest area multiplied by this."""


@dataclass(frozen=True, eq=False)
class _Draft:
    frame: Framework
    doors: list[Floats]
    spare: list[Polygon]
    filling: Filling

    def worst_wing(self, besides: list[int]) -> int | None:
        """Return the number of the wing whose rows are filled worst, if any is filled poorly."""
        costs = [self.filling.costs[id(profile.wing.frame)] for profile in self.frame.plan.profiles]
        poor = [number for number, cost in enumerate(costs) if cost > POOR_WING_COST and number not in besides]
        return max(poor, key=costs.__getitem__, default=None)


def _cost(draft: _Draft) -> float:
    shared = draft.frame.plan.shape.area + sum(core.block.shape.area for core in draft.frame.cores)
    return round(sum(draft.filling.costs.values()) + SHARED_COST_PER_M2 * shared, 4)


def lay_out_homes(job: StoreyJob) -> tuple[Storey, Framework]:
    """Lay out homes on the corridors of the storey above if they serve, and else on the best of a few new plans."""
    drafting = _Drafting(job)
    for find in drafting.as_above, drafting.afresh:
        for lenient, draft in product((False, True), find()[:TRIED_DRAFTS]):
            try:
                return _finished(job, draft, lenient)
            except Refusal as refusal:
                drafting.refusals.append(refusal)
    raise min(drafting.refusals, key=lambda refusal: refusal.shortfall)


class _Drafting:
    def __init__(self, job: StoreyJob) -> None:
        self.job, self.brief = job, job.stage.site.brief
        is_main_kind = job.use is USES[self.brief.building] or not USES[self.brief.building].units
        units = (is_main_kind and self.brief.units) or job.use.units
        self.above = job.given if job.given and job.given.kinds and job.given.plan.use is job.use else None
        kind_of = guest_room_of if job.use.guests else flat_of
        self.kinds = self.above.kinds if self.above else [kind_of(unit) for unit in units]
        self.shares = [unit.share for unit in units]
        self.mean = float(np.average([unit.area for unit in units], weights=self.shares))
        self.refusals: list[Refusal] = []
        self.seen: set[bytes] = set()

    def as_above(self) -> list[_Draft]:
        drafts = self._drafts([self.above.plan.section] if self.above else [])
        self.seen.clear()
        return [draft for draft in drafts if max(draft.filling.costs.values(), default=0) < HOPELESS_WING_COST]

    def afresh(self) -> list[_Draft]:
        """Return new drafts, the best first. If that one has a poor wing, its corridor is tried at other lengths."""
        width, flipped = corridor_widths(self.job.stage.site)[0], bool(self.job.random.integers(2))
        drafts = self._drafts(
            Section(depth, width, self.mean < CAPPED_BELOW_M2, reach * self.mean, flipped=flipped)
            for depth, reach in product(DEPTHS_M, REACH_SHARES)
        )
        mended: list[int] = []
        while drafts and len(mended) < MENDED_WINGS and (wing := drafts[0].worst_wing(mended)) is not None:
            mended.append(wing)
            best = drafts[0].frame.plan.section
            others = [
                replace(best, own_reaches=(*best.own_reaches, (wing, reach * self.mean))) for reach in OWN_REACH_SHARES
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
    above = job.given.slots if job.given and job.given.plan.use is job.use else []
    homes = [slot.row.shape for slot in above]
    if found := _with_lobby(job, plan, smallest, homes):
        frame, doors, rows, spare, slots = found
    else:
        if site.entrance:
            plan = replace(plan, passages=(plan.way_in(job.stage.frame.points_in(site.entrance)),))
        frame, doors = job.with_doors(job.framed(plan, STEP_M, smallest), homes)
        (rows, spare), slots = frame.plan.rows(STEP_M, smallest), []
    rest = []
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


def _with_lobby(
    job: StoreyJob, plan: CorridorPlan, smallest: float, homes: list[Polygon]
) -> tuple[Framework, list[Floats], list[Row], list[Polygon], list[Slot]] | None:
    """Return the framework, doors, rows and scraps of a storey whose entrance leads through a lobby, and its slot."""
    stage, site, stock = job.stage, job.stage.site, job.use.lobby
    if not (stock and site.is_ground) or job.frugal:
        return None
    frame = job.framed(plan, STEP_M, smallest)
    if site.entrance:
        door = stage.frame.points_in(site.entrance)
    else:
        goal = frame.cores[0].front.mean(axis=0) if frame.cores else np.array(stage.floor.centroid.coords[0])
        along_rows = site.doorable - stage.frame.shape_out(frame.plan.shape).buffer(ON_OUTLINE_M)
        door = door_near(frame.plan, goal, homes, along_rows)[0]
    frame, doors = job.with_doors(frame, homes, None if site.entrance else door)
    rows, spare = frame.plan.rows(STEP_M, smallest)
    room = room_of_stock(site, stock, stock.type, min(stock.area + stock.grows * site.floor.area, stock.most))
    lobby = replace(single(stage, room, ()), covers=door)
    rows = with_pins(rows, [(lobby,)], stage.frame.axes.T)
    own = next((row for row in rows if holds(row, door) and row.frontage[-1] >= FRONTAGE_M), None)
    if own is None or own.shape.area > LOBBY_EXCESS * lobby.high:
        return None
    return frame, doors, [row for row in rows if row is not own], spare, [Slot(lobby, own)]


def _inherited(row: Row, above: list[Slot]) -> tuple[list[Slot], list[Row]]:
    """Return the homes above that this row can repeat, so that wet rooms line up, and the rest of the row."""
    roomy = grown(row.shape, 0.01)
    kept = [Slot(slot.tenant, replace(slot.row, around=row.around)) for slot in above if roomy.covers(slot.row.shape)]
    kept = [
        slot
        for slot in kept
        if slot.row.light[-1] >= slot.tenant.light - 0.01 and slot.row.frontage[-1] > INHERITED_FRONTAGE_M
    ]
    while kept:
        rest = polygons_of(opened(row.shape - shapely.union_all([slot.row.shape for slot in kept]), 0.02))
        rows = [replace(row, shape=simplified(part, 1e-4)) for part in rest]
        useless = [
            one
            for one in rows
            if one.frontage[-1] < USEFUL_FRONTAGE_M
            or one.depth < USEFUL_SIDE_M
            or one.at[-1] - one.at[0] < USEFUL_SIDE_M
        ]
        if not useless:
            return kept, rows
        kept.remove(min(kept, key=lambda slot: round(slot.row.shape.distance(useless[0].shape), 2)))
    return [], [row]


def _finished(job: StoreyJob, draft: _Draft, lenient: bool) -> tuple[Storey, Framework]:
    """A home that has no plan hands its floor back, for a simpler one or, if `lenient`, for the corridor."""
    slots, spare = list(draft.frame.slots), list(draft.spare)
    way = job.stage.site.new_room(job.use.way, job.use.way)
    for _ in range(REFILLS):
        slots.sort(key=lambda slot: np.round(slot.row.shape.centroid.coords[0], 1).tolist())
        floor = Occupied(draft.frame.plan, draft.frame.cores, way, slots, spare, draft.doors)
        outcome = job.completed(floor, _names(slots, job.use.unit_word))
        if isinstance(outcome, Storey):
            return outcome, replace(draft.frame, slots=slots)
        refusals = outcome
        for number in sorted(refusals, reverse=True):
            failed = slots.pop(number)
            eased = _eased(failed.tenant)
            cuttings = Filling(eased, [1], job.random).fill([failed.row]) if eased else []
            for own, gaps in [cutting.slots() for cutting in cuttings] or [([], [failed.row.shape])]:
                if not lenient and sum(gap.area for gap in gaps) > WASTE_M2:
                    raise _unit_refusal(job, refusals[number])
                slots += own
                spare += gaps
    raise _unit_refusal(job, next(iter(refusals.values())))


def _unit_refusal(job: StoreyJob, cause: Refusal) -> Refusal:
    return Refusal(cause.obstacle, f"a {job.use.unit_word} does not fit: {cause.reason}", cause.rooms)


def _eased(tenant: Tenant) -> list[Tenant]:
    """Return a home for the same floor with one room fewer that needs daylight, if there is one."""
    if bedrooms := tenant.counts.get("bedroom"):
        return [
            replace(
                tenant,
                counts=tenant.counts | {"bedroom": bedrooms - 1},
                light=tenant.light / 2,
                low=EASED_LOW_FACTOR * tenant.low,
                high=EASED_HIGH_FACTOR * tenant.high,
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
        if not slot.tenant.suite and slot.tenant.rooms[0].kind.reception:
            names.append(slot.tenant.name)
            continue
        counts[slot.tenant.suite] += 1
        names.append(f"{word if slot.tenant.suite else slot.tenant.name} {counts[slot.tenant.suite]}")
    return names
