"""Refutes a brief with a CP-SAT model of its rooms' bounding boxes, which every true plan would satisfy.

Each requirement is an assumption, so that a contradiction can be cut down to the few that cause it.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from shapely.geometry.base import BaseGeometry

from solver_core.errors import InfeasibleError
from solver_core.geometry.shapes import straight_runs
from solver_core.model.areas import hard_range, target_of
from solver_core.model.brief import ON_OUTLINE_M, Brief
from solver_core.model.limits import DUCT_REACH_M, EDGE_CONTACT_M
from solver_core.model.room_list import RoomBrief
from solver_core.model.site import Site
from solver_core.runtime.cp_sat import AlgebraicModel, Search, solve

UNIT_M = 0.02
WORK = 0.5


@dataclass(frozen=True)
class _Requirement:
    holds: Any
    words: str
    rooms: tuple[str, ...]


def refute_by_relaxation(brief: Brief) -> None:
    for level in range(len(brief.storeys)):
        site = Site(brief, level)
        # Kept rooms may offend the limits that this model holds every room to.
        if not site.kept and (conflict := _Boxes(site).conflict()):
            words = [requirement.words for requirement in conflict]
            listed = "".join(f"\n  {line}" for line in words)
            cause = "these cannot all hold on this outline:" if len(words) > 1 else "this cannot hold on this outline:"
            rooms = list(dict.fromkeys(name for requirement in conflict for name in requirement.rooms))
            raise InfeasibleError(f"{site.label}: {cause}{listed}\nDrop or loosen one.", words, rooms)


def _down(metres: float) -> int:
    return math.floor((metres - ON_OUTLINE_M) / UNIT_M)


def _up(metres: float) -> int:
    """Also allows for boxes being rounded outwards at both ends."""
    return math.ceil((metres + ON_OUTLINE_M) / UNIT_M) + 2


class _Boxes:
    def __init__(self, site: Site) -> None:
        self.site, self.model = site, AlgebraicModel()
        self.origin = site.outline.bounds[:2]
        self.requirements: list[_Requirement] = []
        self.low: dict[str, list[Any]] = {}
        self.high: dict[str, list[Any]] = {}
        self.on_edge: dict[bytes, tuple[float, dict[str, Any]]] = {}
        areas = [self._add_room(room) for room in site.rooms.values()]
        self.model.add(sum(areas) <= math.ceil(1.005 * site.floor.area / UNIT_M**2))
        for length, rooms in self.on_edge.values():
            self.model.add(sum(rooms.values()) <= int(length / (EDGE_CONTACT_M - 3 * ON_OUTLINE_M)))
        for name, others in [*site.storey.door_choices(), *((first, (second,)) for first, second in site.storey.open)]:
            holds = self._require(f'"{name}" has a door to "' + '" or "'.join(others) + '"', name, *others)
            self.model.add_bool_or([self._touching(name, other) for other in others]).only_enforce_if(holds)

    def conflict(self) -> list[_Requirement]:
        """Requirements that contradict each other, none of which can be spared. Empty if that is not proven."""
        if not self._refuted(conflict := self.requirements):
            return []
        for requirement in self.requirements:
            rest = [other for other in conflict if other is not requirement]
            if rest and self._refuted(rest):
                conflict = rest
        return conflict

    def _refuted(self, requirements: list[_Requirement]) -> bool:
        self.model.clear_assumptions()
        self.model.add_assumptions([requirement.holds for requirement in requirements])
        work = WORK if requirements is self.requirements else WORK / 10
        return solve(self.model, Search(work, prepare=True, relax=True)).impossible

    def _require(self, words: str, *rooms: str) -> Any:
        self.requirements.append(_Requirement(self.model.new_bool_var(""), words, rooms))
        return self.requirements[-1].holds

    def _add_room(self, room: RoomBrief) -> Any:
        model, name, bounds = self.model, room.name, self.site.outline.bounds
        limits = [_up(bounds[axis + 2] - bounds[axis]) for axis in (0, 1)]
        low, high, sides = ([model.new_int_var(0, limit, "") for limit in limits] for _ in range(3))
        self.low[name], self.high[name] = low, high
        area = model.new_int_var(0, limits[0] * limits[1], "")
        widest, bounded = list(limits), []
        for axis, key, span in (0, "width", room.width), (1, "depth", room.depth):
            model.add(sides[axis] == high[axis] - low[axis])
            model.add(sides[axis] >= _down(room.kind.min_width))
            if span:
                holds = self._require(f'"{name}" has a {key} of {span[0]:g} to {span[1]:g} m', name)
                model.add_linear_constraint(sides[axis], _down(span[0]), _up(span[1])).only_enforce_if(holds)
                widest[axis] = min(_up(span[1]), limits[axis])
                bounded.append(holds)
                model.add(area <= widest[axis] * limits[1 - axis]).only_enforce_if(holds)
        model.add(area <= widest[0] * widest[1]).only_enforce_if(bounded)
        if room.aspect:
            # A box at any angle with this aspect has a diagonal that spans the room and no more area than its bounds.
            ratio = math.ceil(100 * (room.aspect[1] + 1 / room.aspect[1] + 0.1))
            holds = self._require(f'"{name}" has an aspect of at most {room.aspect[1]:g}', name)
            for long, short in sides, sides[::-1]:
                model.add(100 * long <= ratio * short + 400).only_enforce_if(holds)
        self._add_places(room)
        least = hard_range(room)[0]
        if room.area or room.size:
            relaxed = ", half its target" if target_of(room) else ""
            holds = self._require(f'"{name}" has at least {least:.3g} m²{relaxed}', name)
            model.add(area >= int(0.99 * least / UNIT_M**2)).only_enforce_if(holds)
        return area

    def _add_places(self, room: RoomBrief) -> None:
        name, site = room.name, self.site
        for x, y in room.covers:
            holds = self._require(f'"{name}" covers ({x:g}, {y:g})', name)
            self.model.add_implication(holds, self._meeting(name, (x, y, x, y)))
        for wish, edges in site.edge_wishes(room).items():
            options = []
            for edge in edges:
                _, rooms = self.on_edge.setdefault(edge.wkb, (edge.length, {}))
                if name not in rooms:
                    rooms[name] = self._meeting(name, edge.bounds)
                options.append(rooms[name])
            self.model.add_bool_or(options).only_enforce_if(self._require(f'"{name}" must {wish}', name))
        if room.daylight:
            self._meet_any(name, straight_runs(site.glazable), f'"{name}" has a window')
        if room.duct:
            self._meet_any(name, [site.ducts.buffer(DUCT_REACH_M)], f'"{name}" reaches a duct')

    def _meet_any(self, name: str, shapes: Sequence[BaseGeometry], words: str) -> None:
        self.model.add_bool_or([self._meeting(name, shape.bounds) for shape in shapes]).only_enforce_if(
            self._require(words, name)
        )

    def _meeting(self, name: str, bounds: Sequence[float]) -> Any:
        meets = self.model.new_bool_var("")
        for axis in 0, 1:
            self.model.add(self.low[name][axis] <= _up(bounds[axis + 2] - self.origin[axis])).only_enforce_if(meets)
            self.model.add(self.high[name][axis] >= _down(bounds[axis] - self.origin[axis])).only_enforce_if(meets)
        return meets

    def _touching(self, first: str, second: str) -> Any:
        touch = self.model.new_bool_var("")
        for axis in 0, 1:
            for one, other in (first, second), (second, first):
                self.model.add(self.low[one][axis] <= self.high[other][axis] + _up(0)).only_enforce_if(touch)
        return touch
