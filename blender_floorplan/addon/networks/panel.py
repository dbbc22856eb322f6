"""The panel of levels, facilities and streets. It comes last, and starts closed."""

from typing import Any

import bpy

from ..panels.sidebar import SidebarPanel, draw_table, paragraph
from ..properties.fields import title_of
from ..scene.buildings import active_of
from ..status import status_of
from .design_operator import NEWER
from .settings import CORRIDOR_RULES, FORMAT, MARKS_OF, PENALISED, STREET_RULES, active_design

SETTINGS = {
    "level": ("topology", "storeys", "locks"),
    "facility": ("storeys", "direct"),
    "streets": ("traffic",),
}


class FLOORPLAN_UL_design_rows(bpy.types.UIList):
    def draw_item(self, context: Any, layout: Any, design: Any, row: Any, icon: int, active: Any, key: str) -> None:  # type: ignore[override]
        split = layout.split(factor=0.55)
        split.prop(row, "name", text="", emboss=False)
        if design.name == "streets":
            split.label(text=f"range {row.coverage}")
        else:
            form = "shape" if row.shape.strip() else "{}×{}".format(*row.size)
            count = "–".join(dict.fromkeys(map(str, (row.least, row.most))))
            split.label(text=f"{form}, {count}" if row.use_count else form)


class FLOORPLAN_UL_design_marks(bpy.types.UIList):
    def draw_item(self, context: Any, layout: Any, design: Any, mark: Any, icon: int, active: Any, key: str) -> None:  # type: ignore[override]
        split = layout.split(factor=0.35)
        split.label(text=title_of(mark.kind))
        split.label(text=mark.object.name if mark.object and mark.object.users_scene else "Deleted")


class FLOORPLAN_PT_networks(SidebarPanel):
    bl_label = "Levels, Facilities, Streets"
    bl_order = 20
    bl_options = {"DEFAULT_CLOSED"}

    def draw(self, context: Any) -> None:
        layout: Any = self.layout
        layout.row().prop(context.scene.floorplan_networks, "use", expand=True)
        design = active_design(context.scene)
        if design and design.format > FORMAT:
            paragraph(layout, context, NEWER, "ERROR")
            return
        column = layout.column(align=True)
        if design is None:
            column.operator("floorplan.start_design", icon="MESH_PLANE")
        column.operator("floorplan.start_design", text="Use Selected", icon="RESTRICT_SELECT_OFF").use_selected = True
        row = column.row(align=True)
        row.operator("floorplan.import_spec")
        if design:
            row.operator("floorplan.export_spec")
            _draw_settings(layout, design)
            _draw_generate(layout, context, design)
            for title, draw in ((title, draw) for title, uses, draw in SECTIONS if design.name in uses):
                header, body = layout.panel(f"floorplan_{draw.__name__}")
                header.label(text=title)
                if body:
                    draw(body, design)


def _form(layout: Any) -> Any:
    column = layout.column()
    column.use_property_split, column.use_property_decorate = True, False
    return column


def _draw_settings(layout: Any, design: Any) -> None:
    column = _form(layout)
    for key in (
        "title",
        "outline",
        "own_mesh",
        *["cell_shown"] * (not design.own_mesh),
        *SETTINGS[design.name],
        "effort",
        "seed",
    ):
        column.prop(design, key)


def _draw_generate(layout: Any, context: Any, design: Any) -> None:
    status, button = status_of(design), layout.row(align=True)
    button.scale_y = 1.6
    if status.share is None:
        button.operator("floorplan.generate_design", icon="PLAY")
    else:
        button.progress(text=status.words.capitalize(), factor=status.share)
        button.operator("floorplan.cancel", icon="X", text="")
    for text, icon in (status.failure, "ERROR"), *((warning, "INFO") for warning in status.warnings):
        if text:
            paragraph(layout.box(), context, text, icon)
    if design.name == "streets" and design.street_files:
        layout.operator("floorplan.export_streets", icon="EXPORT")


def _draw_marks(layout: Any, design: Any) -> None:
    column = layout.column(align=True)
    for kind in MARKS_OF[design.name]:
        row = column.row(align=True)
        row.operator("floorplan.place_mark", text=title_of(kind)).kind = kind
        row.operator("floorplan.mark_selected", text="", icon="RESTRICT_SELECT_OFF").kind = kind
    if design.marks:
        row = layout.row()
        row.template_list("FLOORPLAN_UL_design_marks", "", design, "marks", design, "mark_index", rows=2)
        row.operator("floorplan.remove_network_mark", text="", icon="REMOVE")


def _draw_rows(layout: Any, design: Any, name: str) -> Any:
    """Returns the selected one, if there is any."""
    row = layout.row()
    row.template_list("FLOORPLAN_UL_design_rows", "", design, name, design, "row_index", rows=3)
    buttons = row.column(align=True)
    buttons.operator("floorplan.add_design_row", text="", icon="ADD")
    buttons.operator("floorplan.remove_design_row", text="", icon="REMOVE")
    return active_of(design.rows, design.row_index)


def _draw_rules(layout: Any, rules: Any, keys: tuple[str, ...]) -> None:
    column = _form(layout)
    for key in keys:
        column.prop(rules, key)
        if getattr(rules, key) == PENALISED:
            column.prop(rules, f"{key}_penalty")


def _draw_templates(layout: Any, design: Any) -> None:
    if template := _draw_rows(layout, design, "templates"):
        column = _form(layout)
        form = ["shape"] if template.shape.strip() else ["size", "shape"]
        count = ["use_count", "least", "most"] if template.use_count else ["use_count"]
        for key in form + count + (["role"] if design.name == "level" else ["type", "needs_window"]):
            column.prop(template, key)
        column.prop_search(template, "dressing", bpy.data, "collections")


def _draw_levels(layout: Any, design: Any) -> None:
    if level := _draw_rows(layout, design, "levels"):
        column = _form(layout)
        for key in "coverage", "subdivide", "width_shown", "smoothing_shown":
            column.prop(level, key)
        _draw_rules(layout, level.rules, STREET_RULES)


def _draw_corridors(layout: Any, design: Any) -> None:
    _draw_rules(layout, design.rules, CORRIDOR_RULES)


def _draw_dimensions(layout: Any, design: Any) -> None:
    draw_table(layout, design, "dimensions")
    layout.prop(design, "use_player")
    if design.use_player:
        draw_table(layout, design, "player")


SECTIONS = (
    ("Marks", ("level", "facility", "streets"), _draw_marks),
    ("Templates", ("level", "facility"), _draw_templates),
    ("Levels of Streets", ("streets",), _draw_levels),
    ("Corridors", ("facility",), _draw_corridors),
    ("Dimensions", ("level", "facility"), _draw_dimensions),
)
"""Each with the uses that show it."""

CLASSES = [FLOORPLAN_UL_design_rows, FLOORPLAN_UL_design_marks, FLOORPLAN_PT_networks]
