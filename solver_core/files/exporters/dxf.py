"""The plan's drawing as DXF: full size in metres, on layers, with the storeys side by side."""

import io
import json
from dataclasses import dataclass
from itertools import pairwise
from typing import Any
from xml.etree import ElementTree

import numpy as np
import shapely
from ezdxf import filemanagement, units, zoom
from ezdxf.enums import TextEntityAlignment
from numpy.typing import ArrayLike
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.files.drawing.canvas import INK, MM_PER_M, Canvas, Pen
from solver_core.files.drawing.labels import draw_labels
from solver_core.files.drawing.storey import draw_storey
from solver_core.files.exporters.dxf_marks import APPLICATION, CHUNK_CHARACTERS, STRING_CODE, Mark
from solver_core.files.room_schedule import schedule_of
from solver_core.geometry.frame import Frame
from solver_core.geometry.shapes import Floats, edges_of, polygons_of
from solver_core.model.plan import Plan
from solver_core.parts.walls import Walls

GAP_M = 6
DIMENSION_OFFSET_M = 0.8
SHORTEST_DIMENSION_M = 0.8
CAPITAL_SHARE = 0.7
"""CAD sizes text by its capitals, and SVG by the whole font."""
DIMENSION_STYLE = {"dimtxt": 0.2, "dimtsz": 0.07, "dimexo": 0.1, "dimexe": 0.1, "dimgap": 0.05, "dimdec": 2}
DIMENSION_STYLE |= {"dimtad": 1, "dimdsep": ord("."), "dimzin": 0, "dimlfac": 1}

LAYERS = {
    "walls": ("A-WALL", 7),
    "doors": ("A-DOOR", 1),
    "windows": ("A-GLAZ", 4),
    "stairs": ("A-FLOR-STRS", 6),
    "duct": ("A-FLOR-SHFT", 6),
    "void": ("A-FLOR-OPNG", 6),
    "overhead": ("A-FLOR-OVHD", 8),
    "furniture": ("A-FURN", 8),
    "labels": ("A-AREA-IDEN", 7),
    "rooms": ("A-AREA", 3),
    "outline": ("A-AREA-OTLN", 5),
    "dimensions": ("A-ANNO-DIMS", 8),
}
"""Each group of the drawing has a layer, and that layer has a colour number."""
BY_LAYER = 256
"""This colour number means the colour of the entity's layer."""
CAPTIONS_IN_GAP = 2.5
"""The gap between storeys is this many times the distance from a storey to its caption."""
CAPTION_MM = 5
STRAIGHT_M = 0.001
"""A corner this near a straight line does not split a dimension."""


@dataclass(frozen=True)
class _Sheet(Canvas):
    """This canvas takes the same strokes as the SVG page, and makes entities of them."""

    space: Any

    @property
    def layer(self) -> dict[str, str] | None:
        group = self.element.get("class")
        return {"layer": LAYERS[group][0]} if group in LAYERS else None

    def area(self, shape: BaseGeometry, pen: Pen) -> None:
        for polygon in polygons_of(shape) if self.layer else ():
            rings = [self.to_page(shapely.get_coordinates(ring)[:-1]).tolist() for ring in shapely.get_rings(polygon)]
            for ring in rings:
                self.space.add_lwpolyline(ring, close=True, dxfattribs=self.layer)
            if pen.fill == INK:
                hatch = self.space.add_hatch(color=BY_LAYER, dxfattribs=self.layer)
                for index, ring in enumerate(rings):
                    hatch.paths.add_polyline_path(ring, flags=int(index == 0))

    def line(self, points: ArrayLike, pen: Pen) -> None:
        self.space.add_lwpolyline(self.to_page(np.asarray(points, dtype=float)).tolist(), dxfattribs=self.layer)

    def text(self, words: str, at: ArrayLike, size: float, *, row: float = 0, upright: bool = False, **_: Any) -> None:
        down, ahead = np.array([(1, 0), (0, 1)] if upright else [(0, -1), (1, 0)])
        middle = np.asarray(at, dtype=float) + down * row / MM_PER_M
        start, end = self.to_page(np.array([middle, middle + ahead]))
        angle = float(np.degrees(np.arctan2(*(end - start)[::-1])))
        text = self.space.add_text(words, height=CAPITAL_SHARE * size / MM_PER_M, rotation=angle, dxfattribs=self.layer)
        text.set_placement(start.tolist(), align=TextEntityAlignment.MIDDLE_CENTER)


