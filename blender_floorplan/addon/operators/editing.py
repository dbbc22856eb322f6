"""The operators that start a building, and change its outline, its storeys and its prices."""

from typing import Any

import bpy
from bpy.props import BoolProperty, EnumProperty
from mathutils import Matrix, Vector

from solver_core import InputError
from solver_core.for_blender.records import MAX_STOREYS, room_type

from ...datablocks.units import units_per_metre
from ..presets import fitted, presets
from ..presets.large import large_presets, recounted
from ..properties.fields import title_of
from ..properties.prices import reset_prices
from ..properties.room_types import AUTOMATIC
from ..properties.storey import OUTLINE_TYPES
from ..scene.buildings import (
    active_level,
    adopt_outline,
    floor_matrix,
    new_building,
    outline_object,
    replace_outline,
    rooted,
)
from ..scene.loading import add_mark, load_brief, load_kind, load_programme
from ..scene.outlines import footprint_of
from ..scene.rooms import area_available, remove_room, suggest_rooms
from . import large
from .scene_operator import BuildingOperator, SceneOperator, warm_worker

SUGGESTED = "suggested"
CARRIED_UP = ("hole", "duct", "pillar", "wall", "party_wall")
PRESET_CHOICES = [
    (SUGGESTED, "Suggested", "The usual rooms for a floor of this size"),
    *(
        (key, brief.name or title_of(key), ", ".join(room.name for storey in brief.storeys for room in storey.leaves()))
        for key, brief in presets().items()
    ),
    *(
        (
            key,
            brief.name or title_of(key),
            f"{title_of(brief.building)}, {len(brief.storeys)} storey{'s' * (len(brief.storeys) > 1)}",
        )
        for key, brief in large_presets().items()
    ),
]


class FLOORPLAN_OT_use_selected(SceneOperator):
    """Take the active mesh, curve or Grease Pencil object, seen from above, as the selected storey's outline"""

    bl_idname = "floorplan.use_selected"
    bl_label = "Use Selected"

    new_building: BoolProperty(name="New Building", description="Start another building", options={"SKIP_SAVE"})

    @classmethod
    def poll(cls, context: Any) -> bool:
        cls.poll_message_set("Select a mesh, curve or Grease Pencil object")
        obj = context.active_object
        return bool(obj) and obj.type in OUTLINE_TYPES and "floorplan_part" not in obj

    def act(self, context: Any, building: Any) -> None:
        obj = context.active_object
        if building is None or self.new_building:
            ground = Matrix.Translation(obj.matrix_world.translation) @ Matrix.Scale(units_per_metre(context.scene), 4)
            footprint_of(obj, ground.inverted() @ obj.matrix_world)
            lowest = min((obj.matrix_world @ Vector(corner)).z for corner in obj.bound_box)
            building = new_building(
                context.scene, location=Vector((ground.translation.x, ground.translation.y, lowest))
            )
        else:
            footprint_of(obj, floor_matrix(building, active_level(building)).inverted_safe() @ obj.matrix_world)
        adopt_outline(building, active_level(building), obj)
        if obj.type == "MESH" and obj.data.polygons:
            obj.display_type, obj.hide_render = "WIRE", True  # It would hide the house.
        warm_worker()


class FLOORPLAN_OT_apply_preset(SceneOperator):
    """Replace the rooms with a ready list, scaled to fill the outline. Without an outline, start a building"""

    bl_idname = "floorplan.apply_preset"
    bl_label = "Preset"
    bl_property = "preset"

    preset: EnumProperty(name="Preset", description="The list of rooms", items=PRESET_CHOICES)

    def act(self, context: Any, building: Any) -> None:
        if building is None:
            if self.preset == SUGGESTED:
                raise InputError("Rooms are suggested for an outline. Draw one first, or choose another preset.")
            brief = (presets() | large_presets())[self.preset]
            load_brief(new_building(context.scene), brief.model_copy(update={"name": None}))
        elif self.preset == SUGGESTED:
            suggest_rooms(building, range(len(building.storeys)))
        else:
            self._fill(building)
        warm_worker()

    def _fill(self, building: Any) -> None:
        """A preset of one storey goes on the selected storey; one of several goes on those from the ground up."""
        brief, is_large = (presets() | large_presets())[self.preset], self.preset in large_presets()
        storeys = brief.storeys
        first = active_level(building) if len(storeys) == 1 else building.ground
        areas = [area_available(building, min(first + at, len(building.storeys) - 1)) for at in range(len(storeys))]
        while len(building.storeys) < first + len(storeys):
            _add_storey(building)
        for at, (given, area) in enumerate(zip(storeys, areas)):
            if len(storeys) > 1:
                building.storeys[first + at].use = given.building or AUTOMATIC
            load_programme(building.storeys[first + at], (recounted if is_large else fitted)(given, area))
            if given.height:
                building.storeys[first + at].height = given.height
        # One storey of shops or offices does not change what the rest of a taller building is.
        if len(building.storeys) == len(storeys) or len(storeys) > 1:
            load_kind(building, brief)
            for key in brief.dimensions.model_fields_set:
                setattr(building.dimensions, key, getattr(brief.dimensions, key))
        else:
            building.storeys[first].use = AUTOMATIC if brief.building == building.use else brief.building


