"""Reads a building's properties and outlines into a brief."""

import json
import math
import re
from collections.abc import Sequence
from typing import Any, get_args

import shapely

from solver_core import Brief, InputError
from solver_core.for_blender.edits import Keep, KeptRoom
from solver_core.for_blender.geometry import XY, rounded
from solver_core.for_blender.records import ON_OUTLINE_M, Compass, Unit, parse, room_type

from ..properties.fields import overlaid, plain
from ..properties.kept import keep_of
from ..properties.prices import price_values
from ..properties.room_types import AUTOMATIC, YES_OR_NO
from ..properties.storey import FIXED_MARKS, SEGMENT_MARKS, ZONE, has_units
from ..properties.tables import table_values
from .buildings import FORMAT, NEWER, storey_footprint
from .edges import nearest_edge
from .outlines import Footprint
from .own_types import types_data
from .showing import shown_plan
from .zones import parents_of

Data = dict[str, Any]
NO_LIMIT = 1000.0
"""Stands for the top of a range that has only a bottom."""


def brief_of(building: Any) -> Brief:
    """Raises InputError, saying what to change."""
    return parse(Brief, brief_data(building), building.title or building.name)


def brief_data(building: Any) -> Data:
    """As the JSON of a brief, in the coordinates of the building's empty."""
    if building.format > FORMAT:
        raise InputError(NEWER)
    if building.ground >= len(building.storeys):
        raise InputError("Every storey is a basement. Lower the number of basements under Storeys, or add a storey.")
    kept = json.loads(building.kept)
    fields: dict[str, tuple[Any, Any]] = {
        "name": (building.title or None, None),
        "building": (building.use, "dwelling"),
        "room_types": (types_data(building), {}),
        "ground": (building.ground, 0),
        "north": (plain(building.north), 0),
    }
    for key in "dimensions", "circulation", "rules", "weights":
        given = kept.get(key, {})
        values = table_values(getattr(building, key), key, given)
        if key == "dimensions" and building.dimensions.use_player:
            player = given.get("player") or {}
            values["player"] = overlaid(player, table_values(building.player, "player", player)), None
        fields[key] = overlaid(given, values), {}
    fields["prices"] = overlaid(kept.get("prices", {}), price_values(building.prices)), {}
    fields["units"] = [_unit(unit) for unit in building.units if has_units(building)], []
    fields["storeys"] = [_storey(building, level) for level in range(len(building.storeys))], None
    return overlaid({"version": 1} | kept, fields)


def mark_points(mark: Any, footprint: Footprint) -> tuple[XY, ...]:
    """A mark on the outline follows its edge when the outline is edited."""
    points = tuple(rounded(point.xy) for point in mark.points)
    if mark.kind not in SEGMENT_MARKS or len(points) != 2:
        return points
    line = shapely.LineString(points)
    rings = shapely.multilinestrings([shapely.LinearRing(ring) for ring in (footprint.outline, *footprint.holes)])
    if line.difference(rings.buffer(ON_OUTLINE_M)).length <= min(ON_OUTLINE_M, line.length / 2):
        return points
    middle = line.centroid.x, line.centroid.y
    return nearest_edge(footprint, middle).about(middle, math.dist(*points))


def edge_numbers(room: Any) -> list[int]:
    if not re.fullmatch(r"[0-9, ]*", room.edges):
        raise InputError(f'"{room.name}": write its edges as numbers, such as "0, 3", not "{room.edges}".')
    return [int(number) for number in room.edges.replace(",", " ").split()]


