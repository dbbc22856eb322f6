"""Editing the plan on show: the tools, the properties of the selection, what is kept, and a picture to trace."""

import math
from typing import Any, get_args

import bpy
import shapely

from solver_core.for_blender.edits import Door, Releasable, Run, Surface, Window, listed_as
from solver_core.for_blender.records import ON_OUTLINE_M, Piece, Room

from ..drawing.reference import references_of
from ..drawing.viewport import length_text
from ..properties.fields import title_of
from ..scene.buildings import active_building, active_level
from ..scene.gathering import keep_with_locks
from ..scene.selection import Picked, picked
from ..steering.fields import sides_of
from ..steering.handles import held_mode
from ..steering.modes import MODES
from .sidebar import BuildingPanel, PlanPanel, SidebarPanel

MOST_KEPT_SHOWN = 24
ICONS: dict[Releasable, str] = {
    "room": "MESH_PLANE",
    "wall": "MOD_BUILD",
    "door": "IMPORT",
    "window": "MOD_LATTICE",
    "piece": "ASSET_MANAGER",
    "deleted_door": "TRASH",
    "deleted_window": "TRASH",
    "deleted_piece": "TRASH",
}


class FLOORPLAN_PT_edit(PlanPanel):
    bl_label = "Edit"
    bl_options = set()
    bl_order = 1

    def draw_building(self, layout: Any, context: Any, building: Any) -> None:
        grid = layout.grid_flow(row_major=True, columns=2, even_columns=True, align=True)
        for name, mode in MODES.items():
            button = grid.operator(
                "floorplan.pick_edit_tool", text=mode.title, icon=mode.icon, depress=held_mode(context) == name
            )
            button.mode = name
        grid.operator_menu_enum("floorplan.trace_room", "type", icon="GREASEPENCIL")
        grid.menu("FLOORPLAN_MT_storey", icon="ADD")
        if held_mode(context) == "piece":
            layout.prop(context.window_manager.floorplan_edit, "model")
        if held := picked(context):
            _draw_selection(layout.box(), context.window_manager.floorplan_selection, building, held)


class FLOORPLAN_MT_storey(bpy.types.Menu):
    bl_label = "Storey"
    bl_description = "Add a storey above or below the selected one"

    def draw(self, context: Any) -> None:
        layout: Any = self.layout
        layout.operator("floorplan.insert_storey", text="Add Above", icon="TRIA_UP")
        layout.operator("floorplan.insert_storey", text="Add Below", icon="TRIA_DOWN").below = True


def _draw_selection(layout: Any, fields: Any, building: Any, held: Picked) -> None:
    heading, column = layout.row(align=True), layout.column()
    heading.label(text=_title_of(held.selection.sort, held.thing))
    _draw_lock(heading, building, held)
    heading.operator("floorplan.delete_selection", text="", icon="TRASH")
    column.use_property_split = True
    match held.thing:
        case Door():
            _draw_fields(column, fields, "door_kind", "opening_width")
            if held.thing.kind != "opening":
                _draw_fields(column, fields, "door_type", "asset")
                row = layout.row(align=True)
                row.operator("floorplan.flip_selection", text="Flip Hinge")
                row.operator("floorplan.flip_selection", text="Flip Swing").side = True
        case Window():
            _draw_fields(column, fields, "opening_width", "sill", "head", "window_type", "asset")
        case Piece():
            _draw_fields(column, fields, "model", "width", "depth", "height", "elevation", "facing")
        case Room():
            kind = held.thing.kind
            _draw_fields(
                column, fields, "room_name", *["flight"] * kind.flight, *["room_type", "own_type"] * (not kind.shaft)
            )
            for surface in get_args(Surface):
                _draw_look(column, fields, surface, title_of(surface))
            if kind.flight:
                layout.operator("floorplan.flip_selection", text="Turn the Flight")
        case Run():
            for side, name in enumerate(sides_of(held)):
                column.label(text=name)
                column.prop(fields, f"clear_{side}")
                _draw_look(column, fields, f"side_{side}", "Finish")


def _draw_fields(layout: Any, fields: Any, *names: str) -> None:
    for name in names:
        layout.prop(fields, name)


def _draw_look(layout: Any, fields: Any, name: str, text: str) -> None:
    row = layout.row(align=True)
    row.prop(fields, f"{name}_look", text=text, placeholder="Style's")
    swatch = row.row(align=True)
    swatch.ui_units_x = 1.2
    swatch.prop(fields, f"{name}_colour", text="")


