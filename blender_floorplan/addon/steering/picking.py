"""Finds what lies under the mouse, and gives its outline and its grips."""

from dataclasses import replace
from typing import Any

import shapely
from bpy_extras import view3d_utils
from mathutils import Matrix

from solver_core.for_blender.edits import LISTS, Door, Run, Sort, Window, by_id, runs_near
from solver_core.for_blender.furniture import item_of
from solver_core.for_blender.geometry import XY, ring_of, rounded
from solver_core.for_blender.records import ON_OUTLINE_M, Piece, Room

from ...building.ownership import PART
from ...building.stamps import stamp_of
from ..drawing.gestures import Line
from ..scene.buildings import active_level, elevation_of, floor_matrix
from ..scene.selection import Picked, Selection, selection_of
from ..scene.showing import OVERHEAD_PARTS, shown_plan
from ..status import key_of
from .opening_grips import opening_grips
from .piece_grips import piece_grips
from .pulls import Grip, closed
from .wall_grips import on_wall, room_grips, wall_grips

OPENINGS: tuple[Sort, ...] = "door", "window"
MOST_IN_THE_WAY = 16
"""A click looks through this many faces of roofs, ceilings and the user's own objects."""
SUNK_M = 0.05
"""A surface that lies this little under a floor still belongs to that storey."""


def grips_of(picked: Picked) -> list[Grip]:
    """The first is the one that a drag on the thing itself pulls."""
    match picked.thing:
        case Door() | Window():
            return opening_grips(picked.walls, picked.id, picked.thing)
        case Piece():
            return piece_grips(picked.walls, picked.id, picked.thing)
        case Room():
            return room_grips(picked.walls, picked.thing)
    return wall_grips(picked.walls, picked.selection.at, picked.thing)


def lines_of(picked: Picked) -> list[Line]:
    match picked.thing:
        case Door():
            return [
                picked.thing.segment,
                *(closed(ring_of(leaf.sweep.exterior)) for leaf in picked.walls.leaves(picked.thing)),
            ]
        case Window() | Run():
            return [picked.thing.segment]
    return [closed(picked.thing.polygon)]


def plane_of(building: Any, picked: Picked) -> Matrix:
    """The plane in which a thing is outlined and handled: the top of a piece, and otherwise that of the walls."""
    if isinstance(picked.thing, Piece):
        return floor_matrix(building, picked.level) @ Matrix.Translation((0, 0, item_of(picked.thing).top))
    return floor_matrix(building, picked.level + 1)


def surface_under(context: Any, building: Any, pixel: XY) -> tuple[int, Matrix, Any]:
    """The storey and the level plane of the building's surface that a pixel shows, and the object, if there is one."""
    region = context.region
    origin = view3d_utils.region_2d_to_origin_3d(region, region.data, pixel)
    ray = view3d_utils.region_2d_to_vector_3d(region, region.data, pixel)
    graph, level = context.evaluated_depsgraph_get(), active_level(building)
    for _ in range(MOST_IN_THE_WAY):
        hit, place, _normal, _face, obj, _matrix = context.scene.ray_cast(graph, origin, ray)
        if not hit:
            break
        # The storeys of a tower that repeat are instances, whose objects are those of the lowest.
        if (stamp := stamp_of(obj)) and stamp.building == building.name and obj.get(PART) not in OVERHEAD_PARTS:
            height = (floor_matrix(building, 0).inverted_safe() @ place).z
            levels = [at for at in range(len(building.storeys)) if elevation_of(building, at) <= height + SUNK_M]
            level = level if building.view == "storey" else max(levels, default=0)
            plane = floor_matrix(building, 0) @ Matrix.Translation((0, 0, height))
            return level, plane, obj
        origin = place + ray * 1e-3
    return level, floor_matrix(building, level + 1), None


def pick(building: Any, level: int, obj: Any, point: XY, reach: float) -> Selection | None:
    """An opening before its wall, and a wall before a room. A door, window or piece that was hit goes before all."""
    plan, key = shown_plan(building), key_of(building)
    if level >= len(plan.storeys):
        return None
    hit = selection_of(building, obj) if obj else None
    if hit and (hit.sort != "room" or obj.get(PART) != "floor"):
        return replace(hit, level=level)
    storey, spot, sizes = plan.storeys[level], shapely.Point(point), plan.brief.dimensions
    for run in runs_near(storey, point, reach + sizes.outer_wall)[:1]:
        near = reach + (sizes.inner_wall / 2 if run.sides[1] else max(sizes.wall_inside, sizes.wall_outside))
        if shapely.LineString(run.ends).dwithin(spot, near):
            foot = shapely.Point(on_wall(run, point))
            for sort in OPENINGS:
                for one, opening in by_id(getattr(storey, LISTS[sort])).items():
                    if shapely.LineString(opening.segment).dwithin(foot, ON_OUTLINE_M):
                        return Selection(key, level, sort, one)
            return Selection(key, level, "wall", at=rounded(foot.coords[0]))
    rooms = (one for one, room in by_id(storey.rooms).items() if room.shape.intersects(spot))
    return next((Selection(key, level, "room", one) for one in rooms), None)