def _add_storey(building: Any, like: int = -1) -> Any:
    """At the end of the list, with the marks of one storey that run through the building."""
    marks = [(mark.kind, [point.xy[:] for point in mark.points]) for mark in building.storeys[like].marks]
    storey = building.storeys.add()
    for kind, points in marks:
        if kind in CARRIED_UP:
            add_mark(storey, kind, points)
    return storey


class FLOORPLAN_OT_remove_building(BuildingOperator):
    """Forget the building's brief and plans. What was built stays in the scene as ordinary objects"""

    bl_idname = "floorplan.remove_building"
    bl_label = "Remove Building"

    def act(self, context: Any, building: Any) -> None:
        settings = context.scene.floorplan
        building.view = "whole"
        for storey in building.storeys:
            replace_outline(storey, None)
        if building.root and not building.root.children:
            homes = [home for home in building.root.users_collection if home.get("floorplan_building")]
            bpy.data.batch_remove([building.root, *(home for home in homes if len(home.all_objects) == 1)])
        settings.buildings.remove(settings.buildings.find(building.name))
        settings.building_index = max(settings.building_index - 1, 0)


class FLOORPLAN_OT_select_building(BuildingOperator):
    """Select the building's empty, to move or turn the whole building"""

    bl_idname = "floorplan.select_building"
    bl_label = "Select Building"

    def act(self, context: Any, building: Any) -> None:
        _select_only(context, rooted(building))


class FLOORPLAN_OT_edit_outline(BuildingOperator):
    """Move the corners of the selected storey's outline in Edit Mode, or leave that mode"""

    bl_idname = "floorplan.edit_outline"
    bl_label = "Edit Outline"

    def act(self, context: Any, building: Any) -> None:
        outline = outline_object(building, active_level(building))
        outline.show_in_front = editing = outline.mode != "EDIT"
        _select_only(context, outline)
        if editing:
            bpy.ops.object.mode_set(mode="EDIT")


def _select_only(context: Any, obj: Any) -> None:
    context.view_layer.update()
    if obj.name not in context.view_layer.objects:
        raise InputError(f'"{obj.name}" is in a collection that this view layer excludes.')
    if context.mode != "OBJECT":
        bpy.ops.object.mode_set(mode="OBJECT")
    for other in context.selected_objects:
        other.select_set(False)
    obj.hide_viewport = False
    obj.hide_set(False)
    obj.select_set(True)
    context.view_layer.objects.active = obj


class StoreyAdder(BuildingOperator):
    @classmethod
    def obstacle(cls, building: Any) -> str | None:
        return f"The limit is {MAX_STOREYS} storeys" if len(building.storeys) >= MAX_STOREYS else None


class FLOORPLAN_OT_add_storey(StoreyAdder):
    """Add a storey on top, with the outline, courtyards, ducts and party walls of the one below"""

    bl_idname = "floorplan.add_storey"
    bl_label = "Add Storey"

    def act(self, context: Any, building: Any) -> None:
        _add_storey(building)
        below, top = building.storeys[-2:]
        top.attic, below.attic = below.attic, False
        building.storey_index = len(building.storeys) - 1


class FLOORPLAN_OT_add_basement(StoreyAdder):
    """Add a storey below the ground, with the outline, ducts and pillars of the lowest one"""

    bl_idname = "floorplan.add_basement"
    bl_label = "Add Basement"

    def act(self, context: Any, building: Any) -> None:
        storeys = building.storeys
        outline = storeys[0].outline
        _add_storey(building, like=0).outline, storeys[0].outline = outline, None
        storeys.move(len(storeys) - 1, 0)
        building.ground += 1
        building.storey_index = 0


class FLOORPLAN_OT_remove_storey(BuildingOperator):
    """Remove the selected storey from the brief"""

    bl_idname = "floorplan.remove_storey"
    bl_label = "Remove Storey"

    @classmethod
    def obstacle(cls, building: Any) -> str | None:
        return "A building needs one storey" if len(building.storeys) < 2 else None

    def act(self, context: Any, building: Any) -> None:
        level, storeys = active_level(building), building.storeys
        if level + 1 < len(storeys) and not storeys[level + 1].outline:
            storeys[level + 1].outline = storeys[level].outline
        replace_outline(storeys[level], None)
        storeys.remove(level)
        building.ground = min(building.ground - (level < building.ground), len(storeys) - 1)
        for number, storey in enumerate(storeys):
            for room in storey.rooms:
                room.span = min(room.span - (number < level < number + room.span), len(storeys) - number)
        if len(storeys) == 1:
            for at in reversed([at for at, room in enumerate(storeys[0].rooms) if room_type(room.type).shaft]):
                remove_room(storeys[0], at)
        building.storey_index = max(level - 1, 0)


class FLOORPLAN_OT_reset_prices(BuildingOperator):
    """Give every rule its usual price again. The weights stay"""

    bl_idname = "floorplan.reset_prices"
    bl_label = "Reset Prices"

    def act(self, context: Any, building: Any) -> None:
        reset_prices(building)


CLASSES = [
    FLOORPLAN_OT_use_selected,
    FLOORPLAN_OT_apply_preset,
    FLOORPLAN_OT_remove_building,
    FLOORPLAN_OT_select_building,
    FLOORPLAN_OT_edit_outline,
    FLOORPLAN_OT_add_storey,
    FLOORPLAN_OT_add_basement,
    FLOORPLAN_OT_remove_storey,
    FLOORPLAN_OT_reset_prices,
    *large.CLASSES,
]
