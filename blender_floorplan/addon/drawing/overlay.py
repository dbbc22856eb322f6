"""Shows the active storey's brief over the viewport, and what a tool is about to do."""

import math
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import bpy
import shapely

from solver_core import InputError
from solver_core.for_blender.edits import Keep
from solver_core.for_blender.geometry import XY
from solver_core.for_blender.records import room_type

from ..properties.building import STOREY, WHOLE
from ..properties.kept import keep_of
from ..properties.storey import SEGMENT_MARKS
from ..scene.buildings import active_building, active_level, floor_matrix
from ..scene.gathering import keep_with_locks
from ..scene.showing import shown_plan
from ..scene.sketch import Bubble, Sketch, label_point, sketch_of
from ..status import redraw, status_of
from .gestures import GESTURES, PARTITION
from .painter import WHITE, Colour, Painter, circle
from .snapping import rectangle_about
from .viewport import FloorView, area_text, length_text

TOOL = "floorplan.sketch_tool"

INK: Colour = (0.07, 0.07, 0.07, 1)
CLEAR: Colour = (0, 0, 0, 0)
ACCENT: Colour = (1.0, 0.66, 0.2, 1)
CONFLICT: Colour = (0.9, 0.13, 0.1, 1)
VEIL: Colour = (0.1, 0.12, 0.15, 0.45)
LINK_COLOURS: dict[str, Colour] = {"connect": WHITE, "open": (0.45, 0.9, 0.5, 1), "apart": (0.85, 0.45, 1, 1)}
MARK_COLOURS: dict[str, Colour] = {
    "entrance": (0.3, 0.85, 0.35, 1),
    "window": (0.35, 0.75, 1, 1),
    "party_wall": (0.72, 0.45, 0.3, 1),
    "duct": (0.3, 0.8, 0.8, 1),
    "outdoor": (0.55, 0.75, 0.35, 1),
}
OTHER_MARKS: Colour = (0.7, 0.7, 0.7, 1)
HINT_PIXELS = 28
FROM_ABOVE_COSINE = 0.95

previews: list[Callable[[Any], None]] = []
"""The tools that are in the middle of something add a function here, which is called with the region."""


def is_given_up(context: Any, event: Any) -> bool:
    """Whether a gesture has been cancelled, or has lost its viewport or, through an undo, its preview."""
    return not previews or not context.area or (event.value == "PRESS" and event.type in ("ESC", "RIGHTMOUSE"))


def end_preview(context: Any) -> None:
    previews.clear()
    if context.window:
        context.workspace.status_text_set(None)
    redraw()


def held_tool(context: Any) -> str | None:
    tool = context.workspace.tools.from_space_view3d_mode(context.mode) if context.workspace else None
    return str(tool.idname) if tool else None


def active_gesture(context: Any) -> str | None:
    """None unless the viewport's tool is the sketching one."""
    return context.window_manager.floorplan.gesture if held_tool(context) == TOOL else None


def draw() -> None:
    context: Any = bpy.context
    building, gesture = active_building(context.scene), active_gesture(context)
    wanted = context.window_manager.floorplan.show_overlay and context.space_data.overlay.show_overlays
    if building and (wanted or gesture):
        level = active_level(building)
        painter = Painter(FloorView(context.region, floor_matrix(building, level)))
        with suppress(InputError):  # The panel says what is wrong with the outline.
            _draw_storey(painter, building, level, gesture)
        if gesture:
            middle = context.region.width / 2, HINT_PIXELS * painter.scale
            painter.caption(middle, f"{GESTURES[gesture].hint}. Esc puts the tool away")
    for preview in previews:
        preview(context.region)


