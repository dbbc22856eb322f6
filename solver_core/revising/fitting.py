"""Fits the rooms of an earlier storey to a new outline and round newly kept rooms, and moves no other wall."""

from collections.abc import Mapping

import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.cleaning import CRUMB_M2, Layout, floor_between, grown_to, join_piece, squared
from solver_core.geometry.frame import Frame
from solver_core.geometry.segments import boundary_segments, shared_lengths
from solver_core.geometry.shapes import opened, polygons_of
from solver_core.layout.openings.finished_storey import STILL_M, placed_room
from solver_core.model.access import may_cross
from solver_core.model.areas import target_of
from solver_core.model.brief import ON_OUTLINE_M
from solver_core.model.elements import Door, Room
from solver_core.model.limits import SAFE_SLIVER_M
from solver_core.model.plan import Storey
from solver_core.model.site import Site
from solver_core.model.values import Segment
from solver_core.model.vocabulary.needs import RoomType

TOUCH_M = 0.02
LEAST_SHARE = 0.3
"""A room that is left with less than this share of its floor has lost its place, and must be given another."""
HEIR_WALL_M = 0.9
"""The floor of a room that is gone goes to a neighbour that shares at least this much wall with it."""
PRIVATE_SILL_M = 1.2
"""A window passes from one room to another only if both, or neither, have their sills above this."""
HALLWAY_HANDICAP_M2 = 4.0
"""Circulation inherits such floor only if it lacks this much more than any other neighbour."""


def fitted(site: Site, frame: Frame, before: Storey, stamps: Mapping[str, Room]) -> dict[str, Room]:
    """The site's rooms that have a place: the `stamps` exactly as given, and the others as they were or cut back.

    A new room takes over the floor of one that is gone, if there is one.
    """
    was = {room.name: room for room in before.rooms}
    rooms = {name: room for name, room in was.items() if name in site.rooms and name not in stamps}
    gone = [room for name, room in was.items() if name not in site.rooms]
    for asked in (one for one in site.rooms.values() if one.name not in was and one.name not in stamps):
        wanted = target_of(asked) or asked.kind.usual_area
        if like := [room for room in gone if 1 / 2 < room.shape.area / wanted < 2 and not asked.near]:
            gone.remove(heir := min(like, key=lambda room: abs(room.shape.area - wanted)))
            rooms[asked.name] = Room(name=asked.name, type=asked.type or "", polygon=heir.polygon, holes=heir.holes)
    changes: list[BaseGeometry] = [room.shape for room in gone]
    for name, room in stamps.items():
        if name not in was or room.polygon != was[name].polygon:
            changes.append(room.shape ^ was[name].shape if name in was else room.shape)
    if (before.outline, before.holes) != (site.storey.outline, site.storey.holes):
        changes.append(before.polygon ^ site.outline)
    touched = (
        {name: room for name, room in rooms.items() if shapely.dwithin(room.shape, changes, TOUCH_M).any()}
        if changes
        else {}
    )
    if not touched:
        return rooms | dict(stamps)
    calm = {name: room for name, room in rooms.items() if name not in touched} | dict(stamps)
    outline = frame.shape_in(site.outline)
    floor = squared([floor_between(outline, [frame.shape_in(room.shape) for room in calm.values()])], outline)[0]
    layout = _cut_to(floor, {name: frame.shape_in(room.shape) for name, room in touched.items()})
    for room in gone if layout else ():
        for piece in polygons_of(floor_between(frame.shape_in(room.shape) & floor, list(layout.values()))):
            _bequeath(site, layout, piece)
    for name, shape in ((layout and grown_to(layout, floor)) or {}).items():
        same = frame.shape_in(touched[name].shape).hausdorff_distance(shape) < STILL_M
        calm[name] = touched[name] if same else placed_room(frame, touched[name], shape)
    return calm


def _cut_to(floor: BaseGeometry, shapes: Layout) -> Layout:
    """Each room's largest part on the floor, without the tails that the cut leaves."""
    layout = {}
    for name, shape in zip(shapes, squared(list(shapes.values()), floor)):
        parts = polygons_of(shapely.intersection(shape, floor, grid_size=1e-6))
        if parts and parts[0].area < shape.area - CRUMB_M2 * shape.length * 10:
            parts = polygons_of(opened(parts[0], SAFE_SLIVER_M) & parts[0])
        if parts and parts[0].area >= LEAST_SHARE * shape.area:
            layout[name] = parts[0]
    return layout


