"""Rooms and partitions that are drawn before there is a plan. They go straight into what the brief keeps."""

from typing import Any

import shapely

from solver_core import InputError
from solver_core.for_blender.edits import DrawRoom, DrawWall, KeptRoom, KeptWall
from solver_core.for_blender.geometry import polygons_of, ring_of
from solver_core.for_blender.records import ON_OUTLINE_M, Site, unused_name

from ..properties.kept import set_keep
from .gathering import brief_of


def keep_drawn(building: Any, edit: DrawRoom | DrawWall) -> None:
    """Raises InputError, and changes nothing, if it lies outside the outline or on another drawn room."""
    brief = brief_of(building)
    if edit.storey >= len(brief.storeys):
        raise InputError(f"The brief has storeys 0 to {len(brief.storeys) - 1}, not {edit.storey}.")
    site = Site(brief, edit.storey)
    keep, storey = site.storey.keep, building.storeys[edit.storey]
    if isinstance(edit, DrawWall):
        if not site.outline.buffer(ON_OUTLINE_M).covers(shapely.LineString(edit.segment)):
            raise InputError("Draw the wall inside the outline.")
        set_keep(storey, keep.model_copy(update={"walls": (*keep.walls, KeptWall(segment=edit.segment))}))
        return
    parts = polygons_of(shapely.Polygon(edit.polygon) & site.outline)
    if len(parts) != 1:
        raise InputError("Draw the room inside the outline, in one piece.")
    name, kind = _named(site, edit)
    others = [room for room in keep.rooms if room.name != name]
    for room in (room for room in others if not (room.shape & parts[0]).buffer(-ON_OUTLINE_M).is_empty):
        raise InputError(f'That overlaps "{room.name}". Draw beside it, or release it first.').marking(
            [site.mark(room)]
        )
    drawn = KeptRoom(
        name=name, type=kind, polygon=ring_of(parts[0].exterior), holes=tuple(map(ring_of, parts[0].interiors))
    )
    set_keep(storey, keep.model_copy(update={"rooms": (*others, drawn)}))


def _named(site: Site, edit: DrawRoom) -> tuple[str, str]:
    """The name and type of a drawn room. Without a name, it is a listed room of its type that is not drawn yet."""
    listed = site.rooms.get(edit.name or "")
    kind = edit.type or (listed.type if listed else site.type_told_by(edit.name or ""))
    if kind is None:
        raise InputError('A new room needs a "type".')
    kind = site.known_type(kind)
    undrawn = (name for name, room in site.rooms.items() if room.type == kind and name not in site.kept)
    return edit.name or next(undrawn, None) or unused_name(kind.replace("_", " "), site.rooms), kind
