"""One row of each list."""

from typing import Any

import bpy

from ..drawing.gestures import GESTURES
from ..drawing.viewport import area_text
from ..properties.fields import title_of
from ..properties.room_types import building_of
from ..properties.storey import ZONE, leaf_names, storey_of
from ..scene.buildings import active_building
from ..scene.rooms import area_of, zone_totals
from ..scene.zones import folded_away
from ..status import status_of

INDENT = 1.5
DEEPEST_INDENT = 8


class _List(bpy.types.UIList):
    def draw_item(  # type: ignore[override]
        self, context: Any, layout: Any, data: Any, item: Any, icon: int, active: Any, key: str, index: int
    ) -> None:
        self.draw_row(layout, context, item, index)

    def draw_row(self, layout: Any, context: Any, item: Any, index: int) -> None:
        raise NotImplementedError


def _at_right(layout: Any, text: str) -> None:
    row = layout.row()
    row.alignment = "RIGHT"
    row.label(text=text)


class FLOORPLAN_UL_buildings(_List):
    def draw_row(self, layout: Any, context: Any, item: Any, index: int) -> None:
        layout.label(text=item.title or item.name, icon="HOME")


class FLOORPLAN_UL_storeys(_List):
    def draw_row(self, layout: Any, context: Any, item: Any, index: int) -> None:
        remark = " (basement)" if index < building_of(item).ground else " (attic)" * item.attic
        layout.label(text=f"Storey {index + 1}{remark}")
        count = sum(room.count for room in item.rooms if room.type != ZONE)
        count = count or len(item.planned)
        _at_right(layout, f"{count} rooms" if count != 1 else "1 room")


class FLOORPLAN_UL_rooms(_List):
    def draw_row(self, layout: Any, context: Any, item: Any, index: int) -> None:
        row = layout.row(align=True)
        conflicts = set(status_of(active_building(context.scene)).conflicts)
        row.alert = not conflicts.isdisjoint([item.name, *leaf_names(item)] if conflicts else ())
        row.separator(factor=INDENT * min(item.nesting, DEEPEST_INDENT))
        if item.type == ZONE:
            row.prop(item, "folded", text="", emboss=False, icon="RIGHTARROW" if item.folded else "DOWNARROW_HLT")
            row.prop(item, "name", text="", emboss=False)
            count, area = zone_totals(storey_of(item).rooms, index)
            _at_right(row, f"{area_text(context.scene, area)} ({count})")
        else:
            row.prop(
                item, "name", text="", emboss=False, icon="ERROR" if row.alert else "PINNED" if item.covers else "DOT"
            )
            _at_right(row, (f"{item.count} × " if item.count > 1 else "") + area_text(context.scene, area_of(item)))

    def filter_items(self, context: Any, data: Any, name: str) -> tuple[list[int], list[int]]:  # type: ignore[override]
        """A search looks inside folded zones too. The order is the tree's, so it is never sorted."""
        if self.filter_name:
            helper: Any = bpy.types.UI_UL_list
            return helper.filter_items_by_name(self.filter_name, self.bitflag_filter_item, data.rooms), []
        return [0 if hidden else self.bitflag_filter_item for hidden in folded_away(data.rooms)], []


class FLOORPLAN_UL_units(_List):
    def draw_row(self, layout: Any, context: Any, item: Any, index: int) -> None:
        layout.prop(item, "name", text="", emboss=False, icon="HOME")
        share = item.share / sum(unit.share for unit in active_building(context.scene).units)
        _at_right(layout, f"{share:.0%}, {area_text(context.scene, item.area)}")


class FLOORPLAN_UL_room_types(_List):
    def draw_row(self, layout: Any, context: Any, item: Any, index: int) -> None:
        layout.prop(item, "name", text="", emboss=False, icon="USER")
        _at_right(layout, f"like {title_of(item.like).lower()}")


class FLOORPLAN_UL_furniture_rules(_List):
    def draw_row(self, layout: Any, context: Any, item: Any, index: int) -> None:
        layout.label(text=title_of(item.model) or "?")
        _at_right(layout, f"1 in {area_text(context.scene, item.per_area)}" if item.per_area else f"{item.count} ×")


class FLOORPLAN_UL_links(_List):
    def draw_row(self, layout: Any, context: Any, item: Any, index: int) -> None:
        first, *others = (end.room or "?" for end in item.ends)
        layout.label(text=f"{first} – {' or '.join(others)}", icon=GESTURES[item.kind].icon)


class FLOORPLAN_UL_marks(_List):
    def draw_row(self, layout: Any, context: Any, item: Any, index: int) -> None:
        layout.label(text=title_of(item.use if item.kind == "outdoor" else item.kind), icon=GESTURES[item.kind].icon)


class FLOORPLAN_UL_planned(_List):
    def draw_row(self, layout: Any, context: Any, item: Any, index: int) -> None:
        row = layout.row(align=True)
        row.prop(item, "selected", text="")
        row.label(text=item.name)
        _at_right(row, area_text(context.scene, item.area))
        row.prop(item, "locked", text="", emboss=False, icon="LOCKED" if item.locked else "UNLOCKED")


CLASSES = [
    FLOORPLAN_UL_buildings,
    FLOORPLAN_UL_storeys,
    FLOORPLAN_UL_rooms,
    FLOORPLAN_UL_units,
    FLOORPLAN_UL_room_types,
    FLOORPLAN_UL_furniture_rules,
    FLOORPLAN_UL_links,
    FLOORPLAN_UL_marks,
    FLOORPLAN_UL_planned,
]
