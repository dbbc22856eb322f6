"""Turns a layout into a storey of a plan."""

import math
from collections.abc import Iterable, Mapping, Sequence

import shapely
from pydantic import ValidationError
from shapely import Polygon
from shapely.errors import GEOSException

from solver_core.geometry.cleaning import CRUMB_M2, SAGITTA_M, Layout, shared_out, squared
from solver_core.geometry.frame import Frame, square_to
from solver_core.geometry.segments import boundary_segments
from solver_core.geometry.shapes import DECIMALS, areas_of, grown, polygons_of, ring_of
from solver_core.layout.openings.carrying import carried
from solver_core.layout.openings.doors import place_doors
from solver_core.layout.openings.windows import place_windows
from solver_core.layout.problem.posing import Stage
from solver_core.layout.problem.programme import Programme
from solver_core.model.elements import Door, Room, says_through
from solver_core.model.limits import MIN_WINDOW_M, SLACK_M
from solver_core.model.plan import Storey
from solver_core.model.room_list import RoomBrief
from solver_core.runtime.refusal import degenerate

STILL_M = 0.004
"""A room whose walls are all this close to where they were is given its earlier polygon exactly."""
HAIRLINE_M = 0.004
"""A crack or spike between rooms that is thinner than this is closed."""


def finish_storey(stage: Stage, programme: Programme, layout: Layout, exits: Sequence[Door] = ()) -> Storey:
    """Add the doors, beside these further exits, and the windows.

    Raises Refusal if a door has no place, or a room would not survive rounding.
    """
    site, earlier = stage.site, {room.name: room for room in stage.before.rooms} if stage.before else {}
    try:
        exact = {
            name: room for name, room in earlier.items() if name in layout and _is_still(stage, room, layout[name])
        }
        exact |= stage.held.rooms
        changed = {
            room.name for room in programme.rooms if not _is_same(room, exact.get(room.name), earlier.get(room.name))
        }
        doors = place_doors(stage, programme, layout, exits, changed)
        shafts = {shaft.name: shaft.shape for shaft in stage.shafts}
        windows = place_windows(stage, programme.rooms, stage.held_shapes | layout | shafts, doors, changed)
        moved = {name: shape for name, shape in layout.items() if name not in exact}
        shapes = _over_whole_outline(stage, moved, exact) | {name: shafts[name] for name in shafts if name not in exact}
        shapes, zones = _stitched(shapes) if shapes else shapes, site.storey.zones()
        rooms, lit = [], {window.room for window in windows if math.dist(*window.segment) >= MIN_WINDOW_M - SLACK_M}
        for asked in programme.rooms:
            room = exact.get(asked.name) or placed_room(stage.frame, asked, shapes[asked.name])
            dark = asked.needs_daylight and not stage.needs_window(asked) and asked.name not in lit
            rooms.append(_as_asked(room, asked, zones.get(asked.name), earlier.get(asked.name), dark))
    except (GEOSException, ValidationError) as error:
        raise degenerate() from error
    given = site.storey
    storey = Storey(
        outline=given.outline, holes=given.holes, rooms=tuple(rooms), doors=tuple(doors), windows=tuple(windows)
    )
    return carried(site, stage.before, storey)


def _is_still(stage: Stage, before: Room, shape: Polygon) -> bool:
    """Whether a room of the layout has the floor that it had, which the frame and its curves do not show exactly."""
    was = stage.frame.shape_in(before.shape - stage.site.fixed)
    reach = SAGITTA_M + STILL_M if stage.curved else STILL_M
    inside = (before.shape - stage.site.outline).area < CRUMB_M2 * shape.length
    return inside and abs(was.area - shape.area) < reach * shape.length and was.hausdorff_distance(shape) < reach


def _is_same(asked: RoomBrief, room: Room | None, before: Room | None) -> bool:
    return bool(
        room and before and (room.polygon, room.holes, asked.type) == (before.polygon, before.holes, before.type)
    )


