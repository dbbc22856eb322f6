"""Composes the windows of a whole house: in columns, from a few widths, and with no long blank wall.

The search gives each room windows of its own, one storey at a time. Here they are placed again, a column at a time,
each where it does most for the rooms that it lights and for the wall that it is in.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import shapely

from solver_core.geometry.segments import boundary_segments, segments_of, shared_segments
from solver_core.geometry.shapes import Floats, rounded
from solver_core.layout.openings.windows import DOOR_MARGIN_M, PIER_M, glass_for, sill_of
from solver_core.model.elements import Room, Window
from solver_core.model.plan import Plan, Storey
from solver_core.model.room_list import RoomBrief
from solver_core.model.site import Site
from solver_core.prices.wishes import wants_windows
from solver_core.validation.check import laid_out_faults

WIDTHS_M = 2.4, 1.8, 1.2, 0.9, 0.6
"""Every composed window has one of these widths."""
WIDE_FROM_M, SHOP_FROM_M = 2.4, 3.0
"""A day room that needs the first length of glass gets windows of 1.8 m, and a shop that needs the second 2.4 m."""
STEP_M = 0.1
BETWEEN_M = 0.5
"""Two windows are at least this far apart."""
REACH_M = 2.2
"""A wall counts as blank from this far past an opening."""
SAME_LINE_M, SAME_AXIS_M = 0.06, 0.02
BAY_M = 3.0
"""A room's wall is divided into bays of about this width, whose middles are the best places for windows."""
FRONT_SILL_M = 0.9
"""On the street, a bathroom's window reaches down to this height, as those beside it do."""
SMALL_ROOM_M2 = 7
"""A room of less floor gets one window, since it needs its walls for furniture."""

FIRST_GAIN, GLASS_GAIN_PER_M, BLANK_GAIN_PER_M, STREET_GAIN = 6.0, 1.0, 0.45, 0.35
"""A window earns these for lighting a dark room, for glass that the room lacks, for the blank wall that it breaks,
and for facing the street."""
WINDOW_COST, SPARE_COST_PER_M, UNWANTED_COST, NARROW_COST_PER_M = 0.55, 0.25, 0.5, 1.2
"""It pays these for being there, for glass beyond twice the room's need, for a room that would rather have none, and
for being narrower than the room wants."""
OFF_CENTRE_COST_PER_M, MIRROR_GAIN, ASKEW_COST, CROWDING_COST = 0.3, 0.25, 2.6, 0.5
"""It pays for lying off the middle of its bay, earns for mirroring another, pays for having no opening under it, and
pays for standing closer than `CROWDED_M` to another."""
CROWDED_M = 0.9


@dataclass(eq=False)
class _Need:
    """What one room still wants of its windows."""

    site: Site
    room: RoomBrief
    glass: float
    width: float
    most: float
    count: int = 0
    has: float = 0.0

    def gain(self, widths: Floats) -> Floats:
        kind, lacking = self.room.kind, max(self.glass - self.has, 0)
        first = FIRST_GAIN if self.room.needs_daylight else FIRST_GAIN / 2 if self.is_owed_one else 0
        spare = np.clip(self.has + widths - 2 * max(self.glass, self.width), 0, widths)
        cost = WINDOW_COST + SPARE_COST_PER_M * spare + NARROW_COST_PER_M * (self.width - widths)
        cost += UNWANTED_COST * (not kind.glazing and not kind.flight) + 100 * (self.count >= self.most)
        return first * (not self.count) + GLASS_GAIN_PER_M * np.minimum(widths, lacking) - cost

    @property
    def is_owed_one(self) -> bool:
        return bool(self.room.kind.glazing and not self.room.kind.circulation and not self.room.kind.vehicle_door)


@dataclass(eq=False)
class _Row:
    """One storey's part of a facade. Places are distances along the facade's line."""

    runs: list[tuple[float, float, _Need | None]] = field(default_factory=list)
    openings: list[tuple[float, float]] = field(default_factory=list)


