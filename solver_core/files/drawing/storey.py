"""The fabric of one storey: floors, walls, doors, windows, stairs and furniture."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.files.drawing.canvas import FAINT, GREY, INK, THIN, Canvas, Pen
from solver_core.files.drawing.game import draw_game, room_colours
from solver_core.furnishing.symbols import symbol_of
from solver_core.geometry.shapes import Floats, grown, left_of, opened, polygons_of, straight_runs, strip
from solver_core.model.elements import Door, Piece, Room, Window
from solver_core.model.keep import Keep, KeptWall
from solver_core.parts.flights import Flight, fit_flight, largest_rectangle
from solver_core.parts.headroom import Headroom
from solver_core.parts.roofs.attic import COUNTED_HEADROOM_M
from solver_core.parts.walls import Walls

OUTDOOR = Pen("#eef2e6", GREY, 0.13)
GLASS = Pen("#cfe6f5", INK, 0.1)
DASHED = Pen(stroke=GREY, width=0.1, dashes="0.8 0.6")
KEPT = Pen(stroke="#e8890c", width=0.4)
DELETED = Pen(stroke="#e8890c", width=0.2, dashes="0.8 0.6")
OPENING_OVERCUT_M = 0.01
"""An opening is cut this much larger than its wall, so that no hairline is left across it."""
HAIRLINE_M = 0.006
"""Slivers of wall up to twice this wide are not drawn."""
FIXED_INSET_M = 0.04
CUT_HEIGHT_M = 1.2
"""The plan is cut at this height, and furniture above it is dashed."""
HEADROOM_LINES_M = COUNTED_HEADROOM_M, 2.0
"""An attic has a line where its roof is at each of these heights."""
RAISED_DOOR_M = 0.6
"""A vehicle's door is drawn this far into its room, as if half raised."""
FURNITURE_PEN_MM = 0.12
FINE_PEN_MM = 0.1
SHAFT_INSET_M = 0.1
WALK_DOT_M = 0.045
"""The walking line starts in a dot of this radius."""
WALK_ARROW_M = 0.2
ARROW_SPREAD = 0.4
"""An arrowhead reaches this share of its length to each side."""
WINDOW_PEN_MM = 0.13
HALF_GLASS_M = 0.035
ENTRANCE_ARROW_GAP_M = 0.12
ENTRANCE_ARROW_M = 0.4
LEAF_INSET_M = 0.02
"""An open leaf is drawn this far from its jamb, so that it shows against the wall."""
LEAF_PEN_MM = 0.35


def draw_storey(canvas: Canvas, walls: Walls) -> None:
    given = walls.plan.brief.storeys[walls.level]
    floors = canvas.group("floors")
    for _, shape in walls.outdoor:
        floors.area(shape, OUTDOOR)
    colours = room_colours(walls.plan)
    for room in walls.storey.rooms:
        floors.area(room.shape, Pen(colours[room.type], colours[room.type]))
    _draw_furniture(canvas.group("furniture"), walls)
    _draw_shafts(canvas.group("stairs"), walls)
    upright = [window for window in walls.storey.windows if not walls.is_in_roof(window)]
    openings = [walls.passage(door).footprint(OPENING_OVERCUT_M) for door in walls.storey.doors]
    openings += [walls.passage(window).footprint(OPENING_OVERCUT_M) for window in upright + walls.stair_sides]
    solid = walls.solid - shapely.union_all(openings)
    canvas.group("walls").area(opened(solid, HAIRLINE_M), Pen(INK))
    for item in given.fixed:
        if item.type == "duct":
            _crossed(canvas.group("duct"), grown(Polygon(item.polygon), -FIXED_INSET_M), "white")
    for hole in polygons_of(walls.holes):
        _crossed(canvas.group("void"), hole, "white")
    _draw_overhead(canvas.group("overhead"), walls)
    _draw_windows(canvas.group("windows"), walls)
    _draw_doors(canvas.group("doors"), walls)
    draw_game(canvas, walls)


def _draw_overhead(canvas: Canvas, walls: Walls) -> None:
    """Dash the edges of the voids above, and in an attic the lines of headroom and the dormers."""
    above = Walls(walls.plan, walls.level + 1) if walls.level + 1 < len(walls.plan.storeys) else None
    lines = [above.holes.boundary] if above and above.wells else []
    if walls.attic:
        headroom, floor = Headroom(walls), grown(walls.storey.polygon, -walls.dimensions.wall_inside - HAIRLINE_M)
        lines += [headroom.lower_than(height).boundary & floor for height in HEADROOM_LINES_M]
    for run in (run for line in lines if line for run in straight_runs(line)):
        canvas.line(run.coords, DASHED)


def _draw_furniture(canvas: Canvas, walls: Walls) -> None:
    for piece in sorted(walls.storey.furniture, key=lambda piece: (piece.elevation or 0, piece.blocks)):
        overhead = (piece.elevation or 0) > CUT_HEIGHT_M
        rug = not piece.blocks and not piece.elevation
        canvas.area(Polygon(piece.polygon), DASHED if overhead or rug else Pen("white", GREY, FURNITURE_PEN_MM))
        for line in () if overhead else symbol_of(piece):
            canvas.line(line, FAINT)


