"""Holds what the layout of any storey of a large building needs, and what the first one hands on to the others."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import combinations

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import Floats
from solver_core.large.assembly import Occupied, assembled
from solver_core.large.circulation.cores import Core, first_cores, further_cores
from solver_core.large.circulation.corridors import Block, CorridorPlan, open_floor
from solver_core.large.circulation.street_doors import door_near, main_door
from solver_core.large.circulation.walks import Walks
from solver_core.large.rows.cuts import Slot
from solver_core.large.rows.tenants import Tenant
from solver_core.large.suites import SuiteSolver
from solver_core.large.wings import Wing, wings_of
from solver_core.layout.problem.posing import Stage
from solver_core.layout.problem.shafts import shafts_of
from solver_core.model.plan import Storey
from solver_core.model.vocabulary.building_kinds import Use
from solver_core.parts.ways_out import least_apart
from solver_core.runtime.refusal import Obstacle, Refusal
from solver_core.validation.check import refusal_of, storey_faults
from solver_core.validation.survey import Survey

ZONES_SHARE = 0.1
"""This share of a storey's progress passes before its suites are solved."""
MOST_FURTHER_DOORS = 12
"""No more doors than this are added at the ends of dead ends."""
PASSAGES_APART_M = 4
"""A further street door is left out if its passage would come this close to another."""


@dataclass(frozen=True, eq=False)
class Framework:
    plan: CorridorPlan
    cores: Sequence[Core]
    slots: list[Slot] = field(default_factory=list)
    """These are the storey's flats or hotel rooms."""
    kinds: list[Tenant] = field(default_factory=list)

    def with_further_doors(self, doors: list[Floats], homes: Sequence[Polygon]) -> "tuple[Framework, list[Floats]]":
        """Add to these doors a second way out, one at each long dead end and one to each courtyard, where they fit."""
        plan, doors = self.plan, list(doors)
        site, frame = plan.stage.site, plan.stage.frame

        def places() -> Floats:
            given = [frame.points_in(site.entrance)] if site.entrance else []
            return np.reshape([*given, *doors], (-1, 2, 2)).mean(axis=1)

        def add(goal: Floats, walls: BaseGeometry) -> bool:
            nonlocal plan
            used = shapely.MultiPoint(frame.points_out(places())).buffer(PASSAGES_APART_M)
            try:
                door, passage = door_near(plan, goal, homes, walls - used)
            except Refusal:
                return False
            plan = replace(plan, passages=(*plan.passages, passage))
            doors.append(door)
            return True

        apart, ends = least_apart(site), plan.lines.reshape(-1, 2)
        if site.needs_two_ways_out and all(math.dist(*two) < apart for two in combinations(places(), 2)):
            near = shapely.Point(frame.points_out(places()[0])).buffer(apart)
            add(ends[np.linalg.norm(ends - places()[0], axis=1).argmax()], site.doorable - near)
        walks = Walks(plan) if np.isfinite(plan.use.dead_end) else None
        for _ in range(MOST_FURTHER_DOORS):
            if not walks or (tip := walks.dead_end(places())) is None:
                break
            if not add(tip, site.doorable & shapely.Point(frame.points_out(tip)).buffer(plan.use.dead_end)):
                break
        for ring in site.outline.interiors:
            goal = shapely.shortest_line(plan.shape, frame.shape_in(ring)).coords[0]
            add(np.array(goal), ring & site.facade)
        return replace(self, plan=plan), doors

    def with_street_doors(self, homes: Sequence[Polygon]) -> "tuple[Framework, list[Floats]]":
        """Add a door and passage near each core or, without cores, one near the middle of the street front."""
        plan, doors = self.plan, list[Floats]()
        goals = [core.block.shape.centroid.coords[0] for core in self.cores] or [main_door(plan.stage).mean(axis=0)]
        for goal in goals:
            try:
                door, passage = door_near(plan, np.array(goal), homes)
            except Refusal:
                if doors or goal is not goals[-1]:
                    continue
                raise
            if not any(passage.dwithin(other, PASSAGES_APART_M) for other in plan.passages):
                plan = replace(plan, passages=(*plan.passages, passage))
                doors.append(door)
        return replace(self, plan=plan), doors


