"""Wu's hierarchical refinement: pick a sub-domain, decompose its rooms, solve it alone and merge it back."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.cleaning import Layout, grown_to, squared, uncovered, whole_rooms
from solver_core.geometry.frame import Frame
from solver_core.geometry.segments import boundary_segments, lines_within
from solver_core.geometry.shapes import closed, grown
from solver_core.layout.assessment.assessment import Assessment
from solver_core.layout.assessment.meetings import Meetings
from solver_core.layout.problem.problem import Contact, Link, Options, Problem, Shunned
from solver_core.layout.problem.wings import turned
from solver_core.layout.topology.grid import Guide
from solver_core.layout.topology.grid_search import find_topology
from solver_core.runtime.budget import Budget

SMALLEST_GAP_M2 = 0.3
"""Uncovered floor smaller than this joins a neighbour without a search."""
GAP_RANGE_M = 1.0
"""The rooms round a gap may move this far at first, and further on each looser try."""
GAP_LOOSENESS = (0.2, 0.5, 0.9)
"""A gap gets one try at each of these."""
KEEPING_SHARE = 0.8
"""This share of the tries to mend a layout let each room keep its corners. A hall often needs all of them."""
HUB_CHANCE, NEIGHBOUR_CHANCE = 0.85, 0.15
"""Circulation beside a wing joins its sub-domain with the first chance, and any other room with the second."""
FULL_WALL_M, LEAST_PULL = 3, 0.15
"""A neighbour is drawn by its shared wall, up to this length, times its price and that much more."""
WALL_MERIT = 0.3
"""A present wall is worth this much as a line of the grid."""


def around_worst_room(problem: Problem, current: Assessment, random: np.random.Generator) -> list[str]:
    """A costly room, drawn by its cost, with some of its neighbours and the rooms that it must have a door to."""
    chosen = [current.draw_room(random)]
    name = problem.rooms[chosen[0]].name
    for link in problem.links:
        best = problem.index[min(link.others, key=link.others.__getitem__)]
        if link.room == name and current.meetings.shared[chosen[0], best] < problem.door_contact:
            chosen.append(best)
    for _ in range(int(random.integers(2, 5))):
        pull = np.round(
            np.minimum(current.meetings.shared[chosen], FULL_WALL_M).sum(axis=0) * (LEAST_PULL + current.costs), 4
        )
        pull[chosen] = 0
        if pull.any():
            chosen.append(int(random.choice(len(pull), p=pull / pull.sum())))
    return [problem.rooms[number].name for number in sorted(set(chosen))]


def with_hubs(problem: Problem, current: Assessment, names: list[str], random: np.random.Generator) -> list[str]:
    """The rooms, the circulation beside them, which takes up the change of angle, and by chance other neighbours."""
    beside = current.meetings.shared[[problem.index[name] for name in names]].any(axis=0)
    return [
        room.name
        for room, adjoins, chance in zip(problem.rooms, beside, random.random(len(beside)))
        if room.name in names
        or (adjoins and not room.kind.shaft and chance < (HUB_CHANCE if room.kind.circulation else NEIGHBOUR_CHANCE))
    ]


class Subdomain:
    """Some rooms on their own floor, and any uncovered floor beside them, each held within `reach` of its place."""

    def __init__(
        self, whole: Problem, layout: Layout, names: Collection[str], reach: float, gap: Polygon | None = None
    ) -> None:
        self._whole, self._layout = whole, layout
        self._shapes = [layout[name] for name in names]
        parts = squared(self._shapes + ([gap] if gap else []), whole.floor)
        floor = shapely.union_all(parts, grid_size=1e-6)
        if whole.wings:
            # Rooms do not meet exactly along slanted partitions.
            floor = closed(floor, 0.008).simplify(0.002)
        floor = squared([floor], whole.floor)[0]
        self._meetings = Meetings(whole, *boundary_segments([layout[room.name] for room in whole.rooms]))
        self.problem = _restricted(self._meetings, layout, names, floor, reach)

    def search(
        self, looseness: float, budget: Budget, random: np.random.Generator, anew: bool = False
    ) -> Layout | None:
        """A topology on a grid that offers the present walls, with more rooms decomposed into several boxes.

        With `anew`, it is not the present one again.
        """
        problem = replace(self.problem, present=self._layout) if anew else self.problem
        notched = self._notches() if not anew and random.random() < KEEPING_SHARE else {}
        return find_topology(problem, looseness, budget, random, _guides(self._shapes), True, notched)

    def _notches(self) -> dict[str, int]:
        """The rooms that have inward corners within the sub-domain, and how many."""
        counts = np.bincount(self._meetings.owner, self._meetings.notches(self.problem.rim))
        return {name: count for name in self.problem.index if (count := int(counts[self._whole.index[name]]))}

    def search_turned(
        self, angle: float, looseness: float, budget: Budget, random: np.random.Generator
    ) -> Layout | None:
        """The same on a grid at an angle, so that the rooms stand square to a wing's facade."""
        frame = Frame.turned(angle)
        found = find_topology(turned(self.problem, frame), looseness, budget, random)
        return found and {name: frame.shape_out(shape) for name, shape in found.items()}

    def merged(self, part: Layout) -> Layout | None:
        return whole_rooms({**self._layout, **part}, self._whole.floor)