def to_dxf(plan: Plan) -> str:
    """Return the drawing as DXF text. The lowest storey keeps the plan's coordinates."""
    document = filemanagement.new("R2010", units=units.M)
    # A script that saves the drawing again drops the seal and keeps this, so it cannot pass for an unsealed export.
    document.header["$LASTSAVEDBY"] = "Floorplan"
    document.appids.add(APPLICATION)
    document.dimstyles.new(APPLICATION, DIMENSION_STYLE)
    for name, colour in LAYERS.values():
        document.layers.add(name, color=colour)
    space = document.modelspace()
    shapes = [storey.polygon for storey in plan.storeys]
    shapes += [Polygon(item.polygon) for given in plan.brief.storeys for item in given.outdoor]
    left, bottom, right, top = shapely.total_bounds(shapes).tolist()
    pitch = round(right - left + GAP_M)
    frame, schedule = Frame.fitted(plan.storeys[0].polygon), schedule_of(plan)
    for level in range(len(plan.storeys)):
        walls, shift = Walls(plan, level), np.array([level * pitch, 0.0])
        sheet = _Sheet(ElementTree.Element("g"), shift.__add__, space)
        draw_storey(sheet, walls)
        labels = sheet.group("labels")
        draw_labels(labels.through(frame.points_out), frame, walls, [row for row in schedule if row.storey == level])
        labels.text(plan.brief.title_of(level), ((left + right) / 2, bottom - GAP_M / CAPTIONS_IN_GAP), CAPTION_MM)
        _add_dimensions(space, walls, shift)
        _add_marked(space, walls, shift)
    zoom.window(space, (left - GAP_M, bottom - GAP_M), (left + len(plan.storeys) * pitch, top + GAP_M))
    text = io.StringIO()
    document.write(text)
    return text.getvalue()


def _add_dimensions(space: Any, walls: Walls, shift: Floats) -> None:
    """Add a dimension along each outer face."""
    for start, end in edges_of(walls.footprint.simplify(STRAIGHT_M)):
        if np.hypot(*(end - start)) >= SHORTEST_DIMENSION_M:
            # Drawn from left to right, so that no figure stands on its head.
            first, second = sorted([tuple((start + shift).tolist()), tuple((end + shift).tolist())])
            outward = -1 if tuple(start) < tuple(end) else 1
            layer = {"layer": LAYERS["dimensions"][0]}
            space.add_aligned_dim(
                first, second, outward * DIMENSION_OFFSET_M, dimstyle=APPLICATION, dxfattribs=layer
            ).render()


def _add_marked(space: Any, walls: Walls, shift: Floats) -> None:
    """Add the centre-line shapes, which an import reads."""
    storey, brief = walls.storey, walls.plan.brief
    given = brief.storeys[walls.level]
    spans = {room.name: room.span for room in given.leaves()}

    def add(group: str, points: ArrayLike, role: str, **facts: object) -> None:
        corners = (np.asarray(points) + shift).tolist()
        line = space.add_lwpolyline(corners, close=len(corners) > 2, dxfattribs={"layer": LAYERS[group][0]})
        mark = Mark.model_validate({"version": 1, "role": role, "storey": walls.level, **facts})
        text = json.dumps({"version": 1} | mark.model_dump(exclude_defaults=True))
        cuts = range(0, len(text) + CHUNK_CHARACTERS, CHUNK_CHARACTERS)
        line.set_xdata(APPLICATION, [(STRING_CODE, text[start:end]) for start, end in pairwise(cuts)])

    whole = {"name": brief.name, "north": brief.north, "height": brief.height_of(walls.level), "shift": shift.tolist()}
    whole |= {"outer_wall": brief.dimensions.outer_wall, "outline_at": brief.dimensions.outline_at}
    whole |= {"building": brief.kind_at(walls.level), "basement": walls.level < brief.ground, "attic": given.attic}
    add("outline", storey.outline, "outline", **whole)
    for hole in storey.holes:
        add("outline", hole, "hole")
    for room in storey.rooms:
        like = room.kind.like if room.kind.like not in ("", room.type) else None
        span = spans.get(room.name, 1)
        add("rooms", room.polygon, "room", name=room.name, type=room.type, zone=room.zone, like=like, span=span)
        for hole in room.holes:
            add("rooms", hole, "room_hole", name=room.name)
    for door in storey.doors:
        if door.kind == "entrance" and None in door.rooms:
            add("doors", door.segment, "entrance")
    for window in storey.windows:
        add("windows", window.segment, "window")
    for wall in given.party_walls:
        add("outline", wall, "party_wall")
    for fixed in given.fixed:
        add("walls", fixed.polygon, "fixed", type=fixed.type)
    for outdoor in given.outdoor:
        add("rooms", outdoor.polygon, "outdoor", type=outdoor.type)