@dataclass(eq=False)
class _Facade:
    """All the outer walls that lie on one line."""

    origin: Floats
    along: Floats
    rows: dict[int, _Row] = field(default_factory=lambda: defaultdict(_Row))
    on_street: bool = False

    def span_of(self, segment: Floats) -> tuple[float, float] | None:
        offsets = segment - self.origin
        if np.abs(offsets @ (-self.along[1], self.along[0])).max() > SAME_LINE_M:
            return None
        low, high = sorted((offsets @ self.along).tolist())
        return low, high

    def best_column(self) -> tuple[float, float, list[tuple[int, _Need, float]]]:
        """The gain of the best column, its place, and the storey, room and width of each of its windows."""
        runs = [run for row in self.rows.values() for run in row.runs]
        low, high = min(run[0] for run in runs), max(run[1] for run in runs)
        axes = [sum(span) / 2 for row in self.rows.values() for span in row.openings]
        mirrored = [low + high - axis for axis in axes] + [(low + high) / 2]
        places = np.array(
            [*axes, *mirrored, *(at for run in runs for at in _bay_middles(run)), *np.arange(low, high, STEP_M)]
        )
        # These are the best totals so far with and without a window on the storey just dealt with.
        lit, dark, steps = np.full(len(places), -np.inf), np.zeros(len(places)), []
        for level in sorted(self.rows):
            gains, widths, owners = self._gains(self.rows[level], places)
            below = self.rows.get(level - 1)
            alone = dark - ASKEW_COST * _is_askew(below, places) if below else dark
            steps.append((level, widths, owners, lit >= alone, lit > dark))
            lit, dark = np.maximum(lit, alone) + gains, np.maximum(lit, dark)
        totals = np.maximum(lit, dark)
        totals += MIRROR_GAIN * (totals > 0) * (np.abs(places[:, None] - mirrored).min(axis=1) < SAME_AXIS_M)
        at = int(totals.round(6).argmax())
        chosen, has_window = [], lit[at] > dark[at]
        for level, widths, owners, if_lit, if_dark in reversed(steps):
            if has_window and (need := self.rows[level].runs[owners[at]][2]):
                chosen.append((level, need, float(widths[at])))
            has_window = (if_lit if has_window else if_dark)[at]
        return float(totals[at]), float(places[at]), chosen

    def _gains(self, row: _Row, places: Floats) -> tuple[Floats, Floats, list[int]]:
        """What a window would earn at each place, how wide it would be, and in which run."""
        gains, widths, owners = np.full(len(places), -np.inf), np.zeros(len(places)), np.zeros(len(places), int)
        clear = np.full(len(places), np.inf)
        for low, high in row.openings:
            clear = np.minimum(clear, np.maximum(low - places, places - high))
        for index, run in enumerate(row.runs):
            low, high, need = run
            space = 2 * np.minimum(np.minimum(places - low, high - places) - PIER_M, clear - BETWEEN_M) + 1e-6
            if need and (fits := space >= WIDTHS_M[-1]).any():
                family = np.array(WIDTHS_M)
                own = family[(family[None] > np.minimum(space[fits], need.width + 1e-6)[:, None]).sum(axis=1)]
                off = np.abs(places[fits, None] - _bay_middles(run)).min(axis=1)
                crowded = clear[fits] - own / 2 < CROWDED_M
                gains[fits] = need.gain(own) - OFF_CENTRE_COST_PER_M * off - CROWDING_COST * crowded
                widths[fits], owners[fits] = own, index
        blank = np.concatenate(
            [np.arange(low + STEP_M / 2, high, STEP_M) for low, high, _ in sorted(row.runs, key=_start)]
            or [np.zeros(0)]
        )
        for low, high in row.openings:
            blank = blank[(blank < low - REACH_M) | (blank > high + REACH_M)]
        reach = widths / 2 + REACH_M
        broken = STEP_M * (np.searchsorted(blank, places + reach) - np.searchsorted(blank, places - reach))
        return gains + BLANK_GAIN_PER_M * broken + STREET_GAIN * self.on_street, widths, owners.tolist()


def _start(run: tuple[float, float, _Need | None]) -> float:
    return run[0]


def _bay_middles(run: tuple[float, float, _Need | None]) -> list[float]:
    low, high, _ = run
    count = max(math.floor((high - low) / BAY_M + 0.4), 1)
    return [low + (high - low) * (number + 0.5) / count for number in range(count)]


def _is_askew(below: _Row, places: Floats) -> Floats:
    """Where the storey below has wall, and no opening on the same axis."""
    askew = np.zeros(len(places))
    for low, high, _ in below.runs:
        askew[(places > low - REACH_M) & (places < high + REACH_M)] = 1
    for low, high in below.openings:
        askew[np.abs(places - (low + high) / 2) < SAME_AXIS_M] = 0
    return askew