def _draw_storey(painter: Painter, building: Any, level: int, gesture: str | None) -> None:
    """The brief while it is being worked on, and otherwise the plan of the storey that can be seen."""
    status = status_of(building)
    conflicts = () if status.marks else status.conflicts
    is_planned = bool(building.variants) and level < len(shown_plan(building).storeys)
    if conflicts or not is_planned or gesture not in (None, PARTITION):
        sketch = sketch_of(building, level)
        _draw_envelope(painter, building.id_data, sketch, numbered=gesture == "edges")
        _draw_links(painter, building.storeys[level], sketch)
        _draw_kept(painter, painter, keep := keep_of(building.storeys[level]))
        unlisted = (room for room in keep.rooms if all(bubble.name != room.name for bubble in sketch.bubbles))
        painter.labels((label_point(room.polygon, room.holes), room.name, ACCENT) for room in unlisted)
        selected = building.storeys[level].room_index
        for bubble in sketch.bubbles:
            _draw_wishes(painter, sketch, bubble, bubble.entry == selected)
        for bubble in sketch.bubbles:
            _draw_bubble(painter, building.id_data, bubble, bubble.entry == selected, bubble.name in conflicts)
    elif building.view != WHOLE:
        _draw_plan(painter.view.region, building, level if building.view == STOREY else len(building.storeys) - 1)
    for mark in (mark for mark in status.marks if mark.storey == level or building.view != STOREY):
        over = Painter(FloorView(painter.view.region, floor_matrix(building, mark.storey + is_planned)))
        if len(mark.points) > 2:
            over.fill(mark.points[:-1], (*CONFLICT[:3], 0.25))
        over.line(mark.points, CONFLICT, 5)


def _draw_kept(on_walls: Painter, on_floor: Painter, keep: Keep) -> None:
    """What is kept is outlined, and a deleted window or piece is dashed."""
    on_floor.lines(((*piece.polygon, piece.polygon[0]) for piece in keep.furniture), ACCENT, 2)
    gone = (piece.polygon for piece in keep.deleted.furniture if piece.polygon)
    on_floor.lines(((*ring, ring[0]) for ring in gone), ACCENT, 1, dashed=True)
    on_walls.lines(
        [*((*room.polygon, room.polygon[0]) for room in keep.rooms), *(wall.segment for wall in keep.walls)], ACCENT, 2
    )
    on_walls.lines([*(door.segment for door in keep.doors), *(window.segment for window in keep.windows)], ACCENT, 5)
    on_walls.lines((window.segment for window in keep.deleted.windows), ACCENT, 1, dashed=True)


def _draw_plan(region: Any, building: Any, level: int) -> None:
    """On the tops of the walls, which from above hide their doors and windows."""
    painter = Painter(FloorView(region, floor_matrix(building, level + 1)))
    locked, selected = (
        {row.name for row in building.storeys[level].planned if getattr(row, key)} for key in ("locked", "selected")
    )
    for planned in shown_plan(building).storeys[level : level + 1]:
        if region.data.view_rotation.to_matrix()[2][2] > FROM_ABOVE_COSINE:
            painter.lines((window.segment for window in planned.windows), MARK_COLOURS["window"], 3)
            for kind in "door", "opening", "entrance":
                segments = (door.segment for door in planned.doors if door.kind == kind)
                painter.lines(segments, MARK_COLOURS.get(kind, WHITE), 3, dashed=kind == "opening")
        _draw_kept(painter, Painter(FloorView(region, floor_matrix(building, level))), keep_with_locks(building, level))
        # A gesture's dimensions take the place of the names.
        rooms = sorted(
            () if previews else planned.rooms, key=lambda room: room.name not in selected and room.name not in locked
        )
        painter.labels(
            (
                label_point(room.polygon, room.holes),
                f"{room.name} (locked)" if room.name in locked else room.name,
                ACCENT if room.name in selected else WHITE,
            )
            for room in rooms
        )


