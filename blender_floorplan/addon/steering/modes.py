"""What a click or drag does with the Edit tool, and the state of that tool, which is neither saved nor undone."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import bpy
from bpy.props import EnumProperty
from floorplan_assets.catalogue import MODELS

from solver_core.for_blender.solids import Walls

from ..properties.fields import choices
from .opening_grips import new_opening
from .piece_grips import new_piece
from .pulls import Proposal, Pull
from .wall_grips import new_wall, swapped

SELECT = "select"
MODEL_CHOICES = choices((name, model.kind.catalog) for name, model in sorted(MODELS.items()))


@dataclass(frozen=True)
class Mode:
    title: str
    hint: str
    icon: str
    propose: Callable[[Walls, Any, Pull], Proposal] | None = None
    """It is given the storey, the tool's settings and the drag. The modes that have none work otherwise."""


MODES = {
    SELECT: Mode(
        "Select",
        "Click or drag a door, window, wall, stair or piece. G moves, R turns, F flips, X deletes",
        "RESTRICT_SELECT_OFF",
    ),
    "door": Mode(
        "Door",
        "Click a wall, or drag along it, for a door",
        "IMPORT",
        lambda walls, _, pull: new_opening(walls, "door", pull),
    ),
    "window": Mode(
        "Window",
        "Click an outer wall, or drag along it, for a window",
        "MOD_LATTICE",
        lambda walls, _, pull: new_opening(walls, "window", pull),
    ),
    "piece": Mode(
        "Furniture",
        "Click to put the piece down, or drag the way that it should face",
        "ASSET_MANAGER",
        lambda walls, settings, pull: new_piece(walls, settings.model, pull),
    ),
    "wall": Mode(
        "Partition", "Drag across a room to split it", "MOD_BUILD", lambda walls, _, pull: new_wall(walls, pull)
    ),
    "swap": Mode(
        "Swap",
        "Drag from one room to another to swap them",
        "UV_SYNC_SELECT",
        lambda walls, _, pull: swapped(walls, pull),
    ),
}
MODE_CHOICES = [(name, mode.title, mode.hint, number) for number, (name, mode) in enumerate(MODES.items())]


class FLOORPLAN_PG_edit_tool(bpy.types.PropertyGroup):
    mode: EnumProperty(name="Tool", description="What a click or drag does", items=MODE_CHOICES, default=SELECT)
    model: EnumProperty(
        name="Piece", description="The piece of furniture to add", items=MODEL_CHOICES, default="armchair"
    )


CLASSES = [FLOORPLAN_PG_edit_tool]
