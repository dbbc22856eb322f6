"""Turns a layout into a storey of a plan."""

import shapely

from solver_core.geometry.shapes import polygons_of, ring_of
from solver_core.layout.doors import place_doors
from solver_core.layout.posing import Stage
from solver_core.layout.problem import Layout
from solver_core.layout.programme import Programme
from solver_core.layout.tidy import absorb, cut_along_walls, squared
from solver_core.layout.windows import place_windows
from solver_core.model.plan import Room, Storey


def finish_storey(stage: Stage, programme: Programme, layout: Layout) -> Storey | None:
    """Add the doors and windows. None if a door has no place."""
    doors = place_doors(stage, programme, layout)
    if doors is None:
        return None
    shafts = {shaft.name: shaft.shape for shaft in stage.shafts}
    windows = place_windows(stage, programme.rooms, layout | shafts, doors)
    shapes = _over_fixed_elements(stage, layout) | shafts
    zones = stage.site.storey.zones()
    rooms = []
    for room in programme.rooms:
        shape = shapely.orient_polygons(stage.frame.shape_out(polygons_of(shapes[room.name].normalize())[0]))
        holes = tuple(ring_of(hole) for hole in shape.interiors)
        rooms.append(
            Room(
                name=room.name,
                type=room.type or "",
                polygon=ring_of(shape.exterior),
                holes=holes,
                zone=zones.get(room.name),
            )
        )
    given = stage.site.storey
    return Storey(
        outline=given.outline, holes=given.holes, rooms=tuple(rooms), doors=tuple(doors), windows=tuple(windows)
    )


def _over_fixed_elements(stage: Stage, layout: Layout) -> Layout:
    """A plan's rooms tile the whole outline, so each fixed element is shared out along the walls that meet it."""
    if not stage.site.storey.fixed:
        return layout
    outline, *shafts = squared(
        [stage.frame.shape_in(stage.site.outline), *(shaft.shape for shaft in stage.shafts)], stage.floor
    )
    rest = shapely.difference(outline, shapely.union_all([stage.floor, *shafts]), grid_size=1e-6)
    return absorb(layout, cut_along_walls(polygons_of(rest), layout))
