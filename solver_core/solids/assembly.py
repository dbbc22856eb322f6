"""Gathers every part of a building, storey by storey."""

import math
from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from functools import cache, partial

import shapely
from shapely.geometry.base import BaseGeometry

from solver_core.geometry.shapes import Floats, edges_of
from solver_core.model.plan import Plan
from solver_core.model.player import DOOR_MARGIN_M
from solver_core.solids.apertures import MIN_HOLE_M, NIB_M
from solver_core.solids.doors import door_parts
from solver_core.solids.dressing import dressing_parts
from solver_core.solids.floors import ceiling_parts, floor_parts, slab_part
from solver_core.solids.form import PLAIN, Form
from solver_core.solids.lamps import fitting_parts, lamps_of
from solver_core.solids.levels import Level, floor_holes
from solver_core.solids.lifts import lift_parts
from solver_core.solids.memo import Memo
from solver_core.solids.outdoors import light_well_parts, outdoor_parts
from solver_core.solids.outside.entrances import entrance_parts
from solver_core.solids.outside.site import site_parts
from solver_core.solids.outside.trim import cornice_part, trim_part
from solver_core.solids.parts import BuiltStorey, Fabric, Part
from solver_core.solids.repeats import levels_of
from solver_core.solids.roofs.attics import attic_roof_parts, skylight_parts
from solver_core.solids.roofs.roofs import roof_parts, usual_roof
from solver_core.solids.stairs import guard_parts, stair_parts
from solver_core.solids.walls import skirting_part, wall_part
from solver_core.solids.windows import window_parts


def assemble(
    plan: Plan,
    *,
    roof: str,
    open_doors: bool,
    lights: bool,
    warn: Callable[[str], None],
    memo: Memo | None = None,
    form: Form = PLAIN,
    site: int | None = None,
) -> list[BuiltStorey]:
    """The solids of a plan that lies near the origin. `roof` is one of `roofs.ROOFS`.

    With a `site`, the land round it is laid out too, and that number seeds its planting.

    What several storeys have in common is made once, and is the same `Fabric` in each. With the `memo` of an
    earlier build, so is what has not changed since.
    """
    memo = memo or Memo()
    memo.start_build()
    levels, likes = levels_of(plan, memo, form)
    roof = usual_roof(plan, form) if roof == "auto" else roof
    ground = plan.brief.ground
    # Roofs and their fittings also read these of the whole building.
    whole = tuple((one.outline, plan.brief.height_of(at)) for at, one in enumerate(plan.storeys))
    setting = whole, tuple(levels[ground].street), tuple(one for one in plan.storeys[ground].rooms if one.kind.sitting)

    def at(index: int) -> Level | None:
        return levels[index] if 0 <= index < len(levels) else None

    @cache
    def holes(index: int) -> dict[str, BaseGeometry]:
        return floor_holes(levels[index], at(index - 1)) if at(index) else {}

    def fabric(level: Level, rooms: list[str], parts: Iterable[Part]) -> Fabric:
        lamps = tuple(lamps_of(level, rooms)) if lights else ()
        return Fabric(_solid([*parts, *fitting_parts(level, lamps)]), lamps)

    def remembered(make: Callable[[int, Callable[[str], None]], Fabric], index: int, key: Hashable) -> Fabric:
        def with_warnings() -> tuple[Fabric, list[str]]:
            texts: list[str] = []
            return make(index, texts.append), texts

        made, warnings = memo.get((make.__name__, key, levels[index].own_finishes, lights, form), with_warnings)
        for text in warnings:
            warn(text)
        return made

    @cache
    def rooms(index: int) -> Fabric:
        above = at(index + 1)
        key = levels[index].key, above.shell_key if above and above.voids else None, open_doors
        bare = remembered(new_rooms, index, key)
        dressing = tuple(dressing_parts(levels[index]))
        return replace(bare, parts=bare.parts + dressing) if dressing else bare

    @cache
    def structure(index: int) -> Fabric:
        around = tuple(_structure_key(level) if (level := at(index + step)) else None for step in (-1, 0, 1, 2))
        land = (site, plan.brief.plot) if index == ground else None
        return remembered(new_structure, index, (around, roof, setting, plan.brief.north, land))

    def new_rooms(index: int, warn: Callable[[str], None]) -> Fabric:
        level, above = levels[index], at(index + 1)
        _report_openings(level, warn)
        names = [name for name, room in level.rooms.items() if not room.kind.shaft]
        parts = [
            wall_part(level),
            skirting_part(level),
            *floor_parts(level, names, level.voids),
            *ceiling_parts(level, names, shapely.union_all(list(above.voids.values()) if above else [])),
            *door_parts(level, open_doors=open_doors),
            *window_parts(level),
            *skylight_parts(level),
            *outdoor_parts(level),
            *light_well_parts(level),
            *level.memo.get(("outside", _structure_key(level), form), partial(_outside, level)),
        ]
        return fabric(level, names, parts)

    def new_structure(index: int, warn: Callable[[str], None]) -> Fabric:
        level, below, above = levels[index], at(index - 1), at(index + 1)
        _report_flights(level, above, warn)
        if plan.brief.storeys[index].attic and not level.attic:
            warn(f"storey {index + 1}: no roof could be fitted to the attic's outline, so it is a full storey.")
        names = [name for name, room in level.rooms.items() if room.kind.shaft]
        parts = [
            slab_part(level, holes(index)),
            *floor_parts(level, names, holes(index)),
            *ceiling_parts(level, names, shapely.union_all(list(holes(index + 1).values()))),
            *stair_parts(level, below),
            *lift_parts(level, below),
            *guard_parts(level, below, holes(index)),
            *(attic_roof_parts(level, roof) if level.attic else roof_parts(level, above, roof, warn)),
            *([] if above else [cornice_part(level)]),
            *(site_parts(level, below, site) if site is not None and index == ground else ()),
        ]
        return fabric(level, names, parts)

    storeys, elevation = [], plan.brief.elevation_of(0)
    firsts: dict[tuple[int, ...], int] = {}
    for index, level in enumerate(levels):
        # A stairwell depends on the flight that leaves the storey above, so the structure looks two storeys up.
        first = firsts.setdefault(tuple([-1, *likes, -1, -1][index : index + 4]), index)
        storeys.append(BuiltStorey(elevation, likes[index], rooms(likes[index]), structure(first)))
        elevation += level.height
    return storeys


