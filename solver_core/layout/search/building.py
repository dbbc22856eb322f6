"""Solves a building storey by storey, from the ground up and then down, and starts again when one of them fails."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product

import numpy as np

from solver_core.geometry.frame import Frame
from solver_core.geometry.shapes import Floats
from solver_core.layout.openings.halls import with_halls_joined
from solver_core.layout.problem.links import plan_links
from solver_core.layout.problem.network_guidance import guided
from solver_core.layout.problem.posing import Shaft, Stage, pose
from solver_core.layout.problem.problem import Problem
from solver_core.layout.problem.programme import Programme, programmes_for
from solver_core.layout.problem.pulls import away_from, fitted_layout, towards
from solver_core.layout.problem.shafts import (
    ShaftBrief,
    order_of,
    settle_held_shaft,
    settle_shaft,
    shafts_of,
    sized_room,
    with_free_shaft,
)
from solver_core.layout.search.held_storey import held_storey, proof_of, whims_for
from solver_core.layout.search.storey import Candidate, FirstLayout, Setting, StoreySearch
from solver_core.model.brief import Brief
from solver_core.model.plan import Plan, Storey
from solver_core.model.room_list import RoomBrief, StairShape
from solver_core.model.site import Site
from solver_core.model.spans import with_voids
from solver_core.proofs.counting import lacks_daylight
from solver_core.runtime.budget import Budget
from solver_core.runtime.refusal import Obstacle, Refusal
from solver_core.validation.shafts import shafts_line_up

LEANING_ROOMS = 3
"""A seed draws this many of the largest rooms in directions of its own."""
FIRM_ATTEMPTS = 2
"""So many attempts require the firm wishes."""
ADDED_ROOM_HANDICAP = 0.3
"""Each step away from the likeliest room list costs this much."""


@dataclass(frozen=True)
class Solved:
    storeys: tuple[Storey, ...]
    cost: float
    """This is the mean price of a room."""
    attempt: int
    relaxed: float
    lenient: bool


@dataclass
class BuildingSearch:
    brief: Brief
    """The brief has been completed, so every storey has rooms, and stairs."""
    budget: Budget
    random: np.random.Generator
    first_layout: FirstLayout
    on_storey: Callable[[int], None]
    obstacles: Counter[tuple[int, str, Obstacle]] = field(default_factory=Counter)
    """This counts how often each storey, room and requirement stood in the way."""
    stuck_at: int = 0
    before: Sequence[Storey | None] = ()
    """The search stays close to these earlier storeys, whose ids are stored."""
    earlier: list[Storey] = field(default_factory=list)
    """These are the ground storeys of the alternatives found so far."""
    ground: StoreySearch | None = None
    """This is the latest search of the ground storey."""
    failed: dict[bytes, StoreySearch] = field(default_factory=dict)
    """This holds the latest search of the ground storey that found nothing, by the axes of its frame."""

    @cached_property
    def taste(self) -> Floats:
        """The directions that this seed draws the largest rooms in."""
        return self.random.uniform(0, 2 * np.pi, LEANING_ROOMS)

    def attempt(self, number: int, relaxed: float, lenient: bool = False) -> Solved | None:
        """One pass over all storeys. Later attempts turn the grid to other walls and try other flights.

        A `lenient` one lets a room go without the window that only its type asks for.
        """
        sites = [Site(self.brief, level) for level in range(len(self.brief.storeys))]
        frame = Frame.fitted(sites[self.brief.ground].outline, number)
        programmes = [programmes_for(site, list(site.rooms.values())) for site in sites]
        if not all(programmes):
            self.stuck_at = programmes.index([])
            if (site := sites[self.stuck_at]).storey.keep:
                with _as_proof(site):
                    plan_links(site, list(site.rooms.values()))
            return None
        shafts = shafts_of(self.brief, [options[0].links for options in programmes])
        settled: list[list[Shaft]] = [[] for _ in sites]
        earlier = [*self.before, *[None] * len(sites)]
        stages = [
            Stage(site, frame, (), {}, earlier[site.level], number < FIRM_ATTEMPTS, lenient or lacks_daylight(site))
            for site in sites
        ]
        for shaft in [shaft for shaft in shafts if shaft.room.name in sites[shaft.levels[0]].kept]:
            shafts.remove(shaft)
            with _as_proof(sites[shaft.levels[0]]):
                for level, there in settle_held_shaft(shaft, dict(enumerate(stages))).items():
                    settled[level].append(there)
        solved: dict[int, Storey] = {}
        flaws = 0.0
        for done, level in enumerate(order_of(self.brief)):
            self.stuck_at = level
            self.on_storey(done)
            if (site := with_voids(sites[level], solved)) is not sites[level]:
                stages[level] = replace(stages[level], site=site)
                if not (with_them := programmes_for(site, list(site.rooms.values()))):
                    return None
                programmes[level] = with_them
            start = None
            if starting := {
                shaft: shaft.shapes[number % len(shaft.shapes)] for shaft in shafts if shaft.first == level
            }:
                start = self._place_shafts(
                    replace(stages[level], shafts=tuple(settled[level])), programmes[level], starting, relaxed, settled
                )
                if start is None:
                    return None
            found = self._storey(
                replace(stages[level], shafts=tuple(settled[level])), programmes[level], relaxed, start
            )
            if found is None:
                return None
            solved[level], flaws = with_halls_joined(stages[level], found[0]), flaws + found[1]
        storeys = tuple(solved[level] for level in range(len(sites)))
        plan = Plan(brief=self.brief, storeys=storeys)
        for level in range(len(sites)):
            for room, text in shafts_line_up(plan, level):
                if room in sites[level].kept:
                    with _as_proof(sites[level]):
                        raise Refusal(Obstacle.STAIRS, text.removesuffix("."), [room])
                self.obstacles[level, room or "", Obstacle.STAIRS] += 1
                return None
        return Solved(storeys, flaws / sum(len(storey.rooms) for storey in storeys), number, relaxed, lenient)

    def storey_round(self, stage: Stage, rooms: list[RoomBrief], relaxed: float) -> Storey | None:
        """One storey whose shafts are settled already."""
        found = self._storey(stage, programmes_for(stage.site, rooms), relaxed, None)
        return with_halls_joined(stage, found[0]) if found else None

    def _storey(
        self, stage: Stage, programmes: list[Programme], relaxed: float, start: Candidate | None
    ) -> tuple[Storey, float] | None:
        """The storey and the price of its flaws. One whose rooms are all settled only needs its doors and windows."""
        if not stage.floor.is_empty:
            found = self._lay_out(stage, [one for one in programmes if stage.free(one.rooms)], relaxed, start)
            return (found.storey, found.flaws) if found and found.storey else None
        programme = min(programmes, key=lambda one: len(one.rooms))
        try:
            return held_storey(stage, programme), 0.0
        except Refusal as refusal:
            if all(shaft.name in stage.held for shaft in stage.shafts):
                raise proof_of(stage.site, refusal) from None
            self.obstacles[stage.site.level, next(iter(refusal.rooms), ""), refusal.obstacle] += 1
            return None

    def _lay_out(
        self, stage: Stage, programmes: list[Programme], relaxed: float, start: Candidate | None
    ) -> Candidate | None:
        settings = [
            Setting(stage, option, self._posed(stage, option, relaxed, whim), ADDED_ROOM_HANDICAP * rank)
            for rank, option in enumerate(programmes)
            for whim in whims_for(stage, option, self.random)
        ]
        if not settings:
            return None
        search = self._search(settings)
        for setting in settings if start else ():
            if start and len(setting.programme.rooms) == len(start.setting.programme.rooms):
                search.offer(setting, {name: start.assessment.layout[name] for name in setting.problem.index})
                if found := search.best_valid():
                    return found
        return self._run(search, stage)

    def _place_shafts(
        self,
        stage: Stage,
        programmes: Sequence[Programme],
        shapes: dict[ShaftBrief, StairShape],
        relaxed: float,
        settled: list[list[Shaft]],
    ) -> Candidate | None:
        """Lay the storey out with its new shafts as ordinary rooms, and settle them where the best layout has them."""
        sized = {shaft.room.name: sized_room(shaft, shape) for shaft, shape in shapes.items()}
        settings = []
        for (rank, option), axis in product(enumerate(programmes), self.random.permutation(2).tolist()):
            option = replace(option, rooms=tuple(sized.get(room.name, room) for room in option.rooms))
            problem = self._posed(stage, option, relaxed, self.random if axis and stage.held.rooms else None)
            for shaft, shape in shapes.items():
                problem = with_free_shaft(problem, shaft, stage, shape, axis)
            settings.append(Setting(stage, option, problem, ADDED_ROOM_HANDICAP * rank))
        search = self._search(settings)
        while (found := self._run(search, stage)) and found.storey:
            try:
                places = [
                    settle_shaft(
                        shaft,
                        stage.frame,
                        stage.held_shapes | found.assessment.layout,
                        found.storey.beside(shaft.room.name),
                        shape,
                    )
                    for shaft, shape in shapes.items()
                ]
            except Refusal as refusal:
                search.reject(found, [(name, refusal.obstacle) for name in sized])
                continue
            for level, shaft_there in (item for place in places for item in place.items()):
                settled[level].append(shaft_there)
            return found
        return None

    def _posed(
        self, stage: Stage, programme: Programme, relaxed: float, whim: np.random.Generator | None = None
    ) -> Problem:
        problem = pose(stage, programme, relaxed, whim)
        if self.brief.guidance == "network":
            door = stage.site.entrance
            problem = guided(problem, stage.frame.points_in(door).mean(axis=0) if door else None)
        if stage.before:
            return towards(problem, stage)
        if self.earlier and stage.site.is_ground:
            return away_from(problem, stage, self.earlier)
        return problem.leaning(self.taste)

    def _search(self, settings: list[Setting]) -> StoreySearch:
        """A search that begins with what is known: the starting plan, or the layouts gathered so far."""
        search = StoreySearch(settings, self.budget, self.random, self.first_layout)
        stage = settings[0].stage
        before = {room.name: room for room in stage.before.rooms} if stage.before else {}
        for setting in (setting for setting in settings if setting.problem.index.keys() <= before.keys()):
            if layout := fitted_layout(setting.problem, stage, before):
                search.offer(setting, layout)
        if stage.site.is_ground and not stage.shafts:
            last, self.ground = self.ground, search
            if last and self.earlier and np.array_equal(last.settings[0].stage.frame.axes, stage.frame.axes):
                search.continue_from(last)
            elif failed := self.failed.get(stage.frame.axes.tobytes()):
                search.retry(failed)
        return search

    def _run(self, search: StoreySearch, stage: Stage) -> Candidate | None:
        found = search.run()
        if found is None:
            if search is self.ground and not self.earlier:
                self.failed[stage.frame.axes.tobytes()] = search
            self.obstacles.update({(stage.site.level, *breach): count for breach, count in search.obstacles.items()})
        return found


@contextmanager
def _as_proof(site: Site) -> Iterator[None]:
    """What kept things alone refuse, no other try can mend."""
    try:
        yield
    except Refusal as refusal:
        raise proof_of(site, refusal) from None
