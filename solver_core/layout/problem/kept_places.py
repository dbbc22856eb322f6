"""Has the search put walls where kept doors, windows, partitions and furniture need them."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely import Point, Polygon

from solver_core.geometry.frame import Frame
from solver_core.geometry.segments import directions_of, lines_within
from solver_core.geometry.shapes import Floats, grown
from solver_core.layout.problem.problem import Contact, Problem
from solver_core.model.elements import Door
from solver_core.model.limits import COVER_REACH_M
from solver_core.model.site import Site

OPENING_SHARE = 0.9
"""A room is asked for this share of an opening that it must have. No partition may end in the rest."""
JAMB_M = 0.06
"""The wall of a kept door runs on this far past each of its ends."""


def with_kept_places(problem: Problem, site: Site, frame: Frame, doors: Sequence[Door]) -> Problem:
    """The problem with the storey's kept things, and these doors, as requirements of the rooms that it lays out."""
    keep, contacts, partitions = (
        site.storey.keep,
        [],
        [frame.points_in(wall.segment) for wall in site.storey.keep.walls],
    )
    if not (keep or doors):
        return problem
    covers: dict[str, list[Floats]] = defaultdict(list)
    openings = [(door.rooms, door.segment) for door in doors] + [
        ((one.room, None), one.segment) for one in keep.windows
    ]
    for sides, segment in openings:
        ends, free = frame.points_in(segment), [name for name in sides if name and name in problem.index]
        if len(free) == 1:
            contacts.append(Contact({free[0]: 0}, ends[None], OPENING_SHARE * math.dist(*ends)))
        elif free:
            ends = ends + np.outer((-JAMB_M, JAMB_M), directions_of(ends[None])[0])
            partitions.append(ends)
            for name in free:
                covers[name] += [end for end in ends if problem.floor.dwithin(Point(end), COVER_REACH_M)]
    for piece in keep.furniture:
        with_walls = grown(frame.shape_in(Polygon(piece.polygon)), site.brief.dimensions.inner_wall / 2)
        covers[piece.room] += list(shapely.get_coordinates((with_walls & problem.floor).convex_hull)[:-1])
    return replace(
        problem,
        rooms=tuple(replace(room, covers=(*room.covers, *covers[room.name])) for room in problem.rooms),
        contacts=(*problem.contacts, *contacts),
        unbroken=np.concatenate([problem.unbroken, *(contact.lines for contact in contacts)]),
        partitions=lines_within(np.reshape(partitions, (-1, 2, 2)), problem.floor),
    )