def cover_gaps(problem: Problem, layout: Layout, budget: Budget, random: np.random.Generator) -> Layout | None:
    """Complete a layout by solving each uncovered region with the rooms that surround it. Crumbs join a neighbour."""
    while (gaps := uncovered(layout, problem.floor)) and gaps[0].area >= SMALLEST_GAP_M2:
        names = [name for name, shape in layout.items() if shape.dwithin(gaps[0], 0.01)]
        parts = (
            (Subdomain(problem, layout, names, GAP_RANGE_M * (1 + 2 * loose), gaps[0]), loose)
            for loose in GAP_LOOSENESS
            if names
        )
        filled = next(
            (part.merged(found) for part, loose in parts if (found := part.search(loose, budget, random))), None
        )
        if (
            filled is None
            or sum(shape.area for shape in filled.values()) < sum(shape.area for shape in layout.values()) + 0.01
        ):
            break
        layout = filled
    return grown_to(layout, problem.floor)


def _restricted(
    meetings: Meetings, layout: Layout, names: Collection[str], floor: BaseGeometry, reach: float
) -> Problem:
    """The problem for some rooms alone. What they owe to the others becomes a contact with those rooms' walls."""
    problem = meetings.problem
    edges = {name: meetings.edges[own] for name, own in meetings.own.items()}

    def inside(options: Options) -> Options:
        return {name: cost for name, cost in options.items() if name in names}

    links: list[Link] = []
    contacts = []
    for contact in problem.contacts:
        if meetings.holder(contact, contact.length - 0.01)[0] in names:
            contacts.append(replace(contact, rooms=inside(contact.rooms)))
    for link in problem.links:
        partner = meetings.partner(link, problem.door_contact)[0]
        if link.room in names and partner in names:
            links.append(replace(link, others=inside(link.others)))
        elif link.room in names:
            contacts.append(Contact({link.room: 0}, edges[partner], problem.door_contact))
        elif partner in names:
            contacts.append(Contact(inside(link.others), edges[link.room], problem.door_contact))
    both_ways = [*problem.apart, *(pair[::-1] for pair in problem.apart)]
    shunned = [*problem.shunned, *(Shunned(name, edges[other]) for name, other in both_ways if other not in names)]
    rooms = []
    for room in problem.rooms:
        if room.name in names:
            within = grown(layout[room.name], reach)
            rooms.append(replace(room, within=within if room.within is None else within & room.within))
    scale = floor.area / sum(room.target for room in rooms)
    return replace(
        problem,
        floor=floor,
        rooms=tuple(replace(room, target=room.target * scale**0.5) for room in rooms),
        links=tuple(links),
        contacts=tuple(contacts),
        apart=tuple(pair for pair in problem.apart if all(name in names for name in pair)),
        shunned=tuple(one for one in shunned if one.room in names),
        wishes=tuple(wish for wish in problem.wishes if {wish.room, *wish.others} <= set(names)),
        unlike=None,
        partitions=lines_within(problem.partitions, floor),
    )


def _guides(shapes: list[Polygon]) -> tuple[list[Guide], list[Guide]]:
    """The present walls, so that the grid can keep those that are right."""
    xs, ys = (np.unique(values).tolist() for values in shapely.get_coordinates(shapes).T)
    return [(x, WALL_MERIT) for x in xs], [(y, WALL_MERIT) for y in ys]
