"""Iterating: variants with their scores, and locking or refining parts of a plan."""

from typing import Any

from ..properties.fields import title_of
from ..scene.buildings import active_storey
from ..scene.scoring import score_of
from ..scene.showing import shown_plan, shown_variant
from .sidebar import PlanPanel, remarks
from .thumbnails import icon_of

THUMBNAIL_ROWS = 4.5
THUMBNAILS_SHOWN = 6


class FLOORPLAN_PT_variants(PlanPanel):
    bl_label = "Variants"
    bl_options = set()
    bl_order = 1

    def draw_building(self, layout: Any, context: Any, building: Any) -> None:
        count, shown = len(building.variants), min(building.variant_index, len(building.variants) - 1)
        row = layout.row(align=True)
        row.operator("floorplan.previous_variant", text="", icon="TRIA_LEFT")
        middle = row.row()
        middle.alignment = "CENTER"
        middle.label(text=f"{shown + 1} of {count}, score {score_of(building, shown_variant(building)).total:.0f}")
        row.operator("floorplan.next_variant", text="", icon="TRIA_RIGHT")
        if count > 1:
            grid = layout.grid_flow(row_major=True, columns=2, even_columns=True)
            first = shown - shown % THUMBNAILS_SHOWN
            for index, variant in enumerate(building.variants[first : first + THUMBNAILS_SHOWN], first):
                cell = grid.column(align=True)
                cell.template_icon(icon_value=icon_of(variant.plan), scale=THUMBNAIL_ROWS)
                text = f"Score {score_of(building, variant).total:.0f}"
                cell.operator("floorplan.show_variant", text=text, depress=index == shown).index = index
        row = layout.split(factor=0.72, align=True)
        row.operator("floorplan.find_variants")
        row.prop(building, "variants_wanted", text="")


class FLOORPLAN_PT_score(PlanPanel):
    bl_label = "Score"
    bl_parent_id = "FLOORPLAN_PT_variants"

    def draw_building(self, layout: Any, context: Any, building: Any) -> None:
        column = layout.column(align=True)
        heading = column.split(factor=0.68)
        heading.label(text="Part")
        heading.label(text="Weight")
        for name, value in score_of(building, shown_variant(building)).parts.items():
            row = column.split(factor=0.68, align=True)
            row.progress(factor=value / 100, text=f"{title_of(name)} {value:.0f}")
            row.prop(building.weights, name, text="")


class FLOORPLAN_PT_adjust(PlanPanel):
    bl_label = "Lock and Re-solve"
    bl_parent_id = "FLOORPLAN_PT_variants"

    def draw_building(self, layout: Any, context: Any, building: Any) -> None:
        storey = active_storey(building)
        layout.template_list("FLOORPLAN_UL_planned", "", storey, "planned", storey, "planned_index", rows=5)
        column = layout.column(align=True)
        column.operator("floorplan.solve_unlocked", icon="UNLOCKED")
        column.operator("floorplan.refine_selected", icon="CHECKBOX_HLT")


class FLOORPLAN_PT_notes(PlanPanel):
    bl_label = "Notes"
    bl_parent_id = "FLOORPLAN_PT_variants"

    def draw_building(self, layout: Any, context: Any, building: Any) -> None:
        plan = shown_plan(building)
        texts = []
        for note in plan.notes:
            place = f"Storey {note.storey + 1}: " if note.storey is not None and len(plan.storeys) > 1 else ""
            texts.append(place + note.text)
        remarks(layout, context, texts)
        if not plan.notes:
            layout.label(text="Nothing had to give way.")


CLASSES = [FLOORPLAN_PT_variants, FLOORPLAN_PT_score, FLOORPLAN_PT_adjust, FLOORPLAN_PT_notes]
