"""Turns a window of each living room into a door: to the garden of a house, or to the balcony of a flat."""

import math

import numpy as np
from shapely import LineString, Point

from solver_core.geometry.shapes import normal_into, rounded
from solver_core.model.elements import Door, Window
from solver_core.model.limits import MIN_WINDOW_M
from solver_core.model.plan import Plan, Storey
from solver_core.model.site import SAME_WAY_COSINE, Site
from solver_core.parts.walls import BALCONY_M, DOUBLE_LEAF_FROM_M
from solver_core.validation.check import laid_out_faults

LEAST_ROOM_M2 = 16
"""A smaller room cannot spare the floor before such a door."""
MULLION_M = 0.15
"""A door that is cut from a window leaves this much wall towards the rest of it."""


def with_garden_doors(plan: Plan) -> Plan:
    storeys: list[Storey] = []
    done: dict[object, Storey] = {}
    for level, storey in enumerate(plan.storeys):
        site = Site(plan.brief, level)
        if site.storey.windows or site.storey.outdoor or site.storey.attic:
            storeys.append(storey)
        elif site.use.home and site.is_ground and (len(plan.storeys) > 1 or not site.storey.party_walls):
            storeys.append(_with_garden_door(site, storey))
        elif site.use.is_lived_in and site.use.units and site.is_upper:
            key = storey, plan.storeys[level - 1].outline
            if key not in done:
                changed = _with_balcony_doors(site, storey, plan)
                done[key] = storey if laid_out_faults(site, changed) else changed
            storeys.append(done[key])
        else:
            storeys.append(storey)
    return plan.model_copy(update={"storeys": tuple(storeys)})


def _choices(site: Site, storey: Storey) -> list[Window]:
    """The windows of living rooms that the user has not touched."""
    keep = site.storey.keep
    rooms = {room.name for room in storey.rooms if room.kind.sitting and room.shape.area >= LEAST_ROOM_M2}
    rooms -= {one.room for one in keep.windows + keep.deleted.windows} | {piece.room for piece in keep.furniture}
    rooms -= {name for door in storey.doors if None in door.rooms and door.kind != "entrance" for name in door.rooms}
    wide = (window for window in storey.windows if math.dist(*window.segment) >= site.dimensions.door_width)
    return [window for window in wide if window.room in rooms and not keep.bars(window.room, None)]


def _with_garden_door(site: Site, storey: Storey) -> Storey:
    """It is in the wall that faces most away from the street, and opens outwards."""
    front = next((door.segment for door in storey.doors if door.kind == "entrance"), None)
    if not front:
        return storey

    def streetward(window: Window) -> float:
        return round(float(normal_into(window.segment, site.outline) @ normal_into(front, site.outline)), 2)

    for window in sorted(_choices(site, storey), key=lambda one: (streetward(one), -round(math.dist(*one.segment), 2))):
        others = [one for one in storey.windows if one.room == window.room and one is not window]
        if others and streetward(window) < SAME_WAY_COSINE:
            width = math.dist(*window.segment)
            width = width if width >= DOUBLE_LEAF_FROM_M else min(width, site.dimensions.entrance_width)
            middle, half = (
                np.mean(window.segment, axis=0),
                np.diff(window.segment, axis=0)[0] / math.dist(*window.segment),
            )
            segment = rounded(middle - half * width / 2), rounded(middle + half * width / 2)
            door = Door(rooms=(window.room, None), segment=segment, hinge=0, opens_into=1)
            changed = _exchanged(storey, window, door, None)
            if not laid_out_faults(site, changed):
                return changed
    return storey


def _with_balcony_doors(site: Site, storey: Storey, plan: Plan) -> Storey:
    """Each is at one end of the room's widest window, where there is open air before it."""
    built, width = site.outline | plan.storeys[site.level - 1].polygon, site.dimensions.door_width
    served: set[str] = set()
    for window in sorted(_choices(site, storey), key=lambda one: -round(math.dist(*one.segment), 2)):
        start, end = np.array(window.segment)
        along, rest = (end - start) / math.dist(start, end), math.dist(start, end) - width - MULLION_M
        middle = start + along * width / 2 - normal_into(window.segment, site.outline) * (BALCONY_M + MULLION_M)
        is_lit = rest >= MIN_WINDOW_M or sum(one.room == window.room for one in storey.windows) > 1
        is_clear = not built.dwithin(Point(middle), BALCONY_M) and not site.fixed.dwithin(
            LineString(window.segment), width
        )
        if window.room not in served and is_lit and is_clear:
            segment = rounded(start), rounded(start + along * width)
            door = Door(rooms=(window.room, None), segment=segment, hinge=0, opens_into=1, type="balcony")
            left = window.model_copy(update={"segment": (rounded(end - along * rest), rounded(end))})
            storey = _exchanged(storey, window, door, left if rest >= MIN_WINDOW_M else None)
            served.add(window.room)
    return storey


def _exchanged(storey: Storey, window: Window, door: Door, left: Window | None) -> Storey:
    windows = (left if one is window else one for one in storey.windows)
    return storey.model_copy(update={"doors": (*storey.doors, door), "windows": tuple(filter(None, windows))})