def _draw_envelope(painter: Painter, scene: Any, sketch: Sketch, numbered: bool) -> None:
    outline = sketch.footprint.outline
    painter.fill(outline, VEIL)
    for ring in outline, *sketch.footprint.holes:
        painter.line(ring, WHITE, closed=True)
    outward = 1 if shapely.LinearRing(outline).is_ccw else -1
    for number, (start, end) in enumerate(zip(outline, outline[1:] + outline[:1])):
        ends = painter.view.pixel(start), painter.view.pixel(end)
        if ends[0] and ends[1] and (pixels := math.dist(ends[0], ends[1])) > (10 if numbered else 50) * painter.scale:
            away = outward * 26 * painter.scale / pixels
            place = _between(start, end, away)
            painter.label(place, str(number) if numbered else length_text(scene, math.dist(start, end)))
    for mark in sorted(sketch.marks, key=lambda mark: mark.kind != "party_wall"):
        colour = MARK_COLOURS.get(mark.kind, OTHER_MARKS)
        if mark.kind in SEGMENT_MARKS:
            painter.line(mark.points, colour, 7)
        else:
            painter.fill(mark.points, (*colour[:3], 0.4))
            painter.line(mark.points, colour, closed=True)
        if mark.kind != "window":
            centre = mark.shape.centroid
            painter.label((centre.x, centre.y), mark.kind.replace("_", " "), colour, line=1)


def _between(start: XY, end: XY, aside: float = 0) -> XY:
    """The middle, or that share of the length to the right of it."""
    (x0, y0), (x1, y1) = start, end
    return (x0 + x1) / 2 + aside * (y1 - y0), (y0 + y1) / 2 - aside * (x1 - x0)


def _draw_links(painter: Painter, storey: Any, sketch: Sketch) -> None:
    centres = {bubble.name: bubble.centre for bubble in sketch.bubbles}
    for link in storey.links:
        first, *others = (centres.get(end.room) for end in link.ends)
        for other in others:
            if first and other:
                dashed = link.kind == "apart" or len(others) > 1
                painter.line([first, other], LINK_COLOURS[link.kind], 6 if link.kind == "open" else 2.5, dashed=dashed)


def _colour_of(bubble: Bubble) -> Colour:
    """The type's colour on paper, deepened for a dark viewport."""
    red, green, blue = ((value / 255) ** 2 for value in bytes.fromhex(room_type(bubble.type).colour[1:]))
    return red, green, blue, 1


def _draw_wishes(painter: Painter, sketch: Sketch, bubble: Bubble, selected: bool) -> None:
    colour, outline = ACCENT if selected else _colour_of(bubble), sketch.footprint.outline
    if bubble.size:
        painter.line(rectangle_about(bubble.centre, bubble.size), colour, 1.5, closed=True, dashed=True)
    for number in bubble.edges:
        edge = outline[number], outline[(number + 1) % len(outline)]
        painter.line(edge, colour, 4)
        painter.line([bubble.centre, _between(*edge)], colour, 1.5, dashed=True)


def _draw_bubble(painter: Painter, scene: Any, bubble: Bubble, selected: bool, conflict: bool) -> None:
    ring, colour = circle(bubble.centre, bubble.radius), CONFLICT if conflict else _colour_of(bubble)
    painter.fill(ring, (*colour[:3], 1 if bubble.placed or conflict else 0.7))
    painter.line(ring, ACCENT if selected else INK if bubble.placed else colour, 3 if selected else 1.5, closed=True)
    pixels = [painter.view.pixel(point) for point in (ring[0], ring[len(ring) // 2])]
    width = math.dist(pixels[0], pixels[1]) / painter.scale if pixels[0] and pixels[1] else 0
    ink = WHITE if conflict else INK
    name = bubble.name if bubble.count == 1 else f"{bubble.count} × {bubble.name.rpartition(' ')[0]}"
    if width > max(6.5 * len(name), 50):
        painter.label(bubble.centre, name, ink, CLEAR, line=0.8 if bubble.pins else 0.4)
        painter.label(bubble.centre, area_text(scene, bubble.area), ink, CLEAR, line=-0.8 if bubble.pins else -0.4)
    else:
        painter.label(bubble.centre, name, ink, colour, line=bool(bubble.pins))
    for pin in bubble.pins:
        painter.dot(pin, INK, 5)
        painter.dot(pin, ACCENT, 3)
