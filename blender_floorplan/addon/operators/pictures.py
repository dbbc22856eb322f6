"""The operator that readies the scene for a picture of the building."""

from typing import Any

import bpy
from bpy.props import EnumProperty

from ...building.ownership import PART, PREFIX, STOREY
from ...building.staging import renderable
from ...render.views import CUT_AWAY, VIEWS, is_under, paint_sky, set_up
from ..properties.building import STOREY as STOREY_VIEW
from ..properties.building import WHOLE
from ..properties.fields import choices
from ..scene.buildings import active_level
from ..scene.showing import collection_of, own_objects
from .scene_operator import BuildingOperator

FOR_PICTURES = "floorplan_for_pictures"
"""This custom property marks the camera, sun and sky that the operator made, so that it uses them again."""
CUT_OFF = "floorplan_cut_off"
"""This one marks what a cut-away has disabled in renders, so that the next picture enables it again."""
TIPS = "From the street", "In the selected room, or in the best furnished", "From above, into the selected storey"


class FLOORPLAN_OT_set_up_picture(BuildingOperator):
    """Set up a camera, a sun and a sky for a picture of the building. Your own ones are left in the file"""

    bl_idname = "floorplan.set_up_picture"
    bl_label = "Set Up Picture"

    view: EnumProperty(
        name="View", description="What the picture shows", items=choices(zip(VIEWS, TIPS)), default="outside"
    )

    @classmethod
    def obstacle(cls, building: Any) -> str | None:
        return None if building.variants else "Generate the building first"

    def act(self, context: Any, building: Any) -> None:
        scene, view, collection = context.scene, VIEWS[self.view], collection_of(building)
        for obj in own_objects(building):
            if obj.pop(CUT_OFF, False):
                obj.hide_render = False
            if view is CUT_AWAY and not (obj.hide_render or is_under(obj, active_level(building))):
                obj[CUT_OFF] = obj.hide_render = True
        building.view = STOREY_VIEW if view is CUT_AWAY else WHOLE
        context.view_layer.update()
        objects = renderable(collection)
        scene.camera = _kept(scene, "CAMERA", lambda: bpy.data.cameras.new("Floorplan camera"))
        sun = _kept(scene, "LIGHT", lambda: bpy.data.lights.new("Floorplan sun", "SUN"))
        picture = scene.render
        set_up(scene.camera, sun, objects, view, picture.resolution_x / picture.resolution_y, _floor(context, objects))
        if not (scene.world and scene.world.get(FOR_PICTURES)):
            if scene.world:
                scene.world.use_fake_user = True
            scene.world = bpy.data.worlds.new("Floorplan sky")
            scene.world[FOR_PICTURES] = True
        paint_sky(scene.world, view)
        if context.space_data and context.space_data.type == "VIEW_3D":
            context.space_data.region_3d.view_perspective = "CAMERA"


def _kept(scene: Any, kind: str, make: Any) -> Any:
    obj = next((obj for obj in scene.objects if obj.type == kind and obj.get(FOR_PICTURES)), None)
    if obj is None:
        obj = bpy.data.objects.new((data := make()).name, data)
        obj[FOR_PICTURES] = True
        scene.collection.objects.link(obj)
    return obj


def _floor(context: Any, objects: list[Any]) -> Any:
    """The floor of the room that the active object is in."""
    keys, active = (STOREY, PREFIX + "room"), context.active_object
    floors = (obj for obj in objects if active and active.select_get() and obj.get(PART) == "floor")
    return next((obj for obj in floors if all(obj.get(key) == active.get(key) for key in keys)), None)


CLASSES = [FLOORPLAN_OT_set_up_picture]
