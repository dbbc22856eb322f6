"""Revises a plan storey by storey, with its stairs and lifts where they were unless they must move."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import cast

import numpy as np
import shapely
from shapely import Polygon
from shapely.errors import GEOSException

from solver_core.errors import NoPlanError
from solver_core.geometry.cleaning import floor_between
from solver_core.geometry.frame import Frame
from solver_core.geometry.shapes import Floats, ring_of
from solver_core.layout.problem.completion import completed
from solver_core.layout.problem.posing import Stage
from solver_core.layout.problem.shafts import ShaftBrief, settle_held_shaft, shafts_of
from solver_core.layout.problem.storey_assignment import distributed
from solver_core.layout.search.job import first_layout_of
from solver_core.model.areas import target_of
from solver_core.model.brief import Brief
from solver_core.model.elements import Room
from solver_core.model.identity import with_id
from solver_core.model.keep import KeptRoom, same_place
from solver_core.model.listing import in_zones
from solver_core.model.plan import Plan, Storey
from solver_core.model.site import Site
from solver_core.model.spans import with_voids
from solver_core.parts.flights import fit_flight
from solver_core.prices.table import Prices
from solver_core.priors.stocking import is_compact
from solver_core.proofs.counting import refute_by_counting
from solver_core.revising.fitting import fitted, rehomed
from solver_core.revising.matching import levels_before, matched
from solver_core.revising.stair_places import MOST_PLACES, places_for
from solver_core.revising.storey import CLOSE_SHARE, MOST_ROOMS, Reach, StoreyRevision
from solver_core.runtime.budget import Budget, generator
from solver_core.runtime.effort import DEFAULT_SOLVER
from solver_core.runtime.progress import Progress
from solver_core.runtime.refusal import Obstacle, Refusal, degenerate
from solver_core.validation.check import kept_furniture_faults, laid_out_faults, refusal_of, shaft_faults, storey_faults
from solver_core.validation.house_rules import RULE
from solver_core.validation.notes import added_notes, budget_notes, noted
from solver_core.validation.survey import Survey

SAME_PLACE_M2 = 0.02
LASTING_NOTES = ("assigned", "traced", "door_rehung", "furniture")
"""Notes of these kinds tell how the starting plan came about, and still hold for the storeys that have not changed."""


@dataclass
class Revision:
    """The way from a plan to one that meets a new brief."""

    asked: Brief
    start: Plan
    seed: int
    budget: Budget
    solver: str = DEFAULT_SOLVER
    progress: Progress | None = None
    _known: dict[object, Storey] = field(default_factory=dict)
    """Storeys that repeat each other are revised once."""

    def __post_init__(self) -> None:
        self.random = generator(self.seed)
        levels = {
            room.name: level
            for level, old in enumerate(levels_before(self.asked, self.start))
            if old is not None
            for room in self.start.storeys[old].rooms
        }
        self.brief, self.notes = distributed(self.asked, self.random, levels)
        self.earlier = matched(self.brief, self.start)

    def plan(self, reach: Reach = Reach.ROOMS) -> Plan:
        """Raises Refusal if no plan within this reach is found, and InfeasibleError if none can exist."""
        if self.brief == self.start.brief and not self._has_faults():
            return self.start
        if not self.brief.is_home and not all(
            earlier and (earlier.unlisted or Site(self.brief, level).rooms)
            for level, earlier in enumerate(self.earlier)
        ):
            self._repeat_floors()
        Prices(self.brief)
        whole = self._whole()
        if reach > Reach.OPENINGS:
            refute_by_counting(whole)
        refusals = []
        for shafts in self._shaft_places(whole, reach):
            try:
                return self._noted(self._storeys(whole, shafts, reach))
            except Refusal as refusal:
                refusals.append(refusal)
            except GEOSException:
                refusals.append(degenerate())
        if reach == Reach.OPENINGS:  # Most edits work, so the proof is sought only for one that has not.
            refute_by_counting(whole)
        raise next(iter(refusals), Refusal(Obstacle.STAIRS, "no place was found for the stairs"))

    def _has_faults(self) -> bool:
        plan = self.start
        return bool(shaft_faults(plan)) or any(
            laid_out_faults(Site(plan.brief, level), storey) for level, storey in enumerate(plan.storeys)
        )

    def _repeat_floors(self) -> None:
        """In a large building, a new storey begins as a copy of an upper one that is asked for in the same words."""
        for level, earlier in enumerate(self.earlier):
            asked = self.brief.storeys[level]
            twins = [
                one for at, one in enumerate(self.earlier) if one and one.untouched and self.brief.storeys[at] == asked
            ]
            if earlier is None and twins and level != self.brief.ground:
                doors = tuple(door for door in twins[-1].storey.doors if door.kind != "entrance")
                self.earlier[level] = replace(
                    twins[-1], storey=twins[-1].storey.model_copy(update={"doors": doors}), untouched=None
                )
            elif not (asked.rooms or is_compact(Site(self.brief, level))) and not (
                earlier and (earlier.unlisted or asked.keep.rooms)
            ):
                raise Refusal(Obstacle.PLACE, "it needs a layout of its own", storey=level)

    def _whole(self) -> Brief:
        """The brief with every room listed that the plan is to have, as far as that is known before the search."""
        whole = self.brief
        for level, earlier in enumerate(self.earlier):
            if earlier and earlier.unlisted:
                zones = {room.name: room.zone for room in earlier.storey.rooms}
                whole = whole.with_storey(
                    level, rooms=(*whole.storeys[level].rooms, *in_zones(earlier.unlisted, zones))
                )
        return completed(whole, self.random)

    def _shaft_places(self, whole: Brief, reach: Reach) -> Iterator[dict[ShaftBrief, Room]]:
        """Each shaft where it is kept or was, and then one that has no such place, or no flight there, elsewhere."""
        places: dict[ShaftBrief, Room] = {}
        lacking = []
        for shaft in shafts_of(whole, [()] * len(whole.storeys)):
            kept, was = Site(whole, shaft.levels[0]).kept.get(shaft.room.name), self._was(shaft)
            if kept or (was and self._still_fits(shaft, was)):
                places[shaft] = kept or cast(Room, was)
            else:
                lacking.append(shaft)
        if not lacking:
            yield places
            lacking = [
                shaft
                for shaft in places
                if self._is_new_somewhere(shaft) and shaft.room.name not in whole.storeys[shaft.levels[0]].other_names()
            ][:1]
        for choice in range(MOST_PLACES if lacking and reach > Reach.OPENINGS else 0):
            chosen = {shaft: room for shaft, room in places.items() if shaft not in lacking}
            for shaft in lacking:
                if len(found := self._places_for(shaft, chosen)) <= choice:
                    return
                chosen[shaft] = Room(
                    name=shaft.room.name,
                    type=shaft.room.type or "",
                    polygon=ring_of(shapely.orient_polygons(found[choice]).exterior),
                )
            yield chosen

    def _places_for(self, shaft: ShaftBrief, others: Mapping[ShaftBrief, Room]) -> list[Polygon]:
        floors = [Site(shaft.brief, level).open_floor for level in shaft.levels]
        within = floor_between(shapely.intersection_all(floors), [room.shape for room in others.values()])
        storeys = [earlier.storey for level in shaft.levels if (earlier := self.earlier[level])]
        was = self._was(shaft)
        return places_for(shaft, storeys, within, was.shape if was else None)

    def _was(self, shaft: ShaftBrief) -> Room | None:
        storeys = (earlier.storey for level in shaft.levels if (earlier := self.earlier[level]))
        return next((room for storey in storeys for room in storey.rooms if room.name == shaft.room.name), None)

    def _is_new_somewhere(self, shaft: ShaftBrief) -> bool:
        """Whether a storey has been added to a shaft, or one has another height, so that its flight may not fit."""
        heights = {self.start.brief.height_of(level) for level in range(len(self.start.storeys))}
        return (
            shaft.height not in heights
            or self.brief.dimensions != self.start.brief.dimensions
            or not all(self.earlier[level] for level in shaft.levels)
        )

    def _still_fits(self, shaft: ShaftBrief, room: Room) -> bool:
        """Whether a shaft's place is on the open floor of all its storeys, and nothing new is asked of it."""
        for level in shaft.levels:
            site, earlier = Site(shaft.brief, level), self.earlier[level]
            if earlier and earlier.untouched:
                continue
            if (room.shape - site.fixed - site.open_floor).area > SAME_PLACE_M2:
                return False
            asked, wished = site.rooms[room.name], earlier and earlier.wishes.get(room.name)
            resized = (target := target_of(asked)) and abs(target - room.shape.area) > CLOSE_SHARE * target
            if earlier and asked != wished and (resized or asked.stair not in (None, self._flight_shape(room.name))):
                return False
        return True

    def _flight_shape(self, name: str) -> str | None:
        levels = (
            level for level, storey in enumerate(self.start.storeys) if any(room.name == name for room in storey.rooms)
        )
        return next((flight.shape for level in levels if (flight := fit_flight(self.start, level, name))), None)

    def _storeys(self, whole: Brief, shafts: Mapping[ShaftBrief, Room], reach: Reach) -> Plan:
        frame, stages, placed = Frame.fitted(whole.storeys[whole.ground].polygon), {}, {}
        for level, earlier in enumerate(self.earlier):
            was = {room.name: room for room in earlier.storey.rooms} if earlier else {}
            still = {
                room.name: old
                if (old := was.get(room.name)) and same_place(old.polygon, room.polygon)
                else with_id(room, None)
                for shaft, room in shafts.items()
                if level in shaft.levels
            }
            # Until the storeys below are revised, the voids are taken to stay where they were.
            voids = [KeptRoom(**dict(room)) for room in was.values() if room.kind.void]
            stages[level], placed[level] = self._staged(_keeping(Site(whole, level), voids), frame, still)
        for shaft in shafts:
            all_held = {level: replace(stages[level], still=placed[level]) for level in shaft.levels}
            for level, there in settle_held_shaft(shaft, all_held, self._hints(shaft, frame)).items():
                stages[level] = replace(stages[level], shafts=(*stages[level].shafts, there))
        storeys: list[Storey] = []
        for level, stage in stages.items():
            if whole.has_tall_rooms or any(room.kind.void for room in stage.site.kept.values()):
                site = with_voids(Site(whole, level), dict(enumerate(storeys)))
                with_them, placed[level] = self._staged(site, frame, stage.still)
                stage = replace(with_them, shafts=stage.shafts)
            if self.progress:
                self.progress(level / len(stages), f"storey {level + 1}")
            try:
                storeys.append(self._storey(stage, placed[level], reach))
            except Refusal as refusal:
                refusal.storey = level
                raise
        plan = Plan(brief=self.brief, seed=self.seed, storeys=tuple(storeys))
        for fault in (*shaft_faults(plan), *kept_furniture_faults(plan)):
            raise refusal_of(fault)
        return plan

    def _staged(self, site: Site, frame: Frame, still: Mapping[str, Room]) -> tuple[Stage, dict[str, Room]]:
        """A storey with these shafts held, and the rooms that have a place on it."""
        earlier, stamps = self.earlier[site.level], {**still, **site.kept}
        if not earlier:
            return Stage(site, frame, still=still), stamps
        placed = fitted(site, frame, earlier.storey, stamps)
        return Stage(site, frame, still=still, before=rehomed(site, earlier.storey, placed)), placed

    def _hints(self, shaft: ShaftBrief, frame: Frame) -> dict[int, Floats]:
        """On each storey, the direction from the middle of a shaft to its doors, as they were."""
        hints, was = {}, self._was(shaft)
        for level in shaft.levels:
            if was and (earlier := self.earlier[level]) and (doors := earlier.storey.doors_of(was.name)):
                ends = frame.points_in([door.segment for door in doors])
                way = ends.mean(axis=(0, 1)) - frame.points_in(was.shape.centroid.coords[0])
                hints[level] = way / max(float(np.hypot(*way)), 1e-6)
        return hints

    def _storey(self, stage: Stage, rooms: dict[str, Room], reach: Reach) -> Storey:
        site, earlier = stage.site, self.earlier[stage.site.level]
        key = (
            site.storey,
            site.is_ground,
            site.is_basement,
            stage.before,
            tuple(rooms.values()),
            tuple(map(id, stage.shafts)),
        )
        if key not in self._known:
            same = (
                earlier
                and stage.before is earlier.storey
                and not stage.shafts
                and len(rooms) == len(site.rooms) == len(earlier.storey.rooms)
            )
            if (
                same
                and earlier
                and earlier.untouched
                and not storey_faults(Survey(site, earlier.untouched, frozenset(rooms)))
            ):
                return earlier.untouched
            revision = StoreyRevision(stage, earlier, rooms, self.budget, self.random, first_layout_of(self.solver))
            self._known[key] = revision.run(reach if earlier else Reach.ROOMS)
        return self._known[key]

    def _noted(self, plan: Plan) -> Plan:
        same = {level for level, pair in enumerate(zip(plan.storeys, self.start.storeys)) if pair[0] is pair[1]}
        lasting = [note for note in self.start.notes if note.storey in same and note.kind in LASTING_NOTES]
        notes = dict.fromkeys([*self.notes, *added_notes(plan), *lasting, *budget_notes(self.budget)])
        return noted(plan, tuple(notes), has_house_rules(plan) or any(note.kind == RULE for note in self.start.notes))

    def failure(self, refusal: Refusal) -> NoPlanError:
        """The error that tells the user of a refusal, with the rooms that it names marked where they are or were."""
        level = refusal.storey or 0
        site, earlier = Site(self.brief, level), self.earlier[level]
        rooms = {room.name: room for room in (earlier.storey.rooms if earlier else ())} | site.kept
        error = NoPlanError(f"{site.label}: {refusal.reason}.")
        return error.marking(site.mark(rooms[name]) for name in refusal.rooms if name in rooms)


def _keeping(site: Site, rooms: list[KeptRoom]) -> Site:
    new = [room for room in rooms if room.name not in site.kept]
    keep = site.storey.keep
    return site.with_storey(keep=keep.model_copy(update={"rooms": (*keep.rooms, *new)})) if new else site


def has_house_rules(plan: Plan) -> bool:
    """Whether a plan is of a home, whose notes report the house rules that gave way."""
    return plan.brief.is_home and max(len(storey.rooms) for storey in plan.storeys) <= MOST_ROOMS
