"""Makes sense of rooms that a user has drawn: lines traced on the faces of walls, and storeys drawn without stairs."""

from collections.abc import Container, Iterator, Sequence

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.cleaning import Layout, floor_between, shared_out, squared
from solver_core.geometry.frame import Frame
from solver_core.geometry.segments import (
    boundary_segments,
    directions_of,
    lengths_of,
    offset_corners,
    onto_nearest,
    shared_lengths,
)
from solver_core.geometry.shapes import Floats, grown, polygons_of, ring_of, width_of
from solver_core.layout.openings.finished_storey import placed_room
from solver_core.layout.problem.posing import NO_LINES
from solver_core.layout.problem.shafts import ShaftBrief
from solver_core.model.brief import Brief, StoreyBrief
from solver_core.model.elements import Room
from solver_core.model.keep import Keep, KeptRoom
from solver_core.model.plan import Note, Plan, Storey
from solver_core.model.room_list import RoomBrief
from solver_core.model.site import Site
from solver_core.model.values import Segment, unused_name
from solver_core.revising.stair_places import places_for

THICKEST_WALL_M, THICKEST_OUTER_WALL_M = 0.45, 0.65
"""A gap of up to the first between two kept rooms is a wall, and so is one of up to the second along the outline."""
THINNEST_WALL_M = 0.03
FACING_SHARE = 0.3
"""An edge is a face of a wall when another runs along at least this share of it."""
TRACED, STAIRS_CUT = "traced", "stairs_cut"


def on_centre_lines(brief: Brief, start: Plan | None = None) -> tuple[Brief, list[Note]]:
    """The brief with rooms that were traced on the inner faces of their walls grown to the walls' centre-lines.

    A room that has its polygon from the starting plan was not traced, however near to another wall it stands.
    """
    notes, planned = [], {room.polygon for storey in (start.storeys if start else ()) for room in storey.rooms}
    for level, storey in enumerate(brief.storeys):
        drawn = {room.name for room in storey.keep.rooms if room.polygon not in planned}
        if drawn and (grown_rooms := _grown_rooms(Site(brief, level), drawn)):
            brief = brief.with_storey(level, keep=_with_shapes(storey, grown_rooms))
            text = "Rooms were drawn on the faces of their walls, and now reach to the centre-lines: "
            notes.append(
                Note(kind=TRACED, text=text + ", ".join(f'"{name}"' for name in grown_rooms) + ".", storey=level)
            )
    return brief, notes


def _grown_rooms(site: Site, drawn: Container[str]) -> Layout:
    shapes = {name: room.shape for name, room in site.kept.items()}
    names, tree = list(shapes), shapely.STRtree(list(shapes.values()))
    rim, moved = boundary_segments([site.outline])[0], {}
    for name, shape in shapes.items():
        near = [shapes[names[at]] for at in tree.query(shape, "dwithin", THICKEST_WALL_M) if names[at] != name]
        if name not in drawn or any(shape.dwithin(other, THINNEST_WALL_M / 2) for other in near):
            continue
        edges = boundary_segments([Polygon(shape.exterior)])[0]
        inner = _gaps(edges, boundary_segments(near)[0] if near else NO_LINES, THICKEST_WALL_M) / 2
        outer = _gaps(edges, rim[:, ::-1], THICKEST_OUTER_WALL_M)
        on_outline = shared_lengths(edges, rim).sum(axis=1) > FACING_SHARE * lengths_of(edges)
        if np.isfinite(inner).any() or (np.isfinite(outer).any() and not on_outline.any()):
            usual = np.where(on_outline, 0, site.brief.dimensions.inner_wall / 2)
            offsets = np.where(np.isfinite(outer), outer, np.where(np.isfinite(inner), inner, usual))
            moved[name] = shapely.make_valid(
                Polygon(offset_corners(edges, offsets)), method="structure", keep_collapsed=False
            ) - shapely.union_all([grown(Polygon(hole), -usual.max()) for hole in shape.interiors])
    if not moved:
        return {}
    layout, taken = {}, [shape for name, shape in shapes.items() if name not in moved]
    for name, larger in zip(moved, squared(list(moved.values()), site.outline)):
        layout[name] = next(iter(polygons_of(floor_between(larger & site.outline, taken))), shapes[name])
        taken.append(layout[name])
    # Walls of several thicknesses leave strips between the rooms, which are wall too.
    rest = shapely.difference(site.outline, shapely.union_all(taken), grid_size=1e-6)
    strips = [part for part in polygons_of(rest) if width_of(part) <= THICKEST_OUTER_WALL_M]
    return shared_out(layout, strips)


