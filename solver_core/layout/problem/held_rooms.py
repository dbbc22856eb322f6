"""The rooms that stay where they are while the others are laid out, and what the others owe to them."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.cleaning import floor_between
from solver_core.geometry.frame import Frame
from solver_core.geometry.segments import (
    ON_LINE_M,
    boundary_segments,
    lengths_of,
    segments_of,
    shared_lengths,
    shared_segments,
)
from solver_core.geometry.shapes import Floats, grown, polygons_of, simplified, width_of
from solver_core.layout.problem.problem import Contact, Link, door_contact
from solver_core.model.elements import Room
from solver_core.model.limits import MIN_DOOR_M, SAFE_WALKER_M, WALKER_M
from solver_core.model.site import Site
from solver_core.parts.walkable import walkable_parts

PLAIN_M = 0.003
"""A corner of a held room that lies this close to a straight line is no corner."""
STEP_IN_M = SAFE_WALKER_M / 2 + 0.1
"""A door may be in any wall of a held room that is this close to where a person can stand."""
LEEWAY = 0.45
"""A room may be entered from any held room that costs at most this much more than the best."""
WHIM = 0.7
"""When a choice between held and free rooms is drawn, their prices differ by chance by about this much."""


@dataclass(frozen=True, eq=False)
class Held:
    """The kept rooms of a storey, and any others that are to stay still. Its shapes are in the brief's coordinates."""

    site: Site
    still: Mapping[str, Room] = field(default_factory=dict)
    _shapes: dict[str, Polygon] = field(default_factory=dict)
    _fronts: dict[str, Floats] = field(default_factory=dict)

    @cached_property
    def rooms(self) -> dict[str, Room]:
        return {**self.still, **self.site.kept}

    def __contains__(self, name: object) -> bool:
        return name in self.rooms

    @cached_property
    def open_floor(self) -> BaseGeometry:
        """The floor that is left for the other rooms."""
        if not self.still:
            return self.site.open_floor
        return floor_between(self.site.floor, [room.shape for room in self.rooms.values()])

    @cached_property
    def pockets(self) -> list[Polygon]:
        """The separate parts of that floor which could hold a room."""
        return [part for part in polygons_of(self.open_floor) if width_of(part) >= WALKER_M]

    def shape(self, name: str) -> Polygon:
        """A held room's floor, without fixed elements and needless corners."""
        if name not in self._shapes:
            whole = self.rooms[name].shape
            parts = polygons_of(whole - self.site.fixed) if self.site.storey.fixed else []
            self._shapes[name] = simplified(parts[0] if parts else whole, PLAIN_M)
        return self._shapes[name]

    def edges(self, name: str) -> Floats:
        return boundary_segments([self.shape(name)])[0]

    def front(self, name: str) -> Floats:
        """The walls of a held room in which a door from the open floor could be."""
        if name not in self._fronts:
            shape, walls = self.shape(name), np.zeros((0, 2, 2))
            if shape.dwithin(self.open_floor, ON_LINE_M):
                usable = shapely.union_all([grown(part, STEP_IN_M) for part in walkable_parts(shape)[:1]]) or shape
                walls = shared_segments(boundary_segments([self.open_floor])[0], segments_of(shape.boundary & usable))
            self._fronts[name] = walls
        return self._fronts[name]

    def can_join(self, first: str, second: str) -> bool:
        """Whether the solver may put a door between two rooms, as far as that is settled."""
        if self.site.storey.keep.bars(first, second):
            return False
        match [name for name in (first, second) if name in self.rooms]:
            case []:
                return True
            case [name]:
                longest = lengths_of(self.front(name)).max(initial=0)
            case _ if self.shape(first).dwithin(self.shape(second), ON_LINE_M):
                longest = shared_lengths(self.edges(first), self.edges(second)).max()
            case _:
                return False
        return bool(longest >= MIN_DOOR_M + self.site.brief.dimensions.inner_wall)

    def has_choice(self, link: Link) -> bool:
        """Whether a free room's door could lead to a held room or to a free one."""
        return link.room not in self and len({name in self for name in link.others}) > 1

    def split(
        self, links: Iterable[Link], frame: Frame, random: np.random.Generator | None
    ) -> tuple[list[Link], list[Contact]]:
        """The links between free rooms, and those to held rooms as contacts with their walls.

        The search cannot weigh a link against a contact, so such a choice is made here: by price, or else by chance.
        """
        between, contacts, needed = [], [], door_contact(self.site.brief.dimensions)
        for link in links:
            free = {name: cost for name, cost in link.others.items() if name not in self}
            held = {name: cost for name, cost in link.others.items() if name in self}
            if link.room not in self and not held:
                between.append(link)
                continue
            gain = min(held.values(), default=math.inf) - min(free.values(), default=math.inf)
            if link.room in self:
                if free and gain > 0 and len(front := self.front(link.room)):
                    length = min(needed, lengths_of(front).max())
                    contacts.append(Contact(free, frame.points_in(front), length, gain if held else None))
            elif gain + (random.normal(0, WHIM) if random else 0) > 0:
                between.append(replace(link, others=free))
            else:
                most = math.inf if random else min(held.values()) + LEEWAY
                fronts = np.concatenate([self.front(name) for name, cost in held.items() if cost <= most])
                length = min(needed, lengths_of(fronts).max(initial=needed))
                contacts.append(Contact({link.room: 0}, frame.points_in(fronts), length))
        return between, contacts
