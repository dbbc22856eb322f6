"""Every part of the brief, and how it is built."""

from typing import Any

from solver_core.for_blender.prices import PARTS
from solver_core.for_blender.records import room_type

from ...building.options import STYLES
from ..drawing.gestures import GESTURES
from ..drawing.overlay import active_gesture
from ..properties.building import FROM_FILE
from ..properties.fields import title_of
from ..properties.prices import SHOWN_RULES
from ..properties.storey import ZONE
from ..scene.buildings import active_level, active_of, active_storey
from . import engine, large, room_types
from .sidebar import BuildingPanel, draw_table, listed
from .thumbnails import style_icon

ROOM_TOOLS = ("room", "pin", "size", "edges", "connect", "open", "apart", "erase")
MARK_TOOLS = ("entrance", "window", "party_wall", "stairs", "hole", "duct", "pillar", "wall", "void", "outdoor")
MOST_POINTS_SHOWN = 12


def _tool_button(layout: Any, context: Any, gesture: str) -> None:
    held = active_gesture(context) == gesture
    button = layout.operator("floorplan.pick_tool", text=title_of(gesture), icon=GESTURES[gesture].icon, depress=held)
    button.gesture = gesture


def _draw_tools(layout: Any, context: Any, gestures: tuple[str, ...]) -> None:
    grid = layout.grid_flow(row_major=True, columns=2, even_columns=True, align=True)
    for gesture in gestures:
        _tool_button(grid, context, gesture)


def _draw_pair(layout: Any, owner: Any, name: str, label: str, words: tuple[str, str]) -> None:
    column = layout.column(align=True)
    if label:
        column.label(text=label)
    row = column.row(align=True)
    for index, word in enumerate(words):
        row.prop(owner, name, index=index, text=word)


def _selected_room(building: Any) -> Any:
    storey = active_storey(building)
    return active_of(storey.rooms, storey.room_index)


class FLOORPLAN_PT_rooms(BuildingPanel):
    bl_label = "Rooms"
    bl_options = set()
    bl_order = 2

    def draw_building(self, layout: Any, context: Any, building: Any) -> None:
        _draw_tools(layout, context, ROOM_TOOLS)
        if active_gesture(context) == "room":
            layout.prop(context.window_manager.floorplan, "room_type")
        if not building.variants:
            layout.operator_menu_enum("floorplan.trace_room", "type", icon="GREASEPENCIL")
        elif not active_storey(building).rooms:
            layout.operator("floorplan.list_rooms", icon="LINENUMBERS_ON")
        buttons = listed(layout, active_storey(building), "rooms", rows=5)
        buttons.operator_menu_enum("floorplan.add_room", "type", text="", icon="ADD")
        buttons.operator("floorplan.add_named_room", text="", icon="SORTALPHA")
        buttons.operator("floorplan.remove_item", text="", icon="REMOVE").list = "rooms"
        buttons.separator()
        buttons.operator("floorplan.move_room", text="", icon="TRIA_UP").step = -1
        buttons.operator("floorplan.move_room", text="", icon="TRIA_DOWN").step = 1
        if not (room := _selected_room(building)):
            return
        column = layout.column(align=True)
        row = column.row(align=True)
        row.prop(room, "type", text="")
        if room.type != ZONE:
            row.prop(room, "count")
            if room.own_type or building.room_types:
                column.prop(room, "own_type", text="", placeholder="Own type", icon="USER")
        row = column.row(align=True)
        if room.use_area_range:
            row.prop(room, "area_range_shown", text="")
        else:
            row.prop(room, "area_shown", text="Area" if room.area else "Area (automatic)")
        row.prop(room, "use_area_range", text="", icon="ARROW_LEFTRIGHT")
        row = layout.row(align=True)
        row.operator("floorplan.add_zone", icon="GROUP")
        row.operator("floorplan.nest_room", text="", icon="BACK").out = True
        row.operator("floorplan.nest_room", text="", icon="FORWARD")