def _as_asked(room: Room, asked: RoomBrief, zone: str | None, before: Room | None, dark: bool) -> Room:
    """The room with the brief's type and zone, and with what only the earlier plan knows of it."""
    known = {key: getattr(before, key) for key in ("id", "dressing", "turn") if before and not getattr(room, key)}
    through = room.on_route or bool(before and before.on_route) or says_through(asked.type or "")
    return room.model_copy(update=known | {"type": asked.type, "zone": zone, "through": through, "windowless": dark})


def placed_room(frame: Frame, asked: RoomBrief | Room, shape: Polygon) -> Room:
    """The room as a plan stores it, from its shape in the frame."""
    placed = shapely.set_precision(frame.shape_out(shape), 10.0**-DECIMALS)
    placed = shapely.orient_polygons(polygons_of(placed.normalize())[0])
    holes = tuple(ring_of(hole) for hole in placed.interiors if Polygon(hole).area > CRUMB_M2)
    return Room(name=asked.name, type=asked.type or "", polygon=ring_of(placed.exterior), holes=holes)


def _stitched(layout: Layout) -> Layout:
    """Close the hairline cracks and spikes that are left where slanted edges meet."""
    if square_to(boundary_segments(list(layout.values()))[0], 0, 1e-6).all():
        return layout
    stitched: Layout = {}
    names, tree = list(layout), shapely.STRtree(list(layout.values()))
    for name, shape in layout.items():
        plain = grown(grown(grown(shape, -HAIRLINE_M / 2), HAIRLINE_M), -HAIRLINE_M / 2)
        if (
            isinstance(plain, Polygon)
            and len(plain.exterior.coords) < len(shape.exterior.coords)
            and abs(plain.area - shape.area) < 0.01
        ):
            shape = plain
        beside = [
            other for at in sorted(tree.query(shape, "dwithin", HAIRLINE_M)) if (other := stitched.get(names[at]))
        ]
        stitched[name] = _snapped(shape, beside)
    # Each room also gets the corners of the later ones, or a union of them all may lose one where three meet.
    for name, shape in stitched.items():
        near = sorted(tree.query(shape, "dwithin", HAIRLINE_M))
        stitched[name] = _snapped(shape, [stitched[names[at]] for at in near if names[at] != name])
    return stitched


def stitched_to(shape: Polygon, others: Iterable[Polygon]) -> Polygon:
    """A room with slanted edges gets the corners of its neighbours, since rounding would leave them off its edges."""
    return shape if square_to(boundary_segments([shape])[0], 0, 1e-6).all() else _snapped(shape, list(others))


def _snapped(shape: Polygon, beside: list[Polygon]) -> Polygon:
    snapped = shapely.snap(shape, shapely.multipoints(shapely.get_coordinates(beside)), HAIRLINE_M) if beside else shape
    return snapped if isinstance(snapped, Polygon) and snapped.is_valid else shape


def _over_whole_outline(stage: Stage, layout: Layout, exact: Mapping[str, Room]) -> Layout:
    """A plan's rooms tile the whole outline, so fixed elements, and the floor behind chords, are shared out."""
    if not layout or (not stage.site.storey.fixed and not stage.curved):
        return layout
    outline, *shafts = squared(
        [stage.frame.shape_in(stage.site.outline), *(shaft.shape for shaft in stage.shafts)], stage.floor
    )
    rest = shapely.difference(outline, shapely.union_all([stage.floor, *shafts]), grid_size=1e-6)
    if exact:
        rest = areas_of(rest) - shapely.union_all(
            [grown(stage.frame.shape_in(room.shape), 2e-4) for room in exact.values()]
        )
    if stage.curved:
        layout = {
            name: polygons_of(shapely.intersection(shape, outline, grid_size=1e-6))[0] for name, shape in layout.items()
        }
    return shared_out(layout, polygons_of(rest))
