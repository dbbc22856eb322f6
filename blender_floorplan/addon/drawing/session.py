"""The state of the tools, which is neither saved nor undone."""

import bpy
from bpy.props import BoolProperty, EnumProperty

from ..properties.room_types import ROOM_MENU
from .gestures import GESTURE_CHOICES


class FLOORPLAN_PG_session(bpy.types.PropertyGroup):
    gesture: EnumProperty(name="Tool", description="What a click or drag does", items=GESTURE_CHOICES, default="room")
    room_type: EnumProperty(name="Add", description="The type of new rooms", items=ROOM_MENU, default="bedroom")
    show_overlay: BoolProperty(name="Overlay", description="Show the brief and the names of rooms", default=True)


CLASSES = [FLOORPLAN_PG_session]
