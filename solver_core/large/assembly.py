"""Puts the corridors, cores, rooms and suites of one storey together, with their doors and windows."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product

import shapely
from shapely import LineString, Polygon

from solver_core.geometry.cleaning import absorb, floor_between
from solver_core.geometry.segments import boundary_segments, shared_lengths
from solver_core.geometry.shapes import Floats, opened, polygons_of, rounded
from solver_core.large.circulation.cores import Core
from solver_core.large.circulation.corridors import CorridorPlan, united
from solver_core.large.rows.cuts import Slot
from solver_core.large.suites import Suite
from solver_core.layout.openings.finished_storey import finish_storey
from solver_core.layout.problem.posing import Stage
from solver_core.layout.problem.problem import Link, Options, door_contact
from solver_core.layout.problem.programme import Programme
from solver_core.model.brief import ON_OUTLINE_M
from solver_core.model.elements import Door
from solver_core.model.limits import SAFE_WALKER_M
from solver_core.model.plan import Storey
from solver_core.model.room_list import RoomBrief
from solver_core.model.site import Site
from solver_core.model.values import Ring, Segment, unused_name
from solver_core.runtime.refusal import degenerate

THROUGH_OPEN_FLOOR_COST = 0.5
"""A room would rather be entered from a corridor, by this much, than from an open floor."""


@dataclass(frozen=True, eq=False)
class Occupied:
    """This records how a storey's floor is shared out, before its doors and windows are placed."""

    plan: CorridorPlan
    cores: Sequence[Core]
    way: RoomBrief
    """All the corridors together are this one room, unless open floors lie between them."""
    slots: list[Slot]
    spare: list[Polygon]
    """These pieces of floor widen the corridors."""
    doors: Sequence[Floats] = ()
    """These doors lead outdoors. If the brief has no entrance, the first is the main one."""
    unreached: Sequence[Polygon] = ()
    """These pieces of floor have no corridor beside them, so each widens a room."""


def assembled(floor: Occupied, names: Sequence[str], suites: dict[int, Suite]) -> Storey:
    """`names` and `suites` go by the slots' numbers."""
    stage, way = floor.plan.stage, floor.way
    level = stage.site.level
    shafts = [(room, levels[level]) for core in floor.cores for room, levels in core.shafts if level in levels]
    spare = [*floor.spare, *(lobby for core in floor.cores for lobby in core.lobbies)]
    spare += [
        next(iter(levels.values())).shape for core in floor.cores for _, levels in core.shafts if level not in levels
    ]
    # GEOS has been seen to shrink a sound polygon by 2 mm to nothing.
    if not (ways := polygons_of(united([floor.plan.shape, *spare], stage.floor))):
        raise degenerate()
    shapes = {name: slot.row.shape for name, slot in zip(names, floor.slots)}
    crossed = [block.name for block in floor.plan.blocks if block.crossed]
    parts = ways[:1]
    if crossed:
        # What an open floor leaves of a corridor may be too thin to walk along, and then widens that floor.
        whole = shapely.union_all(ways)
        wide = polygons_of(opened(whole, SAFE_WALKER_M) & whole)
        parts = [part for part in wide if (part & floor.plan.shape).area > floor.plan.section.width**2] or parts
        thin = polygons_of(floor_between(whole, parts))
        beside = [part for part in thin if shapely.dwithin(part, floor.plan.crossed, ON_OUTLINE_M).any()]
        shapes |= absorb({name: shapes[name] for name in crossed}, beside)
        ways = [part for part in thin if part not in beside]
    passages = {way.name: parts[0]}
    for part in parts[1:]:
        passages[unused_name(way.name, [*stage.site.rooms, *names, *passages])] = part
    layout = absorb(shapes, [*(part for part in ways if part not in parts), *floor.unreached]) | passages

    def passage_at(points: Ring | Segment) -> str:
        middle = stage.frame.shape_in(shapely.MultiPoint(points).centroid)
        return min([*passages, *crossed], key=lambda name: round(layout[name].distance(middle), 2))

    # A suite stands in as one blind room until the doors and windows of the others are placed.
    rooms = [
        RoomBrief(name=name, type="storage")
        if number in suites
        else slot.tenant.rooms[0].model_copy(update={"name": name})
        for number, (name, slot) in enumerate(zip(names, floor.slots))
    ]
    options = dict.fromkeys(passages, 0.0) | dict.fromkeys(crossed, THROUGH_OPEN_FLOOR_COST)
    own = [room for number, room in enumerate(rooms) if number not in suites]
    links = _links(stage, own, way.name, options) + [Link(room.name, options) for room, _ in shafts]
    least = door_contact(stage.site.brief.dimensions)
    for first, second in product(crossed, options):
        own_edges, other_edges = (boundary_segments([layout[name]])[0] for name in (first, second))
        if first != second and shared_lengths(own_edges, other_edges).max() >= least:
            links.append(Link(first, {second: 0}, opening=True))
    doors = [_segment(stage.frame.points_out(door)) for door in floor.doors]
    homes = shapely.union_all([stage.frame.shape_out(floor.slots[number].row.shape) for number in suites])
    outdoor = tuple(item for item in stage.site.storey.outdoor if not Polygon(item.polygon).dwithin(homes, 0.1))
    entrance = stage.site.storey.entrance or (doors.pop(0) if doors else None)
    site = stage.site.with_storey(entrance=entrance, outdoor=outdoor)
    voids = [room for room in site.rooms.values() if room.kind.void]
    sealed = frozenset(names[number] for number in suites)
    yards = [LineString(ring.coords) for ring in site.outline.interiors]
    exits = [
        Door(
            rooms=(passage_at(door), None),
            segment=door,
            kind="door" if shapely.dwithin(LineString(door), yards, ON_OUTLINE_M).any() else "entrance",
            hinge=0,
            opens_into=0,
        )
        for door in doors
    ]
    storey = finish_storey(
        Stage(site, stage.frame, tuple(shaft for _, shaft in shafts)),
        Programme(
            (
                *(way.model_copy(update={"name": name}) for name in passages),
                *(room for room, _ in shafts),
                *rooms,
                *voids,
            ),
            tuple(links),
            sealed,
        ),
        layout,
        exits,
    )
    return _with_suites(
        storey,
        stage.site,
        passage_at,
        [(names[number], floor.slots[number], suite) for number, suite in suites.items()],
    )


