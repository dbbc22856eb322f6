"""Revises one storey by the mildest means that will do: new openings only, then sliding walls, then a local search."""

import math
from collections.abc import Callable, Container, Iterable
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property, partial

import numpy as np
import shapely
from shapely import LineString, Point, Polygon
from shapely.errors import GEOSException

from solver_core.geometry.cleaning import Layout, whole_rooms
from solver_core.layout.assessment.assessment import assess
from solver_core.layout.problem.links import plan_links
from solver_core.layout.problem.posing import Stage, pose
from solver_core.layout.problem.problem import Contact, Problem, RoomSpec
from solver_core.layout.problem.programme import Programme, programmes_for
from solver_core.layout.problem.pulls import PLACED_M, fitted_layout, towards
from solver_core.layout.search.building import ADDED_ROOM_HANDICAP
from solver_core.layout.search.held_storey import held_storey, valid_storey, whims_for
from solver_core.layout.search.storey import FirstLayout, Setting, StoreySearch
from solver_core.layout.walls.settling import settle
from solver_core.model.areas import hard_range, is_relaxed, target_of
from solver_core.model.elements import Room
from solver_core.model.limits import WALKER_M
from solver_core.model.plan import Storey
from solver_core.revising.carving import carvings
from solver_core.revising.fitting import TOUCH_M
from solver_core.revising.matching import Earlier
from solver_core.runtime.budget import Budget
from solver_core.runtime.refusal import Obstacle, Refusal, degenerate

INERTIA = 0.1
"""Each square metre that changes rooms costs this much, on the scale of the table of prices."""
WISH_WEIGHT, CALM_WEIGHT = 3.0, 0.9
"""A room's area counts this much if the user has just changed it, and that much if it only has to stay as it is."""
CLOSE_SHARE = 0.03
"""A new target counts as met by a room that misses it by no more than this share, or than it missed the old one."""
OPENING_WEIGHT = 0.15
"""A room pays this much for losing the wall of a door or window that it has."""
CUTS_PRICED, CUTS_TRIED = 5, 3
"""Of the ways to cut a new room out, so many are priced, and so many of those have their walls slid."""
LOCAL_PATIENCE, LOCAL_POLISH = 0.2, 0.3
"""A search of part of a storey gets these shares of the effort's patience and polish."""
MOST_ROOMS = 26
"""A storey with more rooms than this is only changed round the rooms concerned."""
SIZES = ("area", "size", "width", "depth", "aspect")


class Reach(IntEnum):
    """How far a revision may go."""

    OPENINGS = 0
    """Walls move only where the outline or a kept room makes them."""
    WALLS = 1
    """Walls may also slide, and new rooms be cut out."""
    ROOMS = 2
    """Rooms may also be laid out again."""
    BUILDING = 3
    """If that fails, the caller may solve the whole building again."""