class FLOORPLAN_PT_constraints(BuildingPanel):
    bl_label = "Constraints"
    bl_parent_id = "FLOORPLAN_PT_rooms"

    def draw_building(self, layout: Any, context: Any, building: Any) -> None:
        if not (room := _selected_room(building)):
            layout.label(text="Add a room first.")
            return
        _draw_pair(layout, room, "size_shown", "Target Size", ("X", "Y"))
        for name, label in ("width_shown", "Width"), ("depth_shown", "Depth"), ("aspect", "Aspect"):
            _draw_pair(layout, room, name, label, ("Min", "Max"))
        layout.prop(room, "use_near")
        if room.use_near:
            _draw_pair(layout, room, "near_shown", "", ("X", "Y"))
        column = layout.column(align=True)
        for index, point in enumerate(room.covers):
            row = column.row(align=True)
            row.prop(point, "xy_shown", text="")
            row.operator("floorplan.edit_covers", text="", icon="X").remove = index
        column.operator("floorplan.edit_covers", text="Add a Point to Cover", icon="PINNED")
        column = layout.column(align=True)
        column.label(text="Facing")
        column.grid_flow(row_major=True, columns=4, even_columns=True, align=True).prop(room, "facing")
        column = layout.column()
        column.use_property_split = True
        for name in "edges", "daylight", "stair" if room_type(room.type).flight else "span", "nesting", "duct":
            column.prop(room, name)


class FLOORPLAN_PT_links(BuildingPanel):
    bl_label = "Links"
    bl_parent_id = "FLOORPLAN_PT_rooms"

    def draw_building(self, layout: Any, context: Any, building: Any) -> None:
        storey = active_storey(building)
        buttons = listed(layout, storey, "links")
        buttons.operator("floorplan.add_link", text="", icon="ADD")
        buttons.operator("floorplan.remove_item", text="", icon="REMOVE").list = "links"
        if not (link := active_of(storey.links, storey.link_index)):
            return
        layout.row().prop(link, "kind", expand=True)
        column = layout.column(align=True)
        for index, end in enumerate(link.ends if link.kind == "connect" else link.ends[:2]):
            row = column.row(align=True)
            row.prop(end, "room", text="")
            if index > 1:
                row.operator("floorplan.edit_choices", text="", icon="X").remove = index
        if link.kind == "connect":
            column.operator("floorplan.edit_choices", text="Or Another Room", icon="ADD")


class FLOORPLAN_PT_marks(BuildingPanel):
    bl_label = "Entrance, Windows and Marks"
    bl_order = 3

    def draw_building(self, layout: Any, context: Any, building: Any) -> None:
        _draw_tools(layout, context, MARK_TOOLS)
        storey = active_storey(building)
        if mark := active_of(storey.marks, storey.mark_index):
            listed(layout, storey, "marks").operator("floorplan.remove_item", text="", icon="REMOVE").list = "marks"
            if mark.kind == "outdoor":
                layout.prop(mark, "use")
            column = layout.column(align=True)
            for point in mark.points[:MOST_POINTS_SHOWN]:
                column.row(align=True).prop(point, "xy_shown", text="")


class FLOORPLAN_PT_storeys(BuildingPanel):
    bl_label = "Storeys"
    bl_order = 4

    def draw_building(self, layout: Any, context: Any, building: Any) -> None:
        row = layout.row()
        row.template_list("FLOORPLAN_UL_storeys", "all", building, "storeys", building, "storey_index", rows=3)
        buttons = row.column(align=True)
        buttons.operator("floorplan.add_storey", text="", icon="ADD")
        buttons.operator("floorplan.add_basement", text="", icon="TRIA_DOWN_BAR")
        buttons.operator("floorplan.remove_storey", text="", icon="REMOVE")
        buttons.operator("floorplan.repeat_storey", text="", icon="DUPLICATE")
        layout.use_property_split = True
        storey = active_storey(building)
        layout.prop(storey, "outline", placeholder="As below" if active_level(building) else "")
        layout.prop(storey, "height_shown")
        layout.prop(storey, "use")
        if storey.attic or active_level(building) == len(building.storeys) - 1:
            layout.prop(storey, "attic")
        layout.prop(building, "ground")


STYLES_A_ROW, STYLE_ICON_SCALE = 3, 3


