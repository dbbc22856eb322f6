"""Rooms that rise through several storeys, and the voids that the storeys above have over them."""

from collections.abc import Iterator, Mapping

import shapely

from solver_core.geometry.shapes import polygons_of, ring_of
from solver_core.model.brief import Brief
from solver_core.model.keep import KeptRoom
from solver_core.model.plan import Storey
from solver_core.model.room_list import RoomBrief
from solver_core.model.site import Site
from solver_core.model.values import unused_name
from solver_core.model.vocabulary.room_types import VOID

LEAST_VOID_M2 = 0.05
"""A storey that lies over less of a tall room than this has no void."""


def tall_rooms_under(brief: Brief, level: int) -> Iterator[tuple[int, RoomBrief]]:
    """Each room that rises into this storey from a lower one, after the level that it stands on."""
    for below, storey in enumerate(brief.storeys[:level]):
        if any(room.is_tall for room in storey.rooms):
            yield from ((below, room) for room in storey.leaves() if below + room.span > level)


def void_name(name: str) -> str:
    return f"{name} void"


def with_voids(site: Site, laid_out: Mapping[int, Storey]) -> Site:
    """The site that also keeps a void over each tall room of the storeys that are laid out. The user's own stay."""
    rooms, taken = list(site.storey.keep.rooms), set(site.rooms)
    own = shapely.union_all([room.shape for room in site.kept.values() if room.kind.void])
    for below, tall in tall_rooms_under(site.brief, site.level):
        under = laid_out[below].room(tall.name)
        if (under.shape & own).area > under.shape.area / 2:
            continue
        whole = (under.shape - site.outline).area < LEAST_VOID_M2
        for part in [under.shape] if whole else polygons_of(under.shape & site.outline):
            if part.area >= LEAST_VOID_M2:
                taken.add(name := unused_name(void_name(tall.name), taken))
                holes = tuple(map(ring_of, part.interiors))
                rooms.append(KeptRoom(name=name, type=VOID, polygon=ring_of(part.exterior), holes=holes))
    if len(rooms) == len(site.storey.keep.rooms):
        return site
    return site.with_storey(keep=site.storey.keep.model_copy(update={"rooms": tuple(rooms)}))


def with_tall_rooms_kept(brief: Brief) -> Brief:
    """The brief in which a tall room is kept under the void that a storey above keeps for it."""
    for level, storey in enumerate(brief.storeys):
        voids = {room.name: room for room in storey.keep.rooms if room.type == VOID}
        for below, tall in tall_rooms_under(brief, level) if voids else ():
            lower = brief.storeys[below]
            if (void := voids.get(void_name(tall.name))) and tall.name not in lower.other_names():
                rooms = (*lower.keep.rooms, KeptRoom(name=tall.name, polygon=void.polygon, holes=void.holes))
                brief = brief.with_storey(below, keep=lower.keep.model_copy(update={"rooms": rooms}))
    return brief
