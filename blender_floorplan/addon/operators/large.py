"""Editing what only large buildings have: zones, the mix of units, and storeys that repeat."""

from typing import Any

from bpy.props import BoolProperty, IntProperty

from solver_core import InputError
from solver_core.for_blender.records import MAX_STOREYS, StoreyBrief, unused_name

from ..properties.storey import ZONE
from ..scene.buildings import active_level, active_storey
from ..scene.gathering import brief_of
from ..scene.loading import load_storey
from ..scene.rooms import new_room
from ..scene.zones import enclose, nest, unnest
from .scene_operator import BuildingOperator

HOTEL_ROOM_M2 = 26


class RowOperator(BuildingOperator):
    """Acts on the selected row of the room list."""

    @classmethod
    def obstacle(cls, building: Any) -> str | None:
        return None if active_storey(building).rooms else "Add a room first"

    def act(self, context: Any, building: Any) -> None:
        storey = active_storey(building)
        self.edit(storey, min(storey.room_index, len(storey.rooms) - 1))

    def edit(self, storey: Any, index: int) -> None:
        raise NotImplementedError


class FLOORPLAN_OT_add_zone(RowOperator):
    """Make a zone round the selected room or zone. Rooms that are added while it is selected go into it"""

    bl_idname = "floorplan.add_zone"
    bl_label = "New Zone"

    def edit(self, storey: Any, index: int) -> None:
        new_room(storey, ZONE)
        enclose(storey, index, len(storey.rooms) - 1)


class FLOORPLAN_OT_nest_room(RowOperator):
    """Move the selected room or zone into the zone above it, or out of its own"""

    bl_idname = "floorplan.nest_room"
    bl_label = "Move In or Out"

    out: BoolProperty(name="Out", description="Move it out of its zone", options={"SKIP_SAVE"})

    def edit(self, storey: Any, index: int) -> None:
        (unnest if self.out else nest)(storey, index)


class FLOORPLAN_OT_add_unit(BuildingOperator):
    """Add a kind of flat or hotel room to the mix"""

    bl_idname = "floorplan.add_unit"
    bl_label = "Add Unit"

    def act(self, context: Any, building: Any) -> None:
        is_hotel = building.use == "hotel"
        name = unused_name("room" if is_hotel else "flat", building.units.keys())
        unit = building.units.add()
        unit.name, building.unit_index = name, len(building.units) - 1
        if is_hotel:
            unit.area = HOTEL_ROOM_M2


class FLOORPLAN_OT_remove_unit(BuildingOperator):
    """Remove the selected kind from the mix. With none, the mix is a usual one"""

    bl_idname = "floorplan.remove_unit"
    bl_label = "Remove Unit"

    @classmethod
    def obstacle(cls, building: Any) -> str | None:
        return None if building.units else "The mix is empty"

    def act(self, context: Any, building: Any) -> None:
        building.units.remove(min(building.unit_index, len(building.units) - 1))
        building.unit_index = max(building.unit_index - 1, 0)


class FLOORPLAN_OT_repeat_storey(BuildingOperator):
    """Put copies of the selected storey above it, with its rooms and marks but without its entrance"""

    bl_idname = "floorplan.repeat_storey"
    bl_label = "Repeat Storey"

    times: IntProperty(name="Times", description="How many copies", default=1, min=1, max=MAX_STOREYS, soft_max=40)

    def invoke(self, context: Any, event: Any) -> Any:
        return context.window_manager.invoke_props_dialog(self)

    def act(self, context: Any, building: Any) -> None:
        level, storeys = active_level(building), building.storeys
        if len(storeys) + self.times > MAX_STOREYS:
            raise InputError(f"The limit is {MAX_STOREYS} storeys, so at most {MAX_STOREYS - len(storeys)} more fit.")
        marked_holes = [mark for mark in storeys[level].marks if mark.kind == "hole"]
        given = brief_of(building).storeys[level]
        inner_doors = tuple(door for door in given.keep.doors if level > building.ground or None not in door.rooms)
        if inner_doors != given.keep.doors:
            given = given.model_copy(update={"keep": given.keep.model_copy(update={"doors": inner_doors})})
        data = given.model_dump(exclude_unset=True, exclude={"entrance", "holes"})
        storeys[level].attic = False
        # The outline's own courtyards come with the outline, and only the marked ones need copying.
        copy = StoreyBrief.model_validate(data | ({"holes": given.holes[-len(marked_holes) :]} if marked_holes else {}))
        for _ in range(self.times):
            load_storey(storeys.add(), copy)
            storeys[-1].attic = False
            storeys.move(len(storeys) - 1, level + 1)
        storeys[level + self.times].attic = given.attic
        building.ground += self.times * (level < building.ground)
        building.storey_index = level + self.times


CLASSES = [
    FLOORPLAN_OT_add_zone,
    FLOORPLAN_OT_nest_room,
    FLOORPLAN_OT_add_unit,
    FLOORPLAN_OT_remove_unit,
    FLOORPLAN_OT_repeat_storey,
]
