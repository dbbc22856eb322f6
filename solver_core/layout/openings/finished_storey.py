"""Turns a layout into a storey of a plan."""

from collections.abc import Sequence

import shapely
from pydantic import ValidationError
from shapely import Polygon
from shapely.errors import GEOSException

from solver_core.geometry.cleaning import CRUMB_M2, Layout, shared_out, squared
from solver_core.geometry.frame import square_to
from solver_core.geometry.segments import boundary_segments
from solver_core.geometry.shapes import DECIMALS, grown, polygons_of, ring_of
from solver_core.layout.openings.doors import place_doors
from solver_core.layout.openings.windows import place_windows
from solver_core.layout.problem.posing import Stage
from solver_core.layout.problem.programme import Programme
from solver_core.model.brief import RoomBrief
from solver_core.model.elements import Door, Room
from solver_core.model.plan import Storey
from solver_core.runtime.refusal import degenerate

HAIRLINE_M = 0.004
"""A crack or spike between rooms that is thinner than this is closed."""


def finish_storey(stage: Stage, programme: Programme, layout: Layout, exits: Sequence[Door] = ()) -> Storey:
    """Add the doors, beside these further exits, and the windows.

    Raises Refusal if a door has no place, or a room would not survive rounding.
    """
    try:
        doors = place_doors(stage, programme, layout)
        doors += exits
        shafts = {shaft.name: shaft.shape for shaft in stage.shafts}
        windows = place_windows(stage, programme.rooms, layout | shafts, doors)
        shapes = _stitched(_over_whole_outline(stage, layout) | shafts)
        zones = stage.site.storey.zones()
        rooms = tuple(_room(stage, room, shapes[room.name], zones.get(room.name)) for room in programme.rooms)
    except (GEOSException, ValidationError) as error:
        raise degenerate() from error
    given = stage.site.storey
    return Storey(outline=given.outline, holes=given.holes, rooms=rooms, doors=tuple(doors), windows=tuple(windows))


def _room(stage: Stage, asked: RoomBrief, shape: Polygon, zone: str | None) -> Room:
    placed = shapely.set_precision(stage.frame.shape_out(shape), 10.0**-DECIMALS)
    placed = shapely.orient_polygons(polygons_of(placed.normalize())[0])
    holes = tuple(ring_of(hole) for hole in placed.interiors if Polygon(hole).area > CRUMB_M2)
    return Room(name=asked.name, type=asked.type or "", polygon=ring_of(placed.exterior), holes=holes, zone=zone)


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
        snapped = (
            shapely.snap(shape, shapely.multipoints(shapely.get_coordinates(beside)), HAIRLINE_M) if beside else shape
        )
        stitched[name] = snapped if isinstance(snapped, Polygon) and snapped.is_valid else shape
    return stitched


def _over_whole_outline(stage: Stage, layout: Layout) -> Layout:
    """A plan's rooms tile the whole outline, so fixed elements, and the floor behind chords, are shared out."""
    if not stage.site.storey.fixed and not stage.curved:
        return layout
    outline, *shafts = squared(
        [stage.frame.shape_in(stage.site.outline), *(shaft.shape for shaft in stage.shafts)], stage.floor
    )
    rest = shapely.difference(outline, shapely.union_all([stage.floor, *shafts]), grid_size=1e-6)
    if stage.curved:
        layout = {
            name: polygons_of(shapely.intersection(shape, outline, grid_size=1e-6))[0] for name, shape in layout.items()
        }
    return shared_out(layout, polygons_of(rest))
