"""The spec of a game level."""

from typing import Literal, Self, get_args

from pydantic import Field, model_validator

from solver_core.model.values import XY, Name, Positive
from solver_core.networks.tiling.spec import MAX_TEMPLATES, Template, TiledSpec

MAX_STOREYS = 8
"""A level may have at most this many storeys."""
MAX_LOCKS = 24
"""A level may have at most this many locks."""

Role = Literal["start", "end", "boss"]
Topology = Literal["branching", "linear", "circular"]


class LevelTemplate(Template):
    """A shape of room. Its name is the type of its rooms, and its count is for the whole level."""

    role: Role | None = None
    """This makes it the start room, the end room, or a boss room, which is the end room or guards it.

    The default is the name.
    """

    @property
    def part(self) -> str | None:
        return self.role or (self.name if self.name in get_args(Role) else None)


class LevelSpec(TiledSpec):
    """A game level. Lengths are metres; x is east and y north."""

    cell: Positive = 4
    """A cell of the templates has this size. Cells stretch a little to meet the outline."""
    templates: tuple[LevelTemplate, ...] = Field(min_length=1, max_length=MAX_TEMPLATES)
    topology: Topology = "branching"
    """The doors form a tree, one path through every room from start to end, or one loop."""
    start: XY | None = None
    """The first room holds this point, on the lowest storey. The default is in a corner."""
    end: XY | None = None
    """The goal's room holds this point, on the top storey. The default is far from the start."""
    storeys: int = Field(1, strict=True, ge=1, le=MAX_STOREYS)
    """The level has this many storeys of the same outline, joined by stairs."""
    locks: tuple[Name, ...] = Field((), max_length=MAX_LOCKS)
    """These are the names of the locks, in the order that they bar the way to the goal. Each gets a key."""

    def marked_points(self) -> dict[str, XY | None]:
        return super().marked_points() | {"start": self.start, "end": self.end}

    @model_validator(mode="after")
    def _distinct_locks(self) -> Self:
        for index, name in enumerate(self.locks):
            if name in self.locks[:index]:
                raise ValueError(f'locks: two are named "{name}". Rename one')
        return self
