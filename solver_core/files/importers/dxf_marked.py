"""Reads back the storeys and rooms that Floorplan marked in a DXF of its own."""

from collections import defaultdict
from collections.abc import Sequence

import shapely
from shapely import LineString, Polygon

from solver_core.errors import InputError
from solver_core.files.exporters.dxf_marks import Mark
from solver_core.files.importers.cleaning import envelope_of, polygon_from
from solver_core.files.importers.draft import Draft, distinct_names, own_types, with_kinds, zoned
from solver_core.files.importers.options import Tell
from solver_core.geometry.shapes import Floats, rounded
from solver_core.model.brief import ON_OUTLINE_M, storey_height
from solver_core.model.dimensions import DEFAULTS
from solver_core.model.vocabulary.room_types import VOID, room_type
from solver_core.model.vocabulary.words import type_named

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
    own = own_types((mark.type, mark.like) for mark, _ in marked)
    draft = {"name": first.name, "north": first.north, "dimensions": dimensions, "storeys": storeys, "room_types": own}
    draft["ground"] = sum(head.basement for head in outlines[:-1])
    return with_kinds(draft, [head.building for head in outlines])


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
    rooms, floored = [], [(mark, points) for mark, points in found["room"] if mark.type != VOID]
    for name, (mark, points) in zip(distinct_names([mark.name or "room" for mark, _ in floored]), floored):
        holes = [ring for other, ring in found["room_hole"] if other.name == mark.name]
        floor = polygon_from([points, *holes], tell) - taken
        kind = mark.type if mark.like else type_named(mark.type or "", in_home=False) or "storage"
        room: Draft = {"name": name, "type": kind, "span": mark.span}
        if floor.area:
            room["area"] = round(floor.area, 2)
            room["near"] = rounded(floor.centroid.coords[0]) if room_type(mark.like or room["type"]).shaft else None
        rooms.append((mark.zone, room))
    return envelope_of(outline) | {
        "height": None if head.height == storey_height(None, DEFAULTS.storey_height, head.building) else head.height,
        "attic": head.attic,
        "entrance": next(iter(segments("entrance")), None),
        "windows": segments("window"),
        "party_walls": segments("party_wall"),
        "fixed": fixed,
        "outdoor": things("outdoor"),
        "rooms": zoned(rooms),
    }
