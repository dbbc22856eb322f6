"""The common path: an outline, a list of rooms, Generate."""

from typing import Any

from solver_core import InputError
from solver_core.for_blender.records import USES

from ..drawing.viewport import area_text
from ..properties.storey import kind_of
from ..scene.buildings import FORMAT, NEWER, active_building, active_level, active_storey
from ..scene.rooms import area_asked, area_available
from ..status import status_of
from .sidebar import SidebarPanel, paragraph, remarks

OVERFULL = 1.1
"""Targets give way a little, so only this much more than the floor is shown in red."""


class FLOORPLAN_PT_main(SidebarPanel):
    bl_label = "Floorplan"
    bl_order = 0

    def draw(self, context: Any) -> None:
        layout: Any = self.layout
        building = active_building(context.scene)
        if len(context.scene.floorplan.buildings) > 1:
            settings = context.scene.floorplan
            layout.template_list(
                "FLOORPLAN_UL_buildings", "", settings, "buildings", settings, "building_index", rows=2
            )
        if building is None:
            _draw_start(layout, context)
        elif building.format > FORMAT:
            paragraph(layout, context, NEWER, "ERROR")
        else:
            _draw_brief(layout, context, building)
            _draw_generate(layout, context, building)


def _draw_start(layout: Any, context: Any) -> None:
    paragraph(layout, context, "Start with the outer walls.")
    row = layout.row()
    row.scale_y = 1.6
    row.operator("floorplan.draw_outline", icon="GREASEPENCIL")
    column = layout.column(align=True)
    column.operator("floorplan.use_selected", icon="RESTRICT_SELECT_OFF")
    column.operator_menu_enum("floorplan.apply_preset", "preset", text="Start from a Preset", icon="PRESET")
    column.operator("floorplan.import_file", icon="IMPORT")


def _draw_brief(layout: Any, context: Any, building: Any) -> None:
    column = layout.column(align=True)
    row = column.split(factor=0.5, align=True)
    row.operator("floorplan.draw_outline", text="Redraw Outline")
    row.operator("floorplan.edit_outline", depress=context.mode.startswith("EDIT"))
    row = column.split(factor=0.5, align=True)
    row.operator("floorplan.use_selected")
    row.operator_menu_enum("floorplan.apply_preset", "preset", text="Room Presets")
    if len(building.storeys) > 1:
        layout.template_list("FLOORPLAN_UL_storeys", "", building, "storeys", building, "storey_index", rows=2)
    try:
        floor = area_available(building, active_level(building))
    except InputError as error:
        paragraph(layout, context, str(error), "ERROR")
        return
    asked, whole = area_asked(active_storey(building)), area_text(context.scene, floor)
    if asked:
        row = layout.row()
        row.alert = asked > OVERFULL * floor
        row.label(text=f"{area_text(context.scene, asked)} asked of {whole}", icon="ERROR" if row.alert else "NONE")
    elif USES[kind_of(building, active_storey(building))].units:
        paragraph(layout, context, f"{whole}. Generate fills it with the mix of units unless you list rooms.")
    elif building.variants:
        layout.label(text=whole)
    else:
        paragraph(layout, context, f"{whole}. Generate chooses the rooms unless you list some.")


def _draw_generate(layout: Any, context: Any, building: Any) -> None:
    status = status_of(building)
    row = layout.row(align=True)
    row.scale_y = 1.6
    if status.share is None:
        split = row.split(factor=0.76, align=True)
        if building.variants:
            split.operator("floorplan.generate", text="Update", icon="FILE_REFRESH").stay_close = True
        else:
            split.operator("floorplan.generate", icon="HOME")
        split.prop(building, "live", toggle=True)
    else:
        # The bar is too short for a storey and a zone.
        stage, _, zone = status.words.partition(", ")
        row.progress(factor=status.share, text=stage[:1].upper() + stage[1:])
        row.operator("floorplan.cancel", text="", icon="X")
        if zone:
            layout.label(text=zone, icon="GROUP")
    if building.variants:
        layout.operator("floorplan.new_layout", icon="HOME")
        layout.row().prop(building, "view", expand=True)
    if status.failure:
        box = layout.box()
        heading = box.row()
        heading.alert = True
        heading.label(text="That did not work", icon="ERROR")
        paragraph(box, context, status.failure)
    remarks(layout, context, status.warnings, boxed=True)


CLASSES = [FLOORPLAN_PT_main]
