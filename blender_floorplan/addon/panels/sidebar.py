"""The base classes of the sidebar's panels, and the paragraphs, tables and lists that they draw."""

import textwrap
from collections.abc import Sequence
from typing import Any

import bpy

from solver_core import InputError

from ..properties.tables import TABLES, properties_to_show
from ..scene.buildings import FORMAT, active_building

CHARACTER_PIXELS = 6.4
MARGIN_PIXELS = 60
ICON_CHARACTERS = 3
LEAST_LINE_CHARACTERS = 12
LINE_SPACING = 0.8
MOST_REMARKS = 12


class SidebarPanel(bpy.types.Panel):
    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"
    bl_category = "Floorplan"


class BuildingPanel(SidebarPanel):
    """This panel shows once there is a building, and starts closed."""

    bl_options = {"DEFAULT_CLOSED"}

    @classmethod
    def poll(cls, context: Any) -> bool:
        building = active_building(context.scene)
        return building is not None and building.format <= FORMAT

    def draw(self, context: Any) -> None:
        layout: Any = self.layout
        layout.use_property_decorate = False
        self.draw_building(layout, context, active_building(context.scene))

    def draw_building(self, layout: Any, context: Any, building: Any) -> None:
        raise NotImplementedError


class PlanPanel(BuildingPanel):
    """This panel shows once the building has a plan."""

    @classmethod
    def poll(cls, context: Any) -> bool:
        return super().poll(context) and bool(active_building(context.scene).variants)

    def draw(self, context: Any) -> None:
        try:
            super().draw(context)
        except InputError as error:
            paragraph(self.layout, context, str(error), "ERROR")


def paragraph(layout: Any, context: Any, text: str, icon: str = "NONE") -> None:
    """Draw the text in lines that fit the sidebar, since labels do not wrap by themselves."""
    width = (context.region.width / context.preferences.system.ui_scale - MARGIN_PIXELS) / CHARACTER_PIXELS
    width -= ICON_CHARACTERS * (icon != "NONE")
    column = layout.column(align=True)
    column.scale_y = LINE_SPACING
    lines = [line for part in text.splitlines() for line in textwrap.wrap(part, max(int(width), LEAST_LINE_CHARACTERS))]
    for number, line in enumerate(lines):
        column.label(text=line, icon=icon if number == 0 or icon == "NONE" else "BLANK1")


def remarks(layout: Any, context: Any, texts: Sequence[str], *, boxed: bool = False) -> None:
    """Draw only the first few remarks, since a large building may have hundreds."""
    for text in texts[:MOST_REMARKS]:
        paragraph(layout.box() if boxed else layout, context, text, "INFO")
    if len(texts) > MOST_REMARKS:
        layout.label(text=f"And {len(texts) - MOST_REMARKS} more.")


def draw_table(layout: Any, building: Any, key: str) -> None:
    table, column = getattr(building, key), layout.column(align=True)
    # The player has a place of its own.
    for name in (name for name in TABLES[key].model_fields if name not in TABLES or key != "dimensions"):
        row = column.row(align=True)
        for number, one in enumerate(properties_to_show(table, name)):
            cell = row.row(align=True)
            cell.active = not number or getattr(table, f"use_{name}")
            cell.prop(table, one, **{"text": ""} if number else {})


def listed(layout: Any, owner: Any, name: str, rows: int = 3) -> Any:
    """Draw the list `name`, and return the column beside it for its buttons."""
    row = layout.row()
    row.template_list(f"FLOORPLAN_UL_{name}", "", owner, name, owner, f"{name.removesuffix('s')}_index", rows=rows)
    return row.column(align=True)
