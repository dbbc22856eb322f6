"""Writes a brief into a building's properties and outlines."""

import json
from collections.abc import Collection, Sequence
from typing import Any

from solver_core import Brief
from solver_core.for_blender.geometry import XY
from solver_core.for_blender.records import Player, Record, RoomBrief, StoreyBrief, room_type

from ..properties.kept import forget_rooms, lock_rows
from ..properties.prices import load_prices
from ..properties.room_types import AUTOMATIC, answer_of, building_of
from ..properties.storey import ZONE, leaf_names
from ..properties.tables import load_table
from ..status import add_warnings
from .buildings import replace_outline, set_outline, storey_footprint
from .outlines import OWN_OUTLINE
from .own_types import load_types

MARKED = {"outline", "holes", "entrance", "party_walls", "windows", "fixed", "outdoor"}
LISTED = {"rooms", "connect", "open", "apart"}
"""These are the keys of a storey that its outline and marks hold, and those that its lists hold."""


def load_brief(building: Any, brief: Brief) -> None:
    """Replace the building's brief. Its plans stay."""
    _load_top_keys(building, brief)
    building.title, building.north = brief.name or "", brief.north
    load_kind(building, brief)
    for key in "rules", "weights":
        load_table(getattr(building, key), getattr(brief, key))
    load_prices(building.prices, brief.prices)
    load_table(building.dimensions, brief.dimensions.stated())
    load_table(building.player, brief.dimensions.player or Player())
    for storey in building.storeys:
        replace_outline(storey, None)
    building.storeys.clear()
    for level, given in enumerate(brief.storeys):
        storey = building.storeys.add()
        if level == 0 or given.outline != brief.storeys[level - 1].outline:
            set_outline(building, level, given.outline)
        load_storey(storey, given)


def load_changes(building: Any, before: Brief, after: Brief) -> None:
    """Write in what an edit has changed in the brief, and leave the rest as the user has it. Storeys may be added."""
    if any(value != getattr(before, key) for key, value in after if key != "storeys"):
        _load_top_keys(building, after)
        load_kind(building, after)
    shifted = len(before.storeys) != len(after.storeys)
    for level, given in enumerate(after.storeys):
        storey = building.storeys[level] if level < len(building.storeys) else building.storeys.add()
        changed = {key for key, value in given if shifted or value != getattr(before.storeys[level], key)}
        if changed & MARKED or any(
            one.outline != old.outline for one, old in zip(after.storeys[:level], before.storeys)
        ):
            _load_envelope(building, level, given)
        if changed & LISTED:
            index = storey.room_index
            _load_lists(storey, given)
            storey.room_index = index
        if changed:
            _load_keys(storey, given)
            lock_rows(storey)


def _load_envelope(building: Any, level: int, given: StoreyBrief) -> None:
    """The storey keeps its outline object, or that of the storey below, while that has the right shape."""
    storey = building.storeys[level]
    storey.marks.clear()
    drawn, own = storey_footprint(building, level), storey.outline
    if drawn.outline != given.outline or not set(given.holes).issuperset(drawn.holes):
        if own and not own.get(OWN_OUTLINE):
            add_warnings(
                building, [f'"{own.name}" stays as you drew it, and storey {level + 1} now has an outline of its own.']
            )
        set_outline(building, level, given.outline)
        drawn = storey_footprint(building, level)
    _load_marks(storey, given.model_copy(update={"holes": [hole for hole in given.holes if hole not in drawn.holes]}))


def _load_top_keys(building: Any, brief: Brief) -> None:
    schema = {"$schema": brief.schema_address} if brief.schema_address else {}
    building.kept, building.ground = json.dumps(schema | _given(brief, "storeys", "room_types")), brief.ground
    building.room_types.clear()
    load_types(building, brief.room_types)


def load_kind(building: Any, brief: Brief) -> None:
    """Replace the kind of building, with its mix of units and its circulation."""
    building.use, building.unit_index = brief.building, 0
    load_table(building.circulation, brief.circulation)
    building.units.clear()
    for given in brief.units:
        unit = building.units.add()
        load_table(unit, given)
        unit.kept = json.dumps(_given(given))


