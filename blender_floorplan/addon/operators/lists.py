"""The operators that edit a storey's lists of rooms, links and marks."""

from typing import Any

from bpy.props import EnumProperty, IntProperty, StringProperty

from solver_core import InputError
from solver_core.for_blender.records import ROOM_TYPES, USES, names_of

from ..properties.room_types import ROOM_MENU
from ..properties.storey import ZONE, kind_of, leaf_names
from ..scene.buildings import active_building, active_level, active_of, active_storey
from ..scene.loading import add_link
from ..scene.own_types import vocabulary_of
from ..scene.rooms import list_proposed_rooms, new_room, remove_room
from ..scene.sketch import sketch_of
from ..scene.zones import branch_of, move_branch, parents_of, put_in_zone
from .plans import NO_PLAN
from .scene_operator import BuildingOperator

LIST_CHOICES = [("rooms", "Room", ""), ("links", "Link", ""), ("marks", "Mark", "")]


class FLOORPLAN_OT_add_room(BuildingOperator):
    """Add a room to the selected storey, in the zone of the selected row"""

    bl_idname = "floorplan.add_room"
    bl_label = "Add Room"
    bl_property = "type"

    type: EnumProperty(name="Type", description="The type of room", items=ROOM_MENU, default="bedroom")

    def act(self, context: Any, building: Any) -> None:
        _add_room(building, self.type)


def _known_words(self: Any, context: Any, text: str) -> list[str]:
    building = active_building(context.scene)
    words = [word for name in ROOM_TYPES for word in (name.replace("_", " "), *names_of(name))]
    return [*(building.room_types.keys() if building else ()), *words]


class FLOORPLAN_OT_add_named_room(BuildingOperator):
    """Add a room by its everyday name, such as "Living room" or "WC", which tells its type"""

    bl_idname = "floorplan.add_named_room"
    bl_label = "Add Room by Name"
    bl_property = "name"

    name: StringProperty(
        name="Name",
        description="What the room is called",
        search=_known_words,
        search_options={"SUGGESTION"},
        options={"SKIP_SAVE"},
    )

    def invoke(self, context: Any, event: Any) -> Any:
        return self.execute(context) if self.name else context.window_manager.invoke_props_dialog(self)

    def act(self, context: Any, building: Any) -> None:
        use, words = USES[kind_of(building, active_storey(building))], vocabulary_of(building)
        if not (kind := words.told_by(self.name, in_home=use.is_lived_in)):
            raise InputError(f'"{self.name}" tells no room type. Choose a type, or define your own under Room Types.')
        _add_room(building, kind, self.name.strip())


def _add_room(building: Any, kind: str, name: str = "") -> None:
    list_proposed_rooms(building)
    storey = active_storey(building)
    zone = None
    if selected := active_of(storey.rooms, storey.room_index):
        index = min(storey.room_index, len(storey.rooms) - 1)
        zone = index if selected.type == ZONE else parents_of(storey.rooms)[index]
    new_room(storey, kind, name)
    if zone is not None:
        put_in_zone(storey, len(storey.rooms) - 1, zone)


class FLOORPLAN_OT_list_rooms(BuildingOperator):
    """Put the rooms that the solver chose into the list, to change them"""

    bl_idname = "floorplan.list_rooms"
    bl_label = "Edit the Proposed Rooms"

    @classmethod
    def obstacle(cls, building: Any) -> str | None:
        if active_storey(building).rooms:
            return "The storey lists its rooms already"
        return None if building.variants else NO_PLAN

    def act(self, context: Any, building: Any) -> None:
        list_proposed_rooms(building)


class FLOORPLAN_OT_move_room(BuildingOperator):
    """Move the selected room up or down the list, which decides its zone. A zone takes its rooms along"""

    bl_idname = "floorplan.move_room"
    bl_label = "Move Room"

    step: IntProperty(name="Step", description="Rows down the list", default=1)

    def act(self, context: Any, building: Any) -> None:
        storey = active_storey(building)
        if storey.rooms:
            here = min(storey.room_index, len(storey.rooms) - 1)
            if len(branch_of(storey.rooms, here)) > 1:
                move_branch(storey, here, self.step)
                return
            storey.room_index = min(here + self.step, len(storey.rooms) - 1)
            storey.rooms.move(here, storey.room_index)


class FLOORPLAN_OT_add_link(BuildingOperator):
    """Add a door, an opening or a wish to keep two rooms apart"""

    bl_idname = "floorplan.add_link"
    bl_label = "Add Link"

    def act(self, context: Any, building: Any) -> None:
        list_proposed_rooms(building)
        storey = active_storey(building)
        names = [name for room in storey.rooms for name in leaf_names(room)]
        if len(names) < 2:
            raise InputError("A link needs two rooms on the storey.")
        first = (leaf_names(active_of(storey.rooms, storey.room_index)) or names)[0]
        add_link(storey, "connect", [first, next((name for name in names if name != first), "")])
        storey.link_index = len(storey.links) - 1


class FLOORPLAN_OT_remove_item(BuildingOperator):
    """Remove the selected row of the list"""

    bl_idname = "floorplan.remove_item"
    bl_label = "Remove"

    list: EnumProperty(name="List", description="The list of the selected storey", items=LIST_CHOICES)

    def act(self, context: Any, building: Any) -> None:
        storey = active_storey(building)
        items = getattr(storey, self.list)
        if not items:
            raise InputError("The list is empty.")
        index = min(getattr(storey, f"{self.list[:-1]}_index"), len(items) - 1)
        if self.list == "rooms":
            remove_room(storey, index)
        else:
            items.remove(index)


class FLOORPLAN_OT_edit_choices(BuildingOperator):
    """Add or remove a room that the selected door may lead to instead"""

    bl_idname = "floorplan.edit_choices"
    bl_label = "Edit Choices"
    bl_options = {"UNDO", "INTERNAL"}

    remove: IntProperty(name="Remove", description="The end to remove, or -1 to add", default=-1, options={"SKIP_SAVE"})

    def act(self, context: Any, building: Any) -> None:
        storey = active_storey(building)
        if not (link := active_of(storey.links, storey.link_index)):
            raise InputError("Select a link first.")
        if self.remove < 0:
            link.ends.add()
        elif 2 < len(link.ends) > self.remove:
            link.ends.remove(self.remove)


class FLOORPLAN_OT_edit_covers(BuildingOperator):
    """Add or remove a point that the selected room must cover"""

    bl_idname = "floorplan.edit_covers"
    bl_label = "Edit Points"
    bl_options = {"UNDO", "INTERNAL"}

    remove: IntProperty(
        name="Remove", description="The point to remove, or -1 to add", default=-1, options={"SKIP_SAVE"}
    )

    def act(self, context: Any, building: Any) -> None:
        storey = active_storey(building)
        if not (room := active_of(storey.rooms, storey.room_index)):
            raise InputError("Select a room first.")
        if self.remove < 0:
            bubbles = sketch_of(building, active_level(building)).bubbles
            room.covers.add().xy = next((one.centre for one in bubbles if one.name in leaf_names(room)), (0, 0))
        elif self.remove < len(room.covers):
            room.covers.remove(self.remove)


CLASSES = [
    FLOORPLAN_OT_add_room,
    FLOORPLAN_OT_add_named_room,
    FLOORPLAN_OT_list_rooms,
    FLOORPLAN_OT_move_room,
    FLOORPLAN_OT_add_link,
    FLOORPLAN_OT_remove_item,
    FLOORPLAN_OT_edit_choices,
    FLOORPLAN_OT_edit_covers,
]
