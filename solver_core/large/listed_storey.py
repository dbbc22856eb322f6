"""Lays out a storey whose rooms are listed, trying one cross-section after another until they fit."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain, product

import numpy as np
import shapely
from shapely.errors import GEOSException

from solver_core.geometry.shapes import Floats, rounded
from solver_core.large.anchors import is_anchor, is_open_floor, place_anchors
from solver_core.large.assembly import Occupied
from solver_core.large.circulation.corridors import plan_corridors
from solver_core.large.circulation.cross_sections import Section, corridor_widths
from solver_core.large.circulation.street_doors import main_door
from solver_core.large.rows.allotment import EASY_SQUEEZE, Allotment, Party, refuse_overfull, with_pins
from solver_core.large.rows.cuts import Slot
from solver_core.large.rows.tenants import Tenant, parties_of
from solver_core.large.storey_job import Framework, StoreyJob
from solver_core.layout.problem.posing import Stage
from solver_core.model.plan import Storey
from solver_core.model.room_list import RoomBrief
from solver_core.model.values import unused_name
from solver_core.runtime.refusal import Obstacle, Refusal, degenerate

DEPTH_OVER_WIDTH = 1.4
"""Rows are first made so deep that a room of the usual area is this many times as deep as it is wide."""
DEPTH_FACTORS = (1, 0.78, 1.3, 1.65)
"""The first depth of the rows is multiplied by each of these in turn, until the rooms fit."""
SHELF_DEPTHS_M = (1.3, 1.6, 1.9, 2.3)
"""Rows of shelves are tried at these depths."""
COMPARED_SECTIONS = 2
"""The best draft is picked once this many cross-sections have room enough."""
GOOD_MISFIT = 0.08
"""A draft with room enough and a misfit below this is taken without drafting another."""
STEP_M = 0.05
"""The cuts between rooms are tried this far apart along a row."""
MOVES = 4
"""A draft is finished at most this many times, with the rooms that failed moved to other rows in between."""
WIDE_SUITE_FROM_M2 = 35
"""Suites larger than this get shallow rows, because several of their rooms need the facade."""
SUITE_DEPTH_OVER_WIDTH = 0.6
"""Such a suite is first made this many times as deep as it is wide."""
FIRST_DEPTH_SHARE = 0.75
"""The first depth of the rows is at most this share of the greatest that the kind of building allows."""
DEPTH_SCATTER = (0.93, 1.1)
"""The seed scales the depth of the rows by a factor in this range."""
SUITE_REACH_SHARE = 0.5
"""This share of the usual suite's floor may lie beyond a corridor's end."""
SHORTFALL_SHARE = 0.8
"""After shelves fall short, a cross-section is skipped unless it could make up this share of what lacked."""
DEEP_FLOOR_M, OPEN_PLAN_SHARE = 6, 0.35
"""A floor is laid out in open plan if it is this much broader than two rows, and open rooms take that share of it."""
CLEAR_OF_POINT_M = 0.3
"""Corridors try to keep this far from a point that a room must cover."""


@dataclass(frozen=True, eq=False)
class _Draft:
    frame: Framework
    allotment: Allotment | None
    anchors: list[Slot]
    scraps: list[shapely.Polygon]
    doors: list[Floats]

    @property
    def misfit(self) -> float:
        return self.allotment.misfit if self.allotment else 0


def lay_out_listed(job: StoreyJob) -> tuple[Storey, Framework]:
    """Rooms are squeezed below their targets only when no cross-section has the floor for them."""
    way, job = _way(job), _with_lobby_door(job)
    placed = {way.name, *job.shaft_names, *(tenant.name for tenant, _ in job.tall)}
    parties = _lined_up(job, parties_of(job.stage, placed, together=not job.frugal))
    refusals: list[Refusal] = []
    tight: list[Section] = []
    for squeezed, sections in (False, _sections(job, list(chain(*parties)), refusals)), (True, tight):
        waiting = iter(sections)
        while drafts := _some_drafts(job, waiting, parties, refusals, None if squeezed else tight):
            for draft in drafts:
                try:
                    return _finished(job, draft, way), draft.frame
                except Refusal as refusal:
                    refusals.append(refusal)
    raise min(refusals, key=lambda refusal: refusal.shortfall)


def _with_lobby_door(job: StoreyJob) -> StoreyJob:
    """A lobby is placed at the entrance, so one is chosen first where the brief gives none."""
    site, frame = job.stage.site, job.stage.frame
    if not site.is_ground or site.entrance or not any(room.kind.reception for room in site.rooms.values()):
        return job
    door = frame.points_out(main_door(job.stage, [block.shape for block in job.core_blocks]))
    return replace(job, stage=Stage(site.with_storey(entrance=tuple(map(rounded, door))), frame))


def _some_drafts(
    job: StoreyJob,
    sections: Iterator[Section],
    parties: list[Party],
    refusals: list[Refusal],
    tight: list[Section] | None,
) -> list[_Draft]:
    """Draft the next sections until a few have room enough, and return the drafts with the best first.

    Sections that are short of floor are put off into `tight`, if that is given.
    """
    drafts: list[_Draft] = []
    easy: set[tuple[float, bool]] = set()
    for section in sections:
        job.tell_zone("corridors")
        try:
            if (section.depth, section.capped) not in easy:
                drafts.append(draft := _drafted(job, section, parties, tight is None))
                if not draft.allotment or draft.allotment.squeeze <= EASY_SQUEEZE:
                    easy.add((section.depth, section.capped))
                    if len(easy) == COMPARED_SECTIONS or draft.misfit < GOOD_MISFIT:
                        break
        except Refusal as refusal:
            refusals.append(refusal)
            if refusal.obstacle is Obstacle.FLOOR and tight is not None:
                tight.append(section)
        except GEOSException:
            refusals.append(degenerate())
    return sorted(drafts, key=lambda draft: round(draft.misfit, 4))


def _way(job: StoreyJob) -> RoomBrief:
    """The corridors take the name of one that the brief lists outside any zone, unless it has a place or size."""
    site = job.stage.site
    plain = [
        room
        for room in site.storey.rooms
        if room.kind.hallway
        and room == RoomBrief(name=room.name, type=room.type, area=room.area)
        and not isinstance(room.area, tuple)
    ]
    plain.sort(key=lambda room: (not room.kind.thoroughfare, room.kind.sales_floor, not room.kind.walkway))
    return plain[0] if plain else site.new_room(unused_name(job.use.way, list(site.rooms)), job.use.way)


def _lined_up(job: StoreyJob, parties: list[Party]) -> list[Party]:
    """Wet rooms are drawn to those of the storey that was laid out first."""
    wet = [room for room in job.typical.rooms if room.kind.sanitary] if job.typical else []

    def drawn(tenant: Tenant) -> Tenant:
        alike = [room for room in wet if room.type == tenant.rooms[0].type]
        if not alike or tenant.suite or tenant.near is not None:
            return tenant
        wet.remove(above := next((room for room in alike if room.name == tenant.name), alike[0]))
        return replace(tenant, near=job.stage.frame.points_in(above.shape.centroid.coords[0]))

    return [tuple(map(drawn, party)) for party in parties]


def _sections(job: StoreyJob, tenants: list[Tenant], refusals: list[Refusal]) -> Iterator[Section]:
    """Yield the cross-sections to try, the most generous first."""
    widths = corridor_widths(job.stage.site)
    if job.given:
        yield replace(job.given.plan.section, reach=0, own_reaches=())
    if job.use.shelving:
        sections = [Section(depth, width) for depth in SHELF_DEPTHS_M for width in widths]
        needed, least = sum(tenant.area for tenant in tenants if tenant.rooms[0].kind.shelving) or 1, 0.0
        for section in sorted(sections, key=lambda section: section.depth / section.width):
            # One that falls far short shows that the next few would too.
            if (fill := section.depth / (section.depth + section.width)) >= least or section is sections[-1]:
                before = len(refusals)
                yield section
                short = min((refusal.shortfall for refusal in refusals[before:]), default=0)
                least = fill / (1 - SHORTFALL_SHARE * short / needed) if short < needed else 0
        yield from (Section(depth, widths[-1], into_bays=True) for depth in SHELF_DEPTHS_M[-2:])
        return
    closed = [tenant.area for tenant in tenants if not is_open_floor(tenant)]
    is_deep = max(wing.breadth for wing in job.wings) > 2 * job.use.depths[1] + DEEP_FLOOR_M
    if is_deep and 0 < sum(closed) < (1 - OPEN_PLAN_SHARE) * sum(tenant.area for tenant in tenants):
        depth = math.sqrt(float(np.median(closed)) * DEPTH_OVER_WIDTH)
        for factor, width in product(DEPTH_FACTORS[::2], widths[::-1]):
            yield Section(max(factor * depth, job.use.depths[0]), width, capped=True, open_plan=True)
    areas = np.sort([tenant.area for tenant in tenants] or [20.0])
    usual = areas[np.searchsorted(np.cumsum(areas), areas.sum() / 2)]
    suites = sum(tenant.area for tenant in tenants if tenant.suite) > areas.sum() / 2
    depth = min(
        math.sqrt(usual * (SUITE_DEPTH_OVER_WIDTH if suites and usual > WIDE_SUITE_FROM_M2 else DEPTH_OVER_WIDTH)),
        FIRST_DEPTH_SHARE * job.use.depths[1],
    )
    depth *= job.random.uniform(*DEPTH_SCATTER)
    lit = sum(tenant.area for tenant in tenants if tenant.light) > areas.sum() / 3
    for factor in DEPTH_FACTORS:
        for width in widths:
            for capped in (True, False) if lit else (False,):
                yield Section(
                    max(depth * factor, job.use.depths[0]),
                    width,
                    capped,
                    SUITE_REACH_SHARE * usual * (suites and factor == 1 and capped),
                )


def _drafted(job: StoreyJob, section: Section, parties: list[Party], squeezed: bool) -> _Draft:
    stage, site = job.stage, job.stage.site
    door = stage.frame.points_in(site.entrance) if site.entrance else None
    lobbies = [
        party
        for party in parties
        if not party[0].suite
        for one in party
        if one.rooms[0].kind.reception and not one.zones and not len(one.covers)
    ]
    if any(len(tenant.covers) and tenant.rooms[0].kind.reception for tenant, _ in job.tall):
        return _drafted_with(job, section, parties, None, squeezed)
    lobbies.sort(key=lambda party: min(one.rooms[0].kind.entry for one in party))
    if door is not None and lobbies:
        try:
            return _drafted_with(
                job, section, [_at(door, party) if party is lobbies[0] else party for party in parties], None, squeezed
            )
        except Refusal as refusal:
            if refusal.shortfall < math.inf and not any(one.name in refusal.rooms for one in lobbies[0]):
                raise
            parties = [
                tuple(replace(one, near=door[0]) for one in party) if party is lobbies[0] else party
                for party in parties
            ]
    return _drafted_with(job, section, parties, door, squeezed)


def _at(door: Floats, party: Party) -> Party:
    first = min((one for one in party if one.rooms[0].kind.reception), key=lambda one: one.rooms[0].kind.entry)
    return tuple(replace(one, covers=door) if one is first else one for one in party)


def _drafted_with(
    job: StoreyJob, section: Section, parties: list[Party], door: Floats | None, squeezed: bool
) -> _Draft:
    """`door` is an entrance that needs a passage of its own."""
    stage = job.stage
    large = [party[0] for party in parties if len(party) == 1 and is_anchor(party[0], section, job.use)]
    parties = [party for party in parties if party[0] not in large]
    tenants = list(chain(*parties))
    cores = job.core_blocks
    standing = [block for _, block in job.tall]
    blocks = [*standing, *place_anchors(stage, job.wings, large, [*cores, *standing], section.width, section.open_plan)]
    large += [tenant for tenant, _ in job.tall]
    points = [point for tenant in tenants if not tenant.rooms[0].kind.reception for point in tenant.covers]
    kept_clear = stage.frame.shape_in(stage.site.fixed) | shapely.MultiPoint(points).buffer(CLEAR_OF_POINT_M)
    plan = plan_corridors(stage, job.use, job.wings, section, [*cores, *blocks], kept_clear)
    if door is not None:
        plan = replace(plan, passages=(plan.way_in(door),))
    smallest = min((tenant.low for tenant in tenants), default=0)
    frame, doors = job.with_doors(job.framed(plan, STEP_M, smallest), [])
    rows, scraps = frame.plan.rows(STEP_M, smallest)
    by_name = {tenant.name: tenant for tenant in large}
    anchors = [Slot(by_name[block.name], frame.plan.row_of(block)) for block in blocks]
    if not parties:
        return _Draft(frame, None, anchors, [*scraps, *(row.shape for row in rows)], doors)
    if not rows:
        raise Refusal(Obstacle.PLACE, "the corridors leave no floor for rooms")
    refuse_overfull(tenants, sum(row.shape.area for row in rows), squeezed)
    rows = with_pins(rows, parties, stage.frame.axes.T)
    if any(tenant.light and not tenant.suite for tenant in tenants):
        pinned = shapely.multipoints(np.concatenate([tenant.covers for tenant in tenants]))
        rows = [part for row in rows for part in ([row] if row.shape.dwithin(pinned, 0.02) else row.by_daylight())]
    return _Draft(
        frame, Allotment(stage, rows, parties, section.width, job.use.shelving, job.random), anchors, scraps, doors
    )


def _finished(job: StoreyJob, draft: _Draft, way: RoomBrief) -> Storey:
    """Rooms that turn out to break a rule, and suites that have no plan, go back to be given other rows."""
    for _ in range(MOVES):
        slots, spare, unreached = list(draft.anchors), list(draft.scraps), list[shapely.Polygon]()
        for cutting in draft.allotment.cuttings(job.tell_zone) if draft.allotment else ():
            own, rest = cutting.slots()
            slots += own
            (spare if cutting.row.frontage[-1] else unreached).extend(rest)
        order = {name: number for number, name in enumerate(job.stage.site.rooms)}
        slots.sort(key=lambda slot: order[slot.tenant.rooms[0].name])
        floor = Occupied(draft.frame.plan, draft.frame.cores, way, slots, spare, draft.doors, unreached)
        outcome = job.completed(floor, [slot.tenant.name for slot in slots])
        if isinstance(outcome, Storey):
            return outcome
        failed = outcome
        names = {room.name for number in failed for room in slots[number].tenant.rooms}
        if not draft.allotment or not draft.allotment.move(names):
            break
    number, cause = next(iter(failed.items()))
    raise Refusal(
        cause.obstacle,
        f"{slots[number].tenant.label} does not fit: {cause.reason}",
        names,
        sum(slots[at].tenant.area for at in failed),
    )
