"""Room templates, and the specs that tile a floor with them."""

from collections import Counter
from typing import TYPE_CHECKING, Annotated, Self

import networkx as nx
from pydantic import AfterValidator, Discriminator, Field, Tag, field_validator, model_validator

from solver_core.model.brief import MAX_EXTENT_M
from solver_core.model.dimensions import Dimensions
from solver_core.model.values import Name, Record
from solver_core.model.vocabulary.needs import RoomType
from solver_core.model.vocabulary.room_types import level_type, room_type
from solver_core.networks.mesh import QUAD
from solver_core.networks.spec import MAX_CELLS, Ground

MAX_TEMPLATES = 24
"""A spec may have at most this many templates."""
MAX_SIDE_CELLS = 16
"""A template may be at most this many cells wide or deep."""
MAX_NAME_LENGTH = 100
"""A template's name may have at most this many characters."""
FILLED, EMPTY = "#", "."
"""In the rows of a template's shape, these mark a cell and the lack of one."""

Cell = tuple[int, int]
Side = Annotated[int, Field(strict=True, ge=1, le=MAX_SIDE_CELLS)]
Whole = Annotated[int, Field(strict=True, ge=0, le=MAX_CELLS)]
Row = Annotated[str, Field(strict=True, max_length=MAX_SIDE_CELLS)]


def _ordered(span: tuple[int, int]) -> tuple[int, int]:
    if span[0] > span[1]:
        raise ValueError(f"the least, {span[0]}, is above the most, {span[1]}; write [least, most]")
    return span


Count = Annotated[
    Annotated[Whole, Tag("<one>")] | Annotated[tuple[Whole, Whole], AfterValidator(_ordered), Tag("<many>")],
    Discriminator(lambda value: "<many>" if isinstance(value, list | tuple) else "<one>"),
]


def _drawn(rows: tuple[str, ...]) -> frozenset[Cell]:
    return frozenset((x, y) for y, row in enumerate(reversed(rows)) for x, mark in enumerate(row) if mark == FILLED)


def rectangle(width: int, depth: int) -> frozenset[Cell]:
    return frozenset((x, y) for x in range(width) for y in range(depth))


class Template(Record):
    """A shape of room. It may be turned, and mirrored unless it has a dressing."""

    name: Name = Field(max_length=MAX_NAME_LENGTH)
    size: tuple[Side, Side] | None = None
    """The room is a rectangle of this many cells each way."""
    shape: tuple[Row, ...] | None = Field(None, min_length=1, max_length=MAX_SIDE_CELLS)
    """Any other shape is drawn as rows of # and . from the top down. An L is ["##..", "##..", "####", "####"]."""
    count: Count | None = None
    """There are exactly this many such rooms, or [least, most]. The default is any number."""
    dressing: Name | None = None
    """The Blender collection of this name is put in each such room."""

    @field_validator("shape")
    @classmethod
    def _one_piece(cls, rows: tuple[str, ...] | None) -> tuple[str, ...] | None:
        if rows is None:
            return None
        if strange := sorted(set("".join(rows)) - {FILLED, EMPTY}):
            raise ValueError(f'"{strange[0]}" is neither {FILLED} for a cell nor {EMPTY} for none')
        cells = _drawn(rows)
        if not cells or not nx.is_connected(nx.grid_2d_graph(MAX_SIDE_CELLS, MAX_SIDE_CELLS).subgraph(cells)):
            raise ValueError(f"its {FILLED} cells must form one piece, joined side by side")
        return rows

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if (self.size is None) == (self.shape is None):
            raise ValueError(f'"{self.name}" needs a "size" or a "shape"' + ", not both" * bool(self.size))
        if self.kind.shaft:
            raise ValueError(f'"{self.name}": stairs and lifts are added for you, and take no template. Rename it')
        return self

    @property
    def cells(self) -> frozenset[Cell]:
        return rectangle(*self.size) if self.size else _drawn(self.shape or ())

    @property
    def room_type(self) -> str:
        return level_type(self.name)

    @property
    def kind(self) -> RoomType:
        return room_type(self.room_type)

    @property
    def needs_daylight(self) -> bool:
        return self.kind.daylight

    @property
    def least(self) -> int:
        return self.count[0] if isinstance(self.count, tuple) else self.count or 0

    @property
    def most(self) -> int | None:
        return self.count[1] if isinstance(self.count, tuple) else self.count


class TiledSpec(Ground):
    """A building whose floor is covered by templates."""

    max_extent_m = MAX_EXTENT_M

    dimensions: Dimensions = Field(default_factory=Dimensions)
    """These are the same dimensions as a brief has."""

    if TYPE_CHECKING:

        @property
        def templates(self) -> tuple[Template, ...]: ...

    @model_validator(mode="after")
    def _can_be_tiled(self) -> Self:
        for name, times in Counter(template.name for template in self.templates).items():
            if times > 1:
                raise ValueError(f'templates: two are named "{name}". Rename one')
        for index, face in enumerate(self.mesh.faces if self.mesh else ()):
            if len(face) != QUAD:
                raise ValueError(f"mesh.faces[{index}]: it has {len(face)} corners, and templates need quads")
        return self