def _solid(parts: Iterable[Part]) -> tuple[Part, ...]:
    return tuple(part for part in parts if len(part.mesh.sizes))


def _outside(level: Level) -> list[Part]:
    return [trim_part(level), *entrance_parts(level)]


def _structure_key(level: Level) -> Hashable:
    """What slabs, stairs and roofs read of a storey: its shell, and the openings of its shafts and its facade."""
    holes = [
        (hole.opening, hole.passage.segment, hole.bottom)
        for hole in level.apertures
        if len(hole.rooms) == 1 or any(level.rooms[name].kind.shaft for name in hole.rooms)
    ]
    doors = [door for name, room in level.rooms.items() if room.kind.shaft for door in level.storey.doors_of(name)]
    flights = [(room.name, room.stair) for room in level.plan.brief.storeys[level.level].leaves() if room.stair]
    return level.shell_key, tuple(holes), tuple(doors), tuple(flights)


def grain_of(plan: Plan) -> Floats:
    """The direction that floor boards and tiles follow: that of the longest outer wall."""
    start, end = max(edges_of(plan.storeys[plan.brief.ground].polygon), key=lambda edge: round(math.dist(*edge), 3))
    return (end - start) / math.dist(start, end)


def _report_openings(level: Level, warn: Callable[[str], None]) -> None:
    place, player = f"storey {level.level + 1}", level.dimensions.player
    built = {aperture.opening for aperture in level.apertures} | set(filter(level.is_wall_less, level.storey.doors))
    built |= {window for window, shape in level.headroom.skylights.items() if not shape.is_empty}
    for key, openings in ("doors", level.storey.doors), ("windows", level.storey.windows):
        for index, opening in enumerate(openings):
            if opening not in built:
                warn(
                    f"{place}: {key}[{index}] is left out: it has under {MIN_HOLE_M} m of free wall. Move or widen it."
                )
    for door in level.doors:
        if player and (width := math.dist(*door.opening.segment)) < 2 * player.radius + DOOR_MARGIN_M / 2 - NIB_M:
            rooms = " and ".join(f'"{name}"' for name in door.rooms)
            warn(
                f"{place}: the doorway of {rooms} is {width:.2f} m wide, too narrow for a player of radius "
                f"{player.radius:g} m. Give those rooms more area, or try another seed."
            )


def _report_flights(level: Level, above: Level | None, warn: Callable[[str], None]) -> None:
    place = f"storey {level.level + 1}"
    for name, room in level.rooms.items():
        if room.kind.flight and above and name in above.rooms:
            flight = level.flights.get(name)
            if not (flight and flight.connected):
                warn(f'{place}: no regular flight fits between the doors of "{name}". Enlarge it or move its doors.')