def _links(stage: Stage, rooms: Sequence[RoomBrief], way: str, options: Options) -> list[Link]:
    """`options` are the rooms that the others are entered from. `way` is the one that the brief may name."""
    storey, names = stage.site.storey, {room.name for room in rooms}
    opened = {name for pair in storey.open if way in pair for name in pair}
    entered = [room for room in rooms if room.name not in options]
    links = [Link(room.name, options, room.name in opened or room.kind.entry < 2) for room in entered]
    links += [Link(first, {second: 0}, opening=True) for first, second in storey.open if {first, second} <= names]
    for name, others in storey.door_choices():
        if (
            name in names
            and way not in others
            and (choices := dict.fromkeys((one for one in others if one in names), 0.0))
        ):
            links.append(Link(name, choices))
    return links


def _with_suites(
    storey: Storey, site: Site, passage_at: Callable[[Segment], str], suites: Sequence[tuple[str, Slot, Suite]]
) -> Storey:
    blind, zones = {name for name, _, _ in suites}, site.storey.zones()
    rooms = [room for room in storey.rooms if room.name not in blind]
    doors, windows = list(storey.doors), [window for window in storey.windows if window.room not in blind]
    taken = [*site.rooms, *(room.name for room in rooms)]
    for name, slot, suite in suites:
        listed = {room.name for room in slot.tenant.rooms} & site.rooms.keys()
        zone = zones.get(min(listed)) if listed else name
        names = {
            room.name: room.name if room.name in listed else unused_name(f"{name} {room.name}", taken)
            for room in suite.storey.rooms
        }

        def moved(points: Ring, suite: Suite = suite) -> Ring:
            return tuple(map(rounded, suite.frame.points_out(points)))

        rooms += [
            room.model_copy(
                update={
                    "name": names[room.name],
                    "polygon": moved(room.polygon),
                    "holes": tuple(map(moved, room.holes)),
                    "zone": zones.get(room.name, zone) if listed else zone,
                }
            )
            for room in suite.storey.rooms
        ]
        for door in suite.storey.doors:
            front = door.kind == "entrance"
            outside = passage_at(_segment(suite.frame.points_out(door.segment))) if front else None
            sides = tuple(names[side] if side else outside for side in door.rooms)
            doors.append(
                door.model_copy(
                    update={"rooms": sides, "segment": moved(door.segment), "kind": "door" if front else door.kind}
                )
            )
        windows += [
            window.model_copy(update={"room": names[window.room], "segment": moved(window.segment)})
            for window in suite.storey.windows
        ]
    return Storey(
        outline=storey.outline, holes=storey.holes, rooms=tuple(rooms), doors=tuple(doors), windows=tuple(windows)
    )


def _segment(ends: Floats) -> Segment:
    return rounded(ends[0]), rounded(ends[1])
