"""A level before it is solved: its cells, its two ends, and every place for a room or stairs."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import networkx as nx
import numpy as np

from solver_core.networks.levels.spec import LevelSpec
from solver_core.networks.tiling.floor import Floor
from solver_core.networks.tiling.placements import SHAFT, Placement, placements_of
from solver_core.networks.tiling.shafts import shaft_placements
from solver_core.parts.shafts import stairwell_size


@dataclass(frozen=True, eq=False)
class Board:
    spec: LevelSpec
    floor: Floor

    @cached_property
    def grid(self) -> "nx.Graph[int]":
        """This graph joins the needed cells where they share a side."""
        needed = self.floor.needed
        return nx.from_dict_of_lists(
            {face: [other for other in self.floor.neighbours(face) if other in needed] for face in sorted(needed)}
        )

    @cached_property
    def start(self) -> tuple[int, int]:
        """The level starts in this cell, given as a storey and a face."""
        if self.spec.start:
            return 0, self.floor.face_at(self.spec.start)
        return 0, self._farthest_from(self.floor.face_at(self.spec.end)) if self.spec.end else min(self.floor.needed)

    @cached_property
    def end(self) -> tuple[int, int]:
        """The goal is in this cell. A loop that is to end where it starts has its goal half way round."""
        top = self.spec.storeys - 1
        if self.spec.end:
            cell = top, self.floor.face_at(self.spec.end)
            if cell != self.start or self.spec.topology != "circular":
                return cell
        return top, self._farthest_from(self.start[1])

    def _farthest_from(self, face: int) -> int:
        steps = nx.single_source_shortest_path_length(self.grid, face)
        return max(steps, key=lambda other: (steps[other], other))

    @cached_property
    def crossings(self) -> list[tuple[int, int]]:
        """These are the pairs of faces that routes lead between, on the lowest storey."""
        grid = self.grid.copy()
        pairs: list[tuple[int, int]] = []
        for route in self.spec.routes:
            for start, end in pairwise(map(self.floor.face_at, route)):
                (x0, y0), (x1, y1) = self.floor.centres[[start, end]]
                aside = np.abs((self.floor.centres - (x0, y0)) @ (y0 - y1, x1 - x0)).round(3)
                nx.set_edge_attributes(grid, {pair: 1 + aside[list(pair)].sum() for pair in grid.edges}, "aside")
                if nx.has_path(grid, start, end):
                    pairs += pairwise(nx.shortest_path(grid, start, end, "aside"))
        return pairs

    @cached_property
    def fitting(self) -> list[Placement]:
        """These are all the places where a template fits, on each storey."""
        found = placements_of(self.floor, self.spec.templates)
        return [replace(one, storeys=(storey,)) for storey in range(self.spec.storeys) for one in found]

    @cached_property
    def rooms(self) -> list[Placement]:
        """These are the fitting places that suit their templates' roles. The start and the end are different rooms."""
        parts = [template.part if template.most != 0 else None for template in self.spec.templates]

        def suits(one: Placement) -> bool:
            part, starts, ends = parts[one.template], self.start in one.cells, self.end in one.cells
            if starts:
                return not ends and part == ("start" if "start" in parts else None)
            if ends:
                return part == "end" if "end" in parts else part != "start"
            return part not in ("start", "end")

        return list(filter(suits, self.fitting))

    @cached_property
    def stairs(self) -> list[list[Placement]]:
        """These are the places for each flight. A loop needs two between two storeys: one up and one down."""
        if self.spec.storeys == 1:
            return []
        places = shaft_placements(self.floor, stairwell_size(self.spec.dimensions), ())
        flights = []
        for storeys in pairwise(range(self.spec.storeys)):
            for _ in range(2 if self.spec.topology == "circular" else 1):
                own = [replace(one, storeys=storeys) for one in places]
                flights.append([one for one in own if self.start not in one.cells and self.end not in one.cells])
        return flights

    def is_boss(self, placement: Placement) -> bool:
        return placement.template != SHAFT and self.spec.templates[placement.template].part == "boss"