@dataclass
class StoreyRevision:
    base: Stage
    """Its site lists every room. It holds the shafts still, and has the earlier storey with its openings rehomed."""
    earlier: Earlier | None
    rooms: dict[str, Room]
    """These rooms have a place already, after the earlier ones were fitted."""
    budget: Budget
    random: np.random.Generator
    first_layout: FirstLayout

    def run(self, reach: Reach) -> Storey:
        """Raises Refusal, for the mildest means that was tried, if nothing within this reach gives a valid storey."""
        site, refusals = self.base.site, []
        homeless = {name for name in site.rooms if name not in self.rooms}
        unmet = {name for name in self.rooms if name not in self.base.held and self._misses_its_size(name)}
        far = {name for name in self.rooms if name not in self.base.held and self._has_been_moved(name)}
        standby, troubled = None, homeless | unmet | far
        if not homeless:
            try:
                standby = self._with_walls_held()
                if not troubled or reach is Reach.OPENINGS:
                    return standby
            except Refusal as refusal:
                refusals.append(refusal)
                troubled |= {*refusal.rooms} or {*self.rooms}
        means: list[Callable[[], Storey]] = []
        if reach >= Reach.WALLS and self.earlier and not far:
            means.append(partial(self._slid, self._scope(troubled, whole=True)))
        if reach >= Reach.ROOMS:
            scopes = [self._scope(troubled, whole) for whole in ((True,) if far or not self.earlier else (False, True))]
            means += [
                partial(self._searched, scope) for number, scope in enumerate(scopes) if scope not in scopes[:number]
            ]
        for attempt in means:
            try:
                return attempt()
            except Refusal as refusal:
                refusals.append(refusal)
            except GEOSException:
                refusals.append(degenerate())
        if standby and reach < Reach.ROOMS:
            return standby
        raise next(iter(refusals), _no_place(homeless))

    def _misses_its_size(self, name: str) -> bool:
        """Whether a room is further from its target than the user has put up with so far."""
        site, asked = self.base.site, self.base.site.rooms[name]
        before, wished = self._was.get(name), self.earlier and self.earlier.wishes.get(name)
        if not (target := target_of(asked)) or (before is self.rooms[name] and not self._is_resized(name)):
            return False
        area = site.area_of(self.rooms[name])
        if not self._is_resized(name):
            return is_relaxed(asked, area) and not (before and is_relaxed(asked, site.area_of(before)))
        old = wished and target_of(wished)
        borne = abs(site.area_of(before) / old - 1) if before and old else 0
        reshaped = asked.size is not None and (not wished or asked.size != wished.size)
        return reshaped or abs(area / target - 1) > min(borne, 2 * CLOSE_SHARE) + CLOSE_SHARE

    def _is_resized(self, name: str) -> bool:
        asked, earlier = self.base.site.rooms[name], self.earlier
        if not earlier or name not in self._was:
            return True
        if wished := earlier.wishes.get(name):
            return any(getattr(asked, key) != getattr(wished, key) for key in SIZES)
        return all(room.name != name for room in earlier.unlisted)

    def _has_been_moved(self, name: str) -> bool:
        """Whether the brief has a new `near` for a room, which lies outside it."""
        near, wished = self.base.site.rooms[name].near, self.earlier and self.earlier.wishes.get(name)
        return (
            near is not None
            and near != (wished and wished.near)
            and not self.rooms[name].shape.dwithin(Point(near), PLACED_M)
        )

    @cached_property
    def _was(self) -> dict[str, Room]:
        return {room.name: room for room in self.earlier.storey.rooms} if self.earlier else {}

    def _scope(self, troubled: set[str], whole: bool) -> set[str]:
        """The rooms that may change: the troubled ones and their neighbours, or their `whole` storey or flat."""
        site, zones = self.base.site, self.base.site.storey.zones()
        free = {name for name in site.rooms if name not in self.base.held}
        own_zones = {zones.get(name) for name in troubled}
        if None not in own_zones:
            free = {name for name in free if zones.get(name) in own_zones}
        if whole and len(free) <= MOST_ROOMS:
            return free
        large, placed = len(free) > MOST_ROOMS, [name for name in self.rooms if name in free]
        scope = (troubled & free) | {name for name in placed if self._is_resized(name)}
        if not any(name in self.rooms for name in troubled | scope) and placed:
            scope.add(max(placed, key=lambda name: self._spare_floor(name, troubled)))
        if large:
            placed = [name for name in placed if not site.rooms[name].kind.hallway and zones.get(name) in own_zones]
        tree = shapely.STRtree([self.rooms[name].shape for name in placed])
        for _ in range(1 + 2 * whole):
            shapes = [self.rooms[name].shape for name in scope | troubled if name in self.rooms]
            beside = {placed[at] for at in tree.query(shapes, "dwithin", TOUCH_M)[1]} if shapes else set()
            scope |= beside if len(scope | beside) <= MOST_ROOMS else set()
        return scope

    def _spare_floor(self, name: str, newcomers: set[str]) -> tuple[float, float]:
        """Ranks a room as the one to make way for new ones: by their `near`, then by the floor that it can spare."""
        site, shape = self.base.site, self.rooms[name].shape
        away = sum(shape.distance(Point(near)) for new in newcomers if (near := site.rooms[new].near))
        return -round(away, 2), (shape.area - hard_range(site.rooms[name])[0]) * (not site.rooms[name].kind.hallway)

    def _stage(self, free: Container[str]) -> Stage:
        return replace(self.base, still={name: room for name, room in self.rooms.items() if name not in free})

    def _programme(self, stage: Stage) -> Programme:
        """The rooms, with links for all the earlier doors whose rooms still adjoin."""
        rooms, everything = list(stage.site.rooms.values()), self._stage(()).held

        def adjoin(first: str | None, second: str | None) -> bool:
            if not (first and second) or all(self.rooms.get(name) is self._was.get(name) for name in (first, second)):
                return True
            return first in everything and second in everything and everything.can_join(first, second)

        standing = [door for door in stage.standing_doors if adjoin(*door.rooms)]
        return Programme(tuple(rooms), tuple(plan_links(stage.site, rooms, stage.held, standing)))

    def _with_walls_held(self) -> Storey:
        stage = self._stage(())
        return held_storey(stage, self._programme(stage))

    def _slid(self, free: set[str]) -> Storey:
        stage = self._stage(free)
        if not free or stage.floor.is_empty:
            raise _no_place(free)
        programme = self._programme(stage)
        problem = self._calmed(pose(stage, programme), stage)
        layout = fitted_layout(problem, stage, self.rooms)
        refusal = _no_place(name for name in problem.index if name not in self.rooms)
        found: list[tuple[int, Storey]] = []
        for start in self._with_new_rooms(problem, stage, layout) if layout else ():
            settled = settle(problem, start, self.budget)
            try:
                for name, obstacle in settled.breaches:
                    if obstacle is Obstacle.AREA:
                        raise Refusal(obstacle, f'"{name}" cannot have its area unless rooms change places', [name])
                storey = valid_storey(stage, programme, settled.layout)
            except Refusal as failed:
                refusal = failed
                continue
            found.append((self._pieces_in_the_way(storey), storey))
            if not found[-1][0]:
                break
        if not found:
            raise refusal
        return min(found, key=lambda one: one[0])[1]

    def _pieces_in_the_way(self, storey: Storey) -> int:
        """How many pieces stand before new doors, in rooms that have kept their shape."""
        before = self.base.before
        still = {
            room.name
            for room in storey.rooms
            if room.name in self._was and room.polygon == self._was[room.name].polygon
        }
        known = {door.segment for door in before.doors} if before else set()
        fronts = [
            (door.rooms, LineString(door.segment).buffer(WALKER_M, cap_style="flat"))
            for door in storey.doors
            if door.segment not in known
        ]
        pieces = [piece for piece in before.furniture if piece.room in still] if before else []
        return sum(
            any(piece.room in sides and front.intersects(Polygon(piece.polygon)) for sides, front in fronts)
            for piece in pieces
        )

    def _calmed(self, problem: Problem, stage: Stage) -> Problem:
        """The problem in which rooms want to keep their areas, unless they were resized, and their openings."""

        def calmed(room: RoomSpec) -> RoomSpec:
            if self._is_resized(room.name):
                target = target_of(stage.site.rooms[room.name]) or room.target
                return replace(room, target=target, weight=WISH_WEIGHT, stretch=0)
            area = stage.site.area_of(self._was[room.name])
            low, high = hard_range(stage.site.rooms[room.name])
            span = {"low": max(min(room.low, 0.99 * area), low), "high": min(max(room.high, 1.01 * area), high)}
            return replace(
                room, target=area, weight=CALM_WEIGHT, size=None, stretch=0, low=span["low"], high=span["high"]
            )

        openings = [(door.rooms, door.segment) for door in stage.standing_doors]
        openings += [((window.room, None), window.segment) for window in (stage.before.windows if stage.before else ())]
        contacts = [
            Contact({name: 0}, stage.frame.points_in(segment)[None], math.dist(*segment), OPENING_WEIGHT)
            for sides, segment in openings
            for name in sides
            if name and name in problem.index
        ]
        rooms = tuple(map(calmed, problem.rooms))
        return replace(problem, rooms=rooms, contacts=(*problem.contacts, *contacts), inertia=INERTIA)

    def _with_new_rooms(self, problem: Problem, stage: Stage, layout: Layout) -> list[Layout]:
        """The layout itself if it has every room, or else the best ways to cut the missing ones out of it."""
        missing = sorted((room for room in problem.rooms if room.name not in layout), key=lambda room: -room.target)
        if not missing or not stage.before:
            return [layout]
        doors, windows = (
            stage.frame.points_in(np.reshape([one.segment for one in openings], (-1, 2, 2)))
            for openings in (stage.standing_doors, stage.before.windows)
        )
        cuts = carvings(problem, layout, missing[0], doors, windows)[:CUTS_PRICED]
        for room in missing[1:]:
            cuts = [best for cut in cuts for best in carvings(problem, cut, room, doors, windows)[:1]]
        whole = [found for cut in cuts if (found := whole_rooms(dict(cut), problem.floor))]
        return sorted(whole, key=lambda cut: round(assess(problem, cut).cost, 4))[:CUTS_TRIED]

    def _searched(self, free: set[str]) -> Storey:
        stage = self._stage(free)
        fixed = [
            door
            for door in stage.standing_doors
            if door in stage.pinned_doors or all(name in stage.held for name in door.rooms if name)
        ]
        programmes = programmes_for(stage.site, list(stage.site.rooms.values()), stage.held, fixed) if free else []
        settings = [
            Setting(stage, option, towards(pose(stage, option, 0, whim), stage), ADDED_ROOM_HANDICAP * rank)
            for rank, option in enumerate(programmes if not stage.floor.is_empty else ())
            for whim in whims_for(stage, option, self.random)
        ]
        if not settings:
            raise _no_place(free - self.rooms.keys())
        usual = self.budget.effort
        if self.earlier:
            self.budget.effort = replace(
                usual, patience=LOCAL_PATIENCE * usual.patience, polish=LOCAL_POLISH * usual.polish
            )
        try:
            search = StoreySearch(settings, self.budget, self.random, self.first_layout)
            placed = settings[0].problem.index.keys() <= self.rooms.keys()
            if placed and (layout := fitted_layout(settings[0].problem, stage, self.rooms)):
                search.offer(settings[0], layout)
            found = search.run()
        finally:
            self.budget.effort = usual
        if found and found.storey:
            return found.storey
        for (name, obstacle), _ in search.obstacles.most_common(1):
            raise Refusal(obstacle, f'no layout was found that gives "{name}" {obstacle.value}', [name])
        raise _no_place(free - self.rooms.keys())


def _no_place(names: Iterable[str]) -> Refusal:
    names = sorted(names)
    listed = " and ".join(f'"{name}"' for name in names) or "the rooms that must change"
    return Refusal(Obstacle.PLACE, f"no place was found for {listed}", names)
