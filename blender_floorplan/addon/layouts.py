"""The sidebar's layout library: the best matches as thumbnails, and adding plans of the user's own."""

from functools import lru_cache
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from bpy.props import BoolProperty, IntProperty, StringProperty

from solver_core import InputError
from solver_core.for_blender.layouts import (
    MAX_PIXELS,
    SHIPPED,
    Index,
    LayoutGraph,
    Match,
    Pixels,
    add_to_library,
    graphs_in,
    graphs_of,
    index_of,
    matches_for,
    transferred,
)
from solver_core.for_blender.records import Site

from .operators.editing import SUGGESTED
from .operators.scene_operator import BuildingOperator, Result, SceneOperator
from .panels.plans import THUMBNAIL_ROWS, THUMBNAILS_SHOWN
from .panels.sidebar import BuildingPanel, paragraph
from .panels.thumbnails import icon_of
from .scene.gathering import brief_of
from .scene.loading import load_programme
from .scene.showing import shown_plan


def own_library() -> Path:
    """In Blender's user folder, so that it outlives the add-on's updates."""
    return Path(bpy.utils.user_resource("DATAFILES")) / "floorplan" / "library.json"


def _active_site(building: Any) -> Site:
    return Site(brief_of(building), min(building.storey_index, len(building.storeys) - 1))


def _matches(site: Site) -> list[Match]:
    return _cached_matches(site, index_of([own_library(), SHIPPED] if own_library().exists() else []))


@lru_cache(maxsize=1)
def _cached_matches(site: Site, index: Index) -> list[Match]:
    return matches_for(site, index, THUMBNAILS_SHOWN)


@lru_cache(maxsize=4 * THUMBNAILS_SHOWN)
def _picture(graph: LayoutGraph, quarters: int) -> str:
    return graph.picture(quarters).to_json()


def _pixels(path: Path) -> Pixels:
    """Blender reads the image, since it has no Pillow."""
    try:
        image: Any = bpy.data.images.load(str(path))
    except RuntimeError:
        raise InputError(f"{path}: cannot be read as an image.") from None
    try:
        image.colorspace_settings.is_data, image.alpha_mode = True, "CHANNEL_PACKED"
        width, height = image.size
        if not 0 < max(width, height) <= MAX_PIXELS:
            raise InputError(f"{path}: not an RPLAN image.")
        values = np.empty(width * height * 4, np.float32)
        image.pixels.foreach_get(values)
        return np.round(255 * values).astype(np.uint8).reshape(height, width, 4)[::-1]
    finally:
        bpy.data.images.remove(image)


class FLOORPLAN_OT_use_layout(BuildingOperator):
    """Put this layout on the storey as bubbles, to edit and then generate"""

    bl_idname = "floorplan.use_layout"
    bl_label = "Use Layout"

    index: IntProperty(name="Match", description="Which of the matches, counted from 0", min=0)
    keep_rooms: BoolProperty(
        name="Keep My Rooms", description="Only move the rooms that are listed", options={"SKIP_SAVE"}
    )

    @classmethod
    def description(cls, context: Any, properties: Any) -> str:
        return (
            "Keep your rooms, and move them to their places in this layout"
            if properties.keep_rooms
            else cls.__doc__ or ""
        )

    def act(self, context: Any, building: Any) -> None:
        site = _active_site(building)
        matches = _matches(site)
        if self.index >= len(matches):
            raise InputError(f"There are only {len(matches)} matches.")
        storey = transferred(site, matches[self.index], keep_rooms=self.keep_rooms, keep_places=False)
        load_programme(building.storeys[site.level], storey)


class FLOORPLAN_OT_add_plan_to_library(BuildingOperator):
    """Add the plan that is shown to your own library of layouts"""

    bl_idname = "floorplan.add_plan_to_library"
    bl_label = "Add This Plan"
    bl_options = set()

    @classmethod
    def obstacle(cls, building: Any) -> str | None:
        return None if building.variants else "Generate a plan first"

    def act(self, context: Any, building: Any) -> None:
        plan = shown_plan(building)
        added = add_to_library(own_library(), graphs_of(plan, plan.brief.name or "Own plan"))
        self.report({"INFO"}, "The plan is now in your library." if added else "Your library already has this plan.")


class FLOORPLAN_OT_add_folder_to_library(SceneOperator):
    """Add a folder of plan files or RPLAN images to your own library of layouts"""

    bl_idname = "floorplan.add_folder_to_library"
    bl_label = "Add a Folder"
    bl_options = set()

    directory: StringProperty(name="Folder", description="Of plan files or RPLAN images", subtype="DIR_PATH")

    def invoke(self, context: Any, event: Any) -> Result:
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def act(self, context: Any, building: Any) -> None:
        folder = Path(bpy.path.abspath(self.directory))
        graphs = list(graphs_in(folder, lambda warning: self.report({"WARNING"}, warning), _pixels))
        if not graphs:
            raise InputError(f"{folder}: none of its files holds a layout.")
        self.report(
            {"INFO"}, f"{add_to_library(own_library(), graphs)} of {len(graphs)} layouts were new to your library."
        )


class FLOORPLAN_PT_layouts(BuildingPanel):
    bl_label = "Suggestions"
    bl_order = 2

    def draw_building(self, layout: Any, context: Any, building: Any) -> None:
        layout.operator("floorplan.apply_preset", text="Suggest Rooms", icon="LIGHT").preset = SUGGESTED
        try:
            matches = _matches(_active_site(building))
        except InputError as error:
            matches = []
            paragraph(layout, context, str(error), "ERROR")
        grid = layout.grid_flow(row_major=True, columns=2, even_columns=True)
        for index, match in enumerate(matches):
            cell = grid.column(align=True)
            cell.template_icon(icon_value=icon_of(_picture(match.graph, match.quarters)), scale=THUMBNAIL_ROWS)
            row = cell.row(align=True)
            row.operator("floorplan.use_layout", text=f"{len(match.graph.nodes)} rooms").index = index
            placing = row.operator("floorplan.use_layout", text="", icon="PINNED")
            placing.index, placing.keep_rooms = index, True
        column = layout.column(align=True)
        column.operator("floorplan.add_plan_to_library", icon="ADD")
        column.operator("floorplan.add_folder_to_library", icon="FILE_FOLDER")


CLASSES = [
    FLOORPLAN_OT_use_layout,
    FLOORPLAN_OT_add_plan_to_library,
    FLOORPLAN_OT_add_folder_to_library,
    FLOORPLAN_PT_layouts,
]