def _bequeath(site: Site, layout: Layout, piece: Polygon) -> None:
    """Join a dropped room's floor to the neighbour that lacks most."""
    edges = boundary_segments([piece])[0]

    def lack(name: str) -> float:
        asked = site.rooms[name]
        return (
            (target_of(asked) or asked.kind.usual_area) - layout[name].area - HALLWAY_HANDICAP_M2 * asked.kind.hallway
        )

    heirs = [
        name for name in layout if shared_lengths(boundary_segments([layout[name]])[0], edges).sum() >= HEIR_WALL_M
    ]
    if heirs and join_piece(own := {(heir := max(heirs, key=lack)): layout[heir]}, piece):
        layout.update(own)


def rehomed(site: Site, before: Storey, rooms: Mapping[str, Room]) -> Storey:
    """The storey with its doors and windows given to the rooms that now lie at them, where those can use them.

    Those that no room can use keep their rooms, if those still exist, and are put back nearby later.
    """
    was = {room.name: room for room in before.rooms}
    moved = {
        name
        for name in was
        if name not in rooms or (rooms[name].polygon, site.rooms[name].type) != (was[name].polygon, was[name].type)
    }
    if not moved:
        return before
    names, tree = list(rooms), shapely.STRtree([room.shape.boundary for room in rooms.values()])

    def rooms_at(segment: Segment) -> list[str]:
        return [names[at] for at in sorted(tree.query(LineString(segment).centroid, "dwithin", ON_OUTLINE_M))]

    doors, joined = [], {frozenset(door.rooms) for door in before.doors}
    for door in before.doors:
        if not moved.isdisjoint(door.rooms):
            if any(name in moved and name in rooms and site.rooms[name].kind.shaft for name in door.rooms if name):
                continue
            here = rooms_at(door.segment)
            heirs = [name for name in here if name not in door.rooms]
            left = [name for name in door.rooms if name and name not in here]
            if heirs and len(heirs) == len(left):
                heir = dict(zip(left, heirs))
                new = door.model_copy(update={"rooms": tuple(name and heir.get(name, name) for name in door.rooms)})
                if _is_of_use(site, new) and (None in new.rooms or frozenset(new.rooms) not in joined):
                    joined.add(frozenset((door := new).rooms))
        if all(name in site.rooms for name in door.rooms if name) and (
            moved.isdisjoint(door.rooms) or _is_of_use(site, door)
        ):
            doors.append(door)
    windows = []
    for window in before.windows:
        here = rooms_at(window.segment) if window.room in moved else []
        owner = window.room if window.room in here or len(here) != 1 else here[0]
        old, kind = was[window.room].kind, site.rooms[owner].kind if owner in site.rooms else None
        if kind and windows_suit(old, kind):
            windows.append(window.model_copy(update={"room": owner}))
    return before.model_copy(update={"doors": tuple(doors), "windows": tuple(windows)})


def _is_of_use(site: Site, door: Door) -> bool:
    """Whether one may walk through a door in some direction, and a private room would not stand open."""
    first, second = door.rooms
    sides, zones, given = [site.rooms[name] for name in door.rooms if name], site.storey.zones(), site.storey
    if given.keep.holds(door):
        return True
    if not (first and second):
        return door.kind != "entrance" or sides[0].kind.walk_through or sides[0].name in site.kept
    if door.kind == "opening" and not any(room.kind.shaft or room.kind.shelving for room in sides):
        return all(room.kind.walk_through for room in sides) or any({*pair} == {first, second} for pair in given.open)
    asked = any({name, other} == {first, second} for name, others in given.door_choices() for other in others)
    return any(
        may_cross(
            here.type or "",
            zones.get(here.name),
            there.type or "",
            zones.get(there.name),
            asked or here.name in site.kept,
        )
        for here, there in (sides, sides[::-1])
    )


def windows_suit(old: RoomType, new: RoomType) -> bool:
    """Whether the windows of a room of one type will do for one of another."""
    return new is old or (bool(new.glazing) and (new.sill > PRIVATE_SILL_M) == (old.sill > PRIVATE_SILL_M))