class FLOORPLAN_PT_look(BuildingPanel):
    bl_label = "Style and Furniture"
    bl_order = 5

    def draw_building(self, layout: Any, context: Any, building: Any) -> None:
        grid = layout.grid_flow(row_major=True, columns=STYLES_A_ROW, even_columns=True, align=True)
        for style in STYLES:
            cell = grid.column(align=True)
            cell.template_icon(style_icon(style), scale=STYLE_ICON_SCALE)
            cell.prop_enum(building, "style", style)
        layout.prop_enum(building, "style", FROM_FILE)
        layout.use_property_split = True
        for name in *(["style_file"] if building.style == FROM_FILE else []), "variation", "roof", "ridge":
            layout.prop(building, name)
        for name in "pitch", "overhang":
            row = layout.row(align=True, heading=name.title())
            row.prop(building, f"use_{name}", text="")
            row.prop(building, name, text="")
        layout.row(align=True).prop_menu_enum(building, "gables")
        column = layout.column(align=True)
        for name in "site", "lights", "open_doors", "furnish":
            column.prop(building, name)
        column = layout.column()
        column.active = building.furnish
        column.prop(building, "density")
        column.prop(building, "library")
        layout.operator_menu_enum("floorplan.set_up_picture", "view", icon="OUTLINER_OB_CAMERA")


class FLOORPLAN_PT_building(BuildingPanel):
    bl_label = "Building"
    bl_order = 6

    def draw_building(self, layout: Any, context: Any, building: Any) -> None:
        column = layout.column()
        column.use_property_split = True
        column.prop(building, "title", placeholder=building.name)
        for name in "use", "north", "seed", "effort":
            column.prop(building, name)
        column.prop(context.window_manager.floorplan, "show_overlay")
        column = layout.column(align=True)
        column.operator("floorplan.select_building", text="Select to Move", icon="EMPTY_ARROWS")
        column.operator("floorplan.draw_outline", text="Draw Another", icon="GREASEPENCIL").new_building = True
        column.operator("floorplan.use_selected", text="Another from Selected", icon="ADD").new_building = True
        column.operator("floorplan.remove_building", icon="X")


class FLOORPLAN_PT_dimensions(BuildingPanel):
    bl_label = "Dimensions"
    bl_parent_id = "FLOORPLAN_PT_building"

    def draw_building(self, layout: Any, context: Any, building: Any) -> None:
        draw_table(layout, building, "dimensions")


class FLOORPLAN_PT_rules(BuildingPanel):
    bl_label = "Planning Rules"
    bl_parent_id = "FLOORPLAN_PT_building"

    def draw_building(self, layout: Any, context: Any, building: Any) -> None:
        draw_table(layout, building, "rules")


class FLOORPLAN_PT_prices(BuildingPanel):
    bl_label = "Prices"
    bl_parent_id = "FLOORPLAN_PT_building"

    def draw_building(self, layout: Any, context: Any, building: Any) -> None:
        layout.operator("floorplan.reset_prices", icon="LOOP_BACK")
        for part in PARTS:
            column = layout.column(align=True)
            heading = column.row()
            heading.label(text=title_of(part))
            heading.prop(building.weights, part, text="Weight")
            column.separator()
            for rule in SHOWN_RULES:
                if rule.part == part:
                    column.prop(building.prices, rule.name)


class FLOORPLAN_PT_files(BuildingPanel):
    bl_label = "Import and Export"
    bl_order = 7

    def draw_building(self, layout: Any, context: Any, building: Any) -> None:
        column = layout.column(align=True)
        column.operator("floorplan.import_file", icon="IMPORT")
        column.operator("floorplan.export_brief", icon="EXPORT")
        column.operator("floorplan.export_plan", icon="EXPORT")


CLASSES = [
    *large.CLASSES,
    FLOORPLAN_PT_rooms,
    FLOORPLAN_PT_constraints,
    FLOORPLAN_PT_links,
    *room_types.CLASSES,
    FLOORPLAN_PT_marks,
    FLOORPLAN_PT_storeys,
    FLOORPLAN_PT_look,
    FLOORPLAN_PT_building,
    FLOORPLAN_PT_dimensions,
    FLOORPLAN_PT_rules,
    FLOORPLAN_PT_prices,
    FLOORPLAN_PT_files,
    *engine.CLASSES,
]