def _crossed(canvas: Canvas, shape: BaseGeometry, fill: str) -> None:
    canvas.area(shape, Pen(fill, INK, FINE_PEN_MM))
    if (corners := largest_rectangle(shape)) is not None:
        canvas.line(corners[[0, 2]], FAINT)
        canvas.line(corners[[1, 3]], FAINT)


def _draw_shafts(canvas: Canvas, walls: Walls) -> None:
    for room in walls.storey.rooms:
        if room.kind.lift_car:
            _crossed(canvas, grown(walls.net[room.name], -SHAFT_INSET_M), "none")
        elif room.kind.flight:
            rising = fit_flight(walls.plan, walls.level, room.name)
            below = walls.level and any(other.name == room.name for other in walls.plan.storeys[walls.level - 1].rooms)
            if flight := rising or (fit_flight(walls.plan, walls.level - 1, room.name) if below else None):
                _draw_flight(canvas, flight)


def _draw_flight(canvas: Canvas, flight: Flight) -> None:
    """Draw the treads, and the walking line with its arrow pointing up."""
    for step in flight.steps:
        canvas.area(step.polygon, Pen("white", INK, FINE_PEN_MM))
    treads = [step for step in flight.steps if not step.landing]
    way = [treads[0].corners.mean(axis=0)]
    for before, after in pairwise(treads):
        if after.number > before.number + 1:
            half = math.dist(*before.corners[:2]) / 2
            way.append(before.corners[2:].mean(axis=0) + half * _climb(before.corners))
            way.append(after.corners[:2].mean(axis=0) - half * _climb(after.corners))
    way += [step.corners.mean(axis=0) for step in treads[1:]] if flight.shape == "spiral" else []
    tip, ahead = treads[-1].corners[2:].mean(axis=0), _climb(treads[-1].corners)
    canvas.line([*way, tip], THIN)
    canvas.area(shapely.Point(way[0]).buffer(WALK_DOT_M, quad_segs=4), Pen(INK))
    canvas.area(_arrowhead(tip, ahead, WALK_ARROW_M), Pen(INK))


def _climb(corners: Floats) -> Floats:
    return (corners[3] - corners[0]) / math.dist(corners[3], corners[0])


def _arrowhead(tip: Floats, ahead: Floats, length: float) -> Polygon:
    aside = ARROW_SPREAD * length * left_of((0, 0), ahead)
    return Polygon([tip, tip - length * ahead + aside, tip - length * ahead - aside])


def _draw_windows(canvas: Canvas, walls: Walls) -> None:
    skylights = Headroom(walls).skylights
    for shape in skylights.values():
        canvas.area(shape, replace(DASHED, stroke=INK))
    for window in (window for window in walls.storey.windows if window not in skylights):
        passage = walls.passage(window)
        middle = (passage.ahead - passage.behind) / 2
        canvas.area(passage.footprint(), Pen("white", INK, WINDOW_PEN_MM))
        canvas.area(strip(window.segment, passage.normal, middle - HALF_GLASS_M, middle + HALF_GLASS_M), GLASS)


def _draw_doors(canvas: Canvas, walls: Walls) -> None:
    for door in walls.storey.doors:
        passage = walls.passage(door)
        if None in door.rooms:
            canvas.area(passage.footprint(), Pen("white", GREY, FINE_PEN_MM))
        if door.kind == "entrance":
            tip = np.mean(door.segment, axis=0) - (passage.behind + ENTRANCE_ARROW_GAP_M) * passage.normal
            canvas.area(_arrowhead(tip, passage.normal, ENTRANCE_ARROW_M), Pen("#b5452e"))
        if walls.is_overhead(door):
            canvas.area(strip(door.segment, passage.normal, passage.ahead, passage.ahead + RAISED_DOOR_M), DASHED)
        elif door.make.moves == "sliding" and door.kind != "opening":
            canvas.line(door.segment, Pen(stroke=INK, width=LEAF_PEN_MM))
        for leaf in walls.leaves(door):
            canvas.line(shapely.get_coordinates(leaf.sweep)[1:-1], FAINT)
            hinge = leaf.hinge + LEAF_INSET_M * leaf.shut
            canvas.line([hinge, hinge + leaf.width * leaf.open], Pen(stroke=INK, width=LEAF_PEN_MM))


def draw_kept(canvas: Canvas, keep: Keep) -> None:
    """Outline what the brief keeps. A deleted window or piece is dashed."""
    outlined: list[Room | Piece] = [*keep.rooms, *keep.furniture]
    for thing in outlined:
        canvas.area(Polygon(thing.polygon), KEPT)
    lined: list[KeptWall | Door | Window] = [*keep.walls, *keep.doors, *keep.windows]
    for line in lined:
        canvas.line(line.segment, KEPT)
    for window in keep.deleted.windows:
        canvas.line(window.segment, DELETED)
    for piece in keep.deleted.furniture:
        canvas.area(Polygon(piece.polygon), DELETED)
