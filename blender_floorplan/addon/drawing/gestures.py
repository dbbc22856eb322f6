"""What a click or a drag does with each tool. One that cannot work raises InputError and changes nothing."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from solver_core import InputError
from solver_core.for_blender.edits import Edit, MoveWall, SetWindow, wall_at
from solver_core.for_blender.geometry import XY, polygons_of, ring_of, rounded
from solver_core.for_blender.records import MIN_DOOR_M, MIN_WINDOW_M, room_type

from ..properties.fields import choices
from ..properties.kept import forget_rooms, keep_of, set_keep
from ..properties.storey import leaf_names
from ..scene.buildings import active_level, active_of, active_storey
from ..scene.edges import Edge, nearest_edge
from ..scene.gathering import edge_numbers
from ..scene.loading import add_link, add_mark, set_points
from ..scene.rooms import list_proposed_rooms, new_room, remove_room, singled_out, suggest_rooms
from ..scene.sketch import Bubble, Sketch, sketch_of
from .snapping import on_grid, rectangle, rectangle_about

Line = tuple[XY, ...]

REACH_M = 0.6
"""How close to an edge, wall or mark a click must be."""
STEP_M = 0.05
WINDOW_M = 1.2
CLICKED_SIZES_M = {"hole": 3.0, "duct": 0.6, "pillar": 0.3, "wall": 0.2, "void": 1.5, "outdoor": 3.0}
"""The side of the square that a click makes, where a drag makes a rectangle."""
PARTITION = "partition"


@dataclass(frozen=True)
class Stroke:
    """A click or drag on the active storey, in metres."""

    gesture: str
    building: Any
    start: XY
    end: XY
    room_type: str

    @property
    def is_click(self) -> bool:
        return self.start == self.end

    @property
    def storey(self) -> Any:
        return active_storey(self.building)

    @property
    def listed(self) -> Any:
        """The storey, for a gesture that is about to change its list of rooms."""
        list_proposed_rooms(self.building)
        return self.storey

    @cached_property
    def sketch(self) -> Sketch:
        return sketch_of(self.building, active_level(self.building))

    def bubble(self, point: XY, hint: str) -> Bubble:
        if not (found := self.sketch.bubble_at(point)):
            raise InputError(hint)
        return found

    def edge(self) -> Edge:
        edge = nearest_edge(self.sketch.footprint, self.start)
        if edge.line.distance(shapely.Point(self.start)) > REACH_M:
            raise InputError("Click on the outline.")
        return edge

    def on_floor(self, point: XY) -> XY:
        footprint = self.sketch.footprint
        if not shapely.intersects_xy(shapely.Polygon(footprint.outline, footprint.holes), *point):
            raise InputError("That is outside the outline.")
        return on_grid(point, STEP_M)


def _place_room(stroke: Stroke) -> None:
    # A click adds a room even on the bubble of one that was only proposed.
    bubble = stroke.sketch.bubble_at(stroke.start) if stroke.storey.rooms or not stroke.is_click else None
    if bubble and stroke.is_click:
        stroke.storey.room_index = bubble.entry
        return
    place = stroke.on_floor(_dragged_centre(stroke, bubble))
    room = singled_out(stroke.listed, bubble.name) if bubble else new_room(stroke.listed, stroke.room_type)
    if room.covers:
        room.covers[0].xy = place
    else:
        room.use_near, room.near = True, place


def _dragged_centre(stroke: Stroke, bubble: Bubble | None) -> XY:
    (x, y), (x0, y0), (x1, y1) = bubble.centre if bubble else stroke.start, stroke.start, stroke.end
    return x + x1 - x0, y + y1 - y0


def _pin(stroke: Stroke) -> None:
    bubble = stroke.bubble(stroke.start, "Click a room's bubble to pin it there.")
    place = stroke.on_floor(bubble.centre)
    room = singled_out(stroke.listed, bubble.name)
    room.use_near, room.near = bool(bubble.pins), place
    set_points(room.covers, [] if bubble.pins else [place])


def _size(stroke: Stroke) -> None:
    if stroke.is_click:
        bubble = stroke.bubble(stroke.start, "Drag a rectangle, or click a room's bubble to select it.")
        stroke.listed.room_index = bubble.entry
        return
    (left, bottom), _, (right, top), _ = corners = _dragged_rectangle(stroke)
    middle = stroke.on_floor(((left + right) / 2, (bottom + top) / 2))
    inside = [one for one in stroke.sketch.bubbles if shapely.intersects_xy(shapely.Polygon(corners), *one.centre)]
    bubble_inside = min(inside, key=lambda one: math.dist(one.centre, middle), default=None)
    room = singled_out(stroke.listed, bubble_inside.name if bubble_inside else _selected_name(stroke))
    room.size, room.area, room.use_area_range = (right - left, top - bottom), 0, False
    room.use_near, room.near = not room.covers, middle


def _selected_name(stroke: Stroke) -> str:
    room = active_of(stroke.storey.rooms, stroke.storey.room_index)
    if not (room and (names := leaf_names(room))):
        raise InputError("Select a room first: click its bubble.")
    return names[0]


def _link(stroke: Stroke) -> None:
    hint = "Drag from one room's bubble to another."
    pair = [stroke.bubble(point, hint).name for point in (stroke.start, stroke.end)]
    if pair[0] == pair[1]:
        raise InputError(hint)
    links = stroke.listed.links
    old = [(at, link.kind) for at, link in enumerate(links) if sorted(end.room for end in link.ends) == sorted(pair)]
    for at, _ in reversed(old):
        links.remove(at)
    if stroke.gesture not in (kind for _, kind in old):
        add_link(stroke.storey, stroke.gesture, pair)


def _pick_edge(stroke: Stroke) -> None:
    if bubble := stroke.sketch.bubble_at(stroke.start):
        singled_out(stroke.listed, bubble.name)
        return
    _selected_name(stroke)
    if (number := stroke.edge().number) is None:
        raise InputError("A room can ask for an edge of the outline, but not of a hole.")
    room = active_of(stroke.storey.rooms, stroke.storey.room_index)
    room.edges = ", ".join(map(str, sorted(set(edge_numbers(room)) ^ {number})))


def _segment(stroke: Stroke) -> Line:
    edge = stroke.edge()
    usual, least = {
        "entrance": (stroke.building.dimensions.entrance_width, MIN_DOOR_M),
        "window": (WINDOW_M, MIN_WINDOW_M),
        "party_wall": (edge.line.length, STEP_M),
    }[stroke.gesture]
    dragged = edge.between(on_grid(stroke.start, STEP_M), on_grid(stroke.end, STEP_M))
    return dragged if math.dist(*dragged) >= least else edge.about(on_grid(stroke.start, STEP_M), usual)


def _mark_segment(stroke: Stroke) -> Edit | None:
    """A storey whose windows the solver has placed gets one more, where a mark would take the place of them all."""
    (start, end), marks = _segment(stroke), stroke.storey.marks
    if stroke.gesture == "window" and stroke.sketch.planned and all(mark.kind != "window" for mark in marks):
        return SetWindow(storey=active_level(stroke.building), segment=(start, end))
    if stroke.gesture == "entrance":
        keep = keep_of(stroke.storey)
        entrances = [door for door in keep.doors if door.kind == "entrance"]
        if len(entrances) == 1:  # The front door that was moved by hand is moved again.
            set_keep(
                stroke.storey,
                keep.model_copy(update={"doors": tuple(door for door in keep.doors if door not in entrances)}),
            )
        for at in reversed([at for at, mark in enumerate(marks) if mark.kind == "entrance"]):
            marks.remove(at)
    add_mark(stroke.storey, stroke.gesture, (start, end))
    return None


def _dragged_rectangle(stroke: Stroke) -> Line:
    corners = rectangle(on_grid(stroke.start, STEP_M), on_grid(stroke.end, STEP_M))
    if len(set(corners)) < 4:
        raise InputError("Drag from one corner of a rectangle to the opposite one.")
    return corners


def _block(stroke: Stroke) -> Line:
    side = CLICKED_SIZES_M[stroke.gesture]
    ring = (
        rectangle_about(on_grid(stroke.start, STEP_M), (side, side)) if stroke.is_click else _dragged_rectangle(stroke)
    )
    footprint = stroke.sketch.footprint
    shape, outline = shapely.Polygon(ring), shapely.Polygon(footprint.outline)
    if stroke.gesture == "outdoor":
        outside = polygons_of(shape - outline)
        if len(outside) != 1 or outside[0].interiors or not shape.dwithin(outline, STEP_M):
            raise InputError("Drag from inside the outline to outside it.")
        return ring_of(outside[0].exterior)
    if stroke.gesture == "hole" and not shapely.Polygon(footprint.outline, footprint.holes).contains_properly(shape):
        raise InputError("A hole must lie inside the outline, clear of it and of other holes.")
    if not (outline & shape).area:
        raise InputError("That is outside the outline.")
    return ring


def _mark_block(stroke: Stroke) -> None:
    add_mark(stroke.storey, stroke.gesture, _block(stroke))


def _place_stairs(stroke: Stroke) -> None:
    if len(stroke.building.storeys) < 2:
        raise InputError("Stairs need a second storey. Add one under Storeys.")
    place = stroke.on_floor(stroke.end)
    list_proposed_rooms(stroke.building)
    # A storey that listed only its stairs would get no other rooms.
    if empty := [level for level, storey in enumerate(stroke.building.storeys) if not storey.rooms]:
        suggest_rooms(stroke.building, empty)
    selected = active_of(stroke.storey.rooms, stroke.storey.room_index)
    rooms = [room for storey in stroke.building.storeys for room in storey.rooms]
    name = next((room.name for room in (selected, *rooms) if room and room_type(room.type).flight), "stairs")
    for storey in stroke.building.storeys:
        if not (room := storey.rooms.get(name)):
            room = new_room(storey, "stairs")
            room.name = name
        room.use_near = False
        set_points(room.covers, [place])


def _erase(stroke: Stroke) -> None:
    distances = [mark.shape.distance(shapely.Point(stroke.start)) for mark in stroke.sketch.marks]
    bubble, nearest = stroke.sketch.bubble_at(stroke.start), min(distances, default=math.inf)
    kept = () if stroke.sketch.planned else keep_of(stroke.storey).rooms
    drawn = [room.name for room in kept if shapely.intersects_xy(room.shape, *stroke.start)]
    if nearest <= (0 if bubble else REACH_M):
        # Of a window on a party wall, the window goes first.
        close = [at for at, distance in enumerate(distances) if distance <= nearest + STEP_M]
        stroke.storey.marks.remove(min(close, key=lambda at: stroke.sketch.marks[at].shape.length))
    elif drawn:
        forget_rooms(stroke.storey, drawn)
    elif bubble:
        singled_out(stroke.listed, bubble.name)
        remove_room(stroke.storey, stroke.storey.room_index)
    else:
        raise InputError("Click a room's bubble or a mark to remove it.")


def _dragged_wall(stroke: Stroke) -> Line:
    if not stroke.sketch.planned:
        raise InputError("Generate a plan first.")
    wall = wall_at(stroke.sketch.planned, stroke.start)
    if wall is None or wall.sides[1] is None:
        raise InputError("Drag a wall between two rooms.")
    normal = wall.along[::-1] * (-1, 1)
    return tuple(map(rounded, wall.ends + normal * (normal @ np.subtract(stroke.end, stroke.start))))


def _move_partition(stroke: Stroke) -> Edit:
    _dragged_wall(stroke)
    return MoveWall(
        storey=active_level(stroke.building), start=rounded(stroke.start), end=rounded(stroke.end), yielding=True
    )


def _bubble_trace(stroke: Stroke) -> Line:
    bubble = stroke.sketch.bubble_at(stroke.start)
    circle = shapely.Point(_dragged_centre(stroke, bubble)).buffer(bubble.radius if bubble else 1)
    return tuple((x, y) for x, y in circle.exterior.coords[:-1])


def _straight(stroke: Stroke) -> Line:
    return stroke.start, stroke.end


@dataclass(frozen=True)
class Gesture:
    hint: str
    icon: str
    apply: Callable[[Stroke], Edit | None]
    """It changes the brief, or else returns an edit of the plan for the worker to make."""
    trace: Callable[[Stroke], Line] = lambda stroke: ()
    """What to draw while the button is down: a segment or a ring."""


_AGAIN = "Do it again to undo it"
_ALONG = "Click the outline, or drag along it, to place"
_BOX = "Click, or drag a rectangle, to place"
GESTURES = {
    "room": Gesture(
        "Click to add a room. Drag a bubble to where its room should be", "MESH_CIRCLE", _place_room, _bubble_trace
    ),
    "pin": Gesture(f"Click a bubble: its room must cover that point. {_AGAIN}", "PINNED", _pin),
    "size": Gesture(
        "Drag a rectangle round a bubble to give its room that size", "FULLSCREEN_ENTER", _size, _dragged_rectangle
    ),
    "connect": Gesture(
        f"Drag from one bubble to another for a door between them. {_AGAIN}", "LINKED", _link, _straight
    ),
    "open": Gesture(f"Drag from one bubble to another for an opening. {_AGAIN}", "ARROW_LEFTRIGHT", _link, _straight),
    "apart": Gesture(f"Drag from one bubble to another to keep them apart. {_AGAIN}", "UNLINKED", _link, _straight),
    "edges": Gesture("Click a bubble, then the edges of the outline that its room may lie on", "EDGESEL", _pick_edge),
    "stairs": Gesture("Click where the stairs go, on every storey", "IPO_CONSTANT", _place_stairs),
    "erase": Gesture("Click a bubble or a mark to remove it", "TRASH", _erase),
    "entrance": Gesture(f"{_ALONG} the front door", "IMPORT", _mark_segment, _segment),
    "window": Gesture(
        f"{_ALONG} a window. Before there is a plan, the storey then gets no others",
        "MOD_LATTICE",
        _mark_segment,
        _segment,
    ),
    "party_wall": Gesture(f"{_ALONG} a wall that takes no window", "MOD_BUILD", _mark_segment, _segment),
    "hole": Gesture(f"{_BOX} a courtyard", "SELECT_SUBTRACT", _mark_block, _block),
    "duct": Gesture(f"{_BOX} a duct", "MOD_FLUIDSIM", _mark_block, _block),
    "pillar": Gesture(f"{_BOX} a pillar", "MESH_CYLINDER", _mark_block, _block),
    "wall": Gesture(f"{_BOX} a bearing wall", "SNAP_FACE", _mark_block, _block),
    "void": Gesture(f"{_BOX} an opening in the floor", "MESH_PLANE", _mark_block, _block),
    "outdoor": Gesture(
        "Drag a rectangle across the outline for a terrace or balcony", "LIGHT_SUN", _mark_block, _block
    ),
    PARTITION: Gesture(
        "Drag a wall between two rooms. Doors and furniture follow", "MOD_LENGTH", _move_partition, _dragged_wall
    ),
}
GESTURE_CHOICES = choices((name, gesture.hint) for name, gesture in GESTURES.items())