def with_facades_composed(plan: Plan, whole: list[Site]) -> Plan:
    """`whole` lists every storey with all its rooms. A storey that this would make invalid keeps its windows."""
    facades: list[_Facade] = []
    windows = {site.level: _survey(site, plan.storeys[site.level], facades) for site in whole if _is_free(site)}
    facades = [facade for facade in facades if any(row.runs for row in facade.rows.values())]
    best = {facade: facade.best_column() for facade in facades}
    while best and best[facade := max(best, key=lambda one: round(best[one][0], 6))][0] > 0:
        _, place, chosen = best[facade]
        for level, need, width in chosen:
            facade.rows[level].openings.append(span := (place - width / 2, place + width / 2))
            need.count, need.has = need.count + 1, need.has + width
            start, end = (rounded(facade.origin + at * facade.along) for at in span)
            head = need.site.dimensions.window_head
            sill = sill_of(need.site, need.room, head)
            sill = min(sill, FRONT_SILL_M) if facade.on_street and need.room.kind.sanitary else sill
            windows[level].append(Window(room=need.room.name, segment=(start, end), sill=sill, head=head))
        changed = {need for _, need, _ in chosen}
        for one in facades:
            if any(run[2] in changed for row in one.rows.values() for run in row.runs):
                best[one] = one.best_column()
    storeys = list(plan.storeys)
    for level, own in windows.items():
        order = [room.name for room in storeys[level].rooms]
        own.sort(key=lambda window: order.index(window.room))
        storey = storeys[level].model_copy(update={"windows": tuple(own)})
        if not laid_out_faults(whole[level], storey):
            storeys[level] = storey
    return plan.model_copy(update={"storeys": tuple(storeys)})


def _is_free(site: Site) -> bool:
    """Existing windows stay, a basement has only what it needs, and an attic's follow its roof."""
    return not (site.storey.windows or site.is_basement or site.storey.attic)


def _survey(site: Site, storey: Storey, facades: list[_Facade]) -> list[Window]:
    """Add a storey's walls and doors to the facades. Return the windows that stay as they are."""
    doors = [door.segment for door in storey.doors if None in door.rooms]
    keep = site.storey.keep
    steered = {window.room for window in keep.windows + keep.deleted.windows}
    free = segments_of(site.glazable - shapely.MultiLineString(doors).buffer(DOOR_MARGIN_M))

    def row_at(segment: Floats) -> tuple[_Facade, tuple[float, float]]:
        for facade in facades:
            if span := facade.span_of(segment):
                return facade, span
        facades.append(_Facade(segment[0], (segment[1] - segment[0]) / math.dist(*segment)))
        return facades[-1], (0.0, math.dist(*segment))

    for edge in sorted(boundary_segments([site.outline])[0], key=lambda edge: -round(math.dist(*edge), 3)):
        row_at(edge)
    staying = []
    for room in storey.rooms:
        runs = list(_runs(room, free))
        roomy = any(math.dist(*run) >= WIDTHS_M[-1] + 2 * (PIER_M + STEP_M) for run in runs)
        need = _need(site, room) if roomy and room.name not in steered else None
        staying += [] if need else [window for window in storey.windows if window.room == room.name]
        for facade, span in map(row_at, runs):
            facade.rows[site.level].runs.append((*span, need))
    for segment in (*doors, *(window.segment for window in staying)):
        facade, span = row_at(np.array(segment))
        facade.rows[site.level].openings.append(span)
    for door in (door for door in storey.doors if door.kind == "entrance"):
        row_at(np.array(door.segment))[0].on_street = True
    return staying


def _runs(room: Room, free: Floats) -> Iterator[Floats]:
    runs = shared_segments(boundary_segments([room.shape.simplify(SAME_AXIS_M)])[0], free) if len(free) else ()
    yield from (run for run in runs if math.dist(*run) > STEP_M)


def _need(site: Site, room: Room) -> _Need | None:
    asked = site.rooms.get(room.name) or RoomBrief.of(room)
    kind = asked.kind
    if not wants_windows(site, asked) or kind.lift_car or kind.shelving:
        return None
    glass = glass_for(site, asked, room.shape.area)
    if kind.front_room or kind.glazing > 0.3:
        width = 2.4 if glass >= SHOP_FROM_M else 1.8
    elif asked.needs_daylight or kind.void:
        width = 1.8 if glass >= WIDE_FROM_M and not kind.sleeping else 1.2
    else:
        width = 1.2 if glass >= 1.1 else 0.9 if glass >= 0.6 or kind.circulation else 0.6
    return _Need(site, asked, glass, width, 1 if room.shape.area < SMALL_ROOM_M2 else math.inf)