@dataclass(frozen=True, eq=False)
class StoreyJob:
    stage: Stage
    use: Use
    common: BaseGeometry | None
    """New cores may stand on this floor.

    All storeys share it for the first one laid out, and else those from here down.
    """
    suites: SuiteSolver
    random: np.random.Generator
    tell: Callable[[float, str], None]
    given: Framework | None = None
    typical: Storey | None = None
    """This and `given` come from the storey above or, if that is still to come, from the one laid out first."""
    tall: tuple[tuple[Tenant, Block], ...] = ()
    """These rooms rise into the storeys above, so they have their places already."""
    frugal: bool = False
    """If this is true, no floor goes to what nobody has asked for, such as a second way out."""

    @cached_property
    def wings(self) -> list[Wing]:
        inherited = self.given.plan.wings if self.given else ()
        if wings := wings_of(open_floor(self.stage), inherited):
            return wings
        raise Refusal(Obstacle.PASSAGE, "the floor is too small or too narrow for a corridor with rooms beside it")

    @cached_property
    def shaft_names(self) -> set[str]:
        brief = self.stage.site.brief
        return {shaft.room.name for shaft in shafts_of(brief, [[]] * len(brief.storeys))}

    @property
    def core_blocks(self) -> list[Block]:
        """Return the blocks of the cores that an earlier storey placed."""
        return [core.block for core in self.given.cores] if self.given else []

    def with_doors(
        self, frame: Framework, homes: Sequence[Polygon], front: Floats | None = None
    ) -> tuple[Framework, list[Floats]]:
        """Add a ground storey's doors to outdoors, besides the brief's own. `front` is one that needs no passage."""
        site, doors = self.stage.site, [] if front is None else [front]
        if site.is_ground and not site.entrance and front is None:
            frame, doors = frame.with_street_doors(homes)
        return frame.with_further_doors(doors, homes) if site.is_ground and not self.frugal else (frame, doors)

    def tell_zone(self, label: str) -> None:
        self.tell(ZONES_SHARE, label)

    def framed(self, plan: CorridorPlan, step: float, smallest: float) -> Framework:
        """Add the building's cores to the plan. The first storey places them, and a larger one may add to them."""
        brief, standing = self.stage.site.brief, self.given.cores if self.given else ()
        if self.common is None:
            return Framework(plan, standing)
        if self.given:
            cores = further_cores(brief, plan, standing, step, self.common, smallest)
        else:
            cores = first_cores(brief, plan, plan.rows(step, smallest)[0], self.common, smallest, self.frugal)
        blocks = (*plan.blocks, *(core.block for core in cores))
        return Framework(replace(plan, blocks=blocks) if cores else plan, (*standing, *cores))

    def completed(self, floor: Occupied, names: Sequence[str]) -> Storey | dict[int, Refusal]:
        """Return the valid storey, or else a refusal for each slot that stands in its way, by the slot's number."""
        numbers = [number for number, slot in enumerate(floor.slots) if slot.tenant.suite]
        solved = self.suites.solve(
            self.stage,
            [floor.slots[number] for number in numbers],
            [f'zone "{names[number]}"' for number in numbers],
            lambda share, label: self.tell(ZONES_SHARE + (1 - ZONES_SHARE) * share, label),
        )
        if failed := {number: one for number, one in zip(numbers, solved) if isinstance(one, Refusal)}:
            return failed
        storey = assembled(
            floor, names, {number: one for number, one in zip(numbers, solved) if not isinstance(one, Refusal)}
        )
        faults = storey_faults(Survey(self.stage.site, storey, frozenset()))
        slot_of = {name: number for number, name in enumerate(names)}
        slot_of |= {
            room.name: number
            for number, slot in enumerate(floor.slots)
            for room in slot.tenant.rooms
            if room.name in self.stage.site.rooms
        }
        for fault in faults:
            zone = storey.room(fault.room).zone if fault.room else None
            number = slot_of.get(fault.room or "", slot_of.get(zone or ""))
            if number is None:
                raise refusal_of(fault)
            failed.setdefault(number, refusal_of(fault))
        return failed or storey