def _gaps(edges: Floats, faces: Floats, most: float) -> Floats:
    """For each edge of a room, how far outside it the face lies that runs along most of it. Infinite if none does."""
    gaps = np.full(len(edges), np.inf)
    if len(faces):
        along = directions_of(edges)
        outward = np.stack([along[:, 1], -along[:, 0]], axis=1)
        away = np.einsum("efk,ek->ef", faces.mean(axis=1)[None] - edges[:, None, 0], outward)
        facing = (
            shared_lengths(edges, faces, most) * (along @ directions_of(faces).T < -0.99) * (away > THINNEST_WALL_M)
        )
        found = facing.sum(axis=1) >= FACING_SHARE * lengths_of(edges)
        gaps[found] = away[np.arange(len(edges)), facing.argmax(axis=1)][found]
    return gaps


def _with_shapes(storey: StoreyBrief, shapes: Layout) -> Keep:
    """What the storey keeps, with these rooms reshaped and their doors and windows moved onto their new walls."""
    keep, frame = storey.keep, Frame.turned(0)
    rooms = []
    for room in keep.rooms:
        made = (
            placed_room(frame, RoomBrief(name=room.name, type="hall"), shapes[room.name])
            if room.name in shapes
            else room
        )
        rooms.append(room.model_copy(update={"polygon": made.polygon, "holes": made.holes}))

    def moved(segment: Segment, sides: Sequence[str | None]) -> Segment:
        walls = [boundary_segments([shapes[name]])[0] for name in sides if name and name in shapes]
        return onto_nearest(segment, walls[0], THICKEST_OUTER_WALL_M) or segment if walls else segment

    doors = tuple(door.model_copy(update={"segment": moved(door.segment, door.rooms)}) for door in keep.doors)
    windows = tuple(one.model_copy(update={"segment": moved(one.segment, [one.room])}) for one in keep.windows)
    return keep.model_copy(update={"rooms": tuple(rooms), "doors": doors, "windows": windows})


def with_stairs_cut(brief: Brief) -> Iterator[tuple[Brief, list[Note]]]:
    """The brief itself or, if its kept rooms leave no floor for the stairs that it lacks, briefs with them cut out."""
    sites = [Site(brief, level) for level in range(len(brief.storeys))]
    lacking = len(sites) > 1 and not any(room.kind.flight for site in sites for room in site.kept.values())
    if not (lacking and any(site.kept and site.open_floor.is_empty for site in sites)):
        yield brief, []
        return
    listed = next((room for site in sites for room in site.rooms.values() if room.kind.flight), None)
    stairs = listed or RoomBrief(
        name=unused_name("stairs", [name for site in sites for name in site.rooms]), type="stairs"
    )
    storeys = [
        Storey.model_construct(
            outline=site.storey.outline,
            rooms=(*site.kept.values(), *_as_halls(site.open_floor)),
            doors=site.kept_doors,
            windows=site.storey.keep.windows,
        )
        for site in sites
    ]
    within = shapely.intersection_all([site.floor for site in sites])
    for place in places_for(ShaftBrief(brief, stairs, range(len(sites)), 1), storeys, within):
        cut, notes = brief, []
        for site in sites:
            rests = {
                name: polygons_of(floor_between(room.shape, [place]))
                for name, room in site.kept.items()
                if (room.shape & place).area > 0.01
            }
            keep = _with_shapes(site.storey, {name: parts[0] for name, parts in rests.items() if parts})
            shaft = KeptRoom(
                name=stairs.name, type=stairs.type, polygon=ring_of(shapely.orient_polygons(place).exterior)
            )
            cut = cut.with_storey(site.level, keep=site.storey.keep.model_copy(update={"rooms": (*keep.rooms, shaft)}))
            notes += [
                Note(
                    kind=STAIRS_CUT,
                    text=f'No floor was left for stairs, so they were cut out of "{name}".',
                    storey=site.level,
                    room=name,
                )
                for name in rests
            ]
        yield cut, notes


def _as_halls(floor: BaseGeometry) -> list[Room]:
    return [Room(name="open floor", type="hall", polygon=ring_of(part.exterior)) for part in polygons_of(floor)]
