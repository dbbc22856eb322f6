"""Reads back the storeys and rooms that Floorplan marked in a DXF of its own."""

from collections import defaultdict
from collections.abc import Sequence

import shapely
from shapely import LineString, Polygon

from solver_core.errors import InputError
from solver_core.files.exporters.dxf_marks import Mark
from solver_core.files.importers.cleaning import envelope_of, polygon_from
from solver_core.files.importers.draft import Draft, distinct_names, zoned
from solver_core.files.importers.options import Tell
from solver_core.files.importers.room_names import type_named
from solver_core.geometry.shapes import Floats, rounded
from solver_core.model.brief import ON_OUTLINE_M
from solver_core.model.dimensions import Dimensions
from solver_core.model.room_types import room_type

Marked = Sequence[tuple[Mark, Floats]]


def marked_draft(marked: Marked, tell: Tell) -> Draft:
    outlines = sorted((mark for mark, _ in marked if mark.role == "outline"), key=lambda mark: mark.storey)
    if len({mark.storey for mark in outlines}) < len(outlines):
        raise InputError("a storey's outline has been copied. Delete the copy, or choose one outline with --layer.")
    storeys = [
        _storey(head, [(mark, points - head.shift) for mark, points in marked if mark.storey == head.storey], tell)
        for head in outlines
    ]
    first = outlines[0]
    dimensions = first.model_dump(include={"outer_wall", "outline_at"}, exclude_none=True)
    return {"name": first.name, "north": first.north, "dimensions": dimensions, "storeys": storeys}


def _storey(head: Mark, marked: Marked, tell: Tell) -> Draft:
    found: dict[str, list[tuple[Mark, Floats]]] = defaultdict(list)
    for mark, points in marked:
        found[mark.role].append((mark, points))
    outline = polygon_from([points for _, points in found["outline"] + found["hole"]], tell)
    band = outline.boundary.buffer(ON_OUTLINE_M)

    def segments(role: str) -> list[object]:
        lines = [points[[0, -1]] for _, points in found[role]]
        kept = [line for line in lines if band.covers(LineString(line))]
        if len(kept) < len(lines):
            tell(f"storey {head.storey + 1}: a {role.replace('_', ' ')} that is off the outline was left out.")
        return [[rounded(end) for end in line] for line in kept]

    def things(role: str) -> list[Draft]:
        return [
            {"type": mark.type, "polygon": envelope_of(polygon_from([points], tell))["outline"]}
            for mark, points in found[role]
        ]

    fixed = things("fixed")
    taken = shapely.union_all([Polygon(item["polygon"]) for item in fixed])
    rooms = []
    for name, (mark, points) in zip(distinct_names([mark.name or "room" for mark, _ in found["room"]]), found["room"]):
        holes = [ring for other, ring in found["room_hole"] if other.name == mark.name]
        floor = polygon_from([points, *holes], tell) - taken
        room: Draft = {"name": name, "type": type_named(mark.type or "") or "storage"}
        if floor.area:
            room["area"] = round(floor.area, 2)
            room["near"] = rounded(floor.centroid.coords[0]) if room_type(room["type"]).shaft else None
        rooms.append((mark.zone, room))
    return envelope_of(outline) | {
        "height": None if head.height == Dimensions().storey_height else head.height,
        "entrance": next(iter(segments("entrance")), None),
        "windows": segments("window"),
        "party_walls": segments("party_wall"),
        "fixed": fixed,
        "outdoor": things("outdoor"),
        "rooms": zoned(rooms),
    }
