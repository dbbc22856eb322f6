"""One row of each list."""

from typing import Any

import bpy

from ..drawing.gestures import GESTURES
from ..drawing.viewport import area_text
from ..properties.fields import title_of
from ..properties.storey import ZONE, leaf_names
from ..scene.buildings import active_building
from ..scene.rooms import area_of
from ..status import status_of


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
        layout.label(text=f"Storey {index + 1}")
        count = sum(len(leaf_names(room)) for room in item.rooms)
        _at_right(layout, f"{count} rooms" if count != 1 else "1 room")


class FLOORPLAN_UL_rooms(_List):
    def draw_row(self, layout: Any, context: Any, item: Any, index: int) -> None:
        row = layout.row(align=True)
        row.alert = not set(status_of(active_building(context.scene)).conflicts).isdisjoint(leaf_names(item))
        for _ in range(item.nesting):
            row.label(icon="BLANK1")
        icon = "ERROR" if row.alert else "GROUP" if item.type == ZONE else "PINNED" if item.covers else "DOT"
        row.prop(item, "name", text="", emboss=False, icon=icon)
        if item.type != ZONE:
            _at_right(row, (f"{item.count} × " if item.count > 1 else "") + area_text(context.scene, area_of(item)))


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
    FLOORPLAN_UL_links,
    FLOORPLAN_UL_marks,
    FLOORPLAN_UL_planned,
]
