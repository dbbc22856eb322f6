"""One storey of a plan, measured beside the storey of the brief that it answers."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from shapely.geometry.base import BaseGeometry

from solver_core.geometry.segments import boundary_segments
from solver_core.geometry.shapes import Floats
from solver_core.model.elements import Room
from solver_core.model.plan import Storey
from solver_core.model.room_list import RoomBrief
from solver_core.model.site import Site

Finding = tuple[str | None, str]
"""The room at fault, if there is one, and a sentence."""


class Excused(NamedTuple):
    """A finding against something that the user keeps. What the user drew wins, so it is a note and no fault."""

    room: str | None
    text: str


def finding(room: str | None, text: str, kept: bool) -> Finding:
    return Excused(room, text) if kept else (room, text)


@dataclass(frozen=True)
class Survey:
    site: Site
    storey: Storey
    relaxed: frozenset[str]
    """The rooms whose target the plan reports as relaxed."""

    @cached_property
    def rooms(self) -> dict[str, Room]:
        return {room.name: room for room in self.storey.rooms}

    @cached_property
    def floors(self) -> dict[str, BaseGeometry]:
        """Each room less the fixed elements in it."""
        fixed = self.site.fixed
        return {room.name: room.shape if fixed.is_empty else room.shape - fixed for room in self.storey.rooms}

    @cached_property
    def edges(self) -> dict[str | None, Floats]:
        """Each room's boundary, and under None the outline."""
        segments, owner = boundary_segments([self.site.outline, *(room.shape for room in self.storey.rooms)])
        return {name: segments[owner == number] for number, name in enumerate([None, *self.rooms])}

    @property
    def asked(self) -> list[RoomBrief]:
        return [room for room in self.site.rooms.values() if room.name in self.rooms]
