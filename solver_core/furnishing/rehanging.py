"""The other ways to hang a door, for a room whose essentials find no place outside its swing."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import shapely

from solver_core.furnishing.site import Site
from solver_core.model.elements import Door

TOUCH_M2 = 0.002


def rehangings(site: Site, sites: Mapping[str, Site]) -> Iterator[tuple[Door, Door, list[Site]]]:
    """Each as the door, the door rehung, and this room and the other as they would then be."""
    for door in site.doors:
        first, second = door.rooms
        if door.kind != "door" or not first or not second:
            continue
        here, hinge = door.rooms.index(site.room.name), door.hinge or 0
        if (door.opens_into or 0) != here:
            continue
        for side, end in (here, 1 - hinge), (1 - here, hinge), (1 - here, 1 - hinge):
            rehung, into = door.model_copy(update={"opens_into": side, "hinge": end}), sites[(first, second)[side]]
            if not into.room.kind.shaft and _swings_freely(rehung, door, into):
                rooms = site, sites[first if here else second]
                yield door, rehung, [replace(one, doors=with_door(one.doors, door, rehung)) for one in rooms]


def with_door(doors: tuple[Door, ...], old: Door, new: Door) -> tuple[Door, ...]:
    return tuple(new if door is old else door for door in doors)


def _swings_freely(rehung: Door, old: Door, site: Site) -> bool:
    others = [leaf.sweep for door in site.doors if door is not old for leaf in site.walls.leaves(door)]
    free = site.net - shapely.union_all(others)
    return all((leaf.sweep - free).area < TOUCH_M2 for leaf in site.walls.leaves(rehung))