def _draw_lock(layout: Any, building: Any, held: Picked) -> None:
    if held.level >= len(building.storeys):
        return
    keep = keep_with_locks(building, held.level)
    if isinstance(held.thing, Run):
        spot = shapely.Point(held.selection.at)
        index = next(
            (at for at, one in enumerate(keep.walls) if shapely.LineString(one.segment).dwithin(spot, ON_OUTLINE_M)),
            None,
        )
    else:
        index = keep.index_of(held.thing)
    if index is not None:
        _release_button(layout, held.level, held.selection.sort, index, icon="LOCKED", depress=True)
    elif not isinstance(held.thing, Run) or held.thing.sides[1]:
        button = layout.operator("floorplan.lock", text="", icon="UNLOCKED")
        button.storey, button.sort = held.level, held.selection.sort
        setattr(button, *(("id", held.id) if held.id else ("at", held.selection.at)))


def _release_button(layout: Any, level: int, sort: str, index: int, **look: Any) -> None:
    button = layout.operator("floorplan.release", text="", **look)
    button.storey, button.sort, button.index = level, sort, index


def _title_of(sort: str, thing: Any) -> str:
    match sort.removeprefix("deleted_"):
        case "room":
            return str(thing.name)
        case "door":
            return " – ".join(name or "outdoors" for name in thing.rooms)
        case "window":
            return f"Window, {thing.room}"
        case "piece":
            return f"{thing.kind.replace('_', ' ').capitalize()}, {thing.room}"
    return f"Wall, {length_text(bpy.context.scene, math.dist(*thing.segment))}"


class FLOORPLAN_PT_kept(BuildingPanel):
    bl_label = "Kept"
    bl_order = 1

    @classmethod
    def poll(cls, context: Any) -> bool:
        storeys = active_building(context.scene).storeys if super().poll(context) else ()
        return any('"keep"' in storey.kept or any(row.locked for row in storey.planned) for storey in storeys)

    def draw_building(self, layout: Any, context: Any, building: Any) -> None:
        level = active_level(building)
        keep = keep_with_locks(building, level)
        things = [(sort, index, thing) for sort in ICONS for index, thing in enumerate(listed_as(keep, sort))]
        column = layout.column(align=True)
        for sort, index, thing in things[:MOST_KEPT_SHOWN]:
            row = column.row(align=True)
            row.label(text=_title_of(sort, thing), icon=ICONS[sort])
            _release_button(row, level, sort, index, icon="X", emboss=False)
        for finish in keep.finishes[:MOST_KEPT_SHOWN]:
            row = column.row(align=True)
            row.label(text=f"{title_of(finish.surface)}, {finish.room}: {finish.look}", icon="MATERIAL")
            button = row.operator("floorplan.set_finish", text="", icon="X", emboss=False)
            button.storey, button.room, button.surface = level, finish.room, finish.surface
            if finish.segment:
                button.at = shapely.LineString(finish.segment).centroid.coords[0]
        if len(things) > MOST_KEPT_SHOWN:
            column.label(text=f"And {len(things) - MOST_KEPT_SHOWN} more. Select one to release it.")
        elif not (things or keep.finishes):
            column.label(text="Nothing is kept on this storey.")
        layout.operator("floorplan.release", text="Release All", icon="UNLOCKED")


class FLOORPLAN_PT_reference(SidebarPanel):
    bl_label = "Reference Image"
    bl_options = {"DEFAULT_CLOSED"}
    bl_order = 7

    def draw(self, context: Any) -> None:
        layout: Any = self.layout
        layout.operator("floorplan.add_reference", icon="IMAGE_REFERENCE")
        *older, newest = references_of(context.scene) or [None]
        for obj in filter(None, [*older, newest]):
            row = layout.row(align=True)
            row.label(text=obj.name)
            row.prop(obj, "hide_viewport", text="", emboss=False)
        if newest:
            row = layout.row(align=True)
            row.operator("floorplan.scale_reference", icon="DRIVER_DISTANCE")
            row.operator("floorplan.remove_reference", text="", icon="X")
            column = layout.column(align=True)
            column.prop(newest, "location", index=0, text="X")
            column.prop(newest, "location", index=1, text="Y")
            column.prop(newest, "rotation_euler", index=2, text="Turn")
            column.prop(newest, "color", index=3, text="Opacity", slider=True)


CLASSES = [FLOORPLAN_PT_edit, FLOORPLAN_MT_storey, FLOORPLAN_PT_kept, FLOORPLAN_PT_reference]
