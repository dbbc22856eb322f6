"""The extended data that tells Floorplan what an entity of its own DXF stands for."""

from typing import Literal

from solver_core.model.values import XY, Flag, Name, Number, Record
from solver_core.model.vocabulary.building_kinds import BuildingKind

APPLICATION = "FLOORPLAN"
CHUNK_CHARACTERS = 250
"""A string of extended data holds 255 characters at most."""
STRING_CODE = 1000


class Mark(Record):
    """A mark is stored as ASCII JSON. Shapes are not in it, so that changes made in a CAD program count."""

    version: Literal[1] = 1
    role: Literal["outline", "hole", "room", "room_hole", "entrance", "window", "party_wall", "fixed", "outdoor"]
    storey: int
    name: Name | None = None
    type: Name | None = None
    zone: Name | None = None
    shift: XY = (0, 0)
    """An outline's storey was moved this far to lie beside the others."""
    height: Number | None = None
    north: Number = 0
    outer_wall: Number | None = None
    outline_at: str | None = None
    building: BuildingKind = "dwelling"
    basement: Flag = False
    attic: Flag = False
    like: Name | None = None
    """A room whose type is not built in takes after this one."""
    span: int = 1