def load_storey(storey: Any, given: StoreyBrief) -> None:
    """Fill a new storey with all but its outline."""
    _load_keys(storey, given)
    _load_marks(storey, given)
    load_programme(storey, given)


def _load_keys(storey: Any, given: StoreyBrief) -> None:
    storey.kept, storey.height = json.dumps(_given(given, "rooms", "outline")), given.height or 0
    storey.use, storey.attic = given.building or AUTOMATIC, given.attic


def load_programme(storey: Any, given: StoreyBrief) -> None:
    """Replace the storey's rooms and links. What was kept of a room goes with it."""
    had = {name for room in storey.rooms for name in leaf_names(room)}
    had = had or set(storey.planned.keys())
    _load_lists(storey, given)
    drop_kept(storey, had - {room.name for room in given.leaves()})


def drop_kept(storey: Any, names: Collection[str]) -> None:
    """Forget what was kept of rooms that have left the list, and say so."""
    for row in storey.planned:
        row.locked &= row.name not in names
    if lost := forget_rooms(storey, names):
        building = building_of(storey)
        listed = ", ".join(f'"{name}"' for name in lost)
        add_warnings(
            building, [f"Your edits of {listed} went with the room{'s' * (len(lost) > 1)}. Undo brings them back."]
        )


def _load_lists(storey: Any, given: StoreyBrief) -> None:
    storey.rooms.clear()
    storey.links.clear()
    storey.room_index = 0
    for room in given.rooms:
        add_room(storey, room)
    for name, others in given.door_choices():
        add_link(storey, "connect", (name, *others))
    for kind in "open", "apart":
        for pair in getattr(given, kind):
            add_link(storey, kind, pair)


def add_room(storey: Any, given: RoomBrief, nesting: int = 0) -> None:
    """At the end of the list, and after a zone its rooms."""
    room = storey.rooms.add()
    room.name, room.nesting, room.kept = given.name, nesting, json.dumps(_given(given, "rooms"))
    room.count, room.span = given.count or 1, given.span
    set_type(room, ZONE if given.rooms is not None else given.type or "")
    if isinstance(given.area, tuple):
        room.use_area_range, room.area_range = True, given.area
    else:
        room.area = given.area or 0
    for key in "size", "width", "depth", "aspect", "near":
        setattr(room, key, getattr(given, key) or (0, 0))
    room.use_near = given.near is not None
    set_points(room.covers, given.covers)
    room.edges, room.facing = ", ".join(map(str, given.edges)), set(given.facing)
    room.daylight = answer_of(given.daylight)
    room.duct, room.stair = given.duct, given.stair or AUTOMATIC
    for inner in given.rooms or ():
        add_room(storey, inner, nesting + 1)


def set_type(room: Any, kind: str) -> None:
    """The menu shows the built-in type that it is like, and any other word is kept beside that."""
    room.type = ZONE if kind == ZONE else room_type(kind).like or "storage"
    if kind != room.type:
        room.own_type = kind


def add_link(storey: Any, kind: str, names: Sequence[str]) -> None:
    link = storey.links.add()
    link.kind = kind
    for name in names:
        link.ends.add().room = name


def add_mark(storey: Any, kind: str, points: Sequence[XY]) -> Any:
    mark = storey.marks.add()
    mark.kind, storey.mark_index = kind, len(storey.marks) - 1
    set_points(mark.points, points)
    return mark


def set_points(collection: Any, points: Sequence[XY]) -> None:
    collection.clear()
    for point in points:
        collection.add().xy = point


def _load_marks(storey: Any, given: StoreyBrief) -> None:
    entrances = [given.entrance] if given.entrance else []
    marks = {"entrance": entrances, "party_wall": given.party_walls, "window": given.windows, "hole": given.holes}
    for kind, shapes in marks.items():
        for points in shapes:
            add_mark(storey, kind, points)
    for fixed in given.fixed:
        add_mark(storey, fixed.type, fixed.polygon)
    for outdoor in given.outdoor:
        add_mark(storey, "outdoor", outdoor.polygon).use = outdoor.type


def _given(record: Record, *left_out: str) -> dict[str, Any]:
    return record.model_dump(mode="json", exclude_unset=True, exclude=set(left_out))