def _storey(building: Any, level: int) -> Data:
    storey, footprint = building.storeys[level], storey_footprint(building, level)
    marks = [(mark, mark_points(mark, footprint)) for mark in storey.marks]

    def marked(kind: str) -> list[tuple[XY, ...]]:
        return [points for mark, points in marks if mark.kind == kind]

    def linked(kind: str) -> list[list[Any]]:
        groups = [[end.room for end in link.ends] for link in storey.links if link.kind == kind]
        if not all(all(names) for names in groups):
            raise InputError(f"Storey {level + 1}: a link names no room. Choose one under Links, or remove the link.")
        return [[names[0], names[1:]] if kind == "connect" and len(names) > 2 else names[:2] for names in groups]

    if len(entrances := marked("entrance")) > 1:
        raise InputError(f"Storey {level + 1} has {len(entrances)} entrances. Remove all but one under Marks.")
    fields: dict[str, tuple[Any, Any]] = {
        "outline": (footprint.outline, None),
        "holes": (list(footprint.holes), []),
        "height": (plain(storey.height) or None, None),
        "building": (None if storey.use == AUTOMATIC else storey.use, None),
        "attic": (storey.attic, False),
        "entrance": (entrances[0] if entrances else None, None),
        "party_walls": (marked("party_wall"), []),
        "windows": (marked("window"), []),
        "fixed": ([{"type": mark.kind, "polygon": ring} for mark, ring in marks if mark.kind in FIXED_MARKS], []),
        "outdoor": ([{"type": mark.use, "polygon": ring} for mark, ring in marks if mark.kind == "outdoor"], []),
        "rooms": (_nested(storey.rooms), []),
        **{kind: (linked(kind), []) for kind in ("connect", "open", "apart")},
    }
    data = overlaid(json.loads(storey.kept), fields)
    if (keep := keep_with_locks(building, level)) is not keep_of(storey):
        data["keep"] = keep.model_dump(mode="json", exclude_defaults=True)
    return data


def keep_with_locks(building: Any, level: int) -> Keep:
    """What a storey keeps, with the rooms that are locked in the list of the plan's, as the plan on show has them."""
    storey = building.storeys[level]
    keep, locks = keep_of(storey), {row.name: row.locked for row in storey.planned}
    rooms = {room.name: room for room in keep.rooms if locks.get(room.name, True)}
    if building.variants and any(locked and name not in rooms for name, locked in locks.items()):
        planned = (room for one in shown_plan(building).storeys[level : level + 1] for room in one.rooms)
        new = (room for room in planned if locks.get(room.name) and room.name not in rooms)
        rooms |= {room.name: KeptRoom(**dict(room) | {"id": None}) for room in new}
    return keep if tuple(rooms.values()) == keep.rooms else keep.model_copy(update={"rooms": tuple(rooms.values())})


def _unit(unit: Any) -> Data:
    fields = {name: (plain(getattr(unit, name)), field.default) for name, field in Unit.model_fields.items()}
    return overlaid(json.loads(unit.kept), fields)


def _nested(rooms: Any) -> list[Data]:
    top: list[Data] = []
    entries, parents = [_room(room) for room in rooms], parents_of(rooms)
    holders = set(parents)
    for index, (room, entry, parent) in enumerate(zip(rooms, entries, parents)):
        if room.type == ZONE and index not in holders:
            raise InputError(f'The zone "{room.name}" is empty. Select it and add a room, or remove it.')
        (top if parent is None else entries[parent].setdefault("rooms", [])).append(entry)
    return top


def _room(room: Any) -> Data:
    kept = json.loads(room.kept)
    ways = dict.fromkeys([*kept.get("facing", ()), *get_args(Compass)])
    fields: dict[str, tuple[Any, Any]] = {
        "name": (room.name, None),
        "count": (1 if room.type == ZONE else room.count, 1),
        "area": (_span(room.area_range) if room.use_area_range else plain(room.area) or None, None),
        "size": (rounded(room.size) if all(room.size) else None, None),
        **{key: (_span(getattr(room, key)), None) for key in ("width", "depth", "aspect")},
        "covers": ([rounded(point.xy) for point in room.covers], []),
        "near": (rounded(room.near) if room.use_near else None, None),
        "edges": (edge_numbers(room), []),
        "facing": ([way for way in ways if way in room.facing], []),
        "daylight": (YES_OR_NO.get(room.daylight), None),
        "duct": (room.duct, False),
        "span": (1 if room.type == ZONE else room.span, 1),
        "stair": (room.stair if room_type(room.type).flight and room.stair != AUTOMATIC else None, None),
    }
    if room.type != ZONE:
        fields["type"] = room.own_type.strip() or room.type, None
    return overlaid(kept, fields)


def _span(values: Sequence[float]) -> XY | None:
    return rounded((values[0], values[1] or NO_LIMIT)) if any(values) else None
